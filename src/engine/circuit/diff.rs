//! What one commit has done to a circuit: the slices that it has touched, and the changes to what
//! the circuit keeps.

use std::collections::BTreeMap;

use super::{
    memory::bytes_of,
    running::{Address, Difference},
};
use crate::{
    engine::{
        blame::{Cause, Causes},
        reads::BYTES_A_ROW,
    },
    order::{Lsn, Snapshot},
    planner::{Inputs, Part},
    value::Key,
};

/// With the empty key, this stands for the whole result of a plan that has no axes.
pub const WHOLE: Part = Part { axis: 0, lookup: None };

#[derive(Default)]
pub struct Diff {
    /// From where it is pending.
    pub since: Lsn,
    /// `None` while it is open, and for the slices that were left to read when the circuit began.
    pub commit: Option<Cause>,
    pub slices: BTreeMap<(Part, Key), Touched>,
    pub differences: BTreeMap<Address, Difference>,
    /// Of the values in both.
    bytes: usize,
    /// It has added matching rows that are not among the slices. A `require` needs only so many.
    pub is_partial: bool,
}

pub struct Touched {
    /// The key as text.
    pub inputs: Inputs,
    pub causes: Causes,
    /// False if the changes can only have removed rows.
    pub may_add: bool,
}

impl Diff {
    /// These slices may have changed in any way.
    pub fn of_slices(
        since: Lsn,
        slices: impl IntoIterator<Item = ((Part, Key), Inputs, Causes)>,
    ) -> Self {
        let touched = |(slice, inputs, causes)| (slice, Touched { inputs, causes, may_add: true });
        Self { since, slices: slices.into_iter().map(touched).collect(), ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.slices.is_empty() && self.differences.is_empty()
    }

    /// In rows.
    pub fn size(&self) -> usize {
        self.slices.len().max(self.bytes / BYTES_A_ROW)
    }

    pub fn is_seen_by(&self, snapshot: &Snapshot) -> bool {
        self.commit.as_ref().is_some_and(|commit| snapshot.sees(commit.xid))
    }

    /// The open transaction has ended in this commit.
    pub fn close(&mut self, commit: Cause) -> Self {
        Self { commit: Some(commit), ..std::mem::take(self) }
    }

    pub fn touch(&mut self, slice: (Part, Key), inputs: Inputs, may_add: bool, cause: &Cause) {
        let touched = self.slices.entry(slice).or_insert_with(|| {
            self.bytes += bytes_of(&inputs);
            Touched { inputs, causes: Causes::default(), may_add }
        });
        touched.may_add |= may_add;
        touched.causes.add(cause);
    }

    /// `add` takes what the transaction has done so far to one key, and gives what it has done now.
    pub fn change(
        &mut self,
        address: Address,
        add: impl FnOnce(Option<Difference>) -> Option<Difference>,
    ) -> Option<()> {
        let so_far = self.differences.remove(&address);
        self.bytes -= so_far.as_ref().map_or(0, Difference::heap_bytes);
        let difference = add(so_far)?;
        self.bytes += difference.heap_bytes();
        self.differences.insert(address, difference);
        Some(())
    }
}
