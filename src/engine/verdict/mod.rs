//! What a standing rule's rows amount to: which of them count, for how long they have broken the
//! rule, and what is news. Strategies only say how the view has changed.

mod acknowledged;
mod alarm;
mod brief_breaks;
mod details;
mod news;
mod pairing;
mod rows;
mod status;
mod unstored;

use std::cmp::Ordering;

use chrono::TimeDelta;

pub use self::{
    details::{Details, MAX_LISTED_ROWS},
    pairing::Likeness,
    rows::{Replacement, RowId, ViewRows},
    status::{Status, Urgency},
};
use super::{
    blame::Causes,
    context::Context,
    reads::ResultRow,
    record::{Acknowledgement, Batch, CloseReason, State, StoredView},
};
use crate::{
    event::EventType,
    order::Timestamp,
    planner::{Axis, Goal},
    rule::{Rule, RuleKind},
};

pub const ACKNOWLEDGED: &str = "acknowledged";

pub struct Verdict {
    pub status: Status,
    terms: Terms,
    rows: ViewRows,
    unlisted: Unlisted,
    /// The rows that count, as last judged.
    row_count: Option<u64>,
    turning: Option<Turning>,
    interruption: Interruption,
    changes: Changes,
}

/// What the rule says about waiting.
#[derive(Default)]
struct Terms {
    is_forbid: bool,
    bound: u64,
    /// A `forbid` has a grace for each row, and the other kinds one for the whole.
    row_grace: TimeDelta,
    rule_grace: TimeDelta,
    resolve_after: TimeDelta,
}

/// The rows of the result that the view does not hold.
#[derive(Clone, Copy)]
enum Unlisted {
    None,
    /// `waiting_since` is when the view overflowed, until that has lasted the grace.
    BeyondCap {
        count: u64,
        waiting_since: Option<Timestamp>,
    },
    /// The strategy only counts them.
    All(u64),
}

/// The rows contradict the verdict, but not yet for the whole `grace` or `resolve_after`.
struct Turning {
    since: Timestamp,
    causes: Causes,
}

/// Whether a wait that is running has been interrupted, and so must begin again.
#[derive(Clone, Copy, PartialEq)]
enum Interruption {
    None,
    /// The monitor was away, and the stream says what was touched meanwhile.
    WhereTouched,
    /// The rule was another, or could not be evaluated.
    Everywhere,
}

/// What the next `invariant.changed` is measured against.
#[derive(Default)]
struct Changes {
    /// One was being held back when the last monitor stopped, and its rows are forgotten.
    is_forgotten: bool,
    /// The count at the last event, and whether there were rows beyond the cap then.
    told_count: Option<u64>,
    was_beyond_cap: bool,
    /// Some of the rows that have gone since then were acknowledged, not mended.
    has_acknowledged: bool,
}

/// When the view changed, and through whom.
pub struct Finding {
    pub at: Timestamp,
    /// The whole view is known to have been true until then.
    pub until: Option<Timestamp>,
    pub causes: Causes,
}

impl Verdict {
    /// For a rule that has no rows, and is not violated.
    pub fn new(status: Status) -> Self {
        Self {
            status,
            terms: Terms::default(),
            rows: ViewRows::default(),
            unlisted: Unlisted::None,
            row_count: None,
            turning: None,
            interruption: Interruption::WhereTouched,
            changes: Changes::default(),
        }
    }

    /// For the inner query of a split rule. Nothing of it is stored or told.
    pub fn unseen(rule: &Rule, axes: &[Axis]) -> Self {
        let mut verdict = Self::new(Status::load(&State::default()));
        verdict.status.define(rule);
        verdict.status.is_silent = true;
        verdict.rows.index_by(axes);
        verdict.rows.begin_journal();
        verdict
    }

    /// The commits that have changed an inner query's rows since the last call, if they have changed.
    pub fn take_journal(&mut self) -> Option<Causes> {
        self.rows.take_journal()
    }

