//! Running totals: which rules have them, what they spare, and how they are given up.

use serde_json::{Value, json};

use crate::support::{Db, assert_has, expect_warnings};

const LEDGER: &str = "
    CREATE TABLE account (id int PRIMARY KEY, balance numeric NOT NULL, rate float8);
    CREATE TABLE entry (id serial PRIMARY KEY, account int NOT NULL, amount numeric, n int, note text);
    CREATE INDEX ON entry (account);
    INSERT INTO account SELECT generate_series(1, 3), 10;
    INSERT INTO entry (account, amount) SELECT 1 + i % 3, 1 FROM generate_series(0, 29) i";
const UNBALANCED: &str = "SELECT id, total FROM account a, \
    LATERAL (SELECT sum(amount) AS total FROM entry WHERE account = a.id) s WHERE balance <> total";

fn post(account: u32, amount: &str) -> String {
    format!(
        "UPDATE account SET balance = balance + {amount} WHERE id = {account};
         INSERT INTO entry (account, amount) VALUES ({account}, {amount})"
    )
}

fn explain(db: &Db, name: &str) -> Value {
    serde_json::from_str(&db.cli(&["explain", name, "--json"]).succeeded()).unwrap()
}

#[test]
fn a_key_in_memory_is_judged_while_its_tables_cannot_be_read() {
    let (db, _monitor) = Db::monitored(LEDGER);
    db.run("ALTER TABLE account REPLICA IDENTITY FULL");
    db.forbid("r", UNBALANCED);
    db.change(&post(1, "0.50"));

    let locker = db.session("monitor");
    locker.run("BEGIN; LOCK account");
    let guilty = db.commit("INSERT INTO entry (account, amount) VALUES (1, 0.125)");
    db.until_state("r", "violated");
    let event = "SELECT data ->> 'blame', data #>> '{cause,0,xid}', data -> 'added' \
                 FROM invariant.events";
    assert_eq!(db.text(event), format!(r#"exact|{guilty}|[{{"id": 1, "total": 10.625}}]"#));
}

#[test]
fn breaks_that_are_mended_before_their_key_is_read_are_each_told_and_blamed() {
    let (db, _monitor) = Db::monitored(LEDGER);
    db.forbid("r", UNBALANCED);
    // One procedure commits faster than any read can follow.
    db.run(
        "CREATE TABLE guilty (turn serial, xid text);
         CREATE PROCEDURE flicker() LANGUAGE plpgsql AS $$ BEGIN
             FOR i IN 1..20 LOOP
                 UPDATE entry SET amount = 3 - amount WHERE id = 1 + (i - 1) / 2;
                 INSERT INTO guilty (xid) VALUES (pg_current_xact_id());
                 COMMIT;
             END LOOP; END $$",
    );
    db.change("CALL flicker()");
    assert_eq!(
        db.rows(
            "SELECT data ->> 'blame', data #>> '{cause,0,xid}' FROM invariant.events ORDER BY id"
        ),
        db.rows("SELECT 'exact', xid FROM guilty ORDER BY turn")
    );
}

#[test]
fn what_the_stream_cannot_tell_drops_the_totals_and_they_come_back() {
    let (db, _monitor) = Db::monitored(LEDGER);
    db.forbid("r", UNBALANCED);
    db.run("SELECT invariant.assert('all', '(SELECT sum(amount) FROM entry) >= 30')");
    for upset in [
        "ALTER TABLE entry ALTER amount TYPE numeric(9, 3) USING amount * 2",
        "TRUNCATE entry; INSERT INTO entry (account, amount) SELECT id, balance FROM account",
        "INSERT INTO entry (account, amount) SELECT generate_series(3, 12000), 1",
        "DELETE FROM entry WHERE account >= 3 AND amount = 1",
        "ALTER TABLE entry ALTER amount TYPE numeric",
        "INSERT INTO entry (account, amount) VALUES (2, 1e2000)",
        "DELETE FROM entry WHERE amount > 1e1000",
    ] {
        db.change(&post(1, "1"));
        db.run(upset);
        db.agrees(upset);
    }
    // Brief breaks are seen again once the rule has rested.
    crate::support::until("a brief break is seen", || {
        let before = db.number("SELECT count(*) FROM invariant.events WHERE invariant = 'r'");
        db.change(
            "BEGIN; UPDATE account SET balance = -balance WHERE id = 3; COMMIT;
             BEGIN; UPDATE account SET balance = -balance WHERE id = 3; COMMIT",
        );
        db.number("SELECT count(*) FROM invariant.events WHERE invariant = 'r'") == before + 2
    });
}

#[test]
fn an_overflow_in_a_term_is_the_rules_error_as_it_is_in_postgres() {
    expect_warnings(&["integer out of range"]);
    let (db, _monitor) = Db::monitored(LEDGER);
    db.forbid("r", "SELECT account FROM entry GROUP BY account HAVING sum(n * n) < 0");
    db.change("INSERT INTO entry (account, n) VALUES (1, 46340), (1, 46340)");
    assert_eq!(db.status("r", "state, strategy"), "ok|running");
    db.change("INSERT INTO entry (account, n) VALUES (1, 46341)");
    assert_has(&db.status("r", "state, error"), "integer out of range");
    db.change("DELETE FROM entry WHERE n = 46341");
    assert_eq!(db.state("r"), "ok");
}

#[test]
fn a_key_that_its_row_rules_out_is_not_summed_and_a_guarded_division_does_not_fail() {
    let (db, monitor) = Db::monitored(LEDGER);
    // Summing account 1 would overflow, and dividing by its balance would fail.
    db.run("UPDATE entry SET n = 1 << 20 WHERE account = 1; UPDATE account SET balance = 0 WHERE id = 1");
    db.forbid(
        "r",
        "SELECT id FROM account a \
         WHERE (SELECT sum(n * n) FROM entry WHERE account = a.id) / balance > 1 AND balance > 0",
    );
    db.change("INSERT INTO entry (account, n) VALUES (1, 2), (2, 4)");
    assert_eq!(db.text("SELECT data FROM invariant.violations"), r#"{"id": 2}"#);
    db.change("UPDATE entry SET n = 3 WHERE account = 1 AND n = 2; UPDATE account SET balance = 16 WHERE id = 2");
    assert_eq!(db.status("r", "state, strategy"), "ok|running");
    assert!(!monitor.log().contains("a refresh failed"), "{}", monitor.log());
}

#[test]
fn a_rule_that_keeps_missing_reads_ahead_and_stays_right() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE account (id int PRIMARY KEY, balance numeric);
         CREATE TABLE entry (id serial PRIMARY KEY, account int, amount numeric);
         CREATE INDEX ON entry (account); ALTER TABLE account REPLICA IDENTITY FULL;
         INSERT INTO account SELECT generate_series(1, 1000), 0.5;
         INSERT INTO entry (account, amount) SELECT generate_series(1, 1000), 0.5",
    );
    db.forbid("r", UNBALANCED);
    db.change("INSERT INTO entry (account, amount) SELECT generate_series(1, 300), 0");
    (971..1000).for_each(|account| db.change(&post(account, "1")));

    // Nothing has touched account 350, and yet it needs no read.
    let locker = db.session("monitor");
    locker.run("BEGIN; LOCK account");
    db.run("INSERT INTO entry (account, amount) VALUES (350, 1)");
    db.until(r#"data = '{"id": 350, "total": 1.5}' FROM invariant.violations"#);
}

#[test]
fn a_sum_of_many_columns_is_planned() {
    let columns: Vec<String> = (0..40).map(|hour| format!("h{hour}")).collect();
    let (db, _monitor) = Db::monitored(&format!(
        "CREATE TABLE load (id int PRIMARY KEY, site int, {} int)",
        columns.join(" int, ")
    ));
    db.forbid(
        "r",
        &format!("SELECT site FROM load GROUP BY site HAVING sum({}) > 9", columns.join(" + ")),
    );
    assert_eq!(db.status("r", "strategy"), "running");
}

#[test]
fn explain_shows_the_totals_or_why_there_are_none() {
    let (db, _monitor) = Db::monitored(LEDGER);
    db.forbid("r", UNBALANCED);
    assert_eq!(
        explain(&db, "r")["totals"],
        json!([
            "the row (id, balance) of public.account, for each (id)",
            "count(*), sum(amount) of public.entry, for each (account)",
        ])
    );
    assert_has(&db.cli(&["explain", "r"]).succeeded(), "Totals kept:");
    for (having, why) in [
        ("stddev(amount) > 9", "other than count, sum, avg, min or max"),
        ("max(note) > 'a'", "only Postgres can put in order"),
        ("sum(DISTINCT n) > 9", "DISTINCT"),
        ("sum(amount::float8) > 99", "floats"),
        ("sum(length(note)) > 9", "only Postgres can compute"),
        ("count(*) > extract(epoch FROM now())", "the clock"),
    ] {
        db.forbid("r", &format!("SELECT account FROM entry GROUP BY account HAVING {having}"));
        let explained = explain(&db, "r");
        assert_eq!(explained["strategy"], "keyed");
        assert_has(explained["no_totals_because"].as_str().unwrap(), why);
    }
    assert_has(&db.cli(&["run", "--memory", "lots"]).err, "a size such as 64MB");
}

#[test]
fn a_commit_with_more_rows_than_one_read_makes_is_one_event_with_exact_blame() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE account (id int PRIMARY KEY, balance int);
         CREATE TABLE entry (id int PRIMARY KEY, account int, amount int);
         CREATE INDEX ON entry (account)",
    );
    db.forbid("stream", "SELECT id FROM account WHERE balance > 0");
    db.forbid(
        "running",
        "SELECT id FROM account a
         WHERE balance > (SELECT coalesce(sum(amount), 0) FROM entry WHERE account = a.id)",
    );
    let guilty = db.commit("INSERT INTO account SELECT generate_series(1, 6000), 1");
    db.agrees("a large insert");
    for name in ["stream", "running"] {
        assert_eq!(db.status(name, "strategy"), name);
        let events = format!(
            "SELECT data ->> 'row_count', data ->> 'blame', data #>> '{{cause,0,xid}}'
             FROM invariant.events WHERE invariant = '{name}'"
        );
        assert_eq!(db.rows(&events), [format!("6000|exact|{guilty}")]);
    }
}
