//! A socket to the server, before the login: TCP or Unix, with TLS already negotiated.

use std::{
    io,
    mem::MaybeUninit,
    pin::Pin,
    task::{Context, Poll},
    time::Duration,
};

use bytes::BytesMut;
use socket2::{SockRef, TcpKeepalive};
use tokio::{
    io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, ReadBuf},
    net::{TcpStream, UnixStream},
};
use tokio_postgres::tls::{ChannelBinding, TlsStream};

use super::{Host, Settings, certificate};
use crate::error::{Error, Result};

/// Plenty where a round trip takes no time, and soon full: see `replication::Stream::receive`.
const LOOPBACK_WINDOW: usize = 64 * 1024;

trait Duplex: AsyncRead + AsyncWrite + Send + Unpin {}
impl<T: AsyncRead + AsyncWrite + Send + Unpin> Duplex for T {}

pub struct Socket {
    stream: Box<dyn Duplex>,
    /// A second handle on a loopback socket, from below any TLS.
    loopback: Option<socket2::Socket>,
    /// The hash of the server's certificate, which SCRAM binds the login to.
    pub end_point: Option<Vec<u8>>,
}

/// `None` if TLS was asked for and the server has none.
pub async fn open(settings: &Settings, host: &Host, encrypt: bool) -> Result<Option<Socket>> {
    if host.is_unix() {
        let stream = UnixStream::connect(format!("{}/.s.PGSQL.{}", host.name, host.port)).await?;
        return Ok(Some(Socket { stream: Box::new(stream), loopback: None, end_point: None }));
    }
    let mut stream = TcpStream::connect((host.address.as_deref().unwrap_or(&host.name), host.port)).await?;
    stream.set_nodelay(true)?;
    let second = Duration::from_secs(1);
    SockRef::from(&stream)
        .set_tcp_keepalive(&TcpKeepalive::new().with_time(10 * second).with_interval(3 * second).with_retries(3))?;
    let loopback = stream.peer_addr()?.ip().is_loopback().then(|| SockRef::from(&stream).try_clone()).transpose()?;
    if let Some(socket) = &loopback {
        socket.set_recv_buffer_size(LOOPBACK_WINDOW)?;
    }
    if !encrypt {
        return Ok(Some(Socket { stream: Box::new(stream), loopback, end_point: None }));
    }

    let mut request = BytesMut::new();
    postgres_protocol::message::frontend::ssl_request(&mut request);
    stream.write_all(&request).await?;
    match stream.read_u8().await? {
        b'S' => {
            let stream = settings.tls.handshake(&host.name, stream).await?;
            let end_point =
                stream.get_ref().1.peer_certificates().and_then(|chain| certificate::end_point(chain.first()?));
            Ok(Some(Socket { stream: Box::new(stream), loopback, end_point }))
        }
        b'N' => Ok(None),
        b'E' => Err(Error::Lost("the server cannot take a connection now".into())),
        _ => Err(Error::Fatal("what answers there is not PostgreSQL".into())),
    }
}

impl Socket {
    /// Whether we have read nearly all that was sent, and the sender can go on for long without us. Only
    /// on loopback are its buffers sure to be large enough; a Unix socket's are not.
    pub fn has_room_to_gather(&self) -> bool {
        let mut little = [MaybeUninit::uninit(); 8 * 1024];
        self.loopback.as_ref().is_some_and(|socket| socket.peek(&mut little).unwrap_or(0) < little.len())
    }
}

impl TlsStream for Socket {
    fn channel_binding(&self) -> ChannelBinding {
        self.end_point.clone().map_or_else(ChannelBinding::none, ChannelBinding::tls_server_end_point)
    }
}

impl AsyncRead for Socket {
    fn poll_read(mut self: Pin<&mut Self>, cx: &mut Context<'_>, buf: &mut ReadBuf<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_read(cx, buf)
    }
}

impl AsyncWrite for Socket {
    fn poll_write(mut self: Pin<&mut Self>, cx: &mut Context<'_>, buf: &[u8]) -> Poll<io::Result<usize>> {
        Pin::new(&mut self.stream).poll_write(cx, buf)
    }

    fn poll_flush(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(cx)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(cx)
    }
}
