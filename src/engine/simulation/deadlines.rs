//! Postgres's answer to a look for the jobs that have fallen due.

use chrono::DateTime;

use super::{
    catalog::{ID, WORKER_ID},
    database::{DUE, JOB, Tables},
};
use crate::{engine::Found, order::Timestamp, planner::Inputs};

/// The inputs are the time of the last look, and how many seconds this one should see ahead.
pub fn look(inputs: &Inputs, tables: &Tables, now: Timestamp) -> Vec<Found> {
    let input = |position: usize| inputs[position].as_deref().unwrap();
    let since = DateTime::parse_from_rfc3339(input(0)).unwrap().timestamp_micros();
    let sight = (input(1).parse::<f64>().unwrap() * 1e6) as i64;
    let now = now.timestamp_micros();

    let found = |list, values: &[Option<i64>]| {
        let texts = values.iter().map(|value| value.map(|value| value.to_string().into()));
        Found { list, input: 0, looked_up: Some(texts.collect()), row: None }
    };
    let jobs = || tables.rows(JOB).filter(|job| job[WORKER_ID] > 0);
    let fallen_due = jobs().filter(|job| (since.min(now)..since.max(now)).contains(&job[DUE]));
    let wait = jobs().map(|job| job[DUE] - now).filter(|wait| (0..sight).contains(wait)).min();
    fallen_due.map(|job| found(0, &[Some(job[ID])])).chain([found(1, &[Some(now), wait])]).collect()
}
