//! One monitor leads a database: the one whose connection holds an advisory lock.

use std::time::Duration;

use super::{MonitorStatus, Role};
use crate::{
    catalog::schema::{LEADER_LOCK, LOCK_CLASS},
    connect::Connection,
    error::{Result, within},
    order::Timestamp,
};

const BETWEEN_TRIES: Duration = Duration::from_millis(250);

/// Identifies a leader's backend. Process ids are reused, so a backend is the same one only if it
/// also began before `alive_at` and holds the leader's lock.
#[derive(Clone, Copy)]
pub struct Backend {
    pid: i32,
    alive_at: Timestamp,
}

async fn try_lock(db: &Connection) -> Result<bool> {
    db.scalar(&format!("SELECT pg_try_advisory_lock({LOCK_CLASS}, {LEADER_LOCK})")).await
}

/// Waits until this connection leads. `former` is the one with which we led before.
pub async fn take(
    db: &Connection,
    former: Option<Backend>,
    status: &MonitorStatus,
    has_stood_by: &mut bool,
) -> Result<Backend> {
    if let Some(Backend { pid, alive_at }) = former {
        let sql = format!(
            "SELECT pg_terminate_backend(pid, 1000) FROM pg_stat_activity a \
             JOIN pg_locks l USING (pid) \
             WHERE pid = {pid} AND a.backend_start < '{alive_at}' \
             AND a.datname = current_database() \
               AND (l.locktype, l.classid, l.objid, l.granted) = ('advisory', {LOCK_CLASS}, \
               {LEADER_LOCK}, true)"
        );
        db.as_login(&sql).await?;
    }
    if !try_lock(db).await? {
        tracing::info!("another monitor leads this database; standing by");
        status.set_role(Role::Standby);
        *has_stood_by = true;
        // A waiting statement would hold a snapshot, and so hold back vacuum.
        while !within(Duration::from_secs(10), try_lock(db)).await? {
            tokio::time::sleep(BETWEEN_TRIES).await;
        }
        status.set_role(Role::Starting);
    }
    Ok(Backend {
        pid: db.backend_pid().await?,
        alive_at: db.scalar("SELECT clock_timestamp()").await?,
    })
}
