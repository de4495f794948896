//! A few small tables, their log of commits, and every state that anyone could have seen them in.

use std::{collections::BTreeMap, rc::Rc};

use chrono::TimeDelta;
use fastrand::Rng;

use crate::order::{Lsn, Oid, Snapshot, Timestamp, Xid};

pub const ACCOUNT: Oid = 0;
pub const ENTRY: Oid = 1;
pub const JOB: Oid = 2;
pub const NAMES: [&str; 3] = ["public.account", "public.entry", "public.job"];
pub const COLUMNS: [[&str; 3]; 3] =
    [["id", "note", "balance"], ["id", "account", "amount"], ["id", "worker", "due"]];
/// The one column that is a time. A row has it in microseconds.
pub const DUE: usize = 2;
/// So few that rows keep meeting.
pub const IDS: i64 = 4;

pub type Row = [i64; 3];

#[derive(Clone, Default)]
pub struct Tables {
    rows: [BTreeMap<i64, Row>; NAMES.len()],
    /// What `now()` is to a query, in microseconds. It moves on only when that makes a difference.
    pub now: i64,
}

#[derive(Debug)]
pub enum Write {
    Row { table: Oid, old: Option<Row>, new: Option<Row> },
    Truncate(Oid),
    Signal(String),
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

/// A span of time in which nothing was written, nothing became visible, and no job fell due.
pub struct Moment {
    pub began_at: Timestamp,
    /// What was visible, and then that with each late commit added in turn.
    pub states: Vec<Rc<Tables>>,
}

pub struct Database {
    pub log: Vec<Commit>,
    pub history: Vec<Moment>,
    /// The commits that are in the log, and not yet visible. They still hold their locks.
    late: Vec<usize>,
    /// Transactions that have an id and have not committed, so that ids commit out of order.
    open: Vec<Xid>,
    next_xid: u64,
    /// One more than the highest id that is visible.
    snapshot_end: Xid,
}

/// A value as Postgres prints it.
pub fn text(table: Oid, column: usize, value: i64) -> String {
    if (table, column) != (JOB, DUE) {
        return value.to_string();
    }
    let time = Timestamp::UNIX_EPOCH + TimeDelta::microseconds(value);
    time.format("%F %T%.6f+00").to_string()
}

impl Tables {
    pub fn rows(&self, table: Oid) -> impl Iterator<Item = Row> {
        self.rows[table as usize].values().copied()
    }

    pub fn get(&self, table: Oid, id: i64) -> Option<Row> {
        self.rows[table as usize].get(&id).copied()
    }

    fn apply(&mut self, write: &Write) {
        match write {
            Write::Row { table, old, new } => {
                let rows = &mut self.rows[*table as usize];
                old.inspect(|old| _ = rows.remove(&old[0]));
                rows.extend(new.map(|new| (new[0], new)));
            }
            Write::Truncate(table) => self.rows[*table as usize].clear(),
            Write::Signal(_) => {}
        }
    }

    fn with(self: &Rc<Self>, writes: &[Write], now: Timestamp) -> Rc<Self> {
        let mut tables = self.clone();
        for write in writes.iter().filter(|write| !matches!(write, Write::Signal(_))) {
            let tables = Rc::make_mut(&mut tables);
            tables.apply(write);
            tables.now = now.timestamp_micros();
        }
        tables
    }

    /// The first microsecond in which one more job is past its time.
    fn next_due(&self) -> Option<i64> {
        self.rows(JOB).map(|job| job[DUE] + 1).filter(|&due| due > self.now).min()
    }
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

impl Database {
    pub fn new(now: Timestamp) -> Self {
        Self {
            log: Vec::new(),
            history: vec![Moment { began_at: now, states: vec![Rc::default()] }],
            late: Vec::new(),
            open: Vec::new(),
            next_xid: 100,
            snapshot_end: Xid(100),
        }
    }

    /// The number of the present moment.
    pub fn moment(&self) -> usize {
        self.history.len() - 1
    }

    pub fn visible(&self) -> &Rc<Tables> {
        &self.history[self.moment()].states[0]
    }

    fn latest(&self) -> Rc<Tables> {
        self.log.last().map_or_else(Rc::default, |commit| commit.after.clone())
    }

    pub fn end(&self) -> Lsn {
        self.log.last().map_or(Lsn(1), Commit::end)
    }

    pub fn snapshot(&self) -> Snapshot {
        let late = self.late.iter().map(|&number| self.log[number].xid);
        Snapshot::new(self.snapshot_end, self.open.iter().copied().chain(late))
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
        self.late.iter().flat_map(|&number| &self.log[number].writes).any(|write| match write {
            Write::Row { table, old, new } => {
                *table == wanted && old.iter().chain(new).any(|row| row[0] == id)
            }
            Write::Truncate(table) => *table == wanted,
            Write::Signal(_) => false,
        })
    }

    /// A commit that `is_late` stays invisible until [`Self::reveal`].
    pub fn commit(&mut self, writes: Vec<Write>, is_late: bool, now: Timestamp, random: &mut Rng) {
        while self.open.len() < 3 {
            self.open.push(Xid(self.next_xid));
            self.next_xid += 1;
        }
        let xid = self.open.remove(random.usize(..self.open.len()));
        let lsn = Lsn(10 * (self.log.len() as u64 + 1));
        let after = self.latest().with(&writes, now);
        self.late.push(self.log.len());
        let steps = vec![[self.latest(), after.clone()]];
        self.log.push(Commit {
            xid,
            lsn,
            at: now,
            writes,
            was_late: is_late,
            is_unpublished: false,
            after,
            steps,
        });
        if is_late {
            self.begin_moment(self.visible().clone(), now);
        } else {
            self.show(self.late.len() - 1, now);
        }
    }

    /// Makes one late commit visible.
    pub fn reveal(&mut self, now: Timestamp, random: &mut Rng) {
        self.show(random.usize(..self.late.len()), now);
    }

    fn show(&mut self, place: usize, now: Timestamp) {
        let before = self.visible().clone();
        let commit = &mut self.log[self.late.remove(place)];
        self.snapshot_end = self.snapshot_end.max(Xid(commit.xid.0 + 1));
        let visible = before.with(&commit.writes, now);
        commit.steps.push([before.clone(), visible.clone()]);
        if !Rc::ptr_eq(&visible, &before) {
            self.begin_moment(visible, now);
        }
    }

    /// Begins a moment for each job that has fallen due by now.
    pub fn pass_time(&mut self, now: Timestamp) {
        let next_due =
            |moment: &Moment| moment.states.iter().filter_map(|own| own.next_due()).min();
        while let Some(due) = next_due(&self.history[self.moment()])
            && due <= now.timestamp_micros()
        {
            let visible = Tables { now: due, ..Tables::clone(self.visible()) };
            self.begin_moment(visible.into(), Timestamp::UNIX_EPOCH + TimeDelta::microseconds(due));
        }
    }

    fn begin_moment(&mut self, visible: Rc<Tables>, now: Timestamp) {
        let mut states = vec![visible];
        for &number in &self.late {
            states.push(states[states.len() - 1].with(&self.log[number].writes, now));
        }
        self.history.push(Moment { began_at: now, states });
    }
}