    pub fn load(view: StoredView) -> Self {
        let StoredView { state, rows, acknowledgements } = view;
        let fresh = Self::new(Status::load(&state));
        let rows = ViewRows::load(rows, &acknowledgements);
        let count = state.row_count.unwrap_or(0).saturating_sub(rows.counted());
        Self {
            unlisted: match state.beyond_cap && state.violated {
                true => Unlisted::BeyondCap { count, waiting_since: None },
                false => Unlisted::None,
            },
            rows,
            row_count: state.row_count,
            turning: state.turning_since.map(|since| Turning { since, causes: Causes::default() }),
            changes: Changes {
                is_forgotten: state.change_untold,
                told_count: state.row_count,
                was_beyond_cap: state.beyond_cap,
                ..Changes::default()
            },
            ..fresh
        }
    }

    /// Adds itself to a state that its [`Status`] has given, and its changed rows to the batch.
    pub fn store(&mut self, state: State, batch: &mut Batch) {
        // Rows with new values may be stored later, unless a restart would not read them again, or the
        // caller of a `sync` will look at them.
        let resumes = state.resume.as_ref().is_some_and(|resume| resume.point.is_some());
        let with_stale = resumes || batch.synced.is_some();
        batch.states.push(State {
            turning_since: self.turning.as_ref().map(|turning| turning.since),
            change_untold: self.has_change(),
            row_count: self.row_count,
            acknowledged: self.rows.acknowledged().row_count(),
            beyond_cap: self.is_beyond_cap(),
            ..state
        });
        self.rows.store(self.status.rule, with_stale, batch);
    }

    pub fn urgency(&self) -> Urgency {
        self.rows.urgency().max(self.status.urgency())
    }

    pub fn rows(&self) -> &ViewRows {
        &self.rows
    }

    pub fn row_count(&self) -> Option<u64> {
        self.row_count
    }

    pub fn is_beyond_cap(&self) -> bool {
        matches!(self.unlisted, Unlisted::BeyondCap { .. })
    }

    /// Takes the rule as it is now. Its rows stay, so that a new definition tells only of news.
    pub fn define(&mut self, rule: &Rule, cx: &mut Context<'_>) {
        if self.status.was_paused(rule) {
            self.close(Some(CloseReason::Paused), cx);
        }
        if self.status.define(rule) {
            self.turning = None;
            self.row_count = None;
            self.unlisted = Unlisted::None;
            self.interruption = Interruption::Everywhere;
        }
        let is_forbid = rule.kind == RuleKind::Forbid;
        self.terms = Terms {
            is_forbid,
            bound: rule.bound,
            row_grace: if is_forbid { rule.grace } else { TimeDelta::zero() },
            rule_grace: if is_forbid { TimeDelta::zero() } else { rule.grace },
            resolve_after: rule.resolve_after,
        };
    }

    /// See [`Status::close`].
    pub fn close(&mut self, reason: Option<CloseReason>, cx: &mut Context<'_>) {
        match reason {
            // Acknowledged rows that are still there after the pause stay accepted.
            Some(CloseReason::Paused) => self.rows.clear_all_but_acknowledged(),
            Some(CloseReason::Dropped) | None => self.rows.clear(),
        }
        self.unlisted = Unlisted::None;
        self.row_count = None;
        self.turning = None;
        self.status.close(reason, cx);
        self.note_told();
    }

    /// The rule is now of a kind that has no view.
    pub fn into_status(mut self, cx: &mut Context<'_>) -> Status {
        self.close(None, cx);
        self.rows.store(self.status.rule, true, cx.batch);
        self.status
    }

    pub fn forget_rows(&mut self) {
        self.rows.clear();
        self.rows.announced();
        self.unlisted = Unlisted::None;
    }

    /// An operator's word needs no read to confirm it, and waits for no `resolve_after`.
    pub fn acknowledge(&mut self, all: &[Acknowledgement], cx: &mut Context<'_>) {
        let counted = self.rows.counted();
        all.iter().for_each(|one| self.rows.acknowledge(one));
        if self.rows.counted() == counted || !self.status.is_evaluated() {
            return;
        }
        let is_broken = self.count(Goal::AtMost(self.terms.bound), None);
        match (self.status.is_violated(), is_broken) {
            (true, true) => self.changes.has_acknowledged = true,
            (true, false) => {
                let details = Details {
                    row_count: self.row_count,
                    added: self.rows.added(),
                    removed: self.rows.news().removed(),
                    reason: Some(ACKNOWLEDGED),
                    causes: Some(Causes::unknown()),
                    ..Details::default()
                };
                self.status.turn(cx.time, &details, cx);
                self.turning = None;
                self.note_told();
            }
            // A break that is yet to be confirmed will need its rows as news.
            (false, true) => {}
            (false, false) => self.rows.announced(),
        }
    }

