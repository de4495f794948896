//! An event on its way out, and what it says in words.

use std::collections::BTreeMap;

use chrono::SecondsFormat;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::EventBlame;
use crate::{event::EventType, order::Timestamp, quote};

const MAX_ROWS: usize = 5;
const MAX_ROW_LENGTH: usize = 300;

#[derive(Deserialize)]
pub struct Notice {
    pub id: i64,
    #[serde(rename = "type")]
    pub kind: EventType,
    pub at: Timestamp,
    /// As Postgres printed it, so that every digit is kept.
    pub data: Box<RawValue>,
    pub opened: Option<Opened>,
    /// For the end of an alert at Alertmanager, if that was within the last minute.
    pub opening_delivered_at: Option<Timestamp>,
    /// How many other events it stands for.
    #[serde(default)]
    pub missed: u64,
}

/// What the sink knows the incident by. It stays as it was when that was opened.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Opened {
    pub at: Timestamp,
    pub severity: String,
    pub database: String,
    server: Option<String>,
    labels: Option<BTreeMap<String, String>>,
}

/// A notice's `data`.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct EventData {
    pub database: String,
    server: Option<String>,
    pub labels: Option<BTreeMap<String, String>>,
    /// A URL, or a few words.
    runbook: Option<String>,
    /// Of the rule's page in the dashboard.
    pub url: Option<String>,
    merged: u64,
    restated: bool,
    sink: Option<String>,
    by: Option<String>,
    pub invariant: Option<String>,
    pub severity: String,
    pub description: Option<String>,
    row_count: Option<u64>,
    added: Vec<Box<RawValue>>,
    reason: Option<String>,
    error: Option<String>,
    pub hold: Option<i64>,
    process: Option<String>,
    action: Option<String>,
}

pub fn rfc3339(time: Timestamp) -> String {
    time.to_rfc3339_opts(SecondsFormat::Millis, true)
}

impl Notice {
    pub fn data(&self) -> serde_json::Result<EventData> {
        serde_json::from_str(self.data.get())
    }

    pub fn blame(&self) -> Option<String> {
        serde_json::from_str::<EventBlame>(self.data.get()).ok()?.in_words()
    }

    /// The name that the database had when its incident was opened.
    pub fn database<'a>(&'a self, data: &'a EventData) -> &'a str {
        self.opened.as_ref().map_or(&data.database, |opened| &opened.database)
    }

    /// What tells its alert from those of other servers: the system identifier, and its
    /// labels. It is as it was when the alert was opened, and so empty for one from a release that
    /// had none.
    pub fn origin(&self, data: &EventData) -> BTreeMap<String, String> {
        let (server, labels) = match &self.opened {
            Some(opened) => (&opened.server, &opened.labels),
            None if self.kind.is_about_rule() => (&None, &None),
            None => (&data.server, &data.labels),
        };
        let server = server.clone().map(|server| ("server".into(), server));
        labels.clone().into_iter().flatten().chain(server).collect()
    }

    /// One line.
    pub fn summary(&self, data: &EventData) -> String {
        let text = |field: &Option<String>| field.clone().unwrap_or_default();
        let name = text(&data.invariant);
        let reason = text(&data.reason);
        let rows = data
            .row_count
            .map(|count| format!(": {count} row{}", if count == 1 { "" } else { "s" }));
        let hold = |verb: &str| {
            let process = data.process.as_ref().map(|process| format!(" of process {process}"));
            let action = data.action.as_ref().map(|action| format!("; action: {action}"));
            format!(
                "{name}: hold {}{} {verb}{}",
                data.hold.unwrap_or(0),
                text(&process),
                text(&action)
            )
        };
        let news = match self.kind {
            EventType::Violated => format!("{name} is violated{}", text(&rows)),
            EventType::Changed => format!("{name} is still violated{}", text(&rows)),
            EventType::Resolved if reason.is_empty() => {
                format!("{name} is resolved{}", text(&rows))
            }
            EventType::Resolved => format!("{name} is resolved, because it was {reason}"),
            EventType::Error => format!("{name} cannot be evaluated: {}", text(&data.error)),
            EventType::Recovered if reason.is_empty() => format!("{name} can be evaluated again"),
            EventType::Recovered => {
                format!("{name} is no longer in error, because it was {reason}")
            }
            EventType::Unjudged => format!("{name} may have missed changes: {reason}"),
            EventType::HoldViolated => hold("is violated"),
            EventType::HoldExpired => hold(&format!("has expired ({reason})")),
            EventType::Gap => {
                format!("Changes were lost, so every rule is evaluated afresh: {reason}")
            }
            EventType::SinkTest => {
                format!("This is a test of sink {}, by {}", text(&data.sink), text(&data.by))
            }
        };
        let missed =
            (self.missed > 0).then(|| format!(" ({} other events were missed)", self.missed));
        let merged = (data.merged > 0)
            .then(|| format!(" ({} changes of its verdict were merged)", data.merged));
        let late = if data.restated { " (as it is now)" } else { "" };
        quote::printable(&format!("{news}{late}{}{}", text(&missed), text(&merged)))
    }
}

/// Only a plain web address is made a link.
fn is_link(text: &str) -> bool {
    let is_one_word = !text.contains(|c: char| c.is_whitespace() || c.is_control());
    is_one_word
        && reqwest::Url::parse(text).is_ok_and(|url| ["http", "https"].contains(&url.scheme()))
}

impl EventData {
    pub fn runbook_url(&self) -> Option<String> {
        self.runbook.clone().filter(|runbook| is_link(runbook))
    }

    pub fn runbook_in_words(&self) -> Option<String> {
        self.runbook.clone().filter(|runbook| !is_link(runbook))
    }

    /// Each address with what it leads to.
    pub fn links(&self) -> impl Iterator<Item = (String, &'static str)> {
        let runbook = self.runbook_url().map(|url| (url, "Runbook"));
        runbook.into_iter().chain(self.url.clone().map(|url| (url, "Open in pginvariant")))
    }

    /// The first of the rows that are new, as JSON, one on a line.
    pub fn rows(&self) -> Option<String> {
        let rows: Vec<_> = self
            .added
            .iter()
            .take(MAX_ROWS)
            .map(|row| quote::shortened(row.get(), MAX_ROW_LENGTH))
            .collect();
        (!rows.is_empty()).then(|| rows.join("\n"))
    }
}
