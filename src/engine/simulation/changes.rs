//! What the model's rules on changes forbid, and what Postgres answers about them.

use std::sync::Arc;

use serde_json::json;

use super::{
    catalog::{ID, Query, WORKER_ID},
    database::{JOB, NAMES, Row, Write},
    server::Server,
};
use crate::{
    engine::{Coverage, Found, ResultRow},
    planner::{Inputs, Plan},
};

/// The `data` of its offence, if the rule forbids this write.
pub fn offence(query: Query, write: &Write) -> Option<String> {
    let (old, new) = match *write {
        Write::Row { table: JOB, old, new } => (old, new),
        Write::Truncate(JOB) => (None, None),
        _ => return None,
    };
    let [old_id, new_id] = [old, new].map(|row| row.map(|row| row[ID]));
    let is_forbidden = match query {
        Query::Unassigned => new.map_or(old.is_none(), |new| new[WORKER_ID] == 0),
        Query::Renumbered => old.is_some() && old_id != new_id,
        _ => unreachable!("{query:?} is no rule on changes"),
    };
    let op = match (old, new) {
        (None, None) => "truncate",
        (None, Some(_)) => "insert",
        (Some(_), Some(_)) => "update",
        (Some(_), None) => "delete",
    };
    is_forbidden.then(|| json!({"op": op, "id": new_id.or(old_id)}).to_string())
}

/// Makes each change again from its inputs. A column that the plan does not read is -1.
pub fn judge(query: Query, changes: &[Inputs], plan: &Plan) -> Vec<Found> {
    let reads = &plan.change_test().unwrap().judge.reads;
    let judge_one = |(input, inputs): (usize, &Inputs)| {
        let mut values = inputs[3..].iter();
        let mut fill = |mut row: Row, columns: &[usize]| {
            for (&column, value) in columns.iter().zip(&mut values) {
                row[column] = value.as_ref().map_or(-1, |value| value.parse().unwrap());
            }
            row
        };
        let key = fill([-1; 3], &reads.key);
        let [old, new] = [&reads.old, &reads.new].map(|columns| Some(fill(key, columns)));
        let write = match inputs[0].as_deref().unwrap() {
            "insert" => Write::Row { table: JOB, old: None, new },
            "update" => Write::Row { table: JOB, old, new },
            "delete" => Write::Row { table: JOB, old, new: None },
            _ => Write::Truncate(JOB),
        };
        let data: Arc<str> = offence(query, &write)?.into();
        let row = ResultRow { key: data.clone(), data, subject: None, values: Box::default() };
        Some(Found { list: 0, input, looked_up: None, row: Some(row) })
    };
    changes.iter().enumerate().filter_map(judge_one).collect()
}

/// A look at the catalog, taken now. Each unpublished commit has begun a new membership.
pub fn coverage(server: &Server) -> Arc<Coverage> {
    let database = &server.database;
    let membership = database.home.commits.iter().filter(|commit| commit.is_unpublished).count();
    let leaf = json!({
        "sql": NAMES[JOB as usize], "membership": membership.to_string(), "file": 1,
        "is_untouched": false,
    });
    let coverage = json!({"at": database.home.end(), "leaves": {JOB.to_string(): leaf}});
    Arc::new(serde_json::from_str(&coverage.to_string()).unwrap())
}
