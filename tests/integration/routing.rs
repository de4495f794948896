//! Labels, runbooks and links in each format; testing a sink, and redelivering to it.

use serde_json::json;

use crate::support::{Db, Monitor, Receiver, assert_has, expect_warnings};

const T: &str = "CREATE TABLE t (id int PRIMARY KEY, n int)";
const NEGATIVE: &str = "SELECT id FROM t WHERE n < 0";
const RUNBOOK: &str = "https://wiki.example.com/a|b?c=1&d=<2>";
const PAGE: &str = "https://ops.example.com/db/#/rules/a%2Fb%20%C3%A9";

fn in_each_format(db: &Db) -> [Receiver; 4] {
    [("webhook", ""), ("alertmanager", ""), ("pagerduty", "key"), ("slack", "")].map(
        |(format, secret)| {
            let receiver = Receiver::start();
            receiver.add_as(db, format, secret);
            receiver
        },
    )
}

#[test]
fn each_format_has_the_labels_the_runbook_and_the_link_where_its_users_look() {
    let db = Db::new(T);
    let flags = ["--label", "env=prod,team=all", "--public-url", "https://ops.example.com/db/"];
    let _monitor = db.monitor_with(&flags);
    let [webhook, alertmanager, pagerduty, slack] = in_each_format(&db);
    let register = |team: &str| {
        db.change(&format!(
            r#"SELECT invariant.forbid('a/b é', '{NEGATIVE}', labels => '{{"team": "{team}"}}',
                                       runbook => '{RUNBOOK}')"#
        ));
    };
    register("<!channel>");
    db.change("INSERT INTO t VALUES (1, -1)");

    let data = &webhook.until_received(1)[0].json["data"];
    assert_eq!(data["labels"], json!({"env": "prod", "team": "<!channel>"}));
    assert_eq!((&data["runbook"], &data["url"]), (&json!(RUNBOOK), &json!(PAGE)));
    let alert = &alertmanager.until_received(1)[0].json[0];
    assert_eq!(alert["labels"]["team"], "<!channel>");
    assert_eq!(alert["annotations"]["runbook_url"], RUNBOOK);
    assert_eq!(alert["generatorURL"], PAGE);
    let trigger = &pagerduty.until_received(1)[0].json;
    let links = json!([
        {"href": RUNBOOK, "text": "Runbook"},
        {"href": PAGE, "text": "Open in pginvariant"},
    ]);
    assert_eq!(trigger["links"], links);
    assert_eq!(trigger["payload"]["custom_details"]["labels"], data["labels"]);
    let message = &slack.until_received(1)[0].json["text"];
    assert_has(
        message.as_str().unwrap(),
        &format!(
            "Labels: env=prod, team=&lt;!channel&gt;\n\
             <https://wiki.example.com/a%7Cb?c=1&amp;d=&lt;2&gt;|Runbook> · \
             <{PAGE}|Open in pginvariant>"
        ),
    );

    // An alert ends under the labels that it began with.
    register("other");
    db.change("DELETE FROM t");
    assert_eq!(pagerduty.until_received(2)[1].json["dedup_key"], trigger["dedup_key"]);
}

#[test]
fn a_runbook_that_is_no_web_address_is_never_a_link() {
    let (db, _monitor) = Db::monitored(T);
    let [_webhook, alertmanager, pagerduty, slack] = in_each_format(&db);
    db.change("SELECT invariant.forbid('r', 'SELECT 1', runbook => 'javascript:alert(1)')");
    let annotations = &alertmanager.until_received(1)[0].json[0]["annotations"];
    assert_eq!(annotations["runbook"], "javascript:alert(1)");
    assert!(annotations["runbook_url"].is_null());
    assert!(pagerduty.until_received(1)[0].json["links"].is_null());
    assert!(!slack.until_received(1)[0].json["text"].as_str().unwrap().contains('<'));
}

