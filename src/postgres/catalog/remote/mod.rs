//! Other databases, whose tables are named at home through `postgres_fdw`.
//!
//! A remote's task says what each foreign table stands for there. Planning takes that as it finds
//! it, and so never waits for another server.

mod counterparts;
mod fdw;
mod route;

use std::{collections::BTreeMap, sync::Arc};

use serde::{Deserialize, Serialize};

pub use self::{
    counterparts::{RemoteRoles, RemoteSurvey, WantedTable},
    fdw::{connect_fdw, no_answer},
    route::{FdwLabel, ForeignServer},
};
use crate::{
    error::Result,
    order::Oid,
    postgres::connect::Connection,
    query::{
        facts::{Leaf, Obstacle, Table, TableColumn},
        foreign::{ColumnType, Followed, ForeignTable, Stamp},
    },
};

/// By the name of the foreign server.
#[derive(Clone, Default)]
pub struct KnownRemotes(pub BTreeMap<Arc<str>, Arc<RemoteFacts>>);

#[derive(Default, Serialize, Deserialize)]
pub struct RemoteFacts {
    /// See [`Followed::session`].
    pub session: u32,
    /// Its first try at a stream has neither succeeded nor failed.
    pub is_starting: bool,
    /// By the foreign table that each stands behind.
    pub tables: BTreeMap<Oid, Counterpart>,
    /// The counterparts as they were last known. They keep a rule's rows, with their
    /// acknowledgements and graces, under the same keys while there is no stream.
    former_tables: BTreeMap<Oid, Counterpart>,
}

/// The table that a foreign table stands for. Its columns go by their names at home.
#[derive(Clone, Serialize, Deserialize)]
pub struct Counterpart {
    pub definition: Arc<ForeignTable>,
    pub stamp: u64,
    /// Why it is not streamed.
    pub obstacle: Option<String>,
    /// Why the foreign table may lack some of its rows, with the SQL that mends that.
    pub hides_rows: Option<String>,
    /// What was stored at schema version 4 lacks them.
    #[serde(default)]
    pub types: BTreeMap<String, ColumnType>,
    pub rows: f64,
    /// The columns whose streamed values are what a query at home reads.
    pub columns: BTreeMap<String, TableColumn>,
    /// The primary key first, if it `has_primary_key`.
    pub keys: Vec<Vec<String>>,
    pub has_primary_key: bool,
    /// The columns whose old values can be had; `None` for all of them.
    pub identity: Option<Vec<String>>,
}

impl RemoteFacts {
    /// `session` is 0 if there is no stream.
    pub fn followed_by(&self, session: u32, tables: BTreeMap<Oid, Counterpart>) -> Self {
        let former = if self.tables.is_empty() { &self.former_tables } else { &self.tables };
        Self { session, is_starting: false, tables, former_tables: former.clone() }
    }

    /// For a monitor that starts from what the last one has stored.
    pub fn at_start(&self) -> Self {
        Self { is_starting: true, ..self.followed_by(0, BTreeMap::new()) }
    }

    fn counterpart(&self, foreign: &ForeignTable) -> Option<&Counterpart> {
        self.tables.get(&foreign.oid).filter(|known| *known.definition == *foreign)
    }

    fn last_known(&self, foreign: &ForeignTable) -> Option<&Counterpart> {
        self.counterpart(foreign).or_else(|| self.former_tables.get(&foreign.oid))
    }

    fn stamp(&self, foreign: &ForeignTable) -> Stamp {
        match self.counterpart(foreign) {
            Some(known) => Stamp::Known(known.stamp),
            None if self.is_starting || self.session != 0 => Stamp::Awaited,
            None => Stamp::NoStream,
        }
    }
}

impl KnownRemotes {
    /// As the last monitor knew them.
    pub async fn as_stored(db: &Connection) -> Result<Self> {
        let sql = "SELECT json_build_array(name, facts::text) FROM invariant._remotes";
        let stored: Vec<(Arc<str>, String)> = db.json(sql, &[]).await?;
        let read = |(name, facts): (_, String)| Some((name, serde_json::from_str(&facts).ok()?));
        Ok(Self(stored.into_iter().filter_map(read).collect()))
    }

