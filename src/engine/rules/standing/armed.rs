//! A standing rule under one plan: it lets time pass, and sees each of its reads to its end.

use std::{sync::Arc, time::Duration};

use fastrand::Rng;

use super::{
    dispatch::{Dispatch, Next, Task},
    judge::{DoesNotFit, Footing, Judge},
    matview::Matview,
    sieve::Sieve,
    strategy::{Context, Saved, Strategy},
};
use crate::{
    engine::{
        blame::cause::{Cause, Causes, PendingRefresh, Source, Transaction},
        input::clock::Clock,
        reads::{
            doubts::Scope,
            overlap::Basis,
            request::{Failure, Outcome, Reading, Reply, Request},
            schedule::{BLOCKED_TIMEOUT, InFlight, Schedule, Timers},
        },
        record::{Batch, Resume, ResumePoint},
        refresh::{
            pager::{Experience, Size},
            sweep::{Purpose, Sweep},
        },
        rules::{agenda::Wants, standing::strategy},
        verdict::{Finding, Likeness, Verdict},
        world::Now,
    },
    error::Error,
    filter::Change,
    order::{Lsn, Xid},
    planner::{Goal, Plan},
    rule::Rule,
};

const SWEEPING: &str = "only a sweep has pages";

pub struct Armed {
    rule: Arc<Rule>,
    plan: Arc<Plan>,
    plan_name: String,
    strategy: Box<dyn Strategy>,
    schedule: Schedule,
    timers: Timers,
    /// What the read under way is for.
    task: Option<Task>,
    footing: Footing,
    experience: Experience,
    sweep: Option<Sweep>,
    /// If its plan has deadlines.
    clock: Option<Clock>,
    /// If its reads have no snapshot.
    sieve: Option<Sieve>,
    pub matview: Option<Matview>,
}

/// What carries over from one plan to the next.
#[derive(Default)]
pub struct Legacy {
    schedule: Schedule,
    experience: Experience,
}

impl Armed {
    pub fn new(
        rule: Arc<Rule>,
        plan: Arc<Plan>,
        plan_name: String,
        Legacy { schedule, experience }: Legacy,
        random: Rng,
        now: &Now<'_>,
    ) -> Self {
        let mut matview = rule.materialize.then(Matview::default);
        if let Some(matview) = &mut matview {
            matview
                .want_refresh(schedule.pending_since().unwrap_or(now.position).min(now.position));
        }
        Self {
            strategy: strategy::new(&plan, &rule),
            timers: Timers::new(&rule, &plan, random),
            clock: plan.deadlines.as_ref().map(|_| Clock::default()),
            sieve: plan.has_no_snapshot().then(|| Sieve::new(&rule)),
            rule,
            plan,
            plan_name,
            schedule,
            task: None,
            footing: Footing::default(),
            experience,
            sweep: None,
            matview,
        }
    }

    pub fn into_legacy(mut self) -> Legacy {
        let pager = self.sweep.as_ref().map(|sweep| sweep.pager.clone());
        if let Some(since) = self.pending_since().or(self.sweep_since()) {
            let causes = self.causes_in_flight();
            self.start_over(Some(PendingRefresh { since, causes }));
        }
        let experience = match self.footing.has_tried {
            true => Experience::default(),
            false => self.experience.interrupted(&self.plan, pager),
        };
        Legacy { schedule: self.schedule.for_new_plan(), experience }
    }

    pub fn plan(&self) -> &Arc<Plan> {
        &self.plan
    }

    /// Goes on from the last monitor's stored rows, without a complete refresh if the strategy can.
    pub fn resume(&mut self, resume: Resume, verdict: &mut Verdict, now: &Now<'_>) {
        self.footing.is_explained = true;
        let Some(ResumePoint { snapshot, position, partial }) = resume.point else {
            return self.want_complete(PendingRefresh::at(now.position));
        };
        self.footing.basis = Some(Basis { snapshot: Arc::new(snapshot), applied_up_to: position });
        self.footing.is_loaded = true;
        self.footing.has_tried = true;
        let mut context = Context::new(&self.plan, verdict, &mut self.schedule);
        self.strategy.restore(Saved { is_partial: partial }, &mut context);
        verdict.resume();
        self.restart_timers(verdict, now);
        if resume.plan.is_none() {
            self.timers.audit_at = Some(now.instant);
        }
    }

