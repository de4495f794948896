//! Judges the server's certificate.
//!
//! Postgres's manual has users make certificates that the web's rules refuse: self-signed, or of
//! version 1, or with the host only in the common name. libpq takes them, so we do.

use std::sync::Arc;

use ring::digest;
use rustls::{
    CertificateError, DigitallySignedStruct, SignatureScheme,
    client::{
        WebPkiServerVerifier,
        danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier},
    },
    crypto::{WebPkiSupportedAlgorithms, verify_tls13_signature_with_raw_key},
    pki_types::{CertificateDer, ServerName, UnixTime},
};
use x509_parser::{extensions::GeneralName, oid_registry as oid, prelude::X509Certificate, time::ASN1Time};

/// The certificate's hash for `tls-server-end-point` channel binding (RFC 5929).
pub fn end_point(certificate: &CertificateDer<'_>) -> Option<Vec<u8>> {
    let signed_with = parse(certificate).ok()?.signature_algorithm.algorithm;
    let hashes = [
        (oid::OID_PKCS1_SHA1WITHRSA, &digest::SHA256),
        (oid::OID_PKCS1_SHA256WITHRSA, &digest::SHA256),
        (oid::OID_SIG_ECDSA_WITH_SHA256, &digest::SHA256),
        (oid::OID_PKCS1_SHA384WITHRSA, &digest::SHA384),
        (oid::OID_SIG_ECDSA_WITH_SHA384, &digest::SHA384),
        (oid::OID_PKCS1_SHA512WITHRSA, &digest::SHA512),
        (oid::OID_SIG_ECDSA_WITH_SHA512, &digest::SHA512),
    ];
    let (_, hash) = hashes.into_iter().find(|(id, _)| *id == signed_with)?;
    Some(digest::digest(hash, certificate).as_ref().to_vec())
}

type Verified<T> = std::result::Result<T, rustls::Error>;

fn parse<'a>(certificate: &'a CertificateDer<'_>) -> Verified<X509Certificate<'a>> {
    x509_parser::parse_x509_certificate(certificate)
        .map(|(_, parsed)| parsed)
        .map_err(|_| CertificateError::BadEncoding.into())
}

#[derive(Debug)]
pub struct Verifier {
    /// `None` if any certificate will do.
    pub chain: Option<Arc<WebPkiServerVerifier>>,
    /// Trusted without a chain. Empty where a revocation list must be consulted.
    pub roots: Vec<CertificateDer<'static>>,
    pub check_name: bool,
    pub algorithms: WebPkiSupportedAlgorithms,
}

impl Verifier {
    /// Whether the certificate is itself a root, or of version 1 and signed by one.
    fn trusts_directly(&self, der: &CertificateDer<'_>, certificate: &X509Certificate<'_>, now: UnixTime) -> bool {
        let now = i64::try_from(now.as_secs()).ok().and_then(|seconds| ASN1Time::from_timestamp(seconds).ok());
        let current =
            |certificate: &X509Certificate<'_>| now.is_some_and(|now| certificate.validity().is_valid_at(now));
        let signed = |root: X509Certificate<'_>| {
            current(&root)
                && root.subject() == certificate.issuer()
                && certificate.verify_signature(Some(root.public_key())).is_ok()
        };
        let version_1 = certificate.version().0 == 0;
        current(certificate)
            && self.roots.iter().any(|root| root == der || (version_1 && parse(root).is_ok_and(signed)))
    }
}

fn names_host(certificate: &X509Certificate<'_>, host: &ServerName<'_>) -> bool {
    let host = host.to_str();
    let address = host.parse::<std::net::IpAddr>().ok();
    let matches = |name: &str| match (name.strip_prefix("*."), host.split_once('.')) {
        (Some(domain), Some((_, parent))) => address.is_none() && domain.eq_ignore_ascii_case(parent),
        _ => name.eq_ignore_ascii_case(&host),
    };
    let alternatives = certificate.subject_alternative_name().ok().flatten();
    let mut has_own_kind = false;
    for name in alternatives.iter().flat_map(|extension| &extension.value.general_names) {
        let found = match (name, address) {
            (GeneralName::DNSName(name), _) => matches(name),
            (GeneralName::IPAddress(bytes), Some(std::net::IpAddr::V4(v4))) => *bytes == v4.octets(),
            (GeneralName::IPAddress(bytes), Some(std::net::IpAddr::V6(v6))) => *bytes == v6.octets(),
            _ => false,
        };
        if found {
            return true;
        }
        has_own_kind |=
            matches!((name, address), (GeneralName::DNSName(_), None) | (GeneralName::IPAddress(_), Some(_)));
    }
    !has_own_kind
        && certificate.subject().iter_common_name().next().and_then(|name| name.as_str().ok()).is_some_and(matches)
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        der: &CertificateDer<'_>,
        intermediates: &[CertificateDer<'_>],
        host: &ServerName<'_>,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Verified<ServerCertVerified> {
        use CertificateError::{NotValidForName, NotValidForNameContext};
        let Some(chain) = &self.chain else { return Ok(ServerCertVerified::assertion()) };
        let certificate = parse(der)?;
        match chain.verify_server_cert(der, intermediates, host, ocsp, now) {
            // The name is checked last, so these mean that the chain is good.
            Ok(_) | Err(rustls::Error::InvalidCertificate(NotValidForName | NotValidForNameContext { .. })) => {}
            Err(_) if self.trusts_directly(der, &certificate, now) => {}
            Err(error) => return Err(error),
        }
        if self.check_name && !names_host(&certificate, host) {
            return Err(NotValidForName.into());
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        der: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Verified<HandshakeSignatureValid> {
        rustls::crypto::verify_tls12_signature(message, der, signature, &self.algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        der: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Verified<HandshakeSignatureValid> {
        verify_tls13_signature_with_raw_key(message, &parse(der)?.public_key().raw.into(), signature, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
