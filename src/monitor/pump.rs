//! The loop that feeds the engine, and carries out what it asks for. Nothing in it waits for a
//! query or a sink, so the server always gets its feedback.

use std::{
    ops::ControlFlow,
    pin::pin,
    rc::Rc,
    sync::Arc,
    time::{Duration, Instant},
};

use futures_util::future::OptionFuture;
use tokio::sync::mpsc;
use tokio_util::sync::CancellationToken;

use super::{
    Carryover, MonitorStatus, Role,
    commands::Commands,
    feedback::{Feedback, Positions},
    mailbox::Mailbox,
    watchdog::Watchdog,
    writes::Writes,
};
use crate::{
    engine::{Engine, Input, RemoteNews, Report},
    error::{Error, Result, within},
    notify::Requeued,
    postgres::{
        catalog::publication,
        replication::{Charset, Message, Received, ReplicationLink, Settled, WalStream},
        store::Store,
    },
};

pub enum StreamSource {
    Slot(Box<ReplicationLink>, Option<Charset>),
    /// The slot cannot be had, for this reason. Polling is better than waiting for it.
    Unavailable(String),
}

pub struct Pump {
    pub engine: Engine,
    pub store: Store,
    pub source: StreamSource,
    pub slot: String,
    pub reported: mpsc::Receiver<Report>,
    pub mailbox: Rc<Mailbox>,
    pub commands: Commands,
    pub remote_news: mpsc::Receiver<(Arc<str>, RemoteNews)>,
}

impl Pump {
    pub async fn run(
        self,
        carryover: &mut Carryover,
        status: &MonitorStatus,
        requeued: mpsc::UnboundedSender<Requeued>,
        settled: &Settled,
        stop: &CancellationToken,
    ) -> Result<()> {
        let Self {
            mut engine,
            store,
            source,
            slot,
            mut reported,
            mailbox,
            mut commands,
            mut remote_news,
        } = self;
        if let StreamSource::Unavailable(cause) = &source {
            engine.stall(cause.clone(), Instant::now());
        }
        let from = engine.streamed();
        let mut writes = Writes::new(&store, status, requeued, from);
        while !engine.is_ready() {
            let Some(Some(report)) = stop.run_until_cancelled(reported.recv()).await else {
                return Ok(());
            };
            engine.accept(Input::Report(report));
            settle(&mut engine, &mailbox);
            if let Some(batch) = engine.take_batch() {
                writes.store_now(batch).await?;
            }
        }
        let timeout = carryover.silence_timeout.get();
        let mut stream = match source {
            StreamSource::Slot(link, charset) => {
                let started = within(
                    timeout,
                    WalStream::start(*link, charset, &slot, publication::HOME, from, timeout),
                );
                Some(started.await.map_err(|error| blame_slot(error, carryover))?)
            }
            StreamSource::Unavailable(_) => None,
        };
        store.give_up_lead_after(timeout).await?;
        carryover.has_streamed = true;
        status.set_role(Role::Leader);
        tracing::info!(slot, %from, "monitoring");

        let mut feedback = Feedback::new(from, settled);
        let mut lock_lost = pin!(store.db.closed());
        let mut stopped = pin!(stop.cancelled());
        let mut timer = pin!(tokio::time::sleep(Duration::ZERO));
        let mut watchdog = Watchdog::new();
        loop {
            if let Some(stream) = &mut stream {
                if !engine.is_congested() {
                    drain(stream, &mut engine, &mut feedback, &mut watchdog)
                        .map_err(|error| blame_slot(error, carryover))?;
                }
                let has_stopped = watchdog.has_stopped(writes.heartbeats, !engine.is_congested());
                engine.note_flow(has_stopped, Instant::now());
            }
            // Below, a busy stream at home would always come first.
            if engine.has_room_for_remote_news() {
                while let Ok((name, news)) = remote_news.try_recv() {
                    engine.accept(Input::Remote(name, news));
                }
            }
            let was_congested = engine.is_congested();
            if was_congested || stream.is_none() {
                feedback.heard(); // it is we who are not listening
            }
            settle(&mut engine, &mailbox);
            commands.carry_out(&mut engine);
            writes.follow(&mut engine, feedback.silence());
            let positions = Positions { received: engine.streamed(), done_with: writes.stored };
            feedback.give(stream.as_mut(), positions, &mut carryover.silence_timeout).await?;
            if was_congested && !engine.is_congested() {
                continue;
            }

            let wake_at = engine
                .wake_at()
                .into_iter()
                .chain(writes.heartbeat_at())
                .fold(feedback.due_at(), Instant::min)
                .into();
            if timer.deadline() != wake_at {
                timer.as_mut().reset(wake_at);
            }
            let is_behind = engine.is_behind(Instant::now());
            let needed_at = engine.needs_stream_at();
            let receive =
                OptionFuture::from(stream.as_mut().map(|s| s.receive(is_behind, needed_at)));
            let woken = tokio::select! {
                biased;
                () = &mut stopped => break,
                () = &mut lock_lost => {
                    Err(Error::lost("the connection that held the leader's lock has ended"))
                }
                stored = writes.finished() => stored,
                input = commands.next_input() => input.map(|input| engine.accept(input)),
                Some(report) = reported.recv(), if engine.has_room_for_reports() => {
                    engine.accept(Input::Report(report));
                    Ok(())
                }
                Some(received) = receive, if !engine.is_congested() => {
                    received.inspect(|()| feedback.heard())
                }
                Some((name, news)) = remote_news.recv(), if engine.has_room_for_remote_news() => {
                    engine.accept(Input::Remote(name, news));
                    Ok(())
                }
                () = &mut timer => Ok(()),
            };
            feedback.note_own_delay(&mut carryover.silence_timeout);
            woken?;
        }
        writes.store_last(&mut engine).await?;
        let positions = Positions { received: engine.streamed(), done_with: writes.stored };
        feedback.give(stream.as_mut(), positions, &mut carryover.silence_timeout).await
    }
}

fn settle(engine: &mut Engine, mailbox: &Mailbox) {
    engine.settle(Instant::now());
    if let Some(for_watcher) = engine.take_for_watcher() {
        mailbox.post(for_watcher);
    }
    engine.note_unread_hints(mailbox.unread_hints());
}

/// Gives the engine what has arrived. A backlog's buffer hardly ever ends between transactions, so
/// the engine gets its turn at the first commit.
fn drain(
    stream: &mut WalStream,
    engine: &mut Engine,
    feedback: &mut Feedback<'_>,
    watchdog: &mut Watchdog,
) -> Result<()> {
    let arrived_by = Instant::now();
    let mut has_settled = false;
    stream.drain(|received| {
        watchdog.observe(&received);
        match received {
            Received::Keepalive { position, wants_answer } => {
                engine.keepalive(position, arrived_by);
                feedback.requested |= wants_answer;
            }
            Received::Message(message @ Message::Commit { .. }) if !has_settled => {
                has_settled = true;
                engine.receive(message, arrived_by);
                engine.settle(Instant::now());
                if engine.is_congested() {
                    return ControlFlow::Break(());
                }
            }
            Received::Message(message) => engine.receive(message, arrived_by),
        }
        ControlFlow::Continue(())
    })
}

/// An error from the server that is not about the connection or its resources is about the slot,
/// and would come again at the same place for ever.
fn blame_slot(error: Error, carryover: &mut Carryover) -> Error {
    let is_passing = ["53", "08", "42501"].iter().any(|code| error.code().starts_with(code));
    if matches!(error, Error::Refused(_)) && !is_passing {
        carryover.undecodable = Some(error.to_string());
    }
    error
}
