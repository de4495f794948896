//! `check`: each standing rule's own query, once. It needs nothing of a monitor's, and stores
//! nothing.

use std::{collections::HashMap, sync::Arc, time::Duration};

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use tokio_postgres::SimpleQueryMessage;

use crate::{
    analysis::{self, Goal, Rendering},
    catalog::{self, schema},
    connect::{Connection, Server, Settings},
    error::{Error, Result},
    rule::{Context, RuleKind},
    terminal::{Colour, Progress, Table, counted, say, say_json},
};

const ROWS_IN_JSON: usize = 100;
const ROWS_IN_TEXT: usize = 10;
const MAX_VALUE_LENGTH: usize = 60;

#[derive(Deserialize)]
struct Standing {
    name: String,
    kind: RuleKind,
    severity: String,
    paused: bool,
    body: String,
    bound: u64,
    grace: Option<String>,
    #[serde(flatten)]
    context: Context,
}

#[derive(Serialize)]
struct Checked<'a> {
    name: &'a str,
    kind: RuleKind,
    severity: &'a str,
    state: &'static str,
    #[serde(flatten)]
    answer: Answer,
    error: Option<String>,
}

#[derive(Default, Serialize)]
struct Answer {
    row_count: Option<u64>,
    /// The first offending ones.
    rows: Vec<Box<RawValue>>,
    #[serde(skip)]
    columns: Vec<String>,
}

/// Says whether no rule is violated. If none is, one that could not be evaluated is an error.
pub async fn run(settings: &Arc<Settings>, json: bool, timeout: Duration) -> Result<bool> {
    let (_, db) = Server::visit(settings).await?;
    let list = async {
        schema::require(&db, "_rules").await?;
        let rules: Vec<Standing> = db
            .json("SELECT to_json(r) FROM invariant._rules r WHERE NOT held ORDER BY name", &[])
            .await?;
        // A schema that has not been upgraded yet lacks the functions for `Rendering::Careful`.
        let is_careful =
            db.scalar("SELECT to_regproc('invariant._jsonb_or_text') IS NOT NULL").await?;
        Ok((rules, if is_careful { Rendering::Careful } else { Rendering::Plain }))
    };
    let (rules, rendering) = db.transaction("READ ONLY", list).await?;
    if rules.iter().all(|rule| rule.paused) {
        tracing::warn!(
            "nothing was checked: no standing rule is registered here, or all are paused"
        );
    }

    let mut progress = Progress::new(rules.len());
    let mut all = Vec::new();
    for rule in &rules {
        progress.next(&rule.name);
        let (state, answer, error) = match rule.paused {
            true => ("paused", Answer::default(), None),
            false => match rule.evaluate(&db, timeout, rendering).await {
                Ok(answer) if rule.goal().is_met_by(answer.row_count.unwrap_or(0)) => {
                    ("ok", answer, None)
                }
                Ok(answer) => ("violated", answer, None),
                Err(error @ (Error::Refused(_) | Error::Busy(_))) => {
                    ("error", Answer::default(), Some(error.to_string()))
                }
                Err(other) => return Err(other),
            },
        };
        all.push(Checked {
            name: &rule.name,
            kind: rule.kind,
            severity: &rule.severity,
            state,
            answer,
            error,
        });
    }
    drop(progress);

    let count = |state| all.iter().filter(|checked| checked.state == state).count();
    if json {
        say_json(&all);
    } else {
        print(&rules, &all);
        say(format!(
            "{}: {} ok, {} violated, {} in error.",
            counted(all.len(), "rule"),
            count("ok"),
            count("violated"),
            count("error")
        ));
    }
    match (count("violated"), count("error")) {
        (0, errors @ 1..) => {
            Err(Error::fatal(format!("{} could not be evaluated", counted(errors, "rule"))))
        }
        (violated, _) => Ok(violated == 0),
    }
}

impl Standing {
    fn goal(&self) -> Goal {
        if self.kind == RuleKind::Forbid {
            Goal::AtMost(self.bound)
        } else {
            Goal::AtLeast(self.bound)
        }
    }

