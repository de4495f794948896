//! A replication connection that streams: messages in, confirmations out.

use std::{ops::ControlFlow, time::Duration};

use bytes::{Buf, BufMut};

use super::{
    Link,
    frame::Frame,
    gather::Gather,
    pgoutput::{EPOCH, Received},
};
use crate::{
    error::{Error, Result},
    order::Lsn,
};

pub struct Stream {
    link: Link,
    gather: Gather,
}

impl Stream {
    pub async fn start(mut link: Link, slot: &str, publication: &str, from: Lsn, patience: Duration) -> Result<Self> {
        // While it decodes a large transaction, the server is silent for up to half of this.
        link.command(&format!("SET wal_sender_timeout = {}", patience.as_millis())).await?;
        let options = format!("proto_version '1', publication_names '{publication}', messages 'true'");
        link.command(&format!("START_REPLICATION SLOT {slot} LOGICAL {from} ({options})")).await?;
        Ok(Self { link, gather: Gather::new() })
    }

    /// Waits for more bytes and says how many came. Safe to cancel.
    pub async fn receive(&mut self) -> Result<usize> {
        self.link.receive().await
    }

    /// Call it once the `size` bytes of a read have been dealt with. Under load it pauses, if it may.
    pub async fn gather(&mut self, size: usize, may_pause: bool) {
        self.gather.after_read(&self.link.socket, size, may_pause).await;
    }

    /// Hands over the messages that have fully arrived, until `handle` has had enough.
    pub fn drain(&mut self, mut handle: impl FnMut(Received<'_>) -> ControlFlow<()>) -> Result<()> {
        let mut rest = &self.link.incoming[..];
        while let Some(frame) = Frame::first(rest)? {
            rest = &rest[frame.size()..];
            match frame.tag {
                b'd' if handle(Received::decode(frame.body)?).is_break() => break,
                b'E' => return Err(frame.error()),
                b'c' | b'C' => return Err(Error::Lost("the server ended the stream".into())),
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
