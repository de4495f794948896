//! Notices a row that goes from slice to slice faster than they are read.
//!
//! ```text
//! the row's slice    1 ── 2 ── 3 ── 4
//! what is read            1    2    3     each is empty by then, and yet the row is always there
//! ```
//!
//! Only a complete refresh is sure to find such a row.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::{
    filter::{Change, StreamedRow},
    order::{Snapshot, Xid},
    planner::{Occurrence, Plan},
};

/// After so many reads in a row have missed a row, it is looked for everywhere.
const MAX_MISSES: u32 = 3;
const MAX_ARRIVALS: usize = 1_000;

/// Each is a hash of a row, and of the slice that an update has brought it to.
type Arrivals = FxHashSet<u64>;

#[derive(Default)]
pub struct Chase {
    pending: Arrivals,
    in_flight: Arrivals,
    /// The commits that have taken one of those further.
    departures: Vec<Xid>,
    last_read: Option<(Arrivals, Snapshot)>,
    has_last_missed: bool,
    /// How many reads in a row have missed a row before the last one.
    misses: u32,
}

impl Chase {
    pub fn note(&mut self, change: &Change<'_>, xid: Xid, occurrence: &Occurrence, plan: &Plan) {
        let Some((old, new)) = change.old.zip(change.new) else { return };
        let Some(route) = occurrence.routes.first() else { return };
        if route.inputs.iter().all(|&column| change.leaves_alone(column)) {
            return;
        }
        let place = |row: StreamedRow<'_>| {
            let (route, slice) = row.route(&occurrence.routes, |axis| &plan.axes[axis].kinds)?;
            let key = occurrence.table.keys.first().and_then(|key| row.texts(key));
            Some(FxBuildHasher.hash_one((route.axis, slice, key)))
        };
        if self.pending.len() < MAX_ARRIVALS {
            self.pending.extend(place(new));
        }
        let Some(left) = place(old) else { return };
        if self.in_flight.remove(&left) {
            self.departures.push(xid);
        } else if let Some((arrivals, snapshot)) = &self.last_read {
            self.has_last_missed |= arrivals.contains(&left) && snapshot.sees(xid);
        }
    }

    pub fn begin_read(&mut self) {
        self.in_flight = std::mem::take(&mut self.pending);
        self.departures.clear();
    }

    /// Says whether a complete refresh must follow. `snapshot` is `None` if it cannot be compared
    /// with the commits. One miss is enough if it `may_have_lost_row` of the view.
    pub fn end_read(&mut self, snapshot: Option<&Snapshot>, may_have_lost_row: bool) -> bool {
        self.misses = if self.has_last_missed { self.misses + 1 } else { 0 };
        self.has_last_missed =
            self.departures.iter().any(|&xid| snapshot.is_none_or(|own| own.sees(xid)));
        let arrivals = std::mem::take(&mut self.in_flight);
        self.last_read =
            snapshot.filter(|_| !arrivals.is_empty()).map(|own| (arrivals, own.clone()));
        self.misses >= MAX_MISSES || (self.has_last_missed && may_have_lost_row)
    }
}
