//! What every rule is told of the world: the time, how far the stream has come, and who waits.

use std::{
    collections::VecDeque,
    sync::Arc,
    time::{Duration, Instant},
};

use super::{
    circuit::Arrangements,
    input::{Remotes, StreamPlace},
    memory::Memory,
    messages::Pulse,
};
use crate::order::{Lsn, Timestamp, Unseen};

/// At a start, reads wait this long for the stream to catch up and tell them whom to blame.
const CATCH_UP_TIME: Duration = Duration::from_secs(1);

pub struct World {
    /// The name of the home database.
    pub database: Arc<str>,
    pub unseen: Unseen,
    /// How far the stream has been read.
    pub streamed: Lsn,
    /// See [`Now::stream_time`].
    pub stream_time: Timestamp,
    pub syncs: Syncs,
    pub remotes: Remotes,
    pub flow: Flow,
    /// The server's clock, as it was read at one of our instants.
    clock: (Timestamp, Instant),
    /// `None` until every rule has had its first try at a plan.
    catching_up_until: Option<Instant>,
    audit_every: Duration,
    memory: Memory,
    arrangements: Arrangements,
}

#[derive(PartialEq)]
pub enum Flow {
    Flowing,
    /// No changes arrive, and the catalog watcher has been asked why.
    Stopped,
    /// Every rule is polled, for this reason.
    Stalled(String),
}

/// The world at one instant.
#[derive(Clone, Copy)]
pub struct Now<'a> {
    pub database: &'a Arc<str>,
    pub instant: Instant,
    /// Our estimate of the server's clock.
    pub time: Timestamp,
    /// When the last streamed commit was made. Whatever committed before has been streamed too.
    pub stream_time: Timestamp,
    pub streamed: Lsn,
    /// The position from which work that arises now is pending. It is no later than any `sync` that
    /// is waiting, so that these wait for the work too.
    pub position: Lsn,
    pub unseen: &'a Unseen,
    /// When the last pulse was taken.
    pub pulse_at: Instant,
    /// No rule should make its first read before this.
    pub first_reads_at: Instant,
    pub audit_every: Duration,
    pub memory: &'a Memory,
    pub arrangements: &'a Arrangements,
    /// Why no changes arrive, while every rule is polled.
    pub stall_reason: Option<&'a str>,
    pub remotes: &'a Remotes,
}

impl Now<'_> {
    /// A position that no streamed commit is after, and that each later one is. The next may begin
    /// just where the last has ended.
    pub fn last_commit(&self) -> Lsn {
        Lsn(self.streamed.0.saturating_sub(1))
    }
}

impl World {
    pub fn new(
        database: Arc<str>,
        pulse: Pulse,
        streamed: Lsn,
        synced: Lsn,
        audit_every: Duration,
        memory: Memory,
    ) -> Self {
        let mut world = Self {
            database,
            unseen: Unseen::default(),
            streamed,
            stream_time: Timestamp::UNIX_EPOCH,
            syncs: Syncs { waiting: VecDeque::new(), answered: synced },
            remotes: Remotes::default(),
            flow: Flow::Flowing,
            clock: (pulse.time, pulse.at),
            catching_up_until: None,
            audit_every,
            arrangements: Arrangements::new(memory.clone()),
            memory,
        };
        world.take_pulse(pulse);
        world
    }

    pub fn at(&self, instant: Instant) -> Now<'_> {
        Now {
            database: &self.database,
            instant,
            time: self.server_time(instant),
            stream_time: self.stream_time,
            streamed: self.streamed,
            position: self.position(),
            unseen: &self.unseen,
            pulse_at: self.clock.1,
            first_reads_at: self.catching_up_until.unwrap_or(instant + CATCH_UP_TIME),
            audit_every: self.audit_every,
            memory: &self.memory,
            arrangements: &self.arrangements,
            stall_reason: self.stall_reason(),
            remotes: &self.remotes,
        }
    }

    pub fn progress(&self) -> StreamPlace<'_> {
        StreamPlace { unseen: &self.unseen, streamed: self.streamed, pending_from: self.position() }
    }

    /// See [`Now::position`].
    pub fn position(&self) -> Lsn {
        self.syncs.waiting.front().map_or(self.streamed, |sync| sync.commit)
    }

    pub fn server_time(&self, instant: Instant) -> Timestamp {
        let (time, read_at) = self.clock;
        time + instant.saturating_duration_since(read_at)
    }

    pub fn stall_reason(&self) -> Option<&str> {
        match &self.flow {
            Flow::Stalled(reason) => Some(reason),
            Flow::Flowing | Flow::Stopped => None,
        }
    }

    pub fn take_pulse(&mut self, pulse: Pulse) {
        self.unseen.observe(&pulse.snapshot);
        self.clock = (pulse.time, pulse.at);
    }

    pub fn has_begun(&self) -> bool {
        self.catching_up_until.is_some()
    }

    pub fn begin_catching_up(&mut self, instant: Instant) {
        self.catching_up_until = Some(instant + CATCH_UP_TIME);
    }

    pub fn end_catching_up(&mut self, instant: Instant) {
        self.catching_up_until = self.catching_up_until.map(|until| until.min(instant));
    }
}

/// The calls of `invariant.sync` that wait for an answer, oldest first.
pub struct Syncs {
    waiting: VecDeque<WaitingSync>,
    answered: Lsn,
}

struct WaitingSync {
    /// What its caller compares the stored `synced` with.
    marker: Lsn,
    commit: Lsn,
    committed_at: Timestamp,
    /// The catalog watcher has reported all that came before it.
    is_ready: bool,
}

impl Syncs {
    /// Says whether it waits, which it does not if an earlier monitor has answered it.
    pub fn add(&mut self, marker: Lsn, commit: Lsn, committed_at: Timestamp) -> bool {
        let waits = marker > self.answered;
        if waits {
            self.waiting.push_back(WaitingSync { marker, commit, committed_at, is_ready: false });
        }
        waits
    }

    /// One look at the catalog serves every caller before it, and so they return together.
    pub fn mark_ready(&mut self, commit: Lsn) {
        for sync in self.waiting.iter_mut().filter(|sync| !sync.is_ready && sync.commit <= commit) {
            sync.commit = commit;
            sync.is_ready = true;
        }
    }

    pub fn has_one_ready(&self) -> bool {
        self.waiting.front().is_some_and(|sync| sync.is_ready)
    }

    /// Answers those that came before all pending work. If any did, gives the marker to store, and
    /// when that was committed.
    pub fn answer_up_to(&mut self, pending_since: Option<Lsn>) -> Option<(Lsn, Timestamp)> {
        let is_done = |sync: &mut WaitingSync| {
            sync.is_ready && pending_since.is_none_or(|since| since > sync.commit)
        };
        let (marker, at) = std::iter::from_fn(|| self.waiting.pop_front_if(is_done))
            .map(|sync| (sync.marker, sync.committed_at))
            .reduce(|earlier, later| (earlier.0.max(later.0), later.1))?;
        self.answered = self.answered.max(marker);
        Some((self.answered, at))
    }
}
