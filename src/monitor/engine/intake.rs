//! The stream's side of the engine: deltas through the filter to the rules, and signals to the survey.

use chrono::TimeDelta;
use smallvec::SmallVec;

use super::{Barrier, Engine};
use crate::{
    metrics::METRICS,
    monitor::{dialogue::Hint, signal::Signal},
    order::{Lsn, Oid},
    replication::Message,
    rule::RuleId,
    tally::Transaction,
};

const BEHIND: TimeDelta = TimeDelta::milliseconds(500);

/// The transaction that is being streamed.
pub struct Open {
    txn: Transaction,
    tables: SmallVec<[Oid; 4]>,
    /// Rules that must be told when it ends.
    to_commit: SmallVec<[RuleId; 4]>,
    hint: Option<Hint>,
    sync: Option<Lsn>,
}

impl Engine {
    pub fn keepalive(&mut self, position: Lsn) {
        if self.open.is_none() {
            (self.world.streamed, self.arriving) = (self.world.streamed.max(position), None);
        }
    }

    /// What is arriving is old, and no commit is waiting for us to confirm it.
    pub fn is_behind(&self) -> bool {
        !self.synchronous && self.arriving.is_some_and(|committed_at| self.time() - committed_at > BEHIND)
    }

    pub fn receive(&mut self, message: Message<'_>) {
        match (message, &mut self.open) {
            (Message::Begin { commit, at, xid }, open) => {
                self.arriving = Some(at);
                let txn = Transaction::new(self.world.unseen.latest().widen(xid), commit, at);
                *open = Some(Open { txn, tables: SmallVec::new(), to_commit: SmallVec::new(), hint: None, sync: None });
            }
            (Message::Delta(mut delta), Some(open)) => {
                if !open.tables.contains(&delta.table) {
                    open.tables.push(delta.table);
                }
                let mut matters = false;
                self.filter.route(&mut delta, |rule, occurrence, change| {
                    let Some(watch) = self.watches.get_mut(&rule) else { return };
                    if !watch.tally.is_concerned(occurrence, change) {
                        return;
                    }
                    matters = true;
                    if watch.tally.touch(occurrence, change, &mut open.txn) && !open.to_commit.contains(&rule) {
                        open.to_commit.push(rule);
                    }
                    self.stirred.insert(rule);
                });
                METRICS.deltas.inc();
                METRICS.deltas_filtered.inc_by((!matters).into());
            }
            (Message::Truncate(tables), Some(open)) => {
                for (&rule, watch) in &mut self.watches {
                    if watch.tally.plan().is_some_and(|plan| tables.iter().any(|&table| plan.reads(table))) {
                        watch.tally.truncate(&mut open.txn);
                        self.stirred.insert(rule);
                    }
                }
                open.tables.extend(tables);
            }
            (Message::Signal { lsn, prefix, content }, Some(open)) => {
                let hint = || Hint { xid: open.txn.xid, lsn: open.txn.lsn, holds: Vec::new() };
                match Signal::parse(prefix, content) {
                    Some(Signal::Rules) => drop(open.hint.get_or_insert_with(hint)),
                    Some(Signal::Hold(id)) => open.hint.get_or_insert_with(hint).holds.push(id),
                    Some(Signal::Sync) => open.sync = Some(lsn),
                    Some(Signal::Tag(tag)) => open.txn.tag = Some(tag),
                    None => {}
                }
            }
            (Message::Commit { end }, _) => self.commit(end),
            (Message::Relation(relation), _) => self.filter.describe(relation),
            _ => {}
        }
    }

    fn commit(&mut self, end: Lsn) {
        let Some(Open { mut txn, tables, to_commit, hint, sync }) = self.open.take() else { return };
        for rule in to_commit {
            if let Some(watch) = self.watches.get_mut(&rule) {
                watch.tally.commit(&mut txn);
            }
        }
        if let Some(hint) = hint {
            self.asks.ask(|asked| asked.hints.push(hint));
        }
        METRICS.transactions.inc();
        self.was_busy |= !tables.is_empty();
        let world = &mut self.world;
        if let Some(marker) = sync.filter(|marker| *marker > self.synced) {
            world.barriers.push_back(Barrier { marker, commit: txn.lsn, surveyed: false });
            self.asks.ask(|asked| asked.sync = Some(txn.lsn));
        }
        world.unseen.streamed(txn.xid, txn.lsn, tables);
        (world.streamed, world.stream_time) = (end, world.stream_time.max(txn.at));
        txn.end();
    }
}
