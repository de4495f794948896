//! Fetches a foreign table, or a page of it, once where a subquery would ask for each outer row's
//! part.
//!
//! ```sql
//! SELECT id FROM orders o
//! WHERE total <> (SELECT sum(amount) FROM billing.payment p WHERE p.order_id = o.id)
//! ```
//!
//! Postgres makes no join of such a subquery, and so pays a round trip for each order. We join
//! `orders` to the page's payments, gathered into arrays by `order_id`, and the subquery unnests
//! those in place of the table. It keeps all of its clauses, and so its answer.
//!
//! The page's payments are those in its range of `order_id`. If the two are tied by some other
//! column, they are those whose value is among the page's own.

use std::collections::BTreeMap;

use crate::{
    planner::properties::fineness::Fineness,
    query::{
        algebra::{Expr, Form, JoinKind, Query, Relation, SubqueryKind},
        build,
        equality::equalities,
        facts::Facts,
        sources::{SourceId, Sources},
        syntax::CallClass,
    },
    value::Kind,
};

/// Whole, a table is fetched only if that will be well within the timeout, and quicker than a round
/// trip for each outer row.
const MAX_WHOLE_ROWS: f64 = 3e6;
const MAX_ROWS_AN_OUTER_ROW: f64 = 30.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Whole,
    /// The query has been narrowed to a page.
    Page,
}

pub fn foreign_rows(query: &mut Query, extent: Extent, sources: &mut Sources, facts: &Facts) {
    let foreign = sources.foreign_among(query.tables()).into_iter();
    let read: BTreeMap<_, _> =
        foreign.filter_map(|id| Some((id, query.columns_read(id)?))).collect();
    let ranges =
        query.all_parts().into_iter().filter(|part| part.form == Form::InPage).cloned().collect();
    let mut gatherer = Gatherer { extent, read, ranges, sources, facts };
    query.visit_mut(&mut |node| match node {
        Relation::Filter { input, conjuncts: exprs }
        | Relation::Project { input, values: exprs, .. } => {
            exprs.iter_mut().for_each(|expr| gatherer.for_subqueries(expr, input));
        }
        Relation::SetOp { arms, .. } => arms.iter_mut().for_each(|arm| gatherer.for_outputs(arm)),
        Relation::Join { kind: JoinKind::Inner | JoinKind::Left, sides, .. } => {
            let [outer, lateral] = &mut **sides;
            gatherer.for_rows(lateral, outer);
        }
        _ => {}
    });
    gatherer.for_outputs(query);
}

struct Gatherer<'a> {
    extent: Extent,
    /// The columns that the query reads of each foreign table.
    read: BTreeMap<SourceId, Vec<usize>>,
    /// The tests by which the query has been narrowed to a page.
    ranges: Vec<Expr>,
    sources: &'a mut Sources,
    facts: &'a Facts,
}

