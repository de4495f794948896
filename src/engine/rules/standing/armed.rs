//! A standing rule under one plan: it lets time pass, chooses each read, and sees it to its end.
//!
//! When no read is under way, the first of these that is due begins:
//!
//! 1. a complete refresh, unless a circuit's judged commits have yet to reach the view
//! 2. a look for the rows that have fallen due
//! 3. an audit
//! 4. a read for what commits have changed
//! 5. the next page of a sweep

use std::{sync::Arc, time::Duration};

use fastrand::Rng;

use super::{
    matview::Matview,
    view::{Answered, Unusable, View},
    withheld_rows::WithheldRows,
};
use crate::{
    engine::{
        blame::{Cause, Causes, PendingRefresh, Routed, Transaction},
        circuit::Need,
        context::Context,
        input::Clock,
        reads::{
            BLOCKED_TIMEOUT, Basis, InFlight, Outcome, Question, Reading, Remedy, Reply, Request,
            Schedule, Task, Timers,
        },
        record::{Resume, ResumePoint},
        refresh::{Experience, Purpose, Size, Sweep, Way},
        verdict::{Likeness, Status, Verdict, ViewRows},
        world::Now,
    },
    error::Error,
    order::Lsn,
    planner::{Goal, Plan, Survey},
    rule::Rule,
};

pub struct Armed {
    view: View,
    plan_name: String,
    experience: Experience,
    /// If its plan has deadlines.
    clock: Option<Clock>,
    pub matview: Option<Matview>,
}

/// What carries over from one plan to the next.
#[derive(Default)]
pub struct Carried {
    schedule: Schedule,
    experience: Experience,
}

struct NextRead(Task, PendingRefresh, Request);

impl Armed {
    pub fn new(
        rule: Arc<Rule>,
        plan: Arc<Plan>,
        plan_name: String,
        carried: Carried,
        random: Rng,
        now: &Now<'_>,
    ) -> Self {
        let Carried { mut schedule, experience } = carried;
        schedule.timers = Timers::new(&rule, &plan, random);
        let since = schedule.pending_since(Some(now.position)).unwrap_or(now.position);
        let matview = rule.materialize.then(|| Matview::new(since));
        let clock = plan.deadlines.as_ref().map(|_| Clock::default());
        Self {
            view: View::new(rule, plan, schedule, now.memory),
            plan_name,
            experience,
            clock,
            matview,
        }
    }

    pub fn into_carried(mut self) -> Carried {
        let pager = self.view.sweep.as_ref().map(|sweep| sweep.cursor.pager.clone());
        if let Some(since) = self.pending_since().or(self.sweep_since()) {
            let causes = self.schedule().in_flight().map(|flight| flight.work.causes.clone());
            self.start_over(Some(PendingRefresh { since, causes: causes.unwrap_or_default() }));
        }
        let experience = match self.schedule().has_tried {
            true => Experience::default(),
            false => self.experience.interrupted(&self.view.plan, pager),
        };
        Carried { schedule: self.view.schedule.for_new_plan(), experience }
    }

    pub fn plan(&self) -> &Arc<Plan> {
        &self.view.plan
    }

    pub fn schedule(&self) -> &Schedule {
        &self.view.schedule
    }

    /// Begins with a complete refresh, unless the strategy can go on from the last monitor's rows.
    pub fn begin(&mut self, resume: Option<Resume>, verdict: &mut Verdict, now: &Now<'_>) {
        let view = &mut self.view;
        view.is_explained = resume.is_some();
        let Some(Resume { plan, point: Some(point) }) = resume else {
            return view.want_complete(PendingRefresh::at(now.position));
        };
        view.basis =
            Some(Basis { snapshot: Arc::new(point.snapshot), applied_up_to: point.position });
        view.is_loaded = true;
        view.strategy.restore(verdict.rows(), point.partial);
        verdict.resume();
        view.schedule.has_tried = true;
        view.schedule.restart_timers(&verdict.status, now);
        if plan.is_none() {
            view.schedule.timers.audit_at = Some(now.instant);
        }
    }

