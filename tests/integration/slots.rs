//! Which slot a monitor keeps, and what is left when it stops.

use crate::{
    events::NEGATIVE,
    support::{Db, Monitor, Server, assert_has, expect_warnings},
};

const T: &str = "CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t VALUES (1, 1)";
pub const UNBOUNDED: &str = "max_slot_wal_keep_size = -1";
const KIND: &str = "SELECT slot FROM invariant.monitor";
const TRACES: &str = "SELECT (SELECT count(*) FROM pg_replication_slots), count(*) \
                      FROM pg_publication";
const APPEND_ONLY: &str = "SELECT invariant.forbid_change('append_only', 't')";

fn assert_names_the_ways_out(text: &str) {
    for way in ["max_slot_wal_keep_size", "--permanent-slot", "--temporary-slot"] {
        assert_has(text, way);
    }
}

#[test]
fn a_stopped_monitor_leaves_nothing_on_a_server_that_does_not_bound_slots() {
    let db = Db::on(Server::own(UNBOUNDED), T);
    let monitor = db.monitor();
    db.forbid("r", NEGATIVE[0].1);
    assert_eq!(db.text(KIND), "temporary");
    assert_has(&db.cli(&["doctor"]).succeeded(), "so the slot is temporary");
    let migration = db.session("monitor");
    migration.run("BEGIN; LOCK t");
    monitor.terminate();
    db.until("NOT EXISTS (TABLE pg_replication_slots)");
    assert_eq!(db.text(TRACES), "0|0");
    migration.run("ALTER TABLE t DROP CONSTRAINT t_pkey; COMMIT");
    db.run("UPDATE t SET n = -1; ALTER TABLE t ADD PRIMARY KEY (id)");

    let _monitor = db.monitor();
    assert_eq!((db.state("r"), db.gaps()), ("violated".into(), 1));
}

#[test]
fn the_publication_stays_until_the_last_monitor_stops() {
    expect_warnings(&["could not see whether publication"]);
    let db = Db::on(Server::own(UNBOUNDED), T);
    let leader = db.monitor();
    db.forbid("r", NEGATIVE[0].1);
    let publication = db.text("SELECT oid FROM pg_publication");
    let [successor, bystander] = [(); 2].map(|()| Monitor::start(&db.url(), &[]));
    successor.until_logged("standing by");
    bystander.until_logged("standing by");
    bystander.terminate();
    leader.terminate();
    successor.until_logged("monitoring slot");
    db.change("UPDATE t SET n = -1");
    assert_eq!(db.text("SELECT oid FROM pg_publication"), publication);
    assert_eq!(db.state("r"), "violated");

    let last = Monitor::start(&db.url(), &[]);
    last.until_logged("standing by");
    last.signal(nix::sys::signal::Signal::SIGTERM);
    successor.terminate();
    db.until("NOT EXISTS (TABLE pg_publication)");
}

#[test]
fn a_rule_on_changes_is_an_error_until_the_server_bounds_slots() {
    expect_warnings(&[
        "needs a slot that outlasts a restart",
        "bound on slots has changed",
        "may have gone unjudged",
    ]);
    let db = Db::on(Server::own(UNBOUNDED), T);
    let monitor = db.monitor();
    db.change(APPEND_ONLY);
    assert_eq!(db.state("append_only"), "error");
    assert_names_the_ways_out(&db.status("append_only", "error"));

    db.server.set("max_slot_wal_keep_size", "1GB");
    db.until_state("append_only", "ok");
    assert_eq!(db.text(KIND), "permanent");
    monitor.terminate();
    db.run("DELETE FROM t");
    let _monitor = db.monitor();
    assert_eq!(db.history("append_only"), "error recovered violated");

    let gaps = db.gaps();
    db.server.set("max_slot_wal_keep_size", "-1");
    db.until_state("append_only", "error");
    db.until("NOT EXISTS (SELECT FROM pg_replication_slots WHERE NOT temporary)");
    assert_eq!(db.gaps(), gaps);
}

