//! DDL is not in the stream, and must be noticed all the same.

use crate::{
    events::{ALL_VIOLATED, NEGATIVE, T, watch_negative},
    support::{DROPPED_OBJECTS, Db, assert_has, expect_warnings},
};

#[test]
fn truncate_is_seen_also_when_it_cascades_or_takes_one_partition() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE parent (id int PRIMARY KEY); INSERT INTO parent VALUES (1), (2);
         CREATE TABLE t (id int PRIMARY KEY REFERENCES parent, n int) PARTITION BY LIST (id);
         CREATE TABLE one PARTITION OF t FOR VALUES IN (1); \
         CREATE TABLE rest PARTITION OF t DEFAULT; INSERT INTO t VALUES (2, -1)",
    );
    watch_negative(&db);
    db.change("SELECT");
    db.run("TRUNCATE one");
    db.until(ALL_VIOLATED);
    db.run("TRUNCATE parent CASCADE");
    db.until("count(*) = 4 FROM invariant.events WHERE type = 'invariant.resolved'");
}

#[test]
fn values_that_change_with_no_delta_are_seen() {
    expect_warnings(DROPPED_OBJECTS);
    let (db, _monitor) = Db::monitored(&format!(
        "{T}; CREATE TYPE mood AS ENUM ('fine', 'bad'); \
         CREATE TABLE diary (id int PRIMARY KEY, moods mood[]); \
         INSERT INTO diary VALUES (1, '{{fine}}')"
    ));
    watch_negative(&db);
    db.change("SELECT");
    db.run("ALTER TABLE t ALTER n TYPE numeric USING -n");
    db.until(ALL_VIOLATED);

    db.forbid("star", "SELECT * FROM t");
    db.forbid("label", "SELECT * FROM diary WHERE moods::text ~ 'awful'");
    for change in [
        "ALTER TABLE t ADD extra int DEFAULT 7",
        "ALTER TYPE mood RENAME VALUE 'fine' TO 'awful'",
        "ALTER TABLE t DROP note",
        "UPDATE t SET extra = 8",
    ] {
        db.run(change);
        db.agrees(change);
    }
    assert_eq!(db.state("label"), "violated");
}

