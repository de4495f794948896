//! Who is to blame for an event, in words: "transaction 771 deleted payments id 9".

use std::{collections::BTreeMap, fmt};

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::quote;

const MAX_CANDIDATES: usize = 3;
const MAX_LENGTH: usize = 200;

/// The part of an event's `data` that is about that.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct EventBlame {
    /// Events from before it was known how sure we are have none.
    blame: Option<String>,
    cause: Vec<BlamedCommit>,
    database: String,
}

#[derive(Deserialize)]
struct BlamedCommit {
    xid: String,
    /// Left out for the database of the event itself.
    database: Option<String>,
    tag: Option<String>,
    #[serde(default)]
    changes: Vec<BlamedChange>,
}

#[derive(Deserialize)]
struct BlamedChange {
    table: String,
    op: String,
    key: Option<BTreeMap<String, Box<RawValue>>>,
    columns: Vec<String>,
}

impl EventBlame {
    /// Nothing where the blame is unknown: those that are listed then may all be innocent.
    pub fn in_words(mut self) -> Option<String> {
        for cause in &mut self.cause {
            cause.database.take_if(|database| *database == self.database);
        }
        let mut named: Vec<String> =
            self.cause.iter().rev().take(MAX_CANDIDATES).map(BlamedCommit::to_string).collect();
        if let more @ 1.. = self.cause.len() - named.len() {
            named.push(format!("{more} more"));
        }
        match self.blame.as_deref() {
            _ if named.is_empty() => None,
            Some("exact") => Some(named.join("; ")),
            Some("candidates") => Some(format!("among these: {}", named.join("; "))),
            _ => None,
        }
    }
}

impl fmt::Display for BlamedCommit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |text: &str| quote::printable(&quote::shortened(text, MAX_LENGTH));
        write!(f, "transaction {}", self.xid)?;
        self.database.iter().try_for_each(|name| write!(f, " in {}", shown(name)))?;
        self.tag.iter().try_for_each(|tag| write!(f, " ({})", quote::printable(tag)))?;
        self.changes
            .first()
            .iter()
            .try_for_each(|change| write!(f, " {}", shown(&change.to_string())))?;
        if self.changes.len() > 1 { f.write_str(", and more") } else { Ok(()) }
    }
}

impl fmt::Display for BlamedChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = self.op.trim_end_matches('e');
        write!(f, "{verb}ed {}", self.table.strip_prefix("public.").unwrap_or(&self.table))?;
        for (number, (name, value)) in self.key.iter().flatten().enumerate() {
            write!(f, "{} {name} {value}", if number == 0 { "" } else { "," })?;
        }
        if self.op == "update" && !self.columns.is_empty() {
            write!(f, " ({})", self.columns.join(", "))?;
        }
        Ok(())
    }
}
