//! What a rule asks of Postgres, and what it is told.

use std::{collections::HashMap, sync::Arc, time::Duration};

use crate::{
    error::Error,
    order::{Lsn, Snapshot, Timestamp, Xid},
    planner::{Axis, Inputs, MAX_VIEW_BYTES, Page, Statement, Survey},
    value::{Key, Text},
};

const MISMATCH: &str = "a reply answers the question that was asked";

pub enum Question {
    /// The whole query or one page of it, up to so many rows.
    Complete {
        limit: usize,
        page: Option<Page>,
    },
    Survey(Survey),
    /// The rows for each of some inputs, such as keys. The statement says how many lists it takes.
    ForInputs {
        statement: Statement,
        lists: Vec<Vec<Inputs>>,
    },
    RefreshMatview,
}

/// Rows of the view, by the identity of their keys.
pub type KnownRows = HashMap<Arc<str>, Vec<ResultRow>>;

pub struct Request {
    pub question: Question,
    /// The acknowledged rows. Each that is still in a complete result stands for itself past the
    /// limit, so that the rows which are left out all count.
    pub acknowledged: KnownRows,
    /// Check the catalog even if no row comes back, because that could be news too.
    pub always_verify: bool,
    /// A standby will not do. Its snapshot, for one, cannot be compared with the stream.
    pub needs_primary: bool,
    /// How long a read like this took last time.
    pub expected_time: Duration,
    /// The rule's last read could not run, as behind a lock.
    pub was_blocked: bool,
    /// Streamed transactions that it should wait a little to see.
    pub awaits: Vec<Xid>,
    /// A standby must have replayed this far, so that no answer is older than the last.
    pub not_before: Lsn,
    /// What the budget that all rules share has granted to it, unless it is exempt.
    pub granted: Option<Duration>,
    /// No alarm is likely to wait for it.
    pub is_unhurried: bool,
    /// It is about the whole of a split rule, and not its inner query.
    pub is_unsplit: bool,
    pub order: ReadOrder,
}

/// The order in which the servers take their snapshots, for a read through `postgres_fdw`.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum ReadOrder {
    /// The others follow as the query comes to them.
    #[default]
    HomeFirst,
    OthersFirst,
    OthersFirstInReverse,
}

impl Request {
    pub fn new(question: Question) -> Self {
        Self {
            question,
            acknowledged: KnownRows::new(),
            always_verify: true,
            needs_primary: true,
            expected_time: Duration::ZERO,
            was_blocked: false,
            awaits: Vec::new(),
            not_before: Lsn::default(),
            granted: None,
            is_unhurried: false,
            is_unsplit: false,
            order: ReadOrder::default(),
        }
    }

    pub fn has_one_input(&self) -> bool {
        let Question::ForInputs { lists, .. } = &self.question else { return false };
        lists.iter().map(Vec::len).sum::<usize>() == 1
    }

    /// Whether its answer depends on a snapshot of the user's tables.
    pub fn reads_tables(&self) -> bool {
        match &self.question {
            Question::ForInputs { statement, .. } => statement.reads_tables(),
            Question::Complete { .. } | Question::RefreshMatview => true,
            Question::Survey(_) => false,
        }
    }
}

pub struct Outcome {
    pub result: Result<Reading, Failure>,
    pub took: Duration,
}

pub enum Failure {
    /// The catalog is no longer what the plan was made from.
    Stale,
    Error(Error),
}

pub struct Reading {
    /// `None` from a standby, which has replayed all that the stream had sent.
    pub snapshot: Option<Arc<Snapshot>>,
    /// By the clock of the server that answered.
    pub at: Timestamp,
    /// The end of that server's WAL.
    pub lsn: Lsn,
    /// Our rewritten query failed, so the author's own text was run. Its rows have no axis values.
    pub as_written: bool,
    /// There was more text than a view may hold. The rows beyond it are left out, or for holds
    /// blank.
    pub is_cut_short: bool,
    pub reply: Reply,
}

impl Reading {
    /// Takes in the answer for one more list, which was read by itself in the same snapshot.
    pub fn add_list(&mut self, list: usize, other: Self) {
        let Reply::ForInputs(found) = &mut self.reply else { unreachable!("{MISMATCH}") };
        found.extend(other.reply.into_found().into_iter().map(|one| Found { list, ..one }));
        let bytes: usize = found.iter().flat_map(|one| &one.row).map(ResultRow::bytes).sum();
        self.is_cut_short |= other.is_cut_short || bytes > MAX_VIEW_BYTES;
        if self.is_cut_short {
            found.clear();
        }
    }

    /// Whether a complete result leaves out no row, and each has its values on the axes.
    pub fn is_whole(&self) -> bool {
        let Reply::Complete { rows, total } = &self.reply else { unreachable!("{MISMATCH}") };
        *total <= rows.len() as u64 && !self.as_written
    }
}

/// Each variant answers the [`Question`] of the same name.
pub enum Reply {
    /// For a `forbid`, `total` is the number of rows before the limit.
    Complete {
        rows: Vec<ResultRow>,
        total: u64,
    },
    Survey(Vec<Text>),
    ForInputs(Vec<Found>),
    RefreshMatview,
}

impl Reply {
    pub fn has_rows(&self) -> bool {
        match self {
            Self::Complete { rows, .. } => !rows.is_empty(),
            Self::ForInputs(found) => found.iter().any(|found| found.row.is_some()),
            Self::Survey(_) | Self::RefreshMatview => false,
        }
    }

    pub fn complete_rows(&self) -> &[ResultRow] {
        let Self::Complete { rows, .. } = self else { unreachable!("{MISMATCH}") };
        rows
    }

    pub fn into_complete(self) -> (Vec<ResultRow>, u64) {
        let Self::Complete { rows, total } = self else { unreachable!("{MISMATCH}") };
        (rows, total)
    }

    pub fn into_survey(self) -> Vec<Text> {
        let Self::Survey(values) = self else { unreachable!("{MISMATCH}") };
        values
    }

    pub fn into_found(self) -> Vec<Found> {
        let Self::ForInputs(found) = self else { unreachable!("{MISMATCH}") };
        found
    }
}

/// One row that was found for an input, or the news that it has none.
pub struct Found {
    /// The position of the input's list in the question, and of the input in that list.
    pub list: usize,
    pub input: usize,
    /// The key of a slice that Postgres has looked up from the input.
    pub looked_up: Option<Vec<Text>>,
    pub row: Option<ResultRow>,
}

/// A row of the rule's query.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ResultRow {
    /// JSON, as is `data`.
    pub key: Arc<str>,
    pub data: Arc<str>,
    /// The source row or group that it comes from, if the plan has subjects.
    pub subject: Option<Arc<str>>,
    /// Its values on every axis of the plan.
    pub values: Box<[Text]>,
}

impl ResultRow {
    /// A row of which nothing is known but the slices that it is in.
    pub fn blank(values: Box<[Text]>) -> Self {
        let empty = Arc::<str>::from("{}");
        Self { key: empty.clone(), data: empty, subject: None, values }
    }

    pub fn is_blank(&self) -> bool {
        &*self.data == "{}"
    }

    /// The key of its slice on an axis, unless it came without axis values.
    pub fn slice(&self, axis: &Axis) -> Option<Key> {
        Key::of_text(&axis.kinds, self.values.get(axis.values.clone())?)
    }

    pub fn bytes(&self) -> usize {
        let key = if self.key == self.data { 0 } else { self.key.len() };
        let values: usize = self.values.iter().flatten().map(|value| value.len()).sum();
        self.data.len() + key + values + self.subject.as_deref().map_or(0, str::len)
    }
}
