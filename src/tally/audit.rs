//! The check on ourselves: a complete refresh should find what the fast ones have kept.
//!
//! Its snapshot may be ahead of the stream, so a difference proves nothing until the stream has
//! passed that moment. A key is let off if any of its rows is in a slice that a delta touched in between.

use std::collections::HashMap;

use rustc_hash::FxHashSet;

use super::{read::Row, rows::Rows};
use crate::{
    analysis::{Goal, Occurrence, Plan},
    filter::Change,
    order::Timestamp,
    value::Key,
};

const MOST_TOUCHED: usize = 100_000;

#[derive(Default)]
pub struct Audit {
    touched: FxHashSet<(usize, Key)>,
    /// A delta may have touched any row, so nothing can be concluded.
    spoiled: bool,
    /// All rows, kept or read, of each key that has more of the one than of the other.
    differing: Vec<Vec<Row>>,
    verdict_differs: bool,
    /// When it was read.
    pub at: Option<Timestamp>,
}

impl Audit {
    pub fn touch(&mut self, plan: &Plan, occurrence: &Occurrence, change: &Change<'_>) {
        for (row, ..) in change.relevant(occurrence) {
            match row.route(&occurrence.routes, |axis| &plan.axes[axis].kinds) {
                Some((route, key))
                    if route.lookup.is_none()
                        && plan.axes[route.axis].is_exact()
                        && self.touched.len() < MOST_TOUCHED =>
                {
                    self.touched.insert((route.axis, key));
                }
                _ => self.spoil(),
            }
        }
    }

    pub fn spoil(&mut self) {
        self.spoiled = true;
    }

    /// A `require` keeps only some of its rows, so for that only the count can be compared.
    pub fn compare(&mut self, plan: &Plan, kept: &Rows, kept_count: u64, read: &[Row], at: Timestamp) {
        self.at = Some(at);
        if let Goal::AtLeast(_) = plan.goal {
            self.verdict_differs = plan.goal.is_met_by(kept_count) != plan.goal.is_met_by(read.len() as u64);
            return;
        }
        let mut surplus: HashMap<&str, (Vec<Row>, i64)> = HashMap::new();
        for (row, count) in kept.iter().map(|(_, row)| (row, 1)).chain(read.iter().map(|row| (row, -1))) {
            let (rows, sum) = surplus.entry(&row.key).or_default();
            rows.push(row.clone());
            *sum += count;
        }
        self.differing = surplus.into_values().filter(|(_, sum)| *sum != 0).map(|(rows, _)| rows).collect();
    }

    /// Call this once the stream has passed [`Self::at`].
    pub fn differences(&self, plan: &Plan) -> u64 {
        let is_touched = |row: &Row| {
            plan.axes
                .iter()
                .enumerate()
                .any(|(number, axis)| row.slice(axis).is_some_and(|key| self.touched.contains(&(number, key))))
        };
        let keys = self.differing.iter().filter(|rows| !rows.iter().any(is_touched)).count() as u64;
        if self.spoiled { 0 } else { keys + u64::from(self.verdict_differs && self.touched.is_empty()) }
    }

    pub fn has_suspects(&self) -> bool {
        self.verdict_differs || !self.differing.is_empty()
    }
}
