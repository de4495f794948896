//! Whether a foreign server leads to the very database that we stream from.
//!
//! A rule reads a remote through `postgres_fdw`, by the foreign server's options, and we stream its
//! changes by the `--remote` URL. If those two lead to different databases, we would be told of
//! changes in one and look for them in the other. A standby or a copy would pass any comparison of
//! names or contents. So we have `postgres_fdw` connect, and look for that connection from the
//! other side:
//!
//! ```text
//! by the URL   list the open transactions whose application_name has a random prefix of ours
//! at home      BEGIN, have postgres_fdw use that name, and touch a foreign table
//!              (postgres_fdw now keeps a transaction open over there until ours ends)
//! by the URL   list them again. A new one proves the route, and shows the role that reads there
//! at home      COMMIT
//! ```
//!
//! The same name later tells which backend at home a connection over there belongs to, so that a
//! read which meets a lock there can be cancelled.

use std::collections::BTreeMap;

use serde::Deserialize;
use tokio_postgres::types::Type;

use super::connect_fdw;
use crate::{
    error::{Error, Result},
    order::Oid,
    postgres::connect::Connection,
};

/// Before this version, we cannot choose what our connections through `postgres_fdw` are called.
const NAMES_CONNECTIONS: i32 = 150_000;

#[derive(Deserialize)]
pub struct ForeignServer {
    pub has_extension: bool,
    pub exists: bool,
    pub is_postgres: bool,
    pub has_usage: bool,
    pub has_timeout: bool,
    pub has_mapping: bool,
    pub has_tables: bool,
    application_name: String,
    /// Quoted.
    pub role: String,
}

/// What our connections through `postgres_fdw` are called on the other side.
#[derive(Clone)]
pub struct FdwLabel {
    prefix: String,
}

impl FdwLabel {
    pub fn new() -> Self {
        Self { prefix: format!("pginvariant {:08x} ", fastrand::u32(..)) }
    }

    /// For a connection at home, before it first reads a foreign table. `%p` becomes its pid.
    pub fn to_sql(&self, scope: &str) -> String {
        format!("SET {scope} postgres_fdw.application_name = '{}%p'", self.prefix)
    }

    fn prefix<'a>(&'a self, server: &'a ForeignServer, home_version: i32) -> &'a str {
        if home_version >= NAMES_CONNECTIONS { &self.prefix } else { &server.application_name }
    }

    /// Of these backends at home, the ones whose reads hold a lock on the remote that someone waits
    /// for, or wait for one themselves. Before version 15 they cannot be told apart, and so this
    /// gives all or none.
    pub async fn in_the_way(
        &self,
        there: &Connection,
        (server, home_version): (&ForeignServer, i32),
        mut pids: Vec<i32>,
    ) -> Result<Vec<i32>> {
        let sql = include_str!("../../../../sql/queries/in_the_way.sql");
        let prefix = self.prefix(server, home_version);
        let rows = there.query_typed(sql, &[(&prefix, Type::TEXT)]).await?;
        let names: Vec<&str> = rows.iter().filter_map(|row| row.try_get(0).ok()).collect();
        pids.retain(|pid| {
            names.iter().any(|name| [prefix, &format!("{prefix}{pid}")].contains(name))
        });
        Ok(pids)
    }
}

impl ForeignServer {
    pub async fn find(home: &Connection, name: &str, role: Oid) -> Result<Self> {
        let sql = include_str!("../../../../sql/queries/foreign_server.sql");
        home.json_one(sql, &[(&name, Type::TEXT), (&role, Type::OID)]).await
    }

    /// Gives the role that is read as over there. With no foreign table that we may read, there is
    /// none, and nothing to be wrong about. `home` must not have read through this server yet.
    pub async fn require_route(
        &self,
        name: &str,
        home: &Connection,
        there: &Connection,
    ) -> Result<Option<Oid>> {
        if !self.exists || !self.is_postgres {
            return Err(Error::fatal(format!(
                "there is no foreign server {name} of postgres_fdw; \"pginvariant doctor\" with \
                 the same --remote prints the SQL that makes it"
            )));
        }
        let fdw_label = FdwLabel::new();
        let prefix = fdw_label.prefix(self, home.server_version);
        let before = open_transactions(there, prefix).await?;
        let find_role = async {
            let limits = "SET LOCAL statement_timeout = '3s'; SET LOCAL lock_timeout = '100ms'";
            home.batch_execute(&format!("{limits}; {}", fdw_label.to_sql("LOCAL"))).await?;
            let has_table = connect_fdw(home, name).await.map_err(|error| match error {
                busy @ Error::Busy(_) => busy,
                other => Error::lost(format!("its foreign tables cannot be read: {other}"))
                    .caused_by(other),
            })?;
            let mut new = open_transactions(there, prefix).await?;
            new.retain(|transaction, _| !before.contains_key(transaction));
            if has_table && new.is_empty() {
                return Err(Error::fatal(format!(
                    "foreign server {name} leads to another server or database than its --remote \
                     URL does; both must name the same primary"
                )));
            }
            Ok(new.into_values().next())
        };
        home.read_only(find_role).await
    }
}

/// The open transactions of the connections that have this name, each with its role.
async fn open_transactions(there: &Connection, prefix: &str) -> Result<BTreeMap<String, Oid>> {
    let sql = "SELECT l.virtualxid, a.usesysid FROM pg_catalog.pg_locks l \
               JOIN pg_catalog.pg_stat_activity a USING (pid) \
               WHERE l.locktype = 'virtualxid' AND a.datname = pg_catalog.current_database() \
                 AND pg_catalog.starts_with(a.application_name, $1)";
    there.pairs(sql, &[(&prefix, Type::TEXT)]).await.map(BTreeMap::from_iter)
}
