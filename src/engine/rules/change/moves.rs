//! An update that moves a row to another partition is streamed as a delete and then an insert.
//!
//! Nothing in the stream tells that pair from two statements. We take it for a move if the columns
//! of the primary key that do not pick the partition are the same. Changes to other tables may
//! lie between the two, since a trigger can make those.

use std::sync::Arc;

use crate::{
    engine::{blame::Transaction, input::KeptCell},
    filter::Change,
    order::{Lsn, Oid},
    planner::TypedColumn,
    postgres::replication::Cell,
    query::facts::Table,
};

/// A deleted row, which may turn out to have moved.
pub struct Departure {
    commit: Lsn,
    leaf: Oid,
    columns: Arc<[TypedColumn]>,
    /// In the order of those.
    values: Vec<KeptCell>,
}

impl Departure {
    /// `None` if the change is no delete.
    pub fn of(change: &Change<'_>, txn: &Transaction) -> Option<Self> {
        let old = change.old.filter(|_| change.new.is_none())?;

        Some(Self {
            commit: txn.lsn,
            leaf: change.leaf,
            columns: change.columns.clone(),
            values: old.cells().iter().map(KeptCell::of).collect(),
        })
    }

    /// Its cells in the order of another partition's columns.
    pub fn cells_for(&self, columns: &[TypedColumn]) -> Vec<Cell<'_>> {
        let cell = |column: &TypedColumn| {
            let position = self.columns.iter().position(|own| own == column);
            position.and_then(|at| self.values.get(at)).map_or(Cell::Missing, KeptCell::cell)
        };
        columns.iter().map(cell).collect()
    }

    /// The update that it makes with the next change, if that is its arrival. `cells` are from
    /// [`Self::cells_for`].
    pub fn update<'a>(
        &self,
        cells: &'a [Cell<'a>],
        next: &Change<'a>,
        table: &Table,
        txn: &Transaction,
    ) -> Option<Change<'a>> {
        let new = next.new.filter(|_| next.old.is_none())?;
        let old = new.with_cells(cells);
        let key = table.primary_key.iter().flatten().copied();
        let mut staying = key.filter(|&column| !table.columns[column].picks_partition);
        let is_same_row = staying.all(|column| old.cell(column) == new.cell(column));
        (is_same_row && txn.lsn == self.commit && next.leaf != self.leaf)
            .then_some(Change { old: Some(old), ..*next })
    }
}
