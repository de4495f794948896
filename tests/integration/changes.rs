//! Rules on changes. The oracle is a trigger, which sees each change in its own transaction.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::{
    differential::transact,
    support::{
        DROPPED_OBJECTS, Db, Receiver, Server, assert_has, expect_warnings, folder, setting,
    },
};

const ORDERS: &str =
    "CREATE TABLE orders (id int PRIMARY KEY, status text, total numeric, note jsonb);
     ALTER TABLE orders REPLICA IDENTITY FULL;
     INSERT INTO orders SELECT i, 'paid', 10.50 FROM generate_series(1, 5) i";
const NO_REOPENING: &str = "SELECT invariant.forbid_change('r', 'orders', \
     $$old.status = 'paid' AND new.status = 'new'$$, ops => '{update}')";
const PARTED: &str = "CREATE TABLE t (id int PRIMARY KEY, n int) PARTITION BY RANGE (id);
     CREATE TABLE low PARTITION OF t FOR VALUES FROM (0) TO (10);
     CREATE TABLE high PARTITION OF t FOR VALUES FROM (10) TO (20);
     INSERT INTO t VALUES (1, 1), (11, 1)";

fn rows(db: &Db, name: &str) -> Vec<Value> {
    let sql = format!(
        "SELECT data FROM invariant.violations WHERE invariant = '{name}' \
         ORDER BY (key ->> 'lsn')::pg_lsn, key -> 'n'"
    );
    db.rows(&sql).iter().map(|row| serde_json::from_str(row).unwrap()).collect()
}

fn unjudged(db: &Db) -> Vec<String> {
    db.rows(
        "SELECT data ->> 'reason' FROM invariant.events \
         WHERE type = 'invariant.unjudged' ORDER BY id",
    )
}

#[test]
fn a_step_that_is_undone_at_once_is_told_with_its_transaction_and_stays_until_acknowledged() {
    let (db, _monitor) = Db::monitored(ORDERS);
    let receiver = Receiver::start();
    receiver.add_to(&db, "hook");
    db.run("UPDATE orders SET status = 'new' WHERE id = 5");
    db.change(NO_REOPENING);
    assert_eq!(
        db.status("r", "kind, state, strategy, reason, \"table\""),
        "change|ok|stream||public.orders"
    );

    db.change("UPDATE orders SET status = 'shipped' WHERE id = 1; DELETE FROM orders WHERE id = 4");
    let xid = db.commit(
        "UPDATE orders SET status = 'new' WHERE id = 2;
         UPDATE orders SET status = 'paid' WHERE id = 2;
         SELECT invariant.tag('support')",
    );
    db.sync();
    let row = json!({
        "op": "update", "key": {"id": 2}, "old": {"status": "paid"}, "new": {"status": "new"}
    });
    assert_eq!(rows(&db, "r"), std::slice::from_ref(&row));
    let event = db.last_event("invariant.violated");
    assert_eq!(event["added"], json!([row]));
    assert_eq!(
        [&event["blame"], &event["cause"][0]["xid"], &event["cause"][0]["tag"]],
        ["exact", &xid, "support"]
    );
    db.until("state = 'delivered' FROM invariant.deliveries");
    let checked = db.cli(&["check"]);
    assert_eq!(checked.code, Some(1));
    assert_has(&checked.out, "1 forbidden change");

    db.change("UPDATE orders SET status = 'new' WHERE id IN (2, 3)");
    db.until("count(*) = 1 FROM invariant.events WHERE type = 'invariant.changed'");
    db.change(
        "SELECT invariant.acknowledge('r', key) FROM invariant.violations \
         WHERE data -> 'key' = '{\"id\": 3}'",
    );
    assert_eq!(db.status("r", "state, row_count"), "violated|2");
    assert_has(&db.error("SELECT invariant.acknowledge('r', ttl => '1 h')"), "gone for good");
    assert_eq!(db.text("SELECT invariant.acknowledge('r')"), "2");
    db.sync();
    assert_eq!(db.status("r", "state, row_count, acknowledged"), "ok|0|0");
    assert_eq!(db.last_event("invariant.resolved")["reason"], "acknowledged");
    assert_eq!(db.number("SELECT count(*) FROM invariant.view_row"), 0);
    assert_eq!(unjudged(&db), [""; 0]);
    db.cli(&["check"]).succeeded();
}

