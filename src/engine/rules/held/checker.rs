//! A held rule under one plan: it reads the holds that are due, many in one statement.
//!
//! Reading every hold is a *sweep*. It is a held rule's complete refresh, and goes in pages. Holds
//! that changes have made due are read first.

use std::sync::Arc;

use fastrand::Rng;

use super::holds::Holds;
use crate::{
    engine::{
        blame::{Causes, PendingRefresh, Routed},
        context::Context,
        reads::{
            Basis, Found, Outcome, Question, Reading, Remedy, Reply, Request, ResultRow, Schedule,
            Task, Timers, Withheld,
        },
        record::{HoldEnd, HoldOutcome},
        refresh::{Mending, Purpose, Sweep, Witnesses, causes_of_any_row},
        verdict::{Details, Status},
    },
    error::Error,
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
    phase: Phase,
    /// The holds of the read under way.
    in_flight: Vec<HoldId>,
    /// Halved when a batch fails, until the hold to blame stands alone.
    batch_size: usize,
    /// If its reads have no snapshot: the holds that were found broken, and may never have been.
    withheld: Option<Withheld<HoldId>>,
}

enum Phase {
    /// No hold has been read under this plan, or since the last error.
    Unread,
    Sweeping(Sweep<Cursor>),
    Swept,
}

