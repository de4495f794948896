//! Our own tables, which are all that the next monitor starts from.

use std::collections::BTreeMap;

use crate::{
    engine::{Acknowledgement, Batch, State, StoredRow, StoredView, record::AcknowledgementId},
    order::{Lsn, Timestamp},
    rule::RuleId,
};

#[derive(Default)]
pub struct Store {
    pub states: BTreeMap<RuleId, State>,
    rows: BTreeMap<(RuleId, u64), StoredRow>,
    /// Each with whether a monitor has heeded it.
    pub acknowledgements: BTreeMap<AcknowledgementId, (Acknowledgement, bool)>,
    last_acknowledgement: i64,
    pub position: Lsn,
    pub synced: Lsn,
    pub stall: Option<String>,
}

impl Store {
    pub fn apply(&mut self, batch: &Batch) {
        for removed in &batch.removed {
            for &id in &removed.ids {
                self.rows.remove(&(removed.rule, id));
            }
        }
        self.rows.extend(batch.rows.iter().map(|row| ((row.rule, row.id), row.clone())));
        self.acknowledgements.retain(|id, _| !batch.lapsed.contains(id));
        for (id, (_, is_heeded)) in &mut self.acknowledgements {
            *is_heeded |= batch.heeded.contains(id);
        }
        self.states.extend(batch.states.iter().map(|state| (state.rule, state.clone())));
        self.position = self.position.max(batch.position.unwrap_or_default());
        self.synced = self.synced.max(batch.synced.unwrap_or_default());
        if let Some(stall) = &batch.stall {
            self.stall.clone_from(stall);
        }
    }

    pub fn rows(&self, rule: RuleId) -> impl Iterator<Item = &StoredRow> {
        self.rows.range((rule, 0)..=(rule, u64::MAX)).map(|(_, row)| row)
    }

    /// As an operator's call does.
    pub fn acknowledge(&mut self, row: &StoredRow, expires_at: Option<Timestamp>) {
        self.last_acknowledgement += 1;
        let id = AcknowledgementId(self.last_acknowledgement);
        let StoredRow { rule, key, since, .. } = row.clone();
        self.acknowledgements
            .insert(id, (Acknowledgement { id, rule, key, since, expires_at }, false));
    }

    pub fn has_had_acknowledgements(&self) -> bool {
        self.last_acknowledgement > 0
    }

    pub fn acknowledgements(&self, are_heeded: bool) -> impl Iterator<Item = &Acknowledgement> {
        let all = self.acknowledgements.values();
        all.filter(move |(_, is_heeded)| *is_heeded == are_heeded).map(|(one, _)| one)
    }

    /// The one that the monitor has heeded for this row.
    pub fn acknowledgement_of(&self, row: &StoredRow) -> Option<&Acknowledgement> {
        self.acknowledgements(true)
            .find(|one| (one.rule, &one.key, one.since) == (row.rule, &row.key, row.since))
    }

    pub fn views(&self) -> BTreeMap<RuleId, StoredView> {
        let view = |state: &State| StoredView {
            state: state.clone(),
            rows: self.rows(state.rule).cloned().collect(),
            acknowledgements: self
                .acknowledgements(true)
                .filter(|one| one.rule == state.rule)
                .cloned()
                .collect(),
        };
        self.states.iter().map(|(&rule, state)| (rule, view(state))).collect()
    }
}
