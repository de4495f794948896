//! The tables in which rules are looked for, and what their constraints say already.

use serde::Deserialize;
use tokio_postgres::types::Type;

use super::{names::Words, sample::Profile};
use crate::{
    error::{Error, Result},
    lists::list,
    postgres::connect::Connection,
};

/// Later columns of a wider table are left out.
const MAX_COLUMNS: usize = 150;

#[derive(Deserialize)]
pub struct Table {
    pub oid: i64,
    pub schema: String,
    pub name: Words,
    /// Qualified and quoted.
    pub sql: String,
    pub is_readable: bool,
    /// Itself, and its partitions or heirs.
    pub leaves: Vec<i64>,
    pub has_identity: bool,
    /// How many rows have been inserted, and how many updated or deleted, by its statistics.
    pub inserts: u64,
    pub rewrites: u64,
    /// Only those of a [`Class`].
    pub columns: Vec<Column>,
    /// The primary key comes first.
    indexes: Vec<Index>,
    pub foreign_keys: Vec<ForeignKey>,
    /// The columns that each validated `CHECK` reads.
    checks: Vec<Vec<i16>>,
    #[serde(skip)]
    pub pages: u64,
    /// As estimated from its sample.
    #[serde(skip)]
    pub rows: f64,
}

#[derive(Deserialize)]
pub struct Column {
    number: i16,
    /// Its place among the table's `columns`, and in a sampled row.
    #[serde(skip)]
    pub place: usize,
    pub name: Words,
    pub sql: String,
    pub class: Class,
    pub type_sql: String,
    pub is_nullable: bool,
    pub is_generated: bool,
    /// The digits after its point, if its type says.
    pub scale: Option<u32>,
    #[serde(skip)]
    pub profile: Profile,
}

/// Floats have none, since no sum of them is exact.
#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Class {
    Integer,
    Decimal,
    Text,
    Time,
    Uuid,
    Bool,
    Enum,
}

#[derive(Deserialize)]
struct Index {
    /// An expression is 0.
    columns: Vec<i16>,
    /// What its expressions and its condition read.
    also_reads: Vec<i16>,
    is_primary: bool,
    is_unique: bool,
    is_partial: bool,
}

#[derive(Deserialize)]
pub struct ForeignKey {
    pub columns: Vec<i16>,
    pub parent: i64,
    pub parent_columns: Vec<i16>,
    pub is_valid: bool,
}

pub type Columns<'t> = Vec<&'t Column>;

pub async fn load(db: &Connection, schemas: &[String]) -> Result<Vec<Table>> {
    let params = [(&schemas as _, Type::TEXT_ARRAY)];
    let sql = "SELECT min(name) FROM unnest($1) name WHERE name NOT IN (SELECT nspname FROM pg_namespace)";
    if let Some(unknown) = db.read_only(db.scalar_with::<Option<String>>(sql, &params)).await? {
        return Err(Error::fatal(format!("there is no schema {unknown:?}")));
    }
    let sql = include_str!("../../sql/queries/suggest_tables.sql");
    let mut tables: Vec<Table> = db.read_only(db.json(sql, &params)).await?;
    for table in &mut tables {
        table.columns.truncate(MAX_COLUMNS);
        table.columns.iter_mut().enumerate().for_each(|(place, column)| column.place = place);
        Words::drop_common_prefix(table.columns.iter_mut().map(|own| &mut own.name).collect());
    }
    Ok(tables)
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        self.oid == other.oid
    }
}

impl PartialEq for Column {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Table {
    /// Its name for people.
    pub fn label(&self) -> String {
        if self.schema == "public" { self.name.to_string() } else { self.qualified() }
    }

    pub fn qualified(&self) -> String {
        format!("{}.{}", self.schema, self.name)
    }

    /// As in `orders.total`, or `seat.(show, number)`.
    pub fn label_of(&self, columns: &[&Column]) -> String {
        format!("{}.{}", self.label(), row_of(columns, |column| column.name.to_string()))
    }

    /// `None` if one of them is not among its `columns`.
    pub fn numbered(&self, numbers: &[i16]) -> Option<Columns<'_>> {
        numbers.iter().map(|number| self.columns.iter().find(|own| own.number == *number)).collect()
    }

    /// The column that has the same name as one of another table, and can be compared with it.
    pub fn namesake(&self, other: &Column) -> Option<&Column> {
        self.columns
            .iter()
            .find(|own| own.name.noun() == other.name.noun() && own.compares_with(other))
    }

    pub fn primary_key(&self) -> Option<Columns<'_>> {
        self.numbered(&self.indexes.first().filter(|index| index.is_primary)?.columns)
    }

    /// Every list of columns that names one row, the primary key first.
    pub fn keys(&self) -> impl Iterator<Item = Columns<'_>> {
        let whole = self.indexes.iter().filter(|index| index.is_unique && !index.is_partial);
        whole.filter_map(|index| self.numbered(&index.columns))
    }

    pub fn is_key(&self, column: &Column) -> bool {
        self.keys().any(|key| key == [column])
    }

    /// Whether a constraint keeps these columns from repeating, in all rows or in some.
    pub fn constrains(&self, columns: &[&Column]) -> bool {
        let has = |number: &i16| columns.iter().any(|column| column.number == *number);
        self.indexes.iter().filter(|index| index.is_unique).any(|index| {
            let of_expression = |number: &i16| *number == 0 && index.also_reads.iter().any(has);
            index.columns.iter().all(|number| has(number) || of_expression(number))
        })
    }

    /// Whether it is a part of some unique key.
    pub fn is_in_unique_index(&self, column: &Column) -> bool {
        let reads = |index: &Index| {
            index.columns.iter().chain(&index.also_reads).any(|own| *own == column.number)
        };
        self.indexes.iter().any(|index| index.is_unique && reads(index))
    }

    pub fn has_index_on(&self, columns: &[&Column]) -> bool {
        let leads = |index: &Index| columns.iter().any(|own| own.number == index.columns[0]);
        self.indexes.iter().any(|index| !index.is_partial && leads(index))
    }

    pub fn has_check_on(&self, columns: &[&Column]) -> bool {
        self.checks.iter().any(|read| columns.iter().all(|column| read.contains(&column.number)))
    }

    /// Whether a column holds amounts, and not names or ids that happen to be numbers.
    pub fn is_amount(&self, column: &Column) -> bool {
        let is_foreign = self.foreign_keys.iter().any(|key| key.columns.contains(&column.number));
        let is_primary = self.primary_key().is_some_and(|key| key.contains(&column));
        column.is_number() && !is_foreign && !is_primary && !column.name.is_label()
    }

    /// The columns by which a rule shows one of its rows.
    pub fn identifying(&self) -> Columns<'_> {
        self.keys().next().unwrap_or_default()
    }
}

impl Column {
    pub fn is_number(&self) -> bool {
        matches!(self.class, Class::Integer | Class::Decimal)
    }

    pub fn compares_with(&self, other: &Self) -> bool {
        match self.class {
            Class::Integer | Class::Decimal => other.is_number(),
            Class::Text => other.class == Class::Text,
            Class::Time | Class::Uuid | Class::Bool | Class::Enum => {
                self.type_sql == other.type_sql
            }
        }
    }

    pub fn of(&self, alias: &str) -> String {
        format!("{alias}.{}", self.sql)
    }
}

/// One column by itself, or several in brackets.
pub fn row_of(columns: &[&Column], print: impl Fn(&Column) -> String) -> String {
    let all = list(columns, ", ", |column| print(column));
    if columns.len() == 1 { all } else { format!("({all})") }
}
