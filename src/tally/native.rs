//! When to refresh a rule's native materialized view. It has a schedule of its own, so that its
//! complete refreshes delay no alarm.

use std::time::Instant;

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

#[derive(Default)]
pub struct Native {
    pub schedule: Schedule,
    flight: Option<(Debt, Vec<Xid>)>,
    pub error: Option<String>,
}

impl Native {
    pub fn owed_since(&self) -> Option<Lsn> {
        self.schedule.whole.iter().chain(self.flight.as_ref().map(|(debt, _)| debt)).map(|debt| debt.since).min()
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
                self.error = None;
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
            Err(_) => {
                self.schedule.blocked(now.instant);
                self.schedule.owe(debt);
            }
        }
    }
}
