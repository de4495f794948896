//! Where columns come from.
//!
//! Each use of a table, and each operator that computes columns, is a source with an id of its own.
//! So a column has one identity in the whole query, and no rewrite can capture a name.

use std::sync::Arc;

use super::facts::{Table, TableColumn};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SourceId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Column {
    pub source: SourceId,
    pub index: usize,
}

/// What is known of each [`SourceId`].
#[derive(Clone, Default)]
pub struct Sources(Vec<Source>);

#[derive(Clone)]
pub struct Source {
    /// Unique in the whole query.
    pub alias: String,
    pub table: Option<Arc<Table>>,
    pub only: bool,
    /// The CTE that it is one use of.
    pub cte: Option<SourceId>,
}

impl Sources {
    pub fn add(&mut self, name: &str) -> SourceId {
        let stem: String = name.chars().filter(char::is_ascii_alphabetic).take(20).collect();
        let stem = if stem.is_empty() { "t".into() } else { stem.to_ascii_lowercase() };
        let alias = format!("{stem}_{}", self.0.len());
        self.0.push(Source { alias, table: None, only: false, cte: None });
        SourceId(self.0.len() - 1)
    }

    pub fn add_table(&mut self, name: &str, table: Option<Arc<Table>>, only: bool) -> SourceId {
        let id = self.add(name);
        self.0[id.0].table = table;
        self.0[id.0].only = only;
        id
    }

    /// Another use of the same table, if it is one.
    pub fn add_twin(&mut self, id: SourceId) -> SourceId {
        let Source { alias, table, only, .. } = self[id].clone();
        self.add_table(&alias, table, only)
    }

    pub fn note_use_of(&mut self, cte: SourceId, id: SourceId) {
        self.0[id.0].cte = Some(cte);
    }

    /// Whether it is one of several uses of a CTE.
    pub fn is_shared(&self, id: SourceId) -> bool {
        self[id].cte.is_some() && self.0.iter().filter(|own| own.cte == self[id].cte).count() > 1
    }

    pub fn table(&self, id: SourceId) -> Option<&Arc<Table>> {
        self[id].table.as_ref()
    }

    pub fn table_column(&self, column: Column) -> Option<&TableColumn> {
        self.table(column.source).map(|table| &table.columns[column.index])
    }

    /// One for each use.
    pub fn tables(&self) -> impl Iterator<Item = &Arc<Table>> {
        self.0.iter().flat_map(|source| &source.table)
    }

    pub fn foreign_among(&self, mut ids: Vec<SourceId>) -> Vec<SourceId> {
        ids.retain(|&id| self.table(id).is_some_and(|table| table.has_foreign_leaf()));
        ids
    }
}

impl std::ops::Index<SourceId> for Sources {
    type Output = Source;

    fn index(&self, id: SourceId) -> &Source {
        &self.0[id.0]
    }
}
