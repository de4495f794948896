//! One rule's reads, of which at most one is under way: at once when all is quiet, and no more
//! than the rule's share under load.

use std::time::{Duration, Instant};

use super::{
    budget::UsualTime,
    failure::{Failures, Remedy},
    late::LateCommits,
    request::{Outcome, Question, Reading, Request},
    timers::Timers,
};
use crate::{
    engine::{
        blame::{Causes, PendingRefresh, ReadMark},
        context::Context,
        verdict::Status,
        world::Now,
    },
    error::Error,
    order::{Lsn, Timestamp, Xid},
    planner::Plan,
};

/// After a read, a rule rests this many times as long, which keeps it to a tenth of one connection.
pub const REST_FACTOR: u32 = 9;
/// The same after a read of one slice across databases, much of which is spent between the servers.
const LONE_REMOTE_REST_FACTOR: u32 = 3;
/// Partial reads skip their rests until they owe this much, so a lone change never waits.
const BURST: Duration = Duration::from_millis(200);
/// Beyond this, letting partial reads merge further saves little and delays alarms.
const MAX_PARTIAL_REST: Duration = Duration::from_millis(25);
const MAX_REST_AFTER_SWEEP: Duration = Duration::from_secs(10);
/// A rule that fails within this time is tried again at each `sync`, changes or not.
const QUICK_FAILURE: Duration = Duration::from_secs(1);
/// Between the reads of rows that stay withheld, as slices and as a whole.
const WITHHELD_PAUSES: [Duration; 2] = [Duration::from_millis(20), Duration::from_millis(250)];

#[derive(Default)]
pub struct Schedule {
    /// A complete refresh that is wanted and has not begun.
    complete: Option<PendingRefresh>,
    in_flight: Option<InFlight>,
    /// A complete refresh has ended under this plan, well or badly. The first is not budgeted.
    pub has_tried: bool,
    /// How long the last complete refresh took, or would have taken as one statement.
    complete_took: Duration,
    complete_rest_until: Option<Instant>,
    partial_rest_until: Option<Instant>,
    /// Of its reads of the tables for changes.
    pub partial_time: UsualTime,
    /// Not even a `sync` cuts this short.
    paused_until: Option<Instant>,
    /// A `sync` waits for all that is pending up to here, so that takes no rest.
    hurried_up_to: Option<Lsn>,
    /// The next read must not be from a standby that is behind this.
    last_read: ReadMark,
    /// If the last read was for changes: the read before it, and those commits.
    last_changes: Option<(ReadMark, Causes)>,
    pub failures: Failures,
    pub late: LateCommits,
    pub timers: Timers,
}

/// What a read is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Task {
    /// What some commits have changed.
    Changes,
    /// A complete refresh, in one statement.
    Refresh,
    /// A complete refresh whose result should be what the view has already.
    Audit,
    /// An audit that leaves the view as it is, since a circuit judges each commit in turn.
    Compare,
    /// The rows that have fallen due.
    Look,
    /// The size of the tables, to choose how the next complete refresh goes.
    Size,
    /// The next step of a sweep that someone waits for, and of one that audits.
    Page,
    AuditPage,
}

/// A read that is under way.
pub struct InFlight {
    pub task: Task,
    /// The commits that it is for.
    pub work: PendingRefresh,
    /// The stream's time when it began.
    pub stream_time: Timestamp,
    pub reads_tables: bool,
    /// See [`Schedule::last_read`] and [`Schedule::last_changes`].
    last_read: ReadMark,
    last_changes: Option<(ReadMark, Causes)>,
    rest_factor: u32,
    /// If it succeeds, no lock is in the rule's way. A survey reads too little to show that.
    is_a_test: bool,
    awaited: Vec<Xid>,
}

impl Task {
    pub fn is_whole(self) -> bool {
        matches!(self, Self::Refresh | Self::Audit | Self::Compare)
    }

    /// Whether it has taken over commits that a restart would need again.
    fn holds_commits(self) -> bool {
        matches!(self, Self::Changes | Self::Refresh | Self::Audit | Self::Look)
    }
}

impl Schedule {
    /// What carries over to a new plan: the work that is pending, and what a refresh costs.
    pub fn for_new_plan(self) -> Self {
        let Self { complete, complete_took, hurried_up_to, late, .. } = self;
        Self { complete, complete_took, hurried_up_to, late, ..Self::default() }
    }

