//! Keeps out of the way of a restore. If we recreated a missing object in the middle of one, the
//! restore's own `CREATE` of it would fail.

use std::time::{Duration, Instant};

use super::Carryover;
use crate::{
    error::{Error, Result},
    postgres::{
        catalog::{Installed, publication, schema},
        connect::Connection,
    },
};

/// How long to wait for a dropped schema to come back. A restore through psql cannot be recognised
/// by its `application_name`, but it makes the schema again soon after dropping it.
const SCRIPT_TIMEOUT: Duration = Duration::from_secs(5);

/// Fails, to be tried again, while something of ours is missing that a restore may be about to
/// bring.
pub async fn require_none(db: &Connection, carryover: &mut Carryover) -> Result<()> {
    let installed = Installed::inspect(db).await?;
    let was_gone_at = carryover.schema_gone_at.take();
    if installed.is_current(&schema::API_DIGEST)
        && publication::find(db, publication::HOME).await?.is_some()
        && db.scalar("SELECT EXISTS (SELECT FROM invariant.progress)").await?
    {
        return Ok(());
    }
    let sql = "SELECT EXISTS (SELECT FROM pg_stat_activity WHERE datname = current_database() \
         AND application_name = 'pg_restore')";
    if db.scalar(sql).await? {
        return Err(Error::lost(
            "pg_restore is at work in this database, and may bring what is missing of ours",
        ));
    }
    if !carryover.has_streamed {
        return Ok(());
    }
    if let Some(damage) = installed.damage() {
        return Err(Error::lost(damage));
    }
    let gone_at = was_gone_at.unwrap_or_else(Instant::now);
    if !installed.exists() && gone_at.elapsed() < SCRIPT_TIMEOUT {
        carryover.schema_gone_at = Some(gone_at);
        return Err(Error::lost("schema invariant is gone, and a restore may bring it back"));
    }
    Ok(())
}
