//! Chooses a rule's next read: the whole view, an audit, or only what deltas have touched.

use std::time::{Duration, Instant};

use super::{
    Flight, Now, STANDING, Tally, Task, Tracker,
    audit::Audit,
    cause::Debt,
    read::{Purpose, Request},
    record::Batch,
    slices::Slices,
};
use crate::{
    analysis::{Plan, Strategy},
    order::Lsn,
};

/// Slices that would take less than this are read whatever a complete refresh costs.
const NEGLIGIBLE: Duration = Duration::from_millis(100);

impl Tally {
    pub(super) fn begin(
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
        let is_sweeping = matches!(&self.tracker, Tracker::Held(holds) if holds.is_sweeping());
        let whole = !steps_first && !is_sweeping && is_due(self.schedule.whole_at(now.instant));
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
                holds.begin_sweep(since, &causes);
                self.sliced = true;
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
                if !slices.prepare(plan, rows, self.schedule.most_slices()) {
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
