//! All that outlasts a monitor: the clock, the data, the rules and holds, and what is going wrong.

use std::{
    collections::BTreeMap,
    time::{Duration, Instant},
};

use fastrand::Rng;

use super::{
    catalog::Registered,
    database::{Database, NAMES, Side, Write},
    store::Store,
};
use crate::{
    order::{Lsn, Timestamp},
    rule::{HoldId, RuleId},
};

pub struct Server {
    pub random: Rng,
    pub clock: Clock,
    pub database: Database,
    pub rules: BTreeMap<RuleId, Registered>,
    pub holds: BTreeMap<HoldId, TakenHold>,
    pub matviews: BTreeMap<RuleId, Vec<String>>,
    pub store: Store,
    /// For each table, whether the stream has whole old rows.
    pub has_full_identity: [bool; NAMES.len()],
    pub audit_every: Duration,
    pub weather: Weather,
    /// In flaky weather some answers to this rule are of the wrong kind, and so fail an assertion.
    pub garbled: Option<RuleId>,
    /// The end of the log when Postgres last refused a read of each rule.
    pub refused_at: BTreeMap<RuleId, Lsn>,
    pub is_traced: bool,
}

pub struct Clock {
    began: Instant,
    pub now: Instant,
}

pub struct TakenHold {
    pub rule: RuleId,
    pub version: i64,
    pub parameter: i64,
    pub expires_at: Timestamp,
    /// The numbers of the moments in which it began and ended.
    pub taken_in: usize,
    pub ended_in: Option<usize>,
}

/// The faults that are in force.
#[derive(Debug, Default)]
pub struct Weather {
    /// Some things take a hundred times as long as usual.
    pub is_slow: bool,
    /// Some reads fail, or succeed only as written.
    pub is_flaky: bool,
    /// They are read in pages.
    pub has_large_tables: bool,
    pub has_standby: bool,
    /// Some commits come by replication, with the time of a clock that is an hour off.
    pub has_foreign_commits: bool,
    /// Every read of this rule fails, with this SQLSTATE.
    pub failing: Option<(RuleId, &'static str)>,
    pub is_stalled: bool,
    /// The remote can be read, but gives no stream.
    pub lacks_remote_stream: bool,
}

impl Clock {
    pub fn new() -> Self {
        let began = Instant::now() + Duration::from_secs(60);
        Self { began, now: began }
    }

    pub fn time(&self) -> Timestamp {
        Timestamp::UNIX_EPOCH + Duration::from_secs(1_000_000) + (self.now - self.began)
    }
}

impl Server {
    pub fn pass_time(&mut self, until: Instant) {
        self.clock.now = self.clock.now.max(until);
        self.database.pass_time(self.clock.time());
    }

    /// How long the next thing takes.
    pub fn delay(&mut self) -> Duration {
        let is_slow = self.weather.is_slow && self.random.u32(..4) == 0;
        Duration::from_micros(self.random.u64(100..if is_slow { 200_000 } else { 2_000 }))
    }

    /// The same for a stream, which is now and then further behind than a read will wait for it.
    pub fn stream_delay(&mut self, lag: Duration) -> Duration {
        let lags = self.weather.is_slow && self.one_in(8);
        self.delay() + if lags { lag } else { Duration::ZERO }
    }

    pub fn one_in(&mut self, times: u32) -> bool {
        self.random.u32(..times) == 0
    }

    pub fn commit(&mut self, side: Side, writes: Vec<Write>, is_late: bool) {
        self.trace(format_args!(
            "commit {} at {side:?}, late: {is_late}, {writes:?}",
            self.database.log(side).commits.len() + 1
        ));
        self.database.commit(side, writes, is_late, self.clock.time(), &mut self.random);
    }

    pub fn signal(&mut self, signal: String) {
        self.commit(Side::Home, vec![Write::Signal(signal)], false);
    }

    pub fn trace(&self, line: std::fmt::Arguments<'_>) {
        if self.is_traced {
            println!("{:10.4} {line}", (self.clock.now - self.clock.began).as_secs_f64());
        }
    }
}
