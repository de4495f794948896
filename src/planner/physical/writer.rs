//! Writes the parts of a plan's [`Statements`] from a query whose axes are exposed.
//!
//! ```sql
//! SELECT order_id FROM payment GROUP BY order_id HAVING sum(amount) < 0
//! ```
//!
//! The slice of one order is this query with `WHERE order_id = _key.v1` put in.

use super::{
    analysed::{AnalysedQuery, QueryRole},
    gather::{self, Extent},
    narrow::{self, KeyTest},
    prefetch,
    routes::{AxisExprs, Path, Routing},
};
use crate::{
    lists::{list, subsets},
    planner::{
        plan::{
            Route,
            goal::Goal,
            prefetch::IS_FETCHED,
            statements::{AxisSql, LookupSql, Rendering, RowSql, Statements},
        },
        properties::vias::Via,
    },
    query::{
        algebra::{Expr, Form, Query},
        build,
        facts::Facts,
        print::{self, Printer},
        sources::{SourceId, Sources},
    },
};

pub struct Writer<'a> {
    pub analysed: &'a AnalysedQuery<'a>,
    /// The analysed query, with the values on its axes after its outputs.
    query: &'a Query,
    sources: &'a Sources,
    facts: &'a Facts,
    goal: Goal,
    rendering: Rendering,
}

impl<'a> Writer<'a> {
    pub fn new(analysed: &'a AnalysedQuery<'a>, query: &'a Query, written: &Statements) -> Self {
        let (sources, facts) = (&analysed.sources, analysed.context.facts);
        Self { analysed, query, sources, facts, goal: written.goal, rendering: written.rendering }
    }

    pub fn rows_of(&self, query: &Query, sources: &Sources) -> RowSql {
        self.rows_as(&Printer::new(sources).query(query), query)
    }

    /// For SQL that has the outputs of this query.
    fn rows_as(&self, sql: &str, query: &Query) -> RowSql {
        let names = self.analysed.names();
        let values = query.outputs.len() - names.len();
        RowSql::new(sql, &names, self.analysed.key(), values, self.goal, self.rendering)
    }

    fn rows_with(&self, query: &Query, stand_ins: &[(SourceId, &str)]) -> String {
        self.rows_as(&Printer::new(self.sources).with_stand_ins(stand_ins).query(query), query)
            .rows()
    }

    pub fn complete(&self) -> RowSql {
        match (&self.analysed.role, self.goal) {
            // The first row, and one that differs from it in its first column.
            (QueryRole::Witnesses { distinct_by: Some(equals) }, _) => {
                let rows = Printer::new(self.sources).query(self.query);
                let sql = format!(
                    "WITH _first AS (SELECT * FROM ({rows}) one LIMIT 1) TABLE _first UNION ALL \
                     (SELECT * FROM ({rows}) other \
                     WHERE NOT other.c1 {equals} (SELECT c1 FROM _first) LIMIT 1)"
                );
                self.rows_as(&sql, self.query)
            }
            // A `require` stops at its first few rows, so fetching a foreign table whole would not
            // pay.
            (_, Goal::AtLeast(_)) => self.rows_of(self.query, self.sources),
            (_, Goal::AtMost(_)) => {
                let (query, sources) = self.gathered(self.query.clone(), Extent::Whole);
                self.rows_of(&query, &sources)
            }
        }
    }

    pub fn slices(&self, routing: &Routing) -> Option<Vec<AxisSql>> {
        let rows = |query: &Query, _| format!("{} WHERE", self.rows_with(query, &[]));
        let mut axes = self.axes(self.query, routing, &rows)?;
        for ((axis, exprs), columns) in
            axes.iter_mut().zip(&routing.axes).zip(self.axis_columns(routing))
        {
            axis.prefetch = prefetch::of(exprs, self.query, self.analysed);
            if let Some(prefetch) = &axis.prefetch {
                let (query, gate) = self.slice(self.query, columns, &[]);
                let fetched = self.rows_with(&query, &prefetch.stand_ins());
                axis.branches[0] += &format!(
                    " AND NOT {IS_FETCHED}\nUNION ALL {fetched} WHERE {gate} AND {IS_FETCHED}"
                );
            }
        }
        Some(axes)
    }

