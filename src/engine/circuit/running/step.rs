//! What one commit has done to the keys of a rule.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::tally::{Counts, Difference};
use crate::{
    engine::blame::cause::{Cause, Causes, Source},
    filter::{Change, StreamedRow},
    order::Lsn,
    planner::{Inputs, Plan, Totals},
    value::Key,
};

/// A wide change counts as one key for each so many bytes, so that limits on keys bound memory too.
const BYTES_A_KEY: usize = 512;

pub struct Step {
    pub since: Lsn,
    /// `None` for the keys that were left to read when the totals began, and while it is open.
    pub commit: Option<Cause>,
    pub keys: BTreeMap<Key, Touched>,
    pub bytes: usize,
}

pub struct Touched {
    /// The key as text.
    pub inputs: Inputs,
    pub causes: Causes,
    /// Each with the number of its tally.
    pub differences: SmallVec<[(usize, Difference); 1]>,
}

impl Touched {
    pub fn apply_to(&self, counts: &mut Counts) {
        self.differences.iter().for_each(|(tally, difference)| counts.apply(*tally, difference));
    }
}

impl Step {
    pub fn new(since: Lsn) -> Self {
        Self { since, commit: None, keys: BTreeMap::new(), bytes: 0 }
    }

    /// These keys may have changed in any way.
    pub fn of_keys(since: Lsn, keys: impl IntoIterator<Item = (Key, Inputs, Causes)>) -> Self {
        let touched =
            |(key, inputs, causes)| (key, Touched { inputs, causes, differences: SmallVec::new() });
        Self { keys: keys.into_iter().map(touched).collect(), ..Self::new(since) }
    }

    pub fn size(&self) -> usize {
        self.keys.len().max(self.bytes / BYTES_A_KEY)
    }

    /// `None` if the stream does not say enough.
    pub fn note(
        &mut self,
        (plan, totals): (&Plan, &Totals),
        number: usize,
        change: &Change<'_>,
        source: &mut Source<'_>,
    ) -> Option<()> {
        let tally = &totals.tallies[number];
        for (row, is_new, _) in change.relevant(&plan.occurrences[number]) {
            if !Difference::concerns(tally, row)? {
                continue;
            }
            let Some(touched) = self.touch(plan, &tally.key, row)? else { continue };
            touched.causes.add(source.cause());
            let at = touched.differences.iter().position(|(own, _)| *own == number);
            let so_far = at.map(|at| touched.differences.swap_remove(at).1);
            let former_bytes = so_far.as_ref().map_or(0, Difference::heap_bytes);
            let difference = Difference::with(so_far, tally, row, is_new)?;
            let bytes = difference.heap_bytes();
            touched.differences.push((number, difference));
            self.bytes = self.bytes + bytes - former_bytes;
        }
        Some(())
    }

    /// The inner `None` is for a key with a NULL that matches nothing.
    fn touch(
        &mut self,
        plan: &Plan,
        columns: &[usize],
        row: StreamedRow<'_>,
    ) -> Option<Option<&mut Touched>> {
        let inputs = row.texts(columns)?;
        let key = match plan.axes.first() {
            Some(axis) if !axis.has_slice(&inputs) => return Some(None),
            Some(axis) => Key::of_text(&axis.kinds, &inputs)?,
            None => Key::default(),
        };
        let new = || Touched { inputs, causes: Causes::default(), differences: SmallVec::new() };
        Some(Some(self.keys.entry(key).or_insert_with(new)))
    }
}
