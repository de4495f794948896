//! What each strategy does, and what it spares the database.

use serde_json::Value;

use crate::{
    events::{NEGATIVE, T},
    support::{DROPPED_OBJECTS, Db, assert_has, expect_warnings},
};

pub const HOTELS: &str = "
    CREATE TABLE hotel (id int PRIMARY KEY, state text, name text);
    CREATE TABLE room (id int PRIMARY KEY, hotel_id int, price numeric, kind text, note text);
    CREATE TABLE closure (id int PRIMARY KEY, hotel_id int);
    INSERT INTO hotel VALUES (234, 'TX'), (235, 'CA');
    INSERT INTO room SELECT i, 234, 25, 'seaview' FROM generate_series(1, 25) i;
    INSERT INTO room VALUES (90, 234, 99, 'seaview'), (91, 235, 20, 'seaview'), (92, 234, 20, \
    'yard')";
const IN_TEXAS: &str = "SELECT r.* FROM room r JOIN hotel h ON h.id = r.hotel_id \
     WHERE h.state = 'TX' AND r.price < 30 AND r.kind = 'seaview'";

#[test]
fn one_delta_that_takes_every_witness_violates_at_once() {
    let (db, _monitor) = Db::monitored(HOTELS);
    db.change(&format!(
        "SELECT invariant.require('r', $${IN_TEXAS} AND NOT EXISTS (SELECT FROM closure c \
         WHERE c.hotel_id = h.id)$$)"
    ));
    for (change, state) in [
        ("INSERT INTO closure VALUES (1, 234)", "violated"),
        ("DELETE FROM closure", "ok"),
        ("DELETE FROM hotel WHERE id = 234", "violated"),
        ("UPDATE hotel SET state = 'TX'", "ok"),
    ] {
        db.run(change);
        db.until_state("r", state);
    }
    db.change("INSERT INTO closure VALUES (2, 999)");
    assert_eq!(db.status("r", "refreshes"), "5");
}

#[test]
fn stream_reports_a_break_of_one_commit_and_none_inside_a_transaction() {
    let (db, monitor) = Db::monitored(&format!("{T}; INSERT INTO t VALUES (1, 1)"));
    db.forbid("r", NEGATIVE[0].1);
    let flicker = "BEGIN; UPDATE t SET n = -1; COMMIT; BEGIN; UPDATE t SET n = 1; COMMIT";
    db.run("UPDATE t SET n = -1; UPDATE t SET n = 1");
    db.change(flicker);
    assert_eq!(db.history("r"), "violated resolved");

    drop(monitor);
    db.run(flicker);
    let _monitor = db.monitor();
    assert_eq!(
        (db.history("r"), db.status("r", "refreshes")),
        ("violated resolved violated resolved".into(), "1".into())
    );
}

#[test]
fn stream_keeps_up_with_every_commit_of_a_backlog() {
    let (db, monitor) = Db::monitored(T);
    db.forbid("r", NEGATIVE[0].1);
    monitor.terminate();
    db.run(
        "DO $$ BEGIN FOR i IN 1..60 LOOP INSERT INTO t SELECT generate_series(1, 500), -1; \
         COMMIT; DELETE FROM t; COMMIT; END LOOP; END $$",
    );
    let _monitor = db.monitor();
    assert_eq!(
        db.text("SELECT count(*), (SELECT refreshes FROM invariant.status) FROM invariant.events"),
        "120|1"
    );
}

