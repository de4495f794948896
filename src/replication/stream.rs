//! A replication connection that streams: messages in, confirmations out.

use std::{ops::ControlFlow, time::Duration};

use bytes::{Buf, BufMut};
use tokio::time::Instant;

use super::{
    Charset, Link,
    frame::Frame,
    pgoutput::{EPOCH, Received},
};
use crate::{
    error::{Error, Result},
    order::Lsn,
};

/// After a read of this size the socket is likely to be ready again, and other tasks must be given
/// their turn.
const LARGE_READ: usize = 16 * 1024;
const BACKLOG_PAUSE: Duration = Duration::from_millis(40);

pub struct WalStream {
    link: Link,
    charset: Option<Charset>,
    /// The size of the last read, until the next has been begun.
    last_read: Option<usize>,
    paused_until: Option<Instant>,
}

impl WalStream {
    pub async fn start(
        mut link: Link,
        charset: Option<Charset>,
        slot: &str,
        publication: impl std::fmt::Display,
        from: Lsn,
        patience: Duration,
    ) -> Result<Self> {
        // While it decodes a large transaction, the server is silent for up to half of this.
        link.command(&format!("SET wal_sender_timeout = {}", patience.as_millis())).await?;
        let options =
            format!("proto_version '1', publication_names '{publication}', messages 'true'");
        link.command(&format!("START_REPLICATION SLOT {slot} LOGICAL {from} ({options})")).await?;
        Ok(Self { link, charset, last_read: None, paused_until: None })
    }

    /// Waits for more bytes. Safe to cancel.
    ///
    /// The server sends each message by itself, and carrying it through TCP costs several times
    /// what decoding it did. So in a backlog, where a little later makes no difference, we are
    /// faster for pausing: our receive window fills, and behind it the server's kernel merges
    /// messages into large packets. For the same reason, nothing is read before it is `needed_at`.
    pub async fn receive(
        &mut self,
        is_behind: bool,
        needed_at: Option<std::time::Instant>,
    ) -> Result<()> {
        let needed_at = needed_at.map(Instant::from).filter(|at| *at > Instant::now());
        match self.last_read.take() {
            Some(_) if is_behind && self.link.socket.has_room_to_gather() => {
                self.paused_until = Some(Instant::now() + BACKLOG_PAUSE);
            }
            Some(LARGE_READ..) => tokio::task::yield_now().await,
            _ => {}
        }
        if let Some(until) = self.paused_until.max(needed_at) {
            tokio::time::sleep_until(until).await;
            self.paused_until = None;
        }
        self.last_read = Some(self.link.receive().await?);
        Ok(())
    }

    /// Hands over the messages that have fully arrived, until `handle` has had enough.
    pub fn drain(&mut self, mut handle: impl FnMut(Received<'_>) -> ControlFlow<()>) -> Result<()> {
        let mut rest = &self.link.incoming[..];
        while let Some(frame) = Frame::first(rest)? {
            rest = &rest[frame.size()..];
            match frame.tag {
                b'd' => {
                    let flow = match (Received::decode(frame.body)?, &self.charset) {
                        (Received::Message(message), Some(charset)) => {
                            charset.translate(message, |message| handle(Received::Message(message)))
                        }
                        (received, _) => handle(received),
                    };
                    if flow.is_break() {
                        break;
                    }
                }
                b'E' => return Err(frame.error()),
                // A change from a time when the publication was gone is an error up to version 17.
                // From 18 it is left out.
                b'N' if frame.error().arose_in("LoadPublications", "55000") => {
                    return Err(frame.error());
                }
                b'c' | b'C' => return Err(Error::lost("the server ended the stream")),
                _ => {}
            }
        }
        self.link.incoming.advance(self.link.incoming.len() - rest.len());
        Ok(())
    }

    /// Tells the server that it may forget every commit before `position`.
    pub async fn confirm(&mut self, position: Lsn, want_answer: bool) -> Result<()> {
        let message = &mut self.link.outgoing;
        message.put_slice(b"d\0\0\0\x26r");
        for _written_flushed_applied in 0..3 {
            message.put_u64(position.0);
        }
        message.put_i64(chrono::Utc::now().timestamp_micros() - EPOCH);
        message.put_u8(want_answer.into());
        self.link.flush().await
    }
}
