//! Gives updates and deletes the old values that the replica identity leaves out.
//!
//! Postgres still has an old row, for any snapshot that is old enough. So one or two are kept open
//! a little behind the stream, and rows are looked up there by their key.
//!
//! ```text
//! writes of one row      a         b         C
//! the snapshot           ────┤                     has the row as a left it
//! remembered                       b               the row as b left it, and so as C found it
//! ```
//!
//! Writers of one row take turns, so a snapshot sees a prefix of them. The row that `C` found is
//! therefore the last one that was streamed, if we remember it, and otherwise the snapshot's. That
//! holds if the snapshot does not see `C`, and sees each earlier write that we do not remember.
//! Where it may not hold, the delta goes on as it came, and its rules read more.
//!
//! A row need be remembered only until every snapshot has it. But one that has been written is
//! likely to be written again, so it stays for as long as there is room, and then needs no lookup.
//!
//! While a lookup runs, the stream waits in a queue, so that all messages keep their order.

mod pace;
mod queue;
mod table;
mod window;

use std::{
    collections::{BTreeMap, hash_map::Entry},
    sync::Arc,
    time::Instant,
};

use rustc_hash::FxHashMap;

pub use self::queue::{KeptCell, Queued};
use self::{
    pace::Pace,
    queue::Queue,
    table::{OldRow, TableMemory},
    window::{HeldSnapshot, SnapshotWindow},
};
use crate::{
    engine::{
        memory::Memory,
        messages::{Command, Image, Lookup, WindowCommand, WindowNews},
    },
    order::{Lsn, Oid, Snapshot, Unseen, Xid},
    planner::{Inputs, WantedValues},
    postgres::replication::{Delta, Message, Relation},
    rule::RuleId,
};

/// A transaction that changes more rows than this is better served by a complete refresh.
const MAX_LOOKUPS_IN_TRANSACTION: usize = 50_000;
const MAX_KEYS_AT_ONCE: usize = 2_000;
/// Past this, the table that is being written forgets all that it has.
const MAX_REMEMBERED_BYTES: usize = 8 << 20;

/// The rows that are remembered only to spare a lookup may take so small a part of `--memory`.
const SHARE_OF_MEMORY: usize = 4;

#[derive(Default)]
pub struct OldValues {
    memory: Memory,
    tables: FxHashMap<Oid, TableMemory>,
    /// The columns of every table in the stream, since a rule may come to want it.
    relations: FxHashMap<Oid, Relation>,
    wanted: FxHashMap<RuleId, Vec<WantedValues>>,
    window: SnapshotWindow,
    /// Every snapshot that is or will be in use sees what this one does, which is not remembered.
    floor: Arc<Snapshot>,
    remembered_bytes: usize,
    queue: Queue,
    lookup: Option<Asked>,
    pace: Pace,
    /// The transaction whose messages are being passed on, and how many of its rows were looked up.
    open: Option<(Xid, usize)>,
    pub counts: OldValueCounts,
}

/// What takes the stream's messages, once they have their old values.
pub trait Downstream {
    fn progress(&self) -> StreamPlace<'_>;
    /// False if what the stream has of this delta is enough to see that it is no news.
    fn wants_old_values(&self, _: &Delta<'_>) -> bool {
        true
    }
    fn receive(&mut self, message: Message<'_>, instant: Instant);
    /// The server has sent every commit before this position.
    fn keepalive(&mut self, position: Lsn);
}

/// How far the stream of the database in question has come.
#[derive(Clone, Copy)]
pub struct StreamPlace<'a> {
    pub unseen: &'a Unseen,
    pub streamed: Lsn,
    /// The position from which work that arises now is pending.
    pub pending_from: Lsn,
}

/// Counts the updates and deletes whose old values were wanted.
#[derive(Default)]
pub struct OldValueCounts {
    pub found: u64,
    pub missing: u64,
}

