//! Refreshes on hot standbys.

use std::sync::Arc;

use crate::{
    events::{ALL_VIOLATED, T, watch_negative},
    support::{Db, LOST_CONNECTIONS, Monitor, Server, Session, expect_warnings},
};

#[test]
fn refreshes_run_on_a_standby_and_on_the_primary_when_it_lags_dies_or_is_promoted() {
    expect_warnings(&["reading on the primary instead"]);
    let db = Db::on(Server::own(""), T);
    let standby = db.server.standby();
    db.reconnect();
    let monitor = db.monitor_with(&["--replica", &standby.url("monitor", &db.name)]);
    watch_negative(&db);
    let mut id = 1;
    let mut write = |context: &str| {
        id += 1;
        db.run(&format!(
            "INSERT INTO t VALUES ({id}, -1); DELETE FROM t WHERE id = {id} - 2 AND id > 1"
        ));
        db.agrees(context);
    };
    let admin = standby.admin();
    crate::support::until("a refresh has run on the standby", || {
        write("a write with the standby up");
        admin.text(
            "SELECT count(*) > 0 FROM pg_stat_activity \
             WHERE application_name = 'pginvariant' AND query ~ 'For each object'",
        ) == "t"
    });

    admin.run("SELECT pg_wal_replay_pause()");
    admin.until("pg_get_wal_replay_pause_state() = 'paused'");
    (0..3).for_each(|_| write("a write with replay paused"));
    monitor.until_logged("the replica is behind");
    admin.run("SELECT pg_wal_replay_resume()");

    standby.promote();
    // It now writes WAL of its own, and so soon seems to be ahead.
    admin.run("CREATE TABLE ahead AS SELECT generate_series(1, 100000)");
    crate::support::until("the promotion is noticed", || {
        write("a write after the promotion");
        monitor.log().contains("has been promoted")
    });
    standby.stop("immediate");
    write("a write with the standby dead");
}

#[test]
fn after_a_failover_it_finds_the_new_primary_and_says_that_there_was_a_gap() {
    expect_warnings(LOST_CONNECTIONS);
    expect_warnings(&["changes were lost"]);
    let db = Db::on(Server::own(""), T);
    let standby = Arc::new(db.server.standby());
    db.reconnect();
    let url = format!(
        "host=127.0.0.1,127.0.0.1 port={},{} user=monitor dbname={}",
        standby.port, db.server.port, db.name
    );
    let _monitor = Monitor::start(&url, &[]);
    watch_negative(&db);
    db.sync();
    standby.admin().until(&format!(
        "pg_last_wal_replay_lsn() >= '{}'",
        db.text("SELECT pg_current_wal_flush_lsn()")
    ));
    db.server.stop("immediate");
    standby.promote();

    let new = Session::open(&standby.url("monitor", &db.name));
    new.change("UPDATE t SET n = -1");
    assert_eq!(
        new.text(&format!(
            "SELECT {ALL_VIOLATED}, count(*) FROM invariant.events WHERE type = 'monitor.gap'"
        )),
        "t|1"
    );
}