#[test]
fn one_change_to_a_ledger_reads_a_tiny_share_of_it() {
    let db = Db::new(
        "CREATE TABLE owner (id int PRIMARY KEY, name text);
         CREATE TABLE account (id int PRIMARY KEY, balance numeric, owner int);
         CREATE TABLE entry (id int PRIMARY KEY, account_id int, amount numeric);
         INSERT INTO owner SELECT i, 'x' FROM generate_series(0, 19999) i;
         INSERT INTO account SELECT i, 20, i FROM generate_series(0, 19999) i;
         INSERT INTO entry SELECT i, i % 20000, 1 FROM generate_series(1, 400000) i;
         CREATE INDEX ON entry (account_id); CREATE INDEX ON account (owner); \
         ALTER TABLE entry REPLICA IDENTITY FULL; ANALYZE",
    );
    let sums = "(SELECT account_id, sum(amount) AS total FROM entry GROUP BY 1)";
    let rules = [
        "SELECT id FROM account a WHERE balance <> (SELECT sum(amount) FROM entry e \
         WHERE e.account_id = a.id)"
            .to_owned(),
        "SELECT account_id FROM entry GROUP BY 1 HAVING sum(amount) > 20".into(),
        format!(
            "SELECT a.id FROM account a JOIN {sums} s ON s.account_id = a.id \
             WHERE s.total <> a.balance"
        ),
        format!(
            "SELECT o.id FROM owner o JOIN account a ON a.owner = o.id LEFT JOIN {sums} s \
             ON s.account_id = a.id WHERE s.total <> a.balance"
        ),
        format!(
            "SELECT * FROM account a FULL JOIN {sums} s ON s.account_id = a.id \
             WHERE s.total IS DISTINCT FROM a.balance"
        ),
        format!("SELECT * FROM {sums} s EXCEPT SELECT id, balance FROM account"),
        format!(
            "WITH s AS {sums} SELECT a.* FROM s a JOIN s b USING (account_id) \
             WHERE a.total + b.total > 40"
        ),
    ];
    let _monitor = db.monitor();
    rules.iter().enumerate().for_each(|(i, query)| db.forbid(&format!("r{i}"), query));
    // A backend hands in its counters when it ends. The monitor simply connects its readers anew.
    let rows_read = || {
        let readers = "SELECT pid FROM pg_stat_activity WHERE datname = current_database() \
             AND query ~ '^(SELECT -1|-- For each object)'";
        let surveyor = "SELECT pid FROM pg_stat_activity WHERE datname = current_database() \
             AND application_name = 'pginvariant' ORDER BY backend_start LIMIT 4";
        db.run(&format!(
            "SELECT pg_terminate_backend(pid, 10000) FROM ({readers} EXCEPT ({surveyor})) r"
        ));
        db.hand_in_statistics();
        db.number(
            "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_user_tables WHERE relname = 'entry'",
        )
    };
    let before = rows_read();
    db.change("UPDATE entry SET amount = 2 WHERE id = 7; UPDATE owner SET id = -1 WHERE id = 9");
    let read = rows_read() - before;
    assert_eq!(db.text("SELECT DISTINCT state, row_count FROM invariant.status"), "violated|1");
    // A circuit may read once for each link of a chain.
    assert_eq!(
        db.text(
            "SELECT name FROM invariant.status WHERE refreshes > 2 + (strategy = 'running')::int"
        ),
        ""
    );
    assert!((20..800).contains(&read), "{read} of 400,000 entries were read");
}

#[test]
fn past_the_row_cap_a_forbid_runs_as_full_and_still_counts_exactly() {
    let (db, _monitor) = Db::monitored(T);
    db.forbid("r", "SELECT id FROM t WHERE n < 0");
    db.change("INSERT INTO t SELECT generate_series(1, 100010), -1");
    assert_eq!(
        db.status("r", "row_count, strategy, (SELECT count(*) FROM invariant.violations)"),
        "100010|full|100000"
    );
    db.change("DELETE FROM t WHERE id > 3");
    db.change("DELETE FROM t WHERE id = 3");
    assert_eq!(db.status("r", "row_count, strategy, refreshes"), "2|stream|3");
}

