//! Rules from files, registered all or none, or only tried out.
//!
//! They go through the same SQL functions as in psql, in one transaction, which a dry run rolls
//! back.

mod dbt;
mod files;
mod register;
mod rule_file;
mod trial;

use std::collections::HashMap;

use tokio_postgres::{error::ErrorPosition, types::Type};

pub use dbt::read as read_manifest;
pub use files::{read as read_files, read_folder, unreadable};
pub use register::{Applied, ApplyOptions, register};
pub use rule_file::parse as parse_rule_file;
pub use trial::{SEVERITIES, TrialRule};

use crate::{
    error::{Error, Result},
    postgres::connect::Connection,
    rule::RuleKind,
};

/// The rules that `--prune` keeps in step with one folder or project.
pub struct RuleSource {
    pub name: String,
    drafts: Vec<RuleDraft>,
    /// What cannot be carried over, each with the reason.
    skipped: Vec<(String, String)>,
    /// A rule that Postgres refuses is skipped too, instead of failing the whole `apply`.
    is_lenient: bool,
}

/// A rule that Postgres has yet to see.
pub struct RuleDraft {
    pub name: String,
    pub kind: RuleKind,
    query: String,
    arguments: Vec<Argument>,
    /// Its file, and the line on which the query begins.
    file: String,
    line: usize,
    /// What the user should know of how it was carried over.
    note: String,
}

struct Argument {
    name: &'static str,
    sql_type: &'static str,
    value: String,
    line: usize,
}

/// The rules of all these, no two of which may have one name.
pub fn drafts(sources: &[RuleSource]) -> Result<Vec<&RuleDraft>> {
    let all: Vec<&RuleDraft> = sources.iter().flat_map(|source| &source.drafts).collect();
    let mut files = HashMap::new();
    for RuleDraft { name, file, .. } in &all {
        if let Some(other) = files.insert(name, file) {
            return Err(Error::fatal(format!(
                "{other} and {file} would both be the rule \"{name}\""
            )));
        }
    }
    Ok(all)
}

impl RuleDraft {
    pub fn query(&self) -> &str {
        &self.query
    }

    pub fn file(&self) -> &str {
        &self.file
    }

    /// The table of a rule on changes, as it was written.
    pub fn changed_table(&self) -> Option<&str> {
        self.argument("table").map(|table| &*table.value)
    }

    fn argument(&self, name: &str) -> Option<&Argument> {
        self.arguments.iter().find(|argument| argument.name == name)
    }

    /// The table of a rule on changes, qualified and quoted. Any other rule has an empty one.
    async fn qualified_table(&self, db: &Connection) -> Result<String> {
        let Some(table) = self.argument("table") else { return Ok(String::new()) };
        let sql = "SELECT (pg_catalog.pg_identify_object('pg_class'::regclass, \
                   $1::regclass, 0)).identity";
        db.scalar_with(sql, &[(&table.value, Type::TEXT)]).await
    }

    /// What must come before its text to make that a query.
    fn opening(&self, table: &str) -> String {
        match self.kind {
            RuleKind::Forbid | RuleKind::Require => String::new(),
            RuleKind::Assert => "SELECT ".into(),
            RuleKind::Change => format!("SELECT FROM {table} old, {table} new WHERE "),
        }
    }

    /// The line of its file that a refusal points to. `sql` has the query, on its first line.
    fn line_of(&self, sql: &str, refusal: Option<&tokio_postgres::Error>) -> usize {
        match refusal.and_then(|error| error.as_db_error()?.position()) {
            Some(&ErrorPosition::Original(position)) => {
                self.line + sql.chars().take(position as usize).filter(|&c| c == '\n').count()
            }
            _ => self.line,
        }
    }
}
