//! The slices that changes have touched are read again, all in one statement. Where a change names
//! no slice, or the plan has none, the whole query is.
//!
//! This is the strategies `keyed`, `full` and `poll` of a `forbid`, and what a circuit falls back to.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use super::{
    chase::Chase,
    slices::{Slices, is_absent},
};
use crate::{
    engine::{
        blame::{Blame, Causes, PendingRefresh, Routed},
        circuit::{Diff, Touched, WHOLE},
        reads::{BYTES_A_ROW, Found, Request, ResultRow, Schedule},
        verdict::{Replacement, ViewRows},
    },
    order::{Lsn, Snapshot},
    planner::{Goal, Inputs, Part, Plan},
    value::{Key, Kind, Text},
};

/// Slices that would take less than this are read whatever a complete refresh costs.
const NEGLIGIBLE: Duration = Duration::from_millis(100);
pub const TYPICAL_SLICE: Duration = Duration::from_micros(40);
const MAX_SLICES: usize = 50_000;
const READING: &str = "a read is under way";

pub struct Keyed {
    plan: Arc<Plan>,
    pending: Slices,
    /// The slices that are being read, or that the complete refresh under way covers.
    in_flight: Option<Slices>,
    view: Completeness,
    /// All rows of the view were there together.
    is_coherent: bool,
    /// As last measured.
    slice_takes: Duration,
    chase: Chase,
}

/// Whether slices can replace the view's rows.
#[derive(Clone, Copy, PartialEq)]
pub enum Completeness {
    /// They cannot: it has not been read, or lacks rows or their values on the axes.
    Lacking,
    /// They can, in turn with the pages of a sweep.
    BeingPaged,
    Whole,
}

/// How many slices may wait before a complete refresh is wanted instead. The slower that is, the
/// more memory we spend to avoid it, up to some 15 MB.
fn max_slices(schedule: &Schedule) -> usize {
    (schedule.complete_took().div_duration_f32(TYPICAL_SLICE) as usize).clamp(10_000, MAX_SLICES)
}

impl Keyed {
    pub fn new(plan: Arc<Plan>) -> Self {
        Self {
            plan,
            pending: Slices::default(),
            in_flight: None,
            view: Completeness::Lacking,
            is_coherent: false,
            slice_takes: Duration::ZERO,
            chase: Chase::default(),
        }
    }

    /// Only a `forbid` has statements for its slices.
    fn has_slices(&self) -> bool {
        !self.plan.axes.is_empty() && matches!(self.plan.goal, Goal::AtMost(_))
    }

    fn has_room(&self, schedule: &Schedule) -> bool {
        self.has_slices() && self.pending.len() < max_slices(schedule)
    }

    pub fn waiting_bytes(&self) -> usize {
        (self.pending.len() + self.in_flight.as_ref().map_or(0, Slices::len)) * BYTES_A_ROW
    }

    /// Wants a complete refresh in place of the slices that wait.
    pub fn give_up_slices(&mut self, schedule: &mut Schedule) {
        if self.pending.since().is_some() {
            schedule.want_complete(std::mem::take(&mut self.pending).work());
        }
    }

    pub fn pending(&self) -> &Slices {
        &self.pending
    }

    /// `rows` is `None` while the view is about to have others, from a read or from a circuit.
    pub fn take_change(
        &mut self,
        routed: &mut Routed<'_>,
        rows: Option<&ViewRows>,
        schedule: &mut Schedule,
    ) {
        let plan = &*self.plan;
        let Routed { change, occurrence, .. } = *routed;
        let routes = if self.has_slices() { &occurrence.routes[..] } else { &[] };
        self.chase.note(change, routed.txn.xid, occurrence, plan);
        // A read that is pending may move rows to other slices.
        let rows = rows.filter(|rows| {
            self.view != Completeness::Lacking
                && (plan.keys_fix_slices || rows.is_empty() || self.pending.len() == 0)
        });
        for (row, is_new, _) in change.relevant(occurrence) {
            let may_add = occurrence.polarity.may_add(is_new);
            let removes_from = rows.filter(|_| !may_add);
            if removes_from.is_some_and(ViewRows::is_empty) {
                continue;
            }
            if let Some((route, key)) = row.route(routes, |axis| &plan.axes[axis].kinds) {
                let has_room = self.has_room(schedule);
                let inputs = || row.texts(&route.inputs).filter(|_| has_room);
                if removes_from.is_some_and(|rows| is_absent(plan, route.part(), &key, rows))
                    || self.pending.touch(plan, (route.part(), key), inputs, may_add, routed)
                {
                    continue;
                }
            }
            let refresh = PendingRefresh::of(routed.cause());
            match (may_add, self.has_slices()) {
                (true, true) => schedule.want_complete(refresh),
                (true, false) => self.pending.want_all(refresh),
                (false, _) => self.pending.want_stored_rows(refresh),
            }
        }
    }

