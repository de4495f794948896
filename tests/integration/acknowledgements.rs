//! Offending rows that an operator has accepted.

use serde_json::json;

use crate::support::{Db, Monitor, assert_has, expect_warnings};

/// Each gives the ids of the accounts whose entries are negative.
const BY_STRATEGY: [(&str, &str); 5] = [
    ("stream", "SELECT id FROM entry WHERE n < 0"),
    ("running", "SELECT account AS id FROM entry GROUP BY account HAVING sum(n) < 0"),
    ("keyed", "SELECT account AS id FROM entry GROUP BY account HAVING bool_or(n < 0)"),
    ("full", "SELECT id FROM (SELECT * FROM entry ORDER BY n LIMIT 9) lowest WHERE n < 0"),
    ("poll", "SELECT id FROM entries() WHERE n < 0"),
];
const SCHEMA: &str =
    "CREATE TABLE entry (id int PRIMARY KEY, account int NOT NULL, n int, note text);
     INSERT INTO entry SELECT i, i, -1 FROM generate_series(1, 5) i;
     INSERT INTO entry VALUES (0, 0, 9);
     CREATE FUNCTION entries() RETURNS SETOF entry LANGUAGE plpgsql STABLE
     AS 'BEGIN RETURN QUERY TABLE entry; END'";
const NEGATIVE: &str = "SELECT id, n FROM entry WHERE n < 0";
const COUNTS: &str = "state, row_count, acknowledged";

fn with_accepted_rows() -> (Db, Monitor) {
    let (db, monitor) = Db::monitored(SCHEMA);
    db.forbid("r", NEGATIVE);
    db.change("SELECT invariant.acknowledge('r', note => 'legacy')");
    (db, monitor)
}

