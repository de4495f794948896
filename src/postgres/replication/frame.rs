//! Cuts the server's bytes into messages, and reads fields from one. Damaged bytes give an error:
//! nothing here panics, and nothing is allocated on the strength of a length alone.

use crate::error::{Error, Result};

/// Postgres cannot build a larger message.
const MAX_LENGTH: usize = 1 << 30;

#[derive(Debug, PartialEq)]
pub struct Frame<'a> {
    pub tag: u8,
    pub body: &'a [u8],
}

impl<'a> Frame<'a> {
    /// The first message in `bytes`, once all of it has arrived.
    pub fn first(bytes: &'a [u8]) -> Result<Option<Self>> {
        let Some((&[tag, a, b, c, d], rest)) = bytes.split_first_chunk() else { return Ok(None) };
        let length = (u32::from_be_bytes([a, b, c, d]) as usize)
            .checked_sub(4)
            .filter(|&length| length <= MAX_LENGTH);
        Ok(rest.get(..length.ok_or_else(damaged)?).map(|body| Self { tag, body }))
    }

    /// The beginning of the first message, and how many bytes all of it takes on the wire.
    pub fn beginning(bytes: &'a [u8]) -> Option<(Self, usize)> {
        let (&[tag, a, b, c, d], body) = bytes.split_first_chunk()?;
        Some((Self { tag, body }, u32::from_be_bytes([a, b, c, d]) as usize + 1))
    }

    /// How many bytes it took on the wire.
    pub fn size(&self) -> usize {
        self.body.len() + 5
    }

    /// What an `ErrorResponse` or a `NoticeResponse` says.
    pub fn error(&self) -> Error {
        Error::from_fields(|letter| {
            let field =
                self.body.split(|&b| b == 0).find_map(|field| field.strip_prefix(&[letter]));
            Some(String::from_utf8_lossy(field?).into_owned())
        })
    }
}

pub fn damaged() -> Error {
    Error::lost("the server sent a message that cannot be read")
}

pub struct Fields<'a>(pub &'a [u8]);

impl<'a> Fields<'a> {
    pub fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        self.0.split_off(..length).ok_or_else(damaged)
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (bytes, rest) = self.0.split_first_chunk().ok_or_else(damaged)?;
        self.0 = rest;
        Ok(*bytes)
    }

    pub fn u8(&mut self) -> Result<u8> {
        self.array().map(u8::from_be_bytes)
    }

    pub fn u16(&mut self) -> Result<u16> {
        self.array().map(u16::from_be_bytes)
    }

    pub fn u32(&mut self) -> Result<u32> {
        self.array().map(u32::from_be_bytes)
    }

    pub fn u64(&mut self) -> Result<u64> {
        self.array().map(u64::from_be_bytes)
    }

    /// Bytes that follow their length.
    pub fn counted(&mut self) -> Result<&'a [u8]> {
        let length = self.u32()?;
        self.take(length as usize)
    }

    /// Bytes that end at a zero.
    pub fn terminated(&mut self) -> Result<&'a [u8]> {
        let text = self.take(self.0.iter().position(|&b| b == 0).ok_or_else(damaged)?)?;
        self.take(1)?;
        Ok(text)
    }
}
