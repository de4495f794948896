//! Starting, reconnecting, leading, and losing the slot.

use std::fs;

use crate::{
    events::{ALL_VIOLATED, NEGATIVE, T, watch_negative},
    support::{
        Db, LOST_CONNECTIONS, Monitor, Output, Proxy, Server, assert_has, expect_warnings,
        pginvariant, until,
    },
};

const GAPS: &str = "SELECT count(*) FROM invariant.events WHERE type = 'monitor.gap'";

#[test]
fn it_waits_for_a_server_that_is_not_up_yet() {
    expect_warnings(LOST_CONNECTIONS);
    let db = Db::on(Server::own(""), T);
    db.server.stop("fast");
    let monitor = Monitor::start(&db.url(), &["--log-format", "json"]);
    monitor.until_logged("trying again");
    db.server.start().unwrap();
    db.reconnect();
    db.sync();
    monitor.log().lines().for_each(|line| {
        assert!(serde_json::from_str::<serde_json::Value>(line).unwrap()["message"].is_string())
    });
    monitor.terminate();
}

#[test]
fn it_survives_the_end_of_any_of_its_backends() {
    expect_warnings(LOST_CONNECTIONS);
    let (db, _monitor) = Db::monitored(T);
    watch_negative(&db);
    for victim in 0..6 {
        db.change(&format!("INSERT INTO t VALUES ({victim} + 2, 1)"));
        let ours = "SELECT pid FROM pg_stat_activity WHERE datname = current_database() \
             AND application_name = 'pginvariant' ORDER BY backend_start";
        db.run(&format!(
            "SELECT pg_terminate_backend(pid) \
             FROM ({ours} LIMIT 1 OFFSET {victim}) ours; \
             UPDATE t SET n = -1 WHERE id = {victim} + 2"
        ));
        db.agrees("terminating a backend");
    }
    assert_eq!(db.number(GAPS), 0);
}

#[test]
fn it_notices_half_open_connections() {
    expect_warnings(LOST_CONNECTIONS);
    let db = Db::new(T);
    let proxy = Proxy::to(db.server.port);
    let _monitor = Monitor::start(&db.url_through(proxy.port), &[]);
    watch_negative(&db);
    db.sync();
    proxy.go_silent();
    db.run("UPDATE t SET n = -1");
    db.until(ALL_VIOLATED);
}

#[test]
fn feedback_goes_on_during_a_refresh_that_outlasts_the_sender_s_timeout() {
    let (db, monitor) = Db::monitored(T);
    db.forbid("slow", "SELECT pg_sleep(9)");
    assert_eq!(db.status("slow", "state, live"), "violated|t");
    assert!(!monitor.log().contains("trying again"));
}

#[test]
fn a_slot_that_is_gone_or_made_anew_is_one_gap() {
    expect_warnings(&["changes were lost"]);
    let anew = "SELECT pg_create_logical_replication_slot('{}', 'pgoutput')";
    for replacement in ["SELECT", anew, &anew.replace("pgoutput", "test_decoding")] {
        let (db, monitor) = Db::monitored(T);
        watch_negative(&db);
        db.sync();
        monitor.terminate();
        let slot = db.slot();
        until("the slot is dropped", || {
            db.try_rows(&format!("SELECT pg_drop_replication_slot('{slot}')")).is_ok()
        });
        db.run("UPDATE t SET n = -1");
        db.run(&replacement.replace("{}", &slot));
        (0..2).for_each(|_| drop(db.monitor()));
        assert_eq!(db.text(&format!("SELECT {ALL_VIOLATED}, ({GAPS})")), "t|1");
    }
}

#[test]
fn an_invalidated_slot_is_one_gap() {
    expect_warnings(&["has been invalidated"]);
    let db = Db::on(Server::own("max_slot_wal_keep_size = 1MB"), T);
    let monitor = db.monitor();
    watch_negative(&db);
    db.sync();
    assert_eq!(
        db.text("SELECT coalesce(to_jsonb(s) ->> 'failover', 'true') FROM pg_replication_slots s"),
        "true"
    );
    monitor.terminate();
    let admin = db.server.admin();
    until("the slot is lost", || {
        db.run("UPDATE t SET n = -1");
        admin.run("SELECT pg_switch_wal(); CHECKPOINT");
        db.text("SELECT wal_status FROM pg_replication_slots") == "lost"
    });
    let _monitor = db.monitor();
    assert_eq!(db.text(&format!("SELECT {ALL_VIOLATED}, ({GAPS})")), "t|1");
}

