//! What Postgres says of tables, types and identities; our schema; the publication.

mod describe;
pub mod publication;
mod recall;
pub mod schema;
mod stamps;

pub use describe::{Catalog, Description, analyse_all, refresh_statements};
pub use recall::Recalled;
pub use stamps::Stamps;

use tokio_postgres::types::Type;

use crate::{
    connect::Connection,
    error::{Error, Result},
    rule::{Context, Rule},
};

/// All rules, or the one with this name.
pub async fn rules(db: &Connection, name: Option<&str>) -> Result<Vec<Rule>> {
    db.json(include_str!("../../sql/queries/rules.sql"), &[(&name, Type::TEXT)]).await
}

/// Refuses a query in which a name means something else to this role. The context must be in force.
pub async fn require_same_names(db: &Connection, context: &Context, body: &str) -> Result<()> {
    // With one schema and pg_temp, a name can mean only one thing.
    if context.search_path.matches(',').count() < 2 {
        return Ok(());
    }
    let params = [(&context.search_path as _, Type::TEXT), (&body as _, Type::TEXT)];
    match db.query_typed(include_str!("../../sql/queries/hidden.sql"), &params).await?.first() {
        Some(row) => Err(Error::Refused { code: "42501".into(), message: row.try_get(0)? }),
        None => Ok(()),
    }
}

/// Each thing that the monitor needs and the server or the role lacks, with the SQL that mends it.
pub async fn unmet_requirements(db: &Connection) -> Result<Vec<(String, String)>> {
    let rows = db.query_typed(include_str!("../../sql/queries/requirements.sql"), &[]).await?;
    rows.iter().map(|row| Ok((row.try_get(0)?, row.try_get(1)?))).collect()
}

/// Whether `synchronous_standby_names` makes commits wait for a consumer of this name.
pub fn makes_synchronous(setting: &str, application_name: &str) -> bool {
    let mut names = setting.split([',', '(', ')']).map(|name| name.trim().trim_matches('"'));
    names.any(|name| name == "*" || name.eq_ignore_ascii_case(application_name))
}
