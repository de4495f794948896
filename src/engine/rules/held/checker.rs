//! A held rule under one plan: it reads the holds that are due, many in one statement.
//!
//! Reading every hold is a *sweep*. It is a held rule's complete refresh, and goes in pages. Holds
//! that changes have made due are read first.

use std::{sync::Arc, time::Duration};

use fastrand::Rng;

use super::holds::Holds;
use crate::{
    engine::{
        blame::cause::{Causes, PendingRefresh, Source, Transaction},
        reads::{
            doubts::{Doubts, Scope},
            overlap::Basis,
            request::{Failure, Found, Outcome, Question, Reading, Reply, Request, ResultRow},
            schedule::{Funding, Schedule, Timers},
        },
        record::{Batch, HoldEnd, HoldOutcome},
        refresh::witnesses::{Mending, Witnesses},
        rules::agenda::Wants,
        verdict::{details::Details, status::Status},
        world::Now,
    },
    error::Error,
    filter::Change,
    order::Lsn,
    planner::{Goal, Plan, Statement},
    rule::{HoldId, Rule},
    value::Text,
};

const PAGE: usize = 1_000;
const MAX_BATCH: usize = 10_000;
/// Past this many holds, each keeps only a few witnesses.
const MANY_HOLDS: usize = 1_000;

pub struct Checker {
    rule: Arc<Rule>,
    plan: Arc<Plan>,
    witnesses: Witnesses<HoldId>,
    schedule: Schedule,
    timers: Timers,
    sweep: Sweep,
    /// A sweep has ended under this plan, well or badly.
    has_tried: bool,
    /// The holds of the read under way.
    in_flight: Vec<HoldId>,
    /// Halved when a batch fails, until the hold to blame stands alone.
    batch_size: usize,
    /// If its reads have no snapshot: the holds that were found broken, and may never have been.
    doubts: Option<Doubts<HoldId>>,
}

enum Sweep {
    /// No hold has been read under this plan, or since the last error.
    Needed,
    Running(Running),
    Done,
}

struct Running {
    refresh: PendingRefresh,
    /// No one waits for an audit.
    is_audit: bool,
    /// The first hold of its next page.
    next: HoldId,
    /// It has begun with so many holds, and has passed so many of them.
    holds_in_all: usize,
    holds_passed: usize,
    took: Duration,
}

fn unread(rule: &Rule, plan: &Arc<Plan>, holds: &Holds) -> Witnesses<HoldId> {
    let mending = if rule.grace.is_zero() { Mending::ComesTooLate } else { Mending::Matters };
    let mut witnesses = Witnesses::new(plan.clone(), rule.threshold, mending);
    holds.iter().for_each(|(id, args)| witnesses.add(id, args.clone(), Causes::unknown()));
    witnesses
}

impl Checker {
    pub fn new(
        rule: Arc<Rule>,
        plan: Arc<Plan>,
        schedule: Schedule,
        random: Rng,
        holds: &Holds,
    ) -> Self {
        Self {
            witnesses: unread(&rule, &plan, holds),
            timers: Timers::new(&rule, &plan, random),
            doubts: plan.has_no_snapshot().then(|| Doubts::new(&rule)),
            rule,
            plan,
            schedule,
            sweep: Sweep::Needed,
            has_tried: false,
            in_flight: Vec::new(),
            batch_size: MAX_BATCH,
        }
    }

    /// What carries over to the next plan.
    pub fn into_schedule(mut self) -> Schedule {
        if let Some(since) = self.pending_since().into_iter().chain(self.sweep_since()).min() {
            self.want_sweep(PendingRefresh::at(since));
        }
        self.schedule.for_new_plan()
    }

    pub fn plan(&self) -> &Arc<Plan> {
        &self.plan
    }

    pub fn add(&mut self, id: HoldId, args: Arc<[Text]>, since: Lsn) {
        // It may have been broken before we were told of it.
        self.witnesses.add(id, args, Causes::unknown());
        self.make_due(id, since);
    }

    pub fn remove(&mut self, id: HoldId) {
        self.doubts.iter_mut().for_each(|doubts| doubts.forget(&id));
        self.witnesses.remove(id);
    }

    pub fn make_due(&mut self, id: HoldId, since: Lsn) {
        self.witnesses.make_due(id, since, &Causes::default());
    }

    pub fn take_change(&mut self, occurrence: usize, change: &Change<'_>, txn: &mut Transaction) {
        let used = &self.plan.occurrences[occurrence];
        let mut source = Source::new(txn, change, used, self.rule.evidence);
        self.witnesses.take_change(occurrence, change, &mut source);
    }

    pub fn want_sweep(&mut self, refresh: PendingRefresh) {
        self.schedule.want_complete(refresh);
    }

