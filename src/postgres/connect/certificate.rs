//! What libpq reads from the server's certificate, once its chain has been verified.

use std::net::IpAddr;

use openssl::{hash::MessageDigest, nid::Nid, x509::X509Ref};

/// The certificate's hash for `tls-server-end-point` channel binding (RFC 5929).
pub fn end_point(certificate: &X509Ref) -> Option<Vec<u8>> {
    let signed_with =
        certificate.signature_algorithm().object().nid().signature_algorithms()?.digest;
    let hash = match signed_with {
        Nid::MD5 | Nid::SHA1 => MessageDigest::sha256(),
        other => MessageDigest::from_nid(other)?,
    };
    Some(certificate.digest(hash).ok()?.to_vec())
}

/// The common name counts only where there is no alternative name of the host's own kind.
pub fn names(certificate: &X509Ref, host: &str) -> bool {
    let address = host.parse::<IpAddr>().ok().map(|address| match address {
        IpAddr::V4(v4) => v4.octets().to_vec(),
        IpAddr::V6(v6) => v6.octets().to_vec(),
    });
    let matches = |name: &str| match (name.strip_prefix("*."), host.split_once('.')) {
        (Some(domain), Some((_, parent))) => {
            address.is_none() && domain.eq_ignore_ascii_case(parent)
        }
        _ => name.eq_ignore_ascii_case(host),
    };

    let mut has_own_kind = false;
    for name in certificate.subject_alt_names().iter().flatten() {
        if name.dnsname().is_some_and(matches)
            || (address.is_some() && name.ipaddress() == address.as_deref())
        {
            return true;
        }
        has_own_kind |=
            if address.is_some() { name.ipaddress().is_some() } else { name.dnsname().is_some() };
    }
    let common_name = certificate.subject_name().entries_by_nid(Nid::COMMONNAME).next();
    !has_own_kind
        && common_name
            .is_some_and(|name| std::str::from_utf8(name.data().as_slice()).is_ok_and(matches))
}
