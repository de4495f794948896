//! The statement by which Postgres judges changes, from their values alone.
//!
//! A plan is made from the catalog of one moment, and the stream may be before or after a migration
//! from there. The stream describes each table as it was at the change, and so a judge can be
//! adapted to that.

use std::sync::Arc;

use super::statements::{Rendering, inputs};
use crate::{
    order::Oid,
    query::facts::{Facts, Table},
    quote,
};

#[derive(Clone, Debug, PartialEq)]
pub struct TypedColumn {
    pub name: String,
    pub type_oid: Oid,
    /// What follows `::` to make text one of its values, if the type has a name that we know.
    pub cast: Option<String>,
}

/// By their positions: the table's primary key, and the columns that are read of each row.
#[derive(Clone, Debug)]
pub struct ColumnsRead {
    pub key: Vec<usize>,
    pub old: Vec<usize>,
    pub new: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Judge {
    pub reads: ColumnsRead,
    /// Each input has the op; NULL if the key is not known; the oids of the tables or partitions;
    /// and then the values that it `reads`. A forbidden change is answered without `data` if all of
    /// those have left the rule, since they may have done so first.
    pub statement: Arc<str>,
    table: Arc<str>,
    condition: Arc<str>,
    columns: Vec<TypedColumn>,
    reads_whole_rows: bool,
}

impl Judge {
    /// `None` if it reads a column whose type cannot be named.
    pub fn new(condition: &str, reads: ColumnsRead, table: &Table, facts: &Facts) -> Option<Self> {
        let columns = table.columns.iter().map(|column| TypedColumn {
            name: column.name.clone(),
            type_oid: column.type_oid,
            cast: facts.cast_to(column),
        });

        // A function such as `hstore` cannot take an anonymous NULL. But the table's type may have
        // changed by the time that we ask, so we name it only then.
        let needs_type = facts.uses_whole_rows && facts.functions.iter().any(|own| !own.builtin);
        let judge = Self {
            reads,
            statement: Arc::default(),
            table: table.sql.as_str().into(),
            condition: condition.into(),
            columns: columns.collect(),
            reads_whole_rows: facts.uses_whole_rows,
        };
        judge.with_statement(Rendering::of(facts, true), needs_type)
    }

    /// Whether it gives the right answers for a table that had these columns.
    pub fn fits(&self, streamed: &[TypedColumn]) -> bool {
        let ColumnsRead { key, old, new } = &self.reads;
        let is_there = |&index: &usize| {
            let own = &self.columns[index];
            streamed.iter().any(|other| other.name == own.name && other.type_oid == own.type_oid)
        };
        [key, old, new].into_iter().flatten().all(is_there)
            && (!self.reads_whole_rows || streamed.len() == self.columns.len())
    }

    /// The same judge for a table that had these columns. `None` if they lack one that the
    /// condition names.
    pub fn adapted_to(&self, streamed: &[TypedColumn]) -> Option<Self> {
        let moved = |read: &[usize]| -> Option<Vec<usize>> {
            let position = |&index: &usize| {
                streamed.iter().position(|other| other.name == self.columns[index].name)
            };
            read.iter().map(position).collect()
        };
        let of_row = |read: &[usize]| {
            let is_whole = self.reads_whole_rows && read.len() == self.columns.len();
            if is_whole { Some((0..streamed.len()).collect()) } else { moved(read) }
        };
        let reads = ColumnsRead {
            key: moved(&self.reads.key).unwrap_or_default(),
            old: of_row(&self.reads.old)?,
            new: of_row(&self.reads.new)?,
        };
        // The stream says nothing of collations.
        let with_collation = |column: &TypedColumn| {
            let is_same =
                |own: &&TypedColumn| own.name == column.name && own.type_oid == column.type_oid;
            self.columns.iter().find(is_same).unwrap_or(column).clone()
        };
        let columns = streamed.iter().map(with_collation).collect();
        Self { reads, columns, ..self.clone() }.with_statement(Rendering::Careful, false)
    }

    /// With `needs_type`, whole rows are of the table's own type, and not anonymous records.
    fn with_statement(self, rendering: Rendering, needs_type: bool) -> Option<Self> {
        let mut last = 3;
        let mut row = |alias, read, is_there| {
            self.row(alias, read, is_there, &mut last, rendering, needs_type)
        };
        let (key_from, key) = row("_key", &self.reads.key, "_in.v2 IS NOT NULL")?;
        let (old_from, old) = row("old", &self.reads.old, "_in.v1 IN ('update', 'delete')")?;
        let (new_from, new) = row("new", &self.reads.new, "_in.v1 IN ('insert', 'update')")?;
        let leaves = format!(
            "WITH RECURSIVE _leaf(oid) AS (SELECT pg_catalog.to_regclass({})::oid UNION \
             SELECT inhrelid FROM pg_catalog.pg_inherits JOIN _leaf ON inhparent = oid) \
             TABLE _leaf",
            quote::literal(&self.table)
        );
        let sql = format!(
            "SELECT 0, _in.n, NULL::text[], NULL::text, \
             CASE WHEN _in.v3::oid[] && ARRAY({leaves}) THEN pg_catalog.jsonb_build_object(\
             'op', _in.v1, 'key', {key}, 'old', {old}, 'new', {new})::text END, NULL::text[]\n\
             FROM {} {key_from} {old_from} {new_from}\n\
             WHERE CASE _in.v1 WHEN 'truncate' THEN true ELSE ({}\n) END",
            inputs(&mut 2, last),
            self.condition
        );
        Some(Self { statement: sql.into(), ..self })
    }

    /// The join that makes one row from the inputs after the `last`, and that row as JSON.
    fn row(
        &self,
        alias: &str,
        read: &[usize],
        is_there: &str,
        last: &mut usize,
        rendering: Rendering,
        needs_type: bool,
    ) -> Option<(String, String)> {
        let mut values = Vec::new();
        let mut named = Vec::new();
        for column in read.iter().map(|&index| &self.columns[index]) {
            let name = quote::identifier(&column.name);
            *last += 1;
            values.push(format!("_in.v{last}::{} AS {name}", column.cast.as_ref()?));
            named.push((format!("{alias}.{name}"), &*column.name));
        }
        let row = format!("SELECT {} WHERE {is_there} OFFSET 0", values.join(", "));
        let is_whole = read.iter().copied().eq(0..self.columns.len());
        let row = match (needs_type && is_whole).then_some(&self.table) {
            Some(name) => {
                format!("pg_catalog.unnest(ARRAY(SELECT ROW(r.*)::{name} FROM ({row}) r))")
            }
            None => format!("({row})"),
        };
        Some((
            format!("LEFT JOIN LATERAL {row} {alias} ON true"),
            format!("CASE WHEN {is_there} THEN {} END", rendering.object_of(&named)),
        ))
    }
}