    /// For the last step of a split rule, which reads the `carried` columns and the digest: its
    /// slices, and a query with no rows.
    pub fn inner_rows(
        &self,
        routing: &Routing,
        carried: &[Expr],
    ) -> Option<(Vec<AxisSql>, String)> {
        let mut root = self.query.clone();
        let before = root.outputs.len();
        root.outputs.extend_from_slice(carried);
        let columns = list(1..=carried.len(), ", ", |n| format!("q.c{} AS c{n}", before + n));
        let ranks = self.slice_ranks(routing);
        let rows = |root: &Query, axis: usize| {
            let own = &ranks[axis];
            let may_lose = routing.axes[axis].nullable.contains(&true);
            let earlier = list(&ranks[..axis], "", |other| format!(" {other} > {own} AND"));
            let later = ranks[axis + 1..].iter().filter(|_| may_lose);
            let later = list(later, "", |other| format!(" {other} >= {own} AND"));
            let query = Printer::new(self.sources).query(root);
            format!("SELECT {columns}, q.c1 AS digest FROM ({query}) q WHERE{earlier}{later}")
        };
        Some((self.axes(&root, routing, &rows)?, rows(&root, 0) + " false"))
    }

    /// For each axis, SQL that is 0 if the row `q` has a slice without NULLs there, 1 if it has one
    /// with NULLs, and else 2.
    fn slice_ranks(&self, routing: &Routing) -> Vec<String> {
        let mut column = self.analysed.query.outputs.len();
        let rank = |axis: &AxisExprs| {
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
        whole: &Query,
        routing: &Routing,
        rows: &dyn Fn(&Query, usize) -> String,
    ) -> Option<Vec<AxisSql>> {
        let mut axes = Vec::new();
        for (axis, own) in routing.axes.iter().zip(self.axis_columns(routing)) {
            let nullable: Vec<usize> = (0..own.len()).filter(|&i| axis.nullable[i]).collect();
            let branch = |nulls: Vec<usize>| {
                let (root, gate) = self.slice(whole, own, &nulls);
                format!("{} {gate}", rows(&root, axes.len()))
            };
            let branches = subsets(&nullable).map(branch).collect();
            let types = own
                .iter()
                .map(|column| self.facts.type_sql(column.kind).map(str::to_owned))
                .collect::<Option<_>>()?;
            axes.push(AxisSql { types, branches, prefetch: None });
        }
        Some(axes)
    }

    /// For each axis, the outputs that have its values.
    fn axis_columns(&self, routing: &Routing) -> Vec<&[Expr]> {
        let mut rest = &self.query.outputs[self.analysed.query.outputs.len()..];
        let own = |axis: &AxisExprs| rest.split_off(..axis.on.len()).expect("its axes are exposed");
        routing.axes.iter().map(own).collect()
    }

    /// The query for the slice of `_key`, and the test of whether that key has just these NULLs.
    fn slice(&self, whole: &Query, columns: &[Expr], nulls: &[usize]) -> (Query, String) {
        let is_null = |i| nulls.contains(&i);
        let keys: Vec<Expr> =
            (1..=columns.len()).map(|n| build::given(&format!("_key.v{n}"))).collect();
        let wanted = |i| if is_null(i) { KeyTest::Null } else { KeyTest::Equal(&keys[i]) };
        let tests = columns.iter().enumerate().map(|(i, column)| (column, wanted(i)));
        let gate = list(0..columns.len(), " AND ", |i| {
            format!("_key.v{} IS {}NULL", i + 1, if is_null(i) { "" } else { "NOT " })
        });
        (narrow::narrowed(whole, tests, self.facts), gate)
    }

    /// The query for the rows in which one of the values on the axes is in a page's range.
    pub fn in_range(&self, value: usize) -> (Query, Sources) {
        let foreign = &self.sources.foreign_among(self.query.tables());
        self.gathered(self.narrowed(value, KeyTest::InPage { foreign }), Extent::Page)
    }

    /// The same for the rows in which it is NULL.
    pub fn with_null(&self, value: usize) -> RowSql {
        self.rows_of(&self.narrowed(value, KeyTest::Null), self.sources)
    }

    fn narrowed(&self, value: usize, wanted: KeyTest<'_>) -> Query {
        let column = &self.query.outputs[self.analysed.query.outputs.len() + value];
        narrow::narrowed(self.query, [(column, wanted)], self.facts)
    }

    fn gathered(&self, mut query: Query, extent: Extent) -> (Query, Sources) {
        let mut sources = self.sources.clone();
        gather::foreign_rows(&mut query, extent, &mut sources, self.facts);
        (query, sources)
    }

    /// The routes of each use of a table, and the lookups that they name.
    pub fn routes(&self, routing: &Routing) -> Option<(Vec<Vec<Route>>, Vec<LookupSql>)> {
        let mut all = Vec::new();
        let mut lookups = Vec::new();
        for table in self.analysed.effects.iter().map(|effect| effect.table) {
            let mut routes = Vec::new();
            for path in routing.paths_of(table) {
                let lookup = (!path.is_direct()).then_some(lookups.len());
                if lookup.is_some() {
                    lookups.push(self.lookup(table, path)?);
                }
                routes.push(Route { axis: path.axis, inputs: path.inputs(), lookup });
            }
            all.push(routes);
        }
        Some((all, lookups))
    }

    fn lookup(&self, table: SourceId, path: &Path) -> Option<LookupSql> {
        let inputs = path.inputs();
        let legs = path.legs().map(|leg| self.leg(leg)).collect::<Option<Vec<_>>>()?;
        let rest = format!(
            "LATERAL {} {}, LATERAL ({}) _found WHERE true{}",
            self.stand_in(table, &inputs)?,
            self.sources[table].alias,
            legs.join(" UNION ALL "),
            self.null_tests(table, &inputs)
        );
        Some(LookupSql { axis: path.axis, inputs: inputs.len(), rest })
    }

    /// The keys at the end of one leg of a path.
    fn leg(&self, leg: &Path) -> Option<String> {
        let printer = Printer::new(self.sources);
        let hop = |hop: &Via| {
            let equal = hop.equal.iter().map(|(on, key)| {
                let equals = print::equality(on.kind, self.facts)?;
                Some(format!("{} {equals} {}", printer.operand(on), printer.operand(key)))
            });
            let by = hop.equal.iter().flat_map(|(on, _)| on.column_indexes());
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
        let is_wanted = |test: &&Expr| {
            test.form == Form::IsNull { negated: false }
                && test.column_indexes().all(|own| columns.contains(&own))
        };
        let tests = self.analysed.restrictions[&table].conjuncts.iter().filter(is_wanted);
        list(tests, "", |test| format!(" AND {}", Printer::new(self.sources).operand(test)))
    }

    /// The statement that makes result rows from these columns of a row, with how many they are.
    pub fn render(&self, table: SourceId, columns: &[usize]) -> Option<(usize, String)> {
        Some((
            columns.len(),
            self.rows_with(self.query, &[(table, &self.stand_in(table, columns)?)]),
        ))
    }

    /// One row of the table, made from the inputs.
    fn stand_in(&self, id: SourceId, columns: &[usize]) -> Option<String> {
        let table = self.sources.table(id)?;
        let cast = |(&index, n): (&usize, usize)| {
            let cast = self.facts.cast_to(&table.columns[index])?;
            Some(format!("_in.v{n}::{cast} AS {}", table.column_sql(index)))
        };
        let columns = columns.iter().zip(1..).map(cast).collect::<Option<Vec<_>>>()?;
        Some(format!("(SELECT {})", columns.join(", ")))
    }
}
