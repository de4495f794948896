//! What a remote's catalog says of the tables that foreign tables stand for.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use serde::Deserialize;
use tokio_postgres::types::Type;

use super::Counterpart;
use crate::{
    error::Result,
    order::Oid,
    planner::{KeyColumn, WantedValues},
    postgres::{
        catalog::{
            Fingerprint, FingerprintQuery,
            inventory::{FIRST_USER_OID, RELATIONS, RelationEntry},
            leaves,
        },
        connect::Connection,
    },
    query::{
        facts::{CatalogObject, Facts, Leaf},
        foreign::{ColumnType, ForeignTable},
    },
};

const COUNTERPARTS: &str = concat!(
    include_str!("../../../../sql/queries/column_type.sql"),
    include_str!("../../../../sql/queries/counterparts.sql")
);

/// The roles on a remote by which we are known there.
#[derive(Clone, Copy)]
pub struct RemoteRoles {
    pub streaming: Oid,
    /// That of the user mapping, if we have seen it connect.
    pub reading: Option<Oid>,
}

/// A foreign table that some rule reads, with the columns that it names.
#[derive(Clone, PartialEq)]
pub struct WantedTable {
    pub definition: Arc<ForeignTable>,
    pub columns: BTreeSet<String>,
}

/// What a remote's catalog says of the wanted tables, all from one snapshot.
#[derive(Default)]
pub struct RemoteSurvey {
    pub tables: Vec<SurveyedTable>,
    pub fingerprint: Fingerprint,
}

pub struct SurveyedTable {
    want: WantedTable,
    /// The table over there, or else why it cannot be streamed.
    found: std::result::Result<RemoteRelation, String>,
    hides_rows: Option<String>,
    /// The types there, by the columns' names at home.
    types: BTreeMap<String, ColumnType>,
    /// By its name there, the name at home of each column whose streamed values can be used.
    pub column_names: BTreeMap<String, String>,
}

struct RemoteRelation {
    relation: RelationEntry,
    leaves: Vec<Leaf>,
    columns: BTreeMap<String, RemoteColumn>,
}

#[derive(Deserialize)]
struct NamedRelation {
    oid: Oid,
    is_view: bool,
    hides_rows: Option<String>,
    columns: BTreeMap<String, RemoteColumn>,
}

#[derive(Deserialize)]
struct RemoteColumn {
    sql: String,
    #[serde(rename = "type")]
    column_type: ColumnType,
}

impl WantedTable {
    /// The foreign tables of one query whose servers are remotes.
    pub fn all_of(facts: &Facts) -> Vec<Self> {
        let mut wants = Vec::new();
        for table in facts.tables.iter().filter(|table| table.has_foreign_leaf()) {
            let named = table.columns.iter().filter(|column| facts.may_read(table, column));
            let columns: BTreeSet<String> = named.map(|column| column.name.clone()).collect();
            let followed = table.leaves.iter().filter(|leaf| leaf.followed.is_some());
            let definitions = followed.filter_map(|leaf| leaf.foreign.clone());
            wants.extend(
                definitions.map(|definition| Self { definition, columns: columns.clone() }),
            );
        }
        wants
    }
}

impl RemoteSurvey {
    pub async fn take(
        db: &Connection,
        fingerprints: &FingerprintQuery,
        RemoteRoles { streaming: role, reading }: RemoteRoles,
        wants: &[WantedTable],
    ) -> Result<Self> {
        let (schemas, names): (Vec<_>, Vec<_>) =
            wants.iter().map(|want| (&want.definition.schema, &want.definition.table)).unzip();
        let work = async {
            let params = [
                (&schemas as _, Type::TEXT_ARRAY),
                (&names as _, Type::TEXT_ARRAY),
                (&reading as _, Type::OID),
            ];
            let all_named: Vec<Option<NamedRelation>> = db.json(COUNTERPARTS, &params).await?;
            let elsewhere = leaves::kept_elsewhere(db).await?;
            let mut tables = Vec::new();
            for (want, named) in wants.iter().zip(all_named) {
                let ForeignTable { schema, table, .. } = &*want.definition;
                let sql = format!("{schema}.{table}");
                let hides_rows = named.as_ref().and_then(|named| named.hides_rows.clone());
                let columns_there = named.iter().flat_map(|named| {
                    let columns = want.definition.columns.iter();
                    columns.filter_map(|here| Some((here, named.columns.get(&here.remote_name)?)))
                });
                let (mut types, mut column_names) = (BTreeMap::new(), BTreeMap::new());
                for (here, there) in columns_there {
                    types.insert(here.name.clone(), there.column_type.clone());
                    if here.column_type.reads_alike(&there.column_type) {
                        column_names.insert(here.remote_name.clone(), here.name.clone());
                    }
                }
                let found = match named {
                    None => Err(format!("there is no table {sql}")),
                    Some(NamedRelation { is_view: true, .. }) => Err(format!(
                        "{sql} is a view, which is not in the stream; import the tables under it"
                    )),
                    Some(NamedRelation { oid, columns, .. }) => {
                        let params = [(&&[oid][..] as _, Type::OID_ARRAY), (&role as _, Type::OID)];
                        let relation: RelationEntry = db.json_one(RELATIONS, &params).await?;
                        let entries =
                            leaves::read(db, &fingerprints.publication, &relation.leaves, role)
                                .await?;
                        let leaves = entries.into_iter().map(|own| own.into_leaf(&elsewhere));
                        Ok(RemoteRelation { relation, leaves: leaves.collect(), columns })
                    }
                };
                tables.push(SurveyedTable {
                    want: want.clone(),
                    found,
                    hides_rows,
                    types,
                    column_names,
                });
            }
            let objects: Vec<CatalogObject> =
                tables.iter().flat_map(SurveyedTable::objects).collect();
            Ok(Self { tables, fingerprint: fingerprints.take(db, &objects).await? })
        };
        db.transaction("ISOLATION LEVEL REPEATABLE READ READ ONLY", work).await
    }

