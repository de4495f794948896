//! Which row of the view each row of a read is, if any.
//!
//! Rows are paired one to one, so that a key with more rows than before has new ones. Of rows that
//! cannot be told apart, the oldest stay.

use std::{collections::HashMap, hash::Hash, sync::Arc};

use super::rows::RowId;
use crate::{
    engine::reads::ResultRow,
    planner::{Axis, Plan},
    rule::Rule,
};

/// What is known of rows with one key.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Likeness {
    /// The query has one at most. A second is the same row, which is moving to another slice.
    Unique,
    /// Rows with one key only look alike, and those in different slices come from different source rows.
    ToldApartBySlices,
    #[default]
    Unknown,
}

#[derive(Clone, Copy)]
pub struct Candidate<'a> {
    pub row: &'a ResultRow,
    pub identity: &'a Arc<str>,
}

struct Pairing<'a> {
    /// The view's rows that have no partner yet, the oldest first.
    old: Vec<(RowId, Candidate<'a>)>,
    new: &'a [Candidate<'a>],
    partners: Vec<Option<RowId>>,
}

impl<'a> Candidate<'a> {
    /// Rows with one name share their grace.
    pub fn name(self) -> &'a Arc<str> {
        self.row.subject.as_ref().unwrap_or(self.identity)
    }
}

impl Likeness {
    /// `are_slices_true` says that the view's rows were read under this plan.
    pub fn of(rule: &Rule, plan: &Plan, are_slices_true: bool) -> Self {
        let has_slices = !plan.axes.is_empty() && plan.axes.iter().all(Axis::is_exact);
        match plan.key.is_some() {
            true if rule.key.is_none() => Self::Unique,
            false if has_slices && are_slices_true => Self::ToldApartBySlices,
            _ => Self::Unknown,
        }
    }
}

/// Gives the partner of each new row. An old row that `stays_in_place` has none in another slice.
pub fn pair<'a>(
    old: Vec<(RowId, Candidate<'a>)>,
    new: &'a [Candidate<'a>],
    axes: &[Axis],
    stays_in_place: impl Fn(RowId) -> bool,
) -> Vec<Option<RowId>> {
    let mut pairing = Pairing { old, new, partners: vec![None; new.len()] };
    pairing.by(|one| Some(one.row));
    pairing.by(|one| one.row.subject.as_ref());
    for axis in axes {
        pairing.by(|one| Some((one.identity, one.row.slice(axis)?)));
    }
    pairing.old.retain(|(id, _)| !stays_in_place(*id));
    pairing.by(|one| Some(one.identity));
    pairing.partners
}

impl<'a> Pairing<'a> {
    fn by<Mark: Eq + Hash>(&mut self, mark: impl Fn(Candidate<'a>) -> Option<Mark>) {
        if self.old.is_empty() || !self.partners.contains(&None) {
            return;
        }
        let mut marked: HashMap<Mark, Vec<usize>> = HashMap::new();
        for (at, (_, old)) in self.old.iter().enumerate().rev() {
            mark(*old).into_iter().for_each(|mark| marked.entry(mark).or_default().push(at));
        }
        let mut is_taken = vec![false; self.old.len()];
        for (new, partner) in self.new.iter().zip(&mut self.partners) {
            if partner.is_none()
                && let Some(at) = mark(*new).and_then(|mark| marked.get_mut(&mark)?.pop())
            {
                *partner = Some(self.old[at].0);
                is_taken[at] = true;
            }
        }
        let mut is_taken = is_taken.into_iter();
        self.old.retain(|_| is_taken.next() == Some(false));
    }
}
