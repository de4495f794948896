//! What `invariant.status` shows of a rule of either kind: whether it can be evaluated, and its
//! counters.

use std::time::{Duration, Instant};

use chrono::TimeDelta;

use super::details::Details;
use crate::{
    engine::{
        reads::{cost::Cost, schedule::BLOCKED_TIMEOUT},
        record::{Batch, CloseReason, Event, State},
        rules::agenda::Wants,
        world::Now,
    },
    event::EventType,
    order::Timestamp,
    planner::Plan,
    rule::{Rule, RuleId},
};

const OVERDUE: &str =
    "its complete refresh is overdue, since all rules share one budget (--budget)";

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
    pub version: i64,
    pauses: i64,
    /// This definition has had a result, or an error.
    is_evaluated: bool,
    /// Since when its verdict has been what it is.
    since: Option<Timestamp>,
    error: Option<String>,
    /// The error does not keep it from being evaluated. See [`Self::note_flaw`].
    is_only_flawed: bool,
    /// When the first of the plans came under which no complete refresh has ended, and how many.
    fruitless_plans: Option<(Instant, u32)>,
    error_grace: TimeDelta,
    untold_error: Option<UntoldError>,
    refreshes: u64,
    doubted_witnesses: u64,
    audit_differences: u64,
    checked_at: Option<Timestamp>,
    cost: Cost,
    /// How far the complete refresh under way has come, from 0 to 1.
    progress: Option<f32>,
    /// It has been waiting long for its turn at the budget.
    is_overdue: bool,
    urgency: Urgency,
}

/// An error that has yet to last the rule's `error_grace`.
struct UntoldError {
    /// `None` until the rule's next step.
    since: Option<Timestamp>,
    /// It has arisen under the current plan, and so is not about to end.
    is_confirmed: bool,
}

impl Status {
    pub fn load(state: &State) -> Self {
        Self {
            rule: state.rule,
            version: state.version,
            pauses: state.pauses,
            is_evaluated: state.evaluated,
            since: state.since,
            error: state.error.clone(),
            is_only_flawed: false,
            fruitless_plans: None,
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

    /// Gives what to store, with no verdict in it.
    pub fn store(&mut self, plan: Option<&Plan>) -> State {
        self.urgency = Urgency::Never;
        let overdue = self.is_overdue.then_some(OVERDUE);
        let reasons: Vec<&str> =
            overdue.into_iter().chain(plan.and_then(|plan| plan.reason.as_deref())).collect();
        State {
            rule: self.rule,
            version: self.version,
            pauses: self.pauses,
            evaluated: self.is_evaluated,
            since: self.since,
            error: self.error.clone(),
            error_untold_since: self.untold_error.as_ref().and_then(|untold| untold.since),
            strategy: plan.map(|plan| plan.strategy.clone()),
            reason: (!reasons.is_empty()).then(|| reasons.join("; ")),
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
        self.error_grace = rule.error_grace;
        if has_changed {
            self.doubt_error();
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

    /// It is `pending` again, unless it is an error.
    pub fn await_result(&mut self) {
        self.is_evaluated &= self.error.is_some();
    }

    pub fn note_turn(&mut self, at: Timestamp) {
        self.since = Some(at);
        self.mark(Urgency::Now);
    }

    pub fn note_doubted_witnesses(&mut self, count: u64) {
        if std::mem::replace(&mut self.doubted_witnesses, count) != count {
            self.mark(Urgency::Later);
        }
    }

    pub fn note_audit_differences(&mut self, invariant: &str, differences: u64) {
        if differences > 0 {
            let message = "the audit found what fast refreshes had missed; please report this bug";
            tracing::error!(invariant, differences, "{message}");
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
    pub fn note_plan(&mut self, invariant: &str, now: Instant, batch: &mut Batch) {
        self.doubt_error();
        let (since, count) = self.fruitless_plans.get_or_insert((now, 0));
        *count += 1;
        if *count > MAX_FRUITLESS_PLANS && *since + BLOCKED_TIMEOUT < now {
            self.fail_to_evaluate(invariant, STARTED_OVER.into(), batch);
        }
    }

    fn announce_error(&mut self, error: &str, batch: &mut Batch) {
        let details = Details { error: Some(error), ..Details::default() };
        self.announce(EventType::Error, &details, batch);
    }

    /// The rule is about to be tried in another way.
    fn doubt_error(&mut self) {
        self.untold_error.iter_mut().for_each(|untold| untold.is_confirmed = false);
    }

    pub fn tell_lasting_error(&mut self, now: &Now<'_>, wants: &mut Wants, batch: &mut Batch) {
        let Some(untold) = &mut self.untold_error else { return };
        let since = *untold.since.get_or_insert(now.time);
        if untold.is_confirmed && wants.has_come(since + self.error_grace, now) {
            self.untold_error = None;
            self.announce_error(&self.error.clone().unwrap_or_default(), batch);
        }
    }

    pub fn fail_to_evaluate(&mut self, invariant: &str, error: String, batch: &mut Batch) {
        self.fruitless_plans.take_if(|_| error != STARTED_OVER);
        if self.error.as_ref() != Some(&error) {
            tracing::warn!(invariant, error, "the rule cannot be evaluated");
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

    /// The rule is no longer watched, and so no longer in error.
    pub fn close(&mut self, reason: CloseReason, now: &Now<'_>, batch: &mut Batch) {
        self.end_error(Some(reason.as_str()), batch);
        self.is_evaluated = false;
        self.note_turn(now.time);
    }

    /// An event is stored in one commit with the state that it tells of.
    pub fn announce(&mut self, kind: EventType, details: &Details<'_>, batch: &mut Batch) {
        batch.events.push(Event { kind, version: Some(self.version), details: details.for_rule() });
        self.mark(Urgency::Now);
    }
}
