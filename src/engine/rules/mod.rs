//! Every rule that is watched, behind the filter.

mod agenda;
mod change;
pub(super) mod faults;
mod held;
mod standing;
mod watch;

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
    time::{Duration, Instant},
};

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use self::{
    agenda::Agenda,
    faults::Faults,
    watch::{Truncation, Watch, WatchedRule},
};
pub use self::{change::Coverage, held::EndedHolds};
use super::{
    blame::{Routed, RowChange, Transaction},
    context::Context,
    messages::{Command, Hold, HoldState, Job, Measurement, Outputs, Planned, Ticket},
    reads::{Awaited, Budget, Failure, Outcome, Question, Request},
    record::{Acknowledgement, Batch, CloseReason, HoldEnd, HoldOutcome, StoredView},
    verdict::{Urgency, Verdict},
    world::Now,
};
use crate::{
    error::Error,
    filter::Filter,
    order::{Lsn, Oid, Timestamp},
    planner::Plan,
    postgres::replication::{Delta, Relation},
    rule::{Evidence, Rule, RuleId},
};

const KNOWN: &str = "a rule is reported before its plans, and leaves the filter before it goes";
/// A `sync` waits only so long for a read from a remote that has no stream, and may be down.
const REMOTE_PATIENCE: Duration = Duration::from_secs(3);

pub struct Rules {
    entries: FxHashMap<RuleId, RuleEntry>,
    by_version: FxHashMap<i64, RuleId>,
    /// What an earlier monitor stored, until the first report says which rules are left.
    inherited: BTreeMap<RuleId, StoredView>,
    filter: Filter,
    agenda: Agenda,
    budget: Budget,
    /// The rules that must be told when the open transaction ends.
    awaiting_commit: Vec<RuleId>,
    congested: FxHashSet<RuleId>,
    /// The rules whose plans span databases.
    spanning: FxHashSet<RuleId>,
    /// The rules whose state goes into the next batch.
    urgent: FxHashSet<RuleId>,
    /// The rules that have a row in `invariant.rule_state`.
    stored: FxHashSet<RuleId>,
    /// The rules that have gained or lost a plan, until [`Self::take_replanned`].
    replanned: BTreeSet<RuleId>,
    faults: Faults,
    random: Rng,
}

struct RuleEntry {
    watch: Watch,
    /// Its latest plan. While the stream is stalled, it is armed with a polled form of this.
    planned: Option<Planned>,
    /// Rises whenever its reads are given up.
    generation: u64,
    /// The stream's time when its last read began.
    read_began_at: Timestamp,
    /// While a read is under way: since when.
    reading_since: Option<Instant>,
    awaited: Option<Awaited>,
}

impl Rules {
    pub fn new(inherited: BTreeMap<RuleId, StoredView>, budget: f64, seed: u64) -> Self {
        Self {
            entries: FxHashMap::default(),
            by_version: FxHashMap::default(),
            stored: inherited.keys().copied().collect(),
            inherited,
            filter: Filter::default(),
            agenda: Agenda::default(),
            budget: Budget::new(budget),
            awaiting_commit: Vec::new(),
            congested: FxHashSet::default(),
            spanning: FxHashSet::default(),
            urgent: FxHashSet::default(),
            replanned: BTreeSet::new(),
            faults: Faults::default(),
            random: Rng::with_seed(seed),
        }
    }

    /// Takes the list of all rules. One that is new or has changed waits for its plan.
    pub fn define(&mut self, rules: Vec<Arc<Rule>>, now: &Now<'_>, outputs: &mut Outputs) {
        // A dropped rule resolves before a new one of the same name can be violated.
        let current: FxHashSet<RuleId> = rules.iter().map(|rule| rule.id).collect();
        let dropped = self.entries.keys().filter(|id| !current.contains(id)).copied();
        for id in dropped.collect::<Vec<_>>() {
            self.remove(id, now, outputs);
        }
        self.by_version = rules.iter().map(|rule| (rule.version, rule.id)).collect();
        for rule in rules {
            match self.entries.get(&rule.id) {
                Some(entry) if Arc::ptr_eq(entry.watch.rule(), &rule) => {}
                Some(_) => self.redefine(rule, now, outputs),
                None => self.add(rule, now, outputs),
            }
        }
        for (id, view) in std::mem::take(&mut self.inherited) {
            Verdict::load(view)
                .close(Some(CloseReason::Dropped), &mut Context::new(now, &mut outputs.batch));
            outputs.batch.forget.push(id);
        }
    }

