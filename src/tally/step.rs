//! Lets time pass for a rule, and begins the read that is due.

use std::time::{Duration, Instant};

use super::{
    Flight, Now, STANDING, Tally, Task, Tracker, Urgency,
    audit::Audit,
    cause::{Causes, Debt},
    read::{Purpose, Request},
    record::Batch,
    slices::Slices,
};
use crate::{
    analysis::{Plan, Strategy},
    order::{Lsn, Timestamp},
};

const DEFAULT_RECHECK: Duration = Duration::from_secs(10);
const RETRY_ERRORS: Duration = Duration::from_secs(5);
/// Slices that would take less than this are read whatever a complete refresh costs.
const NEGLIGIBLE: Duration = Duration::from_millis(100);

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
            wants.read = self.begin(&plan, now, &mut wants.wake_at, batch);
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
                self.conclude(plan, deadline, now.stream_time, Causes::default(), now, batch);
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

    fn begin(
        &mut self,
        plan: &Plan,
        now: &Now<'_>,
        wake_at: &mut Option<Instant>,
        batch: &mut Batch,
    ) -> Option<Request> {
        self.escalate(now);
        let mut is_due = |at: Option<Instant>| {
            *wake_at = wake_at.iter().copied().chain(at.filter(|at| *at > now.instant)).min();
            at.is_some_and(|at| at <= now.instant)
        };
        // A stream's steps come before the read that follows them, and a witness has only whole reads.
        let steps_first = matches!(&self.tracker, Tracker::Stream(stream) if stream.since().is_some());
        let whole = !steps_first && self.sweep.is_none() && is_due(self.schedule.whole_at(now.instant));
        let may_be_partial = steps_first || (self.sliced && !matches!(self.tracker, Tracker::Witness(_)));
        let partial = !whole
            && may_be_partial
            && is_due(self.tracker.since().map(|since| self.schedule.partial_at(since, now.instant)));
        let idle = self.schedule.whole.is_none() && self.tracker.since().is_none() && self.audit.is_none();
        let overdue = self.audit_at.is_some_and(|at| now.instant.saturating_duration_since(at) > now.audit_every / 10);

        let (since, task, mut request) = if whole {
            self.begin_whole(plan, now, batch)?
        } else if (idle || (overdue && self.schedule.whole.is_none() && self.audit.is_none())) && is_due(self.audit_at)
        {
            self.begin_audit(plan, idle, now, batch)?
        } else if partial {
            match self.begin_partial(plan) {
                Some(begun) => begun,
                None => return self.begin(plan, now, wake_at, batch),
            }
        } else {
            return None;
        };

        if !matches!(task, Task::Steps(_)) {
            request.awaits = self.schedule.worth_awaiting(now.unseen.touching(|table| plan.reads(table)));
        }
        request.not_before = self.read_at.max(now.streamed);
        // Of commits that were never streamed, no position tells whether a standby has them.
        request.needs_primary |= plan.strategy == Strategy::Poll || self.read_at == Lsn::default();
        self.flight = Some(Flight { since, stream_time: now.stream_time, awaited: request.awaits.clone(), task });
        Some(request)
    }

    /// Turns what the tracker wants into a complete refresh, where only that will do or it is cheaper.
    fn escalate(&mut self, now: &Now<'_>) {
        let Some(since) = self.tracker.since() else { return };
        match &mut self.tracker {
            Tracker::Witness(_) => self.schedule.owe(Debt::at(since)),
            Tracker::Slices(_) | Tracker::Held(_) if !self.sliced => self.schedule.owe(Debt::at(since)),
            Tracker::Slices(slices)
                if self.slice_takes * slices.len() as u32 > self.schedule.whole_took.max(NEGLIGIBLE)
                    && self.schedule.rest_left(now.instant).is_zero() =>
            {
                self.slice_takes /= 2; // one slow read must not end slicing for good
                self.schedule.owe(Debt::at(since));
            }
            _ => {}
        }
    }

    fn begin_whole(&mut self, plan: &Plan, now: &Now<'_>, batch: &mut Batch) -> Option<(Lsn, Task, Request)> {
        let Debt { since, causes } = self.schedule.whole.take()?;
        let since = self.tracker.since().map_or(since, |other| other.min(since));
        let mut absorbed = Slices::default();
        match &mut self.tracker {
            Tracker::Slices(slices) => absorbed = std::mem::take(slices),
            Tracker::Stream(stream) => stream.begin_loading(),
            Tracker::Witness(witnesses) => witnesses.begin_reading(&[STANDING]),
            Tracker::Held(holds) => {
                holds.make_due(&holds.witnesses.ids(), since, &causes);
                (self.sliced, self.sweep) = (true, Some((since, Duration::ZERO)));
                self.conclude_holds(plan, now, batch);
                return self.begin_partial(plan);
            }
        }
        Some((since, Task::Complete(causes, absorbed), self.complete_request(plan)))
    }

    /// Under load a rule is never idle. It is then refreshed all the same, but not compared.
    fn begin_audit(
        &mut self,
        plan: &Plan,
        idle: bool,
        now: &Now<'_>,
        batch: &mut Batch,
    ) -> Option<(Lsn, Task, Request)> {
        self.audit_at = None;
        let comparable = idle && self.sliced && !plan.timed && !self.rule.is_held() && !self.schedule.is_parked();
        if matches!(&self.tracker, Tracker::Stream(stream) if stream.is_live()) {
            let mut audit = Audit::default();
            if !comparable {
                audit.spoil();
            }
            self.audit = Some(audit);
            return Some((now.position, Task::Audit, self.complete_request(plan)));
        }
        self.audit = comparable.then(Audit::default);
        self.schedule.owe(Debt::at(now.position));
        self.begin_whole(plan, now, batch)
            .map(|(since, task, request)| (since, task, Request { needs_primary: true, ..request }))
    }

    fn complete_request(&self, plan: &Plan) -> Request {
        let statements = &plan.statements;
        Request {
            as_written: statements.is_rewritten().then(|| statements.complete(true)),
            needs_primary: !matches!(self.tracker, Tracker::Slices(_)) && !plan.axes.is_empty(),
            expect: self.schedule.whole_took,
            ..Request::new(Purpose::Complete, Some(statements.complete(false)), Vec::new())
        }
    }

    /// `None` if it turns out that there is nothing to read, or only everything.
    fn begin_partial(&mut self, plan: &Plan) -> Option<(Lsn, Task, Request)> {
        let since = self.tracker.since()?;
        match &mut self.tracker {
            Tracker::Slices(pending) => {
                let (mut slices, rows) = (std::mem::take(pending), &self.verdict.rows);
                if !slices.prepare(plan, rows) {
                    self.schedule.owe(Debt { since, causes: slices.causes() });
                    return None;
                }
                let request = (slices.len() > 0)
                    .then(|| Request { always_verify: !rows.is_empty(), ..slices.request(plan, self.slice_takes) })?;
                Some((since, Task::Slices(slices), request))
            }
            Tracker::Stream(stream) => {
                let (request, steps) = stream.request(plan);
                Some((since, Task::Steps(steps), request))
            }
            Tracker::Held(holds) => {
                let (request, ids) = holds.request(plan);
                Some((since, Task::Holds(ids), request))
            }
            Tracker::Witness(_) => None,
        }
    }
}
