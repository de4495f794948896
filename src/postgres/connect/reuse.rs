//! Keeps connections and prepared statements for their next use.

use std::{hash::Hash, num::NonZeroUsize, sync::Mutex};

use lru::LruCache;
use tokio_postgres::Statement;

use super::Connection;
use crate::error::Result;

const MAX_IDLE: usize = 6;
const MAX_PREPARED: NonZeroUsize = NonZeroUsize::new(512).unwrap();

/// Connections that no one is using, each with what its user keeps beside it. Any beyond a few are
/// closed.
pub struct Idle<T>(Mutex<Vec<T>>);

/// The statements that one connection has prepared, but for those that were used longest ago.
pub struct Prepared<K>(LruCache<K, Statement>);

impl<T: AsRef<Connection>> Idle<T> {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    /// The one that was used last, of those that are still open.
    pub fn take(&self) -> Option<T> {
        let mut idle = self.0.lock().ok()?;
        idle.retain(|own| !own.as_ref().is_closed());
        idle.pop()
    }

    pub fn keep(&self, connection: T) {
        if let Some(mut idle) = self.0.lock().ok().filter(|idle| idle.len() < MAX_IDLE) {
            idle.push(connection);
        }
    }

    pub fn keep_at_most(&self, count: usize) {
        self.0.lock().iter_mut().for_each(|idle| idle.truncate(count));
    }
}

impl<K: Hash + Eq> Prepared<K> {
    pub fn new() -> Self {
        Self(LruCache::new(MAX_PREPARED))
    }

    /// `sql` is asked for the text only if the statement has yet to be prepared.
    pub async fn get(
        &mut self,
        db: &Connection,
        key: K,
        sql: impl FnOnce() -> String,
    ) -> Result<Statement> {
        if let Some(statement) = self.0.get(&key) {
            return Ok(statement.clone());
        }
        let statement = db.prepare(&sql()).await?;
        self.0.put(key, statement.clone());
        Ok(statement)
    }
}
