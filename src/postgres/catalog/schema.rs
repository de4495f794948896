//! Installs and upgrades the schema `invariant`.
//!
//! Tables come from numbered migrations, each applied once and never edited after a release.
//! Functions and views hold no data, and are replaced whenever their text has changed.

use std::{sync::LazyLock, time::Duration};

use crate::crypto::digest;
use tokio_postgres::types::Type;

use super::{
    Installed,
    installed::LATEST_VERSION,
    neighbours::{self, AllTables},
};
use crate::{
    error::{Error, Result},
    postgres::connect::Connection,
};

const MIGRATIONS: [&str; LATEST_VERSION] = [
    include_str!("../../../sql/migrations/0001_tables.sql"),
    include_str!("../../../sql/migrations/0002_sources_and_facts.sql"),
    include_str!("../../../sql/migrations/0003_storms_and_stalls.sql"),
    include_str!("../../../sql/migrations/0004_changes_and_remotes.sql"),
    include_str!("../../../sql/migrations/0005_safe_defaults.sql"),
];

/// An upgrade waits only briefly for a lock, since users' calls wait behind it, and so may take
/// several tries.
const MAX_TRIES: u32 = 50;
const BETWEEN_TRIES: Duration = Duration::from_millis(200);

/// In an order in which each needs only those before it; `access.sql` must be last.
const API: &[&str] = &[
    include_str!("../../../sql/api/parse.sql"),
    include_str!("../../../sql/api/grace.sql"),
    include_str!("../../../sql/api/compile.sql"),
    concat!(
        "CREATE OR REPLACE FUNCTION invariant._settings() RETURNS jsonb LANGUAGE sql STABLE AS $fn$",
        include_str!("../../../sql/queries/settings.sql"),
        "$fn$; COMMENT ON FUNCTION invariant._settings IS 'Internal: those that a rule keeps.'"
    ),
    concat!(
        "CREATE OR REPLACE FUNCTION invariant._warn(name text, kind text, body text, bound bigint, \
         change_table text, change_ops text[], with_data boolean) RETURNS void LANGUAGE plpgsql AS $fn$\n",
        include_str!("../../../sql/queries/warnings.sql"),
        "$fn$; COMMENT ON FUNCTION invariant._warn IS 'Internal: warns of a rule that cannot do its job.'"
    ),
    include_str!("../../../sql/api/rules.sql"),
    include_str!("../../../sql/api/changes.sql"),
    include_str!("../../../sql/api/addresses.sql"),
    include_str!("../../../sql/api/deliveries.sql"),
    include_str!("../../../sql/api/views.sql"),
    include_str!("../../../sql/api/copies.sql"),
    include_str!("../../../sql/api/sinks.sql"),
    include_str!("../../../sql/api/sync.sql"),
    include_str!("../../../sql/api/holds.sql"),
    include_str!("../../../sql/api/on_call.sql"),
    include_str!("../../../sql/api/events.sql"),
    include_str!("../../../sql/api/silences.sql"),
    include_str!("../../../sql/api/incidents.sql"),
    include_str!("../../../sql/api/errands.sql"),
    include_str!("../../../sql/api/store.sql"),
    include_str!("../../../sql/api/catalog.sql"),
    include_str!("../../../sql/api/render.sql"),
    include_str!("../../../sql/api/check.sql"),
    include_str!("../../../sql/api/mend.sql"),
    include_str!("../../../sql/api/access.sql"),
];

pub static API_DIGEST: LazyLock<String> = LazyLock::new(|| digest(API.iter().copied()));

/// Advisory locks are (class, id); the class spells "pinv".
pub const LOCK_CLASS: i32 = 0x7069_6e76;
pub const LEADER_LOCK: i32 = 1;
const INSTALL_LOCK: i32 = 2;
/// `invariant.unpublish` shares it.
pub const MIGRATION_LOCK: i32 = 3;
/// Every monitor shares it, whether it leads or stands by.
pub const PRESENCE_LOCK: i32 = 4;

/// For the rest of the transaction. What a member of the schema's owner makes, or a superuser, must
/// still belong to the owner: other members need it, and definer functions run as whoever owns
/// them.
pub const AS_OWNER: &str = "SELECT set_config('role', pg_get_userbyid(nspowner), true) \
     FROM pg_namespace WHERE nspname = 'invariant'";

/// For DDL in which every name is qualified. Event triggers fire on it, and may count on the path
/// that psql has.
pub const USUAL_PATH: &str = "SET LOCAL search_path TO DEFAULT";

/// For commands that use the schema and must not change it. After this they can count on all that
/// the latest version has.
pub async fn require(db: &Connection) -> Result<()> {
    let sql = "SELECT has_table_privilege(oid, 'SELECT') FROM pg_class \
               WHERE (relnamespace, relname) = (to_regnamespace('invariant'), 'status')";
    let problem = match db.query_typed_opt(sql, &[]).await?.map(|row| row.get(0)) {
        None => "schema invariant is not installed here; run \"pginvariant install\"",
        Some(false) => {
            "this role may not use schema invariant; its owner gives access with invariant.allow"
        }
        Some(true) if Installed::look(db).await?.version() < LATEST_VERSION => {
            "schema invariant is out of date; run \"pginvariant install\""
        }
        Some(true) => return Ok(()),
    };
    Err(Error::fatal(problem))
}

