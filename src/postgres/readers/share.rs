//! Our readers take only a share of a server's free connections, and leave the rest to its users.

use std::{
    convert::Infallible,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
    time::Duration,
};

use tokio::sync::watch;

use crate::{error::Result, postgres::connect::Connection};

/// The connections that a monitor keeps besides its readers.
const FIXED_CONNECTIONS: usize = 5;
const ONE_IN: usize = 4;
/// One for a slow read, and one for all others meanwhile.
const MIN_POOL_SIZE: usize = 2;
const MAX_POOL_SIZE: usize = 16;
const MEASURE_EVERY: Duration = Duration::from_secs(2);

/// The connections to one server that all pools together may have.
#[derive(Default)]
pub struct Share {
    connections: AtomicUsize,
    pools: AtomicUsize,
}

/// Lets no more reads of one pool run at once than it may have connections.
pub struct ReadLimit {
    /// The share of each server that its reads take a connection on.
    shares: Vec<Arc<Share>>,
    running: watch::Sender<ReadCounts>,
}

#[derive(Default)]
struct ReadCounts {
    all: usize,
    /// The reads that no alarm is likely to wait for. They never take the last connection.
    unhurried: usize,
}

pub struct ReadPermit<'a> {
    limit: &'a ReadLimit,
    is_unhurried: bool,
}

impl Share {
    pub async fn measure(&self, db: &Connection) -> Result<()> {
        let room: i64 =
            db.scalar(include_str!("../../../sql/queries/room_for_connections.sql")).await?;
        let room = usize::try_from(room).unwrap_or(0).saturating_sub(FIXED_CONNECTIONS);
        self.connections.store(room / ONE_IN, Ordering::Relaxed);
        Ok(())
    }

    pub async fn follow(&self, db: &Connection) -> Result<Infallible> {
        loop {
            self.measure(db).await?;
            tokio::time::sleep(MEASURE_EVERY).await;
        }
    }

    fn for_each_pool(&self) -> usize {
        self.connections.load(Ordering::Relaxed) / self.pools.load(Ordering::Relaxed)
    }
}

impl ReadLimit {
    pub fn new(shares: Vec<Arc<Share>>) -> Self {
        shares.iter().for_each(|share| _ = share.pools.fetch_add(1, Ordering::Relaxed));
        Self { shares, running: watch::Sender::default() }
    }

    pub fn shares(&self) -> &[Arc<Share>] {
        &self.shares
    }

    pub fn size(&self) -> usize {
        let sizes = self.shares.iter().map(|share| share.for_each_pool());
        sizes.fold(MAX_POOL_SIZE, usize::min).max(MIN_POOL_SIZE)
    }

    pub async fn enter(&self, is_unhurried: bool) -> ReadPermit<'_> {
        let mut changes = self.running.subscribe();
        let try_to_enter = |running: &mut ReadCounts| {
            let size = self.size();
            let has_room = running.all < size && (!is_unhurried || running.unhurried + 1 < size);
            running.all += usize::from(has_room);
            running.unhurried += usize::from(has_room && is_unhurried);
            has_room
        };
        while !self.running.send_if_modified(try_to_enter) {
            changes.changed().await.expect("we have its sender");
        }
        ReadPermit { limit: self, is_unhurried }
    }
}

impl Drop for ReadLimit {
    fn drop(&mut self) {
        self.shares.iter().for_each(|share| _ = share.pools.fetch_sub(1, Ordering::Relaxed));
    }
}

impl Drop for ReadPermit<'_> {
    fn drop(&mut self) {
        self.limit.running.send_modify(|running| {
            running.all -= 1;
            running.unhurried -= usize::from(self.is_unhurried);
        });
    }
}