    pub fn resume_point(&self) -> Option<Resume> {
        let point = self.strategy.save().zip(self.footing.basis.as_ref()).map(|(saved, basis)| {
            ResumePoint {
                snapshot: (*basis.snapshot).clone(),
                position: basis.applied_up_to,
                partial: saved.is_partial,
            }
        });
        let can_resume = self.footing.is_explained
            && self.sweep_since().is_none()
            && !self.plan.timed
            && !self.plan.spans_databases()
            && !self.schedule.has_parked()
            && !self.footing.owes_late_commit;
        can_resume.then(|| Resume { plan: Some(self.plan_name.clone()), point })
    }

    fn includes(&self, xid: Xid, lsn: Lsn) -> bool {
        self.footing.basis.as_ref().is_some_and(|basis| basis.includes(xid, lsn))
    }

    pub fn take_change(
        &mut self,
        occurrence: usize,
        change: &Change<'_>,
        txn: &mut Transaction,
        verdict: &Verdict,
    ) -> bool {
        if let Some(matview) = &mut self.matview {
            matview.want_refresh(txn.lsn);
        }
        self.clock.iter_mut().for_each(Clock::note_change);
        if self.includes(txn.xid, txn.lsn) {
            return false;
        }
        let used = &self.plan.occurrences[occurrence];
        let mut source = Source::new(txn, change, used, self.rule.evidence);
        let mut context = Context::new(&self.plan, verdict, &mut self.schedule);
        self.strategy.take_change(occurrence, change, &mut source, &mut context)
    }

    pub fn commit(&mut self, txn: &mut Transaction, verdict: &Verdict) {
        self.strategy.commit(txn, &mut Context::new(&self.plan, verdict, &mut self.schedule));
    }

    pub fn lose_track(&mut self, cause: &Cause) {
        if !self.includes(cause.xid, cause.lsn) {
            self.want_complete(PendingRefresh::of(cause));
        }
    }

    pub fn want_complete(&mut self, refresh: PendingRefresh) {
        self.strategy.lose_track(refresh, &mut self.schedule);
    }

    pub fn hurry(&mut self, position: Lsn, verdict: &Verdict) {
        if self.schedule.reads_at_sync(&self.plan, verdict.status.error().is_some()) {
            self.want_complete(PendingRefresh::at(position));
        }
        self.schedule.hurry(position);
        if let Some(clock) = self.clock.as_mut().filter(|_| self.footing.is_loaded) {
            clock.hurry(position);
        }
        if let Some(matview) = &mut self.matview {
            matview.hurry(position);
        }
    }

    pub fn pending_since(&self) -> Option<Lsn> {
        if self.schedule.has_timed_out() {
            return None;
        }
        let reads = match self.task {
            Some(Task::Compare | Task::Size | Task::Page) => {
                self.schedule.complete().map(|refresh| refresh.since)
            }
            _ => self.schedule.pending_since(),
        };
        let matview = self.matview.as_ref().and_then(Matview::pending_since);
        let clock = self.clock.as_ref().and_then(Clock::pending_since);
        [reads, self.strategy.pending_since(), matview, clock].into_iter().flatten().min()
    }

    pub fn sweep_since(&self) -> Option<Lsn> {
        self.sweep.as_ref()?.awaited_since()
    }

    /// A long read would keep the stream waiting for just as long.
    pub fn is_congested(&self) -> bool {
        matches!(self.task, None | Some(Task::Partial | Task::Page)) && self.strategy.is_congested()
    }

    fn causes_in_flight(&self) -> Causes {
        let mut causes = self.strategy.causes_in_flight();
        if let Some(Task::Complete { causes: more, .. }) = &self.task {
            causes.merge(more);
        }
        causes
    }

    /// Puts a new strategy in place. What the old one had yet to read needs a complete refresh.
    fn start_over(&mut self, unread: Option<PendingRefresh>) {
        let swept = self.sweep.take().and_then(|sweep| sweep.purpose.refresh().cloned());
        for refresh in [unread, swept, self.strategy.pending()].into_iter().flatten() {
            self.schedule.want_complete(refresh);
        }
        self.strategy = strategy::new(&self.plan, &self.rule);
        self.clock.iter_mut().for_each(|clock| *clock = Clock::default());
        self.footing.is_loaded = false;
        self.footing.basis = None;
        self.footing.has_stand_in = false;
    }

