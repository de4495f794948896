//! A plan, as users are shown it.

use serde::Serialize;

use crate::{
    lists::unique,
    planner::{Occurrence, Plan, StrategyPlan},
    postgres::catalog::advice::Advice,
    query::eval::{Formula, Operand, Value},
    rule::Rule,
    terminal::say,
};

#[derive(Serialize)]
pub struct Explanation<'a> {
    strategy: &'a StrategyPlan,
    reason: Option<&'a String>,
    monitored_objects: Vec<MonitoredObject<'a>>,
    slices: Vec<ExplainedSlice<'a>>,
    /// What is kept from the stream, or why nothing can be.
    totals: Vec<&'a str>,
    no_totals_because: Option<&'a str>,
    refresh_sql: Vec<Refresh>,
    missing_indexes: Vec<String>,
    /// If the rule is split, and so `slices` are those of its inner query: `rows` or `witnesses`.
    split: Option<&'static str>,
    /// What is searched for the rows that fall due.
    deadlines: Vec<&'a str>,
}

#[derive(PartialEq, Serialize)]
struct MonitoredObject<'a> {
    table: &'a str,
    /// `*` stands for the whole row, or for whether it is there at all.
    column: &'a str,
    relation: Option<&'static str>,
    /// A constant, a parameter, another column, or `calculated`.
    value: String,
}

/// How a change to one use of a table finds the result rows that it can affect.
#[derive(Serialize)]
struct ExplainedSlice<'a> {
    table: &'a str,
    by: Vec<&'a str>,
    /// Postgres works the slice out from those columns, or looks it up in another table.
    indirect: bool,
}

#[derive(Serialize)]
struct Refresh {
    reads: &'static str,
    sql: String,
}

fn slice(Occurrence { table, routes, .. }: &Occurrence) -> Option<ExplainedSlice<'_>> {
    let route = routes.first()?;
    let by = route.inputs.iter().map(|&column| &*table.columns[column].name).collect();
    Some(ExplainedSlice { table: &table.sql, by, indirect: route.lookup.is_some() })
}

fn objects(occurrence: &Occurrence) -> Vec<MonitoredObject<'_>> {
    let table = &occurrence.table;
    let object = |column: Option<usize>, relation, value| MonitoredObject {
        table: &table.sql,
        column: column.map_or("*", |i| &table.columns[i].name),
        relation,
        value,
    };
    let mut objects = Vec::new();
    for part in occurrence.condition.parts() {
        let Formula::Compare(relation, sides, _) = part else { continue };
        let (column, relation, other) = match &**sides {
            [Formula::Operand(Operand::Column(column), _), other] => (*column, *relation, other),
            [other, Formula::Operand(Operand::Column(column), _)] => {
                (*column, relation.mirrored(), other)
            }
            _ => continue,
        };
        let value = match other {
            Formula::Constant(Value::Bool(truth), _) => truth.to_string(),
            Formula::Constant(value, _) => value.text().unwrap_or("NULL".into()).into(),
            Formula::Operand(Operand::Param(index), _) => format!("${}", index + 1),
            Formula::Operand(Operand::Column(other), _) if *other != column => {
                format!("column {}", table.columns[*other].name)
            }
            _ => continue,
        };
        objects.push(object(Some(column), Some(relation.symbol()), value));
    }
    let read = occurrence
        .columns
        .as_ref()
        .filter(|columns| !columns.is_empty())
        .map_or(vec![None], |columns| columns.iter().copied().map(Some).collect());
    for calculated in read.into_iter().map(|column| object(column, None, "calculated".into())) {
        objects.extend(
            (!objects.iter().any(|known| known.column == calculated.column)).then_some(calculated),
        );
    }
    objects
}

impl<'a> Explanation<'a> {
    pub fn new(rule: &Rule, plan: &'a Plan, indexes: Vec<Advice>) -> Self {
        let monitored_objects = unique(plan.occurrences.iter().flat_map(objects));
        let refresh_sql = plan
            .refresh_statements(rule)
            .into_iter()
            .map(|(reads, sql)| Refresh { reads, sql })
            .collect();
        let searches = plan.deadlines.iter().flat_map(|deadlines| &deadlines.searches);
        let mut arrangements =
            Vec::from_iter(plan.running().into_iter().flat_map(|own| &own.arrangements));
        arrangements.sort_by_key(|own| (own.occurrence, &own.description));
        Self {
            strategy: &plan.strategy,
            reason: plan
                .change_test()
                .and_then(|test| test.error.as_ref())
                .or(plan.reason.as_ref()),
            monitored_objects,
            slices: plan.occurrences.iter().filter_map(slice).collect(),
            totals: arrangements.into_iter().map(|arrangement| &*arrangement.description).collect(),
            no_totals_because: plan.why_not_running,
            refresh_sql,
            split: plan
                .last_step
                .as_ref()
                .map(|step| if step.over_rows.is_some() { "rows" } else { "witnesses" }),
            deadlines: searches.map(|search| &*search.description).collect(),
            missing_indexes: indexes.into_iter().map(|index| index.sql).collect(),
        }
    }

    pub fn print(&self) {
        say(format!("Strategy:  {}", self.strategy));
        self.reason.iter().for_each(|reason| say(format!("Reason:    {reason}")));
        say("");
        say("Monitored objects:");
        for MonitoredObject { table, column, relation, value } in &self.monitored_objects {
            say(match relation {
                Some(relation) => format!("  {table}.{column} {relation} {value}"),
                None => format!("  {table}.{column} ({value})"),
            });
        }
        section(
            "A changed row finds its slice by:",
            &self.slices,
            |ExplainedSlice { table, by, indirect }| {
                let how = if *indirect { ", through a lookup" } else { "" };
                format!("{table} ({}){how}", by.join(", "))
            },
        );
        if let Some(inner) = self.split {
            say("");
            say(format!(
                "Those are the slices of an inner query. The rest runs when its {inner} change."
            ));
        }
        section("Rows that fall due are found by:", &self.deadlines, |by| by.to_string());
        section("Totals kept:", &self.totals, |total| total.to_string());
        if let Some(why) = self.no_totals_because {
            say("");
            say(format!("No totals are kept, because {why}."));
        }
        let heading = "Missing indexes, without which a refresh reads a whole table:";
        section(heading, &self.missing_indexes, String::clone);
    }

    pub fn print_statements(&self) {
        for Refresh { reads, sql } in &self.refresh_sql {
            say("");
            say(format!("Refresh SQL ({reads}):"));
            sql.lines().for_each(|line| say(format!("  {}", line.replace('\t', " "))));
        }
    }
}

/// Prints nothing if there are no items.
fn section<T>(heading: &str, items: &[T], line: impl Fn(&T) -> String) {
    if !items.is_empty() {
        say("");
        say(heading);
        items.iter().for_each(|item| say(format!("  {}", line(item))));
    }
}
