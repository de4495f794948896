//! A rule that must be true at all times, on its way through being planned, watched and replaced.

mod armed;
mod matview;
mod split;
mod strategy;
mod view;
mod withheld_rows;

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use fastrand::Rng;

use self::{armed::Armed, split::Split};
use super::watch::{ARMED, Consumer, Truncation, WatchedRule};
use crate::{
    engine::{
        blame::{Cause, Routed, Transaction},
        context::Context,
        reads::{Outcome, Reading, ResultRow},
        record::{Acknowledgement, Batch, Resume},
        verdict::{Status, Urgency, Verdict},
        world::Now,
    },
    order::Lsn,
    planner::{MAX_ROWS, MAX_VIEW_BYTES, Plan, StrategyPlan},
    rule::Rule,
};

const FIRST_WAIT_TO_SPLIT: Duration = Duration::from_secs(30);
const NEEDS_KEY: &str = "it has had offending rows for long enough to be violated, but their \
    values keep changing, and nothing says whether they are the same rows. To mend it, give the \
    rule a key";

pub struct StandingRule {
    rule: Arc<Rule>,
    verdict: Verdict,
    /// `None` while it is paused, is being planned, or cannot be planned.
    armed: Option<Armed>,
    /// Where the last monitor's stored rows stand in the stream, until the first plan comes.
    resume: Option<Resume>,
    /// While its plan has a last step. `armed` is then about the inner query.
    split: Option<Split>,
    unsplit: Option<Unsplit>,
}

/// A rule that has gone on whole, because its inner query had too many rows, or failed.
struct Unsplit {
    /// The split plan.
    plan: Arc<Plan>,
    retry_at: Option<Instant>,
    wait: Duration,
}

/// The verdict that `armed` keeps up.
fn watched<'a>(verdict: &'a mut Verdict, split: &'a mut Option<Split>) -> &'a mut Verdict {
    split.as_mut().map_or(verdict, |split| &mut split.inner)
}

/// Whether a plan streams, and gives its rows the form that the stored ones have.
fn streams_rows_like(plan: &Plan, stored: &Verdict) -> bool {
    let values = plan.axes.last().map_or(0, |axis| axis.values.end);
    let has_form =
        |row: &ResultRow| row.values.len() == values && row.subject.is_some() == plan.has_subject;
    plan.streams() && plan.last_step.is_none() && stored.rows().iter().all(|(_, row)| has_form(row))
}

impl StandingRule {
    pub fn new(rule: Arc<Rule>, verdict: Verdict, resume: Option<Resume>) -> Self {
        Self { rule, verdict, armed: None, resume, split: None, unsplit: None }
    }

    pub fn into_verdict(self) -> Verdict {
        self.verdict
    }

    /// `plan_name` stays the same for as long as the plan and the catalog do.
    pub fn arm(&mut self, plan: Arc<Plan>, plan_name: String, random: Rng, now: &Now<'_>) {
        self.unsplit = None;
        self.arm_with(plan, plan_name, random, now);
    }

    fn arm_with(&mut self, plan: Arc<Plan>, plan_name: String, random: Rng, now: &Now<'_>) {
        let resume = self.resume.take().filter(|resume| match &resume.plan {
            Some(name) => *name == plan_name,
            None => streams_rows_like(&plan, &self.verdict),
        });
        self.split = plan.last_step.as_ref().map(|_| Split::new(&self.rule, &plan, now));
        // What was pending under the old plan still says who is to blame.
        let carried = self.armed.take().map(Armed::into_carried).unwrap_or_default();
        self.verdict.index_rows_by(if self.split.is_some() { &[] } else { &plan.axes });
        self.verdict.status.mark(Urgency::Later);
        if plan.spans_databases() {
            self.verdict.interrupt_all_waits();
        }

        let mut armed = Armed::new(self.rule.clone(), plan, plan_name, carried, random, now);
        armed.begin(resume, &mut self.verdict, now);
        self.armed = Some(armed);
    }