    fn restart_timers(&mut self, verdict: &Verdict, now: &Now<'_>) {
        self.timers.restart(&self.schedule, verdict.status.error().is_some(), now);
    }

    /// Whether it has a view that is true but for what is pending, and no read under way.
    pub fn is_between_reads(&self) -> bool {
        self.task.is_none() && self.footing.is_explained && self.sweep_since().is_none()
    }

    /// Whether its last complete result left out rows, or the slices that they belong to.
    pub fn has_incomplete_view(&self) -> bool {
        self.footing.is_loaded && !self.footing.is_explained && self.sweep.is_none()
    }

    /// Whether its view is what the stream has led to.
    pub fn is_settled(&self) -> bool {
        self.is_at_rest() && self.strategy.pending_since().is_none() && !self.schedule.has_parked()
    }

    /// Whether rows keep being withheld that cannot be known again from one read to the next.
    pub fn loses_sight_of_rows(&self, now: &Now<'_>) -> bool {
        self.sieve.as_ref().is_some_and(|sieve| sieve.loses_sight_of_rows(&self.plan, now))
    }

    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// Lets time pass, and begins the next read if one is due and it `may_read`.
    pub fn step(
        &mut self,
        may_read: bool,
        verdict: &mut Verdict,
        now: &Now<'_>,
        wants: &mut Wants,
        batch: &mut Batch,
    ) {
        if let Some(refresh) = self.schedule.unpark(now) {
            self.footing.owes_late_commit = true;
            self.want_complete(refresh);
        }
        wants.snapshot |= self.schedule.has_parked();
        self.relieve_stand_in(verdict, now, wants);
        self.watch_deadline(verdict, now, wants, batch);
        if self.timers.take_recheck_if_due(now) {
            if self.strategy.sees_every_commit() {
                self.timers.audit_at = Some(now.instant);
            } else {
                self.want_complete(PendingRefresh::at(now.position));
            }
        }

        self.clock.iter_mut().for_each(|clock| clock.start(now));
        if may_read
            && self.task.is_none()
            && (self.footing.is_loaded || wants.is_due(Some(now.first_reads_at), now))
        {
            let had_work = self.strategy.pending_since().is_some();
            wants.read = self.next_read(verdict, now, wants);
            // That work needed no read after all, so nothing else would bring us to the deadline.
            if had_work && self.task.is_none() && self.strategy.pending_since().is_none() {
                wants.wake(Some(now.instant));
            }
        }
        wants.wake(self.timers.wake_at(now));
        if let Some(matview) = &mut self.matview {
            matview.step(&self.plan, now, wants);
        }
        let is_refreshing = matches!(self.task, Some(Task::Complete { .. } | Task::Compare));
        let swept = self.sweep.as_ref().map(|sweep| sweep.pager.progress());
        verdict.status.note_progress(swept.or(is_refreshing.then_some(0.0)));
        let differences = self.strategy.take_audit_differences();
        verdict.status.note_audit_differences(&self.rule.name, differences);
        verdict.status.note_doubted_witnesses(self.strategy.doubted_witnesses());
    }

    /// With nothing pending, the view has been true up to the stream's time. So that is the clock
    /// by which a grace runs out.
    fn watch_deadline(
        &mut self,
        verdict: &mut Verdict,
        now: &Now<'_>,
        wants: &mut Wants,
        batch: &mut Batch,
    ) {
        let Some(deadline) = verdict.deadline().filter(|_| verdict.status.error().is_none()) else {
            return;
        };
        let is_at_rest = self.is_at_rest();
        if self.plan.timed && self.clock.is_none() {
            // No stream says what the clock has changed.
            if is_at_rest && wants.has_come(deadline, now) {
                self.want_complete(PendingRefresh::at(now.position));
            }
        } else if deadline > now.stream_time {
            // Also while it is busy: commits that come by replication do not move the stream's
            // time.
            wants.tick |= wants.has_come(deadline, now);
        } else if self.clock.as_mut().is_none_or(|clock| clock.has_passed(deadline))
            && self.is_settled()
        {
            let until = if self.clock.is_some() { deadline } else { now.stream_time };
            self.judge(verdict, now, batch).pass_deadline(deadline, until);
            wants.wake(Some(now.instant));
        }
    }

