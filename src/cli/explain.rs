//! `explain`: plans a rule as the monitor would, and changes nothing.

use std::sync::Arc;

use serde::Serialize;

use crate::terminal::{say, say_json};
use crate::{
    analysis::{Ceiling, Condition, Occurrence, Operand, Plan, Strategy},
    catalog::{self, Catalog, schema},
    connect::{Server, Settings},
    error::{Error, Result},
    rule::Rule,
};

#[derive(Serialize)]
struct Explanation<'a> {
    name: &'a str,
    strategy: Strategy,
    reason: &'a Option<String>,
    monitored_objects: Vec<MonitoredObject<'a>>,
    slices: Vec<Slice<'a>>,
    refresh_sql: Vec<Refresh>,
    missing_indexes: &'a [String],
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
struct Slice<'a> {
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

pub async fn plan(catalog: &Catalog, rule: &Arc<Rule>) -> Result<(Arc<crate::analysis::Facts>, Plan)> {
    let facts = catalog.describe(rule).await?.facts;
    let plan = catalog.plan(rule, &facts, Ceiling::None).await?;
    Ok((facts, plan))
}

pub async fn run(settings: &Arc<Settings>, name: &str, json: bool) -> Result<()> {
    let (_, db) = Server::find(settings, false).await?;
    schema::inspect(&db).await?;
    schema::require(&db, "status").await?;
    let rule = catalog::rules(&db, Some(name))
        .await?
        .pop()
        .ok_or_else(|| Error::Fatal(format!("there is no invariant {name:?}")))?;
    let (rule, catalog) = (Arc::new(rule), Catalog::new(db).await?);
    catalog.db.batch_execute("SET lock_timeout = '5s'").await?;
    let (_, plan) = plan(&catalog, &rule)
        .await
        .map_err(|error| Error::Fatal(format!("invariant {name:?} cannot be planned: {error}")))?;

    let mut monitored_objects = Vec::new();
    for object in plan.occurrences.iter().flat_map(objects) {
        monitored_objects.extend((!monitored_objects.contains(&object)).then_some(object));
    }
    let refresh_sql =
        catalog::refresh_statements(&rule, &plan).into_iter().map(|(reads, sql)| Refresh { reads, sql }).collect();
    let explanation = Explanation {
        name,
        strategy: plan.strategy,
        reason: &plan.reason,
        monitored_objects,
        slices: plan.occurrences.iter().filter_map(slice).collect(),
        refresh_sql,
        missing_indexes: &plan.missing_indexes,
    };
    if json {
        say_json(&explanation);
    } else {
        explanation.print();
    }
    Ok(())
}

fn slice(Occurrence { table, routes, .. }: &Occurrence) -> Option<Slice<'_>> {
    let route = routes.first()?;
    let by = route.inputs.iter().map(|&column| &*table.columns[column].name).collect();
    Some(Slice { table: &table.sql, by, indirect: route.lookup.is_some() })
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
        let Condition::Compare(a, relation, b) = part else { continue };
        let (column, relation, other) = match (a, b) {
            (Operand::Column { column, .. }, other) => (*column, *relation, other),
            (other, Operand::Column { column, .. }) => (*column, relation.mirrored(), other),
            _ => continue,
        };
        let value = match other {
            Operand::Constant { text, .. } => text.clone(),
            Operand::Param { index, .. } => format!("${}", index + 1),
            Operand::Column { column: same, .. } if *same == column => continue,
            Operand::Column { column, .. } => format!("column {}", table.columns[*column].name),
        };
        objects.push(object(Some(column), Some(relation.symbol()), value));
    }
    let read = occurrence
        .columns
        .as_ref()
        .filter(|columns| !columns.is_empty())
        .map_or(vec![None], |columns| columns.iter().copied().map(Some).collect());
    for calculated in read.into_iter().map(|column| object(column, None, "calculated".into())) {
        objects.extend((!objects.iter().any(|known| known.column == calculated.column)).then_some(calculated));
    }
    objects
}

impl Explanation<'_> {
    fn print(&self) {
        say(format!("Invariant: {}", self.name));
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
        if !self.slices.is_empty() {
            say("");
            say("A changed row finds its slice by:");
            for Slice { table, by, indirect } in &self.slices {
                say(format!("  {table} ({}){}", by.join(", "), if *indirect { ", through a lookup" } else { "" }));
            }
        }
        if !self.missing_indexes.is_empty() {
            say("");
            say("Missing indexes, without which a refresh reads a whole table:");
            self.missing_indexes.iter().for_each(|statement| say(format!("  {statement}")));
        }
        for Refresh { reads, sql } in &self.refresh_sql {
            say("");
            say(format!("Refresh SQL ({reads}):"));
            sql.lines().for_each(|line| say(format!("  {}", line.replace('\t', " "))));
        }
    }
}
