//! One rule, of any kind, and how it passes from one definition to the next.

use std::{
    ops::{Deref, DerefMut},
    sync::Arc,
};

use super::{change::ChangeRule, held::HeldRule, standing::StandingRule};
use crate::{
    engine::{
        blame::{Cause, Routed, Transaction},
        context::Context,
        reads::{Outcome, Reading},
        record::{Batch, CloseReason, Resume, StoredView},
        verdict::{Status, Urgency, Verdict},
    },
    order::{Lsn, Oid},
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

/// What the stream tells a rule.
pub trait Consumer {
    /// Takes a change to one use of a table. Says whether [`Self::commit`] must follow.
    fn take_change(&mut self, routed: &mut Routed<'_>) -> bool;

    /// This commit may have changed any row. Says whether [`Self::commit`] must follow.
    fn lose_track(&mut self, cause: &Cause, truncation: Option<Truncation<'_>>) -> bool;

    fn commit(&mut self, _txn: &mut Transaction) {}

    /// A `sync` waits at this position. Pending work takes no rest, and what only a read can tell
    /// is read.
    fn hurry(&mut self, position: Lsn);

    /// The oldest commit whose effect it has not judged yet.
    fn pending_since(&self) -> Option<Lsn>;

    /// The oldest commit that waits for a sweep. A `sync` waits for that, and the slot does not.
    fn sweep_since(&self) -> Option<Lsn> {
        None
    }

    /// Whether the stream should wait for it to work off what it has.
    fn is_congested(&self) -> bool {
        false
    }
}

/// How a rule reads, and what is kept of it.
pub trait WatchedRule: Consumer {
    fn rule(&self) -> &Arc<Rule>;

    /// `None` while the rule is paused, is being planned, or cannot be planned.
    fn plan(&self) -> Option<&Arc<Plan>>;

    fn status(&mut self) -> &mut Status;

    /// It has lost its plan, for this reason.
    fn disarm(&mut self, why: &str);

    /// Lets time pass, and begins the next read if one is due.
    fn step(&mut self, cx: &mut Context<'_>);

    /// Whether the read under way, with this answer, should end only once the stream has passed it.
    fn awaits_stream(&self, reading: &Reading) -> bool;

    fn finish_read(&mut self, outcome: Outcome, cx: &mut Context<'_>);

    fn urgency(&self) -> Urgency;

    fn store(&mut self, batch: &mut Batch);
}

#[derive(Clone, Copy)]
pub struct Truncation<'a> {
    /// The tables and partitions that it has emptied.
    pub leaves: &'a [Oid],
    /// Its place among the changes of its transaction.
    pub number: u64,
}

pub const ARMED: &str = "only an armed rule is in the filter, or reads";

impl Deref for Watch {
    type Target = dyn WatchedRule;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Standing(standing) => &**standing,
            Self::Held(held) => &**held,
            Self::Change(on_changes) => &**on_changes,
        }
    }
}

impl DerefMut for Watch {
    fn deref_mut(&mut self) -> &mut Self::Target {
        match self {
            Self::Standing(standing) => &mut **standing,
            Self::Held(held) => &mut **held,
            Self::Change(on_changes) => &mut **on_changes,
        }
    }
}

impl Watch {
    /// Goes on from what an earlier monitor stored.
    pub fn load(rule: Arc<Rule>, mut view: StoredView, cx: &mut Context<'_>) -> Self {
        if let Some(judged) = view.state.judged.take().filter(|_| rule.change.is_some()) {
            return Self::Change(Box::new(ChangeRule::load(rule, view, judged, cx)));
        }
        let is_unchanged = (view.state.version, view.state.pauses) == (rule.version, rule.pauses);
        let resume = view.state.resume.take().filter(|_| is_unchanged);
        Self::new(rule, Verdict::load(view), resume, cx)
    }

    fn new(
        rule: Arc<Rule>,
        mut verdict: Verdict,
        resume: Option<Resume>,
        cx: &mut Context<'_>,
    ) -> Self {
        verdict.define(&rule, cx);
        if rule.is_held() {
            Self::Held(Box::new(HeldRule::new(rule, verdict.into_status(cx))))
        } else if rule.change.is_some() {
            Self::Change(Box::new(ChangeRule::new(rule, verdict.into_status(cx))))
        } else {
            Self::Standing(Box::new(StandingRule::new(rule, verdict, resume)))
        }
    }

    /// Takes a new definition, a pause or a resumption. Nothing is watched until a plan comes.
    pub fn redefine(mut self, rule: Arc<Rule>, cx: &mut Context<'_>) -> Self {
        match &mut self {
            Self::Held(held) if held.rule().version == rule.version => {
                held.pause_or_resume(rule, cx)
            }
            Self::Change(on_changes) if rule.change.is_some() => on_changes.redefine(rule, cx),
            _ => {
                let is_same_kind = self.rule().kind == rule.kind;
                let mut verdict = self.into_verdict(None, cx);
                if !is_same_kind {
                    verdict.forget_rows();
                }
                return Self::new(rule, verdict, None, cx);
            }
        }
        self
    }

    /// The rule has been dropped.
    pub fn close(self, cx: &mut Context<'_>) {
        let reason = Some(CloseReason::Dropped);
        self.into_verdict(reason, cx).close(reason, cx);
    }

    /// What the next definition starts from.
    fn into_verdict(self, reason: Option<CloseReason>, cx: &mut Context<'_>) -> Verdict {
        match self {
            Self::Standing(standing) => standing.into_verdict(),
            Self::Held(held) => Verdict::new(held.expire_all(cx.batch)),
            Self::Change(on_changes) => Verdict::new(on_changes.end(reason, cx)),
        }
    }

    /// The rule cannot be planned.
    pub fn fail(&mut self, error: String, batch: &mut Batch) {
        self.disarm(&format!("the rule could not be planned: {error}"));
        if self.status().error() != Some(&error) {
            tracing::warn!(invariant = self.rule().name, error, "the rule cannot be planned");
        }
        self.status().fail(error, batch);
    }
}
