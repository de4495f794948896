//! What is stored. Each of these is one JSON object for `invariant._store`.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::{
    analysis::Strategy,
    order::{Lsn, Snapshot, Timestamp},
    rule::{HoldId, RuleId},
    value::Text,
};

/// All that goes into one commit.
#[derive(Default, Serialize)]
pub struct Batch {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub forget: Vec<RuleId>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub removed: Vec<Removed>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rows: Vec<StoredRow>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub states: Vec<State>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub events: Vec<Event>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub holds: Vec<HoldOutcome>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub position: Option<Lsn>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub synced: Option<Lsn>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alive_at: Option<Timestamp>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub signal: Option<&'static str>,
}

#[derive(Serialize)]
pub struct Removed {
    pub rule: RuleId,
    pub ids: Vec<u64>,
}

#[derive(Serialize, Deserialize)]
pub struct StoredRow {
    pub rule: RuleId,
    pub id: u64,
    pub key: Arc<str>,
    pub data: Arc<str>,
    pub slices: Box<[Text]>,
    pub since: Timestamp,
    pub counted: bool,
}

/// A row of `invariant.rule_state`.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct State {
    pub rule: RuleId,
    pub version: i64,
    pub pauses: i64,
    pub evaluated: bool,
    pub violated: bool,
    pub since: Option<Timestamp>,
    pub turning_since: Option<Timestamp>,
    pub change_untold: bool,
    pub error: Option<String>,
    pub row_count: Option<u64>,
    #[serde(skip_deserializing)]
    pub strategy: Option<Strategy>,
    pub reason: Option<String>,
    pub refreshes: u64,
    pub tally: u64,
    pub audit_differences: u64,
    pub checked_at: Option<Timestamp>,
    pub resume: Option<Resume>,
}

/// The stored rows of a `stream` rule are what `snapshot` saw, and every other commit up to `position`.
#[derive(Clone, Serialize, Deserialize)]
pub struct Resume {
    /// Names the plan and the catalog that they were made under.
    pub plan: String,
    pub snapshot: Snapshot,
    pub position: Lsn,
    /// Some matching rows were left out.
    pub partial: bool,
}

#[derive(Serialize)]
pub struct Event {
    #[serde(rename = "type")]
    pub kind: &'static str,
    /// The definition that gives it its name, severity and sinks.
    pub version: Option<i64>,
    pub details: Box<RawValue>,
}

#[derive(Serialize)]
pub struct HoldOutcome {
    pub hold: HoldId,
    pub state: &'static str,
    pub details: Option<Box<RawValue>>,
}

impl State {
    pub fn new(rule: RuleId, version: i64, pauses: i64) -> Self {
        Self { rule, version, pauses, ..Self::default() }
    }
}

impl Batch {
    pub fn news(&self) -> usize {
        self.events.len() + self.holds.len()
    }
}
