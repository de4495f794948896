//! Strategy `running`: counts and sums are kept from the stream, and each commit is judged by them.
//!
//! A key that is not in memory is read once. That read may see commits that are yet to be judged.
//! Once the stream has passed it, we have all of those, and can take them away again.
//!
//! Whenever that fails, or the stream does not say enough, the totals are dropped and the rule goes
//! on as `keyed` does, or as `full` for a grand total. They begin again at a moment when the view
//! is true but for some known keys: the stream has passed every read, and is between two
//! transactions.

mod ahead;
mod cache;
mod ledger;
mod step;
mod tally;

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use self::{
    ledger::{Ledger, Missing},
    step::Step,
};
use crate::{
    engine::{
        blame::cause::{Causes, PendingRefresh, Source, Transaction},
        reads::{
            request::{Question, Request, ResultRow},
            schedule::{REST_FACTOR, Schedule},
        },
        refresh::keyed::Keyed,
        rules::standing::strategy::{Blame, Complete, Context, Partial, Strategy, Update, Wanted},
        verdict::ViewRows,
        world::Now,
    },
    filter::Change,
    order::Lsn,
    planner::{Inputs, Plan, Statement, Totals},
    value::Key,
};

/// With more keys than this in one transaction, or waiting in all, the totals are dropped.
const MAX_KEYS_IN_STEP: usize = 10_000;
const MAX_WAITING: usize = 50_000;

pub struct Running {
    totals: Arc<Totals>,
    is_grand_total: bool,
    /// `None` while it has no totals.
    ledger: Option<Ledger>,
    /// The transaction that is being streamed, if it concerns this rule.
    open: Option<Step>,
    in_flight: Option<Read>,
    /// These two take the changes while there are no totals.
    keyed: Keyed,
    untied: Option<PendingRefresh>,
    /// The view was loaded by this strategy, and is not being read in pages.
    may_begin: bool,
    /// Totals that keep being dropped must not be read again and again.
    last_read_took: Duration,
    rests_until: Option<Instant>,
    has_just_loaded: bool,
    audit_differences: u64,
}

enum Read {
    Totals(Missing),
    NextKeys,
    /// Of so many steps.
    Rows(usize),
    Slices,
    Complete,
}

impl Running {
    pub fn new(totals: Arc<Totals>, plan: &Plan) -> Self {
        Self {
            totals,
            is_grand_total: plan.axes.is_empty(),
            ledger: None,
            open: None,
            in_flight: None,
            keyed: Keyed::default(),
            untied: None,
            may_begin: false,
            last_read_took: Duration::ZERO,
            rests_until: None,
            has_just_loaded: false,
            audit_differences: 0,
        }
    }

    fn steps(&self) -> impl Iterator<Item = &Step> {
        self.ledger.iter().flat_map(Ledger::steps)
    }

    /// The keys of all commits that are not in the view must then be read.
    fn drop_totals(&mut self) {
        let Some(ledger) = self.ledger.take() else { return };
        for step in ledger.steps().chain(&self.open) {
            for (key, touched) in &step.keys {
                let refresh = PendingRefresh { since: step.since, causes: touched.causes.clone() };
                if self.is_grand_total {
                    refresh.add_to(&mut self.untied);
                } else {
                    self.keyed.want_slice(key.clone(), touched.inputs.clone(), refresh);
                }
            }
        }
        self.open.iter_mut().for_each(|open| *open = Step::new(open.since));
    }

    fn begin_totals(&mut self, context: &mut Context<'_>, now: &Now<'_>) {
        let rest = std::mem::take(&mut self.last_read_took) * REST_FACTOR;
        self.rests_until = self.rests_until.max(Some(now.instant + rest));
        let schedule = &context.schedule;
        let is_exact = self.may_begin
            && self.open.is_none()
            && schedule.complete().is_none()
            && !schedule.has_parked()
            && schedule.is_passed_by_stream(now);
        if !is_exact || self.rests_until > Some(now.instant) || schedule.was_refused_lately(now) {
            return;
        }
        let Some(slices) = self.keyed.hand_over(MAX_KEYS_IN_STEP) else { return };
        let mut since = slices.since().unwrap_or(now.position);
        let mut keys = slices.into_keys();
        // There is one key only, so it is read before anyone waits for it.
        if self.is_grand_total {
            let untied = self.untied.take().unwrap_or(PendingRefresh::at(since));
            since = untied.since;
            keys.push((Key::default(), Inputs::default(), untied.causes));
        }
        let mut ledger = Ledger::new(now.memory);
        ledger.push(Step::of_keys(since, keys), &self.totals, context.rows);
        self.ledger = Some(ledger);
    }
}

