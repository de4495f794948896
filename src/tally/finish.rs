//! Takes the outcome of a read into the view and the verdict.

use std::{sync::Arc, time::Duration};

use super::{
    Basis, Flight, Now, STANDING, Tally, Task, Tracker, Unobserved, Urgency,
    cause::{Causes, Debt},
    read::{Line, Outcome, Reading, Row},
    record::Batch,
    slices::Slices,
    verdict::{Finding, Verdict},
};
use crate::{
    analysis::{Goal, Plan, ROW_CAP},
    order::{Lsn, Timestamp},
};

impl Tally {
    pub fn finish_materializing(&mut self, outcome: Outcome, now: &Now<'_>) {
        if let Some(native) = &mut self.native {
            native.finish(outcome, now);
            self.mark(Urgency::Later);
        }
    }

    pub fn finish(&mut self, Outcome { result, took }: Outcome, now: &Now<'_>, batch: &mut Batch) {
        let (Some(flight), Some(plan)) = (self.flight.take(), self.plan.clone()) else { return };
        let (news, evaluated) = (batch.news(), self.verdict.state.evaluated);
        match result {
            Ok(reading) => self.take_reading(&plan, flight, reading, took, now, batch),
            Err(failure) => self.take_failure(flight, failure, took, now, batch),
        }
        self.mark(if batch.news() > news || !evaluated { Urgency::Now } else { Urgency::Later });
    }

    fn mark(&mut self, urgency: Urgency) {
        if urgency > self.unstored {
            self.unstored = urgency;
        }
    }

    fn take_reading(
        &mut self,
        plan: &Plan,
        flight: Flight,
        reading: Reading,
        took: Duration,
        now: &Now<'_>,
        batch: &mut Batch,
    ) {
        self.schedule.unblocked();
        self.timed_out = false;
        self.read_at = self.read_at.max(reading.lsn);
        self.verdict.state.checked_at = Some(reading.at);
        self.verdict.state.refreshes += u64::from(!matches!(flight.task, Task::Steps(_)));
        if let Some(snapshot) =
            reading.snapshot.as_ref().filter(|snapshot| !flight.awaited.iter().all(|&xid| snapshot.sees(xid)))
        {
            self.schedule.park(&flight.awaited, snapshot, &flight.task.causes());
            self.audit = None;
        }
        if reading.as_written {
            self.audit = None; // such rows do not say which slices they are in
        }
        match flight.task {
            Task::Complete(..) | Task::Audit => self.schedule.rest_after_whole(took, now.instant),
            _ => self.schedule.rest_after_partial(took, now.instant),
        }

        match flight.task {
            Task::Complete(causes, absorbed) => {
                self.take_complete(plan, reading, causes, &absorbed, now, batch);
                self.set_timers(now);
                self.native
                    .iter_mut()
                    .filter(|native| native.owed_since().is_none())
                    .for_each(|native| native.schedule.owe(Debt::at(flight.since)));
            }
            Task::Audit => {
                self.compare(plan, &rows_of(reading.lines), reading.at);
                self.set_timers(now);
            }
            Task::Slices(slices) => {
                self.slice_takes = took / slices.len().max(1) as u32;
                let (old, new) = slices.diff(plan, reading.lines, &self.verdict.rows, reading.snapshot.as_ref());
                if self.verdict.rows.len() - old.len() + new.len() > ROW_CAP {
                    self.sliced = false;
                    return self.owe_whole(Debt { since: flight.since, causes: slices.causes() });
                }
                self.verdict.rows.replace(old, new, reading.at, Verdict::key_grace(&self.rule));
                self.coherent = slices.cover_view;
                // Other slices are only known to be as they were when this read began.
                let until = (self.schedule.whole.is_none() && !plan.timed).then_some(flight.stream_time);
                self.conclude(
                    plan,
                    reading.at,
                    until,
                    Causes::default(),
                    &Now { position: flight.since, ..*now },
                    batch,
                );
            }
            Task::Steps(count) => self.take_steps(plan, count, reading.lines, flight.since, now, batch),
            Task::Holds(ids) => {
                if let Tracker::Held(holds) = &mut self.tracker {
                    holds.settle(plan, &ids, reading, took, batch);
                }
                self.conclude_holds(plan, now, batch);
            }
        }
    }