    /// Takes the slices of a commit that a circuit has not judged.
    pub fn take_unjudged(&mut self, diff: &Diff) {
        for (slice, Touched { inputs, causes, .. }) in &diff.slices {
            let refresh = PendingRefresh { since: diff.since, causes: causes.clone() };
            if self.has_slices() && self.pending.len() < MAX_SLICES {
                self.pending.want(slice.clone(), inputs.clone(), refresh);
            } else {
                self.pending.want_all(refresh);
            }
        }
    }

    /// Whether the view is true but for so many known slices at most.
    pub fn can_hand_over(&self, limit: usize) -> bool {
        let keys = match self.has_slices() {
            true if !self.pending.are_all_named() => return false,
            true => self.pending.len(),
            false => usize::from(self.pending.since().is_some()),
        };
        self.view == Completeness::Whole && keys <= limit
    }

    /// Gives those slices to a circuit. A grand total has one, which is read before anyone waits.
    pub fn hand_over(&mut self, position: Lsn) -> Diff {
        let slices = std::mem::take(&mut self.pending);
        let since = slices.since().unwrap_or(position);
        match self.has_slices() {
            true => Diff::of_slices(since, slices.into_list()),
            false => Diff::of_slices(
                since,
                [((WHOLE, Key::default()), Inputs::default(), slices.causes())],
            ),
        }
    }

    /// Time has changed a row of one use of a table, whose first route has these inputs.
    pub fn take_due_row(
        &mut self,
        occurrence: usize,
        inputs: &[Text],
        since: Lsn,
        schedule: &mut Schedule,
    ) {
        let plan = &*self.plan;
        // By the time that it is read, a later look may have found that time stands still.
        let refresh = PendingRefresh { since, causes: Causes::unknown() };
        let slice = plan.occurrences[occurrence].routes.first().and_then(|route| {
            let kinds = match route.lookup {
                None => plan.axes[route.axis].kinds.clone(),
                Some(_) => vec![Kind::Unknown; inputs.len()],
            };
            Some((route.part(), Key::of_text(&kinds, inputs)?))
        });
        match slice.filter(|_| self.has_room(schedule)) {
            Some((part, _)) if part.lookup.is_none() && !plan.axes[part.axis].has_slice(inputs) => {
            }
            Some(slice) => self.pending.want(slice, inputs.into(), refresh),
            None => schedule.want_complete(refresh),
        }
    }

    pub fn read_row_again(
        &mut self,
        row: &ResultRow,
        refresh: PendingRefresh,
        schedule: &mut Schedule,
    ) {
        let slice = self.plan.axes.iter().enumerate().find_map(|(number, axis)| {
            let inputs = row.values.get(axis.values.clone()).filter(|own| axis.has_slice(own))?;
            Some(((Part { axis: number, lookup: None }, row.slice(axis)?), inputs))
        });
        match slice.filter(|_| self.has_room(schedule)) {
            Some((slice, inputs)) => self.pending.want(slice, inputs.into(), refresh),
            None => schedule.want_complete(refresh),
        }
    }

    pub fn read_view_again(&mut self, since: Lsn) {
        self.pending.want_stored_rows(PendingRefresh::at(since));
    }

