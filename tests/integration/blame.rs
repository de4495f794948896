//! Who is named for an event, how surely, and what is shown of their changes.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::{
    old_values::{PAYMENTS, UNPAID},
    support::{Db, Receiver, assert_has, setting},
};

fn xids(event: &Value) -> Vec<&str> {
    event["cause"].as_array().unwrap().iter().map(|cause| cause["xid"].as_str().unwrap()).collect()
}

#[test]
fn evidence_shows_keys_or_values_or_nothing_and_never_a_column_that_the_rule_does_not_read() {
    let (db, _monitor) =
        Db::monitored(&format!("{PAYMENTS}; ALTER TABLE payments REPLICA IDENTITY FULL"));
    for level in ["keys", "values", "none"] {
        db.change(&format!(
            "SELECT invariant.forbid('{level}', $${UNPAID}$$, evidence => '{level}')"
        ));
    }
    let guilty = db.commit("UPDATE payments SET amount = 9.90, card = 'other' WHERE id = 9");
    db.sync();
    let shown = |level: &str| {
        db.text(&format!(
            "SELECT data ->> 'blame', data #>> '{{cause,0,xid}}', data #> '{{cause,0,changes}}'
             FROM invariant.events WHERE invariant = '{level}'"
        ))
    };
    let table = r#""table": "public.payments", "columns": ["amount"]"#;
    let values = r#""new": {"amount": 9.90}, "old": {"amount": 19.90}"#;
    assert_eq!(
        shown("keys"),
        format!(r#"exact|{guilty}|[{{"op": "update", "key": {{"id": 9}}, {table}}}]"#)
    );
    assert_eq!(
        shown("values"),
        format!(r#"exact|{guilty}|[{{"op": "update", "key": {{"id": 9}}, {values}, {table}}}]"#)
    );
    assert_eq!(shown("none"), format!("exact|{guilty}|[]"));
    assert_has(
        &db.error("SELECT invariant.forbid('r', 'SELECT', evidence => 'all')"),
        "keys, values or none",
    );
}

#[test]
fn a_page_says_what_the_transaction_did_and_names_no_one_for_a_first_read() {
    let (db, _monitor) = Db::monitored(PAYMENTS);
    let receiver = Receiver::start();
    receiver.add_as(&db, "slack", "");
    db.run("DELETE FROM payments WHERE id = 1");
    db.forbid("r", UNPAID);
    assert_eq!(db.last_event("invariant.violated")["blame"], "unknown");
    let guilty = db.commit("DELETE FROM payments WHERE id = 9");
    let texts: Vec<_> =
        receiver.until_received(2).iter().map(|request| request.json["text"].to_string()).collect();
    assert!(!texts[0].contains("Cause"), "{}", texts[0]);
    assert_has(&texts[1], &format!("Cause: transaction {guilty} deleted payments id 9"));
}

#[test]
fn a_commit_that_is_visible_before_it_is_streamed_leaves_no_innocent_one_blamed_alone() {
    let (db, _monitor) = Db::monitored(PAYMENTS);
    db.forbid("r", UNPAID);
    for order in 1..=6 {
        // The lock makes the read for the innocent commit come after the guilty one.
        let other = db.session("monitor");
        other.run("SET synchronous_commit = off; BEGIN; LOCK orders");
        db.run(&format!("INSERT INTO payments VALUES (100 + {order}, {order}, 0)"));
        let guilty = other.text(&format!(
            "INSERT INTO payments VALUES (200 + {order}, {order}, 1); \
             SELECT pg_current_xact_id(); COMMIT"
        ));
        db.until_state("r", "violated");
        let event = db.last_event("invariant.violated");
        assert!(event["blame"] == "unknown" || xids(&event).contains(&&*guilty), "{event}");
        assert_ne!(event["blame"], "exact");
        db.change("DELETE FROM payments WHERE id > 100");
    }
}

#[test]
fn crossing_an_at_most_blames_the_commit_that_did_and_lists_its_row_first() {
    let (db, _monitor) = Db::monitored(PAYMENTS);
    db.run("UPDATE payments SET amount = -1 WHERE id = 1");
    for (name, amount) in [("stream", "amount"), ("keyed", "floor(amount)")] {
        db.change(&format!(
            "SELECT invariant.forbid('{name}', 'SELECT id FROM payments \
             WHERE {amount} < 0', at_most => 2)"
        ));
    }
    db.change("UPDATE payments SET amount = -1 WHERE id = 2");
    let guilty = db.commit("UPDATE payments SET amount = -1 WHERE id = 3");
    db.sync();
    for event in db.rows("SELECT data FROM invariant.events") {
        let event: Value = serde_json::from_str(&event).unwrap();
        assert_eq!((&event["blame"], xids(&event)), (&json!("exact"), vec![&*guilty]));
        assert_eq!(event["added"], json!([{"id": 3}, {"id": 2}, {"id": 1}]));
    }
    assert_eq!(db.number("SELECT count(*) FROM invariant.events"), 2);
}

/// Writers take turns, and each notes in its own transaction which orders are unpaid after it.
#[test]
fn blame_agrees_with_the_true_history_under_concurrent_writers() {
    let (db, _monitor) = Db::monitored(&format!(
        "{PAYMENTS}; CREATE TABLE history (turn serial, xid text, unpaid int[]); \
         INSERT INTO history VALUES (0, '', '{{}}')"
    ));
    db.forbid("keyed", UNPAID);
    db.forbid("running", &UNPAID.replace("trim_scale", ""));
    assert_eq!(db.text("SELECT bool_and(name = strategy) FROM invariant.status"), "t");
    let write = |session: crate::support::Session, mut rng: Rng| {
        session.run(if rng.bool() { "SET synchronous_commit = off" } else { "" });
        for _ in 0..150 {
            let [id, other] = [(); 2].map(|()| rng.u32(1..4));
            let change = match rng.u32(..8) {
                0 => format!("DELETE FROM payments WHERE id = {id}"),
                1 => format!("UPDATE payments SET order_id = {other} WHERE id = {id}"),
                2 => format!(
                    "UPDATE payments SET id = -id WHERE id = {id}; \
                     UPDATE payments SET id = -id WHERE id < 0"
                ),
                3 => format!(
                    "UPDATE payments SET card = repeat(md5(random()::text), 300) WHERE id = {id}"
                ),
                _ => "DELETE FROM payments WHERE id < 4; \
                     INSERT INTO payments SELECT i, i, 19.90 FROM generate_series(1, 3) i"
                    .into(),
            };
            session.run(&format!(
                "BEGIN; LOCK history; {change};
                 INSERT INTO history (xid, unpaid) \
                 VALUES (pg_current_xact_id(), array({UNPAID})); COMMIT"
            ));
            std::thread::sleep(std::time::Duration::from_millis(rng.u64(..40)));
        }
    };
    std::thread::scope(|scope| {
        for writer in 0..3 {
            let session = db.session("monitor");
            scope.spawn(move || {
                write(session, Rng::with_seed(setting("SEED").unwrap_or(1) * 10 + writer))
            });
        }
    });
    db.agrees("concurrent writers");

    // Each order that an event tells of, beside each of its causes and whether that changed the
    // order.
    db.run(
        "CREATE TEMP VIEW claim AS
         SELECT e.id, e.data ->> 'blame' AS blame, row ->> 'id' AS row, h.xid,
                ((row ->> 'id')::int = ANY (h.unpaid)) <> ((row ->> 'id')::int = ANY (h.before)) \
                AS is_guilty
         FROM invariant.events e, jsonb_array_elements((data -> 'added') || (data -> 'removed')) \
         row,
              jsonb_array_elements(data -> 'cause') cause,
              (SELECT *, lag(unpaid) OVER (ORDER BY turn) AS before FROM history) h
         WHERE h.xid = cause ->> 'xid'",
    );
    let unexplained = "SELECT id FROM claim WHERE blame <> 'unknown' GROUP BY id, row \
         HAVING NOT bool_or(is_guilty)";
    let innocent =
        "SELECT id FROM claim WHERE blame = 'exact' GROUP BY id, xid HAVING NOT bool_or(is_guilty)";
    assert_eq!(
        db.text(&format!(
            "SELECT data FROM invariant.events WHERE id IN ({unexplained} UNION {innocent})"
        )),
        ""
    );
    assert!(db.number("SELECT count(DISTINCT id) FROM claim WHERE blame = 'exact'") >= 5);
}

#[test]
fn a_commit_whose_row_has_lost_its_way_to_its_group_is_still_named() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE parent (id int PRIMARY KEY, g int NOT NULL); CREATE INDEX ON parent (g);
         CREATE TABLE child (id int PRIMARY KEY, parent int NOT NULL, n int); CREATE INDEX ON child (parent);
         INSERT INTO parent VALUES (1, 1), (2, 1), (3, 1); CREATE TABLE gate (id int PRIMARY KEY)",
    );
    db.forbid(
        "r",
        "SELECT g FROM parent p JOIN child c ON c.parent = p.id GROUP BY g
         HAVING sum(n) < 0 AND NOT EXISTS (SELECT FROM gate WHERE id = g)",
    );
    for (parent, innocent) in [(2, "UPDATE parent SET g = 7"), (3, "DELETE FROM parent")] {
        db.change(&format!(
            "DELETE FROM child; INSERT INTO child VALUES (1, 1, -1), (2, {parent}, 5)"
        ));
        // The lock makes one read come after both commits.
        let gate = db.session("monitor");
        gate.run("BEGIN; LOCK gate");
        let guilty = db.commit("DELETE FROM child WHERE id = 2");
        db.run(&format!("{innocent} WHERE id = {parent}"));
        gate.change("COMMIT");
        let event = db.last_event("invariant.violated");
        assert!(event["blame"] != "unknown" && xids(&event).contains(&&*guilty), "{event}");
    }
}

