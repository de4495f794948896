//! The publication: tables by name, whole, and never one whose writes it would break.

use std::{borrow::Cow, collections::HashMap, fmt, time::Duration};

use serde::Deserialize;
use tokio_postgres::types::Type;

use super::{
    leaves,
    schema::{self, AS_OWNER, MIGRATION_LOCK, USUAL_PATH},
};
use crate::{
    error::{Error, Result},
    lists::list,
    order::Oid,
    postgres::connect::{Connection, Param},
    query::facts::Leaf,
};

const OWN_NAME: &str = "pginvariant";
pub const HOME: &PublicationName = &PublicationName(Cow::Borrowed(OWN_NAME));
const ALL_CHANGES: &str = "publish = 'insert, update, delete, truncate'";
/// Neither an insert nor a truncate needs a replica identity.
const HARMLESS_CHANGES: &str = "publish = 'insert, truncate'";
/// From version 18, a table whose identity is `FULL` could otherwise not be updated once it had a
/// generated column.
const GENERATED_COLUMNS: &str = "publish_generated_columns = stored";
/// Each table takes a lock, and all sessions share the server's room for locks.
const MAX_TABLES_AT_ONCE: usize = 500;
/// Far below `deadlock_timeout`, so that of us and a migration it is always we who give way.
const LOCK_TIMEOUT: Duration = Duration::from_millis(100);

/// The name of a publication of ours. It never needs quotes.
#[derive(Clone, PartialEq)]
pub struct PublicationName(Cow<'static, str>);

impl PublicationName {
    /// On a remote it is named after the home database and its foreign server, so that it is no
    /// other monitor's, and a successor finds it.
    pub fn on_remote(home_identity: &str, foreign_server: &str) -> Self {
        let digest = crate::crypto::digest([home_identity, foreign_server]);
        Self(format!("{OWN_NAME}_for_{}", &digest[..16]).into())
    }

    pub fn param(&self) -> Param<'_> {
        (&self.0, Type::NAME)
    }

    /// On a remote, nothing may be said of our schema.
    fn only_at_home<'a>(&self, sql: &'a str) -> &'a str {
        if self == HOME { sql } else { "" }
    }
}

impl fmt::Display for PublicationName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[derive(Deserialize)]
pub struct Publication {
    /// Its owner, if that is not a role of ours.
    stranger: Option<String>,
    all_tables: bool,
    pub publishes_all_changes: bool,
    publishes_changes_of_rows: bool,
    via_root: bool,
    lacks_generated_columns: bool,
    /// Changes when it or its list of tables does.
    digest: String,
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
    /// Changes whenever its changes may have been left out for a while.
    pub membership: String,
}

/// What keeps a table from being published or unpublished just now.
#[derive(Clone, Copy, PartialEq)]
pub enum Locker {
    /// Postgres cancels it once someone has waited a second for its lock.
    Autovacuum,
    Other,
}

pub async fn find(db: &Connection, name: &PublicationName) -> Result<Option<Publication>> {
    let elsewhere = leaves::kept_elsewhere(db).await?;
    let oids: Vec<Oid> = elsewhere.keys().copied().collect();
    let sql = include_str!("../../../sql/queries/publication.sql");
    let found = db.json(sql, &[(&oids, Type::OID_ARRAY), name.param()]).await?.pop();
    if let Some(Publication { stranger: Some(owner), .. }) = &found {
        let user: String = db.scalar("SELECT quote_ident(current_user)").await?;
        return Err(Error::fatal(format!(
            "publication {name} belongs to role {owner}\nRun: \
             ALTER PUBLICATION {name} OWNER TO {user};"
        )));
    }
    Ok(found.map(|publication| Publication { elsewhere, ..publication }))
}

/// Call it before the slot is made, which decodes with the catalog of its own time.
pub async fn create_if_missing(db: &Connection, name: &PublicationName) -> Result<()> {
    if find(db, name).await?.is_some() {
        return Ok(());
    }
    tracing::info!("making the publication");
    let ddl = format!("CREATE PUBLICATION {name} WITH ({})", options(db));
    alter(db, &ddl, name.only_at_home(AS_OWNER)).await
}

