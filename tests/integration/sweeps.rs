//! Large tables are read in pages, while changes go on being alarmed.

use fastrand::Rng;

use crate::support::{Api, Db, Monitor, assert_has, expect_warnings, setting, until};

/// Large enough to be paged, through padding, though few of its rows meet.
const PADDED: &str = r#"
    CREATE TABLE parent (id int PRIMARY KEY, name text COLLATE "C", n int, pad text);
    CREATE TABLE child (id int PRIMARY KEY, parent int, name text, n int, pad text);
    CREATE INDEX ON child (parent); CREATE INDEX ON parent (name); CREATE INDEX ON child (name);
    INSERT INTO parent SELECT i, nullif(translate(i::text, '123', 'aB_'), '7'), i % 5, repeat('x', 1500)
    FROM generate_series(1, 3000) i;
    INSERT INTO child SELECT i, nullif(i % 3100, 9), translate(i::text, '123', 'aB_'), i % 3, repeat('x', 1500)
    FROM generate_series(1, 3200) i;
    ANALYZE parent, child"#;

const SHAPES: [&str; 9] = [
    "SELECT id, n FROM parent WHERE n = 4",
    "SELECT id FROM parent p WHERE n <> (SELECT sum(n) FROM child WHERE parent = p.id) \
     AND id % 9 = 0",
    "SELECT parent, count(*) FROM child GROUP BY 1 HAVING count(*) > 1",
    "SELECT c.id FROM child c WHERE NOT EXISTS (SELECT FROM parent WHERE id = c.parent)",
    "SELECT p.id AS p, c.id AS c FROM parent p FULL JOIN child c ON c.parent = p.id \
     WHERE p.id IS NULL OR c.id IS NULL",
    "SELECT id FROM parent WHERE n = 1 AND id % 7 = 0 UNION ALL SELECT id FROM child WHERE n = 2 \
     AND id % 7 = 0",
    r#"SELECT name FROM child EXCEPT SELECT name COLLATE "default" FROM parent"#,
    "SELECT name, sum(n) FROM parent GROUP BY name HAVING sum(n) > 3",
    "SELECT p.id, s.n FROM parent p JOIN (SELECT parent, sum(n) AS n FROM child GROUP BY 1) s \
     ON s.parent = p.id WHERE s.n > p.n + 1",
];

/// A millisecond for each row, and so three seconds for `parent`.
const SLOW: &str = "CREATE FUNCTION slowly(n int) RETURNS int IMMUTABLE LANGUAGE plpgsql
    AS 'DECLARE began timestamptz := clock_timestamp();
        BEGIN WHILE clock_timestamp() < began + interval $$1 ms$$ LOOP END LOOP; RETURN n; END'";

fn change(rng: &mut Rng) -> String {
    let table = if rng.bool() { "parent" } else { "child" };
    let [id, other] = [(); 2].map(|()| rng.u32(1..3200));
    match rng.u32(..5) {
        0 => format!("DELETE FROM {table} WHERE id = {id}"),
        1 => format!("UPDATE child SET parent = {other} WHERE id = {id}"),
        2 => format!("UPDATE {table} SET id = -id WHERE id = {id}"),
        _ => format!("UPDATE {table} SET n = {other} % 5 WHERE id = {id}"),
    }
}

#[test]
fn pages_give_what_the_whole_query_does_at_first_at_a_restart_and_in_audits_under_writes() {
    let db = Db::new(PADDED);
    for (number, query) in SHAPES.iter().enumerate() {
        db.run(&format!("SELECT invariant.forbid('r{number}', $${query}$$)"));
    }
    let mut rng = Rng::with_seed(setting("SEED").unwrap_or(1));
    for round in 0..3 {
        (0..50).for_each(|_| db.run(&change(&mut rng)));
        if round == 2 {
            db.run("ALTER TABLE child ALTER n TYPE bigint USING n + 1");
        }
        let monitor = Monitor::start(&db.url(), &["--audit-every", "200ms", "--budget", "1"]);
        for _ in 0..4 {
            for _ in 0..100 {
                db.run(&change(&mut rng));
                std::thread::sleep(std::time::Duration::from_millis(5));
            }
            db.agrees(&format!("round {round}"));
        }
        assert_eq!(Api::of(&monitor).metric("pginvariant_refreshes_refused_total"), 0.0);
        monitor.terminate();
    }
    assert_eq!(db.status("r0", "strategy"), "stream");
}

