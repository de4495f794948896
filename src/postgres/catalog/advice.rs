//! Which of the indexes that refreshes lack are worth making, and in what form they can make no
//! write fail.

use std::collections::BTreeMap;

use serde::Deserialize;
use tokio_postgres::types::Type;

use crate::{
    error::Result,
    lists::list,
    order::Oid,
    planner::{IndexKey, WantedIndex},
    postgres::connect::Connection,
    query::facts::Leaf,
    quote,
};

/// A btree refuses a row of more than 2,704 bytes.
const MAX_BTREE_BYTES: u64 = 2_600;
/// With fewer values than this, an index leads to so much of the table that Postgres reads it all
/// anyway.
const FEW_VALUES: f64 = 10.0;
/// A table must have this many rows for each value before we believe that there will be no more.
const ENOUGH_REPEATS: f64 = 2.0;
/// For a reference to another table, it must have this many rows.
const ENOUGH_ROWS: f64 = 100.0;
/// How many pages are read of a table that has no statistics.
const SAMPLE_PAGES: f64 = 100.0;

pub struct Advice {
    pub sql: String,
    /// The table and the columns.
    pub on: String,
    /// The rules that would use it.
    pub rules: Vec<String>,
    /// The rows that one refresh of each of those would no longer read.
    pub rows_saved: f64,
}

#[derive(Clone, Deserialize)]
struct ColumnFacts {
    table: Oid,
    name: String,
    /// `None` if its values may be of any length.
    max_bytes: Option<u64>,
    is_hashable: bool,
    /// How many values its type allows, where those are few.
    possible_values: Option<f64>,
    /// From the planner's statistics, where it has any.
    values: Option<f64>,
    rows: f64,
    pages: f64,
    is_readable: bool,
}

/// The best first. Each index is given with the name of a rule that lacks it. To be called in a
/// transaction.
pub async fn indexes(db: &Connection, wanted: &[(&str, &WantedIndex)]) -> Result<Vec<Advice>> {
    let mut columns = BTreeMap::new();
    for (_, index) in wanted {
        columns.extend(
            index.keys.iter().map(|key| ((index.table.oid, key.column.clone()), &index.table)),
        );
    }
    let (tables, names): (Vec<Oid>, Vec<String>) = columns.keys().cloned().unzip();
    let params = [(&tables as _, Type::OID_ARRAY), (&names as _, Type::TEXT_ARRAY)];
    let mut known = BTreeMap::new();
    for mut facts in db
        .json::<ColumnFacts>(include_str!("../../../sql/queries/index_columns.sql"), &params)
        .await?
    {
        let column = (facts.table, facts.name.clone());
        if facts.values.is_none() && facts.pages > 0.0 && facts.is_readable {
            facts.sample(db, &columns[&column].sql).await?;
        }
        known.insert(column, facts);
    }

    let mut all: BTreeMap<String, Advice> = BTreeMap::new();
    for (rule, index) in wanted {
        let keys = index
            .keys
            .iter()
            .filter_map(|key| Some((key, known.get(&(index.table.oid, key.column.clone()))?)));
        let Some(advice) = advise(index, keys.collect()) else { continue };
        let same = all.entry(advice.sql.clone()).or_insert(Advice { rows_saved: 0.0, ..advice });
        if !same.rules.iter().any(|known| known == rule) {
            same.rules.push((*rule).into());
            same.rows_saved += advice.rows_saved;
        }
    }
    let mut ranked: Vec<Advice> = all.into_values().collect();
    ranked.sort_by(|a, b| {
        b.rows_saved.total_cmp(&a.rows_saved).then(b.rules.len().cmp(&a.rules.len()))
    });
    Ok(ranked)
}

