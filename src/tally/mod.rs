//! What needs a refresh, and what is news. No I/O, and no clock but the one that it is handed.
//!
//! ```text
//! deltas ─ touch ─▶ tracker ─ step ─▶ Request ─ ... ─▶ Outcome ─ finish ─▶ verdict ─ store ─▶ Batch
//! ```
//!
//! One [`Tally`] follows one rule, and has at most one read under way. Every method but `touch`,
//! `truncate` and `commit` is called between transactions, so none sees half of one. Work is owed
//! from the position of the commit that caused it until its result is in the verdict: that is what
//! `sync` waits for, and what the slot may not pass.

mod audit;
mod begin;
mod cause;
mod details;
mod failure;
mod finish;
mod holds;
mod lifecycle;
mod native;
mod read;
mod record;
mod rows;
mod schedule;
mod slices;
mod step;
mod stream;
mod verdict;
mod witness;

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

pub use cause::Transaction;
pub use details::Details;
pub use read::{Failure, Line, Outcome, Purpose, Reading, Request, Row};
pub use record::{Batch, Event, HoldOutcome, State, StoredRow};

use self::{
    audit::Audit,
    cause::{Causes, Debt},
    holds::Holds,
    native::Native,
    record::Resume,
    schedule::Schedule,
    slices::Slices,
    stream::Stream,
    verdict::Verdict,
    witness::Witnesses,
};
use crate::{
    analysis::{Plan, Strategy},
    filter::Change,
    order::{Lsn, Snapshot, Timestamp, Unseen, Xid},
    rule::{HoldId, Rule},
    value::Text,
};

/// A rule that fails within this time is tried again at each `sync`, changes or not.
const QUICK: Duration = Duration::from_secs(1);
/// The one subject of a standing `require`.
const STANDING: HoldId = HoldId(0);

#[derive(Clone, Copy)]
pub struct Now<'a> {
    pub instant: Instant,
    /// Our estimate of the server's clock.
    pub time: Timestamp,
    /// The time of the last streamed commit. Whatever committed before it has been streamed too.
    pub stream_time: Timestamp,
    /// How far the stream has been read.
    pub streamed: Lsn,
    /// Where work that arises now is owed from: no later than any `sync` that is waiting.
    pub position: Lsn,
    pub unseen: &'a Unseen,
    pub audit_every: Duration,
}

pub struct Tally {
    rule: Arc<Rule>,
    /// `None` while it is paused, being planned, or cannot be planned.
    plan: Option<Arc<Plan>>,
    plan_name: String,
    tracker: Tracker,
    schedule: Schedule,
    flight: Option<Flight>,
    verdict: Verdict,
    /// What the view is known to include already.
    basis: Option<Basis>,
    /// The stored rows have their axis values and none is left out, so slices can replace them.
    sliced: bool,
    /// All stored rows were seen in one snapshot.
    coherent: bool,
    unobserved: Unobserved,
    /// Its last read ran into the timeout.
    timed_out: bool,
    /// The time that one slice takes, as last measured.
    slice_takes: Duration,
    /// The position of the last read, so that the next is not from a standby that is behind it.
    read_at: Lsn,
    recheck_at: Option<Instant>,
    audit_at: Option<Instant>,
    audit: Option<Audit>,
    native: Option<Native>,
    unstored: Urgency,
}

enum Tracker {
    Slices(Slices),
    Stream(Stream),
    Witness(Witnesses),
    Held(Holds),
}

/// Whether a grace or a `resolve_after` that is running has been interrupted, and so must begin again.
#[derive(Clone, Copy, PartialEq)]
enum Unobserved {
    No,
    /// We were away, and the stream says what was touched meanwhile.
    WhereTouched,
    /// The rule was another, or could not be evaluated.
    Everywhere,
}

struct Basis {
    snapshot: Snapshot,
    /// Under `stream`, the last commit that was applied on top of the snapshot.
    position: Lsn,
    partial: bool,
}