impl Strategy for Running {
    fn take_change(
        &mut self,
        occurrence: usize,
        change: &Change<'_>,
        source: &mut Source<'_>,
        context: &mut Context<'_>,
    ) -> bool {
        let open = self.open.get_or_insert_with(|| Step::new(source.txn.lsn));
        if let Some(ledger) = &self.ledger {
            let is_noted = open.note((context.plan, &self.totals), occurrence, change, source);
            let fits = open.size() <= MAX_KEYS_IN_STEP && ledger.size() <= MAX_WAITING;
            if is_noted.is_some() && fits {
                return true;
            }
            self.drop_totals();
        }
        if self.is_grand_total {
            PendingRefresh::of(source.cause()).add_to(&mut self.untied);
        } else {
            self.keyed.take_change(occurrence, change, source, context);
        }
        true
    }

    fn commit(&mut self, txn: &mut Transaction, context: &mut Context<'_>) {
        let step = self.open.take().filter(|step| !step.keys.is_empty());
        if let Some((ledger, mut step)) = self.ledger.as_mut().zip(step) {
            step.commit = Some(txn.cause(None));
            ledger.push(step, &self.totals, context.rows);
        }
    }

    fn lose_track(&mut self, refresh: PendingRefresh, schedule: &mut Schedule) {
        self.drop_totals();
        schedule.want_complete(refresh);
    }

    fn read_again(&mut self, row: &ResultRow, refresh: PendingRefresh, context: &mut Context<'_>) {
        self.drop_totals();
        self.keyed.read_again(row, refresh, context);
    }

    fn pending_since(&self) -> Option<Lsn> {
        let untied = self.untied.as_ref().map(|untied| untied.since);
        let first = self.steps().next().map(|step| step.since);
        first.or(untied).or_else(|| self.keyed.pending_since())
    }

    fn pending(&self) -> Option<PendingRefresh> {
        let mut pending = self.keyed.pending().or_else(|| self.untied.clone());
        for step in self.steps().chain(&self.open) {
            for touched in step.keys.values() {
                PendingRefresh { since: step.since, causes: touched.causes.clone() }
                    .add_to(&mut pending);
            }
        }
        pending
    }

    fn blame_pending(&self, plan: &Plan, blame: &mut Blame) {
        self.keyed.blame_pending(plan, blame);
        self.untied.iter().for_each(|untied| blame.anywhere.merge(&untied.causes));
        for (key, touched) in self.steps().flat_map(|step| &step.keys) {
            if self.is_grand_total {
                blame.anywhere.merge(&touched.causes);
            } else {
                blame.by_slice.entry((0, key.clone())).or_default().merge(&touched.causes);
            }
        }
    }

    fn replaces_rows(&self, plan: &Plan, rows: &ViewRows) -> bool {
        self.keyed.replaces_rows(plan, rows)
    }

    fn causes_in_flight(&self) -> Causes {
        self.keyed.causes_in_flight()
    }

    fn wanted(&mut self, context: &mut Context<'_>, now: &Now<'_>) -> Wanted {
        if context.schedule.complete().is_some() {
            self.drop_totals();
        }
        if self.ledger.is_none() {
            self.begin_totals(context, now);
        }
        let Some(ledger) = &mut self.ledger else {
            self.untied
                .take()
                .into_iter()
                .for_each(|untied| context.schedule.want_complete(untied));
            return self.keyed.wanted(context, now);
        };
        ledger.tidy(&self.totals, context.rows);
        let reads_ahead = self.totals.next_keys.is_some()
            && ledger.ahead.is_under_way(context.schedule.complete_took());
        match ledger.steps().next() {
            None => Wanted::Nothing,
            Some(_) if reads_ahead || (self.has_just_loaded && ledger.judged_steps() > 0) => {
                Wanted::PartialAtOnce
            }
            Some(_) => Wanted::Partial,
        }
    }

    fn begin_complete(&mut self) {
        assert!(self.ledger.is_none(), "a refresh that is wanted has ended the totals");
        self.in_flight = Some(Read::Complete);
        self.keyed.begin_complete();
    }

