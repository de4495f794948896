//! One server's commits, and which of them are visible.

use std::rc::Rc;

use fastrand::Rng;

use super::database::{IDS, JOB, Tables, Write};
use crate::order::{Lsn, Oid, Snapshot, Timestamp, Xid};

pub struct Log {
    pub commits: Vec<Commit>,
    /// The commits that are in the log, and not yet visible. They still hold their locks.
    late: Vec<usize>,
    /// Transactions that have an id and have not committed, so that ids commit out of order.
    open: Vec<Xid>,
    next_xid: u64,
    /// One more than the highest id that is visible.
    snapshot_end: Xid,
}

pub struct Commit {
    pub xid: Xid,
    pub lsn: Lsn,
    pub at: Timestamp,
    pub writes: Vec<Write>,
    pub was_late: bool,
    /// The stream lacks its rows, since their table was out of the publication.
    pub is_unpublished: bool,
    /// The tables with every commit up to this one, as a standby has them.
    pub after: Rc<Tables>,
    /// The tables before it and after it: in the order of the log, and then as it became visible.
    pub steps: Vec<[Rc<Tables>; 2]>,
}

impl Commit {
    pub fn end(&self) -> Lsn {
        Lsn(self.lsn.0 + 5)
    }

    /// The position of its signal.
    pub fn marker(&self) -> Lsn {
        Lsn(self.lsn.0 - 1)
    }
}

impl Log {
    pub fn new() -> Self {
        Self {
            commits: Vec::new(),
            late: Vec::new(),
            open: Vec::new(),
            next_xid: 100,
            snapshot_end: Xid(100),
        }
    }

    fn latest(&self) -> Rc<Tables> {
        self.commits.last().map_or_else(Rc::default, |commit| commit.after.clone())
    }

    pub fn end(&self) -> Lsn {
        self.commits.last().map_or(Lsn(1), Commit::end)
    }

    pub fn snapshot(&self) -> Snapshot {
        let late = self.late().map(|commit| commit.xid);
        Snapshot::new(self.snapshot_end, self.open.iter().copied().chain(late))
    }

    pub fn late(&self) -> impl ExactSizeIterator<Item = &Commit> {
        self.late.iter().map(|&number| &self.commits[number])
    }

    pub fn has_late_commits(&self) -> bool {
        !self.late.is_empty()
    }

    /// A few changes to rows that no late commit has locked.
    pub fn random_writes(&self, among: &[Oid], now: Timestamp, random: &mut Rng) -> Vec<Write> {
        let mut tables = Tables::clone(&self.latest());
        let mut writes = Vec::new();
        for _ in 0..random.u32(1..=3) {
            let table = *random.choice(among).unwrap();
            let last = match table {
                JOB if random.bool() => now.timestamp_micros() + random.i64(-5_000..20_000),
                JOB => now.timestamp_micros() + random.i64(0..1_500_000),
                _ => random.i64(-1..=3),
            };
            let id = random.i64(0..IDS);
            let old = tables.get(table, id);
            let mut new = Some([id, random.i64(0..IDS), last]);
            match (old, random.u32(..10)) {
                (Some(_), 0 | 1) => new = None,
                (Some([_, b, c]), 2) => new = Some([random.i64(0..IDS), b, c]),
                (Some([_, _, c]), 3) => new = Some([id, random.i64(0..IDS), c]),
                (Some([_, b, _]), 4..8) => new = Some([id, b, last]),
                _ => {}
            }
            let new_id = new.map_or(id, |new| new[0]);
            let collides = new_id != id && tables.get(table, new_id).is_some();
            if !collides && !self.is_locked(table, id) && !self.is_locked(table, new_id) {
                let write = Write::Row { table, old, new };
                tables.apply(&write);
                writes.push(write);
            }
        }
        writes
    }

    fn is_locked(&self, wanted: Oid, id: i64) -> bool {
        self.late().flat_map(|commit| &commit.writes).any(|write| match write {
            Write::Row { table, old, new } => {
                *table == wanted && old.iter().chain(new).any(|row| row[0] == id)
            }
            Write::Truncate(table) => *table == wanted,
            Write::Signal(_) => false,
        })
    }

    /// It is the last of the late commits, until [`Self::show`].
    pub fn append(&mut self, writes: Vec<Write>, was_late: bool, now: Timestamp, random: &mut Rng) {
        while self.open.len() < 3 {
            self.open.push(Xid(self.next_xid));
            self.next_xid += 1;
        }
        let xid = self.open.remove(random.usize(..self.open.len()));
        let lsn = Lsn(10 * (self.commits.len() as u64 + 1));
        let after = self.latest().with(&writes, now);
        let steps = vec![[self.latest(), after.clone()]];
        self.late.push(self.commits.len());
        self.commits.push(Commit {
            xid,
            lsn,
            at: now,
            writes,
            was_late,
            is_unpublished: false,
            after,
            steps,
        });
    }

    /// Makes one of the late commits visible, by its place among them.
    pub fn show(&mut self, place: usize) -> &mut Commit {
        let commit = &mut self.commits[self.late.remove(place)];
        self.snapshot_end = self.snapshot_end.max(Xid(commit.xid.0 + 1));
        commit
    }
}
