//! Commits that are judged one by one, while Postgres turns their values into result rows.
//!
//! ```text
//! commits      a ───── b ─ c ───── d (still being streamed)
//! questions    1  2    3   4  5    6  7
//!              └─ one read ───┘              a and b may then leave; c waits for the next read
//! ```
//!
//! A read takes the oldest questions, whichever commits they belong to. A commit leaves only as a
//! whole and in its turn, so a restart judges it again from its beginning or not at all.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::request::Found;
use crate::planner::Inputs;

/// Far enough below what one answer may have that it is not cut short.
const MAX_BATCH_BYTES: usize = 1 << 20;
pub const MAX_BATCH: usize = 5_000;
/// What a value takes besides its text: its name in the result row, for one.
const BYTES_A_VALUE: usize = 80;
/// A wide row counts as one for each so many bytes, so that limits on rows bound memory too.
pub const BYTES_A_ROW: usize = 512;
/// With more rows than this waiting, the stream is asked to wait.
const CONGESTED: usize = 10_000;

/// Its owner keeps an `Entry` for each commit, and a `Tag` for each question.
pub struct CommitQueue<Entry, Tag> {
    commits: VecDeque<QueuedCommit<Entry>>,
    /// How many commits have left.
    popped: usize,
    questions: VecDeque<QueuedQuestion<Tag>>,
    bytes: usize,
    /// How many of the questions the read under way is for.
    in_flight: usize,
}

struct QueuedCommit<Entry> {
    entry: Entry,
    unanswered: usize,
    is_open: bool,
}

struct QueuedQuestion<Tag> {
    /// Counted from the first commit that was ever queued.
    commit: usize,
    /// `None` if it only waits for a read, which checks that the plan is still the catalog's.
    inputs: Option<Inputs>,
    tag: Tag,
}

impl<Tag> QueuedQuestion<Tag> {
    fn bytes(&self) -> usize {
        let values = self.inputs.iter().flatten();
        values.map(|value| BYTES_A_VALUE + value.as_deref().map_or(0, str::len)).sum()
    }
}

impl<Entry, Tag> Default for CommitQueue<Entry, Tag> {
    fn default() -> Self {
        let (commits, questions) = Default::default();
        Self { commits, popped: 0, questions, bytes: 0, in_flight: 0 }
    }
}

impl<Entry, Tag> CommitQueue<Entry, Tag> {
    /// The oldest first.
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.commits.iter().map(|commit| &commit.entry)
    }

    /// The tags of the questions that have no answer yet, the oldest first.
    pub fn unanswered(&self) -> impl ExactSizeIterator<Item = &Tag> {
        self.questions.iter().map(|question| &question.tag)
    }

    /// In rows.
    pub fn size(&self) -> usize {
        self.questions.len().max(self.bytes / BYTES_A_ROW)
    }

    pub fn is_congested(&self) -> bool {
        self.size() > CONGESTED
    }

    /// The entry of the commit that is open, which is made if there is none.
    pub fn open(&mut self, new: impl FnOnce() -> Entry) -> &mut Entry {
        if self.commits.back().is_none_or(|last| !last.is_open) {
            self.commits.push_back(QueuedCommit { entry: new(), unanswered: 0, is_open: true });
        }
        &mut self.commits.back_mut().expect("there is one now").entry
    }

    pub fn ask(&mut self, inputs: Option<Inputs>, tag: Tag) {
        self.commits.back_mut().expect("a commit is open").unanswered += 1;
        let question = QueuedQuestion { commit: self.popped + self.commits.len() - 1, inputs, tag };
        self.bytes += question.bytes();
        self.questions.push_back(question);
    }

    pub fn close(&mut self) {
        self.commits.back_mut().into_iter().for_each(|last| last.is_open = false);
    }

    /// Gives the inputs of the oldest questions, as far as they fit and `belong` to this read. If
    /// the read cannot run, they simply stay.
    pub fn begin_read(&mut self, limit: usize, belongs: impl Fn(&Tag) -> bool) -> Vec<Inputs> {
        let mut inputs = Vec::new();
        let mut bytes = 0;
        self.in_flight = 0;
        for question in self.questions.iter().take_while(|question| belongs(&question.tag)) {
            bytes += question.bytes();
            if inputs.len() == limit || (bytes > MAX_BATCH_BYTES && !inputs.is_empty()) {
                break;
            }
            inputs.extend(question.inputs.clone());
            self.in_flight += 1;
        }
        inputs
    }

    pub fn in_flight(&self) -> usize {
        self.in_flight
    }

    /// Hands each question of the read to `take`, with what was found for it.
    pub fn end_read(
        &mut self,
        found: Vec<Found>,
        mut take: impl FnMut(&mut Entry, Tag, Option<Found>),
    ) {
        let mut found: FxHashMap<usize, Found> =
            found.into_iter().map(|one| (one.input, one)).collect();
        let mut positions = 0..;
        for question in self.questions.drain(..std::mem::take(&mut self.in_flight)) {
            self.bytes -= question.bytes();
            let commit = &mut self.commits[question.commit - self.popped];
            commit.unanswered -= 1;
            let answer = question.inputs.and_then(|_| found.remove(&positions.next()?));
            take(&mut commit.entry, question.tag, answer);
        }
    }

    /// The oldest commit, once it has all its answers.
    pub fn pop(&mut self) -> Option<Entry> {
        let first = self.commits.pop_front_if(|first| !first.is_open && first.unanswered == 0)?;
        self.popped += 1;
        Some(first.entry)
    }
}
