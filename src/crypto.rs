//! Randomness, digests, and the cryptography of HTTPS.

use std::sync::Arc;

use ring::digest::{Context, SHA256};

use crate::error::{Error, Result};

#[allow(
    deprecated,
    reason = "ring lacks post-quantum key exchange, but builds quickly and with a C compiler alone"
)]
pub fn cryptography() -> Arc<rustls::crypto::CryptoProvider> {
    Arc::new(rustls::crypto::ring::default_provider())
}

/// 128 bits, in hexadecimal.
pub fn random_secret() -> Result<String> {
    let mut bytes = [0; 16];
    cryptography()
        .secure_random
        .fill(&mut bytes)
        .map_err(|_| Error::fatal("no randomness is available"))?;
    Ok(hexadecimal(&bytes))
}

/// 128 bits that stand for these texts, in hexadecimal.
pub fn digest<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    let mut hash = Context::new(&SHA256);
    for text in texts {
        hash.update(text.as_bytes());
        hash.update(b"\0");
    }
    hexadecimal(&hash.finish().as_ref()[..16])
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