#[test]
fn each_change_is_judged_once_as_a_trigger_would_across_kills() {
    const CONDITIONS: [&str; 7] = [
        "true",
        "new.a <= old.a",
        "old.s = 'x' AND new.s IS DISTINCT FROM 'x'",
        "coalesce(new.a, 0) - coalesce(old.a, 0) NOT BETWEEN -1 AND 1",
        "upper(new.s) > upper(old.s)",
        "to_jsonb(old) - 'a' <> to_jsonb(new) - 'a'",
        "old IS NULL OR old.big IS DISTINCT FROM new.big",
    ];
    let db = Db::new(
        "CREATE TABLE t (id int PRIMARY KEY, a int, s text, big text);
         ALTER TABLE t REPLICA IDENTITY FULL, ALTER big SET STORAGE EXTERNAL;
         CREATE TABLE seen (rule text, xid text, op text, id int)",
    );
    let mut body = String::new();
    for (n, condition) in CONDITIONS.iter().enumerate() {
        db.run(&format!(
            "SELECT invariant.forbid_change('r{n}', 't', $${condition}$$, \
             '{{insert,update,delete}}')"
        ));
        body += &format!(
            "INSERT INTO seen SELECT 'r{n}', pg_current_xact_id(), lower(TG_OP), \
             coalesce(new.id, old.id) WHERE {condition};"
        );
    }
    let mut monitor = Some(db.monitor());
    db.change(&format!(
        "CREATE FUNCTION see() RETURNS trigger LANGUAGE plpgsql AS $$ \
         BEGIN {body} RETURN NULL; END $$;
         CREATE TRIGGER see AFTER INSERT OR UPDATE OR DELETE ON t \
         FOR EACH ROW EXECUTE FUNCTION see()"
    ));
    let mut rng = Rng::with_seed(setting("SEED").unwrap_or(1));
    let mut change = || {
        let [id, a] = [6, 4].map(|below| rng.u32(..below));
        let s = ["'x'", "'y'", "'Z'", "NULL"][rng.usize(..4)];
        match rng.u32(..8) {
            0 | 1 => format!("INSERT INTO t VALUES ({id}, {a}, {s}, repeat({s}, 3000))"),
            2 => format!("DELETE FROM t WHERE id = {id}"),
            3 => format!("UPDATE t SET s = {s} WHERE a <> {a}"),
            4 => format!("UPDATE t SET big = repeat({s}, 3000) WHERE id = {id}"),
            _ => format!("UPDATE t SET a = nullif({a}, 0) WHERE id = {id}"),
        }
    };
    for round in 1..=400 {
        transact(&db, vec![change(), change()]);
        match round % 100 {
            50 => monitor = None,
            70 => monitor = Some(db.monitor()),
            _ => {}
        }
    }
    db.sync();
    let ours = "SELECT invariant, key ->> 'xid', data ->> 'op', (data -> 'key' ->> 'id')::int \
                FROM invariant.violations";
    assert_eq!(
        db.text(&format!(
            "({ours} EXCEPT ALL TABLE seen) UNION ALL (TABLE seen EXCEPT ALL {ours})"
        )),
        ""
    );
    assert_eq!(db.number("SELECT count(DISTINCT rule) FROM seen"), 7);
    assert_eq!(
        db.text("SELECT sum(row_count) FROM invariant.status"),
        db.text("SELECT count(*) FROM seen")
    );
    assert_eq!(unjudged(&db), [""; 0]);
    drop(monitor);
}

#[test]
fn one_huge_update_is_counted_exactly_and_can_be_acknowledged() {
    let (db, monitor) = Db::monitored(
        "CREATE TABLE t (id int PRIMARY KEY, s text); \
         INSERT INTO t SELECT generate_series(1, 105000)",
    );
    db.change(
        "SELECT invariant.forbid_change('ours', 't'), \
         invariant.forbid_change('theirs', 't', $$new.id::text ~ '77'$$)",
    );
    // The plan is out of date for as long as this transaction is being streamed.
    db.change("ALTER TABLE t ADD COLUMN more int; UPDATE t SET s = 'x'");
    let matching = db.text("SELECT count(*) FROM t WHERE id::text ~ '77'");
    assert_eq!(db.status("theirs", "row_count"), matching);
    drop(monitor);
    let _monitor = db.monitor();
    assert_eq!(db.status("ours", "row_count"), "105000");
    assert_eq!(
        db.number("SELECT count(*) FROM invariant.violations WHERE invariant = 'ours'"),
        100_000
    );
    assert_eq!(db.text("SELECT invariant.acknowledge('ours')"), "105000");
    db.change("DELETE FROM t WHERE id = 1");
    assert_eq!(db.status("ours", "state, row_count"), "violated|1");
    assert_eq!(unjudged(&db), [""; 0]);
}

