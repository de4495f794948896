//! What is promised of deadlines and of rules across databases, besides all that any rule owes.
//!
//! The history has both servers together, and a new moment whenever a job falls due. So an early
//! alarm, and a row that is made of two moments, are both rows that no state has had.

use chrono::TimeDelta;

use super::{check_rows, moments_with, states_from};
use crate::engine::{
    StoredRow,
    simulation::{
        catalog::{Hit, Query, Registered, WORKER_ID},
        database::{JOB, Tables, WORKER},
        server::Server,
    },
};

/// In fair weather, a rule that waits for no timer is up to date within this time and its grace.
const PROMPTLY: TimeDelta = TimeDelta::milliseconds(250);

/// Call this in fair weather. The timers would mend what a rule on jobs has missed, and so hide it.
pub fn check_promptness(server: &Server) {
    for (id, registered) in server.rules.iter().filter(|(_, one)| one.query.shows_due()) {
        if registered.is_on_timer() {
            continue;
        }
        let history = &server.database.history;
        let since = server.clock.time() - PROMPTLY - registered.rule.grace;
        let from = history.partition_point(|moment| moment.began_at <= since) - 1;
        let (is_broken, is_clean) = check_rows(registered, &states_from(from, server), server);
        let (name, is_violated) = (&registered.rule.name, server.store.states[id].violated);
        assert!(is_violated || !is_broken, "missed: {name} is slow to be violated");
        assert!(!(is_violated && is_clean), "false alarm: {name} is slow to resolve");
    }
}

/// Call this once a job has lacked its worker for over 5 s, without ever being at rest.
pub fn check_is_believed(job: i64, server: &Server) {
    for (&id, Registered { query, planned, .. }) in &server.rules {
        let is_owed = *query == Query::Unstaffed && !planned.plan.is_polled();
        let is_stored = server.store.rows(id).any(|row| *row.key == Hit::of_key(job).key());
        assert!(is_stored || !is_owed, "missed: job {job} is withheld for ever");
    }
}

/// A row that shows which version of a job it is of must have been true of that version.
pub fn check_was_true(row: &StoredRow, server: &Server) {
    let Registered { query, rule, .. } = &server.rules[&row.rule];
    let has_row = |tables: &Tables| query.run(tables, 0).iter().any(|hit| hit.data() == *row.data);
    let mut moments = moments_with(0..=server.database.moment(), server, has_row);
    let is_true = !query.shows_due() || moments.next_back().is_some();
    assert!(is_true, "false alarm: {} has never had {}", rule.name, row.data);
}

/// Whether a rule across databases may still be reading this job again, since it or its worker has
/// changed in these states.
pub fn is_restless(job: i64, registered: &Registered, states: &[&Tables]) -> bool {
    let rows =
        |tables: &Tables| tables.get(JOB, job).map(|job| (job, tables.get(WORKER, job[WORKER_ID])));
    registered.query.spans_databases() && states.iter().any(|own| rows(own) != rows(states[0]))
}
