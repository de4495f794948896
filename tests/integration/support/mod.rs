mod api;
mod certificate;
mod database;
pub mod monitor;
pub mod planted;
mod pooler;
mod proxy;
mod receiver;
mod remote;
mod server;
mod warnings;

use std::{
    net::TcpListener,
    path::Path,
    process::Command,
    sync::atomic::{AtomicBool, Ordering},
    time::{Duration, Instant},
};

pub use api::{Api, http_client};
pub use certificate::Certified;
pub use database::{Db, Session};
pub use monitor::{Monitor, Output, pginvariant};
pub use pginvariant::throwaway as postgres;
pub use pooler::Pooler;
pub use proxy::Proxy;
pub use receiver::Receiver;
pub use remote::Remote;
pub use server::Server;
use tempfile::TempDir;
pub use warnings::{DROPPED_OBJECTS, LOST_CONNECTIONS, expect_warnings};

/// Waits on a condition. The limit is only there to turn a hang into a failure.
#[track_caller]
pub fn until(what: &str, mut holds: impl FnMut() -> bool) {
    let began = Instant::now();
    while !holds() {
        assert!(
            began.elapsed() < Duration::from_secs(setting("PATIENCE").unwrap_or(90)),
            "gave up waiting until {what}"
        );
        std::thread::sleep(
            (began.elapsed() / 10).clamp(Duration::from_millis(2), Duration::from_millis(50)),
        );
    }
}

/// Sets its flag when it is dropped. So a test that fails stops its threads, and does not hang.
pub struct Finally<'a>(pub &'a AtomicBool);

impl Drop for Finally<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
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

/// A program that `scripts/setup.sh` has unpacked, or else the machine's.
pub fn tool(name: &str) -> Command {
    let unpacked = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/tools/usr/bin").join(name);
    Command::new(if unpacked.exists() { unpacked } else { name.into() })
}

/// For a program that cannot be told to pick one.
pub fn free_port() -> u16 {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

/// A temporary folder with these files.
pub fn folder(files: &[(&str, impl AsRef<[u8]>)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    folder
}
