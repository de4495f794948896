//! Webhooks: signed, retried, in order, and each sink by itself.

use std::time::Duration;

use serde_json::json;

use crate::{
    events::{NEGATIVE, T},
    support::{
        Certified, Db, Monitor, Output, Receiver, assert_has, expect_warnings, folder, pginvariant,
    },
};

fn sink_and_rule() -> (Db, Monitor, Receiver, String) {
    let (db, monitor) = Db::monitored(T);
    let receiver = Receiver::start();
    let secret = receiver.add_to(&db, "ops");
    db.forbid("r", NEGATIVE[0].1);
    (db, monitor, receiver, secret)
}

#[test]
fn a_webhook_verifies_as_standard_webhooks_and_has_its_event_s_data() {
    let (db, _monitor, receiver, secret) = sink_and_rule();
    db.run("INSERT INTO t VALUES (1, -1)");
    let request = &receiver.until_received(1)[0];
    standardwebhooks::Webhook::new(&secret)
        .unwrap()
        .verify(&request.body, &request.headers)
        .unwrap();
    assert!(
        standardwebhooks::Webhook::new("whsec_b3RoZXI=")
            .unwrap()
            .verify(&request.body, &request.headers)
            .is_err()
    );
    assert_eq!(
        (&request.json["type"], &request.json["data"]),
        (&json!("invariant.violated"), &db.last_event("invariant.violated"))
    );
    db.until("(state, attempts) = ('delivered', 1) FROM invariant.deliveries");
}

#[test]
fn an_https_sink_must_have_a_trusted_certificate_for_its_own_name() {
    expect_warnings(&["certificate verify failed"]);
    let db = Db::new(T);
    let good = Certified::self_signed("good", "127.0.0.1");
    let misnamed = Certified::self_signed("misnamed", "localhost");
    let unknown = Certified::self_signed("unknown", "127.0.0.1");
    let trusted = folder(&[("roots", good.pem() + &misnamed.pem())]);
    let receivers =
        [("good", good), ("misnamed", misnamed), ("unknown", unknown)].map(|(name, own)| {
            let receiver = Receiver::start_https(&own);
            receiver.add_to(&db, name);
            receiver
        });
    let _monitor = Monitor::spawn(
        pginvariant()
            .args(["run", "-d", &db.url()])
            .env("SSL_CERT_FILE", trusted.path().join("roots")),
    );
    db.forbid("r", NEGATIVE[0].1);
    db.run("INSERT INTO t VALUES (1, -1)");

    db.until("count(*) = 3 FROM invariant.deliveries WHERE attempts > 0");
    let outcomes =
        db.rows("SELECT coalesce(last_error, state) FROM invariant.deliveries ORDER BY sink");
    assert_eq!(outcomes[0], "delivered");
    assert_has(&outcomes[1], "IP address mismatch");
    assert_has(&outcomes[2], "self-signed certificate");
    assert_eq!(receivers.map(|receiver| receiver.requests().len()), [1, 0, 0]);
}

#[test]
fn retries_keep_their_id_and_their_order_across_a_restart() {
    expect_warnings(&["HTTP 500"]);
    let (db, monitor, receiver, secret) = sink_and_rule();
    receiver.answer(500);
    for _ in 0..3 {
        db.run("INSERT INTO t VALUES (1, -1)");
        db.run("DELETE FROM t");
    }
    let failed = receiver.until_received(2);
    assert_eq!(failed[0].headers["webhook-id"], failed[1].headers["webhook-id"]);
    assert_ne!(failed[0].headers["webhook-timestamp"], failed[1].headers["webhook-timestamp"]);
    assert!(failed[1].at - failed[0].at >= Duration::from_secs(1));
    db.until(
        "(state, last_error) = ('pending', 'HTTP 500 Internal Server Error') \
         FROM invariant.deliveries WHERE event = 1",
    );

    drop(monitor);
    receiver.answer(204);
    let _monitor = db.monitor();
    db.until("count(*) = 6 FROM invariant.deliveries WHERE state = 'delivered'");
    let mut ids = Vec::new();
    for request in receiver.requests() {
        standardwebhooks::Webhook::new(&secret)
            .unwrap()
            .verify(&request.body, &request.headers)
            .unwrap();
        ids.push(request.json["data"]["id"].as_i64().unwrap());
    }
    ids.dedup();
    assert_eq!(ids, [1, 2, 3, 4, 5, 6]);
}

#[test]
fn a_redirect_is_not_followed_and_retry_after_is_honoured() {
    expect_warnings(&["HTTP 307", "HTTP 429"]);
    let (db, _monitor, receiver, _) = sink_and_rule();
    let elsewhere = Receiver::start();
    receiver.answer_with(307, "location", &elsewhere.url);
    db.run("INSERT INTO t VALUES (1, -1)");
    db.until("last_error ~ '307' FROM invariant.deliveries");
    receiver.answer_with(429, "retry-after", "500");
    db.until(
        "last_error ~ '429' AND next_attempt_at BETWEEN now() + '400 s' AND now() + '500 s' \
         FROM invariant.deliveries",
    );
    assert!(elsewhere.requests().is_empty());
}

