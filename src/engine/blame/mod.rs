//! Which commits can have changed which rows.

mod cause;
mod evidence;

use rustc_hash::FxHashMap;

pub use self::{
    cause::{
        Cause, Causes, Certainty, Commit, CommitTime, Origin, PendingRefresh, ReadMark, Routed,
        Transaction,
    },
    evidence::RowChange,
};
use super::reads::ResultRow;
use crate::{
    order::Snapshot,
    planner::{Axis, Part, Plan},
    value::Key,
};

#[derive(Default)]
pub struct Blame {
    /// The commits that may have touched any row.
    pub anywhere: Causes,
    /// The commits that have touched one slice of an axis.
    pub by_slice: FxHashMap<(usize, Key), Causes>,
    /// Time alone may have changed any row that was there before.
    pub includes_clock: bool,
}

impl Blame {
    /// A row can be traced to a slice only where we compare the keys ourselves.
    pub fn add_slice(&mut self, plan: &Plan, (part, key): (Part, &Key), causes: &Causes) {
        let axis = plan.axes.get(part.axis).filter(|_| part.lookup.is_none());
        if axis.is_some() {
            self.by_slice.entry((part.axis, key.clone())).or_default().merge(causes);
        }
        if !axis.is_some_and(Axis::is_exact) {
            self.anywhere.merge(causes);
        }
    }

    /// Keeps the commits whose effects a read can have seen.
    pub fn seen_by(mut self, snapshot: Option<&Snapshot>) -> Self {
        self.anywhere = self.anywhere.seen_by(snapshot);
        self.by_slice.values_mut().for_each(|causes| *causes = causes.seen_by(snapshot));
        self.by_slice.retain(|_, causes| !causes.rules_out_change());
        self
    }

    pub fn is_empty(&self) -> bool {
        self.anywhere.is_empty() && self.by_slice.is_empty()
    }

    /// All that may have touched the row.
    pub fn of(&self, row: &ResultRow, plan: &Plan) -> Causes {
        self.with_clock(self.commits_of(row, plan))
    }

    fn with_clock(&self, mut causes: Causes) -> Causes {
        if self.includes_clock {
            causes.mark_incomplete();
        }
        causes
    }

    fn commits_of(&self, row: &ResultRow, plan: &Plan) -> Causes {
        let mut causes = self.anywhere.clone();
        for (number, axis) in plan.axes.iter().enumerate().filter(|_| !self.by_slice.is_empty()) {
            match row.slice(axis) {
                Some(key) => {
                    self.by_slice.get(&(number, key)).into_iter().for_each(|own| causes.merge(own))
                }
                None => causes.mark_incomplete(),
            }
        }
        causes
    }

    /// Gives a function that takes a row and the causes that are known for it, and makes those
    /// final. `others` has any further commits that the read may have seen.
    pub fn to_conclude(
        &self,
        plan: &Plan,
        others: &Causes,
    ) -> impl Fn(&ResultRow, Causes) -> Causes {
        // To a last step, an inner row may be the same row in whichever slice it is.
        let rows_move = !plan.keys_fix_slices || plan.last_step.is_some();
        let mut all = rows_move.then(|| self.of_all_rows());
        all.iter_mut().for_each(|all| all.merge(others));
        move |row, mut causes| {
            let is_new = causes.have_made_slice();
            causes.merge(&if is_new { self.commits_of(row, plan) } else { self.of(row, plan) });
            // A row that moves may have been broken in a slice that we never saw it in.
            if let Some(all) = all.as_ref().filter(|_| causes.may_move_rows()) {
                causes.merge(all);
            }
            causes.concluded()
        }
    }

    /// Whether some commit has touched one of the row's own slices.
    pub fn names(&self, row: &ResultRow, plan: &Plan) -> bool {
        let has = |(number, axis): (usize, &Axis)| {
            row.slice(axis).is_some_and(|key| self.by_slice.contains_key(&(number, key)))
        };
        plan.axes.iter().enumerate().any(has)
    }

    pub fn of_all_rows(&self) -> Causes {
        let mut causes = self.anywhere.clone();
        self.by_slice.values().for_each(|own| causes.merge(own));
        self.with_clock(causes)
    }
}
