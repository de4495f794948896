//! The monitor does not make writes fail, hold up migrations, or fill the disk.

use crate::{
    events::{ALL_VIOLATED, NEGATIVE, T, watch_negative},
    support::{Db, LOST_CONNECTIONS, Server, Session, assert_has, expect_warnings, until},
};

#[test]
fn a_table_without_a_usable_identity_is_polled_and_never_published() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE keyless (id int, n int);
         CREATE TABLE deferred (id int PRIMARY KEY DEFERRABLE, n int);
         CREATE TABLE nothing (id int PRIMARY KEY, n int); \
         ALTER TABLE nothing REPLICA IDENTITY NOTHING;
         CREATE TABLE unindexed (id int NOT NULL, n int); \
         CREATE UNIQUE INDEX gone ON unindexed (id);
         ALTER TABLE unindexed REPLICA IDENTITY USING INDEX gone; DROP INDEX gone",
    );
    for table in ["keyless", "deferred", "nothing", "unindexed"] {
        db.forbid(table, &format!("SELECT * FROM {table} WHERE n < 0"));
        db.change(&format!(
            "INSERT INTO {table} VALUES (1, 1), (2, 2); UPDATE {table} SET n = -1; \
             DELETE FROM {table} WHERE id = 2"
        ));
        assert_eq!(db.status(table, "state, strategy, row_count"), "violated|poll|1");
        assert_has(
            &db.status(table, "reason"),
            &format!("ALTER TABLE public.{table} REPLICA IDENTITY FULL;"),
        );
    }
    assert_eq!(db.published(), "");
    db.change("ALTER TABLE keyless REPLICA IDENTITY FULL");
    assert_eq!(
        (db.status("keyless", "strategy"), db.published()),
        ("keyed".into(), "keyless".into())
    );
}

#[test]
fn a_table_that_loses_its_key_leaves_the_publication_and_roots_are_never_in_it() {
    expect_warnings(&["taking a table out"]);
    let (db, _monitor) = Db::monitored(&format!(
        "{T}; CREATE TABLE root (id int, n int) PARTITION BY LIST (id); \
         CREATE TABLE one PARTITION OF root (PRIMARY KEY (id)) FOR VALUES IN (1)"
    ));
    watch_negative(&db);
    db.forbid("parts", "SELECT * FROM root WHERE n < 0");
    db.run(
        "CREATE TABLE two PARTITION OF root FOR VALUES IN (2); INSERT INTO root VALUES (2, 2); \
         UPDATE root SET n = -1",
    );
    db.run("ALTER TABLE t DROP CONSTRAINT t_pkey");
    until("updates work again", || db.try_rows("UPDATE t SET n = -1").is_ok());
    db.agrees("losing keys");
    assert_eq!(db.text("SELECT prrelid::regclass FROM pg_publication_rel"), "one");
    assert_eq!(db.text("SELECT state FROM invariant.holds"), "violated");
}

#[test]
fn generated_columns_are_never_set_up_so_that_updates_fail() {
    expect_warnings(&["taking a table out"]);
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE whole (id int PRIMARY KEY, n int, twice int GENERATED ALWAYS \
         AS (2 * n) STORED); ALTER TABLE whole REPLICA IDENTITY FULL;
         CREATE TABLE keyless (LIKE whole INCLUDING GENERATED); \
         CREATE TABLE keyed (LIKE whole INCLUDING ALL);
         CREATE TABLE by_twice (LIKE whole INCLUDING GENERATED, PRIMARY KEY (twice))",
    );
    let tables = ["whole", "keyless", "keyed", "by_twice"];
    for table in tables {
        db.forbid(table, &format!("SELECT twice FROM {table} GROUP BY 1 HAVING twice > 5"));
        db.forbid(
            &format!("{table}_n"),
            &format!("SELECT n FROM {table} GROUP BY n HAVING max(twice) > 5"),
        );
    }
    db.cli(&["doctor", "--fix"]).succeeded();
    db.sync();
    for change in [
        "INSERT INTO {} VALUES (1, 1)",
        "UPDATE {} SET n = 3",
        "UPDATE {} SET n = 4",
        "DELETE FROM {}",
    ] {
        tables.iter().for_each(|table| db.run(&change.replace("{}", table)));
        db.agrees(change);
    }
}

#[test]
fn tables_are_published_by_name_and_only_while_a_rule_reads_them() {
    let (db, _monitor) = Db::monitored(&format!(
        "{T}; CREATE TABLE other (id int PRIMARY KEY); CREATE TABLE heir () INHERITS (other)"
    ));
    db.forbid("a", "TABLE t");
    db.forbid("b", "SELECT * FROM t, ONLY other");
    assert_eq!(
        (db.published(), db.text("SELECT puballtables FROM pg_publication")),
        ("other t".into(), "f".into())
    );
    db.change("SELECT invariant.drop('b')");
    assert_eq!(db.published(), "t");
    db.change("SELECT invariant.pause('a')");
    assert_eq!(db.published(), "");
}

