//! A socket to the server, before the login: TCP or Unix, with TLS already negotiated.

use std::{io, mem::MaybeUninit, time::Duration};

use bytes::BytesMut;
use socket2::{SockRef, TcpKeepalive};
use tokio::{
    io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt},
    net::{TcpStream, UnixStream},
};

use super::{Host, Settings, certificate, keywords::GivenSettings};
use crate::error::{Error, Result};

/// Plenty where a round trip takes no time, and soon full: see `replication::Stream::receive`.
const LOOPBACK_WINDOW: usize = 64 * 1024;

pub trait Duplex: AsyncRead + AsyncWrite + Send + Unpin {}
impl<T: AsyncRead + AsyncWrite + Send + Unpin> Duplex for T {}

pub struct Socket {
    pub stream: Box<dyn Duplex>,
    /// A second handle on a loopback socket, from below any TLS.
    loopback: Option<socket2::Socket>,
    /// The hash of the server's certificate, which SCRAM binds the login to.
    pub end_point: Option<Vec<u8>>,
}

/// How soon a dead peer is noticed. Our defaults are shorter than the system's, which take hours.
pub struct Tcp {
    keepalive: Option<TcpKeepalive>,
    #[cfg_attr(
        not(target_os = "linux"),
        expect(dead_code, reason = "as with libpq, only Linux has it")
    )]
    user_timeout: Option<Duration>,
}

impl Tcp {
    pub fn new(given: &GivenSettings) -> std::result::Result<Self, String> {
        let seconds = |seconds: u32| Duration::from_secs(seconds.into());
        let keepalive = TcpKeepalive::new()
            .with_time(seconds(given.positive("keepalives_idle")?.unwrap_or(10)))
            .with_interval(seconds(given.positive("keepalives_interval")?.unwrap_or(3)))
            .with_retries(given.positive("keepalives_count")?.unwrap_or(3));
        Ok(Self {
            keepalive: (given.get("keepalives") != Some("0")).then_some(keepalive),
            user_timeout: given
                .positive("tcp_user_timeout")?
                .map(|millis| Duration::from_millis(millis.into())),
        })
    }

    fn configure(&self, stream: &TcpStream) -> io::Result<()> {
        if let Some(keepalive) = &self.keepalive {
            SockRef::from(stream).set_tcp_keepalive(keepalive)?;
        }
        #[cfg(target_os = "linux")]
        SockRef::from(stream).set_tcp_user_timeout(self.user_timeout)?;
        stream.set_nodelay(true)
    }
}

/// `None` if TLS was asked for and the server has none.
pub async fn open(settings: &Settings, host: &Host, encrypt: bool) -> Result<Option<Socket>> {
    if host.is_unix() {
        return open_unix(settings, host).await.map(Some);
    }
    let mut stream =
        TcpStream::connect((host.address.as_deref().unwrap_or(&host.name), host.port)).await?;
    settings.tcp.configure(&stream)?;
    let loopback = stream
        .peer_addr()?
        .ip()
        .is_loopback()
        .then(|| SockRef::from(&stream).try_clone())
        .transpose()?;
    if let Some(socket) = &loopback {
        socket.set_recv_buffer_size(LOOPBACK_WINDOW)?;
    }
    if !encrypt {
        return Ok(Some(Socket { stream: Box::new(stream), loopback, end_point: None }));
    }
    if !settings.tls.is_direct && !offers_tls(&mut stream).await? {
        return Ok(None);
    }
    let stream = settings.tls.handshake(&host.name, stream).await?;
    let end_point = stream.ssl().peer_certificate().and_then(|own| certificate::end_point(&own));
    Ok(Some(Socket { stream: Box::new(stream), loopback, end_point }))
}

async fn open_unix(settings: &Settings, host: &Host) -> Result<Socket> {
    // An @ stands for the zero byte that begins a name in Linux's abstract namespace.
    let folder = host.name.strip_prefix('@').map_or(host.name.clone(), |name| format!("\0{name}"));
    let stream = UnixStream::connect(format!("{folder}/.s.PGSQL.{}", host.port)).await?;
    if let Some(wanted) = &settings.peer {
        let uid = stream.peer_cred()?.uid();
        let user = nix::unistd::User::from_uid(uid.into()).ok().flatten();
        let name = user.map_or(uid.to_string(), |user| user.name);
        if name != *wanted {
            return Err(Error::fatal(format!(
                "requirepeer asks for {wanted:?}, and the server runs as {name:?}"
            )));
        }
    }
    Ok(Socket { stream: Box::new(stream), loopback: None, end_point: None })
}

async fn offers_tls(stream: &mut TcpStream) -> Result<bool> {
    let mut request = BytesMut::new();
    postgres_protocol::message::frontend::ssl_request(&mut request);
    stream.write_all(&request).await?;
    match stream.read_u8().await? {
        b'S' => Ok(true),
        b'N' => Ok(false),
        b'E' => Err(cannot_take_connection()),
        _ => Err(Error::fatal("what answers there is not PostgreSQL")),
    }
}

pub fn cannot_take_connection() -> Error {
    Error::lost("the server cannot take a connection now")
}

impl Socket {
    /// Whether we have read nearly all that was sent, and the sender can go on for long without us.
    /// Only on loopback are its buffers sure to be large enough; a Unix socket's are not.
    pub fn has_room_to_gather(&self) -> bool {
        let mut little = [MaybeUninit::uninit(); 8 * 1024];
        self.loopback
            .as_ref()
            .is_some_and(|socket| socket.peek(&mut little).unwrap_or(0) < little.len())
    }
}
