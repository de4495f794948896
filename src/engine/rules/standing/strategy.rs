//! How a standing rule finds out what commits have done to its view. It has one ladder, and each
//! step down always works:
//!
//! | Step | Is left when | To go up again |
//! |---|---|---|
//! | a [`Circuit`] judges each commit | the stream does not say enough, too much waits, or any row may have changed | the view must be exact, but for slices that the circuit can work out |
//! | [`Keyed`] reads the slices that were touched | a change names no slice, or there are too many | the result must fit in the view |
//! | the whole query runs, in pages if it is slow | | |
//!
//! A plan says which step is its highest. A `require` that has no circuit counts [`Witnesses`] in
//! place of slices. After a read that Postgres has refused, the rule starts over.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use crate::{
    engine::{
        blame::{Blame, Causes, PendingRefresh, Routed, Transaction},
        circuit::{Circuit, MadeBy, Need, Output, Running, Stream},
        context::Context,
        memory::{Allowance, Memory},
        reads::{
            BYTES_A_ROW, Basis, Question, REST_FACTOR, Reading, Reply, Request, Schedule, Task,
        },
        refresh::{Completeness, Keyed, Mending, Witnesses},
        verdict::{Replacement, ViewRows},
        world::Now,
    },
    order::{Lsn, Timestamp},
    planner::{Goal, Part, Plan, Statement},
    rule::Rule,
};

const REST_AFTER_REFUSAL: Duration = Duration::from_secs(10);
const NEGLIGIBLE_FAILURE: Duration = Duration::from_millis(100);
const MAX_DOUBLINGS: u32 = 8;

pub struct Strategy {
    rule: Arc<Rule>,
    plan: Arc<Plan>,
    memory: Memory,
    /// For the commits and the slices that wait.
    waiting: Allowance,
    circuit: Option<Circuit>,
    output: Output,
    keyed: Keyed,
    /// The rule is their one claim, and has no parameters.
    witnesses: Option<Witnesses<()>>,
    /// Whom the last read for changes to begin was for.
    reader: ReadFor,
    /// A circuit that keeps being dropped must not read its state again and again: how long the
    /// last such read took, and until when no circuit begins.
    load_took: Duration,
    rests_until: Option<Instant>,
    slow_refusals: u32,
    /// A circuit has given up on the pending slices, and another would do the same.
    is_left_to_postgres: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum ReadFor {
    Output,
    /// The answer must be aligned with the stream, unless it only has keys to read ahead.
    Circuit {
        is_aligned: bool,
    },
    Keyed,
}

/// What a read for changes has led to.
pub enum ChangesRead {
    /// Take the commits that are ready, from [`Strategy::next_commit`].
    Commits,
    /// The circuit has read its state, which for so many keys was not what it had kept.
    Loaded { wrong_keys: u64 },
    /// The rows of some slices, as they were in the read's snapshot.
    Slices(Replacement),
}

impl Strategy {
    /// It knows nothing of the view until its first complete refresh.
    pub fn new(plan: &Arc<Plan>, rule: &Arc<Rule>, memory: &Memory) -> Self {
        let counts_witnesses = matches!(plan.goal, Goal::AtLeast(_)) && !has_circuit(plan);
        let witnesses = counts_witnesses.then(|| {
            let mut witnesses = Witnesses::new(plan.clone(), rule.threshold, Mending::Matters);
            witnesses.add((), Arc::default(), Causes::default());
            witnesses.stop_watching_unread();
            witnesses
        });
        Self {
            rule: rule.clone(),
            plan: plan.clone(),
            memory: memory.clone(),
            waiting: memory.for_waiting(),
            circuit: None,
            output: Output::default(),
            keyed: Keyed::new(plan.clone()),
            witnesses,
            reader: ReadFor::Keyed,
            load_took: Duration::ZERO,
            rests_until: None,
            slow_refusals: 0,
            is_left_to_postgres: false,
        }
    }

