//! The transactions to blame, and how sure we are of them.

use std::{
    ops::Deref,
    sync::{Arc, OnceLock},
    time::Instant,
};

use smallvec::SmallVec;

use super::evidence::RowChange;
use crate::{
    filter::Change,
    order::{Lsn, Snapshot, Timestamp, Xid},
    planner::{Occurrence, Plan},
    postgres::replication::Delta,
    rule::{Evidence, Op},
};

const MAX_COMMITS: usize = 10;
const MAX_CHANGES_OF_A_COMMIT: usize = 10;
/// Further changes of a transaction are not kept as evidence, so that a huge one takes little
/// memory.
const MAX_EVIDENCE_IN_TRANSACTION: usize = 5_000;

#[derive(Debug)]
pub struct Commit {
    /// The name of the home database, or of a remote.
    pub database: Arc<str>,
    pub xid: Xid,
    pub lsn: Lsn,
    pub time: CommitTime,
    pub tag: OnceLock<String>,
    /// The transaction has inserted a row after deleting one, which may be the same row in another place.
    pub reinserts: OnceLock<bool>,
    pub origin: Option<Origin>,
}

/// Where a remote's commit came from. [`Commit::lsn`] then only says from where it is pending, and
/// [`Commit::xid`] is one that no snapshot of ours sees.
#[derive(Clone, Debug)]
pub struct Origin {
    pub xid: Xid,
    pub lsn: Lsn,
    /// How far our own stream had come when it was handed over, and how many had been before it.
    pub turn: (Lsn, u64),
    /// What its remote had passed by then. It was not visible before that.
    pub visible_after: Option<Instant>,
}

/// When a read ended, as far as that tells which commits it may have seen.
#[derive(Clone, Copy, Default)]
pub struct ReadMark {
    /// The end of the WAL at home.
    pub lsn: Lsn,
    pub ended_at: Option<Instant>,
}

impl Commit {
    pub fn may_be_seen_by(&self, read: ReadMark) -> bool {
        self.origin.as_ref().map_or(self.lsn < read.lsn, |own| own.visible_after < read.ended_at)
    }

    /// Tells commits apart, and orders them as they came.
    fn turn(&self) -> (Lsn, u64) {
        self.origin.as_ref().map_or((self.lsn, u64::MAX), |origin| origin.turn)
    }
}

/// A commit that came by replication bears the time of its origin, which no timer may trust.
#[derive(Clone, Copy, Debug)]
pub struct CommitTime {
    pub stated: Timestamp,
    /// By our server's clock it was no earlier than this, so the state before it lasted until then.
    pub earliest: Timestamp,
    /// It was no later than this, so the state after it is counted from then.
    pub latest: Timestamp,
}

/// The transaction that is being streamed. Most matter to no rule, and so allocate nothing.
pub struct Transaction {
    database: Arc<str>,
    pub xid: Xid,
    pub lsn: Lsn,
    pub time: CommitTime,
    pub tag: Option<String>,
    /// How many of its changes have been streamed so far, to any table.
    pub changes: u64,
    has_deleted: bool,
    reinserts: bool,
    origin: Option<Origin>,
    commit: Option<Arc<Commit>>,
    evidence_kept: usize,
}

/// A change of the transaction that is being streamed, as one use of a table in one rule sees it.
pub struct Routed<'a> {
    pub txn: &'a mut Transaction,
    pub change: &'a Change<'a>,
    /// The place of `occurrence` in the plan.
    pub number: usize,
    pub occurrence: &'a Occurrence,
    evidence: Evidence,
    /// The plan is that of a split rule's inner query.
    is_inner: bool,
    cause: Option<Cause>,
}

/// A commit, with one of its changes if that is known and may be shown.
#[derive(Clone, Debug)]
pub struct Cause {
    commit: Arc<Commit>,
    pub change: Option<Arc<RowChange>>,
    /// The change may have altered what a row is joined to or grouped with.
    relinks: bool,
    /// The change has inserted the row that its slice stands for.
    makes_slice: bool,
}

/// The latest few of some commits, in commit order, each with its first few changes.
#[derive(Clone, Debug, Default)]
pub struct Causes {
    list: SmallVec<[Cause; 1]>,
    commits: usize,
    certainty: Certainty,
}

