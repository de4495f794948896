//! Runs the cases in `tests/cases`, each on a database and a monitor of its own. CONTRIBUTING.md
//! says how to write one.
//!
//! `CASE=shop` runs only `shop.slt`, and `REWRITE=1` writes what it finds in place of what was
//! expected.

use std::path::{Path, PathBuf};

use futures_util::FutureExt;
use serde_json::Value;
use sqllogictest::{
    DB, DBOutput, DefaultColumnType, Record, Runner, default_column_validator, default_normalizer,
    default_validator,
};

use crate::support::{Api, Db, Monitor, setting};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases");

struct Case {
    /// It is dropped first, since dropping the database ends its stream.
    monitor: Monitor,
    db: Db,
}

impl Case {
    fn new() -> Self {
        let (db, monitor) = Db::monitored("");
        Self { monitor, db }
    }

    /// The strategy, and then how a change to each use of a table finds its slice.
    fn explain(&self, name: &str) -> Vec<String> {
        let plan = self.db.cli(&["explain", name, "--json"]).succeeded();
        let plan: Value = serde_json::from_str(&plan).unwrap();
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        let slices = plan["slices"].as_array().unwrap().iter().map(|slice| {
            let by: Vec<String> = slice["by"].as_array().unwrap().iter().map(text).collect();
            let lookup = if slice["indirect"] == true { ", through a lookup" } else { "" };
            format!("{} by ({}){lookup}", text(&slice["table"]), by.join(", "))
        });
        let split = plan["split"].as_str().map(|inner| format!("split, over {inner}"));
        let due =
            plan["deadlines"].as_array().unwrap().iter().map(|by| format!("due by {}", text(by)));
        [text(&plan["strategy"])].into_iter().chain(split).chain(slices).chain(due).collect()
    }
}

impl DB for Case {
    type Error = std::io::Error;
    type ColumnType = DefaultColumnType;

    fn run(&mut self, sql: &str) -> std::io::Result<DBOutput<DefaultColumnType>> {
        let lines = match sql.strip_prefix("EXPLAIN INVARIANT ") {
            Some(name) => self.explain(name),
            None if sql == "SHOW REFUSED REFRESHES" => {
                vec![
                    Api::of(&self.monitor)
                        .metric("pginvariant_refreshes_refused_total")
                        .to_string(),
                ]
            }
            None => {
                let lines = self.db.try_rows(sql).map_err(std::io::Error::other)?;
                // A kept plan may have a replaced function folded into it, and mislead the oracle.
                self.db.run("DISCARD PLANS");
                self.db.agrees(sql);
                lines
            }
        };
        let rows = lines.into_iter().map(|line| vec![line]).collect();
        Ok(DBOutput::Rows { types: vec![DefaultColumnType::Text], rows })
    }
}

/// The statements of a file, without its queries.
pub fn statements(file: &str) -> String {
    let records = sqllogictest::parse_file::<DefaultColumnType>(Path::new(FOLDER).join(file));
    let sql = |record| match record {
        Record::Statement { sql, .. } => Some(sql),
        _ => None,
    };
    records.unwrap().into_iter().filter_map(sql).collect::<Vec<_>>().join(";\n")
}

fn run(file: &Path) -> Result<(), String> {
    let mut runner = Runner::new(|| async { Ok(Case::new()) });
    if setting("REWRITE") == Some(1) {
        let rewrite = runner.update_test_file(
            file,
            " ",
            default_validator,
            default_normalizer,
            default_column_validator,
        );
        rewrite.now_or_never().expect("it waits for nothing").map_err(|error| error.to_string())
    } else {
        runner.run_file(file).map_err(|error| error.display(false).to_string())
    }
}

#[test]
fn each_case_gives_what_it_expects_and_what_postgres_gives() {
    let wanted = std::env::var("CASE").ok();
    let is_case = |file: &PathBuf| {
        file.extension().is_some_and(|extension| extension == "slt")
            && wanted.as_ref().is_none_or(|wanted| file.file_stem().unwrap() == &**wanted)
    };
    let all = std::fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<PathBuf> = all.filter(is_case).collect();
    files.sort();
    assert!(!files.is_empty(), "there is no such case in {FOLDER}");

    let mut failures = Vec::new();
    for file in &files {
        println!("{}", file.display());
        failures.extend(run(file).err());
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
