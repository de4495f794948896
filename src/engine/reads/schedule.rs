//! When a rule may read: at once when all is quiet, and no more than its share under load.

use std::time::{Duration, Instant};

use fastrand::Rng;

use super::request::{Question, Reading, Request};
use crate::{
    engine::{
        blame::cause::{Causes, PendingRefresh},
        rules::agenda::Wants,
        world::Now,
    },
    error::Error,
    order::{Lsn, Timestamp, Xid},
    planner::Plan,
    rule::Rule,
};

/// After a read, a rule rests this many times as long, which keeps it to a tenth of one connection.
pub const REST_FACTOR: u32 = 9;
/// The same after a read of one slice across databases, much of which is spent between the servers.
const LONE_REMOTE_REST_FACTOR: u32 = 3;
/// Partial reads skip their rests until they owe this much, so a lone change never waits.
const BURST: Duration = Duration::from_millis(200);
/// Beyond this, letting partial reads merge further saves little and delays alarms.
const MAX_PARTIAL_REST: Duration = Duration::from_millis(25);
/// A rule whose reads cannot run for this long, as behind a lock, is an error rather than `ok`.
pub const BLOCKED_TIMEOUT: Duration = Duration::from_secs(30);
/// A rule that fails within this time is tried again at each `sync`, changes or not.
const QUICK_FAILURE: Duration = Duration::from_secs(1);
const MAX_REST_AFTER_SWEEP: Duration = Duration::from_secs(10);
const REMEMBER_REFUSAL: Duration = Duration::from_secs(10);
const NEGLIGIBLE_FAILURE: Duration = Duration::from_millis(100);
const MAX_DOUBLINGS: u32 = 8;
const DEFAULT_RECHECK: Duration = Duration::from_secs(10);
/// Between the reads of something that stays in doubt, as slices and as a whole.
const DOUBT_PAUSES: [Duration; 2] = [Duration::from_millis(20), Duration::from_millis(250)];
pub const RETRY_ERRORS_EVERY: Duration = Duration::from_secs(5);

/// The pace of one rule's reads, of which at most one is under way.
#[derive(Default)]
pub struct Schedule {
    /// A complete refresh that is wanted and has not begun.
    complete: Option<PendingRefresh>,
    in_flight: Option<InFlight>,
    /// How long the last complete refresh took, or would have taken as one statement.
    complete_took: Duration,
    complete_rest_until: Option<Instant>,
    partial_rest_until: Option<Instant>,
    /// The last read to begin was of one slice across databases.
    was_lone_and_remote: bool,
    /// Not even a `sync` cuts this short.
    paused_until: Option<Instant>,
    blocked: Option<Blocked>,
    /// A partial read that fails costs a complete refresh. Until then, none is risked that need not
    /// be.
    wary_until: Option<Instant>,
    slow_refusals: u32,
    /// A `sync` waits for all that is pending up to here, so that takes no rest.
    hurried_up_to: Option<Lsn>,
    /// The last read ran into the query timeout. Such a rule must not make every `sync` wait as
    /// long.
    has_timed_out: bool,
    /// The position of the last read, so that the next is not from a standby that is behind it.
    last_read_at: Lsn,
    /// The position of the read before that, and the commits that the last was for, if noted.
    last_read: Option<(Lsn, Causes)>,
    /// Streamed transactions that a read did not see. Each brings a complete refresh once it is
    /// visible.
    parked: Vec<Xid>,
    parked_causes: Causes,
}

/// A read that is under way.
pub struct InFlight {
    /// The oldest commit that waits for it.
    pub since: Lsn,
    /// The stream's time when it began.
    pub stream_time: Timestamp,
    pub reads_tables: bool,
    /// The reads before it may have seen the commits up to here.
    pub last_read_at: Lsn,
    last_read: Option<(Lsn, Causes)>,
    /// Its success shows that nothing is in the rule's way. That of a survey does not.
    is_a_test: bool,
    awaited: Vec<Xid>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Funding {
    Budget,
    /// A first evaluation, or one that a `sync` waits for.
    Exempt,
}

/// Reads that could not run, one after another.
struct Blocked {
    since: Instant,
    tries: u32,
    retry_at: Instant,
}

impl Schedule {
    /// What carries over to a new plan: the work that is pending, and what a refresh costs.
    pub fn for_new_plan(self) -> Self {
        Self {
            complete: self.complete,
            complete_took: self.complete_took,
            hurried_up_to: self.hurried_up_to,
            parked: self.parked,
            parked_causes: self.parked_causes,
            ..Self::default()
        }
    }

    pub fn want_complete(&mut self, refresh: PendingRefresh) {
        refresh.add_to(&mut self.complete);
    }

    pub fn complete(&self) -> Option<&PendingRefresh> {
        self.complete.as_ref()
    }

