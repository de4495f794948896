//! The slices of a rule that one commit has touched.

use std::collections::BTreeMap;

use crate::{
    engine::{
        blame::{Cause, Causes},
        memory::bytes_of,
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
    /// The circuit must be told of its end, even if it has touched no slice.
    pub has_changes: bool,
    /// While it waited, its slices were worked out in full and had no result row.
    pub is_cleared: bool,
    /// Of the values in its slices.
    value_bytes: usize,
    /// It has added matching rows that are not among the slices. A `require` needs only so many.
    pub is_partial: bool,
}

#[derive(Default)]
pub struct Touched {
    /// The key as text.
    pub inputs: Inputs,
    pub causes: Causes,
    /// False if the changes can only have removed rows.
    pub may_add: bool,
    /// Under `stream`, the values of the slice's one row if that matches.
    pub row: Option<Inputs>,
}

impl Diff {
    /// These slices may have changed in any way.
    pub fn of_slices(
        since: Lsn,
        slices: impl IntoIterator<Item = ((Part, Key), Inputs, Causes)>,
    ) -> Self {
        let touched =
            |(slice, inputs, causes)| (slice, Touched { inputs, causes, may_add: true, row: None });
        Self { since, slices: slices.into_iter().map(touched).collect(), ..Self::default() }
    }

    /// In rows of [`BYTES_A_ROW`], which is about what a slice takes with its causes.
    pub fn size(&self) -> usize {
        self.slices.len().max(self.value_bytes / BYTES_A_ROW)
    }

    pub fn is_seen_by(&self, snapshot: &Snapshot) -> bool {
        self.commit.as_ref().is_some_and(|commit| snapshot.sees(commit.xid))
    }

    /// The open transaction has ended in this commit.
    pub fn close(&mut self, commit: Cause) -> Self {
        Self { commit: Some(commit), ..std::mem::take(self) }
    }

    pub fn touch(&mut self, slice: (Part, Key), inputs: Inputs, cause: &Cause) -> &mut Touched {
        self.has_changes = true;
        let touched =
            self.slices.entry(slice).or_insert_with(|| Touched { inputs, ..Touched::default() });
        touched.causes.add(cause);
        touched
    }

    /// Touches a slice that has one row at most, and has this one now.
    pub fn set_row(
        &mut self,
        slice: (Part, Key),
        inputs: Inputs,
        cause: &Cause,
        row: Option<Inputs>,
    ) {
        self.value_bytes += row.as_deref().map_or(0, bytes_of);
        let former = std::mem::replace(&mut self.touch(slice, inputs, cause).row, row);
        self.value_bytes -= former.as_deref().map_or(0, bytes_of);
    }
}