#[test]
fn whatever_lets_a_change_pass_unjudged_is_told_whether_or_not_a_monitor_runs() {
    expect_warnings(DROPPED_OBJECTS);
    expect_warnings(&["may have gone unjudged", "the replication slot is gone"]);
    let faults = [
        (
            "SELECT invariant.unpublish('low'); UPDATE t SET n = 2 WHERE id = 1",
            "public.low was taken out",
        ),
        ("ALTER TABLE t ALTER n TYPE int USING n * 2", "was rewritten"),
        ("ALTER TABLE t DETACH PARTITION high", "public.high was dropped, detached"),
        (
            "ALTER TABLE t ATTACH PARTITION high FOR VALUES FROM (10) TO (20)",
            "public.high is new to the rule",
        ),
    ];
    let (db, mut monitor) = Db::monitored(PARTED);
    db.change("SELECT invariant.forbid_change('r', 't')");
    for is_running in [true, false] {
        for (sql, reason) in faults {
            let told = unjudged(&db).len();
            if is_running {
                db.change(sql);
            } else {
                monitor.terminate();
                db.run(sql);
                monitor = db.monitor();
            }
            assert_eq!(unjudged(&db).len(), told + 1, "{sql}: {:?}", unjudged(&db));
            assert_has(&unjudged(&db)[told], reason);
        }
    }
    let told = unjudged(&db).len();
    for harmless in [
        "CREATE TABLE later PARTITION OF t FOR VALUES FROM (20) TO (30)",
        "ALTER TABLE t ADD COLUMN more int",
        "VACUUM FULL t",
        "SELECT invariant.forbid_change('r', 't', severity => 'info'); TRUNCATE t",
        "INSERT INTO t VALUES (1, 1); UPDATE t SET id = 21",
    ] {
        db.change(harmless);
    }
    assert_eq!(unjudged(&db).len(), told, "{:?}", unjudged(&db));
    let ops: Vec<_> = rows(&db, "r").iter().map(|row| row["op"].clone()).collect();
    assert_eq!(ops, ["truncate", "delete", "update"]);

    db.change("SELECT invariant.pause('r')");
    db.change("SELECT invariant.resume('r')");
    assert_eq!(db.status("r", "state, row_count"), "violated|3");
    monitor.terminate();
    db.until("NOT active FROM pg_replication_slots WHERE database = current_database()");
    db.run(&format!("SELECT pg_drop_replication_slot('{}')", db.slot()));
    let _monitor = db.monitor();
    assert_eq!(unjudged(&db)[told..], ["the rule was paused", "the replication slot is gone"]);
    db.change("DELETE FROM t");
    assert_eq!(db.status("r", "row_count"), "4");
    db.change("SELECT invariant.drop('r')");
    assert_eq!(db.last_event("invariant.resolved")["reason"], "dropped");
}

#[test]
fn what_is_done_to_a_table_that_has_left_the_rule_is_no_offence() {
    expect_warnings(DROPPED_OBJECTS);
    expect_warnings(&["may have gone unjudged"]);
    for retiring in [
        "ALTER TABLE t DETACH PARTITION high; TRUNCATE high",
        "ALTER TABLE t DETACH PARTITION high; DELETE FROM high",
        "ALTER TABLE t RENAME TO former; CREATE TABLE t (LIKE former INCLUDING ALL); DELETE \
         FROM former",
    ] {
        let (db, _monitor) = Db::monitored(PARTED);
        db.change("SELECT invariant.forbid_change('r', 't')");
        db.change(retiring);
        assert_eq!(db.status("r", "state, row_count"), "ok|0", "{retiring}");
        assert_has(&unjudged(&db).concat(), "detached");
    }

    let (db, _monitor) = Db::monitored(PARTED);
    db.change("SELECT invariant.forbid_change('r', 't')");
    db.change("TRUNCATE t; ALTER TABLE t DETACH PARTITION low");
    assert_eq!(db.status("r", "state, row_count"), "violated|1");
}

