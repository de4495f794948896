//! Strategy `witness`, and holds: conditions that are judged by counting, each with its own parameters.
//!
//! A subject is a hold, or the one nameless subject of a standing `require`. It keeps the slices of
//! some rows that show it to be true. A delta puts in doubt the witnesses in its slice, or, if it
//! has no route, all those of each subject whose parameters it may match. A subject is due when too
//! many are in doubt. Deltas that come while a subject is being read are kept, and replayed on the
//! result unless its snapshot saw them.

use std::{
    collections::{BTreeMap, BTreeSet},
    hash::BuildHasher,
    sync::Arc,
};

use super::{
    cause::{Causes, Commit, Transaction},
    read::Row,
};
use crate::{
    analysis::{Goal, Plan},
    filter::{self, Answer, Change, Index},
    order::{Lsn, Snapshot},
    rule::HoldId,
    value::{Key, Text},
};

/// With more deltas than this during one read, its subjects are simply read again.
const MOST_OVERLAP: usize = 100_000;

/// An axis and a key on it, hashed. A collision only adds doubt.
type Mark = u64;

#[derive(Default)]
pub struct Witnesses {
    plan: Option<Arc<Plan>>,
    threshold: f64,
    /// A broken subject may be mended, and must then be read again.
    pub mendable: bool,
    subjects: BTreeMap<HoldId, Subject>,
    /// For each occurrence, the subjects by their parameters.
    by_params: Vec<Index<HoldId>>,
    /// Each witness that is beyond doubt, under each of its marks.
    by_mark: BTreeSet<(Mark, HoldId, u32)>,
    /// Subjects that hold, but whose rows came without marks.
    unmarked: BTreeSet<HoldId>,
    due: BTreeSet<(Lsn, HoldId)>,
    reading: Option<Overlap>,
    doubted: u64,
    broken: usize,
}

struct Subject {
    args: Box<[Text]>,
    standing: Standing,
    /// For each witness in turn, one for each axis.
    marks: Box<[Mark]>,
    rows: u32,
    doubted: u32,
    seen: Option<Arc<Snapshot>>,
    due: Option<Lsn>,
    causes: Causes,
}

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Unread,
    Reading,
    Holds,
    Broken,
}

#[derive(Default)]
struct Overlap {
    effects: Vec<(Effect, Arc<Commit>)>,
    overflowed: Option<Lsn>,
}

#[derive(Clone, Copy)]
enum Effect {
    Doubts(Mark),
    Harms(HoldId),
    Helps(HoldId),
}

fn mark(axis: usize, key: &Key) -> Mark {
    rustc_hash::FxBuildHasher.hash_one((axis, key))
}

impl Witnesses {
    pub fn len(&self) -> usize {
        self.subjects.len()
    }

    /// Witnesses in doubt.
    pub fn tally(&self) -> u64 {
        self.doubted
    }

    pub fn since(&self) -> Option<Lsn> {
        self.due.first().map(|(since, _)| *since)
    }

    pub fn ids(&self) -> Vec<HoldId> {
        self.subjects.keys().copied().collect()
    }

    pub fn args(&self, id: HoldId) -> Option<&[Text]> {
        self.subjects.get(&id).map(|subject| &subject.args[..])
    }

    /// Forgets all that was known under the last plan.
    pub fn arm(&mut self, plan: Option<Arc<Plan>>, threshold: f64) {
        let subjects = std::mem::take(&mut self.subjects);
        let by_params = plan.iter().flat_map(|plan| &plan.occurrences).map(|_| Index::default()).collect();
        *self = Self { plan, threshold, by_params, mendable: self.mendable, ..Self::default() };
        subjects.into_iter().for_each(|(id, subject)| self.add(id, subject.args));
    }

    pub fn add(&mut self, id: HoldId, args: Box<[Text]>) {
        for (index, occurrence) in self.by_params.iter_mut().zip(self.plan.iter().flat_map(|plan| &plan.occurrences)) {
            index.insert(&occurrence.condition, Some(&args), id);
        }
        let (marks, rows, doubted, seen, due, causes) = Default::default();
        self.subjects.insert(id, Subject { args, standing: Standing::Unread, marks, rows, doubted, seen, due, causes });
    }

