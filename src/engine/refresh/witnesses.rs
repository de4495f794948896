//! Conditions that are judged by counting rows: each hold, or a standing `require`.
//!
//! Such a *claim* keeps the slices of some rows that show it to be true, its *witnesses*. A change
//! puts in doubt the witnesses in its slice. If it names no slice, it doubts all those of each
//! claim whose parameters it may match. A claim is *due* to be read when too many are in doubt.

use std::{
    collections::{BTreeMap, BTreeSet},
    hash::{BuildHasher, Hash},
    sync::Arc,
};

use crate::{
    engine::{
        blame::{Cause, Causes, Commit, PendingRefresh, Routed},
        reads::{Basis, Overlap, ResultRow},
    },
    filter::{Answer, Index, StreamedRow},
    order::{Lsn, Snapshot},
    planner::{Goal, Plan},
    rule::HoldId,
    value::{Key, Text},
};

/// With more changes than this during one read, its claims are simply read again.
const MAX_OVERLAP: usize = 100_000;
/// With more claims than this due or being read, it is too slow to test each change against them.
const MAX_SUSPECTED: usize = 128;
const KNOWN: &str = "a claim leaves every index before it goes";

pub trait ClaimId: Copy + Ord + Hash {
    const FIRST: Self;
}

impl ClaimId for HoldId {
    const FIRST: Self = Self(i64::MIN);
}

impl ClaimId for () {
    const FIRST: Self = ();
}

/// Whether a claim that is broken must be read again when a change may have mended it.
#[derive(Clone, Copy, PartialEq)]
pub enum Mending {
    Matters,
    /// A break ends the claim.
    ComesTooLate,
}

/// An axis and a key on it, hashed. A collision only adds doubt.
type Mark = u64;

pub struct Witnesses<Id> {
    plan: Arc<Plan>,
    /// The share of a claim's witnesses that may be in doubt.
    threshold: f64,
    mending: Mending,
    claims: BTreeMap<Id, Claim>,
    /// For each occurrence, the claims by their parameters.
    by_params: Vec<Index<Id>>,
    /// Each witness that is beyond doubt, under each of its marks.
    by_mark: BTreeSet<(Mark, Id, u32)>,
    /// Claims that are true, but whose rows came without their values on the axes.
    unmarked: BTreeSet<Id>,
    due: BTreeSet<(Lsn, Id)>,
    /// `Some` while some claims are being read.
    overlap: Option<Overlap<Effect<Id>>>,
    reading: Vec<Id>,
    /// Some change may have broken a claim that is due or being read, and is not among its causes.
    lacks_causes: bool,
    /// Claims that are yet to be read have no marks, and are found by their parameters meanwhile.
    watches_unread: bool,
    doubted: u64,
    broken: usize,
}

#[derive(Default)]
struct Claim {
    args: Arc<[Text]>,
    state: ClaimState,
    /// For each witness in turn, one for each axis.
    marks: Box<[Mark]>,
    witnesses: u32,
    doubted: u32,
    /// The snapshot of the claim's last read.
    snapshot: Option<Arc<Snapshot>>,
    due_since: Option<Lsn>,
    causes: Causes,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum ClaimState {
    #[default]
    Unread,
    Reading,
    True,
    Broken,
}

#[derive(Clone, Copy, PartialEq)]
enum Effect<Id> {
    Doubts(Mark),
    Harms(Id),
    Helps(Id),
    /// This makes no read due, but may be what the next read finds the claim broken by.
    Suspects(Id),
}

impl Claim {
    fn awaits_read(&self) -> bool {
        self.due_since.is_some() || self.state == ClaimState::Unread
    }
}

fn mark(axis: usize, key: &Key) -> Mark {
    rustc_hash::FxBuildHasher.hash_one((axis, key))
}

impl<Id: ClaimId> Witnesses<Id> {
    pub fn new(plan: Arc<Plan>, threshold: f64, mending: Mending) -> Self {
        Self {
            by_params: plan.occurrences.iter().map(|_| Index::default()).collect(),
            plan,
            threshold,
            mending,
            claims: BTreeMap::new(),
            by_mark: BTreeSet::new(),
            unmarked: BTreeSet::new(),
            due: BTreeSet::new(),
            overlap: None,
            reading: Vec::new(),
            lacks_causes: false,
            watches_unread: true,
            doubted: 0,
            broken: 0,
        }
    }

    /// How many witnesses are in doubt.
    pub fn doubted(&self) -> u64 {
        self.doubted
    }

