//! What an event may show of a changed row: its primary key, and the columns that the rule reads.
//!
//! ```sql
//! SELECT order_id FROM payment GROUP BY order_id HAVING sum(amount) < 0
//! ```
//!
//! A payment's `id`, `order_id` and `amount` may be shown. Its `card_number` is not even named.

use crate::{
    query::facts::{Facts, Table},
    value::Kind,
};

#[derive(Debug)]
pub struct Shown {
    /// Qualified and quoted.
    pub table: String,
    pub key: Option<Vec<ShownColumn>>,
    pub columns: Vec<ShownColumn>,
}

#[derive(Debug)]
pub struct ShownColumn {
    pub index: usize,
    pub name: String,
    pub kind: Kind,
}

impl Shown {
    /// `read` is `None` for all columns.
    pub fn of(table: &Table, read: Option<&[usize]>, facts: &Facts) -> Self {
        // The stream also has the rows that a policy or a view's privileges keep from the rule.
        if !facts.guarded.is_empty() {
            return Self { table: table.sql.clone(), key: None, columns: Vec::new() };
        }
        let shown = |index: usize| {
            let column = &table.columns[index];
            ShownColumn { index, name: column.name.clone(), kind: facts.kind_of_column(column) }
        };
        let is_read = |index: &usize| read.is_none_or(|read| read.contains(index));
        Self {
            table: table.sql.clone(),
            key: table.primary_key.as_ref().map(|key| key.iter().copied().map(shown).collect()),
            columns: (0..table.columns.len()).filter(is_read).map(shown).collect(),
        }
    }
}
