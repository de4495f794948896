//! Strategy `keyed`: the slices that deltas have touched, until one statement has read them again.
//! A `forbid` under `full` or `poll` is the case in which no delta has a route.

use std::{
    collections::{BTreeMap, HashMap, btree_map::Entry},
    time::Duration,
};

use super::{
    cause::{Causes, Debt, Transaction},
    read::{self, Line, Purpose, Request, Row},
    rows::{RowId, Rows},
    schedule::Schedule,
};
use crate::{
    analysis::{Axis, Occurrence, Part, Plan},
    filter::Change,
    order::{Lsn, Snapshot},
    value::{Key, Text},
};

/// Slices that are to be read, or being read.
#[derive(Default)]
pub struct Slices {
    /// In the order of their keys, in which Postgres reads neighbours from the same pages.
    parts: BTreeMap<Part, BTreeMap<Key, Slice>>,
    since: Option<Lsn>,
    /// Any stored row may have gone: a delta could only remove rows, but did not say which.
    stored: Option<Debt>,
    /// Whether these slices have every stored row in them.
    pub cover_view: bool,
}

struct Slice {
    inputs: Box<[Text]>,
    causes: Causes,
    may_add: bool,
}

impl Slices {
    pub fn since(&self) -> Option<Lsn> {
        self.since.into_iter().chain(self.stored.as_ref().map(|debt| debt.since)).min()
    }

    pub fn len(&self) -> usize {
        self.parts.values().map(BTreeMap::len).sum()
    }

    /// `settled` is the view, unless a refresh may yet add rows to it.
    pub fn touch(
        &mut self,
        plan: &Plan,
        occurrence: &Occurrence,
        change: &Change<'_>,
        settled: Option<&Rows>,
        txn: &mut Transaction,
        schedule: &mut Schedule,
    ) {
        for (row, is_new, _) in change.relevant(occurrence) {
            let may_add = occurrence.polarity.may_add(is_new);
            if !may_add && settled.is_some_and(Rows::is_empty) {
                continue;
            }
            let noted = row.route(&occurrence.routes, |axis| &plan.axes[axis].kinds).and_then(|(route, key)| {
                let part = route.lookup.map_or(Part::Axis(route.axis), Part::Lookup);
                if !may_add && settled.is_some_and(|rows| is_absent(plan, part, &key, rows)) {
                    return Some(());
                }
                let has_room = self.len() < schedule.most_slices();
                let slice = match self.parts.entry(part).or_default().entry(key) {
                    Entry::Occupied(slice) => slice.into_mut(),
                    Entry::Vacant(vacant) => {
                        let inputs = has_room.then(|| row.texts(&route.inputs))??;
                        if route.lookup.is_none() && !can_ask(&plan.axes[route.axis], &inputs) {
                            return Some(());
                        }
                        vacant.insert(Slice { inputs, causes: Causes::default(), may_add })
                    }
                };
                slice.may_add |= may_add;
                slice.causes.add(txn.commit());
                self.since.get_or_insert(txn.lsn);
                Some(())
            });
            match noted {
                Some(()) => {}
                None if may_add => schedule.owe(Debt::of(txn.commit())),
                None => self.doubt_view(Debt::of(txn.commit())),
            }
        }
    }

    pub fn doubt_view(&mut self, debt: Debt) {
        debt.add_to(&mut self.stored);
    }

    /// Takes back slices that could not be read.
    pub fn restore(&mut self, other: Self) {
        self.since = self.since.into_iter().chain(other.since).min();
        other.stored.into_iter().for_each(|debt| self.doubt_view(debt));
        for (part, slices) in other.parts {
            slices.into_iter().for_each(|(key, slice)| self.add(part, key, slice));
        }
    }

    fn add(&mut self, part: Part, key: Key, slice: Slice) {
        match self.parts.entry(part).or_default().entry(key) {
            Entry::Vacant(vacant) => drop(vacant.insert(slice)),
            Entry::Occupied(mut known) => {
                known.get_mut().may_add |= slice.may_add;
                known.get_mut().causes.merge(&slice.causes);
            }
        }
    }

    /// Settles which slices to ask for. False if only a complete refresh will do.
    pub fn prepare(&mut self, plan: &Plan, rows: &Rows, most: usize) -> bool {
        for (&part, slices) in &mut self.parts {
            slices.retain(|key, slice| slice.may_add || !(rows.is_empty() || is_absent(plan, part, key, rows)));
        }
        self.parts.retain(|_, slices| !slices.is_empty());

        // Only Postgres can say which stored rows an inexact key equals, so it is asked about them all.
        let inexact: Vec<usize> = self
            .parts
            .keys()
            .map(|&part| plan.statements.axis_of(part))
            .filter(|&axis| !plan.axes[axis].is_exact())
            .collect();
        self.cover_view = self.stored.is_some() || rows.is_empty();
        if self.stored.is_none() && inexact.is_empty() {
            return true;
        }
        if rows.len() > most {
            return false;
        }
        let causes = if inexact.is_empty() {
            self.stored.iter().next().map(|debt| debt.causes.clone()).unwrap_or_default()
        } else {
            self.causes()
        };
        for (_, row) in rows.iter() {
            let inputs = |axis: usize| {
                row.values.get(plan.axes[axis].values.clone()).filter(|inputs| can_ask(&plan.axes[axis], inputs))
            };
            let mut axes: Vec<usize> = inexact.iter().copied().filter(|&axis| inputs(axis).is_some()).collect();
            if axes.is_empty() && self.stored.is_some() {
                let Some(axis) = (0..plan.axes.len()).find(|&axis| inputs(axis).is_some()) else { return false };
                axes.push(axis);
            }
            for axis in axes {
                let (Some(key), Some(inputs)) = (row.slice(&plan.axes[axis]), inputs(axis)) else { return false };
                self.add(
                    Part::Axis(axis),
                    key,
                    Slice { inputs: inputs.into(), causes: causes.clone(), may_add: false },
                );
            }
        }
        true
    }

