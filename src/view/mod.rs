//! Materialized views: reading them afresh from users' tables, and storing them with their events.

mod pool;
mod reader;
mod replica;
mod store;

pub use pool::{Job, Readers};
pub use replica::{Replicas, identity};
pub use store::Store;
