//! Every read of a user's table for `suggest`. Each is one short statement in a transaction of its
//! own, which gives way to a lock. One that fails leaves out its table's rules, and not the others.

use std::{cell::RefCell, collections::BTreeMap, time::Duration};

use tokio_postgres::types::Type;

use super::{
    claim::{Claim, Count, Kind, Scope},
    sample::{Profile, ROWS_TO_PROFILE, Row},
    schema::{Class, Column, Table, row_of},
};
use crate::{
    error::{Error, Result, own_error},
    lists::list,
    postgres::connect::{Connection, Param, params_of},
    value::texts,
};

const LOCK_TIMEOUT: Duration = Duration::from_millis(200);
/// A sample is spread over about so many pages, since the rows of one page are much alike.
const PAGES_TO_SAMPLE: u64 = 100;
/// A table that must be searched without an index is read so many pages at a time.
const PAGES_AT_ONCE: u64 = 20_000;
/// Longer texts are cut, since they are neither keys nor states.
const MAX_TEXT_LENGTH: usize = 80;

pub struct Reader<'d> {
    db: &'d Connection,
    limits: String,
    unread: RefCell<BTreeMap<String, String>>,
}

/// Some keys, each with a value for each of its columns.
pub type Keys<'k> = [Vec<&'k str>];

impl<'d> Reader<'d> {
    pub fn new(db: &'d Connection, timeout: Duration) -> Self {
        let limits = format!(
            "SET LOCAL statement_timeout = {}; SET LOCAL lock_timeout = {}",
            timeout.as_millis(),
            LOCK_TIMEOUT.as_millis()
        );
        Self { db, limits, unread: RefCell::default() }
    }

    pub fn into_unread(self) -> Vec<(String, String)> {
        self.unread.into_inner().into_iter().collect()
    }

    fn note_unread(&self, table: &Table, why: String) {
        self.unread.borrow_mut().entry(table.qualified()).or_insert(why);
    }

