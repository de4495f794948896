//! The outbox, and the wire formats of sinks.

mod courier;
mod format;
mod notice;
mod outbox;
mod post;

pub use outbox::Outbox;
