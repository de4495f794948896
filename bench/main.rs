//! Measures the release binary beside its peers, in one run and on a throwaway server.
//!
//! `make bench` runs everything, and `make bench ARGS=latency` one part. `SIZE=10` makes the
//! tables, backlogs, holds and rules ten times as many; `ROUNDS` sets how often each contender gets
//! its turn.

mod backlog;
mod changes;
mod chart;
mod deadlines;
mod drasi;
mod holds;
mod latency;
mod ledger;
mod old_values;
mod peer;
mod pgbench;
mod polling;
mod processor;
mod remotes;
mod rules;
mod samples;
mod scaling;
mod shop;
mod suggest;
#[allow(dead_code, unused_imports, reason = "the tests use more of it")]
#[path = "../tests/integration/support/mod.rs"]
mod support;
mod sweeps;
mod totals;
mod tpcc;
mod untidy;
mod writers;

use std::{path::Path, sync::Arc};

use chart::Chart;
use support::{Server, setting};

pub struct Bench {
    pub server: Arc<Server>,
    pub size: u32,
    pub rounds: u32,
    pub chart: Chart,
}

fn main() {
    // The benchmarks overload the monitor on purpose, and a warning must not end a long run.
    support::expect_warnings(&["WARN", "a refresh failed"]);
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let parts = [
        ("processor", processor::measure as fn(&mut Bench)),
        ("latency", latency::measure),
        ("totals", totals::measure),
        ("old_values", old_values::measure),
        ("hot_rows", old_values::measure_hot_rows),
        ("sweeps", sweeps::measure),
        ("timeout", sweeps::measure_past_timeout),
        ("budget", sweeps::measure_budget),
        ("scaling", scaling::measure),
        ("backlog", backlog::measure),
        ("changes", changes::measure_backlog),
        ("huge_update", changes::measure_huge_update),
        ("deadlines", deadlines::measure),
        ("writers", writers::measure),
        ("tpcc", tpcc::measure),
        ("tpcc_latency", tpcc::measure_latency),
        ("remotes", remotes::measure),
        ("holds", holds::measure),
        ("rules", rules::measure),
        ("polling", polling::measure),
        ("untidy", untidy::measure),
        ("suggest", suggest::measure),
        ("drasi", drasi::measure),
    ];
    let names = parts.map(|(name, _)| name);
    assert!(wanted.iter().all(|part| names.contains(&&**part)), "the parts are {names:?}");

    let server = Server::own(
        "fsync = on\nshared_buffers = 1GB\nmax_wal_size = 16GB\nmax_locks_per_transaction = 256",
    );
    let size = setting("SIZE").unwrap_or(1) as u32;
    let rounds = setting("ROUNDS").unwrap_or(3) as u32;
    println!(
        "{}, {} cores",
        server.admin().text("SELECT version()"),
        std::thread::available_parallelism().unwrap()
    );
    println!("Medians (least to most) of {rounds} alternating rounds.");
    let mut bench = Bench { server, size, rounds, chart: Chart::default() };
    for (_, measure) in
        parts.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|part| part == name))
    {
        measure(&mut bench);
    }
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("performance.svg");
    std::fs::write(&path, bench.chart.to_svg()).unwrap();
    println!("\nThe chart is {}", path.display());
}