    /// Takes a change to one use of a table. Says whether [`Self::commit`] must follow.
    pub fn take_change(
        &mut self,
        routed: &mut Routed<'_>,
        rows: &ViewRows,
        schedule: &mut Schedule,
    ) -> bool {
        if let Some(circuit) = &mut self.circuit {
            match circuit.take_change(routed, (&self.output, rows)) {
                Some(awaits_commit) if self.has_room() => return awaits_commit,
                _ => self.fall_back(routed.txn.lsn, schedule),
            }
        }
        match &mut self.witnesses {
            Some(witnesses) => witnesses.take_change(routed),
            None => {
                let is_current = schedule.in_flight().is_none() && self.output.is_empty();
                self.keyed.take_change(routed, is_current.then_some(rows), schedule);
                if !self.has_room() {
                    self.keyed.give_up_slices(schedule);
                    self.count_waiting();
                }
            }
        }
        false
    }

    /// Gives the bytes that wait for this rule, with those that others share.
    fn count_waiting(&mut self) -> usize {
        let (own, logged) = self.circuit.as_ref().map_or((0, 0), Circuit::waiting_bytes);
        self.waiting.set(own + self.output.size() * BYTES_A_ROW + self.keyed.waiting_bytes());
        self.waiting.bytes() + logged
    }

    fn has_room(&mut self) -> bool {
        let bytes = self.count_waiting();
        self.memory.lets_wait(bytes)
    }

    pub fn commit(&mut self, txn: &mut Transaction, rows: &ViewRows, schedule: &mut Schedule) {
        if let Some(circuit) = &mut self.circuit
            && circuit.commit(txn, &mut self.output, rows).is_none()
        {
            self.fall_back(txn.lsn, schedule);
        }
    }

    /// The circuit cannot go on. Under load, only a complete refresh is sure to bring a `stream`
    /// rule's back, since it cannot read keys itself.
    fn fall_back(&mut self, since: Lsn, schedule: &mut Schedule) {
        self.drop_circuit();
        self.is_left_to_postgres = true;
        if self.plan.streams() {
            schedule.want_complete(PendingRefresh::at(since));
        }
    }

    /// Leaves the circuit, if there is one, for work that only slices or the whole query can do.
    pub fn drop_circuit(&mut self) -> &mut Keyed {
        if let Some(circuit) = self.circuit.take() {
            circuit.unjudged().for_each(|diff| self.keyed.take_unjudged(diff));
        }
        &mut self.keyed
    }

    /// Call this between reads. Begins a circuit once the view is exactly what the stream has led
    /// to, but for the slices that it can work out itself. Says whether it has.
    pub fn climb(&mut self, rows: &ViewRows, schedule: &Schedule, cx: &mut Context<'_>) -> bool {
        if schedule.complete().is_some() {
            self.drop_circuit();
            return false;
        }
        if self.circuit.is_some() || !has_circuit(&self.plan) {
            return false;
        }
        let rest = std::mem::take(&mut self.load_took) * REST_FACTOR;
        self.rests_until = self.rests_until.max(Some(cx.instant + rest));
        let limit = if self.plan.streams() { 0 } else { Running::MAX_SLICES };
        self.is_left_to_postgres &= self.keyed.pending().since().is_some();
        let is_exact = self.output.is_empty()
            && self.keyed.can_hand_over(limit)
            && !schedule.late.has_parked();
        if !is_exact || self.is_left_to_postgres || self.rests_until > Some(cx.instant) {
            return false;
        }
        if !schedule.is_passed_by_stream(cx) {
            cx.wants.tick |= self.pending_since().is_none();
            return false;
        }
        match Running::new(&self.rule, &self.plan, cx) {
            Some(running) => {
                self.circuit = Some(Circuit::new(running, Some(self.keyed.hand_over(cx.position))))
            }
            None => self.restore(rows, false),
        }
        true
    }

    /// A read for changes has been refused, which costs a complete refresh. So no circuit is
    /// risked for a while, and for longer if it was slow to fail.
    pub fn note_refusal(&mut self, took: Duration, now: Instant) {
        let rest = took * REST_FACTOR * (1 << self.slow_refusals.min(MAX_DOUBLINGS));
        self.slow_refusals += u32::from(took > NEGLIGIBLE_FAILURE);
        self.rests_until = self.plan.running().map(|_| now + rest.max(REST_AFTER_REFUSAL));
    }

