//! When to refresh a rule's native materialized view. It has a schedule of its own, so that its
//! complete refreshes delay no alarm.

use std::time::Duration;

use crate::{
    engine::{
        blame::cause::{Causes, PendingRefresh},
        reads::{
            request::{Failure, Outcome, Question, Request},
            schedule::{Funding, Schedule},
        },
        rules::agenda::Wants,
        world::Now,
    },
    order::Lsn,
    planner::Plan,
};

/// Anyone who has read the view in an open transaction blocks its refresh. No `sync` waits for that
/// longer than this.
const BLOCKED_TIMEOUT: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct Matview {
    schedule: Schedule,
    is_overdue: bool,
    pub error: Option<String>,
}

impl Matview {
    pub fn want_refresh(&mut self, since: Lsn) {
        self.schedule.want_complete(PendingRefresh::at(since));
    }

    pub fn hurry(&mut self, position: Lsn) {
        self.schedule.hurry(position);
    }

    pub fn pending_since(&self) -> Option<Lsn> {
        self.schedule.pending_since().filter(|_| !self.is_overdue)
    }

    pub fn step(&mut self, plan: &Plan, now: &Now<'_>, wants: &mut Wants) {
        if let Some(refresh) = self.schedule.unpark(now) {
            self.schedule.want_complete(refresh);
        }
        wants.snapshot |= self.schedule.has_parked();
        let is_first = self.schedule.complete_took().is_zero();
        if self.schedule.in_flight().is_none()
            && let Some(funding) = self.schedule.may_begin_complete(is_first, now, wants)
            && let Some(refresh) = self.schedule.take_complete()
        {
            let expected_time = self.schedule.complete_took();
            let is_budgeted = funding == Funding::Budget;
            let request =
                Request { expected_time, is_budgeted, ..Request::new(Question::RefreshMatview) };
            wants.matview_refresh = Some(self.schedule.begin(refresh.since, request, plan, now));
        }
    }

    pub fn finish(&mut self, outcome: Outcome, now: &Now<'_>) {
        match outcome.result.map_err(Failure::into_refusal) {
            Ok(reading) => {
                self.schedule.succeeded(&reading, Causes::default);
                self.schedule.rest_after_complete(outcome.took, now.instant);
                self.error = None;
                self.is_overdue = false;
            }
            // The next change, or the next complete refresh of the rule, tries again.
            Err(Ok(refusal)) => {
                self.schedule.refused(false);
                self.schedule.rest_after_complete(outcome.took, now.instant);
                self.error = Some(refusal.to_string());
            }
            Err(Err(why)) => {
                let since = self.schedule.blocked(now.instant).since;
                self.want_refresh(since);
                self.is_overdue = self.schedule.blocked_for(now.instant) > BLOCKED_TIMEOUT;
                if self.is_overdue {
                    self.error = Some(why);
                }
            }
        }
    }
}