    pub fn hurry(&mut self, position: Lsn, holds: &Holds, status: &Status) {
        if self.schedule.reads_at_sync(&self.plan, status.error().is_some()) {
            self.check_again(position, holds);
        }
        self.schedule.hurry(position);
    }

    /// Has every hold read again, or only the failed ones where those are all that is wrong.
    fn check_again(&mut self, position: Lsn, holds: &Holds) {
        if self.timers.is_periodic() || self.needs_sweep() {
            self.want_sweep(PendingRefresh::at(position));
        } else {
            holds.failed().for_each(|id| self.make_due(id, position));
        }
    }

    pub fn pending_since(&self) -> Option<Lsn> {
        let all = self.schedule.pending_since().into_iter().chain(self.witnesses.due_since());
        all.min().filter(|_| !self.schedule.has_timed_out())
    }

    pub fn sweep_since(&self) -> Option<Lsn> {
        self.running().filter(|running| !running.is_audit).map(|running| running.refresh.since)
    }

    fn running(&self) -> Option<&Running> {
        if let Sweep::Running(running) = &self.sweep { Some(running) } else { None }
    }

    fn needs_sweep(&self) -> bool {
        matches!(self.sweep, Sweep::Needed)
    }

    pub fn step(
        &mut self,
        holds: &Holds,
        status: &mut Status,
        now: &Now<'_>,
        wants: &mut Wants,
        batch: &mut Batch,
    ) {
        if let Some(refresh) = self.schedule.unpark(now) {
            self.want_sweep(refresh);
        }
        wants.snapshot = self.schedule.has_parked();
        if self.timers.take_recheck_if_due(now) {
            self.check_again(now.position, holds);
        }
        if self.schedule.in_flight().is_none()
            && (!self.needs_sweep() || wants.is_due(Some(now.first_reads_at), now))
        {
            self.begin_sweep_if_due(holds, now, wants);
            // The last holds of a sweep, or all that had failed, may have ended meanwhile.
            self.conclude(holds, status, now, batch);
            wants.read = self.next_read(holds, now, wants);
        }
        wants.wake(self.timers.wake_at(now));
        let progress = |running: &Running| {
            (running.holds_passed as f32 / running.holds_in_all.max(1) as f32).min(0.99)
        };
        status.note_progress(self.running().map(progress));
        status.note_doubted_witnesses(self.witnesses.doubted());
    }

    /// An audit gives way to a refresh. Any other sweep is finished first.
    fn begin_sweep_if_due(&mut self, holds: &Holds, now: &Now<'_>, wants: &mut Wants) {
        if let Some(since) = self.witnesses.due_since().filter(|_| self.needs_sweep()) {
            self.want_sweep(PendingRefresh::at(since));
        }
        let (refresh, is_audit) = if self.sweep_since().is_none()
            && wants.is_due(self.schedule.complete_due_at(now.instant), now)
            && let Some(refresh) = self.schedule.take_complete()
        {
            (refresh, false)
        } else if matches!(self.sweep, Sweep::Done) && self.timers.is_audit_due(now) {
            self.timers.audit_at = None;
            (PendingRefresh::at(now.position), true)
        } else {
            return;
        };
        self.sweep = Sweep::Running(Running {
            refresh,
            is_audit,
            next: HoldId(i64::MIN),
            holds_in_all: holds.len(),
            holds_passed: 0,
            took: Duration::ZERO,
        });
    }

    /// Takes the holds of the sweep's next page, if it may be read now.
    fn next_page(
        &mut self,
        holds: &Holds,
        now: &Now<'_>,
        wants: &mut Wants,
    ) -> Option<(Lsn, Funding)> {
        let awaited_since = self.sweep_since();
        let Sweep::Running(running) = &mut self.sweep else { return None };
        holds.ids_from(running.next).next()?;
        wants.is_due(Some(self.schedule.unblocked_at(now.instant)), now).then_some(())?;
        let funding = self.schedule.funding(awaited_since, !self.has_tried, now, wants)?;
        self.in_flight = holds.ids_from(running.next).take(PAGE.min(self.batch_size)).collect();
        running.next = HoldId(self.in_flight.last()?.0 + 1);
        running.holds_passed += self.in_flight.len();
        Some((awaited_since.unwrap_or(now.position), funding))
    }

