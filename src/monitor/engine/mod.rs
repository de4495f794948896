//! Every rule's tally, behind the filter. It takes the stream and the results of other tasks, and
//! says what to read and what to store. It never waits, and no lock is taken for a delta.
//!
//! Results are put off to the end of the transaction that is being streamed, so that no rule ever
//! acts on half of one.

mod intake;
mod reports;

use std::{
    collections::{HashMap, VecDeque},
    sync::Arc,
    time::{Duration, Instant},
};

use rustc_hash::{FxHashMap, FxHashSet};

use self::intake::Open;
use super::dialogue::{Asks, Report};
use crate::{
    catalog::Stamps,
    filter::Filter,
    metrics::RuleMetrics,
    order::{Lsn, Snapshot, Timestamp, Unseen},
    rule::RuleId,
    tally::{Batch, Failure, Now, Outcome, Purpose, State, StoredRow, Tally, Urgency},
    view::Job,
};

/// How soon a rule that waits for a tick or a snapshot asks again.
const ASK_AGAIN: Duration = Duration::from_millis(50);
/// At start, reads wait this long at most for the stream to catch up and tell them whom to blame.
const CATCH_UP: Duration = Duration::from_secs(1);
/// With more unstored events or unread hints than this, the stream is asked to wait.
const MOST_WAITING: usize = 10_000;

/// Names a read. The result of one that was begun under an earlier plan is thrown away.
#[derive(Clone, Copy)]
pub struct Ticket {
    pub rule: RuleId,
    generation: u64,
    purpose: Purpose,
}

pub enum Input {
    Report(Report),
    Read(Ticket, Outcome),
}

struct Watch {
    tally: Tally,
    stamps: Arc<Stamps>,
    generation: u64,
    wake_at: Option<Instant>,
    metrics: RuleMetrics,
}

/// A `sync` that is waiting.
struct Barrier {
    /// What its caller compares `synced` with.
    marker: Lsn,
    commit: Lsn,
    surveyed: bool,
}

/// What every rule is told of the world.
#[derive(Default)]
struct World {
    unseen: Unseen,
    streamed: Lsn,
    stream_time: Timestamp,
    /// The server's clock at one of our instants.
    clock: Option<(Timestamp, Instant)>,
    barriers: VecDeque<Barrier>,
    audit_every: Duration,
}

#[derive(Default)]
pub struct Engine {
    filter: Filter,
    watches: FxHashMap<RuleId, Watch>,
    by_version: FxHashMap<i64, RuleId>,
    /// What an earlier monitor stored, until the first report says which rules are left.
    inherited: HashMap<RuleId, (State, Vec<StoredRow>)>,
    world: World,
    open: Option<Open>,
    /// When the last transaction to arrive was committed, until the server has had nothing more to send.
    arriving: Option<Timestamp>,
    asks: Arc<Asks>,
    inbox: Vec<Input>,
    /// Rules that something has happened to since they were last stepped.
    stirred: FxHashSet<RuleId>,
    congested: FxHashSet<RuleId>,
    unstored: FxHashSet<RuleId>,
    wake_at: Option<Instant>,
    batch: Batch,
    synced: Lsn,
    /// `None` until every rule has had its chance to be armed.
    catching_up_until: Option<Instant>,
    generations: u64,
    hints_waiting: usize,
    was_busy: bool,
    /// Rules that wait for a tick or a snapshot, and what had come when they last looked.
    expectant: FxHashSet<RuleId>,
    looked_at: (Timestamp, Option<Instant>),
    ticked_at: Option<Instant>,
    /// Commits wait for us to confirm them.
    pub synchronous: bool,
    /// Reads to begin.
    pub jobs: Vec<(Ticket, Job)>,
    /// Rules whose reads are no longer wanted.
    pub abandoned: Vec<RuleId>,
}

impl World {
    fn now(&self) -> Now<'_> {
        let instant = Instant::now();
        Now {
            instant,
            time: self.clock.map_or_else(chrono::Utc::now, |(time, at)| time + (instant - at)),
            stream_time: self.stream_time,
            streamed: self.streamed,
            position: self.barriers.front().map_or(self.streamed, |barrier| barrier.commit),
            unseen: &self.unseen,
            audit_every: self.audit_every,
        }
    }
}

