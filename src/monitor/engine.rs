//! Every rule's tally, behind the filter. It takes the stream and the results of other tasks, and
//! says what to read and what to store. It never waits, and no lock is taken for a delta.
//!
//! Results are put off to the end of the transaction that is being streamed, so that no rule ever
//! acts on half of one.

use std::{
    collections::{HashMap, VecDeque},
    sync::Arc,
    time::{Duration, Instant},
};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{
    planner::Planned,
    signal::Signal,
    survey::{Asks, Hint, Hold, Report},
};
use crate::{
    catalog::Stamps,
    filter::Filter,
    order::{Lsn, Oid, Snapshot, Timestamp, Unseen},
    replication::Message,
    rule::{Rule, RuleId},
    tally::{Batch, Failure, HoldOutcome, Now, Outcome, Purpose, State, StoredRow, Tally, Transaction, Urgency},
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
}

/// The transaction that is being streamed.
struct Open {
    txn: Transaction,
    tables: SmallVec<[Oid; 4]>,
    /// Rules that must be told when it ends.
    to_commit: SmallVec<[RuleId; 4]>,
    hint: Option<Hint>,
    sync: Option<Lsn>,
}

/// A `sync` that is waiting.
struct Barrier {
    /// What its caller compares `synced` with.
    marker: Lsn,
    commit: Lsn,
    surveyed: bool,
}

/// What every rule is told of the world.
struct World {
    unseen: Unseen,
    streamed: Lsn,
    stream_time: Timestamp,
    /// The server's clock at one of our instants.
    clock: (Timestamp, Instant),
    barriers: VecDeque<Barrier>,
    audit_every: Duration,
}

pub struct Engine {
    filter: Filter,
    watches: FxHashMap<RuleId, Watch>,
    by_version: FxHashMap<i64, RuleId>,
    /// What an earlier monitor stored, until the first report says which rules are left.
    inherited: HashMap<RuleId, (State, Vec<StoredRow>)>,
    world: World,
    open: Option<Open>,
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
    /// Rules that wait for a tick or a snapshot, and what had come when they last looked.
    expectant: FxHashSet<RuleId>,
    looked_at: (Timestamp, Instant),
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
            time: self.clock.0 + (instant - self.clock.1),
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
        let clock = (chrono::Utc::now(), Instant::now());
        let world = World {
            unseen: Unseen::new(snapshot),
            streamed: position,
            stream_time: Timestamp::MIN_UTC,
            clock,
            barriers: VecDeque::new(),
            audit_every,
        };
        let (filter, watches, by_version, open, inbox, stirred, congested, unstored, wake_at, batch) =
            Default::default();
        let (catching_up_until, generations, hints_waiting, expectant, ticked_at, synchronous, jobs, abandoned) =
            Default::default();
        Self {
            filter,
            watches,
            by_version,
            inherited,
            world,
            open,
            asks,
            inbox,
            stirred,
            congested,
            unstored,
            wake_at,
            batch,
            synced,
            catching_up_until,
            generations,
            hints_waiting,
            expectant,
            looked_at: clock,
            ticked_at,
            synchronous,
            jobs,
            abandoned,
        }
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

    pub fn streamed(&self) -> Lsn {
        self.world.streamed
    }

    pub fn time(&self) -> Timestamp {
        self.world.now().time
    }

    pub fn wake_at(&self) -> Option<Instant> {
        self.wake_at.filter(|_| self.open.is_none())
    }

    pub fn keepalive(&mut self, position: Lsn) {
        if self.open.is_none() {
            self.world.streamed = self.world.streamed.max(position);
        }
    }

