//! One monitor, from its start until it is killed: the engine, and all that is under way around it.
//!
//! It keeps to the order of calls that the engine documents, and draws every delay by chance.

use std::{
    collections::BTreeMap,
    sync::Arc,
    time::{Duration, Instant},
};

use chrono::TimeDelta;

use super::{
    catalog::Registered,
    changes,
    database::{ACCOUNT, ENTRY, JOB},
    follower::Follower,
    foreign::REMOTE,
    reader::{self, Glimpse},
    server::Server,
    snapshots::Snapshots,
    stream::{self, Stream},
    timeline::Timeline,
};
use crate::{
    engine::{
        Batch, Command, Engine, ForWatcher, HintedHolds, Hold, HoldState, Input, Job, Outcome,
        Planned, Pulse, Question, Report, Start, Ticket, WindowCommand, WindowNews,
        record::AcknowledgementId,
    },
    order::Lsn,
    postgres::replication::Message,
    query::foreign::Stamp,
    rule::{HoldId, RuleId},
};

const STREAM_LAG: Duration = Duration::from_millis(600);
const ROUNDS_EVERY: Duration = Duration::from_millis(500);
const HEARTBEAT_EVERY: Duration = Duration::from_secs(1);

pub struct Process {
    engine: Engine,
    under_way: Timeline<Step>,
    stream: Stream,
    /// If some rule reads the remote.
    follower: Option<Follower>,
    watcher: Watcher,
    snapshots: Snapshots,
    heartbeat_at: Instant,
    /// How many reads have begun that no timer accounts for.
    pub untimed_reads: u64,
}

enum Step {
    Stream,
    Snapshot(Ticket, Job, Instant),
    /// Across databases, with what the first has seen.
    SecondSnapshot(Ticket, Job, Instant, Glimpse),
    Answer(Ticket, Job, Outcome),
    Hold(WindowCommand),
    WindowNews(WindowNews),
    Round,
    Reports(Vec<Report>),
    Store(Batch),
}

/// What the catalog watcher knows.
#[derive(Default)]
struct Watcher {
    for_watcher: ForWatcher,
    reported: BTreeMap<RuleId, Registered>,
    /// Of the remote's table, when the rules were last planned.
    stamp: Option<Stamp>,
    last_acknowledgement: Option<AcknowledgementId>,
    /// It waits while the remote is starting.
    sync: Option<Lsn>,
    round_at: Option<Instant>,
    is_stalled: bool,
}

impl Process {
    pub fn start(server: &mut Server) -> Self {
        let position = server.store.position;
        let mut engine = Engine::new(Start {
            database: "shop".into(),
            views: server.store.views(),
            position,
            synced: server.store.synced,
            pulse: pulse(server),
            audit_every: server.audit_every,
            budget: if server.random.bool() { 0.5 } else { 0.1 },
            memory: server.random.choice([0, 1_000, 1 << 20]).unwrap(),
            seed: server.random.u64(..),
        });
        for table in [ACCOUNT, ENTRY, JOB] {
            engine.receive(stream::relation(table, server), server.clock.now);
        }
        let has_remote = server.rules.values().any(|one| one.query.spans_databases());
        Self {
            engine,
            under_way: Timeline::new(),
            follower: has_remote.then(|| Follower::start(server)),
            stream: Stream::new(&server.database.home.commits, position),
            watcher: Watcher::default(),
            snapshots: Snapshots::default(),
            heartbeat_at: server.clock.now,
            untimed_reads: 0,
        }
    }

    /// Begins whatever can begin now, and says when something will next happen.
    pub fn turn(&mut self, server: &mut Server) -> Instant {
        let now = server.clock.now;
        if self.engine.is_ready() {
            self.engine.note_flow(server.weather.is_stalled, now);
        }
        if let Some(news) = self.snapshots.expire(now) {
            self.engine.accept(Input::Window(news));
        }
        self.engine.settle(now);
        self.engine
            .take_for_watcher()
            .into_iter()
            .for_each(|for_watcher| self.watcher.for_watcher.merge(for_watcher));
        for command in self.engine.take_commands().collect::<Vec<_>>() {
            self.carry_out(command, server);
        }

        let mut next = Vec::from_iter(self.engine.wake_at());
        if let Some(follower) = &mut self.follower {
            next.extend(follower.turn(server));
        }
        // The keeper wakes the catalog watcher when it knows something new.
        self.watcher.for_watcher.catalog |= self.watcher.stamp != Some(self.stamp());
        let has_news = self.stream.is_behind(&server.database.home.commits);
        let flows = self.engine.is_ready() && !server.weather.is_stalled;
        if has_news && flows && !self.has(|step| matches!(step, Step::Stream)) {
            self.begin(Step::Stream, server);
        }
        if !self.has(|step| matches!(step, Step::Round | Step::Reports(_))) {
            match self.watcher.round_at {
                Some(at) if at > now && self.watcher.for_watcher.is_empty() => next.push(at),
                _ => self.begin(Step::Round, server),
            }
        }
        if !self.has(|step| matches!(step, Step::Store(_))) {
            if self.heartbeat_at <= now {
                self.heartbeat_at = now + HEARTBEAT_EVERY;
                let checkpoint = self.engine.take_checkpoint();
                self.begin(Step::Store(checkpoint), server);
            } else if let Some(batch) = self.engine.take_batch() {
                self.begin(Step::Store(batch), server);
            }
            next.push(self.heartbeat_at);
        }
        next.extend(self.under_way.next_at());
        next.into_iter().min().expect("a round is under way, or due")
    }

