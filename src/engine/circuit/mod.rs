//! A circuit judges each commit in turn, from the stream alone. It is the strategies `stream` and
//! `running`, which differ only in their [`CircuitOperator`].
//!
//! ```text
//! deltas ─▶ open ─ commit ─▶ unjudged ─ the operator knows enough ─▶ Output ─ Postgres ─▶ the view
//! ```
//!
//! Most commits go no further than the operator: their slices have no result row, and had none.
//!
//! Whatever cannot go on gives `None`: the stream has not said enough, or too much is waiting. The
//! rule then drops the circuit, and has Postgres read the slices of its unjudged commits.

mod arrangement;
mod diff;
mod output;
mod running;
mod stream;

use std::{
    collections::VecDeque,
    time::{Duration, Instant},
};

pub use self::{
    arrangement::Arrangements,
    diff::{Diff, Touched, WHOLE},
    output::{MadeBy, Output},
    running::Running,
    stream::Stream,
};
use super::{
    blame::{Routed, Transaction},
    context::Context,
    reads::{BYTES_A_ROW, Found, Request},
    verdict::ViewRows,
};
use crate::order::{Lsn, Snapshot};

/// With more rows than this waiting in all, the circuit is dropped.
const MAX_WAITING: usize = 50_000;

/// What one kind of circuit keeps, and how a commit changes that.
pub trait CircuitOperator {
    /// Adds a delta to the open transaction.
    fn note(&self, routed: &mut Routed<'_>, open: &mut Diff, known: Known<'_>) -> Option<()>;

    /// Takes a commit in, and puts out the slices whose rows it may have changed.
    fn judge(&mut self, diff: &Diff, output: &mut Output, rows: &ViewRows) -> Option<Judged>;

    /// Sees a commit that must wait for earlier ones.
    fn look_ahead(&mut self, _: &mut Diff, _: &Output, _: &ViewRows) {}

    /// It has judged every commit so far.
    fn rest(&mut self) -> Option<()> {
        Some(())
    }

    /// What is kept elsewhere for the commits that it has yet to judge.
    fn logged_bytes(&self) -> usize {
        0
    }

    /// All that the next monitor needs besides the view's rows as of this commit: whether some
    /// matching rows are not among those. `None` if that monitor must read everything.
    fn save(&self, _position: Lsn) -> Option<bool> {
        None
    }

    /// How it reads what it lacks, if it ever does.
    fn loader(&mut self) -> Option<&mut dyn Loader> {
        None
    }
}

#[derive(PartialEq)]
pub enum Judged {
    Done,
    /// The operator must read something first, and has changed nothing.
    NotYet,
}

/// The reads of an operator that keeps only some of its state in memory.
pub trait Loader {
    /// Call this between reads, while a commit waits.
    fn need(&mut self, queue: Queue<'_>, whole_takes: Duration, now: Instant) -> Need;

    fn begin_read(&mut self, whole_takes: Duration, cx: &Context<'_>) -> Request;

    /// Says for how many keys its state was wrong. `aligned` is the snapshot of the read, if that
    /// sees every commit that was streamed before it, and all that it sees have been streamed.
    fn finish_read(
        &mut self,
        found: Vec<Found>,
        aligned: Option<&Snapshot>,
        took: Duration,
    ) -> Option<u64>;

    /// The read under way could not run.
    fn abandon_read(&mut self);

    /// From here on, all that it keeps is read again before it is used, and compared.
    fn begin_audit(&mut self);
}

/// What the pending changes need.
#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    /// Nothing, or a complete refresh.
    NoRead,
    /// The end of another rule's read.
    OthersRead,
    /// A read that can wait until then, unless a `sync` comes.
    ReadBy(Instant),
    Read,
    /// One that finishes the work of the last, and so takes no rest.
    ReadAtOnce,
}

/// The commits that wait, and the result rows before them.
pub struct Queue<'a> {
    unjudged: &'a mut VecDeque<Diff>,
    output: &'a Output,
    rows: &'a ViewRows,
}

/// The result rows after every commit that has been judged. `None` while some commit has not been.
pub type Known<'a> = Option<(&'a Output, &'a ViewRows)>;

