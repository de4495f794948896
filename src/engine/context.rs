//! What a rule is given each time that it runs, and through which it says what it needs.

use std::{
    ops::Deref,
    sync::Arc,
    time::{Duration, Instant},
};

use super::{
    reads::{Lanes, Request},
    record::Batch,
    world::Now,
};
use crate::{order::Timestamp, postgres::catalog::Fingerprint};

pub struct Context<'a> {
    now: Now<'a>,
    /// Where the rule has its turn at the budget.
    pub turns: Lanes,
    /// What the budget has granted to the read that begins next.
    pub granted: Option<Duration>,
    /// Every commit that the read which is ending may have seen, in any database, has been taken.
    pub streams_have_passed: bool,
    /// Of the catalog that the rule's plan was made from, while it is stepped.
    pub fingerprint: Option<&'a Arc<Fingerprint>>,
    pub wants: Wants,
    /// For its events.
    pub batch: &'a mut Batch,
}

/// What a rule needs after a step.
#[derive(Default)]
pub struct Wants {
    pub reads: Vec<Request>,
    /// To be stepped again by then.
    pub wake_at: Option<Instant>,
    /// A commit in the stream, to show that the stream's time has moved on.
    pub tick: bool,
    /// A fresh snapshot, to see whether a streamed transaction has become visible.
    pub snapshot: bool,
    /// To be stepped whenever the stream has moved on.
    pub stream: bool,
    /// To be stepped when another rule's read of keys has ended.
    pub others_read: bool,
    /// Its turn in these lanes of the budget.
    pub budget: Lanes,
}

impl<'a> Deref for Context<'a> {
    type Target = Now<'a>;

    fn deref(&self) -> &Now<'a> {
        &self.now
    }
}

impl<'a> Context<'a> {
    pub fn new(now: &Now<'a>, batch: &'a mut Batch) -> Self {
        let wants = Wants::default();
        Self {
            now: *now,
            turns: Lanes::default(),
            granted: None,
            streams_have_passed: false,
            fingerprint: None,
            wants,
            batch,
        }
    }

    pub fn wake(&mut self, at: Option<Instant>) {
        self.wants.wake_at = self.wants.wake_at.into_iter().chain(at).min();
    }

    /// Says whether the instant has come. If it is yet to, the rule is woken then.
    pub fn is_due(&mut self, at: Option<Instant>) -> bool {
        self.wake(at.filter(|at| *at > self.instant));
        at.is_some_and(|at| at <= self.instant)
    }

    /// The same as [`Self::is_due`], for a moment by the server's clock.
    pub fn has_come(&mut self, time: Timestamp) -> bool {
        let wait = (time - self.time).to_std().unwrap_or_default();
        self.is_due(self.instant.checked_add(wait))
    }

    /// Says whether the rule has its turn at the budget, for a read that is expected to take so
    /// long. If not, it is stepped when it has.
    pub fn may_spend(&mut self, expected: Duration) -> bool {
        self.granted = self.turns.has_lane_for(expected).then_some(expected);
        if self.granted.is_none() {
            self.wants.budget.add_lane_for(expected);
        }
        self.granted.is_some()
    }
}
