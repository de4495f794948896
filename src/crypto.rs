//! Randomness, digests and signatures.

use openssl::{hash::MessageDigest, pkey::PKey, sha::Sha256, sign::Signer};

use crate::error::Result;

/// 128 bits, in hexadecimal.
pub fn random_secret() -> Result<String> {
    let mut bytes = [0; 16];
    openssl::rand::rand_bytes(&mut bytes)?;
    Ok(hexadecimal(&bytes))
}

/// 128 bits that stand for these texts, in hexadecimal. They are stored, and so must not change.
pub fn digest<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    let mut hash = Sha256::new();
    for text in texts {
        hash.update(text.as_bytes());
        hash.update(b"\0");
    }
    hexadecimal(&hash.finish()[..16])
}

/// HMAC-SHA-256.
pub fn sign(key: &[u8], message: &str) -> Result<Vec<u8>> {
    let key = PKey::hmac(key)?;
    Ok(Signer::new(MessageDigest::sha256(), &key)?.sign_oneshot_to_vec(message.as_bytes())?)
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_digest_is_the_one_that_earlier_releases_stored() {
        assert_eq!(super::digest(["a", "é"]), "0e9c47b6877125305a26b20e97e5ff44");
    }
}
