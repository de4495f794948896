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
    sync::{mpsc, watch},
    task::JoinSet,
    time::{Instant, MissedTickBehavior},
};
use tokio_util::sync::CancellationToken;

use super::{
    backlog::MAX_WAITING,
    format::Format,
    sender::{Next, Parcel, Pending, Sender},
};
use crate::{
    connect::Connection,
    error::{Error, Result, within},
};

const PAGE: i64 = 10_000;
/// A sink with more pending deliveries than this has the rest read again once it has worked some
/// off.
const MAX_IN_MEMORY: usize = 100_000;
const QUERY_TIMEOUT: Duration = Duration::from_secs(45);
/// Alertmanager ends an alert that it has not heard of for its `resolve_timeout`, 5 minutes by
/// default.
const REMIND_EVERY: Duration = Duration::from_secs(15);

type Lane = Arc<str>;
/// Its sink, and unless it was a reminder, its lane and how that goes on.
type Attempt = (i64, Option<(Lane, Next)>);

/// Some of a sink's older deliveries have become pending, or due.
pub struct Requeued {
    pub sink: i64,
    /// An operator has asked for it, and so no `Retry-After` holds.
    pub at_once: bool,
}

pub struct Outbox {
    sender: Arc<Sender>,
    sinks: HashMap<i64, Sink>,
    /// The last (event, sink) that was read. Event ids rise in commit order, so none appears behind
    /// it.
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
    /// The other lanes, each with whether the sink was requeued after its attempt began.
    busy: HashMap<Lane, bool>,
    is_owed_reminder: bool,
    sending: usize,
    paused_until: Option<Instant>,
    count: usize,
    last_event: i64,
    /// Later deliveries were left out for want of room.
    overflowed: bool,
}

impl Sink {
    /// Forgets all that is pending, so that it can be read again.
    fn rewind(&mut self, at_once: bool) {
        let old = std::mem::take(self);
        *self = Self {
            format: old.format,
            busy: old.busy.into_keys().map(|lane| (lane, true)).collect(),
            is_owed_reminder: old.is_owed_reminder,
            sending: old.sending,
            paused_until: old.paused_until.filter(|_| !at_once),
            ..Self::default()
        };
    }

    /// Takes events out of a lane that is not due, and makes it so if any are left.
    fn shorten(&mut self, lane: Lane, remove: impl FnOnce(&mut VecDeque<i64>)) {
        let Some(queue) = self.lanes.get_mut(&lane) else { return };
        let before = queue.len();
        remove(queue);
        self.count -= before - queue.len();
        if queue.is_empty() {
            self.lanes.remove(&lane);
        } else {
            self.due.insert((Instant::now(), lane));
        }
    }
}

impl Outbox {
    pub async fn new(db: Arc<Connection>) -> Result<Self> {
        let (sinks, cursor, parcels, attempts) = Default::default();
        Ok(Self { sender: Arc::new(Sender::new(db).await?), sinks, cursor, parcels, attempts })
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
        for Pending { event, sink, lane, due_in, format, parcel } in page {
            self.cursor = (event, sink);
            self.parcels.extend(parcel.map(|parcel| (self.cursor, parcel)));
            let sink = self.sinks.entry(sink).or_default();
            sink.overflowed |= sink.count >= MAX_IN_MEMORY;
            if event <= sink.last_event || sink.overflowed {
                continue;
            }
            let queue = sink.lanes.entry(lane.clone()).or_default();
            if queue.is_empty() && !sink.busy.contains_key(&lane) {
                sink.due.insert((Instant::now() + due_in, lane));
            }
            queue.push_back(event);
            sink.format = format;
            sink.count += 1;
            sink.last_event = event;
        }
        Ok(is_full)
    }

    async fn owe_reminders(&mut self) -> Result<()> {
        for id in self.sender.forgetful_sinks().await? {
            let sink = self.sinks.entry(id).or_default();
            sink.format = Format::Alertmanager;
            sink.is_owed_reminder = true;
        }
        Ok(())
    }

    /// Begins every attempt that is due and has room, and says when the next is.
    fn send_due(&mut self) -> Option<Instant> {
        let now = Instant::now();
        let mut wake_at = Vec::new();
        for (&id, sink) in &mut self.sinks {
            if sink.sending == 0
                && std::mem::take(&mut sink.is_owed_reminder)
                && sink.paused_until <= Some(now)
            {
                sink.sending += 1;
                let sender = self.sender.clone();
                self.attempts.spawn(async move {
                    within(QUERY_TIMEOUT, sender.remind(id)).await.map(|()| (id, None))
                });
            }
            while let Some((at, lane)) =
                sink.due.first().filter(|_| sink.sending < sink.format.at_once()).cloned()
            {
                if let Some(later) = Some(at).max(sink.paused_until).filter(|at| *at > now) {
                    wake_at.push(later);
                    break;
                }
                sink.due.pop_first();
                let Some((queue, &event)) =
                    sink.lanes.get(&lane).and_then(|queue| Some((queue, queue.front()?)))
                else {
                    continue;
                };
                sink.sending += 1;
                sink.busy.insert(lane.clone(), false);
                // A hold's lane has one event, and a gap's are about no rule.
                let is_for_people = sink.format != Format::Webhook && !lane.is_empty();
                let to_merge = (is_for_people && queue.len() > MAX_WAITING)
                    .then(|| Vec::from_iter(queue.iter().copied()));
                let sender = self.sender.clone();
                let parcel = self.parcels.remove(&(event, id));
                self.attempts.spawn(async move {
                    let next = match to_merge {
                        Some(events) => within(QUERY_TIMEOUT, sender.merge(id, &events)).await?,
                        None => within(QUERY_TIMEOUT, sender.attempt(event, id, parcel)).await?,
                    };
                    Ok((id, Some((lane, next))))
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
        if !matches!(delivery, Some((_, Next::Merged(_)))) {
            sink.paused_until = sink.paused_until.max(Some(now + sink.format.spacing()));
        }
        let is_stale =
            delivery.as_ref().is_some_and(|(lane, _)| sink.busy.remove(lane) == Some(true));
        match delivery {
            None => {}
            // Its lane has been read again. An event that is done with is skipped when its turn
            // comes.
            Some((lane, _)) if is_stale => sink.shorten(lane, |_| {}),
            Some((lane, Next::Retry(wait))) => drop(sink.due.insert((now + wait, lane))),
            Some((lane, Next::Pause(wait))) => {
                sink.paused_until = sink.paused_until.max(Some(now + wait));
                sink.due.insert((now + wait, lane));
            }
            Some((lane, Next::Done)) => sink.shorten(lane, |queue| _ = queue.pop_front()),
            Some((lane, Next::Merged(left_out))) => {
                sink.shorten(lane, |queue| {
                    queue.retain(|event| left_out.binary_search(event).is_err())
                });
            }
        }
        let has_room = sink.overflowed && sink.count <= MAX_IN_MEMORY / 2;
        if has_room {
            sink.overflowed = false;
            self.cursor = self.cursor.min((sink.last_event, 0));
        }
        has_room
    }
}