    pub fn resume_point(&self) -> Option<Resume> {
        let View { plan, strategy, schedule, basis, is_explained, .. } = &self.view;
        let point = basis.as_ref().and_then(|Basis { snapshot, applied_up_to }| {
            let partial = strategy.save(*applied_up_to)?;
            Some(ResumePoint { snapshot: (**snapshot).clone(), position: *applied_up_to, partial })
        });
        let has_late_commit = schedule.late.has_parked() || schedule.late.is_refresh_owed;
        let can_resume = *is_explained
            && self.sweep_since().is_none()
            && !plan.timed
            && !plan.spans_databases()
            && !has_late_commit;
        can_resume.then(|| Resume { plan: Some(self.plan_name.clone()), point })
    }

    /// Says whether [`Self::commit`] must follow.
    pub fn take_change(&mut self, routed: &mut Routed<'_>, rows: &ViewRows) -> bool {
        self.matview.iter_mut().for_each(|matview| matview.want_refresh(routed.txn.lsn));
        self.clock.iter_mut().for_each(Clock::note_change);
        !self.view.includes(routed.txn.xid, routed.txn.lsn)
            && self.view.strategy.take_change(routed, rows, &mut self.view.schedule)
    }

    pub fn commit(&mut self, txn: &mut Transaction, rows: &ViewRows) {
        self.view.strategy.commit(txn, rows, &mut self.view.schedule);
    }

    pub fn lose_track(&mut self, cause: &Cause) {
        if !self.view.includes(cause.xid, cause.lsn) {
            // Its arrangements must not be there for another rule to find.
            self.view.strategy.drop_circuit();
            self.view.want_complete(PendingRefresh::of(cause));
        }
    }

    pub fn hurry(&mut self, position: Lsn, status: &Status) {
        if self.view.schedule.hurry(position, self.view.plan.is_polled(), status.error().is_some())
        {
            self.view.want_complete(PendingRefresh::at(position));
        }
        if let Some(clock) = self.clock.as_mut().filter(|_| self.view.is_loaded) {
            clock.hurry(position);
        }
        self.matview.iter_mut().for_each(|matview| matview.hurry(position));
    }

    pub fn pending_since(&self) -> Option<Lsn> {
        let matview = self.matview.as_ref().and_then(Matview::pending_since);
        let clock = self.clock.as_ref().and_then(Clock::pending_since);
        let others = [self.view.strategy.pending_since(), matview, clock];
        self.schedule().pending_since(others.into_iter().flatten().min())
    }

    pub fn sweep_since(&self) -> Option<Lsn> {
        self.view.sweep_since()
    }

    /// A long read would keep the stream waiting for just as long.
    pub fn is_congested(&self) -> bool {
        self.view.strategy.is_congested() && !self.schedule().task().is_some_and(Task::is_whole)
    }

    fn start_over(&mut self, unread: Option<PendingRefresh>) {
        self.view.start_over(unread);
        self.clock.iter_mut().for_each(|clock| *clock = Clock::default());
    }

    /// Whether it has a view that is true but for what is pending, and no read under way.
    pub fn is_between_reads(&self) -> bool {
        self.schedule().task().is_none() && self.view.is_explained && self.sweep_since().is_none()
    }

    /// Whether its last complete result left out rows, or the slices that they belong to.
    pub fn has_incomplete_view(&self) -> bool {
        self.view.is_loaded && !self.view.is_explained && self.view.sweep.is_none()
    }

    fn is_at_rest(&self) -> bool {
        self.schedule().task().is_none()
            && self.schedule().complete().is_none()
            && self.sweep_since().is_none()
    }

    /// Whether its view is what the stream has led to.
    pub fn is_settled(&self) -> bool {
        self.is_at_rest()
            && self.view.strategy.pending_since().is_none()
            && !self.schedule().late.has_parked()
    }

