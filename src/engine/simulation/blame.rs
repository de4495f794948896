//! Checks what an event says of its causes against what those transactions really did.

use serde_json::{Value, value::RawValue};

use super::{
    catalog::{Query, Registered, WORKER_ID, inner_rows},
    changes::offence,
    database::{COLUMNS, DUE, IDS, JOB, NAMES, Row, Side, Tables, Write, text},
    foreign::REMOTE,
    log::Commit,
    server::Server,
};
use crate::planner::Goal;

/// `parameter` is a hold's. Gives how sure the event says it is.
pub fn check(
    details: &RawValue,
    registered: &Registered,
    parameter: i64,
    server: &Server,
) -> String {
    let details: Value = serde_json::from_str(details.get()).unwrap();
    let list = |value: &Value| value.as_array().unwrap().clone();
    let mut commits: Vec<&Commit> = Vec::new();
    for cause in list(&details["cause"]) {
        let is_it = |commit: &&Commit| cause["xid"] == commit.xid.0.to_string().as_str();
        let side = if cause["database"] == REMOTE { Side::Remote } else { Side::Home };
        let commit = server.database.log(side).commits.iter().find(is_it).unwrap();
        for change in list(&cause["changes"]) {
            let is_true = commit.writes.iter().any(|write| is_shown_by(write, &change));
            assert!(is_true, "false evidence: {change} of {:?}", commit.writes);
        }
        commits.push(commit);
    }
    let certainty = details["blame"].as_str().unwrap_or("unknown").to_owned();
    // A `stream` rule may add a late commit to a read that has seen later ones. What that does to
    // its count is then neither what it did in the log, nor what others saw it do.
    let is_reordered = registered.query == Query::Funded && commits.iter().any(|own| own.was_late);
    if certainty == "unknown" || is_reordered {
        return certainty;
    }

    if registered.query.is_on_changes() {
        let is_guilty = |commit: &&Commit| {
            commit.writes.iter().any(|write| offence(registered.query, write).is_some())
        };
        assert!(commits.iter().all(is_guilty), "false blame: {details}");
        return certainty;
    }

    let turns = |commit: &Commit, test: &dyn Fn(&Tables) -> bool| {
        commit.steps.iter().any(|[before, after]| test(before) != test(after))
    };
    let flips_row = |commit: &Commit, id: i64| {
        // A split rule blames those who have changed its inner rows.
        let rows = |tables: &Tables| match registered.query {
            Query::Lowest => inner_rows(tables),
            query => query.run(tables, parameter),
        };
        turns(commit, &|tables| rows(tables).iter().any(|hit| hit.key == id))
            || (registered.query == Query::Overdue && sets_deadline(commit, id, server))
    };
    let rows = [list(&details["added"]), list(&details["removed"])].concat();
    let is_guilty = |commit: &&Commit| match registered.goal {
        Goal::AtLeast(_) => turns(commit, &|tables| registered.is_broken_in(tables, parameter)),
        Goal::AtMost(_) => (0..IDS).any(|id| flips_row(commit, id)),
    };
    assert!(commits.iter().any(is_guilty), "false blame: all are innocent in {details}");
    assert!(certainty != "exact" || commits.iter().all(is_guilty), "false blame: {details}");
    // Beyond an `at_most`, rows that were there before are listed too. After its grace, a hold
    // names who broke it, and lists the rows that keep it broken now.
    let has_waited = registered.rule.is_held() && !registered.rule.grace.is_zero();
    let is_row_by_row =
        registered.goal == Goal::AtMost(0) && !has_waited && registered.query != Query::Lowest;
    for row in rows.iter().filter(|_| is_row_by_row) {
        let is_explained =
            commits.iter().any(|commit| flips_row(commit, row["id"].as_i64().unwrap()));
        assert!(is_explained, "false blame: no one is named for {row} in {details}");
    }
    certainty
}

/// Whether it has given a job a deadline that has passed since. If that came before the first read
/// of the job, no one can tell it from one that had passed already.
fn sets_deadline(commit: &Commit, id: i64, server: &Server) -> bool {
    let deadline =
        |tables: &Tables| tables.get(JOB, id).filter(|job| job[WORKER_ID] > 0).map(|job| job[DUE]);
    let [before, after] = commit.steps[0].each_ref().map(|tables| deadline(tables));
    let since = commit.at.timestamp_micros()..server.clock.time().timestamp_micros();
    before != after && after.is_some_and(|due| since.contains(&due))
}

fn is_shown_by(write: &Write, change: &Value) -> bool {
    let (table, old, new) = match write {
        Write::Row { table, old, new } => (*table, old, new),
        Write::Truncate(table) => {
            return change["op"] == "truncate" && change["table"] == NAMES[*table as usize];
        }
        Write::Signal(_) => return false,
    };
    let has_values = |row: &Option<Row>, shown: &Value| {
        let is_right = |(at, name): (usize, &&str)| {
            let is_it =
                |row: Row| shown[name] == row[at] || shown[name] == text(table, at, row[at]);
            shown[name].is_null() || row.is_some_and(is_it)
        };
        row.is_some() == shown.is_object()
            && COLUMNS[table as usize].iter().enumerate().all(is_right)
    };
    change["table"] == NAMES[table as usize]
        && has_values(&new.or(*old), &change["key"])
        && has_values(old, &change["old"])
        && has_values(new, &change["new"])
}
