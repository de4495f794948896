//! The replication connection: committed deltas, in commit order.

mod delta;
mod frame;
mod link;
mod login;
mod pgoutput;
pub mod slot;
mod stream;

pub use delta::{Cell, Delta, Relation};
pub use link::Link;
pub use pgoutput::{Message, Received};
pub use stream::Stream;
