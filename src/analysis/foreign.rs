//! Foreign tables, and what a stream from their own server makes of them.
//!
//! ```sql
//! SELECT id FROM orders o WHERE NOT EXISTS (SELECT FROM billing.payment p WHERE p.order_id = o.id)
//! ```
//!
//! If `billing.payment` is [`Followed`], this is sliced as it would be in one database. It is never
//! `stream`, `running` or split, since commits on two servers have no order.

use std::{collections::BTreeMap, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{
    expr::{Expr, Form},
    facts::{Facts, Table, TableColumn},
    print::list,
    tree::{Query, Select, SetOp},
};
use crate::{order::Oid, quote, value::Kind};

/// As it is defined at home.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ForeignTable {
    pub oid: Oid,
    pub sql: String,
    pub server: String,
    /// Changes whenever the server's options do.
    pub server_version: String,
    /// What it stands for on that server.
    pub schema: String,
    pub table: String,
    pub columns: Vec<ForeignColumn>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ForeignColumn {
    pub name: String,
    pub remote_name: String,
    #[serde(rename = "type")]
    pub column_type: ColumnType,
}

/// A type in terms that two servers share. For a domain, the type beneath it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColumnType {
    pub name: String,
    /// A length or a precision, or -1.
    pub modifier: i32,
    pub is_enum: bool,
    /// Its collation may take different texts for equal.
    pub is_loose: bool,
    #[serde(default)]
    pub sql: String,
    /// Of its collation, if it has one.
    pub locale: Option<String>,
}

/// A foreign table whose server is one of the monitor's remotes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Followed {
    pub table: Oid,
    pub remote: Arc<str>,
    pub stamp: Stamp,
    /// Another for each connection to the stream, and 0 while there is none.
    pub session: u32,
    /// By the statistics there.
    pub rows: f64,
    /// Why it may lack some of the rows that are there, with the SQL that mends that.
    pub hides_rows: Option<String>,
    /// The types there, by the columns' names at home.
    pub types: BTreeMap<String, ColumnType>,
}

/// Stands for all that a plan assumes of one remote table.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Stamp {
    /// The remote is being connected to, or has yet to look at this table.
    Awaited,
    NoStream,
    Known(u64),
}

impl ColumnType {
    /// The same for all spellings of one locale, and for all that sort by code point.
    fn order(&self) -> Option<String> {
        let locale = self.locale.as_ref()?.to_lowercase().replace("utf-8", "utf8");
        let is_plain = ["posix", "c.utf8", "pg_unicode_fast"].contains(&&*locale);
        Some(if is_plain { "c".into() } else { locale })
    }

    /// Whether a value that the stream prints of a column `there` is the one that a query reads
    /// through a column of this type, and equals the same others.
    pub fn reads_alike(&self, there: &Self) -> bool {
        let is_integer = |one: &Self| ["int2", "int4", "int8"].contains(&&*one.name);
        let is_text = |one: &Self| ["text", "varchar"].contains(&&*one.name) || one.is_enum;
        let keeps_digits = self.modifier == -1 || self.modifier == there.modifier;
        let has_same_values = (self.name == there.name && keeps_digits)
            || (is_integer(self) && is_integer(there))
            || (is_text(self) && is_text(there));
        // Postgres sends comparisons over there.
        has_same_values && (self.is_loose || !there.is_loose)
    }
}

/// Why Postgres itself may answer the query wrongly, with the SQL that mends that. `root` is `None`
/// if the query was not understood.
pub fn flaw(facts: &Facts, root: Option<&Select>) -> Option<String> {
    let hides_rows =
        |own: &Followed| Some(format!("on remote {}, {}", own.remote, own.hides_rows.as_ref()?));
    facts.followed().find_map(hides_rows).or_else(|| unlike_orders(facts, root))
}

/// `postgres_fdw` has each server sort its own rows, and Postgres merges those as if all had sorted
/// as it does. Where they have not, equal values are no longer neighbours, and fall in two groups.
fn unlike_orders(facts: &Facts, root: Option<&Select>) -> Option<String> {
    if facts.followed().next().is_none() || !root.is_none_or(sorts_text) {
        return None;
    }
    let has_union = root.is_none_or(|root| set_operations(root).next().is_some());
    let merged = facts.tables.iter().filter(|table| has_union || table.leaves.len() > 1);
    merged
        .flat_map(|table| table.columns.iter().map(move |column| (table, column)))
        .filter(|(table, column)| facts.may_read(table, column))
        .find_map(|(table, column)| unlike_order(table, column))
}

fn unlike_order(table: &Table, column: &TableColumn) -> Option<String> {
    let mut unlike = None;
    let mut fixes = Vec::new();
    let fix = |place: &str, table: &str, column: &str, of: &ColumnType| {
        let column = quote::identifier(column);
        format!("/* {place} */ ALTER TABLE {table} ALTER {column} TYPE {} COLLATE \"C\";", of.sql)
    };
    for leaf in &table.leaves {
        let (Some(foreign), Some(followed)) = (&leaf.foreign, &leaf.followed) else { continue };
        let here = foreign.columns.iter().find(|own| own.name == column.name)?;
        let Some(there) = followed.types.get(&column.name).filter(|own| own.locale.is_some())
        else {
            continue;
        };
        if here.column_type.order().is_some_and(|order| Some(order) != there.order()) {
            unlike.get_or_insert((&followed.remote, &here.column_type));
        }
        if there.order()? != "c" {
            let name = [&foreign.schema, &foreign.table].map(|part| quote::identifier(part));
            let place = format!("on {}", followed.remote);
            fixes.push(fix(&place, &name.join("."), &here.remote_name, there));
        }
    }
    let (remote, here) = unlike?;
    fixes.extend((here.order()? != "c").then(|| fix("at home", &table.sql, &column.name, here)));
    Some(format!(
        "remote {remote} sorts the column {} of {} by another collation than this database, so \
         Postgres may group or order its rows wrongly. To mend it: {}",
        quote::identifier(&column.name),
        table.sql,
        list(&fixes, " ", String::clone)
    ))
}

fn sorts_text(root: &Select) -> bool {
    let may_be_text = |expr: &Expr| {
        matches!(expr.kind, Kind::Text | Kind::Char | Kind::Other { .. } | Kind::Unknown)
    };
    let in_block = |block: &Select| {
        let is_sorting = |part: &&Expr| matches!(part.form, Form::Aggregate | Form::Window { .. });
        let calls = block.late_exprs().flat_map(Expr::parts).filter(is_sorting);
        let meetings = block.meetings();
        let agreed = meetings.iter().flat_map(|meeting| meeting.agreed);
        agreed.chain(&block.order).chain(calls.flat_map(|call| &call.args)).any(may_be_text)
    };
    let removes_duplicates =
        |query: &&Query| !matches!(query, Query::SetOp { op: SetOp::Union, all: true, .. });
    root.blocks().into_iter().any(in_block)
        || set_operations(root)
            .filter(removes_duplicates)
            .any(|query| query.columns().iter().any(may_be_text))
}

fn set_operations(root: &Select) -> impl Iterator<Item = &Query> {
    let inner = root.blocks().into_iter().flat_map(Select::subqueries);
    inner.filter(|query| matches!(query, Query::SetOp { .. }))
}
