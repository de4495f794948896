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

use std::{collections::BTreeSet, sync::Arc};

use self::bound::{Bound, is_constant, is_time};
pub use self::search::Search;
use super::{
    Facts, Occurrence, Plan, StrategyPlan, conjuncts,
    expr::{Expr, Form, Sublink},
    print::{Printer, list},
    strategy::{Role, Understood},
    ties::Tracer,
    tree::{Query, Select, SourceId},
};
use crate::{quote, value::Kind};

/// If so many rows of a table fall due at once, there may be more.
pub const MAX_DUE_ROWS: usize = 10_000;
const SINCE: &str = "(($2::text[])[1]::timestamptz)";
const NOW: &str = "pg_catalog.now()";
const AHEAD: &str = "($3::text[])[1]::float8 * interval '1 s'";
const ON_TIMER: &str = "it is also read whole on a timer";

#[derive(Debug)]
pub struct Deadlines {
    /// Gives the inputs of the routes of the rows that have fallen due, in the list of their
    /// occurrence's number. The list after those has the time of the look, and the microseconds
    /// until the next row is due. An answer in one more says that the clock has passed a constant,
    /// which may have changed any row.
    pub statement: String,
    pub searches: Vec<Search>,
    /// Its rows also show the time, as in how late they are, and so go stale.
    pub shows_clock: bool,
}

/// An expression of one table's row, and the bound that it is compared with.
struct Deadline {
    /// `None` for a constant.
    table: Option<SourceId>,
    value: Expr,
    bounds: Vec<Bound>,
}

/// For a plan that reads the clock.
pub fn add(plan: &mut Plan, query: &Understood, facts: &Facts) {
    match find(query).filter(|_| !facts.casts_moving_text()) {
        Some((all, shows_clock)) => {
            if shows_clock && query.role != Role::Whole {
                plan.add_reason(
                    "its inner rows have the clock in them, and so are read on a timer",
                );
            }
            plan.deadlines = write(&all, shows_clock, plan, query, facts).map(Arc::new)
        }
        None => plan.add_reason(&format!(
            "{ON_TIMER}, since it uses the clock for more than to compare a date or a timestamp \
             of one row with, by < or >"
        )),
    }
}

impl Plan {
    pub fn do_without_deadlines(&mut self, lacking: &Search) {
        let Search { index, description, is_foreign, .. } = lacking;
        if *is_foreign {
            self.add_reason(&format!("{ON_TIMER}, since {description} is in another database"));
        } else if index.is_none() {
            self.add_reason(&format!(
                "{ON_TIMER}, for want of an index on the expression in {description}. If that \
                 depends on the session's time zone it can have none, so compare a plain column"
            ));
        } else {
            self.add_reason(&format!("{ON_TIMER}, for want of an index on {description}"));
            self.missing_indexes.extend(index.clone());
        }
        self.deadlines = None;
    }
}

/// Also says whether the clock is in the outputs. `None` if it is anywhere else.
fn find(Understood { root, sources, .. }: &Understood) -> Option<(Vec<Deadline>, bool)> {
    let printer = Printer::new(sources);
    let clocks = |expr: &Expr| -> Vec<*const Expr> {
        expr.parts()
            .into_iter()
            .filter(|part| part.form == Form::Clock)
            .map(std::ptr::from_ref)
            .collect()
    };
    let inlined = inline::clocks(root);
    let mut left: BTreeSet<*const Expr> =
        inlined.blocks().into_iter().flat_map(Select::exprs).flat_map(clocks).collect();
    let mut all = Vec::new();
    for part in inlined.all_parts() {
        if let Some((value, bound)) = Bound::of(part, &printer)
            && let Some(found) = carriers(value, vec![bound], root, &printer)
        {
            all.extend(found);
            clocks(part).iter().for_each(|clock| _ = left.remove(clock));
        }
    }
    let shows_clock = !left.is_empty();
    let top = inlined.sole_subquery().filter(|top| top.distinct.is_none());
    let shown = top
        .into_iter()
        .chain([&inlined])
        .flat_map(|top| &top.outputs)
        .filter(|output| !output.has(|form| *form == Form::ReturnsSet));
    shown.flat_map(clocks).for_each(|clock| _ = left.remove(&clock));
    left.is_empty().then_some((all, shows_clock))
}

