//! The loop that feeds a remote's stream to its relay, and carries out what that asks for.

use std::{
    collections::VecDeque,
    convert::Infallible,
    ops::ControlFlow,
    pin::pin,
    time::{Duration, Instant},
};

use futures_util::{
    StreamExt,
    future::{LocalBoxFuture, try_join},
    stream::FuturesUnordered,
};
use tokio::sync::mpsc;

use super::{
    ANSWER_TIMEOUT, Home, Remote,
    keeper::{Instruction, Keeper, RemotePulse},
};
use crate::{
    engine::{Command, Relay},
    error::{Error, Result, within},
    metrics::METRICS,
    monitor::feedback::{Feedback, Positions, SilenceTimeout},
    order::{Lsn, Snapshot},
    postgres::{
        connect::{Connection, Server},
        readers::Snapshots,
        replication::{
            Charset, Received, ReplicationLink, Settled, WalStream,
            slot::{self, SlotKind},
        },
    },
};

/// An idle server may not flush the end of its WAL for a long time, unless someone commits.
const NUDGE: &str = "SELECT pg_logical_emit_message(true, 'pginvariant', 'tick')";
/// While others commit, the stream will most likely get there without a commit of ours.
const NUDGE_AFTER: Duration = Duration::from_millis(4);
/// The same for a look that no one waits for.
const ROUTINE_NUDGE_AFTER: Duration = Duration::from_secs(2);
/// With so much news that the engine has yet to take, the stream waits.
const MAX_UNSENT: usize = 4;
const STALL_TIMEOUT: Duration = Duration::from_secs(7);
/// A new slot and a complete refresh are better than a stream that is further behind than this.
const MAX_LAG: Duration = Duration::from_secs(30);

pub struct Follower<'a> {
    remote: &'a Remote,
    stream: WalStream,
    relay: Relay,
    db: Connection,
    snapshots: Snapshots,
}

/// How far the stream had come when it was last seen to move, and when that was.
struct Movement {
    position: Lsn,
    at: Instant,
}

impl<'a> Follower<'a> {
    pub async fn start(
        remote: &'a Remote,
        home: &Home,
        server: &Server,
        keeper: &mut Keeper<'_>,
    ) -> Result<Self> {
        // The slot of an earlier session may not have been let go of yet.
        let slot = format!("{}_{:04x}", remote.slot_prefix, fastrand::u16(..));
        let mut link = within(ANSWER_TIMEOUT, ReplicationLink::open(server)).await?;
        let from = slot::create(&mut link, &keeper.db, &slot, SlotKind::Temporary).await?;
        let start = async {
            let charset = Charset::of(&keeper.db, &home.control).await?;
            let patience = SilenceTimeout::default().get();
            Ok(Self {
                stream: WalStream::start(link, charset, &slot, &remote.publication, from, patience)
                    .await?,
                relay: Relay::new(&keeper.look().await?.pulse, from),
                db: server.connect().await?,
                snapshots: Snapshots::new(server.clone()),
                remote,
            })
        };
        within(ANSWER_TIMEOUT, start).await
    }

