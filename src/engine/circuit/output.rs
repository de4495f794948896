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
        reads::{CommitQueue, Found, MAX_BATCH, Question, Request, ResultRow},
        verdict::{Replacement, RowId, ViewRows},
    },
    order::Lsn,
    planner::{Inputs, MAX_VIEW_BYTES, Plan, Statement},
    value::Key,
};

#[derive(Default)]
pub struct Output {
    queue: CommitQueue<JudgedCommit, Tag>,
    /// For each key in the queue: in how many commits, and whether it may have a row after the last.
    queued: FxHashMap<Key, (usize, bool)>,
}

/// A key's result row after a commit.
pub enum KeyRow {
    None,
    /// There is one, which is only counted.
    Blank(Inputs),
    /// There is one, to be made from these values.
    Certain(Inputs),
    /// Postgres may make one from these values.
    Possible(Inputs),
}

struct JudgedCommit {
    since: Lsn,
    commit: Option<Cause>,
    keys: Vec<(Key, Causes, Option<ResultRow>)>,
    /// The size of the rows that have been made.
    bytes: usize,
}

/// `None` for a commit with no keys. Otherwise the place of one, and whether it must get a row.
type Tag = Option<(usize, bool)>;

/// A grand total has the empty key, and no axis.
fn stored(rows: &ViewRows, key: &Key) -> Vec<RowId> {
    if *key == Key::default() {
        return rows.iter().map(|(id, _)| id).collect();
    }
    rows.in_slice(0, key).collect()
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

    pub fn causes_by_key(&self) -> impl Iterator<Item = (&Key, &Causes)> {
        self.queue.entries().flat_map(|commit| &commit.keys).map(|(key, causes, _)| (key, causes))
    }

    /// Whether the view may have a row for this key, once it has every commit in the queue.
    pub fn may_have_row(&self, key: &Key, rows: &ViewRows) -> bool {
        match self.queued.get(key) {
            Some((_, may_have_row)) => *may_have_row,
            None => !rows.is_empty() && !stored(rows, key).is_empty(),
        }
    }

    /// Queues a commit, with the rows of some of its keys.
    pub fn push(&mut self, diff: &Diff, rows: Vec<(&Key, KeyRow)>) {
        let Diff { since, commit, .. } = diff;
        let new =
            || JudgedCommit { since: *since, commit: commit.clone(), keys: Vec::new(), bytes: 0 };
        self.queue.open(new);
        if rows.is_empty() {
            self.queue.ask(None, None);
        }
        for (place, (key, row)) in rows.into_iter().enumerate() {
            let queued = self.queued.entry(key.clone()).or_default();
            *queued = (queued.0 + 1, !matches!(row, KeyRow::None));
            let is_certain = matches!(row, KeyRow::Certain(_));
            let (inputs, row) = match row {
                KeyRow::None => (None, None),
                KeyRow::Blank(values) => (None, Some(ResultRow::blank(values))),
                KeyRow::Certain(inputs) | KeyRow::Possible(inputs) => (Some(inputs), None),
            };
            self.queue.open(new).keys.push((key.clone(), diff.keys[key].causes.clone(), row));
            self.queue.ask(inputs, Some((place, is_certain)));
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
            let (key, _, own) = &mut commit.keys[place];
            // The totals of one key may give a result row that belongs to another.
            let is_own = |row: &ResultRow| {
                is_certain || plan.axes.iter().all(|axis| row.slice(axis).as_ref() == Some(key))
            };
            if let Some(row) = found.and_then(|found| found.row).filter(is_own) {
                commit.bytes += own.insert(row).bytes();
            }
            is_usable &= (own.is_some() || !is_certain) && commit.bytes <= MAX_VIEW_BYTES;
        });
        is_usable
    }

    /// The next commit's change to the view, which must be applied before the next is asked for.
    /// With no commit, it is of the keys that were left to read when the circuit began.
    pub fn pop(&mut self, rows: &ViewRows) -> Option<(Replacement, Option<Cause>)> {
        let JudgedCommit { commit, keys, .. } = self.queue.pop()?;
        let mut replacement = Replacement::default();
        for (key, causes, row) in keys {
            replacement.old.extend(stored(rows, &key).into_iter().map(|id| (id, causes.clone())));
            replacement.new.extend(row.map(|row| (row, causes)));
            let (commits, _) = self.queued.get_mut(&key).expect("it has been queued");
            *commits -= 1;
            if *commits == 0 {
                self.queued.remove(&key);
            }
        }
        Some((replacement, commit))
    }
}
