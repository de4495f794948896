//! All that talks to Postgres: connections, the stream, the catalog, reads of users' tables, and
//! our own store.

pub mod catalog;
pub mod connect;
pub mod readers;
pub mod replication;
pub mod store;
