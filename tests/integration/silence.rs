//! When changes do not arrive, or an event would reach no one, that shows.

use nix::{
    sys::signal::{SIGCONT, SIGSTOP, kill},
    unistd::Pid,
};

use crate::{
    events::{ALL_VIOLATED, NEGATIVE, T, watch_negative},
    support::{Api, Db, Monitor, Receiver, Server, assert_has, expect_warnings, folder},
};

#[track_caller]
fn is_polled_and_says_why(db: &Db, monitor: &Monitor, cause: &str) {
    db.run("UPDATE t SET n = -1");
    db.until(ALL_VIOLATED);
    db.until("strategy = 'poll' FROM invariant.status WHERE name = 'stream'");
    let doctor = db.cli(&["doctor"]);
    assert_eq!(doctor.code, Some(1));
    let timed_out = db.error("CALL invariant.sync('10 ms')");
    for said in [
        db.status("stream", "reason"),
        monitor.log(),
        doctor.out,
        db.cli(&["status"]).succeeded(),
        timed_out,
    ] {
        assert_has(&said, "stalled");
        assert_has(&said, cause);
    }
    assert_has(&Api::of(monitor).open("/metrics").1, "pginvariant_stream_stalled 1");

    // Nothing tells the monitor of this hold, either.
    db.run(
        r#"INSERT INTO t VALUES (2, 2); SELECT invariant.hold('held', '{"id": 2}'); UPDATE t SET n = -2 WHERE id = 2"#,
    );
    db.until("count(*) = 2 FROM invariant.events WHERE type = 'hold.violated'");
}

#[track_caller]
fn streams_again(db: &Db) {
    db.until("stalled IS NULL AND live FROM invariant.monitor");
    db.run("UPDATE t SET n = 1");
    db.agrees("a stall");
    assert_eq!((db.status("stream", "strategy, reason"), db.gaps()), ("stream|".into(), 0));
}

/// From version 17 by a standby that is down, and before that by a WAL sender that hangs.
#[test]
fn rules_are_polled_while_the_server_holds_changes_back() {
    expect_warnings(&["the replication stream has stalled"]);
    let db = Db::on(Server::own(""), T);
    let monitor = db.monitor();
    watch_negative(&db);
    db.sync();
    if db.server.major() >= 17 {
        db.server.admin().run("SELECT pg_create_physical_replication_slot('absent', true)");
        db.server.set("synchronized_standby_slots", "absent");
        is_polled_and_says_why(&db, &monitor, "synchronized_standby_slots names absent");
        db.server.set("synchronized_standby_slots", "");
    } else {
        let sender = Pid::from_raw(db.number("SELECT active_pid FROM pg_replication_slots") as i32);
        kill(sender, SIGSTOP).unwrap();
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            is_polled_and_says_why(
                &db,
                &monitor,
                &format!("in use by another process (pid {sender})"),
            );
        }));
        kill(sender, SIGCONT).unwrap();
        outcome.unwrap();
    }
    streams_again(&db);
}

#[test]
fn changes_from_while_the_publication_was_gone_are_a_gap() {
    expect_warnings(&[r#"publication "pginvariant""#, "changes were lost"]);
    let (db, monitor) = Db::monitored(T);
    watch_negative(&db);
    db.sync();
    monitor.terminate();
    db.run("DROP PUBLICATION pginvariant");
    db.run("UPDATE t SET n = -1");
    let _monitor = db.monitor();
    assert_eq!((db.text(&format!("SELECT {ALL_VIOLATED}")), db.gaps()), ("t".into(), 1));
}

#[test]
fn every_rule_that_reaches_no_sink_and_every_disabled_sink_is_named() {
    expect_warnings(&["HTTP 410"]);
    let (db, monitor) = Db::monitored(T);
    let working = Receiver::start();
    let gone = Receiver::start();
    working.add_to(&db, "working");
    working.add_to(&db, "dropped");
    gone.add_to(&db, "retired");
    gone.answer(410);
    for (name, sink) in [
        ("heard", "working"),
        ("misspelt", "wroking"),
        ("orphaned", "dropped"),
        ("muted", "retired"),
    ] {
        db.run(&format!("SELECT invariant.forbid('{name}', 'SELECT 1', notify => '{{{sink}}}')"));
    }
    assert_has(
        &db.cli_in(&folder(&[("emptied.sql", "-- notify:\nSELECT 1")]), &["apply", "."]).err,
        "notify is empty",
    );
    assert_has(
        &db.warnings("SELECT invariant.drop_sink('dropped')"),
        "now reach no sink: orphaned",
    );
    db.until("state = 'disabled' FROM invariant.sinks WHERE name = 'retired'");

    let api = Api::of(&monitor);
    let metrics = api.open("/metrics").1;
    for report in [db.cli(&["status"]).succeeded(), db.cli(&["doctor"]).succeeded()] {
        assert_has(&report, r#"sink "retired" is disabled"#);
        assert_has(&report, r#"): "emptied", "misspelt", "muted", "orphaned""#);
    }
    assert_has(&metrics, r#"pginvariant_sink_state{sink="retired",state="disabled"} 1"#);
    for (name, sinks) in
        [("heard", 1), ("misspelt", 0), ("orphaned", 0), ("muted", 0), ("emptied", 0)]
    {
        assert_has(
            &metrics,
            &format!(r#"pginvariant_invariant_sinks{{invariant="{name}"}} {sinks}"#),
        );
    }
    assert!(!api.get("/api/v1/sinks").to_string().contains("hidden-path"));

    gone.add_to(&db, "retired");
    assert_eq!(db.status("muted", "sinks"), "{retired}");
}

#[test]
fn apply_and_check_say_so_when_they_have_nothing_to_do() {
    let db = Db::new(T);
    let applied = db.cli_in(&folder(&[("negative.pgsql", NEGATIVE[0].1)]), &["apply", "."]);
    assert_has(&applied.err, "negative.pgsql");
    assert_has(&applied.err, "and so no rule");
    let checked = db.cli(&["check"]);
    assert_has(&checked.err, "no standing rule");
    assert_eq!((applied.code, checked.code), (Some(0), Some(2)));

    let mixed = folder(&[("a.sql", "TABLE t"), ("b.SQL.j2", "TABLE t"), ("README.md", "Rules")]);
    let warnings = db.cli_in(&mixed, &["apply", "."]).err;
    assert!(warnings.contains("b.SQL.j2") && !warnings.contains("README"), "{warnings}");
    assert!(!db.cli(&["check"]).err.contains("no standing rule"));
}
