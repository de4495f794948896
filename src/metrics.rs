//! What this process counts. `/metrics` adds what only the database knows.

use std::sync::LazyLock;

use prometheus::{
    Histogram, HistogramOpts, HistogramVec, IntCounter, IntCounterVec, IntGauge, IntGaugeVec, Opts,
    Registry, core::Collector,
};

pub static METRICS: LazyLock<Metrics> = LazyLock::new(Metrics::new);

const REFRESH_SECONDS: [f64; 8] = [0.001, 0.004, 0.016, 0.064, 0.25, 1.0, 4.0, 16.0];

pub struct Metrics {
    pub registry: Registry,
    pub transactions: IntCounter,
    pub deltas: IntCounter,
    pub deltas_filtered: IntCounter,
    pub old_values_found: IntCounter,
    pub old_values_missing: IntCounter,
    pub refreshes_refused: IntCounter,
    pub delivery_attempts: IntCounterVec,
    refresh_seconds: HistogramVec,
    holds: IntGaugeVec,
}

/// One rule's series, which go when it does.
pub struct RuleMetrics {
    name: String,
    pub refresh_seconds: Histogram,
    pub holds: IntGauge,
}

pub fn options(name: &str, help: &str) -> Opts {
    Opts::new(name, help).namespace("pginvariant")
}

/// Names and labels are our own constants, so that neither step can fail on anything from outside.
pub fn register<C: Collector + Clone + 'static>(
    registry: &Registry,
    made: prometheus::Result<C>,
) -> C {
    let collector = made.expect("a metric's name and labels are valid");
    registry.register(Box::new(collector.clone())).expect("no two metrics have one name");
    collector
}

impl Metrics {
    fn new() -> Self {
        let registry = Registry::new();
        let counter = |name, help| register(&registry, IntCounter::with_opts(options(name, help)));
        let attempts = options(
            "delivery_attempts_total",
            "Requests to a sink, by the state in which they left their delivery.",
        );
        let refreshes = HistogramOpts::from(options(
            "refresh_duration_seconds",
            "The time that a rule's reads took.",
        ));
        Self {
            transactions: counter("transactions_total", "Transactions read from the stream."),
            deltas: counter("deltas_total", "Row changes read from the stream."),
            deltas_filtered: counter(
                "deltas_filtered_total",
                "Row changes that the filter found to concern no rule.",
            ),
            old_values_found: counter(
                "old_values_found_total",
                "Updates and deletes that were given the old values which the stream lacks.",
            ),
            old_values_missing: counter(
                "old_values_missing_total",
                "Updates and deletes whose old values could not be had, so that their rules read \
                 more.",
            ),
            refreshes_refused: counter(
                "refreshes_refused_total",
                "Reads that ended in an error of their own, or timed out.",
            ),
            delivery_attempts: register(
                &registry,
                IntCounterVec::new(attempts, &["sink", "state"]),
            ),
            refresh_seconds: register(
                &registry,
                HistogramVec::new(refreshes.buckets(REFRESH_SECONDS.into()), &["invariant"]),
            ),
            holds: register(
                &registry,
                IntGaugeVec::new(
                    options("holds_active", "Holds that are being watched."),
                    &["invariant"],
                ),
            ),
            registry,
        }
    }
}

impl RuleMetrics {
    pub fn new(name: &str) -> Self {
        let refresh_seconds = METRICS.refresh_seconds.with_label_values(&[name]);
        let holds = METRICS.holds.with_label_values(&[name]);
        Self { name: name.into(), refresh_seconds, holds }
    }
}

impl Drop for RuleMetrics {
    fn drop(&mut self) {
        METRICS.refresh_seconds.remove_label_values(&[&self.name]).ok();
        METRICS.holds.remove_label_values(&[&self.name]).ok();
    }
}