impl Engine {
    pub fn new(
        inherited: HashMap<RuleId, (State, Vec<StoredRow>)>,
        snapshot: Snapshot,
        position: Lsn,
        synced: Lsn,
        asks: Arc<Asks>,
        audit_every: Duration,
    ) -> Self {
        let world = World { unseen: Unseen::new(snapshot), streamed: position, audit_every, ..World::default() };
        Self { inherited, world, asks, synced, ..Self::default() }
    }

    /// Whether the stream may begin: a rule that resumes must be armed for its first commit.
    pub fn is_ready(&self) -> bool {
        self.catching_up_until.is_some()
    }

    pub fn is_congested(&self) -> bool {
        self.open.is_none()
            && (!self.congested.is_empty() || self.batch.news() > MOST_WAITING || self.hints_waiting > MOST_WAITING)
    }

    pub fn has_room_for_reports(&self) -> bool {
        self.inbox.iter().filter(|input| matches!(input, Input::Report(Report::Holds(_)))).count() < 4
            && self.batch.news() <= MOST_WAITING
    }

    /// Whether any watched table has changed since the last call.
    pub fn take_was_busy(&mut self) -> bool {
        std::mem::take(&mut self.was_busy)
    }

    pub fn streamed(&self) -> Lsn {
        self.world.streamed
    }

    pub fn time(&self) -> Timestamp {
        self.world.now().time
    }

    pub fn wake_at(&self) -> Option<Instant> {
        self.wake_at.filter(|_| self.open.is_none())
    }

    pub fn accept(&mut self, input: Input) {
        match input {
            // This concerns no rule, and a long transaction must not pile them up.
            Input::Report(Report::Pulse { snapshot, time, at, synchronous }) => {
                if synchronous && !self.synchronous {
                    tracing::warn!(
                        "synchronous_standby_names makes this monitor a synchronous standby, so commits wait for it; name the real standbys there"
                    );
                }
                self.world.unseen.observe(&snapshot);
                (self.world.clock, self.synchronous) = (Some((time, at)), synchronous);
            }
            input => self.inbox.push(input),
        }
    }

    /// Takes in what has come, and steps every rule that may have something to do. Does nothing
    /// in the middle of a transaction.
    pub fn settle(&mut self) {
        if self.open.is_some() {
            return;
        }
        for input in std::mem::take(&mut self.inbox) {
            match input {
                Input::Report(report) => self.take_report(report),
                Input::Read(ticket, outcome) => self.take_outcome(ticket, outcome),
            }
        }
        self.hints_waiting = self.asks.backlog();
        self.step_rules();
        self.pass_barriers();
    }

