//! A replication connection that streams: messages in, confirmations out.

use std::{ops::ControlFlow, time::Duration};

use bytes::{Buf, BufMut};
use tokio::time::Instant;

use super::{
    Charset, ReplicationLink,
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
/// No logical message of ours is longer. Others' may be of any size, and are skipped as they arrive.
const MAX_LOGICAL_MESSAGE: usize = 64 * 1024;

pub struct WalStream {
    link: ReplicationLink,
    charset: Option<Charset>,
    /// The size of the last read, until the next has been begun.
    last_read: Option<usize>,
    paused_until: Option<Instant>,
    /// How much is still to come of a message that is skipped.
    to_skip: usize,
}

impl WalStream {
    pub async fn start(
        mut link: ReplicationLink,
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
        Ok(Self { link, charset, last_read: None, paused_until: None, to_skip: 0 })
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
        loop {
            let skipped = self.to_skip.min(rest.len());
            self.to_skip -= skipped;
            rest = &rest[skipped..];
            if let Some((Frame { tag: b'd', body }, size)) = Frame::beginning(rest)
                && size > MAX_LOGICAL_MESSAGE
                && Received::begins_logical_message(body)
            {
                self.to_skip = size;
                continue;
            }
            let Some(frame) = Frame::first(rest)? else { break };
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

    /// Tells the server what we have `received`, and that it may forget every commit before
    /// `confirmed`, which must be [`Settled`](super::Settled).
    ///
    /// The last word is always that we have flushed nothing, so that we never count as a
    /// synchronous standby, nor take the place of a real one. A server that shuts down then waits
    /// only until we have received all.
    pub async fn report(
        &mut self,
        received: Lsn,
        confirmed: Option<Lsn>,
        wants_answer: bool,
    ) -> Result<()> {
        let nothing = Lsn::default();
        if let Some(confirmed) = confirmed {
            self.put_status([nothing, confirmed, nothing], false);
        }
        self.put_status([received, nothing, nothing], wants_answer);
        self.link.flush().await
    }

    fn put_status(&mut self, written_flushed_applied: [Lsn; 3], wants_answer: bool) {
        let message = &mut self.link.outgoing;
        message.put_slice(b"d\0\0\0\x26r");
        written_flushed_applied.iter().for_each(|position| message.put_u64(position.0));
        message.put_i64(chrono::Utc::now().timestamp_micros() - EPOCH);
        message.put_u8(wants_answer.into());
    }
}
