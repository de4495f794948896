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
mod hoist;
mod stack;

use std::sync::Arc;

use super::{
    Ceiling, Facts, Goal, Occurrence, Plan, StrategyPlan,
    expr::{Expr, Form},
    polarity::Polarity,
    print::Printer,
    statements::{Part, RowSql, Statements},
    strategy::{self, Role, Understood},
    tree::{From, Query, Select, Sources},
};
use crate::{rule::Rule, value::Kind};

pub struct LastStep {
    /// The rule as one query. The plan that has this is that of the inner one.
    pub whole: Arc<Plan>,
    /// `None` if the inner rows are witnesses. While there are enough of those, a `forbid` has no
    /// rows and any other rule has one.
    pub over_rows: Option<OverRows>,
}

pub struct OverRows {
    /// It reads the inner rows from `_inner`.
    result: RowSql,
    /// If some of the inner rows break the rule, then all of them do.
    pub is_monotone: bool,
}

/// `None` if splitting gains nothing. `whole` is the plan that the query has without it.
pub fn attempt(rule: &Rule, facts: &Facts, query: &Understood, whole: &Plan) -> Option<Plan> {
    let (inner, over_rows) = match by_witnesses(rule, facts, query, whole.goal) {
        Some(inner) => (inner, None),
        None => by_rows(rule, facts, query, whole).map(|(inner, step)| (inner, Some(step)))?,
    };
    // The filter stays as it is if the rule has to go on whole, so both have the same conditions.
    let untied = |occurrence: &Occurrence| Occurrence {
        polarity: Polarity::Mixed,
        routes: Vec::new(),
        ..occurrence.clone()
    };
    let whole = Arc::new(Plan {
        strategy: StrategyPlan::Full,
        occurrences: inner.occurrences.iter().map(untied).collect(),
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

fn by_witnesses(rule: &Rule, facts: &Facts, query: &Understood, goal: Goal) -> Option<Plan> {
    let proof = counting::proof(&query.root, goal, facts)?;
    let mut sources = query.sources.clone();
    let root = Select::over(sources.add("inner", None, false), Query::Select(Box::new(proof.rows)));
    let role = Role::Witnesses { distinct_by: proof.distinct_by };
    plan_inner(rule, facts, query, (root, sources, role), Goal::AtLeast(proof.needed))
}

fn by_rows(
    rule: &Rule,
    facts: &Facts,
    query: &Understood,
    whole: &Plan,
) -> Option<(Plan, OverRows)> {
    let mut sources = query.sources.clone();
    hoist::cuts(&query.root, &mut sources).into_iter().find_map(|cut| {
        // A last step that picks among its rows may have very many. Slices for some tables are
        // better.
        let loses_slices = !whole.axes.is_empty() && counting::has_conditions(&cut.outer);
        if loses_slices || cut.outer.all_parts().any(|part| part.form == Form::Clock) {
            return None;
        }
        // Only the last step needs their values. We need only know when those change.
        let carried = cut.inner.columns();
        let pieces = ["pg_catalog.hashtextextended(ROW(", ", ", ")::text, 0)"];
        let digest = Expr::spelled(Form::Other, Kind::Unknown, pieces, carried.clone());
        let from = Some(From::Query { query: cut.inner, lateral: false });
        let root = Select { outputs: vec![digest], from, ..Select::empty(query.root.id) };
        let parts = (root, sources.clone(), Role::InnerRows { carried });
        let inner = plan_inner(rule, facts, query, parts, Goal::AtMost(0))?;

        let result = RowSql::new(
            &Printer::new(&sources).select(&cut.outer),
            &query.names,
            query.key.as_deref(),
            usize::from(query.has_subject),
            whole.goal,
            whole.statements.rendering(),
        );
        let is_monotone = !cut.is_stacked && counting::is_monotone(&cut.outer, whole.goal);
        Some((inner, OverRows { result, is_monotone }))
    })
}

fn plan_inner(
    rule: &Rule,
    facts: &Facts,
    query: &Understood,
    (root, sources, role): (Select, Sources, Role),
    goal: Goal,
) -> Option<Plan> {
    let names = vec!["digest".into(); root.outputs.len()];
    let has_old_values = query.has_old_values;
    let inner =
        Understood { root, sources, names, key: None, has_subject: false, has_old_values, role };
    let mut plan =
        strategy::choose(rule, facts, Ok(inner), goal, Statements::blank(goal), Ceiling::None);
    plan.statements.adopt_rewritten();
    plan.is_sliced().then_some(plan)
}

impl OverRows {
    /// Reads these slices of the `inner` query again, and gives the rule's rows from theirs as the
    /// first list. The one answer in the second has the sum of their digests.
    pub fn statement(&self, inner: &Statements, parts: &[(Part, bool)]) -> String {
        format!(
            "WITH _inner AS MATERIALIZED ({})\nSELECT 0, 1::int8, NULL::text[], q.* FROM ({}) q\n\
             UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL \
             FROM _inner",
            inner.inner_rows(parts),
            self.result.rows()
        )
    }
}

/// The sum that [`OverRows::statement`] gives if it has read just the rows with this `data`.
pub fn digest_of<'a>(rows: impl Iterator<Item = &'a str>) -> i128 {
    let digest =
        |data: &str| data.trim_matches(|c: char| c != '-' && !c.is_ascii_digit()).parse::<i128>();
    rows.flat_map(digest).sum()
}
