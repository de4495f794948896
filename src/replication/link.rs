//! A replication connection before it streams, when it takes commands. tokio-postgres has no such mode.

use bytes::{Buf, BytesMut};
use postgres_protocol::message::frontend;
use tokio::io::{AsyncReadExt, AsyncWriteExt};

use super::{
    frame::{Fields, Frame},
    login,
};
use crate::{
    connect::{SESSION, Server, Socket},
    error::{Error, Result},
};

/// Wake-ups cost more than decoding, so each read takes as much as the kernel may have.
const READ_SIZE: usize = 512 * 1024;

pub struct Link {
    pub(super) socket: Socket,
    pub(super) incoming: BytesMut,
    pub(super) outgoing: BytesMut,
    /// The backend's process id, as the other end claims it.
    pub pid: i32,
}

impl Link {
    pub async fn open(server: &Server) -> Result<Self> {
        let start = |socket| async {
            let mut link = Self { socket, incoming: BytesMut::new(), outgoing: BytesMut::new(), pid: 0 };
            login::log_in(&mut link, server).await?;
            Ok(link)
        };
        let mut link = server.log_in(start).await?;
        link.command(SESSION).await?;
        let row = link.command("SELECT pg_backend_pid(), current_setting('server_encoding')").await?;
        if row.first() != Some(&link.pid.to_string()) {
            return Err(Error::Fatal(format!("{} is a connection pooler; connect to PostgreSQL itself", server.host)));
        }
        // SQL_ASCII holds any bytes, and one row that is not UTF-8 would stop the stream for good.
        if row.get(1).is_some_and(|encoding| encoding == "SQL_ASCII") {
            link.command("SET client_encoding = SQL_ASCII").await?;
        }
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
    pub(super) async fn exchange(&mut self) -> Result<(u8, Vec<u8>)> {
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
        self.socket.write_all_buf(&mut self.outgoing).await?;
        Ok(self.socket.flush().await?)
    }

    /// Waits for more bytes and says how many came. Safe to cancel. The buffer outgrows
    /// `READ_SIZE` only while a single message does.
    pub(super) async fn receive(&mut self) -> Result<usize> {
        if !self.incoming.try_reclaim(READ_SIZE / 2) {
            self.incoming.reserve(READ_SIZE);
        } else if self.incoming.capacity() > 4 * READ_SIZE && self.incoming.is_empty() {
            self.incoming = BytesMut::with_capacity(READ_SIZE);
        }
        match self.socket.read_buf(&mut self.incoming).await? {
            0 => Err(Error::Lost("the server closed the replication connection".into())),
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
