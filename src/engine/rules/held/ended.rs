//! Holds that have ended, on their way to the store. There may be very many at once, so each batch
//! takes only some, and heartbeats and other rules' events go between them.

use std::collections::VecDeque;

use crate::{
    engine::record::{Batch, HoldEnd, HoldOutcome},
    order::{Lsn, Timestamp},
};

const MAX_IN_BATCH: usize = 250;
const CONGESTED: usize = 500_000;

#[derive(Default)]
pub struct EndedHolds {
    violated: VecDeque<HoldOutcome>,
    expired: VecDeque<HoldOutcome>,
    /// The answer to a `sync`, which must not be stored before them.
    synced: Option<(Lsn, Option<Timestamp>)>,
}

impl EndedHolds {
    pub fn take_from(&mut self, batch: &mut Batch) {
        for outcome in batch.holds.drain(..) {
            match outcome.end {
                HoldEnd::Violated => self.violated.push_back(outcome),
                HoldEnd::Expired => self.expired.push_back(outcome),
            }
        }
    }

    pub fn add_to(&mut self, batch: &mut Batch) {
        self.take_from(batch);
        let next = || self.violated.pop_front().or_else(|| self.expired.pop_front());
        batch.holds.extend(std::iter::from_fn(next).take(MAX_IN_BATCH));
        let synced = batch.synced.take().map(|marker| (marker, batch.synced_at.take()));
        self.synced = synced.or(self.synced);
        if self.is_empty()
            && let Some((marker, at)) = self.synced.take()
        {
            (batch.synced, batch.synced_at) = (Some(marker), at);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.violated.is_empty() && self.expired.is_empty()
    }

    /// The next monitor would find an expiry again by itself, but not the cause of a violation.
    pub fn needs_stream(&self) -> bool {
        !self.violated.is_empty()
    }

    pub fn is_congested(&self) -> bool {
        self.violated.len() + self.expired.len() > CONGESTED
    }
}
