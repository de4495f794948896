//! The loop that feeds the engine, and carries out what it asks for. Nothing in it waits for a
//! query or a sink, so the server always gets its feedback.

use std::{
    ops::ControlFlow,
    pin::pin,
    sync::Arc,
    time::{Duration, Instant},
};

use tokio::sync::mpsc;
use tokio_util::sync::CancellationToken;

use super::{
    Beacon, Memory, Role,
    dialogue::Report,
    engine::{Engine, Input},
    feedback::Feedback,
    reads::Reads,
    writes::Writes,
};
use crate::{
    catalog::publication,
    error::{Error, Result, within},
    replication::{Link, Message, Received, Stream},
    view::{Readers, Store},
};

pub struct Pump {
    pub engine: Engine,
    pub store: Store,
    pub link: Link,
    pub slot: String,
    pub reported: mpsc::Receiver<Report>,
    pub readers: Arc<Readers>,
}

impl Pump {
    pub async fn run(self, memory: &mut Memory, beacon: &Beacon, stop: &CancellationToken) -> Result<()> {
        let Self { mut engine, store, link, slot, mut reported, readers } = self;
        while !engine.is_ready() {
            let Some(Some(report)) = stop.run_until_cancelled(reported.recv()).await else { return Ok(()) };
            engine.accept(Input::Report(report));
            engine.settle();
            if let Some(batch) = engine.take_batch(false) {
                store.commit(batch).await?;
                beacon.events.send_replace(());
            }
        }
        let (from, patience) = (engine.streamed(), memory.patience.get());
        let stream = within(patience, Stream::start(link, &slot, publication::NAME, from, patience)).await;
        let mut stream = stream.map_err(|error| blame_slot(error, memory))?;
        store.give_up_lead_after(patience).await?;
        memory.has_streamed = true;
        beacon.set_role(Role::Leader);
        tracing::info!(slot, %from, "monitoring");

        let (mut reads, mut writes, mut feedback) =
            (Reads::new(readers), Writes::new(&store, beacon, from), Feedback::new(from));
        let (mut lock_lost, mut stopped) = (pin!(store.db.closed()), pin!(stop.cancelled()));
        let mut timer = pin!(tokio::time::sleep(Duration::ZERO));
        loop {
            if !engine.is_congested() {
                drain(&mut stream, &mut engine, &mut feedback).map_err(|error| blame_slot(error, memory))?;
            }
            let was_congested = engine.is_congested();
            if was_congested {
                feedback.heard(); // it is we who are not listening
            }
            engine.settle();
            reads.follow(&mut engine);
            writes.follow(&mut engine, feedback.silence());
            // A commit that waits for us is invisible until we confirm it, so we cannot wait to see it first.
            let position = if engine.synchronous { engine.streamed() } else { writes.stored };
            feedback.give(&mut stream, position, &mut memory.patience).await?;
            if was_congested && !engine.is_congested() {
                continue;
            }

            let wake_at =
                engine.wake_at().into_iter().chain(writes.heartbeat_at()).fold(feedback.due_at(), Instant::min).into();
            if timer.deadline() != wake_at {
                timer.as_mut().reset(wake_at);
            }
            let woken = tokio::select! {
                biased;
                () = &mut stopped => break,
                () = &mut lock_lost => Err(Error::Lost("the connection that held the leader's lock has ended".into())),
                stored = writes.finished() => stored,
                read = reads.finished() => read.map(|input| engine.accept(input)),
                Some(report) = reported.recv(), if engine.has_room_for_reports() => {
                    engine.accept(Input::Report(report));
                    Ok(())
                }
                received = stream.receive(engine.is_behind()), if !engine.is_congested() => received.inspect(|()| feedback.heard()),
                () = &mut timer => Ok(()),
            };
            feedback.note_own_delay(&mut memory.patience);
            woken?;
        }
        writes.farewell(&mut engine).await?;
        feedback.give(&mut stream, writes.stored, &mut memory.patience).await
    }
}

/// Gives the engine what has arrived. A backlog's buffer hardly ever ends between transactions, so
/// the engine gets its turn at the first commit.
fn drain(stream: &mut Stream, engine: &mut Engine, feedback: &mut Feedback) -> Result<()> {
    let mut has_settled = false;
    stream.drain(|received| {
        match received {
            Received::Keepalive { position, wants_answer } => {
                engine.keepalive(position);
                feedback.requested |= wants_answer;
            }
            Received::Message(message @ Message::Commit { .. }) if !has_settled => {
                has_settled = true;
                engine.receive(message);
                engine.settle();
                if engine.is_congested() {
                    return ControlFlow::Break(());
                }
            }
            Received::Message(message) => engine.receive(message),
        }
        ControlFlow::Continue(())
    })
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
