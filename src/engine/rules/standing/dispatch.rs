//! Chooses a standing rule's next read: a complete refresh, a look at the clock, an audit, its
//! changes, or a page.

use super::{
    judge::Footing,
    strategy::{Blame, Context, Strategy, Wanted},
};
use crate::{
    engine::{
        blame::cause::{Causes, PendingRefresh},
        input::clock::Clock,
        reads::{
            request::{Question, Request, ResultRow},
            schedule::{Funding, Schedule, Timers},
        },
        refresh::{
            pager::{Experience, Pager, Way},
            sweep::{Purpose, Sweep},
        },
        rules::{agenda::Wants, standing::strategy},
        verdict::Verdict,
        world::Now,
    },
    order::Lsn,
    planner::{Plan, Survey},
};

/// What a read is for.
pub enum Task {
    Complete {
        causes: Causes,
        is_audit: bool,
    },
    /// An audit that leaves the view as it is, since the strategy judges each commit in turn.
    Compare,
    Partial,
    /// For the rows that have fallen due.
    Look,
    /// To choose how the next complete refresh goes.
    Size,
    /// The sweep's next step.
    Page,
}

pub struct Next {
    pub task: Task,
    /// The oldest commit that waits for it.
    pub since: Lsn,
    pub request: Request,
}

/// All that the choice needs, borrowed from the rule.
pub struct Dispatch<'a> {
    pub plan: &'a Plan,
    pub strategy: &'a mut Box<dyn Strategy>,
    pub schedule: &'a mut Schedule,
    pub timers: &'a mut Timers,
    pub footing: &'a mut Footing,
    pub experience: &'a mut Experience,
    pub sweep: &'a mut Option<Sweep>,
    pub clock: &'a mut Option<Clock>,
    pub verdict: &'a mut Verdict,
    pub now: &'a Now<'a>,
}

