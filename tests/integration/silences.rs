//! Holding back a rule's deliveries, and letting an error pass that does not last.

use fastrand::Rng;
use serde_json::json;

use crate::support::{Db, Monitor, Receiver, assert_has, expect_warnings, setting, until};

const T: &str = "CREATE TABLE t (id int PRIMARY KEY, n int)";
const NEGATIVE: &str = "SELECT id FROM t WHERE n < 0";

fn watched() -> (Db, Monitor, Receiver) {
    let (db, monitor) = Db::monitored(T);
    let receiver = Receiver::start();
    receiver.add_to(&db, "sink");
    db.forbid("r", NEGATIVE);
    (db, monitor, receiver)
}

/// The types of all that the sink has had, once nothing is pending.
fn told(db: &Db, receiver: &Receiver) -> String {
    db.sync();
    db.until("NOT EXISTS (SELECT FROM invariant.deliveries WHERE state = 'pending')");
    let requests = receiver.requests();
    let types = requests.iter().map(|request| request.json["type"].as_str().unwrap());
    types.map(|kind| kind.trim_start_matches("invariant.")).collect::<Vec<_>>().join(" ")
}

#[test]
fn what_came_and_went_is_stored_and_told_to_no_one() {
    let (db, _monitor, receiver) = watched();
    db.run("SELECT invariant.silence('r', '1 hour', 'backfill')");
    let shown = "silenced_until > now() + '59 min', silenced_by, silence_note";
    assert_eq!(db.status("r", shown), "t|monitor|backfill");
    // The monitor need not have seen these when the silence ends.
    for step in ["INSERT INTO t VALUES (1, -1)", "DELETE FROM t", "SELECT invariant.unsilence('r')"]
    {
        db.run(step);
    }
    assert_eq!(told(&db, &receiver), "");
    assert_eq!(db.history("r"), "violated resolved");
    assert_eq!(db.text("SELECT DISTINCT silenced FROM invariant.events"), "t");
    assert_eq!(db.status("r", "silenced_until"), "");

    db.run("INSERT INTO t VALUES (1, -1)");
    db.run("DELETE FROM t");
    assert_eq!(told(&db, &receiver), "violated resolved");
}

#[test]
fn what_lasts_is_told_as_it_is_at_the_end_also_after_a_restart_and_to_a_new_sink() {
    let (db, monitor, receiver) = watched();
    db.run("SELECT invariant.silence(NULL, '1 hour')");
    db.change("INSERT INTO t VALUES (1, -1), (2, -1)");
    db.change("INSERT INTO t VALUES (3, -1); DELETE FROM t WHERE id = 1");
    db.until("EXISTS (SELECT FROM invariant.events WHERE type = 'invariant.changed')");
    drop(monitor);
    let _monitor = db.monitor();
    let later = Receiver::start();
    later.add_to(&db, "later");
    assert_eq!(told(&db, &receiver), "");

    db.run("SELECT invariant.silence(NULL, '200 ms')");
    for sink in [&receiver, &later] {
        let data = &sink.until_received(1)[0].json["data"];
        assert_eq!(data["added"], json!([{"id": 3}, {"id": 2}]));
        assert_eq!((&data["row_count"], &data["restated"]), (&json!(2), &json!(true)));
        assert_eq!(told(&db, sink), "violated");
    }
}