    /// Forgets all but its rest.
    pub fn start_over(&mut self) {
        let Self { rests_until, slow_refusals, .. } = *self;
        *self =
            Self { rests_until, slow_refusals, ..Self::new(&self.plan, &self.rule, &self.memory) };
    }

    /// What the next monitor needs besides the rows, if it can go on without a complete refresh.
    pub fn save(&self, position: Lsn) -> Option<bool> {
        self.circuit.as_ref()?.save(position)
    }

    /// Has a `stream` rule go on from the view's rows.
    pub fn restore(&mut self, rows: &ViewRows, is_partial: bool) {
        let stream = Stream::new(&self.plan, rows.len(), is_partial).expect("only it is saved");
        self.circuit = Some(Circuit::new(stream, None));
        self.keyed.note_view(Completeness::Whole, true);
    }

    /// The oldest commit that waits for a read. This is asked often, and must be cheap.
    pub fn pending_since(&self) -> Option<Lsn> {
        let unjudged = self.circuit.as_ref().and_then(|circuit| circuit.unjudged().next());
        let all = [
            self.output.pending_since(),
            unjudged.map(|diff| diff.since),
            self.keyed.pending().since(),
            self.witnesses.as_ref().and_then(Witnesses::due_since),
        ];
        all.into_iter().flatten().min()
    }

    /// If all that is pending is a circuit's unjudged commits: until when the view is known to have
    /// been true.
    pub fn true_until(&self) -> Option<Timestamp> {
        let first = self.circuit.as_ref().filter(|own| !own.is_loading())?.unjudged().next()?;
        self.output.is_empty().then_some(first.commit.as_ref()?.time.earliest)
    }

    /// All commits that it has taken, and that neither the view nor the read under way covers.
    pub fn pending(&self) -> Option<PendingRefresh> {
        let mut pending = self.witnesses.as_ref().and_then(|witnesses| witnesses.pending(()));
        if let Some(since) = self.pending_since() {
            PendingRefresh { since, causes: self.blame_pending().of_all_rows() }
                .add_to(&mut pending);
        }
        pending
    }

    /// The pending commits, by the slices that they have touched where those are known. A read may
    /// have seen them, although it was not for them.
    pub fn blame_pending(&self) -> Blame {
        let mut blame = Blame::default();
        for (axis, key, causes) in self.output.causes_by_slice() {
            blame.add_slice(&self.plan, (Part { axis, lookup: None }, key), causes);
        }
        let diffs = self.circuit.iter().flat_map(Circuit::unjudged);
        for ((part, key), touched) in diffs.flat_map(|diff| &diff.slices) {
            blame.add_slice(&self.plan, (*part, key), &touched.causes);
        }
        self.keyed.pending().add_blame(&self.plan, &mut blame);
        let of_witnesses = self.witnesses.as_ref().and_then(|witnesses| witnesses.pending(()));
        of_witnesses.inspect(|pending| blame.anywhere.merge(&pending.causes));
        blame
    }

    /// Judges the commits that have waited for the last read, once the view has its result.
    pub fn catch_up(&mut self, rows: &ViewRows, schedule: &mut Schedule) {
        if let Some(since) = self.pending_since()
            && let Some(circuit) = &mut self.circuit
            && circuit.judge(&mut self.output, rows).is_none()
        {
            self.fall_back(since, schedule);
        }
    }

