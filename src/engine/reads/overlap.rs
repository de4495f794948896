//! A read and the stream overlap, in both directions.
//!
//! ```text
//! commits    a   b   c       d   e
//! the read   ────────┤ snapshot          sees a, b and c
//! the stream ─ a ─ b ─── c ─ d ─┤ result ─ e
//! ```
//!
//! The read may have seen commits that are yet to be streamed. A [`Basis`] says which, so that they
//! are not counted twice. And commits are streamed while it runs. An [`Overlap`] keeps their
//! effects until the result has come, and gives back those that the snapshot missed: `d` here.

use std::sync::Arc;

use crate::{
    engine::blame::Cause,
    order::{Lsn, Snapshot, Xid},
};

/// The commits that a result includes already.
#[derive(Clone)]
pub struct Basis {
    pub snapshot: Arc<Snapshot>,
    /// Every commit up to here has been applied on top of the snapshot.
    pub applied_up_to: Lsn,
}

impl Basis {
    pub fn of(snapshot: Arc<Snapshot>) -> Self {
        Self { snapshot, applied_up_to: Lsn::default() }
    }

    pub fn includes(&self, xid: Xid, lsn: Lsn) -> bool {
        lsn <= self.applied_up_to || self.snapshot.sees(xid)
    }
}

/// The effects of the commits that are streamed while a read is under way.
pub struct Overlap<Effect> {
    effects: Vec<(Cause, Effect)>,
    limit: usize,
    dropped_since: Option<Lsn>,
}

/// What is left to apply to a read's result.
pub struct Missed<Effect> {
    /// In the order of their commits.
    pub effects: Vec<(Cause, Effect)>,
    /// Effects from this commit on did not fit, so the result must be read again.
    pub dropped_since: Option<Lsn>,
}

impl<Effect> Overlap<Effect> {
    pub fn new(limit: usize) -> Self {
        Self { effects: Vec::new(), limit, dropped_since: None }
    }

    pub fn push(&mut self, commit: &Cause, effect: Effect) {
        if self.effects.len() < self.limit {
            self.effects.push((commit.clone(), effect));
        } else {
            self.dropped_since.get_or_insert(commit.lsn);
        }
    }

    pub fn is_whole(&self) -> bool {
        self.dropped_since.is_none()
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Cause, Effect)> {
        self.effects.iter()
    }

    /// With no basis, as after a read that failed, all have been missed.
    pub fn missed_by(mut self, basis: Option<&Basis>) -> Missed<Effect> {
        if let Some(basis) = basis {
            self.effects.retain(|(commit, _)| !basis.includes(commit.xid, commit.lsn));
        }
        Missed { effects: self.effects, dropped_since: self.dropped_since }
    }
}
