//! The reads that have become slow, which must give way to whoever waits for their locks.

use std::sync::Arc;

use dashmap::DashMap;
use tokio::sync::Notify;

use super::{pool::SLOW, reader::MARGIN};
use crate::{
    error::{Result, within},
    lists::list,
    planner::Plan,
    postgres::connect::Connection,
};

#[derive(Default)]
pub struct SlowReads {
    /// By their backends on the primary.
    running: DashMap<i32, Arc<Plan>>,
    became_slow: Notify,
}

/// Takes a backend off the list however its read ends.
pub struct Listed<'a>(&'a SlowReads, i32);

impl Drop for Listed<'_> {
    fn drop(&mut self) {
        self.0.running.remove(&self.1);
    }
}

impl SlowReads {
    pub(super) fn add(&self, pid: i32, plan: Arc<Plan>) -> Listed<'_> {
        self.running.insert(pid, plan);
        self.became_slow.notify_waiters();
        Listed(self, pid)
    }

    /// Waits until some reads of such plans are slow, and gives their backends.
    pub async fn wait_for(&self, is_meant: impl Fn(&Plan) -> bool) -> Vec<i32> {
        loop {
            let became_slow = self.became_slow.notified();
            let meant = self.running.iter().filter(|entry| is_meant(entry.value()));
            let pids: Vec<i32> = meant.map(|entry| *entry.key()).collect();
            if !pids.is_empty() {
                return pids;
            }
            became_slow.await;
        }
    }

    /// Cancels any read that keeps someone at home from a lock. It is tried again later.
    pub async fn yield_to_blocked(&self, db: &Connection) -> Result<()> {
        loop {
            let pids = array(&self.wait_for(|_| true).await);
            let sql = include_str!("../../../sql/queries/yield.sql").replace(":pids", &pids);
            if within(MARGIN, db.as_login(&sql)).await? > 0 {
                tracing::info!("cancelled a refresh that was blocking someone");
            }
            tokio::time::sleep(SLOW).await;
        }
    }

    /// Cancels the reads of these backends, but for those that have ended meanwhile.
    pub async fn cancel(&self, db: &Connection, mut pids: Vec<i32>) -> Result<()> {
        pids.retain(|pid| self.running.contains_key(pid));
        if !pids.is_empty() {
            let sql = format!("SELECT pg_cancel_backend(unnest('{}'::integer[]))", array(&pids));
            within(MARGIN, db.as_login(&sql)).await?;
        }
        Ok(())
    }
}

fn array(pids: &[i32]) -> String {
    format!("{{{}}}", list(pids, ",", i32::to_string))
}
