//! The connections that refreshes run on, shared so that a slow rule delays no other and none of
//! them holds up a migration.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use tokio::sync::Semaphore;

use super::{
    read::Read,
    reader::{MARGIN, Reader},
    replica::Replicas,
    share::{ReadLimit, Share},
    slow::SlowReads,
};
use crate::{
    engine::{Failure, Job, Outcome, Question},
    error::{Error, Result, within},
    postgres::{
        catalog::remote::FdwLabel,
        connect::{Idle, Server},
    },
};

/// A read that takes longer is slow: it gives up its place among the quick ones, and is watched for
/// blocking others.
pub const SLOW: Duration = Duration::from_millis(100);
const QUICK_AT_ONCE: usize = 3;
const WHOLE_AT_ONCE: usize = 2;
const SLOW_AT_ONCE: usize = 4;
const BLOCKED_AT_ONCE: usize = 2;

pub struct Readers {
    server: Server,
    timeout: Duration,
    idle: Idle<Reader>,
    replicas: Replicas,
    /// Lanes, so that the read which an alarm waits for is behind no polls, and no read behind
    /// those that meet a lock.
    quick: Semaphore,
    whole: Semaphore,
    slow: Semaphore,
    blocked: Semaphore,
    limit: ReadLimit,
    slow_reads: Arc<SlowReads>,
    /// Set if this pool is for rules that span databases.
    fdw_label: Option<FdwLabel>,
}

impl Readers {
    pub fn new(
        server: Server,
        replicas: Replicas,
        timeout: Duration,
        slow_reads: Arc<SlowReads>,
        shares: Vec<Arc<Share>>,
    ) -> Self {
        Self {
            server,
            timeout,
            idle: Idle::new(),
            replicas,
            quick: Semaphore::new(QUICK_AT_ONCE),
            whole: Semaphore::new(WHOLE_AT_ONCE),
            slow: Semaphore::new(SLOW_AT_ONCE),
            blocked: Semaphore::new(BLOCKED_AT_ONCE),
            limit: ReadLimit::new(shares),
            slow_reads,
            fdw_label: None,
        }
    }

    /// Another set of connections, for reads that may have to wait for another server.
    pub fn for_remotes(&self, fdw_label: FdwLabel, mut shares: Vec<Arc<Share>>) -> Self {
        shares.extend_from_slice(self.limit.shares());
        let no_replicas = Replicas::new(&[], String::new());
        let readers = Self::new(
            self.server.clone(),
            no_replicas,
            self.timeout,
            self.slow_reads.clone(),
            shares,
        );
        Self { fdw_label: Some(fdw_label), ..readers }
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
        let _connection = self.limit.enter(!std::ptr::eq(lane, &self.quick)).await;
        self.idle.keep_at_most(self.limit.size());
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
        let pid = reader.pid;
        let mut _listed = None;
        let (result, took) = timed(reader.run_and_keep(&read, &self.idle), || {
            leave_quick();
            _listed = Some(self.slow_reads.add(pid, read.job.plan.clone()));
        })
        .await;
        Outcome { result, took }
    }

    /// Whatever keeps us from connecting is not the rule's fault.
    async fn reader(&self) -> Result<Reader> {
        if let Some(reader) = self.idle.take() {
            return Ok(reader);
        }
        let connect = async {
            let db = self.server.connect().await?;
            if let Some(fdw_label) = &self.fdw_label {
                db.batch_execute(&fdw_label.to_sql("SESSION")).await?;
            }
            Reader::new(self.server.clone(), db, self.timeout).await
        };
        within(MARGIN, connect)
            .await
            .map_err(|error| Error::lost(error.to_string()).caused_by(error))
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
