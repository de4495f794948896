//! Work follows what is written, not the catalog or another rule's troubles. It is counted here,
//! and timed in `bench/`.

use crate::{
    events::{NEGATIVE, T},
    support::{Db, expect_warnings, until},
};

/// Backends report what they have done when they end.
fn statistic(db: &Db, sql: &str) -> i64 {
    db.until(
        "NOT EXISTS (SELECT FROM pg_stat_activity WHERE datname = current_database() \
         AND application_name = 'pginvariant')",
    );
    db.hand_in_statistics();
    db.number(sql)
}

#[test]
fn neither_an_alarm_nor_an_idle_monitor_reads_the_columns_of_each_partition() {
    expect_warnings(&["has no usable replica identity"]);
    let db = Db::new(
        "CREATE TABLE t (id int PRIMARY KEY, n int) PARTITION BY LIST (id);
         DO $$ BEGIN FOR i IN 1..200 LOOP EXECUTE format('CREATE TABLE t%1$s PARTITION OF t FOR \
         VALUES IN (%1$s)', i); END LOOP; END $$;
         INSERT INTO t VALUES (7, 1); SELECT invariant.forbid('r', 'SELECT id FROM t WHERE n < 0')",
    );
    db.monitor().terminate();
    let scans = "SELECT idx_scan FROM pg_stat_sys_tables WHERE relname = 'pg_attribute'";
    let scans_for = |alarms: i64| {
        let before = statistic(&db, scans);
        let monitor = db.monitor();
        for _ in 0..alarms {
            let told = db.number("SELECT count(*) FROM invariant.events");
            db.run("UPDATE t SET n = -n WHERE id = 7");
            db.until(&format!("count(*) > {told} FROM invariant.events"));
        }
        monitor.terminate();
        statistic(&db, scans) - before
    };
    let few = scans_for(2);
    let many = scans_for(102);
    assert!((many - few) / 100 < 50, "{few} scans, and then {many}");

    let _monitor = db.monitor();
    for change in [
        "ALTER TABLE t DETACH PARTITION t7; UPDATE t7 SET n = -1",
        "ALTER TABLE t ATTACH PARTITION t7 FOR VALUES IN (7)",
        "ALTER TABLE t7 REPLICA IDENTITY NOTHING",
    ] {
        db.run(change);
        db.agrees(change);
    }
    assert_eq!(db.status("r", "strategy"), "poll");
}

#[test]
fn rules_that_wait_for_a_lock_leave_the_connections_to_others() {
    let (db, _monitor) = Db::monitored(&format!("{T}; CREATE TABLE busy (n int)"));
    db.forbid("r", NEGATIVE[1].1);
    db.change(
        "SELECT invariant.forbid('polled' || i, 'TABLE busy', recheck => '100 ms') \
         FROM generate_series(1, 30) i",
    );
    let migration = db.session("monitor");
    migration.run("BEGIN; LOCK busy");
    let waiting = "SELECT count(*) FROM pg_locks WHERE NOT granted AND relation = 'busy'::regclass
                   AND database = (SELECT oid FROM pg_database WHERE datname = current_database())";
    until("they wait", || db.number(waiting) > 0);
    for id in 0..20 {
        let inserted = db.text(&format!("INSERT INTO t VALUES ({id}, -1) RETURNING now()"));
        until("one of them has tried again", || {
            db.number(&format!("{waiting} AND waitstart > '{inserted}'")) > 0
        });
        db.until(&format!("row_count > {id} FROM invariant.status WHERE name = 'r'"));
        assert!(db.number(waiting) <= 8);
    }
    migration.run("INSERT INTO busy VALUES (1); COMMIT");
    db.agrees("a lock");
}

#[test]
fn rules_on_the_same_tables_share_the_reading_of_the_catalog() {
    let db = Db::new(&format!(
        "{T}; SELECT invariant.forbid('r' || i, 'SELECT id FROM t WHERE n = ' || i) \
         FROM generate_series(1, 300) i"
    ));
    // Not from pg_stat_sys_tables, which itself reads pg_index.
    let scans = "SELECT sum(pg_stat_get_numscans(scanned)) FROM unnest(
        '{pg_index, pg_index_indexrelid_index, pg_index_indrelid_index}'::regclass[]) scanned";
    let before = statistic(&db, scans);
    db.cli(&["doctor"]).succeeded();
    let by_doctor = statistic(&db, scans) - before;
    assert!(by_doctor < 3 * 300, "{by_doctor}");
}

#[test]
fn the_statements_for_one_key_find_it_among_many_partitions() {
    let db = Db::new(
        "CREATE TABLE t (id int, at timestamptz, n int, PRIMARY KEY (id, at)) PARTITION BY HASH (id);
         DO $$ BEGIN FOR i IN 0..39 LOOP EXECUTE format('CREATE TABLE t%1$s PARTITION OF t FOR \
         VALUES WITH (MODULUS 40, REMAINDER %1$s)', i); END LOOP; END $$;
         INSERT INTO t SELECT i, '2024-01-01', 1 FROM generate_series(1, 400) i",
    );
    let _monitor = db.monitor();
    db.forbid("keyed", "SELECT id FROM t WHERE floor(n) < 0");
    db.forbid("running", "SELECT id FROM t GROUP BY id HAVING sum(n) < 0");
    assert_eq!(db.text("SELECT bool_and(name = strategy) FROM invariant.status"), "t");
    let flip = |id: i32| {
        let told = db.number("SELECT count(*) FROM invariant.events");
        db.run(&format!("UPDATE t SET n = -n WHERE id = {id}"));
        db.until(&format!("count(*) = {told} + 2 FROM invariant.events"));
    };
    (1..=20).for_each(|id| (0..2).for_each(|_| flip(id)));
    db.agrees("single keys");
}
