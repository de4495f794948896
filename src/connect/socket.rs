//! A socket to the server, before the login: TCP or Unix, with TLS already negotiated.

use std::{
    io,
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

trait Duplex: AsyncRead + AsyncWrite + Send + Unpin {}
impl<T: AsyncRead + AsyncWrite + Send + Unpin> Duplex for T {}

pub struct Socket {
    stream: Box<dyn Duplex>,
    /// A second handle on a TCP socket, for its options.
    tcp: Option<socket2::Socket>,
    /// The hash of the server's certificate, which SCRAM binds the login to.
    pub end_point: Option<Vec<u8>>,
}

/// `None` if TLS was asked for and the server has none.
pub async fn open(settings: &Settings, host: &Host, encrypt: bool) -> Result<Option<Socket>> {
    if host.is_unix() {
        let stream = UnixStream::connect(format!("{}/.s.PGSQL.{}", host.name, host.port)).await?;
        return Ok(Some(Socket { stream: Box::new(stream), tcp: None, end_point: None }));
    }
    let mut stream = TcpStream::connect((host.address.as_deref().unwrap_or(&host.name), host.port)).await?;
    stream.set_nodelay(true)?;
    let second = Duration::from_secs(1);
    SockRef::from(&stream)
        .set_tcp_keepalive(&TcpKeepalive::new().with_time(10 * second).with_interval(3 * second).with_retries(3))?;
    let tcp = Some(SockRef::from(&stream).try_clone()?);
    if !encrypt {
        return Ok(Some(Socket { stream: Box::new(stream), tcp, end_point: None }));
    }

    let mut request = BytesMut::new();
    postgres_protocol::message::frontend::ssl_request(&mut request);
    stream.write_all(&request).await?;
    match stream.read_u8().await? {
        b'S' => {
            let stream = settings.tls.handshake(&host.name, stream).await?;
            let end_point =
                stream.get_ref().1.peer_certificates().and_then(|chain| certificate::end_point(chain.first()?));
            Ok(Some(Socket { stream: Box::new(stream), tcp, end_point }))
        }
        b'N' => Ok(None),
        b'E' => Err(Error::Lost("the server cannot take a connection now".into())),
        _ => Err(Error::Fatal("what answers there is not PostgreSQL".into())),
    }
}

impl Socket {
    pub fn has_unread(&self) -> bool {
        self.tcp.as_ref().is_some_and(|tcp| tcp.peek(&mut [std::mem::MaybeUninit::uninit()]).is_ok())
    }

    /// Turning it on also sends the acknowledgement that was being held back. Only Linux lets us choose.
    #[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
    pub fn acknowledge_at_once(&self, at_once: bool) {
        if let Some(tcp) = &self.tcp {
            #[cfg(target_os = "linux")]
            tcp.set_tcp_quickack(at_once).ok();
        }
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
