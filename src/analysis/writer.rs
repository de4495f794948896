//! Writes a plan's [`Statements`] from a query whose axes are exposed.
//!
//! ```sql
//! SELECT order_id FROM payment GROUP BY order_id HAVING sum(amount) < 0
//! ```
//!
//! The slice of one order is this query with `WHERE order_id = _key.v1` put in.

use super::{
    conjuncts,
    expr::{Expr, Form},
    facts::Facts,
    gather::{self, Extent},
    goal::Goal,
    narrow::{self, Wanted},
    prefetch::{IS_FETCHED, Prefetch},
    print::{Printer, list},
    routes::{Cut, Path, Routing},
    statements::{AxisSql, Lookup, RowSql, Statements},
    ties::Reach,
    tree::{Select, SourceId, Sources},
    vias::Via,
};
use crate::{quote, value::Kind};

pub struct Writer<'a> {
    pub root: &'a Select,
    pub names: &'a [String],
    pub has_subject: bool,
    pub key: Option<&'a [usize]>,
    pub sources: &'a Sources,
    pub facts: &'a Facts,
    pub statements: &'a mut Statements,
}

impl Writer<'_> {
    fn shape(&self, root: &Select, stand_ins: &[(SourceId, &str)]) -> RowSql {
        self.shape_of(&Printer { sources: self.sources, stand_ins }.select(root), root)
    }

    /// For a query that has the outputs of `root`.
    fn shape_of(&self, query: &str, root: &Select) -> RowSql {
        RowSql::new(
            query,
            self.names,
            self.key,
            root.outputs.len() - self.names.len(),
            self.statements.goal,
            self.statements.rendering,
        )
    }

    pub fn complete(&mut self) {
        self.statements.rewritten = Some(match self.statements.goal {
            Goal::AtMost(_) => self.gathered(self.root.clone(), Extent::Whole),
            // It stops at its first few rows, and so needs little of any table.
            Goal::AtLeast(_) => self.shape(self.root, &[]),
        });
    }

    /// The first row, and one that differs from it in its first column.
    pub fn complete_as_two_values(&mut self, equals: &str) {
        let rows = Printer::new(self.sources).select(self.root);
        let query = format!(
            "WITH _first AS ({rows} LIMIT 1) TABLE _first UNION ALL (SELECT * FROM ({rows}) other \
             WHERE NOT other.c1 {equals} (SELECT c1 FROM _first) LIMIT 1)"
        );
        self.statements.rewritten = Some(self.shape_of(&query, self.root));
    }

    pub fn slices(&mut self, routing: &Routing, reaches: &[Reach]) -> Option<()> {
        let rows = |root: &Select, _| format!("{} WHERE", self.shape(root, &[]).rows());
        let mut axes = self.axes(self.root, routing, &rows)?;
        let columns = self.axis_columns(self.root, routing);
        for ((axis, cut), columns) in axes.iter_mut().zip(&routing.axes).zip(columns) {
            axis.prefetch = Prefetch::of(cut, self.root, reaches, self.sources, self.facts);
            if let Some(prefetch) = &axis.prefetch {
                let (root, gate) = self.slice(self.root, columns, |_| false);
                let fetched = self.shape(&root, &prefetch.stand_ins()).rows();
                axis.branches[0] += &format!(
                    " AND NOT {IS_FETCHED}\nUNION ALL {fetched} WHERE {gate} AND {IS_FETCHED}"
                );
            }
        }
        self.statements.axes = axes;
        Some(())
    }

    /// For the last step of a split rule, which reads the `carried` columns and the digest.
    pub fn inner_rows(&mut self, routing: &Routing, carried: &[Expr]) -> Option<()> {
        let mut root = self.root.clone();
        let first_carried = root.outputs.len() + 1;
        root.outputs.extend_from_slice(carried);
        let columns = list(first_carried..=root.outputs.len(), ", ", |n| format!("q.c{n}"));
        let ranks = self.slice_ranks(routing);
        let rows = |root: &Select, axis: usize| {
            let own = &ranks[axis];
            let may_lose = routing.axes[axis].nullable.contains(&true);
            let earlier = list(&ranks[..axis], "", |other| format!(" {other} > {own} AND"));
            let later = ranks[axis + 1..].iter().filter(|_| may_lose);
            let later = list(later, "", |other| format!(" {other} >= {own} AND"));
            let query = Printer::new(self.sources).select(root);
            format!("SELECT {columns}, q.c1 AS digest FROM ({query}) q WHERE{earlier}{later}")
        };
        let (axes, none) = (self.axes(&root, routing, &rows)?, rows(&root, 0) + " false");
        (self.statements.inner_axes, self.statements.no_inner_rows) = (axes, none);
        Some(())
    }

    /// For each axis, SQL that is 0 if the row `q` has a slice without NULLs there, 1 if it has one
    /// with NULLs, and else 2.
    fn slice_ranks(&self, routing: &Routing) -> Vec<String> {
        let mut column = self.names.len();
        let rank = |axis: &Cut| {
            let ranks = list(&axis.nullable, ", ", |&is_nullable| {
                column += 1;
                format!("(q.c{column} IS NULL)::int * {}", if is_nullable { 1 } else { 2 })
            });
            format!("GREATEST({ranks})")
        };
        routing.axes.iter().map(rank).collect()
    }

    /// `rows` gives the statement for a narrowed query on an axis, up to its last condition.
    fn axes(
        &self,
        whole: &Select,
        routing: &Routing,
        rows: &dyn Fn(&Select, usize) -> String,
    ) -> Option<Vec<AxisSql>> {
        let mut axes = Vec::new();
        for (axis, own) in routing.axes.iter().zip(self.axis_columns(whole, routing)) {
            let nullable: Vec<usize> = (0..own.len()).filter(|&i| axis.nullable[i]).collect();
            let branch = |pattern: usize| {
                let is_null = |i| {
                    nullable.iter().position(|&n| n == i).is_some_and(|bit| pattern >> bit & 1 == 1)
                };
                let (root, gate) = self.slice(whole, own, is_null);
                format!("{} {gate}", rows(&root, axes.len()))
            };
            let branches = (0..1 << nullable.len()).map(branch).collect();
            let types = own
                .iter()
                .map(|column| self.facts.type_sql(column.kind).map(str::to_owned))
                .collect::<Option<_>>()?;
            axes.push(AxisSql { types, branches, prefetch: None });
        }
        Some(axes)
    }

    /// For each axis, the outputs that have its values.
    fn axis_columns<'q>(&self, whole: &'q Select, routing: &Routing) -> Vec<&'q [Expr]> {
        let mut rest = &whole.outputs[self.names.len() + usize::from(self.has_subject)..];
        let own = |axis: &Cut| rest.split_off(..axis.on.len()).expect("its axes are exposed");
        routing.axes.iter().map(own).collect()
    }

    /// The query for the slice of `_key`, and the test of whether that key has just these NULLs.
    fn slice(
        &self,
        whole: &Select,
        columns: &[Expr],
        is_null: impl Fn(usize) -> bool,
    ) -> (Select, String) {
        let mut root = whole.clone();
        for (i, column) in columns.iter().enumerate() {
            let key = Expr::verbatim(&format!("_key.v{}", i + 1), Kind::Unknown);
            let wanted = if is_null(i) { Wanted::Null } else { Wanted::Equal(&key) };
            narrow::restrict(&mut root, column, wanted, self.facts);
        }
        narrow::finish(&mut root, whole, self.facts);
        let gate = list(0..columns.len(), " AND ", |i| {
            format!("_key.v{} IS {}NULL", i + 1, if is_null(i) { "" } else { "NOT " })
        });
        (root, gate)
    }

    /// The query for the rows in which one of the values on the axes is in a range. `pieces` are
    /// as in [`Wanted::Between`].
    pub fn in_range(&self, value: usize, pieces: [&str; 3]) -> RowSql {
        let foreign = &self.sources.foreign_among(self.root.tables());
        self.gathered(self.narrowed(value, Wanted::Between { pieces, foreign }), Extent::Page)
    }

    fn gathered(&self, mut root: Select, extent: Extent) -> RowSql {
        let mut sources = self.sources.clone();
        gather::foreign_rows(&mut root, extent, &mut sources, self.facts);
        self.shape_of(&Printer::new(&sources).select(&root), &root)
    }

    /// The same for the rows in which it is NULL.
    pub fn with_null(&self, value: usize) -> RowSql {
        self.shape(&self.narrowed(value, Wanted::Null), &[])
    }

    fn narrowed(&self, value: usize, wanted: Wanted<'_>) -> Select {
        let column = &self.root.outputs[self.names.len() + usize::from(self.has_subject) + value];
        let mut root = self.root.clone();
        narrow::restrict(&mut root, column, wanted, self.facts);
        narrow::finish(&mut root, self.root, self.facts);
        root
    }

    /// Gives the lookup's number.
    pub fn lookup(&mut self, table: SourceId, path: &Path) -> Option<usize> {
        let inputs = path.inputs();
        let legs = path.legs().map(|leg| self.leg(leg)).collect::<Option<Vec<_>>>()?;
        let rest = format!(
            "LATERAL {}, LATERAL ({}) _found WHERE true{}",
            self.stand_in(table, &inputs)?,
            legs.join(" UNION ALL "),
            self.null_tests(table, &inputs)
        );
        self.statements.lookups.push(Lookup { axis: path.axis, inputs: inputs.len(), rest });
        Some(self.statements.lookups.len() - 1)
    }

    /// The keys at the end of one leg of a path.
    fn leg(&self, leg: &Path) -> Option<String> {
        let printer = Printer::new(self.sources);
        let hop = |hop: &Via| {
            let equal = hop.equal.iter().map(|(on, key)| {
                let equals = self.facts.equality_sql(on.kind)?;
                Some(format!("{} {equals} {}", printer.operand(on), printer.operand(key)))
            });
            let by = hop.equal.iter().flat_map(|(on, _)| on.columns()).map(|column| column.index);
            Some(format!(
                "LATERAL (SELECT * FROM {} WHERE {}{} OFFSET 0) {}",
                printer.table(hop.table),
                equal.collect::<Option<Vec<_>>>()?.join(" AND "),
                self.null_tests(hop.table, &Vec::from_iter(by)),
                self.sources[hop.table].alias
            ))
        };
        let hops = leg.hops.iter().map(hop).collect::<Option<Vec<_>>>()?;
        let from =
            if hops.is_empty() { String::new() } else { format!(" FROM {}", hops.join(", ")) };
        let keys = list(leg.keys.iter().zip(1..), ", ", |(key, n)| {
            format!("{} AS v{n}", printer.expr(key))
        });
        Some(format!("SELECT {keys}{from}"))
    }

    /// The query's own `IS NULL` conditions on these columns, each after an `AND`. The group of
    /// NULL keys is joined by `key IS NULL`, and without them a lookup would find all other rows by
    /// that.
    fn null_tests(&self, table: SourceId, columns: &[usize]) -> String {
        let is_wanted = |test: &Expr| {
            test.form == Form::IsNull { negated: false }
                && test.columns().iter().all(|column| columns.contains(&column.index))
        };
        let tests = conjuncts::of_table(self.root, table).into_iter().filter(is_wanted);
        list(tests, "", |test| format!(" AND {}", Printer::new(self.sources).operand(&test)))
    }

    pub fn render(&mut self, table: SourceId, columns: &[usize]) -> Option<()> {
        let shape = self.shape(self.root, &[(table, &self.stand_in(table, columns)?)]);
        self.statements.render = Some((columns.len(), shape.rows()));
        Some(())
    }

    /// For a query whose one source is the inputs, with these types.
    pub fn render_from(&mut self, root: &Select, source: SourceId, casts: &[String]) {
        let columns =
            list(casts.iter().zip(1..), ", ", |(cast, n)| format!("_in.v{n}::{cast} AS c{n}"));
        let inputs = format!("(SELECT {columns}) {}", self.sources[source].alias);
        let shape = self.shape(root, &[(source, &inputs)]);
        self.statements.render = Some((casts.len(), shape.rows()));
    }

    /// One row of the table, made from the inputs.
    fn stand_in(&self, id: SourceId, columns: &[usize]) -> Option<String> {
        let table = self.sources.table(id)?;
        let cast = |(&index, n): (&usize, usize)| {
            let column = &table.columns[index];
            let name = quote::identifier(&column.name);
            Some(format!("_in.v{n}::{} AS {name}", self.facts.cast_to(column)?))
        };
        let columns = columns.iter().zip(1..).map(cast).collect::<Option<Vec<_>>>()?;
        Some(format!("(SELECT {}) {}", columns.join(", "), self.sources[id].alias))
    }
}