#[test]
fn a_rule_whose_name_is_gone_is_an_error_alone_and_recovers_by_itself() {
    expect_warnings(&[r#"column "n" does not exist"#, r#"relation "t" does not exist"#]);
    let (db, _monitor) = Db::monitored(&format!("{T}; CREATE TABLE other (id int PRIMARY KEY)"));
    watch_negative(&db);
    db.forbid("other", "TABLE other");
    for (change, undo) in [
        ("ALTER TABLE t RENAME n TO m", "ALTER TABLE t RENAME m TO n"),
        ("ALTER TABLE t RENAME TO u", "UPDATE u SET n = -1; ALTER TABLE u RENAME TO t"),
    ] {
        db.run(change);
        db.until(
            "bool_and((state = 'error' AND error ~ 'does not exist') = (name <> 'other')) \
             FROM invariant.status",
        );
        db.run(undo);
        db.until("bool_and(state <> 'error') FROM invariant.status");
    }
    db.until(ALL_VIOLATED);
    assert_eq!(db.history("stream"), "error recovered error recovered violated");
}

#[test]
fn a_rule_follows_the_name_and_the_old_table_raises_no_alarm() {
    expect_warnings(DROPPED_OBJECTS);
    let (db, _monitor) = Db::monitored(T);
    watch_negative(&db);
    db.sync();
    db.run(
        "CREATE TABLE new (LIKE t INCLUDING ALL); INSERT INTO new TABLE t; \
         ALTER TABLE t RENAME TO old; ALTER TABLE new RENAME TO t",
    );
    db.change("UPDATE old SET n = -1");
    assert_eq!((db.text("TABLE invariant.events"), db.published()), ("".into(), "t".into()));
    db.run("DROP TABLE t; CREATE TABLE t AS SELECT 1 AS id, -1 AS n");
    db.until(ALL_VIOLATED);
}

#[test]
fn a_new_table_earlier_in_the_search_path_takes_over() {
    let (db, _monitor) =
        Db::monitored(&format!("{T}; CREATE SCHEMA front; SET search_path = front, public"));
    db.forbid("r", NEGATIVE[0].1);
    db.run("CREATE TABLE front.t AS SELECT 1 AS id, -1 AS n");
    db.until_state("r", "violated");
}

#[test]
fn partitions_and_heirs_are_followed() {
    expect_warnings(DROPPED_OBJECTS);
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE t (id int PRIMARY KEY, n int) PARTITION BY RANGE (id); \
         ALTER TABLE t REPLICA IDENTITY FULL;
         CREATE TABLE a PARTITION OF t FOR VALUES FROM (0) TO (10);
         CREATE TABLE base (id int PRIMARY KEY, n int); \
         CREATE TABLE heir (PRIMARY KEY (id)) INHERITS (base)",
    );
    watch_negative(&db);
    db.forbid("groups", "SELECT n FROM t GROUP BY n HAVING count(*) > 1");
    db.forbid("all", "SELECT * FROM base WHERE n < 0");
    db.forbid("only", "SELECT * FROM ONLY base WHERE n < 0");
    assert_eq!(db.status("groups", "strategy, reason"), "running|");
    for change in [
        "CREATE TABLE b PARTITION OF t FOR VALUES FROM (10) TO (20); \
         INSERT INTO t VALUES (11, -1), (2, -1)",
        "CREATE TABLE c (junk int, n int, id int NOT NULL); ALTER TABLE c DROP junk; \
         INSERT INTO c VALUES (-2, 21)",
        "ALTER TABLE t ATTACH PARTITION c FOR VALUES FROM (20) TO (30)",
        "UPDATE t SET id = 22 WHERE id = 11",
        "UPDATE c SET n = 5 WHERE id = 22",
        "ALTER TABLE t DETACH PARTITION c",
        "UPDATE c SET n = -9",
        "DROP TABLE a",
        "INSERT INTO heir VALUES (1, -1); INSERT INTO base VALUES (1, -2)",
        "DELETE FROM heir",
        "CREATE TABLE late () INHERITS (heir); INSERT INTO late VALUES (1, -3)",
        "ALTER TABLE heir NO INHERIT base",
    ] {
        db.run(change);
        db.agrees(change);
    }
}

#[test]
fn a_replaced_view_or_function_is_planned_again() {
    expect_warnings(DROPPED_OBJECTS);
    let (db, _monitor) = Db::monitored(&format!(
        "{T}; INSERT INTO t VALUES (1, 5); CREATE VIEW inside AS SELECT * FROM t WHERE n < 0; \
         CREATE VIEW outside AS TABLE inside;
         CREATE FUNCTION is_bad(n int) RETURNS boolean IMMUTABLE LANGUAGE sql AS 'SELECT n < 0'"
    ));
    db.forbid("view", "TABLE outside");
    db.forbid("function", "SELECT id FROM t WHERE is_bad(n)");
    assert_eq!(db.text("SELECT strategy FROM invariant.status ORDER BY name"), "keyed\nstream");
    db.run("CREATE OR REPLACE VIEW inside AS SELECT * FROM t WHERE n > 0");
    db.run(
        "CREATE OR REPLACE FUNCTION is_bad(n int) RETURNS boolean IMMUTABLE LANGUAGE sql \
         AS 'SELECT n = (SELECT max(n) FROM t)'",
    );
    db.until("bool_and(state = 'violated') FROM invariant.status");
    assert_eq!(db.status("function", "strategy"), "poll");
}

#[test]
fn what_cannot_be_streamed_is_polled_with_the_reason() {
    let (db, _monitor) = Db::monitored(&format!(
        "{T}; CREATE UNLOGGED TABLE scratch (id int PRIMARY KEY); \
         CREATE MATERIALIZED VIEW kept AS TABLE t"
    ));
    let admin = db.session("postgres");
    admin.run("CREATE TABLE theirs (id int PRIMARY KEY); GRANT SELECT ON theirs TO monitor");
    admin.run(
        "CREATE EXTENSION file_fdw; CREATE SERVER files FOREIGN DATA WRAPPER file_fdw;
         CREATE FOREIGN TABLE far (line text) SERVER files OPTIONS (filename 'PG_VERSION');
         GRANT SELECT ON far TO monitor",
    );
    let cases = [
        ("TABLE scratch", "unlogged"),
        ("TABLE kept", "materialized view"),
        ("TABLE theirs", "another role"),
        ("SELECT relname FROM pg_class WHERE relname = 'intruder'", "system table"),
        ("TABLE far", "foreign table"),
    ];
    for (query, reason) in cases {
        db.forbid(reason, query);
        assert_has(&db.status(reason, "reason"), reason);
    }
    admin.run(
        "INSERT INTO t VALUES (1); INSERT INTO scratch VALUES (1); \
         INSERT INTO theirs VALUES (1); REFRESH MATERIALIZED VIEW kept; CREATE TABLE intruder ()",
    );
    db.sync();
    assert_eq!(db.text("SELECT DISTINCT state, strategy FROM invariant.status"), "violated|poll");
}

#[test]
fn a_publication_that_someone_alters_or_drops_is_mended() {
    expect_warnings(DROPPED_OBJECTS);
    expect_warnings(&["not monitoring; trying again", "changes were lost"]);
    for sabotage in [
        "ALTER PUBLICATION pginvariant DROP TABLE t",
        "ALTER PUBLICATION pginvariant SET (publish = 'insert')",
        "DROP PUBLICATION pginvariant",
        "DROP PUBLICATION pginvariant; UPDATE t SET n = 2; \
         CREATE PUBLICATION pginvariant FOR TABLE t",
    ] {
        let (db, _monitor) = Db::monitored(T);
        watch_negative(&db);
        db.sync();
        db.run(sabotage);
        db.run("UPDATE t SET n = -1");
        db.until(ALL_VIOLATED);
        db.run("UPDATE t SET n = 1");
        db.agrees(sabotage);
        assert!(db.number("SELECT count(*) FROM invariant.events WHERE type = 'monitor.gap'") <= 1);
    }
}
