//! Commits that have been streamed, and that a read did not see.
//!
//! Postgres streams a commit once it is in the WAL. It becomes visible later: usually within
//! microseconds, but only after a synchronous standby has answered.
//!
//! ```text
//! the commit   in the WAL ───────────────────────────── visible
//! the stream        └─ has it
//! the rule               └─ reads, waits a little, misses it     └─ refreshes completely
//! ```
//!
//! No stream names that commit again. So the rule *parks* it, goes on with other work, and has a
//! complete refresh once a snapshot shows it.

use crate::{
    engine::{
        blame::{Causes, PendingRefresh},
        context::Context,
    },
    order::{Snapshot, Xid},
};

#[derive(Default)]
pub struct LateCommits {
    parked: Vec<Xid>,
    /// What is known of those, for blame.
    causes: Causes,
    /// One has become visible, and the refresh for it has yet to end.
    pub is_refresh_owed: bool,
}

impl LateCommits {
    pub fn has_parked(&self) -> bool {
        !self.parked.is_empty()
    }

    pub fn is_parked(&self, xid: Xid) -> bool {
        self.parked.contains(&xid)
    }

    /// Parks the commits that a read has awaited, and that its snapshot does not see.
    pub fn park(&mut self, awaited: &[Xid], causes: &Causes, snapshot: &Snapshot) {
        if awaited.iter().any(|&xid| !snapshot.sees(xid)) {
            self.parked.extend(awaited.iter().filter(|&&xid| !snapshot.sees(xid)));
            self.causes.merge(&causes.filtered(|cause| !snapshot.sees(cause.xid)));
        }
    }

    /// Gives the refresh that is wanted if some have become visible, and watches for the others.
    pub fn unpark(&mut self, cx: &mut Context<'_>) -> Option<PendingRefresh> {
        let latest = cx.unseen.latest();
        let visible: Vec<Xid> = self.parked.extract_if(.., |xid| latest.sees(*xid)).collect();
        cx.wants.snapshot |= self.has_parked();
        if visible.is_empty() {
            return None;
        }
        let mut causes = self.causes.seen_by(Some(latest));
        if !visible.iter().all(|&xid| causes.iter().any(|cause| cause.xid == xid)) {
            causes.mark_incomplete();
        }
        if self.parked.is_empty() {
            self.causes = Causes::default();
        }
        self.is_refresh_owed = true;
        Some(PendingRefresh { since: cx.position, causes })
    }
}
