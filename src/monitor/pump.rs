//! The loop that feeds the engine, and carries out what it asks for. Nothing in it waits for a
//! query or a sink, so the server always gets its feedback.

use std::{
    collections::HashMap,
    ops::ControlFlow,
    pin::pin,
    sync::Arc,
    time::{Duration, Instant},
};

use futures_util::future::LocalBoxFuture;
use tokio::{
    sync::{Notify, mpsc},
    task::{AbortHandle, JoinSet},
};
use tokio_util::sync::CancellationToken;

use super::{
    Memory,
    engine::{Engine, Input, Ticket},
    survey::Report,
};
use crate::{
    catalog::publication,
    error::{Error, Result, within},
    order::{Lsn, Timestamp},
    replication::{Link, Message, Received, Stream},
    rule::RuleId,
    tally::{Batch, Outcome},
    view::{Readers, Store},
};

const FEEDBACK_EVERY: Duration = Duration::from_secs(1);
/// `invariant.monitor` calls a monitor live for 8 s after a heartbeat.
const HEARTBEAT_WHEN_IDLE: Duration = Duration::from_secs(3);
const HEARTBEAT_WHEN_BUSY: Duration = Duration::from_secs(1);
/// The server ends a leader's connection that has been quiet this long, so that a standby can replace a hung one.
const LEADER_TIMEOUT: &str = "SET idle_session_timeout = '7s'; SET idle_in_transaction_session_timeout = '7s'";
/// The stream answers each feedback; without a word for this long, its connection is taken for dead.
const SILENCE: Duration = Duration::from_secs(8);

pub struct Pump {
    pub engine: Engine,
    pub store: Store,
    pub link: Link,
    pub slot: String,
    pub reported: mpsc::Receiver<Report>,
    pub readers: Arc<Readers>,
}

/// Reads that are under way.
struct Reads {
    readers: Arc<Readers>,
    tasks: JoinSet<(Ticket, Outcome)>,
    by_rule: HashMap<RuleId, Vec<AbortHandle>>,
}

/// Commits that are under way, one at a time. What arises meanwhile merges into the next.
struct Writes<'a> {
    store: &'a Store,
    events_stored: &'a Notify,
    current: Option<LocalBoxFuture<'a, Result<Option<Lsn>>>>,
    /// The position that is on disk, and so may be confirmed.
    stored: Lsn,
    heartbeat_at: Instant,
}