/// Mends the publication as far as locks allow, and gives the digest that it had before. `None` if
/// a lock kept us from looking. It fails if the publication has been dropped.
pub async fn inspect_and_mend(
    db: &Connection,
    name: &PublicationName,
    role: Oid,
) -> Result<Option<String>> {
    match find(db, name).await {
        Ok(Some(found)) => {
            succeeds(found.mend(db, name, role).await)?;
            Ok(Some(found.digest))
        }
        Err(Error::Busy(_)) => Ok(None),
        Ok(None) => Err(Error::lost(format!("publication {name} has been dropped"))),
        Err(other) => Err(other),
    }
}

fn options(db: &Connection) -> String {
    match db.server_version >= 180_000 {
        true => format!("{ALL_CHANGES}, {GENERATED_COLUMNS}"),
        false => ALL_CHANGES.into(),
    }
}

pub async fn discard(db: &Connection, name: &PublicationName) -> Result<()> {
    alter(db, &format!("DROP PUBLICATION IF EXISTS {name}"), "").await
}

/// Stops publishing updates and deletes, so that the publication makes no write fail. This needs no
/// lock that a migration may hold.
pub async fn make_harmless(db: &Connection, name: &PublicationName) -> Result<()> {
    alter(db, &format!("ALTER PUBLICATION {name} SET ({HARMLESS_CHANGES})"), "").await
}

/// Tries until the publication is dropped, so give it a time limit. It takes no lock on any table.
pub async fn discard_when_free(db: &Connection, name: &PublicationName) -> Result<()> {
    while !succeeds(discard(db, name).await)? {
        tokio::time::sleep(LOCK_TIMEOUT).await;
    }
    Ok(())
}

impl Publication {
    /// Takes out the tables that it harms, and undoes what someone did to its options.
    async fn mend(&self, db: &Connection, name: &PublicationName, role: Oid) -> Result<()> {
        if self.all_tables {
            tracing::warn!("the publication has all tables; making it anew");
            return remake(db, name, &[]).await;
        }
        let mut unfit = Vec::new();
        let doubtful = [&self.suspects[..], &self.filtered].concat();
        for entry in leaves::read(db, name, &doubtful, role).await? {
            let is_filtered = self.filtered.contains(&entry.oid);
            let filtered = is_filtered.then(|| "it has a row filter or a column list".into());
            let unfitness = entry.unfitness(&self.elsewhere).map(|obstacle| obstacle.to_string());
            if let Some(reason) = unfitness.or(filtered) {
                if self.publishes_changes_of_rows {
                    tracing::warn!(
                        table = entry.sql,
                        reason,
                        "taking a table out of the publication"
                    );
                }
                let leaves::LeafEntry { oid, sql, .. } = entry;
                unfit.push(Member { oid, sql, is_ours: true, membership: String::new() });
            }
        }
        if !unfit.is_empty() {
            return self.expel(db, name, &unfit).await;
        }
        if self.lacks_generated_columns {
            alter(db, &format!("ALTER PUBLICATION {name} SET ({GENERATED_COLUMNS})"), "").await?;
        }
        if !self.publishes_all_changes || self.via_root {
            tracing::info!("having the publication publish all changes again");
            // Naming this option takes a lock that a migration may hold.
            let leaves = if self.via_root { ", publish_via_partition_root = false" } else { "" };
            // Changes that open transactions made under the old options are never streamed, so
            // every table must count as newly published: see `blind_writers`.
            let forget = name.only_at_home("DELETE FROM invariant.published");
            alter(db, &format!("ALTER PUBLICATION {name} SET ({ALL_CHANGES}{leaves})"), forget)
                .await?;
        }
        Ok(())
    }

