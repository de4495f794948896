//! What Postgres says of a query and of all that it reads. This is all that the planner knows.
//!
//! ```sql
//! SELECT id FROM overdrawn WHERE age(since) > '1 day'
//! ```
//!
//! The facts have the view's text, each table under it with its keys and replica identity, and that
//! `age` is a built-in function which is not immutable.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    foreign::{Followed, ForeignTable},
    syntax::Name,
};
use crate::{order::Oid, quote, value::Kind};

#[derive(Serialize, Deserialize)]
pub struct Facts {
    /// The query as Postgres prints it back: every name qualified, every cast spelled out.
    pub sql: String,
    /// The names of its output columns.
    pub outputs: Vec<String>,
    /// The types of `$1`, `$2`, ...
    pub params: Vec<Oid>,
    /// Every table and view that it reads, through views too.
    pub tables: Vec<Arc<Table>>,
    /// For a rule on changes, its table if that is partitioned and can be published as a whole.
    #[serde(default)]
    pub roots: Vec<Leaf>,
    /// The columns that it or one of its views names, by table and number.
    pub named: Vec<(Oid, i16)>,
    /// The tables and views where privileges or row-level security could make our rewritten query,
    /// which bypasses views, give other rows or another error than the query as written.
    pub guarded: Vec<String>,
    pub functions: Vec<Function>,
    pub operators: Vec<Operator>,
    pub types: Vec<Type>,
    /// `CURRENT_DATE` and its kin appear somewhere.
    pub uses_sql_values: bool,
    pub casts_text_to_time: bool,
    /// Some table's row is used as one value, or for a system column.
    pub uses_whole_rows: bool,
    pub uses_nondeterministic_collation: bool,
    /// The query uses `json`, which allows values that `jsonb` does not, or a type that is cast to
    /// it.
    pub goes_through_json: bool,
    /// Every character of the database can be sent to us.
    pub is_unicode: bool,
    /// The database's locale changes the case of ASCII letters as English does, and Turkish does not.
    #[serde(default)]
    pub has_plain_case: bool,
    pub publishes_all_changes: bool,
    /// The catalog entries that all this was read from, in order.
    pub depends_on: Vec<CatalogObject>,
}

