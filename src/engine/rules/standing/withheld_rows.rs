//! Keeps out of a standing rule's view the changes that a read across databases cannot be sure of.

use std::{collections::HashMap, sync::Arc, time::Instant};

use crate::{
    engine::{
        blame::{Blame, Causes, PendingRefresh},
        reads::{BELIEVED_AFTER, ResultRow, Withheld},
        verdict::{Replacement, RowId, ViewRows},
        world::Now,
    },
    order::Lsn,
    planner::Plan,
    rule::Rule,
};

pub struct WithheldRows {
    pub findings: Withheld<RowFinding>,
    /// Since when every read has had something withheld.
    withholding_since: Option<Instant>,
    /// The view has some row that the last read did not find.
    pub keeps_gone_rows: bool,
}

#[derive(PartialEq, Eq, Hash)]
pub enum RowFinding {
    /// The row is new, or has other data.
    There(Identity),
    Gone(Identity),
    /// A result that is only counted breaks the rule, or meets it.
    Turn {
        is_broken: bool,
    },
}

/// What makes rows of two reads the same row, although some of its values are never at rest.
/// With neither a subject nor a key, that is all of its data.
type Identity = Arc<str>;

/// What a read across databases is measured against.
pub struct ReadAcross<'a> {
    /// The commits that came meanwhile. `None` if some may be missing.
    pub touches: Option<Blame>,
    /// The oldest commit that it was for.
    pub since: Lsn,
    pub now: &'a Now<'a>,
}

#[derive(Default)]
struct Versions<'a> {
    old: Vec<(RowId, &'a ResultRow)>,
    new: Vec<(ResultRow, Causes)>,
}

impl WithheldRows {
    pub fn new(rule: &Rule) -> Self {
        Self { findings: Withheld::new(rule), withholding_since: None, keeps_gone_rows: false }
    }

    /// Takes the uncertain changes out of the replacement, and gives a row of each to read again.
    /// `may_keep` says that the view's rows were read under this plan.
    pub fn sift(
        &mut self,
        replacement: &mut Replacement,
        (rows, may_keep): (&ViewRows, bool),
        plan: &Plan,
        read: &ReadAcross<'_>,
    ) -> Vec<(ResultRow, PendingRefresh)> {
        let ReadAcross { ref touches, since, now } = *read;
        let mut order = Vec::new();
        let mut all: HashMap<Identity, Versions<'_>> = HashMap::new();
        let old = replacement.old.keys().filter_map(|&id| Some((id, rows.get(id)?)));
        old.for_each(|own| versions(&mut all, &mut order, own.1).old.push(own));
        for own in std::mem::take(&mut replacement.new) {
            versions(&mut all, &mut order, &own.0).new.push(own);
        }

        let is_touched = |row: &ResultRow| {
            touches.as_ref().is_none_or(|all| !all.of(row, plan).rules_out_change())
        };
        let mut withheld = Vec::new();
        self.keeps_gone_rows = false;
        for identity in order {
            let Versions { old, new } = all.remove(&identity).expect("each is listed once");
            let both = old.iter().map(|(_, row)| *row).chain(new.iter().map(|(row, _)| row));
            let is_told = old.iter().any(|(id, _)| rows.is_past_grace(*id));
            // A row that is in its grace goes at once, since no one has heard of it.
            let may_wait = !new.is_empty() || (may_keep && is_told);
            let is_uncertain =
                may_wait && !has_same_data(&old, &new) && both.clone().any(is_touched);
            let finding = if new.is_empty() {
                RowFinding::Gone(identity)
            } else {
                RowFinding::There(identity)
            };
            let pending =
                is_uncertain.then(|| self.findings.withhold(finding, !is_told, since, now));
            let Some(since) = pending.flatten() else {
                replacement.new.extend(new);
                continue;
            };
            self.keeps_gone_rows |= new.len() < old.len();
            if !may_keep {
                // The old data stays, but its slices must be those of this plan.
                let ResultRow { subject, values, .. } = &new[0].0;
                replacement.new.extend(old.iter().map(|&(_, row)| {
                    let (subject, values) = (subject.clone(), values.clone());
                    (ResultRow { subject, values, ..row.clone() }, Causes::default())
                }));
            }
            let old = old.into_iter().filter(|_| may_keep);
            let old = old.map(|(id, row)| (row.clone(), replacement.old.remove(&id)));
            let both = old.map(|(row, causes)| (row, causes.unwrap_or_default())).chain(new);
            withheld.extend(both.map(|(row, causes)| (row, PendingRefresh { since, causes })));
        }
        self.note_withholding(!withheld.is_empty(), now);
        withheld
    }

    /// For a result that is only counted, and would turn the verdict.
    pub fn withhold_turn(&mut self, is_broken: bool, read: &ReadAcross<'_>) -> Option<Lsn> {
        let ReadAcross { ref touches, since, now } = *read;
        touches.as_ref().is_none_or(|all| !all.of_all_rows().rules_out_change()).then_some(())?;
        self.findings.withhold(RowFinding::Turn { is_broken }, is_broken, since, now)
    }

    pub fn note_withholding(&mut self, is_withholding: bool, now: &Now<'_>) {
        self.withholding_since =
            is_withholding.then(|| self.withholding_since.unwrap_or(now.instant));
    }

    /// Whether the view may lack a row that is there. Rows that are withheld one after another do not
    /// count for ever, unless they may all be about one row whose values keep changing.
    pub fn may_lack_rows(&self, plan: &Plan, now: &Now<'_>) -> bool {
        self.withholding_since.is_some_and(|since| now.instant < since + 2 * BELIEVED_AFTER)
            || self.loses_sight_of_rows(plan, now)
    }

    pub fn loses_sight_of_rows(&self, plan: &Plan, now: &Now<'_>) -> bool {
        let knows_rows = plan.key.is_some() || plan.has_subject;
        let is_long_ago = |since| since + 2 * BELIEVED_AFTER <= now.instant;
        !knows_rows && self.withholding_since.is_some_and(is_long_ago)
    }
}

/// `order` keeps the order in which the rows came.
fn versions<'all, 'row>(
    all: &'all mut HashMap<Identity, Versions<'row>>,
    order: &mut Vec<Identity>,
    row: &ResultRow,
) -> &'all mut Versions<'row> {
    let identity = row.subject.as_ref().unwrap_or(&row.key).clone();
    all.entry(identity).or_insert_with_key(|identity| {
        order.push(identity.clone());
        Versions::default()
    })
}

fn has_same_data(old: &[(RowId, &ResultRow)], new: &[(ResultRow, Causes)]) -> bool {
    let mut old: Vec<&str> = old.iter().map(|(_, row)| &*row.data).collect();
    let mut new: Vec<&str> = new.iter().map(|(row, _)| &*row.data).collect();
    old.sort_unstable();
    new.sort_unstable();
    old == new
}
