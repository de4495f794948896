//! How far the slot can be moved without releasing a commit that waits for a synchronous standby.
//!
//! Postgres has one message for "you may forget this WAL" and for "I have a durable copy of it". If
//! `synchronous_standby_names` matches us, as `*` does, confirming a position acknowledges every
//! commit before it, although no standby may have those. So we confirm only positions before which
//! no commit is waiting any more. A commit that waits is still open to every snapshot:
//!
//! ```text
//! look 1   the WAL ends at L, and the next transaction will be N; 7 is open, and may wait before L
//! look 2   7 is still open
//! look 3   all before N have ended, so no one waits before L: L is settled
//! ```
//!
//! At all other times we report no flushed position, and Postgres does not count such a client as a
//! standby. See [`WalStream::report`](super::WalStream::report).

use std::{cell::Cell, convert::Infallible, time::Duration};

use crate::{
    error::Result,
    order::{Lsn, Snapshot, Xid},
    postgres::connect::Connection,
};

const LOOK_EVERY: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Settled(Cell<Lsn>);

/// Every commit before `end_of_wal` is of a transaction before `next_xid`.
#[derive(Clone, Copy)]
struct Frontier {
    end_of_wal: Lsn,
    next_xid: Xid,
}

impl Settled {
    pub fn position(&self) -> Lsn {
        self.0.get()
    }

    pub async fn follow(&self, db: &Connection) -> Result<Infallible> {
        let look = db.prepare(include_str!("../../../sql/queries/frontier.sql")).await?;
        let mut awaited: Option<Frontier> = None;
        loop {
            let row = db.query_one(&look, &[]).await?;
            let snapshot: Snapshot = row.try_get::<_, &str>(0)?.parse()?;
            let latest = Frontier {
                end_of_wal: row.try_get::<_, &str>(1)?.parse()?,
                next_xid: Xid(row.try_get::<_, i64>(2)?.cast_unsigned()),
            };
            let mut frontiers = [Some(latest), awaited].into_iter().flatten();
            match frontiers.find(|frontier| snapshot.sees_all_before(frontier.next_xid)) {
                Some(passed) => {
                    self.0.set(passed.end_of_wal);
                    awaited = Some(latest);
                }
                None => _ = awaited.get_or_insert(latest),
            }
            tokio::time::sleep(LOOK_EVERY).await;
        }
    }
}
