//! An event on its way out, and what it says in words.

use chrono::SecondsFormat;
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::{order::Timestamp, quote};

const MOST_ROWS: usize = 5;
const LONGEST_ROW: usize = 300;

#[derive(Deserialize)]
pub struct Notice {
    pub id: i64,
    #[serde(rename = "type")]
    pub kind: String,
    pub at: Timestamp,
    /// As Postgres printed it, so that every digit is kept.
    pub data: Box<RawValue>,
    pub opened: Option<Opened>,
}

/// Of the `invariant.violated` or `invariant.error` that a notice follows from.
#[derive(Deserialize)]
pub struct Opened {
    pub at: Timestamp,
    pub severity: String,
}

/// A notice's `data`.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Facts {
    pub database: String,
    pub invariant: Option<String>,
    pub severity: String,
    pub description: Option<String>,
    row_count: Option<u64>,
    added: Vec<Box<RawValue>>,
    cause: Vec<Cause>,
    reason: Option<String>,
    error: Option<String>,
    pub hold: Option<i64>,
    process: Option<String>,
    action: Option<String>,
}

#[derive(Deserialize)]
struct Cause {
    xid: String,
    tag: Option<String>,
}

pub fn rfc3339(time: Timestamp) -> String {
    time.to_rfc3339_opts(SecondsFormat::Millis, true)
}

impl Notice {
    pub fn facts(&self) -> serde_json::Result<Facts> {
        serde_json::from_str(self.data.get())
    }

    /// A rule can be violated and unable to be evaluated at once, and each is an alert of its own.
    pub fn problem(&self) -> &str {
        match &*self.kind {
            "invariant.violated" | "invariant.changed" | "invariant.resolved" => "invariant.violated",
            "invariant.recovered" => "invariant.error",
            other => other,
        }
    }

    pub fn is_all_clear(&self) -> bool {
        matches!(&*self.kind, "invariant.resolved" | "invariant.recovered")
    }

    /// One line.
    pub fn summary(&self, facts: &Facts) -> String {
        let text = |field: &Option<String>| field.clone().unwrap_or_default();
        let (name, reason) = (text(&facts.invariant), text(&facts.reason));
        let rows = facts.row_count.map(|count| format!(": {count} row{}", if count == 1 { "" } else { "s" }));
        let hold = |verb: &str| {
            let process = facts.process.as_ref().map(|process| format!(" of process {process}"));
            let action = facts.action.as_ref().map(|action| format!("; action: {action}"));
            format!("{name}: hold {}{} {verb}{}", facts.hold.unwrap_or(0), text(&process), text(&action))
        };
        quote::printable(&match &*self.kind {
            "invariant.violated" => format!("{name} is violated{}", text(&rows)),
            "invariant.changed" => format!("{name} is still violated{}", text(&rows)),
            "invariant.resolved" if reason.is_empty() => format!("{name} is resolved{}", text(&rows)),
            "invariant.resolved" => format!("{name} is resolved, because it was {reason}"),
            "invariant.error" => format!("{name} cannot be evaluated: {}", text(&facts.error)),
            "invariant.recovered" => format!("{name} can be evaluated again"),
            "hold.violated" => hold("is violated"),
            "hold.expired" => hold(&format!("has expired ({reason})")),
            _ => format!("Changes were lost, so every rule is evaluated afresh: {reason}"),
        })
    }
}

impl Facts {
    /// The first of the rows that are new, as JSON, one on a line.
    pub fn rows(&self) -> Option<String> {
        let rows: Vec<_> =
            self.added.iter().take(MOST_ROWS).map(|row| quote::shortened(row.get(), LONGEST_ROW)).collect();
        (!rows.is_empty()).then(|| rows.join("\n"))
    }

    /// The latest transaction to blame.
    pub fn blame(&self) -> Option<String> {
        let Cause { xid, tag } = self.cause.last()?;
        let tag = tag.as_ref().map(|tag| format!(" ({})", quote::printable(tag)));
        Some(format!("transaction {xid}{}", tag.unwrap_or_default()))
    }
}
