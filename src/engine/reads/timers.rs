//! When a rule is read although no change calls for it: on a timer, after an error, or to audit it.

use std::time::{Duration, Instant};

use fastrand::Rng;

use crate::{engine::world::Now, planner::Plan, rule::Rule};

const DEFAULT_RECHECK: Duration = Duration::from_secs(10);
const RETRY_ERRORS_EVERY: Duration = Duration::from_secs(5);

/// By default, only an error starts one.
#[derive(Default)]
pub struct Timers {
    pub recheck_at: Option<Instant>,
    pub audit_at: Option<Instant>,
    recheck_every: Option<Duration>,
    /// Spreads out the audits of rules that start together. Without it there are none.
    jitter: Option<Rng>,
}

impl Timers {
    pub fn new(rule: &Rule, plan: &Plan, jitter: Rng) -> Self {
        let recheck_every =
            rule.recheck().or((plan.timed && plan.deadlines.is_none()).then_some(DEFAULT_RECHECK));
        Self { recheck_every, jitter: Some(jitter), ..Self::default() }
    }

    /// Whether the rule is read on a timer even while all is well.
    pub fn is_periodic(&self) -> bool {
        self.recheck_every.is_some()
    }

    /// Starts both over, after a complete refresh. Neither cuts short the `rest` that follows it.
    pub fn restart(&mut self, rest: Duration, is_in_error: bool, now: &Now<'_>) {
        let intervals = [
            self.recheck_every,
            is_in_error.then_some(RETRY_ERRORS_EVERY),
            now.stall_reason.map(|_| DEFAULT_RECHECK),
        ];
        let shortest = intervals.into_iter().flatten().min();
        self.recheck_at = shortest.map(|every| now.instant + every.max(rest));
        let share = self.jitter.as_mut().map(|jitter| 1.0 - jitter.f64() / 10.0);
        let audit_in = share.map(|share| now.audit_every.mul_f64(share).max(rest));
        self.audit_at = audit_in.and_then(|time| now.instant.checked_add(time));
    }

    pub fn take_recheck_if_due(&mut self, now: &Now<'_>) -> bool {
        self.recheck_at.take_if(|at| *at <= now.instant).is_some()
    }

    pub fn is_audit_due(&self, now: &Now<'_>) -> bool {
        self.audit_at.is_some_and(|at| at <= now.instant)
    }

    /// An audit that is past due waits for something other than time.
    pub fn wake_at(&self, now: &Now<'_>) -> Option<Instant> {
        self.recheck_at.into_iter().chain(self.audit_at.filter(|at| *at > now.instant)).min()
    }
}
