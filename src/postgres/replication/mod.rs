//! The replication connection: committed deltas, in commit order.

mod charset;
mod delta;
mod frame;
mod link;
mod pgoutput;
mod settled;
pub mod slot;
mod stream;

pub use charset::Charset;
pub use delta::{Cell, Delta, Relation};
pub use frame::Frame;
pub use link::ReplicationLink;
pub use pgoutput::{Message, Received};
pub use settled::Settled;
pub use stream::WalStream;

/// A message with this prefix labels its transaction, and takes nothing of ours to send.
pub const TAG_PREFIX: &[u8] = b"pginvariant.tag";
