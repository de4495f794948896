//! The outbox, and the wire formats of sinks.

mod addresses;
mod arrival;
mod backlog;
mod blame;
mod format;
mod lanes;
mod notice;
mod outbox;
mod post;
mod sender;

pub use arrival::{LastSent, arrive};
pub use blame::EventBlame;
pub use outbox::{Outbox, Requeued};
