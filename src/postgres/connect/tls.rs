//! `sslmode` and certificates. The library is libpq's, so a certificate that psql accepts works
//! here.

use std::{
    path::{Path, PathBuf},
    pin::Pin,
};

use openssl::{
    error::ErrorStack,
    pkey::{PKey, Private},
    ssl::{Ssl, SslContextBuilder, SslFiletype, SslMethod, SslMode, SslVerifyMode, SslVersion},
    x509::{X509, X509VerifyResult, store::X509Lookup, verify::X509VerifyFlags},
};
use tokio::net::TcpStream;
use tokio_openssl::SslStream;

use super::{Host, certificate, keywords::GivenSettings};
use crate::error::{Error, Result};

const PROTOCOL: &[u8] = b"\x0apostgresql";

const MODES: [(&str, Mode); 6] = [
    ("disable", Mode::Disable),
    ("allow", Mode::Allow),
    ("prefer", Mode::Prefer),
    ("require", Mode::Require),
    ("verify-ca", Mode::VerifyCa),
    ("verify-full", Mode::VerifyFull),
];

const VERSIONS: [(&str, SslVersion); 4] = [
    ("TLSv1", SslVersion::TLS1),
    ("TLSv1.1", SslVersion::TLS1_1),
    ("TLSv1.2", SslVersion::TLS1_2),
    ("TLSv1.3", SslVersion::TLS1_3),
];

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Mode {
    Disable,
    Allow,
    Prefer,
    Require,
    VerifyCa,
    VerifyFull,
}

pub struct Tls {
    mode: Mode,
    /// The handshake begins without asking the server whether it has TLS.
    pub is_direct: bool,
    sends_host_name: bool,
    oldest_version: SslVersion,
    newest_version: Option<SslVersion>,
    system_roots: bool,
    roots: Option<PathBuf>,
    revoked: Option<PathBuf>,
    revoked_folder: Option<String>,
    certificate: Option<PathBuf>,
    key: Option<PathBuf>,
    key_password: String,
}

impl Tls {
    pub fn new(given: &GivenSettings) -> std::result::Result<Self, String> {
        let system_roots = given.get("sslrootcert") == Some("system");
        let mode = match (given.one_of("sslmode", &MODES)?, system_roots) {
            (None | Some(Mode::VerifyFull), true) => Mode::VerifyFull,
            (Some(_), true) => return Err("sslrootcert=system needs sslmode=verify-full".into()),
            (mode, false) => mode.unwrap_or(Mode::Prefer),
        };
        let is_direct =
            given.one_of("sslnegotiation", &[("postgres", false), ("direct", true)])? == Some(true);
        if is_direct && mode < Mode::Require {
            return Err(
                "sslnegotiation=direct needs sslmode=require, verify-ca or verify-full".into()
            );
        }
        let sends_certificate = given.get("sslcertmode") != Some("disable");
        Ok(Self {
            mode,
            is_direct,
            sends_host_name: given.get("sslsni").is_none_or(|value| value.starts_with('1')),
            oldest_version: given
                .one_of("ssl_min_protocol_version", &VERSIONS)?
                .unwrap_or(SslVersion::TLS1_2),
            newest_version: given.one_of("ssl_max_protocol_version", &VERSIONS)?,
            system_roots,
            roots: given.file("sslrootcert", ".postgresql/root.crt"),
            revoked: given.file("sslcrl", ".postgresql/root.crl"),
            revoked_folder: given.text("sslcrldir"),
            certificate: given
                .file("sslcert", ".postgresql/postgresql.crt")
                .filter(|_| sends_certificate),
            key: given.file("sslkey", ".postgresql/postgresql.key"),
            key_password: given.text("sslpassword").unwrap_or_default(),
        })
    }

