//! Puts a slice's condition into the query, as deep as it will go.
//!
//! The outermost condition alone gives the right rows. The others repeat it where Postgres would
//! not take it by itself, and so would read whole tables: into the arms of `EXCEPT`, below a full
//! join, and into a grouped subquery that is joined to the slice's rows.
//!
//! ```sql
//! SELECT order_id FROM payment EXCEPT SELECT id FROM orders
//! ```
//!
//! For the slice of order 7, the first arm gains `WHERE order_id = 7` and the second `WHERE id =
//! 7`.

use crate::{
    query::{
        algebra::{Expr, Form, JoinKind, Query, Relation, SetOp},
        build,
        equality::{equalities, guaranteed},
        facts::Facts,
        sources::SourceId,
    },
    value::Kind,
};

#[derive(Clone, Copy)]
pub enum KeyTest<'a> {
    Equal(&'a Expr),
    InPage {
        /// Postgres carries no range over an equality. At home it can use an index instead, but of
        /// these tables it would fetch all rows for each page.
        foreign: &'a [SourceId],
    },
    Null,
}

/// The rows of the query in which each of these expressions is as wanted.
pub fn narrowed<'a>(
    whole: &Query,
    tests: impl IntoIterator<Item = (&'a Expr, KeyTest<'a>)>,
    facts: &Facts,
) -> Query {
    let mut query = whole.clone();
    for (expr, wanted) in tests {
        Narrowing { wanted, facts }.query(&mut query, vec![expr.peeled().clone()], Vec::new());
    }
    correlate(&mut query.rows, &[], facts);
    query
}

/// In its methods, `known` has expressions that are as wanted in every row that matters.
#[derive(Clone, Copy)]
struct Narrowing<'a> {
    wanted: KeyTest<'a>,
    facts: &'a Facts,
}

impl Narrowing<'_> {
    fn test(self, expr: Expr) -> Option<Expr> {
        match self.wanted {
            KeyTest::Equal(key) => build::equal(expr, key.clone(), self.facts),
            KeyTest::InPage { .. } => Some(Expr::new(Form::InPage, Kind::Bool, vec![expr])),
            KeyTest::Null => Some(build::is_null(expr)),
        }
    }

    fn foreign(&self) -> &[SourceId] {
        if let KeyTest::InPage { foreign } = self.wanted { foreign } else { &[] }
    }

    fn query(self, query: &mut Query, own: Vec<Expr>, outer: Vec<Expr>) {
        let known = self.with_equals([&own[..], &outer].concat(), guaranteed(&query.rows));
        self.subqueries(query.outputs.iter_mut().collect(), &known);
        self.restrict(&mut query.rows, own, outer);
    }

    /// Only foreign tables are worth it. A subquery may fail for a row outside the slice, once it
    /// has lost the rows that it had for that.
    fn subqueries(self, exprs: Vec<&mut Expr>, known: &[Expr]) {
        let subqueries = exprs.into_iter().flat_map(Expr::subqueries_mut);
        for query in subqueries.filter(|_| !self.foreign().is_empty()) {
            self.query(query, Vec::new(), known.to_vec());
        }
    }

    /// Tests the first of its `own` here, and all that follows from it further down.
    fn restrict(self, rows: &mut Relation, own: Vec<Expr>, outer: Vec<Expr>) {
        let test = own.first().cloned().and_then(|first| self.test(first));
        self.push(rows, [own, outer].concat());
        rows.wrap(|rows| build::filter(rows, test));
    }

    fn with_equals<'e>(
        self,
        mut known: Vec<Expr>,
        conjuncts: impl IntoIterator<Item = &'e Expr>,
    ) -> Vec<Expr> {
        let pairs = equalities(conjuncts, self.facts);
        while let Some((_, more)) =
            pairs.iter().find(|(a, b)| known.contains(a) && !known.contains(b))
        {
            known.push((*more).clone());
        }
        known
    }

    fn push(self, node: &mut Relation, known: Vec<Expr>) {
        if known.is_empty() {
            return;
        }
        let known = self.with_equals(known, guaranteed(node));
        let visible = node.visible();
        let is_outer = |expr: &&Expr| !self.foreign().is_empty() && !expr.mentions(&visible);
        let outer: Vec<Expr> = known.iter().filter(is_outer).cloned().collect();
        let is_in_all = |expr: &&Expr| {
            node.partitions()
                .iter()
                .all(|partition| partition.iter().any(|by| by.peeled() == *expr))
        };
        let partitioning: Vec<Expr> = known.iter().filter(is_in_all).cloned().collect();
        // What these columns of a source are computed from.
        let below = |id: SourceId,
                     values: &[Expr],
                     is_usable: &dyn Fn(usize) -> bool|
         -> Vec<Expr> {
            let own =
                known.iter().filter(|expr| expr.kind != Kind::Unknown).filter_map(Expr::as_column);
            let own = own.filter(|column| column.source == id && is_usable(column.index));
            own.map(|column| values[column.index].peeled())
                .filter(|own| own.is_plain())
                .cloned()
                .collect()
        };
        match node {
            Relation::Scan(id) if self.foreign().contains(id) => {
                let own = known.into_iter().find(|own| own.is_column_of(*id));
                node.wrap(|scan| build::filter(scan, own.and_then(|own| self.test(own))));
            }
            Relation::Filter { input, conjuncts } => {
                self.subqueries(conjuncts.iter_mut().collect(), &known);
                self.push(input, known);
            }
            Relation::Sort { input, .. } => self.push(input, known),
            Relation::Project { id, input, values } => {
                let known = [below(*id, values, &|_| true), known.clone()].concat();
                self.subqueries(values.iter_mut().collect(), &known);
                self.push(input, known);
            }
            Relation::Aggregate { id, input, values, keys } => {
                self.restrict(input, below(*id, values, &|index| keys.contains(&index)), outer);
            }
            Relation::Window { input, .. }
            | Relation::Distinct { input, .. }
            | Relation::Limit { input, .. } => {
                self.restrict(input, partitioning, outer);
            }
            Relation::Join { kind, sides, on } => self.join(*kind, sides, on, known),
            Relation::SetOp { id, op, all, arms } => {
                let own = arms.each_ref().map(|arm| below(*id, &arm.outputs, &|_| true));
                let has_none = |own: &Vec<Expr>| {
                    !matches!(self.wanted, KeyTest::Null) && own.iter().any(Expr::is_null_literal)
                };
                let empty = own.iter().position(has_none).filter(|_| *op == SetOp::Union && *all);
                for (arm, own) in arms.iter_mut().zip(own) {
                    self.query(arm, own, outer.clone());
                }
                // So that a view over a hundred tenants is planned, and locked, for only the one
                // that has changed. An arm that has no rows still has its say in the types.
                let mut pairs = arms[0].outputs.iter().zip(&arms[1].outputs);
                let has_no_say =
                    pairs.all(|(a, b)| a == b || (a.kind == b.kind && a.kind != Kind::Unknown));
                if let Some(empty) = empty.filter(|_| has_no_say) {
                    *node = build::project(*id, arms[1 - empty].clone());
                }
            }
            _ => {}
        }
    }

    fn join(self, kind: JoinKind, sides: &mut [Relation; 2], on: &[Expr], mut known: Vec<Expr>) {
        // An outer join makes NULLs of its own, so only a test that NULL fails can pass it. Any
        // other expression than these may have a value for those.
        let is_key = |expr: &Expr| {
            let [a, b] = &expr.args[..] else { return false };
            expr.form == Form::Coalesce && a.is_column() && b.is_column()
        };
        known.retain(|expr| expr.is_column() || is_key(expr));
        let passes_outer_joins = !matches!(self.wanted, KeyTest::Null);
        if kind != JoinKind::Full {
            self.push(&mut sides[0], known.clone());
            if kind == JoinKind::Inner || passes_outer_joins {
                let mut known = self.with_equals(known, on);
                known.retain(|expr| expr.is_column() || is_key(expr));
                self.push(&mut sides[1], known);
            }
            return;
        }
        let joined = equalities(on, self.facts);
        let visible = sides.each_ref().map(Relation::visible);
        for (at, side) in sides.iter_mut().enumerate().filter(|_| passes_outer_joins) {
            let own_key = joined.iter().filter(|(own, other)| {
                let is_merged = |expr: &Expr| {
                    is_key(expr)
                        && [own, other]
                            .iter()
                            .all(|part| expr.args.iter().any(|arg| arg.peeled() == **part))
                };
                own.mentions(&visible[at])
                    && other.mentions(&visible[1 - at])
                    && known.iter().any(is_merged)
            });
            self.restrict(side, own_key.map(|(own, _)| (*own).clone()).collect(), known.clone());
        }
    }
}

