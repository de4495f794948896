//! How far the slot can be moved without releasing a commit that waits for a synchronous standby.
//!
//! Postgres has one message for "you may forget this WAL" and for "I have a durable copy of it". If
//! `synchronous_standby_names` matches us, as `*` does, confirming a position acknowledges every
//! commit before it. The client is then told that its commit is safe, although no standby may have
//! it. So we confirm only a *settled* position: one before which no commit is waiting any more.
//!
//! Postgres does not say who is waiting, but a commit that waits is still open to every snapshot.
//! So once a second we note where the WAL ends and which transaction id comes next. That position
//! is settled as soon as a snapshot shows that all transactions before that id have ended:
//!
//! ```text
//! 1 s   the WAL ends at L, and the next id is 9. Transaction 7 is open: it may wait before L
//! 2 s   7 is still open, so L is not settled. We keep waiting for L, and not for a later end
//! 3 s   all before 9 have ended, so no commit waits before L. We may confirm up to L
//! ```
//!
//! Whenever we are not confirming such a position, we report no flushed position at all, and
//! Postgres does not count such a client as a standby. See
//! [`WalStream::report`](super::WalStream::report).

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