    /// The application's writes to these tables fail for as long as they are published. So we try
    /// three ways, each needing fewer locks than the one before but leaving more rules polled: take
    /// the tables out, make the publication anew without them, or stop publishing updates and
    /// deletes.
    async fn expel(&self, db: &Connection, name: &PublicationName, unfit: &[Member]) -> Result<()> {
        let locked = locked_tables(db).await?;
        if !unfit.iter().any(|member| locked.contains_key(&member.oid))
            && succeeds(remove(db, name, unfit).await)?
        {
            return Ok(());
        }
        let mut kept = members(db, name).await?;
        kept.retain(|member| member.is_ours && !locked.contains_key(&member.oid));
        kept.retain(|member| unfit.iter().all(|other| other.oid != member.oid));
        // Those that are left out are polled until their rules have published them again.
        kept.truncate(MAX_TABLES_AT_ONCE);
        if succeeds(remake(db, name, &kept).await)? {
            tracing::info!("made the publication anew, without the tables that are locked");
        } else if self.publishes_changes_of_rows {
            tracing::warn!(
                "the publication is locked, so it publishes no updates or deletes for now, and \
                 rules are polled"
            );
            make_harmless(db, name).await?;
        }
        Ok(())
    }
}

/// Drops the publication and makes it anew in one commit, so that the stream is never without it.
async fn remake(db: &Connection, name: &PublicationName, kept: &[Member]) -> Result<()> {
    let tables = if kept.is_empty() {
        String::new()
    } else {
        format!("FOR TABLE {}", only(kept.iter().map(|m| &m.sql)))
    };
    let work = async {
        require_no_migration(db).await?;
        let sql = "SELECT nspowner::regrole::text FROM pg_namespace WHERE nspname = 'invariant'";
        let owner: String =
            if name == HOME { db.scalar(sql).await? } else { "CURRENT_USER".into() };
        let sql = format!(
            "DROP PUBLICATION {name}; CREATE PUBLICATION {name} {tables} WITH ({}); \
             ALTER PUBLICATION {name} OWNER TO {owner}",
            options(db)
        );
        alter(db, &sql, "").await
    };
    db.transaction("", work).await
}

/// All or none, in chunks. The locks that this waits for, up to `patience`, hold up no reader or
/// writer.
pub async fn add(
    db: &Connection,
    name: &PublicationName,
    all: &[&Leaf],
    role: Oid,
    patience: Duration,
) -> Result<()> {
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
            let oids: Vec<Oid> = chunk.iter().map(|leaf| leaf.oid).collect();
            let entries = leaves::read(db, name, &oids, role).await?;
            let fit = entries.iter().filter(|entry| entry.unfitness(&elsewhere).is_none());
            let fit: HashMap<Oid, &String> = fit.map(|entry| (entry.oid, &entry.sql)).collect();
            if let Some(changed) = chunk.iter().find(|leaf| fit.get(&leaf.oid) != Some(&&leaf.sql))
            {
                return Err(Error::busy(format!(
                    "{} changed while it was being published",
                    changed.sql
                )));
            }
            let missing = only(entries.iter().filter(|own| !own.published).map(|own| &own.sql));
            if missing.is_empty() {
                return Ok(());
            }
            alter(db, &format!("ALTER PUBLICATION {name} ADD TABLE {missing}"), "").await
        };
        db.transaction("", work).await?;
    }
    Ok(())
}

pub async fn remove(db: &Connection, name: &PublicationName, members: &[Member]) -> Result<()> {
    for chunk in members.chunks(MAX_TABLES_AT_ONCE) {
        let tables = only(chunk.iter().map(|member| &member.sql));
        alter(db, &format!("ALTER PUBLICATION {name} DROP TABLE {tables}"), "").await?;
    }
    Ok(())
}

pub async fn members(db: &Connection, name: &PublicationName) -> Result<Vec<Member>> {
    db.json(include_str!("../../../sql/queries/members.sql"), &[name.param()]).await
}

pub async fn locked_tables(db: &Connection) -> Result<HashMap<Oid, Locker>> {
    let rows = db.query_typed(include_str!("../../../sql/queries/locked_tables.sql"), &[]).await?;
    let locker = |is_autovacuum| if is_autovacuum { Locker::Autovacuum } else { Locker::Other };
    rows.iter().map(|row| Ok((row.try_get(0)?, locker(row.try_get(1)?)))).collect()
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
    if schema::try_lock_for_transaction(db, MIGRATION_LOCK).await? {
        return Ok(());
    }
    Err(Error::busy("a transaction that has called invariant.unpublish is still open"))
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
    list(tables, ", ", |table| format!("ONLY {table}"))
}