/// Makes each subquery that combines rows, and that the slice has not narrowed yet, run for the
/// rows that it is joined to rather than for its whole table. `above` has the conjuncts that these
/// rows must go on to meet.
fn correlate(node: &mut Relation, above: &[Expr], facts: &Facts) {
    let known = [above, node.conjuncts()].concat();
    // Postgres itself takes the key of an `EXISTS` into anything but groups.
    let has_groups = |rows: &Relation| rows.spine().into_iter().any(Relation::has_groups);
    match node {
        Relation::Join { kind: JoinKind::Full, sides, .. } => {
            sides.iter_mut().for_each(|side| correlate(side, &[], facts));
        }
        Relation::Join { kind, sides, .. } => {
            let [left, right] = &mut **sides;
            // A join would become a subquery, whose tables' keys a `GROUP BY` cannot see.
            let is_join =
                right.spine().iter().take(2).any(|own| matches!(own, Relation::Join { .. }));
            let is_wanted = match kind {
                JoinKind::Semi | JoinKind::Anti => has_groups(right),
                _ => !is_join || right.id().is_some() || right.combines_rows(),
            };
            if is_wanted {
                let visible = left.visible();
                run_for_each(right, &known, &|source| visible.contains(&source), facts);
            }
            correlate(left, if *kind == JoinKind::Inner { &known } else { above }, facts);
            correlate(right, &known, facts);
        }
        Relation::Filter { input, conjuncts } => {
            if has_groups(input) {
                let own = input.sources();
                run_for_each(input, conjuncts, &|source| !own.contains(&source), facts);
            }
            correlate(input, &known, facts);
            let subqueries = conjuncts.iter_mut().flat_map(Expr::subqueries_mut);
            subqueries.for_each(|query| correlate(&mut query.rows, &[], facts));
        }
        _ => node.parts_mut().0.into_iter().for_each(|input| correlate(input, &[], facts)),
    }
}

/// Narrows these rows by each equality between one of their columns and an outer one.
fn run_for_each(
    rows: &mut Relation,
    conjuncts: &[Expr],
    is_outer: &dyn Fn(SourceId) -> bool,
    facts: &Facts,
) {
    if rows.all_parts().iter().any(|part| matches!(part.form, Form::Given(_) | Form::InPage)) {
        return;
    }
    let visible = rows.visible();
    for (own, outer) in equalities(conjuncts, facts) {
        if let (Some(a), Some(b)) = (own.as_column(), outer.as_column())
            && visible.contains(&a.source)
            && is_outer(b.source)
        {
            Narrowing { wanted: KeyTest::Equal(outer), facts }.push(rows, vec![own.clone()]);
        }
    }
}
