//! The outcome of a read that waits for the stream to catch up with it.
//!
//! A read may have seen a commit that has not been streamed yet. If it were judged at once, that
//! commit would go unnamed, and an innocent one be blamed alone. So a read that may make an event
//! waits until the stream has passed the end of the WAL as it saw it.

use std::time::{Duration, Instant};

use super::{
    agenda::Wants,
    read::{Outcome, Reading},
    record::{Batch, OwnSignal},
    world::Now,
};

/// An alarm matters more than its blame, which is `unknown` after this.
const TIMEOUT: Duration = Duration::from_millis(500);
/// While others commit, the stream will most likely get there without a commit of ours.
const NUDGE_AFTER: Duration = Duration::from_millis(4);

pub struct Awaited {
    pub outcome: Outcome,
    gives_up_at: Instant,
    nudge_at: Option<Instant>,
}

impl Awaited {
    /// `is_busy` says that commits were streamed during the read.
    pub fn new(outcome: Outcome, is_busy: bool, now: &Now<'_>) -> Self {
        let nudge_at = Some(if is_busy { now.instant + NUDGE_AFTER } else { now.instant });
        Self { outcome, gives_up_at: now.instant + TIMEOUT, nudge_at }
    }

    pub fn is_over(&self, now: &Now<'_>) -> bool {
        let is_passed = |reading: &Reading| reading.lsn <= now.streamed;
        self.gives_up_at <= now.instant || self.outcome.result.as_ref().is_ok_and(is_passed)
    }

    pub fn step(&mut self, now: &Now<'_>, wants: &mut Wants, batch: &mut Batch) {
        // An idle server may not flush that far for a long time, unless someone commits.
        if self.nudge_at.take_if(|at| *at <= now.instant).is_some() {
            batch.signal.get_or_insert(OwnSignal::Tick);
        }
        wants.stream = true;
        wants.wake(self.nudge_at.or(Some(self.gives_up_at)));
    }
}
