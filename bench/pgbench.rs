//! Eight writers.

use std::{io::Write, time::Instant};

use tempfile::NamedTempFile;

use crate::support::{Db, Monitor};

/// They are stopped when this is dropped.
pub struct Writers {
    pgbench: Monitor,
    began: Instant,
    _script: NamedTempFile,
}

impl Writers {
    pub fn start(db: &Db, script: &str, args: &[&str]) -> Self {
        let mut file = NamedTempFile::new().unwrap();
        file.write_all(script.as_bytes()).unwrap();
        let mut command = db.server.client("pgbench");
        command.args(["-n", "-c", "8", "-f"]).arg(file.path()).args(args).arg(db.url());
        Self { began: Instant::now(), pgbench: Monitor::spawn(&mut command), _script: file }
    }

    /// Waits for their end, and gives their runs of the script a second until `catch_up` has
    /// returned.
    pub fn rate(self, catch_up: impl FnOnce()) -> f64 {
        let began = self.began;
        let count = self.count();
        catch_up();
        count / began.elapsed().as_secs_f64()
    }

    /// Waits for their end, and gives how often they have run the script.
    pub fn count(mut self) -> f64 {
        assert_eq!(self.pgbench.wait(), Some(0), "{}", self.pgbench.log());
        let report = self.pgbench.log();
        let count = report
            .lines()
            .find_map(|line| line.strip_prefix("number of transactions actually processed: "));
        count.unwrap().parse::<f64>().unwrap()
    }
}
