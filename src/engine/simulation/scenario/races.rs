//! Writers on both servers whose commits fall between the two snapshots of a read.

use std::time::Duration;

use super::Scenario;
use crate::{
    engine::simulation::{
        database::{IDS, JOB, Side, WORKER, Write},
        process::Process,
        promises::jobs::check_is_believed,
    },
    order::Oid,
};

/// Somewhat longer than a row that is never at rest may be withheld.
const RACE: Duration = Duration::from_millis(6_500);

impl Scenario {
    /// A worker comes, gets a job, loses it and goes. That job never lacks its worker, but a read
    /// that sees the two servers at different moments may find that it does.
    pub(super) fn hire_and_dismiss(&mut self) {
        let [job, worker] = [(); 2].map(|()| self.server.random.i64(0..IDS));
        self.put(WORKER, worker, Some([0, 1]));
        self.pause_up_to(1_000);
        self.put_job(job, worker);
        self.pause_up_to(6_000);
        self.put(JOB, job, None);
        self.pause_up_to(1_000);
        self.put(WORKER, worker, None);
    }

    /// For a while no read is left in peace. One job always lacks its worker, and changes during
    /// each read. Another never does, but seems to whenever home is read first.
    pub(super) fn race_every_read(&mut self) {
        let [restless, innocent] = [0, 1];
        let until = self.server.clock.now + RACE;
        self.put(WORKER, restless, None);
        self.put_job(restless, restless);
        while self.server.clock.now < until {
            self.put(WORKER, innocent, Some([0, 1]));
            self.put_job(innocent, innocent);
            self.run_until(until, Process::is_between_snapshots);
            self.put_job(restless, restless);
            self.put(JOB, innocent, None);
            self.put(WORKER, innocent, None);
            self.run_until(until, |process| !process.is_between_snapshots());
        }
        check_is_believed(restless, &self.server);
    }

    fn put_job(&mut self, id: i64, worker: i64) {
        self.put(JOB, id, Some([worker, self.server.clock.time().timestamp_micros()]));
    }

    /// It heeds no locks, so there must be no late commits.
    fn put(&mut self, table: Oid, id: i64, values: Option<[i64; 2]>) {
        let old = self.server.database.visible().get(table, id);
        let new = values.map(|[second, third]| [id, second, third]);
        if old != new {
            self.server.commit(Side::of(table), vec![Write::Row { table, old, new }], false);
        }
    }
}
