//! A correlated count becomes `EXISTS`, if the query only asks whether it is zero.
//!
//! ```sql
//! SELECT id FROM orders o WHERE (SELECT count(*) FROM payment WHERE order_id = o.id) = 0
//! SELECT id FROM orders o, LATERAL (SELECT count(*) FROM payment WHERE order_id = o.id) p
//! WHERE count < 1
//! SELECT id FROM orders o WHERE NOT EXISTS (SELECT FROM payment WHERE order_id = o.id)
//! ```
//!
//! The first two become the third. An uncorrelated count stays a count, since a rule can be split
//! there.

use std::cmp::Ordering;

use super::preserved;
use crate::{
    planner::properties::nullability::Nullability,
    query::{
        algebra::{Expr, Form, JoinKind, Query, Relation, SubqueryKind},
        build,
        facts::Facts,
        sources::{Column, Sources},
        syntax::{ArgRole, Builtin},
    },
    value::Kind,
};

pub fn run(query: &mut Query, sources: &mut Sources, facts: &Facts) {
    let nulls = Nullability { sources, facts };
    let uses: Vec<_> = query.all_parts().into_iter().filter_map(Expr::reference).collect();
    query.visit_mut(&mut |node| {
        let Relation::Filter { input, conjuncts } = node else { return };
        let mut existence = |test: &Expr| {
            let (count, wants_rows) = told_from_zero(test)?;
            let rows = match &count.form {
                Form::Subquery(SubqueryKind::Value, query) if !query.outer_sources().is_empty() => {
                    counted(&query.rows, without_casts(&query.outputs[0]).as_column()?, nulls)?
                }
                Form::Column(own)
                    if uses.iter().filter(|used| used.0 == own.source).count() == 1 =>
                {
                    take_lateral(input, *own, nulls)?
                }
                _ => return None,
            };
            Some(if wants_rows { build::exists(rows) } else { build::not(build::exists(rows)) })
        };
        conjuncts.iter_mut().for_each(|conjunct| conjunct.rewrite(&mut existence));
    });
}

/// For a test that has one answer for zero and the other for all greater numbers: what it tests,
/// and that other answer.
fn told_from_zero(test: &Expr) -> Option<(&Expr, bool)> {
    let (count, comparison, constant) = test.comparison_with_constant()?;
    let constant = constant.parse::<u8>().ok().filter(|constant| *constant <= 1)?;
    let [zero, one] = [0, 1].map(|count| comparison.holds_of(count.cmp(&constant)));
    (zero != one && one == comparison.holds_of(Ordering::Greater))
        .then(|| (without_casts(count), one))
}

fn without_casts(number: &Expr) -> &Expr {
    let is_number = matches!(number.kind, Kind::Int | Kind::Numeric);
    number.cast_from().filter(|_| is_number).map_or(number, without_casts)
}

/// Takes out the join with the one row that has this count.
fn take_lateral(rows: &mut Relation, count: Column, nulls: Nullability<'_>) -> Option<Relation> {
    let join = preserved::find(rows, &|node| {
        matches!(node, Relation::Join { kind: JoinKind::Inner, sides, on }
            if on.is_empty() && sides[1].id() == Some(count.source) && sides[1].depends_on(&sides[0]))
    })?;
    let rows = counted(join.inputs()[1], count, nulls)?;
    join.unwrap_input();
    Some(rows)
}

/// The rows that this column of an aggregate without keys is the count of.
fn counted(aggregate: &Relation, count: Column, nulls: Nullability<'_>) -> Option<Relation> {
    let Relation::Aggregate { id, input, values, keys } = aggregate else { return None };
    let call = values.get(count.index).filter(|_| *id == count.source && keys.is_empty())?;
    let never_null = nulls.never_null(input);
    let value = call.args_in(&ArgRole::Argument).find(|own| !nulls.is_never_null(own, &never_null));
    // A row IS NOT NULL only if none of its fields is, which is not what `count` asks.
    if call.function() != Some(Builtin::Count) || value.is_some_and(|own| own.kind == Kind::Unknown)
    {
        return None;
    }
    if call.args.iter().any(Expr::may_fail) {
        return None;
    }
    let tests =
        call.args_in(&ArgRole::Filter).cloned().chain(value.cloned().map(build::is_not_null));
    Some(build::filter((**input).clone(), tests))
}
