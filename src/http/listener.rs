//! Accepts connections, with or without TLS, and sees to it that none can stay for ever doing
//! nothing.

use std::{
    collections::VecDeque,
    net::{Ipv4Addr, SocketAddr},
    path::Path,
    pin::Pin,
    time::Duration,
};

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    service::TowerToHyperService,
};
use openssl::{
    pkey::PKey,
    ssl::{Ssl, SslAcceptor, SslMethod},
    x509::X509,
};
use tokio::{
    io::{AsyncRead, AsyncWrite, AsyncWriteExt},
    net::{TcpListener, TcpStream},
    task::AbortHandle,
    time::timeout,
};
use tokio_openssl::SslStream;

use crate::{
    error::{Error, Result},
    text_file,
};

const USUAL_ADDRESS: &str = "127.0.0.1:8432";
/// A connection beyond this closes the oldest. That leaves the monitor its share of the usual 1024
/// file descriptors.
const MAX_CONNECTIONS: usize = 512;
/// For a handshake, and for each request's head.
const CLIENT_TIMEOUT: Duration = Duration::from_secs(10);
const LARGEST_HEAD: usize = 64 * 1024;
const LINGER: Duration = Duration::from_secs(2);

pub struct Listener {
    socket: TcpListener,
    address: SocketAddr,
    tls: Option<SslAcceptor>,
}

impl Listener {
    /// `tls` is the certificate and its key. That the usual address is taken, as by a second
    /// monitor on this host, is no reason not to monitor.
    pub async fn bind(address: Option<&str>, tls: Option<(&Path, &Path)>) -> Result<Self> {
        let tls = tls.map(|(certificate, key)| acceptor(certificate, key)).transpose()?;
        let socket = match (TcpListener::bind(address.unwrap_or(USUAL_ADDRESS)).await, address) {
            (Ok(socket), _) => socket,
            (Err(error), Some(address)) => {
                return Err(Error::fatal(format!(
                    "cannot listen on {address}: {error}\nGive --listen a free host:port, or off."
                )));
            }
            (Err(error), None) => {
                tracing::warn!(%error, "cannot listen on {USUAL_ADDRESS}; \
                     taking a free port instead");
                TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?
            }
        };
        Ok(Self { address: socket.local_addr()?, socket, tls })
    }

    /// As a browser on this host would ask for it.
    pub fn url(&self) -> String {
        let scheme = if self.tls.is_some() { "https" } else { "http" };
        match self.address.ip().is_unspecified() {
            true => format!("{scheme}://localhost:{}", self.address.port()),
            false => format!("{scheme}://{}", self.address),
        }
    }

    /// Never ends.
    pub async fn serve(self, router: Router) {
        let mut open: VecDeque<AbortHandle> = VecDeque::new();
        loop {
            let Ok((stream, _)) = self.socket.accept().await else {
                // Most likely, there is no file descriptor left.
                tokio::time::sleep(Duration::from_millis(100)).await;
                continue;
            };
            open.retain(|connection| !connection.is_finished());
            if open.len() >= MAX_CONNECTIONS {
                open.pop_front().iter().for_each(AbortHandle::abort);
            }
            open.push_back(
                tokio::spawn(greet(stream, self.tls.clone(), router.clone())).abort_handle(),
            );
        }
    }
}

async fn greet(stream: TcpStream, tls: Option<SslAcceptor>, router: Router) {
    stream.set_nodelay(true).ok();
    // Ends a client that has stopped reading.
    #[cfg(target_os = "linux")]
    socket2::SockRef::from(&stream).set_tcp_user_timeout(Some(3 * CLIENT_TIMEOUT)).ok();
    match tls {
        None => converse(stream, router).await,
        Some(tls) => {
            if let Ok(mut stream) =
                Ssl::new(tls.context()).and_then(|ssl| SslStream::new(ssl, stream))
                && let Ok(Ok(())) = timeout(CLIENT_TIMEOUT, Pin::new(&mut stream).accept()).await
            {
                converse(stream, router).await;
            }
        }
    }
}

async fn converse(stream: impl AsyncRead + AsyncWrite + Unpin + Send + 'static, router: Router) {
    let connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(CLIENT_TIMEOUT)
        .max_header_size(LARGEST_HEAD)
        .max_buf_size(LARGEST_HEAD)
        .serve_connection(TokioIo::new(stream), TowerToHyperService::new(router));
    // Closing with a refused body unread would reset the connection, and take our answer with it.
    if let Ok(parts) = connection.without_shutdown().await {
        let mut stream = parts.io.into_inner();
        let linger = async {
            stream.shutdown().await?;
            tokio::io::copy(&mut stream, &mut tokio::io::sink()).await
        };
        timeout(LINGER, linger).await.ok();
    }
}

fn acceptor(certificate: &Path, key: &Path) -> Result<SslAcceptor> {
    let unusable = |path: &Path, why: &dyn std::fmt::Display| {
        Error::fatal(format!("cannot use {}: {why}", path.display()))
    };
    let read = |path| text_file::read(path).map_err(|error| unusable(path, &error));
    let mut chain = X509::stack_from_pem(read(certificate)?.as_bytes()).into_iter().flatten();
    let own =
        chain.next().ok_or_else(|| unusable(certificate, &"it has no certificate in PEM form"))?;
    // Given no passphrase at all, OpenSSL would ask for one on the terminal.
    let secret = PKey::private_key_from_pem_passphrase(read(key)?.as_bytes(), b"")
        .map_err(|_| unusable(key, &"it has no unencrypted private key in PEM form"))?;
    let mut tls = SslAcceptor::mozilla_intermediate_v5(SslMethod::tls_server())?;
    tls.set_certificate(&own)
        .and_then(|()| chain.try_for_each(|issuer| tls.add_extra_chain_cert(issuer)))
        .and_then(|()| tls.set_private_key(&secret))
        .and_then(|()| tls.check_private_key())
        .map_err(|why| unusable(certificate, &format!("with the key {}: {why}", key.display())))?;
    Ok(tls.build())
}
