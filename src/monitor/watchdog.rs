//! Notices a stream that answers, but stands still.
//!
//! Our own heartbeats are commits, so a healthy stream moves every few seconds however idle the
//! database is.

use std::time::{Duration, Instant};

use crate::{order::Lsn, postgres::replication::Received};

const STALL_TIMEOUT: Duration = Duration::from_secs(7);
/// Two, since the first heartbeat that we count may be the very one that last moved the stream.
const HEARTBEATS_MISSED: u64 = 2;

pub struct Watchdog {
    has_moved: bool,
    moved_at: Instant,
    heartbeats_then: u64,
    keepalive_position: Lsn,
}

impl Watchdog {
    pub fn new() -> Self {
        Self {
            has_moved: true,
            moved_at: Instant::now(),
            heartbeats_then: 0,
            keepalive_position: Lsn::default(),
        }
    }

    pub fn observe(&mut self, received: &Received<'_>) {
        self.has_moved |= match received {
            Received::Message(_) => true,
            Received::Keepalive { position, .. } => {
                std::mem::replace(&mut self.keepalive_position, *position) != *position
            }
        };
    }

    /// `heartbeats` is how many have been stored in all. Time in which we are not reading the
    /// stream does not count towards a stall.
    pub fn has_stopped(&mut self, heartbeats: u64, is_listening: bool) -> bool {
        if std::mem::take(&mut self.has_moved) || !is_listening {
            self.moved_at = Instant::now();
            self.heartbeats_then = heartbeats;
        }
        heartbeats >= self.heartbeats_then + HEARTBEATS_MISSED
            && self.moved_at.elapsed() > STALL_TIMEOUT
    }
}
