//! The last step of a split rule, from the rows of its inner query to its own.
//!
//! The inner query is watched as any rule is, with a verdict of its own that tells no one. When its
//! rows change, the last step reads their slices again, all in one statement, since rows from
//! different snapshots may never have been there together. An inner row that has only just come may
//! be missing from those. Where that could turn the verdict or change the rule's rows,
//! the whole query has the last word.

use std::{collections::BTreeMap, time::Duration};

use super::armed::Armed;
use crate::{
    engine::{
        blame::{Cause, Causes, PendingRefresh},
        context::Context,
        reads::{
            InFlight, Outcome, Question, Reading, Remedy, Reply, Request, ResultRow, Schedule, Task,
        },
        refresh::TYPICAL_SLICE,
        verdict::{Finding, Status, Verdict},
        world::Now,
    },
    order::{Lsn, Timestamp},
    planner::{Axis, Goal, Inputs, LastStep, MAX_ROWS, Part, Plan, Statement, digest_of},
    rule::Rule,
    value::Key,
};

const SPLIT: &str = "only a plan with a last step is split";
/// Slices that would take less than this are read whatever the whole query costs.
const NEGLIGIBLE: Duration = Duration::from_millis(20);

pub struct Split {
    pub inner: Verdict,
    /// The last step is its complete refresh.
    schedule: Schedule,
    /// No change has come since the read under way began, when the inner view was settled. And the
    /// read misses no commit that the inner view has, which it may have had from a standby.
    is_undisturbed: bool,
    /// The last result may be from inner rows that the inner view has yet to see, and may never. It
    /// need not show what these commits did, for which it was read, so they stay to be blamed.
    ahead: Option<Causes>,
    needs_whole: bool,
    /// A `sync` waits here, until the result is known to be of one moment since its call.
    sync_at: Option<Lsn>,
    /// The inner rows were too many to be read by their slices.
    pub has_many_rows: bool,
}

fn last_step(plan: &Plan) -> &LastStep {
    plan.last_step.as_ref().expect(SPLIT)
}

impl Split {
    pub fn new(rule: &Rule, plan: &Plan, now: &Now<'_>) -> Self {
        let mut schedule = Schedule::default();
        schedule.want_complete(PendingRefresh { since: now.position, causes: Causes::unknown() });
        Self {
            inner: Verdict::unseen(rule, &plan.axes),
            schedule,
            is_undisturbed: false,
            ahead: None,
            needs_whole: false,
            sync_at: None,
            has_many_rows: false,
        }
    }

    pub fn is_reading(&self) -> bool {
        self.schedule.in_flight().is_some()
    }

    pub fn pending_since(&self) -> Option<Lsn> {
        self.schedule.pending_since(self.sync_at)
    }

    pub fn hurry(&mut self, position: Lsn, plan: &Plan, status: &Status) {
        if last_step(plan).over_rows.is_some() && !self.schedule.failures.has_timed_out() {
            self.sync_at.get_or_insert(position);
        }
        if self.schedule.hurry(position, plan.is_polled(), status.error().is_some()) {
            self.schedule.want_complete(PendingRefresh::at(position));
        }
    }

    /// `cause` is asked only while there are too few witnesses, when every change counts.
    pub fn note_change(&mut self, plan: &Plan, cause: impl FnOnce() -> Cause) {
        self.is_undisturbed = false;
        if last_step(plan).over_rows.is_none() && self.inner.status.is_violated() {
            self.schedule.want_complete(PendingRefresh::of(&cause()));
        }
    }

    /// The inner query has been read.
    pub fn follow_inner(&mut self, now: &Now<'_>) {
        for causes in self.inner.take_journal().into_iter().chain(self.ahead.take()) {
            self.schedule.want_complete(PendingRefresh { since: now.position, causes });
        }
    }

    /// Slices that were read at different moments may hide a change of the result. The next reads
    /// will show it, but a `sync` must not return before. So if writes go on, the whole query runs.
    fn serve_sync(&mut self, armed: &Armed, cx: &mut Context<'_>) {
        let Some(at) =
            self.sync_at.filter(|&at| armed.pending_since().is_none_or(|since| since > at))
        else {
            return;
        };
        if !armed.is_settled() {
            self.needs_whole = true;
            self.schedule.want_complete(PendingRefresh::at(at));
            self.sync_at = None;
        } else if self.schedule.complete().is_none() {
            let is_passed =
                [armed.schedule(), &self.schedule].iter().all(|own| own.is_passed_by_stream(cx));
            cx.wants.tick |= !is_passed;
            self.sync_at.take_if(|_| is_passed);
        }
    }