    pub fn request(&self, plan: &Plan, each_takes: Duration) -> Request {
        let (mut parts, mut arrays) = (Vec::new(), Vec::new());
        for (&part, slices) in &self.parts {
            let inputs = || slices.values().map(|slice| &slice.inputs[..]);
            parts.push((part, inputs().flatten().any(Option::is_none)));
            arrays.extend(read::columns(inputs().next().map_or(0, <[_]>::len), inputs()));
        }
        let request = Request::new(Purpose::Partial, Some(plan.statements.slices(&parts)), arrays);
        Request { needs_primary: false, expect: each_takes * self.len() as u32, ..request }
    }

    /// The stored rows in these slices, and the rows that are in them now.
    pub fn diff(
        &self,
        plan: &Plan,
        lines: Vec<Line>,
        rows: &Rows,
        snapshot: Option<&Snapshot>,
    ) -> (BTreeMap<RowId, Causes>, Vec<(Row, Causes)>) {
        let mut old: BTreeMap<RowId, Causes> = BTreeMap::new();
        let mut doubt = |axis: usize, key: &Key, slice: &Slice| {
            rows.in_slice(axis, key).for_each(|id| old.entry(id).or_default().merge(&slice.causes.seen_by(snapshot)));
        };
        for (part, slices) in self.parts.iter().filter(|_| !rows.is_empty()) {
            if let Part::Axis(axis) = *part {
                slices.iter().for_each(|(key, slice)| doubt(axis, key, slice));
            }
        }
        if lines.is_empty() {
            return (old, Vec::new());
        }

        // A row comes back once from each slice that it is in, and so do its duplicates. We take
        // the copies from the first such slice, and the causes from all.
        struct Found {
            from: (usize, i64, Option<Vec<Text>>),
            copies: usize,
            causes: Causes,
            order: usize,
        }
        let asked: Vec<(Part, Vec<&Slice>)> =
            self.parts.iter().map(|(part, slices)| (*part, slices.values().collect())).collect();
        let mut found: HashMap<Row, Found> = HashMap::new();
        for (order, Line { part, n, slice: key, row }) in lines.into_iter().enumerate() {
            let Some((axis, slice)) = asked.get(part).and_then(|(part, slices)| {
                Some((plan.statements.axis_of(*part), *slices.get(usize::try_from(n - 1).ok()?)?))
            }) else {
                continue;
            };
            if let Some(key) = key
                .as_ref()
                .filter(|key| can_ask(&plan.axes[axis], key))
                .and_then(|key| Key::of_text(&plan.axes[axis].kinds, key))
            {
                doubt(axis, &key, slice);
            }
            if let Some(row) = row {
                let from = (part, n, key);
                let found = found.entry(row).or_insert_with(|| Found {
                    from: from.clone(),
                    copies: 0,
                    causes: Causes::default(),
                    order,
                });
                found.copies += usize::from(found.from == from);
                found.causes.merge(&slice.causes.seen_by(snapshot));
            }
        }
        let mut found: Vec<_> = found.into_iter().collect();
        found.sort_unstable_by_key(|(_, found)| found.order);
        (
            old,
            found.into_iter().flat_map(|(row, found)| std::iter::repeat_n((row, found.causes), found.copies)).collect(),
        )
    }

    pub fn causes(&self) -> Causes {
        self.causes_where(|_| true)
    }

    /// Those that a complete refresh cannot trace to single rows.
    pub fn untraceable_causes(&self, plan: &Plan) -> Causes {
        self.causes_where(|part| !matches!(part, Part::Axis(axis) if plan.axes[axis].is_exact()))
    }

    fn causes_where(&self, wanted: impl Fn(Part) -> bool) -> Causes {
        let slices = self.parts.iter().filter(|(part, _)| wanted(**part)).flat_map(|(_, slices)| slices.values());
        let mut causes = Causes::default();
        slices
            .map(|slice| &slice.causes)
            .chain(self.stored.as_ref().map(|debt| &debt.causes))
            .for_each(|more| causes.merge(more));
        causes
    }

    /// The transactions that touched a slice which this row is in.
    pub fn blame(&self, plan: &Plan, row: &Row, causes: &mut Causes) {
        for (part, slices) in &self.parts {
            if let Part::Axis(axis) = *part
                && let Some(slice) = row.slice(&plan.axes[axis]).and_then(|key| slices.get(&key))
            {
                causes.merge(&slice.causes);
            }
        }
    }
}

/// Whether the view certainly has no row in this slice.
fn is_absent(plan: &Plan, part: Part, key: &Key, rows: &Rows) -> bool {
    matches!(part, Part::Axis(axis) if plan.axes[axis].is_exact() && rows.in_slice(axis, key).next().is_none())
}

/// A key with a NULL where NULL matches nothing names no slice.
fn can_ask(axis: &Axis, key: &[Text]) -> bool {
    key.iter().zip(&axis.nullable).all(|(value, &nullable)| nullable || value.is_some())
}
