//! Installs and upgrades the schema `invariant`.
//!
//! Tables come from numbered migrations, each applied once and never edited after a release.
//! Functions and views hold no data, and are replaced whenever their text has changed.

use std::sync::LazyLock;

use ring::digest;
use tokio_postgres::types::Type;

use crate::{
    connect::Connection,
    error::{Error, Result},
};

const MIGRATIONS: &[&str] = &[
    include_str!("../../sql/migrations/0001_tables.sql"),
    include_str!("../../sql/migrations/0002_sources_and_facts.sql"),
];

/// In an order in which each needs only those before it; `access.sql` must be last.
const API: &[&str] = &[
    include_str!("../../sql/api/parse.sql"),
    include_str!("../../sql/api/compile.sql"),
    include_str!("../../sql/api/rules.sql"),
    include_str!("../../sql/api/sinks.sql"),
    include_str!("../../sql/api/views.sql"),
    include_str!("../../sql/api/sync.sql"),
    include_str!("../../sql/api/holds.sql"),
    include_str!("../../sql/api/store.sql"),
    include_str!("../../sql/api/catalog.sql"),
    include_str!("../../sql/api/access.sql"),
];

pub static API_DIGEST: LazyLock<String> = LazyLock::new(|| fingerprint(API.iter().copied()));

/// Advisory locks are (class, id); the class spells "pinv".
pub const LOCK_CLASS: i32 = 0x7069_6e76;
pub const LEADER_LOCK: i32 = 1;
const INSTALL_LOCK: i32 = 2;

/// For the rest of the transaction. What a member of the schema's owner makes, or a superuser, must
/// still belong to the owner: other members need it, and definer functions run as whoever owns them.
pub const AS_OWNER: &str =
    "SELECT set_config('role', pg_get_userbyid(nspowner), true) FROM pg_namespace WHERE nspname = 'invariant'";

pub struct Installed {
    version: usize,
    api: Option<String>,
}

impl Installed {
    pub fn is_current(&self) -> bool {
        self.version == MIGRATIONS.len() && self.api.as_ref() == Some(&API_DIGEST)
    }

    pub fn exists(&self) -> bool {
        self.version > 0
    }
}

pub fn fingerprint<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    let mut hash = digest::Context::new(&digest::SHA256);
    texts.into_iter().flat_map(|text| [text, "\0"]).for_each(|text| hash.update(text.as_bytes()));
    hash.finish().as_ref()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Refuses a schema that is another role's or newer than this program.
pub async fn inspect(db: &Connection) -> Result<Installed> {
    let sql = "SELECT nspowner::regrole::text FROM pg_namespace WHERE nspname = 'invariant' AND NOT pg_has_role(nspowner, 'USAGE')";
    if let Some(row) = db.query_typed_opt(sql, &[]).await? {
        let owner: &str = row.try_get(0)?;
        return Err(Error::Fatal(format!(
            "schema invariant belongs to role {owner}; connect as that role, or as a member of it"
        )));
    }
    if db.scalar("SELECT to_regclass('invariant.migration') IS NULL").await? {
        return Ok(Installed { version: 0, api: None });
    }
    let row =
        db.query_typed_one("SELECT version, api FROM invariant.migration ORDER BY version DESC LIMIT 1", &[]).await?;
    let version = row.try_get::<_, i32>(0)?.unsigned_abs() as usize;
    if version > MIGRATIONS.len() {
        return Err(Error::Fatal(format!(
            "schema invariant is at version {version}, newer than the {} that this pginvariant knows; upgrade pginvariant",
            MIGRATIONS.len()
        )));
    }
    Ok(Installed { version, api: row.try_get(1)? })
}

/// For commands that use the schema and must not change it. `view` is one that they need, and that
/// any role with access may read.
pub async fn require(db: &Connection, view: &str) -> Result<()> {
    let sql = "SELECT has_schema_privilege(n.oid, 'USAGE'), EXISTS (SELECT FROM pg_class WHERE (relnamespace, relname) = (n.oid, 'status')), \
               EXISTS (SELECT FROM pg_class WHERE (relnamespace, relname) = (n.oid, $1)) FROM pg_namespace n WHERE nspname = 'invariant'";
    let found = db.query_typed_opt(sql, &[(&view, Type::NAME)]).await?;
    let problem = match found.map(|row| (row.get(0), row.get(1), row.get(2))) {
        None | Some((_, false, _)) => "schema invariant is not installed here; run \"pginvariant install\"",
        Some((false, ..)) => "this role may not use schema invariant; its owner gives access with invariant.allow",
        Some((.., false)) => "schema invariant is out of date; run \"pginvariant install\"",
        Some(_) => return Ok(()),
    };
    Err(Error::Fatal(problem.into()))
}

/// All or nothing. Says whether anything had to be done.
pub async fn install(db: &Connection) -> Result<bool> {
    if inspect(db).await?.is_current() {
        return Ok(false);
    }
    begin_alone(db).await?;
    let outcome = upgrade(db).await;
    db.batch_execute(if outcome.is_ok() { "COMMIT" } else { "ROLLBACK" }).await?;
    outcome.map(|()| true)
}

/// Begins a transaction, once no other `install` or `apply` has one.
pub async fn begin_alone(db: &Connection) -> Result<()> {
    Ok(db.batch_execute(&format!("BEGIN; SELECT pg_advisory_xact_lock({LOCK_CLASS}, {INSTALL_LOCK})")).await?)
}

/// Within such a transaction.
pub async fn upgrade(db: &Connection) -> Result<()> {
    migrate(db).await.map_err(|error| match error {
        Error::Refused { message, .. } => Error::Fatal(format!("cannot install schema invariant: {message}")),
        other => other,
    })
}

async fn migrate(db: &Connection) -> Result<()> {
    db.batch_execute("SET LOCAL lock_timeout = '1s'").await?;
    let done = inspect(db).await?.version;
    db.batch_execute(AS_OWNER).await?;
    if done == 0 {
        db.batch_execute(include_str!("../../sql/migrations/0000_schema.sql")).await?;
    }
    for (migration, version) in MIGRATIONS.iter().zip(1i32..).skip(done) {
        db.batch_execute(migration).await?;
        db.query_typed("INSERT INTO invariant.migration (version) VALUES ($1)", &[(&version, Type::INT4)]).await?;
    }
    for file in API {
        db.batch_execute(file).await?;
    }
    db.query_typed("UPDATE invariant.migration SET api = $1", &[(&*API_DIGEST, Type::TEXT)]).await?;
    Ok(())
}