    /// Says what its pending work needs, having asked for a complete refresh if that is better.
    pub fn choose(&mut self, rows: &ViewRows, schedule: &mut Schedule, now: Instant) -> Need {
        self.catch_up(rows, schedule);
        if let Some(since) = self.witnesses.as_ref().and_then(Witnesses::due_since) {
            schedule.want_complete(PendingRefresh::at(since));
        }
        self.count_waiting();
        // A `stream` rule's refresh is one scan, and is soon due. Slices would be read for nothing.
        let is_reloading =
            self.plan.streams() && schedule.complete().is_some() && !self.keyed.is_being_paged();
        let has_just_loaded = matches!(self.reader, ReadFor::Circuit { .. });
        match (self.output.is_empty(), &mut self.circuit) {
            (false, _) if has_just_loaded || self.output.is_congested() => Need::ReadAtOnce,
            (false, _) => Need::Read,
            (true, Some(circuit)) => {
                circuit.need((&self.output, rows), schedule.complete_took(), now)
            }
            (true, None) if is_reloading => Need::NoRead,
            (true, None) if self.keyed.choose(rows, schedule, now) => Need::Read,
            (true, None) => Need::NoRead,
        }
    }

    /// Whether some commits must reach the view before a complete refresh or a page may.
    pub fn has_judged_commits(&self) -> bool {
        !self.output.is_empty()
    }

    /// Follows [`Self::choose`]. `None` if it turns out that there is nothing to read, or only
    /// everything.
    pub fn begin_changes(
        &mut self,
        rows: &ViewRows,
        schedule: &mut Schedule,
        cx: &Context<'_>,
    ) -> Option<(PendingRefresh, Request)> {
        let work = PendingRefresh::at(self.pending_since()?);
        if !self.output.is_empty() {
            self.reader = ReadFor::Output;
            return Some((work, self.output.begin_read()));
        }
        if let Some(loader) = self.circuit.as_mut().and_then(Circuit::loader) {
            let request = loader.begin_read(schedule.complete_took(), cx);
            let is_aligned = matches!(
                request.question,
                Question::ForInputs { statement: Statement::Arrangements, .. }
            );
            self.reader = ReadFor::Circuit { is_aligned };
            return Some((work, request));
        }
        self.reader = ReadFor::Keyed;
        self.is_left_to_postgres = false;
        self.keyed.begin_slices(rows, schedule)
    }

    /// Takes the rows out of the reading. `None` if they are of no use.
    pub fn finish_changes(
        &mut self,
        reading: &mut Reading,
        took: Duration,
        rows: &ViewRows,
        schedule: &mut Schedule,
        now: &Now<'_>,
    ) -> Option<ChangesRead> {
        let found =
            std::mem::replace(&mut reading.reply, Reply::ForInputs(Vec::new())).into_found();
        let snapshot = reading.snapshot.as_deref();
        match self.reader {
            ReadFor::Output | ReadFor::Keyed if reading.is_cut_short => None,
            ReadFor::Output => {
                self.output.finish_read(found, &self.plan).then_some(ChangesRead::Commits)
            }
            ReadFor::Keyed => Some(ChangesRead::Slices(
                self.keyed.finish_slices(found, snapshot, took, rows, schedule),
            )),
            ReadFor::Circuit { .. } => {
                self.load_took = took;
                let aligned =
                    snapshot.filter(|_| reading.lsn <= now.streamed && !schedule.late.has_parked());
                let loader = self.circuit.as_mut().and_then(Circuit::loader);
                let wrong_keys = loader
                    .filter(|_| !reading.is_cut_short)
                    .and_then(|loader| loader.finish_read(found, aligned, took));
                if wrong_keys.is_none() {
                    self.drop_circuit();
                    self.is_left_to_postgres = true;
                }
                Some(ChangesRead::Loaded { wrong_keys: wrong_keys.unwrap_or(0) })
            }
        }
    }

    /// See [`Output::pop`].
    pub fn next_commit(&mut self, rows: &ViewRows) -> Option<(Replacement, MadeBy)> {
        self.output.pop(rows)
    }

    /// A complete refresh begins, which covers all that is pending. Gives those commits.
    pub fn begin_complete(&mut self, refresh: PendingRefresh) -> PendingRefresh {
        assert!(self.output.is_empty(), "judged commits come before a complete refresh");
        self.witnesses.iter_mut().for_each(|witnesses| witnesses.begin_reading(&[()]));
        self.is_left_to_postgres = false;
        let work = self.drop_circuit().begin_complete(refresh);
        self.circuit = Stream::new(&self.plan, 0, false).map(Circuit::loading);
        work
    }