    fn add(&mut self, rule: Arc<Rule>, now: &Now<'_>, outputs: &mut Outputs) {
        let id = rule.id;
        outputs.commands.push(Command::Measure(id, Measurement::Added { name: rule.name.clone() }));
        let view = self.inherited.remove(&id).unwrap_or_else(|| StoredView::empty(&rule));
        let watch = Watch::load(rule, view, &mut Context::new(now, &mut outputs.batch));
        self.entries.insert(
            id,
            RuleEntry {
                watch,
                planned: None,
                generation: 0,
                read_began_at: now.stream_time,
                reading_since: None,
                awaited: None,
            },
        );
        self.agenda.mark_dirty(id);
    }

    fn redefine(&mut self, rule: Arc<Rule>, now: &Now<'_>, outputs: &mut Outputs) {
        let id = rule.id;
        // A rule on changes stays in the filter until its next plan comes.
        let former = self.entries[&id].watch.rule();
        if former.change.is_none() || rule.change.is_none() || former.pauses != rule.pauses {
            self.disarm(id, outputs);
        }
        self.agenda.mark_dirty(id);
        let entry = self.entries.remove(&id).expect(KNOWN);
        let watch = entry.watch.redefine(rule, &mut Context::new(now, &mut outputs.batch));
        if let Watch::Standing(_) = watch {
            outputs.commands.push(Command::Measure(id, Measurement::ActiveHolds(0)));
        }
        self.entries.insert(id, RuleEntry { watch, ..entry });
    }

    fn remove(&mut self, id: RuleId, now: &Now<'_>, outputs: &mut Outputs) {
        self.disarm(id, outputs);
        self.entries
            .remove(&id)
            .expect(KNOWN)
            .watch
            .close(&mut Context::new(now, &mut outputs.batch));
        self.agenda.remove(id);
        self.budget.stop_waiting(id);
        self.urgent.remove(&id);
        outputs.batch.forget.push(id);
        outputs.commands.push(Command::Measure(id, Measurement::Removed));
    }

    /// Takes a rule's monitored objects out of the filter, and gives up its reads.
    fn disarm(&mut self, id: RuleId, outputs: &mut Outputs) {
        let entry = self.entries.get_mut(&id).expect(KNOWN);
        if let Some(plan) = entry.watch.plan() {
            self.filter.disarm(id, plan);
        }
        self.replanned.insert(id);
        entry.planned = None;
        entry.generation += 1;
        entry.awaited = None;
        entry.reading_since = None;
        self.spanning.remove(&id);
        outputs.commands.push(Command::CancelReads(id));
        self.awaiting_commit.retain(|awaiting| *awaiting != id);
        self.congested.remove(&id);
        self.agenda.mark_dirty(id);
    }

    /// Arm, then read: the rule is in the filter before it asks for its first snapshot.
    pub fn arm(&mut self, id: RuleId, planned: Planned, now: &Now<'_>, outputs: &mut Outputs) {
        let awaits_commit = self.is_on_changes(id) && self.awaiting_commit.contains(&id);
        self.disarm(id, outputs);
        self.awaiting_commit.extend(awaits_commit.then_some(id));
        let (plan, plan_name) = match now.stall_reason.filter(|_| !self.is_on_changes(id)) {
            Some(reason) => (Arc::new(planned.plan.polled(reason)), "stalled".into()),
            None => (planned.plan.clone(), planned.name.clone()),
        };
        let entry = self.entries.get_mut(&id).expect(KNOWN);
        let invariant = &entry.watch.rule().name;
        tracing::info!(invariant, strategy = %plan.strategy, reason = plan.reason, "watching");
        self.filter.arm(id, &plan);
        self.spanning.extend(plan.spans_databases().then_some(id));
        if !matches!(entry.watch, Watch::Change(_)) {
            entry.watch.status().note_plan(now.instant, &mut outputs.batch);
        }
        match &mut entry.watch {
            Watch::Standing(standing) => standing.arm(plan, plan_name, self.random.fork(), now),
            Watch::Held(held) => held.arm(plan, self.random.fork(), now),
            Watch::Change(on_changes) => {
                let has_passed = |table| self.filter.has_passed_by(id, table);
                let cx = &mut Context::new(now, &mut outputs.batch);
                on_changes.arm(plan, planned.coverage.as_deref(), has_passed, cx);
            }
        }
        entry.planned = Some(Planned { coverage: None, ..planned });
    }