    /// The oldest commit that waits for a claim to be read.
    pub fn due_since(&self) -> Option<Lsn> {
        self.due.first().map(|(since, _)| *since)
    }

    /// The claims that have been due longest.
    pub fn oldest_due(&self, limit: usize) -> Vec<Id> {
        self.due.iter().take(limit).map(|(_, id)| *id).collect()
    }

    /// The commits that have made a claim due, or that have come while it is being read.
    pub fn pending(&self, id: Id) -> Option<PendingRefresh> {
        let claim = &self.claims[&id];
        let overlapping = self.overlap.iter().flat_map(Overlap::iter);
        let mut pending = PendingRefresh::of_all(overlapping.map(|(commit, _)| commit));
        if let Some(since) = claim.due_since {
            PendingRefresh { since, causes: claim.causes.clone() }.add_to(&mut pending);
        }
        pending
    }

    pub fn add(&mut self, id: Id, args: Arc<[Text]>, causes: Causes) {
        for (index, occurrence) in self.by_params.iter_mut().zip(&self.plan.occurrences) {
            index.insert(&occurrence.condition, Some(&args), id);
        }
        self.claims.insert(id, Claim { args, causes, ..Claim::default() });
    }

    pub fn remove(&mut self, id: Id) {
        self.reset(id, ClaimState::Unread);
        let claim = self.claims.remove(&id).expect(KNOWN);
        for (index, occurrence) in self.by_params.iter_mut().zip(&self.plan.occurrences) {
            index.remove(&occurrence.condition, Some(&claim.args), id);
        }
    }

    /// Drops a claim's witnesses, and its place among the due.
    fn reset(&mut self, id: Id, state: ClaimState) {
        let claim = self.claims.get_mut(&id).expect(KNOWN);
        for (i, mark) in std::mem::take(&mut claim.marks).into_iter().enumerate() {
            self.by_mark.remove(&(mark, id, (i / self.plan.axes.len()) as u32));
        }
        if let Some(since) = claim.due_since.take() {
            self.due.remove(&(since, id));
        }
        self.unmarked.remove(&id);
        self.doubted -= u64::from(std::mem::take(&mut claim.doubted));
        self.broken -= usize::from(claim.state == ClaimState::Broken);
        claim.state = state;
        claim.witnesses = 0;
    }

    pub fn make_due(&mut self, id: Id, since: Lsn, causes: &Causes) {
        let claim = self.claims.get_mut(&id).expect(KNOWN);
        claim.causes.merge(causes);
        if claim.due_since.is_none_or(|due| since < due) {
            if let Some(later) = claim.due_since.replace(since) {
                self.due.remove(&(later, id));
            }
            self.due.insert((since, id));
        }
    }

    pub fn take_change(&mut self, routed: &mut Routed<'_>) {
        let Routed { change, occurrence, number, .. } = *routed;
        for (row, is_new, _) in change.relevant(occurrence) {
            let may_add = occurrence.polarity.may_add(is_new);
            let may_remove = occurrence.polarity.may_add(!is_new);
            let (harms, helps) = match self.plan.goal {
                Goal::AtMost(_) => (may_add, may_remove),
                Goal::AtLeast(_) => (may_remove, may_add),
            };
            if harms {
                self.take_harm(&row, routed);
            }
            let may_be_broken =
                self.broken > 0 || self.overlap.is_some() || self.is_lone_and_unread();
            if helps && may_be_broken && self.mending == Mending::Matters {
                for id in self.matching(number, &row) {
                    self.take_effect(Effect::Helps(id), routed);
                }
            }
        }
    }

    fn take_harm(&mut self, row: &StreamedRow<'_>, routed: &mut Routed<'_>) {
        let routes = &routed.occurrence.routes;
        let slice = row.route(routes, |axis| &self.plan.axes[axis].kinds);
        let slice = slice.map(|(route, key)| mark(route.axis, &key));
        if let Some(mark) = slice {
            self.take_effect(Effect::Doubts(mark), routed);
        }
        let harms_all_matching = slice.is_none() || self.is_lone_and_unread();
        if !harms_all_matching {
            self.suspect(row, routed);
        }
        if !harms_all_matching && self.unmarked.is_empty() && !self.watches_unread {
            return;
        }
        let matching = self.matching(routed.number, row);
        // Where parameters pick no claims out, those that are unread must wait for their turn.
        self.watches_unread &= matching.len() <= MAX_SUSPECTED;
        for id in matching {
            let is_unread = self.watches_unread && self.claims[&id].state == ClaimState::Unread;
            if harms_all_matching || is_unread || self.unmarked.contains(&id) {
                self.take_effect(Effect::Harms(id), routed);
            }
        }
    }

