//! When to refresh a rule's native materialized view. It has a schedule of its own, so that its
//! complete refreshes delay no alarm.

use std::time::{Duration, Instant};

use super::{
    Now,
    cause::{Causes, Debt},
    read::{Failure, Outcome, Purpose, Request},
    schedule::Schedule,
};
use crate::{
    error::Error,
    order::{Lsn, Xid},
};

/// Anyone who has read the view in an open transaction blocks its refresh. No `sync` waits for that longer than this.
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct Native {
    overdue: bool,
    pub schedule: Schedule,
    flight: Option<(Debt, Vec<Xid>)>,
    pub error: Option<String>,
}

impl Native {
    pub fn owed_since(&self) -> Option<Lsn> {
        let debts = self.schedule.whole.iter().chain(self.flight.as_ref().map(|(debt, _)| debt));
        debts.map(|debt| debt.since).min().filter(|_| !self.overdue)
    }

    pub fn due_at(&self, now: Instant) -> Option<Instant> {
        self.schedule.whole_at(now).filter(|_| self.flight.is_none())
    }

    pub fn begin(&mut self, unseen: Vec<Xid>) -> Option<Request> {
        let awaits = self.schedule.worth_awaiting(unseen);
        self.flight = Some((self.schedule.whole.take()?, awaits.clone()));
        Some(Request {
            awaits,
            expect: self.schedule.whole_took,
            ..Request::new(Purpose::Materialize, None, Vec::new())
        })
    }

    pub fn finish(&mut self, outcome: Outcome, now: &Now<'_>) {
        let Some((debt, awaited)) = self.flight.take() else { return };
        match outcome.result {
            Ok(reading) => {
                (self.error, self.overdue) = (None, false);
                self.schedule.unblocked();
                self.schedule.rest_after_whole(outcome.took, now.instant);
                if let Some(snapshot) = &reading.snapshot {
                    self.schedule.park(&awaited, snapshot, &Causes::default());
                }
            }
            // The next change, or the next complete refresh of the rule, tries again.
            Err(Failure::Error(error @ Error::Refused { .. })) => {
                self.error = Some(error.to_string());
                self.schedule.rest_after_whole(outcome.took, now.instant);
            }
            Err(failure) => {
                self.overdue = self.schedule.blocked(now.instant) > PATIENCE;
                if let (Failure::Error(error), true) = (failure, self.overdue) {
                    self.error = Some(error.to_string());
                }
                self.schedule.owe(debt);
            }
        }
    }
}
