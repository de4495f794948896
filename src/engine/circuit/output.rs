//! The commits that a circuit has judged, on their way to the view.
//!
//! No row is made by our own arithmetic. Postgres makes each from the circuit's values, in a
//! statement that reads no table and that checks the catalog too. These commits outlast a circuit
//! that is dropped, and go to the view before anything else is read.

use rustc_hash::FxHashMap;

use super::diff::Diff;
use crate::{
    engine::{
        blame::{Cause, Causes},
        reads::{CommitQueue, Found, MAX_BATCH, NewRows, Question, Request, ResultRow},
        verdict::{Replacement, RowId, ViewRows},
    },
    order::Lsn,
    planner::{Inputs, MAX_VIEW_BYTES, Plan, Statement},
    value::Key,
};

#[derive(Default)]
pub struct Output {
    queue: CommitQueue<JudgedCommit, Tag>,
    /// For each slice in the queue: in how many commits, and whether it may have rows after the last.
    queued: FxHashMap<(usize, Key), (usize, bool)>,
    /// For each axis, how many slices in the queue may have rows.
    with_rows: FxHashMap<usize, usize>,
}

/// All rows that a slice may have after a commit.
pub struct SliceRows {
    pub axis: usize,
    pub key: Key,
    pub causes: Causes,
    pub rows: Vec<RowSource>,
}

pub enum RowSource {
    /// The row is only counted, and has these values on the axes.
    Blank(Inputs),
    /// It is to be made from these values.
    Certain(Inputs),
    /// Postgres may make one from these values.
    Possible(Inputs),
}

/// What has led to a change of the view.
pub enum MadeBy {
    Commit(Cause),
    /// All that had touched the slices which were left to read when the circuit began.
    Earlier(Causes),
}

struct JudgedCommit {
    since: Lsn,
    made_by: MadeBy,
    slices: Vec<QueuedSlice>,
    /// The size of the rows that have been made.
    bytes: usize,
}

struct QueuedSlice {
    axis: usize,
    key: Key,
    causes: Causes,
    may_have_rows: bool,
    made: Vec<ResultRow>,
}

/// For a row to be made: the place of its slice, and whether it is certain.
type Tag = Option<(usize, bool)>;

/// A grand total has the empty key, and no axis.
fn stored(rows: &ViewRows, axis: usize, key: &Key) -> Vec<RowId> {
    if *key == Key::default() {
        return rows.iter().map(|(id, _)| id).collect();
    }
    rows.in_slice(axis, key).collect()
}

impl Output {
    pub fn pending_since(&self) -> Option<Lsn> {
        self.queue.entries().next().map(|commit| commit.since)
    }

    pub fn is_empty(&self) -> bool {
        self.pending_since().is_none()
    }

    pub fn size(&self) -> usize {
        self.queue.size()
    }

    pub fn is_congested(&self) -> bool {
        self.queue.is_congested()
    }

    /// Each with its axis and its key.
    pub fn causes_by_slice(&self) -> impl Iterator<Item = (usize, &Key, &Causes)> {
        let slices = self.queue.entries().flat_map(|commit| &commit.slices);
        slices.map(|slice| (slice.axis, &slice.key, &slice.causes))
    }

    /// Whether the view may have a row, once it has every commit in the queue.
    pub fn may_have_any_row(&self, rows: &ViewRows) -> bool {
        !rows.is_empty() || self.with_rows.values().any(|slices| *slices > 0)
    }

    /// The same for one slice. A row that is yet to be made may be in any slice of another axis.
    pub fn may_have_row(&self, axis: usize, key: &Key, rows: &ViewRows) -> bool {
        self.with_rows.iter().any(|(other, slices)| *other != axis && *slices > 0)
            || match self.queued.get(&(axis, key.clone())) {
                Some((_, may_have_rows)) => *may_have_rows,
                None => !rows.is_empty() && !stored(rows, axis, key).is_empty(),
            }
    }