    /// Whether rows keep being withheld that cannot be known again from one read to the next.
    pub fn loses_sight_of_rows(&self, now: &Now<'_>) -> bool {
        self.view.withheld.as_ref().is_some_and(|own| own.loses_sight_of_rows(self.plan(), now))
    }

    /// Lets time pass, and begins the next read if one is due and it `may_read`.
    pub fn step(&mut self, may_read: bool, verdict: &mut Verdict, cx: &mut Context<'_>) {
        if let Some(refresh) = self.view.schedule.late.unpark(cx) {
            self.view.want_complete(refresh);
        }
        self.watch_deadline(verdict, cx);
        if self.view.schedule.timers.take_recheck_if_due(cx) {
            match self.view.strategy.sees_every_commit() {
                true => self.view.schedule.timers.audit_at = Some(cx.instant),
                false => self.view.want_complete(PendingRefresh::at(cx.position)),
            }
        }
        self.clock.iter_mut().for_each(|clock| clock.start(cx));
        if may_read
            && self.schedule().task().is_none()
            && (self.view.is_loaded || cx.is_due(Some(cx.first_reads_at)))
        {
            self.begin_read(verdict, cx);
        }
        cx.wake(self.schedule().timers.wake_at(cx));
        self.matview.iter_mut().for_each(|matview| matview.step(&self.view.plan, cx));

        let is_refreshing = self.schedule().task().is_some_and(Task::is_whole);
        let swept = self.view.sweep.as_ref().map(|sweep| sweep.cursor.pager.progress());
        verdict.status.note_progress(swept.or(is_refreshing.then_some(0.0)));
        verdict.status.note_doubted_witnesses(self.view.strategy.doubted_witnesses());
    }

    /// With nothing pending, the view has been true up to the stream's time. So that is the clock
    /// by which a grace runs out.
    fn watch_deadline(&mut self, verdict: &mut Verdict, cx: &mut Context<'_>) {
        let Some(deadline) = verdict.deadline().filter(|_| verdict.status.error().is_none()) else {
            return;
        };
        if self.plan().timed && self.clock.is_none() {
            // No stream says what the clock has changed.
            if self.is_at_rest() && cx.has_come(deadline) {
                self.view.want_complete(PendingRefresh::at(cx.position));
            }
        } else if deadline > cx.stream_time {
            // Also while it is busy: commits that come by replication do not move the stream's time.
            cx.wants.tick |= cx.has_come(deadline);
        } else if let Some(until) = self.view.strategy.true_until().filter(|at| deadline <= *at)
            && self.is_at_rest()
            && !self.schedule().late.has_parked()
        {
            // Under load, some commit is always waiting for the next batch of keys.
            self.view.pass_deadline(deadline, until, verdict, cx);
            cx.wake(Some(cx.instant));
        } else if self.clock.as_mut().is_none_or(|clock| clock.has_passed(deadline))
            && self.is_settled()
        {
            let until = if self.clock.is_some() { deadline } else { cx.stream_time };
            self.view.pass_deadline(deadline, until, verdict, cx);
            cx.wake(Some(cx.instant));
        }
    }

    fn begin_read(&mut self, verdict: &mut Verdict, cx: &mut Context<'_>) {
        let had_work = self.view.strategy.pending_since().is_some();
        let Some(NextRead(task, work, mut request)) = self.next_read(verdict, cx) else {
            // If that work needed no read after all, nothing else would bring us to a deadline.
            let is_done = had_work && self.view.strategy.pending_since().is_none();
            return cx.wake(is_done.then_some(cx.instant));
        };
        if let Some(withheld) = &mut self.view.withheld {
            request.order = withheld.findings.begin_read(task, cx);
        }
        self.view.schedule.begin(task, work, request, &self.view.plan, cx);
    }

