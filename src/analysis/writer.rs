//! Writes a plan's [`Statements`] from a query whose axes are exposed.
//!
//! ```sql
//! SELECT order_id FROM payment GROUP BY order_id HAVING sum(amount) < 0
//! ```
//!
//! The slice of one order is this query with `WHERE order_id = _key.v1` put in.

use std::fmt::Write;

use super::{
    expr::Expr,
    facts::Facts,
    gather,
    narrow::{self, Wanted},
    print::{Printer, list},
    routes::{Cut, Path, Routing},
    statements::{AxisSql, Lookup, RowSql, Statements},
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
    fn shape(&self, root: &Select, stand_in: Option<(SourceId, &str)>) -> RowSql {
        self.shape_of(&Printer { sources: self.sources, stand_in }.select(root), root)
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
        self.statements.rewritten = Some(self.shape(self.root, None));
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

    pub fn slices(&mut self, routing: &Routing) -> Option<()> {
        let rows = |root: &Select, _| format!("{} WHERE", self.shape(root, None).rows());
        self.statements.axes = self.axes(self.root, routing, &rows)?;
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
        let mut columns = &whole.outputs[self.names.len() + usize::from(self.has_subject)..];
        let mut axes = Vec::new();
        for axis in &routing.axes {
            let own = columns.split_off(..axis.on.len())?;
            let nullable: Vec<usize> = (0..own.len()).filter(|&i| axis.nullable[i]).collect();
            let branch = |pattern: usize| {
                let is_null = |i| {
                    nullable.iter().position(|&n| n == i).is_some_and(|bit| pattern >> bit & 1 == 1)
                };
                let mut root = whole.clone();
                let mut gate = String::new();
                for (i, column) in own.iter().enumerate() {
                    let key = format!("_key.v{}", i + 1);
                    write!(gate, " AND {key} IS {}NULL", if is_null(i) { "" } else { "NOT " }).ok();
                    let key = Expr::verbatim(&key, Kind::Unknown);
                    let wanted = if is_null(i) { Wanted::Null } else { Wanted::Equal(&key) };
                    narrow::restrict(&mut root, column, wanted, self.facts);
                }
                narrow::finish(&mut root, whole, self.facts);
                rows(&root, axes.len()) + gate.trim_start_matches(" AND")
            };
            let branches = (0..1 << nullable.len()).map(branch).collect();
            let types = own
                .iter()
                .map(|column| self.facts.type_sql(column.kind).map(str::to_owned))
                .collect::<Option<_>>()?;
            axes.push(AxisSql { types, branches });
        }
        Some(axes)
    }

    /// The query for the rows in which one of the values on the axes is in a range. `pieces` are
    /// as in [`Wanted::Between`].
    pub fn in_range(&self, value: usize, pieces: [&str; 3]) -> RowSql {
        let foreign = &self.sources.foreign_among(self.root.tables());
        let mut root = self.narrowed(value, Wanted::Between { pieces, foreign });
        let mut sources = self.sources.clone();
        gather::foreign_rows(&mut root, &mut sources, self.facts);
        self.shape_of(&Printer::new(&sources).select(&root), &root)
    }

    /// The same for the rows in which it is NULL.
    pub fn with_null(&self, value: usize) -> RowSql {
        self.shape(&self.narrowed(value, Wanted::Null), None)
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
            "LATERAL {}, LATERAL ({}) _found",
            self.stand_in(table, &inputs)?,
            legs.join(" UNION ALL ")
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
            Some(format!(
                "LATERAL (SELECT * FROM {} WHERE {} OFFSET 0) {}",
                printer.table(hop.table),
                equal.collect::<Option<Vec<_>>>()?.join(" AND "),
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

    pub fn render(&mut self, table: SourceId, columns: &[usize]) -> Option<()> {
        let shape = self.shape(self.root, Some((table, &self.stand_in(table, columns)?)));
        self.statements.render = Some((columns.len(), shape.rows()));
        Some(())
    }

    /// For a query whose one source is the inputs, with these types.
    pub fn render_from(&mut self, root: &Select, source: SourceId, casts: &[String]) {
        let columns =
            list(casts.iter().zip(1..), ", ", |(cast, n)| format!("_in.v{n}::{cast} AS c{n}"));
        let inputs = format!("(SELECT {columns}) {}", self.sources[source].alias);
        let shape = self.shape(root, Some((source, &inputs)));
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