#[test]
fn a_commit_that_makes_a_row_overdue_is_named_and_none_when_time_does() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE job (id int PRIMARY KEY, due timestamptz, late timestamptz);
         CREATE INDEX ON job (due); INSERT INTO job VALUES (1, 'infinity', 'infinity')",
    );
    db.forbid("indexed", "SELECT id FROM job WHERE due < now()");
    db.forbid("timed", "SELECT id FROM job WHERE late < now()");
    let blamed = |rule: &str| {
        db.text(&format!(
            "SELECT data ->> 'blame', data #>> '{{cause,0,xid}}' FROM invariant.events
             WHERE (invariant, type) = ('{rule}', 'invariant.violated') ORDER BY id DESC LIMIT 1"
        ))
    };
    let guilty = db.commit("INSERT INTO job VALUES (2, '2000-01-01', '2000-01-01')");
    db.sync();
    assert_eq!([blamed("indexed"), blamed("timed")], [(); 2].map(|()| format!("exact|{guilty}")));

    // An update is not named if a look at the clock happens to be due.
    crate::support::until("an update is named", || {
        db.change("DELETE FROM job WHERE id = 2; UPDATE job SET due = 'infinity'");
        db.sync();
        let guilty = db.commit("UPDATE job SET due = '2000-01-01'");
        db.sync();
        blamed("indexed") == format!("exact|{guilty}")
    });
    db.change("UPDATE job SET due = clock_timestamp() + '3 s'");
    db.until_state("indexed", "violated");
    assert_eq!(blamed("indexed"), "unknown|");
}
