//! Follows the remote as `monitor/remote` does: one session after another, each with a real relay.

use std::{
    collections::VecDeque,
    time::{Duration, Instant},
};

use super::{
    database::{COLUMNS, WORKER},
    foreign::FOREIGN_WORKER,
    server::Server,
    stream::{self, Stream},
    timeline::Timeline,
};
use crate::{
    engine::{Mirror, Pulse, Relay, RemoteNews},
    order::{Lsn, Snapshot},
    postgres::replication::Message,
    query::foreign::Stamp,
};

const STREAM_LAG: Duration = Duration::from_millis(1_200);
const LOOK_EVERY: Duration = Duration::from_millis(500);
const RETRY: Duration = Duration::from_millis(100);
const MAX_RETRY: Duration = Duration::from_secs(2);

pub struct Follower {
    /// What the catalog watcher would learn of the workers' table now.
    pub stamp: Stamp,
    session: Option<Session>,
    under_way: Timeline<Step>,
    /// On its way to the engine, in order.
    news: VecDeque<RemoteNews>,
}

struct Session {
    relay: Relay,
    stream: Stream,
    look_at: Instant,
}

enum Step {
    Connect,
    Stream,
    /// With when it began.
    Look(Instant),
    Looked(Instant, Pulse, Lsn),
    Snapshot,
    SnapshotTaken(Snapshot),
    News,
}

impl Follower {
    pub fn start(server: &mut Server) -> Self {
        let mut under_way = Timeline::new();
        under_way.add(server.clock.now + server.delay(), Step::Connect);
        Self { stamp: Stamp::Awaited, session: None, under_way, news: VecDeque::new() }
    }

    pub fn look(&mut self, now: Instant) {
        self.session.iter_mut().for_each(|session| session.look_at = now);
    }

    /// Its slot goes with it, so the next session never hears of what is committed in between.
    pub fn end_session(&mut self, server: &Server) {
        if self.session.take().is_some() {
            self.under_way.cancel(|step| !matches!(step, Step::News));
            self.go_without_stream(RETRY, server);
        }
    }

    fn go_without_stream(&mut self, pause: Duration, server: &Server) {
        server.trace(format_args!("the remote has no stream"));
        self.stamp = Stamp::NoStream;
        self.news.push_back(RemoteNews::Down);
        self.under_way.add(server.clock.now + pause, Step::Connect);
    }

    /// Begins whatever can begin now, and says when something will next happen.
    pub fn turn(&mut self, server: &mut Server) -> Option<Instant> {
        if server.weather.lacks_remote_stream {
            self.end_session(server);
        }
        let now = server.clock.now;
        let Self { session, under_way, news, .. } = self;
        let mut next = Vec::new();
        if let Some(Session { relay, stream, look_at }) = session {
            news.extend(relay.settle(now));
            next.extend(relay.wake_at());
            if stream.is_behind(&server.database.remote.commits)
                && !under_way.has(|step| matches!(step, Step::Stream))
            {
                under_way.add(now + server.stream_delay(STREAM_LAG), Step::Stream);
            }
            if !under_way.has(|step| matches!(step, Step::Look(_) | Step::Looked(..))) {
                if *look_at <= now {
                    *look_at = now + LOOK_EVERY;
                    under_way.add(now + server.delay(), Step::Look(now));
                }
                next.push(*look_at);
            }
            if !under_way.has(|step| matches!(step, Step::Snapshot | Step::SnapshotTaken(_))) {
                match relay.snapshot_due_at() {
                    Some(at) if at <= now => {
                        relay.begin_snapshot(now);
                        under_way.add(now + server.delay(), Step::Snapshot);
                    }
                    later => next.extend(later),
                }
            }
        }
        if !news.is_empty() && !under_way.has(|step| matches!(step, Step::News)) {
            under_way.add(now + server.delay(), Step::News);
        }
        next.into_iter().chain(under_way.next_at()).min()
    }

    /// Lets one thing happen that is due. Gives the news, if that is its reaching the engine.
    pub fn advance(&mut self, server: &mut Server) -> Option<RemoteNews> {
        let now = server.clock.now;
        match (self.under_way.take_due(now)?, &mut self.session) {
            (Step::News, _) => return self.news.pop_front(),
            (Step::Connect, _) => self.connect(server),
            (Step::Stream, Some(session)) => session.stream(server),
            (Step::Look(began_at), _) => {
                let looked = Step::Looked(began_at, pulse(server), server.database.remote.end());
                self.under_way.add(now + server.delay(), looked);
            }
            (Step::Looked(began_at, pulse, end), Some(session)) => {
                session.relay.take_look(began_at, pulse, end);
            }
            (Step::Snapshot, _) => {
                let taken = Step::SnapshotTaken(server.database.remote.snapshot());
                self.under_way.add(now + server.delay(), taken);
            }
            (Step::SnapshotTaken(snapshot), Some(session)) => {
                session.relay.take_snapshot(&snapshot)
            }
            (_, None) => unreachable!("a session's steps end with it"),
        }
        None
    }

    fn connect(&mut self, server: &mut Server) {
        let (now, log) = (server.clock.now, &server.database.remote);
        if server.weather.lacks_remote_stream {
            return self.go_without_stream(MAX_RETRY, server);
        }
        // A new slot waits for the transactions that are not yet visible.
        if log.has_late_commits() {
            return self.under_way.add(now + RETRY, Step::Connect);
        }
        server.trace(format_args!("the remote streams from {}", log.end()));
        self.stamp = Stamp::Known(server.random.u64(..));
        let mut relay = Relay::new(&pulse(server), log.end());
        let column_names = COLUMNS[WORKER as usize].map(|name| (name.into(), name.into())).into();
        let mirror =
            Mirror { table: FOREIGN_WORKER, stamp: self.stamp, leaves: vec![WORKER], column_names };
        relay.follow(vec![mirror], Vec::new());
        relay.receive(stream::relation(WORKER, server), now);
        let stream = Stream::new(&log.commits, log.end());
        self.session = Some(Session { relay, stream, look_at: now });
    }
}

impl Session {
    /// Delivers some messages, which need not end with a commit.
    fn stream(&mut self, server: &mut Server) {
        let (now, log) = (server.clock.now, &server.database.remote);
        for _ in 0..server.random.u32(1..20) {
            if !self.stream.is_behind(&log.commits) {
                return self.relay.keepalive(log.end(), now);
            }
            let receive = |message: Message<'_>| self.relay.receive(message, now);
            self.stream.send_part(&log.commits, None, server, receive);
        }
    }
}

fn pulse(server: &Server) -> Pulse {
    let snapshot = server.database.remote.snapshot();
    Pulse { snapshot, time: server.clock.time(), at: server.clock.now }
}
