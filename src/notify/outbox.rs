//! Decides what is sent next: at least once, in order for each rule or hold, each sink by itself.
//!
//! The table `invariant.delivery` is the truth. Memory has only the ids of what is pending, in one
//! lane for each rule or hold, of which only the first is ever attempted.

use std::{
    collections::{BTreeSet, HashMap, VecDeque},
    sync::Arc,
    time::Duration,
};

use tokio::{
    sync::watch,
    task::JoinSet,
    time::{Instant, MissedTickBehavior},
};
use tokio_util::sync::CancellationToken;

use super::{
    courier::{Courier, Next, Parcel, Pending},
    format::Format,
};
use crate::{
    connect::Connection,
    error::{Error, Result, within},
};

const PAGE: i64 = 10_000;
/// A sink with more pending deliveries than this has the rest read again once it has worked some off.
const MOST_IN_MEMORY: usize = 100_000;
const PATIENCE: Duration = Duration::from_secs(45);
/// Alertmanager ends an alert that it has not heard of for its `resolve_timeout`, 5 minutes by default.
const REMIND_EVERY: Duration = Duration::from_secs(15);

type Lane = Arc<str>;
/// Its sink, and unless it was a reminder, its lane and how that goes on.
type Attempt = (i64, Option<(Lane, Next)>);

pub struct Outbox {
    courier: Arc<Courier>,
    sinks: HashMap<i64, Sink>,
    /// The last (event, sink) that was read. Event ids rise in commit order, so none appears behind it.
    cursor: (i64, i64),
    /// Those that came with the last page, which saves what can go at once a round trip.
    parcels: HashMap<(i64, i64), Parcel>,
    attempts: JoinSet<Result<Attempt>>,
}

#[derive(Default)]
struct Sink {
    format: Format,
    lanes: HashMap<Lane, VecDeque<i64>>,
    /// Lanes whose first delivery is not being attempted, by when it may be.
    due: BTreeSet<(Instant, Lane)>,
    is_owed_reminder: bool,
    sending: usize,
    paused_until: Option<Instant>,
    count: usize,
    last_event: i64,
    /// Later deliveries were left out for want of room.
    overflowed: bool,
}

impl Outbox {
    pub async fn new(db: Arc<Connection>) -> Result<Self> {
        let (sinks, cursor, parcels, attempts) = Default::default();
        Ok(Self { courier: Arc::new(Courier::new(db).await?), sinks, cursor, parcels, attempts })
    }

    /// `stored` changes after each commit with events. On `stop`, attempts under way may finish.
    pub async fn run(mut self, mut stored: watch::Receiver<()>, stop: CancellationToken) -> Result<()> {
        let mut reminders = tokio::time::interval(REMIND_EVERY);
        reminders.set_missed_tick_behavior(MissedTickBehavior::Delay);
        stored.mark_changed();
        loop {
            let wake_at = self.send_due();
            let has_more = tokio::select! {
                () = stop.cancelled() => {
                    self.attempts.join_all().await;
                    return Ok(());
                }
                Ok(()) = stored.changed() => within(PATIENCE, self.load()).await?,
                Some(attempt) = self.attempts.join_next() => self.attempted(attempt.map_err(|error| Error::Lost(error.to_string()))??),
                _ = reminders.tick() => within(PATIENCE, self.owe_reminders()).await.map(|()| false)?,
                () = tokio::time::sleep_until(wake_at.unwrap_or_else(Instant::now)), if wake_at.is_some() => false,
            };
            if has_more {
                stored.mark_changed();
            }
        }
    }

    /// Says whether there may be more.
    async fn load(&mut self) -> Result<bool> {
        let page = self.courier.pending(self.cursor, PAGE).await?;
        let is_full = page.len() as i64 == PAGE;
        for Pending { event, sink, lane, due_in, format, parcel } in page {
            self.cursor = (event, sink);
            self.parcels.extend(parcel.map(|parcel| (self.cursor, parcel)));
            let sink = self.sinks.entry(sink).or_default();
            sink.overflowed |= sink.count >= MOST_IN_MEMORY;
            if event <= sink.last_event || sink.overflowed {
                continue;
            }
            let queue = sink.lanes.entry(lane.clone()).or_default();
            if queue.is_empty() {
                sink.due.insert((Instant::now() + due_in, lane));
            }
            queue.push_back(event);
            (sink.format, sink.count, sink.last_event) = (format, sink.count + 1, event);
        }
        Ok(is_full)
    }

    async fn owe_reminders(&mut self) -> Result<()> {
        for id in self.courier.forgetful_sinks().await? {
            let sink = self.sinks.entry(id).or_default();
            (sink.format, sink.is_owed_reminder) = (Format::Alertmanager, true);
        }
        Ok(())
    }

    /// Begins every attempt that is due and has room, and says when the next is.
    fn send_due(&mut self) -> Option<Instant> {
        let (now, mut wake_at) = (Instant::now(), Vec::new());
        for (&id, sink) in &mut self.sinks {
            if sink.sending == 0 && std::mem::take(&mut sink.is_owed_reminder) && sink.paused_until <= Some(now) {
                sink.sending += 1;
                let courier = self.courier.clone();
                self.attempts.spawn(async move { within(PATIENCE, courier.remind(id)).await.map(|()| (id, None)) });
            }
            while let Some((at, lane)) = sink.due.first().filter(|_| sink.sending < sink.format.at_once()).cloned() {
                if let Some(later) = Some(at).max(sink.paused_until).filter(|at| *at > now) {
                    wake_at.push(later);
                    break;
                }
                sink.due.pop_first();
                let Some(&event) = sink.lanes.get(&lane).and_then(VecDeque::front) else { continue };
                sink.sending += 1;
                let (courier, parcel) = (self.courier.clone(), self.parcels.remove(&(event, id)));
                self.attempts.spawn(async move {
                    Ok((id, Some((lane, within(PATIENCE, courier.attempt(event, id, parcel)).await?))))
                });
            }
        }
        self.parcels.clear();
        wake_at.into_iter().min()
    }

    /// Says whether there is room again for deliveries that were left out.
    fn attempted(&mut self, (id, delivery): Attempt) -> bool {
        let Some(sink) = self.sinks.get_mut(&id) else { return false };
        let now = Instant::now();
        sink.sending -= 1;
        sink.paused_until = sink.paused_until.max(Some(now + sink.format.spacing()));
        match delivery {
            None => {}
            Some((lane, Next::Retry(wait))) => drop(sink.due.insert((now + wait, lane))),
            Some((lane, Next::Pause(wait))) => {
                sink.paused_until = sink.paused_until.max(Some(now + wait));
                sink.due.insert((now + wait, lane));
            }
            Some((lane, Next::Done)) => {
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
