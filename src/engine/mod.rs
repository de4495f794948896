//! Decides what must be read, and what is news. It has no I/O, and is handed the time and a seed.
//!
//! ```text
//!  the stream ─ receive ─▶ old values ─▶ intake ─▶ filter ─▶ each rule ─▶ Command::Read
//!  the catalog watcher ─ accept ─▶ inbox ──────────────────▶     │     ◀─ Input::Read
//!                                                                └─▶ take_batch ─▶ the store
//! ```
//!
//! Its caller runs this loop:
//!
//! 1. [`Engine::receive`] what the stream has sent, and [`Engine::accept`] all other input.
//! 2. [`Engine::settle`].
//! 3. Carry out [`Engine::take_commands`] and [`Engine::take_for_watcher`]. If no batch is being stored,
//!    store [`Engine::take_batch`].
//! 4. Wait for more input, or until [`Engine::wake_at`].
//!
//! Input waits until the transaction that is being streamed has ended, so no rule ever acts on half
//! of one. A rule on changes alone goes on reading meanwhile, or its memory would follow the size
//! of the transaction. Work is *pending* from the position of the commit that caused it until its
//! result is in the verdict. A `sync` waits for pending work, and the slot is not confirmed past
//! it.

mod blame;
mod circuit;
mod context;
mod input;
mod memory;
mod messages;
mod reads;
mod record;
mod refresh;
mod rules;
#[cfg(test)]
mod simulation;
mod verdict;
mod world;

use std::{
    collections::BTreeMap,
    sync::Arc,
    time::{Duration, Instant},
};

use self::{
    input::{Intake, OldValues, ToRules},
    memory::Memory,
    messages::Outputs,
    record::OwnSignal,
    rules::{EndedHolds, Rules},
    world::{Flow, World},
};
pub use self::{
    input::{Mirror, OldValueCounts, Relay, RemoteNews, StreamCounts},
    messages::{
        Command, ForWatcher, Hint, HintedHolds, Hold, HoldState, Image, Input, Job, Lookup,
        Measurement, Planned, Pulse, Report, SnapshotId, Ticket, WindowCommand, WindowNews,
    },
    reads::{Failure, Found, Outcome, Question, ReadOrder, Reading, Reply, ResultRow},
    record::{Acknowledgement, Batch, Event, State, StoredRow, StoredView},
    rules::Coverage,
};
use crate::{
    order::{Lsn, Timestamp},
    postgres::replication::Message,
    rule::RuleId,
};

/// The stream is read again so long before a lookup, which is then for all that has arrived.
const READ_BEFORE_LOOKUP: Duration = Duration::from_millis(2);
/// With more unstored events or unread hints than this, the stream is asked to wait.
const MAX_BACKLOG: usize = 10_000;
/// With this many pages of holds in the inbox, the catalog watcher is asked to wait.
const MAX_WAITING_PAGES: usize = 4;

/// What an engine starts from.
pub struct Start {
    /// The name of the home database.
    pub database: Arc<str>,
    /// What the last monitor stored.
    pub views: BTreeMap<RuleId, StoredView>,
    /// Where the stream will begin.
    pub position: Lsn,
    /// The last `sync` that was answered.
    pub synced: Lsn,
    pub pulse: Pulse,
    pub audit_every: Duration,
    /// The share of one connection that the reads of all rules may take.
    pub budget: f64,
    /// The bytes that may be cached or wait.
    pub memory: usize,
    pub seed: u64,
}

pub struct Engine {
    world: World,
    old_values: OldValues,
    intake: Intake,
    rules: Rules,
    inbox: Vec<Input>,
    outputs: Outputs,
    ended_holds: EndedHolds,
    unread_hints: usize,
}