/// Of causes that are put together, the least certain decides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Certainty {
    #[default]
    Exact,
    /// The guilty commit is among them.
    Candidates,
    /// The guilty commit may be one that is not listed, or none at all.
    Unknown,
}

/// A refresh that is wanted, and has not begun.
#[derive(Clone)]
pub struct PendingRefresh {
    /// The oldest commit that waits for it.
    pub since: Lsn,
    pub causes: Causes,
}

impl Transaction {
    pub fn new(database: Arc<str>, xid: Xid, lsn: Lsn, time: CommitTime) -> Self {
        Self {
            database,
            xid,
            lsn,
            time,
            tag: None,
            changes: 0,
            has_deleted: false,
            reinserts: false,
            origin: None,
            commit: None,
            evidence_kept: 0,
        }
    }

    pub fn remote(remote: Arc<str>, origin: Origin, pending_from: Lsn, time: CommitTime) -> Self {
        Self { origin: Some(origin), ..Self::new(remote, Xid(u64::MAX), pending_from, time) }
    }

    pub fn note_delta(&mut self, delta: &Delta<'_>) {
        self.changes += 1;
        self.reinserts |= self.has_deleted && delta.old.is_none();
        self.has_deleted |= delta.new.is_none();
    }

    pub fn cause(&mut self, change: Option<RowChange>) -> Cause {
        let commit = self.commit.get_or_insert_with(|| {
            Arc::new(Commit {
                database: self.database.clone(),
                xid: self.xid,
                lsn: self.lsn,
                time: self.time,
                tag: OnceLock::new(),
                reinserts: OnceLock::new(),
                origin: self.origin.take(),
            })
        });
        self.evidence_kept += usize::from(change.is_some());
        Cause {
            commit: commit.clone(),
            change: change.map(Arc::new),
            relinks: false,
            makes_slice: false,
        }
    }

    /// A tag may come after the deltas, so it is passed on only at the end.
    pub fn end(self) {
        let Some(commit) = self.commit else { return };
        commit.reinserts.get_or_init(|| self.reinserts);
        if let Some(tag) = self.tag {
            commit.tag.get_or_init(|| tag);
        }
    }
}

impl<'a> Routed<'a> {
    pub fn new(
        txn: &'a mut Transaction,
        change: &'a Change<'a>,
        plan: &'a Plan,
        number: usize,
        evidence: Evidence,
    ) -> Self {
        let (occurrence, is_inner) = (&plan.occurrences[number], plan.last_step.is_some());
        Self { txn, change, number, occurrence, evidence, is_inner, cause: None }
    }

    /// The cause is made on the first call, so a change that no rule keeps costs nothing.
    pub fn cause(&mut self) -> &Cause {
        self.cause.get_or_insert_with(|| {
            let is_kept = self.evidence != Evidence::None
                && self.txn.evidence_kept < MAX_EVIDENCE_IN_TRANSACTION;
            let Occurrence { shown, links, is_looked_through, .. } = self.occurrence;
            let op = self.change.op();
            let relinks = match op {
                // A last step puts all inner rows together, so one that came and went unseen
                // may be what has changed its result.
                _ if self.is_inner => true,
                Op::Update => !links.iter().all(|&column| self.change.leaves_alone(column)),
                Op::Delete => *is_looked_through,
                Op::Insert | Op::Truncate => false,
            };
            let makes_slice = op == Op::Insert && self.occurrence.is_sliced_by_key();
            let change = is_kept.then(|| RowChange::of(self.change, shown, self.evidence));
            Cause { relinks, makes_slice, ..self.txn.cause(change) }
        })
    }
}

impl Deref for Cause {
    type Target = Commit;

    fn deref(&self) -> &Commit {
        &self.commit
    }
}

impl Causes {
    pub fn of(cause: &Cause) -> Self {
        Self { list: [cause.clone()].into(), commits: 1, certainty: Certainty::Exact }
    }

    pub fn unknown() -> Self {
        Self { certainty: Certainty::Unknown, ..Self::default() }
    }