/// A read that is under way.
struct Flight {
    since: Lsn,
    /// The stream's time when it began.
    stream_time: Timestamp,
    awaited: Vec<Xid>,
    task: Task,
}

enum Task {
    /// With the slices that it makes needless, for their causes.
    Complete(Causes, Slices),
    Audit,
    Slices(Slices),
    /// So many steps of a stream.
    Steps(usize),
    Holds(Vec<HoldId>),
}

/// How soon a changed state should be stored.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Urgency {
    Never,
    /// Only counters have moved.
    Later,
    Now,
}

impl Tally {
    pub fn rule(&self) -> &Arc<Rule> {
        &self.rule
    }

    pub fn plan(&self) -> Option<&Arc<Plan>> {
        self.plan.as_ref()
    }

    pub fn start_hold(&mut self, id: HoldId, args: Box<[Text]>, expires: Timestamp, since: Lsn) {
        if let Tracker::Held(holds) = &mut self.tracker {
            holds.start(id, args, expires, since);
        }
    }

    pub fn end_hold(&mut self, id: HoldId) {
        if let Tracker::Held(holds) = &mut self.tracker {
            holds.end(id);
        }
    }

    pub fn active_holds(&self) -> usize {
        if let Tracker::Held(holds) = &self.tracker { holds.witnesses.len() } else { 0 }
    }

    /// The index has let this delta through for one occurrence; this is the whole condition's word on it.
    pub fn is_concerned(&self, number: usize, change: &Change<'_>) -> bool {
        self.plan.as_ref().is_some_and(|plan| change.relevant(&plan.occurrences[number]).next().is_some())
    }

    /// Takes a delta that may matter to one occurrence. Says whether [`Self::commit`] must follow.
    pub fn touch(&mut self, number: usize, change: &Change<'_>, txn: &mut Transaction) -> bool {
        let Some(plan) = &self.plan else { return false };
        let occurrence = &plan.occurrences[number];
        if let Some(audit) = &mut self.audit {
            audit.touch(plan, occurrence, change);
        }
        if let Some(native) = &mut self.native {
            native.schedule.owe(Debt::at(txn.lsn));
        }
        if self.includes(txn) {
            return false;
        }
        match &mut self.tracker {
            Tracker::Slices(slices) => {
                let settled = self.sliced && self.flight.is_none();
                slices.touch(plan, occurrence, change, settled.then_some(&self.verdict.rows), txn, &mut self.schedule);
            }
            Tracker::Stream(stream) => return stream.touch(plan, change, self.sliced, txn, &mut self.schedule),
            Tracker::Witness(witnesses) | Tracker::Held(Holds { witnesses, .. }) => {
                witnesses.touch(plan, number, change, txn)
            }
        }
        false
    }

    fn includes(&self, txn: &Transaction) -> bool {
        self.basis.as_ref().is_some_and(|basis| txn.lsn <= basis.position || basis.snapshot.sees(txn.xid))
    }

    pub fn commit(&mut self, txn: &mut Transaction) {
        if let (Tracker::Stream(stream), Some(plan)) = (&mut self.tracker, &self.plan) {
            stream.commit(plan, txn, &mut self.schedule);
        }
    }

    pub fn truncate(&mut self, txn: &mut Transaction) {
        self.audit.iter_mut().for_each(Audit::spoil);
        if !self.includes(txn) {
            self.owe_whole(Debt::of(txn.commit()));
        }
    }

    fn owe_whole(&mut self, debt: Debt) {
        match &mut self.tracker {
            Tracker::Stream(stream) => stream.lose(debt, &mut self.schedule),
            _ => self.schedule.owe(debt),
        }
    }

    /// A `sync` waits at this position. What is due is brought forward, and what only a look can tell is looked at.
    pub fn hurry(&mut self, position: Lsn) {
        let polled = self.plan.as_ref().is_some_and(|plan| plan.strategy == Strategy::Poll);
        let fails_quickly = self.verdict.state.error.is_some() && self.schedule.whole_took < QUICK;
        if (polled || fails_quickly) && !self.timed_out {
            self.owe_again(position);
        }
        if !self.timed_out {
            self.schedule.hurry(position);
        }
        self.native.iter_mut().for_each(|native| native.schedule.hurry(position));
    }