    pub fn want_complete(&mut self, refresh: PendingRefresh) {
        refresh.add_to(&mut self.complete);
    }

    /// Wants a complete refresh for the late commits that have become visible.
    pub fn unpark(&mut self, cx: &mut Context<'_>) {
        self.late.unpark(cx).into_iter().for_each(|refresh| self.want_complete(refresh));
    }

    pub fn complete(&self) -> Option<&PendingRefresh> {
        self.complete.as_ref()
    }

    pub fn take_complete(&mut self) -> PendingRefresh {
        self.complete.take().expect("a complete refresh is wanted")
    }

    pub fn in_flight(&self) -> Option<&InFlight> {
        self.in_flight.as_ref()
    }

    pub fn task(&self) -> Option<Task> {
        self.in_flight().map(|flight| flight.task)
    }

    /// The oldest commit that waits for a complete refresh, for the read under way, or for the
    /// rule's `other` work. No one waits for a rule that has timed out.
    pub fn pending_since(&self, other: Option<Lsn>) -> Option<Lsn> {
        let flight = self.in_flight().filter(|flight| flight.task.holds_commits());
        let own = self.complete.iter().chain(flight.map(|flight| &flight.work));
        own.map(|work| work.since).chain(other).min().filter(|_| !self.failures.has_timed_out())
    }

    pub fn complete_took(&self) -> Duration {
        self.complete_took
    }

    /// A `sync` waits at this position. Says whether the rule must be read for it, though no change
    /// has come.
    pub fn hurry(&mut self, up_to: Lsn, is_polled: bool, is_in_error: bool) -> bool {
        if self.failures.has_timed_out() {
            return false;
        }
        self.hurried_up_to = self.hurried_up_to.max(Some(up_to));
        is_polled || (is_in_error && self.complete_took < QUICK_FAILURE)
    }

    /// Whether a `sync` waits for the work that is pending from here.
    pub fn is_hurried(&self, since: Lsn) -> bool {
        self.hurried_up_to >= Some(since)
    }

    /// When the complete refresh that is wanted may begin; `now` at the earliest.
    pub fn complete_due_at(&self, now: Instant) -> Option<Instant> {
        Some(self.due_at(self.complete.as_ref()?.since, self.complete_rest_until, now))
    }

    fn partial_due_at(&self, since: Lsn, now: Instant) -> Instant {
        self.due_at(since, self.partial_rest_until, now)
    }

    fn due_at(&self, since: Lsn, rest_until: Option<Instant>, now: Instant) -> Instant {
        let rest_until = rest_until.filter(|_| !self.is_hurried(since));
        let limits = [rest_until, self.failures.retry_at(), self.paused_until];
        limits.into_iter().flatten().fold(now, Instant::max)
    }

    /// Whether a complete refresh is wanted, and may begin now.
    pub fn may_begin_complete(&self, cx: &mut Context<'_>) -> bool {
        let since = self.complete().map(|refresh| refresh.since);
        cx.is_due(self.complete_due_at(cx.instant)) && self.is_funded(since, self.complete_took, cx)
    }

    /// Whether a read for the commits from `since` on has had its rest.
    pub fn has_rested(&self, since: Lsn, cx: &mut Context<'_>) -> bool {
        cx.is_due(Some(self.partial_due_at(since, cx.instant)))
    }

    /// Whether a read of the tables for those commits may begin now.
    pub fn may_begin_partial(&self, since: Lsn, cx: &mut Context<'_>) -> bool {
        self.has_rested(since, cx) && self.is_funded(Some(since), self.partial_time.get(), cx)
    }

    /// Whether a read that takes no rest may begin now.
    pub fn is_unblocked(&self, cx: &mut Context<'_>) -> bool {
        cx.is_due(Some(self.failures.retry_at().unwrap_or(cx.instant)))
    }

    /// False if a read must wait for its turn at the budget. A first evaluation is exempt, and so is
    /// the work from `since` if a `sync` waits for it.
    pub fn is_funded(&self, since: Option<Lsn>, expected: Duration, cx: &mut Context<'_>) -> bool {
        !self.has_tried
            || since.is_some_and(|since| self.is_hurried(since))
            || cx.may_spend(expected)
    }

