//! The active holds on one rule, with their expiry and grace. They outlast the rule's plans.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use chrono::TimeDelta;

use crate::{engine::blame::Causes, order::Timestamp, rule::HoldId, value::Text};

#[derive(Default)]
pub struct Holds {
    active: BTreeMap<HoldId, Active>,
    by_expiry: BTreeSet<(Timestamp, HoldId)>,
    /// Broken, but not yet for its whole grace: since when, and through whom.
    lapsing: BTreeMap<HoldId, (Timestamp, Causes)>,
    by_end_of_grace: BTreeSet<(Timestamp, HoldId)>,
    /// Holds on whose parameters the query fails, each with its error.
    failed: BTreeMap<HoldId, String>,
}

struct Active {
    args: Arc<[Text]>,
    expires_at: Timestamp,
}

impl Holds {
    pub fn len(&self) -> usize {
        self.active.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (HoldId, &Arc<[Text]>)> {
        self.active.iter().map(|(id, hold)| (*id, &hold.args))
    }

    pub fn ids_from(&self, first: HoldId) -> impl Iterator<Item = HoldId> {
        self.active.range(first..).map(|(id, _)| *id)
    }

    /// `None` if it has ended.
    pub fn args(&self, id: HoldId) -> Option<&Arc<[Text]>> {
        self.active.get(&id).map(|hold| &hold.args)
    }

    pub fn start(&mut self, id: HoldId, args: Arc<[Text]>, expires_at: Timestamp) {
        self.by_expiry.insert((expires_at, id));
        self.active.insert(id, Active { args, expires_at });
    }

    /// Says whether it was active.
    pub fn end(&mut self, id: HoldId) -> bool {
        let Some(hold) = self.active.remove(&id) else { return false };
        self.by_expiry.remove(&(hold.expires_at, id));
        self.lapsing.remove(&id);
        self.failed.remove(&id);
        true
    }

    /// A hold whose time is up by then.
    pub fn first_expired(&self, time: Timestamp) -> Option<HoldId> {
        self.by_expiry.first().filter(|(at, _)| *at <= time).map(|(_, id)| *id)
    }

    /// Takes a hold that was broken, and whose grace is over by then.
    pub fn take_lapsed(&mut self, time: Timestamp) -> Option<HoldId> {
        while self.by_end_of_grace.first()?.0 <= time {
            let (_, id) = self.by_end_of_grace.pop_first()?;
            if self.lapsing.contains_key(&id) {
                return Some(id);
            }
        }
        None
    }

    /// When the clock next matters.
    pub fn next_deadline(&self) -> Option<Timestamp> {
        let firsts = self.by_expiry.first().into_iter().chain(self.by_end_of_grace.first());
        firsts.map(|(at, _)| *at).min()
    }

    pub fn note_true(&mut self, id: HoldId) {
        self.failed.remove(&id);
        self.lapsing.remove(&id);
    }

    /// Gives the transactions that broke it, once it has been broken for its whole grace.
    pub fn note_broken(
        &mut self,
        id: HoldId,
        causes: Causes,
        at: Timestamp,
        grace: TimeDelta,
    ) -> Option<Causes> {
        self.failed.remove(&id);
        let (since, causes) = self.lapsing.entry(id).or_insert((at, causes));
        if *since + grace <= at {
            return Some(causes.clone());
        }
        self.by_end_of_grace.insert((*since + grace, id));
        None
    }

    pub fn note_failed(&mut self, id: HoldId, error: String) {
        self.failed.insert(id, error);
    }

    pub fn failed(&self) -> impl Iterator<Item = HoldId> {
        self.failed.keys().copied()
    }

    pub fn error(&self) -> Option<String> {
        let (id, error) = self.failed.first_key_value()?;
        Some(format!("hold {} cannot be checked: {error}", id.0))
    }
}