    pub fn index_rows_by(&mut self, axes: &[Axis]) {
        self.rows.index_by(axes);
        self.rows.likeness = Likeness::Unknown;
    }

    pub fn compare_rows_by(&mut self, likeness: Likeness) {
        self.rows.likeness = likeness;
    }

    /// Some stream does not say what was touched while the monitor was away.
    pub fn interrupt_all_waits(&mut self) {
        if self.interruption == Interruption::WhereTouched {
            self.interruption = Interruption::Everywhere;
        }
    }

    /// The stream will bring every commit since the rows were stored, so no wait was interrupted.
    pub fn resume(&mut self) {
        self.interruption = Interruption::None;
    }

    pub fn replace(&mut self, replacement: Replacement, at: Timestamp) {
        self.rows.replace(replacement, at, self.terms.row_grace);
    }

    /// Comes before all rows are read afresh. Starts over each wait whose rows may have been mended
    /// for a while when we were not looking. Says if there were any, since their blame is then lost.
    pub fn restart_interrupted_waits(
        &mut self,
        was_any_touched: bool,
        was_touched: impl Fn(&ResultRow) -> bool,
    ) -> bool {
        let mut interruption = std::mem::replace(&mut self.interruption, Interruption::None);
        if self.status.error().is_some() {
            interruption = Interruption::Everywhere;
        }
        if interruption == Interruption::None {
            return false;
        }
        let is_everywhere = interruption == Interruption::Everywhere;
        let mut has_restarted = self.rows.forget_waiting(|row| is_everywhere || was_touched(row));
        if is_everywhere || was_any_touched {
            has_restarted |= self.turning.take().is_some();
            if let Unlisted::BeyondCap { waiting_since: Some(_), .. } = self.unlisted {
                self.unlisted = Unlisted::None;
            }
        }
        has_restarted
    }

    /// Takes a complete result, of which `rows` are the first and `total` is the size.
    pub fn replace_all(
        &mut self,
        rows: Vec<ResultRow>,
        total: u64,
        blame: impl Fn(&ResultRow) -> Causes,
        at: Timestamp,
    ) {
        let count = total.saturating_sub(rows.len() as u64);
        self.unlisted = match self.unlisted {
            _ if count == 0 => Unlisted::None,
            Unlisted::BeyondCap { waiting_since, .. } => {
                Unlisted::BeyondCap { count, waiting_since }
            }
            _ => Unlisted::BeyondCap { count, waiting_since: Some(at) },
        };
        let old = self.rows.iter().map(|(id, row)| (id, blame(row))).collect();
        let causes: Vec<Causes> = rows.iter().map(blame).collect();
        self.replace(Replacement { old, new: rows.into_iter().zip(causes).collect() }, at);
    }

    /// Takes a complete result of which only the size matters.
    pub fn replace_all_by_count(&mut self, count: u64) {
        self.rows.clear();
        self.unlisted = Unlisted::All(count);
    }

    fn wait(&self) -> TimeDelta {
        if self.status.is_violated() { self.terms.resolve_after } else { self.terms.rule_grace }
    }

    /// When something will have lasted long enough to count.
    pub fn deadline(&self) -> Option<Timestamp> {
        let turn = self.turning.as_ref().map(|turning| turning.since + self.wait());
        let overflow = match self.unlisted {
            Unlisted::BeyondCap { waiting_since: Some(since), .. } => {
                Some(since + self.terms.row_grace)
            }
            _ => None,
        };
        let row = self.rows.matures_at(self.terms.row_grace);
        [turn, overflow, row, self.rows.acknowledged().expires_at()].into_iter().flatten().min()
    }