#[test]
fn a_long_refresh_gives_way_to_a_migration() {
    expect_warnings(&["ran into its timeout"]);
    let (db, monitor) = Db::monitored(T);
    watch_negative(&db);
    db.change("SET lock_timeout = '3s'");
    db.run("SELECT invariant.forbid('slow', 'SELECT pg_sleep(25) FROM t')");
    db.until(
        "EXISTS (SELECT FROM pg_stat_activity WHERE datname = current_database() \
         AND wait_event = 'PgSleep')",
    );
    db.run("ALTER TABLE t ALTER n TYPE bigint USING -n");
    monitor.until_logged("cancelled a refresh");
    db.until(ALL_VIOLATED);
}

#[test]
fn a_locked_table_holds_up_only_its_own_rules() {
    let (db, _monitor) = Db::monitored(&format!("{T}; CREATE TABLE busy (id int PRIMARY KEY)"));
    let migration = db.session("monitor");
    db.run("SELECT invariant.forbid('first', 'TABLE t')");
    migration.run("BEGIN; LOCK busy IN SHARE UPDATE EXCLUSIVE MODE; INSERT INTO busy VALUES (1)");
    db.forbid("r", "TABLE busy");
    assert_has(&db.status("r", "strategy, reason"), "poll|public.busy cannot be published yet");
    migration.run("LOCK busy");
    db.run("SELECT invariant.forbid('second', 'TABLE t'); INSERT INTO t VALUES (1)");
    db.until_state("second", "violated");
    migration.run("COMMIT");
    db.until("(state, strategy) = ('violated', 'stream') FROM invariant.status WHERE name = 'r'");
}

#[test]
fn the_slot_advances_while_only_others_write_and_an_idle_monitor_writes_next_to_nothing() {
    let db = Db::on(Server::own(""), T);
    let _monitor = db.monitor();
    watch_negative(&db);
    let admin = db.server.admin();
    admin.run("CREATE TABLE elsewhere AS SELECT generate_series(1, 100000)");
    let written = admin.text("SELECT pg_current_wal_lsn()");
    db.until(&format!("confirmed_flush_lsn >= '{written}' FROM pg_replication_slots"));

    let first = db.number("SELECT pg_current_xact_id()");
    for _ in 0..2 {
        db.until(&format!(
            "alive_at > '{}' FROM invariant.progress",
            db.text("SELECT alive_at FROM invariant.progress")
        ));
    }
    assert!(db.number("SELECT pg_current_xact_id()") - first <= 4);
}

#[test]
fn a_fast_shutdown_is_not_held_up_and_the_monitor_comes_back_with_the_server() {
    expect_warnings(LOST_CONNECTIONS);
    let db = Db::on(Server::own(""), T);
    let _monitor = db.monitor();
    watch_negative(&db);
    for mode in ["fast", "immediate"] {
        db.change("UPDATE t SET n = n + 1");
        db.server.stop(mode);
        db.server.start().unwrap();
        db.reconnect();
    }
    db.run("UPDATE t SET n = -1");
    db.until(ALL_VIOLATED);
    assert_eq!(db.text("SELECT type FROM invariant.events WHERE type !~ 'violated'"), "");
}

#[test]
fn slow_rules_leave_most_connections_to_the_application_and_one_to_other_rules() {
    expect_warnings(&["ran into its timeout", "cannot connect to database"]);
    let db = Db::on(Server::own("max_connections = 25"), T);
    let _monitor = db.monitor();
    db.forbid("quick", "SELECT id FROM t WHERE floor(n) < 0");
    let gate = db.session("monitor");
    gate.run("SELECT pg_advisory_lock(7)");
    db.run(
        "CREATE FUNCTION slow() RETURNS boolean LANGUAGE plpgsql AS $$
         BEGIN
             WHILE NOT pg_try_advisory_xact_lock_shared(7) LOOP PERFORM pg_sleep(0.05); END LOOP;
             RETURN false;
         END $$;
         SELECT invariant.forbid('slow' || i, 'SELECT WHERE slow()') FROM generate_series(1, 20) i",
    );
    db.until("count(*) >= 3 FROM pg_stat_activity WHERE wait_event = 'PgSleep'");
    db.run("INSERT INTO t VALUES (1, -1)");
    db.until_state("quick", "violated");
    // Heartbeats measure time here: a pool that grew would have done so by the second.
    for _ in 0..2 {
        let last = db.text("SELECT alive_at FROM invariant.progress");
        db.until(&format!("alive_at > '{last}' FROM invariant.progress"));
    }
    let logins: Result<Vec<_>, _> =
        (0..10).map(|_| Session::try_open(&db.server.url("app", &db.name))).collect();
    assert!(logins.is_ok());
    gate.run("SELECT pg_advisory_unlock(7)");
    db.until("count(*) = 20 FROM invariant.status WHERE state = 'ok'");
}

#[test]
fn a_long_logical_message_of_another_program_takes_no_memory() {
    let (db, monitor) = Db::monitored(T);
    db.forbid("r", NEGATIVE[0].1);
    let before = monitor.memory("VmHWM");
    db.change(
        "SELECT pg_logical_emit_message(true, 'other', repeat('x', 60000000));
         SELECT pg_logical_emit_message(false, repeat('y', 100000), ''); INSERT INTO t VALUES (1, -1)",
    );
    assert_eq!((db.history("r"), db.gaps()), ("violated".into(), 0));
    assert!(monitor.memory("VmHWM") - before < 20_000);
}
