//! Decides what is sent next: at least once, in order for each rule or hold, each sink by itself.
//!
//! The table `invariant.delivery` is the truth. Memory has only the ids of what is pending, in one
//! lane for each rule or hold, of which only the first is ever attempted.

use std::{
    collections::{BTreeSet, HashMap, VecDeque},
    sync::Arc,
    time::Duration,
};

use tokio::{sync::Notify, task::JoinSet, time::Instant};
use tokio_postgres::Statement;
use tokio_util::sync::CancellationToken;

use super::attempt::{Courier, Next};
use crate::{
    connect::Connection,
    error::{Error, Result, within},
};

const AT_ONCE: usize = 16;
const PAGE: i64 = 10_000;
/// A sink with more pending deliveries than this has the rest read again once it has worked some off.
const MOST_IN_MEMORY: usize = 100_000;
const PATIENCE: Duration = Duration::from_secs(45);

type Lane = Arc<str>;

pub struct Outbox {
    db: Arc<Connection>,
    pending: Statement,
    courier: Arc<Courier>,
    sinks: HashMap<i64, Sink>,
    /// The last (event, sink) that was read. Event ids rise in commit order, so none appears behind it.
    cursor: (i64, i64),
    attempts: JoinSet<Result<(i64, Lane, Next)>>,
}

#[derive(Default)]
struct Sink {
    lanes: HashMap<Lane, VecDeque<i64>>,
    /// Lanes whose first delivery is not being attempted, by when it may be.
    due: BTreeSet<(Instant, Lane)>,
    sending: usize,
    paused_until: Option<Instant>,
    count: usize,
    last_event: i64,
    /// Later deliveries were left out for want of room.
    overflowed: bool,
}

impl Outbox {
    pub async fn new(db: Arc<Connection>) -> Result<Self> {
        // Losing the record of a delivery in a crash only repeats it.
        db.batch_execute(
            "SET synchronous_commit = off; SET plan_cache_mode = force_generic_plan; SET enable_seqscan = off",
        )
        .await?;
        let pending = db.prepare(include_str!("../../sql/queries/outbox_pending.sql")).await?;
        let courier = Arc::new(Courier::new(db.clone()).await?);
        Ok(Self { db, pending, courier, sinks: HashMap::new(), cursor: (0, 0), attempts: JoinSet::new() })
    }

    /// `stored` is notified after each commit with events. On `stop`, attempts under way may finish.
    pub async fn run(mut self, stored: &Notify, stop: CancellationToken) -> Result<()> {
        stored.notify_one();
        loop {
            let wake_at = self.send_due();
            tokio::select! {
                () = stop.cancelled() => {
                    self.attempts.join_all().await;
                    return Ok(());
                }
                () = stored.notified() => {
                    if within(PATIENCE, self.load()).await? {
                        stored.notify_one();
                    }
                }
                Some(attempt) = self.attempts.join_next() => {
                    let (sink, lane, next) = attempt.map_err(|error| Error::Lost(error.to_string()))??;
                    if self.attempted(sink, lane, next) {
                        stored.notify_one();
                    }
                }
                () = tokio::time::sleep_until(wake_at.unwrap_or_else(Instant::now)), if wake_at.is_some() => {}
            }
        }
    }

    /// Says whether there may be more.
    async fn load(&mut self) -> Result<bool> {
        let rows = self.db.query(&self.pending, &[&self.cursor.0, &self.cursor.1, &PAGE]).await?;
        for row in &rows {
            self.cursor = (row.try_get(0)?, row.try_get(1)?);
            let (event, sink) = (self.cursor.0, self.sinks.entry(self.cursor.1).or_default());
            sink.overflowed |= sink.count >= MOST_IN_MEMORY;
            if event <= sink.last_event || sink.overflowed {
                continue;
            }
            let lane = Lane::from(row.try_get::<_, &str>(2)?);
            let queue = sink.lanes.entry(lane.clone()).or_default();
            if queue.is_empty() {
                sink.due
                    .insert((Instant::now() + Duration::try_from_secs_f64(row.try_get(3)?).unwrap_or_default(), lane));
            }
            queue.push_back(event);
            (sink.count, sink.last_event) = (sink.count + 1, event);
        }
        Ok(rows.len() as i64 == PAGE)
    }

    /// Begins every attempt that is due and has room, and says when the next is.
    fn send_due(&mut self) -> Option<Instant> {
        let (now, mut wake_at) = (Instant::now(), Vec::new());
        for (&id, sink) in &mut self.sinks {
            while let Some((at, lane)) = sink.due.first().filter(|_| sink.sending < AT_ONCE).cloned() {
                if let Some(later) = Some(at).max(sink.paused_until).filter(|at| *at > now) {
                    wake_at.push(later);
                    break;
                }
                sink.due.pop_first();
                let Some(&event) = sink.lanes.get(&lane).and_then(VecDeque::front) else { continue };
                sink.sending += 1;
                let courier = self.courier.clone();
                self.attempts.spawn(async move { Ok((id, lane, within(PATIENCE, courier.attempt(event, id)).await?)) });
            }
        }
        wake_at.into_iter().min()
    }

    /// Says whether there is room again for deliveries that were left out.
    fn attempted(&mut self, id: i64, lane: Lane, next: Next) -> bool {
        let Some(sink) = self.sinks.get_mut(&id) else { return false };
        sink.sending -= 1;
        let now = Instant::now();
        match next {
            Next::Retry(wait) => drop(sink.due.insert((now + wait, lane))),
            Next::Pause(wait) => {
                sink.paused_until = sink.paused_until.max(Some(now + wait));
                sink.due.insert((now + wait, lane));
            }
            Next::Done => {
                sink.count -= 1;
                if sink.lanes.get_mut(&lane).is_some_and(|queue| queue.pop_front().is_some() && !queue.is_empty()) {
                    sink.due.insert((now, lane));
                } else {
                    sink.lanes.remove(&lane);
                }
            }
        }
        let has_room = sink.overflowed && sink.count <= MOST_IN_MEMORY / 2;
        if has_room {
            (sink.overflowed, self.cursor) = (false, self.cursor.min((sink.last_event, 0)));
        }
        has_room
    }
}