#[test]
fn a_change_is_judged_by_the_columns_that_its_table_had_then() {
    let (db, monitor) = Db::monitored(
        "CREATE EXTENSION citext; CREATE EXTENSION hstore; CREATE TYPE mood AS ENUM ('calm');
         CREATE TABLE t (id int PRIMARY KEY, n int, name citext); ALTER TABLE t REPLICA IDENTITY FULL;
         INSERT INTO t VALUES (1, 1, 'a')",
    );
    db.change(
        "SELECT invariant.forbid_change('any', 't', 'old IS DISTINCT FROM new', '{update}'),
                invariant.forbid_change('renamed', 't', 'old.name <> new.name', '{update}'),
                invariant.forbid_change('new_n', 't', $$hstore(new) - coalesce(hstore(old), '') ? 'n'$$,
                                        '{insert,update}')",
    );
    let counts = "SELECT string_agg(row_count::text, ' ' ORDER BY name) FROM invariant.status";
    // Each is one transaction, so no plan can come between its statements.
    for (sql, expected) in [
        ("INSERT INTO t VALUES (2, 2, 'b')", "0 1 0"),
        ("UPDATE t SET name = upper(name)", "0 1 0"),
        ("ALTER TABLE t ALTER name TYPE text; UPDATE t SET name = lower(name)", "2 1 2"),
        ("ALTER TABLE t ALTER name TYPE citext; UPDATE t SET name = upper(name)", "2 1 2"),
        ("ALTER TABLE t ADD mood mood; UPDATE t SET mood = 'calm' WHERE id = 1", "3 1 2"),
        ("ALTER TABLE t DROP mood; UPDATE t SET n = 1", "4 2 2"),
    ] {
        db.change(sql);
        assert_eq!(db.text(counts), expected, "{sql}");
    }
    monitor.terminate();
    db.run("UPDATE t SET name = 'c'");
    db.run("ALTER TABLE t ADD more json");
    let _monitor = db.monitor();
    assert_eq!(db.text(counts), "6 2 4");
    assert_eq!(unjudged(&db), [""; 0]);
}

#[test]
fn a_change_on_which_the_condition_fails_is_told_and_hides_no_other() {
    expect_warnings(&["division by zero"]);
    let (db, _monitor) = Db::monitored(ORDERS);
    db.change("SELECT invariant.forbid_change('r', 'orders', '10 / (new.id - 3) > 0', '{update}')");
    db.change("UPDATE orders SET total = 0");
    assert_eq!(db.status("r", "row_count"), "2");
    assert_has(&unjudged(&db)[0], "its condition failed: division by zero");
}

#[test]
fn a_condition_that_needs_more_than_the_two_rows_is_refused() {
    let db = Db::new(&format!("{ORDERS}; CREATE VIEW v AS TABLE orders"));
    for (arguments, refusal) in [
        ("'orders', 'new.id IN (SELECT id FROM orders)'", "reads a table"),
        ("'orders', $$new.note ->> 'at' > now()::text$$", "calls now()"),
        ("'orders', $$new.id > extract(day FROM CURRENT_DATE)$$", "reads the clock"),
        ("'orders', $$new.status::date < 'today'$$", "reads the clock"),
        ("'orders', 'random() < 0.5'", "calls random()"),
        ("'orders', 'new.xmin = old.xmin'", "system column"),
        ("'orders', 'new.id'", "must be type boolean"),
        ("'orders', 'true) OR (true'", "syntax error"),
        ("'orders', ' '", "condition must not be NULL or empty"),
        ("'orders', ops => '{upsert}'", "ops must have"),
        ("'v'", "must name a lasting table"),
        ("'orders; DROP TABLE orders'", "42"),
    ] {
        assert_has(
            &db.error(&format!("SELECT invariant.forbid_change('r', {arguments})")),
            refusal,
        );
    }
    assert_eq!(db.number("SELECT count(*) FROM invariant.status"), 0);
}

