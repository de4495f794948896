//! What goes into the engine besides the stream, and what comes out of it.

use std::{
    ops::RangeInclusive,
    sync::Arc,
    time::{Duration, Instant},
};

use serde::Deserialize;

use super::{
    input::RemoteNews,
    reads::{Outcome, Question, Request},
    record::{Acknowledgement, Batch},
    rules::Coverage,
};
use crate::{
    order::{Lsn, Snapshot, Timestamp, Xid},
    planner::{Inputs, Plan, Statement, WantedValues},
    postgres::catalog::Fingerprint,
    rule::{HoldId, Rule, RuleId},
    value::Text,
};

/// Of a transaction that signals more holds than this, only the range of their ids is kept.
const MAX_LISTED_HOLDS: usize = 100_000;

pub enum Input {
    Report(Report),
    Read(Ticket, Outcome),
    Window(WindowNews),
    Remote(Arc<str>, RemoteNews),
}

/// What the catalog watcher has seen.
pub enum Report {
    Pulse(Pulse),
    /// Every rule that there is. One that has not changed is the same `Arc` as before.
    Rules(Vec<Arc<Rule>>),
    /// A rule's new plan, or why it has none.
    Planned(RuleId, Result<Planned, String>),
    Holds(Vec<Hold>),
    /// New ones, in the order in which they were made.
    Acknowledgements(Vec<Acknowledgement>),
    /// See [`Batch::errands`].
    Errands,
    /// Why no changes arrive, in answer to [`ForWatcher::is_stalled`].
    Stalled(String),
    /// Each rule has had its first try at a plan.
    Ready,
    /// All that was committed before this `sync` has been reported.
    CaughtUpTo(Lsn),
}

/// A look at the server, taken at least twice a second.
pub struct Pulse {
    pub snapshot: Snapshot,
    /// The server's clock.
    pub time: Timestamp,
    /// Ours, once the answer had come.
    pub at: Instant,
}

#[derive(Clone)]
pub struct Planned {
    pub plan: Arc<Plan>,
    /// The fingerprint of the catalog that the plan was made from. The engine only hands it on to the readers.
    pub fingerprint: Arc<Fingerprint>,
    /// Stays the same for as long as the plan and the catalog are, across restarts too.
    pub name: String,
    /// For a rule on changes, unless the plan is from remembered facts.
    pub coverage: Option<Arc<Coverage>>,
}

pub struct Hold {
    pub id: HoldId,
    /// The definition that it holds.
    pub version: i64,
    pub args: Vec<Text>,
    pub expires_at: Timestamp,
    pub state: HoldState,
    /// The commit that told us of it.
    pub since: Lsn,
}

/// What is left to do for a hold.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum HoldState {
    /// Watch it.
    Active,
    /// Report what its caller has found.
    Violated,
    Expired,
    /// Forget it: it was released, or has been reported.
    Over,
}

/// What the engine has to say, until its caller takes it.
#[derive(Default)]
pub(super) struct Outputs {
    pub commands: Vec<Command>,
    pub for_watcher: ForWatcher,
    pub batch: Batch,
}

pub enum Command {
    Read(Ticket, Box<Job>),
    /// The answers to this rule's reads are no longer wanted.
    CancelReads(RuleId),
    Measure(RuleId, Measurement),
    /// This remote should say, as soon as it can, that it has passed this moment.
    LookAt(Arc<str>),
    Window(WindowCommand),
}

/// Ids rise in the order in which the snapshots are taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SnapshotId(pub u64);

/// For the snapshots that are held behind the stream, in which old rows are looked up.
pub enum WindowCommand {
    /// Answered by [`WindowNews::Held`], or by [`WindowNews::Ended`] if that fails.
    Hold(SnapshotId),
    Release(SnapshotId),
    /// Always answered by [`WindowNews::Found`].
    LookUp(SnapshotId, Vec<Lookup>),
}

pub struct Lookup {
    pub wanted: Arc<WantedValues>,
    pub keys: Vec<Inputs>,
}