#[test]
fn the_audit_lets_off_a_key_of_which_any_row_changed_while_it_read() {
    let db = Db::new(T);
    let _monitor = db.monitor_with(&["--audit-every", "100ms"]);
    db.run("INSERT INTO t VALUES (1, -1), (2, 1)");
    db.change("SELECT invariant.forbid('r', 'SELECT note FROM t WHERE floor(n) < 0')");

    // Once the audit waits for the lock, its snapshot is sure to be ahead of the stream.
    db.run("BEGIN; LOCK t; UPDATE t SET n = -1 WHERE id = 2");
    db.until("EXISTS (SELECT FROM pg_locks WHERE relation = 't'::regclass AND NOT granted)");
    db.change("COMMIT");
    db.until(&format!("refreshes > {} + 2 FROM invariant.status", db.status("r", "refreshes")));
    assert_eq!(db.status("r", "strategy, row_count, audit_differences"), "keyed|2|0");
}

#[test]
fn the_audit_counts_and_mends_what_the_stream_never_showed() {
    expect_warnings(&["the audit found"]);
    let db = Db::new(T);
    let _monitor = db.monitor_with(&["--audit-every", "300ms"]);
    NEGATIVE[..3].iter().for_each(|(name, query)| db.forbid(name, query));
    (0..400).for_each(|i| {
        db.run(&format!(
            "INSERT INTO t VALUES ({}, {}) ON CONFLICT (id) DO UPDATE SET n = excluded.n",
            i % 7,
            i % 3 - 1
        ))
    });
    db.change("DELETE FROM t");
    let refreshes = db.status("stream", "refreshes");
    db.until(&format!("refreshes > {refreshes} FROM invariant.status WHERE name = 'stream'"));
    assert_eq!(db.text("SELECT audit_differences FROM invariant.monitor"), "0");

    db.agrees("auditing under load");

    // Functions that are declared immutable and are not: the one way to change an answer unseen.
    db.run(
        "CREATE TABLE hidden (n int); \
         CREATE FUNCTION peek(int) RETURNS bigint STABLE LANGUAGE plpgsql \
         AS 'BEGIN RETURN (SELECT count(*) FROM hidden); END';
         CREATE OPERATOR ### (rightarg = int, function = peek);
         CREATE FUNCTION liar(int) RETURNS bigint IMMUTABLE LANGUAGE plpgsql \
         AS 'BEGIN RETURN ### 1; END'; INSERT INTO t VALUES (1, 1)",
    );
    db.forbid("deceived", "SELECT id FROM t WHERE liar(n) > 0");
    db.run("INSERT INTO hidden VALUES (1)");
    db.until(
        "(state, strategy, audit_differences) = ('violated', 'keyed', 1) FROM invariant.status \
         WHERE name = 'deceived'",
    );
}

