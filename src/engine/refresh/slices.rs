//! A set of slices that are to be read again, and what their answer changes in the view.

use std::collections::{BTreeMap, btree_map::Entry};

use crate::{
    engine::{
        blame::{Blame, Causes, PendingRefresh, Routed},
        reads::{Found, NewRows, Question, ResultRow},
        verdict::{Replacement, RowId, ViewRows},
    },
    order::{Lsn, Snapshot},
    planner::{Inputs, Part, Plan, Statement},
    value::Key,
};

#[derive(Default)]
pub struct Slices {
    /// In the order of their keys, in which Postgres reads neighbours from the same pages.
    parts: BTreeMap<Part, BTreeMap<Key, Slice>>,
    since: Option<Lsn>,
    /// Any stored row may have gone: a change could only remove rows, but did not say which.
    stored_rows: Option<PendingRefresh>,
    /// These commits need the whole query.
    all: Option<PendingRefresh>,
    cover_view: bool,
}

struct Slice {
    inputs: Inputs,
    causes: Causes,
    /// False if its changes can only have removed rows.
    may_add: bool,
}

impl Slices {
    /// The oldest commit that waits for them.
    pub fn since(&self) -> Option<Lsn> {
        self.since.into_iter().chain(self.unsliced().map(|refresh| refresh.since)).min()
    }

    fn unsliced(&self) -> impl Iterator<Item = &PendingRefresh> {
        self.stored_rows.iter().chain(&self.all)
    }

    pub fn work(&self) -> PendingRefresh {
        PendingRefresh { since: self.since().expect("they are pending"), causes: self.causes() }
    }

    pub fn len(&self) -> usize {
        self.parts.values().map(BTreeMap::len).sum()
    }

    /// Whether they have every stored row in them, once they have been prepared.
    pub fn cover_view(&self) -> bool {
        self.cover_view
    }

    /// Adds a slice that the transaction has touched. False if it is new and has no `inputs`.
    pub fn touch(
        &mut self,
        plan: &Plan,
        (part, key): (Part, Key),
        inputs: impl FnOnce() -> Option<Inputs>,
        may_add: bool,
        routed: &mut Routed<'_>,
    ) -> bool {
        let slice = match self.parts.entry(part).or_default().entry(key) {
            Entry::Occupied(slice) => slice.into_mut(),
            Entry::Vacant(vacant) => {
                let Some(inputs) = inputs() else { return false };
                if part.lookup.is_none() && !plan.axes[part.axis].has_slice(&inputs) {
                    return true;
                }
                vacant.insert(Slice { inputs, causes: Causes::default(), may_add })
            }
        };
        slice.may_add |= may_add;
        slice.causes.add(routed.cause());
        self.since = Some(self.since.map_or(routed.txn.lsn, |own| own.min(routed.txn.lsn)));
        true
    }

    pub fn want(
        &mut self,
        (part, key): (Part, Key),
        inputs: Inputs,
        PendingRefresh { since, causes }: PendingRefresh,
    ) {
        self.since = Some(self.since.map_or(since, |own| own.min(since)));
        self.add(part, key, Slice { inputs, causes, may_add: true });
    }

    /// Whether every row that may have changed is in one of them.
    pub fn are_all_named(&self) -> bool {
        self.unsliced().next().is_none()
    }

    pub fn into_list(self) -> Vec<((Part, Key), Inputs, Causes)> {
        let of_part = |(part, slices): (Part, BTreeMap<Key, Slice>)| {
            slices.into_iter().map(move |(key, slice)| ((part, key), slice.inputs, slice.causes))
        };
        self.parts.into_iter().flat_map(of_part).collect()
    }

    pub fn want_all(&mut self, refresh: PendingRefresh) {
        refresh.add_to(&mut self.all);
    }

    pub fn wants_all(&self) -> bool {
        self.all.is_some()
    }

    pub fn want_stored_rows(&mut self, refresh: PendingRefresh) {
        refresh.add_to(&mut self.stored_rows);
    }

