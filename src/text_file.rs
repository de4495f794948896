//! Reads a text file however an editor saved it.

use std::{io, path::Path};

pub fn read(path: &Path) -> io::Result<String> {
    decode(&std::fs::read(path)?)
}

/// Takes UTF-8, with or without a byte-order mark, and UTF-16 with one. Line ends become `\n`.
pub fn decode(bytes: &[u8]) -> io::Result<String> {
    let (text, _, is_malformed) = encoding_rs::UTF_8.decode(bytes);
    // Postgres takes no zero byte in a text.
    if is_malformed || text.contains('\0') {
        return Err(io::Error::other("its encoding cannot be told; save it as UTF-8"));
    }
    Ok(text.replace(if text.contains('\n') { "\r\n" } else { "\r" }, "\n"))
}