    /// The stream goes on without this rule, which therefore cannot resume from where it was.
    pub fn forget_resume_point(&mut self) {
        if self.resume.take().is_some() {
            self.verdict.status.mark(Urgency::Now);
        }
    }

    pub fn acknowledge(&mut self, all: &[Acknowledgement], cx: &mut Context<'_>) {
        self.verdict.acknowledge(all, cx);
    }

    fn needs_key(&self, now: &Now<'_>) -> bool {
        let Some(armed) = &self.armed else { return false };
        let whole = armed.plan().unsplit();
        (whole.grace_follows_values && self.verdict.rows().turnover() > self.rule.grace)
            || armed.loses_sight_of_rows(now)
    }

    fn split_again(&mut self, cx: &mut Context<'_>) {
        let is_between_reads = self.armed.as_ref().is_some_and(Armed::is_between_reads);
        if let Some(unsplit) = self.unsplit.as_mut().filter(|_| is_between_reads)
            && cx.is_due(unsplit.retry_at)
        {
            unsplit.retry_at = None;
            let plan = unsplit.plan.clone();
            self.arm_with(plan, String::new(), Rng::with_seed(self.rule.id.0.cast_unsigned()), cx);
        }
    }

    fn go_on_whole(&mut self, plan: Arc<Plan>, now: &Now<'_>) {
        let whole = plan.last_step.as_ref().expect("it has been split").whole.clone();
        let wait =
            self.unsplit.as_ref().map_or(FIRST_WAIT_TO_SPLIT, |last| last.wait.saturating_mul(4));
        let wait = wait.min(now.audit_every.max(FIRST_WAIT_TO_SPLIT));
        self.unsplit = Some(Unsplit { plan, retry_at: now.instant.checked_add(wait), wait });
        self.arm_with(whole, String::new(), Rng::with_seed(self.rule.id.0.cast_unsigned()), now);
    }

    pub fn finish_matview(&mut self, outcome: Outcome, now: Instant) {
        let matview = self.armed.as_mut().and_then(|armed| armed.matview.as_mut());
        matview.expect("only a rule with a native view refreshes one").finish(outcome, now);
        self.verdict.status.mark(Urgency::Later);
    }

    /// Then no old row can have offended, and a change matters only if its new row does.
    pub fn streams_and_has_no_row(&self) -> bool {
        self.split.is_none()
            && self.verdict.rows().is_empty()
            && self.armed.as_ref().is_some_and(|armed| armed.plan().streams() && armed.is_settled())
    }
}

impl Consumer for StandingRule {
    fn take_change(&mut self, routed: &mut Routed<'_>) -> bool {
        let armed = self.armed.as_mut().expect(ARMED);
        self.split
            .iter_mut()
            .for_each(|split| split.note_change(armed.plan(), || routed.cause().clone()));
        armed.take_change(routed, watched(&mut self.verdict, &mut self.split).rows())
    }

    fn lose_track(&mut self, cause: &Cause, _: Option<Truncation<'_>>) -> bool {
        let armed = self.armed.as_mut().expect(ARMED);
        self.split.iter_mut().for_each(|split| split.note_change(armed.plan(), || cause.clone()));
        armed.lose_track(cause);
        false
    }

    fn commit(&mut self, txn: &mut Transaction) {
        self.armed
            .as_mut()
            .expect(ARMED)
            .commit(txn, watched(&mut self.verdict, &mut self.split).rows());
    }

    fn hurry(&mut self, position: Lsn) {
        if let Some(armed) = &mut self.armed {
            self.split
                .iter_mut()
                .for_each(|split| split.hurry(position, armed.plan(), &self.verdict.status));
            armed.hurry(position, &watched(&mut self.verdict, &mut self.split).status);
        }
    }

    fn pending_since(&self) -> Option<Lsn> {
        let last_step = self
            .split
            .as_ref()
            .and_then(Split::pending_since)
            .filter(|_| self.sweep_since().is_none());
        self.armed.as_ref()?.pending_since().into_iter().chain(last_step).min()
    }

