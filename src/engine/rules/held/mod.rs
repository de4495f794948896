//! A rule with parameters, which must be true for each hold while that lasts.
//!
//! It is never violated itself. Its holds are, and it is an error while any cannot be checked.

mod checker;
mod ended;
mod holds;

use std::sync::Arc;

use fastrand::Rng;

pub use self::ended::EndedHolds;
use self::{checker::Checker, holds::Holds};
use super::watch::{ARMED, Consumer, Truncation, WatchedRule};
use crate::{
    engine::{
        blame::{Cause, PendingRefresh, Routed},
        context::Context,
        messages::Hold,
        reads::{Outcome, Reading, Schedule},
        record::{Batch, CloseReason, HoldEnd, HoldOutcome},
        verdict::{Status, Urgency},
        world::Now,
    },
    order::{Lsn, Timestamp},
    planner::Plan,
    rule::{HoldId, Rule},
};

pub struct HeldRule {
    rule: Arc<Rule>,
    status: Status,
    holds: Holds,
    /// `None` while it is paused, is being planned, or cannot be planned.
    checker: Option<Checker>,
}

impl HeldRule {
    pub fn new(rule: Arc<Rule>, status: Status) -> Self {
        Self { rule, status, holds: Holds::default(), checker: None }
    }

    pub fn active_holds(&self) -> usize {
        self.holds.len()
    }

    /// The definition is the same, so its holds stay.
    pub fn pause_or_resume(&mut self, rule: Arc<Rule>, cx: &mut Context<'_>) {
        if self.status.was_paused(&rule) {
            self.status.close(Some(CloseReason::Paused), cx);
        }
        self.status.define(&rule);
        self.rule = rule;
        self.checker = None;
    }

    /// The rule has been dropped or replaced.
    pub fn expire_all(mut self, batch: &mut Batch) -> Status {
        self.checker = None;
        self.expire(Timestamp::MAX_UTC, batch);
        self.status
    }

    fn expire(&mut self, time: Timestamp, batch: &mut Batch) {
        while let Some(hold) = self.holds.first_expired(time) {
            self.end_hold(hold);
            batch.holds.push(HoldOutcome { hold, end: HoldEnd::Expired, details: None });
        }
    }

    pub fn arm(&mut self, plan: Arc<Plan>, random: Rng, now: &Now<'_>) {
        let schedule = self.checker.take().map_or_else(Schedule::default, Checker::into_schedule);
        let mut checker = Checker::new(self.rule.clone(), plan, schedule, random, &self.holds);
        checker.want_sweep(PendingRefresh::at(now.position));
        self.checker = Some(checker);
        self.status.mark(Urgency::Later);
    }

    /// Arms the hold and then has it read, which finds any break since its caller's own check.
    pub fn start_hold(&mut self, hold: Hold) {
        if self.holds.args(hold.id).is_some() {
            return;
        }
        let args: Arc<[_]> = hold.args.into();
        self.holds.start(hold.id, args.clone(), hold.expires_at);
        if let Some(checker) = &mut self.checker {
            checker.add(hold.id, args, hold.since);
        }
    }

    pub fn end_hold(&mut self, id: HoldId) {
        if self.holds.end(id)
            && let Some(checker) = &mut self.checker
        {
            checker.remove(id);
        }
    }
}

impl Consumer for HeldRule {
    fn take_change(&mut self, routed: &mut Routed<'_>) -> bool {
        self.checker.as_mut().expect(ARMED).take_change(routed);
        false
    }

    fn lose_track(&mut self, cause: &Cause, _: Option<Truncation<'_>>) -> bool {
        self.checker.as_mut().expect(ARMED).want_sweep(PendingRefresh::of(cause));
        false
    }

    fn hurry(&mut self, position: Lsn) {
        if let Some(checker) = &mut self.checker {
            checker.hurry(position, &self.holds, &self.status);
        }
    }

    fn pending_since(&self) -> Option<Lsn> {
        self.checker.as_ref()?.pending_since()
    }

    fn sweep_since(&self) -> Option<Lsn> {
        self.checker.as_ref()?.sweep_since()
    }
}

impl WatchedRule for HeldRule {
    fn rule(&self) -> &Arc<Rule> {
        &self.rule
    }

    fn plan(&self) -> Option<&Arc<Plan>> {
        self.checker.as_ref().map(Checker::plan)
    }

    fn status(&mut self) -> &mut Status {
        &mut self.status
    }

    fn disarm(&mut self, _why: &str) {
        if self.checker.take().is_some() {
            self.status.mark(Urgency::Now);
        }
    }

    fn step(&mut self, cx: &mut Context<'_>) {
        self.expire(cx.time, cx.batch);
        while let Some(id) = self.holds.take_lapsed(cx.time) {
            if let Some(checker) = &mut self.checker {
                checker.make_due(id, cx.position);
            }
        }
        if let Some(deadline) = self.holds.next_deadline() {
            cx.has_come(deadline);
        }
        if let Some(checker) = &mut self.checker {
            checker.step(&self.holds, &mut self.status, cx);
        }
    }

    fn awaits_stream(&self, reading: &Reading) -> bool {
        self.checker.as_ref().expect(ARMED).awaits_stream(reading)
    }

    fn finish_read(&mut self, outcome: Outcome, cx: &mut Context<'_>) {
        let checker = self.checker.as_mut().expect(ARMED);
        checker.finish_read(outcome, &mut self.holds, &mut self.status, cx);
    }

    fn urgency(&self) -> Urgency {
        self.status.urgency()
    }

    fn store(&mut self, batch: &mut Batch) {
        let plan = self.plan().cloned();
        batch.states.push(self.status.store(plan.as_deref()));
    }
}
