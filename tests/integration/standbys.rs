//! A server's real standbys: we never stand in for one, and leave nothing on one.

use crate::{
    events::NEGATIVE,
    support::{Db, LOST_CONNECTIONS, Monitor, Remote, Server, Session, expect_warnings},
};

const T: &str = "CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t VALUES (1, 1)";
const WAITS: &str = "EXISTS (SELECT FROM pg_stat_activity WHERE wait_event = 'SyncRep')";

/// The monitor streams from `db`, and has the rule `r` at `home`.
fn only_a_real_standby_releases_commits(db: &Db, home: &Db) {
    expect_warnings(LOST_CONNECTIONS);
    let standby = db.server.standby();
    db.reconnect();
    let admin = db.session("postgres");
    admin.run("SET synchronous_commit = local");
    db.server.set("synchronous_standby_names", "*");
    // Commits wait only once the checkpointer has taken the setting.
    admin.run("CHECKPOINT");
    db.run("SET statement_timeout = '60s'; INSERT INTO t VALUES (2, -1)");
    let slot_passes_this_moment = || {
        let now = admin.text("SELECT pg_current_wal_lsn()");
        admin.until(&format!("confirmed_flush_lsn >= '{now}' FROM pg_replication_slots"));
    };
    slot_passes_this_moment();
    home.until_state("r", "violated");

    standby.stop("fast");
    admin.run("CREATE TABLE local_only AS SELECT 1");
    slot_passes_this_moment();
    let stuck = db.in_background("INSERT INTO t VALUES (3, 3)");
    admin.until(WAITS);
    let written = admin.text("SELECT pg_current_wal_lsn()");
    admin.until(&format!("write_lsn >= '{written}' OR NOT {WAITS} FROM pg_stat_replication"));
    for _ in 0..4 {
        let last = admin.text("SELECT reply_time FROM pg_stat_replication");
        admin.until(&format!(
            "reply_time > '{last}'::timestamptz + '0.5 s' FROM pg_stat_replication"
        ));
    }
    assert_eq!(
        admin.text(&format!("SELECT {WAITS}, sync_state FROM pg_stat_replication")),
        "t|async"
    );

    standby.start().unwrap();
    stuck.join().unwrap().unwrap();
    slot_passes_this_moment();
    db.server.stop("immediate");
    standby.promote();
    assert_eq!(Session::open(&standby.url("monitor", &db.name)).text("SELECT max(id) FROM t"), "3");
}

#[test]
fn no_commit_is_released_by_the_monitor() {
    let db = Db::on(Server::own(""), T);
    let _monitor = db.monitor();
    db.forbid("r", NEGATIVE[1].1);
    only_a_real_standby_releases_commits(&db, &db);
}

#[test]
fn no_commit_on_a_remote_is_released_by_the_monitor() {
    let home = Db::new("");
    let remote = Remote::on(Server::own(""), &home, "far", T);
    let _monitor = home.monitor_with(&[&remote.flag()]);
    home.forbid("r", "SELECT id FROM far.t WHERE n < 0");
    only_a_real_standby_releases_commits(&remote, &home);
}

#[test]
fn the_slot_is_dropped_on_a_primary_that_has_become_a_standby() {
    expect_warnings(LOST_CONNECTIONS);
    expect_warnings(&["changes were lost"]);
    let db = Db::on(Server::own(""), T);
    let standby = db.server.standby();
    db.reconnect();
    let url = db.url_with(&standby);
    let _monitor = Monitor::start(&url, &[]);
    db.forbid("r", NEGATIVE[0].1);
    db.server.stop("fast");
    standby.promote();
    let new = Session::open(&standby.url("monitor", &db.name));
    new.change("UPDATE t SET n = -1");

    db.server.follow(&standby);
    db.reconnect();
    db.until("pg_is_in_recovery() AND NOT EXISTS (TABLE pg_replication_slots)");
    assert_eq!(new.text("SELECT count(*) FROM pg_replication_slots WHERE active"), "1");
}

#[test]
fn a_read_on_a_replica_gives_way_to_its_replay() {
    expect_warnings(&["reading on the primary instead"]);
    let db = Db::on(Server::own("max_standby_streaming_delay = -1"), T);
    let standby = db.server.standby();
    db.reconnect();
    db.run(
        "CREATE FUNCTION slow(n int) RETURNS int IMMUTABLE LANGUAGE plpgsql AS $$
         BEGIN RETURN n + length(pg_sleep(600 * pg_is_in_recovery()::int)::text); END $$;
         CREATE TABLE other AS SELECT generate_series(1, 1000) n",
    );
    let replica = standby.url("monitor", &db.name);
    let _monitor = db.monitor_with(&["--replica", &replica, "--query-timeout", "10m"]);
    db.forbid("r", "SELECT id FROM t WHERE slow(n) < 0");
    let admin = standby.admin();
    crate::support::until("a slow read runs on the standby", || {
        db.run("UPDATE t SET n = -1 - abs(n)");
        admin.text("SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'") == "1"
    });
    db.run("DELETE FROM other");
    db.run("VACUUM other");
    let written = db.text("SELECT pg_current_wal_lsn()");
    admin.until(&format!("pg_last_wal_replay_lsn() >= '{written}'"));
    db.until_state("r", "violated");
}
