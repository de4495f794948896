//! What the API returns: the rows of the views, by the same names.

use std::collections::BTreeMap;

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use utoipa::ToSchema;

use crate::monitor::Role;

/// Passed on as Postgres printed it, so that every digit is kept.
pub type Document = Box<RawValue>;

/// A row of `invariant.status`.
#[derive(Serialize, Deserialize, ToSchema)]
pub struct Invariant {
    name: String,
    /// `forbid`, `require`, `assert` or `change`.
    kind: String,
    /// `pending`, `ok`, `violated`, `error` or `paused`.
    state: String,
    row_count: Option<i64>,
    since: Option<DateTime<Utc>>,
    /// `stream`, `running`, `keyed`, `witness`, `full` or `poll`.
    strategy: Option<String>,
    /// Why the strategy is not a faster one.
    reason: Option<String>,
    /// Trust the state only while this is true.
    live: bool,
    refreshes: i64,
    tally: i64,
    checked_at: Option<DateTime<Utc>>,
    error: Option<String>,
    severity: String,
    description: Option<String>,
    query: String,
    audit_differences: i64,
    /// Those that get its events. If there are none, they reach no one.
    sinks: Vec<String>,
    /// The share of one connection that it used over the last minute.
    cost: f32,
    /// From 0 to 1 while a complete refresh is under way.
    progress: Option<f32>,
    /// The offending rows that `row_count` leaves out.
    acknowledged: i64,
    silenced_until: Option<DateTime<Utc>>,
    silenced_by: Option<String>,
    silence_note: Option<String>,
    labels: BTreeMap<String, String>,
    runbook: Option<String>,
    /// Of a rule on changes, whose `query` is its condition.
    table: Option<String>,
    ops: Option<Vec<String>>,
}

/// An offending row.
#[derive(Serialize, Deserialize, ToSchema)]
pub struct Violation {
    invariant: String,
    #[schema(value_type = Object)]
    key: Document,
    #[schema(value_type = Object)]
    data: Document,
    since: DateTime<Utc>,
    acknowledged_at: Option<DateTime<Utc>>,
    acknowledged_by: Option<String>,
    note: Option<String>,
    acknowledged_until: Option<DateTime<Utc>>,
}

/// How many rows a rule had at one of its events.
#[derive(Serialize, Deserialize, ToSchema)]
pub struct Count {
    at: DateTime<Utc>,
    row_count: Option<i64>,
}

#[derive(Serialize, Deserialize, ToSchema)]
pub struct Hold {
    id: i64,
    invariant: String,
    process: Option<String>,
    #[schema(value_type = Object)]
    params: Document,
    /// `active`, `released`, `violated` or `expired`.
    state: String,
    action: Option<String>,
    started_at: DateTime<Utc>,
    expires_at: DateTime<Utc>,
    ended_at: Option<DateTime<Utc>>,
}

/// What a call found for one hold. If `ok` is false, `action` says what its process should do.
#[derive(Serialize, Deserialize, ToSchema)]
pub struct Verdict {
    invariant: String,
    hold: i64,
    ok: bool,
    action: Option<String>,
}

#[derive(Serialize, Deserialize, ToSchema)]
pub struct Event {
    pub id: i64,
    #[serde(rename = "type")]
    pub kind: String,
    invariant: Option<String>,
    hold: Option<i64>,
    created_at: DateTime<Utc>,
    /// The `data` of its webhook.
    #[schema(value_type = Object)]
    data: Document,
    /// A silence has kept it from every sink.
    silenced: bool,
}

/// One event's way to one sink.
#[derive(Serialize, Deserialize, ToSchema)]
pub struct Delivery {
    event: i64,
    sink: String,
    /// `pending`, `delivered` or `failed`.
    state: String,
    attempts: i32,
    last_error: Option<String>,
    next_attempt_at: Option<DateTime<Utc>>,
    invariant: Option<String>,
    /// The event's.
    #[serde(rename = "type")]
    kind: Option<String>,
    delivered_at: Option<DateTime<Utc>>,
}

/// A row of `invariant.sinks`.
#[derive(Serialize, Deserialize, ToSchema)]
pub struct Sink {
    name: String,
    format: String,
    /// Missing while it lacks its URL, as after a restore.
    host: Option<String>,
    /// `ok`, `failing`, `disabled`, or `held` in a copy of the database.
    state: String,
    pending: i64,
    last_error: Option<String>,
    last_delivered_at: Option<DateTime<Utc>>,
    /// What is pending, and what has failed and has not been made up for.
    undelivered: i64,
}

/// A row of `invariant.remotes`.
#[derive(Serialize, Deserialize, ToSchema)]
pub struct Remote {
    name: String,
    /// Its changes are streamed. Otherwise its rules are polled.
    live: bool,
    lag_bytes: Option<i64>,
    error: Option<String>,
}

/// The row of `invariant.monitor`, and a little more.
#[derive(Serialize, Deserialize, ToSchema)]
pub struct Monitor {
    live: bool,
    version: Option<String>,
    started_at: Option<DateTime<Utc>>,
    lag_bytes: Option<i64>,
    retained_wal_bytes: Option<i64>,
    /// Why no changes reach it, while that is so.
    stalled: Option<String>,
    /// It looks up the old values that the stream lacks.
    old_values: bool,
    /// `permanent`, or `temporary` if it retains nothing while no monitor runs.
    slot: Option<String>,
    database: String,
    pending_deliveries: i64,
    /// Those, and the failed ones that have not been made up for.
    undelivered: i64,
    remotes: Vec<Remote>,
    /// Of the process that answers.
    #[serde(default)]
    #[schema(required)]
    pub role: Role,
    /// The request's token may acknowledge, silence, test and redeliver.
    #[serde(default)]
    #[schema(required)]
    pub may_operate: bool,
}
