//! One standing rule's own query, run once, for `check` and `explain`.

use std::{
    collections::HashMap,
    time::{Duration, Instant},
};

use futures_util::TryStreamExt;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use tokio_postgres::{Row, SimpleQueryMessage, types::Type};

use crate::{
    apply::TrialRule,
    error::{Error, Result, own_error},
    planner::{self, Goal, Rendering},
    postgres::{catalog, connect::Connection},
    rule::{AuthorSettings, RuleKind},
    terminal::{Colour, TextTable, counted, say},
    value::identity,
};

const ROWS_IN_JSON: usize = 100;
const ROWS_IN_TEXT: usize = 10;
const MAX_VALUE_LENGTH: usize = 60;

#[derive(Deserialize)]
pub struct RuleQuery {
    pub name: String,
    pub kind: RuleKind,
    pub severity: String,
    pub paused: bool,
    body: String,
    bound: u64,
    grace: Option<String>,
    key: Option<Vec<String>>,
    /// The columns of its rows' keys, if any row is acknowledged.
    #[serde(skip)]
    pub acknowledged_key: Option<Vec<String>>,
    #[serde(flatten)]
    context: AuthorSettings,
}

/// What one run of a rule's query says of the rule.
#[derive(Default, Serialize)]
pub struct Outcome {
    /// `ok`, `violated`, `error` or `paused`.
    pub state: &'static str,
    #[serde(flatten)]
    pub answer: FoundRows,
    pub error: Option<String>,
    /// Why it is violated.
    #[serde(skip)]
    pub shortfall: Option<String>,
    #[serde(skip)]
    pub took: Duration,
}

#[derive(Default, Serialize)]
pub struct FoundRows {
    pub row_count: Option<u64>,
    /// The first offending rows.
    pub rows: Vec<Box<RawValue>>,
    #[serde(skip)]
    columns: Vec<String>,
}

impl RuleQuery {
    pub fn of(TrialRule { rule, severity, grace }: &TrialRule) -> Self {
        Self {
            name: rule.name.clone(),
            kind: rule.kind,
            severity: severity.clone(),
            paused: false,
            body: rule.body.clone(),
            bound: rule.bound,
            grace: grace.clone(),
            key: rule.key.clone(),
            acknowledged_key: None,
            context: rule.context.clone(),
        }
    }

    fn goal(&self) -> Goal {
        match self.kind {
            RuleKind::Forbid | RuleKind::Change => Goal::AtMost(self.bound),
            RuleKind::Require | RuleKind::Assert => Goal::AtLeast(self.bound),
        }
    }

    /// An error of the rule's own is in the outcome.
    pub async fn check(
        &self,
        db: &Connection,
        timeout: Duration,
        rendering: Rendering,
    ) -> Result<Outcome> {
        let began = Instant::now();
        let outcome = match own_error(self.evaluate(db, timeout, rendering).await)? {
            Ok(answer) => {
                let count = answer.row_count.unwrap_or(0);
                let shortfall = (!self.goal().is_met_by(count)).then(|| self.shortfall(count));
                let state = if shortfall.is_some() { "violated" } else { "ok" };
                Outcome { state, answer, shortfall, ..Outcome::default() }
            }
            Err(error) => Outcome::of_error(&error),
        };
        Ok(Outcome { took: began.elapsed(), ..outcome })
    }

    async fn evaluate(
        &self,
        db: &Connection,
        timeout: Duration,
        rendering: Rendering,
    ) -> Result<FoundRows> {
        if self.kind == RuleKind::Change {
            return db.read_only(self.stored_changes(db)).await;
        }
        let answer = async {
            catalog::require_same_names(db, &self.context, &self.body).await?;
            if self.kind != RuleKind::Forbid {
                return self.count(db, self.goal().cap()).await;
            }
            db.batch_execute("SAVEPOINT listing").await?;
            match self.list(db, rendering).await {
                // It may only be that a row has no JSON form.
                Err(error) if error.is_about_data() && rendering == Rendering::Plain => {
                    db.batch_execute("ROLLBACK TO listing").await?;
                    self.count(db, i64::MAX as usize).await
                }
                answer => answer,
            }
        };
        db.rolled_back("READ ONLY", &self.context.to_sql_within(timeout), answer).await
    }

    /// No query can find a change, so this gives those that the monitor has.
    async fn stored_changes(&self, db: &Connection) -> Result<FoundRows> {
        let sql = include_str!("../../sql/queries/stored_changes.sql");
        let row = db.query_typed_one(sql, &[(&self.name, Type::TEXT)]).await?;
        let count: i64 = row.try_get("count")?;
        if let (0, Some(why)) = (count, row.try_get::<_, Option<&str>>("why_unsure")?) {
            return Err(Error::refused("55000", why));
        }
        let rows: Vec<String> = row.try_get("rows")?;
        Ok(FoundRows {
            row_count: Some(count.unsigned_abs()),
            rows: rows.into_iter().filter_map(|row| RawValue::from_string(row).ok()).collect(),
            columns: ["op", "key", "old", "new"].map(String::from).into(),
        })
    }

