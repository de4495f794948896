//! A rule's way through being defined, planned, paused and dropped.

use std::{sync::Arc, time::Duration};

use super::{
    Basis, Flight, Now, STANDING, Tally, Task, Tracker, Unobserved, Urgency,
    cause::Debt,
    native::Native,
    record::{Batch, Resume, State, StoredRow},
    rows::Rows,
    schedule::Schedule,
    stream::Stream,
    verdict::Verdict,
    witness::Witnesses,
};
use crate::{
    analysis::{Goal, Plan, Strategy},
    order::{Lsn, Timestamp},
    rule::Rule,
};

impl Tally {
    /// `stored` is what an earlier monitor left of this rule.
    pub fn new(rule: Arc<Rule>, stored: Option<(State, Vec<StoredRow>)>, now: &Now<'_>, batch: &mut Batch) -> Self {
        let (state, rows) = stored.unwrap_or_else(|| (State::new(rule.id, rule.version, rule.pauses), Vec::new()));
        let mut tally = Self {
            tracker: Tracker::idle(&rule),
            rule: rule.clone(),
            plan: None,
            plan_name: String::new(),
            schedule: Schedule::default(),
            flight: None,
            verdict: Verdict::new(state, Rows::load(rows)),
            basis: None,
            sliced: false,
            coherent: false,
            unobserved: Unobserved::WhereTouched,
            timed_out: false,
            slice_takes: Duration::ZERO,
            read_at: Lsn::default(),
            recheck_at: None,
            audit_at: None,
            audit: None,
            native: None,
            unstored: Urgency::Never,
        };
        tally.define(rule, now, batch);
        tally
    }

    /// Resolves what an earlier monitor left of a rule that has since been dropped.
    pub fn close_stored(state: State, now: &Now<'_>, batch: &mut Batch) {
        batch.forget.push(state.rule);
        Verdict::new(state, Rows::default()).close("dropped", now.time, batch);
    }

    pub fn close(mut self, now: &Now<'_>, batch: &mut Batch) {
        self.expire_holds(batch);
        Self::close_stored(self.verdict.state, now, batch);
    }

    fn expire_holds(&mut self, batch: &mut Batch) {
        if let Tracker::Held(holds) = &mut self.tracker {
            holds.expire(Timestamp::MAX_UTC, batch);
        }
    }

    /// Takes a new definition or a pause. Nothing is watched until a plan for it comes.
    pub fn define(&mut self, rule: Arc<Rule>, now: &Now<'_>, batch: &mut Batch) {
        if rule.pauses != self.verdict.state.pauses {
            self.verdict.close("paused", now.time, batch);
        }
        let state = &mut self.verdict.state;
        if (state.version, state.pauses) != (rule.version, rule.pauses) {
            (state.evaluated, state.resume, state.turning_since, state.row_count) = (false, None, None, None);
            (self.unstored, self.unobserved) = (Urgency::Now, Unobserved::Everywhere);
        }
        (state.version, state.pauses) = (rule.version, rule.pauses);
        if rule.version != self.rule.version {
            self.expire_holds(batch);
            self.tracker = Tracker::idle(&rule);
        }
        if rule.kind != self.rule.kind {
            self.verdict.rows.clear();
            self.verdict.rows.announced();
        }
        self.rule = rule;
        self.disarm();
    }

    fn disarm(&mut self) {
        match &mut self.tracker {
            Tracker::Held(holds) => holds.arm(None, 0.0),
            other => *other = Tracker::idle(&self.rule),
        }
        (self.plan, self.flight, self.basis, self.audit, self.native, self.sliced) =
            (None, None, None, None, None, false);
        (self.recheck_at, self.audit_at, self.read_at) = Default::default();
        self.timed_out = false;
        self.schedule.forgive();
    }

    /// The rule cannot be planned.
    pub fn fail(&mut self, error: String, batch: &mut Batch) {
        self.disarm();
        if self.verdict.state.error.as_ref() != Some(&error) {
            tracing::warn!(invariant = self.rule.name, error, "the rule cannot be planned");
        } else if self.verdict.state.evaluated
            && self.unstored == Urgency::Never
            && self.verdict.state.strategy.is_none()
        {
            return;
        }
        self.verdict.state.resume = None;
        self.verdict.fail(error, batch);
        self.unstored = Urgency::Now;
    }

    /// Begins to watch by this plan, whose monitored objects are already in the filter. `name`
    /// stays the same for as long as the plan and the catalog do.
    pub fn arm(&mut self, plan: Arc<Plan>, name: String, now: &Now<'_>) {
        // What was waiting under the old plan still says who is to blame.
        let mut debt = Debt::at(self.owed_since().map_or(now.position, |since| since.min(now.position)));
        if let Some(Flight { task: Task::Complete(causes, _), .. }) = &self.flight {
            debt.causes.merge(causes);
        }
        match &mut self.tracker {
            Tracker::Slices(slices) => debt.causes.merge(&slices.causes()),
            Tracker::Stream(stream) => stream.abandon(debt.since, &mut self.schedule),
            Tracker::Witness(_) | Tracker::Held(_) => {}
        }
        self.disarm();
        self.verdict.rows.index_by(&plan.axes);

        let resume = self.verdict.state.resume.take().filter(|resume| resume.plan == name && self.plan_name.is_empty());
        match (&mut self.tracker, plan.strategy, plan.goal) {
            (Tracker::Held(holds), ..) => holds.arm(Some(plan.clone()), self.rule.threshold),
            (tracker, Strategy::Stream, _) => {
                *tracker = Tracker::Stream(
                    resume
                        .as_ref()
                        .map(|resume| Stream::resume(&plan, &self.verdict.rows, resume.partial))
                        .unwrap_or_default(),
                );
            }
            (tracker, _, Goal::AtLeast(_)) => {
                let mut witnesses = Witnesses::default();
                witnesses.mendable = true;
                witnesses.arm(Some(plan.clone()), self.rule.threshold);
                witnesses.add(STANDING, Box::default());
                *tracker = Tracker::Witness(witnesses);
            }
            (_, _, Goal::AtMost(_)) => {}
        }
        if self.rule.materialize {
            self.native.insert(Native::default()).schedule.owe(Debt::at(debt.since));
        }
        (self.plan, self.plan_name, self.unstored) = (Some(plan), name, Urgency::Later);
        match resume {
            Some(Resume { snapshot, position, partial, .. }) => {
                (self.basis, self.sliced, self.coherent) = (Some(Basis { snapshot, position, partial }), true, true);
                self.unobserved = Unobserved::No;
                self.set_timers(now);
            }
            None => self.schedule.owe(debt),
        }
    }

    /// The stream goes on without this rule, which therefore cannot resume from where it was.
    pub fn forget_position(&mut self) {
        if self.verdict.state.resume.take().is_some() {
            self.unstored = Urgency::Now;
        }
    }
}
