//! What came before what: positions in the WAL, transactions, and what a snapshot has seen.

mod lsn;
mod snapshot;
mod unseen;

pub use lsn::Lsn;
pub use snapshot::{Snapshot, Xid};
pub use unseen::Unseen;

/// A moment by the database server's clock, which also dates its commits.
pub type Timestamp = chrono::DateTime<chrono::Utc>;

/// The id of a table, function or type in the server's catalog.
pub type Oid = u32;
