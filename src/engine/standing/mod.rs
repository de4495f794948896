//! A rule that must be true at all times, on its way through being planned, watched and replaced.

mod armed;
mod audit;
mod dispatch;
mod judge;
mod matview;
mod pager;
mod sweep;

use std::sync::Arc;

use fastrand::Rng;

use self::armed::Armed;
use super::{
    agenda::Wants,
    cause::{Cause, PendingRefresh, Transaction},
    read::{Outcome, Reading},
    record::{Acknowledgement, Batch, Resume},
    schedule::Schedule,
    status::{Status, Urgency},
    verdict::Verdict,
    world::Now,
};
use crate::{
    analysis::{MAX_ROWS, MAX_VIEW_BYTES, Plan, StrategyPlan},
    filter::Change,
    order::Lsn,
    rule::Rule,
};

const ARMED: &str = "only an armed rule is in the filter, or reads";

pub struct StandingRule {
    rule: Arc<Rule>,
    verdict: Verdict,
    /// `None` while it is paused, is being planned, or cannot be planned.
    armed: Option<Armed>,
    /// Where the last monitor's stored rows stand in the stream, until the first plan comes.
    resume: Option<Resume>,
}

impl StandingRule {
    pub fn new(rule: Arc<Rule>, verdict: Verdict, resume: Option<Resume>) -> Self {
        Self { rule, verdict, armed: None, resume }
    }

    pub fn into_verdict(self) -> Verdict {
        self.verdict
    }

    pub fn rule(&self) -> &Arc<Rule> {
        &self.rule
    }

    pub fn plan(&self) -> Option<&Arc<Plan>> {
        self.armed.as_ref().map(Armed::plan)
    }

    /// `plan_name` stays the same for as long as the plan and the catalog do.
    pub fn arm(&mut self, plan: Arc<Plan>, plan_name: String, random: Rng, now: &Now<'_>) {
        let resume = self.resume.take().filter(|resume| resume.plan == plan_name);
        // What was pending under the old plan still says who is to blame.
        let schedule = self.armed.take().map_or_else(Schedule::default, Armed::into_schedule);
        self.verdict.index_rows_by(&plan.axes);
        self.verdict.status.mark(Urgency::Later);

        let mut armed = Armed::new(self.rule.clone(), plan, plan_name, schedule, random, now);
        match resume {
            Some(resume) => armed.resume(resume, &mut self.verdict, now),
            None => armed.want_complete(PendingRefresh::at(now.position)),
        }
        self.armed = Some(armed);
    }

    pub fn disarm(&mut self) -> &mut Status {
        self.forget_resume_point();
        if self.armed.take().is_some() {
            self.verdict.status.mark(Urgency::Now);
        }
        &mut self.verdict.status
    }

    /// The stream goes on without this rule, which therefore cannot resume from where it was.
    pub fn forget_resume_point(&mut self) {
        if self.resume.take().is_some() {
            self.verdict.status.mark(Urgency::Now);
        }
    }

    /// Says whether [`Self::commit`] must follow.
    pub fn take_change(
        &mut self,
        occurrence: usize,
        change: &Change<'_>,
        txn: &mut Transaction,
    ) -> bool {
        self.armed.as_mut().expect(ARMED).take_change(occurrence, change, txn, &self.verdict)
    }

    pub fn commit(&mut self, txn: &mut Transaction) {
        self.armed.as_mut().expect(ARMED).commit(txn, &self.verdict);
    }

    pub fn lose_track(&mut self, cause: &Cause) {
        self.armed.as_mut().expect(ARMED).lose_track(cause);
    }

    pub fn hurry(&mut self, position: Lsn) {
        if let Some(armed) = &mut self.armed {
            armed.hurry(position, &self.verdict);
        }
    }

    pub fn acknowledge(&mut self, all: &[Acknowledgement], now: &Now<'_>, batch: &mut Batch) {
        self.verdict.acknowledge(all, now, batch);
    }

    pub fn step(&mut self, now: &Now<'_>, batch: &mut Batch) -> Wants {
        let mut wants = Wants::default();
        if let Some(armed) = &mut self.armed {
            armed.step(&mut self.verdict, now, &mut wants, batch);
        }
        wants.wake(self.verdict.tell(now.instant, batch));
        wants
    }

    pub fn may_blame(&self, reading: &Reading) -> bool {
        self.armed.as_ref().expect(ARMED).may_blame(reading, &self.verdict)
    }

    pub fn status(&mut self) -> &mut Status {
        &mut self.verdict.status
    }

    pub fn finish_read(&mut self, outcome: Outcome, now: &Now<'_>, batch: &mut Batch) {
        self.armed.as_mut().expect(ARMED).finish_read(outcome, &mut self.verdict, now, batch);
    }

    pub fn finish_matview(&mut self, outcome: Outcome, now: &Now<'_>) {
        let matview = self.armed.as_mut().and_then(|armed| armed.matview.as_mut());
        matview.expect("only a rule with a native view refreshes one").finish(outcome, now);
        self.verdict.status.mark(Urgency::Later);
    }

    pub fn pending_since(&self) -> Option<Lsn> {
        self.armed.as_ref()?.pending_since()
    }

    pub fn sweep_since(&self) -> Option<Lsn> {
        self.armed.as_ref()?.sweep_since()
    }

    pub fn is_congested(&self) -> bool {
        self.armed.as_ref().is_some_and(Armed::is_congested)
    }

    pub fn urgency(&self) -> Urgency {
        self.verdict.urgency()
    }

    pub fn store(&mut self, batch: &mut Batch) {
        let plan = self.plan().cloned();
        let mut state = self.verdict.status.store(plan.as_deref());
        if self.verdict.is_beyond_cap() && plan.is_some_and(|plan| !plan.is_polled()) {
            let megabytes = MAX_VIEW_BYTES >> 20;
            state.strategy = Some(StrategyPlan::Full);
            state.reason = Some(format!(
                "it has more than {MAX_ROWS} offending rows, or more than {megabytes} MB of them"
            ));
        }
        let matview = self.armed.as_ref().and_then(|armed| armed.matview.as_ref());
        if let Some(error) = matview.and_then(|matview| matview.error.as_ref()) {
            state.reason = Some(format!("its materialized view cannot be refreshed: {error}"));
        }
        state.resume = self.armed.as_ref().map_or_else(|| self.resume.clone(), Armed::resume_point);
        self.verdict.store(state, batch);
    }
}