impl Engine {
    pub fn new(start: Start) -> Self {
        let memory = Memory::new(start.memory);
        Self {
            old_values: OldValues::new(&memory),
            world: World::new(
                start.database,
                start.pulse,
                start.position,
                start.synced,
                start.audit_every,
                memory,
            ),
            intake: Intake::default(),
            rules: Rules::new(start.views, start.budget, start.seed),
            inbox: Vec::new(),
            outputs: Outputs::default(),
            ended_holds: EndedHolds::default(),
            unread_hints: 0,
        }
    }

    /// Takes one message of the stream, which had arrived by `instant`.
    pub fn receive(&mut self, message: Message<'_>, instant: Instant) {
        let (old_values, mut to_rules) = self.stream_stages();
        old_values.receive(message, instant, &mut to_rules);
    }

    /// The server has sent every commit before this position.
    pub fn keepalive(&mut self, position: Lsn, instant: Instant) {
        let (old_values, mut to_rules) = self.stream_stages();
        old_values.keepalive(position, instant, &mut to_rules);
    }

    fn stream_stages(&mut self) -> (&mut OldValues, ToRules<'_>) {
        let Self { old_values, intake, world, rules, outputs, .. } = self;
        (old_values, ToRules { intake, world, rules, outputs })
    }

    fn release(&mut self, limit: usize, instant: Instant) -> bool {
        let (old_values, mut to_rules) = self.stream_stages();
        old_values.release(limit, instant, &mut to_rules)
    }

    pub fn accept(&mut self, input: Input) {
        self.inbox.push(input);
    }

    /// Takes in all input, and steps every rule that may have something to do.
    pub fn settle(&mut self, instant: Instant) {
        self.rules.contain_faults(&mut self.outputs);
        self.follow_plans();
        self.take_urgent_input(instant);
        // Rules step only between transactions. Under load the queue hardly ever ends at a commit, so
        // its whole transactions go first.
        self.release(self.old_values.whole_transactions_ready(), instant);
        self.step_rules(instant);
        if self.release(usize::MAX, instant) {
            self.step_rules(instant);
        }
        self.old_values.step(instant, self.world.progress(), &mut self.outputs.commands);
        self.ended_holds.take_from(&mut self.outputs.batch);
    }

    fn step_rules(&mut self, instant: Instant) {
        self.rules.contain_faults(&mut self.outputs);
        if !self.may_step() {
            return self.rules.step_within_transaction(&self.world.at(instant), &mut self.outputs);
        }
        for input in std::mem::take(&mut self.inbox) {
            self.take_input(input, instant);
        }
        self.follow_plans();
        self.rules.step(&self.world.at(instant), &mut self.outputs);
        if self.world.syncs.has_one_ready() {
            let awaited = [
                self.rules.awaited_since(&self.world.at(instant)),
                self.old_values.awaited_since(),
            ];
            let pending_since = awaited.into_iter().flatten().min();
            if let Some((marker, at)) = self.world.syncs.answer_up_to(pending_since) {
                self.outputs.batch.synced = Some(marker);
                self.outputs.batch.synced_at = Some(at);
            }
        }
    }

    fn follow_plans(&mut self) {
        for (rule, plan) in self.rules.take_replanned() {
            let wanted = plan.map(|plan| plan.old_values.clone()).unwrap_or_default();
            self.old_values.follow_plan(rule, wanted, self.world.progress());
        }
    }

    /// A polled rule takes nothing from a transaction, and so need not wait for the end of one that
    /// has stalled halfway.
    fn may_step(&self) -> bool {
        !self.intake.is_in_transaction() || self.world.stall_reason().is_some()
    }

    /// A long transaction must neither pile up pulses nor hide a stall, and may wait for a lookup,
    /// or for a rule on changes.
    fn take_urgent_input(&mut self, instant: Instant) {
        let is_urgent = |input: &mut Input| match input {
            Input::Window(_) | Input::Report(Report::Pulse(_) | Report::Stalled(_)) => true,
            Input::Read(ticket, _) => self.rules.is_on_changes(ticket.rule),
            Input::Report(_) | Input::Remote(..) => false,
        };
        for input in self.inbox.extract_if(.., is_urgent).collect::<Vec<_>>() {
            self.take_input(input, instant);
        }
    }

