//! Materialized views: reading them afresh from users' tables, and storing them with their events.

mod answer;
mod idle;
mod pool;
mod read;
mod reader;
mod replica;
mod snapshots;
mod store;

pub use pool::Readers;
pub use replica::{Replicas, identity};
pub use snapshots::Snapshots;
pub use store::{Store, acknowledgements};
