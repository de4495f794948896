//! What could make cost follow something other than the writes: partitions, locks, wide rows and
//! many rules. Each stands beside the same without it.

use std::time::{Duration, Instant};

use crate::{
    Bench,
    samples::{Samples, table},
    support::{Db, Monitor, Receiver},
};

const T: &str = "CREATE TABLE t (id int PRIMARY KEY, n int, note text)";
const STREAM: &str = "SELECT id FROM t WHERE n < 0";
const KEYED: &str = "SELECT id FROM t WHERE floor(n) < 0";
const ALARMS: usize = 30;
const IDLE: Duration = Duration::from_secs(10);

pub fn measure(bench: &mut Bench) {
    partitions(bench);
    locks(bench);
    wide_rows(bench);
    many_rules(bench);
}

/// A database whose row 1 of `t` can be flipped.
struct Watched {
    _monitor: Monitor,
    db: Db,
    receiver: Receiver,
}

impl Watched {
    fn new(bench: &Bench, schema: &str) -> Self {
        let db = Db::on(bench.server.clone(), schema);
        db.run("INSERT INTO t VALUES (1, 1)");
        let receiver = Receiver::start();
        receiver.add_to(&db, "bench");
        Self { _monitor: db.monitor(), db, receiver }
    }

    fn time_alarms(&self, times: &mut Samples) {
        for _ in 0..ALARMS {
            std::thread::sleep(Duration::from_millis(fastrand::u64(30..90)));
            let received = self.receiver.requests().len();
            self.db.run("BEGIN; UPDATE t SET n = -n WHERE id = 1");
            let sent = Instant::now();
            self.db.run("COMMIT");
            times.add_time(self.receiver.until_received(received + 1)[received].at - sent);
        }
    }

    /// The share of one core that the monitor's backends take, in percent.
    fn idle_load(&self) -> f64 {
        let pids = self.db.rows(
            "SELECT pid FROM pg_stat_activity WHERE datname = current_database() \
             AND application_name = 'pginvariant'",
        );
        let nanoseconds = |pid: &String| {
            let counters = std::fs::read_to_string(format!("/proc/{pid}/schedstat")).ok()?;
            counters.split(' ').next()?.parse::<f64>().ok()
        };
        let used = || pids.iter().filter_map(nanoseconds).sum::<f64>();
        let before = used();
        std::thread::sleep(IDLE);
        100.0 * (used() - before) / IDLE.as_nanos() as f64
    }
}

fn partitions(bench: &Bench) {
    table(
        "One rule over partitions",
        "Partitions | Idle, % of a server core | `stream` alarm (ms) | `keyed` alarm (ms)",
    );
    for count in [1, 2000] {
        let watched = Watched::new(
            bench,
            &format!(
                "{T} PARTITION BY LIST (id); CREATE TABLE t1 PARTITION OF t FOR VALUES IN (1)"
            ),
        );
        watched.db.run(&format!(
            "DO $$ BEGIN FOR i IN 2..{count} LOOP
                 EXECUTE format('CREATE TABLE t%1$s PARTITION OF t FOR VALUES IN (%1$s)', i); \
                 COMMIT;
             END LOOP; END $$"
        ));
        let [mut idle, mut stream, mut keyed] = <[Samples; 3]>::default();
        for _ in 0..bench.rounds {
            for (query, times) in [(KEYED, &mut keyed), (STREAM, &mut stream)] {
                watched.db.forbid("r", query);
                watched.time_alarms(times);
            }
            idle.add(watched.idle_load());
        }
        println!("| {count} | {idle:.1} | {stream:.1} | {keyed:.1} |");
    }
}

fn locks(bench: &Bench) {
    let watched = Watched::new(bench, &format!("{T}; CREATE TABLE busy (n int)"));
    watched.db.forbid("r", KEYED);
    watched.db.change(
        "SELECT invariant.forbid('polled' || i, 'TABLE busy', recheck => '1 s') \
             FROM generate_series(1, 30) i",
    );
    let migration = watched.db.session("monitor");
    let [mut free, mut locked] = <[Samples; 2]>::default();
    for _ in 0..bench.rounds {
        watched.time_alarms(&mut free);
        migration.run("BEGIN; LOCK busy");
        watched.time_alarms(&mut locked);
        migration.run("COMMIT");
        watched.db.sync();
    }
    table("An alarm beside 30 polled rules, in ms", "Their table is free | It is locked | Ratio");
    println!("| {free:.1} | {locked:.1} | {:.2} |", locked.median() / free.median());
}

fn wide_rows(bench: &Bench) {
    table("30,000 offending rows", "Bytes in each | Peak memory (MB)");
    for bytes in [10, 10_000] {
        let db = Db::on(bench.server.clone(), T);
        let monitor = db.monitor();
        db.forbid("r", "SELECT * FROM t WHERE n < 0");
        db.change(&format!(
            "INSERT INTO t SELECT i, -1, repeat('x', {bytes}) FROM generate_series(1, 30000) i"
        ));
        assert_eq!(db.status("r", "row_count"), "30000");
        println!("| {bytes} | {} |", monitor.memory("VmHWM") / 1024);
    }
}

/// Five usual tests on each table. The peer is `check`, which runs each query once.
fn many_rules(bench: &Bench) {
    const TABLES: u32 = 351;
    let [mut check, mut doctor, mut start] = <[Samples; 3]>::default();
    for _ in 0..bench.rounds {
        let db = Db::on(bench.server.clone(), "");
        let texts: String = (1..=10).map(|n| format!(", c{n} text")).collect();
        for number in 0..TABLES {
            let own = format!("t{number}");
            let parent = format!("t{}", number / 2);
            let queries = [
                format!("SELECT * FROM {own} WHERE n IS NULL"),
                format!(
                    "SELECT code, count(*) FROM {own} WHERE code IS NOT NULL GROUP BY code \
                     HAVING count(*) > 1"
                ),
                format!(
                    "WITH a AS (SELECT state, count(*) FROM {own} GROUP BY 1) SELECT * FROM a \
                     WHERE state NOT IN ('a', 'b')"
                ),
                format!(
                    "SELECT c.parent FROM {own} c LEFT JOIN {parent} p ON p.id = c.parent \
                     WHERE p.id IS NULL"
                ),
                format!(
                    "SELECT id FROM {parent} p WHERE n <> (SELECT sum(n) FROM {own} c \
                     WHERE c.parent = p.id)"
                ),
            ];
            let rules: String = queries
                .iter()
                .zip(1..)
                .map(|(query, n)| format!("SELECT invariant.forbid('{own}_{n}', $${query}$$);"))
                .collect();
            db.run(&format!(
                "CREATE TABLE {own} (id int PRIMARY KEY, parent int, n numeric, state text, code \
                 text{texts}); {rules}"
            ));
        }
        check.time(|| drop(db.cli(&["check"]).succeeded()));
        doctor.time(|| drop(db.cli(&["doctor"]).succeeded()));
        start.time(|| drop(db.monitor()));
        assert_eq!(db.text("SELECT DISTINCT state FROM invariant.status"), "ok");
    }
    table(
        &format!("{} rules over {TABLES} empty tables, in ms", TABLES * 5),
        "`check` | `doctor` | Ratio | First start, until `sync` | Ratio",
    );
    println!(
        "| {check} | {doctor} | {:.1} | {start} | {:.1} |",
        doctor.median() / check.median(),
        start.median() / check.median()
    );
}
