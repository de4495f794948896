//! A rule on changes, which judges each committed change to one table once.
//!
//! ```text
//! a change ─ our formula ─▶ a queue ─ Postgres, from the values ─▶ offences ─▶ events
//! ```
//!
//! No query can make up for a change that it has missed. So how far it has judged is stored in one
//! commit with its offences, the slot is not confirmed past its queue, and wherever a change may
//! have passed it by, it says `invariant.unjudged`.

mod coverage;
mod moves;
mod offences;
mod screening;
mod unjudged;

use std::{
    collections::BTreeSet,
    sync::Arc,
    time::{Duration, Instant},
};

pub use self::coverage::Coverage;
use self::{
    coverage::WRITTEN_TOO_EARLY,
    moves::Departure,
    offences::Offences,
    screening::{Screen, Screening, Submission},
    unjudged::Unjudged,
};
use super::watch::{ARMED, Consumer, Truncation, WatchedRule};
use crate::{
    engine::{
        blame::{Cause, PendingRefresh, Routed, Transaction},
        context::Context,
        reads::{BLOCKED_TIMEOUT, Failure, Outcome, Reading, Remedy, Schedule, Task},
        record::{Acknowledgement, Batch, CloseReason, Judged, StoredView},
        verdict::{Details, Status, Urgency},
    },
    event::EventType,
    order::{Lsn, Oid},
    planner::{ChangeTest, Occurrence, Plan},
    rule::{Evidence, Op, Rule},
};

/// Changes that cannot be judged tend to keep coming, and are told of no more often than this.
const BETWEEN_GAPS: Duration = Duration::from_secs(60);
const MAX_GAPS_TOLD: usize = 5;
const END: Lsn = Lsn(u64::MAX);

pub struct ChangeRule {
    rule: Arc<Rule>,
    status: Status,
    /// `None` while it is paused, or cannot be planned. After a replacement it is the last
    /// definition's until the next comes, so that no change passes unnoticed in between.
    plan: Option<Arc<Plan>>,
    judged: Judged,
    /// Made for the columns that the table had at the last change.
    screen: Option<Screen>,
    /// The last change, if that may be the first half of a move between partitions.
    departure: Option<Departure>,
    /// Tables that are not in its plan, with a change that must be told of if they come to be.
    unjudged_strangers: BTreeSet<Oid>,
    unjudged: Unjudged,
    schedule: Schedule,
    offences: Offences,
    /// The gap that waits to be told is about single changes.
    gap_may_recur: bool,
    next_gap_at: Option<Instant>,
    stalled_since: Option<Instant>,
}

impl ChangeRule {
    /// For a rule that has judged nothing yet.
    pub fn new(rule: Arc<Rule>, status: Status) -> Self {
        Self {
            judged: Judged { forbidden: rule.change.clone(), ..Judged::default() },
            rule,
            status,
            plan: None,
            screen: None,
            departure: None,
            unjudged_strangers: BTreeSet::new(),
            unjudged: Unjudged::default(),
            schedule: Schedule::default(),
            offences: Offences::default(),
            gap_may_recur: false,
            next_gap_at: None,
            stalled_since: None,
        }
    }

    pub fn load(rule: Arc<Rule>, view: StoredView, judged: Judged, cx: &mut Context<'_>) -> Self {
        let mut loaded = Self {
            offences: Offences::load(&view.state, &judged, view.rows, cx.database),
            judged,
            ..Self::new(rule.clone(), Status::load(&view.state))
        };
        loaded.redefine(rule, cx);
        loaded
    }

    fn test(&self) -> &Arc<ChangeTest> {
        self.plan.as_ref().and_then(|plan| plan.change_test()).expect(ARMED)
    }

    /// Its offences stay. Where only its options have changed, it goes on without a break.
    pub fn redefine(&mut self, rule: Arc<Rule>, cx: &mut Context<'_>) {
        if self.status.was_paused(&rule) {
            self.disarm("the rule was paused");
            self.offences.close(Some(CloseReason::Paused), &mut self.status, cx);
        }
        if self.judged.forbidden != rule.change {
            self.judged.forbidden.clone_from(&rule.change);
            self.judged.coverage = None;
            if let Some(from) = self.judged.from.take() {
                self.judged.passed_over = Some(from..END);
            }
        }
        self.status.define(&rule);
        self.rule = rule;
    }

