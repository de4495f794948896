//! What follows from a query's comparing a count with a constant.
//!
//! ```sql
//! SELECT count(email) FROM (SELECT email FROM customer WHERE email IS NOT NULL LIMIT 1) one
//! HAVING count(email) = 0
//! ```
//!
//! This only asks whether there is any such customer, and one of them is a proof that there is.

use super::cuts;
use crate::{
    planner::{
        physical::analysed::AnalysedQuery, plan::goal::Goal, properties::nullability::Nullability,
    },
    query::{
        algebra::{Expr, Form, Query, Relation, SetOp, SubqueryKind},
        build, print,
        syntax::{ArgRole, Builtin, CallClass, Comparison},
    },
    value::Kind,
};

const MAX_WITNESSES: u64 = 1_000;

/// So many of these rows show that the rule holds.
pub struct CountProof {
    pub rows: Query,
    pub needed: u64,
    /// The equality by which their one output must differ.
    pub distinct_by: Option<String>,
}

struct CountTest<'a> {
    count: &'a Expr,
    comparison: Comparison,
    constant: u64,
}

impl<'a> CountTest<'a> {
    fn of(conjunct: &'a Expr, query: &'a Query) -> Option<Self> {
        let test = resolved(conjunct, query);
        if let (Form::Not, [inner]) = (&test.form, &test.args[..]) {
            return Self::of(inner, query).map(Self::negated);
        }
        match test.comparison_with_constant()? {
            (inner, Comparison::Equal, "true") => Self::of(inner, query),
            (inner, Comparison::Equal, "false") => Self::of(inner, query).map(Self::negated),
            (count, comparison, constant) => {
                let count = resolved(count, query);
                let is_count =
                    count.is_call(CallClass::Aggregate) && count.function() == Some(Builtin::Count);
                Some(Self {
                    count,
                    comparison,
                    constant: constant.parse().ok().filter(|_| is_count)?,
                })
            }
        }
    }

    fn negated(self) -> Self {
        Self { comparison: self.comparison.negated(), ..self }
    }

    /// The least count from which its answer stays the same, and that answer.
    fn settles_at(&self) -> (u64, bool) {
        let is_strict = matches!(self.comparison, Comparison::Less | Comparison::GreaterOrEqual);
        let answer = self.comparison.holds_of(std::cmp::Ordering::Greater);
        (self.constant.saturating_add(u64::from(!is_strict)), answer)
    }

    /// Whether a larger count can only ever turn its answer to this one.
    fn only_turns(&self, to: bool) -> bool {
        let turns_twice = self.constant > 0
            && matches!(self.comparison, Comparison::Equal | Comparison::NotEqual);
        !turns_twice && self.settles_at().1 == to
    }
}

/// What a computed column or a subquery's value stands for.
fn resolved<'a>(expr: &'a Expr, query: &'a Query) -> &'a Expr {
    let below = match &expr.form {
        Form::Column(column) => query.definition(*column),
        Form::Subquery(SubqueryKind::Value, inner) => inner.outputs.first(),
        _ => expr.cast_from().filter(|_| matches!(expr.kind, Kind::Int | Kind::Numeric)),
    };
    below.map_or(expr, |below| resolved(below, query))
}

/// Whether rows that are missing from the one source of this query cannot make it break its goal.
pub fn is_monotone(outer: &Query, goal: Goal) -> bool {
    let nodes = outer.nodes();
    let only_adds = |node: &&Relation| match node {
        Relation::SetOp { op: SetOp::Except, .. } | Relation::Distinct { .. } => false,
        Relation::Aggregate { keys, .. } => keys.is_empty(),
        Relation::Join { .. } => !cuts::picks_rows(node),
        _ => !node.multiplies_rows(),
    };
    let all: Vec<&Expr> = nodes.iter().flat_map(|node| node.conjuncts()).collect();
    let only_turns = |condition: &Expr, to| {
        CountTest::of(condition, outer)
            .is_some_and(|test| test.count.args.is_empty() && test.only_turns(to))
    };
    match goal {
        _ if !nodes.iter().all(only_adds) => false,
        Goal::AtMost(_) => all.iter().all(|condition| only_turns(condition, true)),
        Goal::AtLeast(bound) => bound == 1 && matches!(all[..], [only] if only_turns(only, false)),
    }
}