    fn compare(&mut self, plan: &Plan, read: &[Row], at: Timestamp) {
        if let Some(audit) = self.audit.as_mut().filter(|audit| audit.at.is_none()) {
            audit.compare(plan, &self.verdict.rows, self.verdict.state.row_count.unwrap_or(0), read, at);
            self.audit.take_if(|audit| !audit.has_suspects());
        }
    }

    fn take_complete(
        &mut self,
        plan: &Plan,
        reading: Reading,
        mut causes: Causes,
        absorbed: &Slices,
        now: &Now<'_>,
        batch: &mut Batch,
    ) {
        let Reading { snapshot, at, as_written, lines, .. } = reading;
        let total = lines.first().and_then(|line| u64::try_from(line.n).ok()).unwrap_or(0);
        let read = rows_of(lines);
        self.compare(plan, &read, at);
        let unobserved = std::mem::replace(&mut self.unobserved, Unobserved::No);
        let everywhere = unobserved == Unobserved::Everywhere || self.verdict.state.error.is_some();
        let is_interrupted =
            |causes: &Causes| everywhere || (unobserved == Unobserved::WhereTouched && !causes.is_empty());
        self.verdict.recover(batch);
        self.verdict.unlisted = total.saturating_sub(read.len() as u64);
        (self.sliced, self.coherent) = (self.verdict.unlisted == 0 && !as_written, true);

        // The commit that did it may have been streamed while this was being read.
        self.schedule.whole.iter().for_each(|debt| causes.merge(&debt.causes));
        causes.merge(&absorbed.untraceable_causes(plan));
        let mut causes = causes.seen_by(snapshot.as_ref());

        if let Tracker::Witness(witnesses) = &mut self.tracker {
            causes.merge(&witnesses.settle(STANDING, &read, &snapshot.clone().map(Arc::new)));
            witnesses.end_reading(&[STANDING]);
            self.verdict.rows.clear();
            self.verdict.state.row_count = Some(read.len() as u64);
        } else {
            let pending = if let Tracker::Slices(pending) = &self.tracker { Some(pending) } else { None };
            let blame = |row: &Row| {
                let mut own = Causes::default();
                pending.into_iter().chain([absorbed]).for_each(|slices| slices.blame(plan, row, &mut own));
                Some(own.seen_by(snapshot.as_ref())).filter(|own| !own.is_empty()).unwrap_or_else(|| causes.clone())
            };
            if everywhere || unobserved != Unobserved::No {
                self.verdict.rows.forget_waiting(|row| is_interrupted(&blame(row)));
            }
            let old = self.verdict.rows.iter().map(|(id, row)| (id, blame(row))).collect();
            let new = read.into_iter().map(|row| (blame(&row), row)).map(|(causes, row)| (row, causes)).collect();
            self.verdict.rows.replace(old, new, at, Verdict::key_grace(&self.rule));
        }
        if is_interrupted(&causes) || is_interrupted(&absorbed.causes()) {
            self.verdict.state.turning_since = None;
        }
        let partial = match &mut self.tracker {
            Tracker::Stream(stream) => {
                stream.loaded(plan, &self.verdict.rows, snapshot.as_ref().filter(|_| self.sliced), &mut self.schedule)
            }
            _ => false,
        };
        self.basis = snapshot.map(|snapshot| Basis { snapshot, position: Lsn::default(), partial });
        self.conclude(plan, at, Some(at), causes, now, batch);
    }