    /// It has been dropped, or is now of another kind.
    pub fn end(mut self, reason: Option<CloseReason>, cx: &mut Context<'_>) -> Status {
        self.offences.close(reason, &mut self.status, cx);
        self.offences.clear();
        self.offences.store_rows(self.rule.id, cx.batch);
        self.status
    }

    /// `coverage` is `None` for a plan that was made from remembered facts. `has_passed` says
    /// whether the stream has had a change to a new table that it was not given.
    pub fn arm(
        &mut self,
        plan: Arc<Plan>,
        coverage: Option<&Coverage>,
        has_passed: impl Fn(Oid) -> bool,
        cx: &mut Context<'_>,
    ) {
        self.plan = Some(plan);
        self.screen = None;
        self.schedule = std::mem::take(&mut self.schedule).for_new_plan();
        let test = self.test().clone();
        if let Some(coverage) = coverage {
            if self.judged.from.is_none() && test.error.is_none() && !test.is_hindered {
                self.judged.from = Some(coverage.at);
                self.judged.passed_over.iter_mut().for_each(|range| range.end = coverage.at);
            }
            let earlier = self.judged.coverage.take();
            let has_passed = |table| has_passed(table) || self.unjudged_strangers.contains(&table);
            let gaps = earlier.map(|earlier| coverage.gaps_since(&earlier, has_passed));
            gaps.iter().flatten().take(MAX_GAPS_TOLD).for_each(|gap| self.note_gap(gap));
            self.judged.coverage = self.judged.from.map(|_| coverage.clone());
        }
        match &test.error {
            Some(error) => self.status.fail_to_evaluate(error.clone(), cx.batch),
            None if cx.stall_reason.is_none() => self.status.recover(cx.batch),
            None => {}
        }
        if self.judged.from.is_some() {
            self.status.note_result(cx.time);
        } else if test.error.is_none() {
            self.status.await_result();
        }
        self.status.mark(Urgency::Now);
    }

    /// To be told at once.
    fn note_gap(&mut self, why: &str) {
        let known = self.judged.gap.take();
        self.judged.gap = Some(known.map_or(why.into(), |known| format!("{known}; {why}")));
        self.next_gap_at = None;
        self.status.mark(Urgency::Now);
    }

    fn judge_change(&mut self, routed: &mut Routed<'_>) -> bool {
        let Routed {
            change, occurrence, txn: &mut Transaction { lsn, changes: number, .. }, ..
        } = *routed;
        let plan = self.plan.as_ref().expect(ARMED);
        let test = plan.change_test().expect(ARMED);
        let passed_over = self.passing_over(lsn);
        self.screen.take_if(|screen| !screen.is_for(change.columns));
        let screen = self.screen.get_or_insert_with(|| Screen::new(test, change.columns));
        let screening = match self.judged.from {
            Some(from) if lsn >= from => screen.screen(test, &occurrence.table, change),
            _ => passed_over,
        };

        // A table that is not in the plan may be a new partition, or just have the same columns. Only Postgres can say.
        let is_stranger = || !plan.reads(change.leaf);
        let submission = match screening {
            Screening::Allowed => return false,
            Screening::Forbidden
                if !self.unjudged.has_room(self.offences.size()) && !is_stranger() =>
            {
                let case = self.unjudged.open_case(routed.cause());
                case.unlisted += 1;
                case.causes.add(routed.cause());
                return true;
            }
            Screening::Forbidden | Screening::Undecided => screen.submit(test, change),
            Screening::Unjudged(why) => Err(why),
        };
        let stranger = is_stranger().then_some(change.leaf);
        self.unjudged.add(submission, routed.cause(), number, stranger);
        true
    }

    /// For a change that is not this definition's to judge.
    fn passing_over(&self, commit: Lsn) -> Screening {
        match &self.judged.passed_over {
            Some(range) if range.contains(&commit) => {
                Screening::Unjudged("the rule was being replaced by another")
            }
            _ => Screening::Allowed,
        }
    }