    /// After the stream has stalled, or has begun to flow again.
    pub fn arm_all_again(&mut self, now: &Now<'_>, outputs: &mut Outputs) {
        let plans =
            self.entries.iter().filter_map(|(id, entry)| Some((*id, entry.planned.clone()?)));
        for (id, planned) in plans.collect::<Vec<_>>() {
            self.arm(id, planned, now, outputs);
        }
    }

    pub fn take_replanned(&mut self) -> impl Iterator<Item = (RuleId, Option<Arc<Plan>>)> {
        let replanned = std::mem::take(&mut self.replanned);
        let plan = |id| self.entries.get(&id)?.watch.plan().cloned();
        replanned.into_iter().map(move |id| (id, plan(id)))
    }

    /// The rule cannot be planned.
    pub fn fail(&mut self, id: RuleId, error: String, outputs: &mut Outputs) {
        self.disarm(id, outputs);
        self.entries.get_mut(&id).expect(KNOWN).watch.fail(error, &mut outputs.batch);
    }

    /// Does one rule's work. See [`Faults`].
    fn guard(
        &mut self,
        id: RuleId,
        outputs: &mut Outputs,
        work: impl FnOnce(&mut Self, &mut Outputs),
    ) {
        let mut faults = std::mem::take(&mut self.faults);
        faults.guard(id, || work(self, outputs));
        self.faults = faults;
        self.contain_faults(outputs);
    }

    /// Call this after the stream's messages, and before anything else.
    pub fn contain_faults(&mut self, outputs: &mut Outputs) {
        while let Some((id, error)) = self.faults.take() {
            let planned = self.entries[&id].planned.as_ref();
            let planned = planned.expect("the verdict of a rule that has no plan cannot fail");
            self.filter.disarm(id, &planned.plan);
            self.fail(id, error, outputs);
            self.budget.stop_waiting(id);
            self.urgent.insert(id);
            outputs.for_watcher.replan.push(id);
        }
    }

    /// The stream begins, also for the rules that have no plan yet.
    pub fn begin_streaming(&mut self) {
        for (&id, entry) in &mut self.entries {
            match &mut entry.watch {
                Watch::Standing(standing) => standing.forget_resume_point(),
                Watch::Change(on_changes) if on_changes.plan().is_none() => {
                    on_changes.disarm("the rule could not be planned before the stream began");
                }
                Watch::Change(_) | Watch::Held(_) => {}
            }
            self.agenda.mark_dirty(id);
        }
    }

    pub fn take_hold(&mut self, hold: Hold, batch: &mut Batch) {
        // There is none if its rule has been dropped or replaced.
        if let Some(&id) = self.by_version.get(&hold.version) {
            let Watch::Held(held) = &mut self.entries.get_mut(&id).expect(KNOWN).watch else {
                unreachable!("hold {} is of a standing rule", hold.id.0);
            };
            self.agenda.mark_dirty(id);
            if hold.state == HoldState::Active {
                return held.start_hold(hold);
            }
            held.end_hold(hold.id);
        }
        let end = match hold.state {
            HoldState::Violated => HoldEnd::Violated,
            HoldState::Active | HoldState::Expired => HoldEnd::Expired,
            HoldState::Over => return,
        };
        batch.holds.push(HoldOutcome { hold: hold.id, end, details: None });
    }

    pub fn acknowledge(&mut self, mut all: Vec<Acknowledgement>, now: &Now<'_>, batch: &mut Batch) {
        all.sort_by_key(|one| one.rule);
        for own in all.chunk_by(|a, b| a.rule == b.rule) {
            let id = own[0].rule;
            match self.entries.get_mut(&id).map(|entry| &mut entry.watch) {
                Some(Watch::Standing(standing)) => {
                    standing.acknowledge(own, &mut Context::new(now, batch));
                    self.agenda.mark_dirty(id);
                }
                Some(Watch::Change(on_changes)) => {
                    on_changes.acknowledge(own, batch);
                    self.agenda.mark_dirty(id);
                }
                // It has been dropped or replaced meanwhile.
                Some(Watch::Held(_)) | None => batch.lapsed.extend(own.iter().map(|one| one.id)),
            }
        }
    }