    fn next_read(&mut self, holds: &Holds, now: &Now<'_>, wants: &mut Wants) -> Option<Request> {
        let due_since = self.witnesses.due_since().filter(|_| !self.needs_sweep());
        let due_at = due_since.map(|since| self.schedule.partial_due_at(since, now.instant));
        let (scope, (since, funding)) = match due_since.filter(|_| wants.is_due(due_at, now)) {
            Some(since) => {
                self.in_flight = self.witnesses.oldest_due(self.batch_size);
                (Scope::Changes, (since, Funding::Exempt))
            }
            None => (Scope::Page, self.next_page(holds, now, wants)?),
        };
        let order = self.doubts.as_mut().map(|doubts| doubts.begin_read(scope, now));
        self.witnesses.begin_reading(&self.in_flight);
        let inputs = self.in_flight.iter().map(|&id| {
            let args = holds.args(id).expect("only an active hold is due");
            std::iter::once(Some(id.0.to_string().into())).chain(args.iter().cloned()).collect()
        });
        let limit = match self.plan.goal {
            Goal::AtMost(bound) => bound.saturating_add(1).max(100),
            Goal::AtLeast(bound) if self.plan.axes.is_empty() => bound,
            Goal::AtLeast(bound) if holds.len() > MANY_HOLDS => bound.saturating_mul(2),
            Goal::AtLeast(_) => self.plan.goal.cap() as u64,
        };
        let statement = Statement::Holds { limit };
        let request =
            Request::new(Question::ForInputs { statement, lists: vec![inputs.collect()] });
        let is_budgeted = funding == Funding::Budget;
        let request = Request { is_budgeted, order: order.unwrap_or_default(), ..request };
        Some(self.schedule.begin(since, request, &self.plan, now))
    }

    pub fn may_blame(&self, reading: &Reading) -> bool {
        let Reply::ForInputs(found) = &reading.reply else { return false };
        let mut counts: Vec<Option<u64>> = vec![None; self.in_flight.len()];
        for Found { input, row, .. } in found {
            *counts[*input].get_or_insert(0) += u64::from(row.is_some());
        }
        (!self.plan.timed || self.plan.spans_databases())
            && counts.into_iter().flatten().any(|count| !self.plan.goal.is_met_by(count))
    }

    pub fn finish_read(
        &mut self,
        outcome: Outcome,
        holds: &mut Holds,
        status: &mut Status,
        now: &Now<'_>,
        batch: &mut Batch,
    ) {
        let Outcome { result, took } = outcome;
        let ids = std::mem::take(&mut self.in_flight);
        match result.map_err(Failure::into_refusal) {
            Ok(reading) => {
                let since = self.schedule.succeeded(&reading, Causes::default).since;
                self.schedule.rest_after_partial(took, now.instant);
                status.note_read(reading.at, true);
                if let Sweep::Running(Running { took: so_far, .. }) = &mut self.sweep {
                    *so_far += took;
                }
                self.settle((&ids, since), reading, holds, now, batch);
                self.batch_size = (self.batch_size * 2).min(MAX_BATCH);
            }
            // The parameters of some of them are to blame.
            Err(Ok(refusal)) if refusal.is_about_data() => {
                let since = self.schedule.refused(false).since;
                self.witnesses.end_reading(&ids, None);
                match ids[..] {
                    [id] if holds.args(id).is_some() => holds.note_failed(id, refusal.to_string()),
                    _ => {
                        self.batch_size = (ids.len() / 2).max(1);
                        self.requeue(&ids, since, holds);
                    }
                }
            }
            Err(Ok(refusal)) => {
                self.schedule.refused(refusal.is_timeout());
                self.schedule.rest_after_complete(took, now.instant);
                return self.give_up(&refusal, holds, status, now, batch);
            }
            Err(Err(why)) => {
                let since = self.schedule.blocked(now.instant).since;
                self.witnesses.end_reading(&ids, None);
                self.requeue(&ids, since, holds);
                if let Some(error) = self.schedule.blocked_too_long(&why, now.instant) {
                    self.schedule.take_complete();
                    self.give_up(&error, holds, status, now, batch);
                }
                return;
            }
        }
        self.conclude(holds, status, now, batch);
    }

    fn requeue(&mut self, ids: &[HoldId], since: Lsn, holds: &Holds) {
        for &id in ids.iter().filter(|&&id| holds.args(id).is_some()) {
            self.make_due(id, since);
        }
    }