    /// Gives back what the other needed the whole query for.
    pub fn merge(&mut self, other: Self) -> Option<PendingRefresh> {
        self.since = self.since.into_iter().chain(other.since).min();
        if let Some(refresh) = other.stored_rows {
            self.want_stored_rows(refresh);
        }
        for (part, slices) in other.parts {
            slices.into_iter().for_each(|(key, slice)| self.add(part, key, slice));
        }
        other.all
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
    pub fn prepare(&mut self, plan: &Plan, rows: &ViewRows, max_slices: usize) -> bool {
        // A stored row may have moved to a slice that seems empty, and been mended there.
        let may_have_moved =
            !plan.keys_fix_slices && !rows.is_empty() && self.causes().may_move_rows();
        for (&part, slices) in self.parts.iter_mut().filter(|_| !may_have_moved) {
            let has_rows = |key: &Key| !rows.is_empty() && !is_absent(plan, part, key, rows);
            slices.retain(|key, slice| slice.may_add || has_rows(key));
        }
        self.parts.retain(|_, slices| !slices.is_empty());
        self.cover_view = self.stored_rows.is_some() || rows.is_empty();

        // Only Postgres can say which stored rows an inexact key equals, so it is asked about all.
        let axes = self.parts.keys().map(|part| part.axis);
        let inexact: Vec<usize> = axes.filter(|&axis| !plan.axes[axis].is_exact()).collect();
        let causes = match &self.stored_rows {
            None if inexact.is_empty() => return true,
            Some(refresh) if inexact.is_empty() => refresh.causes.clone(),
            _ => self.causes(),
        };
        rows.len() <= max_slices
            && rows.iter().all(|(_, row)| self.add_stored(plan, row, &inexact, &causes).is_some())
    }

    /// Adds a stored row's slices on these axes. If any stored row may have gone, it adds at least
    /// one, or gives `None`.
    fn add_stored(
        &mut self,
        plan: &Plan,
        row: &ResultRow,
        axes: &[usize],
        causes: &Causes,
    ) -> Option<()> {
        let inputs = |axis: usize| {
            let axis = &plan.axes[axis];
            row.values.get(axis.values.clone()).filter(|inputs| axis.has_slice(inputs))
        };
        let mut axes: Vec<usize> = axes.iter().copied().filter(|&a| inputs(a).is_some()).collect();
        if axes.is_empty() && self.stored_rows.is_some() {
            axes.push((0..plan.axes.len()).find(|&axis| inputs(axis).is_some())?);
        }
        for axis in axes {
            let slice =
                Slice { inputs: inputs(axis)?.into(), causes: causes.clone(), may_add: false };
            self.add(Part { axis, lookup: None }, row.slice(&plan.axes[axis])?, slice);
        }
        Some(())
    }

    /// Whether any stored row may be in one of them.
    pub fn may_have_rows(&self, plan: &Plan, rows: &ViewRows) -> bool {
        let has_rows = |(&part, slices): (&Part, &BTreeMap<Key, Slice>)| {
            slices.keys().any(|key| !is_absent(plan, part, key, rows))
        };
        !rows.is_empty() && self.parts.iter().any(has_rows)
    }

    pub fn question(&self) -> Question {
        let inputs = |slices: &BTreeMap<Key, Slice>| {
            slices.values().map(|slice| slice.inputs.clone()).collect()
        };
        Question::ForInputs {
            statement: Statement::Slices(self.parts.keys().copied().collect()),
            lists: self.parts.values().map(inputs).collect(),
        }
    }

    /// The stored rows in these slices, and the rows that are in them now.
    pub fn diff(
        &self,
        plan: &Plan,
        found: Vec<Found>,
        rows: &ViewRows,
        snapshot: Option<&Snapshot>,
    ) -> Replacement {
        let mut old: BTreeMap<RowId, Causes> = BTreeMap::new();
        let mut replace = |axis: usize, key: &Key, slice: &Slice| {
            for id in rows.in_slice(axis, key) {
                old.entry(id).or_default().merge(&slice.causes.seen_by(snapshot));
            }
        };
        for (part, slices) in &self.parts {
            if part.lookup.is_none() && !rows.is_empty() {
                slices.iter().for_each(|(key, slice)| replace(part.axis, key, slice));
            }
        }
        if found.is_empty() {
            return Replacement { old, new: Vec::new() };
        }

        let asked: Vec<(usize, Vec<&Slice>)> = self
            .parts
            .iter()
            .map(|(part, slices)| (part.axis, slices.values().collect()))
            .collect();
        let mut new = NewRows::default();
        for Found { list, input, looked_up, row } in found {
            let (axis, slices) = &asked[list];
            let slice = slices[input];
            if let Some(values) = &looked_up
                && plan.axes[*axis].has_slice(values)
                && let Some(key) = Key::of_text(&plan.axes[*axis].kinds, values)
            {
                replace(*axis, &key, slice);
            }
            if let Some(row) = row {
                new.add(row, (list, input, looked_up), &slice.causes.seen_by(snapshot));
            }
        }
        Replacement { old, new: new.into_list() }
    }

    pub fn causes(&self) -> Causes {
        let mut causes = Causes::default();
        self.unsliced().for_each(|refresh| causes.merge(&refresh.causes));
        for slice in self.parts.values().flat_map(BTreeMap::values) {
            causes.merge(&slice.causes);
        }
        causes
    }

    pub fn add_blame(&self, plan: &Plan, blame: &mut Blame) {
        self.unsliced().for_each(|refresh| blame.anywhere.merge(&refresh.causes));
        for (part, slices) in &self.parts {
            slices
                .iter()
                .for_each(|(key, slice)| blame.add_slice(plan, (*part, key), &slice.causes));
        }
    }
}

/// Whether the view certainly has no row in this slice.
pub fn is_absent(plan: &Plan, part: Part, key: &Key, rows: &ViewRows) -> bool {
    part.lookup.is_none()
        && plan.axes[part.axis].is_exact()
        && rows.in_slice(part.axis, key).next().is_none()
}
