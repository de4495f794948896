//! When to refresh a rule's native materialized view. It has a schedule of its own, so that its
//! complete refreshes delay no alarm.

use std::time::{Duration, Instant};

use crate::{
    engine::{
        blame::PendingRefresh,
        context::Context,
        reads::{Outcome, Question, Remedy, Request, Schedule, Task},
    },
    order::Lsn,
    planner::Plan,
};

/// Anyone who has read the view in an open transaction blocks its refresh. No `sync` waits for that
/// longer than this.
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct Matview {
    schedule: Schedule,
    is_overdue: bool,
    pub error: Option<String>,
}

impl Matview {
    pub fn new(since: Lsn) -> Self {
        let mut matview = Self::default();
        matview.want_refresh(since);
        matview
    }

    pub fn want_refresh(&mut self, since: Lsn) {
        self.schedule.want_complete(PendingRefresh::at(since));
    }

    pub fn hurry(&mut self, position: Lsn) {
        self.schedule.hurry(position, false, false);
    }

    pub fn pending_since(&self) -> Option<Lsn> {
        self.schedule.pending_since(None).filter(|_| !self.is_overdue)
    }

    pub fn step(&mut self, plan: &Plan, cx: &mut Context<'_>) {
        self.schedule.unpark(cx);
        if self.schedule.in_flight().is_none() && self.schedule.may_begin_complete(cx) {
            let request = Request {
                expected_time: self.schedule.complete_took(),
                ..Request::new(Question::RefreshMatview)
            };
            let work = self.schedule.take_complete();
            self.schedule.begin(Task::Refresh, work, request, plan, cx);
        }
    }

    pub fn finish(&mut self, outcome: Outcome, now: Instant) {
        let took = outcome.took;
        let (flight, result) = self.schedule.finish(outcome, |_| true, now);
        self.is_overdue = self.schedule.failures.blocked_for(now) > PATIENCE;
        match result {
            Ok(_) => self.error = None,
            // The next change, or the next complete refresh of the rule, tries again.
            Err(Remedy::FallBack(refusal)) => {
                self.schedule.rest_after_complete(took, now);
                self.error = Some(refusal.to_string());
            }
            Err(Remedy::Retry(why)) if self.is_overdue => self.error = Some(why),
            Err(Remedy::Retry(_) | Remedy::GiveUp(_)) => {}
        }
        if self.schedule.failures.retry_at().is_some() {
            self.schedule.want_complete(flight.work);
        }
    }
}
