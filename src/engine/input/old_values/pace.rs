//! When the next lookup may begin: at once, unless lookups have kept their connection busy.
//!
//! A lookup of fifty rows costs the server little more than one of a single row. So on a server
//! that is short of time, a rest between them gives most of their cost back to the writers.

use std::time::{Duration, Instant};

/// After a lookup comes a rest so many times as long.
const REST_FACTOR: u32 = 4;
/// Rests are skipped until so much is owed.
const BURST: Duration = Duration::from_millis(200);
const MAX_REST: Duration = Duration::from_millis(20);

#[derive(Default)]
pub struct Pace {
    began_at: Option<Instant>,
    rests_until: Option<Instant>,
    is_waited_for: bool,
}

impl Pace {
    pub fn is_due(&mut self, now: Instant) -> bool {
        self.is_waited_for = self.rests_until > Some(now);
        !self.is_waited_for
    }

    pub fn wake_at(&self) -> Option<Instant> {
        self.rests_until.filter(|_| self.is_waited_for)
    }

    pub fn begin(&mut self, now: Instant) {
        self.began_at = Some(now);
        self.is_waited_for = false;
    }

    pub fn end(&mut self, now: Instant) {
        let took = now - self.began_at.take().expect("only a lookup that is under way can end");
        let from = self.rests_until.max(now.checked_sub(BURST)).unwrap_or(now);
        self.rests_until = Some((from + took * (REST_FACTOR + 1)).min(now + MAX_REST));
    }
}
