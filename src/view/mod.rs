//! Materialized views: reading them afresh from users' tables, and storing them with their events.

mod answer;
mod idle;
mod pool;
mod read;
mod reader;
mod replica;
mod share;
mod slow;
mod snapshots;
mod store;

pub use pool::Readers;
pub use replica::{Replicas, identity};
pub use share::Share;
pub use slow::SlowReads;
pub use snapshots::Snapshots;
pub use store::{Gap, Store, acknowledgements};
