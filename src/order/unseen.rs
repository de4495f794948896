//! Streamed is not yet visible.
//!
//! A commit reaches the stream when its record is flushed, and other connections when its backend
//! says so: microseconds later, or minutes under synchronous replication. A query in between finds
//! nothing wrong, and no further delta comes to say otherwise. So every streamed transaction is
//! remembered here until some snapshot has seen it, and every read says which of them it must see.

use smallvec::SmallVec;

use super::{Lsn, Oid, Snapshot, Xid};

/// Streamed transactions that no snapshot has seen. A snapshot is taken at least twice a second,
/// which bounds this by the commits of that time and the backends that wait for a standby.
#[derive(Default)]
pub struct Unseen {
    latest: Snapshot,
    commits: Vec<UnseenCommit>,
}

struct UnseenCommit {
    xid: Xid,
    lsn: Lsn,
    tables: SmallVec<[Oid; 4]>,
}

impl Unseen {
    pub fn latest(&self) -> &Snapshot {
        &self.latest
    }

    pub fn streamed(&mut self, xid: Xid, lsn: Lsn, tables: SmallVec<[Oid; 4]>) {
        if !tables.is_empty() && !self.latest.sees(xid) {
            self.commits.push(UnseenCommit { xid, lsn, tables });
        }
    }

    pub fn observe(&mut self, snapshot: &Snapshot) {
        if snapshot.is_later_than(&self.latest) {
            self.commits.retain(|commit| !snapshot.sees(commit.xid));
            self.latest = snapshot.clone();
        }
    }

    /// The transactions that a read of these tables must see to be up to date with the stream.
    pub fn touching(&self, reads: impl Fn(Oid) -> bool) -> Vec<Xid> {
        let relevant = |commit: &&UnseenCommit| commit.tables.iter().copied().any(&reads);
        self.commits.iter().filter(relevant).map(|commit| commit.xid).collect()
    }

    /// The slot must not pass this commit, or a restart would forget that it is still to appear.
    pub fn oldest(&self) -> Option<Lsn> {
        self.commits.first().map(|commit| commit.lsn)
    }
}
