//! The offending rows that an operator has accepted, and which therefore do not count.
//!
//! An acknowledgement is of one break: the rows of one key that appeared together. It lapses with the
//! last of them.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use super::rows::RowId;
use crate::{
    engine::record::{Acknowledgement, AcknowledgementId, Batch, Respelled},
    order::Timestamp,
};

/// A key, and since when its rows have been there.
pub type Break = (Arc<str>, Timestamp);

#[derive(Default)]
pub struct Acknowledged {
    by_break: BTreeMap<Break, Acceptance>,
    expiring: BTreeSet<(Timestamp, Break)>,
    row_count: u64,
    /// What the store has yet to be told.
    heeded: Vec<AcknowledgementId>,
    lapsed: Vec<AcknowledgementId>,
    respelled: BTreeMap<AcknowledgementId, Arc<str>>,
}

struct Acceptance {
    id: AcknowledgementId,
    expires_at: Option<Timestamp>,
    rows: BTreeSet<RowId>,
}

impl Acknowledged {
    pub fn row_count(&self) -> u64 {
        self.row_count
    }

    pub fn rows(&self) -> impl Iterator<Item = RowId> {
        self.by_break.values().flat_map(|terms| &terms.rows).copied()
    }

    /// Covers these rows, and those that an earlier one of the same break did.
    pub fn accept(&mut self, of: Break, new: &Acknowledgement, rows: Vec<RowId>) {
        let mut rows = BTreeSet::from_iter(rows);
        rows.extend(self.end(&of));
        if rows.is_empty() {
            return self.lapsed.push(new.id);
        }
        self.heeded.push(new.id);
        self.row_count += rows.len() as u64;
        self.expiring.extend(new.expires_at.map(|at| (at, of.clone())));
        self.by_break.insert(of, Acceptance { id: new.id, expires_at: new.expires_at, rows });
    }

    /// Takes a row that is new or has changed, and says whether it is covered.
    pub fn cover(&mut self, of: &Break, row: RowId) -> bool {
        let Some(terms) = self.by_break.get_mut(of) else { return false };
        self.row_count += u64::from(terms.rows.insert(row));
        true
    }

    /// Its rows' key is now written in another way, as in another time zone.
    pub fn respell(&mut self, of: &Break, key: &Arc<str>) {
        self.respelled.extend(self.by_break.get(of).map(|terms| (terms.id, key.clone())));
    }

    pub fn remove(&mut self, of: &Break, row: RowId) {
        let Some(terms) = self.by_break.get_mut(of) else { return };
        self.row_count -= u64::from(terms.rows.remove(&row));
        if terms.rows.is_empty() {
            self.end(of);
        }
    }

    pub fn expires_at(&self) -> Option<Timestamp> {
        self.expiring.first().map(|(at, _)| *at)
    }

    /// Gives the rows that count again by then.
    pub fn expire(&mut self, until: Timestamp) -> Vec<RowId> {
        let mut rows = Vec::new();
        while let Some((_, of)) = self.expiring.first().filter(|(at, _)| *at <= until).cloned() {
            rows.extend(self.end(&of));
        }
        rows
    }

    fn end(&mut self, of: &Break) -> BTreeSet<RowId> {
        let Some(Acceptance { id, expires_at, rows }) = self.by_break.remove(of) else {
            return BTreeSet::new();
        };
        if let Some(at) = expires_at {
            self.expiring.remove(&(at, of.clone()));
        }
        self.row_count -= rows.len() as u64;
        self.lapsed.push(id);
        rows
    }

    /// All that it has accepted so far came from the store.
    pub fn note_loaded(&mut self) {
        self.heeded.clear();
    }

    pub fn has_unstored(&self) -> bool {
        !(self.heeded.is_empty() && self.lapsed.is_empty())
    }

    pub fn store(&mut self, batch: &mut Batch) {
        batch.heeded.append(&mut self.heeded);
        batch.lapsed.append(&mut self.lapsed);
        let respelled = std::mem::take(&mut self.respelled).into_iter();
        batch.respelled.extend(respelled.map(|(id, key)| Respelled { id, key }));
    }
}
