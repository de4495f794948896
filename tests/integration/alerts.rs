//! The formats of Alertmanager, Slack and PagerDuty.

use std::time::Duration;

use serde_json::{Value, json};

use crate::support::{
    Db, Monitor, Receiver, Server, assert_has, expect_warnings, folder, free_port, http_client,
    tool, until,
};

const T: &str = "CREATE TABLE t (id int PRIMARY KEY, n int, note text)";
const NEGATIVE: &str = "SELECT id, note FROM t WHERE n < 0";

fn received(format: &str, secret: &str) -> (Db, Monitor, Receiver) {
    let (db, monitor) = Db::monitored(T);
    let receiver = Receiver::start();
    receiver.add_as(&db, format, secret);
    (db, monitor, receiver)
}

fn start_alertmanager(config: &tempfile::TempDir, address: &str) -> Monitor {
    let flags = ["--config.file=yml", "--storage.path=data", "--cluster.listen-address="];
    let mut command = tool("prometheus-alertmanager");
    Monitor::spawn(command.current_dir(config).args(flags).args(["--web.listen-address", address]))
}

#[test]
fn a_real_alertmanager_notifies_of_a_brief_break_and_takes_no_stopped_monitor_for_a_mend() {
    expect_warnings(&[r#"sink="am""#]);
    let person = Receiver::start();
    let config = format!(
        "global: {{resolve_timeout: 1s}}
route: {{receiver: person, group_by: [alertname], group_wait: 2s, group_interval: 1s}}
receivers: [{{name: person, webhook_configs: [{{url: '{}'}}]}}]",
        person.url
    );
    let config = folder(&[("yml", config)]);
    let address = format!("127.0.0.1:{}", free_port());
    let _alertmanager = start_alertmanager(&config, &address);
    let (db, monitor) = Db::monitored(T);
    db.run(&format!(
        "SELECT invariant.add_sink('am', 'http://{address}/api/v2/alerts', format => 'alertmanager')"
    ));
    db.forbid("lasting", "SELECT 1");
    db.forbid("brief", NEGATIVE);
    db.until_told();
    db.run("INSERT INTO t VALUES (1, -1)");
    db.change("DELETE FROM t");
    db.until_told();
    monitor.terminate();

    let mut told = Vec::from_iter(person.until_received(3).iter().map(|request| {
        format!("{} {}", request.json["groupLabels"]["alertname"], request.json["status"])
    }));
    told.sort();
    assert_eq!(told, [r#""brief" "firing""#, r#""brief" "resolved""#, r#""lasting" "firing""#]);
}

#[test]
fn a_real_alertmanager_fires_forgets_is_reminded_and_resolves() {
    expect_warnings(&[r#"sink="am""#, r#"column "n" does not exist"#]);
    let config = folder(&[("yml", "route: {receiver: none}\nreceivers: [{name: none}]")]);
    let address = format!("127.0.0.1:{}", free_port());
    let start = || start_alertmanager(&config, &address);
    let url = format!("http://{address}/api/v2/alerts");
    let client = http_client().build().unwrap();
    let until_firing = |count: usize| {
        let mut alerts: Vec<Value> = Vec::new();
        until(&format!("{count} alerts fire"), || {
            let listed = client
                .get(&url)
                .send()
                .ok()
                .and_then(|response| serde_json::from_str(&response.text().ok()?).ok());
            listed.map(|listed| alerts = listed).is_some() && alerts.len() == count
        });
        alerts
    };
    let alertmanager = start();
    until_firing(0);

    let db = Db::new(T);
    let _monitor = db.monitor_with(&["--public-url", "https://ops.example.com"]);
    db.run(&format!("SELECT invariant.add_sink('am', '{url}', format => 'alertmanager')"));
    db.cli(&["test-sink", "am"]).succeeded();
    db.change("SELECT invariant.forbid('muted', 'SELECT 1'), invariant.silence('muted', '1 h')");
    db.change(&format!(
        "SELECT invariant.forbid('no \"minus\"', '{NEGATIVE}', severity => 'critical', \
         description => 'why', labels => '{{\"team\": \"ü\"}}', \
         runbook => 'https://wiki.example.com')"
    ));
    db.change("INSERT INTO t VALUES (1, -1, 'x')");
    let alert = until_firing(1).remove(0);
    let labels = json!({"alertname": "no \"minus\"", "database": db.name, "problem": "invariant.violated", "severity": "critical", "team": "ü",
                        "server": db.text("SELECT system_identifier FROM pg_control_system()")});
    assert_eq!((&alert["labels"], &alert["annotations"]["description"]), (&labels, &json!("why")));

    assert_eq!(alert["annotations"]["runbook_url"], "https://wiki.example.com");
    assert_eq!(alert["generatorURL"], "https://ops.example.com/#/rules/no%20%22minus%22");

    // It has lost its alerts, and the rule has another severity: it is still the same alert.
    drop(alertmanager);
    db.change(&format!(
        "SELECT invariant.forbid('no \"minus\"', '{NEGATIVE}', severity => 'info')"
    ));
    let _alertmanager = start();
    let again = until_firing(1).remove(0);
    assert_eq!((&again["labels"], &again["startsAt"]), (&labels, &alert["startsAt"]));
    assert_eq!(again["annotations"]["rows"], r#"{"id": 1, "note": "x"}"#);

    db.change("ALTER TABLE t RENAME n TO m");
    assert_eq!(
        until_firing(2)
            .iter()
            .filter(|alert| alert["labels"]["problem"] == "invariant.error")
            .count(),
        1
    );
    db.change("DELETE FROM t; ALTER TABLE t RENAME m TO n");
    until_firing(0);
}

#[test]
fn slack_gets_text_that_can_mention_no_one_at_one_message_a_second() {
    let (db, _monitor, receiver) = received("slack", "");
    ["<a>", "b", "c"].iter().for_each(|name| db.forbid(name, NEGATIVE));
    db.change(
        "INSERT INTO t SELECT i, -1, '<!channel> & ``` ' || repeat('é', 2000) \
         FROM generate_series(1, 50) i",
    );
    let requests = receiver.until_received(3);
    assert!(requests.windows(2).all(|pair| pair[1].at - pair[0].at >= Duration::from_secs(1)));
    let texts: Vec<&str> =
        requests.iter().map(|request| request.json["text"].as_str().unwrap()).collect();
    assert_has(&texts.concat(), "&lt;a&gt; is violated: 50 rows");
    for text in texts {
        assert_has(text, "&lt;!channel&gt; &amp; ");
        assert!(
            !text.contains(['<', '>']) && text.matches("```").count() == 2 && text.len() < 4000,
            "{text}"
        );
    }
}

#[test]
fn pagerduty_triggers_and_resolves_by_one_key_within_its_limits() {
    expect_warnings(&["invalid input syntax for type integer"]);
    let (db, _monitor, receiver) = received("pagerduty", "R0UTINGKEY");
    let names = ["1", "2"].map(|end| "é".repeat(249) + end);
    names.iter().for_each(|name| db.forbid(name, NEGATIVE));
    db.change("INSERT INTO t VALUES (1, -1, 'x')");
    db.change("DELETE FROM t");
    db.change(&format!(
        "SELECT invariant.forbid('{}', $$SELECT id FROM t WHERE note::int > 0$$)",
        names[0]
    ));
    db.change("INSERT INTO t VALUES (1, 1, repeat('x', 5000))");

    let mut actions = std::collections::BTreeMap::<String, Vec<String>>::new();
    for event in receiver.until_received(5).into_iter().map(|request| request.json) {
        let text =
            |pointer| event.pointer(pointer).and_then(Value::as_str).unwrap_or_default().to_owned();
        assert!(
            text("/routing_key") == "R0UTINGKEY"
                && text("/dedup_key").len() <= 255
                && text("/payload/summary").len() <= 1024
        );
        if text("/event_action") == "trigger" {
            assert_eq!(
                (text("/payload/source"), text("/payload/severity")),
                (db.name.clone(), "error".into())
            );
            assert_has(&text("/payload/summary"), &names[0][..498]);
        }
        actions.entry(text("/dedup_key")).or_default().push(text("/event_action"));
    }
    assert_eq!(
        actions.values().map(|actions| actions.join(" ")).collect::<Vec<_>>(),
        ["trigger", "trigger resolve", "trigger resolve"]
    );
}

#[test]
fn an_incident_is_resolved_although_its_rule_has_been_given_other_sinks() {
    let (db, _monitor, receiver) = received("pagerduty", "key");
    db.forbid("r", "SELECT 1");
    for query in ["SELECT 1 WHERE false", "SELECT 1", "SELECT 1 WHERE false"] {
        db.change(&format!("SELECT invariant.forbid('r', '{query}', notify => '{{}}')"));
    }
    assert_eq!(db.number("SELECT count(*) FROM invariant.deliveries"), 2);
    assert_eq!(receiver.until_received(2)[1].json["event_action"], "resolve");
}

#[test]
fn a_400_is_final_for_pagerduty_alone_which_needs_its_routing_key() {
    expect_warnings(&["HTTP 400"]);
    let (db, _monitor, receiver) = received("pagerduty", "key");
    receiver.add_as(&db, "webhook", "");
    receiver.answer(400);
    db.forbid("r", "SELECT 1");
    db.until("attempts > 1 FROM invariant.deliveries WHERE sink = 'webhook'");
    assert_eq!(
        db.text("SELECT state, attempts FROM invariant.deliveries WHERE sink = 'pagerduty'"),
        "failed|1"
    );
    assert_has(
        &db.error("SELECT invariant.add_sink('p', 'http://127.0.0.1:1', format => 'pagerduty')"),
        "routing key",
    );
    assert_has(
        &db.error("SELECT invariant.add_sink('p', 'http://127.0.0.1:1', format => 'mail')"),
        "slack or pagerduty",
    );
}

#[test]
fn a_reminder_repeats_the_cause_and_the_new_rows() {
    let (db, monitor, receiver) = received("alertmanager", "");
    db.run("INSERT INTO t SELECT i, -1 FROM generate_series(1, 10) i");
    db.forbid("r", NEGATIVE);
    let xid = db.commit("INSERT INTO t VALUES (11, -1, 'new'), (12, -1, 'mended')");
    db.until("count(*) = 2 FROM invariant.deliveries WHERE state = 'delivered'");
    db.run("DELETE FROM t WHERE id = 12");
    until("the mending is told", || db.history("r") == "violated changed changed");
    monitor.terminate();

    // A monitor reminds as soon as it starts.
    let sent = receiver.requests().len();
    let _monitor = db.monitor();
    let reminder = &receiver.until_received(sent + 1)[sent].json[0]["annotations"];
    assert_eq!(reminder["cause"], format!("transaction {xid} inserted t id 11, and more"));
    assert_eq!(reminder["rows"], r#"{"id": 11, "note": "new"}"#);
    assert_eq!(reminder["summary"], "r is violated: 11 rows");
}

#[test]
fn servers_have_identities_of_their_own_which_a_failover_keeps_and_a_label_divides() {
    expect_warnings(&["changes were lost"]);
    let pager = Receiver::start();
    let alertmanager = Receiver::start();
    let [one, other] = [(); 2].map(|()| Server::own(""));
    let identities = |server: &Server, labels: &[&str], sql: &str| {
        let sent = pager.requests().len();
        let db = server.admin();
        let hosts = format!("host=127.0.0.1,127.0.0.1 port={},{}", server.port, one.port);
        let monitor = Monitor::start(&format!("{hosts} user=postgres dbname=postgres"), labels);
        monitor.until_logged("monitoring slot");
        db.change(&sql.replace("{pager}", &pager.url).replace("{alertmanager}", &alertmanager.url));
        db.until_told();
        monitor.terminate();
        let alerts = alertmanager.requests();
        let page = pager.requests()[sent..]
            .iter()
            .rfind(|page| !page.json["dedup_key"].to_string().contains("error"))
            .unwrap()
            .json
            .clone();
        (
            page["dedup_key"].clone(),
            alerts.iter().rfind(|alert| alert.json[0]["labels"]["alertname"] == "r").unwrap().json
                [0]["labels"]
                .clone(),
        )
    };
    let set_up = "SELECT invariant.add_sink('p', '{pager}', 'key', 'pagerduty'), \
         invariant.add_sink('a', '{alertmanager}', NULL, 'alertmanager'),
                         invariant.forbid('r', 'SELECT 1')";
    let first = identities(&one, &[], set_up);
    let second = identities(&other, &[], set_up);
    assert!(first.0 != second.0 && first.1 != second.1);

    let promoted = one.standby();
    promoted.admin().run("SELECT pg_promote()");
    let mend = "SELECT invariant.forbid('r', 'SELECT 1 WHERE false')";
    let break_again = "SELECT invariant.forbid('r', 'SELECT 1')";
    assert_eq!(identities(&promoted, &["--label", "env=copy"], mend), first);
    let labelled = identities(&promoted, &["--label", "env=copy"], break_again);
    assert!(
        labelled.0 != first.0
            && labelled.1["env"] == "copy"
            && labelled.1["server"] == first.1["server"]
    );
}

#[test]
fn the_event_that_opened_an_incident_outlasts_its_retention_until_that_is_resolved() {
    let db = Db::new(T);
    let receiver = Receiver::start();
    receiver.add_as(&db, "pagerduty", "key");
    let _monitor = db.monitor_with(&["--keep-events", "1s"]);
    db.forbid("r", "SELECT 1");
    db.change("SELECT invariant.forbid('unheard', 'SELECT 1', notify => '{}')");
    until("other events are pruned", || db.history("unheard").is_empty());
    db.forbid("r", "SELECT 1 WHERE false");
    let pages = receiver.until_received(2);
    assert_eq!(pages[0].json["dedup_key"], pages[1].json["dedup_key"]);
    until("it is pruned too", || db.history("r").is_empty());
}

#[test]
fn the_error_of_a_rule_that_is_dropped_or_paused_is_resolved() {
    expect_warnings(&["division by zero"]);
    let (db, _monitor, receiver) = received("pagerduty", "key");
    for (verb, sent) in [("pause", 0), ("drop", 2)] {
        db.forbid(verb, "SELECT 1 / count(*) FROM t");
        db.change(&format!("SELECT invariant.{verb}('{verb}')"));
        let pages = receiver.until_received(sent + 2);
        assert_eq!(pages[sent + 1].json["event_action"], "resolve");
        assert_eq!(pages[sent + 1].json["dedup_key"], pages[sent].json["dedup_key"]);
    }
}
