//! A rule on changes, which judges each committed change to one table once.
//!
//! ```text
//! a change ─ our formula ─▶ docket ─ Postgres, from the values ─▶ offences ─▶ events
//! ```
//!
//! No query can make up for a change that it has missed. So how far it has judged is stored in one
//! commit with its offences, the slot is not confirmed past its docket, and wherever a change may
//! have passed it by, it says `invariant.unjudged`.

mod coverage;
mod docket;
mod moves;
mod offences;
mod screening;

use std::{
    collections::BTreeSet,
    sync::Arc,
    time::{Duration, Instant},
};

pub use self::coverage::Coverage;
use self::{
    coverage::WRITTEN_TOO_EARLY,
    docket::Docket,
    moves::Departure,
    offences::Offences,
    screening::{Screen, Screening, Submission},
};
use super::agenda::Wants;
use crate::{
    engine::{
        blame::cause::{Cause, Causes, Source, Transaction},
        reads::{
            request::{Failure, Outcome, Request},
            schedule::{BLOCKED_TIMEOUT, Schedule},
        },
        record::{Acknowledgement, Batch, CloseReason, Judged, StoredView},
        verdict::{
            details::Details,
            status::{Status, Urgency},
        },
        world::Now,
    },
    event::EventType,
    filter::Change,
    order::{Lsn, Oid},
    planner::{ChangeTest, Plan},
    rule::{Evidence, Op, Rule},
};

const ARMED: &str = "only an armed rule is in the filter, or reads";
/// Changes that cannot be judged tend to keep coming, and are told of no more often than this.
const BETWEEN_DOUBTS: Duration = Duration::from_secs(60);
const MAX_GAPS_TOLD: usize = 5;
const END: Lsn = Lsn(u64::MAX);

pub struct ChangeRule {
    rule: Arc<Rule>,
    status: Status,
    /// `None` while it is paused, or cannot be planned. After a replacement it is the last
    /// definition's until the next comes, so that no change passes unnoticed in between.
    plan: Option<Arc<Plan>>,
    judged: Judged,
    /// For the columns of the last change.
    screen: Option<Screen>,
    /// The last change, if that may be the first half of a move between partitions.
    departure: Option<Departure>,
    /// Tables that are not in its plan, with a change that must be told of if they come to be.
    unjudged_strangers: BTreeSet<Oid>,
    docket: Docket,
    schedule: Schedule,
    offences: Offences,
    /// The doubt that waits to be told is about single changes.
    doubt_may_recur: bool,
    next_doubt_at: Option<Instant>,
    stalled_since: Option<Instant>,
}