    pub fn bring_heartbeat_forward(&mut self, now: Instant) {
        self.heartbeat_at = now;
    }

    pub fn cut_remote_stream(&mut self, server: &Server) {
        self.follower.iter_mut().for_each(|follower| follower.end_session(server));
    }

    pub fn is_between_snapshots(&self) -> bool {
        self.has(|step| matches!(step, Step::SecondSnapshot(..)))
    }

    fn stamp(&self) -> Stamp {
        self.follower.as_ref().map_or(Stamp::NoStream, |follower| follower.stamp)
    }

    fn has(&self, is_wanted: impl Fn(&Step) -> bool) -> bool {
        self.under_way.has(is_wanted)
    }

    fn begin(&mut self, step: Step, server: &mut Server) {
        let delay = match step {
            Step::Stream => server.stream_delay(STREAM_LAG),
            // The query may run for a while before it comes to the other server.
            Step::SecondSnapshot(..) => {
                server.delay() + Duration::from_micros(server.random.u64(..5_000))
            }
            _ => server.delay(),
        };
        self.under_way.add(server.clock.now + delay, step);
    }

    fn carry_out(&mut self, command: Command, server: &mut Server) {
        match command {
            Command::Read(ticket, job) => {
                let is_alike = |other: &Job| {
                    other.rule.id == ticket.rule && is_for_matview(other) == is_for_matview(&job)
                };
                let is_second = self.has(|step| step.job().is_some_and(is_alike));
                assert!(!is_second, "harm: {} has two reads under way", job.rule.name);
                self.untimed_reads += u64::from(!job.plan.timed);
                self.begin(Step::Snapshot(ticket, *job, server.clock.now), server);
            }
            Command::CancelReads(rule) => {
                let is_its = |step: &Step| step.job().is_some_and(|job| job.rule.id == rule);
                for step in self.under_way.cancel(is_its) {
                    // An answer that has arrived cannot be called back.
                    if let Step::Answer(ticket, _, outcome) = step {
                        self.engine.accept(Input::Read(ticket, outcome));
                    }
                }
            }
            Command::Window(hold @ WindowCommand::Hold(_)) => self.begin(Step::Hold(hold), server),
            Command::Window(command) => self.tell_snapshots(command, server),
            Command::LookAt(_) => self.follower.as_mut().unwrap().look(server.clock.now),
            Command::Measure(..) => {}
        }
    }

    fn tell_snapshots(&mut self, command: WindowCommand, server: &mut Server) {
        if let Some(news) = self.snapshots.carry_out(command, server) {
            self.begin(Step::WindowNews(news), server);
        }
    }

    /// Lets one thing happen that is due. Gives the batch, if that is its being stored.
    pub fn advance(&mut self, server: &mut Server) -> Option<Batch> {
        let now = server.clock.now;
        if let Some(news) = self.follower.as_mut().and_then(|follower| follower.advance(server)) {
            self.engine.accept(Input::Remote(REMOTE.into(), news));
        }
        match self.under_way.take_due(now)? {
            Step::Stream => self.stream(server),
            Step::Snapshot(ticket, job, began) => {
                let glimpse = reader::glimpse(&job, server);
                if job.plan.has_no_snapshot() && !is_for_matview(&job) {
                    server.trace(format_args!("{} takes its first snapshot", job.rule.name));
                    self.begin(Step::SecondSnapshot(ticket, job, began, glimpse), server);
                } else {
                    self.read(ticket, job, began, glimpse, server);
                }
            }
            Step::SecondSnapshot(ticket, job, began, first) => {
                let both = reader::combine(first, reader::glimpse(&job, server), job.request.order);
                self.read(ticket, job, began, both, server);
            }
            Step::Answer(ticket, job, outcome) => {
                server.trace(format_args!("{} has its answer", job.rule.name));
                self.engine.accept(Input::Read(ticket, outcome));
            }
            Step::Hold(command) => self.tell_snapshots(command, server),
            Step::WindowNews(news) => self.engine.accept(Input::Window(news)),
            Step::Round => {
                let reports = self.watcher.round(self.stamp(), server);
                self.begin(Step::Reports(reports), server);
            }
            Step::Reports(reports) => {
                for report in reports {
                    self.engine.accept(Input::Report(report));
                    self.engine.settle(now);
                }
            }
            Step::Store(batch) => return Some(batch),
        }
        None
    }

    fn read(
        &mut self,
        ticket: Ticket,
        job: Job,
        began: Instant,
        glimpse: Glimpse,
        server: &mut Server,
    ) {
        let result = reader::read(&job, glimpse, server);
        let snapshot = result.as_ref().ok().map(|reading| &reading.snapshot);
        server.trace(format_args!("{} reads in {snapshot:?}", job.rule.name));
        let outcome = Outcome { result, took: server.clock.now - began };
        self.begin(Step::Answer(ticket, job, outcome), server);
    }

