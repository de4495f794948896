//! A read that failed: it is tried again, in another form if need be, or the rule becomes an error.

use std::time::Duration;

use super::{
    Flight, Now, STANDING, Tally, Task, Tracker, Urgency, cause::Debt, read::Failure, record::Batch, slices::Slices,
};
use crate::{error::Error, order::Lsn};

/// A rule whose reads cannot run for this long, as behind a lock, is an error rather than `ok`.
const PATIENCE: Duration = Duration::from_secs(30);

impl Tally {
    pub(super) fn take_failure(
        &mut self,
        Flight { since, task, .. }: Flight,
        failure: Failure,
        took: Duration,
        now: &Now<'_>,
        batch: &mut Batch,
    ) {
        self.audit = None;
        let error = match failure {
            Failure::Error(error @ (Error::Refused { .. } | Error::Fatal(_))) => error,
            Failure::Error(Error::Busy(why) | Error::Lost(why)) => return self.retry(since, task, &why, now, batch),
            Failure::Stale => return self.retry(since, task, "its tables keep changing their definition", now, batch),
        };
        self.schedule.unblocked();
        self.timed_out = error.is_timeout() && matches!(task, Task::Complete(..) | Task::Holds(_));
        match (task, &mut self.tracker) {
            // A key or a rewritten expression may fail where the query does not. The whole query decides.
            (Task::Slices(slices), _) => self.owe_whole(Debt { since, causes: slices.causes() }),
            (Task::Steps(_) | Task::Audit, Tracker::Stream(stream)) => stream.abandon(since, &mut self.schedule),
            (Task::Holds(ids), Tracker::Held(holds)) if error.is_about_data() => {
                holds.retry(&ids, since, Some(error.to_string()));
                if let Some(plan) = self.plan.clone() {
                    self.conclude_holds(&plan, now, batch);
                }
            }
            _ => {
                self.give_up(error.to_string(), batch);
                self.schedule.rest_after_whole(took, now.instant);
                self.set_timers(now);
            }
        }
    }

    /// Leaves the rule an error. A relevant delta, a `sync` or a timer will try it again.
    fn give_up(&mut self, error: String, batch: &mut Batch) {
        if self.verdict.state.error.as_ref() != Some(&error) {
            tracing::warn!(invariant = self.rule.name, error, "the rule cannot be evaluated");
        }
        self.verdict.fail(error, batch);
        (self.sliced, self.basis, self.unstored) = (false, None, Urgency::Now);
        match &mut self.tracker {
            Tracker::Stream(stream) => stream.stop(&mut self.schedule),
            Tracker::Witness(witnesses) => witnesses.arm(self.plan.clone(), self.rule.threshold),
            Tracker::Held(holds) => holds.arm(self.plan.clone(), self.rule.threshold),
            Tracker::Slices(_) => {}
        }
    }

    /// Puts back a read that could not run.
    fn retry(&mut self, since: Lsn, task: Task, why: &str, now: &Now<'_>, batch: &mut Batch) {
        let blocked = self.schedule.blocked(now.instant);
        match (task, &mut self.tracker) {
            (Task::Audit, _) => self.audit_at = Some(now.instant + PATIENCE),
            (Task::Slices(slices), Tracker::Slices(pending)) => pending.restore(slices),
            (Task::Holds(ids), Tracker::Held(holds)) => holds.retry(&ids, since, None),
            (Task::Complete(causes, absorbed), tracker) => {
                match tracker {
                    Tracker::Slices(pending) => pending.restore(absorbed),
                    Tracker::Witness(witnesses) => witnesses.end_reading(&[STANDING]),
                    Tracker::Stream(_) | Tracker::Held(_) => {}
                }
                self.owe_whole(Debt { since, causes });
            }
            _ => {}
        }
        if blocked > PATIENCE && self.owed_since().is_some() {
            self.give_up(format!("it could not be evaluated for {} s: {why}", PATIENCE.as_secs()), batch);
            self.schedule.whole = None;
            if let Tracker::Slices(pending) = &mut self.tracker {
                *pending = Slices::default();
            }
            self.set_timers(now);
        }
    }
}