#[test]
fn gone_disables_a_sink_until_it_is_added_again() {
    expect_warnings(&["HTTP 410"]);
    let (db, _monitor, receiver, secret) = sink_and_rule();
    receiver.answer(410);
    db.run("INSERT INTO t VALUES (1, -1)");
    db.until("EXISTS (TABLE invariant.sink_gone)");
    db.change("DELETE FROM t");
    assert_eq!(
        db.text("SELECT event, state FROM invariant.deliveries ORDER BY 1"),
        "1|failed\n2|failed"
    );

    receiver.answer(200);
    assert_eq!(receiver.add_to(&db, "ops"), secret);
    db.until("state = 'ok' FROM invariant.sinks");
    db.run("INSERT INTO t VALUES (1, -1)");
    assert_eq!(receiver.until_received(2)[1].json["data"]["id"], 3);
}

#[test]
fn a_delivery_fails_after_three_days_or_with_its_sink() {
    expect_warnings(&["HTTP 503"]);
    let (db, _monitor, receiver, _) = sink_and_rule();
    receiver.answer(503);
    db.change("INSERT INTO t VALUES (1, -1)");
    db.run("UPDATE invariant.event SET created_at = now() - interval '73 hours'");
    db.change("DELETE FROM t");
    db.until("array_agg(state ORDER BY event) = '{failed,pending}' FROM invariant.deliveries");
    db.run("SELECT invariant.drop_sink('ops')");
    assert_eq!(
        db.text("SELECT state, last_error FROM invariant.deliveries WHERE event = 2"),
        "failed|the sink was dropped"
    );
}

#[test]
fn a_hung_or_dead_sink_delays_nothing_else_and_no_secret_shows() {
    expect_warnings(&[r#"sink="dead""#, r#"sink="hung""#]);
    let (db, monitor, receiver, secret) = sink_and_rule();
    let hung = Receiver::start();
    let dead = Receiver::start();
    hung.hang();
    hung.add_to(&db, "hung");
    dead.add_to(&db, "dead");
    dead.stop();
    db.change(&format!(
        "SELECT invariant.forbid('private', $${}$$, notify => '{{hung}}')",
        NEGATIVE[0].1
    ));
    db.run("INSERT INTO t VALUES (1, -1)");
    db.run("DELETE FROM t");
    db.until("count(*) = 2 FROM invariant.deliveries WHERE state = 'delivered'");
    assert_eq!(db.text("SELECT sum(attempts) FROM invariant.deliveries WHERE sink = 'hung'"), "0");
    assert!(receiver.requests().iter().all(|request| request.json["data"]["invariant"] == "r"));

    monitor.until_logged("a delivery did not succeed");
    let refused = db.error("SELECT invariant.add_sink('x', 'ftp://host/hidden-path')")
        + &db.error("SELECT invariant.add_sink('x', 'http://host', 'hidden-path')");
    let shown = monitor.log()
        + &refused
        + &db.text("SELECT * FROM invariant.deliveries, invariant.events, invariant.status");
    assert!(!shown.contains("hidden-path") && !shown.contains(&secret), "{shown}");
}

#[test]
fn pgbench_raises_no_alarm_and_one_update_by_hand_does() {
    let db = Db::new("");
    let receiver = Receiver::start();
    Output::of(db.server.client("pgbench").args(["-i", "-q", &db.url()])).succeeded();
    let _monitor = db.monitor();
    receiver.add_to(&db, "ops");
    db.run(
        "SELECT invariant.assert('balanced', $$(SELECT sum(abalance) \
         FROM pgbench_accounts) = (SELECT sum(tbalance) FROM pgbench_tellers)
                                          AND (SELECT sum(tbalance) \
                                          FROM pgbench_tellers) = (SELECT sum(bbalance) \
                                          FROM pgbench_branches)$$)",
    );
    db.forbid("huge", "SELECT * FROM pgbench_history WHERE delta > 5000");
    let report =
        Output::of(db.server.client("pgbench").args(["-n", "-c", "8", "-T", "3", &db.url()]))
            .succeeded();
    db.sync();
    assert_eq!(
        (db.text("TABLE invariant.events"), db.status("balanced", "strategy, live")),
        ("".into(), "running|t".into()),
        "{report}"
    );

    let guilty = db.commit("UPDATE pgbench_accounts SET abalance = abalance + 1 WHERE aid = 7");
    assert_eq!(receiver.until_received(1)[0].json["data"]["cause"][0]["xid"], guilty);
    db.change(
        "UPDATE pgbench_history SET delta = 9999 WHERE ctid = (SELECT min(ctid) \
         FROM pgbench_history)",
    );
    assert_eq!(db.status("huge", "state, strategy"), "violated|poll");
    assert_has(
        &db.status("huge", "reason"),
        "ALTER TABLE public.pgbench_history REPLICA IDENTITY FULL",
    );
}
