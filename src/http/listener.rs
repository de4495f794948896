//! Accepts connections, with or without TLS, and sees to it that none can stay for ever doing
//! nothing.

use std::{
    collections::VecDeque,
    net::{Ipv4Addr, SocketAddr},
    path::Path,
    sync::Arc,
    time::Duration,
};

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    service::TowerToHyperService,
};
use rustls::pki_types::{CertificateDer, PrivateKeyDer, pem::PemObject};
use tokio::{
    io::{AsyncRead, AsyncWrite, AsyncWriteExt},
    net::{TcpListener, TcpStream},
    task::AbortHandle,
    time::timeout,
};
use tokio_rustls::TlsAcceptor;

use crate::{
    crypto::cryptography,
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
    tls: Option<TlsAcceptor>,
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

async fn greet(stream: TcpStream, tls: Option<TlsAcceptor>, router: Router) {
    stream.set_nodelay(true).ok();
    // Ends a client that has stopped reading.
    #[cfg(target_os = "linux")]
    socket2::SockRef::from(&stream).set_tcp_user_timeout(Some(3 * CLIENT_TIMEOUT)).ok();
    match tls {
        None => converse(stream, router).await,
        Some(tls) => {
            if let Ok(Ok(stream)) = timeout(CLIENT_TIMEOUT, tls.accept(stream)).await {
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

fn acceptor(certificate: &Path, key: &Path) -> Result<TlsAcceptor> {
    let unusable = |path: &Path, why: &dyn std::fmt::Display| {
        Error::fatal(format!("cannot use {}: {why}", path.display()))
    };
    let read = |path| text_file::read(path).map_err(|error| unusable(path, &error));
    let chain: Vec<_> =
        CertificateDer::pem_slice_iter(read(certificate)?.as_bytes()).flatten().collect();
    if chain.is_empty() {
        return Err(unusable(certificate, &"it has no certificate in PEM form"));
    }
    let secret = PrivateKeyDer::from_pem_slice(read(key)?.as_bytes());
    let secret =
        secret.map_err(|_| unusable(key, &"it has no unencrypted private key in PEM form"))?;
    let config = rustls::ServerConfig::builder_with_provider(cryptography())
        .with_safe_default_protocol_versions()
        .and_then(|config| config.with_no_client_auth().with_single_cert(chain, secret))
        .map_err(|error| {
            unusable(certificate, &format!("with the key {}: {error}", key.display()))
        })?;
    Ok(Arc::new(config).into())
}