#[test]
fn a_rule_from_a_file_is_an_error_until_doctor_has_set_the_identity_that_it_needs() {
    expect_warnings(&["the replica identity leaves out", "may have gone unjudged"]);
    let (db, _monitor) = Db::monitored(&ORDERS.replace("IDENTITY FULL", "IDENTITY DEFAULT"));
    let files = folder(&[
        ("kept.sql", "-- kind: change\n-- table: orders\n-- ops: delete\n"),
        ("r.sql", "-- Table: Orders\r\n-- kind: Change\r\nnew.total < old.total;\r\n"),
        ("toast.sql", "-- kind: change\n-- table: orders\nnew.status = 'lost'"),
        ("plain.sql", "-- table: orders, for one\nSELECT FROM orders WHERE total < 0"),
    ]);
    assert_has(&db.cli_in(&files, &["apply", "."]).succeeded(), "4 added");
    assert_has(
        &db.cli_in(&files, &["explain", "--file", "r.sql"]).succeeded(),
        "REPLICA IDENTITY FULL",
    );
    assert_has(&db.cli_in(&files, &["check", "."]).err, "only a monitor sees changes");
    db.sync();
    let states = "SELECT string_agg(state, ' ' ORDER BY name) FROM invariant.status";
    assert_eq!(db.text(states), "ok ok error error");
    assert_has(&db.status("r", "error"), "ALTER TABLE public.orders REPLICA IDENTITY FULL;");
    assert_eq!(db.cli(&["doctor"]).code, Some(1));
    db.cli(&["doctor", "--fix"]).succeeded();
    db.sync();
    assert_eq!(db.text(states), "ok ok ok ok");
    db.change("UPDATE orders SET total = 1 WHERE id = 1");
    assert_eq!(db.text("SELECT data -> 'old' FROM invariant.violations"), r#"{"total": 10.50}"#);

    // The same name with a rule of another kind, and back.
    db.forbid("r", "SELECT id FROM orders WHERE total < 5");
    assert_eq!(db.text("SELECT data FROM invariant.violations"), r#"{"id": 1}"#);
    db.change(NO_REOPENING);
    assert_eq!(db.history("r"), "error recovered violated resolved violated resolved");
    assert_eq!(db.number("SELECT count(*) FROM invariant.view_row"), 0);
}

#[test]
fn a_row_that_moves_to_another_partition_is_judged_as_an_update() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE orders (id int, status text, PRIMARY KEY (id, status)) PARTITION BY LIST (status);
         CREATE TABLE fresh PARTITION OF orders FOR VALUES IN ('new');
         CREATE TABLE paid (status text NOT NULL, id int NOT NULL);
         ALTER TABLE orders ATTACH PARTITION paid FOR VALUES IN ('paid');
         ALTER TABLE fresh REPLICA IDENTITY FULL; ALTER TABLE paid REPLICA IDENTITY FULL;
         INSERT INTO orders VALUES (1, 'paid'), (2, 'paid'), (3, 'new')",
    );
    db.change(NO_REOPENING);
    db.change("DELETE FROM orders WHERE id = 1; INSERT INTO orders VALUES (4, 'new')");
    db.change("UPDATE orders SET status = 'paid' WHERE id = 3");
    assert_eq!(db.state("r"), "ok");

    db.change("UPDATE orders SET status = 'new' WHERE id = 2");
    let moved = json!({"op": "update", "key": {"id": 2, "status": "new"},
                       "old": {"status": "paid"}, "new": {"status": "new"}});
    assert_eq!(rows(&db, "r"), [moved]);
}

#[test]
fn a_partition_is_judged_from_the_moment_that_it_is_made() {
    expect_warnings(&["may have gone unjudged", "has no usable replica identity"]);
    let (db, _monitor) =
        Db::monitored(&format!("{PARTED}; CREATE TABLE twin (LIKE t INCLUDING ALL)"));
    db.change("SELECT invariant.forbid_change('r', 't', 'new.n < 0', '{insert}')");
    db.forbid("other", "SELECT id FROM twin WHERE n > 9");
    db.change(
        "CREATE TABLE later PARTITION OF t FOR VALUES FROM (20) TO (30);
         INSERT INTO t VALUES (21, -1), (22, 1); INSERT INTO twin VALUES (23, -1)",
    );
    assert_eq!(rows(&db, "r").iter().map(|row| &row["key"]["id"]).collect::<Vec<_>>(), [21]);
    assert_eq!(unjudged(&db), [""; 0]);

    db.change(
        "CREATE TABLE loaded (LIKE t); INSERT INTO loaded VALUES (31, -1);
         ALTER TABLE t ATTACH PARTITION loaded FOR VALUES FROM (30) TO (40)",
    );
    assert_has(&unjudged(&db).concat(), "public.loaded is new to the rule");

    db.run(
        "BEGIN; SELECT invariant.unpublish('low'); ALTER TABLE low REPLICA IDENTITY NOTHING;
         UPDATE low SET n = 2; COMMIT",
    );
    db.sync();
    db.run("UPDATE low SET n = 3");
}

