//! Circuits over rows and joins: where their arrangements end, and how rules share them.

use crate::support::{Db, until};

const FAMILY: &str = "
    CREATE TABLE parent (id int PRIMARY KEY, n int);
    CREATE TABLE child (id serial PRIMARY KEY, parent int, n int);
    CREATE INDEX ON child (parent);
    INSERT INTO parent VALUES (1, 0), (2, 0)";
const TOO_MUCH: &str = "SELECT parent FROM child GROUP BY parent HAVING sum(n) > 5";

/// Whether a break that the very next commit mends is told, with each commit blamed alone.
fn sees_brief_break(db: &Db, rule: &str, [breaks, mends]: [&str; 2]) -> bool {
    let last = db.text("SELECT coalesce(max(id), 0) FROM invariant.events");
    db.change(&format!("BEGIN; {breaks}; COMMIT; BEGIN; {mends}; COMMIT"));
    let told = format!(
        "SELECT type, data ->> 'blame' FROM invariant.events
         WHERE id > {last} AND invariant = '{rule}' ORDER BY id"
    );
    db.rows(&told) == ["invariant.violated|exact", "invariant.resolved|exact"]
}

#[test]
fn the_first_few_rows_are_read_again_when_they_run_out() {
    let (db, _monitor) = Db::monitored(FAMILY);
    db.run("INSERT INTO child (parent, n) SELECT 1, i / 2 FROM generate_series(0, 599) i");
    db.forbid("r", "SELECT min(n) FROM child WHERE parent = 1 HAVING min(n) % 100 = 50");
    db.change(
        "DO $$ BEGIN FOR i IN 1..400 LOOP DELETE FROM child WHERE id = i; COMMIT; END LOOP; END $$",
    );
    let added = "SELECT data -> 'added' FROM invariant.events WHERE type = 'invariant.violated'";
    assert_eq!(db.rows(added), [r#"[{"min": 50}]"#, r#"[{"min": 150}]"#]);
    db.run("DELETE FROM child WHERE n < 250");
    db.agrees("a delete of more than is kept");
}

#[test]
fn a_change_that_fans_out_past_the_cap_is_left_to_postgres_and_the_circuit_comes_back() {
    let (db, _monitor) = Db::monitored(FAMILY);
    db.run("INSERT INTO child (parent, n) SELECT 1, 0 FROM generate_series(1, 3000)");
    db.forbid("r", "SELECT c.id FROM child c JOIN parent p ON p.id = c.parent WHERE c.n <> p.n");
    db.change("UPDATE parent SET n = 1");
    assert_eq!(db.status("r", "strategy, row_count"), "running|3000");
    db.change("UPDATE parent SET n = 0");
    let flicker = ["UPDATE child SET n = 1 WHERE id = 7", "UPDATE child SET n = 0 WHERE id = 7"];
    until("a brief break is seen", || sees_brief_break(&db, "r", flicker));
}

#[test]
fn rows_that_share_the_first_place_are_left_to_postgres() {
    let (db, _monitor) = Db::monitored(FAMILY);
    db.forbid(
        "r",
        "SELECT id FROM parent p
         WHERE (SELECT id FROM child WHERE parent = p.id ORDER BY n DESC LIMIT 1) % 2 = 0",
    );
    for write in [
        "INSERT INTO child VALUES (2, 1, 5), (1, 1, 5)",
        "INSERT INTO child VALUES (3, 2, 5), (4, 2, 5)",
        "UPDATE child SET n = 6 WHERE id = 1",
    ] {
        db.run(write);
        db.agrees(write);
    }
}

#[test]
fn a_row_that_the_stream_and_a_query_print_differently_is_still_known_again() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE stay (id int PRIMARY KEY, room int, during tstzrange);
         INSERT INTO stay VALUES (1, 1, '[2030-01-01, 2030-01-05)'), (2, 1, '[2030-01-05, 2030-01-09)')",
    );
    db.run("SET TimeZone = 'Asia/Kolkata'");
    db.forbid(
        "r",
        "SELECT FROM stay a JOIN stay b ON b.room = a.room AND a.id < b.id WHERE a.during && b.during",
    );
    let until_day =
        |day| format!("UPDATE stay SET during = '[2030-01-01, 2030-01-0{day})' WHERE id = 1");
    let from_day =
        |day| format!("UPDATE stay SET during = '[2030-01-0{day}, 2030-01-09)' WHERE id = 2");
    assert!(sees_brief_break(&db, "r", [&until_day(7), &until_day(4)]));
    assert!(sees_brief_break(&db, "r", [&from_day(3), &from_day(4)]));
    assert!(sees_brief_break(&db, "r", [&until_day(5), &until_day(2)]));
}

#[test]
fn a_rule_finds_the_keys_that_another_has_read() {
    let (db, _monitor) = Db::monitored(FAMILY);
    db.forbid(
        "first",
        "SELECT id FROM parent p WHERE n < (SELECT sum(n) FROM child WHERE parent = p.id) - 99",
    );
    db.change("INSERT INTO child (parent, n) VALUES (1, 1)");
    db.forbid(
        "second",
        "SELECT id FROM parent p WHERE n < (SELECT sum(n) FROM child WHERE parent = p.id) - 5",
    );

    let locker = db.session("monitor");
    locker.run("BEGIN; LOCK parent");
    db.run("INSERT INTO child (parent, n) VALUES (1, 5)");
    db.until_state("second", "violated");
    locker.run("COMMIT");
    db.agrees("the lock");
}

#[test]
fn a_new_rule_takes_nothing_from_before_a_rewrite() {
    let (db, _monitor) = Db::monitored(FAMILY);
    db.forbid("old", TOO_MUCH);
    for round in 0..5 {
        db.change("DELETE FROM child; INSERT INTO child (parent, n) VALUES (1, 5)");
        db.run(&format!(
            "ALTER TABLE child ALTER n TYPE int USING 0;
             SELECT invariant.forbid('new{round}', '{TOO_MUCH}')"
        ));
        db.until_state(&format!("new{round}"), "ok");
        db.run("INSERT INTO child (parent, n) VALUES (1, 1)");
        db.agrees("a rewrite");
    }
    assert_eq!(db.number("SELECT count(*) FROM invariant.events"), 0);
}

#[test]
fn a_grace_runs_out_while_some_commit_is_always_waiting_for_its_key() {
    let (db, _monitor) = Db::monitored(FAMILY);
    db.change(&format!("SELECT invariant.forbid('r', '{TOO_MUCH}', grace => '300 ms')"));
    db.run("INSERT INTO child (parent, n) VALUES (0, 9)");
    db.run(
        "DO $$ BEGIN FOR i IN 1..30000 LOOP
             INSERT INTO child (parent, n) VALUES (i, 1); COMMIT; PERFORM pg_sleep(0.001);
             EXIT WHEN EXISTS (SELECT FROM invariant.events);
         END LOOP; END $$",
    );
    assert!(db.number("SELECT count(*) FROM child") < 30_000);
}
