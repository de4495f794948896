//! Time and order: what is streamed, what is visible, and what a restart remembers.

use nix::sys::signal::Signal;

use crate::{
    events::{ALL_VIOLATED, NEGATIVE, T, watch_negative},
    support::{Db, LOST_CONNECTIONS, Monitor, Server, expect_warnings, postgres},
};

#[test]
fn a_commit_that_is_streamed_before_it_is_visible_is_reported_once_it_is() {
    let db = Db::on(Server::own(""), &format!("{T}; CREATE TABLE other (id int PRIMARY KEY)"));
    let monitor = db.monitor();
    watch_negative(&db);
    db.change("SET synchronous_commit = local");
    db.server.set("synchronous_standby_names", "nobody");
    // Commits wait only once the checkpointer has taken the setting, as it does before a
    // checkpoint.
    db.server.admin().run("CHECKPOINT");
    let stuck = db.in_background("UPDATE t SET n = -1");
    db.until("EXISTS (SELECT FROM pg_stat_activity WHERE wait_event = 'SyncRep')");

    db.forbid("meanwhile", NEGATIVE[0].1);
    db.forbid("other", "SELECT FROM other WHERE floor(id) = 1");
    db.change("INSERT INTO other VALUES (1)");
    assert_eq!(
        db.text("SELECT name FROM invariant.status WHERE state = 'violated' ORDER BY 1"),
        "other\nstream"
    );

    monitor.terminate();
    let _monitor = db.monitor();
    db.server.set("synchronous_standby_names", "");
    stuck.join().unwrap().unwrap();
    db.until(
        "(SELECT count(*) FROM invariant.status WHERE state = 'violated') = 7 \
         AND state = 'violated' FROM invariant.holds",
    );
    assert_eq!(db.history("stream"), "violated");
}

#[test]
fn what_was_written_before_its_table_was_published_is_reported_after_its_commit() {
    for (ending, restart) in
        [("COMMIT", false), ("COMMIT", true), ("PREPARE TRANSACTION 'blind'", false)]
    {
        let (db, mut monitor) = Db::monitored(&format!("{T}; INSERT INTO t VALUES (1, 1)"));
        let writer = db.session("monitor");
        writer.run("BEGIN; SAVEPOINT s; UPDATE t SET n = -1");
        if ending != "COMMIT" {
            writer.run(ending);
        }
        watch_negative(&db);
        db.sync();
        if restart {
            drop(monitor);
            monitor = db.monitor();
        }
        assert_eq!(
            db.text(
                "SELECT DISTINCT state, strategy, reason ~ 'still open' FROM invariant.status \
                 WHERE name <> 'poll'"
            ),
            "ok|poll|t"
        );
        writer.run(if ending == "COMMIT" { ending } else { "COMMIT PREPARED 'blind'" });
        db.until(ALL_VIOLATED);
        db.until("bool_and(name = strategy) FROM invariant.status WHERE name <> 'held'");
        drop(monitor);
    }
}

#[test]
fn what_was_written_before_a_rule_was_registered_is_reported_after_its_commit() {
    let (db, _monitor) = Db::monitored(&format!("{T}; INSERT INTO t VALUES (1, 1)"));
    db.forbid("publisher", "SELECT FROM t WHERE id < 0");
    let writer = db.session("monitor");
    writer.run("BEGIN; INSERT INTO t VALUES (2, -1)");
    NEGATIVE.iter().for_each(|(name, query)| db.forbid(name, query));
    writer.run("COMMIT");
    db.until("count(*) = 4 FROM invariant.status WHERE state = 'violated' AND name = strategy");
}

#[test]
fn transaction_ids_are_right_with_an_epoch() {
    let server = Server::own("");
    server.stop("fast");
    postgres::run(server.command("pg_resetwal").args(["-e", "3", "data"])).unwrap();
    server.start().unwrap();
    let db = Db::on(server, T);
    let _monitor = db.monitor();
    watch_negative(&db);
    db.sync();
    let guilty = db.commit("UPDATE t SET n = -1");
    db.until(ALL_VIOLATED);
    assert!(guilty.parse::<u64>().unwrap() > 3 << 32);
    assert_eq!(
        db.text("SELECT DISTINCT data -> 'cause' -> 0 ->> 'xid' FROM invariant.events"),
        guilty
    );
}

#[test]
fn a_change_made_while_the_monitor_is_down_is_reported_once() {
    let (db, monitor) = Db::monitored(T);
    watch_negative(&db);
    db.sync();
    monitor.terminate();
    assert_eq!(db.text("SELECT live FROM invariant.monitor"), "f");
    db.run("UPDATE t SET n = -1");
    (0..3).for_each(|_| drop(db.monitor()));
    assert_eq!(db.text(&format!("SELECT {ALL_VIOLATED}, count(*) FROM invariant.events")), "t|6");
}