    /// `None` if Postgres has refused it.
    async fn query(
        &self,
        table: &Table,
        sql: &str,
        params: &[Param<'_>],
    ) -> Result<Option<Vec<tokio_postgres::Row>>> {
        let rows = async { Ok(self.db.query_typed(sql, params).await?) };
        let outcome = own_error(self.db.rolled_back("READ ONLY", &self.limits, rows).await)?;
        // A message about data may quote some.
        let why = |error: Error| match error.is_about_data() {
            true => format!("a value cannot be worked with (SQLSTATE {})", error.code()),
            false => error.to_string(),
        };
        Ok(outcome.map_err(|error| self.note_unread(table, why(error))).ok())
    }

    /// Gives the table its size, and each column its profile. False if it cannot be read.
    pub async fn profile(&self, table: &mut Table) -> Result<bool> {
        if !table.is_readable {
            self.note_unread(table, "this role may not select from it".into());
            return Ok(false);
        }
        let sql = "SELECT (sum(pg_relation_size(leaf::oid)) / current_setting('block_size')::int)::int8 \
                   FROM unnest($1) leaf";
        let params = [(&table.leaves as _, Type::INT8_ARRAY)];
        let Some(size) = self.query(table, sql, &params).await? else { return Ok(false) };
        table.pages = size[0].try_get::<_, Option<i64>>(0)?.unwrap_or(0).unsigned_abs();
        let Some(found) = self.query(table, &sample_sql(table, ROWS_TO_PROFILE), &[]).await? else {
            return Ok(false);
        };
        let seen: i64 = found.first().map_or(Ok(0), |row| row.try_get(1))?;
        table.rows = seen as f64 * (table.pages as f64 / PAGES_TO_SAMPLE as f64).max(1.0);
        let rows = rows_of(found)?;
        table.columns.iter_mut().for_each(|column| column.profile = Profile::of(column, &rows));
        Ok(true)
    }

    /// Up to so many rows, in no order. It gives the same ones for as long as the table stays as it is.
    pub async fn sample(&self, table: &Table, most: usize) -> Result<Option<Vec<Row>>> {
        self.query(table, &sample_sql(table, most), &[]).await?.map(rows_of).transpose()
    }

    /// The different values that these columns have together, in a sample of the rows that meet a test.
    pub async fn keys(
        &self,
        table: &Table,
        columns: &[&Column],
        test: &str,
        most: usize,
    ) -> Result<Vec<Row>> {
        let sql = format!(
            "SELECT key FROM (SELECT DISTINCT ARRAY[{}] FROM {} t{} WHERE {} AND {test}) found(key) \
             ORDER BY hashtext(key::text) LIMIT {most}",
            list(columns, ", ", |column| as_text(column)),
            table.sql,
            tablesample(table, PAGES_TO_SAMPLE / 2, 0),
            list(columns, " AND ", |column| column.of("t") + " IS NOT NULL"),
        );
        rows_of(self.query(table, &sql, &[]).await?.unwrap_or_default())
    }

    /// For each key, whether the table has it.
    pub async fn finds(
        &self,
        table: &Table,
        columns: &[&Column],
        keys: &Keys<'_>,
    ) -> Result<Option<Vec<bool>>> {
        let arrays = arrays_of(keys, columns.len());
        let equal = list(columns.iter().zip(1..), " AND ", |(column, n)| {
            format!("{} = given.v{n}::{}", column.of("t"), widest(column))
        });
        let sql = format!(
            "SELECT array(SELECT (SELECT true FROM {} t WHERE {equal} LIMIT 1) IS NOT NULL \
             FROM unnest({}) WITH ORDINALITY given({}, n) ORDER BY n)",
            table.sql,
            list(1..=columns.len(), ", ", |n| format!("${n}")),
            list(1..=columns.len(), ", ", |n| format!("v{n}")),
        );
        let found = self.query(table, &sql, &params_of(Type::TEXT_ARRAY, &arrays)).await?;
        Ok(found.map(|rows| rows[0].try_get(0)).transpose()?)
    }

    /// All rows that have one of these keys, and maybe others. `None` if there are more than `most`.
    pub async fn rows_with(
        &self,
        table: &Table,
        columns: &[&Column],
        keys: &Keys<'_>,
        most: usize,
    ) -> Result<Option<Vec<Row>>> {
        let arrays = arrays_of(keys, columns.len());
        let cast = |(column, n): (&&Column, usize)| format!("${n}::{}[]", widest(column));
        let test = format!(
            "{} IN (SELECT * FROM unnest({}))",
            row_of(columns, |column| column.of("t")),
            list(columns.iter().zip(1..), ", ", cast)
        );
        let is_one_read =
            table.pages <= PAGES_AT_ONCE || table.leaves.len() > 1 || table.has_index_on(columns);
        let ranges = (0..table.pages).step_by(PAGES_AT_ONCE as usize).map(|first| {
            format!("t.ctid >= '({first},0)' AND t.ctid < '({},0)'", first + PAGES_AT_ONCE)
        });
        let mut rows = Vec::new();
        for range in if is_one_read { vec!["true".into()] } else { Vec::from_iter(ranges) } {
            let sql = format!(
                "SELECT {} FROM {} t WHERE {test} AND {range} LIMIT {}",
                whole_row(table),
                table.sql,
                most + 1 - rows.len()
            );
            let found = self.query(table, &sql, &params_of(Type::TEXT_ARRAY, &arrays)).await?;
            let Some(found) = found.filter(|found| rows.len() + found.len() <= most) else {
                return Ok(None);
            };
            rows.extend(rows_of(found)?);
        }
        Ok(Some(rows))
    }

    /// Has Postgres run a claim's own query, and count the rows that it is about in the same snapshot.
    pub async fn count(&self, claim: &Claim<'_>, scope: Scope) -> Result<Option<Count>> {
        let (query, population) = (claim.query.within(scope), claim.population.within(scope));
        let at_fault = if claim.kind == Kind::Unique { "copies - 1" } else { "1" };
        let sql = format!(
            "SELECT (SELECT count(*) {population}), count(*), coalesce(sum({at_fault}), 0)::int8 FROM ({query}) q"
        );
        let Some(rows) = self.query(claim.table, &sql, &[]).await? else { return Ok(None) };
        let number = |at| rows[0].try_get(at).map(i64::unsigned_abs);
        let is_of_sample = query != claim.query.within(Scope::Whole);
        Ok(Some(Count {
            checked: number(0)?,
            offending: number(1)?,
            at_fault: number(2)?,
            is_of_sample,
        }))
    }
}

/// What follows a table's alias so that about so many of its pages are read. A small one is read whole.
pub fn tablesample(table: &Table, pages: u64, seed: u32) -> String {
    match table.pages <= PAGES_TO_SAMPLE {
        true => String::new(),
        false => format!(
            " TABLESAMPLE SYSTEM ({}) REPEATABLE ({seed})",
            100.0 * pages as f64 / table.pages as f64
        ),
    }
}

/// Each row also has the number of all that were on the sampled pages.
fn sample_sql(table: &Table, most: usize) -> String {
    format!(
        "SELECT {}, \"rows seen\" FROM (SELECT {}count(*) OVER () AS \"rows seen\" FROM {} t{} \
         ORDER BY hashtid(t.ctid) LIMIT {most}) t",
        whole_row(table),
        list(&table.columns, "", |column| column.of("t") + ", "),
        table.sql,
        tablesample(table, PAGES_TO_SAMPLE, 0),
    )
}

fn whole_row(table: &Table) -> String {
    format!("ARRAY[{}]::text[]", list(&table.columns, ", ", as_text))
}

fn as_text(column: &Column) -> String {
    match column.class {
        Class::Text => {
            format!("substr({}::text, 1, {MAX_TEXT_LENGTH}) COLLATE \"C\"", column.of("t"))
        }
        _ => format!("{}::text COLLATE \"C\"", column.of("t")),
    }
}

/// A type that this column's index can be searched by, and that holds any key of its class.
fn widest(column: &Column) -> &str {
    if column.class == Class::Integer { "int8" } else { &column.type_sql }
}

fn arrays_of<'k>(keys: &Keys<'k>, width: usize) -> Vec<Vec<&'k str>> {
    (0..width).map(|at| keys.iter().map(|key| key[at]).collect()).collect()
}

fn rows_of(found: Vec<tokio_postgres::Row>) -> Result<Vec<Row>> {
    found.iter().map(|row| Ok(texts(row.try_get(0)?).into())).collect()
}
