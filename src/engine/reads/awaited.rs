//! The outcome of a read that waits for the stream to catch up with it.
//!
//! ```text
//! commits      innocent   guilty
//! the read         └─────────────┤ sees both, and finds the row
//! the stream   ─ innocent ─────────── guilty ─┤ judged here
//! ```
//!
//! A read may have seen a commit that has not been streamed yet. If it were judged at once, that
//! commit would go unnamed, and an innocent one be blamed alone. So a read that may make an event
//! waits until the stream has passed the end of the WAL as it saw it. One that spans databases also
//! waits for each of their streams, which say whether it can be believed.

use std::time::{Duration, Instant};

use super::request::{Failure, Outcome};
use crate::{
    engine::{context::Context, input::Passage, record::OwnSignal, world::Now},
    planner::Plan,
};

/// An alarm matters more than its blame, which is `unknown` after this.
const TIMEOUT: Duration = Duration::from_millis(500);
/// What has been read across databases is withheld after this.
const REMOTE_TIMEOUT: Duration = Duration::from_secs(1);
/// While others commit, the stream will most likely get there without a commit of ours.
const NUDGE_AFTER: Duration = Duration::from_millis(4);

/// And it is sure to get there with the commit of any suspect.
const NUDGE_UNHURRIED_AFTER: Duration = Duration::from_millis(50);

pub struct Awaited {
    outcome: Outcome,
    began_at: Instant,
    gives_up_at: Instant,
    nudge_at: Option<Instant>,
}

impl Awaited {
    /// `is_busy` says that commits were streamed during the read.
    pub fn new(
        outcome: Outcome,
        plan: &Plan,
        (is_busy, is_unhurried): (bool, bool),
        now: &Now<'_>,
    ) -> Self {
        let nudge_at = Some(match (is_busy, is_unhurried) {
            (_, true) => now.instant + NUDGE_UNHURRIED_AFTER,
            (true, false) => now.instant + NUDGE_AFTER,
            (false, false) => now.instant,
        });
        let timeout = if plan.spans_databases() { REMOTE_TIMEOUT } else { TIMEOUT };
        Self { outcome, began_at: now.instant, gives_up_at: now.instant + timeout, nudge_at }
    }

    fn is_passed_at_home(&self, now: &Now<'_>) -> bool {
        self.outcome.result.as_ref().is_ok_and(|reading| reading.lsn <= now.streamed)
    }

    pub fn is_over(&self, plan: &Plan, now: &Now<'_>) -> bool {
        self.gives_up_at <= now.instant
            || match now.remotes.passage(plan, self.began_at) {
                Passage::Awaited => false,
                Passage::Passed => self.is_passed_at_home(now),
                Passage::Outdated => true,
            }
    }

    /// Gives the outcome, and whether every stream has passed the read.
    pub fn end(self, plan: &Plan, now: &Now<'_>) -> (Outcome, bool) {
        match now.remotes.passage(plan, self.began_at) {
            Passage::Outdated => (Outcome { result: Err(Failure::Stale), ..self.outcome }, false),
            passage => {
                let is_passed = passage == Passage::Passed && self.is_passed_at_home(now);
                (self.outcome, is_passed)
            }
        }
    }

    pub fn step(&mut self, cx: &mut Context<'_>) {
        // An idle server may not flush that far for a long time, unless someone commits.
        if self.nudge_at.take_if(|at| *at <= cx.instant).is_some() && !self.is_passed_at_home(cx) {
            cx.batch.signal.get_or_insert(OwnSignal::Tick);
        }
        cx.wants.stream = true;
        cx.wake(self.nudge_at.or(Some(self.gives_up_at)));
    }
}
