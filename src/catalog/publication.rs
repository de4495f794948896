//! The publication: tables by name, whole, leaves only, and never one whose writes it would break.

use std::{collections::HashMap, time::Duration};

use serde::Deserialize;
use tokio_postgres::types::Type;

use super::{
    leaves,
    schema::{AS_OWNER, LOCK_CLASS, MIGRATION_LOCK, USUAL_PATH},
};
use crate::{
    analysis::Leaf,
    connect::Connection,
    error::{Error, Result},
    order::{Oid, Xid},
};

pub const NAME: &str = "pginvariant";
const ALL_CHANGES: &str = "publish = 'insert, update, delete, truncate'";
/// Neither of these needs a replica identity.
const HARMLESS_CHANGES: &str = "publish = 'insert, truncate'";
/// Each takes a lock, and the server's table of those is shared.
const MAX_TABLES_AT_ONCE: usize = 500;
/// Far below `deadlock_timeout`, so that of us and a migration it is always we who give way.
const LOCK_TIMEOUT: Duration = Duration::from_millis(100);

#[derive(Deserialize)]
pub struct Publication {
    /// Its owner, if that is not a role of ours.
    stranger: Option<String>,
    all_tables: bool,
    publishes_all_changes: bool,
    publishes_changes_of_rows: bool,
    via_root: bool,
    /// Changes when it or its list of tables does.
    pub digest: String,
    /// Members with a row filter or a column list.
    filtered: Vec<Oid>,
    suspects: Vec<Oid>,
    #[serde(skip)]
    elsewhere: leaves::KeptElsewhere,
}

#[derive(Deserialize)]
pub struct Member {
    pub oid: Oid,
    pub sql: String,
    is_ours: bool,
}

/// What keeps a table from being published or unpublished just now.
#[derive(Clone, Copy, PartialEq)]
pub enum Locker {
    /// Postgres cancels it once someone has waited a second for its lock.
    Autovacuum,
    Other,
}

pub async fn find(db: &Connection) -> Result<Option<Publication>> {
    let elsewhere = leaves::kept_elsewhere(db).await?;
    let oids: Vec<Oid> = elsewhere.keys().copied().collect();
    let found = db
        .json(include_str!("../../sql/queries/publication.sql"), &[(&oids, Type::OID_ARRAY)])
        .await?
        .pop();
    if let Some(Publication { stranger: Some(owner), .. }) = &found {
        let user: String = db.scalar("SELECT quote_ident(current_user)").await?;
        return Err(Error::fatal(format!(
            "publication {NAME} belongs to role {owner}\nRun: \
             ALTER PUBLICATION {NAME} OWNER TO {user};"
        )));
    }
    Ok(found.map(|publication| Publication { elsewhere, ..publication }))
}

pub async fn create(db: &Connection) -> Result<()> {
    tracing::info!("making the publication");
    alter(db, &format!("CREATE PUBLICATION {NAME} WITH ({ALL_CHANGES})"), AS_OWNER).await
}

impl Publication {
    /// Takes out the tables that it harms, and undoes what someone did to its options.
    pub async fn mend(&self, db: &Connection, role: Oid) -> Result<()> {
        if self.all_tables {
            tracing::warn!("the publication has all tables; making it anew");
            return remake(db, &[]).await;
        }
        let mut unfit = Vec::new();
        for entry in leaves::read(db, &[&self.suspects[..], &self.filtered].concat(), role).await? {
            let filtered = self
                .filtered
                .contains(&entry.oid)
                .then(|| "it has a row filter or a column list".into());
            if let Some(reason) =
                entry.unfitness(&self.elsewhere).map(|obstacle| obstacle.to_string()).or(filtered)
            {
                if self.publishes_changes_of_rows {
                    tracing::warn!(
                        table = entry.sql,
                        reason,
                        "taking a table out of the publication"
                    );
                }
                unfit.push(Member { oid: entry.oid, sql: entry.sql, is_ours: true });
            }
        }
        if !unfit.is_empty() {
            return self.expel(db, &unfit).await;
        }
        if !self.publishes_all_changes || self.via_root {
            tracing::info!("having the publication publish all changes again");
            // Naming this option takes a lock that a migration may hold.
            let leaves = if self.via_root { ", publish_via_partition_root = false" } else { "" };
            // Changes that open transactions made under the old options are never streamed, so
            // every table must count as newly published: see `blind_writers`.
            let forget = "DELETE FROM invariant.published";
            alter(db, &format!("ALTER PUBLICATION {NAME} SET ({ALL_CHANGES}{leaves})"), forget)
                .await?;
        }
        Ok(())
    }