    /// Counts the rows that have lasted their grace by then, and says whether they break the rule.
    pub fn count(&mut self, goal: Goal, until: Option<Timestamp>) -> bool {
        let grace = self.terms.row_grace;
        if let Some(until) = until {
            self.rows.mature(until, grace);
        }
        let listed = self.rows.counted();
        let count = match &mut self.unlisted {
            Unlisted::None => listed,
            Unlisted::All(count) => *count,
            Unlisted::BeyondCap { count, waiting_since } => {
                waiting_since.take_if(|since| grace.is_zero() || Some(*since + grace) <= until);
                // The ages of unlisted rows are unknown, so they tip the verdict only once they have all lasted.
                let may_count =
                    waiting_since.is_none() || self.status.is_violated() || !goal.is_met_by(listed);
                let has_lasted = listed + self.rows.acknowledged().row_count() > 0;
                if has_lasted && may_count { listed + *count } else { listed }
            }
        };
        self.row_count = Some(count);
        !goal.is_met_by(count)
    }

    /// Takes what [`Self::count`] has said, and turns the verdict once that has lasted.
    pub fn judge(&mut self, goal: Goal, is_broken: bool, finding: Finding, cx: &mut Context<'_>) {
        self.status.note_result(finding.at);
        if is_broken == self.status.is_violated() {
            self.turning = None;
            if !(is_broken && self.terms.is_forbid && !self.rows.news().is_empty()) {
                self.rows.announced();
            }
            return;
        }
        let wait = self.wait();
        let turning =
            self.turning.get_or_insert(Turning { since: finding.at, causes: finding.causes });
        let since = turning.since;
        if !wait.is_zero() && Some(since + wait) > finding.until {
            return;
        }

        let mut details = Details { row_count: self.row_count, ..Details::default() };
        if let Goal::AtLeast(_) = goal {
            self.rows.add_to_journal(&turning.causes);
            details.causes = Some(std::mem::take(&mut turning.causes));
        } else if is_broken {
            details.added = self.rows.all_counted();
            details.truncated = self.is_beyond_cap();
        } else {
            details.added = self.rows.added();
            details.removed = self.rows.news().removed();
        }
        details.causes.get_or_insert_with(|| self.rows.news().causes());
        self.status.turn(since, &details, cx);
        self.turning = None;
        self.note_told();
    }

    fn note_told(&mut self) {
        self.changes = Changes {
            told_count: self.row_count,
            was_beyond_cap: self.is_beyond_cap(),
            ..Changes::default()
        };
        self.rows.announced();
    }

    /// Tells what has been held back and is due.
    pub fn tell(&mut self, cx: &mut Context<'_>) {
        self.status.tell_turns(cx);
        if self.has_change() && self.status.begin_change(cx) {
            self.tell_change(cx);
        }
        cx.wake(self.rows.release_stale(cx.instant));
    }

    fn has_change(&self) -> bool {
        let is_steady =
            self.status.is_violated() && self.turning.is_none() && self.status.is_evaluated();
        let has_news = !self.rows.news().is_empty() || self.changes.is_forgotten;
        let has_rows = self.rows.counted() > 0 || self.is_beyond_cap();
        is_steady && has_rows && (has_news || self.growth_beyond_cap().is_ne())
    }

    /// Rows that are not listed show only in the count.
    fn growth_beyond_cap(&self) -> Ordering {
        let counts = self.row_count.zip(self.changes.told_count);
        counts
            .filter(|_| self.is_beyond_cap() || self.changes.was_beyond_cap)
            .map_or(Ordering::Equal, |(now, told)| now.cmp(&told))
    }

    fn tell_change(&mut self, cx: &mut Context<'_>) {
        let added = self.rows.added();
        let mut causes = self.rows.news().causes();
        if self.changes.is_forgotten {
            causes.mark_incomplete();
        }
        let growth = self.growth_beyond_cap();
        let details = Details {
            only_mended: match growth {
                // Past the cap, mending rows brings others into the list that are not new.
                Ordering::Less => true,
                Ordering::Equal => added.is_empty() && !self.changes.is_forgotten,
                Ordering::Greater => false,
            },
            reason: self.changes.has_acknowledged.then_some(ACKNOWLEDGED),
            row_count: self.row_count,
            added,
            removed: self.rows.news().removed(),
            causes: Some(causes),
            truncated: self.changes.is_forgotten || growth.is_ne(),
            ..Details::default()
        };
        self.status.announce(EventType::Changed, &details, cx.batch);
        self.note_told();
    }
}