#[test]
fn a_permanent_slot_that_is_not_wanted_is_read_to_its_end_and_dropped() {
    let db = Db::on(Server::own(UNBOUNDED), T);
    let monitor = db.monitor_with(&["--permanent-slot"]);
    db.forbid("r", NEGATIVE[0].1);
    db.change(APPEND_ONLY);
    assert_eq!(db.text(KIND), "permanent");
    monitor.terminate();
    assert_has(&db.cli(&["doctor"]).out, "can fill the disk");
    db.run("UPDATE t SET n = -1");
    db.run("UPDATE t SET n = 1");

    assert_names_the_ways_out(&db.cli(&["run", "--listen", "off"]).refused());
    assert_eq!(db.text(TRACES), "1|1");
    db.run("SELECT invariant.drop('append_only')");
    let monitor = db.monitor();
    assert_eq!((db.history("r"), db.gaps()), ("violated resolved".into(), 0));
    db.until("bool_and(temporary) FROM pg_replication_slots");
    monitor.terminate();
    db.until("NOT EXISTS (TABLE pg_replication_slots) AND NOT EXISTS (TABLE pg_publication)");
}

#[test]
fn each_restart_of_a_chosen_temporary_slot_is_told_to_webhooks_only() {
    expect_warnings(&["error sending request", "may have gone unjudged"]);
    let db = Db::new(T);
    db.run(
        "SELECT invariant.add_sink(format, 'http://127.0.0.1:1/', 'whsec_AAAAAAAA', format)
         FROM unnest('{webhook,slack,pagerduty,alertmanager}'::text[]) format",
    );
    let monitor = db.monitor_with(&["--temporary-slot"]);
    db.change(APPEND_ONLY);
    monitor.terminate();
    let _monitor = db.monitor_with(&["--temporary-slot"]);
    assert_eq!(
        db.text("SELECT type, sink FROM invariant.deliveries ORDER BY event"),
        "monitor.gap|webhook\ninvariant.unjudged|webhook"
    );
    db.change("DELETE FROM t");
    assert_eq!(db.state("append_only"), "violated");
    let both = db.cli(&["run", "--temporary-slot", "--permanent-slot"]).refused();
    assert_has(&both, "not both");
}

#[test]
fn an_idle_timeout_is_a_bound_too() {
    let db = Db::on(Server::own(UNBOUNDED), T);
    let has_timeout = db.server.major() >= 18;
    if has_timeout {
        db.server.set("idle_replication_slot_timeout", "1d");
    }
    let _monitor = db.monitor();
    assert_eq!(db.text(KIND), if has_timeout { "permanent" } else { "temporary" });
    assert_eq!(db.cli(&["doctor"]).succeeded().contains("unbounded"), !has_timeout);
}

#[test]
fn a_sync_waits_although_a_restored_answer_is_ahead_of_this_server() {
    expect_warnings(&["restored elsewhere"]);
    let (db, monitor) = Db::monitored(T);
    db.forbid("r", NEGATIVE[0].1);
    monitor.terminate();
    db.run("UPDATE invariant.progress SET synced = 'FF/0', position = 'FF/0'");
    assert_has(&db.error("CALL invariant.sync('100 ms')"), "no monitor is running");
    let _monitor = db.monitor();
    db.change("UPDATE t SET n = -1");
    assert_eq!((db.state("r"), db.gaps()), ("violated".into(), 1));
}

#[test]
fn a_stop_during_a_migration_leaves_nothing_harmful_and_doctor_names_what_a_crash_leaves() {
    expect_warnings(&["the publication is locked"]);
    let db = Db::on(Server::own(UNBOUNDED), &format!("{T}; CREATE TABLE u (id int PRIMARY KEY)"));
    let monitor = db.monitor();
    db.forbid("r", NEGATIVE[0].1);
    db.forbid("other", "TABLE u");
    let migration = db.session("monitor");
    migration.run("BEGIN; SELECT invariant.unpublish('u')");
    monitor.terminate();
    migration.run("COMMIT");
    db.run("ALTER TABLE t DROP CONSTRAINT t_pkey; UPDATE t SET n = 1; ALTER TABLE t ADD PRIMARY KEY (id)");

    drop(db.monitor());
    db.until("NOT EXISTS (TABLE pg_replication_slots)");
    assert_has(&db.cli(&["doctor"]).out, "DROP PUBLICATION pginvariant;");
}
