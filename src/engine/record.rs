//! What is stored. Each of these is one JSON object for `invariant._store`.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::{rules::Coverage, verdict::Details};
use crate::{
    event::EventType,
    order::{Lsn, Snapshot, Timestamp},
    planner::StrategyPlan,
    rule::{ForbiddenChange, HoldId, Rule, RuleId},
    value::Text,
};

/// All that goes into one commit.
#[derive(Default, Serialize)]
pub struct Batch {
    /// Rules that have been dropped.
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
    /// Acknowledgements that have taken effect, and those that have none or no more.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub heeded: Vec<AcknowledgementId>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lapsed: Vec<AcknowledgementId>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub respelled: Vec<Respelled>,
    /// The store has work of its own: a silence to end, or a sink to test or redeliver to.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub errands: bool,
    /// Every commit before this is in the stored verdicts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub position: Option<Lsn>,
    /// Answers every `sync` up to this marker.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub synced: Option<Lsn>,
    /// When the last of those was committed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub synced_at: Option<Timestamp>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alive_at: Option<Timestamp>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub signal: Option<OwnSignal>,
    /// Why no changes arrive, or `Some(None)` once they do again.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stall: Option<Option<String>>,
    /// How many states are stored after this. With fewer, someone has deleted from our tables.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub state_count: Option<usize>,
}

/// A message that we write into the stream for ourselves.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum OwnSignal {
    /// Its commit moves the stream's time on.
    Tick,
    Sync,
}

#[derive(Serialize)]
pub struct Removed {
    pub rule: RuleId,
    pub ids: Vec<u64>,
}

/// An acknowledgement, with the key that its rows are now stored under.
#[derive(Serialize)]
pub struct Respelled {
    pub id: AcknowledgementId,
    pub key: Arc<str>,
}

/// What an earlier monitor left of one rule.
#[derive(Clone)]
pub struct StoredView {
    pub state: State,
    pub rows: Vec<StoredRow>,
    /// The acknowledgements that had taken effect.
    pub acknowledgements: Vec<Acknowledgement>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct AcknowledgementId(pub i64);

/// A row of `invariant.acknowledgement`. It takes the place of any earlier one of the same rows.
#[derive(Clone, Debug, Deserialize)]
pub struct Acknowledgement {
    pub id: AcknowledgementId,
    pub rule: RuleId,
    pub key: Arc<str>,
    /// When the rows appeared, which tells them from a later break of the same key.
    pub since: Timestamp,
    pub expires_at: Option<Timestamp>,
}

/// A row of `invariant.view_row`.
#[derive(Clone, Serialize, Deserialize)]
pub struct StoredRow {
    pub rule: RuleId,
    pub id: u64,
    pub key: Arc<str>,
    pub data: Arc<str>,
    pub slices: Box<[Text]>,
    pub since: Timestamp,
    /// The row is past its grace.
    pub counted: bool,
    pub subject: Option<Arc<str>>,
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
    /// When its `grace` or `resolve_after` began to run.
    pub turning_since: Option<Timestamp>,
    /// An `invariant.changed` is being held back.
    pub change_untold: bool,
    pub error: Option<String>,
    pub row_count: Option<u64>,
    #[serde(skip_deserializing)]
    pub strategy: Option<StrategyPlan>,
    pub reason: Option<String>,
    pub refreshes: u64,
    /// Witnesses in doubt.
    pub tally: u64,
    pub audit_differences: u64,
    pub checked_at: Option<Timestamp>,
    pub resume: Option<Resume>,
    pub untold: Option<Vec<UntoldTurn>>,
    pub cost: f32,
    pub progress: Option<f32>,
    pub acknowledged: u64,
    pub beyond_cap: bool,
    /// When its `error_grace` began to run.
    pub error_untold_since: Option<Timestamp>,
    pub judged: Option<Judged>,
    /// The outputs by which a row is known, unless that is by all of them.
    pub key: Option<Vec<String>>,
}

/// How far a rule on changes has come.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Judged {
    /// What it has been judging by.
    pub forbidden: Option<ForbiddenChange>,
    /// Earlier commits have been judged, or came before it began. `None` until it has.
    pub from: Option<Lsn>,
    /// The commits between the end of one definition and the beginning of the next.
    pub passed_over: Option<std::ops::Range<Lsn>>,
    pub coverage: Option<Coverage>,
    /// The reason of an `invariant.unjudged` that is yet to be told.
    #[serde(rename = "doubt")]
    pub gap: Option<String>,
    /// An `invariant.unjudged` is yet to be told for the restart of a monitor with a temporary slot.
    #[serde(default)]
    pub has_restarted: bool,
    /// The id of the first row that no event has told of.
    pub untold_from: u64,
    /// How many forbidden changes were only counted, and how many of those are acknowledged.
    pub unlisted: u64,
    pub unlisted_accepted: u64,
}

