//! Feeds arbitrary bytes to all that reads the server's: frames, pgoutput, and values.
//! The crate has no library, so its files are compiled in here.

#![no_main]
#![allow(dead_code, unused_imports)]

#[path = "../../src/error.rs"]
mod error;
#[path = "../../src/order/mod.rs"]
mod order;
#[path = "../../src/replication"]
mod replication {
    pub mod delta;
    pub mod frame;
    pub mod pgoutput;
}
#[path = "../../src/value/mod.rs"]
mod value;

use replication::{
    delta::Relation,
    frame::Frame,
    pgoutput::{Message, Received},
};
use value::Kind::*;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut rest, mut relation) = (bytes, Relation { oid: 0, columns: Vec::new(), identity: vec![true] });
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
