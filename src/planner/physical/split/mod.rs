//! Splits a query that has no slices into an inner one that has, and a last step over its rows.
//!
//! ```sql
//! SELECT id, row_number() OVER (ORDER BY placed_at) FROM orders WHERE total < 0
//! SELECT count(DISTINCT status) FROM orders HAVING count(DISTINCT status) = 1
//! ```
//!
//! The first has the few orders with a negative total as its inner rows, and numbers them again
//! only when they change. The second has two orders of different status as witnesses, and needs no
//! look at all while those stay as they are.

mod counting;
mod cuts;
mod stack;

use std::sync::Arc;

use self::cuts::Cut;
use super::{
    analysed::{AnalysedQuery, QueryRole},
    strategy,
};
use crate::{
    planner::plan::{
        LastStep, Occurrence, Plan, StrategyPlan,
        goal::Goal,
        last_step::OverRows,
        polarity::Polarity,
        statements::{RowSql, Statements},
    },
    query::{
        algebra::{Expr, Query},
        build,
        print::Printer,
        sources::Sources,
        syntax::CallClass,
    },
    value::Kind,
};

/// `None` if splitting gains nothing. `whole` is the plan that the query has without it.
pub fn attempt(analysed: &AnalysedQuery<'_>, whole: &Plan) -> Option<Plan> {
    let (inner, over_rows) = match by_witnesses(analysed, whole.goal) {
        Some(inner) => (inner, None),
        None => by_rows(analysed, whole).map(|(inner, step)| (inner, Some(step)))?,
    };
    // The filter stays as it is if the rule has to go on whole, so both have the same conditions.
    let unrouted = |occurrence: &Occurrence| Occurrence {
        polarity: Polarity::Mixed,
        routes: Vec::new(),
        ..occurrence.clone()
    };
    let whole = Arc::new(Plan {
        strategy: StrategyPlan::Full,
        occurrences: inner.occurrences.iter().map(unrouted).collect(),
        axes: Vec::new(),
        pages: None,
        deadlines: None,
        ..whole.clone()
    });
    Some(Plan {
        columns: whole.columns.clone(),
        grace_follows_values: whole.grace_follows_values,
        last_step: Some(Arc::new(LastStep { whole, over_rows })),
        ..inner
    })
}

fn by_witnesses(analysed: &AnalysedQuery<'_>, goal: Goal) -> Option<Plan> {
    let proof = counting::proof(analysed, goal)?;
    let role = QueryRole::Witnesses { distinct_by: proof.distinct_by };
    let inner = AnalysedQuery::new(analysed.context, proof.rows, analysed.sources.clone(), role);
    plan_inner(&inner, Goal::AtLeast(proof.needed))
}

fn by_rows(analysed: &AnalysedQuery<'_>, whole: &Plan) -> Option<(Plan, OverRows)> {
    let mut sources = analysed.sources.clone();
    let mut cuts = cuts::all(&analysed.query, &mut sources);
    cuts.extend(stack::cut(&analysed.query, &mut sources));
    cuts.into_iter()
        .filter(Cut::is_usable)
        .find_map(|cut| at_cut(cut, sources.clone(), analysed, whole))
}

fn at_cut(
    cut: Cut,
    mut sources: Sources,
    analysed: &AnalysedQuery<'_>,
    whole: &Plan,
) -> Option<(Plan, OverRows)> {
    // A last step that picks among its rows may have very many. Slices for some tables are better.
    let loses_slices =
        !whole.axes.is_empty() && cut.outer.nodes().into_iter().any(cuts::picks_rows);
    if loses_slices || cut.outer.all_parts().into_iter().any(Expr::is_clock) {
        return None;
    }
    let result = RowSql::new(
        &Printer::new(&sources).query(&cut.outer),
        &analysed.names(),
        analysed.key(),
        usize::from(analysed.has_subject()),
        whole.goal,
        whole.statements.rendering,
    );
    let is_monotone = !cut.is_stacked && counting::is_monotone(&cut.outer, whole.goal);

    // Only the last step needs their values. We need only know when those change.
    let rows = build::project(sources.add("inner"), cut.inner);
    let carried = rows.columns();
    let hashed = vec![build::row_text(carried.clone()), build::number(0)];
    let outputs = vec![build::call("hashtextextended", CallClass::Pure, Kind::Unknown, hashed)];
    let inner = AnalysedQuery::new(
        analysed.context,
        Query { rows, outputs },
        sources,
        QueryRole::InnerRows { carried },
    );
    Some((plan_inner(&inner, Goal::AtMost(0))?, OverRows { result, is_monotone }))
}

fn plan_inner(inner: &AnalysedQuery<'_>, goal: Goal) -> Option<Plan> {
    let plan =
        strategy::choose(inner, strategy::by_catalog(inner.context.facts, Statements::blank(goal)));
    plan.is_sliced().then(|| Plan { statements: plan.statements.without_author(), ..plan })
}