    async fn evaluate(
        &self,
        db: &Connection,
        timeout: Duration,
        rendering: Rendering,
    ) -> Result<Answer> {
        db.begin("READ ONLY").await?;
        let answer = async {
            let limit = format!("SET LOCAL statement_timeout = {}", timeout.as_millis());
            db.batch_execute(&format!("{limit}; {}", self.context.to_sql(true))).await?;
            catalog::require_same_names(db, &self.context, &self.body).await?;
            let (columns, sql) =
                analysis::as_written(&self.body, &self.outputs(db).await?, self.goal(), rendering);
            if self.kind != RuleKind::Forbid {
                let count: i64 = db.scalar(&format!("SELECT count(*) FROM ({sql}) found")).await?;
                return Ok(Answer { row_count: Some(count.unsigned_abs()), ..Answer::default() });
            }
            let found = db
                .query_typed(
                    &format!("SELECT total, data FROM ({sql}) found LIMIT {ROWS_IN_JSON}"),
                    &[],
                )
                .await?;
            let total: i64 = found.first().map_or(Ok(0), |row| row.try_get(0))?;
            let rows = found
                .iter()
                .filter_map(|row| RawValue::from_string(row.try_get(1).ok()?).ok())
                .collect();
            Ok(Answer { row_count: Some(total.unsigned_abs()), rows, columns })
        }
        .await;
        db.batch_execute("ROLLBACK").await?;
        answer
    }

    /// Not by preparing it: for a column of a user's type, that would leave statements on a pooled
    /// backend.
    async fn outputs(&self, db: &Connection) -> Result<Vec<String>> {
        let declare = format!("DECLARE outputs CURSOR FOR SELECT * FROM ({}) q", self.body);
        db.query_typed(&declare, &[]).await?;
        let names =
            db.simple_query("FETCH 0 FROM outputs").await?.into_iter().find_map(|message| {
                match message {
                    SimpleQueryMessage::RowDescription(columns) => {
                        Some(columns.iter().map(|column| column.name().into()).collect())
                    }
                    _ => None,
                }
            });
        Ok(names.unwrap_or_default())
    }

    fn shortfall(&self, count: u64) -> String {
        let rows = counted(count, "row");
        let found = match self.kind {
            RuleKind::Forbid if self.bound == 0 => rows,
            RuleKind::Forbid => format!("{rows}, where at most {} may be", self.bound),
            RuleKind::Require => format!("{rows}, where at least {} must be", self.bound),
            RuleKind::Assert => "the condition is not true".into(),
        };
        found
            + &self
                .grace
                .as_ref()
                .map(|grace| format!(" (one look cannot allow for its grace of {grace})"))
                .unwrap_or_default()
    }
}

fn print(rules: &[Standing], all: &[Checked<'_>]) {
    let mut table = Table::default();
    for (rule, Checked { name, state, answer, error, .. }) in rules.iter().zip(all) {
        let shortfall =
            answer.row_count.filter(|_| *state == "violated").map(|count| rule.shortfall(count));
        let note = error.clone().or(shortfall).unwrap_or_default();
        table.add([
            (*state, Colour::of_state(state)),
            (name, Colour::Plain),
            (&note, Colour::Plain),
        ]);
    }
    table.print("");
    for Checked { name, answer, .. } in all
        .iter()
        .filter(|checked| checked.state == "violated" && !checked.answer.columns.is_empty())
    {
        say("");
        say(format!("{name}:"));
        answer.print();
    }
    if !all.is_empty() {
        say("");
    }
}

impl Answer {
    fn print(&self) {
        let mut table = Table::headed(&self.columns);
        for row in self.rows.iter().take(ROWS_IN_TEXT) {
            let values: HashMap<String, &RawValue> =
                serde_json::from_str(row.get()).unwrap_or_default();
            table.add(self.columns.iter().map(|column| {
                let json = values.get(column).map_or("null", |value| value.get());
                let text = serde_json::from_str::<String>(json).unwrap_or_else(|_| json.into());
                (
                    crate::quote::shortened(&text, MAX_VALUE_LENGTH),
                    if json == "null" { Colour::Dim } else { Colour::Plain },
                )
            }));
        }
        table.print("  ");
        if let more @ 1.. = self.row_count.unwrap_or(0).saturating_sub(ROWS_IN_TEXT as u64) {
            say(format!("  and {more} more"));
        }
    }
}
