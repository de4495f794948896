//! One monitor leads a database: the one whose connection holds an advisory lock.

use std::time::Duration;

use tokio_postgres::types::Type;

use super::{Beacon, Role};
use crate::{
    catalog::schema::{LEADER_LOCK, LOCK_CLASS},
    connect::Connection,
    error::{Result, within},
    order::Timestamp,
};

const BETWEEN_TRIES: Duration = Duration::from_millis(250);

/// A process id may be used again, but not with the same start.
#[derive(Clone, Copy)]
pub struct Backend(i32, Timestamp);

pub async fn try_lock(db: &Connection) -> Result<bool> {
    db.scalar(&format!("SELECT pg_try_advisory_lock({LOCK_CLASS}, {LEADER_LOCK})")).await
}

/// Waits until this connection leads. `former` is the one with which we led before.
pub async fn take(db: &Connection, former: Option<Backend>, beacon: &Beacon) -> Result<Backend> {
    if let Some(Backend(pid, start)) = former {
        let sql = "SELECT pg_terminate_backend(pid, 1000) FROM pg_stat_activity WHERE pid = $1 AND backend_start = $2";
        db.query_typed(sql, &[(&pid, Type::INT4), (&start, Type::TIMESTAMPTZ)]).await?;
    }
    if !try_lock(db).await? {
        tracing::info!("another monitor leads this database; standing by");
        beacon.set_role(Role::Standby);
        // A waiting statement would hold a snapshot, and so hold back vacuum.
        while !within(Duration::from_secs(10), try_lock(db)).await? {
            tokio::time::sleep(BETWEEN_TRIES).await;
        }
        beacon.set_role(Role::Starting);
    }
    let row =
        db.query_typed_one("SELECT pid, backend_start FROM pg_stat_activity WHERE pid = pg_backend_pid()", &[]).await?;
    Ok(Backend(row.try_get(0)?, row.try_get::<_, Option<Timestamp>>(1)?.unwrap_or_default()))
}