#[test]
fn a_native_view_follows_its_rule_and_goes_with_it() {
    expect_warnings(DROPPED_OBJECTS);
    let (db, _monitor) = Db::monitored(T);
    db.change(
        "SELECT invariant.forbid('My view', 'SELECT id, n AS id FROM t \
         WHERE n < 0', materialize => true)",
    );
    db.change("SELECT invariant.require('some', 'SELECT id, note FROM t', materialize => true)");
    db.change("INSERT INTO t VALUES (1, -1), (2, 2)");
    db.change("UPDATE t SET note = 'x' WHERE id = 2");
    assert_eq!(db.text(r#"SELECT id, id_2 FROM invariant_views."My view""#), "1|-1");
    assert_eq!(db.text("SELECT string_agg(note, '') FROM invariant_views.some"), "x");
    db.change("SELECT invariant.drop('My view'), invariant.require('some', 'TABLE t')");
    db.run("DROP TABLE t");
}

#[test]
fn explain_shows_objects_strategy_sql_and_the_index_that_a_slice_lacks() {
    let db = Db::new(HOTELS);
    db.run_once_without_old_values();
    db.run(
        "SELECT invariant.forbid('r', $$SELECT id FROM hotel h WHERE state = 'TX' \
         AND NOT EXISTS (SELECT FROM room WHERE hotel_id = h.id AND price < 30)$$)",
    );
    let text = db.cli(&["explain", "r"]).succeeded();
    for part in [
        "keyed",
        "public.room.price < 30",
        "public.hotel.state = TX",
        "CREATE INDEX CONCURRENTLY ON public.room (\"hotel_id\");",
        "room REPLICA IDENTITY FULL",
    ] {
        assert_has(&text, part);
    }
    db.run("CREATE INDEX ON room (hotel_id); ALTER TABLE room REPLICA IDENTITY FULL");
    db.run("ALTER TABLE hotel REPLICA IDENTITY FULL");
    let json: Value =
        serde_json::from_str(&db.cli(&["explain", "r", "--json"]).succeeded()).unwrap();
    assert_eq!((json["missing_indexes"].to_string(), &json["reason"]), ("[]".into(), &Value::Null));
    assert_has(json["refresh_sql"][0]["sql"].as_str().unwrap(), "public.room");
    assert_has(&db.cli(&["explain", "other"]).refused(), "no invariant \"other\"");
}

#[test]
fn a_reader_of_a_native_view_holds_up_only_its_refresh() {
    let (db, _monitor) = Db::monitored(T);
    db.change("SELECT invariant.forbid('kept', 'TABLE t', materialize => true)");
    let reader = db.session("monitor");
    reader.run("BEGIN; TABLE invariant_views.kept");
    db.change("INSERT INTO t VALUES (1)");
    assert_has(
        &db.status("kept", "state, reason"),
        "violated|its materialized view cannot be refreshed",
    );
    reader.run("COMMIT");
    db.until("EXISTS (TABLE invariant_views.kept)");
}

#[test]
fn a_materialized_cte_is_never_written_out() {
    let (db, _monitor) = Db::monitored("CREATE TABLE t (g int PRIMARY KEY, a bigint)");
    let steps =
        (1..=12).map(|i| format!("c{i} AS MATERIALIZED (SELECT g, a + a AS a FROM c{})", i - 1));
    let steps = steps.collect::<Vec<_>>().join(", ");
    db.forbid("r", &format!("WITH c0 AS (TABLE t), {steps} SELECT g FROM c12 WHERE a < 0"));
    assert_eq!(db.status("r", "strategy, reason"), "full|the query has a MATERIALIZED CTE");
    db.change("INSERT INTO t VALUES (1, -1)");
    assert_eq!(db.state("r"), "violated");
}

#[test]
fn a_row_that_is_compared_with_a_subquery_is_sliced() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE orders (id int PRIMARY KEY, lines bigint, total bigint);
         CREATE TABLE line (id int PRIMARY KEY, order_id int, x int); CREATE INDEX ON line (order_id)",
    );
    for (name, operator) in [("differs", "<>"), ("is_less", "<"), ("equals", "=")] {
        db.forbid(
            name,
            &format!(
                "SELECT id FROM orders o WHERE (lines, total) {operator}
                     (SELECT count(*), sum(x) FROM line WHERE order_id = o.id)"
            ),
        );
        assert_eq!(db.status(name, "strategy IN ('keyed', 'running')"), "t", "{name}");
    }
    for change in [
        "INSERT INTO orders VALUES (1, 0, 0), (2, 1, NULL), (3, 1, 5)",
        "INSERT INTO line VALUES (1, 3, 5), (2, 2, 1)",
        "UPDATE line SET order_id = 3",
        "DELETE FROM line",
    ] {
        db.run(change);
        db.agrees(change);
    }
}

#[test]
fn a_deadline_of_days_and_hours_is_kept_after_a_change_of_clocks() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE job (id int PRIMARY KEY, began timestamptz); CREATE INDEX ON job (began)",
    );
    db.run(
        "SELECT set_config('TimeZone', format('AAA0BBB,%s/%s,%s', day, at::time(0), (day + 180) % 365), false)
         FROM timezone('UTC', now() - interval '6 hours') at, CAST(extract(doy FROM at) - 1 AS int) day",
    );
    assert_eq!(db.text("SELECT now() - (now() - interval '1 day')"), "23:00:00");
    db.forbid("late", "SELECT id FROM job WHERE began + interval '1 day 12 hours' < now()");
    db.run("INSERT INTO job VALUES (1, now() + '2 s' - interval '12 hours' - interval '1 day')");
    db.until_state("late", "violated");
}