/// A lookup, from when it begins until the last message that it is for has been passed on.
struct Asked {
    snapshot: HeldSnapshot,
    /// How many messages at the front of the queue it is for.
    covers: usize,
    tables: Vec<Oid>,
    rows: Option<FxHashMap<Oid, FxHashMap<Inputs, Image>>>,
}

impl OldValues {
    pub fn new(memory: &Memory) -> Self {
        Self { memory: memory.clone(), ..Self::default() }
    }

    /// Takes what a rule's new plan wants, if it has one. A plan may follow a schema change or
    /// a time in which its tables were not published, so all that we know of them is dropped.
    pub fn follow_plan(
        &mut self,
        rule: RuleId,
        all_wanted: Vec<WantedValues>,
        progress: StreamPlace<'_>,
    ) {
        let former = self.wanted.remove(&rule).unwrap_or_default();
        for wanted in &former {
            self.tables.entry(wanted.leaf).and_modify(|table| table.stop_wanting(rule));
        }
        for wanted in &all_wanted {
            let table = self
                .tables
                .entry(wanted.leaf)
                .or_insert_with(|| TableMemory::new(wanted, &self.memory));
            table.want(rule, wanted);
        }
        for &WantedValues { leaf, .. } in former.iter().chain(&all_wanted) {
            self.start_over(leaf, progress);
            if let Entry::Occupied(mut table) = self.tables.entry(leaf) {
                table.get_mut().align(self.relations.get(&leaf));
                if !table.get().is_wanted() {
                    table.remove();
                }
            }
        }
        self.wanted.extend((!all_wanted.is_empty()).then_some((rule, all_wanted)));
    }

    /// Forgets a table's rows. Only a snapshot that sees all that has been streamed will serve it.
    fn start_over(&mut self, oid: Oid, progress: StreamPlace<'_>) {
        let Some(table) = self.tables.get_mut(&oid) else { return };
        let mut unremembered = progress.unseen.touching(|other| other == oid);
        unremembered.extend(self.open.map(|(xid, _)| xid));
        self.remembered_bytes -= table.bytes();
        table.start_over(self.window.want_fresh(progress.pending_from), unremembered);
    }

    /// Takes one message of the stream, and passes it on unless it must wait.
    pub fn receive(&mut self, message: Message<'_>, instant: Instant, to: &mut impl Downstream) {
        if self.queue.is_empty() && !self.needs_lookup(&message, instant, to) {
            self.pass(message, instant, to);
        } else {
            self.queue.push(Queued::message(message), instant);
        }
    }

    fn needs_lookup(&self, message: &Message<'_>, instant: Instant, to: &impl Downstream) -> bool {
        let (Message::Delta(delta), Some((xid, looked_up))) = (message, self.open) else {
            return false;
        };
        looked_up < MAX_LOOKUPS_IN_TRANSACTION
            && self.to_look_up(delta, xid, instant).is_some()
            && to.wants_old_values(delta)
    }

    /// The key of a row that we do not remember, and the oldest snapshot that has it.
    fn to_look_up(
        &self,
        delta: &Delta<'_>,
        xid: Xid,
        instant: Instant,
    ) -> Option<(Inputs, &HeldSnapshot)> {
        let table = self.tables.get(&delta.table).filter(|table| table.may_be_asked(instant))?;
        let snapshot = self.window.held().find(|snapshot| table.is_served_by(snapshot, xid))?;
        Some((table.unknown_key(delta)?, snapshot))
    }

    pub fn keepalive(&mut self, position: Lsn, instant: Instant, to: &mut impl Downstream) {
        match self.queue.is_empty() {
            true => to.keepalive(position),
            false => self.queue.push(Queued::Keepalive(position), instant),
        }
    }

    /// How many messages can be released that end with a commit.
    pub fn whole_transactions_ready(&self) -> usize {
        let answered = self.lookup.as_ref().filter(|asked| asked.rows.is_some());
        answered.map_or(0, |asked| self.queue.up_to_last_commit(asked.covers))
    }