    pub fn remove(&mut self, id: HoldId) {
        self.forget(id, Standing::Unread);
        let Some(subject) = self.subjects.remove(&id) else { return };
        for (index, occurrence) in self.by_params.iter_mut().zip(self.plan.iter().flat_map(|plan| &plan.occurrences)) {
            index.remove(&occurrence.condition, Some(&subject.args), id);
        }
    }

    /// Drops a subject's witnesses and its place among the due.
    fn forget(&mut self, id: HoldId, standing: Standing) {
        let Some(subject) = self.subjects.get_mut(&id) else { return };
        let axes = self.plan.as_ref().map_or(0, |plan| plan.axes.len());
        for (i, mark) in std::mem::take(&mut subject.marks).into_iter().enumerate() {
            self.by_mark.remove(&(mark, id, (i / axes) as u32));
        }
        if let Some(since) = subject.due.take() {
            self.due.remove(&(since, id));
        }
        self.unmarked.remove(&id);
        self.doubted -= u64::from(std::mem::take(&mut subject.doubted));
        self.broken -= usize::from(subject.standing == Standing::Broken);
        (subject.standing, subject.rows) = (standing, 0);
    }

    pub fn make_due(&mut self, id: HoldId, since: Lsn, causes: &Causes) {
        let Some(subject) = self.subjects.get_mut(&id) else { return };
        subject.causes.merge(causes);
        if subject.due.is_none_or(|due| since < due) {
            if let Some(later) = subject.due.replace(since) {
                self.due.remove(&(later, id));
            }
            self.due.insert((since, id));
        }
    }

    pub fn touch(&mut self, plan: &Plan, number: usize, change: &Change<'_>, txn: &mut Transaction) {
        let occurrence = &plan.occurrences[number];
        for (row, is_new, _) in change.relevant(occurrence) {
            let (adds, removes) = (occurrence.polarity.may_add(is_new), occurrence.polarity.may_add(!is_new));
            let (harms, helps) = if let Goal::AtMost(_) = plan.goal { (adds, removes) } else { (removes, adds) };
            if harms {
                match row.route(&occurrence.routes, |axis| &plan.axes[axis].kinds) {
                    Some((route, key)) => {
                        self.affect(Effect::Doubts(mark(route.axis, &key)), txn);
                        // Subjects without marks: those that are yet to be read only gain a cause.
                        let unread = self.subjects.len() == 1
                            && self.subjects.values().all(|subject| subject.standing == Standing::Unread);
                        if unread || !self.unmarked.is_empty() {
                            for id in self.matching(plan, number, &row) {
                                if unread || self.unmarked.contains(&id) {
                                    self.affect(Effect::Harms(id), txn);
                                }
                            }
                        }
                    }
                    None => {
                        self.matching(plan, number, &row).into_iter().for_each(|id| self.affect(Effect::Harms(id), txn))
                    }
                }
            }
            if helps && self.mendable && (self.broken > 0 || self.reading.is_some()) {
                self.matching(plan, number, &row).into_iter().for_each(|id| self.affect(Effect::Helps(id), txn));
            }
        }
    }

    fn matching(&self, plan: &Plan, number: usize, row: &filter::Row<'_>) -> Vec<HoldId> {
        let mut ids = Vec::new();
        self.by_params[number].probe(row, |id| ids.push(id));
        ids.retain(|id| {
            self.subjects
                .get(id)
                .is_some_and(|subject| row.meets(&plan.occurrences[number].condition, &subject.args) != Answer::No)
        });
        ids
    }

    fn affect(&mut self, effect: Effect, txn: &mut Transaction) {
        let is_being_read = |id| self.subjects.get(&id).is_some_and(|subject| subject.standing == Standing::Reading);
        if let Some(overlap) = &mut self.reading
            && match effect {
                Effect::Doubts(_) => true,
                Effect::Harms(id) | Effect::Helps(id) => is_being_read(id),
            }
        {
            if overlap.effects.len() < MOST_OVERLAP {
                overlap.effects.push((effect, txn.commit().clone()));
            } else {
                overlap.overflowed.get_or_insert(txn.lsn);
            }
        }
        if !matches!(effect, Effect::Doubts(mark) if self.marked(mark).next().is_none()) {
            self.apply(effect, txn.commit());
        }
    }

    fn marked(&self, mark: Mark) -> impl Iterator<Item = (HoldId, u32)> {
        self.by_mark
            .range((mark, HoldId(i64::MIN), 0)..)
            .take_while(move |entry| entry.0 == mark)
            .map(|&(_, id, witness)| (id, witness))
    }

