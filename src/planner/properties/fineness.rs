//! Into how many slices some columns cut a table, by the planner's statistics.
//!
//! ```sql
//! SELECT l.order_id FROM line l JOIN orders o ON o.id = l.order_id
//! JOIN customer c ON c.id = o.customer_id GROUP BY c.abroad, l.order_id HAVING sum(l.qty) > 20
//! ```
//!
//! `abroad` has two values, so a customer's own slice is half of everything. Its orders, found by
//! `customer_id`, have much finer ones. An estimate only ever chooses among routes that are right.

use crate::query::{algebra::Expr, facts::Table};

/// What the planner takes a column without statistics to have.
const USUAL_VALUES: f64 = 200.0;
/// For a unique key of a table without statistics.
const USUAL_ROWS: f64 = 1e6;

#[derive(Clone, Copy)]
pub struct Fineness {
    pub slices: f64,
    /// `slices` comes from statistics, and not from our defaults.
    pub is_known: bool,
}

impl Fineness {
    /// The expressions have no columns but this table's.
    pub fn of<'a>(table: &Table, by: impl IntoIterator<Item = &'a Expr>) -> Self {
        Self::of_columns(table, by.into_iter().flat_map(Expr::column_indexes).collect())
    }

    pub fn of_columns(table: &Table, mut columns: Vec<usize>) -> Self {
        columns.sort_unstable();
        columns.dedup();
        let rows = if table.rows > 0.0 { table.rows } else { USUAL_ROWS };
        if table.is_unique_by(&columns) {
            return Self { slices: rows, is_known: table.rows > 0.0 };
        }
        let values = || columns.iter().map(|&column| table.columns[column].values);
        let slices: f64 = values().map(|values| values.unwrap_or(USUAL_VALUES)).product();
        Self {
            slices: slices.clamp(1.0, rows.max(1.0)),
            is_known: values().all(|known| known.is_some()),
        }
    }

    pub fn coarser(self, other: Self) -> Self {
        if other.slices < self.slices { other } else { self }
    }
}
