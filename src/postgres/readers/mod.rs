//! Runs the engine's reads of users' tables, on the primary or on a standby.

mod answer;
mod pool;
mod read;
mod reader;
mod replica;
mod share;
mod slow;
mod snapshots;

pub use pool::Readers;
pub use replica::{Replicas, identity};
pub use share::Share;
pub use slow::SlowReads;
pub use snapshots::Snapshots;