    /// Passes on up to so many messages that need wait no longer, and says if there were any.
    pub fn release(&mut self, limit: usize, instant: Instant, to: &mut impl Downstream) -> bool {
        let mut count = 0;
        while count < limit
            && let Some((queued, arrived_at)) = self.next_ready(instant, to)
        {
            count += 1;
            match queued {
                Queued::Keepalive(position) => to.keepalive(position),
                _ => queued.as_message().into_iter().for_each(|own| self.pass(own, arrived_at, to)),
            }
        }
        count > 0
    }

    /// Also gives when it arrived.
    fn next_ready(&mut self, instant: Instant, to: &impl Downstream) -> Option<(Queued, Instant)> {
        self.lookup.take_if(|asked| asked.covers == 0);
        match &mut self.lookup {
            Some(Asked { rows: None, .. }) => return None,
            Some(asked) => asked.covers -= 1,
            None => {
                let front = self.queue.iter().next()?.as_message();
                if front.is_some_and(|message| self.needs_lookup(&message, instant, to)) {
                    return None;
                }
            }
        }
        self.queue.pop()
    }

    fn pass(&mut self, message: Message<'_>, instant: Instant, to: &mut impl Downstream) {
        match (self.note(&message, to), &message) {
            (Some(old), Message::Delta(delta)) => {
                to.receive(Message::Delta(old.complete(delta)), instant)
            }
            _ => to.receive(message, instant),
        }
    }

    /// For a delta, this gives what is known of the old row.
    fn note(&mut self, message: &Message<'_>, to: &impl Downstream) -> Option<OldRow> {
        let progress = to.progress();
        match message {
            Message::Delta(delta) => return self.pass_delta(delta, to),
            Message::Begin { xid, .. } => {
                self.open = Some((progress.unseen.latest().widen(*xid), 0))
            }
            Message::Commit { .. } => self.open = None,
            Message::Truncate(tables) => {
                tables.iter().for_each(|&oid| self.start_over(oid, progress))
            }
            Message::Relation(relation) => {
                self.relations.insert(relation.oid, relation.clone());
                if let Some(table) = self.tables.get_mut(&relation.oid) {
                    table.align(Some(relation));
                    if table.has_missed_writes() {
                        self.start_over(relation.oid, progress);
                    }
                }
            }
            Message::Origin | Message::Type(..) | Message::Signal { .. } | Message::Ignored => {}
        }
        None
    }

    fn pass_delta(&mut self, delta: &Delta<'_>, to: &impl Downstream) -> Option<OldRow> {
        let table = self.tables.get_mut(&delta.table)?;
        let (xid, looked_up) = self.open.as_mut()?;
        let asked = self.lookup.as_ref().filter(|asked| table.is_served_by(&asked.snapshot, *xid));
        let found = asked.and_then(|asked| asked.rows.as_ref()?.get(&delta.table));
        *looked_up += usize::from(found.is_some());

        self.remembered_bytes -= table.bytes();
        let old = table.take_delta(delta, found, Some(*xid).filter(|&xid| !self.floor.sees(xid)));
        self.remembered_bytes += table.bytes();
        if delta.old.is_some() && !delta.old_is_whole {
            self.counts.found += u64::from(old.is_some());
            self.counts.missing += u64::from(old.is_none() && to.wants_old_values(delta));
        }
        if self.remembered_bytes > MAX_REMEMBERED_BYTES || table.has_missed_writes() {
            self.start_over(delta.table, to.progress());
        }
        old
    }

    pub fn take_news(&mut self, news: WindowNews, instant: Instant) {
        match news {
            WindowNews::Held { id, snapshot, lsn } => {
                self.window.note_held(id, snapshot, lsn, instant)
            }
            WindowNews::Ended(id) => self.window.note_ended(id, instant),
            WindowNews::Found(found) => {
                let asked = self.lookup.as_mut().expect("only a lookup that is under way can end");
                self.pace.end(instant);
                let rows = asked.rows.insert(FxHashMap::default());
                for (oid, found) in asked.tables.iter().zip(found) {
                    match (found, self.tables.get_mut(oid)) {
                        (Some(found), _) => drop(rows.insert(*oid, found.into_iter().collect())),
                        (None, Some(table)) => table.leave_alone(instant),
                        (None, None) => {}
                    }
                }
            }
        }
    }