    fn step_rules(&mut self) {
        let now = self.world.now();
        if self.wake_at.take_if(|at| *at <= now.instant).is_some() {
            let (due, later): (Vec<_>, Vec<_>) = self
                .watches
                .iter()
                .filter_map(|(id, watch)| Some((*id, watch.wake_at?)))
                .partition(|(_, at)| *at <= now.instant);
            self.stirred.extend(due.into_iter().map(|(id, _)| id));
            self.wake_at = later.into_iter().map(|(_, at)| at).min();
        }

        let catching_up = self
            .catching_up_until
            .map_or(Some(now.instant + CATCH_UP), |until| Some(until).filter(|until| *until > now.instant));
        let pulse_at = self.world.clock.map(|(_, at)| at);
        let latest = (now.stream_time, pulse_at);
        if std::mem::replace(&mut self.looked_at, latest) != latest {
            self.stirred.extend(self.expectant.drain());
        }
        let (mut tick, mut snapshot) = (false, false);
        for id in self.stirred.drain() {
            let Some(watch) = self.watches.get_mut(&id) else { continue };
            let wants = watch.tally.step(&now, catching_up.is_none(), &mut self.batch);
            for request in wants.read.into_iter().chain(wants.materialize) {
                let Some(plan) = watch.tally.plan().cloned() else { continue };
                let ticket = Ticket { rule: id, generation: watch.generation, purpose: request.purpose };
                self.jobs.push((
                    ticket,
                    Job { rule: watch.tally.rule().clone(), plan, stamps: watch.stamps.clone(), request },
                ));
            }
            watch.metrics.holds.set(watch.tally.active_holds() as i64);
            if wants.tick || wants.snapshot {
                self.expectant.insert(id);
            }
            (tick, snapshot) = (tick || wants.tick, snapshot || wants.snapshot);
            let ask_again = (wants.tick || wants.snapshot).then(|| now.instant + ASK_AGAIN);
            watch.wake_at = [wants.wake_at, ask_again, catching_up].into_iter().flatten().min();
            self.wake_at = self.wake_at.into_iter().chain(watch.wake_at).min();
            if watch.tally.is_congested() {
                self.congested.insert(id);
            } else {
                self.congested.remove(&id);
            }
            if watch.tally.unstored() == Urgency::Now {
                self.unstored.insert(id);
            }
        }
        if tick && self.ticked_at.is_none_or(|at| at + ASK_AGAIN / 2 <= now.instant) {
            self.ticked_at = Some(now.instant);
            self.batch.signal.get_or_insert("tick");
        }
        if snapshot && pulse_at.is_none_or(|at| at + ASK_AGAIN / 2 <= now.instant) {
            self.asks.ask(|_| {});
        }
    }

    /// Answers each `sync` before which nothing is owed any more.
    fn pass_barriers(&mut self) {
        if !self.world.barriers.front().is_some_and(|barrier| barrier.surveyed) {
            return;
        }
        let owed = self.owed_since();
        while let Some(barrier) = self
            .world
            .barriers
            .pop_front_if(|barrier| barrier.surveyed && owed.is_none_or(|owed| owed > barrier.commit))
        {
            self.synced = self.synced.max(barrier.marker);
            self.batch.synced = Some(self.synced);
        }
    }

    fn owed_since(&self) -> Option<Lsn> {
        self.watches.values().filter_map(|watch| watch.tally.owed_since()).min()
    }

    fn take_outcome(&mut self, ticket: Ticket, outcome: Outcome) {
        match &outcome.result {
            Ok(reading) => reading.snapshot.iter().for_each(|snapshot| self.world.unseen.observe(snapshot)),
            Err(Failure::Stale) => self.asks.ask(|asked| asked.catalog = true),
            Err(Failure::Error(error)) => tracing::debug!(%error, "a refresh failed"),
        }
        let Some(watch) = self.watches.get_mut(&ticket.rule).filter(|watch| watch.generation == ticket.generation)
        else {
            return;
        };
        watch.metrics.refresh_seconds.observe(outcome.took.as_secs_f64());
        match ticket.purpose {
            Purpose::Materialize => watch.tally.finish_materializing(outcome, &self.world.now()),
            _ => watch.tally.finish(outcome, &self.world.now(), &mut self.batch),
        }
        self.stirred.insert(ticket.rule);
    }

    /// What must be stored now. With `everything`, also the counters, and the position that they vouch for.
    pub fn take_batch(&mut self, everything: bool) -> Option<Batch> {
        let batch = &self.batch;
        if !everything
            && self.unstored.is_empty()
            && batch.news() == 0
            && batch.forget.is_empty()
            && batch.synced.is_none()
            && batch.signal.is_none()
        {
            return None;
        }
        let mut batch = std::mem::take(&mut self.batch);
        if everything || batch.synced.is_some() {
            self.unstored.extend(
                self.watches.iter().filter(|(_, watch)| watch.tally.unstored() > Urgency::Never).map(|(id, _)| *id),
            );
        }
        for id in self.unstored.drain() {
            self.watches.get_mut(&id).into_iter().for_each(|watch| watch.tally.store(&mut batch));
        }
        if everything && self.is_ready() {
            batch.position =
                [Some(self.world.streamed), self.owed_since(), self.world.unseen.oldest()].into_iter().flatten().min();
        }
        Some(batch)
    }
}
