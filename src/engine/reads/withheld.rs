//! What a read across databases has found, and may never have been true.
//!
//! ```text
//! at home      order ──────┤ read ── unorder
//! over there   pay ───────────────────────── refund ──┤ read     an order without its payment?
//! ```
//!
//! No snapshot spans servers. But if no commit that a read may have seen, and that was not visible
//! when it began, has touched a finding, then that was true at its beginning. Any other is withheld
//! and read again. One that is never at rest is believed once every read has found it for long.
//! Those reads take the servers in different orders, or else they might all err alike.

use std::{
    hash::Hash,
    time::{Duration, Instant},
};

use rustc_hash::FxHashMap;

use super::{request::ReadOrder, schedule::Task};
use crate::{engine::world::Now, order::Lsn, rule::Rule};

/// A grace counts towards this time.
pub const BELIEVED_AFTER: Duration = Duration::from_secs(5);
/// One in each [`ReadOrder`].
const BELIEVED_AFTER_READS: u32 = 3;

pub struct Withheld<Item> {
    streaks: FxHashMap<Item, Streak>,
    /// What is left of [`BELIEVED_AFTER`] besides the rule's grace.
    wait_before_grace: Duration,
    /// What the read under way covers, and [`Remotes::position`] when it began.
    current: (Extent, Lsn),
    /// The same two of the last read to succeed, if that has left something withheld.
    retried: Option<(Extent, Lsn)>,
    reads: u64,
    /// The order of the last read that was for what is withheld.
    order: ReadOrder,
}

/// What a read covers.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    /// All changes that wait for a partial read, and so all that is withheld.
    Changes,
    Whole,
    /// The whole, but only as a number of rows. It says nothing of any one row.
    Count,
    Page,
}

/// The reads in a row that have found one thing.
struct Streak {
    began_at: Instant,
    length: u32,
    last_read: u64,
    since: Lsn,
}

impl<Item: Eq + Hash> Withheld<Item> {
    pub fn new(rule: &Rule) -> Self {
        Self {
            streaks: FxHashMap::default(),
            wait_before_grace: BELIEVED_AFTER
                .saturating_sub(rule.grace.to_std().unwrap_or_default()),
            current: (Extent::Page, Lsn::default()),
            retried: None,
            reads: 0,
            order: ReadOrder::default(),
        }
    }

    pub fn begin_read(&mut self, task: Task, now: &Now<'_>) -> ReadOrder {
        let scope = match task {
            Task::Changes => Extent::Changes,
            Task::Refresh | Task::Audit => Extent::Whole,
            _ => Extent::Page,
        };
        self.current = (scope, now.remotes.position(now.streamed));
        self.reads += 1;
        if scope == Extent::Page {
            return ReadOrder::HomeFirst;
        }
        self.order = match self.order {
            _ if self.streaks.is_empty() => ReadOrder::HomeFirst,
            ReadOrder::HomeFirst => ReadOrder::OthersFirst,
            ReadOrder::OthersFirst => ReadOrder::OthersFirstInReverse,
            ReadOrder::OthersFirstInReverse => ReadOrder::HomeFirst,
        };
        self.order
    }

    /// The result of the read under way is only counted.
    pub fn note_counted(&mut self) {
        self.current.0 = Extent::Count;
    }

    /// Takes something uncertain that a read for the commits from `since` on has found. Unless it is
    /// believed now, gives the position from which it is pending.
    pub fn withhold(
        &mut self,
        finding: Item,
        has_grace_ahead: bool,
        since: Lsn,
        now: &Now<'_>,
    ) -> Option<Lsn> {
        // A read that only repeats the last has the position of what that withheld. If a new finding
        // took that over, each would hand it to the next, and a `sync` would wait for ever.
        let retried = self.retried.filter(|(scope, _)| *scope == self.current.0);
        let since = retried.map_or(since, |(_, covered)| since.max(covered));
        let fresh = Streak { began_at: now.instant, length: 0, last_read: 0, since };
        let streak = self.streaks.entry(finding).or_insert(fresh);
        streak.length += 1;
        streak.last_read = self.reads;
        let wait = if has_grace_ahead { self.wait_before_grace } else { BELIEVED_AFTER };
        let is_believed =
            streak.length >= BELIEVED_AFTER_READS && streak.began_at + wait <= now.instant;
        (!is_believed).then_some(streak.since)
    }

    /// The read has succeeded.
    pub fn end_read(&mut self) {
        if self.current.0 != Extent::Page {
            self.retried = (!self.streaks.is_empty()).then_some(self.current);
        }
    }

    /// Ends the streaks of all that this read has not found.
    pub fn forget_unfound(&mut self) {
        self.streaks.retain(|_, streak| streak.last_read == self.reads);
    }

    pub fn forget(&mut self, finding: &Item) {
        self.streaks.remove(finding);
    }

    /// Whether reading again at once has been tried, and has not settled them.
    pub fn are_stubborn(&self) -> bool {
        self.streaks.values().any(|streak| streak.length >= BELIEVED_AFTER_READS)
    }
}
