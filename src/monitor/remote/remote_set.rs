//! The remotes as the catalog watcher deals with them: it learns what they know, says which tables
//! it wants of them, and stores their health.

use std::{
    collections::BTreeMap,
    rc::Rc,
    sync::Arc,
    time::{Duration, Instant},
};

use serde_json::json;
use tokio_postgres::types::{Json, Type};

use super::Remote;
use crate::{
    error::Result,
    order::Oid,
    postgres::{
        catalog::remote::{KnownRemotes, WantedTable},
        connect::Connection,
    },
};

const RECORD_LAG_EVERY: Duration = Duration::from_secs(2);

pub struct RemoteSet {
    remotes: Rc<[Remote]>,
    /// When they were last stored, and their lags then. `None` if they must be stored now.
    recorded: Option<(Instant, Vec<u64>)>,
}

impl RemoteSet {
    pub fn new(remotes: Rc<[Remote]>) -> Self {
        Self { remotes, recorded: None }
    }

    /// Brings `known` up to date, and says whether it has changed.
    pub fn update(&mut self, known: &mut KnownRemotes) -> bool {
        let is_known = |remote: &Remote| {
            known
                .0
                .get(&remote.name)
                .is_some_and(|facts| Arc::ptr_eq(facts, &remote.facts.borrow()))
        };
        if known.0.len() == self.remotes.len() && self.remotes.iter().all(is_known) {
            return false;
        }
        let facts = |remote: &Remote| (remote.name.clone(), remote.facts.borrow().clone());
        known.0 = self.remotes.iter().map(facts).collect();
        self.recorded = None;
        true
    }

    pub fn want<'a>(&self, all: impl Iterator<Item = &'a WantedTable> + Clone) {
        for remote in self.remotes.iter() {
            let mut merged: BTreeMap<Oid, WantedTable> = BTreeMap::new();
            for want in all.clone().filter(|want| *want.definition.server == *remote.name) {
                let same = merged.entry(want.definition.oid).or_insert_with(|| want.clone());
                same.columns.extend(want.columns.iter().cloned());
            }
            let wants: Vec<WantedTable> = merged.into_values().collect();
            if *remote.wants.borrow() != wants {
                remote.wants.replace(wants);
                remote.has_work.notify_one();
            }
        }
    }

    pub async fn record(&mut self, db: &Connection) -> Result<()> {
        let lags: Vec<u64> = self.remotes.iter().map(|remote| remote.lag_bytes.get()).collect();
        let is_fresh =
            |(at, known): &(Instant, _)| *known == lags || at.elapsed() < RECORD_LAG_EVERY;
        if self.recorded.as_ref().is_some_and(is_fresh) {
            return Ok(());
        }
        let row = |remote: &Remote| {
            let (facts, error) = (remote.facts.borrow(), remote.error.borrow());
            json!({
                "name": remote.name,
                "live": error.is_none(),
                "lag_bytes": error.is_none().then(|| remote.lag_bytes.get()),
                "error": *error,
                "facts": *facts,
            })
        };
        let rows: Vec<_> = self.remotes.iter().map(row).collect();
        let sql = include_str!("../../../sql/queries/record_remotes.sql");
        let stored = db.query_typed(sql, &[(&Json(rows), Type::JSONB)]).await;
        if crate::postgres::catalog::publication::succeeds(stored.map(drop).map_err(Into::into))? {
            self.recorded = Some((Instant::now(), lags));
        }
        Ok(())
    }
}