    /// Gives the commits that it was for, and those that have come meanwhile.
    pub fn finish_complete(&mut self, reading: &Reading, schedule: &Schedule) -> Blame {
        let rows = reading.reply.complete_rows();
        let mut of_witnesses = Causes::default();
        if let Some(witnesses) = &mut self.witnesses {
            let basis = reading.snapshot.clone().map(Basis::of);
            of_witnesses = witnesses.settle((), rows, basis.as_ref());
            witnesses.end_reading(&[()], basis.as_ref());
        }
        let mut blame = self.blame_pending();
        blame.anywhere.merge(&of_witnesses);
        self.keyed.finish_complete(reading.is_whole(), &mut blame);
        // Later commits, on top of a result that lacks an earlier one, may give a state that never was.
        let snapshot =
            reading.snapshot.as_ref().filter(|_| reading.is_whole() && !schedule.late.has_parked());
        match (&mut self.circuit, snapshot, Stream::new(&self.plan, rows.len(), false)) {
            (Some(circuit), Some(snapshot), Some(stream)) => circuit.load(stream, snapshot),
            _ => _ = self.drop_circuit(),
        }
        blame
    }

    /// A read for changes or a complete refresh could not run. What it was for is pending again.
    pub fn requeue(&mut self, task: Task, schedule: &mut Schedule) {
        if task.is_whole() {
            self.witnesses.iter_mut().for_each(|witnesses| witnesses.end_reading(&[()], None));
            self.drop_circuit();
        }
        self.circuit
            .iter_mut()
            .filter_map(Circuit::loader)
            .for_each(|loader| loader.abandon_read());
        self.keyed.requeue(schedule);
    }

    /// The view breaks the rule. If its rows may never have been there together, this says no, and
    /// has them read again.
    pub fn confirms_break(&mut self, position: Lsn) -> bool {
        self.circuit.is_some() || self.keyed.confirms_break(position)
    }

    /// Whether the read under way may take rows out of the view.
    pub fn may_remove_rows(&self, rows: &ViewRows) -> bool {
        self.keyed.may_remove_rows(rows)
    }

    /// Whether a read should end only once the stream has passed it: a circuit reads its state, or
    /// could begin afterwards.
    pub fn awaits_stream(&self, task: Task) -> bool {
        let could_climb =
            has_circuit(&self.plan) && self.circuit.is_none() && !self.keyed.is_being_paged();
        match (task, self.reader) {
            (Task::Changes, ReadFor::Circuit { is_aligned }) => {
                is_aligned && self.circuit.is_some()
            }
            (Task::Changes, ReadFor::Keyed) | (Task::Refresh | Task::Audit, _) => could_climb,
            _ => false,
        }
    }

    /// Whether it compares a complete refresh with the stream, which needs the primary's snapshot.
    pub fn needs_snapshot(&self) -> bool {
        self.plan.streams() || (self.witnesses.is_some() && !self.plan.axes.is_empty())
    }

    /// Whether it judges each commit in turn just now. A complete refresh would skip some, so an
    /// audit only compares.
    pub fn sees_every_commit(&self) -> bool {
        self.circuit.as_ref().is_some_and(|circuit| !circuit.is_loading())
    }

    pub fn begin_audit(&mut self) {
        self.circuit.iter_mut().filter_map(Circuit::loader).for_each(|loader| loader.begin_audit());
    }

    /// Whether the stream should wait for it to work off what it has. A `running` rule falls back
    /// instead, since its slices cost no scan.
    pub fn is_congested(&self) -> bool {
        self.plan.streams() && self.circuit.is_some() && self.output.is_congested()
    }

    /// Whether the view holds the result's rows, and not only their number.
    pub fn lists_rows(&self) -> bool {
        self.witnesses.is_none()
    }

    pub fn doubted_witnesses(&self) -> u64 {
        self.witnesses.as_ref().map_or(0, Witnesses::doubted)
    }
}

fn has_circuit(plan: &Plan) -> bool {
    plan.streams() || plan.running().is_some()
}
