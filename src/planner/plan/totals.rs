//! The plan of strategy `running`: what to keep for each key, and the rule as a function of that.
//!
//! ```sql
//! SELECT id FROM account a WHERE balance <> (SELECT sum(amount) FROM entry WHERE account = a.id)
//! ```
//!
//! There is one [`Arrangement`] for each use of a table. That of `account` keeps its one row, and that of
//! `entry` a sum. The query is rewritten to read a few [`Slot`]s of those, and no table.

use crate::query::eval::Formula;

#[derive(Debug)]
pub struct Totals {
    /// In the order of the plan's occurrences.
    pub arrangements: Vec<Arrangement>,
    pub slots: Vec<Slot>,
    /// Whether a key has a result row. Its inputs are the slots.
    pub has_row: Formula,
    /// Only some of the single rows matter. So a key's are read first, and its sums only if needed.
    pub picks_rows: bool,
    /// Reads the arrangements of some keys.
    pub statement: String,
    /// `None` if no index has the keys in order.
    pub next_keys: Option<NextKeys>,
}

#[derive(Debug)]
pub struct NextKeys {
    pub statement: String,
    /// Which value of the key they are ordered by.
    pub position: usize,
}

/// What is kept of one table's rows with one key. The inputs of its formulas are that table's
/// columns.
#[derive(Debug)]
pub struct Arrangement {
    pub key: Vec<usize>,
    /// Other rows are left out.
    pub filter: Formula,
    pub kept: Kept,
    /// The same in words.
    pub description: String,
}

#[derive(Debug)]
pub enum Kept {
    /// These columns of the row, of which there is at most one.
    Row(Vec<usize>),
    /// The number of rows, and for each of these terms the count and the sum of its values.
    Sums(Vec<Formula>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slot {
    pub arrangement: usize,
    pub of: Measure,
}

/// The numbers are positions in the key, or in what is [`Kept`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    Rows,
    /// NULL if there are no rows.
    Key(usize),
    Column(usize),
    Count(usize),
    Sum(usize),
}

/// Why a rule cannot have totals.
pub type WhyNoTotals = &'static str;