    pub fn acknowledge(&mut self, all: &[Acknowledgement], batch: &mut Batch) {
        all.iter().for_each(|one| self.offences.acknowledge(one));
        batch.lapsed.extend(all.iter().map(|one| one.id));
        self.status.mark(Urgency::Now);
    }

    fn conclude_commits(&mut self) {
        while let Some(mut case) = self.unjudged.take_decided() {
            let next = Lsn(case.commit.lsn.0 + 1);
            self.judged.from = self.judged.from.map(|from| from.max(next));
            self.judged
                .passed_over
                .iter_mut()
                .for_each(|range| range.start = range.start.max(next));
            for table in std::mem::take(&mut case.unjudged_strangers) {
                if self.plan.as_ref().is_some_and(|plan| plan.reads(table)) {
                    case.gap.get_or_insert_with(|| format!("a partition {WRITTEN_TOO_EARLY}"));
                }
                self.unjudged_strangers.insert(table);
            }
            let is_news =
                !case.causes.is_empty() || (case.gap.is_some() && self.judged.gap.is_none());
            if let Some(why) = case.gap.take() {
                let xid = case.commit.xid.0;
                self.gap_may_recur = true;
                self.judged.gap.get_or_insert_with(|| format!("at transaction {xid}, {why}"));
            }
            self.offences.add(self.rule.id, case);
            if is_news {
                self.status.mark(Urgency::Now);
            }
        }
    }

    fn tell_gap(&mut self, cx: &mut Context<'_>) {
        if std::mem::take(&mut self.judged.has_restarted) {
            self.status.announce(EventType::Unjudged, &Details::of_restart(), cx.batch);
        }
        let due_at = Some(self.next_gap_at.unwrap_or(cx.instant));
        if let Some(why) = self.judged.gap.take_if(|_| cx.is_due(due_at)) {
            tracing::warn!(invariant = self.rule.name, why, "changes may have gone unjudged");
            let details = Details { reason: Some(&why), ..Details::default() };
            self.status.announce(EventType::Unjudged, &details, cx.batch);
            let may_recur = std::mem::take(&mut self.gap_may_recur);
            self.next_gap_at = may_recur.then(|| cx.instant + BETWEEN_GAPS);
        }
    }

    /// It cannot be polled. Its changes are only late, but it must not be `ok` for long meanwhile.
    fn watch_stall(&mut self, cx: &mut Context<'_>) {
        let Some(reason) = cx.stall_reason else {
            self.stalled_since = None;
            return;
        };
        let since = *self.stalled_since.get_or_insert(cx.instant);
        if cx.is_due(Some(since + BLOCKED_TIMEOUT)) && self.status.error().is_none() {
            let error = format!("its changes wait to be judged, because {reason}");
            self.status.fail_to_evaluate(error, cx.batch);
        }
    }

    fn begin_read(&mut self, cx: &mut Context<'_>) {
        let Some(since) = self.pending_since().filter(|_| self.schedule.task().is_none()) else {
            return;
        };
        let is_due = match self.unjudged.queue.size() {
            0 => false,
            _ if self.is_congested() => self.schedule.is_unblocked(cx),
            _ => self.schedule.has_rested(since, cx),
        };
        if is_due && let Some(request) = self.unjudged.request() {
            let plan = self.plan.as_ref().expect(ARMED);
            self.schedule.begin(Task::Changes, PendingRefresh::at(since), request, plan, cx);
        }
    }
}

impl Consumer for ChangeRule {
    fn take_change(&mut self, routed: &mut Routed<'_>) -> bool {
        let Routed { change, occurrence: Occurrence { table, .. }, .. } = *routed;
        let mut awaits_commit = self.judge_change(routed);
        if table.partitioned && self.test().ops.contains(&Op::Update) {
            let last = std::mem::replace(&mut self.departure, Departure::of(change, routed.txn));
            if let Some(last) = last.filter(|_| change.op() == Op::Insert)
                && let cells = last.cells_for(change.columns)
                && let Some(update) = last.update(&cells, change, table, routed.txn)
            {
                let (plan, evidence) = (self.plan.clone().expect(ARMED), self.rule.evidence);
                awaits_commit |=
                    self.judge_change(&mut Routed::new(routed.txn, &update, &plan, 0, evidence));
            }
        }
        awaits_commit
    }