struct Cursor {
    /// The first hold of the next page.
    next: HoldId,
    /// The sweep ends once no hold is due from here or earlier.
    began_at: Lsn,
    holds_in_all: usize,
    holds_passed: usize,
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
        mut schedule: Schedule,
        random: Rng,
        holds: &Holds,
    ) -> Self {
        schedule.timers = Timers::new(&rule, &plan, random);
        Self {
            witnesses: unread(&rule, &plan, holds),
            withheld: plan.has_no_snapshot().then(|| Withheld::new(&rule)),
            rule,
            plan,
            schedule,
            phase: Phase::Unread,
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
        self.withheld.iter_mut().for_each(|withheld| withheld.forget(&id));
        self.witnesses.remove(id);
    }

    pub fn make_due(&mut self, id: HoldId, since: Lsn) {
        self.witnesses.make_due(id, since, &Causes::default());
    }

    pub fn take_change(&mut self, routed: &mut Routed<'_>) {
        self.witnesses.take_change(routed);
    }

    pub fn want_sweep(&mut self, refresh: PendingRefresh) {
        self.schedule.want_complete(refresh);
    }

    pub fn hurry(&mut self, position: Lsn, holds: &Holds, status: &Status) {
        if self.schedule.hurry(position, self.plan.is_polled(), status.error().is_some()) {
            self.check_again(position, holds);
        }
    }

    /// Has every hold read again, or only the failed ones where those are all that is wrong.
    fn check_again(&mut self, position: Lsn, holds: &Holds) {
        if self.schedule.timers.is_periodic() || self.needs_sweep() {
            self.want_sweep(PendingRefresh::at(position));
        } else {
            holds.failed().for_each(|id| self.make_due(id, position));
        }
    }

    pub fn pending_since(&self) -> Option<Lsn> {
        self.schedule.pending_since(self.witnesses.due_since())
    }

    pub fn sweep_since(&self) -> Option<Lsn> {
        self.sweep()?.awaited_since()
    }

    fn sweep(&self) -> Option<&Sweep<Cursor>> {
        if let Phase::Sweeping(sweep) = &self.phase { Some(sweep) } else { None }
    }

    fn needs_sweep(&self) -> bool {
        matches!(self.phase, Phase::Unread)
    }

    pub fn step(&mut self, holds: &Holds, status: &mut Status, cx: &mut Context<'_>) {
        self.schedule.unpark(cx);
        if self.schedule.timers.take_recheck_if_due(cx) {
            self.check_again(cx.position, holds);
        }
        if self.schedule.in_flight().is_none()
            && (!self.needs_sweep() || cx.is_due(Some(cx.first_reads_at)))
        {
            self.begin_sweep_if_due(holds, cx);
            // The last holds of a sweep, or all that had failed, may have ended meanwhile.
            self.conclude(holds, status, cx);
            self.begin_read(holds, cx);
        }
        cx.wake(self.schedule.timers.wake_at(cx));
        let progress = |Sweep { cursor, .. }: &Sweep<Cursor>| {
            (cursor.holds_passed as f32 / cursor.holds_in_all.max(1) as f32).min(0.99)
        };
        status.note_progress(self.sweep().map(progress));
        status.note_doubted_witnesses(self.witnesses.doubted());
    }

    /// An audit gives way to a refresh. Any other sweep is finished first.
    fn begin_sweep_if_due(&mut self, holds: &Holds, cx: &mut Context<'_>) {
        if let Some(since) = self.witnesses.due_since().filter(|_| self.needs_sweep()) {
            self.want_sweep(PendingRefresh::at(since));
        }
        let purpose = if self.sweep_since().is_none()
            && cx.is_due(self.schedule.complete_due_at(cx.instant))
        {
            Purpose::Refresh(self.schedule.take_complete())
        } else if matches!(self.phase, Phase::Swept) && self.schedule.timers.is_audit_due(cx) {
            self.schedule.timers.audit_at = None;
            Purpose::Audit
        } else {
            return;
        };
        let began_at =
            if let Purpose::Refresh(refresh) = &purpose { refresh.since } else { cx.position };
        let cursor =
            Cursor { next: HoldId(i64::MIN), began_at, holds_in_all: holds.len(), holds_passed: 0 };
        self.phase = Phase::Sweeping(Sweep::new(purpose, cursor));
    }

    /// Takes the holds of the sweep's next page, if it may be read now.
    fn next_page(&mut self, holds: &Holds, cx: &mut Context<'_>) -> Option<PendingRefresh> {
        let Phase::Sweeping(sweep) = &mut self.phase else { return None };
        holds.ids_from(sweep.cursor.next).next()?;
        let work = sweep.may_read_page(self.schedule.partial_time.get(), &self.schedule, cx)?;
        self.in_flight =
            holds.ids_from(sweep.cursor.next).take(PAGE.min(self.batch_size)).collect();
        sweep.cursor.next = HoldId(self.in_flight.last()?.0 + 1);
        sweep.cursor.holds_passed += self.in_flight.len();
        Some(work)
    }

    fn begin_read(&mut self, holds: &Holds, cx: &mut Context<'_>) -> Option<()> {
        let due_since = self.witnesses.due_since().filter(|_| !self.needs_sweep());
        let (task, work) =
            match due_since.filter(|&since| self.schedule.may_begin_partial(since, cx)) {
                Some(since) => {
                    self.in_flight = self.witnesses.oldest_due(self.batch_size);
                    (Task::Changes, PendingRefresh::at(since))
                }
                None => (Task::Page, self.next_page(holds, cx)?),
            };
        let order = self.withheld.as_mut().map(|withheld| withheld.begin_read(task, cx));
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

        let request = Request { order: order.unwrap_or_default(), ..request };
        // A page too takes the holds in it that were due, and so their commits.
        self.schedule.begin(Task::Changes, work, request, &self.plan, cx);
        Some(())
    }

    pub fn awaits_stream(&self, reading: &Reading) -> bool {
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
        cx: &mut Context<'_>,
    ) {
        let took = outcome.took;
        let ids = std::mem::take(&mut self.in_flight);
        let (flight, result) = self.schedule.finish(outcome, Error::is_about_data, cx.instant);
        let since = flight.work.since;
        match result {
            Ok(reading) => {
                status.note_read(reading.at, true);
                if let Phase::Sweeping(sweep) = &mut self.phase {
                    sweep.took += took;
                }
                self.settle((&ids, since), reading, holds, cx);
                self.batch_size = (self.batch_size * 2).min(MAX_BATCH);
            }
            Err(Remedy::Retry(_)) => return self.requeue(&ids, since, holds),
            // The parameters of some of them are to blame.
            Err(Remedy::FallBack(refusal)) => match ids[..] {
                [id] if holds.args(id).is_some() => {
                    self.witnesses.end_reading(&ids, None);
                    holds.note_failed(id, refusal.to_string());
                }
                _ => {
                    self.batch_size = (ids.len() / 2).max(1);
                    self.requeue(&ids, since, holds);
                }
            },
            Err(Remedy::GiveUp(error)) => {
                self.witnesses = unread(&self.rule, &self.plan, holds);
                self.withheld.iter_mut().for_each(|own| *own = Withheld::new(&self.rule));
                self.phase = Phase::Unread;
                return self.schedule.give_up(&error, status, cx);
            }
        }
        self.conclude(holds, status, cx);
    }

    fn requeue(&mut self, ids: &[HoldId], since: Lsn, holds: &Holds) {
        self.witnesses.end_reading(ids, None);
        for &id in ids.iter().filter(|&&id| holds.args(id).is_some()) {
            self.make_due(id, since);
        }
    }

    fn settle(
        &mut self,
        (ids, since): (&[HoldId], Lsn),
        reading: Reading,
        holds: &mut Holds,
        cx: &mut Context<'_>,
    ) {
        let anywhere = self.causes_for_all(&reading, cx);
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
                    self.withheld.iter_mut().for_each(|withheld| withheld.forget(&id));
                    continue;
                }
                causes.merge(&anywhere);
                if let Some(since) = self.withhold(id, since, cx) {
                    self.witnesses.make_due(id, since, &causes);
                    has_withheld = true;
                    continue;
                }
                let Some(causes) =
                    holds.note_broken(id, causes.concluded(), reading.at, self.rule.grace)
                else {
                    continue;
                };
                cx.batch.holds.push(self.violation(id, &rows, causes, reading.is_cut_short));
            }
            holds.end(id);
            self.remove(id);
        }
        self.witnesses.end_reading(ids, basis.as_ref());
        self.withheld.iter_mut().for_each(Withheld::end_read);
        if has_withheld && self.withheld.as_ref().is_some_and(Withheld::are_stubborn) {
            self.schedule.pause_for_withheld(&self.plan, cx.instant);
        }
    }

    /// If a hold that was found broken may never have been, gives from where it is pending.
    fn withhold(&mut self, id: HoldId, since: Lsn, cx: &Context<'_>) -> Option<Lsn> {
        let withheld = self.withheld.as_mut()?;
        let is_certain = cx.streams_have_passed
            && !self.schedule.late.has_parked()
            && self.schedule.complete().is_none_or(|refresh| refresh.causes.rules_out_change())
            && !self.witnesses.may_be_harmed_meanwhile(id);
        if is_certain { None } else { withheld.withhold(id, true, since, cx) }
    }

    /// What may have broken any of the holds that were read.
    fn causes_for_all(&self, reading: &Reading, cx: &Context<'_>) -> Causes {
        let mut causes = causes_of_any_row(&self.schedule, self.sweep());
        if self.plan.timed || !self.schedule.can_tell_blame(reading, &self.plan, cx) {
            causes.mark_incomplete();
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
    fn conclude(&mut self, holds: &Holds, status: &mut Status, cx: &mut Context<'_>) {
        let mut swept_in = None;
        match &self.phase {
            Phase::Unread => return,
            Phase::Sweeping(Sweep { cursor, took, .. })
                if holds.ids_from(cursor.next).next().is_none()
                    && self.witnesses.due_since().is_none_or(|due| due > cursor.began_at) =>
            {
                swept_in = Some(*took);
                self.phase = Phase::Swept;
                self.witnesses.stop_watching_unread();
            }
            Phase::Sweeping(_) | Phase::Swept => {}
        }
        let had_error = status.error().is_some();
        match holds.error() {
            Some(error) => status.fail(error, cx.batch),
            None if matches!(self.phase, Phase::Swept) => status.recover(cx.batch),
            None => {}
        }
        status.note_result(cx.time);

        if let Some(took) = swept_in {
            self.schedule.rest_after_complete(took, cx.instant);
        }
        let is_in_error = status.error().is_some();
        if swept_in.is_some()
            || (is_in_error && !(had_error && self.schedule.timers.recheck_at.is_some()))
        {
            self.schedule.restart_timers(status, cx);
        }
    }
}