impl Dispatch<'_> {
    pub fn next(&mut self, wants: &mut Wants) -> Option<Next> {
        let mut context = Context::new(self.plan, self.verdict, self.schedule);
        let wanted = self.strategy.wanted(&mut context, self.now);
        // An audit gives way to a refresh. Any other sweep is finished first.
        let is_refreshing =
            self.sweep.as_ref().is_some_and(|sweep| sweep.awaited_since().is_some());
        let may_refresh = wanted != Wanted::PartialFirst && !is_refreshing;
        let refresh = may_refresh.then(|| self.refresh(wants)).flatten();
        refresh
            .or_else(|| self.look(wants))
            .or_else(|| self.audit(wants))
            .or_else(|| self.partial(wanted, wants))
            .or_else(|| self.page(wants))
    }

    fn refresh(&mut self, wants: &mut Wants) -> Option<Next> {
        let funding = self.schedule.may_begin_complete(!self.footing.has_tried, self.now, wants)?;
        *self.sweep = None;
        match self.way(!self.footing.is_loaded) {
            Way::AskSize => Some(self.size()),
            Way::Whole => Some(self.whole(funding, false)),
            Way::Pages(pager) => {
                let mut refresh = self.schedule.take_complete().expect("it is due");
                self.restart_interrupted_waits(&mut refresh.causes);
                self.begin_sweep(Purpose::Refresh(refresh), pager);
                self.next(wants)
            }
        }
    }

    fn look(&mut self, wants: &mut Wants) -> Option<Next> {
        let clock = self.clock.as_mut().filter(|_| self.footing.is_loaded)?;
        wants.is_due(Some(self.schedule.unblocked_at(self.now.instant)), self.now).then_some(())?;
        let (since, request) = clock.begin(self.now, wants)?;
        Some(Next { task: Task::Look, since, request })
    }

    fn audit(&mut self, wants: &mut Wants) -> Option<Next> {
        let now = self.now;
        let is_free = self.sweep.is_none() && self.schedule.complete().is_none();
        let unblocked_at = Some(self.schedule.unblocked_at(now.instant));
        let is_due = is_free && self.timers.is_audit_due(now) && wants.is_due(unblocked_at, now);
        if !(is_due && wants.may_spend(now)) {
            return None;
        }
        let only_compares = self.strategy.sees_every_commit();
        let way = self.way(self.footing.is_explained);
        if only_compares && !matches!(way, Way::AskSize) {
            self.strategy.begin_audit();
        }
        let next = match way {
            Way::AskSize => return Some(self.size()),
            Way::Pages(pager) if self.footing.is_explained => {
                self.timers.audit_at = None;
                self.begin_sweep(
                    if only_compares { Purpose::Compare } else { Purpose::Audit },
                    pager,
                );
                return None;
            }
            // With no view to compare with, it is a refresh like any other.
            Way::Pages(_) => {
                self.timers.audit_at = None;
                self.schedule.want_complete(PendingRefresh::at(now.position));
                return self.refresh(wants);
            }
            Way::Whole if only_compares => Next {
                task: Task::Compare,
                since: now.position,
                request: self.whole_request(Funding::Budget),
            },
            Way::Whole => {
                self.schedule.want_complete(PendingRefresh::at(now.position));
                self.whole(Funding::Budget, true)
            }
        };
        self.timers.audit_at = None;
        Some(Next { request: Request { needs_primary: true, ..next.request }, ..next })
    }

    fn partial(&mut self, wanted: Wanted, wants: &mut Wants) -> Option<Next> {
        let since = self.strategy.pending_since().filter(|_| wanted != Wanted::Nothing)?;
        let due_at = match wanted {
            Wanted::PartialAtOnce => self.schedule.unblocked_at(self.now.instant),
            _ => self.schedule.partial_due_at(since, self.now.instant),
        };
        if !wants.is_due(Some(due_at), self.now) {
            return None;
        }
        let mut context = Context::new(self.plan, self.verdict, self.schedule);
        match self.strategy.begin_partial(&mut context) {
            Some(request) => Some(Next { task: Task::Partial, since, request }),
            None => self.next(wants),
        }
    }

    fn page(&mut self, wants: &mut Wants) -> Option<Next> {
        let now = self.now;
        let sweep = self.sweep.as_ref()?;
        wants.is_due(Some(self.schedule.unblocked_at(now.instant)), now).then_some(())?;
        let funding =
            self.schedule.funding(sweep.awaited_since(), !self.footing.has_tried, now, wants)?;
        let request = Request {
            // A standby may be ahead of what the primary shows, which an audit would count.
            needs_primary: sweep.awaited_since().is_none(),
            always_verify: sweep.pager.is_at_last_page(),
            expected_time: sweep.pager.expected_time(),
            is_budgeted: funding == Funding::Budget,
            ..Request::new(sweep.pager.question(self.plan.goal.cap()))
        };
        Some(Next {
            task: Task::Page,
            since: sweep.awaited_since().unwrap_or(now.position),
            request,
        })
    }

    fn way(&mut self, is_routine: bool) -> Way {
        if self.verdict.is_beyond_cap() {
            return Way::Whole;
        }
        self.experience.choose(self.plan, is_routine, self.schedule.complete_took())
    }

    fn size(&self) -> Next {
        let request =
            Request { always_verify: false, ..Request::new(Question::Survey(Survey::Size)) };
        Next { task: Task::Size, since: self.now.position, request }
    }

    fn whole(&mut self, funding: Funding, is_audit: bool) -> Next {
        let PendingRefresh { since, causes } = self.schedule.take_complete().expect("it is due");
        let since = self.strategy.pending_since().map_or(since, |other| other.min(since));
        self.strategy.begin_complete();
        Next {
            task: Task::Complete { causes, is_audit },
            since,
            request: self.whole_request(funding),
        }
    }

    fn whole_request(&self, funding: Funding) -> Request {
        let mut limit = self.plan.goal.cap();
        // Rows that are far beyond what fits would be rendered and sent only to be thrown away.
        if self.verdict.is_beyond_cap() {
            limit = limit.min(2 * self.verdict.rows().len() + 100);
        }
        Request {
            acknowledged: self.verdict.rows().acknowledged_rows(),
            needs_primary: self.strategy.needs_snapshot(),
            expected_time: self.schedule.complete_took(),
            is_budgeted: funding == Funding::Budget,
            ..Request::new(Question::Complete { limit, page: None })
        }
    }

    fn restart_interrupted_waits(&mut self, causes: &mut Causes) {
        let mut blame = Blame { anywhere: causes.clone(), ..Blame::default() };
        self.strategy.blame_pending(self.plan, &mut blame);
        let was_touched = |row: &ResultRow| !blame.of(row, self.plan).is_empty();
        if self.verdict.restart_interrupted_waits(!blame.is_empty(), was_touched) {
            causes.doubt();
        }
    }

    fn begin_sweep(&mut self, purpose: Purpose, pager: Pager) {
        if !matches!(purpose, Purpose::Compare) && !self.strategy.begin_pages() {
            *self.strategy = strategy::sliced();
            self.footing.has_stand_in = self.strategy.begin_pages();
            self.footing.basis = None;
        }
        self.footing.is_loaded = true;
        *self.sweep =
            Some(Sweep::new(purpose, pager, self.verdict.rows(), !self.footing.is_explained));
    }
}