impl Pump {
    pub async fn run(self, memory: &mut Memory, events_stored: &Notify, stop: &CancellationToken) -> Result<()> {
        let Self { mut engine, store, link, slot, mut reported, readers } = self;
        while !engine.is_ready() {
            let Some(Some(report)) = stop.run_until_cancelled(reported.recv()).await else { return Ok(()) };
            engine.accept(Input::Report(report));
            engine.settle();
            if let Some(batch) = engine.take_batch(false) {
                store.commit(batch).await?;
                events_stored.notify_one();
            }
        }
        let from = engine.streamed();
        let mut stream = within(SILENCE, Stream::start(link, &slot, publication::NAME, from))
            .await
            .map_err(|error| blame_slot(error, memory))?;
        store.db.batch_execute(LEADER_TIMEOUT).await?;
        memory.has_streamed = true;
        tracing::info!(slot, %from, "monitoring");

        let mut reads = Reads { readers, tasks: JoinSet::new(), by_rule: HashMap::new() };
        let mut writes = Writes {
            store: &store,
            events_stored,
            current: None,
            stored: from,
            heartbeat_at: Instant::now() - HEARTBEAT_WHEN_IDLE,
        };
        let (mut heard_at, mut feedback_at, mut confirmed, mut busy) = (Instant::now(), Instant::now(), from, false);
        let (mut lock_lost, mut stopped, mut timer) =
            (pin!(store.db.closed()), pin!(stop.cancelled()), pin!(tokio::time::sleep(Duration::ZERO)));
        loop {
            let (mut must_answer, mut settled) = (false, false);
            if !engine.is_congested() {
                let drained = stream.drain(|received| {
                    match received {
                        Received::Keepalive { position, wants_answer } => {
                            engine.keepalive(position);
                            must_answer |= wants_answer;
                        }
                        Received::Message(message @ Message::Commit { .. }) => {
                            engine.receive(message);
                            busy = true;
                            // A backlog's buffer hardly ever ends between transactions.
                            if !std::mem::replace(&mut settled, true) {
                                engine.settle();
                                return if engine.is_congested() {
                                    ControlFlow::Break(())
                                } else {
                                    ControlFlow::Continue(())
                                };
                            }
                        }
                        Received::Message(message) => engine.receive(message),
                    }
                    ControlFlow::Continue(())
                });
                drained.map_err(|error| blame_slot(error, memory))?;
            }
            let was_congested = engine.is_congested();
            engine.settle();
            reads.begin(&mut engine);

            let now = Instant::now();
            let heartbeat_at = writes.heartbeat_at + if busy { HEARTBEAT_WHEN_BUSY } else { HEARTBEAT_WHEN_IDLE };
            if was_congested {
                heard_at = now;
            }
            if writes.current.is_none() {
                let beats = heartbeat_at <= now;
                if let Some(batch) = engine.take_batch(beats) {
                    busy &= !beats;
                    // We are only as alive as the stream is.
                    writes.begin(batch, beats.then(|| engine.time() - (now - heard_at)));
                }
            }

            // A commit that waits for us is invisible until we confirm it, so we cannot wait to see it first.
            let position = if engine.synchronous { engine.streamed() } else { writes.stored }.max(confirmed);
            if must_answer || position > confirmed || feedback_at <= now {
                within(SILENCE, stream.confirm(position, feedback_at <= now)).await?;
                (confirmed, feedback_at) =
                    (position, if feedback_at <= now { now + FEEDBACK_EVERY } else { feedback_at });
            }
            if now - heard_at > SILENCE * (1 << memory.silences.min(8)) {
                memory.silences += 1;
                return Err(Error::Lost("the replication connection has fallen silent".into()));
            }
            if was_congested && !engine.is_congested() {
                continue;
            }

            let heartbeat_at = Some(heartbeat_at).filter(|at| *at > now);
            let wake_at = engine.wake_at().into_iter().chain(heartbeat_at).fold(feedback_at, Instant::min).into();
            if timer.deadline() != wake_at {
                timer.as_mut().reset(wake_at);
            }
            tokio::select! {
                biased;
                () = &mut stopped => break,
                () = &mut lock_lost => return Err(Error::Lost("the connection that held the leader's lock has ended".into())),
                stored = writes.finished() => {
                    if stored? {
                        memory.silences = 0;
                    }
                }
                Some(read) = reads.tasks.join_next() => match read {
                    Ok((ticket, outcome)) => engine.accept(Input::Read(ticket, outcome)),
                    Err(error) if error.is_cancelled() => {}
                    Err(error) => return Err(Error::Lost(error.to_string())),
                },
                Some(report) = reported.recv(), if engine.has_room_for_reports() => engine.accept(Input::Report(report)),
                received = stream.receive(), if !engine.is_congested() => {
                    received?;
                    heard_at = Instant::now();
                }
                () = &mut timer => {}
            }
        }

        if writes.current.is_some() {
            writes.finished().await?;
        }
        writes.begin(engine.take_batch(true).unwrap_or_default(), Some(Timestamp::UNIX_EPOCH));
        writes.finished().await?;
        stream.confirm(writes.stored.max(confirmed), false).await
    }
}

/// An error from the server that is not about the connection or its resources is about the slot,
/// and would come again at the same place for ever.
fn blame_slot(error: Error, memory: &mut Memory) -> Error {
    if matches!(&error, Error::Refused { code, .. } if !code.starts_with("53") && !code.starts_with("08") && code != "42501")
    {
        memory.undecodable = Some(error.to_string());
    }
    error
}

impl Reads {
    fn begin(&mut self, engine: &mut Engine) {
        for rule in engine.abandoned.drain(..) {
            self.by_rule.remove(&rule).into_iter().flatten().for_each(|read| read.abort());
        }
        for (ticket, job) in engine.jobs.drain(..) {
            let (readers, reads) = (self.readers.clone(), self.by_rule.entry(ticket.rule).or_default());
            reads.retain(|read| !read.is_finished());
            reads.push(self.tasks.spawn(async move { (ticket, readers.read(job).await) }));
        }
    }
}

impl<'a> Writes<'a> {
    fn begin(&mut self, mut batch: Batch, alive_at: Option<Timestamp>) {
        if alive_at.is_some() {
            self.heartbeat_at = Instant::now();
        }
        (batch.alive_at, batch.position) = (alive_at, batch.position.filter(|position| *position > self.stored));
        let (store, events_stored) = (self.store, self.events_stored);
        self.current = Some(Box::pin(async move {
            let (position, has_events) = (batch.position, batch.news() > 0);
            store.commit(batch).await?;
            if has_events {
                events_stored.notify_one();
            }
            Ok(position)
        }));
    }

    /// Never ends if nothing is being stored. Says whether the position has advanced. Safe to cancel.
    async fn finished(&mut self) -> Result<bool> {
        let Some(current) = &mut self.current else { return std::future::pending().await };
        let position = current.await;
        self.current = None;
        Ok(position?.map(|position| self.stored = position).is_some())
    }
}
