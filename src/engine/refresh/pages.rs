//! Which stored rows the pages of a standing rule's sweep take the place of.
//!
//! A page replaces the stored rows in each slice that it has rows for. Telling which other stored
//! rows lie in its range would need Postgres's collations. So those that neither a page nor a
//! partial read has confirmed are removed at the end.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    sync::Arc,
};

use super::pager::Pager;
use crate::{
    engine::{
        blame::Causes,
        reads::ResultRow,
        verdict::{Replacement, RowId, ViewRows},
    },
    order::Timestamp,
    planner::Plan,
    value::identity,
};

pub struct PageCursor {
    pub pager: Pager,
    /// Every row that it has confirmed was there then, or later.
    pub began_at: Option<Timestamp>,
    pub has_found_differences: bool,
    unconfirmed: BTreeSet<RowId>,
    /// The unconfirmed rows by their keys and the oldest last, if they are from another plan and so
    /// are not in the slices that they claim to be in.
    foreign: Option<HashMap<Arc<str>, Vec<RowId>>>,
}

impl PageCursor {
    pub fn new(pager: Pager, rows: &ViewRows, rows_are_foreign: bool) -> Self {
        let by_key = || {
            let mut by_key: HashMap<_, Vec<_>> = HashMap::new();
            rows.iter()
                .for_each(|(id, row)| by_key.entry(identity(&row.key)).or_default().push(id));
            by_key.values_mut().for_each(|ids| ids.reverse());
            by_key
        };
        Self {
            pager,
            began_at: None,
            has_found_differences: false,
            unconfirmed: rows.iter().map(|(id, _)| id).collect(),
            foreign: rows_are_foreign.then(by_key),
        }
    }

    /// Whether the view has rows that may never have been true of this plan.
    pub fn has_foreign_rows(&self) -> bool {
        self.foreign.is_some() && !self.unconfirmed.is_empty()
    }

    /// What a page's rows take the place of.
    pub fn replacement(
        &mut self,
        page: Vec<ResultRow>,
        rows: &ViewRows,
        plan: &Plan,
    ) -> Replacement {
        let axis = plan.pages.as_ref().expect("only a plan with pages is swept").axis;
        let slices: BTreeSet<_> =
            page.iter().filter_map(|row| row.slice(&plan.axes[axis])).collect();
        let old = slices.iter().flat_map(|key| rows.in_slice(axis, key));
        let old: BTreeMap<_, _> = old.map(|id| (id, Causes::default())).collect();
        let new = page.into_iter().map(|row| (row, Causes::default())).collect();
        let mut replacement = Replacement { old, new };
        self.confirm(&mut replacement);
        replacement
    }

    /// Takes any change to the view, and corrects which foreign rows it replaces.
    pub fn confirm(&mut self, Replacement { old, new }: &mut Replacement) {
        if let Some(foreign) = &mut self.foreign {
            old.retain(|id, _| !self.unconfirmed.contains(id));
            let mut same_key = |row: &ResultRow| foreign.get_mut(&identity(&row.key))?.pop();
            old.extend(
                new.iter().filter_map(|(row, causes)| Some((same_key(row)?, causes.clone()))),
            );
        }
        old.keys().for_each(|id| _ = self.unconfirmed.remove(id));
    }

    /// After the last page. Rows that `will_be_read` are left to that read, and given back.
    pub fn remove_unconfirmed(
        &mut self,
        replacement: &mut Replacement,
        rows: &ViewRows,
        will_be_read: impl Fn(&ResultRow) -> bool,
    ) -> Vec<ResultRow> {
        let mut left = Vec::new();
        for id in std::mem::take(&mut self.unconfirmed) {
            match rows.get(id) {
                Some(row) if self.foreign.is_none() && will_be_read(row) => left.push(row.clone()),
                Some(_) => drop(replacement.old.insert(id, Causes::default())),
                None => {}
            }
        }
        left
    }
}