    fn next_read(&mut self, verdict: &mut Verdict, cx: &mut Context<'_>) -> Option<NextRead> {
        let View { strategy, schedule, basis, .. } = &mut self.view;
        if strategy.climb(verdict.rows(), schedule, cx) {
            *basis = Some(Basis { snapshot: Arc::default(), applied_up_to: cx.last_commit() });
        }
        let need = strategy.choose(verdict.rows(), schedule, cx.instant);
        self.refresh(verdict, cx)
            .or_else(|| self.look(cx))
            .or_else(|| self.audit(verdict, cx))
            .or_else(|| self.changes(need, verdict, cx))
            .or_else(|| self.page(cx))
    }

    /// An audit in pages gives way to it. Any other sweep is finished first.
    fn refresh(&mut self, verdict: &mut Verdict, cx: &mut Context<'_>) -> Option<NextRead> {
        if self.view.strategy.has_judged_commits() || self.sweep_since().is_some() {
            return None;
        }
        self.schedule().may_begin_complete(cx).then_some(())?;
        self.view.sweep = None;
        match self.way(!self.view.is_loaded, verdict) {
            Way::AskSize => Some(ask_size(cx)),
            Way::Whole => Some(self.whole(Task::Refresh, verdict, cx)),
            Way::Pages(pager) => {
                let refresh = self.view.schedule.take_complete();
                self.view.begin_sweep(Purpose::Refresh(refresh), pager, verdict);
                self.next_read(verdict, cx)
            }
        }
    }

    fn look(&mut self, cx: &mut Context<'_>) -> Option<NextRead> {
        let clock = self.clock.as_mut().filter(|_| self.view.is_loaded)?;
        self.view.schedule.is_unblocked(cx).then_some(())?;
        let (since, request) = clock.begin(cx)?;
        Some(NextRead(Task::Look, PendingRefresh::at(since), request))
    }

    fn audit(&mut self, verdict: &mut Verdict, cx: &mut Context<'_>) -> Option<NextRead> {
        let View { strategy, schedule, sweep, is_explained, .. } = &self.view;
        let only_compares = strategy.sees_every_commit();
        let is_free = sweep.is_none()
            && schedule.complete().is_none()
            && (only_compares || !strategy.has_judged_commits());
        if !(is_free
            && schedule.timers.is_audit_due(cx)
            && schedule.is_unblocked(cx)
            && cx.may_spend(schedule.complete_took()))
        {
            return None;
        }
        let way = self.way(*is_explained, verdict);
        if !matches!(way, Way::AskSize) {
            self.view.schedule.timers.audit_at = None;
            self.view.strategy.begin_audit();
        }
        match way {
            Way::AskSize => Some(ask_size(cx)),
            Way::Pages(pager) if self.view.is_explained => {
                let purpose = if only_compares { Purpose::Compare } else { Purpose::Audit };
                self.view.begin_sweep(purpose, pager, verdict);
                None
            }
            // With no view to compare with, it is a refresh like any other.
            Way::Pages(_) => {
                self.view.want_complete(PendingRefresh::at(cx.position));
                self.refresh(verdict, cx)
            }
            Way::Whole => {
                let task = if only_compares { Task::Compare } else { Task::Audit };
                Some(self.whole(task, verdict, cx))
            }
        }
    }

    fn changes(
        &mut self,
        need: Need,
        verdict: &mut Verdict,
        cx: &mut Context<'_>,
    ) -> Option<NextRead> {
        let View { strategy, schedule, .. } = &mut self.view;
        let since = strategy.pending_since()?;
        let is_due = match need {
            Need::NoRead => false,
            Need::OthersRead => {
                cx.wants.others_read = true;
                false
            }
            Need::ReadBy(at) => {
                (schedule.is_hurried(since) || cx.is_due(Some(at)))
                    && schedule.has_rested(since, cx)
            }
            Need::Read => schedule.has_rested(since, cx),
            Need::ReadAtOnce => schedule.is_unblocked(cx),
        };
        // Making the rows of judged commits reads no table.
        let is_due = is_due
            && (strategy.has_judged_commits()
                || schedule.is_funded(Some(since), schedule.partial_time.get(), cx));
        match is_due.then(|| strategy.begin_changes(verdict.rows(), schedule, cx))? {
            Some((work, request)) => Some(NextRead(Task::Changes, work, request)),
            None => self.next_read(verdict, cx),
        }
    }