    /// Every claim has been read, or is due.
    pub fn stop_watching_unread(&mut self) {
        self.watches_unread = false;
    }

    /// A standing rule's claim has no marks before its first read, so each change is noted as a cause.
    fn is_lone_and_unread(&self) -> bool {
        self.claims.len() == 1
            && self.claims.values().all(|claim| claim.state == ClaimState::Unread)
    }

    /// Once its witnesses are in doubt, a claim may be broken by the loss of any other row. Commits
    /// of several databases come in no common order, so there that loss may come first.
    fn suspect(&mut self, row: &StreamedRow<'_>, routed: &mut Routed<'_>) {
        let unsure: Vec<Id> = if self.plan.spans_databases() {
            self.matching(routed.number, row)
        } else {
            let due = self.due.iter().map(|(_, id)| *id);
            due.chain(self.reading.iter().copied()).take(MAX_SUSPECTED + 1).collect()
        };
        if unsure.len() > MAX_SUSPECTED {
            self.lacks_causes = true;
            return;
        }
        let condition = &routed.occurrence.condition;
        for id in unsure {
            if self
                .claims
                .get(&id)
                .is_some_and(|claim| row.meets(condition, &claim.args) != Answer::No)
            {
                self.take_effect(Effect::Suspects(id), routed);
            }
        }
    }

    /// The claims whose parameters a row may match.
    fn matching(&self, number: usize, row: &StreamedRow<'_>) -> Vec<Id> {
        let condition = &self.plan.occurrences[number].condition;
        let mut ids = Vec::new();
        self.by_params[number].probe(row, |id| ids.push(id));
        ids.retain(|id| row.meets(condition, &self.claims[id].args) != Answer::No);
        ids
    }

    fn take_effect(&mut self, effect: Effect<Id>, routed: &mut Routed<'_>) {
        let concerns_read = match effect {
            Effect::Doubts(_) => true,
            Effect::Harms(id) | Effect::Helps(id) | Effect::Suspects(id) => {
                self.claims[&id].state == ClaimState::Reading
            }
        };
        if concerns_read && let Some(overlap) = &mut self.overlap {
            overlap.push(routed.cause(), effect);
        }
        if !matches!(effect, Effect::Doubts(mark) if self.marked(mark).next().is_none()) {
            self.apply(effect, routed.cause());
        }
    }

    fn marked(&self, mark: Mark) -> impl Iterator<Item = (Id, u32)> {
        let from_mark = self.by_mark.range((mark, Id::FIRST, 0)..);
        from_mark.take_while(move |entry| entry.0 == mark).map(|&(_, id, witness)| (id, witness))
    }

    /// The claim, unless it has ended or its last read has seen this commit.
    fn unaware_of(&self, id: Id, commit: &Commit) -> Option<&Claim> {
        let claim = self.claims.get(&id)?;
        claim.snapshot.as_ref().is_none_or(|snapshot| !snapshot.sees(commit.xid)).then_some(claim)
    }

    fn apply(&mut self, effect: Effect<Id>, commit: &Cause) {
        let state = |id| self.unaware_of(id, commit).map(|claim| claim.state);
        match effect {
            Effect::Doubts(mark) => {
                let unaware = self.marked(mark).filter(|(id, _)| state(*id).is_some());
                for (id, witness) in unaware.collect::<Vec<_>>() {
                    self.doubt(id, witness, commit);
                }
            }
            Effect::Harms(id)
                if matches!(state(id), Some(ClaimState::True | ClaimState::Unread)) =>
            {
                self.make_due(id, commit.lsn, &Causes::of(commit));
            }
            Effect::Helps(id) if state(id) == Some(ClaimState::Broken) => {
                self.make_due(id, commit.lsn, &Causes::of(commit));
            }
            Effect::Helps(id) if state(id) == Some(ClaimState::Unread) => {
                self.add_cause(id, commit)
            }
            Effect::Suspects(id)
                if self.unaware_of(id, commit).is_some_and(Claim::awaits_read)
                    || (self.plan.spans_databases() && state(id) == Some(ClaimState::True)) =>
            {
                self.add_cause(id, commit);
            }
            Effect::Harms(_) | Effect::Helps(_) | Effect::Suspects(_) => {}
        }
    }