#[test]
fn labels_and_links_that_could_do_harm_are_refused() {
    let db = Db::new(T);
    for (labels, problem) in [
        ("[]", "must be a JSON object"),
        (r#"{"tier": 1}"#, "must be text"),
        (r#"{"my team": "x"}"#, "only letters, digits and _"),
        (r#"{"severity": "info"}"#, "have a label severity of their own"),
    ] {
        let call = format!("SELECT invariant.forbid('r', 'SELECT 1', labels => '{labels}')");
        assert_has(&db.error(&call), problem);
    }
    for url in [
        "http://host/?token=secret",
        "http://host/#token=secret",
        "http://me:secret@host",
        "secret",
    ] {
        let said = db.cli(&["run", "--public-url", url]).refused();
        assert!(said.contains("--public-url must be") && !said.contains("secret"), "{said}");
    }
}

#[test]
fn a_test_goes_to_one_sink_and_leaves_no_incident_open() {
    expect_warnings(&["HTTP 503"]);
    let (db, _monitor) = Db::monitored(T);
    let [webhook, alertmanager, pagerduty, slack] = in_each_format(&db);
    assert_has(&db.cli(&["test-sink", "webhook"]).succeeded(), "has taken the test");
    assert_eq!(webhook.requests()[0].json["type"], "sink.test");
    assert_eq!(
        db.text("SELECT name FROM invariant.sinks WHERE last_delivered_at <= now()"),
        "webhook"
    );

    db.run("SELECT invariant.test_sink(name) FROM invariant.sinks WHERE name <> 'webhook'");
    let alert = &alertmanager.until_received(1)[0].json[0];
    assert_eq!(alert["endsAt"], alert["startsAt"]);
    let [trigger, resolve] = &pagerduty.until_received(2)[..] else { panic!() };
    assert_eq!(resolve.json["event_action"], "resolve");
    assert_eq!(resolve.json["dedup_key"], trigger.json["dedup_key"]);
    assert_has(slack.until_received(1)[0].json["text"].as_str().unwrap(), "a test of sink slack");
    assert_eq!(webhook.requests().len(), 1);

    webhook.answer(503);
    let failed = db.cli(&["test-sink", "webhook"]);
    assert_eq!(failed.code, Some(1));
    assert_has(&failed.out, "503");
    assert_has(&db.cli(&["test-sink", "other"]).refused(), "there is no sink");
}

fn with_one_attempt(answer: impl Fn(&Receiver)) -> (Db, Monitor, Receiver) {
    let (db, monitor) = Db::monitored(T);
    let receiver = Receiver::start();
    answer(&receiver);
    receiver.add_to(&db, "sink");
    db.forbid("r", NEGATIVE);
    db.change("INSERT INTO t VALUES (1, -1)");
    db.until("attempts = 1 FROM invariant.deliveries");
    (db, monitor, receiver)
}

#[test]
fn redelivering_or_another_url_does_not_wait_for_the_next_attempt() {
    expect_warnings(&["HTTP 429"]);
    let (db, _monitor, receiver) =
        with_one_attempt(|it| it.answer_with(429, "retry-after", "3600"));
    db.cli(&["redeliver", "sink"]).succeeded();
    db.until("attempts = 2 FROM invariant.deliveries");
    let other = Receiver::start();
    other.add_to(&db, "sink");
    db.until("state = 'delivered' FROM invariant.deliveries");
    assert_eq!((receiver.requests().len(), other.requests().len()), (2, 1));
}

#[test]
fn a_disabled_sink_that_is_redelivered_to_catches_up_in_turn() {
    expect_warnings(&["HTTP 410"]);
    let (db, _monitor, receiver) = with_one_attempt(|it| it.answer(410));
    db.until("state = 'disabled' FROM invariant.sinks");
    assert_has(&db.error("SELECT invariant.test_sink('sink')"), "is disabled");
    db.change("DELETE FROM t");
    db.change(
        "SELECT invariant.forbid('new', 'SELECT 1'), \
         invariant.forbid('not ours', 'SELECT 1', notify => '{other}')",
    );
    receiver.answer(200);
    db.run("SELECT invariant.redeliver('sink')");
    receiver.until_received(4);
    db.until("state = 'ok' AND pending = 0 FROM invariant.sinks");
    assert_eq!(receiver.open_alerts(), ["new".to_owned()].into());
}