    /// Whether every commit that a read may have seen has been streamed.
    pub fn can_tell_blame(&self, reading: &Reading, plan: &Plan, cx: &Context<'_>) -> bool {
        let is_passed =
            reading.lsn <= cx.streamed && (cx.streams_have_passed || !plan.spans_databases());
        is_passed && !plan.is_polled() && !self.late.has_parked()
    }

    /// Whether the stream has sent every commit that any read has seen.
    pub fn is_passed_by_stream(&self, now: &Now<'_>) -> bool {
        self.last_read.lsn <= now.streamed
    }

    pub fn pause_for_withheld(&mut self, plan: &Plan, now: Instant) {
        self.paused_until = Some(now + WITHHELD_PAUSES[usize::from(plan.axes.is_empty())]);
    }

    pub fn rest_after_complete(&mut self, took: Duration, now: Instant) {
        self.has_tried = true;
        self.complete_took = took;
        self.complete_rest_until = Some(now + took * REST_FACTOR);
    }

    /// The budget has spaced its pages out already.
    pub fn rest_after_sweep(&mut self, took: Duration, whole_takes: Duration, now: Instant) {
        self.rest_after_complete(whole_takes, now);
        self.complete_rest_until = Some(now + took.min(MAX_REST_AFTER_SWEEP));
    }

    fn rest_after_partial(&mut self, took: Duration, factor: u32, now: Instant) {
        let from = self.partial_rest_until.max(now.checked_sub(BURST)).unwrap_or(now);
        let latest = now + took.max(MAX_PARTIAL_REST);
        self.partial_rest_until = Some((from + took * (factor + 1)).min(latest));
    }

    /// What is left of the rest after the last complete refresh.
    pub fn rest_left(&self, now: Instant) -> Duration {
        self.complete_rest_until.map_or(Duration::ZERO, |at| at.saturating_duration_since(now))
    }

    pub fn restart_timers(&mut self, status: &Status, now: &Now<'_>) {
        self.timers.restart(self.rest_left(now.instant), status.error().is_some(), now);
    }

    /// Begins a read, and adds to its request what every read of a rule must say.
    pub fn begin(
        &mut self,
        task: Task,
        work: PendingRefresh,
        mut request: Request,
        plan: &Plan,
        cx: &mut Context<'_>,
    ) {
        assert!(self.in_flight.is_none(), "a rule has one read under way at most");
        if request.reads_tables() {
            request.awaits = cx.unseen.touching(|table| plan.reads(table));
        }
        // One transaction that is stuck must not slow every later read.
        request.awaits.retain(|&xid| !self.late.is_parked(xid));
        request.not_before = self.last_read.lsn.max(cx.streamed);
        // Of commits that were never streamed, no position tells whether a standby has them.
        request.needs_primary |= plan.is_polled() || self.last_read.lsn == Lsn::default();
        // On a standby, `now()` would go by that server's clock.
        request.needs_primary |= plan.timed;
        // From a standby, a foreign server's name may lead elsewhere.
        request.needs_primary |= plan.has_no_snapshot();
        request.was_blocked = self.failures.retry_at().is_some();
        request.granted = cx.granted.take();
        let is_lone_and_remote = plan.spans_databases() && request.has_one_input();
        self.in_flight = Some(InFlight {
            task,
            work,
            stream_time: cx.stream_time,
            reads_tables: request.reads_tables(),
            last_read: self.last_read,
            last_changes: self.last_changes.take(),
            rest_factor: if is_lone_and_remote { LONE_REMOTE_REST_FACTOR } else { REST_FACTOR },
            is_a_test: !matches!(request.question, Question::Survey(_)),
            awaited: request.awaits.clone(),
        });
        cx.wants.reads.push(request);
    }

    /// Ends the read under way, and sets the rest or the pause that follows it. `can_fall_back`
    /// says whether the rule has another way to ask, after this refusal.
    pub fn finish(
        &mut self,
        Outcome { result, took }: Outcome,
        can_fall_back: impl FnOnce(&Error) -> bool,
        now: Instant,
    ) -> (InFlight, Result<Reading, Remedy>) {
        let flight = self.in_flight.take().expect("only a read that is under way can end");
        let is_awaited =
            flight.task.holds_commits() || flight.task == Task::Page || self.complete.is_some();
        let result =
            result.map_err(|failure| self.failures.remedy(failure, is_awaited, can_fall_back, now));
        match &result {
            Ok(reading) => self.note_success(&flight, reading, took, now),
            Err(Remedy::GiveUp(_)) if self.failures.retry_at().is_none() => {
                self.rest_after_complete(took, now)
            }
            Err(_) => {}
        }
        (flight, result)
    }

