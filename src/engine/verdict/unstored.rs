//! The rows that differ from what is stored.
//!
//! A row that comes, goes or moves is stored at once. One that only has other values is no news,
//! and there may be very many, as when each shows its age. Those are stored at a bounded rate.

use std::{
    collections::BTreeSet,
    time::{Duration, Instant},
};

use super::rows::RowId;

const BURST: u32 = 1_000;
const BETWEEN_ROWS: Duration = Duration::from_millis(100);
const BETWEEN_RELEASES: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Unstored {
    due: BTreeSet<RowId>,
    stale: BTreeSet<RowId>,
    /// The stale rows take turns, from this one on.
    next: RowId,
    /// When the whole burst will be allowed again.
    rested_at: Option<Instant>,
}

impl Unstored {
    pub fn add(&mut self, id: RowId) {
        self.stale.remove(&id);
        self.due.insert(id);
    }

    pub fn add_stale(&mut self, id: RowId) {
        if !self.due.contains(&id) {
            self.stale.insert(id);
        }
    }

    pub fn has_due(&self) -> bool {
        !self.due.is_empty()
    }

    pub fn has_stale(&self) -> bool {
        !self.stale.is_empty()
    }

    /// Makes as many stale rows due as may be stored now, and says when the next can follow.
    pub fn release(&mut self, now: Instant) -> Option<Instant> {
        let mut rested_at = self.rested_at.map_or(now, |at| at.max(now));
        while rested_at + BETWEEN_ROWS <= now + BURST * BETWEEN_ROWS
            && let Some(&id) = self.stale.range(self.next..).next().or(self.stale.first())
        {
            self.add(id);
            self.next = id + 1;
            rested_at += BETWEEN_ROWS;
        }
        self.rested_at = Some(rested_at);
        self.has_stale().then(|| now + BETWEEN_RELEASES)
    }

    pub fn take(&mut self, with_stale: bool) -> BTreeSet<RowId> {
        if with_stale {
            self.due.append(&mut self.stale);
        }
        std::mem::take(&mut self.due)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn after_a_burst_stale_rows_take_turns_at_a_steady_rate() {
        let mut unstored = Unstored::default();
        let start = Instant::now();
        let mut stored_in = |second| {
            (0..5_000).for_each(|id| unstored.add_stale(id));
            unstored.release(start + Duration::from_secs(second));
            unstored.take(false)
        };
        assert_eq!(stored_in(0), (0..1_000).collect());
        assert_eq!(stored_in(1), (1_000..1_010).collect());
        assert_eq!(stored_in(3), (1_010..1_030).collect());
    }
}