/// A row's value in each column that is wanted. The outer `None` says that it is not known.
pub type Image = Box<[Option<Text>]>;

pub enum WindowNews {
    /// `lsn` is the end of the WAL, just after it was taken.
    Held {
        id: SnapshotId,
        snapshot: Snapshot,
        lsn: Lsn,
    },
    Ended(SnapshotId),
    /// For each [`Lookup`] in turn the rows that are there, or `None` if it has failed.
    Found(Vec<Option<Vec<(Inputs, Image)>>>),
}

pub enum Measurement {
    Added { name: String },
    Removed,
    ReadTook(Duration),
    ActiveHolds(usize),
}

pub struct Job {
    pub rule: Arc<Rule>,
    pub plan: Arc<Plan>,
    pub fingerprint: Arc<Fingerprint>,
    pub request: Request,
}

impl Job {
    /// The plan whose rows it gives.
    pub fn plan_of_answer(&self) -> &Plan {
        match (&self.request.question, &self.plan.last_step) {
            (Question::ForInputs { statement: Statement::LastStep(_), .. }, Some(step)) => {
                &step.whole
            }
            _ => &self.plan,
        }
    }
}

/// Names a read. The outcome of one that was begun under an earlier plan is thrown away.
#[derive(Clone, Copy)]
pub struct Ticket {
    pub rule: RuleId,
    pub(super) generation: u64,
    pub(super) is_for_matview: bool,
    pub(super) is_unhurried: bool,
    /// What the budget was charged for it, if it is one that counts.
    pub(super) charged: Option<Duration>,
}

/// What the engine wants the catalog watcher to look at. Any of these also brings a pulse.
#[derive(Default)]
pub struct ForWatcher {
    pub pulse: bool,
    pub catalog: bool,
    pub hints: Vec<Hint>,
    /// Rules that have lost their plans through a fault of ours.
    pub replan: Vec<RuleId>,
    /// The commit of the latest `sync`.
    pub sync: Option<Lsn>,
    /// Whether the stream stands still, if that has changed.
    pub is_stalled: Option<bool>,
}

/// A streamed transaction that changed rules or holds, which can be read once it is visible.
pub struct Hint {
    pub xid: Xid,
    pub lsn: Lsn,
    pub holds: HintedHolds,
}

#[derive(Debug, PartialEq)]
pub enum HintedHolds {
    Listed(Vec<HoldId>),
    /// Any hold in this range may have changed.
    Within(RangeInclusive<HoldId>),
}

impl ForWatcher {
    pub fn is_empty(&self) -> bool {
        let Self { pulse, catalog, hints, replan, sync, is_stalled } = self;
        !pulse
            && !catalog
            && hints.is_empty()
            && replan.is_empty()
            && sync.is_none()
            && is_stalled.is_none()
    }

    pub fn merge(&mut self, later: Self) {
        self.pulse |= later.pulse;
        self.catalog |= later.catalog;
        self.hints.extend(later.hints);
        self.replan.extend(later.replan);
        self.sync = self.sync.max(later.sync);
        self.is_stalled = later.is_stalled.or(self.is_stalled);
    }
}

impl HintedHolds {
    pub fn add(&mut self, id: HoldId) {
        let (first, last) = match self {
            Self::Listed(ids) if ids.len() < MAX_LISTED_HOLDS => return ids.push(id),
            Self::Listed(ids) => {
                ids.iter().fold((id, id), |(first, last), &id| (first.min(id), last.max(id)))
            }
            Self::Within(range) => (id.min(*range.start()), id.max(*range.end())),
        };
        *self = Self::Within(first..=last);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_holds_of_a_huge_transaction_become_a_range_that_has_them_all() {
        let mut holds = HintedHolds::Listed(Vec::new());
        for id in (10..=200_000).chain([3]) {
            holds.add(HoldId(id));
        }
        assert_eq!(holds, HintedHolds::Within(HoldId(3)..=HoldId(200_000)));
    }
}
