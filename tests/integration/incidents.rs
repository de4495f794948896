//! A sink ends up knowing each rule's state, whatever was lost on the way.

use std::collections::BTreeSet;

use reqwest::Method;

use crate::support::{
    Api, Db, LOST_CONNECTIONS, Monitor, Receiver, Server, Session, assert_has, expect_warnings,
    until,
};

const T: &str = "CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t VALUES (1, 1), (2, 2)";
const RULES: &str =
    "SELECT invariant.forbid('r' || id, 'SELECT id FROM t WHERE n < 0 AND id = ' || id) FROM t";
const HEALTH: &str = "SELECT state, undelivered FROM invariant.sinks";

fn two_rules() -> (Db, Monitor, Receiver) {
    let (db, monitor) = Db::monitored(T);
    db.change(RULES);
    (db, monitor, Receiver::start())
}

#[test]
fn a_sink_that_comes_while_a_rule_is_violated_is_told_and_a_silence_only_puts_that_off() {
    let (db, _monitor, hook) = two_rules();
    let xid = db.commit("UPDATE t SET n = -1");
    db.change("SELECT invariant.silence('r2', '1 h')");
    hook.add_to(&db, "hook");
    hook.add_to(&db, "hook");
    db.until_told();
    let told = hook.until_received(1).remove(0).json;
    assert_eq!(hook.open_alerts(), BTreeSet::from(["r1".into()]));
    assert_eq!(
        (&told["data"]["restated"], &told["data"]["cause"][0]["xid"]),
        (&true.into(), &xid.into())
    );

    db.run("SELECT invariant.unsilence('r2')");
    until("the other is told", || hook.open_alerts().len() == 2);
    db.change("UPDATE t SET n = 1");
    db.until_told();
    assert_eq!((hook.open_alerts().len(), db.history("r1")), (0, "violated resolved".into()));
}

#[test]
fn a_violated_rule_that_is_given_another_sink_tells_it() {
    let (db, _monitor, hook) = two_rules();
    hook.add_to(&db, "hook");
    db.change("SELECT invariant.forbid('r', 'SELECT 1', notify => '{elsewhere}')");
    db.change("SELECT invariant.forbid('r', 'SELECT 1')");
    until("it is told", || hook.open_alerts().contains("r"));
}

#[test]
fn an_incident_opens_once_the_key_is_right_and_ends_under_every_key_and_name_that_it_had() {
    expect_warnings(&["HTTP 400"]);
    let db = Db::on(Server::own(""), T);
    let monitor = db.monitor();
    let pager = Receiver::start();
    pager.answer(400);
    pager.add_as(&db, "pagerduty", "mistyped");
    db.change(&format!("{RULES}; UPDATE t SET n = -1 WHERE id = 1"));
    db.until_told();
    assert_eq!(db.text(HEALTH), "failing|1");

    pager.answer(200);
    pager.add_as(&db, "pagerduty", "first");
    db.until_told();
    assert_eq!((db.text(HEALTH), pager.requests().len()), ("ok|0".into(), 2));
    pager.add_as(&db, "pagerduty", "second");
    pager.until_incidents(2);

    monitor.terminate();
    let admin = db.server.admin();
    admin.run(&format!(
        "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{0}';
         ALTER DATABASE {0} RENAME TO renamed",
        db.name
    ));
    let url = db.server.url("monitor", "renamed");
    let _monitor = Monitor::start(&url, &[]);
    Session::open(&url).run("UPDATE t SET n = 1");
    pager.until_incidents(0);
}

/// The standby has `r1` violated. It lacks that `r1` was mended, and that `r2` broke.
fn fail_over_and_lose_the_last_events(
    restarts: bool,
    receiver: &Receiver,
    format: &str,
) -> Session {
    expect_warnings(LOST_CONNECTIONS);
    expect_warnings(&["changes were lost"]);
    let db = Db::on(Server::own(""), T);
    let standby = db.server.standby();
    db.reconnect();
    let url = db.url_with(&standby);
    let mut monitor = Monitor::start(&url, &[]);
    receiver.add_as(&db, format, "whsec_AAAAAAAA");
    db.change(&format!("{RULES}; UPDATE t SET n = -1 WHERE id = 1"));
    db.until_told();
    let written = db.text("SELECT pg_current_wal_flush_lsn()");
    standby.admin().until(&format!("pg_last_wal_replay_lsn() >= '{written}'"));
    standby.stop("fast");
    db.change("UPDATE t SET n = -n");
    db.until_told();

    db.server.stop("immediate");
    if restarts {
        drop(monitor);
        monitor = Monitor::start(&url, &[]);
    }
    standby.start().unwrap();
    standby.promote();
    let new = Session::open(&standby.url("monitor", &db.name));
    new.until("count(*) = 1 FROM invariant.events WHERE type = 'monitor.gap'");
    new.until_told();
    assert_eq!(new.text(HEALTH), "ok|0");
    drop(monitor);
    new
}

