//! When a rule may read: at once when all is quiet, and no more than its share under load.

use std::time::{Duration, Instant};

use super::cause::{Causes, Debt};
use crate::order::{Lsn, Snapshot, Xid};

/// A read that took `t` is followed by this many times `t` of rest, which keeps a rule to a tenth of one connection.
const REST: u32 = 9;
/// Short reads may run up this much rest before they must take it, so a lone change never waits.
const BURST: Duration = Duration::from_millis(200);
/// Beyond this, letting short reads merge further saves little and delays alarms.
const LONGEST_SHORT_REST: Duration = Duration::from_millis(25);
/// About what Postgres takes for a slice of a few rows in cached pages.
const TYPICAL_SLICE: Duration = Duration::from_micros(40);

#[derive(Default)]
pub struct Schedule {
    /// A complete refresh is owed.
    pub whole: Option<Debt>,
    /// How long the last complete refresh took.
    pub whole_took: Duration,
    whole_at: Option<Instant>,
    partial_at: Option<Instant>,
    retry_at: Option<Instant>,
    retries: u32,
    blocked_since: Option<Instant>,
    /// A `sync` waits for all that is owed up to here, so that takes no rest.
    hurried: Option<Lsn>,
    /// Streamed transactions that a read did not see. Each brings a complete refresh once it is visible.
    parked: Vec<Xid>,
    parked_causes: Causes,
}

impl Schedule {
    pub fn owe(&mut self, debt: Debt) {
        debt.add_to(&mut self.whole);
    }

    pub fn hurry(&mut self, up_to: Lsn) {
        self.hurried = self.hurried.max(Some(up_to));
    }

    /// When the complete refresh that is owed may begin; `now` at the earliest.
    pub fn whole_at(&self, now: Instant) -> Option<Instant> {
        Some(self.earliest(self.whole.as_ref()?.since, self.whole_at, now))
    }

    pub fn partial_at(&self, since: Lsn, now: Instant) -> Instant {
        self.earliest(since, self.partial_at, now)
    }

    fn earliest(&self, since: Lsn, rested: Option<Instant>, now: Instant) -> Instant {
        rested.filter(|_| self.hurried < Some(since)).max(self.retry_at).map_or(now, |at| at.max(now))
    }

    pub fn rest_after_whole(&mut self, took: Duration, now: Instant) {
        (self.whole_took, self.whole_at) = (took, Some(now + took * REST));
    }

    /// How many slices may wait before a complete refresh is owed instead. The dearer that is, the
    /// more memory we spend to avoid it, up to some 15 MB.
    pub fn most_slices(&self) -> usize {
        (self.whole_took.div_duration_f32(TYPICAL_SLICE) as usize).clamp(10_000, 50_000)
    }

    pub fn rest_left(&self, now: Instant) -> Duration {
        self.whole_at.map_or(Duration::ZERO, |at| at.saturating_duration_since(now))
    }

    pub fn rest_after_partial(&mut self, took: Duration, now: Instant) {
        let from = self.partial_at.max(now.checked_sub(BURST)).unwrap_or(now);
        self.partial_at = Some((from + took * (REST + 1)).min(now + took.max(LONGEST_SHORT_REST)));
    }

    /// A new plan starts with a clean slate.
    pub fn forgive(&mut self) {
        self.whole_at = None;
        self.unblocked();
    }

    /// Backs off after a read that could not run, and says for how long reads have been unable to.
    pub fn blocked(&mut self, now: Instant) -> Duration {
        self.retry_at = Some(now + Duration::from_millis(10 << self.retries.min(7)));
        self.retries += 1;
        now - *self.blocked_since.get_or_insert(now)
    }

    pub fn unblocked(&mut self) {
        (self.retry_at, self.retries, self.blocked_since) = (None, 0, None);
    }

    pub fn is_parked(&self) -> bool {
        !self.parked.is_empty()
    }

    /// Leaves out those that are parked already, so that one stuck transaction slows no later read.
    pub fn worth_awaiting(&self, mut unseen: Vec<Xid>) -> Vec<Xid> {
        unseen.retain(|xid| !self.parked.contains(xid));
        unseen
    }

    pub fn park(&mut self, awaited: &[Xid], snapshot: &Snapshot, causes: &Causes) {
        self.parked.extend(awaited.iter().filter(|&&xid| !snapshot.sees(xid)));
        causes.iter().filter(|commit| !snapshot.sees(commit.xid)).for_each(|commit| self.parked_causes.add(commit));
    }

    /// Gives the refresh to owe if any has become visible.
    pub fn unpark(&mut self, latest: &Snapshot, since: Lsn) -> Option<Debt> {
        let visible = self.parked.extract_if(.., |xid| latest.sees(*xid)).count();
        let debt = (visible > 0).then(|| Debt { since, causes: self.parked_causes.seen_by(Some(latest)) });
        if self.parked.is_empty() {
            self.parked_causes = Causes::default();
        }
        debt
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn complete_refreshes_take_a_tenth_of_the_time_unless_a_sync_waits() {
        let (mut schedule, now) = (Schedule::default(), Instant::now());
        schedule.rest_after_whole(Duration::from_secs(2), now);
        schedule.owe(Debt::at(Lsn(5)));
        assert_eq!(schedule.whole_at(now), Some(now + Duration::from_secs(18)));
        schedule.hurry(Lsn(4));
        assert_eq!(schedule.whole_at(now), Some(now + Duration::from_secs(18)));
        schedule.hurry(Lsn(5));
        assert_eq!(schedule.whole_at(now), Some(now));
    }

    #[test]
    fn a_lone_short_read_takes_no_rest_and_a_run_of_them_does() {
        let (mut schedule, mut now, took) = (Schedule::default(), Instant::now() + BURST, Duration::from_millis(1));
        schedule.rest_after_partial(took, now);
        assert_eq!(schedule.partial_at(Lsn(1), now), now);
        let start = now;
        for _ in 0..1000 {
            now = schedule.partial_at(Lsn(1), now) + took;
            schedule.rest_after_partial(took, now);
        }
        assert!(now - start > 9000 * took);
    }
}
