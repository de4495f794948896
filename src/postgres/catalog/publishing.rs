//! Brings a publication into line with the tables that are wanted, as far as locks allow, and finds
//! the writers that came too early for it.
//!
//! Postgres decides whether to stream a change by the publication as it was when the change was
//! made, and not at its commit. Publishing a table does not wait for the table's writers. So a
//! transaction that wrote to it just before can commit a change that is never streamed, and that
//! the rule's first read has not seen either. We call that transaction a *blind writer*:
//!
//! ```text
//! transaction 7   inserts into orders, and stays open
//! we              publish orders, and take the next id, 9, as the table's horizon
//! we              find that 7 is before the horizon and has written to orders: the rule is polled
//! transaction 7   commits. Its insert is not in the stream
//! we              see that 7 has ended, plan the rule again, and read it whole, with that insert
//! ```
//!
//! A transaction that begins after the horizon has all of its changes streamed.

use std::{
    collections::{BTreeSet, HashMap},
    time::{Duration, Instant},
};

use tokio_postgres::types::Type;

use super::publication::{self, Locker, PublicationName};
use crate::{
    error::Result,
    order::{Oid, Xid},
    postgres::connect::Connection,
    query::facts::Leaf,
};

const PUBLISH_TIMEOUT: Duration = Duration::from_millis(100);
/// Autovacuum gives way after a second.
const AUTOVACUUM_TIMEOUT: Duration = Duration::from_millis(1200);
/// Of the tables that are locked, so many are waited for in one batch.
const MAX_WAITS: usize = 2;
/// Most writers end within this, which spares their rules a spell of polling.
const BLIND_WRITER_TIMEOUT: Duration = Duration::from_millis(100);

/// Gives the tables that cannot be published now, each with the reason.
pub async fn add_all(
    db: &Connection,
    name: &PublicationName,
    role: Oid,
    wanted: Vec<&Leaf>,
    is_insistent: bool,
) -> Result<HashMap<Oid, String>> {
    let mut refusals = HashMap::new();
    if wanted.is_empty() {
        return Ok(refusals);
    }
    let lockers = publication::locked_tables(db).await?;
    let (mut singly, free): (Vec<&Leaf>, Vec<&Leaf>) =
        wanted.into_iter().partition(|leaf| lockers.contains_key(&leaf.oid));
    if publication::succeeds(publication::add(db, name, &free, role, PUBLISH_TIMEOUT).await)? {
        free.iter().for_each(|leaf| tracing::info!(table = leaf.sql, "published"));
    } else {
        singly.extend(free);
    }

    fastrand::shuffle(&mut singly);
    let mut waits = 0;
    for leaf in singly {
        let locker = lockers.get(&leaf.oid);
        if locker.is_some() && waits >= MAX_WAITS {
            refusals.insert(leaf.oid, "it is locked".into());
            continue;
        }
        waits += usize::from(locker.is_some());
        let timeout = if is_insistent && locker == Some(&Locker::Autovacuum) {
            AUTOVACUUM_TIMEOUT
        } else {
            PUBLISH_TIMEOUT
        };
        match publication::add(db, name, &[leaf], role, timeout).await {
            Ok(()) => tracing::info!(table = leaf.sql, "published"),
            Err(error) if error.is_about_statement() => {
                drop(refusals.insert(leaf.oid, error.to_string()))
            }
            Err(other) => return Err(other),
        }
    }
    Ok(refusals)
}

/// Why a table's changes do not all come yet. `refusals` are from [`add_all`].
pub fn why_not(leaf: &Leaf, refusals: &HashMap<Oid, String>) -> String {
    match refusals.get(&leaf.oid) {
        Some(error) => format!("{} cannot be published yet: {error}", leaf.sql),
        None if leaf.published => format!("{} is not published with all changes yet", leaf.sql),
        None => format!("{} is not published yet", leaf.sql),
    }
}

/// Takes out all other tables, and says whether none is left.
pub async fn keep_only(
    db: &Connection,
    name: &PublicationName,
    wanted: &BTreeSet<Oid>,
) -> Result<bool> {
    let mut unwanted = publication::members(db, name).await?;
    unwanted.retain(|member| !wanted.contains(&member.oid));
    if unwanted.is_empty() {
        return Ok(true);
    }
    let locked = publication::locked_tables(db).await?;
    let are_all_free =
        unwanted.extract_if(.., |member| locked.contains_key(&member.oid)).count() == 0;
    Ok(publication::succeeds(publication::remove(db, name, &unwanted).await)? && are_all_free)
}

/// A table's horizon is an id that is later than that of any transaction which wrote to it before
/// it was published. A table is left out if all transactions before its horizon have ended.
pub async fn horizons_at_home(db: &Connection, tables: &[Oid]) -> Result<Vec<(Oid, Xid)>> {
    db.query_typed(include_str!("../../../sql/queries/note_published.sql"), &[]).await?;
    let sql = include_str!("../../../sql/queries/horizons.sql");
    db.pairs(sql, &[(&tables, Type::OID_ARRAY)]).await.map(with_xids)
}

/// A newly published table has a blind spot: what open transactions wrote to it before is never
/// streamed. This gives each such table with each such transaction.
pub async fn blind_writers(
    db: &Connection,
    horizons: &[(Oid, Xid)],
    may_wait: bool,
) -> Result<Vec<(Oid, Xid)>> {
    let (tables, xids): (Vec<Oid>, Vec<i64>) =
        horizons.iter().map(|(table, xid)| (*table, xid.0.cast_signed())).unzip();
    let sql = include_str!("../../../sql/queries/blind_writers.sql");
    let began = Instant::now();
    loop {
        let writers =
            db.pairs(sql, &[(&tables, Type::OID_ARRAY), (&xids, Type::INT8_ARRAY)]).await?;
        if writers.is_empty() || !may_wait || began.elapsed() > BLIND_WRITER_TIMEOUT {
            return Ok(with_xids(writers));
        }
        tokio::time::sleep(BLIND_WRITER_TIMEOUT / 20).await;
    }
}

/// Why a rule is polled meanwhile.
pub fn blind_spot(writer: Xid) -> String {
    format!(
        "transaction {} wrote to its tables before they were published, and is still open",
        writer.0
    )
}

fn with_xids(rows: Vec<(Oid, i64)>) -> Vec<(Oid, Xid)> {
    rows.into_iter().map(|(table, xid)| (table, Xid(xid.cast_unsigned()))).collect()
}
