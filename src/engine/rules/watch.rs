//! One rule, of any kind, and how it passes from one definition to the next.

use std::sync::Arc;

use fastrand::Rng;

use super::{
    agenda::Wants,
    change::{ChangeRule, Truncation},
    held::HeldRule,
    standing::StandingRule,
};
use crate::{
    engine::{
        blame::cause::{Cause, Transaction},
        reads::request::{Outcome, Reading},
        record::{Batch, CloseReason, Resume, StoredView},
        verdict::{
            Verdict,
            status::{Status, Urgency},
        },
        world::Now,
    },
    filter::Change,
    order::Lsn,
    planner::Plan,
    rule::Rule,
};

pub enum Watch {
    /// It must be true at all times.
    Standing(Box<StandingRule>),
    /// It has parameters, and must be true for each hold while that lasts.
    Held(Box<HeldRule>),
    /// It forbids some changes to a table.
    Change(Box<ChangeRule>),
}

impl Watch {
    /// Goes on from what an earlier monitor stored.
    pub fn load(rule: Arc<Rule>, mut view: StoredView, now: &Now<'_>, batch: &mut Batch) -> Self {
        if let Some(judged) = view.state.judged.take().filter(|_| rule.change.is_some()) {
            return Self::Change(Box::new(ChangeRule::load(rule, view, judged, now, batch)));
        }
        let is_unchanged = (view.state.version, view.state.pauses) == (rule.version, rule.pauses);
        let resume = view.state.resume.take().filter(|_| is_unchanged);
        Self::new(rule, Verdict::load(view, now.instant), resume, now, batch)
    }

    fn new(
        rule: Arc<Rule>,
        mut verdict: Verdict,
        resume: Option<Resume>,
        now: &Now<'_>,
        batch: &mut Batch,
    ) -> Self {
        verdict.define(&rule, now, batch);
        if rule.is_held() {
            Self::Held(Box::new(HeldRule::new(rule, verdict.withdraw(now, batch))))
        } else if rule.change.is_some() {
            Self::Change(Box::new(ChangeRule::new(rule, verdict.withdraw(now, batch))))
        } else {
            Self::Standing(Box::new(StandingRule::new(rule, verdict, resume)))
        }
    }

    /// Takes a new definition, a pause or a resumption. Nothing is watched until a plan comes.
    pub fn redefine(self, rule: Arc<Rule>, now: &Now<'_>, batch: &mut Batch) -> Self {
        match self {
            Self::Held(mut held) if held.rule().version == rule.version => {
                held.pause_or_resume(rule, now, batch);
                Self::Held(held)
            }
            Self::Change(mut on_changes) if rule.change.is_some() => {
                on_changes.redefine(rule, now, batch);
                Self::Change(on_changes)
            }
            former => {
                let is_same_kind = former.rule().kind == rule.kind;
                let mut verdict = former.into_verdict(None, now, batch);
                if !is_same_kind {
                    verdict.forget_rows();
                }
                Self::new(rule, verdict, None, now, batch)
            }
        }
    }

    /// The rule has been dropped.
    pub fn close(self, now: &Now<'_>, batch: &mut Batch) {
        let reason = CloseReason::Dropped;
        self.into_verdict(Some(reason), now, batch).close(reason, now, batch);
    }

    /// What the next definition starts from.
    fn into_verdict(
        self,
        reason: Option<CloseReason>,
        now: &Now<'_>,
        batch: &mut Batch,
    ) -> Verdict {
        match self {
            Self::Standing(standing) => standing.into_verdict(),
            Self::Held(held) => Verdict::new(held.expire_all(batch), now.instant),
            Self::Change(on_changes) => Verdict::new(on_changes.end(reason, batch), now.instant),
        }
    }

    pub fn rule(&self) -> &Arc<Rule> {
        match self {
            Self::Standing(standing) => standing.rule(),
            Self::Held(held) => held.rule(),
            Self::Change(on_changes) => on_changes.rule(),
        }
    }

    /// `None` while the rule is paused, is being planned, or cannot be planned.
    pub fn plan(&self) -> Option<&Arc<Plan>> {
        match self {
            Self::Standing(standing) => standing.plan(),
            Self::Held(held) => held.plan(),
            Self::Change(on_changes) => on_changes.plan(),
        }
    }

    /// Begins to watch by this plan, whose monitored objects are already in the filter.
    pub fn arm(&mut self, plan: Arc<Plan>, plan_name: String, random: Rng, now: &Now<'_>) {
        match self {
            Self::Standing(standing) => standing.arm(plan, plan_name, random, now),
            Self::Held(held) => held.arm(plan, random, now),
            Self::Change(_) => unreachable!("a rule on changes is armed with its coverage"),
        }
    }