    /// The leaves that may be published.
    pub fn leaves(&self) -> impl Iterator<Item = &Leaf> {
        self.tables
            .iter()
            .filter(|table| table.obstacle().is_none())
            .flat_map(SurveyedTable::leaves)
    }

    /// For each leaf, the columns that some rule names and its replica identity leaves out.
    pub fn lacking_old_values(&self) -> Vec<WantedValues> {
        self.tables.iter().flat_map(SurveyedTable::lacking_old_values).collect()
    }
}

impl SurveyedTable {
    pub fn leaves(&self) -> &[Leaf] {
        self.found.as_ref().map_or(&[], |found| &found.leaves)
    }

    fn objects(&self) -> BTreeSet<CatalogObject> {
        let Ok(RemoteRelation { relation, .. }) = &self.found else { return BTreeSet::new() };
        let parents = relation.parents.iter().flat_map(|&parent| [('r', parent), ('d', parent)]);
        let types = relation.table.columns.iter().map(|column| ('t', column.type_oid));
        let all = parents.chain(types.filter(|(_, oid)| *oid >= FIRST_USER_OID));
        let object = |(class, oid)| CatalogObject { class, oid, name: String::new() };
        all.chain([('r', relation.oid)]).map(object).collect()
    }

    pub fn obstacle(&self) -> Option<String> {
        match &self.found {
            Err(why) => Some(why.clone()),
            Ok(RemoteRelation { relation, .. }) if relation.has_row_security => Some(format!(
                "{} has row-level security, by which rows may come and go with no change to it",
                relation.table.sql
            )),
            Ok(found) => {
                found.leaves.iter().find_map(|leaf| Some(leaf.obstacle.as_ref()?.to_string()))
            }
        }
    }

    fn lacking_old_values(&self) -> Vec<WantedValues> {
        let (Ok(found), None) = (&self.found, self.obstacle()) else { return Vec::new() };
        let table = &found.relation.table;
        let used = table.columns.iter().enumerate().filter(|(index, column)| {
            let is_in_key = table.primary_key.iter().flatten().any(|own| own == index);
            let is_used = |name| is_in_key || self.want.columns.contains(name);
            !column.generated && self.column_names.get(&column.name).is_some_and(is_used)
        });
        let key_column = |name: &String| {
            let type_sql = found.columns.get(name)?.sql.clone();
            Some(KeyColumn { name: name.clone(), equality: "=".into(), type_sql })
        };
        let of_leaf = |leaf: &Leaf| {
            let key = leaf.identity.as_ref()?.iter().map(key_column).collect::<Option<_>>()?;
            let lacking = used.clone().filter(|(_, column)| !leaf.streams_old(column));
            let columns: BTreeSet<String> = lacking.map(|(_, own)| own.name.clone()).collect();
            let sql = leaf.sql.clone();
            (!columns.is_empty()).then_some(WantedValues { leaf: leaf.oid, sql, key, columns })
        };
        found.leaves.iter().filter_map(of_leaf).collect()
    }

    /// `hindrance` keeps its changes from us for the time being.
    pub fn counterpart(
        &self,
        survey: &RemoteSurvey,
        session: u32,
        hindrance: Option<String>,
        has_old_values: bool,
    ) -> Counterpart {
        let obstacle = self.obstacle().or(hindrance);
        let fingerprint = survey.fingerprint.of(&Vec::from_iter(self.objects()));
        let assumed = format!(
            "{session} {:?}",
            (&obstacle, &self.hides_rows, &self.types, &self.want.definition)
        );
        let digest = crate::crypto::digest(fingerprint.texts().chain([&*assumed]));
        let mut known = Counterpart {
            definition: self.want.definition.clone(),
            stamp: u64::from_str_radix(&digest[..16], 16).expect("a digest is hexadecimal"),
            obstacle,
            hides_rows: self.hides_rows.clone(),
            types: self.types.clone(),
            rows: 0.0,
            columns: BTreeMap::new(),
            keys: Vec::new(),
            has_primary_key: false,
            identity: None,
        };
        let Ok(RemoteRelation { relation: RelationEntry { table, parents, .. }, leaves, .. }) =
            &self.found
        else {
            return known;
        };
        let at_home = |index: &usize| self.column_names.get(&table.columns[*index].name).cloned();
        let key_at_home = |key: &Vec<usize>| key.iter().map(at_home).collect::<Option<Vec<_>>>();
        let all = || 0..table.columns.len();
        known.rows = table.rows;
        known.columns =
            all().filter_map(|i| Some((at_home(&i)?, table.columns[i].clone()))).collect();
        // A table's keys do not span its heirs.
        if table.partitioned || parents.is_empty() {
            known.keys = table.keys.iter().filter_map(key_at_home).collect();
            let primary_key = table.primary_key.as_ref().and_then(key_at_home);
            known.has_primary_key = primary_key.is_some_and(|key| known.keys.first() == Some(&key));
        }
        let is_streamed =
            |i: &usize| leaves.iter().all(|leaf| leaf.streams_old(&table.columns[*i]));
        known.identity = (!has_old_values)
            .then(|| all().filter(is_streamed).filter_map(|i| at_home(&i)).collect());
        known
    }
}