    /// Begins the last step if it is due, and the inner query has no read under way.
    pub fn step(&mut self, armed: &Armed, verdict: &mut Verdict, cx: &mut Context<'_>) {
        self.schedule.unpark(cx);
        if self.is_reading() || !armed.is_between_reads() {
            return;
        }
        let plan = armed.plan();
        self.serve_sync(armed, cx);
        let deadline = verdict.deadline().filter(|_| verdict.status.error().is_none());
        let has_waited = deadline.is_some_and(|deadline| cx.has_come(deadline));
        cx.wake(self.schedule.timers.wake_at(cx));
        if self.schedule.timers.take_recheck_if_due(cx) || has_waited {
            self.schedule.want_complete(PendingRefresh::at(cx.position));
        }
        let Some(since) = self.schedule.complete().map(|refresh| refresh.since) else { return };
        let step = last_step(plan);
        if step.over_rows.is_none() && !self.inner.status.is_violated() && !has_waited {
            let causes = self.schedule.take_complete().causes;
            let rows = matches!(step.whole.goal, Goal::AtLeast(_))
                .then(|| ResultRow::blank(Box::default()));
            let total = u64::from(rows.is_some());
            self.schedule.timers.recheck_at = None;
            apply(verdict, step, (Vec::from_iter(rows), total), cx.time, causes, cx);
            return cx.wake(Some(cx.instant));
        }

        let slices_take = TYPICAL_SLICE * self.inner.rows().len() as u32;
        let whole_takes = armed.schedule().complete_took().max(self.schedule.complete_took());
        self.has_many_rows = step.over_rows.is_some() && slices_take > whole_takes.max(NEGLIGIBLE);
        let by_slices = step.over_rows.is_some() && !self.needs_whole && !self.has_many_rows;
        if by_slices && !self.schedule.may_begin_partial(since, cx) {
            return;
        }
        let request = match by_slices.then(|| self.slices(plan)).flatten() {
            Some(question) => Request { expected_time: slices_take, ..Request::new(question) },
            None => {
                if !self.schedule.may_begin_complete(cx) {
                    return;
                }
                let question = Question::Complete { limit: step.whole.goal.cap(), page: None };

                Request {
                    acknowledged: verdict.rows().acknowledged_rows(),
                    expected_time: whole_takes,
                    is_unsplit: true,
                    ..Request::new(question)
                }
            }
        };
        let work = self.schedule.take_complete();
        let task = if request.is_unsplit { Task::Refresh } else { Task::Changes };
        self.is_undisturbed = armed.is_settled() && !self.schedule.late.has_parked();
        self.schedule.timers.recheck_at = None;
        self.schedule.begin(task, work, request, plan, cx);
    }

    /// Each inner row's slice, on the axis that the last step takes it to belong to. `None` if some
    /// row has none.
    fn slices(&self, plan: &Plan) -> Option<Question> {
        let mut by_axis: BTreeMap<usize, BTreeMap<Key, Inputs>> = BTreeMap::new();
        for (_, row) in self.inner.rows().iter() {
            let values = |axis: &Axis| &row.values[axis.values.clone()];
            let axes = plan.axes.iter().enumerate().filter(|(_, own)| own.has_slice(values(own)));
            let (number, axis) = axes.min_by_key(|(_, axis)| values(axis).contains(&None))?;
            let inputs = row.values[axis.values.clone()].into();
            by_axis.entry(number).or_default().insert(row.slice(axis)?, inputs);
        }
        let parts = by_axis.keys().map(|&axis| Part { axis, lookup: None }).collect();
        let lists = by_axis.into_values().map(|slices| slices.into_values().collect()).collect();
        Some(Question::ForInputs { statement: Statement::LastStep(parts), lists })
    }

    /// Whether to wait for the stream, which tells whether any change has come meanwhile.
    pub fn awaits_stream(&self, plan: &Plan, reading: &Reading) -> bool {
        let is_monotone = last_step(plan).over_rows.as_ref().is_some_and(|step| step.is_monotone);
        !is_monotone || self.schedule.task() == Some(Task::Refresh) || reading.reply.has_rows()
    }