#[test]
fn a_new_partition_is_judged_although_its_commit_is_streamed_before_it_is_visible() {
    let db = Db::on(Server::own("synchronous_commit = local"), PARTED);
    let _monitor = db.monitor();
    db.change("SELECT invariant.forbid_change('r', 't', 'new.n < 0', '{insert}')");
    db.server.set("synchronous_standby_names", "absent");
    // Commits wait only once the checkpointer has taken the setting.
    db.session("postgres").run("CHECKPOINT");
    let stuck = db.in_background(
        "SET synchronous_commit = on;
         CREATE TABLE later PARTITION OF t FOR VALUES FROM (20) TO (30);
         INSERT INTO t VALUES (21, -1)",
    );
    db.until("EXISTS (SELECT FROM pg_stat_activity WHERE wait_event = 'SyncRep')");
    db.until("EXISTS (SELECT FROM pg_stat_activity WHERE query LIKE 'SELECT -1%RECURSIVE _leaf%')");
    db.server.set("synchronous_standby_names", "");
    stuck.join().unwrap().unwrap();
    db.sync();
    assert_eq!(rows(&db, "r").iter().map(|row| &row["key"]["id"]).collect::<Vec<_>>(), [21]);
    assert_eq!(unjudged(&db), [""; 0]);
}

#[test]
fn a_long_value_is_judged_whatever_its_storage() {
    expect_warnings(&["the replica identity leaves out"]);
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE doc (id int PRIMARY KEY, rev int, body text);
         ALTER TABLE doc ALTER body SET STORAGE MAIN;
         INSERT INTO doc SELECT 1, 1, string_agg(md5(i::text), '') FROM generate_series(1, 2000) i",
    );
    db.change("SELECT invariant.forbid_change('r', 'doc', 'length(new.body) > 9', '{update}')");
    let error = db.status("r", "error");
    db.change(error.split("To mend it: ").nth(1).expect("it says what to run"));
    db.change("UPDATE doc SET rev = 2");
    assert_eq!((db.status("r", "state, row_count"), unjudged(&db)), ("violated|1".into(), vec![]));
}

#[test]
fn no_identity_is_advised_that_would_make_updates_fail() {
    expect_warnings(&["the replica identity leaves out"]);
    let (db, _monitor) = Db::monitored("CREATE TABLE doc (id int PRIMARY KEY, rev int, body text)");
    if db.number("SELECT current_setting('server_version_num')") < 150_000 {
        return; // it has no column lists
    }
    db.change("SELECT invariant.forbid_change('r', 'doc', 'new.rev < old.rev', '{update}')");
    assert_has(&db.status("r", "error"), "REPLICA IDENTITY FULL");
    db.change("CREATE PUBLICATION theirs FOR TABLE doc (id, rev)");
    let error = db.status("r", "error");
    assert!(error.contains("only some of its columns") && !error.contains("FULL"), "{error}");
}

#[test]
fn a_table_whose_identity_is_full_can_gain_a_generated_column() {
    expect_warnings(&["may have gone unjudged", "taking a table out"]);
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE t (id int PRIMARY KEY, n int); ALTER TABLE t REPLICA IDENTITY FULL;
         INSERT INTO t VALUES (1, 1)",
    );
    db.change("SELECT invariant.forbid_change('r', 't', 'new.n < old.n', '{update}')");
    db.change("ALTER TABLE t ADD twice int GENERATED ALWAYS AS (2 * n) STORED; UPDATE t SET n = 2");
    db.change("UPDATE t SET n = 0");
    assert_eq!(db.status("r", "state, row_count"), "violated|1");
}

#[test]
fn who_acknowledged_a_change_and_why_can_be_read_later() {
    let (db, _monitor) = Db::monitored(PARTED);
    db.change("SELECT invariant.forbid_change('r', 't')");
    db.change("DELETE FROM t WHERE id = 1");
    let record = "SELECT invariant, data -> 'key', acknowledged_by, note FROM invariant.acknowledged_changes";
    db.run(
        "BEGIN; SELECT invariant.acknowledge('r', note => 'erased on request', who => 'support')",
    );
    let expected = [r#"r|{"id": 1}|support (monitor)|erased on request"#];
    assert_eq!(db.rows(record), expected);
    db.run("COMMIT");
    db.sync();
    assert_eq!(db.state("r"), "ok");
    assert_eq!(db.rows(record), expected);
}