    /// Queues a commit, with some of its slices.
    pub fn push(&mut self, diff: &Diff, slices: Vec<SliceRows>) {
        let made_by = || {
            let mut earlier = Causes::default();
            diff.slices.values().for_each(|touched| earlier.merge(&touched.causes));
            MadeBy::Earlier(earlier)
        };
        let new = || JudgedCommit {
            since: diff.since,
            made_by: diff.commit.clone().map_or_else(made_by, MadeBy::Commit),
            slices: Vec::new(),
            bytes: 0,
        };
        self.queue.open(new);
        if slices.is_empty() {
            self.queue.ask(None, None);
        }
        for (place, SliceRows { axis, key, causes, rows }) in slices.into_iter().enumerate() {
            let may_have_rows = !rows.is_empty();
            let queued = self.queued.entry((axis, key.clone())).or_default();
            *queued = (queued.0 + 1, may_have_rows);
            *self.with_rows.entry(axis).or_default() += usize::from(may_have_rows);
            if !may_have_rows {
                self.queue.ask(None, None);
            }
            let mut made = Vec::new();
            for row in rows {
                match row {
                    RowSource::Blank(values) => {
                        made.push(ResultRow::blank(values));
                        self.queue.ask(None, None);
                    }
                    RowSource::Certain(inputs) => self.queue.ask(Some(inputs), Some((place, true))),
                    RowSource::Possible(inputs) => {
                        self.queue.ask(Some(inputs), Some((place, false)))
                    }
                }
            }
            self.queue.open(new).slices.push(QueuedSlice {
                axis,
                key,
                causes,
                may_have_rows,
                made,
            });
        }
        self.queue.close();
    }

    pub fn begin_read(&mut self) -> Request {
        let lists = vec![self.queue.begin_read(MAX_BATCH, |_| true)];
        Request::new(Question::ForInputs { statement: Statement::Render, lists })
    }

    /// False if Postgres has not made a row that was certain, or more than a view may hold.
    pub fn finish_read(&mut self, found: Vec<Found>, plan: &Plan) -> bool {
        let mut is_usable = true;
        self.queue.end_read(found, |commit, tag, found| {
            let Some((place, is_certain)) = tag else { return };
            let QueuedSlice { axis, key, made, .. } = &mut commit.slices[place];
            // What was looked up for one slice may give a result row that belongs to another.
            let is_own = |row: &ResultRow| {
                is_certain
                    || plan.axes.get(*axis).is_none_or(|own| row.slice(own).as_ref() == Some(key))
            };
            let row = found.and_then(|found| found.row).filter(is_own);
            commit.bytes += row.as_ref().map_or(0, ResultRow::bytes);
            is_usable &= (row.is_some() || !is_certain) && commit.bytes <= MAX_VIEW_BYTES;
            made.extend(row);
        });
        is_usable
    }

    /// The next commit's change to the view, which must be applied before the next is asked for.
    pub fn pop(&mut self, rows: &ViewRows) -> Option<(Replacement, MadeBy)> {
        let JudgedCommit { made_by, slices, .. } = self.queue.pop()?;
        let mut replacement = Replacement::default();
        let mut new = NewRows::default();
        for (place, slice) in slices.into_iter().enumerate() {
            let QueuedSlice { axis, key, causes, may_have_rows, made } = slice;
            for id in stored(rows, axis, &key) {
                replacement.old.entry(id).or_default().merge(&causes);
            }
            made.into_iter().for_each(|row| new.add(row, place, &causes));
            *self.with_rows.entry(axis).or_default() -= usize::from(may_have_rows);
            let slice = (axis, key);
            let (commits, _) = self.queued.get_mut(&slice).expect("it has been queued");
            *commits -= 1;
            if *commits == 0 {
                self.queued.remove(&slice);
            }
        }
        Some((Replacement { new: new.into_list(), ..replacement }, made_by))
    }
}
