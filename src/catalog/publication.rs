//! The publication: tables by name, whole, leaves only, and never one whose writes it would break.

use std::time::Duration;

use serde::Deserialize;
use tokio_postgres::{
    Statement,
    types::{Json, Type},
};

use crate::{
    analysis::Leaf,
    connect::Connection,
    error::{Error, Result},
    order::{Oid, Xid},
};

pub const NAME: &str = "pginvariant";
const OPTIONS: &str = "(publish = 'insert, update, delete, truncate', publish_via_partition_root = false)";

#[derive(Deserialize)]
struct Publication {
    ours: bool,
    all_tables: bool,
    whole: bool,
    members: Vec<Member>,
}

#[derive(Deserialize)]
pub struct Member {
    pub oid: Oid,
    pub sql: String,
    /// Why it must not stay.
    pub unfit: Option<String>,
}

pub async fn prepare(db: &Connection) -> Result<Statement> {
    Ok(db.prepare(include_str!("../../sql/queries/publication.sql")).await?)
}

/// Makes the publication, or undoes what someone did to its options. Gives its tables.
pub async fn ensure(db: &Connection, statement: &Statement) -> Result<Vec<Member>> {
    let found = db.query_opt(statement, &[]).await?.map(|row| row.try_get::<_, Json<Publication>>(0)).transpose()?;
    let (mend, members) = match found.map(|Json(publication)| publication) {
        Some(Publication { ours: false, .. }) => {
            return Err(Error::Fatal(format!(
                "publication {NAME} belongs to another role; drop it, or make the monitor's role its owner"
            )));
        }
        Some(Publication { all_tables: true, .. }) => {
            (format!("DROP PUBLICATION {NAME}; CREATE PUBLICATION {NAME} WITH {OPTIONS}"), Vec::new())
        }
        Some(Publication { whole: false, members, .. }) => {
            // Publishing updates again would break the writes to an unfit table, so that goes first.
            let (unfit, fit): (Vec<_>, Vec<_>) = members.into_iter().partition(|member| member.unfit.is_some());
            let drops: String = unfit
                .iter()
                .map(|member| format!("ALTER PUBLICATION {NAME} DROP TABLE ONLY {}; ", member.sql))
                .collect();
            (format!("{drops}ALTER PUBLICATION {NAME} SET {OPTIONS}"), fit)
        }
        Some(Publication { members, .. }) => return Ok(members),
        None => (format!("CREATE PUBLICATION {NAME} WITH {OPTIONS}"), Vec::new()),
    };
    tracing::info!(sql = mend, "setting up the publication");
    db.batch_execute(&format!("{}; {mend}", super::schema::AS_OWNER)).await?;
    Ok(members)
}

/// The lock that this waits for, up to `patience`, holds up no reader or writer.
pub async fn add(db: &Connection, leaf: &Leaf, patience: Duration) -> Result<()> {
    let added = async {
        db.batch_execute(&format!("BEGIN; SET LOCAL lock_timeout = {}", patience.as_millis())).await?;
        db.query_typed(&format!("ALTER PUBLICATION {NAME} ADD TABLE ONLY {}", leaf.sql), &[]).await?;
        // Only now that we hold its lock is the table sure to stay as we find it.
        let sql = "SELECT $1::regclass = $2 AND invariant._hazard($2) IS NULL AND (SELECT relkind = 'r' FROM pg_class WHERE oid = $2)";
        match db.query_typed_one(sql, &[(&leaf.sql, Type::TEXT), (&leaf.oid, Type::OID)]).await?.try_get(0)? {
            true => Ok(()),
            false => Err(Error::Busy(format!("{} changed while it was being published", leaf.sql))),
        }
    }
    .await;
    db.batch_execute(if added.is_ok() { "COMMIT" } else { "ROLLBACK" }).await?;
    added
}

pub async fn remove(db: &Connection, member: &Member) -> Result<()> {
    db.query_typed(&format!("ALTER PUBLICATION {NAME} DROP TABLE ONLY {}", member.sql), &[]).await?;
    Ok(())
}

/// A newly published table has a blind spot: what open transactions wrote to it before is never streamed.
pub struct BlindSpot {
    note: Statement,
    writers: Statement,
}

impl BlindSpot {
    pub async fn prepare(db: &Connection) -> Result<Self> {
        Ok(Self {
            note: db.prepare(include_str!("../../sql/queries/note_published.sql")).await?,
            writers: db.prepare(include_str!("../../sql/queries/blind_writers.sql")).await?,
        })
    }

    /// Those transactions that are still open.
    pub async fn writers(&self, db: &Connection, tables: &[Oid]) -> Result<Vec<Xid>> {
        db.execute(&self.note, &[]).await?;
        let rows = db.query(&self.writers, &[&tables]).await?;
        rows.iter().map(|row| Ok(Xid(row.try_get::<_, i64>(0)?.cast_unsigned()))).collect()
    }
}