    /// Delivers some messages, which need not end with a commit.
    fn stream(&mut self, server: &mut Server) {
        let now = server.clock.now;
        for _ in 0..server.random.u32(1..20) {
            if !self.stream.is_behind(&server.database.home.commits) {
                return self.engine.keepalive(server.database.home.end(), now);
            }
            let is_foreign = server.weather.has_foreign_commits && server.random.bool();
            let skew = is_foreign.then(|| TimeDelta::hours(server.random.i64(-1..=1)));
            let receive = |message: Message<'_>| self.engine.receive(message, now);
            self.stream.send_part(&server.database.home.commits, skew, server, receive);
        }
    }
}

impl Step {
    fn job(&self) -> Option<&Job> {
        match self {
            Self::Snapshot(_, job, _)
            | Self::SecondSnapshot(_, job, ..)
            | Self::Answer(_, job, _) => Some(job),
            _ => None,
        }
    }
}

fn is_for_matview(job: &Job) -> bool {
    matches!(job.request.question, Question::RefreshMatview)
}

impl Watcher {
    fn round(&mut self, stamp: Stamp, server: &mut Server) -> Vec<Report> {
        let for_watcher = std::mem::take(&mut self.for_watcher);
        let is_first = self.round_at.replace(server.clock.now + ROUNDS_EVERY).is_none();
        let mut reports = vec![Report::Pulse(pulse(server))];
        for_watcher.replan.iter().for_each(|rule| _ = self.reported.remove(rule));
        if self.stamp.replace(stamp) != Some(stamp) {
            self.reported.retain(|_, one| !one.query.spans_databases());
        }
        let remembers = is_first && server.random.bool();
        self.report_rules(remembers, stamp, server, &mut reports);
        let unheeded = server.store.acknowledgements(false);
        let new = Vec::from_iter(
            unheeded.filter(|one| Some(one.id) > self.last_acknowledgement).cloned(),
        );
        if let Some(last) = new.last() {
            self.last_acknowledgement = Some(last.id);
            reports.push(Report::Acknowledgements(new));
        }

        self.is_stalled = for_watcher.is_stalled.unwrap_or(self.is_stalled);
        reports.extend(
            (for_watcher.is_stalled == Some(true)).then(|| Report::Stalled("by chance".into())),
        );
        let mut holds = Vec::new();
        for hint in for_watcher.hints {
            let HintedHolds::Listed(ids) = hint.holds else { unreachable!("there are few holds") };
            holds.extend(ids.into_iter().map(|id| hold(id, hint.lsn, server)));
        }
        if is_first || self.is_stalled {
            let all = server.holds.keys().map(|&id| hold(id, Lsn::default(), server));
            holds.extend(all.filter(|hold| hold.state != HoldState::Over));
        }
        reports.extend((!holds.is_empty()).then_some(Report::Holds(holds)));
        reports.extend(is_first.then_some(Report::Ready));
        self.sync = self.sync.max(for_watcher.sync);
        reports.extend(self.sync.take_if(|_| stamp != Stamp::Awaited).map(Report::CaughtUpTo));
        reports
    }

    /// If it `remembers` the last monitor's facts, it looks at the catalog only in the next round.
    fn report_rules(
        &mut self,
        remembers: bool,
        stamp: Stamp,
        server: &Server,
        reports: &mut Vec<Report>,
    ) {
        let is_new = |now: &&Registered| {
            let known = self.reported.get(&now.rule.id);
            known.is_none_or(|known| !Arc::ptr_eq(&known.planned.plan, &now.planned.plan))
        };
        let replanned: Vec<&Registered> = server.rules.values().filter(is_new).collect();
        if !replanned.is_empty() {
            reports
                .push(Report::Rules(server.rules.values().map(|one| one.rule.clone()).collect()));
            self.reported = server.rules.clone();
        }
        for registered @ Registered { query, rule, .. } in replanned {
            let Some(planned) = registered.planned_under(stamp) else { continue };
            let was_evaluated = server.store.states.get(&rule.id).is_some_and(|own| own.evaluated);
            let mut coverage = query.is_on_changes().then(|| changes::coverage(server));
            if coverage.take_if(|_| remembers && was_evaluated).is_some() {
                self.reported.remove(&rule.id);
            }
            reports.push(Report::Planned(rule.id, Ok(Planned { coverage, ..planned })));
        }
    }
}

fn pulse(server: &Server) -> Pulse {
    let snapshot = server.database.home.snapshot();
    Pulse { snapshot, time: server.clock.time(), at: server.clock.now }
}

fn hold(id: HoldId, since: Lsn, server: &Server) -> Hold {
    let taken = &server.holds[&id];
    Hold {
        id,
        version: taken.version,
        args: vec![Some(taken.parameter.to_string().into())],
        expires_at: taken.expires_at,
        state: if taken.ended_in.is_some() { HoldState::Over } else { HoldState::Active },
        since,
    }
}