    /// Asks for a complete refresh where that is needed or cheaper. Says whether slices would do.
    pub fn choose(&mut self, rows: &ViewRows, schedule: &mut Schedule, now: Instant) -> bool {
        let Some(since) = self.pending.since() else { return false };
        let is_lacking = self.view == Completeness::Lacking;
        if !self.has_slices() && !is_lacking && rows.is_empty() && !self.pending.wants_all() {
            self.pending = Slices::default(); // there were no rows to remove
            return false;
        }
        if !self.has_slices() || is_lacking || self.pending.wants_all() {
            schedule.want_complete(PendingRefresh::at(since));
            return false;
        }
        let slices_take = self.slice_takes * self.pending.len() as u32;
        if slices_take > schedule.complete_took().max(NEGLIGIBLE)
            && schedule.rest_left(now).is_zero()
            && self.view == Completeness::Whole
        {
            self.slice_takes /= 2; // one slow read must not end slicing for good
            schedule.want_complete(PendingRefresh::at(since));
        }
        true
    }

    /// Gives all the commits that the complete refresh is for: its own, and those of the slices.
    pub fn begin_complete(&mut self, refresh: PendingRefresh) -> PendingRefresh {
        self.pending.want_all(refresh);
        self.in_flight.insert(std::mem::take(&mut self.pending)).work()
    }

    /// Adds those commits to the blame.
    pub fn finish_complete(&mut self, is_whole: bool, blame: &mut Blame) {
        self.note_view(if is_whole { Completeness::Whole } else { Completeness::Lacking }, true);
        self.in_flight.take().expect(READING).add_blame(&self.plan, blame);
    }

    pub fn note_view(&mut self, view: Completeness, is_coherent: bool) {
        self.view = view;
        self.is_coherent = is_coherent;
    }

    pub fn is_being_paged(&self) -> bool {
        self.view == Completeness::BeingPaged
    }

    /// `None` if it turns out that there is nothing to read, or only everything.
    pub fn begin_slices(
        &mut self,
        rows: &ViewRows,
        schedule: &mut Schedule,
    ) -> Option<(PendingRefresh, Request)> {
        let mut slices = std::mem::take(&mut self.pending);
        if !slices.prepare(&self.plan, rows, max_slices(schedule)) {
            schedule.want_complete(slices.work());
            return None;
        }
        (slices.len() > 0).then_some(())?;
        let request = Request {
            always_verify: !rows.is_empty(),
            needs_primary: false,
            expected_time: self.slice_takes * slices.len() as u32,
            ..Request::new(slices.question())
        };
        self.chase.begin_read();
        Some((self.in_flight.insert(slices).work(), request))
    }

    /// Whether the read under way may take rows out of the view.
    pub fn may_remove_rows(&self, rows: &ViewRows) -> bool {
        self.in_flight.as_ref().is_some_and(|slices| slices.may_have_rows(&self.plan, rows))
    }

    pub fn finish_slices(
        &mut self,
        found: Vec<Found>,
        snapshot: Option<&Snapshot>,
        took: Duration,
        rows: &ViewRows,
        schedule: &mut Schedule,
    ) -> Replacement {
        let slices = self.in_flight.take().expect(READING);
        self.slice_takes = took / slices.len() as u32;
        self.is_coherent = slices.cover_view();
        let replacement = slices.diff(&self.plan, found, rows, snapshot);
        let snapshot = snapshot.filter(|_| !self.plan.spans_databases());
        if self.chase.end_read(snapshot, replacement.old.len() > replacement.new.len()) {
            schedule.want_complete(slices.work());
        }
        replacement
    }

    /// The read under way could not run. What it was for is pending again.
    pub fn requeue(&mut self, schedule: &mut Schedule) {
        if let Some(refresh) = self.in_flight.take().and_then(|slices| self.pending.merge(slices)) {
            schedule.want_complete(refresh);
        }
    }

    /// Whether the rows that break the rule were ever there together. If that is not known, as of
    /// rows from different snapshots, they are read again.
    pub fn confirms_break(&mut self, position: Lsn) -> bool {
        let is_certain = self.is_coherent || self.plan.goal == Goal::AtMost(0);
        if !is_certain {
            self.read_view_again(position);
        }
        is_certain
    }
}
