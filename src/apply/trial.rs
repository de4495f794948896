//! Makes a rule of a draft with none of our schema, and without writing: for `check` and `explain`.

use std::time::Duration;

use serde::Deserialize;
use serde_json::{Map, Value, json};
use tokio_postgres::types::Type;

use super::{Argument, RuleDraft};
use crate::{
    error::{Error, Result},
    postgres::connect::Connection,
    rule::{Rule, RuleKind},
};

/// The lowest first.
pub const SEVERITIES: [&str; 4] = ["info", "warning", "error", "critical"];

pub struct TrialRule {
    pub rule: Rule,
    pub severity: String,
    /// As it was written.
    pub grace: Option<String>,
}

impl RuleDraft {
    pub fn is_held(&self) -> bool {
        self.argument("params").or(self.argument("starts_at")).is_some()
    }

    pub fn severity(&self) -> Result<String> {
        let Some(Argument { value, line, .. }) = self.argument("severity") else {
            return Ok("error".into());
        };
        Some(value.to_lowercase()).filter(|value| SEVERITIES.contains(&&**value)).ok_or_else(|| {
            let problem = "severity must be info, warning, error or critical";
            Error::fatal(format!("{}:{line}: {problem}", self.file))
        })
    }

    /// Postgres checks the query and the options' types. It gets the settings that psql would have.
    pub async fn try_out(&self, db: &Connection, timeout: Duration) -> Result<TrialRule> {
        let severity = self.severity()?;
        let mut fields: Map<String, Value> =
            db.json_one(include_str!("../../sql/queries/context.sql"), &[]).await?;
        let settings = db.json_one(include_str!("../../sql/queries/settings.sql"), &[]).await?;
        fields.insert("settings".into(), settings);
        let line = self.argument("table").map_or(self.line, |table| table.line);
        let table = self.qualified_table(db).await.map_err(|error| self.at(line, error))?;
        let body = match self.kind {
            RuleKind::Change => format!("{}({}\n)", self.opening(&table), self.query),
            RuleKind::Assert => format!("SELECT WHERE ({}\n)", self.query),
            RuleKind::Forbid | RuleKind::Require => format!("{}\n", self.query),
        };
        let usual = json!({
            "id": 0, "version": 0, "paused": false, "pauses": 0, "name": self.name,
            "kind": self.kind, "body": body, "bound": u64::from(self.kind != RuleKind::Forbid),
            "threshold": 0.25, "grace": 0, "resolve_after": 0, "materialize": false,
        });
        fields.extend(usual.as_object().cloned().unwrap_or_default());
        if self.kind == RuleKind::Change {
            let ops = ["update", "delete", "truncate"];
            fields.insert(
                "change".into(),
                json!({"table": table, "condition": self.query, "ops": ops}),
            );
        }
        let read = |fields: &Map<String, Value>| Rule::deserialize(&Value::Object(fields.clone()));
        let mut rule = read(&fields).map_err(|error| Error::fatal(error.to_string()))?;

        let settings = rule.context.to_sql_within(timeout);
        let check = async {
            for argument @ Argument { name, line, .. } in &self.arguments {
                let field = if name.starts_with("at_") { "bound" } else { name };
                let value = argument.parsed(db).await.map_err(|error| self.at(*line, error))?;
                match field {
                    "ops" => fields["change"]["ops"] = value,
                    _ => drop(fields.insert(field.into(), value)),
                }
                let is_invalid =
                    |_| Error::refused("22023", format!("{name} cannot have this value"));
                rule = read(&fields).map_err(is_invalid).map_err(|error| self.at(*line, error))?;
            }
            self.check_query(db, &table).await
        };
        db.rolled_back("READ ONLY", &settings, check).await?;
        let grace = self.argument("grace").filter(|_| !rule.grace.is_zero());
        Ok(TrialRule { rule, severity, grace: grace.map(|grace| grace.value.clone()) })
    }

    /// Has Postgres check the query by itself, so that it cannot close the brackets that are put
    /// around it. A cursor takes only a query, and runs none of it yet.
    async fn check_query(&self, db: &Connection, table: &str) -> Result<()> {
        let sql = format!("DECLARE draft CURSOR FOR {}{}", self.opening(table), self.query);
        match db.query_typed(&sql, &[]).await {
            Ok(_) => Ok(()),
            Err(error) => Err(self.at(self.line_of(&sql, Some(&error)), error.into())),
        }
    }

    fn at(&self, line: usize, error: Error) -> Error {
        match error.is_about_statement() {
            true => Error::refused(error.code(), format!("{}:{line}: {error}", self.file)),
            false => error,
        }
    }
}

impl Argument {
    /// As [`Rule`] takes it.
    async fn parsed(&self, db: &Connection) -> Result<Value> {
        let value = match self.sql_type {
            "interval" => "(extract(epoch FROM $1::interval) * 1e6)::bigint".into(),
            _ if self.name == "evidence" => "pg_catalog.lower($1)".into(),
            _ if self.name == "ops" => "pg_catalog.lower($1)::text[]".into(),
            other => format!("$1::{other}"),
        };
        let sql = format!("SELECT pg_catalog.to_json({value})");
        db.json_one(&sql, &[(&self.value, Type::TEXT)]).await
    }
}
