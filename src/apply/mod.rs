//! Rules from files, registered all or none.
//!
//! They go through the same SQL functions as in psql, in one transaction, which a dry run rolls
//! back.

mod dbt;
mod files;
mod register;
mod rule_file;

pub use dbt::read as read_manifest;
pub use files::read as read_files;
pub use register::{Change, Options, register};

use crate::rule::RuleKind;

/// The rules that `--prune` keeps in step with one folder or project.
pub struct Source {
    pub name: String,
    drafts: Vec<Draft>,
    /// What cannot be carried over, each with the reason.
    skipped: Vec<(String, String)>,
    /// A rule that Postgres refuses is skipped too, instead of failing the whole `apply`.
    is_lenient: bool,
}

/// A rule that Postgres has yet to see.
struct Draft {
    name: String,
    kind: RuleKind,
    query: String,
    arguments: Vec<Argument>,
    /// Its file, and the line on which the query begins.
    file: String,
    line: usize,
    /// What the user should know of how it was carried over.
    note: String,
}

struct Argument {
    name: &'static str,
    sql_type: &'static str,
    value: String,
    line: usize,
}
