//! Follows the stream, transaction by transaction: deltas go to the rules, and signals to the
//! catalog watcher.

use std::time::Instant;

use chrono::TimeDelta;
use smallvec::SmallVec;

use super::{
    old_values::{Downstream, StreamPlace},
    signal::Signal,
};
use crate::{
    engine::{
        blame::{CommitTime, Transaction},
        messages::{Command, ForWatcher, Hint, HintedHolds, Outputs},
        rules::Rules,
        world::World,
    },
    order::{Lsn, Oid, Timestamp},
    postgres::replication::{Delta, Message},
};

/// A commit that is older than this when it arrives is part of a backlog.
const BEHIND: TimeDelta = TimeDelta::milliseconds(500);
/// How far our estimate of the server's clock may be behind it.
const CLOCK_MARGIN: TimeDelta = TimeDelta::milliseconds(250);

#[derive(Default)]
pub struct Intake {
    open: Option<OpenTransaction>,
    /// When the last transaction to arrive was committed, until the server has no more to send.
    arriving: Option<Timestamp>,
    pub counts: StreamCounts,
    /// Some watched table has changed.
    pub was_busy: bool,
}

#[derive(Default)]
pub struct StreamCounts {
    pub transactions: u64,
    pub deltas: u64,
    /// The deltas that concerned no rule.
    pub filtered: u64,
}

struct OpenTransaction {
    txn: Transaction,
    tables: SmallVec<[Oid; 4]>,
    /// `Some` if it has changed rules or holds.
    holds: Option<HintedHolds>,
    sync_marker: Option<Lsn>,
}

impl Intake {
    pub fn is_in_transaction(&self) -> bool {
        self.open.is_some()
    }

    pub fn is_behind(&self, server_time: Timestamp) -> bool {
        self.arriving.is_some_and(|committed_at| server_time - committed_at > BEHIND)
    }
}

/// The home database's stream, on its way to the rules.
pub struct ToRules<'a> {
    pub intake: &'a mut Intake,
    pub world: &'a mut World,
    pub rules: &'a mut Rules,
    pub outputs: &'a mut Outputs,
}

impl Downstream for ToRules<'_> {
    fn progress(&self) -> StreamPlace<'_> {
        self.world.progress()
    }

    fn wants_old_values(&self, delta: &Delta<'_>) -> bool {
        self.rules.want_old_values(delta)
    }

    fn keepalive(&mut self, position: Lsn) {
        if self.intake.open.is_none() {
            self.world.streamed = self.world.streamed.max(position);
            self.intake.arriving = None;
        }
    }

    fn receive(&mut self, message: Message<'_>, instant: Instant) {
        let Self { intake, world, rules, outputs } = self;
        const OUTSIDE: &str = "pgoutput sends this only within a transaction";
        match message {
            Message::Begin { commit, at, xid } => {
                assert!(intake.open.is_none(), "pgoutput sends one transaction at a time");
                intake.arriving = Some(at);
                // It is in the future if the server's clock has been set back since.
                let plausible = at.min(world.server_time(instant) + CLOCK_MARGIN);
                let time = CommitTime { stated: at, earliest: plausible, latest: plausible };
                intake.open = Some(OpenTransaction {
                    txn: Transaction::new(
                        world.database.clone(),
                        world.unseen.latest().widen(xid),
                        commit,
                        time,
                    ),
                    tables: SmallVec::new(),
                    holds: None,
                    sync_marker: None,
                });
            }
            Message::Origin => {
                let time = &mut intake.open.as_mut().expect(OUTSIDE).txn.time;
                time.earliest = world.stream_time;
                time.latest = world.server_time(instant);
                intake.arriving = None;
            }
            Message::Delta(mut delta) => {
                let open = intake.open.as_mut().expect(OUTSIDE);
                if !open.tables.contains(&delta.table) {
                    open.tables.push(delta.table);
                }
                open.txn.note_delta(&delta);
                let concerned_a_rule = rules.route(&mut delta, &mut open.txn);
                intake.counts.deltas += 1;
                intake.counts.filtered += u64::from(!concerned_a_rule);
            }
            Message::Truncate(tables) => {
                intake.open.as_mut().expect(OUTSIDE).lose_track_of(&tables, true, rules);
            }
            Message::Signal { lsn, prefix, content } => {
                if let Some(signal) = Signal::parse(prefix, content) {
                    let open = intake.open.as_mut().expect(OUTSIDE);
                    open.take_signal(signal, lsn, rules, &mut outputs.for_watcher);
                }
            }
            Message::Commit { end } => {
                let open = intake.open.take().expect(OUTSIDE);
                intake.counts.transactions += 1;
                intake.was_busy |= !open.tables.is_empty();
                open.commit((end, instant), world, rules, outputs);
            }
            Message::Type(oid, sql) => rules.name_type(oid, sql),
            Message::Relation(relation) => rules.describe(relation),
            Message::Ignored => {}
        }
    }
}

impl OpenTransaction {
    /// This transaction may have changed any row of these tables.
    fn lose_track_of(&mut self, tables: &[Oid], is_truncated: bool, rules: &mut Rules) {
        self.txn.changes += u64::from(is_truncated);
        rules.lose_track_of(tables, is_truncated, &mut self.txn);
        self.tables.extend_from_slice(tables);
    }

    fn take_signal(
        &mut self,
        signal: Signal,
        lsn: Lsn,
        rules: &mut Rules,
        for_watcher: &mut ForWatcher,
    ) {
        let no_holds = HintedHolds::Listed(Vec::new());
        match signal {
            Signal::Rules => drop(self.holds.get_or_insert(no_holds)),
            Signal::Hold(id) => self.holds.get_or_insert(no_holds).add(id),
            Signal::Sync => self.sync_marker = Some(lsn),
            Signal::Tag(tag) => self.txn.tag = Some(tag),
            Signal::Unpublish(table) => {
                self.lose_track_of(&[table], false, rules);
                for_watcher.catalog = true;
            }
        }
    }

    fn commit(
        self,
        (end, instant): (Lsn, Instant),
        world: &mut World,
        rules: &mut Rules,
        Outputs { for_watcher, commands, .. }: &mut Outputs,
    ) {
        let Self { mut txn, tables, holds, sync_marker } = self;
        rules.commit(&mut txn);
        for_watcher.hints.extend(holds.map(|holds| Hint { xid: txn.xid, lsn: txn.lsn, holds }));
        if sync_marker.is_some_and(|marker| world.syncs.add(marker, txn.lsn, txn.time.latest)) {
            world.remotes.add_sync(txn.lsn, instant);
            commands.extend(world.remotes.names().cloned().map(Command::LookAt));
            for_watcher.sync = for_watcher.sync.max(world.remotes.take_passed_sync());
        }
        world.unseen.streamed(txn.xid, txn.lsn, tables);
        world.streamed = end;
        world.stream_time = txn.time.earliest;
        txn.end();
    }
}