    async fn count(&self, db: &Connection, limit: usize) -> Result<FoundRows> {
        // A `forbid` that fails in one of its columns is an error, as it is for the monitor.
        let columns = if self.kind == RuleKind::Forbid { "q::text" } else { "true" };
        let sql = format!(
            "SELECT pg_catalog.count(found.shown) \
             FROM (SELECT {columns} AS shown FROM ({}) q LIMIT {limit}) found",
            self.body
        );
        let count: i64 = db.scalar(&sql).await?;
        Ok(FoundRows { row_count: Some(count.unsigned_abs()), ..FoundRows::default() })
    }

    async fn list(&self, db: &Connection, rendering: Rendering) -> Result<FoundRows> {
        let outputs = self.outputs(db).await?;
        let written = |key| planner::as_written(&self.body, &outputs, key, rendering);
        let (columns, all) =
            written(self.key.as_deref()).map_err(|problem| Error::refused("42703", problem))?;
        // Rows that were acknowledged under an earlier definition may have other columns.
        let keyed = self.acknowledged_key.as_deref().and_then(|key| written(Some(key)).ok());
        if let Some((_, all)) = keyed {
            return Ok(FoundRows { columns, ..self.unacknowledged(db, &all).await? });
        }
        let sql = format!("SELECT total, data FROM ({all}) found LIMIT {ROWS_IN_JSON}");
        let found = db.query_typed(&sql, &[]).await?;
        let total: i64 = found.first().map_or(Ok(0), |row| row.try_get(0))?;
        let rows = found.iter().filter_map(|row| RawValue::from_string(row.try_get(1).ok()?).ok());
        Ok(FoundRows { row_count: Some(total.unsigned_abs()), rows: rows.collect(), columns })
    }

    /// Each acknowledged row excuses one of those that `all` gives.
    async fn unacknowledged(&self, db: &Connection, all: &str) -> Result<FoundRows> {
        let key_of = |row: &Row| Ok::<_, Error>(identity(&row.try_get::<_, &str>("key")?.into()));
        let sql = "SELECT key::text FROM invariant._rows \
                   WHERE invariant = $1 AND acknowledged_at IS NOT NULL";
        let mut excuses: HashMap<_, u64> = HashMap::new();
        for row in db.query_typed(sql, &[(&self.name, Type::TEXT)]).await? {
            *excuses.entry(key_of(&row)?).or_default() += 1;
        }
        let no_params = std::iter::empty::<(&str, Type)>();
        let mut found = std::pin::pin!(db.query_typed_raw(all, no_params).await?);
        let (mut count, mut rows) = (0, Vec::new());
        while let Some(row) = found.try_next().await? {
            if let Some(left @ 1..) = excuses.get_mut(&key_of(&row)?) {
                *left -= 1;
                continue;
            }
            count += 1;
            if rows.len() < ROWS_IN_JSON {
                rows.extend(RawValue::from_string(row.try_get("data")?));
            }
        }
        Ok(FoundRows { row_count: Some(count), rows, columns: Vec::new() })
    }

    /// The names of the query's columns. We do not prepare it to learn them: for a column of a
    /// user's type, that would leave statements on a pooled backend.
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
            RuleKind::Change => counted(count, "forbidden change"),
            RuleKind::Assert => "the condition is not true".into(),
        };
        match &self.grace {
            Some(grace) => format!("{found} (one look cannot allow for its grace of {grace})"),
            None => found,
        }
    }
}

impl Outcome {
    pub fn of_error(error: &Error) -> Self {
        Self { state: "error", error: Some(error.to_string()), ..Self::default() }
    }

    pub fn has_rows_to_show(&self) -> bool {
        self.shortfall.is_some() && !self.answer.columns.is_empty()
    }
}

impl FoundRows {
    pub fn print(&self) {
        let mut table = TextTable::headed(&self.columns);
        for row in self.rows.iter().take(ROWS_IN_TEXT) {
            let values: HashMap<String, &RawValue> =
                serde_json::from_str(row.get()).unwrap_or_default();
            table.add(self.columns.iter().map(|column| {
                let json = values.get(column).map_or("null", |value| value.get());
                let text = serde_json::from_str::<String>(json).unwrap_or_else(|_| json.into());
                (
                    crate::quote::shortened(&text, MAX_VALUE_LENGTH).into_owned(),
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