#[test]
fn after_a_failover_that_loses_events_pagerduty_has_what_is_violated_and_no_more() {
    let pager = Receiver::start();
    fail_over_and_lose_the_last_events(true, &pager, "pagerduty");
    let open = Vec::from_iter(pager.open_incidents());
    assert!(open.len() == 1 && open[0].1.contains("/r1/"), "{open:?}");
}

#[test]
fn after_a_failover_that_loses_events_a_webhook_is_told_of_just_those_rules() {
    let hook = Receiver::start();
    fail_over_and_lose_the_last_events(false, &hook, "webhook");
    let mut last: Vec<String> = hook
        .requests()
        .iter()
        .filter(|request| request.json["data"]["restated"] == true)
        .map(|request| format!("{} {}", request.json["data"]["invariant"], request.json["type"]))
        .collect();
    last.sort();
    assert_eq!(last, [r#""r1" "invariant.violated""#, r#""r2" "invariant.resolved""#]);
}

#[test]
fn expired_holds_and_gaps_page_no_one_and_an_alarm_goes_ahead_of_holds() {
    expect_warnings(&["the replication slot is gone"]);
    let (db, monitor, chat) = two_rules();
    let [pager, hook] = [(); 2].map(|()| Receiver::start());
    chat.add_as(&db, "slack", "");
    pager.add_as(&db, "pagerduty", "key");
    hook.add_to(&db, "hook");
    db.change(
        "SELECT invariant.require('usual', 'SELECT FROM t WHERE id = $1', params => '{id}'),
                invariant.require('named', 'SELECT FROM t WHERE id = $1', params => '{id}',
                                  notify => '{slack}');
         SELECT invariant.hold(rule, '{\"id\": 1}', ttl => '10 ms')
         FROM unnest('{usual,named}'::text[]) rule, generate_series(1, 40)",
    );
    db.until("count(*) = 80 FROM invariant.events WHERE type = 'hold.expired'");
    db.run("UPDATE t SET n = -1 WHERE id = 1");
    until("Slack has the alarm", || {
        chat.requests().iter().any(|message| message.json["text"].to_string().contains("r1 is"))
    });
    assert!(chat.requests().len() < 30);

    monitor.terminate();
    db.until("NOT active FROM pg_replication_slots WHERE database = current_database()");
    db.run(&format!("SELECT pg_drop_replication_slot('{}')", db.slot()));
    let _monitor = db.monitor();
    assert_eq!(
        db.text(
            "SELECT DISTINCT type, invariant, sink FROM invariant.deliveries \
             WHERE type <> 'invariant.violated' ORDER BY 1, 2, 3"
        ),
        "hold.expired|named|slack\nhold.expired|usual|hook\nmonitor.gap||hook\nmonitor.gap||slack"
    );
}

#[test]
fn changes_that_wait_for_slack_merge_and_a_verdict_goes_ahead_of_them() {
    expect_warnings(&["HTTP 429"]);
    let (db, _monitor, chat) = two_rules();
    chat.add_as(&db, "slack", "");
    db.change("SELECT invariant.forbid(name, 'SELECT id FROM t WHERE id > 2') FROM unnest('{a,b}'::text[]) name");
    db.change("INSERT INTO t VALUES (3, 3)");
    db.until_told();
    chat.answer_with(429, "retry-after", "3600");
    for (id, count) in (4..=6).zip(1..) {
        db.run(&format!("INSERT INTO t VALUES ({id}, 3)"));
        db.until(&format!("count(*) = 2 * {count} FROM invariant.events WHERE type ~ 'changed'"));
    }
    db.change("SELECT invariant.drop('b')");
    let refused = chat.until_received(3).len();
    chat.answer(200);
    db.run("SELECT invariant.redeliver('slack')");
    db.until_told();
    let texts =
        Vec::from_iter(chat.requests()[refused..].iter().map(|one| one.json["text"].to_string()));
    assert_eq!(texts.len(), 2, "{texts:?}");
    assert_has(&texts[0], "b is resolved");
    assert_has(&texts[1], "a is still violated: 4 rows");
}

#[test]
fn a_sink_is_failing_until_it_has_been_told_all_that_it_refused() {
    expect_warnings(&["HTTP 400"]);
    let (db, monitor, pager) = two_rules();
    pager.add_as(&db, "pagerduty", "key");
    db.until_told();
    let api = Api::of(&monitor);
    let metrics = || api.without_token(Method::GET, "/metrics").send().unwrap().text().unwrap();
    assert_has(&metrics(), r#"delivery_attempts_total{sink="pagerduty",state="failed"} 0"#);
    pager.answer(400);
    db.change("UPDATE t SET n = -1 WHERE id = 1");
    db.until_told();
    pager.answer(200);
    db.change("UPDATE t SET n = -1 WHERE id = 2; SELECT invariant.test_sink('pagerduty')");
    db.until_told();
    assert_eq!(db.text(HEALTH), "failing|1");
    assert_eq!(api.call(Method::GET, "/api/v1/monitor", "").1["undelivered"], 1);
    assert_has(&metrics(), r#"sink_undelivered{sink="pagerduty"} 1"#);

    pager.add_as(&db, "pagerduty", "key");
    db.until_told();
    assert_eq!((db.text(HEALTH), pager.open_incidents().len()), ("ok|0".into(), 2));
}

#[test]
fn a_sink_is_failing_while_it_refuses_its_reminders() {
    expect_warnings(&["HTTP 500"]);
    let (db, monitor, alertmanager) = two_rules();
    alertmanager.add_as(&db, "alertmanager", "");
    db.change("UPDATE t SET n = -1");
    db.until_told();
    // A monitor reminds as soon as it begins.
    let mut monitor = monitor;
    for (status, health) in [(500, "('failing', 1)"), (200, "('ok', 0)")] {
        monitor.terminate();
        alertmanager.answer(status);
        monitor = db.monitor();
        db.until(&format!("(state, undelivered) = {health} FROM invariant.sinks"));
    }
}

#[test]
fn what_happened_to_holds_while_a_sink_was_disabled_is_redelivered() {
    expect_warnings(&["HTTP 410"]);
    let (db, _monitor, hook) = two_rules();
    hook.answer(410);
    hook.add_to(&db, "hook");
    db.change("SELECT invariant.test_sink('hook')");
    db.until("state = 'disabled' FROM invariant.sinks");
    db.change(
        "SELECT invariant.require('there', 'SELECT FROM t WHERE id = $1', params => '{id}');
         SELECT invariant.hold('there', jsonb_build_object('id', id)) FROM t",
    );
    db.change("DELETE FROM t");
    hook.answer(200);
    db.run("SELECT invariant.redeliver('hook')");
    db.until_told();
    let requests = hook.requests();
    assert_eq!(requests.iter().filter(|one| one.json["type"] == "hold.violated").count(), 2);
    assert_eq!(db.text(HEALTH), "ok|0");
}

#[test]
fn a_former_address_is_tried_again_with_the_end_and_a_dropped_sink_names_what_stays_open() {
    expect_warnings(&["HTTP 503"]);
    let (db, _monitor) = Db::monitored(T);
    let [former, present] = [(); 2].map(|()| Receiver::start());
    former.add_as(&db, "pagerduty", "first");
    db.change(&format!("{RULES}; UPDATE t SET n = -1 WHERE id = 1"));
    former.until_incidents(1);
    present.add_as(&db, "pagerduty", "second");
    present.until_incidents(1);

    former.answer(503);
    db.change("UPDATE t SET n = 1");
    db.until("last_error ~ 'a former address' FROM invariant.sinks");
    former.answer(200);
    former.until_incidents(0);

    db.change("UPDATE t SET n = -1 WHERE id = 1");
    assert_has(
        &db.warnings("SELECT invariant.drop_sink('pagerduty')"),
        "nothing will resolve now: r1",
    );
}