    fn is_at_rest(&self) -> bool {
        self.task.is_none() && self.schedule.complete().is_none() && self.sweep_since().is_none()
    }

    /// The plan's own strategy takes over once the view is exactly what the stream has led to.
    fn relieve_stand_in(&mut self, verdict: &Verdict, now: &Now<'_>, wants: &mut Wants) {
        let is_exact = self.footing.is_explained && self.is_settled() && self.sweep.is_none();
        if !self.footing.has_stand_in || !is_exact {
            return;
        }
        if !self.schedule.is_passed_by_stream(now) {
            wants.tick = true;
            return;
        }
        self.strategy = strategy::new(&self.plan, &self.rule);
        let mut context = Context::new(&self.plan, verdict, &mut self.schedule);
        self.strategy.restore(Saved { is_partial: false }, &mut context);
        // The next commit may begin just where the last has ended.
        let applied_up_to = Lsn(now.streamed.0.saturating_sub(1));
        self.footing.basis = Some(Basis { snapshot: Arc::default(), applied_up_to });
        self.footing.has_stand_in = false;
    }

    fn next_read(
        &mut self,
        verdict: &mut Verdict,
        now: &Now<'_>,
        wants: &mut Wants,
    ) -> Option<Request> {
        let Self { plan, strategy, schedule, timers, footing, experience, sweep, clock, .. } = self;
        let mut dispatch = Dispatch {
            plan,
            strategy,
            schedule,
            timers,
            footing,
            experience,
            sweep,
            clock,
            verdict,
            now,
        };
        let Next { task, since, request } = dispatch.next(wants)?;
        let scope = match task {
            Task::Partial => Scope::Changes,
            Task::Complete { .. } => Scope::Whole,
            Task::Compare | Task::Look | Task::Size | Task::Page => Scope::Page,
        };
        let order = self.sieve.as_mut().map(|sieve| sieve.doubts.begin_read(scope, now));
        let request = Request { order: order.unwrap_or_default(), ..request };
        self.task = Some(task);
        Some(self.schedule.begin(since, request, &self.plan, now))
    }

    pub fn may_blame(&self, reading: &Reading, verdict: &Verdict) -> bool {
        if self.strategy.awaits_stream() {
            return true;
        }
        if self.plan.spans_databases() {
            return self.may_be_news(reading, verdict);
        }
        let is_last_page = self.sweep.as_ref().is_some_and(|sweep| sweep.pager.is_at_last_page());
        // A strategy that has had a stand-in waits for the stream then, and so should a `sync`.
        let ends_sweep = is_last_page && matches!(reading.reply, Reply::Complete { .. });
        let may_be_news = self.footing.is_explained && self.may_be_news(reading, verdict);
        let has_commits = || !self.plan.is_polled() && !self.causes_in_flight().is_empty();
        (ends_sweep || may_be_news) && (!self.plan.timed || has_commits())
    }

    fn may_be_news(&self, reading: &Reading, verdict: &Verdict) -> bool {
        let spans_databases = self.plan.spans_databases();
        match (&reading.reply, self.plan.goal) {
            (Reply::Complete { rows, .. }, _) if self.sweep.is_some() => {
                !rows.is_empty() || (spans_databases && !verdict.rows().is_empty())
            }
            (Reply::Complete { rows, .. }, goal @ Goal::AtLeast(_)) if spans_databases => {
                !goal.is_met_by(rows.len() as u64) || verdict.is_violated()
            }
            (Reply::Complete { rows, .. }, goal @ Goal::AtLeast(_)) => {
                goal.is_met_by(rows.len() as u64)
                    != goal.is_met_by(verdict.row_count().unwrap_or(0))
            }
            (Reply::Complete { rows, .. }, Goal::AtMost(_)) => {
                !rows.is_empty() || !verdict.rows().is_empty()
            }
            // Rows that are made from the stream alone come with their commits.
            _ if !self.schedule.in_flight().is_some_and(|flight| flight.reads_tables) => false,
            (reply, _) => {
                reply.has_rows() || self.strategy.replaces_rows(&self.plan, verdict.rows())
            }
        }
    }

