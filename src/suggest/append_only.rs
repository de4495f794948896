//! Tables that are only ever added to, by their statistics.
//!
//! After a restore, or a reset of the statistics, every table looks so. And on a standby they are
//! its own. So the counts must cover all of a table's rows, other tables must have been changed
//! meanwhile, and its name must say that it is a record of what has happened.

use super::{
    claim::{Kind, Suggestion, name_of},
    schema::Table,
};
use crate::terminal::counted;

const RECORD_WORDS: &str =
    "log audit event history ledger entry journal movement posting transaction trail";
const CHANGING_WORDS: &str = "updated modified deleted processed status state starts start";
const ENOUGH_ROWS: u64 = 100;

pub fn suggestions(tables: &[Table]) -> Vec<Suggestion> {
    let rewrites: u64 = tables.iter().map(|table| table.rewrites).sum();
    let is_append_only = |table: &&Table| {
        let is_covered = table.inserts >= ENOUGH_ROWS && table.inserts as f64 >= 0.7 * table.rows;
        let is_record = table.name.has(RECORD_WORDS)
            && !table.columns.iter().any(|own| {
                own.name.has(CHANGING_WORDS)
                    && own.name.words().len() <= 2
                    && !own.name.has("old new from to")
            });
        rewrites > 0 && table.rewrites == 0 && is_covered && is_record && table.has_identity
    };
    let suggestion = |table: &Table| Suggestion {
        name: name_of(table, &[], "append only"),
        kind: Kind::AppendOnly,
        table: table.qualified(),
        columns: Vec::new(),
        other_table: None,
        query: "true".into(),
        description: format!("{} is only ever added to", table.label()),
        checked: table.inserts,
        offending: 0,
        sampled: false,
        reason: format!(
            "its name says so, and its statistics have {} and no update or delete, where other tables have {rewrites}",
            counted(table.inserts, "insert")
        ),
        options: vec![("kind", "change".into()), ("table", table.sql.clone())],
        constraint: None,
        table_names: vec![table.name.to_string()],
    };
    let has_plain_name = |table: &&Table| !table.sql.contains(char::is_control);
    tables.iter().filter(is_append_only).filter(has_plain_name).map(suggestion).collect()
}
