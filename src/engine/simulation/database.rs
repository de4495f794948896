//! A few small tables, the logs of their two servers, and every state that anyone could have seen them in.

use std::{collections::BTreeMap, rc::Rc};

use chrono::TimeDelta;
use fastrand::Rng;

use super::log::Log;
use crate::order::{Oid, Timestamp};

pub const ACCOUNT: Oid = 0;
pub const ENTRY: Oid = 1;
pub const JOB: Oid = 2;
/// The one table on the remote.
pub const WORKER: Oid = 3;
pub const NAMES: [&str; 4] = ["public.account", "public.entry", "public.job", "public.worker"];
pub const COLUMNS: [[&str; 3]; 4] = [
    ["id", "note", "balance"],
    ["id", "account", "amount"],
    ["id", "worker", "due"],
    ["id", "note", "level"],
];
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Home,
    Remote,
}

/// A span of time in which nothing was written, nothing became visible, and no job fell due.
pub struct Moment {
    pub began_at: Timestamp,
    /// What was visible, and then that with each late commit at home added in turn.
    pub states: Vec<Rc<Tables>>,
}

pub struct Database {
    pub home: Log,
    pub remote: Log,
    /// Of both servers together, as no snapshot can see them.
    pub history: Vec<Moment>,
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

    pub fn apply(&mut self, write: &Write) {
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

    /// As a read has them that sees the remote at another moment.
    pub fn with_workers_of(&self, other: &Self) -> Self {
        let mut tables = self.clone();
        tables.rows[WORKER as usize].clone_from(&other.rows[WORKER as usize]);
        tables
    }

    pub fn with(self: &Rc<Self>, writes: &[Write], now: Timestamp) -> Rc<Self> {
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

impl Side {
    pub const BOTH: [Self; 2] = [Self::Home, Self::Remote];

    pub fn of(table: Oid) -> Self {
        if table == WORKER { Self::Remote } else { Self::Home }
    }
}

impl Database {
    pub fn new(now: Timestamp) -> Self {
        let history = vec![Moment { began_at: now, states: vec![Rc::default()] }];
        Self { home: Log::new(), remote: Log::new(), history }
    }

    pub fn log(&self, side: Side) -> &Log {
        if side == Side::Home { &self.home } else { &self.remote }
    }

    fn log_mut(&mut self, side: Side) -> &mut Log {
        if side == Side::Home { &mut self.home } else { &mut self.remote }
    }

    /// The number of the present moment.
    pub fn moment(&self) -> usize {
        self.history.len() - 1
    }

    pub fn visible(&self) -> &Rc<Tables> {
        &self.history[self.moment()].states[0]
    }

    pub fn has_late_commits(&self) -> bool {
        self.home.has_late_commits() || self.remote.has_late_commits()
    }

    /// A commit that `is_late` stays invisible until [`Self::reveal`].
    pub fn commit(
        &mut self,
        side: Side,
        writes: Vec<Write>,
        is_late: bool,
        now: Timestamp,
        random: &mut Rng,
    ) {
        self.log_mut(side).append(writes, is_late, now, random);
        if is_late {
            self.begin_moment(self.visible().clone(), now);
        } else {
            let last = self.log(side).late().len() - 1;
            self.show(side, last, now);
        }
    }

    /// Makes one late commit visible, on either server.
    pub fn reveal(&mut self, now: Timestamp, random: &mut Rng) {
        let late =
            Side::BOTH.map(|side| (0..self.log(side).late().len()).map(move |at| (side, at)));
        let (side, place) = random.choice(Vec::from_iter(late.into_iter().flatten())).unwrap();
        self.show(side, place, now);
    }

    fn show(&mut self, side: Side, place: usize, now: Timestamp) {
        let before = self.visible().clone();
        let commit = self.log_mut(side).show(place);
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
        for commit in self.home.late() {
            states.push(states[states.len() - 1].with(&commit.writes, now));
        }
        self.history.push(Moment { began_at: now, states });
    }
}