    pub fn take_complete(&mut self) -> Option<PendingRefresh> {
        self.complete.take()
    }

    pub fn in_flight(&self) -> Option<&InFlight> {
        self.in_flight.as_ref()
    }

    /// The oldest commit that waits for a complete refresh, or for the read under way.
    pub fn pending_since(&self) -> Option<Lsn> {
        let complete = self.complete.as_ref().map(|refresh| refresh.since);
        complete.into_iter().chain(self.in_flight.as_ref().map(|flight| flight.since)).min()
    }

    pub fn complete_took(&self) -> Duration {
        self.complete_took
    }

    pub fn has_timed_out(&self) -> bool {
        self.has_timed_out
    }

    pub fn hurry(&mut self, up_to: Lsn) {
        if !self.has_timed_out {
            self.hurried_up_to = self.hurried_up_to.max(Some(up_to));
        }
    }

    /// Whether a `sync` should have the rule read again, though no change has come for it.
    pub fn reads_at_sync(&self, plan: &Plan, is_in_error: bool) -> bool {
        let fails_quickly = is_in_error && self.complete_took < QUICK_FAILURE;
        (plan.is_polled() || fails_quickly) && !self.has_timed_out
    }

    /// When the complete refresh that is wanted may begin; `now` at the earliest.
    pub fn complete_due_at(&self, now: Instant) -> Option<Instant> {
        Some(self.due_at(self.complete.as_ref()?.since, self.complete_rest_until, now))
    }

    /// Whether the complete refresh that is wanted may begin now. `is_first` spares it the budget.
    pub fn may_begin_complete(
        &self,
        is_first: bool,
        now: &Now<'_>,
        wants: &mut Wants,
    ) -> Option<Funding> {
        let since = self.complete.as_ref()?.since;
        wants.is_due(self.complete_due_at(now.instant), now).then_some(())?;
        self.funding(Some(since), is_first, now, wants)
    }

    /// `None` if a read must wait for its turn at the budget. `since` is where a `sync` waits for
    /// it.
    pub fn funding(
        &self,
        since: Option<Lsn>,
        is_first: bool,
        now: &Now<'_>,
        wants: &mut Wants,
    ) -> Option<Funding> {
        if is_first || since.is_some_and(|since| self.hurried_up_to >= Some(since)) {
            return Some(Funding::Exempt);
        }
        wants.may_spend(now).then_some(Funding::Budget)
    }

    /// Whether every commit that a read may have seen has been streamed.
    pub fn can_tell_blame(&self, reading: &Reading, plan: &Plan, now: &Now<'_>) -> bool {
        let is_passed =
            reading.lsn <= now.streamed && (now.streams_have_passed || !plan.spans_databases());
        is_passed && !plan.is_polled() && !self.has_parked()
    }

    pub fn partial_due_at(&self, since: Lsn, now: Instant) -> Instant {
        self.due_at(since, self.partial_rest_until, now)
    }

    fn due_at(&self, since: Lsn, rest_until: Option<Instant>, now: Instant) -> Instant {
        let rest_until = rest_until.filter(|_| self.hurried_up_to < Some(since));
        let retry_at = self.blocked.as_ref().map(|blocked| blocked.retry_at);
        [rest_until, retry_at, self.paused_until].into_iter().flatten().fold(now, Instant::max)
    }

    pub fn pause_for_doubts(&mut self, plan: &Plan, now: Instant) {
        self.paused_until = Some(now + DOUBT_PAUSES[usize::from(plan.axes.is_empty())]);
    }

    pub fn rest_after_complete(&mut self, took: Duration, now: Instant) {
        self.complete_took = took;
        self.complete_rest_until = Some(now + took * REST_FACTOR);
    }

    /// The budget has spaced its pages out already.
    pub fn rest_after_sweep(&mut self, took: Duration, whole_takes: Duration, now: Instant) {
        self.complete_took = whole_takes;
        self.complete_rest_until = Some(now + took.min(MAX_REST_AFTER_SWEEP));
    }

    /// When a read that takes no rest may begin.
    pub fn unblocked_at(&self, now: Instant) -> Instant {
        self.blocked.as_ref().map_or(now, |blocked| blocked.retry_at.max(now))
    }

    /// Whether the stream has sent every commit that any read has seen.
    pub fn is_passed_by_stream(&self, now: &Now<'_>) -> bool {
        self.last_read_at <= now.streamed
    }

    pub fn rest_after_partial(&mut self, took: Duration, now: Instant) {
        let from = self.partial_rest_until.max(now.checked_sub(BURST)).unwrap_or(now);
        let latest = now + took.max(MAX_PARTIAL_REST);
        let factor = if self.was_lone_and_remote { LONE_REMOTE_REST_FACTOR } else { REST_FACTOR };
        self.partial_rest_until = Some((from + took * (factor + 1)).min(latest));
    }

