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

use crate::{order::Oid, quote};

/// A foreign table, as it is defined at home.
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
    /// Differs for each connection to the remote's stream, and 0 while there is none.
    pub session: u32,
    /// How many rows it has, by the remote's statistics.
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

impl ForeignTable {
    /// The qualified and quoted name of its table on that server.
    pub fn remote_sql(&self) -> String {
        format!("{}.{}", quote::identifier(&self.schema), quote::identifier(&self.table))
    }
}

impl ColumnType {
    /// The same for all spellings of one locale, and for all that sort by code point.
    pub fn order(&self) -> Option<String> {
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