    pub fn finish_read(
        &mut self,
        outcome: Outcome,
        verdict: &mut Verdict,
        now: &Now<'_>,
        batch: &mut Batch,
    ) {
        let causes = self.causes_in_flight();
        let task = self.task.take().expect("only a read that is under way can end");
        let Outcome { result, took } = outcome;
        let mut reading = match result.map_err(Failure::into_refusal) {
            Ok(reading) => reading,
            Err(Ok(refusal)) => {
                if self.take_refusal(&task, &refusal, causes, took, now) {
                    self.give_up(&refusal, verdict, now, batch);
                }
                return;
            }
            Err(Err(why)) => return self.retry(task, &why, verdict, now, batch),
        };

        let flight = self.schedule.succeeded(&reading, || causes.clone());
        if let Task::Partial = task {
            self.schedule.remember(&flight, causes.clone());
        }
        let until = flight.date(&mut reading, now);
        verdict
            .status
            .note_read(reading.at, flight.reads_tables && !matches!(task, Task::Page | Task::Look));
        let is_time_still = self.clock.as_mut().is_some_and(|clock| clock.end_read(reading.at));
        let blames_clock = self.plan.timed && (!is_time_still || causes.is_empty());
        match task {
            Task::Complete { causes, is_audit } => {
                self.schedule.rest_after_complete(took, now.instant);
                self.experience.pages_have_failed &= !reading.is_whole();
                let finding = Finding { at: reading.at, until: Some(until), causes };
                let blames_clock = blames_clock || (is_audit && self.plan.timed);
                let mut judge = Judge { blames_clock, ..self.judge(verdict, now, batch) };
                judge.take_complete(reading, finding, &flight, is_audit);
                self.end_refresh(flight.since, false, verdict, now);
            }
            Task::Compare => {
                self.schedule.rest_after_complete(took, now.instant);
                let agrees = self.judge(verdict, now, batch).compare(&reading);
                self.end_refresh(flight.since, !agrees, verdict, now);
            }
            Task::Look => {
                let clock = self.clock.as_mut().expect("only a rule with deadlines looks");
                let mut context = Context::new(&self.plan, verdict, &mut self.schedule);
                let found = reading.reply.into_found();
                // One of them only gives the time of the look.
                if let Some(matview) = self.matview.as_mut().filter(|_| found.len() > 1) {
                    matview.want_refresh(flight.since);
                }
                clock.finish(found, flight.since, &mut *self.strategy, &mut context);
            }
            Task::Size => self.experience.size = Some(Size::of(&reading.reply.into_survey())),
            Task::Page => {
                self.sweep.as_mut().expect(SWEEPING).began_at.get_or_insert(until);
                self.finish_page(reading, took, &flight, verdict, now, batch);
            }
            Task::Partial => {
                self.schedule.rest_after_partial(took, now.instant);
                let mut judge = Judge { blames_clock, ..self.judge(verdict, now, batch) };
                if let Err(unread) = judge.take_partial(reading, took, causes, &flight) {
                    self.start_over(Some(unread));
                }
            }
        }
    }

    fn finish_page(
        &mut self,
        reading: Reading,
        took: Duration,
        flight: &InFlight,
        verdict: &mut Verdict,
        now: &Now<'_>,
        batch: &mut Batch,
    ) {
        let sweep = self.sweep.as_mut().expect(SWEEPING);
        sweep.took += took;
        if let Reply::Survey(end) = reading.reply {
            return sweep.pager.take_end(end, took);
        }
        let at = reading.at;
        match self.judge(verdict, now, batch).take_page(reading, flight) {
            Ok(None) => self.sweep.as_mut().expect(SWEEPING).pager.turn_page(took),
            Ok(Some(ended)) => {
                verdict.status.note_read(at, true);
                self.schedule.rest_after_sweep(ended.took, ended.pager.whole_takes(), now.instant);
                let is_unmended =
                    ended.has_found_differences && matches!(ended.purpose, Purpose::Compare);
                self.end_refresh(flight.since, is_unmended, verdict, now);
            }
            Err(DoesNotFit) => self.give_up_pages(flight.since),
        }
    }

    /// `is_unmended` says that an audit has found the view wrong, and has left it so.
    fn end_refresh(&mut self, since: Lsn, is_unmended: bool, verdict: &Verdict, now: &Now<'_>) {
        if is_unmended {
            self.want_complete(PendingRefresh { since: now.position, causes: Causes::unknown() });
        }
        self.footing.owes_late_commit &= self.schedule.complete().is_some();
        self.experience.note_refresh();
        self.restart_timers(verdict, now);
        self.clock.iter_mut().for_each(Clock::note_refresh);
        if let Some(matview) = self.matview.as_mut().filter(|m| m.pending_since().is_none()) {
            matview.want_refresh(since);
        }
    }

