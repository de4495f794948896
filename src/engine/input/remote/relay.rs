//! Turns one remote's stream into hints: whole commits, with their old values, each once it is
//! visible on its own server.

use std::{
    collections::{BTreeSet, VecDeque},
    sync::Arc,
    time::{Duration, Instant},
};

use rustc_hash::FxHashMap;

use super::{Mirror, RemoteNews};
use crate::{
    engine::{
        input::{
            old_values::{Downstream, OldValueCounts, OldValues, Queued, StreamPlace},
            signal::Signal,
        },
        messages::{Command, Pulse, WindowNews},
    },
    order::{Lsn, Oid, Snapshot, Timestamp, Unseen, Xid},
    planner::WantedValues,
    postgres::replication::{Message, Relation},
    rule::RuleId,
};

/// Past this, a commit only says which tables it has changed.
const MAX_KEPT_BYTES: usize = 16 << 20;
/// Under load, commits are checked for visibility and handed over this often.
const SNAPSHOT_EVERY: Duration = Duration::from_millis(5);
/// When all has been quiet, the rests of so long a time are skipped.
const BURST: Duration = Duration::from_millis(50);
/// A commit that is not visible for this long waits for a standby, and is checked this often.
const STUCK: Duration = Duration::from_millis(25);

pub struct RemoteCommit {
    pub(super) xid: Xid,
    pub(super) lsn: Lsn,
    pub(super) at: Timestamp,
    pub(super) tag: Option<String>,
    pub(super) changes: Vec<(Arc<Relation>, Queued)>,
    pub(super) truncated: BTreeSet<Oid>,
    /// Tables with more changes than were kept.
    pub(super) unlisted: BTreeSet<Oid>,
    bytes: usize,
}

/// Puts a remote's commits together, and keeps them until a snapshot has seen them.
struct Collector {
    unseen: Unseen,
    streamed: Lsn,
    relations: FxHashMap<Oid, Arc<Relation>>,
    open: Option<RemoteCommit>,
    invisible: Vec<RemoteCommit>,
    /// Of the open commit and the invisible ones.
    kept_bytes: usize,
    committed_at: Instant,
}

pub struct Relay {
    old_values: OldValues,
    collector: Collector,
    snapshot_at: Instant,
    rest_until: Instant,
    /// When each look began, and the end of the WAL that it saw.
    looks: VecDeque<(Instant, Lsn)>,
    news: Vec<RemoteNews>,
    commands: Vec<Command>,
}

impl Relay {
    pub fn new(pulse: &Pulse, from: Lsn) -> Self {
        let instant = pulse.at;
        let mut unseen = Unseen::default();
        unseen.observe(&pulse.snapshot);
        Self {
            old_values: OldValues::default(),
            collector: Collector {
                unseen,
                streamed: from,
                relations: FxHashMap::default(),
                open: None,
                invisible: Vec::new(),
                kept_bytes: 0,
                committed_at: instant,
            },
            snapshot_at: instant,
            rest_until: instant,
            looks: VecDeque::new(),
            news: Vec::new(),
            commands: Vec::new(),
        }
    }

    pub fn follow(&mut self, mirrors: Vec<Mirror>, wanted: Vec<WantedValues>) {
        self.old_values.follow_plan(RuleId::default(), wanted, self.collector.progress());
        self.news.push(RemoteNews::Tables(mirrors));
    }

    /// A look that began at this instant has seen the pulse, and then this end of the WAL.
    pub fn take_look(&mut self, began_at: Instant, pulse: Pulse, end_of_wal: Lsn) {
        self.collector.unseen.observe(&pulse.snapshot);
        self.looks.push_back((began_at, end_of_wal));
    }

    pub fn take_snapshot(&mut self, snapshot: &Snapshot) {
        self.collector.unseen.observe(snapshot);
    }

    pub fn take_window_news(&mut self, news: WindowNews, instant: Instant) {
        self.old_values.take_news(news, instant);
    }

    pub fn receive(&mut self, message: Message<'_>, instant: Instant) {
        self.old_values.receive(message, instant, &mut self.collector);
    }

    pub fn keepalive(&mut self, position: Lsn, instant: Instant) {
        self.old_values.keepalive(position, instant, &mut self.collector);
    }

    /// Passes on what need wait no longer, and gives the news for the engine, in order.
    pub fn settle(&mut self, instant: Instant) -> Vec<RemoteNews> {
        self.old_values.release(usize::MAX, instant, &mut self.collector);
        self.old_values.step(instant, self.collector.progress(), &mut self.commands);

        let latest = self.collector.unseen.latest();
        let visible: Vec<_> =
            self.collector.invisible.extract_if(.., |own| latest.sees(own.xid)).collect();
        self.collector.kept_bytes -= visible.iter().map(|commit| commit.bytes).sum::<usize>();
        if !visible.is_empty() {
            self.news.push(RemoteNews::Commits(visible));
        }
        // Commits that are still invisible do not hold a look back, since it did not see them either.
        let is_passed = |(_, end): &mut (Instant, Lsn)| *end <= self.collector.streamed;
        let passed = std::iter::from_fn(|| self.looks.pop_front_if(is_passed)).last();
        self.news.extend(passed.map(|(began_at, _)| RemoteNews::Passed(began_at)));
        std::mem::take(&mut self.news)
    }

