//! What the catalog would say of the workers' table as a foreign one. The case has it as a plain
//! table, since it runs on one server.

use std::{collections::BTreeMap, sync::Arc};

use crate::{
    order::Oid,
    query::{
        facts::Table,
        foreign::{Followed, ForeignTable, Stamp},
    },
};

pub const REMOTE: &str = "staff";
/// The table at home that stands for the remote's.
pub const FOREIGN_WORKER: Oid = 30;

pub fn move_to_remote(table: &mut Table) {
    table.oid = FOREIGN_WORKER;
    table.leaves[0].foreign = Some(Arc::new(ForeignTable {
        oid: table.oid,
        sql: table.sql.clone(),
        server: REMOTE.into(),
        server_version: String::new(),
        schema: table.schema.clone(),
        table: table.name.clone(),
        columns: Vec::new(),
    }));
    table.leaves[0].followed = Some(Followed {
        table: table.oid,
        remote: REMOTE.into(),
        stamp: Stamp::Awaited,
        session: 0,
        rows: 0.0,
        hides_rows: None,
        types: BTreeMap::new(),
    });
}