    /// Whether to encrypt, for each attempt in turn.
    pub fn attempts(&self, host: &Host) -> &'static [bool] {
        match self.mode {
            _ if host.is_unix() => &[false],
            Mode::Disable => &[false],
            Mode::Allow => &[false, true],
            Mode::Prefer => &[true, false],
            Mode::Require | Mode::VerifyCa | Mode::VerifyFull => &[true],
        }
    }

    pub async fn handshake(&self, host: &str, stream: TcpStream) -> Result<SslStream<TcpStream>> {
        let failed = |why: &str| {
            Error::fatal(format!(
                "TLS failed: {why}\nCheck sslmode, sslrootcert and the host name."
            ))
        };
        let mut stream = SslStream::new(self.session(host)?, stream)?;
        if let Err(error) = Pin::new(&mut stream).connect().await {
            let verdict = stream.ssl().verify_result();
            let is_verified = stream.ssl().verify_mode().contains(SslVerifyMode::PEER);
            return Err(
                match error.ssl_error().and_then(|stack| stack.errors().first()?.reason()) {
                    Some(_) if is_verified && verdict != X509VerifyResult::OK => {
                        failed(verdict.error_string())
                    }
                    Some(reason) => failed(reason),
                    None if self.is_direct => {
                        failed("the server hung up; sslnegotiation=direct needs PostgreSQL 17")
                    }
                    None => Error::lost(format!("the TLS handshake was cut off: {error}")),
                },
            );
        }
        let ssl = stream.ssl();
        if self.is_direct && ssl.selected_alpn_protocol() != Some(&PROTOCOL[1..]) {
            return Err(failed("what answers there does not say that it is PostgreSQL"));
        }
        if self.mode == Mode::VerifyFull
            && !ssl.peer_certificate().is_some_and(|own| certificate::names(&own, host))
        {
            return Err(failed(&format!(
                "the server's certificate does not match the host name {host:?}"
            )));
        }
        Ok(stream)
    }

    /// Files are read at each connection, so that renewed certificates need no restart.
    fn session(&self, host: &str) -> Result<Ssl> {
        let mut context = SslContextBuilder::new(SslMethod::tls_client())?;
        context.set_mode(SslMode::ACCEPT_MOVING_WRITE_BUFFER | SslMode::ENABLE_PARTIAL_WRITE);
        context.set_min_proto_version(Some(self.oldest_version))?;
        context.set_max_proto_version(self.newest_version)?;
        context.set_alpn_protos(PROTOCOL)?;
        self.trust_roots(&mut context)?;
        self.offer_certificate(&mut context)?;

        let mut session = Ssl::new(&context.build())?;
        if self.sends_host_name && host.parse::<std::net::IpAddr>().is_err() {
            session.set_hostname(host)?;
        }
        Ok(session)
    }

    /// As with libpq, a root certificate that is there is used, whatever the mode.
    fn trust_roots(&self, context: &mut SslContextBuilder) -> Result<()> {
        match &self.roots {
            _ if self.system_roots => context.set_default_verify_paths()?,
            Some(path) if path.exists() || self.mode >= Mode::VerifyCa => {
                for root in read_certificates(path)? {
                    context.cert_store_mut().add_cert(root)?;
                }
            }
            None if self.mode >= Mode::VerifyCa => {
                let problem =
                    "this sslmode needs a root certificate: give sslrootcert a file, or \"system\"";
                return Err(Error::fatal(problem));
            }
            _ => return Ok(()),
        }
        context.set_verify(SslVerifyMode::PEER);

        let store = context.cert_store_mut();
        // Whatever the user has put among the roots is trusted, also if it is an intermediate.
        store.set_flags(X509VerifyFlags::PARTIAL_CHAIN)?;
        if let Some(path) = &self.revoked {
            let loaded =
                store.add_lookup(X509Lookup::file())?.load_crl_file(path, SslFiletype::PEM);
            loaded.map_err(|_| unusable(path, "a revocation list in PEM form"))?;
        }
        if let Some(folder) = &self.revoked_folder {
            store.add_lookup(X509Lookup::hash_dir())?.add_dir(folder, SslFiletype::PEM)?;
        }
        if self.revoked.is_some() || self.revoked_folder.is_some() {
            store.set_flags(X509VerifyFlags::CRL_CHECK | X509VerifyFlags::CRL_CHECK_ALL)?;
        }
        Ok(())
    }

    fn offer_certificate(&self, context: &mut SslContextBuilder) -> Result<()> {
        let Some(path) = self.certificate.as_ref().filter(|path| path.exists()) else {
            return Ok(());
        };
        let key =
            self.key.as_ref().ok_or_else(|| Error::fatal("sslcert is given without its sslkey"))?;
        let mut chain = read_certificates(path)?;
        let own = chain.remove(0);
        context.set_certificate(&own)?;
        for intermediate in chain {
            context.add_extra_chain_cert(intermediate)?;
        }
        let secret = self.read_key(key)?;
        context
            .set_private_key(&secret)
            .map_err(|_| unusable(key, "the key of the certificate in sslcert"))
    }

    fn read_key(&self, path: &Path) -> Result<PKey<Private>> {
        let bytes = read(path)?;
        let key = PKey::private_key_from_pem_passphrase(&bytes, self.key_password.as_bytes())
            .or_else(|_| PKey::private_key_from_der(&bytes));
        key.map_err(|_| {
            unusable(path, "a private key that is unencrypted, or that sslpassword opens")
        })
    }
}

fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).map_err(|error| Error::fatal(format!("cannot read {path:?}: {error}")))
}

/// Gives at least one.
fn read_certificates(path: &Path) -> Result<Vec<X509>> {
    let certificates = X509::stack_from_pem(&read(path)?).ok().filter(|all| !all.is_empty());
    certificates.ok_or_else(|| unusable(path, "a certificate in PEM form"))
}

fn unusable(path: &Path, wanted: &str) -> Error {
    Error::fatal(format!("{path:?} does not hold {wanted}"))
}

impl From<ErrorStack> for Error {
    fn from(error: ErrorStack) -> Self {
        Self::fatal(format!("OpenSSL failed: {error}"))
    }
}
