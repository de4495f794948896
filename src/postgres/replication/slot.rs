//! The replication slot, which keeps the WAL that we have yet to read.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use tokio_postgres::types::Type;

use super::ReplicationLink;
use crate::{
    error::{Error, Result},
    order::Lsn,
    postgres::connect::Connection,
    quote,
};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum SlotKind {
    /// It keeps WAL while no monitor runs.
    Permanent,
    /// It ends with our connection.
    Temporary,
}

impl std::fmt::Display for SlotKind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(f)
    }
}

#[derive(Deserialize)]
pub struct Slot {
    pub kind: SlotKind,
    /// `None` if the slot cannot be streamed from: invalidated, half made, or someone else's kind.
    pub confirmed: Option<Lsn>,
    active_pid: Option<i32>,
}

/// Slots belong to the cluster, so the name tells its databases apart.
pub async fn name(db: &Connection) -> Result<String> {
    db.scalar("SELECT 'pginvariant_' || oid FROM pg_database WHERE datname = current_database()")
        .await
}

/// Whether the server gives up a slot that is not read, before its WAL fills the disk.
pub async fn is_bounded(db: &Connection) -> Result<bool> {
    db.scalar(
        "SELECT current_setting('max_slot_wal_keep_size') <> '-1' \
         OR coalesce(current_setting('idle_replication_slot_timeout', true), '0') <> '0'",
    )
    .await
}

pub async fn find(db: &Connection, name: &str) -> Result<Option<Slot>> {
    Ok(db.json(include_str!("../../../sql/queries/slot.sql"), &[(&name, Type::TEXT)]).await?.pop())
}

/// Looks at the slot once no one is using it. Only the leader may call this, so any backend that
/// still uses the slot was left by an earlier leader, and is terminated.
pub async fn claim(db: &Connection, name: &str) -> Result<Option<Slot>> {
    let mut user = 0;
    for _ in 0..40 {
        match find(db, name).await? {
            Some(Slot { active_pid: Some(pid), .. }) => {
                user = pid;
                // Another role's process is not ours to end, and may yet end by itself.
                db.as_login(&format!("SELECT pg_terminate_backend({pid})")).await.ok();
                tokio::time::sleep(Duration::from_millis(50)).await;
            }
            slot => return Ok(slot),
        }
    }
    Err(Error::busy(format!(
        "replication slot {name} is in use by another process (pid {user}): a WAL sender that \
         hangs, or another role's"
    )))
}

pub async fn remove(db: &Connection, name: &str) -> Result<()> {
    if claim(db, name).await?.is_some() {
        db.as_login(&format!("SELECT pg_drop_replication_slot({})", quote::literal(name))).await?;
    }
    Ok(())
}

/// Makes a temporary copy, which lasts as long as `link`.
pub async fn copy(link: &mut ReplicationLink, original: &str, name: &str) -> Result<()> {
    let [original, name] = [original, name].map(quote::literal);
    let sql = format!("SELECT pg_copy_logical_replication_slot({original}, {name}, true)");
    link.command(&Connection::with_login_role(&sql)).await.map(drop).map_err(explain_shortage)
}

fn explain_shortage(error: Error) -> Error {
    match error.code() {
        "53400" => Error::fatal(format!(
            "{error}\nRaise max_replication_slots and restart the server, or drop a slot that \
             pg_replication_slots shows unused."
        )),
        _ => error,
    }
}

/// Makes the slot and says where it begins. Postgres first waits for every open transaction that
/// has written; the log names them.
pub async fn create(
    link: &mut ReplicationLink,
    db: &Connection,
    name: &str,
    kind: SlotKind,
) -> Result<Lsn> {
    let how = match kind {
        SlotKind::Temporary => "TEMPORARY LOGICAL pgoutput NOEXPORT_SNAPSHOT",
        SlotKind::Permanent if db.server_version >= 170_000 => {
            "LOGICAL pgoutput (SNAPSHOT 'nothing', FAILOVER)"
        }
        SlotKind::Permanent => "LOGICAL pgoutput NOEXPORT_SNAPSHOT",
    };
    let pid = link.pid;
    let command = format!("CREATE_REPLICATION_SLOT {name} {how}");
    let mut creating = std::pin::pin!(link.command(&command));
    let mut patience = Duration::from_secs(1);
    loop {
        match tokio::time::timeout(patience, &mut creating).await {
            Ok(Ok(row)) => return row.get(1).map_or("", String::as_str).parse(),
            Ok(Err(error)) => return Err(explain_shortage(error)),
            Err(_) => {
                let sql = include_str!("../../../sql/queries/slot_blockers.sql");
                for blocker in db.query_typed(sql, &[(&pid, Type::INT4)]).await? {
                    let blocker: &str = blocker.try_get(0)?;
                    tracing::warn!(
                        blocker,
                        "the replication slot cannot be made until an open transaction ends"
                    );
                }
                patience = (patience * 2).min(Duration::from_secs(60));
            }
        }
    }
}
