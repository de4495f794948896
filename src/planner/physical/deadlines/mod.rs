//! Time as one more source of deltas.
//!
//! ```sql
//! SELECT id FROM job WHERE NOT done AND began < now() - interval '1 hour'
//! ```
//!
//! Between two moments, the comparison has changed only for the rows whose `began` lies between
//! their two bounds. An index finds those, and each is taken for a row that has changed. The same
//! look finds the next row to fall due.

mod bound;
mod inline;
mod search;

use std::sync::Arc;

use self::bound::{TimeBound, is_constant, is_time};
use super::analysed::AnalysedQuery;
use crate::{
    lists::list,
    planner::plan::{
        Occurrence, Plan, StrategyPlan,
        deadlines::{Deadlines, MAX_DUE_ROWS, ON_TIMER},
    },
    query::{
        algebra::{Expr, Form, Query, Relation, SubqueryKind},
        build,
        print::Printer,
        purity,
        sources::SourceId,
        syntax::Builtin,
    },
    value::Kind,
};

const SINCE: &str = "(($2::text[])[1]::timestamptz)";
const NOW: &str = "pg_catalog.now()";
const AHEAD: &str = "($3::text[])[1]::float8 * interval '1 s'";

/// An expression of one table's row, and the bound that it is compared with.
struct Deadline {
    /// `None` for a constant.
    table: Option<SourceId>,
    value: Expr,
    bounds: Vec<TimeBound>,
}

/// Gives a plan that reads the clock its deadlines, or else the reason why it has none.
pub fn add(mut plan: Plan, analysed: &AnalysedQuery<'_>) -> Plan {
    let Some((all, shows_clock)) =
        find(analysed).filter(|_| !purity::casts_moving_text(analysed.context.facts))
    else {
        plan.add_reason(&format!(
            "{ON_TIMER}, since it uses the clock for more than to compare a date or a timestamp of \
             one row with, by < or >"
        ));
        return plan;
    };
    if shows_clock && !analysed.is_whole() {
        plan.add_reason("its inner rows have the clock in them, and so are read on a timer");
    }
    Plan { deadlines: write(&all, shows_clock, &plan, analysed).map(Arc::new), ..plan }
}

/// The query's deadlines, and whether the clock is in its outputs. `None` if the clock is also used
/// in any other way.
fn find(analysed: &AnalysedQuery<'_>) -> Option<(Vec<Deadline>, bool)> {
    let mut rest = inline::clocks(analysed);
    let mut all = Vec::new();
    // A value stays in place of its comparison, since it may have a subquery with more deadlines.
    let mut found = None;
    while found.replace(all.len()) != Some(all.len()) {
        rest.rewrite(&mut |part| {
            let (value, bound) = TimeBound::of(part)?;
            all.extend(carriers(value, vec![bound], analysed)?);
            Some(value.clone())
        });
    }
    let shows_clock = rest.outputs.iter().any(|output| output.has(Expr::is_clock));
    let inside = rest.outputs.iter().flat_map(Expr::subqueries).flat_map(Query::all_parts);
    (!inside.chain(rest.rows.all_parts()).any(Expr::is_clock)).then_some((all, shows_clock))
}

