//! Decides what is sent next: at least once, in order for each rule or hold, each sink by itself.
//!
//! The table `invariant.delivery` is the truth. Memory has only the ids of what is pending.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
    time::Duration,
};

use tokio::{
    sync::{mpsc, watch},
    task::JoinSet,
    time::{Instant, MissedTickBehavior},
};
use tokio_util::sync::CancellationToken;

use super::{
    LastSent,
    format::Format,
    lanes::{LaneName, LaneStep, LaneTask, Lanes},
    sender::{DeliveryData, Pending, Sender},
};
use crate::{
    error::{Error, Result, within},
    postgres::connect::Connection,
};

const PAGE: i64 = 2_000;
const QUERY_TIMEOUT: Duration = Duration::from_secs(45);
/// An Alertmanager that restarts has forgotten its alerts.
const REMIND_EVERY: Duration = Duration::from_secs(15);

/// How an attempt has ended: its sink and, unless it was a reminder, its lane and how that goes on.
type Attempt = (i64, Option<(LaneName, LaneStep)>);

/// Some of a sink's older deliveries have become pending, or due.
pub struct Requeued {
    pub sink: i64,
    /// An operator has asked for it, and so no `Retry-After` holds.
    pub at_once: bool,
}

pub struct Outbox {
    sender: Arc<Sender>,
    sinks: HashMap<i64, Lanes>,
    owed_reminders: HashSet<i64>,
    /// The last (event, sink) that was read. Event ids rise in commit order, so none appears behind
    /// it.
    cursor: (i64, i64),
    /// The data that came with the last page of deliveries. It saves a round trip for each one that
    /// can be sent at once.
    prefetched: HashMap<(i64, i64), DeliveryData>,
    attempts: JoinSet<Result<Attempt>>,
}

impl Outbox {
    pub async fn new(db: Arc<Connection>, last_sent: LastSent) -> Result<Self> {
        Ok(Self {
            sender: Arc::new(Sender::new(db, last_sent).await?),
            sinks: HashMap::new(),
            owed_reminders: HashSet::new(),
            cursor: (0, 0),
            prefetched: HashMap::new(),
            attempts: JoinSet::new(),
        })
    }

    /// `stored` changes after each commit with events. On `stop`, attempts under way may finish.
    pub async fn run(
        mut self,
        mut stored: watch::Receiver<()>,
        mut requeued: mpsc::UnboundedReceiver<Requeued>,
        stop: CancellationToken,
    ) -> Result<()> {
        let mut reminders = tokio::time::interval(REMIND_EVERY);
        reminders.set_missed_tick_behavior(MissedTickBehavior::Delay);
        stored.mark_changed();
        loop {
            // What a silence has held back must be read before any later event of its rule is sent.
            let wake_at = requeued.is_empty().then(|| self.send_due()).flatten();
            let has_more = tokio::select! {
                biased;
                () = stop.cancelled() => {
                    self.attempts.join_all().await;
                    return Ok(());
                }
                Some(Requeued { sink, at_once }) = requeued.recv() => {
                    within(QUERY_TIMEOUT, self.sender.requeue(sink)).await?;
                    self.sinks.entry(sink).or_default().rewind(at_once);
                    self.cursor = (0, 0);
                    true
                }
                _ = reminders.tick() => {
                    within(QUERY_TIMEOUT, self.owe_reminders()).await?;
                    false
                }
                Some(attempt) = self.attempts.join_next() => {
                    self.attempted(attempt.map_err(|error| Error::lost(error.to_string()))??)
                }
                Ok(()) = stored.changed() => within(QUERY_TIMEOUT, self.load()).await?,
                () = tokio::time::sleep_until(wake_at.unwrap_or_else(Instant::now)),
                    if wake_at.is_some() => false,
            };
            if has_more {
                stored.mark_changed();
            }
        }
    }

    /// Says whether there may be more.
    async fn load(&mut self) -> Result<bool> {
        let page = self.sender.pending(self.cursor, PAGE).await?;
        let is_full = page.len() as i64 == PAGE;
        for Pending { event, sink, lane, kind, due_in, format, data } in page {
            self.cursor = (event, sink);
            self.prefetched.extend(data.map(|data| (self.cursor, data)));
            let lanes = self.sinks.entry(sink).or_default();
            lanes.format = format;
            lanes.push(lane, event, kind, Instant::now() + due_in);
        }
        Ok(is_full)
    }

    async fn owe_reminders(&mut self) -> Result<()> {
        for id in self.sender.alertmanager_sinks().await? {
            self.sinks.entry(id).or_default().format = Format::Alertmanager;
            self.owed_reminders.insert(id);
        }
        Ok(())
    }

    /// Begins every attempt that is due and has room, and says when the next is.
    fn send_due(&mut self) -> Option<Instant> {
        let now = Instant::now();
        for (&sink, lanes) in &mut self.sinks {
            if lanes.is_idle(now) && self.owed_reminders.remove(&sink) {
                lanes.is_reminding = true;
                let sender = self.sender.clone();
                self.attempts.spawn(async move {
                    within(QUERY_TIMEOUT, sender.remind(sink)).await.map(|()| (sink, None))
                });
            }
            while let Some((lane, task)) = lanes.begin(now) {
                let sender = self.sender.clone();
                let data = match task {
                    LaneTask::Send(event) => self.prefetched.remove(&(event, sink)),
                    LaneTask::Merge(_) => None,
                };
                self.attempts.spawn(within(QUERY_TIMEOUT, async move {
                    let next = match task {
                        LaneTask::Send(event) => sender.attempt(event, sink, data).await?,
                        LaneTask::Merge(left_out) => sender.merge(sink, left_out).await?,
                    };
                    Ok((sink, Some((lane, next))))
                }));
            }
        }
        self.prefetched.clear();
        self.sinks.values().filter_map(Lanes::wake_at).min()
    }

    /// Says whether there is room again for deliveries that were left out.
    fn attempted(&mut self, (sink, delivery): Attempt) -> bool {
        let lanes = self.sinks.get_mut(&sink).expect("a sink is never forgotten");
        match delivery {
            Some((lane, next)) => lanes.finish(lane, next, Instant::now()),
            None => lanes.is_reminding = false,
        }
        let last_loaded = lanes.take_room();
        last_loaded.inspect(|&event| self.cursor = self.cursor.min((event, 0))).is_some()
    }
}
