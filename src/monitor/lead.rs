//! One monitor leads a database: the one whose connection holds an advisory lock. All of them share
//! another lock, by which the last to stop knows that it is.

use std::time::Duration;

use super::{Carryover, MonitorStatus, Options, Role, slots::SlotPolicy};
use crate::{
    error::{Result, within},
    order::Timestamp,
    postgres::{
        catalog::{
            publication::{self, HOME},
            schema::{LEADER_LOCK, LOCK_CLASS, PRESENCE_LOCK},
        },
        connect::{Connection, Server, ServerKind},
        replication::slot::SlotKind,
    },
};

const BETWEEN_TRIES: Duration = Duration::from_millis(250);
const LEAVE_TIMEOUT: Duration = Duration::from_secs(2);

/// Identifies a monitor's backend. Process ids are reused, so a backend is the same one only if it
/// also began before `alive_at` and shares the monitors' lock.
#[derive(Clone, Copy)]
pub struct Backend {
    pid: i32,
    alive_at: Timestamp,
}

impl Backend {
    /// Ends the backend, which may not have noticed that we are gone and so still hold our locks.
    async fn end(self, db: &Connection) -> Result<()> {
        let Self { pid, alive_at } = self;
        let sql = format!(
            "SELECT pg_terminate_backend(pid, 1000) \
             FROM pg_stat_activity a JOIN pg_locks l USING (pid) \
             WHERE pid = {pid} AND a.backend_start < '{alive_at}' \
               AND a.datname = current_database() \
               AND (l.locktype, l.classid, l.objid) = ('advisory', {LOCK_CLASS}, {PRESENCE_LOCK})"
        );
        db.as_login(&sql).await.map(drop)
    }
}

async fn try_lock(db: &Connection, lock: i32) -> Result<bool> {
    db.scalar(&format!("SELECT pg_try_advisory_lock({LOCK_CLASS}, {lock})")).await
}

/// Waits until this connection leads.
pub async fn take(
    db: &Connection,
    carryover: &mut Carryover,
    status: &MonitorStatus,
) -> Result<()> {
    if let Some(former) = carryover.backend {
        former.end(db).await?;
    }
    let pid = db.backend_pid().await?;
    carryover.backend =
        Some(Backend { pid, alive_at: db.scalar("SELECT clock_timestamp()").await? });
    db.batch_execute(&format!("SELECT pg_advisory_lock_shared({LOCK_CLASS}, {PRESENCE_LOCK})"))
        .await?;
    if try_lock(db, LEADER_LOCK).await? {
        return Ok(());
    }
    tracing::info!("another monitor leads this database; standing by");
    status.set_role(Role::Standby);
    carryover.has_started = true;
    // If this standby hangs, the server ends its connection, so that no one counts on it to take
    // over.
    db.batch_execute("SET idle_session_timeout = '7s'").await?;
    // A waiting statement would hold a snapshot, and so hold back vacuum.
    while !within(Duration::from_secs(10), try_lock(db, LEADER_LOCK)).await? {
        tokio::time::sleep(BETWEEN_TRIES).await;
    }
    status.set_role(Role::Starting);
    Ok(db.batch_execute("SET idle_session_timeout = 0").await?)
}

/// The last monitor to stop drops the publication, unless a permanent slot needs it. With no one
/// to mend it, it would make the updates of a table fail that loses its key.
pub async fn leave(options: &Options, carryover: &Carryover) {
    let Some(backend) = carryover.backend else { return };
    let tidy = async {
        let (_, db) = Server::find(&options.primary, ServerKind::Primary).await?;
        let slots = SlotPolicy::choose(&db, options.slot).await?;
        let is_permanent = slots.has_permanent(&db).await?;
        let is_on_its_way_out = slots.kind == SlotKind::Temporary && carryover.streams_from_copy;
        if is_permanent && !is_on_its_way_out {
            return Ok(());
        }
        backend.end(&db).await?;
        if !(try_lock(&db, PRESENCE_LOCK).await? && try_lock(&db, LEADER_LOCK).await?) {
            return Ok(());
        }
        if is_permanent {
            slots.drop_permanent(&db).await?;
        }
        if within(LEAVE_TIMEOUT / 3, publication::discard_when_free(&db, HOME)).await.is_err() {
            // An open transaction that has called `invariant.unpublish` keeps it from being dropped.
            publication::make_harmless(&db, HOME).await?;
            tracing::warn!("the publication is locked, and so stays, without updates and deletes");
        }
        Ok(())
    };
    if let Err(error) = within(LEAVE_TIMEOUT, tidy).await {
        tracing::warn!(%error, "could not see whether publication pginvariant is still needed");
    }
}
