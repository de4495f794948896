//! The outbox, and the wire formats of sinks.

mod backlog;
mod blame;
mod format;
mod notice;
mod outbox;
mod post;
mod sender;

pub use blame::Blame;
pub use outbox::{Outbox, Requeued};