#[derive(Clone, Copy)]
pub struct Truncation<'a> {
    /// The tables and partitions that it has emptied.
    pub leaves: &'a [Oid],
    /// Its place among the changes of its transaction.
    pub number: u64,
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
            docket: Docket::default(),
            schedule: Schedule::default(),
            offences: Offences::default(),
            doubt_may_recur: false,
            next_doubt_at: None,
            stalled_since: None,
        }
    }

    pub fn load(
        rule: Arc<Rule>,
        view: StoredView,
        judged: Judged,
        now: &Now<'_>,
        batch: &mut Batch,
    ) -> Self {
        let mut loaded = Self {
            offences: Offences::load(&view.state, &judged, view.rows, now.database),
            judged,
            ..Self::new(rule.clone(), Status::load(&view.state))
        };
        loaded.redefine(rule, now, batch);
        loaded
    }

    pub fn rule(&self) -> &Arc<Rule> {
        &self.rule
    }

    pub fn plan(&self) -> Option<&Arc<Plan>> {
        self.plan.as_ref()
    }

    pub fn status(&mut self) -> &mut Status {
        &mut self.status
    }

    fn test(&self) -> &Arc<ChangeTest> {
        self.plan.as_ref().and_then(|plan| plan.change_test()).expect(ARMED)
    }

    /// Its offences stay. Where only its options have changed, it goes on without a break.
    pub fn redefine(&mut self, rule: Arc<Rule>, now: &Now<'_>, batch: &mut Batch) {
        if self.status.was_paused(&rule) {
            self.stop("the rule was paused");
            self.status.close(CloseReason::Paused, now, batch);
            self.offences.resolve(Some(CloseReason::Paused.as_str()), &mut self.status, batch);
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
    pub fn end(mut self, reason: Option<CloseReason>, batch: &mut Batch) -> Status {
        self.offences.resolve(reason.map(CloseReason::as_str), &mut self.status, batch);
        self.offences.clear();
        self.offences.store_rows(self.rule.id, batch);
        self.status
    }

    /// `coverage` is `None` for a plan that was made from remembered facts. `has_passed` says
    /// whether the stream has had a change to a new table that it was not given.
    pub fn arm(
        &mut self,
        plan: Arc<Plan>,
        coverage: Option<&Coverage>,
        has_passed: impl Fn(Oid) -> bool,
        now: &Now<'_>,
        batch: &mut Batch,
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
            gaps.iter().flatten().take(MAX_GAPS_TOLD).for_each(|gap| self.doubt(gap));
            self.judged.coverage = self.judged.from.map(|_| coverage.clone());
        }
        match &test.error {
            Some(error) => self.status.fail_to_evaluate(&self.rule.name, error.clone(), batch),
            None if now.stall_reason.is_none() => self.status.recover(batch),
            None => {}
        }
        if self.judged.from.is_some() {
            self.status.note_result(now.time);
        } else if test.error.is_none() {
            self.status.await_result();
        }
        self.status.mark(Urgency::Now);
    }

    /// The stream goes on without it. It will begin anew, as if it had just been registered.
    pub fn stop(&mut self, why: &str) {
        let is_being_replaced =
            self.judged.passed_over.take().is_some_and(|range| range.end == END);
        if self.judged.from.take().is_some() || is_being_replaced {
            self.doubt(why);
            self.status.await_result();
        }
        self.judged.coverage = None;
        self.plan = None;
        self.docket = Docket::default();
        self.schedule = Schedule::default();
    }

    /// To be told at once.
    fn doubt(&mut self, why: &str) {
        let known = self.judged.doubt.take();
        self.judged.doubt = Some(known.map_or(why.into(), |known| format!("{known}; {why}")));
        self.next_doubt_at = None;
        self.status.mark(Urgency::Now);
    }

    /// Says whether [`Self::commit`] must follow.
    pub fn take_change(&mut self, change: &Change<'_>, txn: &mut Transaction) -> bool {
        let mut awaits_commit = self.judge_change(change, txn);
        let table = self.plan.as_ref().expect(ARMED).occurrences[0].table.clone();
        if table.partitioned && self.test().ops.contains(&Op::Update) {
            let last = std::mem::replace(&mut self.departure, Departure::of(change, txn));
            if let Some(last) = last.filter(|_| change.op() == Op::Insert) {
                let cells = last.cells_for(change.columns);
                let update = last.update(&cells, change, &table, txn);
                awaits_commit |= update.is_some_and(|update| self.judge_change(&update, txn));
            }
        }
        awaits_commit
    }

    fn judge_change(&mut self, change: &Change<'_>, txn: &mut Transaction) -> bool {
        let plan = self.plan.as_ref().expect(ARMED);
        let test = plan.change_test().expect(ARMED);
        let occurrence = &plan.occurrences[0];
        let passed_over = self.passing_over(txn.lsn);
        self.screen.take_if(|screen| !screen.is_for(change.columns));
        let screen = self.screen.get_or_insert_with(|| Screen::new(test, change.columns));
        let screening = match self.judged.from {
            Some(from) if txn.lsn >= from => screen.screen(test, &occurrence.table, change),
            _ => passed_over,
        };
        let number = txn.changes;
        let mut source = Source::new(txn, change, occurrence, self.rule.evidence);
        // It may be a new partition, or just have the same columns. Only Postgres can say.
        let is_stranger = || !plan.reads(change.leaf);
        let submission = match screening {
            Screening::Allowed => return false,
            Screening::Forbidden
                if !self.docket.has_room(self.offences.size()) && !is_stranger() =>
            {
                let case = self.docket.open_case(source.cause());
                case.unlisted += 1;
                case.causes.add(source.cause());
                return true;
            }
            Screening::Forbidden | Screening::Undecided => screen.submit(test, change),
            Screening::Unjudged(why) => Err(why),
        };
        let stranger = is_stranger().then_some(change.leaf);
        self.docket.add(submission, source.cause(), number, stranger);
        true
    }

    /// Says whether [`Self::commit`] must follow.
    pub fn take_truncation(
        &mut self,
        cause: &Cause,
        Truncation { leaves, number }: Truncation<'_>,
    ) -> bool {
        let test = &self.test().clone();
        let submission = match self.passing_over(cause.lsn) {
            Screening::Unjudged(why) => Err(why),
            _ if self.judged.from.is_none_or(|from| cause.lsn < from) => return false,
            _ if !test.ops.contains(&Op::Truncate) => return false,
            _ => Ok(Submission::of_truncation(&test.judge, leaves)),
        };
        self.docket.add(submission, cause, number, None);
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

    pub fn commit(&mut self) {
        self.docket.commit();
    }

    pub fn acknowledge(&mut self, all: &[Acknowledgement], batch: &mut Batch) {
        all.iter().for_each(|one| self.offences.acknowledge(one));
        batch.lapsed.extend(all.iter().map(|one| one.id));
        self.status.mark(Urgency::Now);
    }

    pub fn hurry(&mut self, position: Lsn) {
        self.schedule.hurry(position);
    }

    pub fn step(&mut self, now: &Now<'_>, batch: &mut Batch) -> Wants {
        let mut wants = Wants::default();
        self.conclude_commits();
        if self.rule.paused {
            return wants;
        }
        if self.status.is_evaluated() {
            wants.wake(self.offences.tell(&mut self.status, now, batch));
        }
        self.tell_doubt(now, &mut wants, batch);
        self.watch_stall(now, &mut wants, batch);
        wants.read = self.next_read(now, &mut wants);
        wants
    }

    fn conclude_commits(&mut self) {
        while let Some(mut case) = self.docket.take_decided() {
            let next = Lsn(case.commit.lsn.0 + 1);
            self.judged.from = self.judged.from.map(|from| from.max(next));
            self.judged
                .passed_over
                .iter_mut()
                .for_each(|range| range.start = range.start.max(next));
            for table in std::mem::take(&mut case.unjudged_strangers) {
                if self.plan.as_ref().is_some_and(|plan| plan.reads(table)) {
                    case.doubt.get_or_insert_with(|| format!("a partition {WRITTEN_TOO_EARLY}"));
                }
                self.unjudged_strangers.insert(table);
            }
            let is_news =
                !case.causes.is_empty() || (case.doubt.is_some() && self.judged.doubt.is_none());
            if let Some(why) = case.doubt.take() {
                let xid = case.commit.xid.0;
                self.doubt_may_recur = true;
                self.judged.doubt.get_or_insert_with(|| format!("at transaction {xid}, {why}"));
            }
            self.offences.add(self.rule.id, case);
            if is_news {
                self.status.mark(Urgency::Now);
            }
        }
    }

    fn tell_doubt(&mut self, now: &Now<'_>, wants: &mut Wants, batch: &mut Batch) {
        if std::mem::take(&mut self.judged.has_restarted) {
            self.status.announce(EventType::Unjudged, &Details::of_restart(), batch);
        }
        let due_at = Some(self.next_doubt_at.unwrap_or(now.instant));
        if let Some(why) = self.judged.doubt.take_if(|_| wants.is_due(due_at, now)) {
            tracing::warn!(invariant = self.rule.name, why, "changes may have gone unjudged");
            let details = Details { reason: Some(&why), ..Details::default() };
            self.status.announce(EventType::Unjudged, &details, batch);
            let may_recur = std::mem::take(&mut self.doubt_may_recur);
            self.next_doubt_at = may_recur.then(|| now.instant + BETWEEN_DOUBTS);
        }
    }

    /// It cannot be polled. Its changes are only late, but it must not be `ok` for long meanwhile.
    fn watch_stall(&mut self, now: &Now<'_>, wants: &mut Wants, batch: &mut Batch) {
        let Some(reason) = now.stall_reason else {
            self.stalled_since = None;
            return;
        };
        let since = *self.stalled_since.get_or_insert(now.instant);
        if wants.is_due(Some(since + BLOCKED_TIMEOUT), now) && self.status.error().is_none() {
            let error = format!("its changes wait to be judged, because {reason}");
            self.status.fail_to_evaluate(&self.rule.name, error, batch);
        }
    }

    fn next_read(&mut self, now: &Now<'_>, wants: &mut Wants) -> Option<Request> {
        let since = self.docket.pending_since().filter(|_| self.docket.has_candidates())?;
        let due_at = match self.docket.is_congested() {
            true => self.schedule.unblocked_at(now.instant),
            false => self.schedule.partial_due_at(since, now.instant),
        };
        if self.schedule.in_flight().is_some() || !wants.is_due(Some(due_at), now) {
            return None;
        }
        let request = self.docket.request()?;
        Some(self.schedule.begin(since, request, self.plan.as_ref().expect(ARMED), now))
    }

    pub fn finish_read(&mut self, Outcome { result, took }: Outcome, now: &Now<'_>) {
        match result.map_err(Failure::into_refusal) {
            Ok(reading) if self.schedule.is_worth_repeating(&reading, now.instant) => {
                self.schedule.blocked(now.instant);
            }
            Ok(reading) => {
                self.schedule.succeeded(&reading, Causes::default);
                self.schedule.rest_after_partial(took, now.instant);
                self.status.note_read(reading.at, false);
                self.docket.take_answer(reading.reply.into_found(), self.offences.size());
            }
            Err(Ok(refusal)) => {
                self.schedule.refused(false);
                let mut why = format!("its condition failed: {refusal}");
                // Postgres puts the value that it has refused in quotes.
                let shows_too_much =
                    self.rule.evidence != Evidence::Values && refusal.is_about_data();
                if let Some(value_at) = why.find('"').filter(|_| shows_too_much) {
                    why.replace_range(value_at.., "(a value)");
                }
                match refusal.is_about_data() {
                    true => self.docket.take_failure(&why),
                    false => self.docket.give_up_batch(&why),
                }
            }
            Err(Err(why)) => {
                self.schedule.blocked(now.instant);
                if let Some(error) = self.schedule.blocked_too_long(&why, now.instant) {
                    self.docket.give_up_batch(&error.to_string());
                }
            }
        }
    }

    pub fn pending_since(&self) -> Option<Lsn> {
        self.docket.pending_since()
    }

    /// Whether the stream must wait for it, even within a transaction.
    pub fn is_congested(&self) -> bool {
        self.docket.is_congested()
    }

    pub fn urgency(&self) -> Urgency {
        self.status.urgency()
    }

    pub fn store(&mut self, batch: &mut Batch) {
        let mut state = self.status.store(self.plan.as_deref());
        self.offences.store(&mut state, &mut self.judged, batch);
        state.judged = Some(self.judged.clone());
        batch.states.push(state);
    }
}