    fn take_steps(
        &mut self,
        plan: &Plan,
        count: usize,
        lines: Vec<Line>,
        since: Lsn,
        now: &Now<'_>,
        batch: &mut Batch,
    ) {
        let Tracker::Stream(stream) = &mut self.tracker else { return };
        let Some(steps) = stream.take(plan, count, lines) else {
            return stream.abandon(since, &mut self.schedule);
        };
        for step in steps {
            let (commit, partial) = (step.commit.clone(), step.partial);
            if let Some(deadline) = self.verdict.deadline(&self.rule).filter(|deadline| *deadline <= commit.at) {
                self.conclude(plan, deadline, Some(commit.at), Causes::default(), now, batch);
            }
            let (old, new) = step.diff(&self.verdict.rows);
            self.verdict.rows.replace(old, new, commit.at, Verdict::key_grace(&self.rule));
            self.conclude(plan, commit.at, Some(commit.at), Causes::of(&commit), now, batch);
            if let Some(basis) = &mut self.basis {
                (basis.position, basis.partial) = (commit.lsn, partial);
            }
        }
    }

    /// Judges the rule by its view, which changed `at` one time and may be known to be true `until` another.
    pub(super) fn conclude(
        &mut self,
        plan: &Plan,
        at: Timestamp,
        until: Option<Timestamp>,
        causes: Causes,
        now: &Now<'_>,
        batch: &mut Batch,
    ) {
        let (goal, count) = match self.tracker {
            Tracker::Witness(_) => (plan.goal, self.verdict.state.row_count),
            Tracker::Held(_) => (Goal::AtMost(0), Some(0)),
            Tracker::Slices(_) | Tracker::Stream(_) => (plan.goal, None),
        };
        let finding = Finding { goal, count, at, until, causes };
        let broken = self.verdict.count(&self.rule, &finding);
        if let (Tracker::Slices(slices), false) = (&mut self.tracker, broken == self.verdict.state.violated) {
            // Rows from different snapshots may never have been there together.
            if broken && !self.coherent && goal != Goal::AtMost(0) {
                return slices.doubt_view(Debt::at(now.position));
            }
            // The change that mended this slice may have broken one that the stream did not name.
            if !broken && until.is_none() && self.schedule.whole.is_some() {
                return;
            }
        }
        self.verdict.judge(&self.rule, broken, finding, batch);
    }

    /// A held rule is never violated itself, but is an error while any of its holds cannot be checked.
    pub(super) fn conclude_holds(&mut self, plan: &Plan, now: &Now<'_>, batch: &mut Batch) {
        let Tracker::Held(holds) = &mut self.tracker else { return };
        let (swept, error) = (holds.end_sweep(), holds.error());
        let had_error = self.verdict.state.error.is_some();
        match error {
            Some(error) => self.verdict.fail(error, batch),
            None if !holds.is_sweeping() => self.verdict.recover(batch),
            None => {}
        }
        if !self.verdict.state.evaluated || had_error != self.verdict.state.error.is_some() {
            self.unstored = Urgency::Now;
        }
        self.verdict.rows.clear();
        self.conclude(plan, now.time, Some(now.time), Causes::default(), now, batch);
        if let Some(took) = swept {
            self.schedule.rest_after_whole(took, now.instant);
            self.set_timers(now);
        } else if self.verdict.state.error.is_some() && (!had_error || self.recheck_at.is_none()) {
            self.set_timers(now);
        }
    }
}

impl Task {
    fn causes(&self) -> Causes {
        match self {
            Self::Complete(causes, slices) => {
                let mut all = slices.causes();
                all.merge(causes);
                all
            }
            Self::Slices(slices) => slices.causes(),
            Self::Audit | Self::Steps(_) | Self::Holds(_) => Causes::default(),
        }
    }
}

fn rows_of(lines: Vec<Line>) -> Vec<Row> {
    lines.into_iter().filter_map(|line| line.row).collect()
}
