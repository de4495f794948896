//! What one commit has done to the keys of a rule.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::totals::Difference;
use crate::{
    engine::{
        blame::{Cause, Causes},
        reads::BYTES_A_ROW,
    },
    order::{Lsn, Snapshot},
    planner::Inputs,
    value::Key,
};

#[derive(Default)]
pub struct Diff {
    /// From where it is pending.
    pub since: Lsn,
    /// `None` while it is open, and for the keys that were left to read when the circuit began.
    pub commit: Option<Cause>,
    pub keys: BTreeMap<Key, Touched>,
    /// Of the values in its differences.
    pub bytes: usize,
    /// It has added matching rows that are not among the keys. A `require` needs only so many.
    pub is_partial: bool,
}

pub struct Touched {
    /// The key as text.
    pub inputs: Inputs,
    pub causes: Causes,
    /// Each with the number of its occurrence.
    pub differences: SmallVec<[(usize, Difference); 1]>,
}

impl Diff {
    /// These keys may have changed in any way.
    pub fn of_keys(since: Lsn, keys: impl IntoIterator<Item = (Key, Inputs, Causes)>) -> Self {
        let touched =
            |(key, inputs, causes)| (key, Touched { inputs, causes, differences: SmallVec::new() });
        Self { since, keys: keys.into_iter().map(touched).collect(), ..Self::default() }
    }

    /// In rows.
    pub fn size(&self) -> usize {
        self.keys.len().max(self.bytes / BYTES_A_ROW)
    }

    pub fn is_seen_by(&self, snapshot: &Snapshot) -> bool {
        self.commit.as_ref().is_some_and(|commit| snapshot.sees(commit.xid))
    }

    /// Adds a change to one key. `add` takes what the transaction has done so far to that key in
    /// this occurrence, and gives what it has done now.
    pub fn touch(
        &mut self,
        (key, inputs): (Key, Inputs),
        occurrence: usize,
        cause: &Cause,
        add: impl FnOnce(Option<Difference>) -> Option<Difference>,
    ) -> Option<()> {
        let new = || Touched { inputs, causes: Causes::default(), differences: SmallVec::new() };
        let touched = self.keys.entry(key).or_insert_with(new);
        touched.causes.add(cause);
        let at = touched.differences.iter().position(|(own, _)| *own == occurrence);
        let so_far = at.map(|at| touched.differences.swap_remove(at).1);
        self.bytes -= so_far.as_ref().map_or(0, Difference::heap_bytes);
        let difference = add(so_far)?;
        self.bytes += difference.heap_bytes();
        touched.differences.push((occurrence, difference));
        Some(())
    }
}
