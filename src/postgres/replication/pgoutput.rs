//! Version 1 of pgoutput, in which the server sends only committed transactions, each in one piece.

use chrono::DateTime;

use super::{
    delta::{Cell, Delta, Relation, Tuple},
    frame::{Fields, damaged},
};
use crate::{
    error::Result,
    order::{Lsn, Oid, Timestamp},
    quote,
};

/// Postgres counts time from 2000-01-01; this is that day in Unix microseconds.
pub const EPOCH: i64 = 946_684_800_000_000;

#[derive(Debug, PartialEq)]
#[expect(
    clippy::large_enum_variant,
    reason = "the large variant is the common one, and must not allocate"
)]
pub enum Message<'a> {
    Begin {
        commit: Lsn,
        at: Timestamp,
        xid: u32,
    },
    Commit {
        end: Lsn,
    },
    /// The current transaction came by replication, and its time is that of the server where it
    /// began.
    Origin,
    /// Comes before a relation that has a type which is not built in. For a domain, the quoted name
    /// is that of the type beneath it.
    Type(Oid, String),
    Relation(Relation),
    Delta(Delta<'a>),
    Truncate(Vec<Oid>),
    /// From `pg_logical_emit_message`, as part of the current transaction.
    Signal {
        lsn: Lsn,
        prefix: &'a [u8],
        content: &'a [u8],
    },
    Ignored,
}

#[expect(
    clippy::large_enum_variant,
    reason = "the large variant is the common one, and must not allocate"
)]
pub enum Received<'a> {
    Message(Message<'a>),
    /// Every commit before `position` has been sent.
    Keepalive {
        position: Lsn,
        wants_answer: bool,
    },
}

/// What comes before a message: a tag, two positions and the time of sending.
const HEADER_SIZE: usize = 25;

impl<'a> Received<'a> {
    /// Whether these are the first bytes of a message from `pg_logical_emit_message`.
    pub fn begins_logical_message(copy_data: &[u8]) -> bool {
        (copy_data.first(), copy_data.get(HEADER_SIZE)) == (Some(&b'w'), Some(&b'M'))
    }

    pub fn decode(copy_data: &'a [u8]) -> Result<Self> {
        let mut fields = Fields(copy_data);
        match fields.u8()? {
            b'w' => {
                fields.take(HEADER_SIZE - 1)?;
                Message::decode(fields.0).map(Self::Message)
            }
            b'k' => {
                let position = Lsn(fields.u64()?);
                let _sent_at = fields.u64()?;
                Ok(Self::Keepalive { position, wants_answer: fields.u8()? == 1 })
            }
            _ => Err(damaged()),
        }
    }
}

impl<'a> Message<'a> {
    pub fn decode(bytes: &'a [u8]) -> Result<Self> {
        let mut fields = Fields(bytes);
        Ok(match fields.u8()? {
            b'B' => {
                let commit = Lsn(fields.u64()?);
                let micros = fields.u64()?.cast_signed().saturating_add(EPOCH);
                Self::Begin {
                    commit,
                    at: DateTime::from_timestamp_micros(micros).ok_or_else(damaged)?,
                    xid: fields.u32()?,
                }
            }
            b'C' => {
                fields.take(9)?; // flags, and the position that Begin gave
                Self::Commit { end: Lsn(fields.u64()?) }
            }
            b'R' => Self::Relation(relation(&mut fields)?),
            change @ (b'I' | b'U' | b'D') => Self::Delta(delta(change, &mut fields)?),
            b'T' => {
                let count = fields.u32()?;
                fields.u8()?;
                Self::Truncate((0..count).map(|_| fields.u32()).collect::<Result<_>>()?)
            }
            b'M' => match fields.u8()? & 1 {
                0 => Self::Ignored,
                _ => Self::Signal {
                    lsn: Lsn(fields.u64()?),
                    prefix: fields.terminated()?,
                    content: fields.counted()?,
                },
            },
            b'O' => Self::Origin,
            b'Y' => Self::Type(fields.u32()?, qualified_name(&mut fields)?),
            _ => return Err(damaged()),
        })
    }
}

fn qualified_name(fields: &mut Fields<'_>) -> Result<String> {
    let schema: &[u8] =
        Some(fields.terminated()?).filter(|own| !own.is_empty()).unwrap_or(b"pg_catalog");
    let quoted = |name| quote::identifier(&String::from_utf8_lossy(name));
    Ok(format!("{}.{}", quoted(schema), quoted(fields.terminated()?)))
}

