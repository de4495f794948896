//! What earlier releases stored, and what one monitor leaves to the next.

use std::{
    path::PathBuf,
    process::Command,
    sync::atomic::{AtomicBool, AtomicUsize, Ordering},
};

use crate::{
    events::{self, ALL_VIOLATED, watch_negative},
    slots::UNBOUNDED,
    support::{
        Db, Monitor, Output, Receiver, Server, Session, assert_has, expect_warnings, folder,
        postgres, until,
    },
};

const T: &str = "CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t VALUES (1, -1), (2, 2)";

#[test]
fn format_1_opens_with_its_rules_holds_sinks_and_events() {
    expect_warnings(&["this database is a copy", "changes were lost"]);
    let db = Db::bare(Server::shared(), "");
    let receiver = Receiver::start();
    db.run(T);
    db.run(include_str!("../../sql/migrations/0000_schema.sql"));
    db.run(include_str!("../../sql/migrations/0001_tables.sql"));
    db.run(include_str!("support/format_1.sql"));
    db.run(&format!(
        "UPDATE invariant.sink SET url = '{}'; UPDATE invariant.event SET created_at = now()",
        receiver.url
    ));

    let _monitor = db.monitor();
    assert_eq!(
        (db.state("negative"), db.history("negative")),
        ("violated".into(), "violated".into())
    );
    assert_eq!(db.text("SELECT data FROM invariant.violations"), r#"{"id": 1}"#);
    assert_eq!(db.text("SELECT state FROM invariant.sinks"), "held", "it came from a dump");
    db.run("SELECT invariant.redeliver('ops')");
    until("the event is delivered", || {
        receiver.requests().iter().any(|request| request.json["data"]["id"] == 1)
    });
    db.change("DELETE FROM t");
    assert_eq!(db.text("SELECT ok, action FROM invariant.reach('trip', 'b')"), "f|retry a");
    assert_eq!(db.text("SELECT ok FROM invariant.hold('there', '{\"id\": 2}')"), "f");
    assert_eq!(db.history("negative"), "violated resolved");
}

#[test]
fn commands_on_an_older_schema_ask_for_an_install_and_work_after_it() {
    let db = Db::bare(Server::shared(), "");
    db.run(T);
    db.run(include_str!("../../sql/migrations/0000_schema.sql"));
    db.run(include_str!("../../sql/migrations/0001_tables.sql"));
    db.run(include_str!("support/format_1.sql"));
    db.run("CREATE VIEW invariant.status AS SELECT; CREATE VIEW invariant.monitor AS SELECT");
    let rules = folder(&[("r.sql", "TABLE t")]);
    let commands = [
        &["status"][..],
        &["sinks"],
        &["check", "--only", "negative"],
        &["explain", "negative"],
        &["explain", "--file", "r.sql"],
        &["apply", "r.sql"],
    ];
    let advice = "out of date; run \"pginvariant install\"";
    for command in commands {
        assert_has(&db.cli_in(&rules, command).refused(), advice);
    }
    assert_has(&db.cli(&["doctor"]).out, advice);

    db.cli(&["install"]).succeeded();
    let codes = commands.map(|command| db.cli_in(&rules, command).code.unwrap());
    assert_eq!(codes, [0, 0, 1, 0, 0, 0]);
}

#[test]
fn remembered_facts_are_used_only_while_the_catalog_is_as_it_was() {
    let (db, monitor) =
        Db::monitored(&format!("{T}; CREATE VIEW v AS SELECT * FROM t WHERE n < 0"));
    db.forbid("direct", "SELECT id FROM t WHERE n > 5");
    db.forbid("viewed", "SELECT id FROM v");
    let rewritten = || db.rows("SELECT xmin FROM invariant.rule_facts ORDER BY rule");
    let before = rewritten();
    monitor.terminate();

    db.run("CREATE OR REPLACE VIEW v AS SELECT * FROM t WHERE n > 0");
    let monitor = db.monitor();
    assert_eq!(
        rewritten().iter().zip(&before).map(|(now, then)| now == then).collect::<Vec<_>>(),
        [true, false]
    );
    db.run("INSERT INTO t VALUES (3, 7), (4, -7)");
    db.agrees("a change to the view while no monitor ran");
    monitor.terminate();

    db.run("UPDATE invariant.rule_facts SET facts = 'damaged'; DELETE FROM t WHERE id = 3");
    let _monitor = db.monitor();
    db.agrees("damage to what was remembered");
}

fn path_in(variable: &str) -> PathBuf {
    std::env::var_os(variable).unwrap_or_else(|| panic!("{variable} is not set")).into()
}

#[test]
#[ignore = "needs the released program; scripts/upgrades.sh runs it"]
fn an_upgrade_from_a_release_in_use_loses_nothing_and_ends_open_alerts_as_they_began() {
    let db = Db::bare(Server::own(UNBOUNDED), "");
    db.run(&format!(
        "{}; CREATE TABLE flips (id int PRIMARY KEY, n int); INSERT INTO flips VALUES (1, 1)",
        events::T
    ));
    let released = || {
        let mut command = Command::new(path_in("PGINVARIANT_RELEASED"));
        // It is built under another name, which its default log filter does not know.
        command.env_clear().env("PGINVARIANT_LOG", "info").args(["-d", &db.url()]);
        command
    };
    let old = Monitor::spawn(released().args(["run", "--listen", "off"]));
    old.until_logged("monitoring slot");
    let pager = Receiver::start();
    let alertmanager = Receiver::start();
    pager.add_as(&db, "pagerduty", "key");
    alertmanager.add_as(&db, "alertmanager", "");
    watch_negative(&db);
    db.run(
        "SELECT invariant.forbid('brief', 'SELECT id FROM flips \
         WHERE n < 0', notify => '{}'), invariant.allow('app', 'holder'),
                   invariant.forbid('graced', 'SELECT n FROM t WHERE n < 0', grace => '100 ms'),
                   invariant.require('there', 'SELECT FROM flips \
                   WHERE id = $1', params => '{id}')",
    );
    db.change("UPDATE t SET n = -1");
    db.until(
        "count(*) = 7 FROM invariant.deliveries WHERE sink = 'pagerduty' AND state = 'delivered'",
    );
    let lasting_hold = db.text(r#"SELECT hold FROM invariant.hold('there', '{"id": 1}')"#);
    let stored = "SELECT (SELECT array_agg(d ORDER BY version) \
         FROM invariant.definition d), (SELECT array_agg((name, id, format) ORDER BY id) \
         FROM invariant.sink), (SELECT array_agg(a) FROM invariant.access a),
                         (SELECT array_agg((id, type, invariant, hold, created_at, data) \
                         ORDER BY id) FROM invariant.events \
                         WHERE invariant <> 'brief')";
    let can_acknowledge = db.text("SELECT to_regproc('invariant.acknowledge') IS NOT NULL") == "t";
    let acknowledged = "SELECT key, since, acknowledged_by, note FROM invariant.violations \
                        WHERE acknowledged_at IS NOT NULL";
    let were_acknowledged = can_acknowledge.then(|| {
        db.change(
            "SET TimeZone = 'Asia/Tokyo'; SELECT invariant.forbid('known', notify => '{}', query => \
             $$SELECT timestamptz '2020-01-01Z' AS at FROM flips, generate_series(1, 2)$$); \
             RESET TimeZone",
        );
        db.change("SELECT invariant.acknowledge('known', note => 'old')");
        db.rows(acknowledged)
    });
    let before = db.text(stored);
    let secrets = db.rows("SELECT url, secret FROM invariant.sink");

    // The application goes on throughout: it takes holds, reads the views, and breaks a rule for
    // one commit at a time.
    let is_done = AtomicBool::new(false);
    let app_url = db.server.url("app", &db.name);
    let writer = db.url();
    let breaks = AtomicUsize::new(0);
    let _monitor = std::thread::scope(|scope| {
        let application = scope.spawn(|| {
            let app = Session::open(&app_url);
            let writer = Session::open(&writer);
            while !is_done.load(Ordering::Relaxed) && breaks.load(Ordering::Relaxed) < 450 {
                let hold = app.text(r#"SELECT hold FROM invariant.hold('there', '{"id": 1}')"#);
                app.run(&format!(
                    "SELECT invariant.release({hold}); TABLE invariant.status; \
                     SELECT pg_sleep(0.02)"
                ));
                writer.run("UPDATE flips SET n = -1");
                writer.run("UPDATE flips SET n = 1");
                breaks.fetch_add(1, Ordering::Relaxed);
            }
        });
        until("the release has seen a break", || !db.history("brief").is_empty());
        old.terminate();
        let watched = breaks.load(Ordering::Relaxed);
        until("the rule has been broken while no monitor runs", || {
            breaks.load(Ordering::Relaxed) > watched + 10 || application.is_finished()
        });
        let monitor = db.monitor();
        is_done.store(true, Ordering::Relaxed);
        application.join().unwrap();
        monitor
    });
    // The same definitions again change nothing.
    watch_negative(&db);
    assert_eq!((db.text(stored), db.gaps()), (before, 0));
    let exported = db.cli(&["sinks", "--export"]).succeeded();
    secrets.iter().flat_map(|sink| sink.split('|')).for_each(|part| assert_has(&exported, part));
    if let Some(rows) = were_acknowledged {
        assert_eq!((rows.len(), db.rows(acknowledged), db.state("known")), (2, rows, "ok".into()));
        db.run("SELECT invariant.drop('known')");
    }
    db.agrees("the upgrade");
    db.until("bool_and(temporary) FROM pg_replication_slots");
    assert_eq!(db.history("brief").matches("violated").count(), breaks.into_inner());
    assert_eq!(
        db.text(&format!("SELECT state FROM invariant.holds WHERE id = {lasting_hold}")),
        "active"
    );
    assert_has(&Output::of(released().arg("install")).refused(), "newer");
    assert_has(&Output::of(released().arg("status")).succeeded(), "A monitor is live");

    db.change("UPDATE t SET n = 1");
    db.until("bool_and(state = 'delivered') FROM invariant.deliveries");
    let identities = |is_end: bool| {
        let pages = pager.requests().into_iter().map(|page| {
            (page.json["event_action"] == "resolve", page.json["dedup_key"].to_string())
        });
        let alerts = alertmanager
            .requests()
            .into_iter()
            .flat_map(|request| request.json.as_array().unwrap().clone());
        let is_cancelled = |alert: &serde_json::Value| alert["endsAt"] == alert["startsAt"];
        let all =
            pages.chain(alerts.map(|alert| (is_cancelled(&alert), alert["labels"].to_string())));
        let chosen = all.filter(|(ends, identity)| *ends == is_end && !identity.contains("hold"));
        chosen.map(|(_, identity)| identity).collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!((identities(true), identities(true).len()), (identities(false), 12));
    db.change("UPDATE t SET n = -1");
    until("a new alert has the new identity", || {
        identities(false).iter().any(|identity| identity.contains("server"))
    });
}

#[test]
#[ignore = "needs a server of version 17 and a later one; scripts/upgrades.sh runs it"]
fn pg_upgrade_by_the_documented_steps_is_one_gap_and_open_incidents_are_resolved() {
    expect_warnings(&["changes were lost"]);
    let db = Db::on(
        Server::unstarted(path_in("PGINVARIANT_OLD_PG_BIN"), "").start_with_roles(),
        events::T,
    );
    let monitor = db.monitor();
    let pager = Receiver::start();
    pager.add_as(&db, "pagerduty", "key");
    watch_negative(&db);
    db.forbid("open", "SELECT id FROM t WHERE n > 0");
    let opened = pager.until_received(1).remove(0).json;
    let new = Server::unstarted(postgres::find_binaries().unwrap(), "");
    // They are on by default from version 18, and must be as in the old cluster.
    Output::of(new.command("pg_checksums").args(["--disable", "-D", "data"]));
    let upgrade = |extra: &[&str]| {
        let mut command = new.command("pg_upgrade");
        command
            .args(["-U", "postgres", "--no-sync", "-D", "data", "-b"])
            .arg(&db.server.bin)
            .arg("-d")
            .arg(db.server.folder.join("data"));
        Output::of(
            command
                .args(["-p", &db.server.port.to_string(), "-P", &new.port.to_string()])
                .args(extra),
        )
    };
    monitor.terminate();
    db.run("UPDATE t SET n = -1");
    db.server.stop("fast");
    assert_has(&upgrade(&["--check"]).out, "logical replication slots");

    db.server.start().unwrap();
    db.reconnect();
    db.run(
        "SELECT pg_drop_replication_slot(slot_name) FROM pg_replication_slots \
         WHERE slot_name ~ '^pginvariant_'",
    );
    db.server.stop("fast");
    upgrade(&[]).succeeded();
    new.start().unwrap();
    let url = new.url("monitor", &db.name);
    let upgraded = Session::open(&url);
    let _monitor = Monitor::start(&url, &[]);
    upgraded.agrees("pg_upgrade");
    assert_eq!(
        (upgraded.text(&format!("SELECT {ALL_VIOLATED}")), upgraded.gaps()),
        ("t".into(), 1)
    );
    until("the incident is resolved", || {
        pager.requests().iter().any(|page| {
            page.json["event_action"] == "resolve" && page.json["dedup_key"] == opened["dedup_key"]
        })
    });
}
