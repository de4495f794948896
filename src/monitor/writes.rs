//! Our commits, one at a time: what arises during one merges into the next. Every so often one is
//! also the heartbeat, and carries the position.

use std::time::{Duration, Instant};

use futures_util::future::LocalBoxFuture;

use super::{Beacon, engine::Engine};
use crate::{
    error::Result,
    order::{Lsn, Timestamp},
    tally::Batch,
    view::Store,
};

/// `invariant.monitor` calls a monitor live for 8 s after a heartbeat.
const HEARTBEAT_WHEN_IDLE: Duration = Duration::from_secs(3);
const HEARTBEAT_WHEN_BUSY: Duration = Duration::from_secs(1);

pub struct Writes<'a> {
    store: &'a Store,
    beacon: &'a Beacon,
    current: Option<LocalBoxFuture<'a, Result<Option<Lsn>>>>,
    /// The position that is on disk, and so may be confirmed.
    pub stored: Lsn,
    heartbeat_at: Instant,
}

impl<'a> Writes<'a> {
    pub fn new(store: &'a Store, beacon: &'a Beacon, stored: Lsn) -> Self {
        Self { store, beacon, current: None, stored, heartbeat_at: Instant::now() }
    }

    /// `None` while a commit is under way.
    pub fn heartbeat_at(&self) -> Option<Instant> {
        self.current.is_none().then_some(self.heartbeat_at)
    }

    /// Begins to store what the engine has, if it can. We are only as alive as the stream is, which
    /// has been quiet for `silence`.
    pub fn follow(&mut self, engine: &mut Engine, silence: Duration) {
        let Some(beats) = self.heartbeat_at().map(|at| at <= Instant::now()) else { return };
        if beats {
            self.heartbeat_at =
                Instant::now() + if engine.take_was_busy() { HEARTBEAT_WHEN_BUSY } else { HEARTBEAT_WHEN_IDLE };
        }
        if let Some(batch) = engine.take_batch(beats) {
            self.begin(Batch { alive_at: beats.then(|| engine.time() - silence), ..batch });
        }
    }

    fn begin(&mut self, batch: Batch) {
        let (store, beacon) = (self.store, self.beacon);
        let (position, has_events) = (batch.position.filter(|position| *position > self.stored), batch.news() > 0);
        self.current = Some(Box::pin(async move {
            store.commit(Batch { position, ..batch }).await?;
            if has_events {
                beacon.events.send_replace(());
            }
            Ok(position)
        }));
    }

    /// Never ends if nothing is being stored. Safe to cancel.
    pub async fn finished(&mut self) -> Result<()> {
        let Some(current) = &mut self.current else { return std::future::pending().await };
        let position = current.await;
        self.current = None;
        self.stored = position?.unwrap_or(self.stored);
        Ok(())
    }

    /// Stores all that is left, and that we are no longer live.
    pub async fn farewell(&mut self, engine: &mut Engine) -> Result<()> {
        if self.current.is_some() {
            self.finished().await?;
        }
        self.begin(Batch { alive_at: Some(Timestamp::UNIX_EPOCH), ..engine.take_batch(true).unwrap_or_default() });
        self.finished().await
    }
}
