//! `/healthz` and `/metrics`. They need no token, so they show no row, and no error that might
//! quote one.

use std::time::Duration;

use axum::{
    Json,
    http::{StatusCode, header::CONTENT_TYPE},
    response::IntoResponse,
};
use prometheus::{IntCounterVec, IntGauge, IntGaugeVec, Registry, TEXT_FORMAT, TextEncoder};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use utoipa::ToSchema;

use super::{
    State,
    problem::{Problem, Reply},
};
use crate::{
    error::within,
    metrics::{METRICS, options, register},
    monitor::Role,
};

/// A probe wants its answer before its own timeout, also when the database hangs.
const QUERY_TIMEOUT: Duration = Duration::from_secs(3);
const STATES: [&str; 5] = ["pending", "ok", "violated", "error", "paused"];
const SINK_STATES: [&str; 4] = ["ok", "failing", "disabled", "held"];
const DELIVERY_STATES: [&str; 3] = ["pending", "delivered", "failed"];

#[derive(Serialize, Deserialize, ToSchema)]
pub struct Health {
    live: bool,
    #[serde(default)]
    #[schema(required)]
    role: Role,
}

#[derive(Default, Deserialize)]
struct Figures {
    live: bool,
    lag_bytes: Option<i64>,
    retained_wal_bytes: Option<i64>,
    rules: Vec<RuleFigures>,
    stalled: bool,
    sinks: Vec<SinkFigures>,
    remotes: Vec<RemoteFigures>,
}

#[derive(Deserialize)]
struct RemoteFigures {
    name: String,
    live: bool,
    lag_bytes: Option<i64>,
}

#[derive(Deserialize)]
struct SinkFigures {
    name: String,
    state: String,
    pending: i64,
    undelivered: i64,
}

#[derive(Deserialize)]
struct RuleFigures {
    name: String,
    state: String,
    row_count: Option<i64>,
    refreshes: u64,
    audit_differences: u64,
    sinks: i64,
}

async fn probe<T: DeserializeOwned>(app: &State, sql: &str) -> Option<T> {
    within(QUERY_TIMEOUT, app.probes.records(sql, &[])).await.ok()?.pop()
}

/// Succeeds while the database is being monitored, and this process either does that or stands by
/// to.
#[utoipa::path(get, path = "/healthz", security(()),
    responses((status = OK, description = "The database is being monitored", body = Health),
        (status = SERVICE_UNAVAILABLE, description = "Why it is not", body = Problem)))]
pub async fn healthz(app: State) -> Reply<Json<Health>> {
    let health = probe(&app, "SELECT live FROM invariant.monitor").await;
    let why = match (health, app.status.role()) {
        (None, _) => "the database cannot be read; the log says why",
        (_, Role::Starting) => "the monitor is not streaming; the log says why",
        (Some(Health { live: false, .. }), _) => "the leading monitor has no heartbeat",
        (Some(Health { live, .. }), role) => return Ok(Json(Health { live, role })),
    };
    Err(Problem::new(StatusCode::SERVICE_UNAVAILABLE, why))
}

/// Metrics for Prometheus. Without the database, `pginvariant_live` is 0 and the rules' states are
/// missing.
#[utoipa::path(
    get,
    path = "/metrics",
    security(()),
    responses(
        (status = OK, description = "The metrics", content_type = "text/plain", body = String),
    ),
)]
pub async fn metrics(app: State) -> Reply<impl IntoResponse> {
    let figures: Figures =
        probe(&app, include_str!("../../sql/queries/metrics.sql")).await.unwrap_or_default();
    let families =
        [figures.registry(app.status.role()).gather(), METRICS.registry.gather()].concat();
    let text = TextEncoder::new().encode_to_string(&families);
    Ok((
        [(CONTENT_TYPE, TEXT_FORMAT)],
        text.map_err(|error| Problem::new(StatusCode::INTERNAL_SERVER_ERROR, error))?,
    ))
}

impl Figures {
    fn registry(&self, role: Role) -> Registry {
        let registry = Registry::new();
        for (name, help, value) in [
            (
                "live",
                "Whether some monitor of this database has a heartbeat.",
                Some(self.live.into()),
            ),
            (
                "leader",
                "Whether this process is the one that monitors.",
                Some((role == Role::Leader).into()),
            ),
            (
                "stream_stalled",
                "Whether no changes reach the monitor, so that every rule is polled.",
                Some(self.stalled.into()),
            ),
            ("lag_bytes", "WAL that has yet to be accounted for.", self.lag_bytes),
            (
                "retained_wal_bytes",
                "WAL that the replication slot keeps on disk.",
                self.retained_wal_bytes,
            ),
        ] {
            value.into_iter().for_each(|value| {
                register(&registry, IntGauge::with_opts(options(name, help))).set(value)
            });
        }

        let gauge = |name, help, labels: &[&str]| {
            register(&registry, IntGaugeVec::new(options(name, help), labels))
        };
        let counter = |name, help| {
            register(&registry, IntCounterVec::new(options(name, help), &["invariant"]))
        };
        let states =
            gauge("invariant_state", "1 for the state that a rule is in.", &["invariant", "state"]);
        let rows = gauge(
            "invariant_rows",
            "A forbid's offending rows, or the rows known of a require.",
            &["invariant"],
        );
        let sinks = gauge(
            "invariant_sinks",
            "The sinks that get a rule's events. With 0, they reach no one.",
            &["invariant"],
        );
        let refreshes = counter("refreshes_total", "Evaluations that read the rule's tables.");
        let differences = counter(
            "audit_differences_total",
            "Rows that the audit found fast refreshes to have missed.",
        );
        for rule in &self.rules {
            let name = &*rule.name;
            STATES.iter().for_each(|&state| {
                states.with_label_values(&[name, state]).set((rule.state == state).into())
            });
            rule.row_count.into_iter().for_each(|count| rows.with_label_values(&[name]).set(count));
            sinks.with_label_values(&[name]).set(rule.sinks);
            refreshes.with_label_values(&[name]).inc_by(rule.refreshes);
            differences.with_label_values(&[name]).inc_by(rule.audit_differences);
        }
        let pending =
            gauge("deliveries_pending", "Events that a sink has yet to accept.", &["sink"]);
        let sink_states = gauge(
            "sink_state",
            "1 for the state that a sink is in. It is held if this database is a copy; if that \
             replaces the original, run: pginvariant redeliver SINK",
            &["sink", "state"],
        );
        let undelivered = gauge(
            "sink_undelivered",
            "What a sink has yet to be told, also where a delivery has failed for good.",
            &["sink"],
        );
        for sink in &self.sinks {
            pending.with_label_values(&[&sink.name]).set(sink.pending);
            undelivered.with_label_values(&[&sink.name]).set(sink.undelivered);
            // A counter that first appears at 1 shows no increase.
            for state in DELIVERY_STATES {
                METRICS.delivery_attempts.with_label_values(&[&sink.name, state]);
            }
            for state in SINK_STATES {
                sink_states
                    .with_label_values(&[&sink.name, state])
                    .set((sink.state == state).into());
            }
        }
        let live = gauge("remote_live", "Whether a remote's changes are streamed.", &["remote"]);
        let lag = gauge("remote_lag_bytes", "A remote's WAL that has yet to arrive.", &["remote"]);
        for remote in &self.remotes {
            live.with_label_values(&[&remote.name]).set(remote.live.into());
            remote.lag_bytes.inspect(|&bytes| lag.with_label_values(&[&remote.name]).set(bytes));
        }
        registry
    }
}