    /// `None` if its server is no remote.
    pub fn stamp(&self, foreign: &ForeignTable) -> Option<Stamp> {
        Some(self.0.get(&*foreign.server)?.stamp(foreign))
    }

    /// Makes each foreign leaf of the table as streamable as its counterpart is.
    pub fn attach(&self, table: &mut Table) {
        self.adopt_keys(table);
        let known: Vec<&Counterpart> =
            table.leaves.iter_mut().filter_map(|leaf| self.attach_leaf(leaf)).collect();
        if known.is_empty() {
            return;
        }
        let is_all_remote = known.len() == table.leaves.len();
        table.rows = table.rows.max(known.iter().map(|one| one.rows).sum());
        for column in &mut table.columns {
            let there: Option<Vec<_>> =
                known.iter().map(|one| one.columns.get(&column.name)).collect();
            match there {
                Some(there) => adopt(column, &there, is_all_remote),
                None => (column.generated, column.not_null) = (true, false),
            }
        }
    }

    /// Takes the counterpart's keys even while it is not streamed, since they say which rows are
    /// the same.
    fn adopt_keys(&self, table: &mut Table) -> Option<()> {
        let ([leaf], false) = (&table.leaves[..], table.partitioned) else { return None };
        let foreign = leaf.foreign.as_ref()?;
        let known = self.0.get(&*foreign.server)?.last_known(foreign)?;
        let position = |name: &String| table.columns.iter().position(|own| own.name == *name);
        table.keys = known
            .keys
            .iter()
            .map(|key| key.iter().map(position).collect())
            .collect::<Option<_>>()?;
        table.primary_key = table.keys.first().filter(|_| known.has_primary_key).cloned();
        Some(())
    }

    fn attach_leaf(&self, leaf: &mut Leaf) -> Option<&Counterpart> {
        let foreign = leaf.foreign.clone()?;
        let (remote, facts) = self.0.get_key_value(&*foreign.server)?;
        let known = facts.counterpart(&foreign);
        let why = match known {
            Some(known) => known.obstacle.as_ref().map(|why| format!("on remote {remote}, {why}")),
            None if facts.stamp(&foreign) == Stamp::Awaited => {
                Some(format!("remote {remote} does not stream {} yet", leaf.sql))
            }
            None => {
                Some(format!("there is no stream from remote {remote}; invariant.remotes says why"))
            }
        };
        leaf.obstacle = why.map(|why| Obstacle { why, advice: None, sql: None });
        leaf.identity = known.and_then(|known| known.identity.clone());
        leaf.may_be_full = false;
        leaf.published = true;
        let last_known = facts.last_known(&foreign);
        leaf.followed = Some(Followed {
            table: leaf.oid,
            remote: remote.clone(),
            stamp: facts.stamp(&foreign),
            session: facts.session,
            rows: known.map_or(0.0, |known| known.rows),
            hides_rows: last_known.and_then(|known| known.hides_rows.clone()),
            types: last_known.map(|known| known.types.clone()).unwrap_or_default(),
        });
        known.filter(|known| known.obstacle.is_none())
    }
}

/// What a foreign table says of its own columns is enforced by nobody.
fn adopt(column: &mut TableColumn, there: &[&TableColumn], is_all_remote: bool) {
    let all = |at_home: bool, has: fn(&TableColumn) -> bool| {
        (at_home || is_all_remote) && there.iter().all(|column| has(column))
    };
    column.not_null = all(column.not_null, |own| own.not_null);
    column.indexed = all(column.indexed, |own| own.indexed);
    column.indexed_in_order = all(column.indexed_in_order, |own| own.indexed_in_order);
    column.indexed_by_expression =
        all(column.indexed_by_expression, |own| own.indexed_by_expression);
    column.generated = !all(!column.generated, |own| !own.generated);
    column.may_be_toasted |= there.iter().any(|own| own.may_be_toasted);
    column.values = there.iter().filter_map(|own| own.values).reduce(f64::max).or(column.values);
}
