//! Lets time pass for a rule: its deadlines and timers.

use std::time::{Duration, Instant};

use super::{
    Now, Tally, Tracker, Urgency,
    cause::{Causes, Debt},
    read::Request,
    record::Batch,
};
use crate::{analysis::Plan, order::Timestamp};

const DEFAULT_RECHECK: Duration = Duration::from_secs(10);
const RETRY_ERRORS: Duration = Duration::from_secs(5);

/// What a rule needs from the monitor.
#[derive(Default)]
pub struct Wants {
    pub read: Option<Request>,
    pub materialize: Option<Request>,
    /// To be stepped again by then.
    pub wake_at: Option<Instant>,
    /// A commit in the stream, to show that its time has moved on.
    pub tick: bool,
    /// A fresh snapshot, to see whether a streamed transaction has become visible.
    pub snapshot: bool,
}

impl Wants {
    fn wake(&mut self, at: Option<Instant>) {
        self.wake_at = self.wake_at.into_iter().chain(at).min();
    }

    /// Says whether the moment has come by the server's clock, and else wakes then.
    fn reached(&mut self, time: Timestamp, now: &Now<'_>) -> bool {
        self.wake(
            (time - now.time)
                .to_std()
                .ok()
                .filter(|wait| !wait.is_zero())
                .and_then(|wait| now.instant.checked_add(wait)),
        );
        time <= now.time
    }
}

impl Tally {
    /// `may_read` is false while the stream catches up at start, which gives the first reads their causes.
    pub fn step(&mut self, now: &Now<'_>, may_read: bool, batch: &mut Batch) -> Wants {
        let (mut wants, news) = (Wants::default(), batch.news());
        if let Tracker::Held(holds) = &mut self.tracker {
            holds.run_timers(now.time, now.position, batch).map(|time| wants.reached(time, now));
        }
        let Some(plan) = self.plan.clone() else { return wants };

        self.unpark(now, &mut wants);
        self.watch_deadlines(&plan, now, &mut wants, batch);
        wants.wake(self.verdict.tell_change(now.instant, batch));
        if self.recheck_at.take_if(|at| *at <= now.instant).is_some() {
            match &self.tracker {
                // Reading afresh would skip the commits in between.
                Tracker::Stream(stream) if stream.is_live() => self.audit_at = Some(now.instant),
                _ => self.owe_again(now.position),
            }
        }

        if self.flight.is_none() && (may_read || self.sliced) {
            let was_owing = self.tracker.since().is_some();
            wants.read = self.begin(&plan, now, &mut wants.wake_at, batch);
            // What was owed needed no read after all, so nothing else would bring us back to the deadlines.
            if was_owing && self.flight.is_none() && self.tracker.since().is_none() {
                wants.wake(Some(now.instant));
            }
        }
        wants.wake(self.recheck_at);
        wants.wake(self.audit_at.filter(|at| *at > now.instant));
        if let Some(native) = &mut self.native {
            match native.due_at(now.instant) {
                Some(at) if at <= now.instant => {
                    wants.materialize = native.begin(now.unseen.touching(|table| plan.reads(table)))
                }
                later => wants.wake(later),
            }
        }
        if batch.news() > news {
            self.unstored = Urgency::Now;
        }
        wants
    }

    fn unpark(&mut self, now: &Now<'_>, wants: &mut Wants) {
        if let Some(debt) = self.schedule.unpark(now.unseen.latest(), now.position) {
            self.owe_whole(debt);
        }
        wants.snapshot = self.schedule.is_parked();
        if let Some(native) = &mut self.native {
            native
                .schedule
                .unpark(now.unseen.latest(), now.position)
                .into_iter()
                .for_each(|debt| native.schedule.owe(debt));
            wants.snapshot |= native.schedule.is_parked();
        }
    }

    /// With nothing owed, the view has been true up to the stream's time, and so grace runs out by that.
    fn watch_deadlines(&mut self, plan: &Plan, now: &Now<'_>, wants: &mut Wants, batch: &mut Batch) {
        let at_rest = self.flight.is_none() && self.schedule.whole.is_none() && self.verdict.state.error.is_none();
        let can_tell = plan.timed || (self.tracker.since().is_none() && !self.schedule.is_parked());
        if let Some(deadline) = self.verdict.deadline(&self.rule).filter(|_| at_rest && can_tell) {
            if !plan.timed && deadline <= now.stream_time {
                self.conclude(plan, deadline, Some(now.stream_time), Causes::default(), now, batch);
                wants.wake(Some(now.instant));
            } else if wants.reached(deadline, now) {
                if plan.timed {
                    self.owe_whole(Debt::at(now.position));
                } else {
                    wants.tick = true;
                }
            }
        }

        if let Some(audit) = self.audit.take_if(|audit| audit.at.is_some_and(|at| at < now.stream_time)) {
            let differences = audit.differences(plan);
            if differences > 0 {
                tracing::error!(
                    invariant = self.rule.name,
                    differences,
                    "the audit found what fast refreshes had missed; please report this bug"
                );
                self.verdict.state.audit_differences += differences;
                self.unstored = Urgency::Now;
                self.owe_whole(Debt::at(now.position));
            }
        }
        wants.tick |= self.audit.as_ref().is_some_and(|audit| audit.at.is_some());
    }

    /// Starts the timers over, after a complete refresh.
    pub(super) fn set_timers(&mut self, now: &Now<'_>) {
        let timed = self.plan.as_ref().is_some_and(|plan| plan.timed);
        let recheck = self.rule.recheck().or(timed.then_some(DEFAULT_RECHECK));
        let retry = self.verdict.state.error.is_some().then_some(RETRY_ERRORS);
        let rest = self.schedule.rest_left(now.instant);
        self.recheck_at = recheck.into_iter().chain(retry).min().map(|every| now.instant + every.max(rest));
        // Rules that start together drift apart.
        self.audit_at = now.instant.checked_add(now.audit_every.mul_f64(1.0 - fastrand::f64() / 10.0).max(rest));
    }
}