/// A relation (`r`), all of its children (`d`), a function (`f`), operator (`o`), collation (`c`)
/// or type (`t`). Or a place where a new object could shadow one that the query uses: a schema name
/// in the rule's `search_path` (`s`), or an object name in the schema `oid` (`n`).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct CatalogObject {
    pub class: char,
    pub oid: Oid,
    pub name: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Table {
    pub oid: Oid,
    pub schema: String,
    pub name: String,
    /// Its qualified and quoted name.
    pub sql: String,
    /// Its definition, if it is a view.
    pub view: Option<String>,
    pub partitioned: bool,
    /// By the planner's statistics, and 0 if there are none.
    #[serde(default)]
    pub rows: f64,
    pub columns: Vec<TableColumn>,
    /// Its immediate unique keys over NOT NULL columns, the primary key first.
    pub keys: Vec<Vec<usize>>,
    pub primary_key: Option<Vec<usize>>,
    /// The tables that hold its rows: itself, its partitions or its heirs.
    pub leaves: Vec<Leaf>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TableColumn {
    pub name: String,
    pub number: i16,
    #[serde(rename = "type")]
    pub type_oid: Oid,
    pub collation: Option<Collation>,
    pub not_null: bool,
    pub generated: bool,
    /// An update of it may move a row to another partition.
    #[serde(default)]
    pub picks_partition: bool,
    /// Its values may be kept out of line. The stream leaves one out that an update has not
    /// changed.
    pub may_be_toasted: bool,
    /// How many distinct values it has, by the planner's statistics or by its type.
    pub values: Option<f64>,
    /// An index begins with this column. The next field says the same of an expression that uses
    /// it.
    pub indexed: bool,
    pub indexed_by_expression: bool,
    /// An index has all of its values, in their usual order.
    pub indexed_in_order: bool,
}

/// A collation other than the database's.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Collation {
    pub oid: Oid,
    pub sql: String,
    pub deterministic: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Leaf {
    pub oid: Oid,
    pub sql: String,
    /// The columns whose old values are in the stream; `None` for all of them.
    pub identity: Option<Vec<String>>,
    /// Why it cannot be streamed.
    pub obstacle: Option<Obstacle>,
    /// Whether `REPLICA IDENTITY FULL` would be safe on it.
    pub may_be_full: bool,
    pub published: bool,
    /// If it is a table of `postgres_fdw`.
    pub foreign: Option<Arc<ForeignTable>>,
    pub followed: Option<Followed>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Obstacle {
    pub why: String,
    /// What to do besides, or instead of, running `sql`.
    pub advice: Option<String>,
    pub sql: Option<String>,
}

/// The statement by which the stream has all old values of a table. Its name must be quoted.
pub fn set_full_identity(table: &str) -> String {
    format!("ALTER TABLE {table} REPLICA IDENTITY FULL;")
}

impl std::fmt::Display for Obstacle {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (&self.advice, &self.sql) {
            (Some(advice), Some(sql)) => write!(f, "{}. To mend it, {advice}: {sql}", self.why),
            (None, Some(sql)) => write!(f, "{}. To mend it: {sql}", self.why),
            (_, None) => f.write_str(&self.why),
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Function {
    pub name: String,
    pub builtin: bool,
    /// `i`, `s` or `v`.
    pub volatility: char,
    pub aggregate: bool,
    pub returns_set: bool,
    pub returns: Oid,
    /// Its source looks as if it runs queries, whatever it is declared to be.
    pub has_queries: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Operator {
    pub name: String,
    pub builtin: bool,
    pub returns: Oid,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Type {
    pub oid: Oid,
    pub schema: String,
    pub name: String,
    pub sql: String,
    /// What a domain stands on, at the very bottom; else the type itself.
    pub base: Oid,
    /// `pg_type.typtype`.
    pub class: char,
    /// The schema and name of the operator by which Postgres groups it.
    pub equality: Option<(String, String)>,
}

impl Facts {
    pub fn base_type(&self, oid: Oid) -> Option<&Type> {
        let find = |oid| self.types.iter().find(|t| t.oid == oid);
        find(find(oid)?.base)
    }

    /// The kind of a computed value, whose collation we cannot see.
    pub fn kind_of_type(&self, oid: Oid) -> Kind {
        self.when_computed(self.kind_under(oid, None))
    }

    /// The same for a value that is computed from one of this kind.
    pub fn when_computed(&self, kind: Kind) -> Kind {
        match kind {
            Kind::Text | Kind::Char | Kind::Other { .. }
                if self.uses_nondeterministic_collation =>
            {
                Kind::Unknown
            }
            kind => kind,
        }
    }

    pub fn kind_of_column(&self, column: &TableColumn) -> Kind {
        self.kind_under(
            column.type_oid,
            column.collation.as_ref().filter(|c| !c.deterministic).map(|c| c.oid),
        )
    }

    fn kind_under(&self, oid: Oid, collation: Option<Oid>) -> Kind {
        let Some(base) = self.base_type(oid) else { return Kind::Unknown };
        match (Kind::of_builtin(base.oid), base.class) {
            (Some(kind), _) if collation.is_none() => kind,
            (_, 'e') => Kind::Enum(base.oid),
            (_, 'c' | 'p') => Kind::Unknown,
            _ => Kind::Other { of: base.oid, collation },
        }
    }

    /// The kind that a function or operator of this name gives, if all that the query uses agree.
    pub fn kind_returned_by(&self, name: &str) -> Kind {
        let functions = self.functions.iter().filter(|f| f.name == name).map(|f| f.returns);
        let operators = self.operators.iter().filter(|o| o.name == name).map(|o| o.returns);
        Kind::common(functions.chain(operators).map(|oid| self.kind_of_type(oid)))
    }

    /// The schema and name of the equality that a kind is grouped and sliced by.
    pub fn equality(&self, kind: Kind) -> Option<(&str, &str)> {
        match kind {
            Kind::Unknown => None,
            Kind::Other { of, .. } => {
                self.base_type(of)?.equality.as_ref().map(|(schema, name)| (&**schema, &**name))
            }
            _ => Some(("pg_catalog", "=")),
        }
    }

    /// That equality as it is written. A user's own `=` cannot stand in for the one of a built-in
    /// type.
    pub fn equality_operator(&self, kind: Kind) -> Option<Name> {
        let (schema, name) = self.equality(kind)?;
        let is_builtin = kind.is_exact() && !matches!(kind, Kind::Enum(_));
        Some(if is_builtin { Name::bare(name) } else { Name::in_schema(schema, name) })
    }

    /// A type that can hold every value of the kind.
    pub fn type_sql(&self, kind: Kind) -> Option<&str> {
        Some(match kind {
            Kind::Int => "int8",
            Kind::Numeric => "numeric",
            Kind::Float4 => "float4",
            Kind::Float8 => "float8",
            Kind::Bool => "bool",
            Kind::Text => "text",
            Kind::Char => "bpchar",
            Kind::Uuid => "uuid",
            Kind::Date => "date",
            Kind::Timestamp => "timestamp",
            Kind::TimestampTz => "timestamptz",
            Kind::Enum(of) | Kind::Other { of, .. } => &self.base_type(of)?.sql,
            Kind::Unknown => return None,
        })
    }

    pub fn type_name(&self, kind: Kind) -> Option<Name> {
        match kind {
            Kind::Enum(of) | Kind::Other { of, .. } => self.base_type(of).map(Type::name),
            _ => self.type_sql(kind).map(Name::of_builtin),
        }
    }

    /// What follows `::` to make text a value like those in this column.
    pub fn cast_to(&self, column: &TableColumn) -> Option<String> {
        let collate = column.collation.as_ref().map(|own| format!(" COLLATE {}", own.sql));
        Some(format!("{}{}", self.base_type(column.type_oid)?.sql, collate.unwrap_or_default()))
    }

    /// Arrays do not nest, and `unnest` would take their elements apart.
    pub fn survives_an_array(&self, column: &TableColumn) -> bool {
        let is_array =
            |name: &str| name.starts_with('_') || ["int2vector", "oidvector"].contains(&name);
        self.base_type(column.type_oid).is_some_and(|base| !is_array(&base.name))
    }

    /// `USING` and `IS DISTINCT FROM` print no operator, so they could hide a user's own.
    pub fn has_own_equality(&self) -> bool {
        self.operators.iter().any(|operator| operator.name == "=" && !operator.builtin)
    }

    /// Whether `lower` and `upper` of ASCII text are sure to be what we make of them.
    pub fn changes_case_plainly(&self) -> bool {
        let mut columns = self.tables.iter().flat_map(|table| &table.columns);
        self.has_plain_case && columns.all(|column| column.collation.is_none())
    }

    pub fn leaves(&self) -> impl Iterator<Item = &Leaf> {
        self.tables.iter().flat_map(|table| &table.leaves)
    }

    /// The query's tables of `postgres_fdw`, sorted by server.
    pub fn foreign_tables(&self) -> Vec<Arc<ForeignTable>> {
        let mut all: Vec<_> = self.leaves().filter_map(|leaf| leaf.foreign.clone()).collect();
        all.sort_by(|a, b| a.server.cmp(&b.server));
        all
    }

    /// Whether the query names the column, or uses whole rows and so may read any.
    pub fn may_read(&self, table: &Table, column: &TableColumn) -> bool {
        self.uses_whole_rows || self.named.contains(&(table.oid, column.number))
    }

    pub fn followed(&self) -> impl Iterator<Item = &Followed> {
        self.leaves().filter_map(|leaf| leaf.followed.as_ref())
    }
}

impl Type {
    pub fn name(&self) -> Name {
        Name::in_schema(&self.schema, &self.name)
    }
}

impl Table {
    /// Whether no two rows are equal in all of these columns.
    pub fn is_unique_by(&self, columns: &[usize]) -> bool {
        self.keys.iter().any(|key| key.iter().all(|column| columns.contains(column)))
    }

    /// Whether its keys hold over all of its rows, which they do not over a table's heirs.
    pub fn keys_span_rows(&self) -> bool {
        self.partitioned || self.leaves.len() == 1
    }

    /// The column's name, quoted.
    pub fn column_sql(&self, column: usize) -> String {
        quote::identifier(&self.columns[column].name)
    }

    pub fn has_foreign_leaf(&self) -> bool {
        self.leaves.iter().any(|leaf| leaf.foreign.is_some())
    }

    /// Whether the stream has this column's old value, in every leaf.
    pub fn streams_old(&self, column: usize) -> bool {
        self.leaves.iter().all(|leaf| leaf.streams_old(&self.columns[column]))
    }
}

impl Leaf {
    /// Whether [`set_full_identity`] is what mends its obstacle.
    pub fn needs_full_identity(&self) -> bool {
        self.obstacle.as_ref().is_some_and(|own| own.sql == Some(set_full_identity(&self.sql)))
    }

    pub fn streams_old(&self, column: &TableColumn) -> bool {
        !column.generated
            && self.identity.as_ref().is_none_or(|identity| identity.contains(&column.name))
    }
}
