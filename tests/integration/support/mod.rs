mod database;
mod monitor;
#[path = "../../../src/demo/postgres.rs"]
pub mod postgres;
mod proxy;
mod receiver;
mod server;

use std::time::{Duration, Instant};

pub use database::{Db, Session};
pub use monitor::{Monitor, Output, pginvariant};
pub use proxy::Proxy;
pub use receiver::Receiver;
pub use server::Server;

/// Waits on a condition. The limit is only there to turn a hang into a failure.
#[track_caller]
pub fn until(what: &str, mut holds: impl FnMut() -> bool) {
    let began = Instant::now();
    while !holds() {
        assert!(
            began.elapsed() < Duration::from_secs(setting("PATIENCE").unwrap_or(90)),
            "gave up waiting until {what}"
        );
        std::thread::sleep((began.elapsed() / 10).clamp(Duration::from_millis(2), Duration::from_millis(50)));
    }
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

/// A number from the environment, for runs that are longer or differently seeded than CI's.
pub fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().unwrap())
}