/// The stored rows account for every commit before the stored position, and for nothing unknown.
#[derive(Clone, Serialize, Deserialize)]
pub struct Resume {
    /// Names the plan and the catalog that they were made under. A migration takes the name from a
    /// `stream` rule whose plan it cannot name. Such a rule is audited once it has gone on.
    pub plan: Option<String>,
    #[serde(flatten)]
    pub point: Option<ResumePoint>,
}

/// The stored rows of a `stream` rule are what `snapshot` saw, and every commit up to `position`.
#[derive(Clone, Serialize, Deserialize)]
pub struct ResumePoint {
    pub snapshot: Snapshot,
    pub position: Lsn,
    /// Some matching rows were left out.
    pub partial: bool,
}

/// A change of a verdict that a storm holds back.
#[derive(Clone, Serialize, Deserialize)]
pub struct UntoldTurn {
    pub violated: bool,
    pub version: i64,
    /// A JSON object, as text so that every digit is kept.
    pub details: String,
    /// How many earlier changes it stands for.
    pub merged: u64,
}

#[derive(Serialize)]
pub struct Event {
    #[serde(rename = "type")]
    pub kind: EventType,
    /// The definition that gives it its name, severity and sinks.
    pub version: Option<i64>,
    pub details: Box<RawValue>,
}

#[derive(Serialize)]
pub struct HoldOutcome {
    pub hold: HoldId,
    #[serde(rename = "state")]
    pub end: HoldEnd,
    pub details: Option<Box<RawValue>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum HoldEnd {
    Violated,
    Expired,
}

/// Why a rule is no longer watched.
#[derive(Clone, Copy)]
pub enum CloseReason {
    Dropped,
    Paused,
}

impl Batch {
    /// How many events it makes.
    pub fn news(&self) -> usize {
        self.events.len() + self.holds.len()
    }

    pub fn is_empty(&self) -> bool {
        let has_rows = !(self.forget.is_empty() && self.removed.is_empty() && self.rows.is_empty());
        let has_progress = self.synced.is_some() || self.signal.is_some() || self.stall.is_some();
        let is_for_operator = self.errands || !(self.heeded.is_empty() && self.lapsed.is_empty());
        !has_rows && !has_progress && !is_for_operator && self.states.is_empty() && self.news() == 0
    }
}

impl StoredView {
    pub fn empty(rule: &Rule) -> Self {
        let state =
            State { rule: rule.id, version: rule.version, pauses: rule.pauses, ..State::default() };
        Self::of(state)
    }

    /// With no rows.
    pub fn of(state: State) -> Self {
        Self { state, rows: Vec::new(), acknowledgements: Vec::new() }
    }
}

impl Event {
    pub fn gap(reason: &str) -> Self {
        let details = Details { reason: Some(reason), ..Details::default() };
        Self { kind: EventType::Gap, version: None, details: details.for_rule() }
    }

    pub fn restart() -> Self {
        Self { kind: EventType::Gap, version: None, details: Details::of_restart().for_rule() }
    }
}

impl CloseReason {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Dropped => "dropped",
            Self::Paused => "paused",
        }
    }
}