    fn page(&self, cx: &mut Context<'_>) -> Option<NextRead> {
        let sweep = self.view.sweep.as_ref()?;
        let pager = &sweep.cursor.pager;
        let work = sweep.may_read_page(pager.expected_time(), self.schedule(), cx)?;
        let task = if sweep.refresh().is_some() { Task::Page } else { Task::AuditPage };
        let request = Request {
            // A standby may be ahead of what the primary shows, which an audit would count.
            needs_primary: task == Task::AuditPage,
            always_verify: pager.is_at_last_page(),
            expected_time: pager.expected_time(),
            ..Request::new(pager.question(self.plan().goal.cap()))
        };
        Some(NextRead(task, work, request))
    }

    fn way(&mut self, is_routine: bool, verdict: &Verdict) -> Way {
        if verdict.is_beyond_cap() {
            return Way::Whole;
        }
        self.experience.choose(&self.view.plan, is_routine, self.view.schedule.complete_took())
    }

    fn whole(&mut self, task: Task, verdict: &Verdict, now: &Now<'_>) -> NextRead {
        let View { plan, strategy, schedule, .. } = &mut self.view;
        let work = match task {
            Task::Refresh => strategy.begin_complete(schedule.take_complete()),
            Task::Audit => strategy.begin_complete(PendingRefresh::at(now.position)),
            _ => PendingRefresh::at(now.position),
        };
        let mut limit = plan.goal.cap();
        // Rows that are far beyond what fits would be rendered and sent only to be thrown away.
        if verdict.is_beyond_cap() {
            limit = limit.min(2 * verdict.rows().len() + 100);
        }
        let request = Request {
            acknowledged: verdict.rows().acknowledged_rows(),
            needs_primary: task != Task::Refresh || strategy.needs_snapshot(),
            expected_time: schedule.complete_took(),
            ..Request::new(Question::Complete { limit, page: None })
        };
        NextRead(task, work, request)
    }

    /// Whether the read under way should end only once the stream has passed it.
    pub fn awaits_stream(&self, reading: &Reading, verdict: &Verdict) -> bool {
        let View { plan, strategy, schedule, sweep, is_explained, .. } = &self.view;
        let flight = schedule.in_flight().expect("a read is under way");
        let has_rows = reading.reply.has_rows();
        let may_be_news = match (&reading.reply, plan.goal) {
            (Reply::Complete { .. }, _) if sweep.is_some() => {
                has_rows || (plan.spans_databases() && !verdict.rows().is_empty())
            }
            (Reply::Complete { rows, .. }, goal @ Goal::AtLeast(_)) => {
                let is_met = goal.is_met_by(rows.len() as u64);
                match plan.spans_databases() {
                    true => !is_met || verdict.status.is_violated(),
                    false => is_met != goal.is_met_by(verdict.row_count().unwrap_or(0)),
                }
            }
            (Reply::Complete { .. }, Goal::AtMost(_)) => has_rows || !verdict.rows().is_empty(),
            // Rows that are made from the stream alone come with their commits.
            _ => flight.reads_tables && (has_rows || strategy.may_remove_rows(verdict.rows())),
        };
        // A circuit can begin after the last page, and a `sync` should wait for that.
        let ends_sweep = matches!(reading.reply, Reply::Complete { .. })
            && sweep.as_ref().is_some_and(|sweep| sweep.cursor.pager.is_at_last_page());
        let has_commits = !plan.timed || (!plan.is_polled() && !flight.work.causes.is_empty());
        strategy.awaits_stream(flight.task)
            || match plan.spans_databases() {
                true => may_be_news,
                false => has_commits && (ends_sweep || (*is_explained && may_be_news)),
            }
    }