#[test]
fn one_of_two_monitors_leads_and_the_other_takes_over() {
    let (db, leader) = Db::monitored(T);
    let (neighbour, _its_monitor) = Db::monitored(T);
    let standby = Monitor::start(&db.url(), &[]);
    standby.until_logged("standing by");
    watch_negative(&db);
    neighbour.forbid("r", NEGATIVE[0].1);
    drop(leader);
    db.change("UPDATE t SET n = -1");
    assert_eq!(db.text(&format!("SELECT {ALL_VIOLATED}, count(*) FROM invariant.events")), "t|6");
    neighbour.agrees("a takeover next door");
}

#[test]
fn what_only_the_user_can_mend_is_exit_2_with_the_cause_and_the_fix() {
    let run = |url: &str| Output::of(pginvariant().args(["run", "-d", url])).refused();
    assert_has(
        &run(&Db::on(Server::own("wal_level = replica"), "").url()),
        "ALTER SYSTEM SET wal_level = logical",
    );

    let server = Server::prepared("max_replication_slots = 1", |server| {
        fs::write(
            server.folder.join("data/pg_hba.conf"),
            "host all secretive 127.0.0.1/32 scram-sha-256\nhost all all 127.0.0.1/32 trust",
        )
        .unwrap();
    });
    let db = Db::bare(server, "");
    let admin = db.server.admin();
    admin.run(&format!(
        "CREATE ROLE secretive LOGIN PASSWORD 'right'; GRANT ALL ON DATABASE {} TO app",
        db.name
    ));
    assert_has(&run(&db.server.url("app", &db.name)), "ALTER ROLE \"app\" REPLICATION");
    assert_has(
        &run(&db.server.url("monitor", "postgres")),
        "GRANT CREATE ON DATABASE postgres TO monitor",
    );
    assert_has(&run(&db.server.url("monitor", "nowhere")), "\"nowhere\" does not exist");
    assert_has(&run(&db.server.url("secretive", &db.name)), "password");
    let wrong = run(&db.server.url("secretive:hunter2", &db.name));
    assert!(
        wrong.contains("password authentication failed") && !wrong.contains("hunter2"),
        "{wrong}"
    );

    admin.run("SELECT pg_create_physical_replication_slot('taken')");
    assert_has(&run(&db.url()), "max_replication_slots");
    admin.run("SELECT pg_drop_replication_slot('taken')");
    db.cli(&["install"]).succeeded();
    db.run("INSERT INTO invariant.migration (version) VALUES (999)");
    assert_has(&run(&db.url()), "newer");
}

#[test]
fn rules_sinks_holds_and_history_come_along_in_a_dump() {
    expect_warnings(&["this database is a copy", "restored elsewhere"]);
    let (db, monitor) = Db::monitored(T);
    watch_negative(&db);
    let receiver = crate::support::Receiver::start();
    receiver.add_to(&db, "ops");
    db.change("SELECT invariant.allow('app', 'reader'); INSERT INTO t VALUES (2, -2)");
    monitor.terminate();
    let copy = Db::bare(db.server.clone(), "");
    let file = tempfile::NamedTempFile::new().unwrap();
    Output::of(
        db.server
            .client("pg_dump")
            .args(["-Fc", "-N", "oracle", "-d", &db.url(), "-f"])
            .arg(file.path()),
    )
    .succeeded();
    Output::of(db.server.client("pg_restore").args(["-d", &copy.url()]).arg(file.path()))
        .succeeded();

    copy.run("UPDATE t SET n = -1 WHERE id = 1");
    let _monitor = copy.monitor();
    copy.agrees("a restore");
    assert_eq!(copy.session("app").text(&format!("SELECT {ALL_VIOLATED}, ({GAPS})")), "t|1");
    assert_eq!(copy.history("stream"), "violated changed");
    assert_eq!(
        copy.text(
            "SELECT count(*) = (SELECT count(*) FROM invariant.events) FROM invariant.deliveries"
        ),
        "t"
    );
}