    pub async fn run(
        self,
        mut instructions: mpsc::UnboundedReceiver<Instruction>,
        home: &Home,
    ) -> Result<Infallible> {
        let Self { remote, mut stream, mut relay, db, mut snapshots } = self;
        let settled = Settled::default();
        let mut upkeep = pin!(try_join(settled.follow(&db), remote.share.follow(&db)));
        let mut feedback = Feedback::new(relay.streamed(), &settled);
        let mut silence_timeout = SilenceTimeout::default();
        let mut movement = Movement { position: relay.streamed(), at: Instant::now() };
        let mut nudge_at: Option<Instant> = None;
        let mut statements: FuturesUnordered<LocalBoxFuture<'_, _>> = FuturesUnordered::new();
        let mut unsent = VecDeque::new();
        loop {
            let is_listening = !relay.is_congested() && unsent.len() < MAX_UNSENT;
            if !is_listening {
                feedback.heard(); // it is we who are not listening
            } else {
                drain(&mut stream, &mut relay, &mut feedback)?;
            }
            let now = Instant::now();
            unsent.extend(relay.settle(now));
            if !is_listening && !relay.is_congested() && unsent.len() < MAX_UNSENT {
                continue;
            }
            carry_out(&mut relay, &mut snapshots);
            movement.follow(&relay)?;
            if feedback.due_at() <= now {
                remote.lag_bytes.set(relay.lag().map_or(0, |(_, bytes)| bytes));
            }
            // Nothing is ever streamed twice, so whatever has arrived is done with.
            let positions = Positions { received: relay.streamed(), done_with: relay.streamed() };
            feedback.give(Some(&mut stream), positions, &mut silence_timeout).await?;

            nudge_at.take_if(|_| relay.lag().is_none());
            if statements.is_empty() && relay.snapshot_due_at().is_some_and(|at| at <= now) {
                relay.begin_snapshot(now);
                statements.push(Box::pin(within(ANSWER_TIMEOUT, take_snapshot(&db))));
            } else if statements.is_empty() && nudge_at.take_if(|at| *at <= now).is_some() {
                statements.push(Box::pin(within(ANSWER_TIMEOUT, nudge(&db))));
            }

            let asks_at =
                [relay.snapshot_due_at(), nudge_at].map(|at| at.filter(|_| statements.is_empty()));
            let wake_at = asks_at
                .into_iter()
                .chain([relay.wake_at()])
                .flatten()
                .fold(feedback.due_at(), Instant::min);
            let needed_at = relay.needs_stream_at();
            tokio::select! {
                biased;
                Err(error) = &mut upkeep => return Err(error),
                Some(order) = instructions.recv() => match order {
                    Instruction::Follow(mirrors, wanted) => relay.follow(mirrors, wanted),
                    Instruction::Pass(RemotePulse { began_at, pulse, end_of_wal, is_awaited }) => {
                        relay.take_look(began_at, pulse, end_of_wal);
                        let wait = match is_awaited {
                            true if relay.is_quiet(began_at) => Duration::ZERO,
                            true => NUDGE_AFTER,
                            false => ROUTINE_NUDGE_AFTER,
                        };
                        nudge_at = nudge_at.into_iter().chain([began_at + wait]).min();
                    }
                },
                Ok(place) = home.news.reserve(), if !unsent.is_empty() => {
                    place.send((remote.name.clone(), unsent.pop_front().expect("there is some")));
                }
                Some(snapshot) = statements.next() => {
                    snapshot?.iter().for_each(|snapshot| relay.take_snapshot(snapshot));
                }
                news = snapshots.next_news() => relay.take_window_news(news?, Instant::now()),
                received = stream.receive(false, needed_at), if is_listening => {
                    received?;
                    feedback.heard();
                }
                () = tokio::time::sleep_until(wake_at.into()) => {}
            }
        }
    }
}

impl Movement {
    /// Fails once the stream stands still or is far behind, though the server has more.
    fn follow(&mut self, relay: &Relay) -> Result<()> {
        let Some((behind_since, _)) = relay.lag() else { return Ok(()) };
        if std::mem::replace(&mut self.position, relay.streamed()) != self.position {
            self.at = Instant::now();
        }
        if self.at.max(behind_since).elapsed() > STALL_TIMEOUT || behind_since.elapsed() > MAX_LAG {
            return Err(Error::lost("the stream has stalled, or has fallen too far behind"));
        }
        Ok(())
    }
}

fn drain(stream: &mut WalStream, relay: &mut Relay, feedback: &mut Feedback<'_>) -> Result<()> {
    let arrived_by = Instant::now();
    stream.drain(|received| {
        match received {
            Received::Keepalive { position, wants_answer } => {
                relay.keepalive(position, arrived_by);
                feedback.requested |= wants_answer;
            }
            Received::Message(message) => relay.receive(message, arrived_by),
        }
        ControlFlow::Continue(())
    })
}

fn carry_out(relay: &mut Relay, snapshots: &mut Snapshots) {
    let (commands, old_values) = relay.take_commands();
    for command in commands {
        let Command::Window(command) = command else { unreachable!("a relay reads no rule") };
        snapshots.carry_out(command);
    }
    METRICS.old_values_found.inc_by(old_values.found);
    METRICS.old_values_missing.inc_by(old_values.missing);
}

async fn take_snapshot(db: &Connection) -> Result<Option<Snapshot>> {
    db.scalar::<String>("SELECT pg_current_snapshot()::text").await?.parse().map(Some)
}

async fn nudge(db: &Connection) -> Result<Option<Snapshot>> {
    db.batch_execute(NUDGE).await?;
    Ok(None)
}