/// The expressions of single rows that a value is always one of, as a `max` is.
fn carriers(
    value: &Expr,
    bounds: Vec<Bound>,
    root: &Select,
    printer: &Printer<'_>,
) -> Option<Vec<Deadline>> {
    let each = |values: Vec<&Expr>| -> Option<Vec<Deadline>> {
        let finite = values
            .into_iter()
            .filter(|value| !value.literal().is_some_and(|text| text.ends_with("infinity")));
        let found = finite.map(|value| carriers(value, bounds.clone(), root, printer));
        Some(found.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
    };
    let outputs = |query: &Query, index: usize| {
        let outputs: Vec<_> = query.selects().iter().map(|arm| &arm.outputs[index]).collect();
        each(Some(outputs).filter(|outputs| !outputs.is_empty())?)
    };
    let own = |table| {
        let bounds = match value.kind {
            Kind::Timestamp => bounds.iter().cloned().flat_map(Bound::in_local_time).collect(),
            _ => bounds.clone(),
        };
        vec![Deadline { table, value: value.clone(), bounds }]
    };
    if is_constant(value) && is_time(value) && value.form != Form::Literal(None) {
        return Some(own(None));
    }
    if let Some(passed) =
        bounds.iter().map(|bound| bound.passed_through(value, printer)).collect::<Option<Vec<_>>>()
    {
        let inner = passed.first()?.0;
        return carriers(
            inner,
            passed.into_iter().flat_map(|(_, bounds)| bounds).collect(),
            root,
            printer,
        );
    }
    let outline = value.outline();
    let is_call = |names: [&str; 2]| names.iter().any(|name| outline.starts_with(name));
    match &value.form {
        Form::Literal(None) => Some(Vec::new()),
        Form::Column(column) if printer.sources.table(column.source).is_none() => {
            outputs(root.find_query(column.source)?, column.index)
        }
        Form::Sublink(Sublink::Value, query) if outline == "_" => outputs(query, 0),
        Form::Aggregate if is_call(["max(", "min("]) => each(vec![value.args.first()?]),
        _ if value.form == Form::Coalesce || is_call(["GREATEST(", "LEAST("]) => {
            each(value.args.iter().collect())
        }
        _ => {
            let table =
                value.only_source().filter(|source| printer.sources.table(*source).is_some())?;
            let may_be_time = is_time(value) || value.as_column().is_none();
            may_be_time.then(|| own(Some(table)))
        }
    }
}

fn write(
    all: &[Deadline],
    shows_clock: bool,
    plan: &Plan,
    query: &Understood,
    facts: &Facts,
) -> Option<Deadlines> {
    let Understood { root, sources, .. } = query;
    let printer = Printer::new(sources);
    let reaches = Tracer { facts, sources }.from(root.from.as_ref()?);
    let mut parts = Vec::new();
    let mut waits = vec!["NULL::interval".to_owned()];
    let mut searches = Vec::new();
    for Deadline { table, value, bounds } in all {
        let key = printer.operand(value);
        let mut number = plan.occurrences.len() + 1;
        let mut inputs = Vec::new();
        let mut from = "WHERE ".to_owned();
        if let Some(id) = *table {
            number = reaches.iter().position(|reach| reach.table == id)?;
            let Occurrence { table, routes, .. } = &plan.occurrences[number];
            let route = routes.first().filter(|_| matches!(plan.strategy, StrategyPlan::Keyed));
            let input = |&index: &usize| {
                let name = quote::identifier(&table.columns[index].name);
                format!("{}.{name}::text", sources[id].alias)
            };
            inputs.extend(route.iter().flat_map(|route| &route.inputs).map(input));
            let known = conjuncts::of_table(root, id);
            let tests = list(&known, "", |own| format!("{} AND ", printer.operand(own)));
            from = format!("FROM {} WHERE {tests}", printer.table(id));
            searches.push(Search::new(id, value, &bounds.first()?.at(NOW), &known, sources)?);
        }
        let limit = if inputs.is_empty() { 1 } else { MAX_DUE_ROWS };
        let inputs = inputs.join(", ");

        for (n, bound) in bounds.iter().enumerate() {
            let [low, high] = if bound.includes_itself { [">", "<="] } else { [">=", "<"] };
            let (before, now) = (bound.at(SINCE), bound.at(NOW));
            // The other bounds are nearly always the same as the first.
            let differs = match n {
                0 => String::new(),
                _ => format!(
                    "({before}, {now}) <> ({}, {}) AND ",
                    bounds[0].at(SINCE),
                    bounds[0].at(NOW)
                ),
            };
            // It may have run backwards in between, as a month before now does on 31 March.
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
