//! The outbox, and the wire format of sinks.

mod attempt;
mod outbox;
mod webhook;

pub use outbox::Outbox;