    pub fn finish_read(
        &mut self,
        outcome: Outcome,
        armed: &Armed,
        verdict: &mut Verdict,
        cx: &mut Context<'_>,
    ) {
        let is_whole = self.schedule.task() == Some(Task::Refresh);
        let (InFlight { work, .. }, result) =
            self.schedule.finish(outcome, |_| !is_whole, cx.instant);
        match result {
            Ok(reading) => {
                self.schedule.has_tried = true;
                self.is_undisturbed &= !self.schedule.late.has_parked();
                verdict.status.note_read(reading.at, is_whole);
                self.needs_whole =
                    !self.take_result(reading, work.causes.clone(), armed, verdict, cx);
                if !self.needs_whole {
                    return;
                }
            }
            Err(Remedy::Retry(_)) => {}
            Err(Remedy::FallBack(_)) => self.needs_whole = true,
            Err(Remedy::GiveUp(error)) => {
                self.needs_whole = false;
                self.ahead.get_or_insert_default().merge(&work.causes);
                return self.schedule.give_up(&error, &mut verdict.status, cx);
            }
        }
        self.schedule.want_complete(work);
    }

    /// False if only the whole query can be trusted.
    fn take_result(
        &mut self,
        reading: Reading,
        mut causes: Causes,
        armed: &Armed,
        verdict: &mut Verdict,
        cx: &mut Context<'_>,
    ) -> bool {
        let step = last_step(armed.plan());
        let is_exact = self.is_undisturbed && reading.lsn <= cx.streamed;
        let (result, is_from_inner_view) = match reading.reply {
            Reply::ForInputs(found) => {
                let read =
                    found.iter().find_map(|one| one.looked_up.as_ref()?[0].as_ref()?.parse().ok());
                let kept = digest_of(self.inner.rows().iter().map(|(_, row)| &*row.data));
                let rows: Vec<ResultRow> = found.into_iter().filter_map(|one| one.row).collect();
                let is_met = step.whole.goal.is_met_by(rows.len() as u64);
                let is_monotone = step.over_rows.as_ref().is_some_and(|step| step.is_monotone);
                let keeps_verdict =
                    is_met != verdict.status.is_violated() || (!is_met && is_monotone);
                let is_sure = is_exact || (keeps_verdict && keeps_rows(&rows, step, verdict));
                if !is_sure || reading.is_cut_short || rows.len() > MAX_ROWS {
                    return false;
                }
                let total = rows.len() as u64;
                ((rows, total), read == Some(kept))
            }
            reply => (reply.into_complete(), is_exact),
        };
        self.ahead.take().inspect(|earlier| causes.merge(earlier));
        if !is_from_inner_view {
            self.ahead = Some(causes.clone());
            causes.mark_incomplete();
        }
        apply(verdict, step, result, reading.at, causes, cx);
        true
    }
}

/// Only a `forbid` lists its rows.
fn keeps_rows(rows: &[ResultRow], step: &LastStep, verdict: &Verdict) -> bool {
    let mut read: Vec<&str> = rows.iter().map(|row| &*row.data).collect();
    let mut known: Vec<&str> = verdict.rows().iter().map(|(_, row)| &*row.data).collect();
    read.sort_unstable();
    known.sort_unstable();
    matches!(step.whole.goal, Goal::AtLeast(_)) || read == known
}

fn apply(
    verdict: &mut Verdict,
    step: &LastStep,
    (rows, total): (Vec<ResultRow>, u64),
    at: Timestamp,
    causes: Causes,
    cx: &mut Context<'_>,
) {
    let (goal, causes) = (step.whole.goal, causes.concluded());
    verdict.restart_interrupted_waits(true, |_| true);
    verdict.status.recover(cx.batch);
    match goal {
        Goal::AtMost(_) => verdict.replace_all(rows, total, |_| causes.clone(), at),
        Goal::AtLeast(_) => verdict.replace_all_by_count(rows.len() as u64),
    }
    let is_broken = verdict.count(goal, Some(at));
    verdict.judge(goal, is_broken, Finding { at, until: Some(at), causes }, cx);
}
