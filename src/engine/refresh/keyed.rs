//! Strategy `keyed`: the slices that changes have touched are read again, all in one statement.

use std::time::Duration;

use super::{
    chase::Chase,
    slices::{Slices, is_absent},
};
use crate::{
    engine::{
        blame::cause::{Causes, PendingRefresh, Source},
        reads::{
            request::{Request, ResultRow},
            schedule::Schedule,
        },
        rules::standing::strategy::{
            Blame, Complete, Context, Moment, Partial, Strategy, Update, Wanted,
        },
        verdict::{Replacement, ViewRows},
        world::Now,
    },
    filter::Change,
    order::Lsn,
    planner::{Goal, Inputs, Part, Plan},
    value::{Key, Kind, Text},
};

/// Slices that would take less than this are read whatever a complete refresh costs.
const NEGLIGIBLE: Duration = Duration::from_millis(100);
pub const TYPICAL_SLICE: Duration = Duration::from_micros(40);

#[derive(Default)]
pub struct Keyed {
    pending: Slices,
    /// Those that are being read, or that the complete refresh under way covers.
    in_flight: Option<Slices>,
    /// The view has every row, with its values on the axes, so that slices can replace them.
    view_is_whole: bool,
    /// All of its rows were seen in one snapshot.
    view_is_coherent: bool,
    is_being_paged: bool,
    /// As last measured.
    slice_takes: Duration,
    result: Option<Replacement>,
    chase: Chase,
}

/// How many slices may wait before a complete refresh is wanted instead. The slower that is, the
/// more memory we spend to avoid it, up to some 15 MB.
fn max_slices(schedule: &Schedule) -> usize {
    (schedule.complete_took().div_duration_f32(TYPICAL_SLICE) as usize).clamp(10_000, 50_000)
}

/// For a strategy that takes turns with this one, under a plan with one axis and no lookups.
impl Keyed {
    pub fn want_slice(&mut self, key: Key, inputs: Inputs, refresh: PendingRefresh) {
        self.pending.want((Part { axis: 0, lookup: None }, key), inputs, refresh);
    }

    /// Gives up its pending slices, if the view is true but for those.
    pub fn hand_over(&mut self, limit: usize) -> Option<Slices> {
        let may = self.view_is_whole && self.pending.are_all_named() && self.pending.len() <= limit;
        may.then(|| std::mem::take(&mut self.pending))
    }
}

impl Strategy for Keyed {
    fn take_change(
        &mut self,
        occurrence: usize,
        change: &Change<'_>,
        source: &mut Source<'_>,
        context: &mut Context<'_>,
    ) -> bool {
        let Context { plan, rows, schedule } = context;
        let occurrence = &plan.occurrences[occurrence];
        self.chase.note(change, source.txn.xid, occurrence, plan);
        // A read that is under way may yet add rows to the view, and one that is pending move some.
        let are_rows_in_place = plan.keys_fix_slices || rows.is_empty() || self.pending.len() == 0;
        let is_settled = self.view_is_whole && schedule.in_flight().is_none() && are_rows_in_place;
        for (row, is_new, _) in change.relevant(occurrence) {
            let may_add = occurrence.polarity.may_add(is_new);
            let only_removes = !may_add && is_settled;
            if only_removes && rows.is_empty() {
                continue;
            }
            let is_noted = match row.route(&occurrence.routes, |axis| &plan.axes[axis].kinds) {
                Some((route, key)) if only_removes && is_absent(plan, route.part(), &key, rows) => {
                    continue;
                }
                Some((route, key)) => {
                    let has_room = self.pending.len() < max_slices(schedule);
                    let inputs = || row.texts(&route.inputs).filter(|_| has_room);
                    self.pending.touch(plan, (route.part(), key), inputs, may_add, source)
                }
                None => false,
            };
            match (is_noted, may_add) {
                (true, _) => {}
                (false, true) => schedule.want_complete(PendingRefresh::of(source.cause())),
                (false, false) => {
                    self.pending.doubt_stored_rows(PendingRefresh::of(source.cause()))
                }
            }
        }
        false
    }

    fn take_due_row(
        &mut self,
        occurrence: usize,
        inputs: &[Text],
        since: Lsn,
        context: &mut Context<'_>,
    ) {
        let plan = context.plan;
        // By the time that it is read, a later look may have found that time stands still.
        let refresh = PendingRefresh { since, causes: Causes::unknown() };
        let slice = plan.occurrences[occurrence].routes.first().and_then(|route| {
            let kinds = match route.lookup {
                None => plan.axes[route.axis].kinds.clone(),
                Some(_) => vec![Kind::Unknown; inputs.len()],
            };
            Some((route.part(), Key::of_text(&kinds, inputs)?))
        });
        match slice.filter(|_| self.pending.len() < max_slices(context.schedule)) {
            Some((part, _)) if part.lookup.is_none() && !plan.axes[part.axis].has_slice(inputs) => {
            }
            Some(slice) => self.pending.want(slice, inputs.into(), refresh),
            None => context.schedule.want_complete(refresh),
        }
    }

