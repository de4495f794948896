//! When a rule's state changes, and the events that say so. `violated` and `resolved` strictly
//! alternate because [`State::violated`] is only ever changed here, together with its event.

use std::time::{Duration, Instant};

use chrono::TimeDelta;

use super::{
    cause::Causes,
    details::Details,
    record::{Batch, Event, State},
    rows::Rows,
};
use crate::{
    analysis::Goal,
    order::Timestamp,
    rule::{Rule, RuleKind},
};

const BETWEEN_CHANGES: Duration = Duration::from_secs(1);

pub struct Verdict {
    pub state: State,
    pub rows: Rows,
    /// Offending rows beyond the cap.
    pub unlisted: u64,
    /// What set a `require` turning.
    causes: Causes,
    next_change: Option<Instant>,
    /// A change was being held back when the last monitor stopped, and its rows are forgotten.
    change_forgotten: bool,
}

/// What a refresh or a commit has shown.
pub struct Finding {
    pub goal: Goal,
    /// The number of rows, where the view does not hold them.
    pub count: Option<u64>,
    pub at: Timestamp,
    /// The whole view is known to have been true until then.
    pub until: Option<Timestamp>,
    pub causes: Causes,
}

impl Verdict {
    pub fn new(state: State, rows: Rows) -> Self {
        Self {
            change_forgotten: state.change_untold,
            state,
            rows,
            unlisted: 0,
            causes: Causes::default(),
            next_change: None,
        }
    }

    /// Only a `forbid` has grace for each key.
    pub fn key_grace(rule: &Rule) -> TimeDelta {
        if rule.kind == RuleKind::Forbid { rule.grace } else { TimeDelta::zero() }
    }

    fn wait(&self, rule: &Rule) -> TimeDelta {
        if self.state.violated { rule.resolve_after } else { rule.grace - Self::key_grace(rule) }
    }

    /// When something will have lasted long enough to count.
    pub fn deadline(&self, rule: &Rule) -> Option<Timestamp> {
        let turn = self.state.turning_since.map(|since| since + self.wait(rule));
        turn.into_iter().chain(self.rows.matures_at(Self::key_grace(rule))).min()
    }

    /// Counts the rows, and says whether they break the rule.
    pub fn count(&mut self, rule: &Rule, finding: &Finding) -> bool {
        if let Some(until) = finding.until {
            self.rows.mature(until, Self::key_grace(rule));
        }
        let listed = self.rows.counted();
        let count = finding.count.unwrap_or(if listed > 0 { listed + self.unlisted } else { 0 });
        self.state.row_count = Some(count).filter(|_| !rule.is_held());
        !finding.goal.is_met_by(count)
    }

    pub fn judge(&mut self, rule: &Rule, broken: bool, finding: Finding, batch: &mut Batch) {
        self.state.evaluated = true;
        self.state.since.get_or_insert(finding.at);
        let lists_rows = matches!(finding.goal, Goal::AtMost(_));
        if broken == self.state.violated {
            self.state.turning_since = None;
            if !(broken && rule.kind == RuleKind::Forbid && self.rows.has_news()) {
                self.rows.announced();
            }
            return;
        }
        if self.state.turning_since.is_none() {
            self.causes = finding.causes;
        }
        let (since, wait) = (*self.state.turning_since.get_or_insert(finding.at), self.wait(rule));
        if !wait.is_zero() && Some(since + wait) > finding.until {
            return;
        }

        let mut details = Details { row_count: self.state.row_count, ..Details::default() };
        match (lists_rows, broken) {
            (false, _) => details.causes = std::mem::take(&mut self.causes),
            (true, true) => (details.added, details.causes) = self.rows.all_counted(),
            (true, false) => (details.added, details.removed, details.causes) = self.rows.news(),
        }
        batch.events.push(self.event(if broken { "invariant.violated" } else { "invariant.resolved" }, &details));
        self.turned(broken, since);
    }

    fn turned(&mut self, violated: bool, at: Timestamp) {
        (self.state.violated, self.state.since, self.state.turning_since) = (violated, Some(at), None);
        self.change_forgotten = false;
        self.rows.announced();
    }

    fn event(&self, kind: &'static str, details: &Details<'_>) -> Event {
        Event { kind, version: Some(self.state.version), details: details.for_rule() }
    }

    pub fn has_change(&self) -> bool {
        let steady = self.state.violated
            && self.state.turning_since.is_none()
            && self.state.evaluated
            && self.rows.counted() > 0;
        steady && (self.rows.has_news() || self.change_forgotten)
    }

    /// Announces other keys if that is due, or says when it will be.
    pub fn tell_change(&mut self, now: Instant, batch: &mut Batch) -> Option<Instant> {
        if !self.has_change() {
            return None;
        }
        if self.next_change.is_none_or(|next| next <= now) {
            let (added, removed, causes) = self.rows.news();
            let details = Details {
                row_count: self.state.row_count,
                added,
                removed,
                causes,
                truncated: self.change_forgotten,
                ..Details::default()
            };
            batch.events.push(self.event("invariant.changed", &details));
            self.change_forgotten = false;
            self.rows.announced();
            // The margin keeps two events a second apart even if the first is slow to be stored.
            self.next_change = Some(now + BETWEEN_CHANGES.mul_f64(1.05));
            return None;
        }
        self.next_change
    }

    pub fn fail(&mut self, error: String, batch: &mut Batch) {
        if self.state.error.is_none() {
            batch.events.push(self.event("invariant.error", &Details { error: Some(&error), ..Details::default() }));
        }
        (self.state.error, self.state.evaluated) = (Some(error), true);
    }

    pub fn recover(&mut self, batch: &mut Batch) {
        if self.state.error.take().is_some() {
            batch.events.push(self.event("invariant.recovered", &Details::default()));
        }
    }

    /// The rule is no longer watched, because it was `dropped` or `paused`.
    pub fn close(&mut self, reason: &str, at: Timestamp, batch: &mut Batch) {
        if self.state.violated {
            batch.events.push(self.event(
                "invariant.resolved",
                &Details { row_count: Some(0), reason: Some(reason), ..Details::default() },
            ));
        }
        self.rows.clear();
        self.turned(false, at);
        (self.state.evaluated, self.state.error, self.state.row_count, self.unlisted) = (false, None, None, 0);
    }
}