    pub fn finish_read(&mut self, outcome: Outcome, verdict: &mut Verdict, cx: &mut Context<'_>) {
        let took = outcome.took;
        let may_page = self.plan().pages.is_some() && self.experience.may_try_pages();
        let is_last_resort = matches!(self.schedule().task(), Some(Task::Refresh | Task::Audit));
        let can_fall_back = |refusal: &Error| !is_last_resort || (refusal.is_timeout() && may_page);
        let (flight, result) = self.view.schedule.finish(outcome, can_fall_back, cx.instant);
        if let Err(Remedy::FallBack(error) | Remedy::GiveUp(error)) = &result
            && flight.task.is_whole()
            && error.is_timeout()
        {
            self.experience.note_timeout();
        }
        match result {
            Ok(reading) => self.take_answer(reading, flight, took, verdict, cx),
            Err(Remedy::Retry(_)) => self.put_back(flight, cx),
            Err(Remedy::FallBack(refusal)) => {
                self.fall_back(flight, refusal.is_timeout(), may_page, took, cx)
            }
            Err(Remedy::GiveUp(error)) => {
                self.start_over(None);
                self.view.is_explained = false;
                self.view
                    .withheld
                    .iter_mut()
                    .for_each(|own| *own = WithheldRows::new(&self.view.rule));
                self.view.schedule.give_up(&error, &mut verdict.status, cx);
            }
        }
    }

    fn take_answer(
        &mut self,
        mut reading: Reading,
        flight: InFlight,
        took: Duration,
        verdict: &mut Verdict,
        cx: &mut Context<'_>,
    ) {
        let (task, since) = (flight.task, flight.work.since);
        let until = flight.date(&mut reading, cx);
        let is_refresh = flight.reads_tables && (task.is_whole() || task == Task::Changes);
        verdict.status.note_read(reading.at, is_refresh);
        verdict.compare_rows_by(Likeness::of(&self.view.rule, self.plan(), self.view.is_explained));
        let is_time_still = self.clock.as_mut().is_some_and(|clock| clock.end_read(reading.at));
        let is_for_commits =
            matches!(task, Task::Changes | Task::Refresh) && !flight.work.causes.is_empty();
        let blames_clock = self.plan().timed && !(is_time_still && is_for_commits);
        let answered = Answered { reading, flight, took, until, blames_clock };
        match task {
            Task::Refresh | Task::Audit => {
                self.experience.pages_have_failed &= !answered.reading.is_whole();
                self.view.take_complete(answered, verdict, cx);
                self.end_refresh(since, false, verdict, cx);
            }
            Task::Compare => {
                let agrees = self.view.compare(&answered, verdict, cx);
                self.end_refresh(since, !agrees, verdict, cx);
            }
            Task::Look => {
                let clock = self.clock.as_mut().expect("only a rule with deadlines looks");
                clock.look_time.add(took);
                let View { plan, strategy, schedule, .. } = &mut self.view;
                let found = answered.reading.reply.into_found();
                // One of them only gives the time of the look.
                if let Some(matview) = self.matview.as_mut().filter(|_| found.len() > 1) {
                    matview.want_refresh(since);
                }
                let keyed = strategy.drop_circuit();
                clock.finish(found, since, (plan, verdict.rows()), keyed, schedule);
            }
            Task::Size => {
                self.experience.size = Some(Size::of(&answered.reading.reply.into_survey()))
            }
            Task::Page | Task::AuditPage => self.take_page(answered, verdict, cx),
            Task::Changes => {
                if let Err(Unusable(unread)) = self.view.take_changes(answered, verdict, cx) {
                    self.start_over(Some(unread));
                }
            }
        }
        self.view.strategy.catch_up(verdict.rows(), &mut self.view.schedule);
    }