impl Gatherer<'_> {
    fn for_outputs(&mut self, Query { rows, outputs }: &mut Query) {
        outputs.iter_mut().for_each(|output| self.for_subqueries(output, rows));
    }

    fn for_subqueries(&mut self, expr: &mut Expr, outer: &mut Relation) {
        expr.args.iter_mut().for_each(|arg| self.for_subqueries(arg, outer));
        // Postgres itself makes joins of the other kinds, or hashes them.
        if let Form::Subquery(SubqueryKind::Value | SubqueryKind::Array, query) = &mut expr.form {
            self.for_rows(&mut query.rows, outer);
        }
    }

    /// `rows` are read for each row of `outer`. Joins that to the groups, and has them be read from
    /// the arrays of one.
    fn for_rows(&mut self, rows: &mut Relation, outer: &mut Relation) -> Option<()> {
        // Postgres can send a join of two to their server, and could not if one were an array.
        let [id] = self.sources.foreign_among(rows.tables())[..] else { return None };
        let table = self.sources.table(id)?.clone();
        let read = self.read.get(&id)?.clone();
        if !read.iter().all(|&index| self.facts.survives_an_array(&table.columns[index])) {
            return None;
        }
        let pairs = self.correlation(rows, id, &outer.visible());
        let fetched = build::filter(Relation::Scan(id), self.confinement(id, &pairs)?);

        let (mut values, wanted): (Vec<Expr>, Vec<Expr>) = pairs.into_iter().unzip();
        let keys = (0..values.len()).collect();
        let array = |&index: &usize| {
            let column = Expr::column(id, index, Kind::Unknown);
            build::call("array_agg", CallClass::Aggregate, Kind::Unknown, vec![column])
        };
        values.extend(read.iter().map(array));
        let groups = Relation::Aggregate {
            id: self.sources.add("gathered"),
            input: fetched.into(),
            values,
            keys,
        };
        let Query { rows: groups, outputs: mut keys } =
            build::twin(&build::all_columns(groups), self.sources);
        let arrays = keys.split_off(wanted.len());
        let on =
            keys.into_iter().zip(wanted).map(|(key, wanted)| build::equal(key, wanted, self.facts));
        let on = on.collect::<Option<_>>()?;

        // The projection takes the table's id, so that every reference to the table now reads the
        // arrays.
        let mut outputs = vec![build::blank(); table.columns.len()];
        for (index, array) in read.into_iter().zip(arrays) {
            outputs[index] =
                build::call("unnest", CallClass::ReturnsSet, Kind::Unknown, vec![array]);
        }
        let unnested = build::project(id, Query { rows: Relation::Unit, outputs });
        rows.visit_mut(&mut |node| {
            if node.table() == Some(id) {
                node.clone_from(&unnested);
            }
        });
        outer.wrap(|outer| build::join(JoinKind::Left, [outer, groups], on));
        Some(())
    }

    /// The table's columns to gather it by, each with the outer value that it must equal.
    fn correlation(
        &self,
        rows: &Relation,
        table: SourceId,
        outer: &[SourceId],
    ) -> Vec<(Expr, Expr)> {
        let is_right_above = |node: &&Relation| {
            let spine = node.spine();
            let mut between = spine.iter().filter(|own| own.sources().contains(&table));
            matches!(node, Relation::Filter { .. }) && !between.any(|own| own.combines_rows())
        };
        let filters = rows.spine().into_iter().filter(is_right_above);
        let is_wanted = |(own, other): &(&Expr, &Expr)| {
            own.is_column_of(table)
                && other.only_source().is_some_and(|source| outer.contains(&source))
        };
        let pairs = equalities(filters.flat_map(Relation::conjuncts), self.facts).into_iter();
        pairs.filter(is_wanted).map(|(own, other)| (own.clone(), other.clone())).collect()
    }

    /// The tests by which not many more rows are fetched than the outer ones need, if there are
    /// such.
    fn confinement(&mut self, id: SourceId, pairs: &[(Expr, Expr)]) -> Option<Vec<Expr>> {
        let ranges_on =
            |source| self.ranges.iter().filter(move |test| test.only_source() == Some(source));
        let mut tests: Vec<Expr> = ranges_on(id).cloned().collect();
        if pairs.iter().any(|(own, _)| tests.iter().any(|test| test.args.contains(own))) {
            return Some(tests);
        }
        let table = self.sources.table(id)?;
        let slices = |(own, _): &&(Expr, Expr)| Fineness::of(table, [own]).slices;
        let (own, other) = pairs.iter().max_by(|a, b| slices(a).total_cmp(&slices(b)))?;
        let source = other.only_source()?;
        let outer_rows = self.sources.table(source)?.rows;
        if self.extent == Extent::Whole {
            let most = MAX_WHOLE_ROWS.min(MAX_ROWS_AN_OUTER_ROW * outer_rows);
            return (table.rows > 0.0 && table.rows <= most).then_some(tests);
        }
        // An expression could fail on the rows that the query's conditions leave out.
        other.as_column()?;
        let page = build::filter(Relation::Scan(source), [ranges_on(source).next()?.clone()]);
        let outputs = vec![other.clone()];
        let rows = Relation::Distinct { input: page.into(), on: outputs.clone(), order: None };
        let values = build::twin(&Query { rows, outputs }, self.sources);
        let values = Expr::leaf(Form::Subquery(SubqueryKind::Array, values.into()), Kind::Unknown);
        let operator = self.facts.equality_operator(own.kind).filter(|_| own.kind.is_exact())?;
        tests.push(Expr::new(
            Form::Quantified { operator, all: false },
            Kind::Bool,
            vec![own.clone(), values],
        ));
        Some(tests)
    }
}