    pub fn receive(&mut self, message: Message<'_>) {
        match (message, &mut self.open) {
            (Message::Begin { commit, at, xid }, open) => {
                let txn = Transaction::new(self.world.unseen.latest().widen(xid), commit, at);
                *open = Some(Open { txn, tables: SmallVec::new(), to_commit: SmallVec::new(), hint: None, sync: None });
            }
            (Message::Delta(mut delta), Some(open)) => {
                if !open.tables.contains(&delta.table) {
                    open.tables.push(delta.table);
                }
                self.filter.route(&mut delta, |rule, occurrence, change| {
                    let Some(watch) = self.watches.get_mut(&rule) else { return };
                    if watch.tally.touch(occurrence, change, &mut open.txn) && !open.to_commit.contains(&rule) {
                        open.to_commit.push(rule);
                    }
                    self.stirred.insert(rule);
                });
            }
            (Message::Truncate(tables), Some(open)) => {
                for (&rule, watch) in &mut self.watches {
                    if watch.tally.plan().is_some_and(|plan| tables.iter().any(|&table| plan.reads(table))) {
                        watch.tally.truncate(&mut open.txn);
                        self.stirred.insert(rule);
                    }
                }
                open.tables.extend(tables);
            }
            (Message::Signal { lsn, prefix, content }, Some(open)) => {
                let hint = || Hint { xid: open.txn.xid, lsn: open.txn.lsn, holds: Vec::new() };
                match Signal::parse(prefix, content) {
                    Some(Signal::Rules) => drop(open.hint.get_or_insert_with(hint)),
                    Some(Signal::Hold(id)) => open.hint.get_or_insert_with(hint).holds.push(id),
                    Some(Signal::Sync) => open.sync = Some(lsn),
                    Some(Signal::Tag(tag)) => open.txn.tag = Some(tag),
                    None => {}
                }
            }
            (Message::Commit { end }, _) => self.commit(end),
            (Message::Relation(relation), _) => self.filter.describe(relation),
            _ => {}
        }
    }

