//! The check on ourselves: a complete refresh should find what the fast ones have kept.
//!
//! Its snapshot may be ahead of the stream, so a difference proves nothing until the stream has
//! passed that moment. Rows in slices that any delta touched in between are let off.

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
    differing: Vec<Row>,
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
        let mut surplus: HashMap<&str, (&Row, i64)> = HashMap::new();
        for (row, count) in kept.iter().map(|(_, row)| (row, 1)).chain(read.iter().map(|row| (row, -1))) {
            surplus.entry(&row.key).or_insert((row, 0)).1 += count;
        }
        self.differing = surplus.into_values().filter(|(_, count)| *count != 0).map(|(row, _)| row.clone()).collect();
    }

    /// Call this once the stream has passed [`Self::at`].
    pub fn differences(&self, plan: &Plan) -> u64 {
        let is_touched = |row: &&Row| {
            plan.axes
                .iter()
                .enumerate()
                .any(|(number, axis)| row.slice(axis).is_some_and(|key| self.touched.contains(&(number, key))))
        };
        let rows = self.differing.iter().filter(|row| !is_touched(row)).count() as u64;
        if self.spoiled { 0 } else { rows + u64::from(self.verdict_differs && self.touched.is_empty()) }
    }

    pub fn has_suspects(&self) -> bool {
        self.verdict_differs || !self.differing.is_empty()
    }
}
