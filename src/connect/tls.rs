//! `sslmode` and certificates, with libpq's meaning.

use std::{
    path::{Path, PathBuf},
    str::FromStr,
    sync::Arc,
};

use rustls::{
    ClientConfig, RootCertStore,
    client::WebPkiServerVerifier,
    pki_types::{CertificateDer, PrivateKeyDer, ServerName, pem::PemObject},
};
use tokio::net::TcpStream;
use tokio_rustls::{TlsConnector, client::TlsStream};

use super::{Host, certificate::Verifier};
use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum TlsMode {
    Disable,
    Allow,
    Prefer,
    Require,
    VerifyCa,
    VerifyFull,
}

pub struct Tls {
    pub mode: TlsMode,
    pub system_roots: bool,
    pub roots: Option<PathBuf>,
    pub revoked: Option<PathBuf>,
    pub certificate: Option<PathBuf>,
    pub key: Option<PathBuf>,
}

impl FromStr for TlsMode {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        Ok(match text {
            "disable" => Self::Disable,
            "allow" => Self::Allow,
            "prefer" => Self::Prefer,
            "require" => Self::Require,
            "verify-ca" => Self::VerifyCa,
            "verify-full" => Self::VerifyFull,
            _ => return Err("sslmode must be disable, allow, prefer, require, verify-ca or verify-full"),
        })
    }
}

impl Tls {
    /// Whether to encrypt, for each attempt in turn.
    pub fn attempts(&self, host: &Host) -> &'static [bool] {
        match self.mode {
            _ if host.is_unix() => &[false],
            TlsMode::Disable => &[false],
            TlsMode::Allow => &[false, true],
            TlsMode::Prefer => &[true, false],
            _ => &[true],
        }
    }

    pub async fn handshake(&self, host: &str, stream: TcpStream) -> Result<TlsStream<TcpStream>> {
        let config = self.config().map_err(Error::Fatal)?;
        let name =
            ServerName::try_from(host.to_owned()).map_err(|_| Error::Fatal(format!("{host:?} is no host name")))?;
        TlsConnector::from(Arc::new(config)).connect(name, stream).await.map_err(|error| match error.kind() {
            std::io::ErrorKind::InvalidData => {
                Error::Fatal(format!("TLS failed: {error}\nCheck sslmode, sslrootcert and the host name."))
            }
            _ => error.into(),
        })
    }

    /// Files are read at each connection, so that renewed certificates need no restart.
    fn config(&self) -> std::result::Result<ClientConfig, String> {
        let provider = cryptography();
        let roots: Vec<CertificateDer> = match &self.roots {
            _ if self.system_roots => rustls_native_certs::load_native_certs().certs,
            Some(path) if path.exists() || self.mode >= TlsMode::VerifyCa => read_pem(path)?,
            None if self.mode >= TlsMode::VerifyCa => {
                return Err("this sslmode needs a root certificate: give sslrootcert a file, or \"system\"".into());
            }
            _ => Vec::new(),
        };
        // As with libpq, a root certificate that is there is used, whatever the mode.
        let chain = if roots.is_empty() && self.mode < TlsMode::VerifyCa {
            None
        } else {
            let mut store = RootCertStore::empty();
            store.add_parsable_certificates(roots.iter().cloned());
            let revoked = self.revoked.as_deref().map(read_pem).transpose()?.unwrap_or_default();
            let builder =
                WebPkiServerVerifier::builder_with_provider(Arc::new(store), provider.clone()).with_crls(revoked);
            Some(builder.build().map_err(|error| format!("cannot use the root certificates: {error}"))?)
        };
        let roots = if self.revoked.is_some() { Vec::new() } else { roots };
        let algorithms = provider.signature_verification_algorithms;
        let verifier = Verifier { chain, roots, check_name: self.mode == TlsMode::VerifyFull, algorithms };

        let builder = ClientConfig::builder_with_provider(provider).with_safe_default_protocol_versions();
        let builder = builder
            .map_err(|error| error.to_string())?
            .dangerous()
            .with_custom_certificate_verifier(Arc::new(verifier));
        let Some(certificate) = self.certificate.as_ref().filter(|path| path.exists()) else {
            return Ok(builder.with_no_client_auth());
        };
        let key = self.key.as_ref().ok_or("sslcert is given without its sslkey")?;
        let key = read_pem::<PrivateKeyDer>(key)?.swap_remove(0);
        // Not `with_client_auth_cert`, which refuses the version 1 certificates that `openssl x509 -req` makes.
        let key = rustls::crypto::ring::sign::any_supported_type(&key)
            .map_err(|error| format!("cannot use sslkey: {error}"))?;
        let identity = rustls::sign::CertifiedKey::new(read_pem(certificate)?, key);
        Ok(builder.with_client_cert_resolver(Arc::new(rustls::sign::SingleCertAndKey::from(identity))))
    }
}

#[allow(deprecated, reason = "ring lacks post-quantum key exchange, but builds quickly and with a C compiler alone")]
pub fn cryptography() -> Arc<rustls::crypto::CryptoProvider> {
    Arc::new(rustls::crypto::ring::default_provider())
}

/// 128 bits, in hexadecimal.
pub fn random_secret() -> Result<String> {
    let mut bytes = [0; 16];
    cryptography().secure_random.fill(&mut bytes).map_err(|_| Error::Fatal("no randomness is available".into()))?;
    Ok(bytes.iter().map(|byte| format!("{byte:02x}")).collect())
}

/// Gives at least one item.
fn read_pem<T: PemObject>(path: &Path) -> std::result::Result<Vec<T>, String> {
    let text = crate::text_file::read(path).map_err(|error| format!("cannot read {path:?}: {error}"))?;
    match T::pem_slice_iter(text.as_bytes()).collect::<std::result::Result<Vec<_>, _>>() {
        Ok(items) if !items.is_empty() => Ok(items),
        _ => Err(format!("{path:?} does not hold the unencrypted PEM data that it should")),
    }
}
