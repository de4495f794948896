//! Rules that cannot do their job.
//!
//! What needs no data must also be said in psql, to whoever registers a rule there. So it is worked
//! out in one place, `sql/queries/warnings.sql`, which is run from here as a `DO`.

mod null_tests;

use std::{collections::HashSet, time::Duration};

use crate::{
    error::{Result, own_error},
    postgres::connect::Connection,
    quote::literal,
    rule::Rule,
};

const BLOCK: &str = include_str!("../../sql/queries/warnings.sql");
/// The block's own SQLSTATEs.
const FROM_TEXT: &str = "01PG1";
const BLIND_TO_NULL: &str = "01PG2";
const FROM_DATA: &str = "01PG3";
/// For each statement. A warning that would take longer to find is left out.
pub const TIMEOUT: Duration = Duration::from_secs(2);

/// Each names its cause, and what to write instead. It reads a few rows, and changes nothing.
pub async fn of(db: &Connection, rule: &Rule) -> Result<Vec<String>> {
    Ok(find(db, rule).await?.concat())
}

/// Only those that registering the rule does not give.
pub async fn from_data(db: &Connection, rule: &Rule) -> Result<Vec<String>> {
    let [_, from_data] = find(db, rule).await?;
    Ok(from_data)
}

/// Those that need no data, and then the others.
async fn find(db: &Connection, rule: &Rule) -> Result<[Vec<String>; 2]> {
    let (table, ops) = match &rule.change {
        Some(change) => {
            (literal(&change.table), serde_json::to_string(&change.ops).unwrap_or_default())
        }
        None => ("NULL".into(), "[]".into()),
    };
    let program = format!(
        "DECLARE name text := {}; kind text := '{}'; body text := {}; bound bigint := {}; \
         change_table text := {table}; with_data boolean := true; \
         change_ops text[] := array(SELECT pg_catalog.json_array_elements_text('{ops}')); \
         BEGIN\n{BLOCK}; END",
        literal(&rule.name),
        rule.kind,
        literal(&rule.body),
        rule.bound,
    );
    let settings = format!("SET LOCAL client_min_messages = warning; {}", limits(rule));
    let run = async {
        db.take_notices();
        Ok(db.batch_execute(&format!("DO {}", literal(&program))).await?)
    };
    // What it has said before it fails is true all the same.
    if let Err(error) = own_error(db.rolled_back("READ ONLY", &settings, run).await)? {
        tracing::debug!(error = %error.in_full(), "could not look for all warnings");
    }
    let (mut from_text, mut from_data, mut is_blind) = (Vec::new(), Vec::new(), false);
    for notice in db.take_whole_notices() {
        let code = notice.code().code();
        is_blind |= code == BLIND_TO_NULL;
        match code {
            FROM_DATA => from_data.push(notice.message().into()),
            BLIND_TO_NULL | FROM_TEXT => from_text.push(notice.message().into()),
            _ => {}
        }
    }
    if is_blind && !rule.is_held() && rule.change.is_none() {
        from_data.extend(null_tests::warning(db, rule).await?);
    }
    Ok([from_text, from_data])
}

/// Whether the rules read some table, and none of their tables has a row.
pub async fn have_only_empty_tables<'r>(
    db: &Connection,
    rules: impl Iterator<Item = &'r Rule>,
) -> Result<bool> {
    let mut empty = HashSet::new();
    for rule in rules {
        let look = async {
            db.query_typed(&format!("EXPLAIN ({})", rule.body), &[]).await?;
            let tables: Vec<String> =
                db.scalar(include_str!("../../sql/queries/tables_in_use.sql")).await?;
            for table in tables {
                if !empty.contains(&table)
                    && db.scalar(&format!("SELECT EXISTS (SELECT FROM {table})")).await?
                {
                    return Ok(false);
                }
                empty.insert(table);
            }
            Ok(true)
        };
        if !own_error(db.rolled_back("READ ONLY", &limits(rule), look).await)?.unwrap_or(false) {
            return Ok(false);
        }
    }
    Ok(!empty.is_empty())
}

fn limits(rule: &Rule) -> String {
    format!("SET LOCAL lock_timeout = '200ms'; {}", rule.context.to_sql_within(TIMEOUT))
}
