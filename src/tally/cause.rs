//! The transactions to blame.

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use crate::order::{Lsn, Snapshot, Timestamp, Xid};

const MOST_CAUSES: usize = 10;

#[derive(Debug)]
pub struct Commit {
    pub xid: Xid,
    pub lsn: Lsn,
    pub at: Timestamp,
    pub tag: OnceLock<String>,
}

/// The transaction that is being streamed. Most matter to no rule, and so allocate nothing.
pub struct Transaction {
    pub xid: Xid,
    pub lsn: Lsn,
    pub at: Timestamp,
    pub tag: Option<String>,
    commit: Option<Arc<Commit>>,
}

/// The latest few of some commits, in commit order.
#[derive(Clone, Debug, Default)]
pub struct Causes(SmallVec<[Arc<Commit>; 1]>);

/// A refresh that is owed.
#[derive(Clone)]
pub struct Debt {
    /// The oldest commit that waits for it.
    pub since: Lsn,
    pub causes: Causes,
}

impl Transaction {
    pub fn new(xid: Xid, lsn: Lsn, at: Timestamp) -> Self {
        Self { xid, lsn, at, tag: None, commit: None }
    }

    pub fn commit(&mut self) -> &Arc<Commit> {
        self.commit
            .get_or_insert_with(|| Arc::new(Commit { xid: self.xid, lsn: self.lsn, at: self.at, tag: OnceLock::new() }))
    }

    /// A tag may come after the deltas, so it is passed on only at the end.
    pub fn end(self) {
        if let (Some(commit), Some(tag)) = (self.commit, self.tag) {
            commit.tag.get_or_init(|| tag);
        }
    }
}

impl Causes {
    pub fn of(commit: &Arc<Commit>) -> Self {
        Self([commit.clone()].into())
    }

    pub fn add(&mut self, commit: &Arc<Commit>) {
        if let Err(at) = self.0.binary_search_by_key(&commit.lsn, |known| known.lsn) {
            self.0.insert(at, commit.clone());
            if self.0.len() > MOST_CAUSES {
                self.0.remove(0);
            }
        }
    }

    pub fn merge(&mut self, other: &Self) {
        other.0.iter().for_each(|commit| self.add(commit));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Arc<Commit>> {
        self.0.iter()
    }

    /// Those that a read can have seen the effects of.
    pub fn seen_by(&self, snapshot: Option<&Snapshot>) -> Self {
        Self(
            self.0.iter().filter(|commit| snapshot.is_none_or(|snapshot| snapshot.sees(commit.xid))).cloned().collect(),
        )
    }
}

impl Debt {
    pub fn at(since: Lsn) -> Self {
        Self { since, causes: Causes::default() }
    }

    pub fn of(commit: &Arc<Commit>) -> Self {
        Self { since: commit.lsn, causes: Causes::of(commit) }
    }

    pub fn add_to(self, owed: &mut Option<Self>) {
        match owed {
            Some(owed) => {
                owed.since = owed.since.min(self.since);
                owed.causes.merge(&self.causes);
            }
            None => *owed = Some(self),
        }
    }
}