    fn read_again(&mut self, row: &ResultRow, refresh: PendingRefresh, context: &mut Context<'_>) {
        let slice = context.plan.axes.iter().enumerate().find_map(|(number, axis)| {
            let inputs = row.values.get(axis.values.clone()).filter(|own| axis.has_slice(own))?;
            Some(((Part { axis: number, lookup: None }, row.slice(axis)?), inputs))
        });
        match slice.filter(|_| self.pending.len() < max_slices(context.schedule)) {
            Some((slice, inputs)) => self.pending.want(slice, inputs.into(), refresh),
            None => context.schedule.want_complete(refresh),
        }
    }

    fn doubt_rows(&mut self, since: Lsn, _schedule: &mut Schedule) {
        self.pending.doubt_stored_rows(PendingRefresh::at(since));
    }

    fn pending_since(&self) -> Option<Lsn> {
        self.pending.since()
    }

    fn pending(&self) -> Option<PendingRefresh> {
        Some(PendingRefresh { since: self.pending.since()?, causes: self.pending.causes() })
    }

    fn blame_pending(&self, plan: &Plan, blame: &mut Blame) {
        self.pending.add_blame(plan, blame);
    }

    fn replaces_rows(&self, plan: &Plan, rows: &ViewRows) -> bool {
        self.in_flight.as_ref().is_some_and(|slices| slices.may_have_rows(plan, rows))
    }

    fn causes_in_flight(&self) -> Causes {
        self.in_flight.as_ref().map(Slices::causes).unwrap_or_default()
    }

    fn wanted(&mut self, context: &mut Context<'_>, now: &Now<'_>) -> Wanted {
        let Some(since) = self.pending.since() else { return Wanted::Nothing };
        let schedule = &mut *context.schedule;
        if !self.view_is_whole {
            schedule.want_complete(PendingRefresh::at(since));
            return Wanted::Nothing;
        }
        let slices_take = self.slice_takes * self.pending.len() as u32;
        if slices_take > schedule.complete_took().max(NEGLIGIBLE)
            && schedule.rest_left(now.instant).is_zero()
            && !self.is_being_paged
        {
            self.slice_takes /= 2; // one slow read must not end slicing for good
            schedule.want_complete(PendingRefresh::at(since));
        }
        Wanted::Partial
    }

    fn begin_complete(&mut self) {
        self.in_flight = Some(std::mem::take(&mut self.pending));
    }

    fn finish_complete(&mut self, result: &Complete<'_>, context: &mut Context<'_>) -> Blame {
        self.view_is_whole = result.is_whole;
        self.view_is_coherent = true;
        self.is_being_paged = false;
        let mut blame = Blame::default();
        let covered = self.in_flight.take().expect("a read is under way");
        covered.add_blame(context.plan, &mut blame);

        blame
    }

    fn begin_pages(&mut self) -> bool {
        self.view_is_whole = true;
        self.note_page(false);
        true
    }

    fn note_page(&mut self, is_last: bool) {
        self.view_is_coherent = false;
        self.is_being_paged = !is_last;
    }

    fn begin_partial(&mut self, context: &mut Context<'_>) -> Option<Request> {
        let since = self.pending.since()?;
        let mut slices = std::mem::take(&mut self.pending);
        if !slices.prepare(context.plan, context.rows, max_slices(context.schedule)) {
            context.schedule.want_complete(PendingRefresh { since, causes: slices.causes() });
            return None;
        }
        if slices.len() == 0 {
            return None;
        }
        let request = Request {
            always_verify: !context.rows.is_empty(),
            needs_primary: false,
            expected_time: self.slice_takes * slices.len() as u32,
            ..Request::new(slices.question())
        };
        self.in_flight = Some(slices);
        self.chase.begin_read();
        Some(request)
    }

    fn finish_partial(&mut self, result: Partial<'_>, context: &mut Context<'_>) -> bool {
        let slices = self.in_flight.take().expect("a read is under way");
        self.slice_takes = result.took / slices.len() as u32;
        self.view_is_coherent = slices.cover_view();
        let replacement = slices.diff(context.plan, result.found, context.rows, result.snapshot);
        let snapshot = result.snapshot.filter(|_| !context.plan.spans_databases());
        if self.chase.end_read(snapshot, replacement.old.len() > replacement.new.len()) {
            let since = slices.since().expect("they were pending");
            context.schedule.want_complete(PendingRefresh { since, causes: slices.causes() });
        }
        self.result = Some(replacement);
        true
    }

    fn next_update(&mut self, _rows: &ViewRows) -> Option<Update> {
        Some(Update { replacement: self.result.take()?, moment: Moment::Read })
    }

    fn requeue(&mut self, _schedule: &mut Schedule) {
        self.pending.merge(self.in_flight.take().expect("a read is under way"));
    }

    /// Rows from different snapshots may never have been there together.
    fn confirms_break(&mut self, plan: &Plan, position: Lsn) -> bool {
        let is_certain = self.view_is_coherent || plan.goal == Goal::AtMost(0);
        if !is_certain {
            self.pending.doubt_stored_rows(PendingRefresh::at(position));
        }
        is_certain
    }
}