    pub fn name_type(&mut self, oid: Oid, sql: String) {
        self.filter.name_type(oid, sql);
    }

    pub fn describe(&mut self, relation: Relation) {
        self.filter.describe(relation);
    }

    /// Gives a delta to the rules that it may concern, and says whether there were any.
    pub fn route(&mut self, delta: &mut Delta<'_>, txn: &mut Transaction) -> bool {
        let mut concerned_a_rule = false;
        self.filter.route(delta, |id, occurrence, change| {
            let watch = &mut self.entries.get_mut(&id).expect(KNOWN).watch;
            let take = || {
                let plan = watch.plan().expect("only an armed rule is in the filter");
                // The filter's index knows only a part of each condition.
                change.relevant(&plan.occurrences[occurrence]).next()?;
                let (plan, evidence) = (plan.clone(), watch.rule().evidence);
                Some(watch.take_change(&mut Routed::new(txn, change, &plan, occurrence, evidence)))
            };
            let Some(awaits_commit) = self.faults.guard(id, take).flatten() else { return };
            concerned_a_rule = true;
            if awaits_commit && !self.awaiting_commit.contains(&id) {
                self.awaiting_commit.push(id);
            }
            self.agenda.mark_dirty(id);
        });
        concerned_a_rule
    }

    /// Whether some rule may do anything with this delta, as far as it shows without its old values.
    pub fn want_old_values(&self, delta: &Delta<'_>) -> bool {
        let mut are_wanted = false;
        self.filter.route(&mut delta.clone(), |id, occurrence, change| {
            let watch = &self.entries[&id].watch;
            are_wanted = are_wanted
                || match watch {
                    Watch::Standing(standing) if standing.streams_and_has_no_row() => {
                        let plan = watch.plan().expect("only an armed rule is in the filter");
                        change.relevant(&plan.occurrences[occurrence]).any(|(_, is_new, _)| is_new)
                    }
                    _ => true,
                };
        });
        are_wanted
    }

    /// The open transaction may have changed any row of these tables.
    pub fn lose_track_of(&mut self, tables: &[Oid], is_truncated: bool, txn: &mut Transaction) {
        for (&id, entry) in &mut self.entries {
            let mut occurrences = entry.watch.plan().into_iter().flat_map(|plan| &plan.occurrences);
            if let Some(hit) =
                occurrences.find(|one| one.leaves.iter().any(|leaf| tables.contains(&leaf.oid)))
            {
                let is_shown = is_truncated && entry.watch.rule().evidence != Evidence::None;
                let cause = txn.cause(is_shown.then(|| RowChange::truncation(&hit.shown)));
                let truncation =
                    is_truncated.then_some(Truncation { leaves: tables, number: txn.changes });
                let awaits_commit =
                    self.faults.guard(id, || entry.watch.lose_track(&cause, truncation));
                if awaits_commit == Some(true) && !self.awaiting_commit.contains(&id) {
                    self.awaiting_commit.push(id);
                }
                self.agenda.mark_dirty(id);
            }
        }
    }

    pub fn commit(&mut self, txn: &mut Transaction) {
        for id in self.awaiting_commit.drain(..) {
            self.faults.guard(id, || self.entries.get_mut(&id).expect(KNOWN).watch.commit(txn));
            self.agenda.mark_dirty(id);
        }
    }

    /// Some remote has moved on.
    pub fn wake_those_that_span(&mut self) {
        self.spanning.iter().for_each(|&id| self.agenda.mark_dirty(id));
    }

    /// A `sync` waits at this position.
    pub fn hurry(&mut self, position: Lsn) {
        for (&id, entry) in &mut self.entries {
            entry.watch.hurry(position);
            self.agenda.mark_dirty(id);
        }
    }

    pub fn finish_read(
        &mut self,
        ticket: Ticket,
        outcome: Outcome,
        now: &Now<'_>,
        outputs: &mut Outputs,
    ) {
        self.guard(ticket.rule, outputs, |rules, outputs| {
            rules.take_outcome(ticket, outcome, now, outputs)
        });
    }