    fn lose_track(&mut self, cause: &Cause, truncation: Option<Truncation<'_>>) -> bool {
        // Its coverage will show that a table has left the publication.
        let Some(Truncation { leaves, number }) = truncation else { return false };
        let test = &self.test().clone();
        let submission = match self.passing_over(cause.lsn) {
            Screening::Unjudged(why) => Err(why),
            _ if self.judged.from.is_none_or(|from| cause.lsn < from) => return false,
            _ if !test.ops.contains(&Op::Truncate) => return false,
            _ => Ok(Submission::of_truncation(&test.judge, leaves)),
        };
        self.unjudged.add(submission, cause, number, None);
        true
    }

    fn commit(&mut self, _txn: &mut Transaction) {
        self.unjudged.queue.close();
    }

    fn hurry(&mut self, position: Lsn) {
        self.schedule.hurry(position, false, false);
    }

    fn pending_since(&self) -> Option<Lsn> {
        self.unjudged.queue.entries().next().map(|case| case.commit.lsn)
    }

    fn is_congested(&self) -> bool {
        self.unjudged.queue.is_congested()
    }
}

impl WatchedRule for ChangeRule {
    fn rule(&self) -> &Arc<Rule> {
        &self.rule
    }

    fn plan(&self) -> Option<&Arc<Plan>> {
        self.plan.as_ref()
    }

    fn status(&mut self) -> &mut Status {
        &mut self.status
    }

    fn disarm(&mut self, why: &str) {
        // The stream goes on without it, so it will begin anew, as if it had just been registered.
        let is_being_replaced =
            self.judged.passed_over.take().is_some_and(|range| range.end == END);
        if self.judged.from.take().is_some() || is_being_replaced {
            self.note_gap(why);
            self.status.await_result();
        }
        self.judged.coverage = None;
        self.plan = None;
        self.unjudged = Unjudged::default();
        self.schedule = Schedule::default();
    }

    fn step(&mut self, cx: &mut Context<'_>) {
        self.conclude_commits();
        if self.rule.paused {
            return;
        }
        if self.status.is_evaluated() {
            self.offences.tell(&mut self.status, cx);
        }
        self.tell_gap(cx);
        self.watch_stall(cx);
        self.begin_read(cx);
    }

    fn awaits_stream(&self, _reading: &Reading) -> bool {
        false
    }

    fn finish_read(&mut self, mut outcome: Outcome, cx: &mut Context<'_>) {
        // No complete refresh could make up for a commit that it has missed, so it waits for that.
        let flight = self.schedule.in_flight().expect("a read is under way");
        if outcome.result.as_ref().is_ok_and(|reading| flight.is_missed_by(reading))
            && self.schedule.failures.blocked_for(cx.instant) <= BLOCKED_TIMEOUT
        {
            outcome.result = Err(Failure::Stale);
        }
        match self.schedule.finish(outcome, |_| true, cx.instant).1 {
            Ok(reading) => {
                self.status.note_read(reading.at, false);
                self.unjudged.take_answer(reading.reply.into_found(), self.offences.size());
            }
            Err(Remedy::Retry(_)) => {}
            Err(Remedy::FallBack(refusal)) if refusal.is_about_data() => {
                let mut why = format!("its condition failed: {refusal}");
                // Postgres puts the value that it has refused in quotes.
                if let Some(at) = why.find('"').filter(|_| self.rule.evidence != Evidence::Values) {
                    why.replace_range(at.., "(a value)");
                }
                self.unjudged.take_failure(&why);
            }
            Err(Remedy::FallBack(refusal)) => {
                self.unjudged.give_up_batch(&format!("its condition failed: {refusal}"))
            }
            Err(Remedy::GiveUp(error)) => self.unjudged.give_up_batch(&error.to_string()),
        }
    }

    fn urgency(&self) -> Urgency {
        self.status.urgency()
    }

    fn store(&mut self, batch: &mut Batch) {
        let mut state = self.status.store(self.plan.as_deref());
        self.offences.store(&mut state, &mut self.judged, batch);
        state.judged = Some(self.judged.clone());
        batch.states.push(state);
    }
}
