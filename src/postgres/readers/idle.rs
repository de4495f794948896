//! Connections that are kept for the next read. Any beyond a few are closed.

use std::{sync::Mutex, time::Duration};

use super::{read::Read, reader::Reader};
use crate::{
    engine::{Failure, Reading},
    error::{Error, within},
};

const MAX_IDLE: usize = 6;
/// How much longer than its statements may take a connection has to answer.
pub const MARGIN: Duration = Duration::from_secs(10);

#[derive(Default)]
pub struct Idle(Mutex<Vec<Reader>>);

impl Idle {
    pub fn take(&self) -> Option<Reader> {
        let mut idle = self.0.lock().ok()?;
        idle.retain(|reader| !reader.db.is_closed());
        idle.pop()
    }

    /// Runs a read, and keeps the connection unless it has failed.
    pub async fn run(
        &self,
        mut reader: Reader,
        read: &Read,
        timeout: Duration,
    ) -> Result<Reading, Failure> {
        let result = within(2 * timeout + MARGIN, async { Ok(reader.run(read).await) })
            .await
            .map_err(Failure::Error)
            .flatten();
        if !reader.is_stuck && !matches!(result, Err(Failure::Error(Error::Lost(_)))) {
            self.keep(reader);
        }
        result
    }

    pub fn keep_at_most(&self, count: usize) {
        self.0.lock().iter_mut().for_each(|idle| idle.truncate(count));
    }

    pub fn keep(&self, reader: Reader) {
        if let Some(mut idle) = self.0.lock().ok().filter(|idle| idle.len() < MAX_IDLE) {
            idle.push(reader);
        }
    }
}
