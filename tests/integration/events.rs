//! Verdicts over time, and the events that tell of them.

use postgres::fallible_iterator::FallibleIterator;
use serde_json::{Value, json};

use crate::support::{Db, assert_has, expect_warnings};

pub const T: &str = "CREATE TABLE t (id int PRIMARY KEY, n int, note text)";

/// One rule under each strategy that a `forbid` can have, named after it.
pub const NEGATIVE: [(&str, &str); 4] = [
    ("stream", "SELECT id, n FROM t WHERE n < 0"),
    ("keyed", "SELECT id, n FROM t WHERE floor(n) < 0"),
    (
        "full",
        "SELECT id, n FROM t WHERE n < 0 LIMIT (SELECT 1000000 + count(*) FROM t WHERE n < 0)",
    ),
    ("poll", "SELECT id, n FROM t WHERE n < 0 AND random() < 2"),
];

/// Those four, and a `witness` and a hold that break with them for as long as row 1 is negative.
pub fn watch_negative(db: &Db) {
    db.run("INSERT INTO t (id, n) SELECT 1, 1 WHERE NOT EXISTS (SELECT FROM t WHERE id = 1)");
    for (name, query) in NEGATIVE {
        db.run(&format!("SELECT invariant.forbid('{name}', $${query}$$)"));
    }
    db.run("SELECT invariant.require('witness', 'SELECT FROM t WHERE id = 1 AND floor(n) >= 0')");
    db.run(
        "SELECT invariant.require('held', 'SELECT FROM t WHERE id = $1 \
         AND n >= 0', params => '{id}')",
    );
    db.run(r#"SELECT invariant.hold('held', '{"id": 1}')"#);
}

pub const ALL_VIOLATED: &str =
    "(SELECT count(*) = 5 FROM invariant.status WHERE state = 'violated')
                                AND EXISTS (SELECT FROM invariant.events \
                                WHERE type = 'hold.violated')";

fn xids(event: &Value) -> Vec<&str> {
    event["cause"].as_array().unwrap().iter().map(|cause| cause["xid"].as_str().unwrap()).collect()
}

#[test]
fn an_event_has_the_rows_and_the_transaction_to_blame_under_each_strategy() {
    let (db, _monitor) = Db::monitored(T);
    watch_negative(&db);
    db.sync();
    assert_eq!(
        db.text("SELECT name FROM invariant.status WHERE name <> strategy AND name <> 'held'"),
        ""
    );
    db.change("INSERT INTO t VALUES (7, 7)");
    let guilty =
        db.commit("UPDATE t SET n = -1 WHERE id = 1; SELECT invariant.tag('checkout #42')");
    db.until(ALL_VIOLATED);

    for data in db.rows("SELECT data FROM invariant.events") {
        let event: Value = serde_json::from_str(&data).unwrap();
        assert_eq!(
            (xids(&event), &event["cause"][0]["tag"]),
            (vec![&*guilty], &json!("checkout #42")),
            "{event}"
        );
        assert_eq!(
            (&event["database"], &event["severity"], &event["truncated"]),
            (&json!(db.name), &json!("error"), &json!(false))
        );
        if !["witness", "held"].contains(&event["invariant"].as_str().unwrap()) {
            assert_eq!(
                (&event["added"], &event["removed"], &event["row_count"]),
                (&json!([{"id": 1, "n": -1}]), &json!([]), &json!(1))
            );
        }
    }
    let repair = db.commit("UPDATE t SET n = 1 WHERE id = 1");
    db.sync();
    let resolved = db.rows(
        "SELECT data -> 'cause' -> -1 ->> 'xid' FROM invariant.events \
             WHERE type = 'invariant.resolved'",
    );
    assert_eq!(resolved, vec![repair; 5]);
}

#[test]
fn a_slice_s_row_blames_only_who_touched_that_slice() {
    let (db, monitor) = Db::monitored(T);
    db.forbid("r", NEGATIVE[1].1);
    monitor.terminate();
    db.commit("INSERT INTO t VALUES (1, 1)");
    let guilty = db.commit("INSERT INTO t VALUES (2, -1)");
    db.commit("INSERT INTO t VALUES (3, 1)");
    let _monitor = db.monitor();
    assert_eq!(xids(&db.last_event("invariant.violated")), [guilty]);
}

#[test]
fn while_its_key_stays_a_row_is_the_same_violation() {
    let (db, _monitor) = Db::monitored(&format!("{T}; INSERT INTO t VALUES (1, -1, 'a')"));
    for (name, query) in NEGATIVE.iter().filter(|(name, _)| *name != "full") {
        db.forbid(name, query);
    }
    // No key is inferred under its LIMIT.
    db.run(&format!("SELECT invariant.forbid('full', '{}', key => '{{id}}')", NEGATIVE[2].1));
    db.change(
        "SELECT invariant.forbid('by_note', 'SELECT note, n FROM t WHERE n < 0', key => '{note}')",
    );
    let since = db.text("SELECT since FROM invariant.violations ORDER BY invariant");
    db.change("UPDATE t SET n = -2");
    assert_eq!(db.text("SELECT since FROM invariant.violations ORDER BY invariant"), since);
    assert_eq!(db.text("SELECT DISTINCT data -> 'n' FROM invariant.violations"), "-2");
    assert_eq!(db.text("SELECT DISTINCT type FROM invariant.events"), "invariant.violated");
}

#[test]
fn changes_of_keys_are_merged_to_one_event_a_second() {
    let (db, _monitor) = Db::monitored(&format!("{T}; INSERT INTO t VALUES (0, -1)"));
    db.forbid("r", NEGATIVE[0].1);
    (1..=30).for_each(|id| db.run(&format!("INSERT INTO t VALUES ({id}, -1)")));
    db.run("DELETE FROM t WHERE id = 0");
    db.until(
        "EXISTS (SELECT FROM invariant.events \
         WHERE data -> 'removed' = '[{\"id\": 0, \"n\": -1}]')",
    );
    assert_eq!(
        db.number("SELECT sum(jsonb_array_length(data -> 'added')) FROM invariant.events"),
        31
    );
    let gaps = "SELECT created_at - lag(created_at) OVER (ORDER BY id) AS gap \
         FROM invariant.events WHERE type = 'invariant.changed'";
    assert_eq!(db.text(&format!("SELECT gap FROM ({gaps}) g WHERE gap < '0.5 s'")), "");
}

#[test]
fn grace_is_for_each_key_and_resolve_after_for_the_whole() {
    let (db, _monitor) = Db::monitored(T);
    for (name, query) in NEGATIVE {
        db.run(&format!(
            "SELECT invariant.forbid('{name}', $${query}$$, grace => '2 s', resolve_after => '1 s')"
        ));
        db.run(&format!("SELECT invariant.forbid('patient_{name}', $${query}$$, grace => '1 h')"));
    }
    db.change(
        "SELECT invariant.assert('whole', '(SELECT count(*) FROM t \
         WHERE n < 0) = 0', grace => '2 s')",
    );
    db.change("INSERT INTO t VALUES (1, -1)");
    db.change("UPDATE t SET id = 2");
    let second_key = db.text("SELECT clock_timestamp()");
    db.until("count(*) = 5 FROM invariant.status WHERE state = 'violated'");
    assert_eq!(
        db.text("SELECT DISTINCT data -> 'added' FROM invariant.events WHERE invariant <> 'whole'"),
        r#"[{"n": -1, "id": 2}]"#
    );
    let early = "SELECT invariant FROM invariant.events \
         JOIN invariant.violations USING (invariant) WHERE created_at < since + '2 s'";
    assert_eq!(
        (
            db.text(early),
            db.text(&format!("SELECT max(since) < '{second_key}' FROM invariant.violations"))
        ),
        ("".into(), "t".into())
    );

    let mended = db.text("DELETE FROM t RETURNING clock_timestamp()");
    db.until("bool_and(state = 'ok') FROM invariant.status");
    let hasty = format!(
        "SELECT invariant FROM invariant.events WHERE type = 'invariant.resolved' \
         AND created_at < timestamptz '{mended}' + '1 s'"
    );
    assert_eq!(db.text(&format!("{hasty} AND invariant <> 'whole'")), "");
    assert_eq!(
        db.text("SELECT invariant FROM invariant.events WHERE invariant LIKE 'patient%'"),
        ""
    );
}

#[test]
fn bounds_count_rows_and_duplicates_appear_twice() {
    let (db, _monitor) = Db::monitored(T);
    db.run(
        "SELECT invariant.forbid('most', 'SELECT n FROM t \
         WHERE floor(n) < 0', at_most => 2), invariant.require('least', 'TABLE t', at_least => 3)",
    );
    db.change("INSERT INTO t VALUES (1, -1), (2, -1)");
    assert_eq!(
        db.text("SELECT name, state, row_count FROM invariant.status ORDER BY 1"),
        "least|violated|2\nmost|ok|2"
    );
    assert_eq!(db.rows("SELECT data FROM invariant.violations"), [r#"{"n": -1}"#; 2]);
    db.change("INSERT INTO t VALUES (3, -1)");
    assert_eq!(
        db.text("SELECT name, state, row_count FROM invariant.status ORDER BY 1"),
        "least|ok|3\nmost|violated|3"
    );
}

#[test]
fn a_query_on_the_clock_breaks_with_no_change_at_all() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE job (id int PRIMARY KEY, due timestamptz); \
         INSERT INTO job VALUES (1, 'infinity')",
    );
    db.run(
        "SELECT invariant.forbid('late', 'SELECT id FROM job \
         WHERE due < now()', recheck => '100 ms')",
    );
    db.change(
        "SELECT invariant.forbid('literal', $$SELECT id FROM job \
         WHERE due < 'now'$$, recheck => '100 ms')",
    );
    db.change("UPDATE job SET due = now() + '1.5 s'");
    db.until("bool_and(state = 'violated') FROM invariant.status");
    assert_eq!(db.status("late", "strategy"), "keyed");
    assert_eq!(
        db.text("SELECT min(created_at) > (SELECT due FROM job) FROM invariant.events"),
        "t"
    );
}

#[test]
fn a_rule_that_fails_is_an_error_by_itself_until_the_data_allows_it() {
    expect_warnings(&["division by zero"]);
    let (db, _monitor) = Db::monitored(&format!("{T}; INSERT INTO t VALUES (1, -1)"));
    db.forbid("other", NEGATIVE[0].1);
    db.forbid("filter", "SELECT id FROM t WHERE 10 / n < 0");
    db.forbid("output", "SELECT id, 10 / n AS share FROM t WHERE n <= 0");
    db.run("INSERT INTO t VALUES (2, 0)");
    db.until("count(*) = 2 FROM invariant.status WHERE error = 'division by zero'");
    db.run("DELETE FROM t");
    db.until("bool_and(state = 'ok') FROM invariant.status");
    assert_eq!(
        ["other", "filter", "output"].map(|name| db.history(name)),
        [
            "violated resolved",
            "violated error recovered resolved",
            "violated error recovered resolved"
        ]
    );
}

#[test]
fn a_slow_rule_delays_no_other_and_ends_at_the_timeout() {
    expect_warnings(&["ran into its timeout"]);
    let db = Db::new(T);
    let _monitor = db.monitor_with(&["--query-timeout", "3s"]);
    db.forbid("quick", NEGATIVE[1].1);
    db.run(
        "SELECT invariant.forbid('slow' || i, 'SELECT pg_sleep(600)') FROM generate_series(1, 6) i",
    );
    let sleeping =
        "FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'";
    db.until(&format!("count(*) = 6 {sleeping}"));
    db.run("INSERT INTO t VALUES (1, -1)");
    db.until("count(*) = 6 FROM invariant.status WHERE state = 'error'");
    assert_eq!(
        db.text("SELECT type FROM invariant.events ORDER BY id LIMIT 1"),
        "invariant.violated"
    );
    assert_has(&db.status("slow1", "error"), "timeout of 3s");
    db.run("CALL invariant.sync('2.5 s')");
}

#[test]
fn an_event_is_cut_to_fit_and_is_also_a_notification() {
    let (db, _monitor) = Db::monitored(T);
    db.run("LISTEN invariant");
    db.run(
        "SELECT invariant.forbid('many', 'SELECT id \
         FROM t', severity => 'critical', description => 'so'), invariant.forbid('wide', 'TABLE \
         t')",
    );
    db.change("INSERT INTO t SELECT i, i, repeat('é', 1000) FROM generate_series(1, 150) i");
    let shape = "SELECT invariant, jsonb_array_length(data -> 'added'), data -> 'row_count', data \
         -> 'truncated', data ->> 'severity', data ->> 'description',
                 octet_length(data::text) < 19000 FROM invariant.events ORDER BY 1";
    assert_eq!(db.text(shape), "many|100|150|true|critical|so|t\nwide|6|150|true|error||t");

    let payload: Value = serde_json::from_str(
        db.client.borrow_mut().notifications().blocking_iter().next().unwrap().unwrap().payload(),
    )
    .unwrap();
    let first = db.text("SELECT invariant FROM invariant.events WHERE id = 1");
    assert_eq!(
        payload,
        json!({"id": 1, "type": "invariant.violated", "invariant": first, "hold": null})
    );
}

#[test]
fn old_events_and_ended_holds_are_removed() {
    let db = Db::new(T);
    let _monitor = db.monitor_with(&["--keep-events", "1s", "--keep-holds", "1s"]);
    watch_negative(&db);
    db.run(r#"INSERT INTO t VALUES (2, 2); SELECT invariant.hold('held', '{"id": 2}'), invariant.reach('p', 'x'), invariant.reach('q', 'x')"#);
    db.change("SELECT invariant.finish('p'); UPDATE t SET n = -1 WHERE id = 1");
    db.until(
        "NOT EXISTS (TABLE invariant.events) AND (SELECT count(*) FROM invariant.holds) = 1 \
         AND (SELECT count(*) FROM invariant.point) = 1",
    );
    assert_eq!(
        db.text("SELECT state, p.process FROM invariant.holds, invariant.points p"),
        "active|q"
    );
    db.agrees("pruning");
}

#[test]
fn every_spelling_of_a_moving_moment_keeps_moving() {
    let (db, _monitor) = Db::monitored("CREATE TABLE job (id int PRIMARY KEY, due timestamptz)");
    for condition in
        ["due < '' NOW''", "due <@ ''(,now)''::tstzrange", "due < ''now''::text::timestamptz"]
    {
        db.run(&format!(
            "SELECT invariant.forbid('{condition}', 'SELECT id FROM job \
             WHERE {condition}', recheck => '100 ms')"
        ));
    }
    db.forbid("only a word", "SELECT id FROM job /* 'now' */ WHERE id::text <> 'now'");
    db.change("INSERT INTO job VALUES (1, now() + '1 s')");
    db.until("bool_and(state = 'violated') FROM invariant.status");
    assert_eq!(db.status("only a word", "strategy"), "keyed");
}

#[test]
fn grace_does_not_count_time_in_which_a_row_may_have_been_mended() {
    let (db, monitor) = Db::monitored(&format!("{T}; INSERT INTO t VALUES (1, -1), (2, -1)"));
    let register = |name: &str, query: &str| {
        db.change(&format!("SELECT invariant.forbid('{name}', $${query}$$, grace => '1 h')"))
    };
    register("r", NEGATIVE[1].1);
    let older_than = |moment: &str| {
        db.text(&format!("SELECT key FROM invariant.view_row WHERE since < '{moment}'"))
    };
    monitor.terminate();
    db.run("UPDATE t SET n = 1 WHERE id = 1");
    let broken_again = db.text("UPDATE t SET n = -1 WHERE id = 1 RETURNING now()");
    let _monitor = db.monitor();
    assert_eq!(older_than(&broken_again), r#"{"id": 2}"#);
    register("r", NEGATIVE[2].1);
    assert_eq!(older_than(&broken_again), "");
}

#[test]
fn sync_waits_for_a_rule_that_was_slow_to_fail() {
    expect_warnings(&["division by zero"]);
    let (db, _monitor) = Db::monitored(&format!("{T}; INSERT INTO t VALUES (1, 0)"));
    db.forbid("r", "SELECT FROM t WHERE 1 / (n + length(pg_sleep(1.1)::text)) < 0");
    assert_eq!(db.state("r"), "error");
    db.change("UPDATE t SET n = 1");
    assert_eq!(db.state("r"), "ok");
}

#[test]
fn a_grace_still_runs_out_after_a_change_that_turned_out_to_need_no_refresh() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE a (id int PRIMARY KEY); CREATE TABLE b (id int PRIMARY KEY); \
         INSERT INTO a VALUES (2); INSERT INTO b VALUES (1)",
    );
    db.change("SELECT invariant.forbid('r', 'SELECT id FROM a JOIN b USING (id)', grace => '1 s')");
    // The delete arrives while the insert's refresh is under way, and so cannot be dismissed at
    // once.
    let locker = db.session("monitor");
    locker.run("BEGIN; LOCK b");
    db.run("INSERT INTO a VALUES (1)");
    db.until("count(*) > 0 FROM pg_locks WHERE relation = 'b'::regclass AND NOT granted");
    db.run("DELETE FROM a WHERE id = 2");
    db.until(
        "bool_and(sent_lsn >= pg_current_wal_flush_lsn()) IS NOT FALSE \
         FROM pg_stat_replication JOIN pg_stat_activity USING (pid) \
         WHERE datname = current_database()",
    );
    locker.run("COMMIT");
    db.until_state("r", "violated");
}
