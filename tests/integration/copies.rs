//! A monitor on a copy of the database tells no one until an operator says so.

use std::collections::BTreeSet;

use reqwest::Method;

use crate::{
    backups::{dump, path},
    support::{
        Api, Db, Monitor, Output, Receiver, Server, Session, assert_has, expect_warnings,
        pginvariant,
    },
};

const T: &str = "CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t VALUES (1, -1)";
const STATE: &str = "SELECT state FROM invariant.sinks";

/// With one open incident, and no monitor.
fn production(server: std::sync::Arc<Server>) -> (Db, Receiver) {
    let db = Db::on(server, T);
    let pager = Receiver::start();
    pager.add_as(&db, "pagerduty", "production");
    let monitor = db.monitor();
    db.forbid("r", "SELECT id FROM t WHERE n < 0");
    db.until_told();
    monitor.terminate();
    assert_eq!(pager.open_incidents().len(), 1);
    (db, pager)
}

/// Mends the rule there, and breaks another.
fn assert_tells_no_one(url: &str, pager: &Receiver) -> (Session, Monitor) {
    let sent = pager.requests().len();
    let copy = Session::open(url);
    let monitor = Monitor::start(url, &["--label", "env=staging"]);
    monitor.until_logged("monitoring slot");
    copy.change("UPDATE t SET n = 1");
    copy.forbid("other", "SELECT id FROM t");
    copy.until_told();
    assert_eq!((copy.text(STATE), pager.requests().len()), ("held".into(), sent));
    (copy, monitor)
}

#[test]
fn a_physical_copy_at_another_address_is_loud_and_with_another_key_leaves_the_original_alone() {
    expect_warnings(&["this database is a copy", "the replication slot is gone"]);
    let (db, pager) = production(Server::own(""));
    let staging = db.server.physical_copy();
    staging.start().unwrap();
    let url = staging.url("monitor", &db.name);
    let (copy, monitor) = assert_tells_no_one(&url, &pager);

    let api = Api::of(&monitor);
    let open = |path: &str| api.without_token(Method::GET, path).send().unwrap();
    let cli = |command: &str| Output::of(pginvariant().args([command, "-d", &url]));
    let doctor = cli("doctor");
    assert_eq!((doctor.code, open("/healthz").status().as_u16()), (Some(1), 200));
    for said in [monitor.log(), doctor.out, cli("status").out, cli("sinks").out] {
        assert_has(&said, "this database is a copy");
        assert_has(&said, "invariant.redeliver('pagerduty')");
    }
    assert_has(&open("/metrics").text().unwrap(), r#"sink="pagerduty",state="held"} 1"#);
    assert_has(&copy.error("SELECT invariant.test_sink('pagerduty')"), "is held");

    pager.add_as(&copy, "pagerduty", "production");
    copy.until_told();
    drop(monitor);
    let (copy, _monitor) = assert_tells_no_one(&url, &pager);

    let original = pager.open_incidents();
    pager.add_as(&copy, "pagerduty", "staging");
    pager.until_incidents(2);
    copy.change("DELETE FROM t");
    copy.until_told();
    assert_eq!((copy.text(STATE), pager.open_incidents()), ("ok".into(), original));
    let mut to_production = pager.requests();
    to_production.retain(|request| request.json["routing_key"] == "production");
    assert_eq!(to_production.len(), 1);
}

#[test]
fn a_restored_dump_takes_over_the_original_s_incidents_after_an_export_and_a_redeliver() {
    expect_warnings(&["this database is a copy", "restored elsewhere"]);
    let (db, pager) = production(Server::shared());
    let calls = db.cli(&["sinks", "--export"]).succeeded();
    let file = dump(&db, &[]);
    let restored = Db::bare(Server::shared(), "");
    restored.client("pg_restore", "monitor", &[path(&file)]).succeeded();
    assert_has(&restored.cli(&["sinks"]).succeeded(), "lacks its URL and secret");
    assert_has(&restored.cli(&["sinks", "--export"]).refused(), "lacks its URL and secret");
    assert_has(&restored.error("SELECT invariant.redeliver('pagerduty')"), "add_sink first");

    restored.run(&calls);
    let (copy, _monitor) = assert_tells_no_one(&restored.url(), &pager);
    copy.run("SELECT invariant.redeliver('pagerduty')");
    copy.until_told();
    let open = Vec::from_iter(pager.open_incidents());
    assert!(open.len() == 1 && open[0].1.contains("/other/"), "{open:?}");
    assert_eq!(copy.text(STATE), "ok");
}

#[test]
fn a_database_from_a_template_is_a_copy_and_a_word_before_its_first_monitor_counts() {
    expect_warnings(&["this database is a copy", "restored elsewhere"]);
    let (db, pager) = production(Server::own(""));
    let never_monitored = Db::on(db.server.clone(), T);
    pager.add_as(&never_monitored, "pagerduty", "production");
    never_monitored.run("SELECT invariant.forbid('r', 'SELECT 1')");
    let admin = db.server.admin();
    let copy_of = |original: &Db, name: &str| {
        admin.run(&format!(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{}'",
            original.name
        ));
        admin.run(&format!("CREATE DATABASE {name} OWNER monitor TEMPLATE {}", original.name));
        db.server.url("monitor", name)
    };
    assert_tells_no_one(&copy_of(&db, "first"), &pager);
    assert_tells_no_one(&copy_of(&never_monitored, "second"), &pager);

    let url = copy_of(&db, "third");
    let third = Session::open(&url);
    third.run("SELECT invariant.redeliver('pagerduty'); UPDATE t SET n = 1");
    let _monitor = Monitor::start(&url, &[]);
    pager.until_incidents(0);
}

#[test]
fn a_restart_and_another_spelling_of_the_server_are_no_copy() {
    let (db, pager) = production(Server::own(""));
    let other_spelling = db.url().replace("127.0.0.1", "localhost");
    for (url, n) in [(other_spelling, 1), (db.url(), -1)] {
        let monitor = Monitor::start(&url, &[]);
        db.change(&format!("UPDATE t SET n = {n}"));
        db.until_told();
        assert_eq!((db.text(STATE), pager.open_incidents().len()), ("ok".into(), (n < 0).into()));
        monitor.terminate();
        db.server.stop("fast");
        db.server.start().unwrap();
        db.reconnect();
    }
    assert_eq!(pager.requests().len(), 3);
}

#[test]
fn a_copy_s_sink_that_is_dropped_and_added_again_still_leaves_the_original_alone() {
    expect_warnings(&["this database is a copy", "the replication slot is gone"]);
    let (db, pager) = production(Server::own(""));
    let staging = db.server.physical_copy();
    staging.start().unwrap();
    let (copy, _monitor) = assert_tells_no_one(&staging.url("monitor", &db.name), &pager);
    let original = pager.open_incidents();
    let add_anew = |key| {
        copy.run("SELECT invariant.drop_sink('pagerduty')");
        pager.add_as(&copy, "pagerduty", key);
        copy.change("UPDATE t SET n = -1");
        copy.until_told();
    };
    add_anew("production");
    assert_eq!((copy.text(STATE), pager.requests().len()), ("held".into(), 1));

    add_anew("staging");
    pager.until_incidents(3);
    let keys = |incidents: BTreeSet<(String, String)>| {
        BTreeSet::from_iter(incidents.into_iter().flat_map(|(a, b)| [a, b]))
    };
    assert_eq!(keys(pager.open_incidents()).len(), keys(original).len() + 3);
}