/// All or nothing. Says whether anything had to be installed.
pub async fn install(db: &Connection, all_tables: AllTables) -> Result<bool> {
    let work = async || {
        let is_needed = !Installed::inspect(db).await?.is_current(&API_DIGEST);
        if is_needed {
            wait_for_turn(db).await?;
            upgrade(db, all_tables).await?;
        }
        // Another session's monitor looks after its own rows.
        let mend = format!(
            "SELECT invariant._mend() WHERE pg_try_advisory_xact_lock({LOCK_CLASS}, {LEADER_LOCK})"
        );
        for row in db.query_typed(&mend, &[]).await? {
            tracing::warn!(what = row.try_get::<_, &str>(0)?, "mended our own tables");
        }
        Ok(is_needed)
    };
    for _ in 1..MAX_TRIES {
        match db.transaction("", work()).await {
            Err(Error::Busy(_)) => {
                tokio::time::sleep(BETWEEN_TRIES.mul_f64(0.5 + fastrand::f64())).await
            }
            outcome => return outcome,
        }
    }
    db.transaction("", work()).await
}

/// Takes one of our advisory locks until the transaction ends, if it is free.
pub async fn try_lock_for_transaction(db: &Connection, lock: i32) -> Result<bool> {
    db.scalar(&format!("SELECT pg_try_advisory_xact_lock({LOCK_CLASS}, {lock})")).await
}

/// Returns once no other `install` or `apply` is in its transaction. Ours keeps them out until it
/// ends.
pub async fn wait_for_turn(db: &Connection) -> Result<()> {
    Ok(db
        .batch_execute(&format!("SELECT pg_advisory_xact_lock({LOCK_CLASS}, {INSTALL_LOCK})"))
        .await?)
}

/// Within a transaction that has waited for its turn.
pub async fn upgrade(db: &Connection, all_tables: AllTables) -> Result<()> {
    let installed = Installed::inspect(db).await?;
    if let Some(damage) = installed.damage() {
        return Err(Error::fatal(damage));
    }
    if !installed.exists() && all_tables == AllTables::Refuse {
        neighbours::require_no_subscriber(db).await?;
    }

    db.batch_execute(&format!("SET LOCAL lock_timeout = '200ms'; {AS_OWNER}")).await?;
    let sql = "SELECT string_agg(quote_ident(evtname), ', ') FROM pg_event_trigger \
         WHERE evtenabled <> 'D'";
    let triggers: Option<String> = db.scalar(sql).await?;
    db.batch_execute("SAVEPOINT own_path").await?;
    let mut outcome = migrate(db, &installed).await;
    // An event trigger may have failed for want of the usual `search_path`, so try again with that.
    // This is the only case in which other schemas are in the path, and pg_catalog stays first.
    if triggers.is_some() && matches!(outcome, Err(Error::Refused(_))) {
        let path = "SELECT pg_catalog.set_config('search_path', pg_catalog.concat('pg_catalog, ', \
             pg_catalog.current_setting('search_path')), true)";
        db.batch_execute(&format!("ROLLBACK TO own_path; {USUAL_PATH}; {path}")).await?;
        outcome = migrate(db, &installed).await;
    }
    outcome.map_err(|error| {
        if !matches!(error, Error::Refused(_)) {
            return error;
        }
        let advice = triggers.map_or_else(String::new, |triggers| {
            format!(
                "\nEvent triggers fire on our DDL ({triggers}). If the error is theirs, make their \
                 functions SECURITY DEFINER with a search_path, or have them pass over this role."
            )
        });
        Error::fatal(format!("cannot install schema invariant: {error}{advice}")).caused_by(error)
    })
}

async fn migrate(db: &Connection, installed: &Installed) -> Result<()> {
    db.batch_execute(include_str!("../../../sql/queries/lock_views.sql")).await?;
    if !installed.has_table("migration") {
        db.batch_execute(include_str!("../../../sql/migrations/0000_schema.sql")).await?;
    }
    if installed.exists() && !installed.has_record() {
        db.batch_execute(include_str!("../../../sql/queries/adopt_grants.sql")).await?;
    }
    for sql in MIGRATIONS.iter().skip(installed.version()).chain(API) {
        db.batch_execute(sql).await?;
    }
    let sql = "INSERT INTO invariant.migration (version, api) SELECT generate_series(1, $1), $2 \
               ON CONFLICT (version) DO UPDATE SET api = excluded.api";
    let mark = Installed::look(db).await?.api_mark(&API_DIGEST);
    db.query_typed(sql, &[(&(LATEST_VERSION as i32), Type::INT4), (&mark, Type::TEXT)]).await?;
    Ok(())
}