    fn take_outcome(
        &mut self,
        ticket: Ticket,
        outcome: Outcome,
        now: &Now<'_>,
        outputs: &mut Outputs,
    ) {
        let id = ticket.rule;
        if let Some(expected) = ticket.charged {
            // Waiting for a lock is no work for the server.
            let was_blocked = matches!(outcome.result, Err(Failure::Error(Error::Busy(_))));
            let took = if was_blocked { Duration::ZERO } else { outcome.took };
            self.budget.correct(expected, took, now.instant);
        }
        let is_current = |entry: &&mut RuleEntry| entry.generation == ticket.generation;
        let Some(entry) = self.entries.get_mut(&id).filter(is_current) else { return };
        outputs.commands.push(Command::Measure(id, Measurement::ReadTook(outcome.took)));
        entry.watch.status().note_time_spent(outcome.took, now.instant);
        entry.reading_since = None;
        let plan = entry.watch.plan().expect("only an armed rule reads");
        let needs_stream = outcome.result.as_ref().is_ok_and(|reading| {
            let is_ahead =
                if plan.spans_databases() { !plan.is_polled() } else { reading.lsn > now.streamed };
            !ticket.is_for_matview && is_ahead && entry.watch.awaits_stream(reading)
        });
        if needs_stream {
            let is_busy = now.stream_time > entry.read_began_at;
            entry.awaited = Some(Awaited::new(outcome, plan, (is_busy, ticket.is_unhurried), now));
            let remotes = plan.followed.iter().map(|table| table.remote.clone());
            outputs.commands.extend(remotes.map(Command::LookAt));
        } else if let (Watch::Standing(standing), true) = (&mut entry.watch, ticket.is_for_matview)
        {
            standing.finish_matview(outcome, now.instant);
        } else {
            entry.watch.finish_read(outcome, &mut Context::new(now, &mut outputs.batch));
        }
        self.agenda.mark_dirty(id);
    }

    /// Steps each rule that something has happened to, or whose time or turn has come.
    pub fn step(&mut self, now: &Now<'_>, outputs: &mut Outputs) {
        for id in self.agenda.take_due(now) {
            self.guard(id, outputs, |rules, outputs| rules.step_one(id, now, outputs));
        }
        while let Some(id) = self.budget.next_in_turn(now.instant) {
            self.guard(id, outputs, |rules, outputs| rules.step_one(id, now, outputs));
        }
        while now.arrangements.take_news() {
            for id in self.agenda.take_waiting_for_others() {
                self.guard(id, outputs, |rules, outputs| rules.step_one(id, now, outputs));
            }
        }
    }

    /// Steps the rules on changes that have too much to ask Postgres to wait for the commit.
    pub fn step_within_transaction(&mut self, now: &Now<'_>, outputs: &mut Outputs) {
        let is_urgent = |id: &RuleId| {
            self.is_on_changes(*id)
                && (self.congested.contains(id) || self.entries[id].watch.is_congested())
        };
        let touched = self.awaiting_commit.iter().chain(&self.congested).copied();
        for id in touched.filter(is_urgent).collect::<BTreeSet<_>>() {
            self.guard(id, outputs, |rules, outputs| rules.step_one(id, now, outputs));
        }
    }

    pub fn is_on_changes(&self, id: RuleId) -> bool {
        self.entries.get(&id).is_some_and(|entry| matches!(entry.watch, Watch::Change(_)))
    }

    /// Whether the stream should wait, even within a transaction.
    pub fn holds_up_transaction(&self) -> bool {
        self.congested.iter().any(|&id| self.is_on_changes(id))
    }