    fn take_page(&mut self, answered: Answered, verdict: &mut Verdict, cx: &mut Context<'_>) {
        let (took, at, since) = (answered.took, answered.reading.at, answered.flight.work.since);
        let sweep = self.view.sweep_mut();
        sweep.took += took;
        sweep.cursor.began_at.get_or_insert(answered.until);
        if let Reply::Survey(end) = answered.reading.reply {
            return sweep.cursor.pager.take_end(end, took);
        }
        match self.view.take_page(answered, verdict, cx) {
            Ok(None) => self.view.sweep_mut().cursor.pager.turn_page(took),
            Ok(Some(Sweep { purpose, cursor, took })) => {
                verdict.status.note_read(at, true);
                self.view.schedule.rest_after_sweep(took, cursor.pager.whole_takes(), cx.instant);
                let is_unmended =
                    cursor.has_found_differences && matches!(purpose, Purpose::Compare);
                self.end_refresh(since, is_unmended, verdict, cx);
            }
            Err(Unusable(unread)) => {
                self.experience.pages_have_failed = true;
                self.start_over(Some(unread));
            }
        }
    }

    /// `is_unmended` says that an audit has found the view wrong, and has left it so.
    fn end_refresh(&mut self, since: Lsn, is_unmended: bool, verdict: &Verdict, now: &Now<'_>) {
        if is_unmended {
            self.view
                .want_complete(PendingRefresh { since: now.position, causes: Causes::unknown() });
        }
        let schedule = &mut self.view.schedule;
        schedule.late.is_refresh_owed &= schedule.complete().is_some();
        schedule.restart_timers(&verdict.status, now);
        self.experience.note_refresh();
        self.clock.iter_mut().for_each(Clock::note_refresh);
        if let Some(matview) = self.matview.as_mut().filter(|own| own.pending_since().is_none()) {
            matview.want_refresh(since);
        }
    }

    /// After a read that could not run.
    fn put_back(&mut self, InFlight { task, work, .. }: InFlight, now: &Now<'_>) {
        let View { strategy, schedule, .. } = &mut self.view;
        match task {
            Task::Changes | Task::Refresh | Task::Audit => strategy.requeue(task, schedule),
            // An audit steps back, so that it does not take every try from the changes.
            Task::Compare | Task::Size if schedule.complete().is_none() => {
                schedule.timers.audit_at = Some(now.instant + BLOCKED_TIMEOUT);
            }
            Task::Look => self.clock.iter_mut().for_each(|clock| clock.hurry(work.since)),
            Task::Compare | Task::Size | Task::Page | Task::AuditPage => {}
        }
    }

    /// After a read that Postgres has refused. A key or a rewritten expression may fail where the
    /// whole query does not, and pages may be quick enough where that is not.
    fn fall_back(
        &mut self,
        flight: InFlight,
        is_timeout: bool,
        may_page: bool,
        took: Duration,
        now: &Now<'_>,
    ) {
        match flight.task {
            Task::Size => return self.experience.size = Some(Size::default()),
            Task::Compare if is_timeout && may_page => {
                return self.view.schedule.timers.audit_at = Some(now.instant);
            }
            Task::Page | Task::AuditPage
                if is_timeout && self.view.sweep_mut().cursor.pager.cut_page() =>
            {
                return;
            }
            Task::Page | Task::AuditPage => self.experience.pages_have_failed = true,
            Task::Changes => self.view.strategy.note_refusal(took, now.instant),
            Task::Refresh | Task::Audit | Task::Compare | Task::Look => {}
        }
        self.start_over(Some(flight.work));
        if flight.task == Task::Look {
            self.clock = Some(Clock::resting(now));
        }
    }
}

fn ask_size(now: &Now<'_>) -> NextRead {
    let request = Request { always_verify: false, ..Request::new(Question::Survey(Survey::Size)) };
    NextRead(Task::Size, PendingRefresh::at(now.position), request)
}