    /// Turns the snapshots over, and begins the next lookup. Call it once nothing can be released.
    pub fn step(
        &mut self,
        instant: Instant,
        progress: StreamPlace<'_>,
        commands: &mut Vec<Command>,
    ) {
        self.window.step(!self.tables.is_empty(), instant, progress.streamed, commands);
        self.lookup.take_if(|asked| asked.covers == 0);
        if self.lookup.is_none() {
            self.settle_what_all_see();
            let cannot_wait = self.queue.len() >= MAX_KEYS_AT_ONCE || self.queue.is_full();
            let is_due = !self.queue.is_empty() && (cannot_wait || self.pace.is_due(instant));
            if let Some(lookup) = is_due.then(|| self.begin_lookup(instant)).flatten() {
                self.pace.begin(instant);
                commands.push(Command::Window(lookup));
            }
        }
    }

    fn settle_what_all_see(&mut self) {
        let Some(oldest) = self.window.held().next() else { return };
        if !Arc::ptr_eq(&oldest.snapshot, &self.floor) {
            self.floor = oldest.snapshot.clone();
            let share = self.memory.limit() / SHARE_OF_MEMORY / self.tables.len().max(1);
            self.tables.values_mut().for_each(|table| table.settle_seen_by(&self.floor, share));
            self.remembered_bytes = self.tables.values().map(TableMemory::bytes).sum();
        }
    }

    /// A lookup covers the queue as far as one snapshot, and the present layout of each table, will do.
    fn begin_lookup(&mut self, instant: Instant) -> Option<WindowCommand> {
        let mut xid = self.open.filter(|_| !self.queue.is_empty())?.0;
        let mut chosen: Option<&HeldSnapshot> = None;
        let mut keys: BTreeMap<Oid, Vec<Inputs>> = BTreeMap::new();
        let mut key_count = 0;
        let mut covers = 0;
        for message in self.queue.iter().map(Queued::as_message) {
            match message {
                Some(Message::Relation(_)) => break,
                Some(Message::Begin { xid: next, .. }) => xid = chosen?.snapshot.widen(next),
                Some(Message::Delta(delta)) => {
                    if let Some((key, snapshot)) = self.to_look_up(&delta, xid, instant) {
                        if chosen.get_or_insert(snapshot).id != snapshot.id
                            || key_count == MAX_KEYS_AT_ONCE
                        {
                            break;
                        }
                        keys.entry(delta.table).or_default().push(key);
                        key_count += 1;
                    }
                }
                _ => {}
            }
            covers += 1;
        }
        let snapshot = chosen?.clone();
        let id = snapshot.id;
        let tables = keys.keys().copied().collect();
        self.lookup = Some(Asked { snapshot, covers, tables, rows: None });
        let lookup = |(oid, keys)| Lookup { wanted: self.tables[&oid].wanted().clone(), keys };
        Some(WindowCommand::LookUp(id, keys.into_iter().map(lookup).collect()))
    }

    /// A `sync` waits for a snapshot that new rules need, so that the caller's next write is
    /// served.
    pub fn awaited_since(&self) -> Option<Lsn> {
        self.window.awaited_since()
    }

    pub fn is_congested(&self) -> bool {
        self.queue.is_full()
    }

    pub fn wake_at(&self) -> Option<Instant> {
        self.window.wake_at().into_iter().chain(self.rests_until()).min()
    }

    /// If a lookup waits for its time.
    pub fn rests_until(&self) -> Option<Instant> {
        self.pace.wake_at().filter(|_| !self.queue.is_empty())
    }
}