    fn note_success(&mut self, flight: &InFlight, reading: &Reading, took: Duration, now: Instant) {
        if flight.is_a_test {
            self.failures = Failures::default();
        }
        self.last_read = ReadMark { lsn: self.last_read.lsn.max(reading.lsn), ended_at: Some(now) };
        if let Some(snapshot) = &reading.snapshot {
            self.late.park(&flight.awaited, &flight.work.causes, snapshot);
        }
        if flight.task.is_whole() {
            self.rest_after_complete(took, now);
        } else if flight.task == Task::Changes {
            self.rest_after_partial(took, flight.rest_factor, now);
            if flight.reads_tables {
                self.partial_time.add(took);
            }
            self.last_changes = Some((flight.last_read, flight.work.causes.clone()));
        }
    }

    /// Leaves the rule an error, once it has dropped what it knew. A relevant change, a `sync` or a
    /// timer will try it again.
    pub fn give_up(&mut self, error: &Error, status: &mut Status, cx: &mut Context<'_>) {
        status.fail_to_evaluate(error.to_string(), cx.batch);
        // What has come meanwhile would be behind the same lock.
        self.complete.take_if(|_| self.failures.retry_at().is_some());
        self.has_tried = true;
        self.restart_timers(status, cx);
    }
}

impl InFlight {
    /// Whether the read went ahead without a streamed commit, which had not become visible.
    pub fn is_missed_by(&self, reading: &Reading) -> bool {
        let Some(snapshot) = &reading.snapshot else { return false };
        self.awaited.iter().any(|&xid| !snapshot.sees(xid))
    }

    /// Adds to `causes` the commits that an earlier read would have blamed, had a row not moved.
    ///
    /// If that read has seen one of `causes` take a row out of its slice, it did not find the row.
    /// So a commit that it was for may be what has changed the row. We remember those commits only
    /// of the last read, and after any other the blame is unknown.
    pub fn with_moves_seen_before(&self, mut causes: Causes) -> Causes {
        let has_move_before =
            |read| causes.filtered(|cause| cause.may_be_seen_by(read)).may_move_rows();
        match &self.last_changes {
            _ if !has_move_before(self.last_read) => {}
            Some((before, theirs)) if !has_move_before(*before) => causes.merge(theirs),
            _ => causes.mark_incomplete(),
        }
        causes
    }

    /// Dates a reading by the primary's clock, and says until when its result is known to have been
    /// true. What a standby shows began no later than now, and lasted until the stream's time.
    pub fn date(&self, reading: &mut Reading, now: &Now<'_>) -> Timestamp {
        if reading.snapshot.is_some() {
            return reading.at;
        }
        reading.at = now.time;
        self.stream_time
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn complete_refreshes_take_a_tenth_of_the_time_unless_a_sync_waits() {
        let mut schedule = Schedule::default();
        let now = Instant::now();
        schedule.rest_after_complete(Duration::from_secs(2), now);
        schedule.want_complete(PendingRefresh::at(Lsn(5)));
        assert_eq!(schedule.complete_due_at(now), Some(now + Duration::from_secs(18)));
        schedule.hurry(Lsn(4), false, false);
        assert_eq!(schedule.complete_due_at(now), Some(now + Duration::from_secs(18)));
        schedule.hurry(Lsn(5), false, false);
        assert_eq!(schedule.complete_due_at(now), Some(now));
    }

    #[test]
    fn a_lone_short_read_takes_no_rest_and_a_run_of_them_does() {
        let mut schedule = Schedule::default();
        let mut now = Instant::now() + BURST;
        let took = Duration::from_millis(1);
        schedule.rest_after_partial(took, REST_FACTOR, now);
        assert_eq!(schedule.partial_due_at(Lsn(1), now), now);
        let start = now;
        for _ in 0..1000 {
            now = schedule.partial_due_at(Lsn(1), now) + took;
            schedule.rest_after_partial(took, REST_FACTOR, now);
        }
        assert!(now - start > 9000 * took);
    }
}
