//! Our own tables, which are all that the next monitor starts from.

use std::collections::BTreeMap;

use crate::{
    engine::{Batch, State, StoredRow, StoredView},
    order::Lsn,
    rule::RuleId,
};

#[derive(Default)]
pub struct Store {
    pub states: BTreeMap<RuleId, State>,
    rows: BTreeMap<(RuleId, u64), StoredRow>,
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

    pub fn views(&self) -> BTreeMap<RuleId, StoredView> {
        let view = |state: &State| StoredView {
            state: state.clone(),
            rows: self.rows(state.rule).cloned().collect(),
        };
        self.states.iter().map(|(&rule, state)| (rule, view(state))).collect()
    }
}
