//! The old values that a plan would use and the stream lacks, and how to look them up.
//!
//! ```sql
//! SELECT order_id FROM payment GROUP BY order_id HAVING sum(amount) < 0
//! ```
//!
//! Of a deleted payment, the default replica identity gives only the `id`. Its `order_id` and
//! `amount` are wanted too, and can be found by that `id` in an older snapshot.

use std::collections::BTreeSet;

use super::statements::inputs;
use crate::{
    lists::list,
    order::Oid,
    query::{
        facts::{Facts, Leaf, Table},
        print,
    },
    quote,
};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct WantedValues {
    /// A table that holds rows itself, and its quoted name.
    pub leaf: Oid,
    pub sql: String,
    /// Its replica identity.
    pub key: Vec<KeyColumn>,
    /// The columns outside it that are wanted, by name.
    pub columns: BTreeSet<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct KeyColumn {
    pub name: String,
    pub equality: String,
    pub type_sql: String,
}

impl WantedValues {
    /// A longer value is left unknown, which is always safe.
    pub const MAX_VALUE_BYTES: usize = 8_192;

    /// `read` is `None` for all columns. Gives nothing if the stream has them all, or if no row can
    /// be looked up.
    pub fn of(table: &Table, leaf: &Leaf, read: Option<&[usize]>, facts: &Facts) -> Option<Self> {
        let identity = leaf.identity.as_ref().filter(|identity| !identity.is_empty())?;
        let key_column = |name: &String| {
            let column = table.columns.iter().find(|own| own.name == *name && !own.generated)?;
            let kind = facts.kind_of_column(column);
            let type_sql = facts.type_sql(kind)?.into();
            Some(KeyColumn {
                name: name.clone(),
                equality: print::equality(kind, facts)?,
                type_sql,
            })
        };
        let key = identity.iter().map(key_column).collect::<Option<_>>()?;

        let is_used = |index: &usize| {
            read.is_none_or(|read| read.contains(index))
                || table.primary_key.iter().flatten().any(|own| own == index)
        };
        let used = (0..table.columns.len()).filter(is_used).map(|index| &table.columns[index]);
        let lacking = used.filter(|column| !column.generated && !leaf.streams_old(column));
        let columns: BTreeSet<String> = lacking.map(|column| column.name.clone()).collect();
        (!columns.is_empty()).then(|| Self { leaf: leaf.oid, sql: leaf.sql.clone(), key, columns })
    }

    /// Takes one array for each column of the key. Gives the position of each key that is found,
    /// and its values as the stream would print them, cut a little past the longest that we keep.
    pub fn statement(&self) -> String {
        let value = |name: &String| {
            let column = format!("t.{}", quote::identifier(name));
            let length = Self::MAX_VALUE_BYTES + 1;
            format!(
                "CASE num_nulls({column}) WHEN 0 THEN left(format('%s', {column}), {length}) END"
            )
        };
        let matches = |(KeyColumn { name, equality, type_sql }, n): (&KeyColumn, usize)| {
            format!("t.{} {equality} _in.v{n}::{type_sql}", quote::identifier(name))
        };
        format!(
            "SELECT _in.n, old.values FROM {}, \
             LATERAL (SELECT ARRAY[{}] FROM ONLY {} t WHERE {} OFFSET 0) old(values)",
            inputs(&mut 1, self.key.len()),
            list(&self.columns, ", ", value),
            self.sql,
            list(self.key.iter().zip(1..), " AND ", matches),
        )
    }
}