fn advise(index: &WantedIndex, mut keys: Vec<(&IndexKey, &ColumnFacts)>) -> Option<Advice> {
    keys.retain(|(key, facts)| key.is_for_ranges || !(key.is_plain && facts.has_few_values(key)));
    let bytes = |(key, facts): &(&IndexKey, &ColumnFacts)| facts.max_bytes.filter(|_| key.is_plain);
    let values = |(key, facts): &(&IndexKey, &ColumnFacts)| {
        facts.values.filter(|_| key.is_plain).unwrap_or(facts.rows)
    };

    // A hash index takes values of any length, but only one column. It is for where a btree cannot
    // do as well.
    let long = keys.iter().filter(|key| bytes(key).is_none_or(|bytes| bytes > MAX_BTREE_BYTES));
    let hashed = long
        .filter(|(_, facts)| facts.is_hashable)
        .max_by(|a, b| values(a).total_cmp(&values(b)))
        .copied();
    let mut room = MAX_BTREE_BYTES;
    keys.retain(|key| {
        bytes(key).and_then(|bytes| room.checked_sub(bytes)).inspect(|left| room = *left).is_some()
    });
    let method = match hashed {
        Some(hashed) if keys.is_empty() || values(&hashed) > keys.iter().map(values).product() => {
            keys = vec![hashed];
            "USING hash "
        }
        _ => "",
    };

    let rows = keys.first()?.1.rows;
    let list = keys.iter().map(|(key, _)| key.sql.as_str()).collect::<Vec<_>>().join(", ");
    let table = &index.table.sql;
    let sql = if index.table.has_foreign_leaf() {
        index_elsewhere(index, method, &keys)
    } else {
        let concurrently = if index.table.partitioned { "" } else { "CONCURRENTLY " };
        format!("CREATE INDEX {concurrently}ON {table} {method}({list});")
    };
    Some(Advice {
        sql,
        on: format!("{table} ({list})"),
        rules: Vec::new(),
        rows_saved: rows - rows / keys.iter().map(values).product::<f64>().max(1.0),
    })
}

/// One statement for each table that holds its rows, to be run where that is.
fn index_elsewhere(
    index: &WantedIndex,
    method: &str,
    keys: &[(&IndexKey, &ColumnFacts)],
) -> String {
    let statement = |leaf: &Leaf| {
        let key = |(key, _): &(&IndexKey, _)| {
            let mut columns = leaf.foreign.iter().flat_map(|foreign| &foreign.columns);
            let there = columns.find(|column| key.is_plain && column.name == key.column);
            there.map_or_else(|| key.sql.clone(), |column| quote::identifier(&column.remote_name))
        };
        let keys = list(keys, ", ", key);
        let Some(foreign) = &leaf.foreign else {
            return format!("CREATE INDEX CONCURRENTLY ON {} {method}({keys});", leaf.sql);
        };
        let table = foreign.remote_sql();
        let place = quote::comment(&format!("on {}", foreign.server));
        format!("{place} CREATE INDEX CONCURRENTLY ON {table} {method}({keys});")
    };
    list(&index.table.leaves, " ", statement)
}

impl ColumnFacts {
    fn has_few_values(&self, key: &IndexKey) -> bool {
        let enough = |values| if key.is_reference { ENOUGH_ROWS } else { values * ENOUGH_REPEATS };
        let seen = self.values.filter(|&values| self.rows >= enough(values));
        seen.into_iter().chain(self.possible_values).any(|values| values < FEW_VALUES)
    }

    /// Learns nothing of a table that is locked, or whose values cannot be compared.
    async fn sample(&mut self, db: &Connection, table: &str) -> Result<()> {
        let share = (SAMPLE_PAGES / self.pages).min(1.0);
        let sql = format!(
            "SELECT count(DISTINCT {})::float8, count(*)::float8 \
             FROM {table} TABLESAMPLE SYSTEM ({}) REPEATABLE (1)",
            quote::identifier(&self.name),
            share * 100.0
        );
        db.batch_execute("SAVEPOINT sample; SET LOCAL lock_timeout = '100ms'").await?;
        if let Ok(row) = db.query_typed_one(&sql, &[]).await {
            self.values = Some(row.try_get(0)?);
            self.rows = row.try_get::<_, f64>(1)? / share;
        }
        Ok(db.batch_execute("ROLLBACK TO sample; RELEASE sample").await?)
    }
}
