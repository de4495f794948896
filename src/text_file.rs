//! Reads a text file however an editor saved it.

use std::{io, path::Path};

pub fn read(path: &Path) -> io::Result<String> {
    decode(&std::fs::read(path)?)
}

/// For libpq's files, which have no encoding: a line that is not UTF-8 spoils no other.
pub fn read_lossy(path: &Path) -> io::Result<String> {
    let bytes = std::fs::read(path)?;
    decode(&bytes).or_else(|_| decode(String::from_utf8_lossy(&bytes).as_bytes()))
}

/// Takes UTF-8, with or without a byte-order mark, and UTF-16 with one. Line ends become `\n`.
pub fn decode(bytes: &[u8]) -> io::Result<String> {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = rest.as_chunks::<2>();
        char::decode_utf16(pairs.iter().copied().map(unit))
            .collect::<Result<String, _>>()
            .ok()
            .filter(|_| odd.is_empty())
    };
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => String::from_utf8(rest.to_vec()).ok(),
    };
    match text {
        Some(text) if !text.contains('\0') => {
            Ok(text.replace(if text.contains('\n') { "\r\n" } else { "\r" }, "\n"))
        }
        _ => Err(io::Error::new(
            io::ErrorKind::InvalidData,
            "its encoding cannot be told; save it as UTF-8",
        )),
    }
}
