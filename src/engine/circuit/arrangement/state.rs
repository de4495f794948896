//! What an arrangement has for one key, and how a commit changes that or is taken back.

use std::rc::Rc;

use smallvec::SmallVec;

use super::{
    rows::{KeptRow, Rows},
    sums::Sums,
};
use crate::{engine::memory::bytes_of, filter::StreamedRow, planner::Kept, value::Text};

/// The log and the cache share it, so that moving along the log copies nothing.
type SharedRow = Rc<[Text]>;

pub enum State {
    Row(Option<SharedRow>),
    Rows(Rows),
    Sums(Sums),
    /// It has too many rows, or values that we cannot follow. A slice that needs it is left to
    /// Postgres.
    Unusable,
}

/// What one transaction has done to one key.
pub enum Difference {
    Row {
        before: Option<SharedRow>,
        after: Option<SharedRow>,
    },
    /// In order, each with whether it has come or gone; and their size.
    Rows(SmallVec<[(Rc<KeptRow>, bool); 2]>, usize),
    Sums(Sums),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Apply,
    /// Changes to one row must be taken back in the reverse order of their commits.
    TakeBack,
}

impl Difference {
    /// Adds a row that has come or gone to what the transaction has done so far. `None` if the
    /// stream does not have its values, or Postgres would fail on them.
    pub fn with(
        so_far: Option<Self>,
        kept: &Kept,
        row: StreamedRow<'_>,
        is_new: bool,
    ) -> Option<Self> {
        Some(match kept {
            Kept::Row(columns) => {
                let values = Some(row.texts(columns)?.into());
                let (gone, after) = if is_new { (None, values) } else { (values, None) };
                let before =
                    if let Some(Self::Row { before, .. }) = so_far { before } else { gone };
                Self::Row { before, after }
            }
            Kept::Rows(kept) => {
                let row = KeptRow::new(row.texts(&kept.columns)?, kept)?;
                let (mut rows, mut bytes) = match so_far {
                    Some(Self::Rows(rows, bytes)) => (rows, bytes),
                    _ => Default::default(),
                };
                bytes += row.bytes();
                rows.push((Rc::new(row), is_new));
                Self::Rows(rows, bytes)
            }
            Kept::Sums(terms) => {
                let mut sums = if let Some(Self::Sums(sums)) = so_far {
                    sums
                } else {
                    Sums::empty(terms.len())
                };
                sums.add_row(terms, row, if is_new { 1 } else { -1 })?;
                Self::Sums(sums)
            }
        })
    }

    /// All that there is for a unique key, which its own change tells with no read.
    pub fn outcome(&self, direction: Direction) -> Option<State> {
        let Self::Row { before, after } = self else { return None };
        Some(State::Row(if direction == Direction::Apply { after } else { before }.clone()))
    }

    pub fn rows(&self) -> usize {
        if let Self::Rows(rows, _) = self { rows.len() } else { 0 }
    }

    pub fn heap_bytes(&self) -> usize {
        match self {
            Self::Row { before, after } => {
                [before, after].into_iter().flatten().map(|row| bytes_of(row)).sum()
            }
            Self::Rows(_, bytes) => *bytes,
            Self::Sums(sums) => sums.heap_bytes(),
        }
    }
}

impl State {
    /// From the answers of the plan's statement for one key, which `asked_for` so many first rows.
    pub fn of_answers(mut answers: Vec<Vec<Text>>, kept: &Kept, asked_for: usize) -> Self {
        let state = match kept {
            Kept::Row(_) => {
                (answers.len() <= 1).then(|| Self::Row(answers.pop().map(SharedRow::from)))
            }
            Kept::Rows(kept) => Rows::of_answers(answers, kept, asked_for).map(Self::Rows),
            Kept::Sums(terms) => {
                let mut sums = Sums::empty(terms.len());
                answers.iter().try_for_each(|own| sums.add_answer(own)).map(|()| Self::Sums(sums))
            }
        };
        state.unwrap_or(Self::Unusable)
    }

    pub fn change(&mut self, difference: &Difference, direction: Direction, kept: &Kept) {
        let is_applied = direction == Direction::Apply;
        match (&mut *self, difference, kept) {
            _ if let Some(outcome) = difference.outcome(direction) => *self = outcome,
            (Self::Rows(rows), Difference::Rows(changes, _), Kept::Rows(kept)) => {
                let change = |(row, is_new): &(Rc<KeptRow>, bool)| {
                    rows.change(row, *is_new == is_applied, kept)
                };
                let followed = match direction {
                    Direction::Apply => changes.iter().try_for_each(change),
                    Direction::TakeBack => changes.iter().rev().try_for_each(change),
                };
                if followed.is_none() {
                    *self = Self::Unusable;
                }
            }
            (Self::Sums(sums), Difference::Sums(more), _) => {
                sums.merge(more, if is_applied { 1 } else { -1 })
            }
            (Self::Unusable, ..) => {}
            _ => unreachable!("all are of one arrangement"),
        }
    }

    /// Call this once its last change will not be taken back.
    pub fn trim(&mut self, kept: &Kept) {
        if let (Self::Rows(rows), Kept::Rows(kept)) = (&mut *self, kept)
            && rows.trim(kept).is_none()
        {
            *self = Self::Unusable;
        }
    }

    pub fn has_rows(&self) -> bool {
        match self {
            Self::Row(row) => row.is_some(),
            Self::Rows(rows) => rows.iter().next().is_some(),
            Self::Sums(sums) => sums.rows() > 0,
            Self::Unusable => true,
        }
    }

    /// Rows are left out, since the stream and a query may print one value in two ways.
    pub fn sums_differ(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Sums(own), Self::Sums(other)) if own != other)
    }

    pub fn heap_bytes(&self) -> usize {
        match self {
            Self::Row(row) => row.as_deref().map_or(0, bytes_of),
            Self::Rows(rows) => rows.heap_bytes(),
            Self::Sums(sums) => sums.heap_bytes(),
            Self::Unusable => 0,
        }
    }
}