    fn apply(&mut self, effect: Effect, commit: &Arc<Commit>) {
        let is_news = |subject: &&mut Subject| !subject.seen.as_ref().is_some_and(|seen| seen.sees(commit.xid));
        match effect {
            Effect::Doubts(mark) => {
                let Some(plan) = self.plan.clone() else { return };
                for (id, witness) in self.marked(mark).collect::<Vec<_>>() {
                    let Some(subject) = self.subjects.get_mut(&id).filter(is_news) else { continue };
                    for &mark in subject.marks.iter().skip(witness as usize * plan.axes.len()).take(plan.axes.len()) {
                        self.by_mark.remove(&(mark, id, witness));
                    }
                    subject.causes.add(commit);
                    if subject.doubted < subject.rows {
                        subject.doubted += 1;
                        self.doubted += 1;
                    }
                    let too_many = f64::from(subject.doubted) > self.threshold * f64::from(subject.rows);
                    if too_many || !plan.goal.is_met_by((subject.rows - subject.doubted).into()) {
                        self.make_due(id, commit.lsn, &Causes::default());
                    }
                }
            }
            Effect::Harms(id) | Effect::Helps(id) => {
                let Some(subject) = self.subjects.get_mut(&id).filter(is_news) else { return };
                if let (Effect::Harms(_), Standing::Holds | Standing::Unread) | (Effect::Helps(_), Standing::Broken) =
                    (effect, subject.standing)
                {
                    self.make_due(id, commit.lsn, &Causes::of(commit));
                }
            }
        }
    }

    /// Takes the subjects that have been due longest.
    pub fn oldest_due(&self, most: usize) -> Vec<HoldId> {
        self.due.iter().take(most).map(|(_, id)| *id).collect()
    }

    pub fn begin_reading(&mut self, ids: &[HoldId]) {
        ids.iter().for_each(|&id| self.forget(id, Standing::Reading));
        self.reading = Some(Overlap::default());
    }

    /// Takes a subject's rows, and gives the transactions that led to its being read.
    pub fn settle(&mut self, id: HoldId, rows: &[Row], snapshot: &Option<Arc<Snapshot>>) -> Causes {
        let (Some(plan), Some(subject)) = (&self.plan, self.subjects.get_mut(&id)) else { return Causes::default() };
        subject.seen.clone_from(snapshot);
        if !plan.goal.is_met_by(rows.len() as u64) {
            subject.standing = Standing::Broken;
            self.broken += 1;
            // The commit that broke it may have been streamed while it was being read.
            for (effect, commit) in self.reading.iter().flat_map(|overlap| &overlap.effects) {
                if matches!(effect, Effect::Harms(harmed) if *harmed == id) {
                    subject.causes.add(commit);
                }
            }
        } else {
            subject.standing = Standing::Holds;
            let marks = rows.iter().flat_map(|row| {
                plan.axes.iter().enumerate().map(|(number, axis)| Some(mark(number, &row.slice(axis)?)))
            });
            match marks.collect::<Option<Box<[Mark]>>>() {
                Some(marks) => {
                    self.by_mark
                        .extend(marks.iter().enumerate().map(|(i, &mark)| (mark, id, (i / plan.axes.len()) as u32)));
                    (subject.marks, subject.rows) = (marks, rows.len() as u32);
                }
                None => drop(self.unmarked.insert(id)),
            }
        }
        std::mem::take(&mut subject.causes).seen_by(snapshot.as_deref())
    }

    /// Ends a read of these subjects. Any that it has not settled are left unread.
    pub fn end_reading(&mut self, ids: &[HoldId]) {
        let Some(Overlap { effects, overflowed }) = self.reading.take() else { return };
        let first_overlap = effects.first().map(|(_, commit)| commit.lsn);
        for &id in ids {
            if let Some(subject) = self.subjects.get_mut(&id).filter(|subject| subject.standing == Standing::Reading) {
                subject.standing = Standing::Unread;
            } else if let Some(since) = overflowed.or(first_overlap.filter(|_| self.unmarked.contains(&id))) {
                self.make_due(id, since, &Causes::default());
            }
        }
        effects.iter().for_each(|(effect, commit)| self.apply(*effect, commit));
    }
}