    fn take_input(&mut self, input: Input, instant: Instant) {
        match input {
            Input::Report(report) => self.take_report(report, instant),
            Input::Window(news) => self.old_values.take_news(news, instant),
            Input::Remote(name, news) => {
                let home = (self.world.streamed, self.world.server_time(instant));
                self.world.remotes.take_news((name, news), home, &mut self.rules);
                let passed = self.world.remotes.take_passed_sync();
                self.outputs.for_watcher.sync = self.outputs.for_watcher.sync.max(passed);
            }
            Input::Read(ticket, outcome) => {
                match &outcome.result {
                    Ok(Reading { snapshot: Some(snapshot), .. }) => {
                        self.world.unseen.observe(snapshot);
                    }
                    Err(Failure::Stale) => self.outputs.for_watcher.catalog = true,
                    Ok(_) | Err(Failure::Error(_)) => {}
                }
                let now = self.world.at(instant);
                self.rules.finish_read(ticket, outcome, &now, &mut self.outputs);
            }
        }
    }

    fn take_report(&mut self, report: Report, instant: Instant) {
        let outputs = &mut self.outputs;
        match report {
            Report::Pulse(pulse) => self.world.take_pulse(pulse),
            Report::Rules(rules) => self.rules.define(rules, &self.world.at(instant), outputs),
            Report::Planned(id, Ok(planned)) => {
                self.rules.arm(id, planned, &self.world.at(instant), outputs);
            }
            Report::Planned(id, Err(error)) => self.rules.fail(id, error, outputs),
            Report::Holds(holds) => {
                for hold in holds {
                    self.rules.take_hold(hold, &mut outputs.batch);
                }
            }
            Report::Acknowledgements(all) => {
                self.rules.acknowledge(all, &self.world.at(instant), &mut outputs.batch);
            }
            Report::Errands => outputs.batch.errands = true,
            Report::Stalled(cause) if self.world.flow == Flow::Stopped => {
                self.stall(cause, instant)
            }
            Report::Stalled(_) => {} // changes have come again since we asked
            Report::Ready => {
                self.world.begin_catching_up(instant);
                self.rules.begin_streaming();
                // Answers the callers of a `sync` that an earlier monitor read and did not finish.
                outputs.batch.signal = Some(OwnSignal::Sync);
            }
            Report::CaughtUpTo(commit) => {
                self.world.syncs.mark_ready(commit);
                self.world.end_catching_up(instant);
                self.rules.hurry(commit);
            }
        }
    }

    /// Takes the caller's word on whether the stream stands still.
    pub fn note_flow(&mut self, has_stopped: bool, instant: Instant) {
        match (&self.world.flow, has_stopped) {
            (Flow::Flowing, true) => self.world.flow = Flow::Stopped,
            (Flow::Stopped, false) => self.world.flow = Flow::Flowing,
            (Flow::Stalled(_), false) if !self.intake.is_in_transaction() => {
                tracing::info!("changes arrive again");
                self.world.flow = Flow::Flowing;
                self.outputs.batch.stall = Some(None);
                self.rules.arm_all_again(&self.world.at(instant), &mut self.outputs);
            }
            _ => return,
        }
        self.outputs.for_watcher.is_stalled = Some(has_stopped);
    }

    /// Polls every rule, until [`Self::note_flow`] says that changes arrive again.
    pub fn stall(&mut self, cause: String, instant: Instant) {
        let reason = format!("the replication stream has stalled: {cause}");
        tracing::warn!(reason, "polling every rule");
        self.outputs.batch.stall = Some(Some(reason.clone()));
        self.outputs.for_watcher.is_stalled = Some(true);
        self.world.flow = Flow::Stalled(reason);
        self.rules.arm_all_again(&self.world.at(instant), &mut self.outputs);
    }

