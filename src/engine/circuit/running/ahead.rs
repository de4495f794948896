//! Reads keys before they are needed, once a rule keeps missing keys that have been there all
//! along.
//!
//! Commits wait for each key that is missing. So a busy rule over modest tables is better off with
//! one pass through them. The pass moves on only with the misses, and ends when they do.

use std::time::Duration;

use crate::{engine::reads::Found, planner::Inputs, value::Text};

const MISSES_BEFORE: usize = 200;
/// Larger tables are not worth it: by the time of their complete refresh, and by their keys.
const MAX_WHOLE_TIME: Duration = Duration::from_secs(3);
const MAX_KEYS: usize = 200_000;
/// Commits wait for this too.
const READ_TIME: Duration = Duration::from_millis(10);
const ROWS_AT_ONCE: std::ops::RangeInclusive<usize> = 64..=4_000;

#[derive(Default)]
pub struct ReadAhead {
    misses: usize,
    /// The last value of the ordered column that it has come to.
    after: Text,
    rows_at_once: usize,
    keys_so_far: usize,
    is_over: bool,
    /// To be read with the next keys that are missing.
    keys: Vec<Inputs>,
}

impl ReadAhead {
    pub fn is_under_way(&self, whole_takes: Duration) -> bool {
        self.misses >= MISSES_BEFORE && !self.is_over && whole_takes <= MAX_WHOLE_TIME
    }

    /// The input of the statement that finds more keys, unless it has some.
    pub fn question(&self) -> Option<Inputs> {
        let rows = self.rows_at_once.max(*ROWS_AT_ONCE.start()).to_string();
        self.keys.is_empty().then(|| [self.after.clone(), Some(rows.into())].into())
    }

    /// The keys are in the order of their values at `position`.
    pub fn take_answer(&mut self, found: Vec<Found>, position: usize) {
        self.keys = found.into_iter().filter_map(|found| Some(found.looked_up?.into())).collect();
        self.keys.dedup();
        self.keys_so_far += self.keys.len();
        self.after = self.keys.last().and_then(|key| key[position].clone());
        self.is_over |= self.after.is_none() || self.keys_so_far > MAX_KEYS;
    }

    pub fn take_keys(&mut self) -> Vec<Inputs> {
        std::mem::take(&mut self.keys)
    }

    /// Totals have been read, of which so many had rows.
    pub fn note_read(&mut self, old_keys: usize, took: Duration) {
        self.misses += old_keys;
        if self.keys_so_far > 0 {
            let rows =
                if took < READ_TIME { self.rows_at_once * 2 } else { self.rows_at_once * 3 / 4 };
            self.rows_at_once = rows.clamp(*ROWS_AT_ONCE.start(), *ROWS_AT_ONCE.end());
        }
    }

    /// Memory is full.
    pub fn stop(&mut self) {
        self.is_over = true;
    }
}