    fn sweep_since(&self) -> Option<Lsn> {
        self.armed.as_ref()?.sweep_since()
    }

    fn is_congested(&self) -> bool {
        self.armed.as_ref().is_some_and(Armed::is_congested)
    }
}

impl WatchedRule for StandingRule {
    fn rule(&self) -> &Arc<Rule> {
        &self.rule
    }

    fn plan(&self) -> Option<&Arc<Plan>> {
        self.armed.as_ref().map(Armed::plan)
    }

    fn status(&mut self) -> &mut Status {
        &mut self.verdict.status
    }

    fn disarm(&mut self, _why: &str) {
        self.forget_resume_point();
        (self.split, self.unsplit) = (None, None);
        if self.armed.take().is_some() {
            self.verdict.status.mark(Urgency::Now);
        }
    }

    fn step(&mut self, cx: &mut Context<'_>) {
        self.split_again(cx);
        match (&mut self.armed, &mut self.split) {
            (Some(armed), Some(split)) => {
                split.step(armed, &mut self.verdict, cx);
                armed.step(!split.is_reading(), &mut split.inner, cx);
                self.verdict.status.follow(&mut split.inner.status);
            }
            (Some(armed), None) => armed.step(true, &mut self.verdict, cx),
            (None, _) => {}
        }
        let flaw = self.needs_key(cx).then_some(NEEDS_KEY);
        self.verdict.status.note_flaw(flaw, cx.batch);
        self.verdict.tell(cx);
    }

    fn awaits_stream(&self, reading: &Reading) -> bool {
        let armed = self.armed.as_ref().expect(ARMED);
        match &self.split {
            Some(split) if split.is_reading() => split.awaits_stream(armed.plan(), reading),
            Some(split) => armed.awaits_stream(reading, &split.inner),
            None => armed.awaits_stream(reading, &self.verdict),
        }
    }

    fn finish_read(&mut self, outcome: Outcome, cx: &mut Context<'_>) {
        let armed = self.armed.as_mut().expect(ARMED);
        let Some(split) = &mut self.split else {
            return armed.finish_read(outcome, &mut self.verdict, cx);
        };
        if split.is_reading() {
            return split.finish_read(outcome, armed, &mut self.verdict, cx);
        }
        armed.finish_read(outcome, &mut split.inner, cx);
        split.follow_inner(cx);
        let error = split.inner.status.error();
        // The whole query would be behind the same lock.
        if let Some(error) = error.filter(|_| armed.schedule().failures.retry_at().is_some()) {
            self.verdict.status.fail(error.clone(), cx.batch);
        }
        if error.is_some() || armed.has_incomplete_view() {
            let plan = armed.plan().clone();
            self.go_on_whole(plan, cx);
        }
    }

    fn urgency(&self) -> Urgency {
        self.verdict.urgency()
    }

    fn store(&mut self, batch: &mut Batch) {
        let plan = self.plan().cloned();
        let mut state = self.verdict.status.store(plan.as_deref());
        if self.verdict.is_beyond_cap() && plan.is_some_and(|plan| !plan.is_polled()) {
            let megabytes = MAX_VIEW_BYTES >> 20;
            state.strategy = Some(StrategyPlan::Full);
            state.reason = Some(format!(
                "it has more than {MAX_ROWS} offending rows, or more than {megabytes} MB of them"
            ));
        }
        if self.split.as_ref().is_some_and(|split| split.has_many_rows) {
            let many = "its inner query has so many rows that the whole runs whenever they change";
            state.reason = Some(many.into());
        }
        let matview = self.armed.as_ref().and_then(|armed| armed.matview.as_ref());
        if let Some(error) = matview.and_then(|matview| matview.error.as_ref()) {
            state.reason = Some(format!("its materialized view cannot be refreshed: {error}"));
        }
        state.resume = self.armed.as_ref().map_or_else(|| self.resume.clone(), Armed::resume_point);
        // The stored rows are not those of its plan.
        state.resume.take_if(|_| self.split.is_some() || self.unsplit.is_some());
        self.verdict.store(state, batch);
    }
}
