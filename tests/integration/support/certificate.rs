use std::net::IpAddr;

use openssl::{
    asn1::Asn1Time,
    bn::BigNum,
    ec::{EcGroup, EcKey},
    hash::MessageDigest,
    nid::Nid,
    pkey::{PKey, Private},
    x509::{
        X509, X509Name,
        extension::{BasicConstraints, SubjectAlternativeName},
    },
};

/// A certificate with its key.
pub struct Certified {
    pub certificate: X509,
    pub key: PKey<Private>,
}

impl Certified {
    /// It signs itself, and has only its common name.
    pub fn authority(name: &str) -> Self {
        Self::new(name, None, None, true)
    }

    pub fn self_signed(name: &str, host: &str) -> Self {
        Self::new(name, Some(host), None, false)
    }

    pub fn issue(&self, name: &str, host: Option<&str>) -> Self {
        Self::new(name, host, Some(self), false)
    }

    pub fn intermediate(&self, name: &str) -> Self {
        Self::new(name, None, Some(self), true)
    }

    fn new(name: &str, host: Option<&str>, issuer: Option<&Self>, is_authority: bool) -> Self {
        let curve = EcGroup::from_curve_name(Nid::X9_62_PRIME256V1).unwrap();
        let key = PKey::from_ec_key(EcKey::generate(&curve).unwrap()).unwrap();
        let mut subject = X509Name::builder().unwrap();
        subject.append_entry_by_nid(Nid::COMMONNAME, name).unwrap();
        let subject = subject.build();
        let serial = BigNum::from_u32(fastrand::u32(1..)).unwrap();

        let mut draft = X509::builder().unwrap();
        draft.set_version(2).unwrap();
        draft.set_serial_number(&serial.to_asn1_integer().unwrap()).unwrap();
        draft.set_subject_name(&subject).unwrap();
        draft.set_issuer_name(issuer.map_or(&subject, |by| by.certificate.subject_name())).unwrap();
        draft.set_not_before(&Asn1Time::from_unix(0).unwrap()).unwrap();
        draft.set_not_after(&Asn1Time::days_from_now(9).unwrap()).unwrap();
        draft.set_pubkey(&key).unwrap();
        if is_authority {
            draft.append_extension(BasicConstraints::new().ca().build().unwrap()).unwrap();
        }
        if let Some(host) = host {
            let mut names = SubjectAlternativeName::new();
            let names =
                if host.parse::<IpAddr>().is_ok() { names.ip(host) } else { names.dns(host) };
            let names = names.build(&draft.x509v3_context(None, None)).unwrap();
            draft.append_extension(names).unwrap();
        }
        draft.sign(issuer.map_or(&key, |by| &by.key), MessageDigest::sha256()).unwrap();
        Self { certificate: draft.build(), key }
    }

    pub fn pem(&self) -> String {
        String::from_utf8(self.certificate.to_pem().unwrap()).unwrap()
    }

    pub fn key_pem(&self) -> String {
        String::from_utf8(self.key.private_key_to_pem_pkcs8().unwrap()).unwrap()
    }
}