fn relation(fields: &mut Fields<'_>) -> Result<Relation> {
    let mut relation = Relation { oid: fields.u32()?, ..Relation::default() };
    let _schema = fields.terminated()?;
    let _name = fields.terminated()?;
    let _identity = fields.u8()?;
    for _ in 0..fields.u16()? {
        relation.identity.push(fields.u8()? & 1 == 1);
        relation.columns.push(fields.terminated()?.to_vec());
        relation.types.push(fields.u32()?);
        let _modifier = fields.u32()?;
    }
    Ok(relation)
}

fn delta<'a>(change: u8, fields: &mut Fields<'a>) -> Result<Delta<'a>> {
    let mut delta = Delta { table: fields.u32()?, old: None, new: None, old_is_whole: false };
    let mut marker = fields.u8()?;
    if change != b'I' {
        let old = delta.old.insert(Tuple::new());
        if matches!(marker, b'K' | b'O') {
            delta.old_is_whole = marker == b'O';
            tuple(fields, old)?;
            if change == b'D' {
                return Ok(delta);
            }
            marker = fields.u8()?;
        }
    }
    if marker != b'N' || change == b'D' {
        return Err(damaged());
    }
    tuple(fields, delta.new.insert(Tuple::new()))?;
    Ok(delta)
}

fn tuple<'a>(fields: &mut Fields<'a>, cells: &mut Tuple<'a>) -> Result<()> {
    for _ in 0..fields.u16()? {
        cells.push(match fields.u8()? {
            b't' => Cell::Text(fields.counted()?),
            b'n' => Cell::Null,
            b'u' => Cell::Unchanged,
            _ => return Err(damaged()),
        });
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, sample::Index, test_runner::RngSeed};

    use super::*;
    use crate::postgres::replication::frame::Frame;

    const UPDATE: &[u8] = b"U\0\0\0\x07K\0\x02t\0\0\0\x011nN\0\x02t\0\0\0\x012u";
    const SAMPLES: [&[u8]; 6] = [
        UPDATE,
        b"B\0\0\0\0\0\0\0\x09\0\0\0\0\0\0\0\0\0\0\0\x05",
        b"C\0\0\0\0\0\0\0\0\x09\0\0\0\0\0\0\0\x0a\0\0\0\0\0\0\0\0",
        b"R\0\0\0\x07public\0t\0d\0\x01\x01id\0\0\0\0\x17\xff\xff\xff\xff",
        b"T\0\0\0\x01\0\0\0\0\x07",
        b"M\x01\0\0\0\0\0\0\0\x08pginvariant\0\0\0\0\x04sync",
    ];

    #[test]
    fn an_update_has_its_old_key_and_its_new_row() {
        let Message::Delta(delta) = Message::decode(UPDATE).unwrap() else { panic!("not a delta") };
        assert_eq!(delta.old.unwrap()[..], [Cell::Text(b"1"), Cell::Null]);
        assert_eq!(delta.new.unwrap()[..], [Cell::Text(b"2"), Cell::Unchanged]);
    }

    #[test]
    fn a_message_that_is_cut_short_is_an_error() {
        for sample in SAMPLES {
            assert!(Message::decode(sample).is_ok());
            assert!(Message::decode(&sample[..sample.len().min(17) - 1]).is_err(), "{sample:?}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 4096,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn damaged_bytes_never_decode_to_more_than_was_sent(
            sample in 0..SAMPLES.len(),
            damage in prop::collection::vec(any::<(Index, u8)>(), 1..5),
        ) {
            let length = (SAMPLES[sample].len() as u32 + 4).to_be_bytes();
            let mut wire = [b"d", &length[..], SAMPLES[sample]].concat();
            for (at, byte) in damage {
                *at.get_mut(&mut wire) = byte;
            }
            if let Ok(Some(frame)) = Frame::first(&wire) {
                let items = match Message::decode(frame.body) {
                    Ok(Message::Delta(delta)) => {
                        delta.old.iter().chain(&delta.new).map(|tuple| tuple.len()).sum()
                    }
                    Ok(Message::Relation(relation)) => relation.columns.capacity(),
                    Ok(Message::Truncate(tables)) => tables.capacity(),
                    _ => 0,
                };
                prop_assert!(frame.size() <= wire.len() && items <= wire.len());
            }
        }
    }
}