    /// Takes the number of hints that the catalog watcher has yet to look at.
    pub fn note_unread_hints(&mut self, count: usize) {
        self.unread_hints = count;
    }

    pub fn take_commands(&mut self) -> impl Iterator<Item = Command> {
        self.outputs.commands.drain(..)
    }

    pub fn take_for_watcher(&mut self) -> Option<ForWatcher> {
        Some(std::mem::take(&mut self.outputs.for_watcher))
            .filter(|for_watcher| !for_watcher.is_empty())
    }

    pub fn take_stream_counts(&mut self) -> (StreamCounts, OldValueCounts) {
        (std::mem::take(&mut self.intake.counts), std::mem::take(&mut self.old_values.counts))
    }

    /// Whether any watched table has changed since the last call.
    pub fn take_was_busy(&mut self) -> bool {
        std::mem::take(&mut self.intake.was_busy)
    }

    /// What must be stored now, if anything.
    pub fn take_batch(&mut self) -> Option<Batch> {
        if self.outputs.batch.is_empty()
            && self.ended_holds.is_empty()
            && !self.rules.has_urgent_state()
        {
            return None;
        }
        let mut batch = std::mem::take(&mut self.outputs.batch);
        self.ended_holds.add_to(&mut batch);
        // The caller of a `sync` may go on to look at any rule's counters.
        let with_counters = batch.synced.is_some();
        self.rules.store(with_counters, &mut batch);
        Some(batch)
    }

    /// All that has changed, with the position that a restart may begin from once it is stored.
    pub fn take_checkpoint(&mut self) -> Batch {
        let mut batch = std::mem::take(&mut self.outputs.batch);
        self.ended_holds.add_to(&mut batch);
        self.rules.store(true, &mut batch);
        if self.is_ready() && !self.ended_holds.needs_stream() {
            let limits = [self.rules.pending_since(), self.world.unseen.oldest()];
            batch.position = Some(limits.into_iter().flatten().fold(self.world.streamed, Lsn::min));
            batch.state_count = Some(self.rules.stored_count());
        }
        batch
    }

    pub fn wake_at(&self) -> Option<Instant> {
        let of_rules = self.rules.wake_at().filter(|_| self.may_step());
        of_rules.into_iter().chain(self.old_values.wake_at()).min()
    }

    /// Whether the stream may begin: a rule that resumes must be armed for its first commit.
    pub fn is_ready(&self) -> bool {
        self.world.has_begun()
    }

    /// Whether the stream should wait for us to work off what we have.
    pub fn is_congested(&self) -> bool {
        let backlog = self.outputs.batch.news().max(self.unread_hints);
        let has_backlog =
            self.rules.is_congested() || self.ended_holds.is_congested() || backlog > MAX_BACKLOG;
        self.old_values.is_congested()
            || self.rules.holds_up_transaction()
            || (has_backlog && !self.intake.is_in_transaction())
    }

    pub fn has_room_for_remote_news(&self) -> bool {
        !self.inbox.iter().any(|input| matches!(input, Input::Remote(..)))
    }

    pub fn has_room_for_reports(&self) -> bool {
        let is_page = |input: &&Input| matches!(input, Input::Report(Report::Holds(_)));
        self.inbox.iter().filter(is_page).count() < MAX_WAITING_PAGES
            && self.outputs.batch.news() <= MAX_BACKLOG
            && !self.ended_holds.is_congested()
    }

    /// Whether what is arriving is old.
    pub fn is_behind(&self, instant: Instant) -> bool {
        self.intake.is_behind(self.server_time(instant))
    }

    /// Until then, whatever arrives would only join the queue for old values.
    pub fn needs_stream_at(&self) -> Option<Instant> {
        self.old_values.rests_until()?.checked_sub(READ_BEFORE_LOOKUP)
    }

    /// How far the stream has been read.
    pub fn streamed(&self) -> Lsn {
        self.world.streamed
    }

    pub fn server_time(&self, instant: Instant) -> Timestamp {
        self.world.server_time(instant)
    }
}
