//! Puts together the rows of slices that overlap.

use std::collections::HashMap;

use super::request::ResultRow;
use crate::engine::blame::Causes;

/// A row comes back once from each slice that it is in, and so do its duplicates. This takes the
/// copies from the first such slice, and the causes from all.
pub struct NewRows<Slice>(HashMap<ResultRow, NewRow<Slice>>);

struct NewRow<Slice> {
    order: usize,
    found_in: Slice,
    copies: usize,
    causes: Causes,
}

impl<Slice> Default for NewRows<Slice> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<Slice: Clone + PartialEq> NewRows<Slice> {
    pub fn add(&mut self, row: ResultRow, found_in: Slice, causes: &Causes) {
        let order = self.0.len();
        let first =
            || NewRow { order, found_in: found_in.clone(), copies: 0, causes: causes.clone() };
        let known = self.0.entry(row).or_insert_with(first);
        known.copies += usize::from(known.found_in == found_in);
        known.causes.merge(causes);
    }

    pub fn into_list(self) -> Vec<(ResultRow, Causes)> {
        let mut rows: Vec<_> = self.0.into_iter().collect();
        rows.sort_unstable_by_key(|(_, new)| new.order);
        let copies =
            |(row, new): (_, NewRow<_>)| std::iter::repeat_n((row, new.causes), new.copies);
        rows.into_iter().flat_map(copies).collect()
    }
}
