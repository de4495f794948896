//! Our commits, one at a time: what arises during one merges into the next. Every so often one is
//! also the heartbeat, and carries the position.

use std::time::{Duration, Instant};

use futures_util::future::LocalBoxFuture;
use tokio::sync::mpsc;

use super::MonitorStatus;
use crate::{
    engine::{Batch, Engine},
    error::Result,
    notify::Requeued,
    order::{Lsn, Timestamp},
    postgres::store::Store,
};

/// `invariant.monitor` calls a monitor live for 8 s after a heartbeat.
const HEARTBEAT_WHEN_IDLE: Duration = Duration::from_secs(3);
const HEARTBEAT_WHEN_BUSY: Duration = Duration::from_secs(1);

pub struct Writes<'a> {
    store: &'a Store,
    status: &'a MonitorStatus,
    /// Goes to the outbox.
    requeued: mpsc::UnboundedSender<Requeued>,
    current: Option<LocalBoxFuture<'a, Result<Option<Lsn>>>>,
    /// The position that is on disk, and so may be confirmed.
    pub stored: Lsn,
    heartbeat_at: Instant,
    heartbeats_begun: u64,
    /// How many heartbeats are on disk.
    pub heartbeats: u64,
}

impl<'a> Writes<'a> {
    pub fn new(
        store: &'a Store,
        status: &'a MonitorStatus,
        requeued: mpsc::UnboundedSender<Requeued>,
        stored: Lsn,
    ) -> Self {
        Self {
            store,
            status,
            requeued,
            current: None,
            stored,
            heartbeat_at: Instant::now(),
            heartbeats_begun: 0,
            heartbeats: 0,
        }
    }

    /// `None` while a commit is under way.
    pub fn heartbeat_at(&self) -> Option<Instant> {
        self.current.is_none().then_some(self.heartbeat_at)
    }

    /// Begins to store what the engine has, if it can. A heartbeat is dated back by `silence`, the
    /// time for which the stream has been quiet, so that a monitor with a dead stream stops being
    /// live.
    pub fn follow(&mut self, engine: &mut Engine, silence: Duration) {
        let now = Instant::now();
        match self.heartbeat_at() {
            Some(heartbeat_at) if heartbeat_at <= now => {
                let is_busy = engine.take_was_busy();
                self.heartbeats_begun += 1;
                self.heartbeat_at =
                    now + if is_busy { HEARTBEAT_WHEN_BUSY } else { HEARTBEAT_WHEN_IDLE };
                let alive_at = Some(engine.server_time(now) - silence);
                self.begin(Batch { alive_at, ..engine.take_checkpoint() });
            }
            Some(_) => engine.take_batch().into_iter().for_each(|batch| self.begin(batch)),
            None => {}
        }
    }

    fn begin(&mut self, batch: Batch) {
        let store = self.store;
        let status = self.status;
        let outbox = self.requeued.clone();
        let position = batch.position.filter(|position| *position > self.stored);
        let has_events = batch.news() > 0;
        self.current = Some(Box::pin(async move {
            let requeued = store.commit(Batch { position, ..batch }).await?;
            if has_events || !requeued.is_empty() {
                status.events.send_replace(());
            }
            requeued.into_iter().for_each(|sink| _ = outbox.send(sink));
            Ok(position)
        }));
    }

    /// Never ends if nothing is being stored. Safe to cancel.
    pub async fn finished(&mut self) -> Result<()> {
        let Some(current) = &mut self.current else { return std::future::pending().await };
        let position = current.await;
        self.current = None;
        self.stored = position?.unwrap_or(self.stored);
        self.heartbeats = self.heartbeats_begun;
        Ok(())
    }

    /// No other commit may be under way.
    pub async fn store_now(&mut self, batch: Batch) -> Result<()> {
        self.begin(batch);
        self.finished().await
    }

    /// Stores all that is left, and that we are no longer live.
    pub async fn store_last(&mut self, engine: &mut Engine) -> Result<()> {
        if self.current.is_some() {
            self.finished().await?;
        }
        let alive_at = Some(Timestamp::UNIX_EPOCH);
        self.store_now(Batch { alive_at, ..engine.take_checkpoint() }).await
    }
}
