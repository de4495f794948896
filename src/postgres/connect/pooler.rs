//! Tells a pooler, whose backends serve others between our transactions, from a mere proxy.
//!
//! Either may make up the process id that it announces, so only their behaviour sets them apart.

use super::{Connection, Server};
use crate::error::Result;

/// The order in which two connections ask for their backend's process id. A pool that reuses the
/// backend last returned shows both the same id, and a round-robin pool shows one of them two ids.
const TURNS: [usize; 12] = [0, 0, 1, 0, 1, 1, 0, 1, 1, 0, 0, 1];

/// It only asks for process ids, and so leaves nothing behind.
pub async fn is_pooled(server: &Server, db: &Connection) -> Result<bool> {
    let own_pid = db.backend_pid().await?;
    if own_pid == db.claimed_pid {
        return Ok(false);
    }
    let other = server.open().await?;
    let pids = [own_pid, other.backend_pid().await?];
    for turn in TURNS {
        if [db, &other][turn].backend_pid().await? != pids[turn] {
            return Ok(true);
        }
    }
    Ok(pids[0] == pids[1])
}
