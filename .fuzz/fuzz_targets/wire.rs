//! Feeds arbitrary bytes to all that reads the server's: frames, pgoutput, and values.

#![no_main]

use pginvariant::wire::{Frame, Kind::*, Message, Received, Relation};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut rest, mut relation) = (bytes, Relation { identity: vec![true], ..Relation::default() });
    while let Ok(Some(frame)) = Frame::first(rest) {
        rest = &rest[frame.size()..];
        frame.error();
        match Received::decode(frame.body) {
            Ok(Received::Message(Message::Relation(described))) => relation = described,
            Ok(Received::Message(Message::Delta(mut delta))) => delta.complete(&relation),
            _ => {}
        }
    }
    for kind in [Int, Numeric, Float4, Float8, Bool, Char, TimestampTz] {
        kind.parse(bytes);
    }
});
