//! The replication slot, which keeps WAL for us while we are away.

use std::time::Duration;

use serde::Deserialize;
use tokio_postgres::types::Type;

use super::Link;
use crate::{
    connect::Connection,
    error::{Error, Result},
    order::Lsn,
    quote,
};

#[derive(Deserialize)]
pub struct Slot {
    /// `None` if the slot cannot be streamed from: invalidated, half made, or someone else's kind.
    pub confirmed: Option<Lsn>,
    active_pid: Option<i32>,
}

/// Slots belong to the cluster, so the name tells its databases apart.
pub async fn name(db: &Connection) -> Result<String> {
    db.scalar("SELECT 'pginvariant_' || oid FROM pg_database WHERE datname = current_database()")
        .await
}

pub async fn find(db: &Connection, name: &str) -> Result<Option<Slot>> {
    Ok(db.json(include_str!("../../sql/queries/slot.sql"), &[(&name, Type::TEXT)]).await?.pop())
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

/// Makes the slot and says where it begins. Postgres first waits for every open transaction that
/// has written; the log names them.
pub async fn create(link: &mut Link, db: &Connection, name: &str, temporary: bool) -> Result<Lsn> {
    let how = match temporary {
        true => "TEMPORARY LOGICAL pgoutput NOEXPORT_SNAPSHOT",
        false if db.server_version >= 170_000 => "LOGICAL pgoutput (SNAPSHOT 'nothing', FAILOVER)",
        false => "LOGICAL pgoutput NOEXPORT_SNAPSHOT",
    };
    let pid = link.pid;
    let command = format!("CREATE_REPLICATION_SLOT {name} {how}");
    let mut creating = std::pin::pin!(link.command(&command));
    let mut patience = Duration::from_secs(1);
    loop {
        match tokio::time::timeout(patience, &mut creating).await {
            Ok(Ok(row)) => return row.get(1).map_or("", String::as_str).parse(),
            Ok(Err(error)) if error.code() == "53400" => {
                return Err(Error::fatal(format!(
                    "{error}\nRaise max_replication_slots and restart the server, or drop a slot \
                     that pg_replication_slots shows unused."
                )));
            }
            Ok(Err(error)) => return Err(error),
            Err(_) => {
                for blocker in db
                    .query_typed(
                        include_str!("../../sql/queries/slot_blockers.sql"),
                        &[(&pid, Type::INT4)],
                    )
                    .await?
                {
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
