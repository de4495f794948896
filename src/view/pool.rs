//! The connections that refreshes run on, shared so that a slow rule delays no other and none of
//! them holds up a migration.

use std::time::{Duration, Instant};

use dashmap::DashSet;
use tokio::sync::{Notify, Semaphore};

use super::{
    idle::{Idle, MARGIN},
    read::Read,
    reader::Reader,
    replica::Replicas,
};
use crate::{
    connect::{Connection, Server},
    engine::{Failure, Job, Outcome, Question},
    error::{Error, Result, within},
};

/// A read that takes longer is slow: it gives up its place among the quick ones, and is watched for
/// blocking others.
const SLOW: Duration = Duration::from_millis(100);
const QUICK_AT_ONCE: usize = 3;
const WHOLE_AT_ONCE: usize = 2;
const SLOW_AT_ONCE: usize = 4;
const BLOCKED_AT_ONCE: usize = 2;
const MAX_CONNECTIONS: usize = 16;
pub struct Readers {
    server: Server,
    timeout: Duration,
    idle: Idle,
    replicas: Replicas,
    /// Lanes, so that the read which an alarm waits for is behind no polls, and no read behind
    /// those that meet a lock.
    quick: Semaphore,
    whole: Semaphore,
    slow: Semaphore,
    blocked: Semaphore,
    connections: Semaphore,
    /// The backends of slow reads on the primary, for [`Self::yield_to_blocked`].
    running: DashSet<i32>,
    became_slow: Notify,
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
            whole: Semaphore::new(WHOLE_AT_ONCE),
            slow: Semaphore::new(SLOW_AT_ONCE),
            blocked: Semaphore::new(BLOCKED_AT_ONCE),
            connections: Semaphore::new(MAX_CONNECTIONS),
            running: DashSet::new(),
            became_slow: Notify::new(),
        }
    }

    pub async fn read(&self, job: Job) -> Outcome {
        let request = &job.request;
        let is_slow = request.expected_time > SLOW;
        let lane = match request.question {
            _ if is_slow => &self.slow,
            _ if request.was_blocked => &self.blocked,
            Question::ForInputs { .. } => &self.quick,
            Question::Complete { .. } | Question::Survey(_) | Question::RefreshMatview => {
                &self.whole
            }
        };
        let is_patient = matches!(request.question, Question::RefreshMatview)
            || (request.was_blocked && lane.available_permits() > 0);
        let read = Read::new(job, is_patient);
        let mut place = lane.acquire().await.ok();
        let _connection = self.connections.acquire().await;
        let mut leave_quick = || place.take_if(|_| !is_slow);

        if !read.job.request.needs_primary
            && let (Some(reading), took) =
                timed(self.replicas.read(&read, self.timeout), || drop(leave_quick())).await
        {
            return Outcome { result: Ok(reading), took };
        }
        let reader = match self.reader().await {
            Ok(reader) => reader,
            Err(error) => {
                return Outcome { result: Err(Failure::Error(error)), took: Duration::ZERO };
            }
        };
        let running = Running(&self.running, reader.pid);
        let (result, took) = timed(self.idle.run(reader, &read, self.timeout), || {
            leave_quick();
            running.0.insert(running.1);
            self.became_slow.notify_one();
        })
        .await;
        Outcome { result, took }
    }

    /// Whatever keeps us from connecting is not the rule's fault.
    async fn reader(&self) -> Result<Reader> {
        if let Some(reader) = self.idle.take() {
            return Ok(reader);
        }
        let connect =
            async { Reader::new(self.server.connect().await?, self.timeout, false).await };
        within(MARGIN, connect)
            .await
            .map_err(|error| Error::lost(error.to_string()).caused_by(error))
    }

    /// Cancels any read that keeps someone from a lock. It is tried again later.
    pub async fn yield_to_blocked(&self, db: &Connection) -> Result<()> {
        loop {
            let pids: Vec<String> =
                self.running.iter().map(|entry| entry.key().to_string()).collect();
            if pids.is_empty() {
                self.became_slow.notified().await;
                continue;
            }
            let sql = include_str!("../../sql/queries/yield.sql")
                .replace(":pids", &format!("{{{}}}", pids.join(",")));
            if within(MARGIN, db.as_login(&sql)).await? > 0 {
                tracing::info!("cancelled a refresh that was blocking someone");
            }
            tokio::time::sleep(SLOW).await;
        }
    }
}

/// Says how long the work took, and calls `when_slow` once it has become so.
async fn timed<T>(work: impl Future<Output = T>, when_slow: impl FnOnce()) -> (T, Duration) {
    let began = Instant::now();
    let mut work = std::pin::pin!(work);
    let result = match tokio::time::timeout(SLOW, &mut work).await {
        Ok(result) => result,
        Err(_) => {
            when_slow();
            work.await
        }
    };
    (result, began.elapsed())
}