/// The expressions of single rows that a value is always one of, as a `max` is.
fn carriers(
    value: &Expr,
    bounds: Vec<TimeBound>,
    analysed: &AnalysedQuery<'_>,
) -> Option<Vec<Deadline>> {
    let each = |values: Vec<&Expr>| -> Option<Vec<Deadline>> {
        let is_infinite =
            |value: &Expr| value.literal().is_some_and(|text| text.ends_with("infinity"));
        let finite = values.into_iter().filter(|value| !is_infinite(value));
        let found = finite.map(|value| carriers(value, bounds.clone(), analysed));
        Some(found.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
    };
    let own = |table| {
        let bounds = match value.kind {
            Kind::Timestamp => bounds.iter().cloned().flat_map(TimeBound::in_local_time).collect(),
            _ => bounds.clone(),
        };
        vec![Deadline { table, value: value.clone(), bounds }]
    };
    if value.is_null_literal() {
        return Some(Vec::new());
    }
    if is_constant(value) && is_time(value) {
        return Some(own(None));
    }
    let passed = bounds.iter().map(|bound| bound.passed_through(value));
    if let Some(passed) = passed.collect::<Option<Vec<_>>>() {
        let inner = passed.first()?.0;
        let bounds = passed.into_iter().flat_map(|(_, bounds)| bounds).collect();
        return carriers(inner, bounds, analysed);
    }
    match &value.form {
        Form::Column(column) if analysed.sources.table(column.source).is_none() => {
            match analysed.query.node(column.source)? {
                Relation::SetOp { arms, .. } => {
                    each(arms.iter().map(|arm| &arm.outputs[column.index]).collect())
                }
                Relation::Window { .. } => None,
                node => each(vec![node.values().get(column.index)?]),
            }
        }
        Form::Subquery(SubqueryKind::Value, query) => each(vec![query.outputs.first()?]),
        Form::Coalesce | Form::Extreme { .. } => each(value.args.iter().collect()),
        _ if matches!(value.function(), Some(Builtin::Min | Builtin::Max)) => {
            each(vec![value.args.first()?])
        }
        _ => {
            let table =
                value.only_source().filter(|source| analysed.sources.table(*source).is_some())?;
            let may_be_time = is_time(value) || value.as_column().is_none();
            may_be_time.then(|| own(Some(table)))
        }
    }
}

fn write(
    all: &[Deadline],
    shows_clock: bool,
    plan: &Plan,
    analysed: &AnalysedQuery<'_>,
) -> Option<Deadlines> {
    let AnalysedQuery { sources, effects, .. } = analysed;
    let printer = Printer::new(sources);
    let at = |bound: &TimeBound, moment: &str| printer.operand(&bound.at(&build::given(moment)));
    let mut parts = Vec::new();
    let mut waits = vec!["NULL::interval".to_owned()];
    let mut searches = Vec::new();
    for Deadline { table, value, bounds } in all {
        let key = printer.operand(value);
        let mut number = plan.occurrences.len() + 1;
        let mut inputs = Vec::new();
        let mut from = "WHERE ".to_owned();
        if let Some(id) = *table {
            number = effects.iter().position(|effect| effect.table == id)?;
            let Occurrence { table, routes, .. } = &plan.occurrences[number];
            let route = routes.first().filter(|_| matches!(plan.strategy, StrategyPlan::Keyed));
            let alias = &sources[id].alias;
            let input = |&index: &usize| format!("{alias}.{}::text", table.column_sql(index));
            inputs.extend(route.iter().flat_map(|route| &route.inputs).map(input));
            let known = &analysed.restrictions[&id].conjuncts;
            let tests = list(known, "", |own| format!("{} AND ", printer.operand(own)));
            from = format!("FROM {} WHERE {tests}", printer.table(id));
            searches.push(search::of(id, value, &at(bounds.first()?, NOW), known, sources)?);
        }
        let limit = if inputs.is_empty() { 1 } else { MAX_DUE_ROWS };
        let inputs = inputs.join(", ");

        for (n, bound) in bounds.iter().enumerate() {
            let [low, high] = if bound.includes_itself { [">", "<="] } else { [">=", "<"] };
            let (before, now) = (at(bound, SINCE), at(bound, NOW));
            // The other bounds are nearly always the same as the first.
            let differs = match n {
                0 => String::new(),
                _ => format!(
                    "({before}, {now}) <> ({}, {}) AND ",
                    at(&bounds[0], SINCE),
                    at(&bounds[0], NOW)
                ),
            };
            // The bound may have run backwards in between, as a month before now does on 31 March.
            let passed = format!("({NOW} - {SINCE})");
            let passed = format!("pg_catalog.date_part('epoch', {passed}) * interval '1 s'");
            let [least, greatest] = match bound.is_stepwise {
                true => [String::new(), String::new()],
                false => [format!(", {now} - {passed}"), format!(", {before} + {passed}")],
            };
            parts.push(format!(
                "(SELECT {number}, 1::int8, ARRAY[{inputs}]::text[], \
                 NULL::text, NULL::text, NULL::text[] \
                 {from}{differs}{key} {low} least({before}, {now}{least}) \
                 AND {key} {high} greatest({before}, {now}{greatest}) ORDER BY {key} LIMIT {limit})"
            ));
            if !bound.is_stepwise {
                waits.push(format!(
                    "(SELECT {key}::timestamptz - {now}::timestamptz \
                     {from}{differs}{key} {low} {now} \
                     AND {key} < {now} + {AHEAD} ORDER BY {key} LIMIT 1)"
                ));
            }
        }
    }
    let micros = |time: &str| format!("(pg_catalog.date_part('epoch', {time}) * 1e6)::int8::text");
    // Its condition is always true, and gives both parameters a type even if nothing else uses
    // them.
    parts.push(format!(
        "SELECT {}, 1::int8, ARRAY[{}, {}], NULL::text, NULL::text, NULL::text[] \
         WHERE $2::text[] <> $3::text[]",
        plan.occurrences.len(),
        micros(NOW),
        micros(&format!("least({})", waits.join(", "))),
    ));
    Some(Deadlines { statement: parts.join("\nUNION ALL "), searches, shows_clock })
}
