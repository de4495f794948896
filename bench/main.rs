//! Measures the release binary beside its peers, in one run and on a throwaway server.
//! `make bench` runs everything; `make bench ARGS=latency` runs one part.

mod backlog;
mod holds;
mod latency;
mod ledger;
mod samples;
mod scaling;
#[allow(dead_code, unused_imports, reason = "the tests use more of it")]
#[path = "../tests/integration/support/mod.rs"]
mod support;
mod writers;

use std::sync::Arc;

use support::Server;

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let server = Server::own("fsync = on\nshared_buffers = 1GB\nmax_wal_size = 8GB");
    println!("{}, {} cores", server.admin().text("SELECT version()"), std::thread::available_parallelism().unwrap());
    for (name, measure) in [
        ("latency", latency::measure as fn(&Arc<Server>)),
        ("scaling", scaling::measure),
        ("backlog", backlog::measure),
        ("writers", writers::measure),
        ("holds", holds::measure),
    ] {
        if wanted.is_empty() || wanted.iter().any(|part| part == name) {
            measure(&server);
        }
    }
}
