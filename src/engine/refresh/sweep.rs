//! A complete refresh as many short reads, between which changes are read and alarmed.
//!
//! The `Cursor` says what the next page is: a range of a standing rule's keys, or some holds.

use std::time::Duration;

use crate::{
    engine::{
        blame::{Causes, PendingRefresh},
        context::Context,
        reads::Schedule,
    },
    order::Lsn,
};

pub struct Sweep<Cursor> {
    pub purpose: Purpose,
    pub cursor: Cursor,
    /// The time of all its reads so far.
    pub took: Duration,
}

pub enum Purpose {
    /// The view may be wrong anywhere until it ends.
    Refresh(PendingRefresh),
    Audit,
    /// An audit that leaves the view as it is, since a circuit judges each commit in turn.
    Compare,
}

impl<Cursor> Sweep<Cursor> {
    pub fn new(purpose: Purpose, cursor: Cursor) -> Self {
        Self { purpose, cursor, took: Duration::ZERO }
    }

    /// `None` for an audit, which no one waits for and which gives way to a refresh.
    pub fn refresh(&self) -> Option<&PendingRefresh> {
        if let Purpose::Refresh(refresh) = &self.purpose { Some(refresh) } else { None }
    }

    /// A `sync` from here on waits for its end. The slot does not: a restart reads everything
    /// anyway.
    pub fn awaited_since(&self) -> Option<Lsn> {
        self.refresh().map(|refresh| refresh.since)
    }

    /// If the next page, which should take so long, may be read now: from where it is pending.
    pub fn may_read_page(
        &self,
        expected: Duration,
        schedule: &Schedule,
        cx: &mut Context<'_>,
    ) -> Option<PendingRefresh> {
        let since = self.awaited_since();
        let may_read = schedule.is_unblocked(cx) && schedule.is_funded(since, expected, cx);
        may_read.then(|| PendingRefresh::at(since.unwrap_or(cx.position)))
    }
}

/// The commits that wait for a complete refresh, or for the sweep under way. Each may have changed
/// any row that a read has found.
pub fn causes_of_any_row<Cursor>(schedule: &Schedule, sweep: Option<&Sweep<Cursor>>) -> Causes {
    let mut causes = Causes::default();
    for refresh in schedule.complete().into_iter().chain(sweep.and_then(Sweep::refresh)) {
        causes.merge(&refresh.causes);
    }
    causes
}