    fn step_one(&mut self, id: RuleId, now: &Now<'_>, outputs: &mut Outputs) {
        let RuleEntry { watch, awaited, planned, .. } = self.entries.get_mut(&id).expect(KNOWN);
        let stream_time =
            watch.plan().map_or(now.stream_time, |own| now.remotes.stream_time(own, now));
        let now = &Now { stream_time, ..*now };
        if let Some(plan) = watch.plan()
            && let Some(over) = awaited.take_if(|awaited| awaited.is_over(plan, now))
        {
            let mut cx = Context::new(now, &mut outputs.batch);
            let outcome;
            (outcome, cx.streams_have_passed) = over.end(plan, now);
            watch.finish_read(outcome, &mut cx);
        }

        let mut cx = Context::new(now, &mut outputs.batch);
        cx.turns = self.budget.turns(id, now.instant);
        cx.fingerprint = planned.as_ref().map(|own| &own.fingerprint);
        watch.step(&mut cx);
        if let Some(plan) = watch.plan().filter(|_| cx.wants.tick) {
            let remotes = now.remotes.not_heard_from_lately(plan, now.instant);
            outputs.commands.extend(remotes.map(Command::LookAt));
        }
        awaited.iter_mut().for_each(|awaited| awaited.step(&mut cx));
        watch.status().tell_lasting_error(&mut cx);
        cx.wake(watch.status().forget_old_cost(now.instant));
        let overdue_at = self.budget.wait(id, cx.wants.budget, now.instant);
        watch.status().note_overdue(cx.is_due(overdue_at));
        let wants = cx.wants;

        self.agenda.note(id, &wants, now, outputs);

        if let Watch::Held(held) = &watch {
            let active = Measurement::ActiveHolds(held.active_holds());
            outputs.commands.push(Command::Measure(id, active));
        }
        if watch.is_congested() {
            self.congested.insert(id);
        } else {
            self.congested.remove(&id);
        }
        if watch.urgency() == Urgency::Now {
            self.urgent.insert(id);
        }
        for request in wants.reads {
            outputs.commands.push(self.begin_read(id, request, now));
        }
    }

    fn begin_read(&mut self, id: RuleId, request: Request, now: &Now<'_>) -> Command {
        let RuleEntry { watch, planned, generation, read_began_at, reading_since, .. } =
            self.entries.get_mut(&id).expect(KNOWN);
        *read_began_at = now.stream_time;
        *reading_since = Some(now.instant);
        let (planned, plan) = planned.as_ref().zip(watch.plan()).expect("only an armed rule reads");
        let plan =
            plan.last_step.as_ref().filter(|_| request.is_unsplit).map_or(plan, |step| &step.whole);
        let charged = request.granted;
        charged.inspect(|&expected| self.budget.charge(expected, now.instant));
        let is_for_matview = matches!(request.question, Question::RefreshMatview);
        let ticket = Ticket {
            rule: id,
            generation: *generation,
            is_for_matview,
            is_unhurried: request.is_unhurried,
            charged,
        };
        let fingerprint = planned.fingerprint.clone();
        let job = Job { rule: watch.rule().clone(), plan: plan.clone(), fingerprint, request };
        Command::Read(ticket, Box::new(job))
    }

    /// Adds the states that must be stored now, and with `with_counters` all that have changed.
    pub fn store(&mut self, with_counters: bool, batch: &mut Batch) {
        if with_counters {
            let changed = self.entries.iter().filter(|(_, e)| e.watch.urgency() > Urgency::Never);
            self.urgent.extend(changed.map(|(id, _)| *id));
        }
        for id in &batch.forget {
            self.stored.remove(id);
        }
        for id in self.urgent.drain() {
            self.entries.get_mut(&id).expect(KNOWN).watch.store(batch);
            self.stored.insert(id);
        }
    }

    pub fn has_urgent_state(&self) -> bool {
        !self.urgent.is_empty()
    }

    pub fn stored_count(&self) -> usize {
        self.stored.len()
    }

    /// The oldest commit that a restart would need again. A rule that spans databases needs none,
    /// since it then reads everything.
    pub fn pending_since(&self) -> Option<Lsn> {
        let at_home = self.entries.iter().filter(|(id, _)| !self.spanning.contains(id));
        at_home.filter_map(|(_, entry)| entry.watch.pending_since()).min()
    }

    /// The oldest commit whose effect is not in every verdict yet, as far as a `sync` waits for it.
    pub fn awaited_since(&self, now: &Now<'_>) -> Option<Lsn> {
        let is_cut_off = |entry: &RuleEntry| {
            entry.reading_since.is_some_and(|since| since + REMOTE_PATIENCE < now.instant)
                && entry.watch.plan().is_some_and(|plan| !now.remotes.are_all_live(plan))
        };
        let watches = self.entries.values().filter(|own| !is_cut_off(own)).map(|own| &own.watch);
        watches.flat_map(|watch| [watch.pending_since(), watch.sweep_since()]).flatten().min()
    }

    pub fn is_congested(&self) -> bool {
        !self.congested.is_empty()
    }

    pub fn wake_at(&self) -> Option<Instant> {
        self.agenda.wake_at().into_iter().chain(self.budget.wake_at()).min()
    }
}