#[test]
fn a_rule_that_takes_longer_than_the_timeout_is_watched_and_alarms_before_its_first_sweep_ends() {
    expect_warnings(&["ran into its timeout"]);
    let db = Db::new(&format!("{PADDED}; {SLOW}"));
    let _monitor = db.monitor_with(&["--query-timeout", "1s"]);
    db.run("SELECT invariant.forbid('r', 'SELECT id FROM parent WHERE slowly(n) < 0')");
    db.until("state = 'pending' AND progress > 0 FROM invariant.status");
    db.run("UPDATE parent SET n = -1 WHERE id = 2999");
    db.until_state("r", "violated");
    assert_eq!(db.status("r", "progress < 1"), "t");
    db.sync();
    assert_eq!(db.status("r", "state, row_count, progress, cost > 0.02"), "violated|1||t");
    assert_eq!(db.history("r"), "violated");
}

#[test]
fn a_small_table_whose_query_times_out_is_paged_instead() {
    expect_warnings(&["ran into its timeout"]);
    let db = Db::new(&format!(
        "CREATE TABLE t AS SELECT generate_series(1, 1500) AS id; \
         ALTER TABLE t ADD PRIMARY KEY (id); {SLOW}"
    ));
    let _monitor = db.monitor_with(&["--query-timeout", "500ms"]);
    db.forbid("r", "SELECT id FROM t WHERE slowly(id) = 1400");
    assert_eq!((db.status("r", "row_count"), db.history("r")), ("1".into(), "violated".into()));
}

#[test]
fn a_stream_rule_that_was_read_in_pages_sees_every_commit_again_and_resumes() {
    let (db, monitor) = Db::monitored(PADDED);
    db.forbid("r", "SELECT id FROM parent WHERE n < 0");
    let flicker = "BEGIN; UPDATE parent SET n = -1 WHERE id = 5; COMMIT; BEGIN; \
         UPDATE parent SET n = 1 WHERE id = 5; COMMIT";
    db.change(flicker);
    monitor.terminate();
    db.run(flicker);
    let _monitor = db.monitor();
    assert_eq!(db.history("r"), "violated resolved violated resolved");
    assert_eq!(db.status("r", "refreshes"), "1");
}

#[test]
fn a_paged_audit_counts_and_mends_data_that_changed_unseen_while_the_rule_is_busy() {
    expect_warnings(&["the audit found"]);
    let db = Db::new(&format!(
        "{PADDED}; CREATE TABLE hidden (n int);
         CREATE FUNCTION peek(int) RETURNS bigint STABLE LANGUAGE plpgsql \
         AS 'BEGIN RETURN (SELECT count(*) FROM hidden); END';
         CREATE OPERATOR ### (rightarg = int, function = peek);
         CREATE FUNCTION liar(int) RETURNS bigint IMMUTABLE LANGUAGE plpgsql \
         AS 'BEGIN RETURN ### 1; END'"
    ));
    let _monitor = db.monitor_with(&["--audit-every", "300ms"]);
    db.forbid("r", "SELECT id, liar(n) FROM parent WHERE id = 7 OR floor(n) < 0");
    db.run("INSERT INTO hidden VALUES (1)");
    crate::support::until("the audit has found it", || {
        db.run("UPDATE parent SET n = n + 1 WHERE id = 100");
        db.status("r", "audit_differences") == "1"
    });
    db.until("data ->> 'liar' = '1' FROM invariant.violations");
}