    pub fn add(&mut self, cause: &Cause) {
        let start = self.list.partition_point(|known| known.turn() < cause.turn());
        let end = self.list.partition_point(|known| known.turn() <= cause.turn());
        let is_same = |known: &Cause| {
            known.change.as_ref().map(Arc::as_ptr) == cause.change.as_ref().map(Arc::as_ptr)
        };
        self.list[start..end].iter_mut().for_each(|known| known.relinks |= cause.relinks);
        match &mut self.list[start..end] {
            [] => self.commits += 1,
            [only @ Cause { change: None, .. }] => return only.change.clone_from(&cause.change),
            known if known.len() == MAX_CHANGES_OF_A_COMMIT => return,
            known if cause.change.is_none() || known.iter().any(is_same) => return,
            _ => {}
        }
        self.list.insert(end, cause.clone());
        if self.commits > MAX_COMMITS {
            let oldest = self.list[0].turn();
            self.list.retain(|known| known.turn() != oldest);
            self.commits -= 1;
            self.mark_incomplete();
        }
    }

    pub fn merge(&mut self, other: &Self) {
        other.list.iter().for_each(|cause| self.add(cause));
        self.certainty = self.certainty.max(other.certainty);
    }

    /// A commit that is not listed may be to blame.
    pub fn mark_incomplete(&mut self) {
        self.certainty = Certainty::Unknown;
    }

    /// What some of them did has been undone since.
    pub fn widen(&mut self) {
        if self.commits > 1 {
            self.certainty = self.certainty.max(Certainty::Candidates);
        }
    }

    /// Call this once they are all that can have made one change, of which only one is guilty.
    pub fn concluded(mut self) -> Self {
        self.certainty = self.certainty.max(match self.commits {
            0 => Certainty::Unknown,
            1 => Certainty::Exact,
            _ => Certainty::Candidates,
        });
        self
    }

    pub fn certainty(&self) -> Certainty {
        if self.is_empty() { Certainty::Unknown } else { self.certainty }
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// Whether one of them may have taken a result row from one slice to another.
    pub fn may_move_rows(&self) -> bool {
        self.iter().any(|cause| cause.relinks || cause.reinserts.get() == Some(&true))
    }

    /// Whether the slice that these commits have touched had no rows before them.
    pub fn have_made_slice(&self) -> bool {
        self.list.first().is_some_and(|first| first.makes_slice)
    }

    /// Whether we know for sure that nothing was done.
    pub fn rules_out_change(&self) -> bool {
        self.is_empty() && self.certainty != Certainty::Unknown
    }

    pub fn iter(&self) -> impl Iterator<Item = &Cause> {
        self.list.iter()
    }

    /// Each slice has the changes of one commit.
    pub fn by_commit(&self) -> impl Iterator<Item = &[Cause]> {
        self.list.chunk_by(|a, b| a.turn() == b.turn())
    }

    /// The commits whose effects a read can have seen.
    pub fn seen_by(&self, snapshot: Option<&Snapshot>) -> Self {
        self.filtered(|cause| {
            cause.origin.is_some() || snapshot.is_none_or(|own| own.sees(cause.xid))
        })
    }

    pub fn filtered(&self, is_kept: impl Fn(&Cause) -> bool) -> Self {
        let list = self.iter().filter(|cause| is_kept(cause)).cloned().collect();
        let mut kept = Self { list, commits: 0, certainty: self.certainty };
        kept.commits = kept.by_commit().count();
        kept
    }
}

impl PendingRefresh {
    /// A refresh that no commit has caused.
    pub fn at(since: Lsn) -> Self {
        Self { since, causes: Causes::default() }
    }

    pub fn of(cause: &Cause) -> Self {
        Self { since: cause.lsn, causes: Causes::of(cause) }
    }

    pub fn add_to(self, pending: &mut Option<Self>) {
        match pending {
            Some(pending) => {
                pending.since = pending.since.min(self.since);
                pending.causes.merge(&self.causes);
            }
            None => *pending = Some(self),
        }
    }

    /// One refresh for all of these, if there are any.
    pub fn of_all<'a>(causes: impl IntoIterator<Item = &'a Cause>) -> Option<Self> {
        let mut pending = None;
        for cause in causes {
            Self::of(cause).add_to(&mut pending);
        }
        pending
    }
}
