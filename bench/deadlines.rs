//! From the moment at which a row falls due to its webhook, with an index and without.

use std::time::{Duration, Instant, SystemTime};

use crate::{
    Bench,
    pgbench::Writers,
    samples::{Samples, table},
    support::{Db, Receiver},
};

const JOBS: u32 = 500_000;
const DEADLINES: u32 = 20;
/// More than the second that a rule leaves between its events, and no divisor of its timer.
const APART: Duration = Duration::from_millis(1_130);
const RULE: &str = "SELECT id FROM job WHERE NOT done AND began < now() - interval '1 hour'";
const NEW_JOB: &str = "INSERT INTO job (done, began) VALUES (false, now());";

pub fn measure(bench: &mut Bench) {
    let jobs = JOBS * bench.size;
    let cases = [
        ("no index", false, false),
        ("an index", true, false),
        ("an index, among 1,000 new jobs a second", true, true),
    ];
    let mut delays = <[Samples; 3]>::default();
    for _ in 0..bench.rounds {
        for ((_, has_index, has_load), delays) in cases.into_iter().zip(&mut delays) {
            let db = with_jobs(bench, jobs, has_index);
            let _monitor = db.monitor();
            assert_eq!(db.status("r", "reason").contains("timer"), !has_index);
            let args = ["-M", "prepared", "-T", "3600", "-R", "1000"];
            let _load = has_load.then(|| Writers::start(&db, NEW_JOB, &args));
            time_deadlines(&db, delays);
        }
    }
    table(
        &format!("From a deadline to its webhook, in ms: {DEADLINES} a round, among {jobs} jobs"),
        "With | Delay | Against no index",
    );
    for ((case, ..), delay) in cases.iter().zip(&delays) {
        println!("| {case} | {delay:.1} | {:.4} |", delay.median() / delays[0].median());
    }
}

/// Half are done and old, and the others are not due for an hour.
fn with_jobs(bench: &Bench, jobs: u32, has_index: bool) -> Db {
    let schema = format!(
        "CREATE TABLE job (id serial PRIMARY KEY, done boolean, began timestamptz);
         INSERT INTO job (done, began) SELECT i % 2 = 1, now() - i % 2 * interval '1 day'
         FROM generate_series(1, {jobs}) i"
    );
    let db = Db::on(bench.server.clone(), &schema);
    if has_index {
        db.run("CREATE INDEX ON job (began) WHERE NOT done");
    }
    db.run("VACUUM ANALYZE job");
    bench.server.admin().run("CHECKPOINT");
    db.run(&format!("SELECT invariant.forbid('r', $${RULE}$$)"));
    db
}

/// The server is on this machine, and so has our clock. The planted jobs have the ids below zero.
fn time_deadlines(db: &Db, delays: &mut Samples) {
    let receiver = Receiver::start();
    receiver.add_to(db, "bench");
    db.sync();
    let began = Instant::now();
    let epoch = SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs_f64();
    db.run(&format!(
        "INSERT INTO job SELECT -i, false, to_timestamp({epoch} + i * {}) - interval '1 hour'
         FROM generate_series(1, {DEADLINES}) i",
        APART.as_secs_f64()
    ));
    // Asleep rather than polling, which would take a core from what is being measured.
    std::thread::sleep(APART * (DEADLINES + 1));
    let (mut found, mut received) = (0, 0);
    while found < DEADLINES {
        received += 1;
        let webhook = receiver.until_received(received).swap_remove(received - 1);
        for row in webhook.json["data"]["added"].as_array().unwrap() {
            let due = began + APART * row["id"].as_i64().unwrap().unsigned_abs() as u32;
            delays.add_time(webhook.at.checked_duration_since(due).expect("no alarm is early"));
            found += 1;
        }
    }
}
