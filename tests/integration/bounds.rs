//! Every batch and queue has a bound, and our writes follow what is news.

use crate::support::{Db, assert_has};

const MANY: &str = "CREATE TABLE t (id int PRIMARY KEY, n int);
                    INSERT INTO t SELECT i, -i FROM generate_series(1, 20000) i";

#[test]
fn rows_that_only_have_other_values_are_not_all_stored_again_until_a_sync() {
    let (db, _monitor) = Db::monitored(MANY);
    db.forbid("r", "SELECT id, row_number() OVER (ORDER BY n) FROM t");
    db.run("CREATE TEMP TABLE before AS SELECT id, xmin AS writer FROM invariant.view_row");
    db.run("INSERT INTO t VALUES (0, -30000)");
    db.until("row_count = 20001 FROM invariant.status");
    let written = "SELECT count(*) FROM invariant.view_row v LEFT JOIN before USING (id) \
                   WHERE v.xmin IS DISTINCT FROM writer";
    assert!(db.number(written) < 3_000);
    db.agrees("a sync");
}

#[test]
fn a_description_has_a_stated_limit() {
    let db = Db::new("");
    let sql = "SELECT invariant.forbid('r', 'SELECT', description => repeat('x', 100000))";
    assert_has(&db.error(sql), "at most 64 kB");
}

#[test]
fn holds_that_end_at_once_go_in_batches_with_other_rules_events_between_them() {
    let (db, _monitor) = Db::monitored(MANY);
    db.forbid("r", "SELECT id FROM t WHERE n > 0");
    db.run("SELECT invariant.require('there', 'SELECT FROM t WHERE id = $1', params => '{id}')");
    db.change(
        "SELECT invariant.hold('there', jsonb_build_object('id', id)) FROM t WHERE id <= 8000",
    );
    db.run("SELECT invariant.drop('there')");
    db.until("EXISTS (SELECT FROM invariant.events)");
    db.change("UPDATE t SET n = 1 WHERE id = 1");
    let batches = "SELECT sum(count), max(count) FROM \
                   (SELECT count(*) FROM invariant.hold_outcome GROUP BY xmin::text) batch";
    assert_eq!(db.text(batches), "8000|250");
    let last = "SELECT type FROM invariant.events ORDER BY id DESC LIMIT 1";
    assert_eq!((db.text(last), db.state("r")), ("hold.expired".into(), "violated".into()));
}

#[test]
fn one_acknowledgement_reads_few_rows_and_silences_are_read_in_proportion() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE t (id int PRIMARY KEY); INSERT INTO t SELECT generate_series(1, 5000)",
    );
    db.forbid("r", "TABLE t");
    let rows_read = |table: &str, sql: &str| {
        let counted = format!(
            "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_xact_all_tables
             WHERE relid = 'invariant.{table}'::regclass"
        );
        db.run("BEGIN");
        let before = db.number(&counted);
        db.run(sql);
        let after = db.number(&counted);
        db.run("COMMIT");
        after - before
    };
    for verb in ["acknowledge", "unacknowledge"] {
        let read =
            rows_read("view_row", &format!(r#"SELECT invariant.{verb}('r', '{{"id": 7}}')"#));
        assert!((1..10).contains(&read), "{verb} has read {read}");
    }

    db.run(
        "SELECT invariant.forbid('r' || i, 'SELECT WHERE false'), invariant.silence('r' || i, '1 h')
         FROM generate_series(1, 200) i",
    );
    let read = rows_read("silencing", "SELECT count(silenced_until) FROM invariant.status");
    assert!((200..2000).contains(&read), "status has read {read}");
}