    /// The rule cannot be planned.
    pub fn fail(&mut self, error: String, batch: &mut Batch) {
        let invariant = self.rule().name.clone();
        let status = match self {
            Self::Standing(standing) => standing.disarm(),
            Self::Held(held) => held.disarm(),
            Self::Change(on_changes) => {
                on_changes.stop(&format!("the rule could not be planned: {error}"));
                on_changes.status()
            }
        };
        if status.error() != Some(&error) {
            tracing::warn!(invariant, error, "the rule cannot be planned");
        }
        status.fail(error, batch);
    }

    /// Takes a change to one use of a table. Says whether [`Self::commit`] must follow.
    pub fn take_change(
        &mut self,
        occurrence: usize,
        change: &Change<'_>,
        txn: &mut Transaction,
    ) -> bool {
        match self {
            Self::Standing(standing) => standing.take_change(occurrence, change, txn),
            Self::Held(held) => {
                held.take_change(occurrence, change, txn);
                false
            }
            Self::Change(on_changes) => on_changes.take_change(change, txn),
        }
    }

    pub fn commit(&mut self, txn: &mut Transaction) {
        match self {
            Self::Standing(standing) => standing.commit(txn),
            Self::Held(_) => unreachable!("a held rule awaits no commit"),
            Self::Change(on_changes) => on_changes.commit(),
        }
    }

    /// This commit may have changed any row. Says whether [`Self::commit`] must follow.
    pub fn lose_track(&mut self, cause: &Cause, truncation: Option<Truncation<'_>>) -> bool {
        match self {
            Self::Standing(standing) => standing.lose_track(cause),
            Self::Held(held) => held.lose_track(cause),
            // Its coverage will show that a table has left the publication.
            Self::Change(on_changes) => {
                return truncation.is_some_and(|own| on_changes.take_truncation(cause, own));
            }
        }
        false
    }

    /// A `sync` waits at this position. Pending work takes no rest, and what only a read can tell
    /// is read.
    pub fn hurry(&mut self, position: Lsn) {
        match self {
            Self::Standing(standing) => standing.hurry(position),
            Self::Held(held) => held.hurry(position),
            Self::Change(on_changes) => on_changes.hurry(position),
        }
    }

    /// Lets time pass, and begins the next read if one is due.
    pub fn step(&mut self, now: &Now<'_>, batch: &mut Batch) -> Wants {
        match self {
            Self::Standing(standing) => standing.step(now, batch),
            Self::Held(held) => held.step(now, batch),
            Self::Change(on_changes) => on_changes.step(now, batch),
        }
    }

    /// Whether the read under way, with this answer, may make an event that names transactions.
    pub fn may_blame(&self, reading: &Reading) -> bool {
        match self {
            Self::Standing(standing) => standing.may_blame(reading),
            Self::Held(held) => held.may_blame(reading),
            Self::Change(_) => false,
        }
    }

    pub fn status(&mut self) -> &mut Status {
        match self {
            Self::Standing(standing) => standing.status(),
            Self::Held(held) => held.status(),
            Self::Change(on_changes) => on_changes.status(),
        }
    }

    pub fn finish_read(
        &mut self,
        is_for_matview: bool,
        outcome: Outcome,
        now: &Now<'_>,
        batch: &mut Batch,
    ) {
        match self {
            Self::Standing(standing) if is_for_matview => standing.finish_matview(outcome, now),
            Self::Standing(standing) => standing.finish_read(outcome, now, batch),
            Self::Held(held) => held.finish_read(outcome, now, batch),
            Self::Change(on_changes) => on_changes.finish_read(outcome, now),
        }
    }

    /// The oldest commit whose effect it has not judged yet.
    pub fn pending_since(&self) -> Option<Lsn> {
        match self {
            Self::Standing(standing) => standing.pending_since(),
            Self::Held(held) => held.pending_since(),
            Self::Change(on_changes) => on_changes.pending_since(),
        }
    }

    /// The oldest commit that waits for a sweep. A `sync` waits for that, and the slot does not.
    pub fn sweep_since(&self) -> Option<Lsn> {
        match self {
            Self::Standing(standing) => standing.sweep_since(),
            Self::Held(held) => held.sweep_since(),
            Self::Change(_) => None,
        }
    }

    /// Whether the stream should wait for it to work off what it has.
    pub fn is_congested(&self) -> bool {
        match self {
            Self::Standing(standing) => standing.is_congested(),
            Self::Held(_) => false,
            Self::Change(on_changes) => on_changes.is_congested(),
        }
    }

    pub fn urgency(&self) -> Urgency {
        match self {
            Self::Standing(standing) => standing.urgency(),
            Self::Held(held) => held.urgency(),
            Self::Change(on_changes) => on_changes.urgency(),
        }
    }

    pub fn store(&mut self, batch: &mut Batch) {
        match self {
            Self::Standing(standing) => standing.store(batch),
            Self::Held(held) => held.store(batch),
            Self::Change(on_changes) => on_changes.store(batch),
        }
    }
}
