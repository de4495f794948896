//! What Postgres says of tables, types and identities; our schema; the publication.

pub mod advice;
mod describe;
mod fingerprint;
mod installed;
mod inventory;
mod leaves;
pub mod neighbours;
pub mod node_tree;
pub mod publication;
pub mod publishing;
pub mod read_only;
mod recall;
pub mod remote;
pub mod schema;

pub use describe::{Catalog, Described, Description};
pub use fingerprint::{Fingerprint, FingerprintQuery};
pub use installed::Installed;
pub use recall::{Recalled, Remembered};
use tokio_postgres::types::Type;

use super::connect::Connection;
use crate::{
    error::{Error, Result},
    order::Oid,
    rule::{AuthorSettings, Rule},
};

/// This role if it could run the monitor, and else the schema's owner.
pub async fn monitor_role(db: &Connection) -> Result<Oid> {
    db.scalar(
        "SELECT coalesce((SELECT nspowner FROM pg_catalog.pg_namespace WHERE nspname = 'invariant' \
                          AND NOT pg_catalog.pg_has_role(nspowner, 'USAGE')), \
                         (SELECT oid FROM pg_catalog.pg_roles WHERE rolname = current_user))",
    )
    .await
}

pub async fn current_role(db: &Connection) -> Result<Oid> {
    db.scalar("SELECT oid FROM pg_catalog.pg_roles WHERE rolname = current_user").await
}

/// Why the stream stands still, as far as the server tells.
pub async fn stall_cause(db: &Connection) -> Result<Option<String>> {
    db.scalar(include_str!("../../../sql/queries/stall_cause.sql")).await
}

/// All rules, or the one with this name.
pub async fn rules(db: &Connection, name: Option<&str>) -> Result<Vec<Rule>> {
    db.json(include_str!("../../../sql/queries/rules.sql"), &[(&name, Type::TEXT)]).await
}

/// Refuses a query in which a name means something else to this role. The context must be in force.
pub async fn require_same_names(
    db: &Connection,
    context: &AuthorSettings,
    body: &str,
) -> Result<()> {
    // With one schema and pg_temp, a name can mean only one thing.
    if context.search_path.matches(',').count() < 2 {
        return Ok(());
    }
    let params = [(&context.search_path as _, Type::TEXT), (&body as _, Type::TEXT)];
    match db.query_typed(include_str!("../../../sql/queries/hidden.sql"), &params).await?.first() {
        Some(row) => Err(Error::refused("42501", row.try_get::<_, String>(0)?)),
        None => Ok(()),
    }
}

/// Each thing that the monitor needs and the server or the role lacks, with the SQL that mends it.
pub async fn unmet_requirements(db: &Connection, role: Oid) -> Result<Vec<(String, String)>> {
    db.pairs(include_str!("../../../sql/queries/requirements.sql"), &[(&role, Type::OID)]).await
}
