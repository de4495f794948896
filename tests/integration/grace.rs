//! A grace belongs to the source row or group, whether or not the output names it.

use crate::support::{Db, assert_has, until};

const ACCOUNTS: &str = "CREATE TABLE accounts (id int PRIMARY KEY, owner text, balance numeric);
    CREATE TABLE owners (name text NOT NULL UNIQUE, city text); \
    INSERT INTO owners VALUES ('ann', 'x');
    CREATE TABLE keyless (owner text, balance numeric);
    CREATE VIEW overdrawn AS SELECT owner, balance FROM accounts WHERE balance < 0";

/// The rows of each have another key at each change of a balance.
const WITH_SUBJECT: [&str; 12] = [
    "SELECT owner, balance FROM accounts WHERE balance < 0",
    "SELECT owner, balance FROM accounts WHERE floor(balance) < 0",
    "SELECT owner, balance FROM accounts WHERE balance < 0 ORDER BY 2 LIMIT 5",
    "SELECT balance FROM accounts WHERE balance < 0 AND random() < 2",
    "SELECT * FROM overdrawn",
    "SELECT city, balance FROM accounts JOIN owners ON name = owner WHERE balance < 0",
    "SELECT sum(balance) FROM accounts GROUP BY owner HAVING sum(balance) < 0",
    "SELECT sum(balance) FROM accounts HAVING sum(balance) < 0",
    "WITH s AS (SELECT owner, sum(balance) FROM accounts GROUP BY 1) SELECT sum FROM s \
     WHERE sum < 0",
    "SELECT DISTINCT ON (owner) balance FROM accounts WHERE balance < 0 ORDER BY owner, id",
    "SELECT balance FROM accounts WHERE balance < 0 UNION ALL SELECT 0 FROM owners \
     WHERE city IS NULL",
    "SELECT balance FROM accounts a WHERE balance < 0 AND NOT EXISTS (SELECT DISTINCT 1 \
     FROM keyless k WHERE k.owner = a.owner)",
];

const WITHOUT_SUBJECT: [&str; 5] = [
    "SELECT * FROM keyless WHERE balance < 0",
    "SELECT DISTINCT owner, balance FROM overdrawn",
    "TABLE overdrawn UNION TABLE overdrawn",
    "SELECT balance, n FROM overdrawn, generate_series(1, 2) n",
    "SELECT balance, generate_series(1, 2) FROM accounts",
];

fn register(name: usize, query: &str, options: &str) -> String {
    format!("SELECT invariant.forbid('r{name}', $${query}$$, {options})")
}

#[test]
fn a_moving_value_does_not_start_the_grace_over_and_the_key_stays_the_whole_row() {
    let (db, monitor) = Db::monitored(ACCOUNTS);
    for (n, query) in WITH_SUBJECT.iter().enumerate() {
        assert_eq!(db.warnings(&register(n, query, "grace => '3 s'")), "", "{query}");
    }
    db.change("INSERT INTO accounts VALUES (1, 'ann', -1)");
    until("all are violated", || {
        db.change("UPDATE accounts SET balance = balance - 1");
        db.text("SELECT bool_and(state = 'violated') FROM invariant.status") == "t"
    });
    assert_eq!(db.status("r0", "strategy"), "stream");
    assert_eq!(db.text("SELECT bool_and(key = data) FROM invariant.violations"), "t");

    drop(monitor);
    db.run("UPDATE accounts SET balance = balance - 1");
    let _monitor = db.monitor();
    db.agrees("a restart");
    assert_eq!(
        db.number("SELECT count(*) FROM invariant.events WHERE type = 'invariant.resolved'"),
        0
    );
}

#[test]
fn another_source_row_with_the_same_output_has_a_grace_of_its_own_unless_a_key_says_otherwise() {
    let (db, _monitor) = Db::monitored(ACCOUNTS);
    db.run(&register(0, WITH_SUBJECT[0], "grace => '1 hour'"));
    db.run(&register(1, WITH_SUBJECT[0], "grace => '1 hour', key => '{owner}'"));
    db.change("INSERT INTO accounts VALUES (1, 'ann', -1), (2, 'ann', 1)");
    let ages = || db.rows("SELECT since FROM invariant.view_row ORDER BY rule");
    let before = ages();
    db.change("UPDATE accounts SET balance = -1");
    db.change("UPDATE accounts SET balance = 1 WHERE id = 1");
    assert_eq!(
        ages().iter().zip(&before).map(|(now, then)| now == then).collect::<Vec<_>>(),
        [false, true]
    );

    // One that takes the place of another, with no moment between them, goes on with its grace.
    let before = ages();
    db.change("UPDATE accounts SET balance = -balance");
    assert_eq!(ages(), before);
}

#[test]
fn a_rule_whose_rows_have_no_source_is_warned_of() {
    let (db, _monitor) = Db::monitored(ACCOUNTS);
    for (n, query) in WITHOUT_SUBJECT.iter().enumerate() {
        assert_eq!(db.warnings(&register(n, query, "grace => '1 s', key => '{balance}'")), "");
        assert_has(&db.warnings(&register(n, query, "grace => '1 s'")), "grace begins again");
        db.sync();
        assert_has(&db.status(&format!("r{n}"), "reason"), "give the rule a key");
    }
    assert_has(&db.cli(&["doctor"]).succeeded(), r#""r4" has a grace that begins again"#);
}

#[test]
fn a_rule_whose_changing_rows_cannot_be_known_again_is_an_error_and_not_ok() {
    let (db, _monitor) = Db::monitored(ACCOUNTS);
    db.change(&register(0, WITHOUT_SUBJECT[2], "grace => '3 s'"));
    db.change("INSERT INTO accounts VALUES (1, 'ann', -1)");
    until("it is an error", || {
        db.change("UPDATE accounts SET balance = balance - 1");
        db.state("r0") != "ok"
    });
    assert_has(&db.status("r0", "error"), "give the rule a key");
    db.until_state("r0", "violated");
    assert_eq!(db.history("r0"), "error violated recovered");
}

#[test]
fn a_row_that_outruns_the_reads_of_its_slices_is_not_lost() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE u (id int PRIMARY KEY, n int); CREATE INDEX ON u (n);
         ALTER TABLE u REPLICA IDENTITY FULL; INSERT INTO u VALUES (1, 1), (2, 1)",
    );
    let query = "SELECT DISTINCT n FROM u WHERE n < 0";
    db.forbid("at_once", query);
    db.change(&format!("SELECT invariant.forbid('graced', '{query}', grace => '1 s')"));
    let churn = db.in_background(
        "DO $$ BEGIN WHILE EXISTS (SELECT FROM u WHERE id = 2) LOOP
             UPDATE u SET n = least(n, 0) - 1 WHERE id = 1; COMMIT; PERFORM pg_sleep(0.002);
         END LOOP; END $$",
    );
    db.until_state("at_once", "violated");
    db.until_state("graced", "error");
    db.run("DELETE FROM u WHERE id = 2");
    churn.join().unwrap().unwrap();
    db.until_state("graced", "violated");
    assert!(!db.history("at_once").contains("resolved"), "{}", db.history("at_once"));
}