    /// What is left of the rest after the last complete refresh.
    pub fn rest_left(&self, now: Instant) -> Duration {
        self.complete_rest_until.map_or(Duration::ZERO, |at| at.saturating_duration_since(now))
    }

    /// Notes that a read begins, and adds to its request what every read of a rule must say.
    pub fn begin(
        &mut self,
        since: Lsn,
        mut request: Request,
        plan: &Plan,
        now: &Now<'_>,
    ) -> Request {
        assert!(self.in_flight.is_none(), "a rule has one read under way at most");
        if request.reads_tables() {
            request.awaits = now.unseen.touching(|table| plan.reads(table));
        }
        // One transaction that is stuck must not slow every later read.
        request.awaits.retain(|xid| !self.parked.contains(xid));
        request.not_before = self.last_read_at.max(now.streamed);
        // Of commits that were never streamed, no position tells whether a standby has them.
        request.needs_primary |= plan.is_polled() || self.last_read_at == Lsn::default();
        // On a standby, `now()` would go by that server's clock.
        request.needs_primary |= plan.timed;
        // From a standby, a foreign server's name may lead elsewhere.
        request.needs_primary |= plan.has_no_snapshot();
        request.was_blocked = self.blocked.is_some();
        self.was_lone_and_remote = plan.spans_databases() && request.has_one_input();
        self.in_flight = Some(InFlight {
            since,
            stream_time: now.stream_time,
            reads_tables: request.reads_tables(),
            last_read_at: self.last_read_at,
            last_read: self.last_read.take(),
            is_a_test: !matches!(request.question, Question::Survey(_)),
            awaited: request.awaits.clone(),
        });
        request
    }

    fn end(&mut self) -> InFlight {
        self.in_flight.take().expect("only a read that is under way can end")
    }

    /// Ends the read, and parks the transactions that it waited for in vain. `causes` gives the
    /// commits that the read was for.
    pub fn succeeded(&mut self, reading: &Reading, causes: impl FnOnce() -> Causes) -> InFlight {
        let flight = self.end();
        if flight.is_a_test {
            self.blocked = None;
            self.has_timed_out = false;
        }
        self.last_read_at = self.last_read_at.max(reading.lsn);
        if let Some(snapshot) = reading.snapshot.as_ref().filter(|_| flight.is_missed_by(reading)) {
            self.parked.extend(flight.awaited.iter().filter(|&&xid| !snapshot.sees(xid)));
            self.parked_causes.merge(&causes().filtered(|cause| !snapshot.sees(cause.xid)));
        }
        flight
    }

    /// The read that has just succeeded was for these commits.
    pub fn remember(&mut self, flight: &InFlight, causes: Causes) {
        self.last_read = Some((flight.last_read_at, causes));
    }

    /// Ends a read that Postgres ran, and that failed.
    pub fn refused(&mut self, has_timed_out: bool) -> InFlight {
        self.blocked = None;
        self.has_timed_out = has_timed_out;
        self.end()
    }

    /// One that was slow to fail will most likely be so again.
    pub fn note_refused_partial(&mut self, took: Duration, now: Instant) {
        let rest = took * REST_FACTOR * (1 << self.slow_refusals.min(MAX_DOUBLINGS));
        self.slow_refusals += u32::from(took > NEGLIGIBLE_FAILURE);
        self.wary_until = Some(now + rest.max(REMEMBER_REFUSAL));
    }

    pub fn was_refused_lately(&self, now: &Now<'_>) -> bool {
        self.wary_until > Some(now.instant)
    }

    /// Ends a read that could not run, and backs off.
    pub fn blocked(&mut self, now: Instant) -> InFlight {
        let blocked = self.blocked.get_or_insert(Blocked { since: now, tries: 0, retry_at: now });
        blocked.retry_at = now + Duration::from_millis(10 << blocked.tries.min(7));
        blocked.tries += 1;
        self.end()
    }

    /// Whether the read under way has missed a commit that it awaited, and there is still time to
    /// wait for that.
    pub fn is_worth_repeating(&self, reading: &Reading, now: Instant) -> bool {
        self.in_flight.as_ref().is_some_and(|flight| flight.is_missed_by(reading))
            && self.blocked_for(now) <= BLOCKED_TIMEOUT
    }

    /// For how long no read has been able to run.
    pub fn blocked_for(&self, now: Instant) -> Duration {
        self.blocked.as_ref().map_or(Duration::ZERO, |blocked| now - blocked.since)
    }

