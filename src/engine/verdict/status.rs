//! What `invariant.status` shows of a rule of any kind, and the one maker of its events: whether it
//! is violated, whether it can be evaluated, and its counters.

use std::time::{Duration, Instant};

use chrono::TimeDelta;

use super::{
    alarm::{Alarm, BETWEEN_EVENTS},
    brief_breaks::BriefBreaks,
    details::Details,
};
use crate::{
    engine::{
        blame::Causes,
        context::Context,
        reads::{BLOCKED_TIMEOUT, Cost},
        record::{Batch, CloseReason, Event, State},
    },
    event::EventType,
    order::Timestamp,
    planner::Plan,
    rule::{Rule, RuleId},
};

const OVERDUE: &str = "its next read is overdue, since all rules share one budget (--budget)";

/// A rule that has had so many plans, and under none a complete refresh, will keep having more.
const MAX_FRUITLESS_PLANS: u32 = 3;
const STARTED_OVER: &str = "its complete refresh keeps being started over, since the definitions \
    of its tables keep changing, as by TRUNCATE";

/// How soon a changed state should be stored.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    Never,
    /// Only counters have moved.
    Later,
    Now,
}

pub struct Status {
    pub rule: RuleId,
    /// For the log.
    name: String,
    pub version: i64,
    pauses: i64,
    /// This definition has had a result, or an error.
    is_evaluated: bool,
    alarm: Alarm,
    /// No `invariant.changed` comes before this.
    next_change_at: Option<Instant>,
    /// Set for a split rule's inner query, which makes no events.
    pub is_silent: bool,
    /// Since when its verdict has been what it is.
    since: Option<Timestamp>,
    error: Option<String>,
    /// The error does not keep it from being evaluated. See [`Self::note_flaw`].
    is_only_flawed: bool,
    /// When the first of the plans came under which no complete refresh has ended, and how many.
    fruitless_plans: Option<(Instant, u32)>,
    grace: TimeDelta,
    brief_breaks: BriefBreaks,
    error_grace: TimeDelta,
    untold_error: Option<UntoldError>,
    refreshes: u64,
    doubted_witnesses: u64,
    audit_differences: u64,
    checked_at: Option<Timestamp>,
    cost: Cost,
    /// How far the complete refresh under way has come, from 0 to 1.
    progress: Option<f32>,
    /// The rule has been waiting long for its turn at the budget.
    is_overdue: bool,
    urgency: Urgency,
}

/// An error that has yet to last the rule's `error_grace`.
struct UntoldError {
    /// `None` until the rule's next step.
    since: Option<Timestamp>,
    /// The error has arisen under the current plan, and so is not about to end.
    is_confirmed: bool,
}

impl Status {
    pub fn load(state: &State) -> Self {
        Self {
            rule: state.rule,
            name: String::new(),
            alarm: Alarm::new(state.violated, state.untold.clone().unwrap_or_default()),
            next_change_at: None,
            is_silent: false,
            version: state.version,
            pauses: state.pauses,
            is_evaluated: state.evaluated,
            since: state.since,
            error: state.error.clone(),
            is_only_flawed: false,
            fruitless_plans: None,
            grace: TimeDelta::zero(),
            brief_breaks: BriefBreaks::default(),
            error_grace: TimeDelta::zero(),
            untold_error: state
                .error_untold_since
                .map(|since| UntoldError { since: Some(since), is_confirmed: false }),
            refreshes: state.refreshes,
            doubted_witnesses: state.tally,
            audit_differences: state.audit_differences,
            checked_at: state.checked_at,
            cost: Cost::default(),
            progress: None,
            is_overdue: false,
            // The last monitor's cost and progress are not ours.
            urgency: if state.cost > 0.0 || state.progress.is_some() {
                Urgency::Later
            } else {
                Urgency::Never
            },
        }
    }

    /// Gives what to store, with nothing of its rows.
    pub fn store(&mut self, plan: Option<&Plan>) -> State {
        self.urgency = Urgency::Never;
        let overdue = self.is_overdue.then_some(OVERDUE);
        let lacking_grace = self
            .brief_breaks
            .advice(self.grace)
            .filter(|_| plan.is_some_and(|own| own.change_test().is_none()));
        let reasons =
            [overdue, plan.and_then(|plan| plan.reason.as_deref()), lacking_grace.as_deref()];
        let reasons = Vec::from_iter(reasons.into_iter().flatten());
        State {
            rule: self.rule,
            version: self.version,
            pauses: self.pauses,
            evaluated: self.is_evaluated,
            violated: self.is_violated(),
            untold: self.alarm.untold(),
            since: self.since,
            error: self.error.clone(),
            error_untold_since: self.untold_error.as_ref().and_then(|untold| untold.since),
            strategy: plan.map(|plan| plan.strategy.clone()),
            reason: (!reasons.is_empty()).then(|| reasons.join("; ")),
            key: plan.and_then(|plan| plan.unsplit().key.clone()),
            cost: self.cost.share(),
            progress: self.progress.filter(|_| plan.is_some()),
            refreshes: self.refreshes,
            tally: self.doubted_witnesses,
            audit_differences: self.audit_differences,
            checked_at: self.checked_at,
            ..State::default()
        }
    }