    /// When to take a snapshot for the commits that are not known to be visible.
    pub fn snapshot_due_at(&self) -> Option<Instant> {
        let is_stuck = self.collector.committed_at + STUCK < self.snapshot_at;
        let due_at = if is_stuck { self.snapshot_at + STUCK } else { self.rest_until };
        (!self.collector.invisible.is_empty()).then_some(due_at)
    }

    pub fn begin_snapshot(&mut self, instant: Instant) {
        self.snapshot_at = instant;
        let earliest = instant.checked_sub(BURST).unwrap_or(instant);
        self.rest_until = self.rest_until.max(earliest) + SNAPSHOT_EVERY;
    }

    /// Whether only a few commits have come lately.
    pub fn is_quiet(&self, instant: Instant) -> bool {
        self.rest_until + BURST / 2 < instant
    }

    /// Until then, whatever arrives would only wait.
    pub fn needs_stream_at(&self) -> Option<Instant> {
        self.looks.is_empty().then_some(self.rest_until)
    }

    /// When the oldest look began that the stream has yet to pass, and by how many bytes.
    pub fn lag(&self) -> Option<(Instant, u64)> {
        let ((began_at, _), (_, end)) = self.looks.front().zip(self.looks.back())?;
        Some((*began_at, end.0.saturating_sub(self.collector.streamed.0)))
    }

    pub fn take_commands(&mut self) -> (Vec<Command>, OldValueCounts) {
        (std::mem::take(&mut self.commands), std::mem::take(&mut self.old_values.counts))
    }

    pub fn streamed(&self) -> Lsn {
        self.collector.streamed
    }

    pub fn is_congested(&self) -> bool {
        self.old_values.is_congested()
    }

    pub fn wake_at(&self) -> Option<Instant> {
        self.old_values.wake_at()
    }
}

impl Downstream for Collector {
    fn keepalive(&mut self, position: Lsn) {
        if self.open.is_none() {
            self.streamed = self.streamed.max(position);
        }
    }

    fn receive(&mut self, message: Message<'_>, instant: Instant) {
        const OUTSIDE: &str = "pgoutput sends this only within a transaction";

        match message {
            Message::Begin { commit, at, xid } => {
                let xid = self.unseen.latest().widen(xid);
                self.open = Some(RemoteCommit::new(xid, commit, at));
            }
            Message::Delta(delta) => {
                let open = self.open.as_mut().expect(OUTSIDE);
                let relation = self.relations.get(&delta.table);
                let Some(relation) = relation.filter(|_| self.kept_bytes < MAX_KEPT_BYTES) else {
                    open.unlisted.insert(delta.table);
                    return;
                };
                let change = Queued::message(Message::Delta(delta));
                open.bytes += change.bytes();
                self.kept_bytes += change.bytes();
                open.changes.push((relation.clone(), change));
            }
            Message::Truncate(tables) => {
                self.open.as_mut().expect(OUTSIDE).truncated.extend(tables)
            }
            Message::Signal { prefix, content, .. } => {
                if let (Some(Signal::Tag(tag)), Some(open)) =
                    (Signal::parse(prefix, content), &mut self.open)
                {
                    open.tag = Some(tag);
                }
            }
            Message::Commit { end } => {
                let commit = self.open.take().expect(OUTSIDE);
                let tables: BTreeSet<Oid> = commit.tables().collect();
                self.streamed = end;
                if !tables.is_empty() {
                    self.unseen.streamed(commit.xid, commit.lsn, tables.into_iter().collect());
                    self.invisible.push(commit);
                    self.committed_at = instant;
                }
            }
            Message::Relation(relation) => {
                drop(self.relations.insert(relation.oid, relation.into()))
            }
            Message::Origin | Message::Type(..) | Message::Ignored => {}
        }
    }

    fn progress(&self) -> StreamPlace<'_> {
        StreamPlace { unseen: &self.unseen, streamed: self.streamed, pending_from: self.streamed }
    }
}

impl RemoteCommit {
    fn new(xid: Xid, lsn: Lsn, at: Timestamp) -> Self {
        let (truncated, unlisted) = Default::default();
        Self { xid, lsn, at, tag: None, changes: Vec::new(), truncated, unlisted, bytes: 0 }
    }

    fn tables(&self) -> impl Iterator<Item = Oid> {
        let listed = self.changes.iter().map(|(relation, _)| relation.oid);
        listed.chain(self.truncated.union(&self.unlisted).copied())
    }
}