    fn give_up_pages(&mut self, since: Lsn) {
        self.experience.pages_have_failed = true;
        self.start_over(Some(PendingRefresh::at(since)));
    }

    /// Postgres has run a read, and it has failed. Says whether there is no other way to try.
    fn take_refusal(
        &mut self,
        task: &Task,
        refusal: &Error,
        causes: Causes,
        took: Duration,
        now: &Now<'_>,
    ) -> bool {
        let is_whole = matches!(task, Task::Complete { .. } | Task::Compare);
        let may_page = self.plan.pages.is_some() && !self.experience.pages_have_failed;
        let tries_pages =
            is_whole && refusal.is_timeout() && may_page && !self.experience.whole_has_timed_out;
        let is_final = matches!(task, Task::Complete { .. }) && !tries_pages;
        let since = self.schedule.refused(is_final && refusal.is_timeout()).since;
        if is_whole && refusal.is_timeout() {
            self.experience.whole_has_timed_out = true;
            self.experience.pages_have_failed = false;
        }
        if let Task::Partial = task {
            self.schedule.note_refused_partial(took, now.instant);
        }
        match task {
            _ if is_final => self.schedule.rest_after_complete(took, now.instant),
            Task::Size => self.experience.size = Some(Size::default()),
            Task::Page
                if refusal.is_timeout()
                    && self.sweep.as_mut().expect(SWEEPING).pager.cut_page() => {}
            Task::Page => self.give_up_pages(since),
            Task::Compare if tries_pages => self.timers.audit_at = Some(now.instant),
            Task::Look => {
                self.start_over(Some(PendingRefresh::at(since)));
                self.clock = Some(Clock::resting(now));
            }
            // A key or a rewritten expression may fail where the query does not.
            _ => self.start_over(Some(PendingRefresh { since, causes })),
        }
        is_final
    }

    fn judge<'a>(
        &'a mut self,
        verdict: &'a mut Verdict,
        now: &'a Now<'a>,
        batch: &'a mut Batch,
    ) -> Judge<'a> {
        let Self { rule, plan, strategy, schedule, footing, sweep, sieve, .. } = self;
        verdict.compare_rows_by(Likeness::of(rule, plan, footing.is_explained));
        Judge {
            sieve: sieve.as_mut(),
            blames_clock: plan.timed,
            name: &rule.name,
            plan,
            strategy: &mut **strategy,
            schedule,
            footing,
            sweep,
            verdict,
            now,
            batch,
        }
    }

    /// Puts back a read that could not run.
    fn retry(
        &mut self,
        task: Task,
        why: &str,
        verdict: &mut Verdict,
        now: &Now<'_>,
        batch: &mut Batch,
    ) {
        let since = self.schedule.blocked(now.instant).since;
        match task {
            Task::Compare => self.timers.audit_at = Some(now.instant + BLOCKED_TIMEOUT),
            Task::Size | Task::Page => {}
            Task::Look => self.clock.iter_mut().for_each(|clock| clock.hurry(since)),
            Task::Partial => self.strategy.requeue(&mut self.schedule),
            Task::Complete { causes, .. } => {
                self.strategy.requeue(&mut self.schedule);
                self.want_complete(PendingRefresh { since, causes });
            }
        }
        if let Some(error) = self.schedule.blocked_too_long(why, now.instant)
            && self.pending_since().or(self.sweep_since()).is_some()
        {
            self.give_up(&error, verdict, now, batch);
            self.schedule.take_complete();
        }
    }

    /// Leaves the rule an error. A relevant change, a `sync` or a timer will try it again.
    fn give_up(&mut self, error: &Error, verdict: &mut Verdict, now: &Now<'_>, batch: &mut Batch) {
        verdict.status.fail_to_evaluate(&self.rule.name, error.to_string(), batch);
        self.start_over(None);
        self.sieve.iter_mut().for_each(|sieve| *sieve = Sieve::new(&self.rule));
        self.footing.is_explained = false;
        self.footing.has_tried = true;
        self.restart_timers(verdict, now);
    }
}