    pub fn urgency(&self) -> Urgency {
        self.urgency
    }

    pub fn mark(&mut self, urgency: Urgency) {
        self.urgency = self.urgency.max(urgency);
    }

    /// Why it cannot be evaluated.
    pub fn error(&self) -> Option<&String> {
        self.error.as_ref().filter(|_| !self.is_only_flawed)
    }

    pub fn is_evaluated(&self) -> bool {
        self.is_evaluated
    }

    /// Whether the rule has been paused since this definition was taken, if only for a moment.
    pub fn was_paused(&self, rule: &Rule) -> bool {
        rule.pauses != self.pauses
    }

    /// Takes the rule as it is now, and says whether it must be evaluated from the beginning.
    pub fn define(&mut self, rule: &Rule) -> bool {
        let has_changed = rule.version != self.version || self.was_paused(rule);
        self.name.clone_from(&rule.name);
        self.grace = rule.grace;
        self.error_grace = rule.error_grace;
        if has_changed {
            self.brief_breaks = BriefBreaks::default();
            self.unconfirm_error();
            self.is_only_flawed = false;
            self.fruitless_plans = None;
            self.version = rule.version;
            self.pauses = rule.pauses;
            self.is_evaluated = false;
            self.mark(Urgency::Now);
        }
        has_changed
    }

    /// A read has succeeded. It counts as a refresh if it read the user's tables.
    pub fn note_read(&mut self, at: Timestamp, is_refresh: bool) {
        self.checked_at = Some(at);
        self.refreshes += u64::from(is_refresh);
        self.mark(Urgency::Later);
    }

    /// Takes over the counters of a split rule's inner query.
    pub fn follow(&mut self, inner: &mut Self) {
        if let Some(at) = inner.checked_at.take() {
            self.note_read(at, false);
        }
        self.refreshes += std::mem::take(&mut inner.refreshes);
        self.audit_differences += std::mem::take(&mut inner.audit_differences);
        self.note_progress(inner.progress);
        self.note_doubted_witnesses(inner.doubted_witnesses);
    }

    pub fn note_result(&mut self, at: Timestamp) {
        if !std::mem::replace(&mut self.is_evaluated, true) {
            self.mark(Urgency::Now);
        }
        self.since.get_or_insert(at);
    }

    /// The rule is `pending` again, unless it is an error.
    pub fn await_result(&mut self) {
        self.is_evaluated &= self.error.is_some();
    }

    pub fn note_doubted_witnesses(&mut self, count: u64) {
        if std::mem::replace(&mut self.doubted_witnesses, count) != count {
            self.mark(Urgency::Later);
        }
    }

    pub fn note_audit_differences(&mut self, differences: u64) {
        if differences > 0 {
            let message = "the audit found what fast refreshes had missed; please report this bug";
            tracing::error!(invariant = self.name, differences, "{message}");
            self.audit_differences += differences;
            self.mark(Urgency::Now);
        }
    }

    pub fn note_time_spent(&mut self, time: Duration, instant: Instant) {
        self.cost.add(time, instant);
        self.mark(Urgency::Later);
    }

    /// Says when its cost will next fall.
    pub fn forget_old_cost(&mut self, instant: Instant) -> Option<Instant> {
        if self.cost.forget_old(instant) {
            self.mark(Urgency::Later);
        }
        self.cost.falls_at()
    }

    pub fn note_progress(&mut self, progress: Option<f32>) {
        if std::mem::replace(&mut self.progress, progress) != progress {
            self.mark(Urgency::Later);
        }
    }

    pub fn note_overdue(&mut self, is_overdue: bool) {
        if std::mem::replace(&mut self.is_overdue, is_overdue) != is_overdue {
            self.mark(Urgency::Later);
        }
    }

    pub fn fail(&mut self, error: String, batch: &mut Batch) {
        match &mut self.untold_error {
            Some(untold) => untold.is_confirmed = true,
            None if self.error.is_some() => {}
            None if self.error_grace.is_zero() => self.announce_error(&error, batch),
            None => self.untold_error = Some(UntoldError { since: None, is_confirmed: true }),
        }
        if self.error.as_ref() != Some(&error) || !self.is_evaluated {
            self.mark(Urgency::Now);
        }
        self.error = Some(error);
        self.is_only_flawed = false;
        self.is_evaluated = true;
    }

    /// Takes why its results cannot show that it holds, if that is so. It is then an error, but is
    /// evaluated as ever.
    pub fn note_flaw(&mut self, flaw: Option<&str>, batch: &mut Batch) {
        match flaw {
            Some(flaw) if self.error().is_none() => {
                self.fail(flaw.into(), batch);
                self.is_only_flawed = true;
            }
            None if std::mem::take(&mut self.is_only_flawed) => self.end_error(None, batch),
            _ => {}
        }
    }