    /// The rule's error, once no read has been able to run for too long.
    pub fn blocked_too_long(&self, why: &str, now: Instant) -> Option<Error> {
        let seconds = BLOCKED_TIMEOUT.as_secs();
        let error = || Error::busy(format!("it could not be evaluated for {seconds} s: {why}"));
        (self.blocked_for(now) > BLOCKED_TIMEOUT).then(error)
    }

    pub fn has_parked(&self) -> bool {
        !self.parked.is_empty()
    }

    /// Gives the refresh that is wanted if a parked transaction has become visible.
    pub fn unpark(&mut self, now: &Now<'_>) -> Option<PendingRefresh> {
        let latest = now.unseen.latest();
        let visible: Vec<Xid> = self.parked.extract_if(.., |xid| latest.sees(*xid)).collect();
        if visible.is_empty() {
            return None;
        }
        let mut causes = self.parked_causes.seen_by(Some(latest));
        if !visible.iter().all(|&xid| causes.iter().any(|cause| cause.xid == xid)) {
            causes.doubt();
        }
        if self.parked.is_empty() {
            self.parked_causes = Causes::default();
        }
        Some(PendingRefresh { since: now.position, causes })
    }
}

impl InFlight {
    /// Whether the read went ahead without a streamed commit, which had not become visible.
    pub fn is_missed_by(&self, reading: &Reading) -> bool {
        let Some(snapshot) = &reading.snapshot else { return false };
        self.awaited.iter().any(|&xid| !snapshot.sees(xid))
    }

    /// If an earlier read has seen one of these commits move a row, it has missed that row. Whoever
    /// that read was for may then be to blame for it, which we remember only of the last.
    pub fn with_moves_seen_before(&self, mut causes: Causes) -> Causes {
        let has_move_before = |at: Lsn| causes.filtered(|cause| cause.lsn < at).may_move_rows();
        match &self.last_read {
            _ if !has_move_before(self.last_read_at) => {}
            Some((before, theirs)) if !has_move_before(*before) => causes.merge(theirs),
            _ => causes.doubt(),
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

/// When a rule is read although no change calls for it.
pub struct Timers {
    pub recheck_at: Option<Instant>,
    pub audit_at: Option<Instant>,
    recheck_every: Option<Duration>,
    random: Rng,
}

impl Timers {
    pub fn new(rule: &Rule, plan: &Plan, random: Rng) -> Self {
        let recheck_every =
            rule.recheck().or((plan.timed && plan.deadlines.is_none()).then_some(DEFAULT_RECHECK));
        Self { recheck_at: None, audit_at: None, recheck_every, random }
    }

    /// Whether the rule is read on a timer even while all is well.
    pub fn is_periodic(&self) -> bool {
        self.recheck_every.is_some()
    }

    /// Starts both over, after a complete refresh. Neither cuts short the rest that follows it.
    pub fn restart(&mut self, schedule: &Schedule, is_in_error: bool, now: &Now<'_>) {
        let rest = schedule.rest_left(now.instant);
        let intervals = [
            self.recheck_every,
            is_in_error.then_some(RETRY_ERRORS_EVERY),
            now.stall_reason.map(|_| DEFAULT_RECHECK),
        ];
        let shortest = intervals.into_iter().flatten().min();
        self.recheck_at = shortest.map(|every| now.instant + every.max(rest));
        // Rules that start together drift apart.
        let audit_in = now.audit_every.mul_f64(1.0 - self.random.f64() / 10.0);
        self.audit_at = now.instant.checked_add(audit_in.max(rest));
    }

    pub fn take_recheck_if_due(&mut self, now: &Now<'_>) -> bool {
        self.recheck_at.take_if(|at| *at <= now.instant).is_some()
    }

    pub fn is_audit_due(&self, now: &Now<'_>) -> bool {
        self.audit_at.is_some_and(|at| at <= now.instant)
    }

    /// An audit that is past due waits for something other than time.
    pub fn wake_at(&self, now: &Now<'_>) -> Option<Instant> {
        self.recheck_at.into_iter().chain(self.audit_at.filter(|at| *at > now.instant)).min()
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
        schedule.hurry(Lsn(4));
        assert_eq!(schedule.complete_due_at(now), Some(now + Duration::from_secs(18)));
        schedule.hurry(Lsn(5));
        assert_eq!(schedule.complete_due_at(now), Some(now));
    }

    #[test]
    fn a_lone_short_read_takes_no_rest_and_a_run_of_them_does() {
        let mut schedule = Schedule::default();
        let mut now = Instant::now() + BURST;
        let took = Duration::from_millis(1);
        schedule.rest_after_partial(took, now);
        assert_eq!(schedule.partial_due_at(Lsn(1), now), now);
        let start = now;
        for _ in 0..1000 {
            now = schedule.partial_due_at(Lsn(1), now) + took;
            schedule.rest_after_partial(took, now);
        }
        assert!(now - start > 9000 * took);
    }
}