pub struct Circuit {
    /// While a complete refresh is under way that the operator will begin from, it judges nothing.
    is_loading: bool,
    operator: Box<dyn CircuitOperator>,
    open: Diff,
    unjudged: VecDeque<Diff>,
    unjudged_size: usize,
}

impl Circuit {
    /// The view is true but for the slices of `first`.
    pub fn new(operator: impl CircuitOperator + 'static, first: Option<Diff>) -> Self {
        Self {
            is_loading: false,
            operator: Box::new(operator),
            open: Diff::default(),
            unjudged_size: first.as_ref().map_or(0, Diff::size),
            unjudged: first.into_iter().collect(),
        }
    }

    /// Holds every commit back until [`Self::load`].
    pub fn loading(operator: impl CircuitOperator + 'static) -> Self {
        Self { is_loading: true, ..Self::new(operator, None) }
    }

    /// Goes on with the commits that the complete refresh has not seen.
    pub fn load(&mut self, operator: impl CircuitOperator + 'static, snapshot: &Snapshot) {
        self.unjudged.retain(|diff| !diff.is_seen_by(snapshot));
        self.unjudged_size = self.unjudged.iter().map(Diff::size).sum();
        self.operator = Box::new(operator);
        self.is_loading = false;
    }

    pub fn is_loading(&self) -> bool {
        self.is_loading
    }

    pub fn save(&self, position: Lsn) -> Option<bool> {
        self.operator.save(position).filter(|_| !self.is_loading)
    }

    /// The oldest first, and then the open transaction.
    pub fn unjudged(&self) -> impl Iterator<Item = &Diff> {
        self.unjudged.iter().chain([&self.open].into_iter().filter(|open| open.has_changes))
    }

    /// Says whether [`Self::commit`] must follow.
    pub fn take_change(
        &mut self,
        routed: &mut Routed<'_>,
        (output, rows): (&Output, &ViewRows),
    ) -> Option<bool> {
        self.open.since = routed.txn.lsn;
        let known = (!self.is_loading && self.unjudged.is_empty()).then_some((output, rows));
        self.operator.note(routed, &mut self.open, known)?;
        let waiting = self.open.size() + self.unjudged_size + output.size();
        (waiting <= MAX_WAITING).then_some(self.open.has_changes)
    }

    pub fn commit(
        &mut self,
        txn: &mut Transaction,
        output: &mut Output,
        rows: &ViewRows,
    ) -> Option<()> {
        let diff = self.open.close(txn.cause(None));
        self.unjudged_size += diff.size();
        self.unjudged.push_back(diff);
        let must_wait = self.unjudged.len() > 1;
        match self.unjudged.back_mut().filter(|_| must_wait) {
            Some(behind_others) => self.operator.look_ahead(behind_others, output, rows),
            None => self.judge(output, rows)?,
        }
        Some(())
    }

    /// Goes on for as long as the operator knows enough.
    pub fn judge(&mut self, output: &mut Output, rows: &ViewRows) -> Option<()> {
        while let Some(diff) = self.unjudged.front()
            && !self.is_loading
            && self.operator.judge(diff, output, rows)? == Judged::Done
        {
            self.unjudged_size -= diff.size();
            self.unjudged.pop_front();
            (output.size() <= MAX_WAITING).then_some(())?;
            if self.unjudged.is_empty() {
                self.operator.rest()?;
            }
        }
        Some(())
    }

    /// The bytes of the commits that wait, and those that are logged for them elsewhere.
    pub fn waiting_bytes(&self) -> (usize, usize) {
        let rows = self.open.size() + self.unjudged_size + self.unjudged.len();
        (rows * BYTES_A_ROW, self.operator.logged_bytes())
    }

    /// What the commits that wait need, if any do.
    pub fn need(
        &mut self,
        (output, rows): (&Output, &ViewRows),
        whole_takes: Duration,
        now: Instant,
    ) -> Need {
        let loader = self.operator.loader().filter(|_| !self.unjudged.is_empty());
        let queue = Queue { unjudged: &mut self.unjudged, output, rows };
        loader.map_or(Need::NoRead, |loader| loader.need(queue, whole_takes, now))
    }

    pub fn loader(&mut self) -> Option<&mut dyn Loader> {
        self.operator.loader()
    }
}