#[test]
fn every_kind_of_read_waits_for_the_budget_and_says_so_unless_a_sync_waits_for_it() {
    for (strategy, rule) in [
        ("full", "assert('r' || i, '(SELECT min(slowly(id)) FROM t) > 0')"),
        (
            "keyed",
            "forbid('r' || i, 'SELECT part FROM t GROUP BY part HAVING min(slowly(id)) < 0')",
        ),
        (
            "keyed",
            "forbid('r' || i, 'SELECT id FROM t WHERE id < (SELECT -stddev(slowly(id)) FROM t)')",
        ),
    ] {
        let db = Db::new(&format!(
            "CREATE TABLE t AS SELECT generate_series(1, 200) AS id, 1 AS part; \
             ALTER TABLE t ADD PRIMARY KEY (id); {SLOW}"
        ));
        let _monitor = db.monitor_with(&["--budget", "0.001"]);
        db.change(&format!("SELECT invariant.{rule} FROM generate_series(1, 3) i"));
        assert_eq!(db.status("r1", "strategy"), strategy);
        until("a read is overdue", || {
            db.run("INSERT INTO t SELECT max(id) + 1, 1 FROM t");
            db.number("SELECT count(*) FROM invariant.status WHERE reason ~ 'overdue'") > 0
        });
        db.run("INSERT INTO t VALUES (-1000, 1)");
        db.agrees("a sync");
    }
    let db = Db::new("");
    assert_has(&db.cli(&["run", "--budget", "0"]).err, "from 0.001 to 16");
}

#[test]
fn a_refresh_that_new_plans_keep_cutting_short_goes_on_where_it_was_and_says_so() {
    expect_warnings(&["could not be evaluated for", "keeps being started over"]);
    let (db, _monitor) = Db::monitored(&format!(
        "CREATE TABLE t AS SELECT generate_series(1, 3000) AS id; ALTER TABLE t ADD PRIMARY KEY (id);
         CREATE TABLE excused AS SELECT 2999 AS id; ALTER TABLE excused ADD PRIMARY KEY (id); {SLOW}"
    ));
    let broken =
        "FROM t WHERE slowly(id) = 2999 AND NOT EXISTS (SELECT FROM excused e WHERE e.id = t.id)";
    db.forbid("sliced", &format!("SELECT id {broken}"));
    db.forbid(
        "whole",
        &format!("SELECT count(*) {broken} GROUP BY ROLLUP (id) HAVING count(*) > 0"),
    );
    crate::support::until("neither rule is ok", || {
        db.run("TRUNCATE excused");
        db.run("SELECT pg_sleep(1.5)");
        db.history("sliced").contains("violated") && db.state("whole") == "error"
    });
    assert_has(&db.status("whole", "error"), "keeps being started over");
    db.agrees("the last truncate");
}

#[test]
fn an_audit_behind_a_lock_does_not_keep_a_rule_ok_whose_changes_cannot_be_read() {
    expect_warnings(&["could not be evaluated for"]);
    let db = Db::new(
        "CREATE TABLE orders (id int PRIMARY KEY, total float8);
         CREATE TABLE payment (id int PRIMARY KEY, amount float8)",
    );
    let _monitor = db.monitor_with(&["--audit-every", "2s"]);
    db.forbid(
        "r",
        "SELECT id FROM orders o WHERE total < (SELECT sum(amount) FROM payment WHERE id = o.id)",
    );
    db.change("INSERT INTO payment VALUES (1, 5)");

    let migration = db.session("monitor");
    migration.run("BEGIN; LOCK payment");
    db.until("EXISTS (SELECT FROM pg_locks WHERE relation = 'payment'::regclass AND NOT granted)");
    db.run("INSERT INTO orders VALUES (1, 0)");
    db.until_state("r", "error");
    migration.run("COMMIT");
    db.until_state("r", "violated");
}
