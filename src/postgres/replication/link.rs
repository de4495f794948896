//! A replication connection before it streams, when it takes commands. tokio-postgres has no such
//! mode.

use bytes::{Buf, BytesMut};
use postgres_protocol::message::frontend;
use tokio::io::{AsyncReadExt, AsyncWriteExt};

use super::frame::{Fields, Frame, damaged};
use crate::{
    error::{Error, Result},
    postgres::connect::{Protocol, Server, Socket, our_settings},
};

/// Wake-ups cost more than decoding, so each read takes as much as the kernel may have.
const READ_SIZE: usize = 512 * 1024;

pub struct ReplicationLink {
    pub(super) socket: Socket,
    pub(super) incoming: BytesMut,
    pub(super) outgoing: BytesMut,
    /// The backend's process id.
    pub pid: i32,
}

impl ReplicationLink {
    pub async fn open(server: &Server) -> Result<Self> {
        let socket = server.log_in(Protocol::Replication).await?.socket;
        let mut link =
            Self { socket, incoming: BytesMut::new(), outgoing: BytesMut::new(), pid: 0 };
        // A pooler may have dropped the request for replication, and given us an ordinary backend.
        match link.command("IDENTIFY_SYSTEM").await {
            Err(error) if error.code() == "42601" => return Err(server.is_a_pooler()),
            identified => identified?,
        };
        let sql =
            "SELECT pg_catalog.pg_backend_pid(), pg_catalog.current_setting('server_version_num')";
        let row = link.command(sql).await?;
        let number =
            |column: usize| row.get(column).and_then(|text| text.parse().ok()).ok_or_else(damaged);
        link.pid = number(0)?;
        link.command(&our_settings("SESSION", number(1)?)).await?;
        // SQL_ASCII turns off conversion, which could fail: see `Charset`. Warnings are on because
        // `WalStream` must see the one that says the publication was missing.
        link.command("SET client_encoding = SQL_ASCII; SET client_min_messages = warning").await?;
        Ok(link)
    }

    /// Gives the last row of the answer, with NULLs empty. A command that starts the stream ends
    /// when the stream begins.
    pub async fn command(&mut self, command: &str) -> Result<Vec<String>> {
        frontend::query(command, &mut self.outgoing)?;
        let mut outcome = Ok(Vec::new());
        loop {
            let (tag, body) = match self.exchange().await {
                Ok(message) => message,
                Err(lost) => return outcome.and(Err(lost)),
            };
            match tag {
                b'D' => outcome = row(Fields(&body)),
                b'E' => outcome = Err(Frame { tag, body: &body }.error()),
                b'Z' | b'W' => return outcome,
                _ => {}
            }
        }
    }

    /// Sends what is waiting to be sent, and takes the next message.
    async fn exchange(&mut self) -> Result<(u8, Vec<u8>)> {
        self.flush().await?;
        loop {
            if let Some(frame) = Frame::first(&self.incoming)? {
                let message = (frame.tag, frame.body.to_vec());
                self.incoming.advance(frame.size());
                return Ok(message);
            }
            self.receive().await?;
        }
    }

    pub(super) async fn flush(&mut self) -> Result<()> {
        self.socket.stream.write_all_buf(&mut self.outgoing).await?;
        Ok(self.socket.stream.flush().await?)
    }

    /// Waits for more bytes and says how many came. Safe to cancel. The buffer outgrows
    /// `READ_SIZE` only while a single message does.
    pub(super) async fn receive(&mut self) -> Result<usize> {
        if !self.incoming.try_reclaim(READ_SIZE / 2) {
            self.incoming.reserve(READ_SIZE);
        } else if self.incoming.capacity() > 4 * READ_SIZE && self.incoming.is_empty() {
            self.incoming = BytesMut::with_capacity(READ_SIZE);
        }
        match self.socket.stream.read_buf(&mut self.incoming).await? {
            0 => Err(Error::lost("the server closed the replication connection")),
            count => Ok(count),
        }
    }
}

fn row(mut fields: Fields<'_>) -> Result<Vec<String>> {
    (0..fields.u16()?)
        .map(|_| match fields.u32()? {
            u32::MAX => Ok(String::new()),
            length => Ok(String::from_utf8_lossy(fields.take(length as usize)?).into_owned()),
        })
        .collect()
}