    /// Each plan begins with a complete refresh, which must not be started over for ever.
    pub fn note_plan(&mut self, now: Instant, batch: &mut Batch) {
        self.unconfirm_error();
        let (since, count) = self.fruitless_plans.get_or_insert((now, 0));
        *count += 1;
        if *count > MAX_FRUITLESS_PLANS && *since + BLOCKED_TIMEOUT < now {
            self.fail_to_evaluate(STARTED_OVER.into(), batch);
        }
    }

    fn announce_error(&mut self, error: &str, batch: &mut Batch) {
        let details = Details { error: Some(error), ..Details::default() };
        self.announce(EventType::Error, &details, batch);
    }

    /// The rule is about to be tried in another way.
    fn unconfirm_error(&mut self) {
        self.untold_error.iter_mut().for_each(|untold| untold.is_confirmed = false);
    }

    pub fn tell_lasting_error(&mut self, cx: &mut Context<'_>) {
        let Some(untold) = &mut self.untold_error else { return };
        let since = *untold.since.get_or_insert(cx.time);
        if untold.is_confirmed && cx.has_come(since + self.error_grace) {
            self.untold_error = None;
            self.announce_error(&self.error.clone().unwrap_or_default(), cx.batch);
        }
    }

    pub fn fail_to_evaluate(&mut self, error: String, batch: &mut Batch) {
        self.fruitless_plans.take_if(|_| error != STARTED_OVER);
        if self.error.as_ref() != Some(&error) {
            tracing::warn!(invariant = self.name, error, "the rule cannot be evaluated");
        }
        self.fail(error, batch);
    }

    /// A complete refresh has ended.
    pub fn recover(&mut self, batch: &mut Batch) {
        self.fruitless_plans = None;
        if !self.is_only_flawed {
            self.end_error(None, batch);
        }
    }

    fn end_error(&mut self, reason: Option<&str>, batch: &mut Batch) {
        let was_told = self.untold_error.take().is_none();
        if self.error.take().is_none() {
            return;
        }
        self.mark(Urgency::Now);
        if was_told {
            self.announce(EventType::Recovered, &Details { reason, ..Details::default() }, batch);
        }
    }

    pub fn is_violated(&self) -> bool {
        self.alarm.is_violated()
    }

    /// The rule has been violated, or resolved, since `at`.
    pub fn turn(&mut self, at: Timestamp, details: &Details<'_>, cx: &mut Context<'_>) {
        if let Some(since) = self.since.replace(at).filter(|_| self.is_violated()) {
            self.brief_breaks.note_mend(at - since);
        }
        self.alarm.turn(self.version, &details.for_rule());
        self.mark(Urgency::Now);
        self.tell_turns(cx);
    }

    /// Tells the turns that a storm has held back, as far as they are due. Says whether all are told.
    pub fn tell_turns(&mut self, cx: &mut Context<'_>) -> bool {
        let mut events = Vec::new();
        let next = self.alarm.tell(cx.instant, &mut events);
        if !events.is_empty() && !self.is_silent {
            cx.batch.events.append(&mut events);
            self.mark(Urgency::Now);
        }
        cx.wake(next);
        next.is_none()
    }

    /// Says whether an `invariant.changed` may be announced now, and takes it that it then is.
    pub fn begin_change(&mut self, cx: &mut Context<'_>) -> bool {
        let is_due = self.tell_turns(cx) && cx.is_due(self.next_change_at.or(Some(cx.instant)));
        if is_due {
            self.next_change_at = Some(cx.instant + BETWEEN_EVENTS);
        }
        is_due
    }

    /// Ends the alarm and the error of a rule that is no longer watched. With no `reason`, it has
    /// become a rule of another kind, and keeps its error.
    pub fn close(&mut self, reason: Option<CloseReason>, cx: &mut Context<'_>) {
        let reason = reason.map(CloseReason::as_str);
        self.alarm.flush(&mut cx.batch.events);
        if reason.is_some() {
            self.end_error(reason, cx.batch);
            self.is_evaluated = false;
            self.since = Some(cx.time);
        }
        if self.is_violated() {
            let causes = Some(Causes::unknown());
            self.turn(
                cx.time,
                &Details { row_count: Some(0), reason, causes, ..Details::default() },
                cx,
            );
            self.alarm.flush(&mut cx.batch.events);
        }
        self.mark(Urgency::Now);
    }

    /// An event is stored in one commit with the state that it tells of.
    pub fn announce(&mut self, kind: EventType, details: &Details<'_>, batch: &mut Batch) {
        let event = || Event { kind, version: Some(self.version), details: details.for_rule() };
        batch.events.extend((!self.is_silent).then(event));
        self.mark(Urgency::Now);
    }
}