    /// Evaluates the rule again, or only its failed holds where those are all that is wrong.
    fn owe_again(&mut self, position: Lsn) {
        let timed = self.plan.as_ref().is_some_and(|plan| plan.timed) || self.rule.recheck().is_some();
        match &mut self.tracker {
            Tracker::Held(holds) if !timed && self.sliced => {
                holds.make_due(&holds.failed(), position, &Causes::default())
            }
            _ => self.owe_whole(Debt::at(position)),
        }
    }

    /// The oldest commit whose effect is not in the verdict yet. A rule that runs into its timeout
    /// must not make every `sync` wait as long.
    pub fn owed_since(&self) -> Option<Lsn> {
        if self.plan.is_none() || self.timed_out {
            return None;
        }
        let whole = self.schedule.whole.as_ref().map(|debt| debt.since);
        let flight =
            self.flight.as_ref().filter(|flight| !matches!(flight.task, Task::Audit)).map(|flight| flight.since);
        [whole, flight, self.tracker.since(), self.native.as_ref().and_then(Native::owed_since)]
            .into_iter()
            .flatten()
            .min()
    }

    /// Whether the stream should wait for this rule to work off what it has.
    pub fn is_congested(&self) -> bool {
        let is_draining = matches!(self.flight, None | Some(Flight { task: Task::Steps(_), .. }));
        is_draining && matches!(&self.tracker, Tracker::Stream(stream) if stream.is_congested())
    }

    pub fn unstored(&self) -> Urgency {
        match self.unstored {
            _ if self.verdict.rows.has_unstored() => Urgency::Now,
            Urgency::Never if self.tracker.tally() != self.verdict.state.tally => Urgency::Later,
            urgency => urgency,
        }
    }

    pub fn store(&mut self, batch: &mut Batch) {
        let change_untold = self.verdict.has_change();
        let state = &mut self.verdict.state;
        (state.change_untold, state.tally) = (change_untold, self.tracker.tally());
        (state.strategy, state.reason) =
            self.plan.as_ref().map(|plan| (Some(plan.strategy), plan.reason.clone())).unwrap_or_default();
        if self.verdict.unlisted > 0 && state.strategy.is_some_and(|strategy| strategy != Strategy::Poll) {
            let reason = format!("it has more than {} offending rows", crate::analysis::ROW_CAP);
            (state.strategy, state.reason) = (Some(Strategy::Full), Some(reason));
        }
        if let Some(error) = self.native.as_ref().and_then(|native| native.error.as_ref()) {
            state.reason = Some(format!("its materialized view cannot be refreshed: {error}"));
        }
        if let (Tracker::Stream(stream), false) = (&self.tracker, self.plan_name.is_empty()) {
            let basis = self.basis.as_ref().filter(|_| stream.is_live() && !self.schedule.is_parked());
            state.resume = basis.map(|basis| Resume {
                plan: self.plan_name.clone(),
                snapshot: basis.snapshot.clone(),
                position: basis.position,
                partial: basis.partial,
            });
        }
        batch.states.push(state.clone());
        self.verdict.rows.store(self.rule.id, batch);
        self.unstored = Urgency::Never;
    }
}

impl Tracker {
    fn idle(rule: &Rule) -> Self {
        if rule.is_held() { Self::Held(Holds::new(rule.grace)) } else { Self::Slices(Slices::default()) }
    }

    fn since(&self) -> Option<Lsn> {
        match self {
            Self::Slices(slices) => slices.since(),
            Self::Stream(stream) => stream.since(),
            Self::Witness(witnesses) | Self::Held(Holds { witnesses, .. }) => witnesses.since(),
        }
    }

    fn tally(&self) -> u64 {
        match self {
            Self::Witness(witnesses) | Self::Held(Holds { witnesses, .. }) => witnesses.tally(),
            Self::Slices(_) | Self::Stream(_) => 0,
        }
    }
}
