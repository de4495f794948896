//! Lets the stream gather under load.
//!
//! The server sends each message by itself. Carrying it through TCP and waking us for it cost both
//! sides several times what decoding it does. So once messages keep coming, we look at the socket only
//! so often, and hold back our acknowledgements meanwhile: the server's kernel then runs out of
//! packets that it may send, and merges the next messages into a large one.
//!
//! The pause must be one of the whole thread, because a runtime that is parked on the socket would be
//! woken all the same.

use std::time::{Duration, Instant};

use crate::connect::Socket;

const BETWEEN_READS: Duration = Duration::from_millis(1);
/// So many reads in a row pass at once, so that a lone commit never waits.
const BURST: u32 = 32;
/// After a read of this size, there is no need to wait for more.
const PLENTY: usize = 128 * 1024;

pub struct Gather {
    next_read_at: Instant,
    is_holding_back: bool,
}

impl Gather {
    pub fn new() -> Self {
        Self { next_read_at: Instant::now(), is_holding_back: false }
    }

    /// Follows each read, of `size` bytes. Other tasks get their turn also in a backlog, when the
    /// socket is always ready.
    pub async fn after_read(&mut self, socket: &Socket, size: usize, may_pause: bool) {
        let now = Instant::now();
        self.next_read_at =
            self.next_read_at.max(now.checked_sub(BETWEEN_READS * BURST).unwrap_or(now)) + BETWEEN_READS;
        if self.next_read_at > now || size >= PLENTY {
            tokio::task::yield_now().await;
            if may_pause && size < PLENTY {
                socket.acknowledge_at_once(false);
                self.is_holding_back = true;
                std::thread::sleep(self.next_read_at.saturating_duration_since(Instant::now()));
            }
            self.next_read_at = Instant::now();
        }
        // Never wait for a server that may be waiting for us.
        if self.is_holding_back && !socket.has_unread() {
            socket.acknowledge_at_once(true);
            self.is_holding_back = false;
        }
    }
}
