//! When to look for the rows that time alone has changed, and what to do about them.
//!
//! A look covers the time since the last, and says when the next row is due. Any change may bring
//! that forward, and so asks for another.

use std::time::{Duration, Instant};

use chrono::{DurationRound, SecondsFormat, TimeDelta};

use crate::{
    engine::{
        blame::{Causes, PendingRefresh},
        context::Context,
        reads::{Found, Question, Request, Schedule, UsualTime},
        refresh::Keyed,
        verdict::ViewRows,
        world::Now,
    },
    order::{Lsn, Timestamp},
    planner::{MAX_DUE_ROWS, Plan, Statement},
};

/// A bound may jump, at midnight or at a change of clocks. So there is a look at each multiple of
/// this, whatever is due.
const EVERY: TimeDelta = TimeDelta::seconds(10);
/// While changes keep asking for looks, there is no point in seeing further.
const SHORT_SIGHT: TimeDelta = TimeDelta::milliseconds(400);
/// A look sees this much further than the next, so that a read in between knows of all that is due.
const OVERLAP: TimeDelta = TimeDelta::seconds(1);
/// Rows that fall due together are read together.
const REST: Duration = Duration::from_millis(50);
const REST_AFTER_CHANGE: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Clock {
    /// By the server's clock. Each slice has been read since then, or is waiting to be.
    looked_at: Option<Timestamp>,
    due_at: Option<Timestamp>,
    /// No row falls due before this but those whose changes have yet to be read.
    still_until: Option<Timestamp>,
    has_changed: bool,
    /// A `sync` waits at this position.
    awaited_since: Option<Lsn>,
    began_at: Option<Instant>,
    pub look_time: UsualTime,
    sight: TimeDelta,
    /// When the rows that show the time were last read.
    shown_at: Timestamp,
}

impl Clock {
    /// Before the first read.
    pub fn start(&mut self, now: &Now<'_>) {
        self.looked_at.get_or_insert(now.time);
    }

    pub fn note_change(&mut self) {
        self.has_changed = true;
    }

    pub fn note_refresh(&mut self) {
        self.has_changed = true;
        self.still_until = None;
    }

    /// Says whether time has changed none of the rows that were read before this read.
    pub fn end_read(&mut self, at: Timestamp) -> bool {
        let is_still = self.still_until.is_some_and(|until| at < until);
        self.still_until.take_if(|_| self.has_changed);
        is_still
    }

    pub fn hurry(&mut self, position: Lsn) {
        self.awaited_since.get_or_insert(position);
    }

    pub fn pending_since(&self) -> Option<Lsn> {
        self.awaited_since
    }

    /// Says whether every row that was due by then has been found. If not, it looks then.
    pub fn has_passed(&mut self, time: Timestamp) -> bool {
        let has_passed = self.looked_at >= Some(time);
        if !has_passed {
            self.due_at = self.due_at.map(|due_at| due_at.min(time));
        }
        has_passed
    }

    /// Begins a look if one is due. Also gives the position from which it is pending.
    pub fn begin(&mut self, cx: &mut Context<'_>) -> Option<(Lsn, Request)> {
        let has_rested = |rest, cx: &mut Context<'_>| {
            cx.is_due(Some(self.began_at.map_or(cx.instant, |at| at + rest)))
        };
        let is_wanted = (self.due_at.is_none_or(|at| cx.has_come(at)) && has_rested(REST, cx))
            || (self.has_changed && has_rested(REST_AFTER_CHANGE, cx));
        let is_due =
            self.awaited_since.is_some() || (is_wanted && cx.may_spend(self.look_time.get()));
        let since = self.looked_at.filter(|_| is_due)?.to_rfc3339_opts(SecondsFormat::Micros, true);
        self.sight = if std::mem::take(&mut self.has_changed) { SHORT_SIGHT } else { EVERY };
        self.began_at = Some(cx.instant);
        self.due_at = None;
        let inputs = [since, (self.sight + OVERLAP).as_seconds_f64().to_string()]
            .map(|text| Some(text.into()));
        let question = Question::ForInputs {
            statement: Statement::Deadlines,
            lists: vec![vec![inputs.into()]],
        };
        let request = Request { always_verify: false, ..Request::new(question) };
        Some((self.awaited_since.take().unwrap_or(cx.position), request))
    }

    /// After a look has failed. The complete refresh that follows does for the next while.
    pub fn resting(now: &Now<'_>) -> Self {
        Self {
            due_at: Some(now.time + EVERY),
            began_at: Some(now.instant + EVERY.to_std().unwrap_or_default()),
            ..Self::default()
        }
    }

    /// Has the slices of the rows that have fallen due read again, as work that is pending `since`.
    pub fn finish(
        &mut self,
        mut found: Vec<Found>,
        since: Lsn,
        (plan, rows): (&Plan, &ViewRows),
        keyed: &mut Keyed,
        schedule: &mut Schedule,
    ) {
        let summary = found.extract_if(.., |one| one.list == plan.occurrences.len()).next();
        let summary = summary.and_then(|one| one.looked_up).expect("a look gives its time");
        let micros = |at: usize| Some(TimeDelta::microseconds(summary[at].as_ref()?.parse().ok()?));
        let looked_at = Timestamp::UNIX_EPOCH + micros(0).unwrap_or_default();
        let regular = (looked_at + EVERY).duration_trunc(EVERY).unwrap_or(looked_at + EVERY);
        let wait = micros(1).map_or(self.sight + OVERLAP, |wait| wait + TimeDelta::microseconds(1));
        self.looked_at = Some(looked_at);
        self.due_at = Some(regular.min(looked_at + wait.min(self.sight)));
        self.still_until = found.is_empty().then(|| regular.min(looked_at + wait));

        let has_passed_constant = found.iter().any(|one| one.list > plan.occurrences.len());
        if has_passed_constant || found.len() >= MAX_DUE_ROWS {
            return schedule.want_complete(PendingRefresh { since, causes: Causes::unknown() });
        }
        for Found { list, looked_up, .. } in found {
            keyed.take_due_row(list, &looked_up.unwrap_or_default(), since, schedule);
        }
        let shows_clock = plan.deadlines.as_ref().is_some_and(|own| own.shows_clock);
        if shows_clock
            && std::mem::replace(&mut self.shown_at, regular) != regular
            && !rows.is_empty()
        {
            keyed.read_view_again(since);
        }
    }
}
