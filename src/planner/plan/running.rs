//! The plan of strategy `running`: what to keep of each table, and the rule's slices as a function
//! of that.
//!
//! ```sql
//! SELECT id FROM customer c WHERE owes <> (
//!   SELECT sum(l.amount) FROM orders o JOIN line l ON l.order_id = o.id WHERE o.customer = c.id)
//! ```
//!
//! This has three [`Arrangement`]s: a customer's row by `id`, the rows of `orders` by `customer`,
//! and the sum of `line` by `order_id`. The query is rewritten to read a few [`Slot`]s, and no
//! table. One is `owes`. Another is a [`Fold`], which loops over the customer's orders and adds up
//! what a [`Probe`] finds for each in the third arrangement.
//!
//! The inputs of an arrangement's formulas are its table's columns. Those of all others are slots.

use crate::{
    query::{
        eval::{Formula, Type},
        syntax::LetterCase,
    },
    value::{Key, Kind},
};

/// No more rows are kept for one key of an arrangement. Rows that look alike count once.
pub const MAX_ROWS_OF_KEY: usize = 2_000;

#[derive(Debug)]
pub struct RunningPlan {
    pub arrangements: Vec<Arrangement>,
    pub probes: Vec<Probe>,
    pub slots: Vec<Slot>,
    /// The result rows of a slice, on each axis. Without axes, the whole result is one slice.
    pub branches: Vec<Branch>,
    /// For each lookup of the plan's routes, its ways to the keys of slices.
    pub lookups: Vec<Vec<Leg>>,
    /// Reads some keys of the arrangements.
    pub statement: String,
    /// The same for at most one key of each, where that spares many partitions.
    pub statement_for_one_key: Option<String>,
    /// `None` if slices cannot be read ahead.
    pub next_keys: Option<NextKeys>,
}

#[derive(Debug)]
pub struct NextKeys {
    pub statement: String,
    /// Which value of the key they are ordered by.
    pub position: usize,
}

/// What is kept of one table's rows, for each key.
#[derive(Debug)]
pub struct Arrangement {
    pub occurrence: usize,
    pub key: Vec<KeyPart>,
    /// Other rows are left out.
    pub filter: Formula,
    pub kept: Kept,
    /// Its row may well rule a slice out, and so is read before anything else that the slice needs.
    pub is_read_first: bool,
    /// The same in words.
    pub description: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KeyPart {
    pub column: usize,
    /// The key has the column in this case.
    pub case: Option<LetterCase>,
    pub kind: Kind,
    /// NULL is a key like any other, rather than one that matches nothing.
    pub matches_null: bool,
}

#[derive(Debug, PartialEq)]
pub enum Kept {
    /// These columns of the row, of which there is at most one.
    Row(Vec<usize>),
    Rows(KeptRows),
    /// The number of rows, and for each of these terms the count and the sum of its values.
    Sums(Vec<Formula>),
}

#[derive(Debug, PartialEq)]
pub struct KeptRows {
    pub columns: Vec<usize>,
    /// The positions among those by which a row is known again, each with how it is compared.
    pub identity: Vec<(usize, Kind)>,
    /// No two rows have one identity. Otherwise the copies of each are counted.
    pub is_unique: bool,
    /// If there is an order, only the first few rows are kept. It has positions too.
    pub order: Vec<SortColumn>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SortColumn {
    pub column: usize,
    pub kind: Kind,
    pub is_descending: bool,
    pub nulls_first: bool,
}

/// Looks up one key of an arrangement.
#[derive(Debug)]
pub struct Probe {
    pub arrangement: usize,
    pub key: Vec<Formula>,
}

#[derive(Debug)]
pub enum Slot {
    /// A value of the slice's key, or an input of the lookup.
    Given(usize),
    /// The value that a column is looked up by. It is NULL if a column of this type cannot hold it.
    Key(Formula, Type),
    /// Of what a probe finds.
    Found(usize, Measure),
    Fold(Fold),
}

/// The numbers are positions in what is [`Kept`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    /// How many rows have been summed. Of rows that are kept: 1 if there is a row, and else 0.
    Rows,
    /// Of the row that a loop is at, or else of the first.
    Column(usize),
    Count(usize),
    Sum(usize),
}

/// Nested loops, which give a row for each combination that passes all tests.
#[derive(Debug)]
pub struct Nest {
    /// It needs no loop.
    pub test: Formula,
    pub loops: Vec<Loop>,
}

/// Goes through the rows that a probe finds.
#[derive(Debug)]
pub struct Loop {
    pub probe: usize,
    /// For an outer join. If no row meets this, there is one row of NULLs.
    pub on: Option<Formula>,
    /// It needs no later loop.
    pub test: Formula,
}

/// An aggregate that is worked out afresh, over a term for each row of some nests.
#[derive(Debug)]
pub struct Fold {
    pub function: FoldFunction,
    pub arms: Vec<(Nest, Formula)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FoldFunction {
    Exists,
    Sum,
    Extreme { kind: Kind, is_greatest: bool },
    CountDistinct(Kind),
}

/// Some rows of a slice. There is one branch for each arm of a `UNION ALL`.
#[derive(Debug)]
pub struct Branch {
    pub axis: usize,
    pub nest: Nest,
    /// The slots from which Postgres makes a result row, or finds that there is none.
    pub rendered_from: Vec<usize>,
}

/// Gives the key of a slice for each row of a nest.
#[derive(Debug)]
pub struct Leg {
    pub nest: Nest,
    pub key: Vec<Formula>,
}

/// What keeps a rule from being `running`.
pub type WhyNotRunning = &'static str;

impl RunningPlan {
    /// How many inputs the statement takes that makes a result row: the number of a branch, and
    /// then its slots.
    pub fn render_width(&self) -> usize {
        1 + self.branches.iter().map(|branch| branch.rendered_from.len()).max().unwrap_or(0)
    }

    /// How many inputs [`Self::statement`] takes: the number of an arrangement, how many of its
    /// first rows are wanted, and then a key.
    pub fn load_width(&self) -> usize {
        2 + self.arrangements.iter().map(|own| own.key.len()).max().unwrap_or(0)
    }

    /// Whether any slice, fold or lookup goes through rows one by one.
    pub fn has_loops(&self) -> bool {
        let is_looped =
            |own: &Arrangement| matches!(&own.kept, Kept::Rows(rows) if rows.order.is_empty());
        self.arrangements.iter().any(is_looped)
    }
}

impl KeyPart {
    /// Whether it is this column as it stands.
    pub fn is(&self, column: usize) -> bool {
        self.column == column && self.case.is_none()
    }

    /// Takes its column's name.
    pub fn written(&self, column: String) -> String {
        self.case.map_or(column.clone(), |case| format!("{}({column})", case.function()))
    }
}

impl Arrangement {
    /// The outer `None` is for a value in a form that we do not know, and the inner one for a NULL
    /// that matches nothing.
    pub fn key_of<'v>(
        &self,
        values: impl Iterator<Item = Option<&'v [u8]>> + Clone,
    ) -> Option<Option<Key>> {
        let parts = self.key.iter().zip(values);
        if parts.clone().any(|(part, value)| value.is_none() && !part.matches_null) {
            return Some(None);
        }
        Key::of(parts.map(|(part, value)| (part.kind, value))).map(Some)
    }
}

impl Kept {
    pub fn columns(&self) -> &[usize] {
        match self {
            Self::Row(columns) | Self::Rows(KeptRows { columns, .. }) => columns,
            Self::Sums(_) => &[],
        }
    }
}