#[test]
fn under_every_strategy_only_new_breaks_count() {
    let (db, _monitor) = Db::monitored(SCHEMA);
    for (strategy, query) in BY_STRATEGY {
        db.forbid(strategy, query);
        assert_eq!(db.status(strategy, "strategy"), strategy);
        assert_eq!(db.number(&format!("SELECT invariant.acknowledge('{strategy}')")), 5);
    }
    let all = |expected: &str, added: serde_json::Value| {
        db.sync();
        for (name, _) in BY_STRATEGY {
            assert_eq!(db.status(name, COUNTS), expected, "{name}");
            let last = db.text(&format!(
                "SELECT data -> 'added' FROM invariant.events WHERE invariant = '{name}' \
                 ORDER BY id DESC LIMIT 1"
            ));
            assert_eq!(last.parse::<serde_json::Value>().unwrap(), added, "{name}");
        }
    };
    all("ok|0|5", json!([]));
    assert_eq!(db.last_event("invariant.resolved")["reason"], "acknowledged");

    db.run("UPDATE entry SET n = -2 WHERE id = 1; INSERT INTO entry VALUES (6, 6, -1)");
    all("violated|1|5", json!([{"id": 6}]));
    db.run("UPDATE entry SET n = 1 WHERE id IN (2, 6)");
    all("ok|0|4", json!([]));
    db.run("UPDATE entry SET n = -1 WHERE id = 2");
    all("violated|1|4", json!([{"id": 2}]));
    db.run("DELETE FROM entry WHERE id = 2");
    all("ok|0|4", json!([]));
    db.run(r#"SELECT invariant.unacknowledge(name, '{"id": 3}') FROM invariant.status"#);
    all("violated|1|3", json!([{"id": 3}]));
    assert_eq!(db.number("SELECT count(*) FROM invariant.acknowledgement"), 15);
}

#[test]
fn it_says_who_and_why_and_outlasts_restarts_errors_pauses_and_replacement() {
    expect_warnings(&[r#"column "n" does not exist"#]);
    let (db, monitor) = with_accepted_rows();
    let still_accepted = |context: &str| {
        db.sync();
        assert_eq!(db.status("r", COUNTS), "ok|0|5", "{context}");
        let shown = "SELECT DISTINCT acknowledged_by, note FROM invariant.violations";
        assert_eq!(db.text(shown), "monitor|legacy", "{context}");
    };
    drop(monitor);
    db.run("UPDATE entry SET n = n - 1");
    let _monitor = db.monitor();
    still_accepted("a restart");
    db.change("ALTER TABLE entry RENAME n TO m");
    db.run("ALTER TABLE entry RENAME m TO n");
    still_accepted("an error");
    db.change("SELECT invariant.pause('r')");
    db.run("SELECT invariant.resume('r')");
    still_accepted("a pause");
    for grace in ["1 hour", "0"] {
        db.run(&format!(
            "SELECT invariant.forbid('r', 'SELECT id, note FROM entry WHERE n < 0', \
             grace => '{grace}')"
        ));
        still_accepted("a replacement");
    }
    assert_eq!(db.history("r"), "violated resolved error recovered");

    db.change("SELECT invariant.forbid('r', 'SELECT account FROM entry WHERE n < 0')");
    assert_eq!(db.status("r", COUNTS), "violated|5|0");
}

#[test]
fn it_ends_with_its_ttl_and_needs_no_monitor() {
    let (db, monitor) = Db::monitored(SCHEMA);
    db.change(&format!(
        "SELECT invariant.forbid('r', '{NEGATIVE}', at_most => 3, resolve_after => '1 hour')"
    ));
    monitor.terminate();
    db.run(r#"SELECT invariant.acknowledge('r', '{"id": 1}', who => 'the night shift')"#);
    assert_has(&db.cli(&["check"]).out, "4 rows, where at most 3");
    db.run(r#"SELECT invariant.acknowledge('r', '{"id": 2.0}')"#);
    db.cli(&["check"]).succeeded();

    let _monitor = db.monitor();
    assert_eq!(db.status("r", COUNTS), "ok|3|2");
    db.run(r#"SELECT invariant.acknowledge('r', '{"id": 2}', ttl => '300 ms')"#);
    db.until_state("r", "violated");
    assert_eq!(db.last_event("invariant.violated")["blame"], "unknown");
    let left =
        "SELECT key, acknowledged_by FROM invariant.violations WHERE acknowledged_at < now()";
    assert_eq!(db.text(left), r#"{"id": 1}|the night shift (monitor)"#);
}

#[test]
fn an_open_call_holds_up_nothing_and_does_not_cover_a_later_break() {
    let (db, _monitor) = Db::monitored(SCHEMA);
    db.forbid("r", NEGATIVE);
    let [first, second] = [(); 2].map(|()| db.session("monitor"));
    for operator in [&first, &second] {
        operator.run("BEGIN ISOLATION LEVEL SERIALIZABLE; SELECT invariant.acknowledge('r')");
    }
    db.change("UPDATE entry SET n = 1 WHERE id = 1");
    db.change("UPDATE entry SET n = -7 WHERE id IN (1, 2)");
    first.change("COMMIT");
    assert_eq!(db.status("r", COUNTS), "violated|1|4");
    assert_eq!(second.number("SELECT invariant.acknowledge('r')"), 5);
    second.change("ROLLBACK");
    let counting = "SELECT key FROM invariant.violations WHERE acknowledged_at IS NULL";
    assert_eq!(db.text(counting), r#"{"id": 1}"#);
}

#[test]
fn accepted_rows_are_not_read_again_for_changes_to_others() {
    let (db, _monitor) = with_accepted_rows();
    let stored = "SELECT string_agg(xmin::text, ' ') FROM (SELECT xmin FROM invariant.view_row \
                  UNION ALL SELECT xmin FROM invariant.acknowledgement) own";
    let before = (db.text(stored), db.status("r", "refreshes"));
    db.change("INSERT INTO entry VALUES (6, 6, -1)");
    db.change("DELETE FROM entry WHERE id = 6");
    assert_eq!((db.text(stored), db.status("r", "refreshes")), before);
}

#[test]
fn past_the_cap_new_rows_are_still_news_and_the_call_says_what_to_do() {
    let (db, _monitor) = with_accepted_rows();
    db.forbid("r", "SELECT id, note FROM entry WHERE n < 0");
    // The accepted rows come last, and so are not among the 32 MB that are listed.
    db.change(
        "INSERT INTO entry SELECT i, i, -1, repeat('x', 1000000) FROM generate_series(10, 49) i;
         UPDATE entry SET n = -2 WHERE id BETWEEN 1 AND 5",
    );
    assert_eq!(db.status("r", COUNTS), "violated|40|5");
    assert_has(&db.error("SELECT invariant.acknowledge('r')"), "leave the old ones out");

    db.change("INSERT INTO entry VALUES (50, 1, -1)");
    db.until("EXISTS (SELECT FROM invariant.events WHERE data -> 'row_count' = '41')");
    assert_eq!(db.last_event("invariant.changed")["truncated"], true);
    db.change("DELETE FROM entry WHERE id > 5");
    assert_eq!(db.status("r", COUNTS), "ok|0|5");
}

#[test]
fn a_call_that_can_do_nothing_says_why() {
    let (db, _monitor) = with_accepted_rows();
    db.change("SELECT invariant.assert('a', 'false')");
    for (arguments, problem) in [
        ("'a'", "use invariant.silence"),
        ("'other'", "there is no invariant"),
        ("'r', '7'", "key must be a JSON object"),
        ("'r', ttl => '-1 s'", "ttl must be more than 0"),
    ] {
        assert_has(&db.error(&format!("SELECT invariant.acknowledge({arguments})")), problem);
    }
    let unknown = db.warnings(r#"SELECT invariant.acknowledge('r', '{"id": 77}')"#);
    assert_has(&unknown, "no row of invariant.violations has that key");
    let early = db.warnings("SELECT invariant.forbid('n', 'SELECT 1'), invariant.acknowledge('n')");
    assert_has(&early, "CALL invariant.sync() first");
}

#[test]
fn accepting_all_rows_for_a_while_leaves_those_that_are_accepted_for_good() {
    let (db, _monitor) =
        Db::monitored("CREATE TABLE bad (id int PRIMARY KEY); INSERT INTO bad VALUES (1)");
    db.forbid("none", "TABLE bad");
    db.change("SELECT invariant.acknowledge('none', note => 'legacy')");
    db.change("INSERT INTO bad VALUES (2)");
    assert_eq!(
        db.number("SELECT invariant.acknowledge('none', ttl => '1 h', note => 'tonight')"),
        1
    );
    let notes = "SELECT note, acknowledged_until IS NULL FROM invariant.violations ORDER BY key";
    assert_eq!(db.rows(notes), ["legacy|t", "tonight|f"]);
}

#[test]
fn rows_that_only_look_like_acknowledged_ones_count() {
    let (db, _monitor) = Db::monitored(SCHEMA);
    let queries = [
        "SELECT note FROM entry WHERE n < 0",
        "SELECT note FROM entry WHERE floor(n) < 0",
        "SELECT max(note) FROM entry GROUP BY account HAVING sum(n) < 0",
        "SELECT note FROM entries() WHERE n < 0",
    ];
    for (name, query) in queries.iter().enumerate() {
        db.forbid(&name.to_string(), query);
    }
    db.change("SELECT invariant.forbid('key', 'SELECT * FROM entry WHERE n < 0', key => '{n}')");
    db.change("SELECT invariant.acknowledge(name) FROM invariant.status");
    let all = || db.rows(&format!("SELECT DISTINCT {COUNTS} FROM invariant.status"));
    assert_eq!(all(), ["ok|0|5"]);

    db.change("INSERT INTO entry SELECT i, i, -1 FROM generate_series(10, 507) i");
    assert_eq!(all(), ["violated|498|5"]);
    assert_eq!(db.number("SELECT count(acknowledged_at) FROM invariant.violations"), 25);
    assert_eq!(db.cli(&["check"]).out.matches("498 rows").count(), 5);
    db.change("INSERT INTO entry VALUES (6, 6, -1)");
    db.until(
        "count(*) = 5 FROM invariant.events WHERE type = 'invariant.changed' \
         AND data -> 'row_count' = '499' AND jsonb_array_length(data -> 'added') = 1",
    );
    db.change("DELETE FROM entry WHERE id > 5");
    assert_eq!(all(), ["ok|0|5"]);

    db.change("DELETE FROM entry WHERE id = 1; INSERT INTO entry VALUES (7, 7, -1)");
    for sliced in ["0", "1", "2"] {
        assert_eq!(db.status(sliced, COUNTS), "violated|1|4", "{sliced}");
    }
}

#[test]
fn past_the_cap_a_mended_row_excuses_no_other() {
    let (db, _monitor) = Db::monitored(SCHEMA);
    db.run("INSERT INTO entry SELECT i, i, -1 FROM generate_series(6, 100) i");
    db.change(
        "SELECT invariant.forbid('r', 'SELECT id, note FROM entry WHERE n < 0', at_most => 35)",
    );
    db.change("SELECT invariant.acknowledge('r')");
    db.change(
        "UPDATE entry SET n = 1;
         INSERT INTO entry SELECT i, i, -1, repeat('x', 1000000) FROM generate_series(201, 260) i",
    );
    assert_eq!(db.status("r", COUNTS), "violated|60|0");
}

#[test]
fn a_key_is_the_same_in_every_time_zone() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE t (at timestamptz PRIMARY KEY, during tstzrange);
         INSERT INTO t VALUES (now(), tstzrange(now(), NULL))",
    );
    let register = |zone: &str| {
        db.change(&format!(
            "SET TimeZone = '{zone}';
             SELECT invariant.forbid('at', 'TABLE t'), invariant.forbid('in', 'SELECT during FROM t')"
        ));
    };
    register("UTC");
    db.change("SELECT invariant.acknowledge(name, note => 'known') FROM invariant.status");
    register("Asia/Kolkata");
    assert_eq!([db.history("at"), db.history("in")], ["violated resolved"; 2]);
    assert_eq!(
        db.rows("SELECT note, key::text ~ '05:30' FROM invariant.violations"),
        ["known|t"; 2]
    );
    db.cli(&["check"]).succeeded();
}