    /// The application's writes to these tables fail for as long as they are published. So we try
    /// three ways, each needing fewer locks than the one before but leaving more rules polled: take
    /// the tables out, make the publication anew without them, or stop publishing updates and
    /// deletes.
    async fn expel(&self, db: &Connection, unfit: &[Member]) -> Result<()> {
        let locked = locked_tables(db).await?;
        if !unfit.iter().any(|member| locked.contains_key(&member.oid))
            && succeeds(remove(db, unfit).await)?
        {
            return Ok(());
        }
        let mut kept = members(db).await?;
        kept.retain(|member| member.is_ours && !locked.contains_key(&member.oid));
        kept.retain(|member| unfit.iter().all(|other| other.oid != member.oid));
        // Those that are left out are polled until their rules have published them again.
        kept.truncate(MAX_TABLES_AT_ONCE);
        if succeeds(remake(db, &kept).await)? {
            tracing::info!("made the publication anew, without the tables that are locked");
        } else if self.publishes_changes_of_rows {
            tracing::warn!(
                "the publication is locked, so it publishes no updates or deletes for now, and \
                 rules are polled"
            );
            alter(db, &format!("ALTER PUBLICATION {NAME} SET ({HARMLESS_CHANGES})"), "").await?;
        }
        Ok(())
    }
}

/// In one commit, so that the stream is never without it.
async fn remake(db: &Connection, kept: &[Member]) -> Result<()> {
    let tables = if kept.is_empty() {
        String::new()
    } else {
        format!("FOR TABLE {}", only(kept.iter().map(|m| &m.sql)))
    };
    let work = async {
        require_no_migration(db).await?;
        let owner: String = db
            .scalar("SELECT nspowner::regrole::text FROM pg_namespace WHERE nspname = 'invariant'")
            .await?;
        let sql = format!(
            "DROP PUBLICATION {NAME}; CREATE PUBLICATION {NAME} {tables} WITH ({ALL_CHANGES}); \
             ALTER PUBLICATION {NAME} OWNER TO {owner}"
        );
        alter(db, &sql, "").await
    };
    db.transaction("", work).await
}

/// All or none, in chunks. The locks that this waits for, up to `patience`, hold up no reader or
/// writer.
pub async fn add(db: &Connection, all: &[&Leaf], role: Oid, patience: Duration) -> Result<()> {
    for chunk in all.chunks(MAX_TABLES_AT_ONCE) {
        let tables = only(chunk.iter().map(|leaf| &leaf.sql));
        let work = async {
            // First the tables, so that we hold nothing that a migration could want while we wait
            // for it.
            let lock = format!(
                "SET LOCAL lock_timeout = {}; LOCK {tables} IN SHARE UPDATE EXCLUSIVE MODE",
                patience.as_millis()
            );
            db.batch_execute(&lock).await?;
            require_no_migration(db).await?;

            // Only now that we hold their locks are they sure to stay as we find them.
            let elsewhere = leaves::kept_elsewhere(db).await?;
            let entries =
                leaves::read(db, &chunk.iter().map(|leaf| leaf.oid).collect::<Vec<_>>(), role)
                    .await?;
            let fit: HashMap<Oid, &String> = entries
                .iter()
                .filter(|entry| entry.unfitness(&elsewhere).is_none())
                .map(|entry| (entry.oid, &entry.sql))
                .collect();
            if let Some(changed) = chunk.iter().find(|leaf| fit.get(&leaf.oid) != Some(&&leaf.sql))
            {
                return Err(Error::busy(format!(
                    "{} changed while it was being published",
                    changed.sql
                )));
            }
            let missing: Vec<&String> =
                entries.iter().filter(|entry| !entry.published).map(|entry| &entry.sql).collect();
            if missing.is_empty() {
                return Ok(());
            }
            alter(
                db,
                &format!("ALTER PUBLICATION {NAME} ADD TABLE {}", only(missing.into_iter())),
                "",
            )
            .await
        };
        db.transaction("", work).await?;
    }
    Ok(())
}

