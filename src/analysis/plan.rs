//! What analysis hands on: how to tell which deltas matter to a rule, and what to ask Postgres then.

use std::{ops::Range, sync::Arc};

use serde::Serialize;

use super::{
    condition::Condition,
    facts::{Leaf, Table},
    statements::Statements,
};
use crate::{order::Oid, value::Kind};

/// The most offending rows that are kept for one rule.
pub const ROW_CAP: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Strategy {
    Stream,
    Keyed,
    Witness,
    Full,
    Poll,
}

/// What the number of result rows must be. An `assert` is one or the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    AtMost(u64),
    AtLeast(u64),
}

/// What one more row in a table can do to the result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Polarity {
    /// Only add rows, as in a join or under `EXISTS`.
    Positive,
    /// Only remove rows, as under `NOT EXISTS`.
    Negative,
    Mixed,
}

pub struct Plan {
    pub strategy: Strategy,
    /// Why it is not faster.
    pub reason: Option<String>,
    pub goal: Goal,
    /// Its result can change with no delta, so it is also evaluated on a timer.
    pub timed: bool,
    /// It calls a function that may read tables unknown to us.
    pub opaque: bool,
    /// The names of the query's columns, made distinct.
    pub columns: Vec<String>,
    pub occurrences: Vec<Occurrence>,
    pub axes: Vec<Axis>,
    /// Under `stream`, the table's columns from which a result row is made.
    pub rendered_from: Vec<usize>,
    pub statements: Statements,
    pub missing_indexes: Vec<String>,
    /// The tables on which `REPLICA IDENTITY FULL` would spare complete refreshes.
    pub wants_full_identity: Vec<String>,
}

/// One use of a table in the query.
pub struct Occurrence {
    pub table: Arc<Table>,
    pub leaves: Vec<Leaf>,
    /// A row that does not meet it has no effect.
    pub condition: Condition,
    /// An update that changes none of these has no effect; `None` if every update may.
    pub columns: Option<Vec<usize>>,
    pub polarity: Polarity,
    /// The first whose inputs the stream has is taken.
    pub routes: Vec<Route>,
}

/// A tuple of values that each result row carries, and by which the view is cut into slices.
#[derive(Clone)]
pub struct Axis {
    /// Where its values are among all that a row carries.
    pub values: Range<usize>,
    pub kinds: Vec<Kind>,
    /// Where NULL is a key like any other, rather than one that matches nothing.
    pub nullable: Vec<bool>,
}

/// The way from a changed row to its slice.
pub struct Route {
    pub axis: usize,
    pub inputs: Vec<usize>,
    /// The statement that computes keys from the inputs, unless they are the key.
    pub lookup: Option<usize>,
}

impl std::fmt::Display for Strategy {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(f)
    }
}

impl Goal {
    pub fn is_met_by(self, rows: u64) -> bool {
        match self {
            Self::AtMost(bound) => rows <= bound,
            Self::AtLeast(bound) => rows >= bound,
        }
    }

    /// How many rows are worth knowing.
    pub fn cap(self) -> usize {
        match self {
            Self::AtMost(_) => ROW_CAP,
            Self::AtLeast(bound) => usize::try_from(bound.saturating_mul(4)).unwrap_or(usize::MAX).max(100),
        }
    }
}

impl Polarity {
    /// Whether a delta's new row, or the loss of its old one, can add result rows. The opposite
    /// row is the one that can remove them.
    pub fn may_add(self, is_new: bool) -> bool {
        self != if is_new { Self::Negative } else { Self::Positive }
    }
}

impl Axis {
    /// Whether we can tell by ourselves which stored rows are in a slice.
    pub fn is_exact(&self) -> bool {
        self.kinds.iter().all(|kind| kind.is_exact())
    }
}

impl Plan {
    pub fn reads(&self, table: Oid) -> bool {
        self.occurrences.iter().flat_map(|occurrence| &occurrence.leaves).any(|leaf| leaf.oid == table)
    }
}
