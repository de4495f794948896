//! What a rule would find now, and how long its checks take.

use std::{
    collections::BTreeSet,
    time::{Duration, Instant},
};

use serde::Serialize;
use tokio_postgres::types::Type;

use crate::{
    cli::once::{Outcome, RuleQuery},
    error::Result,
    lists::list,
    planner::{KeyCount, Occurrence, Plan, Rendering, Route, StrategyPlan},
    postgres::connect::{Connection, params_of},
    rule::Rule,
    terminal::{Progress, say},
};

/// The default of `run --query-timeout`.
const MONITORS_TIMEOUT: Duration = Duration::from_secs(30);
/// Of more tables, only one is timed for each statement.
const MAX_TABLES_TIMED: usize = 16;

#[derive(Default, Serialize)]
pub struct EstimatedCost {
    #[serde(flatten)]
    pub outcome: Outcome,
    complete_ms: Option<f64>,
    /// After a change to one row of the table for which that takes longest.
    single_ms: Option<f64>,
    #[serde(skip)]
    notes: Vec<String>,
}

impl EstimatedCost {
    pub async fn measure(
        db: &Connection,
        standing: &RuleQuery,
        rule: &Rule,
        plan: &Plan,
        timeout: Duration,
    ) -> Result<Self> {
        let mut progress = Progress::new(2);
        progress.next("a complete check");
        let outcome = standing.check(db, timeout, Rendering::Plain).await?;
        let complete = outcome.took;
        let mut cost = Self { outcome, ..Self::default() };
        if cost.outcome.error.is_some() {
            return Ok(cost);
        }

        progress.next("a single check");
        let single = match &plan.strategy {
            StrategyPlan::Stream { .. } | StrategyPlan::Changes(_) => Some(Duration::ZERO),
            StrategyPlan::Running(_) if plan.axes.is_empty() => Some(Duration::ZERO),
            StrategyPlan::Running(_) | StrategyPlan::Keyed => {
                slowest_slice(db, rule, plan, timeout).await?
            }
            StrategyPlan::Witness | StrategyPlan::Full | StrategyPlan::Poll => Some(complete),
        };
        let milliseconds = |time: Duration| time.as_micros() as f64 / 1e3;
        cost.complete_ms = Some(milliseconds(complete));
        cost.single_ms = single.map(milliseconds);
        if plan.running().is_some() {
            cost.notes
                .push("A change reads no table while the keys that it needs are in memory.".into());
        }
        if complete > MONITORS_TIMEOUT && plan.pages.is_none() {
            cost.notes.push(
                "It cannot be read in pages, so \"run\" needs a longer --query-timeout.".into(),
            );
        }
        Ok(cost)
    }

    pub fn print(&self) {
        let Some(complete) = self.complete_ms else { return };
        say("");
        say(format!("A complete check takes {complete:.1} ms."));
        say(match self.single_ms {
            Some(0.0) => "The check after one change reads no table.".into(),
            Some(single) => format!("The check after one change takes {single:.1} ms."),
            None => "The check after one change was not timed, for want of a row to try.".into(),
        });
        self.notes.iter().for_each(say);
        say("");
        say(match &self.outcome.shortfall {
            Some(shortfall) => format!("Now: violated: {shortfall}"),
            None => "Now: ok".into(),
        });
        if self.outcome.has_rows_to_show() {
            self.outcome.answer.print();
        }
    }
}

/// `None` if no table has a row.
async fn slowest_slice(
    db: &Connection,
    rule: &Rule,
    plan: &Plan,
    timeout: Duration,
) -> Result<Option<Duration>> {
    let work = async {
        let mut slowest = None;
        // The arms of a long UNION have one statement, and it is slow to plan.
        let mut timed = BTreeSet::new();
        for occurrence in &plan.occurrences {
            let part = occurrence.routes.first().map(Route::part);
            if plan.occurrences.len() <= MAX_TABLES_TIMED || !timed.contains(&part) {
                let took = time_slice(db, plan, occurrence).await?;
                timed.extend(took.map(|_| part));
                slowest = slowest.max(took);
            }
        }
        Ok(slowest)
    };
    db.rolled_back("READ ONLY", &rule.context.to_sql_within(timeout), work).await
}

/// Reads the slice of some row of a table, as the monitor would after a change to it.
async fn time_slice(
    db: &Connection,
    plan: &Plan,
    Occurrence { table, routes, .. }: &Occurrence,
) -> Result<Option<Duration>> {
    let Some(route) = routes.first() else { return Ok(None) };
    let columns = list(&route.inputs, ", ", |&index| table.column_sql(index) + "::text");
    let sample = format!("SELECT ARRAY[{columns}]::text[] FROM {} LIMIT 1", table.sql);
    let Some(row) = db.query_typed_opt(&sample, &[]).await? else { return Ok(None) };
    let inputs: Vec<Option<String>> = row.try_get(0)?;

    let sql = plan.statements.slices(&[(route.part(), inputs.contains(&None))], KeyCount::Any);
    let sql = format!("SELECT pg_catalog.count(found.*) FROM ({sql}) found");
    // The first parameter is the monitor's own, and is not used here.
    let arrays: Vec<Vec<_>> =
        [vec![]].into_iter().chain(inputs.chunks(1).map(<[_]>::to_vec)).collect();
    let params = params_of(Type::TEXT_ARRAY, &arrays);
    let began = Instant::now();
    db.query_typed(&sql, &params).await?;
    Ok(Some(began.elapsed()))
}
