//! The connections that refreshes run on, shared so that a slow rule delays no other and none of
//! them holds up a migration.

use std::{
    sync::{Arc, Mutex},
    time::{Duration, Instant},
};

use dashmap::DashSet;
use tokio::sync::{Notify, Semaphore};
use tokio_postgres::types::Type;

use super::{reader::Reader, replica::Replicas};
use crate::{
    analysis::Plan,
    catalog::Stamps,
    connect::{Connection, Server},
    error::{Error, Result, within},
    rule::Rule,
    tally::{Failure, Outcome, Reading, Request},
};

/// A read that takes longer is slow: it gives up its place among the quick ones, and is watched for blocking others.
const SLOW: Duration = Duration::from_millis(100);
const QUICK_AT_ONCE: usize = 3;
const SLOW_AT_ONCE: usize = 4;
const MOST_CONNECTIONS: usize = 16;
/// How much longer than its statements may take a connection has to answer.
const MARGIN: Duration = Duration::from_secs(10);

pub struct Job {
    pub rule: Arc<Rule>,
    pub plan: Arc<Plan>,
    pub stamps: Arc<Stamps>,
    pub request: Request,
}

pub struct Readers {
    server: Server,
    timeout: Duration,
    idle: Idle,
    replicas: Replicas,
    quick: Semaphore,
    slow: Semaphore,
    connections: Semaphore,
    /// The backends of slow reads on the primary, for [`Self::yield_to_blocked`].
    running: DashSet<i32>,
    became_slow: Notify,
}

/// Connections that are kept for the next read. Any beyond a few are closed.
#[derive(Default)]
pub struct Idle(Mutex<Vec<Reader>>);

impl Idle {
    pub fn take(&self) -> Option<Reader> {
        let mut idle = self.0.lock().ok()?;
        idle.retain(|reader| !reader.db.is_closed());
        idle.pop()
    }

    /// Runs a job, and keeps the connection unless it has failed.
    pub async fn run(&self, mut reader: Reader, job: &Job, timeout: Duration) -> std::result::Result<Reading, Failure> {
        let result =
            within(2 * timeout + MARGIN, async { Ok(reader.run(job).await) }).await.map_err(Failure::Error).flatten();
        if !matches!(result, Err(Failure::Error(Error::Lost(_)))) {
            self.keep(reader);
        }
        result
    }

    pub fn keep(&self, reader: Reader) {
        if let Some(mut idle) = self.0.lock().ok().filter(|idle| idle.len() <= QUICK_AT_ONCE) {
            idle.push(reader);
        }
    }
}

/// Takes a backend off the list however its read ends.
struct Running<'a>(&'a DashSet<i32>, i32);

impl Drop for Running<'_> {
    fn drop(&mut self) {
        self.0.remove(&self.1);
    }
}

impl Readers {
    pub fn new(server: Server, replicas: Replicas, timeout: Duration) -> Self {
        Self {
            server,
            timeout,
            idle: Idle::default(),
            replicas,
            quick: Semaphore::new(QUICK_AT_ONCE),
            slow: Semaphore::new(SLOW_AT_ONCE),
            connections: Semaphore::new(MOST_CONNECTIONS),
            running: DashSet::new(),
            became_slow: Notify::new(),
        }
    }

    pub async fn read(&self, job: Job) -> Outcome {
        let is_slow = job.request.expect > SLOW;
        let mut place = if is_slow { &self.slow } else { &self.quick }.acquire().await.ok();
        let _connection = self.connections.acquire().await;
        let mut leave_quick = || place.take_if(|_| !is_slow);

        if !job.request.needs_primary
            && let (Some(reading), took) = timed(self.replicas.read(&job, self.timeout), || drop(leave_quick())).await
        {
            return Outcome { result: Ok(reading), took };
        }
        let reader = match self.idle.take() {
            Some(reader) => reader,
            None => {
                match within(MARGIN, async { Reader::new(self.server.connect().await?, self.timeout, false).await })
                    .await
                {
                    Ok(reader) => reader,
                    Err(error) => {
                        return Outcome {
                            result: Err(Failure::Error(Error::Lost(error.to_string()))),
                            took: Duration::ZERO,
                        };
                    }
                }
            }
        };
        let running = Running(&self.running, reader.pid);
        let (result, took) = timed(self.idle.run(reader, &job, self.timeout), || {
            leave_quick();
            running.0.insert(running.1);
            self.became_slow.notify_one();
        })
        .await;
        Outcome { result, took }
    }

    /// Cancels any read that keeps someone from a lock. It is tried again later.
    pub async fn yield_to_blocked(&self, db: &Connection) -> Result<()> {
        loop {
            let pids: Vec<i32> = self.running.iter().map(|entry| *entry.key()).collect();
            if pids.is_empty() {
                self.became_slow.notified().await;
                continue;
            }
            let cancel = async {
                Ok(db.query_typed(include_str!("../../sql/queries/yield.sql"), &[(&pids, Type::INT4_ARRAY)]).await?)
            };
            if !within(MARGIN, cancel).await?.is_empty() {
                tracing::info!("cancelled a refresh that was blocking someone");
            }
            tokio::time::sleep(SLOW).await;
        }
    }
}

/// Says how long the work took, and calls `when_slow` once it has become so.
async fn timed<T>(work: impl Future<Output = T>, when_slow: impl FnOnce()) -> (T, Duration) {
    let (began, mut work) = (Instant::now(), std::pin::pin!(work));
    let result = match tokio::time::timeout(SLOW, &mut work).await {
        Ok(result) => result,
        Err(_) => {
            when_slow();
            work.await
        }
    };
    (result, began.elapsed())
}