#[test]
fn an_alert_from_before_is_resolved_at_once_and_holds_are_not_held_back() {
    let (db, _monitor, receiver) = watched();
    db.change("INSERT INTO t VALUES (1, -1)");
    db.run("SELECT invariant.silence(NULL, '1 hour')");
    db.change("DELETE FROM t");
    assert_eq!(told(&db, &receiver), "violated resolved");
    db.run("SELECT invariant.forbid('held', 'SELECT FROM t WHERE id = $1', params => '{id}')");
    db.change(r#"SELECT invariant.hold('held', '{"id": 1}')"#);
    let xid = db.commit("INSERT INTO t VALUES (1, -1)");
    assert_eq!(told(&db, &receiver), "violated resolved hold.violated");

    // One rule can be let out of the silence of all. Nothing has changed since, so blame stands.
    db.run("SELECT invariant.unsilence('r')");
    assert_eq!(told(&db, &receiver), "violated resolved hold.violated violated");
    assert_eq!(receiver.requests()[3].json["data"]["cause"][0]["xid"], xid);
    assert_eq!(db.status("held", "silenced_until IS NULL"), "f");
}

#[test]
fn whatever_an_operator_does_a_sink_sees_each_turn_in_turn_and_ends_up_right() {
    let (db, mut monitor, receiver) = watched();
    let mut rng = Rng::with_seed(setting("SEED").unwrap_or(1));
    for _ in 0..12 {
        for _ in 0..20 {
            let id = rng.u32(..3);
            let name = if rng.bool() { "'r'" } else { "NULL" };
            db.run(&match rng.u32(..16) {
                0..4 => format!("INSERT INTO t VALUES ({id}, -1) ON CONFLICT DO NOTHING"),
                4..8 => format!("DELETE FROM t WHERE id <> {id} OR id = 0"),
                8 | 9 => format!("SELECT invariant.silence({name}, '{} ms')", rng.u32(1..900)),
                10 => format!("SELECT invariant.unsilence({name})"),
                11 => "SELECT invariant.acknowledge('r')".into(),
                12 => "SELECT invariant.unacknowledge('r')".into(),
                13 => "SELECT invariant.redeliver('sink')".into(),
                _ => "CALL invariant.sync()".into(),
            });
        }
        if rng.u32(..4) == 0 {
            drop(monitor);
            monitor = db.monitor();
        }
        db.run("SELECT invariant.unsilence(NULL)");
        told(&db, &receiver);
        let is_open = receiver.open_alerts().contains("r");
        assert_eq!(is_open, db.state("r") == "violated");
    }
    assert!(db.number("SELECT count(*) FROM invariant.events WHERE silenced") > 5);
    assert!(receiver.requests().len() > 5);
}

#[test]
fn an_error_is_told_only_after_its_grace_and_shown_at_once() {
    expect_warnings(&[r#"relation "t" does not exist"#]);
    let (db, monitor, receiver) = watched();
    let register = |grace: &str| {
        db.change(&format!("SELECT invariant.forbid('r', '{NEGATIVE}', error_grace => '{grace}')"));
    };
    register("1 hour");
    db.change("ALTER TABLE t RENAME TO u");
    assert_has(&db.status("r", "state, error"), "error|relation \"t\" does not exist");
    drop(monitor);
    let _monitor = db.monitor();
    db.change("ALTER TABLE u RENAME TO t");
    assert_eq!((db.state("r"), db.history("r")), ("ok".into(), String::new()));

    register("500 ms");
    db.run("ALTER TABLE t RENAME TO u");
    until("the error is told", || !receiver.requests().is_empty());
    db.run("ALTER TABLE u RENAME TO t");
    assert_eq!(told(&db, &receiver), "error recovered");
}

#[test]
fn pruning_keeps_what_is_in_force_and_revives_nothing() {
    let (db, _monitor, _receiver) = watched();
    db.forbid("s", NEGATIVE);
    for call in [
        "silence('s', '1 year')",
        "silence('s', '1 ms')",
        "silence(NULL, '1 day')",
        "unsilence(NULL)",
        "silence(NULL, '1 hour')",
        "unsilence('r')",
    ] {
        db.change(&format!("SELECT invariant.{call}"));
    }
    db.run("SELECT invariant._prune('1 day', '1 day')");
    let hours = "SELECT round(extract(epoch FROM silenced_until - now()) / 3600) \
                 FROM invariant.status ORDER BY name";
    assert_eq!(db.rows(hours), ["", "1"]);
    assert_eq!(db.number("SELECT count(*) FROM invariant.silencing"), 2);
}
