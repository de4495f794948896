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

use crate::{connect::Connection, error::Result, rule::Rule};

/// All rules, or the one with this name.
pub async fn rules(db: &Connection, name: Option<&str>) -> Result<Vec<Rule>> {
    db.json(include_str!("../../sql/queries/rules.sql"), &[(&name, Type::TEXT)]).await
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