    fn settle(
        &mut self,
        (ids, since): (&[HoldId], Lsn),
        reading: Reading,
        holds: &mut Holds,
        now: &Now<'_>,
        batch: &mut Batch,
    ) {
        let anywhere = self.causes_for_all(&reading, now);
        let mut answers: Vec<Option<Vec<ResultRow>>> = vec![None; ids.len()];
        for found in reading.reply.into_found() {
            answers[found.input].get_or_insert_default().extend(found.row);
        }
        let basis = reading.snapshot.map(Basis::of);
        let mut has_withheld = false;
        for (&id, answer) in ids.iter().zip(answers) {
            if holds.args(id).is_none() {
                continue;
            }
            // With no answer, it had ended in the very snapshot that was read.
            if let Some(rows) = answer {
                let mut causes = self.witnesses.settle(id, &rows, basis.as_ref());
                if self.plan.goal.is_met_by(rows.len() as u64) {
                    holds.note_true(id);
                    self.doubts.iter_mut().for_each(|doubts| doubts.forget(&id));
                    continue;
                }
                causes.merge(&anywhere);
                if let Some(since) = self.withhold(id, since, now) {
                    self.witnesses.make_due(id, since, &causes);
                    has_withheld = true;
                    continue;
                }
                let Some(causes) =
                    holds.note_broken(id, causes.concluded(), reading.at, self.rule.grace)
                else {
                    continue;
                };
                batch.holds.push(self.violation(id, &rows, causes, reading.is_cut_short));
            }
            holds.end(id);
            self.remove(id);
        }
        self.witnesses.end_reading(ids, basis.as_ref());
        self.doubts.iter_mut().for_each(Doubts::end_read);
        if has_withheld && self.doubts.as_ref().is_some_and(Doubts::are_stubborn) {
            self.schedule.pause_for_doubts(&self.plan, now.instant);
        }
    }

    /// If a hold that was found broken may never have been, gives from where it is pending.
    fn withhold(&mut self, id: HoldId, since: Lsn, now: &Now<'_>) -> Option<Lsn> {
        let doubts = self.doubts.as_mut()?;
        let is_certain = now.streams_have_passed
            && !self.schedule.has_parked()
            && self.schedule.complete().is_none_or(|refresh| refresh.causes.rules_out_change())
            && !self.witnesses.may_be_harmed_meanwhile(id);
        if is_certain { None } else { doubts.withhold(id, true, since, now) }
    }

    /// What may have broken any of the holds that were read.
    fn causes_for_all(&self, reading: &Reading, now: &Now<'_>) -> Causes {
        let mut causes = Causes::default();
        for refresh in
            self.schedule.complete().into_iter().chain(self.running().map(|own| &own.refresh))
        {
            causes.merge(&refresh.causes);
        }
        if self.plan.timed || !self.schedule.can_tell_blame(reading, &self.plan, now) {
            causes.doubt();
        }
        causes.seen_by(reading.snapshot.as_deref())
    }

    fn violation(
        &self,
        hold: HoldId,
        rows: &[ResultRow],
        causes: Causes,
        is_cut_short: bool,
    ) -> HoldOutcome {
        let is_shown = |row: &&ResultRow| {
            matches!(self.plan.goal, Goal::AtMost(_)) && !(is_cut_short && row.is_blank())
        };
        let added: Vec<_> = rows.iter().filter(is_shown).map(|row| &row.data).collect();
        let details = Details {
            row_count: Some(rows.len() as u64),
            truncated: is_cut_short && added.len() < rows.len(),
            added,
            causes: Some(causes),
            ..Details::default()
        };
        HoldOutcome { hold, end: HoldEnd::Violated, details: Some(details.for_hold()) }
    }

    /// Ends a sweep that has no hold left to read, and brings the rule's error up to date.
    fn conclude(&mut self, holds: &Holds, status: &mut Status, now: &Now<'_>, batch: &mut Batch) {
        let mut swept_in = None;
        match &self.sweep {
            Sweep::Needed => return,
            Sweep::Running(Running { refresh, next, took, .. })
                if holds.ids_from(*next).next().is_none()
                    && self.witnesses.due_since().is_none_or(|due| due > refresh.since) =>
            {
                swept_in = Some(*took);
                self.sweep = Sweep::Done;
                self.has_tried = true;
                self.witnesses.stop_watching_unread();
            }
            Sweep::Running(_) | Sweep::Done => {}
        }
        let had_error = status.error().is_some();
        match holds.error() {
            Some(error) => status.fail(error, batch),
            None if matches!(self.sweep, Sweep::Done) => status.recover(batch),
            None => {}
        }
        status.note_result(now.time);

        if let Some(took) = swept_in {
            self.schedule.rest_after_complete(took, now.instant);
        }
        let is_in_error = status.error().is_some();
        if swept_in.is_some() || (is_in_error && !(had_error && self.timers.recheck_at.is_some())) {
            self.timers.restart(&self.schedule, is_in_error, now);
        }
    }

    /// Leaves the rule an error. A relevant change, a `sync` or a timer will try it again.
    fn give_up(
        &mut self,
        error: &Error,
        holds: &Holds,
        status: &mut Status,
        now: &Now<'_>,
        batch: &mut Batch,
    ) {
        status.fail_to_evaluate(&self.rule.name, error.to_string(), batch);
        self.witnesses = unread(&self.rule, &self.plan, holds);
        self.doubts.iter_mut().for_each(|doubts| *doubts = Doubts::new(&self.rule));
        self.sweep = Sweep::Needed;
        self.has_tried = true;
        self.timers.restart(&self.schedule, true, now);
    }
}