    fn add_cause(&mut self, id: Id, cause: &Cause) {
        self.claims.get_mut(&id).expect(KNOWN).causes.add(cause);
    }

    fn doubt(&mut self, id: Id, witness: u32, commit: &Cause) {
        let claim = self.claims.get_mut(&id).expect(KNOWN);
        let axes = self.plan.axes.len();
        for &mark in &claim.marks[witness as usize * axes..][..axes] {
            self.by_mark.remove(&(mark, id, witness));
        }
        claim.doubted += 1;
        self.doubted += 1;
        let too_many = f64::from(claim.doubted) > self.threshold * f64::from(claim.witnesses);
        if too_many || !self.plan.goal.is_met_by((claim.witnesses - claim.doubted).into()) {
            // Until now enough witnesses were left, so no earlier commit has broken it.
            self.make_due(id, commit.lsn, &Causes::of(commit));
        }
    }

    pub fn begin_reading(&mut self, ids: &[Id]) {
        ids.iter().for_each(|&id| self.reset(id, ClaimState::Reading));
        self.overlap = Some(Overlap::new(MAX_OVERLAP));
        self.reading = ids.to_vec();
    }

    /// Whether some commit that came during the read under way may have broken the claim.
    pub fn may_be_harmed_meanwhile(&self, id: Id) -> bool {
        let overlap = self.overlap.as_ref().expect("a read is under way");
        let harms = [Effect::Harms(id), Effect::Suspects(id)];
        self.lacks_causes
            || !overlap.is_whole()
            || overlap.iter().any(|(_, own)| harms.contains(own))
    }

    /// Takes a claim's rows, and gives the transactions that led to its being read.
    pub fn settle(&mut self, id: Id, rows: &[ResultRow], basis: Option<&Basis>) -> Causes {
        let claim = self.claims.get_mut(&id).expect(KNOWN);
        claim.snapshot = basis.map(|basis| basis.snapshot.clone());
        if self.plan.goal.is_met_by(rows.len() as u64) {
            claim.state = ClaimState::True;
            let axes = &self.plan.axes;
            let marks = rows.iter().flat_map(|row| {
                axes.iter().enumerate().map(|(number, axis)| Some(mark(number, &row.slice(axis)?)))
            });
            if let Some(marks) = marks.collect::<Option<Box<[Mark]>>>() {
                let entry = |(i, &mark): (usize, &Mark)| (mark, id, (i / axes.len()) as u32);
                self.by_mark.extend(marks.iter().enumerate().map(entry));
                claim.marks = marks;
                claim.witnesses = rows.len() as u32;
            } else {
                self.unmarked.insert(id);
            }
        } else {
            claim.state = ClaimState::Broken;
            self.broken += 1;
        }
        // The commit that did it may have been streamed while it was being read.
        let is_broken = claim.state == ClaimState::Broken;
        if is_broken || self.claims.len() == 1 {
            let guilty = if is_broken {
                [Effect::Harms(id), Effect::Suspects(id)]
            } else {
                [Effect::Helps(id); 2]
            };
            let overlap = self.overlap.as_ref().expect("a read is under way");
            let claim = self.claims.get_mut(&id).expect(KNOWN);
            for (cause, _) in overlap.iter().filter(|(_, effect)| guilty.contains(effect)) {
                claim.causes.add(cause);
            }
            if self.lacks_causes || !overlap.is_whole() {
                claim.causes.mark_incomplete();
            }
        }
        let claim = self.claims.get_mut(&id).expect(KNOWN);
        std::mem::take(&mut claim.causes).seen_by(claim.snapshot.as_deref())
    }

    /// Ends a read of these claims. Any that it has not settled are left unread.
    pub fn end_reading(&mut self, ids: &[Id], basis: Option<&Basis>) {
        let missed = self.overlap.take().expect("a read is under way").missed_by(basis);
        self.reading.clear();
        let first_missed = missed.effects.first().map(|(commit, _)| commit.lsn);
        for &id in ids {
            let Some(claim) = self.claims.get_mut(&id) else { continue };
            let unsure_since = first_missed.filter(|_| self.unmarked.contains(&id));
            if claim.state == ClaimState::Reading {
                claim.state = ClaimState::Unread;
            } else if let Some(since) = unsure_since.or(missed.dropped_since) {
                self.make_due(id, since, &Causes::unknown());
            }
        }
        for (commit, effect) in missed.effects {
            self.apply(effect, &commit);
        }
        self.lacks_causes &= basis.is_none() || !self.due.is_empty();
    }
}