    fn finish_complete(&mut self, result: &Complete<'_>, context: &mut Context<'_>) -> Blame {
        self.in_flight = None;
        self.may_begin = true;
        self.keyed.finish_complete(result, context)
    }

    fn begin_pages(&mut self) -> bool {
        self.drop_totals();
        self.may_begin = false;
        self.keyed.begin_pages()
    }

    fn note_page(&mut self, is_last: bool) {
        self.may_begin = is_last;
        self.keyed.note_page(is_last);
    }

    fn begin_partial(&mut self, context: &mut Context<'_>) -> Option<Request> {
        let Some(ledger) = &mut self.ledger else {
            let request = self.keyed.begin_partial(context)?;
            self.in_flight = Some(Read::Slices);
            return Some(request);
        };
        self.has_just_loaded = false;
        let ask = |statement, inputs| {
            Request::new(Question::ForInputs { statement, lists: vec![inputs] })
        };
        if ledger.judged_steps() > 0 {
            self.in_flight = Some(Read::Rows(ledger.judged_steps()));
            return Some(ask(Statement::Render, ledger.inputs_to_render()));
        }
        if self.totals.next_keys.is_some()
            && ledger.ahead.is_under_way(context.schedule.complete_took())
            && let Some(input) = ledger.ahead.question()
        {
            self.in_flight = Some(Read::NextKeys);
            return Some(Request { always_verify: false, ..ask(Statement::NextKeys, vec![input]) });
        }
        let keys = ledger.missing(context.plan, &self.totals);
        let input = |(key, with_sums): &(Inputs, bool)| {
            key.iter().cloned().chain([Some(with_sums.to_string().into())]).collect()
        };
        let request = ask(Statement::Totals, keys.values().map(input).collect());
        self.in_flight = Some(Read::Totals(keys));
        // No event comes of it before its rows are made, and the catalog is checked then.
        Some(Request { always_verify: false, expected_time: self.last_read_took, ..request })
    }

    fn finish_partial(&mut self, result: Partial<'_>, context: &mut Context<'_>) -> bool {
        let read = self.in_flight.take().expect("a read is under way");
        if let Read::Totals(_) = read {
            self.last_read_took = result.took;
        }
        match (read, &mut self.ledger) {
            (Read::Slices, _) => return self.keyed.finish_partial(result, context),
            (Read::Complete, _) => unreachable!("that is no partial read"),
            (_, None) => {}
            (Read::Rows(steps), Some(ledger)) => {
                ledger.take_rendered(steps, result.found, context.plan)
            }
            (Read::NextKeys, Some(ledger)) => {
                let next_keys = self.totals.next_keys.as_ref().expect("it has been asked");
                ledger.ahead.take_answer(result.found, next_keys.position);
            }
            (Read::Totals(keys), Some(ledger)) => {
                let is_aligned = result.is_passed_by_stream && !context.schedule.has_parked();
                let load = || ledger.load(keys, result, (context.plan, &self.totals));
                let Some(differences) = is_aligned.then(load).flatten() else {
                    self.drop_totals();
                    return true;
                };
                ledger.judge(&self.totals, context.rows);
                self.audit_differences += differences;
                self.has_just_loaded = true;
            }
        }
        true
    }

    fn next_update(&mut self, rows: &ViewRows) -> Option<Update> {
        match &mut self.ledger {
            Some(ledger) => ledger.next_update(rows),
            None => self.keyed.next_update(rows),
        }
    }

    fn requeue(&mut self, schedule: &mut Schedule) {
        if let Some(Read::Slices | Read::Complete) = self.in_flight.take() {
            self.keyed.requeue(schedule);
        }
    }

    fn confirms_break(&mut self, plan: &Plan, position: Lsn) -> bool {
        self.ledger.is_some() || self.keyed.confirms_break(plan, position)
    }

    fn awaits_stream(&self) -> bool {
        match self.in_flight {
            Some(Read::Totals(_)) => self.ledger.is_some(),
            Some(Read::Slices) => self.may_begin,
            Some(Read::Complete) => true,
            Some(Read::Rows(_) | Read::NextKeys) | None => false,
        }
    }

    fn sees_every_commit(&self) -> bool {
        self.ledger.is_some()
    }

    fn begin_audit(&mut self) {
        self.ledger.iter_mut().for_each(Ledger::begin_audit);
    }

    fn take_audit_differences(&mut self) -> u64 {
        std::mem::take(&mut self.audit_differences)
    }
}
