//! An index that a plan would use, and that its table lacks.

use std::sync::Arc;

use crate::query::facts::Table;

#[derive(Clone, Debug)]
pub struct WantedIndex {
    pub table: Arc<Table>,
    pub keys: Vec<IndexKey>,
}

#[derive(Clone, Debug)]
pub struct IndexKey {
    /// The name of the one column that it is made from.
    pub column: String,
    /// As it stands in `CREATE INDEX`.
    pub sql: String,
    /// It is that column itself.
    pub is_plain: bool,
    /// It is searched by ranges, which serves however few values it has.
    pub is_for_ranges: bool,
    /// It is joined to another table's key, and so gains values as that table grows.
    pub is_reference: bool,
}

impl WantedIndex {
    /// Whether some index begins with its first column.
    pub fn exists(&self) -> bool {
        let first = self.keys.first().map(|key| &key.column);
        self.table.columns.iter().any(|column| column.indexed && Some(&column.name) == first)
    }
}