    fn commit(&mut self, end: Lsn) {
        let Some(Open { mut txn, tables, to_commit, hint, sync }) = self.open.take() else { return };
        for rule in to_commit {
            if let Some(watch) = self.watches.get_mut(&rule) {
                watch.tally.commit(&mut txn);
            }
        }
        if let Some(hint) = hint {
            self.asks.ask(|asked| asked.hints.push(hint));
        }
        let world = &mut self.world;
        if let Some(marker) = sync.filter(|marker| *marker > self.synced) {
            world.barriers.push_back(Barrier { marker, commit: txn.lsn, surveyed: false });
            self.asks.ask(|asked| asked.sync = Some(txn.lsn));
        }
        world.unseen.streamed(txn.xid, txn.lsn, tables);
        (world.streamed, world.stream_time) = (end, world.stream_time.max(txn.at));
        txn.end();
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
                (self.world.clock, self.synchronous) = ((time, at), synchronous);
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
        let latest = (now.stream_time, self.world.clock.1);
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
        if snapshot && self.world.clock.1 + ASK_AGAIN / 2 <= now.instant {
            self.asks.ask(|_| {});
        }
        self.pass_barriers();
    }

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
        match ticket.purpose {
            Purpose::Materialize => watch.tally.finish_materializing(outcome, &self.world.now()),
            _ => watch.tally.finish(outcome, &self.world.now(), &mut self.batch),
        }
        self.stirred.insert(ticket.rule);
    }

    fn take_report(&mut self, report: Report) {
        match report {
            Report::Pulse { .. } => {}
            Report::Rules(rules) => self.take_rules(rules),
            Report::Planned(id, planned) => self.take_plan(id, planned),
            Report::Holds(holds) => holds.into_iter().for_each(|hold| self.take_hold(hold)),
            Report::Ready => {
                self.watches
                    .values_mut()
                    .filter(|watch| watch.tally.plan().is_none())
                    .for_each(|watch| watch.tally.forget_position());
                self.stirred.extend(self.watches.keys());
                self.catching_up_until = Some(Instant::now() + CATCH_UP);
                // Answers the callers of a `sync` that an earlier monitor had read and not finished.
                self.batch.signal = Some("sync");
            }
            Report::Surveyed(commit) => {
                // One survey serves every caller before it, and so they return together.
                for barrier in
                    self.world.barriers.iter_mut().filter(|barrier| !barrier.surveyed && barrier.commit <= commit)
                {
                    (barrier.commit, barrier.surveyed) = (commit, true);
                }
                self.watches.values_mut().for_each(|watch| watch.tally.hurry(commit));
                self.stirred.extend(self.watches.keys());
                self.catching_up_until = self.catching_up_until.map(|until| until.min(Instant::now()));
            }
        }
    }

    /// Takes a rule's objects out of the filter, and gives up its reads.
    fn disarm(&mut self, id: RuleId) {
        let Some(watch) = self.watches.get_mut(&id) else { return };
        if let Some(plan) = watch.tally.plan() {
            self.filter.disarm(id, plan);
        }
        self.generations += 1;
        watch.generation = self.generations;
        self.abandoned.push(id);
        self.congested.remove(&id);
        self.stirred.insert(id);
    }

    fn take_rules(&mut self, rules: Vec<Arc<Rule>>) {
        // A dropped rule resolves before a new one of the same name can be violated.
        let current: FxHashMap<RuleId, &Arc<Rule>> = rules.iter().map(|rule| (rule.id, rule)).collect();
        let is_outdated =
            |id: &RuleId, watch: &Watch| current.get(id).is_none_or(|rule| !Arc::ptr_eq(rule, watch.tally.rule()));
        let outdated: Vec<RuleId> =
            self.watches.iter().filter(|(id, watch)| is_outdated(id, watch)).map(|(id, _)| *id).collect();
        outdated.iter().for_each(|&id| self.disarm(id));

        let (now, batch) = (self.world.now(), &mut self.batch);
        for id in outdated {
            match current.get(&id) {
                Some(&rule) => self
                    .watches
                    .get_mut(&id)
                    .into_iter()
                    .for_each(|watch| watch.tally.define(rule.clone(), &now, batch)),
                None => self.watches.remove(&id).into_iter().for_each(|watch| watch.tally.close(&now, batch)),
            }
        }
        for rule in &rules {
            self.watches.entry(rule.id).or_insert_with(|| {
                self.stirred.insert(rule.id);
                let tally = Tally::new(rule.clone(), self.inherited.remove(&rule.id), &now, batch);
                Watch { tally, stamps: Arc::default(), generation: 0, wake_at: None }
            });
        }
        self.inherited.drain().for_each(|(_, (state, _))| Tally::close_stored(state, &now, batch));
        self.by_version = rules.iter().map(|rule| (rule.version, rule.id)).collect();
    }

    /// Arm, then read: the rule is in the filter before it asks for its first snapshot.
    fn take_plan(&mut self, id: RuleId, planned: Result<Planned, String>) {
        self.disarm(id);
        let Some(watch) = self.watches.get_mut(&id) else { return };
        match planned {
            Ok(Planned { plan, stamps, name }) => {
                tracing::info!(invariant = watch.tally.rule().name, strategy = %plan.strategy, reason = plan.reason, "watching");
                self.filter.arm(id, &plan);
                watch.stamps = stamps;
                watch.tally.arm(plan, name, &self.world.now());
            }
            Err(error) => watch.tally.fail(error, &mut self.batch),
        }
    }

    fn take_hold(&mut self, Hold { id, version, args, expires_at, state, since }: Hold) {
        let mut watch = self.by_version.get(&version).and_then(|rule| self.watches.get_mut(rule));
        if let Some(watch) = &mut watch {
            self.stirred.insert(watch.tally.rule().id);
            if state == "active" {
                return watch.tally.start_hold(id, args.into(), expires_at, since);
            }
            watch.tally.end_hold(id);
        }
        // An active hold gets here if its rule has been dropped or replaced.
        if state != "over" {
            self.batch.holds.push(HoldOutcome {
                hold: id,
                state: if state == "violated" { "violated" } else { "expired" },
                details: None,
            });
        }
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