pub fn proof(analysed: &AnalysedQuery<'_>, goal: Goal) -> Option<CountProof> {
    let (query, facts) = (&analysed.query, analysed.context.facts);
    let (test, rows) = only_test(query)?;
    let test = CountTest::of(test, query)?;
    let (needed @ 1..=MAX_WITNESSES, answer) = test.settles_at() else { return None };
    let holds = match goal {
        Goal::AtMost(_) => !answer,
        Goal::AtLeast(bound) => answer && bound == 1,
    };
    let call =
        test.count.call().filter(|call| call.slots.iter().all(|own| *own == ArgRole::Argument))?;
    let value = test.count.args.first();
    // A row IS NOT NULL only if none of its fields is, which is not what `count` asks.
    let is_usable = |value: &Expr| value.is_plain() && facts.equality(value.kind).is_some();
    if !holds || !value.is_none_or(is_usable) || (call.is_distinct && needed > 2) {
        return None;
    }
    let distinct_by = value.filter(|_| call.is_distinct && needed == 2);
    let mut rows = rows.clone();
    if distinct_by.is_none() {
        drop_limit(&mut rows, value, needed, Nullability { sources: &analysed.sources, facts });
    }
    let rows = build::filter(rows, value.cloned().map(build::is_not_null));
    Some(CountProof {
        rows: Query { rows, outputs: Vec::from_iter(value.cloned()) },
        needed,
        distinct_by: distinct_by.and_then(|value| print::equality(value.kind, facts)),
    })
}

/// For a query that only passes on the one row of an aggregate, if that meets one test: the test,
/// and the rows under the aggregate.
fn only_test(query: &Query) -> Option<(&Expr, &Relation)> {
    let nodes = query.nodes();
    let total = *nodes.iter().find(|node| node.combines_rows())?;
    let Relation::Aggregate { input, values, keys, .. } = total else { return None };
    let inside = total.nodes();
    let mut around = nodes;
    around.retain(|node| !inside.iter().any(|own| std::ptr::eq(*own, *node)));
    let passes_row_on = |node: &&Relation| {
        matches!(
            node,
            Relation::Unit
                | Relation::Filter { .. }
                | Relation::Project { .. }
                | Relation::Sort { .. }
        )
    };
    let mut exprs = around.iter().flat_map(|node| node.exprs()).chain(&query.outputs);
    let is_simple = keys.is_empty()
        && values.iter().all(|value| value.subqueries().next().is_none())
        && around.iter().all(passes_row_on)
        && !exprs.any(|expr| expr.returns_set() || expr.has(Expr::is_clock));
    let tests: Vec<&Expr> = around.iter().flat_map(|node| node.conjuncts()).collect();
    let [test] = tests[..] else { return None };
    let decides = query
        .rows
        .spine()
        .iter()
        .flat_map(|node| node.conjuncts())
        .any(|own| std::ptr::eq(own, test));
    (is_simple && decides).then_some((test, input))
}

/// If any rows that a `LIMIT` lets through are all counted, and are enough.
fn drop_limit(rows: &mut Relation, value: Option<&Expr>, needed: u64, nulls: Nullability<'_>) {
    let is_counted = value.is_none_or(|value| nulls.is_never_null(value, &nulls.never_null(rows)));
    let mut rows = rows;
    while matches!(rows, Relation::Project { .. }) && !rows.multiplies_rows() {
        rows = rows.parts_mut().0.swap_remove(0);
    }
    if let Relation::Limit { offset: None, count: Some(count), with_ties: false, .. } = rows
        && is_counted
        && count.literal().and_then(|count| count.parse().ok()) >= Some(needed)
    {
        rows.unwrap_input();
        if matches!(rows, Relation::Sort { .. }) {
            rows.unwrap_input();
        }
    }
}
