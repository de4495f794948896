//! Whether a table can be published: safely for its writers, and with all of its
//! changes.

use std::{collections::BTreeMap, sync::Arc};

use serde::Deserialize;
use tokio_postgres::types::Type;

use super::publication::PublicationName;
use crate::{
    error::Result,
    order::Oid,
    postgres::connect::Connection,
    query::{
        facts::{Leaf, Obstacle},
        foreign::ForeignTable,
    },
};

pub const QUESTION: &str = concat!(
    include_str!("../../../sql/queries/column_type.sql"),
    include_str!("../../../sql/queries/leaves.sql")
);

/// The tables whose rows an extension may keep elsewhere, each with that extension's name.
pub type KeptElsewhere = BTreeMap<Oid, String>;

#[derive(Deserialize)]
pub struct LeafEntry {
    pub oid: Oid,
    pub sql: String,
    pub published: bool,
    kind: char,
    is_system: bool,
    is_logged: bool,
    access_method: Option<String>,
    /// The SQL by which our role would become its owner, if it is not.
    grant_to_own: Option<String>,
    has_full_identity: bool,
    identity: Vec<String>,
    /// Its generated columns, on a server where an identity may have only those that are published.
    generated: Vec<String>,
    /// No publication can have it.
    has_virtual_column: bool,
    /// Some partition does not go by the primary key or the whole row, or is no heap.
    has_odd_partition: bool,
    has_primary_key: bool,
    /// Some publication has only some of its columns, and these must cover its identity.
    has_column_list: bool,
    foreign: Option<Arc<ForeignTable>>,
}

#[derive(Deserialize)]
struct Signs {
    tables: Vec<(Oid, String)>,
    catalogs: Vec<String>,
}

pub async fn read(
    db: &Connection,
    publication: &PublicationName,
    oids: &[Oid],
    role: Oid,
) -> Result<Vec<LeafEntry>> {
    if oids.is_empty() {
        return Ok(Vec::new());
    }
    db.json(QUESTION, &[(&oids, Type::OID_ARRAY), (&role, Type::OID), publication.param()]).await
}

pub async fn kept_elsewhere(db: &Connection) -> Result<KeptElsewhere> {
    let signs: Signs =
        db.json_one(include_str!("../../../sql/queries/extension_signs.sql"), &[]).await?;
    let mut tables = KeptElsewhere::from_iter(signs.tables);
    for catalog in signs.catalogs {
        let sql = match &*catalog {
            "hypertable" => {
                "SELECT c.oid, 'TimescaleDB' FROM _timescaledb_catalog.hypertable h, pg_class c, \
                 pg_namespace n \
                 WHERE (c.relname, c.relnamespace, n.nspname) = (h.table_name::name, n.oid, \
                 h.schema_name::name)"
            }
            _ => "SELECT logicalrelid::oid, 'Citus' FROM pg_catalog.pg_dist_partition",
        };
        tables.extend(db.pairs(sql, &[]).await?);
    }
    if tables.is_empty() {
        return Ok(tables);
    }

    // If either a hypertable or one of its chunks was recognised, the other is marked too.
    let sql = "SELECT inhparent, inhrelid FROM pg_inherits \
         WHERE inhparent IN (SELECT unnest($1)) OR inhrelid IN (SELECT unnest($1))";
    let oids: Vec<Oid> = tables.keys().copied().collect();
    for (parent, child) in db.pairs(sql, &[(&oids, Type::OID_ARRAY)]).await? {
        let pair: [Oid; 2] = [parent, child];
        if let Some(extension) = pair.iter().find_map(|oid| tables.get(oid)).cloned() {
            tables.extend(pair.map(|oid| (oid, extension.clone())));
        }
    }
    Ok(tables)
}

impl LeafEntry {
    pub fn into_leaf(self, elsewhere: &KeptElsewhere) -> Leaf {
        let unowned = self.grant_to_own.clone().filter(|_| !self.published).map(|grant| Obstacle {
            why: format!("{} belongs to another role, and only its owner can publish it", self.sql),
            advice: None,
            sql: Some(grant),
        });
        Leaf {
            obstacle: self
                .outside_stream(elsewhere)
                .or(unowned)
                .or_else(|| self.lacking_identity()),
            may_be_full: self.may_be_full(),
            identity: (!self.has_full_identity).then_some(self.identity),
            oid: self.oid,
            sql: self.sql,
            published: self.published,
            foreign: self.foreign,
            followed: None,
        }
    }

    /// Why it must not be in the publication, whoever owns it.
    pub fn unfitness(&self, elsewhere: &KeptElsewhere) -> Option<Obstacle> {
        self.outside_stream(elsewhere).or_else(|| self.lacking_identity())
    }

    fn may_be_full(&self) -> bool {
        self.generated.is_empty() && !self.has_column_list
    }

    fn is_safe_for_all_partitions(&self) -> bool {
        self.has_primary_key && !self.has_odd_partition && self.generated.is_empty()
    }

    fn outside_stream(&self, elsewhere: &KeptElsewhere) -> Option<Obstacle> {
        let table = &self.sql;
        let is_a = |thing: &str| format!("{table} is a {thing}, which is not in the stream");
        let why = match (self.kind, self.access_method.as_deref(), elsewhere.get(&self.oid)) {
            _ if self.is_system => is_a("system table"),
            ('m', ..) => is_a("materialized view"),
            ('f', ..) => match &self.foreign {
                Some(foreign) => format!(
                    "{}; give the monitor --remote {}=URL",
                    is_a("foreign table"),
                    foreign.server
                ),
                None => is_a("foreign table"),
            },
            ('S', ..) => is_a("sequence"),
            // Publishing it publishes each partition that it will ever have.
            ('p', ..) if !self.is_safe_for_all_partitions() => {
                format!("{table} is the root of partitions, which may lack a replica identity")
            }
            (_, _, Some(extension)) => {
                format!(
                    "{table} is managed by the extension {extension}, which may keep its rows \
                     where the stream does not see them"
                )
            }
            (_, Some(method), _) if method != "heap" => {
                format!(
                    "{table} uses the table access method {method}, and only heap tables are safe \
                     to publish"
                )
            }
            _ if self.is_logged => return None,
            _ => {
                let why = format!("{table} is unlogged, and so not in the stream");
                let sql = Some(format!("ALTER TABLE {table} SET LOGGED;"));
                return Some(Obstacle { why, advice: None, sql });
            }
        };
        Some(Obstacle { why, advice: None, sql: None })
    }

    fn lacking_identity(&self) -> Option<Obstacle> {
        let is_generated = |column| self.generated.contains(column);
        let fault = match (self.has_full_identity, &self.identity[..]) {
            (false, []) => "no usable replica identity",
            (false, columns) if !columns.iter().any(is_generated) => return None,
            (true, _) if !self.has_virtual_column => return None,
            _ => "a generated column in its replica identity",
        };
        let (advice, identity) = match self.may_be_full() {
            true => ("give it an immediate primary key as its identity, or", "FULL"),
            false => ("give it an immediate primary key of plain columns, and", "DEFAULT"),
        };
        Some(Obstacle {
            why: format!(
                "{} has {fault}, so publishing it would make its updates and deletes fail",
                self.sql
            ),
            advice: Some(advice.into()),
            sql: Some(format!("ALTER TABLE {} REPLICA IDENTITY {identity};", self.sql)),
        })
    }
}
