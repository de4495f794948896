//! Reads holds from our tables, with what is left to do for each.

use std::ops::RangeInclusive;

use tokio_postgres::{Row, Statement, types::Json};

use crate::{
    engine::{Hold, HoldState},
    error::Result,
    order::Lsn,
    postgres::connect::Connection,
    rule::HoldId,
    value::texts,
};

const HOLDS: &str = include_str!("../../sql/queries/holds.sql");

pub struct HoldReader {
    by_id: Statement,
}

impl HoldReader {
    pub const PAGE: usize = 10_000;

    pub async fn new(db: &Connection) -> Result<Self> {
        let sql = format!(
            "SELECT h.*, hint.n FROM unnest($1::bigint[]) WITH ORDINALITY hint(id, n), \
             LATERAL ({HOLDS} WHERE h.id = hint.id OFFSET 0) h"
        );
        Ok(Self { by_id: db.prepare(&sql).await? })
    }

    /// Takes ids, each with the commit that told us of it.
    pub async fn listed(&self, db: &Connection, hinted: &[(HoldId, Lsn)]) -> Result<Vec<Hold>> {
        let ids: Vec<i64> = hinted.iter().map(|(id, _)| id.0).collect();
        let hinted_at =
            |row: &Row| -> Result<Lsn> { Ok(hinted[row.try_get::<_, i64>("n")? as usize - 1].1) };
        let rows = db.query(&self.by_id, &[&ids]).await?;
        rows.iter().map(|row| hold(row, hinted_at(row)?)).collect()
    }

    /// The first holds in a range. Those that are over are left out, unless a hint has named the
    /// range, since they may then have just been released.
    pub async fn page(
        &self,
        db: &Connection,
        ids: RangeInclusive<HoldId>,
        hinted_at: Option<Lsn>,
    ) -> Result<Vec<Hold>> {
        let sql = format!(
            "SELECT * FROM ({HOLDS} WHERE h.id BETWEEN $1 AND $2 ORDER BY h.id OFFSET 0) h \
             WHERE $3 OR state <> '\"over\"' LIMIT {}",
            Self::PAGE
        );
        let rows = db.query(&sql, &[&ids.start().0, &ids.end().0, &hinted_at.is_some()]).await?;
        rows.iter().map(|row| hold(row, hinted_at.unwrap_or_default())).collect()
    }
}

fn hold(row: &Row, since: Lsn) -> Result<Hold> {
    Ok(Hold {
        id: HoldId(row.try_get("id")?),
        version: row.try_get("version")?,
        args: texts(row.try_get("args")?),
        expires_at: row.try_get("expires_at")?,
        state: row.try_get::<_, Json<HoldState>>("state")?.0,
        since,
    })
}