pub async fn remove(db: &Connection, members: &[Member]) -> Result<()> {
    for chunk in members.chunks(MAX_TABLES_AT_ONCE) {
        alter(
            db,
            &format!("ALTER PUBLICATION {NAME} DROP TABLE {}", only(chunk.iter().map(|m| &m.sql))),
            "",
        )
        .await?;
    }
    Ok(())
}

pub async fn members(db: &Connection) -> Result<Vec<Member>> {
    db.json(include_str!("../../sql/queries/members.sql"), &[]).await
}

pub async fn locked_tables(db: &Connection) -> Result<HashMap<Oid, Locker>> {
    let rows = db.query_typed(include_str!("../../sql/queries/locked_tables.sql"), &[]).await?;
    let locker = |is_autovacuum| if is_autovacuum { Locker::Autovacuum } else { Locker::Other };
    rows.iter().map(|row| Ok((row.try_get(0)?, locker(row.try_get(1)?)))).collect()
}

/// A newly published table has a blind spot: what open transactions wrote to it before is never
/// streamed. These are such tables, each with such a transaction.
pub async fn blind_writers(db: &Connection, tables: &[Oid]) -> Result<Vec<(Oid, Xid)>> {
    db.query_typed(include_str!("../../sql/queries/note_published.sql"), &[]).await?;
    let rows = db
        .query_typed(
            include_str!("../../sql/queries/blind_writers.sql"),
            &[(&tables, Type::OID_ARRAY)],
        )
        .await?;
    rows.iter()
        .map(|row| Ok((row.try_get(0)?, Xid(row.try_get::<_, i64>(1)?.cast_unsigned()))))
        .collect()
}

/// Says whether it worked. What the server refuses now can be tried again, or in another way.
pub fn succeeds(outcome: Result<()>) -> Result<bool> {
    match outcome {
        Err(error) if error.is_about_statement() => {
            tracing::debug!(%error, "left for later");
            Ok(false)
        }
        other => other.map(|()| true),
    }
}

/// Keeps `invariant.unpublish` waiting until our transaction ends.
async fn require_no_migration(db: &Connection) -> Result<()> {
    match db
        .scalar(&format!("SELECT pg_try_advisory_xact_lock({LOCK_CLASS}, {MIGRATION_LOCK})"))
        .await?
    {
        true => Ok(()),
        false => {
            Err(Error::busy("a transaction that has called invariant.unpublish is still open"))
        }
    }
}

/// Runs `first` and then the DDL, in one transaction.
async fn alter(db: &Connection, ddl: &str, first: &str) -> Result<()> {
    let sql = format!(
        "SET LOCAL lock_timeout = {}; {first}; {USUAL_PATH}; {ddl}",
        LOCK_TIMEOUT.as_millis()
    );
    Ok(db.batch_execute(&sql).await?)
}

fn only<'a>(tables: impl Iterator<Item = &'a String>) -> String {
    tables.map(|table| format!("ONLY {table}")).collect::<Vec<_>>().join(", ")
}