#[test]
fn kill_9_at_any_moment_loses_no_commit_of_a_stream_rule_and_repeats_none() {
    let (db, monitor) = Db::monitored(&format!("{T}; INSERT INTO t VALUES (1, 1)"));
    db.forbid("r", NEGATIVE[0].1);
    drop(monitor);
    let writer = db.in_background(
        "DO $$ BEGIN FOR i IN 1..600 LOOP UPDATE t SET n = -n; COMMIT; PERFORM pg_sleep(0.005); \
         END LOOP; END $$",
    );
    let mut rng = fastrand::Rng::with_seed(1);
    while !writer.is_finished() {
        let _monitor = Monitor::start(&db.url(), &[]);
        std::thread::sleep(std::time::Duration::from_millis(rng.u64(50..500)));
    }
    let _monitor = db.monitor();
    db.agrees("many kills");
    assert_eq!(
        db.text(
            "SELECT count(*), count(DISTINCT data -> 'cause' -> -1 -> 'xid') FROM invariant.events"
        ),
        "600|600"
    );
}

#[test]
fn a_huge_transaction_takes_little_memory() {
    let (db, monitor) = Db::monitored(T);
    watch_negative(&db);
    db.sync();
    let before = monitor.memory("VmHWM");
    db.change(
        "INSERT INTO t SELECT i, CASE WHEN i = 150000 THEN -1 ELSE i END, repeat('x', 200) \
         FROM generate_series(2, 200000) i",
    );
    db.agrees("a huge insert");
    // Its deltas are some 47 MB.
    assert!(monitor.memory("VmHWM") - before < 25_000);
}

#[test]
fn only_committed_end_states_count() {
    let (db, _monitor) = Db::monitored(T);
    watch_negative(&db);
    db.sync();
    for transaction in [
        "BEGIN; UPDATE t SET n = -1; ROLLBACK",
        "BEGIN; SAVEPOINT s; UPDATE t SET n = -1; ROLLBACK TO s; UPDATE t SET n = 2; COMMIT",
        "BEGIN; UPDATE t SET n = -1; UPDATE t SET id = 5; DELETE FROM t; \
         INSERT INTO t VALUES (1, 1); COMMIT",
        "BEGIN; UPDATE t SET n = -1; PREPARE TRANSACTION 'undone'",
        "ROLLBACK PREPARED 'undone'",
        "BEGIN; UPDATE t SET n = -1; PREPARE TRANSACTION 'done'",
    ] {
        db.change(transaction);
    }
    assert_eq!(db.text("TABLE invariant.events"), "");
    db.run("COMMIT PREPARED 'done'");
    db.until(ALL_VIOLATED);
}

#[test]
fn rows_from_different_snapshots_do_not_add_up_to_a_false_alarm() {
    let (db, _monitor) = Db::monitored(&format!(
        "{T}; INSERT INTO t SELECT i, CASE i WHEN 0 THEN -1 ELSE 1 END \
         FROM generate_series(0, 49) i"
    ));
    db.change("SELECT invariant.forbid('r', 'SELECT id FROM t WHERE floor(n) < 0', at_most => 1)");
    // There is always exactly one offending row, and it keeps moving.
    let moving = "DO $$ BEGIN FOR i IN 0..5000 LOOP UPDATE t SET n = -n \
         WHERE id IN (i % 50, (i + 1) % 50); COMMIT; END LOOP; END $$";
    db.run(moving);
    db.agrees("moving");
    assert_eq!(db.history("r"), "");
}

#[test]
fn an_open_transaction_that_blocks_the_slot_is_named_and_sigterm_still_works() {
    let db = Db::on(Server::own(""), T);
    let pid = db.text("BEGIN; INSERT INTO t VALUES (1); SELECT pg_backend_pid()");
    let monitor = Monitor::start(&db.url(), &[]);
    monitor.until_logged(&format!("pid {pid} "));
    monitor.terminate();
    db.run("COMMIT");
    let _monitor = db.monitor();
    assert_eq!(db.text("TABLE invariant.events"), "");
}

#[test]
fn a_monitor_that_hangs_is_not_live_and_is_replaced() {
    expect_warnings(LOST_CONNECTIONS);
    let (db, hung) = Db::monitored(T);
    watch_negative(&db);
    db.sync();
    hung.signal(Signal::SIGSTOP);
    db.until("bool_and(NOT live) FROM invariant.status");
    let _successor = db.monitor();
    db.run("UPDATE t SET n = -1");
    db.until(ALL_VIOLATED);

    hung.signal(Signal::SIGCONT);
    hung.until_logged("standing by");
    db.agrees("waking up");
    assert_eq!(db.number("SELECT count(*) FROM invariant.events"), 6);
}
