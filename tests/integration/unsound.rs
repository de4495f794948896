//! Rules that cannot do their job draw a warning, wherever they are shown, and sound ones draw none.

use serde_json::Value;

use crate::support::{Api, Db, assert_has, folder};

const SHOP: &str = "
    CREATE TABLE orders (id int PRIMARY KEY, status varchar(20) NOT NULL, total numeric NOT NULL, currency text, seats int NOT NULL);
    CREATE TABLE payments (id int PRIMARY KEY, order_id int, amount numeric NOT NULL, currency text NOT NULL);
    CREATE TABLE keyless (n int);
    CREATE TABLE parts (id int PRIMARY KEY, a int, b int) PARTITION BY HASH (id);
    CREATE TABLE parts_0 PARTITION OF parts FOR VALUES WITH (MODULUS 2, REMAINDER 0);
    CREATE TABLE parts_1 PARTITION OF parts FOR VALUES WITH (MODULUS 2, REMAINDER 1);
    CREATE VIEW paid AS SELECT o.*, (SELECT sum(amount) FROM payments WHERE order_id = o.id) AS paid FROM orders o;
    CREATE FUNCTION noted(id int) RETURNS boolean LANGUAGE plpgsql AS 'BEGIN INSERT INTO keyless VALUES (id); RETURN true; END';
    CREATE FUNCTION late() RETURNS SETOF int LANGUAGE plpgsql AS 'BEGIN /* no insert into */ RETURN QUERY SELECT n FROM keyless; END';
    INSERT INTO orders SELECT n, 'Complete', 10, 'EUR', 1 FROM generate_series(1, 220) n";

const SUM: &str = "(SELECT sum(amount) FROM payments p WHERE p.order_id = o.id)";

/// Each with a phrase of its one warning.
const UNSOUND: [(&str, &str); 24] = [
    (
        "SELECT o.id FROM orders o, LATERAL (SELECT sum(amount) FROM payments WHERE order_id = o.id) s WHERE s.sum <> o.total",
        "coalesce",
    ),
    (
        "SELECT o.id, s.* FROM orders o, LATERAL (SELECT max(id), sum(amount) FROM payments WHERE order_id = o.id) s WHERE s.sum <> o.total",
        "coalesce",
    ),
    ("SELECT id FROM orders o WHERE abs(total - SUM) > 0.01", "coalesce"),
    ("SELECT id FROM orders o WHERE total - SUM <> 0", "coalesce"),
    (
        "SELECT id FROM orders o WHERE NOT EXISTS (SELECT count(*) FROM payments WHERE order_id = o.id)",
        "always true",
    ),
    (
        "SELECT o.id FROM orders o LEFT JOIN payments p ON p.order_id = o.id GROUP BY 1 HAVING count(*) = 0",
        "never 0",
    ),
    ("SELECT id FROM orders WHERE lower(currency) = 'Usd'", "other case"),
    (
        "SELECT id FROM orders WHERE NOT EXISTS (SELECT FROM payments p WHERE p.order_id = order_id)",
        "with itself",
    ),
    ("SELECT id FROM orders WHERE currency = NULL", "IS NULL"),
    ("SELECT id FROM orders WHERE total < 0 OR currency != null", "IS NULL"),
    ("SELECT id FROM orders WHERE total < 0 AND total > 100", "can never fire"),
    ("SELECT id FROM orders WHERE status = 'a' AND status = 'b'", "contradict"),
    ("SELECT 1 AS failures WHERE 1 = 0", "reads no table"),
    ("SELECT id FROM orders o WHERE total <> SUM", "coalesce"),
    ("SELECT id FROM orders o WHERE seats > 0 AND total > SUM + 1", "coalesce"),
    ("SELECT id FROM paid WHERE paid <> total", "coalesce"),
    (
        "SELECT o.id FROM orders o LEFT JOIN payments p ON p.order_id = o.id GROUP BY o.id HAVING sum(p.amount) <> o.total",
        "coalesce",
    ),
    (
        "SELECT p.id FROM payments p JOIN orders o ON o.id = p.order_id WHERE p.currency <> o.currency",
        "o.currency may be NULL",
    ),
    ("SELECT id FROM parts WHERE a <> b + 1", "IS DISTINCT FROM"),
    ("SELECT id FROM orders WHERE id NOT IN (SELECT order_id FROM payments)", "NOT EXISTS"),
    ("SELECT count(*) FROM orders WHERE total < 0", "can never hold"),
    ("SELECT max(id) FROM orders", "can never hold"),
    ("SELECT id FROM orders WHERE noted(id)", "noted() writes"),
    ("SELECT EXISTS (SELECT FROM orders WHERE total < 0)", "can never hold"),
];

const SOUND: [&str; 28] = [
    "SELECT o.id, s.* FROM orders o, LATERAL (SELECT sum(amount) FROM payments WHERE order_id = o.id) s WHERE o.seats <> o.total",
    "SELECT id FROM orders o WHERE seats - SUM < 0",
    "SELECT id FROM orders o WHERE EXISTS (SELECT FROM payments WHERE order_id = o.id) AND total <> SUM",
    "SELECT o.id FROM orders o LEFT JOIN payments p ON p.order_id = o.id GROUP BY o.id HAVING count(p.id) = 0 OR sum(p.amount) <> o.total",
    "SELECT o.id FROM orders o, LATERAL (SELECT sum(amount) t, count(*) c FROM payments WHERE order_id = o.id) s WHERE s.c = 0 OR s.t <> o.total",
    "SELECT id FROM orders WHERE currency <> upper(currency)",
    "SELECT a.id FROM orders a JOIN orders b ON lower(a.currency) = lower(b.currency) AND a.id < b.id WHERE a.currency <> b.currency",
    "SELECT id FROM payments WHERE order_id IS NULL UNION ALL SELECT id FROM payments WHERE order_id <> id",
    "SELECT id FROM orders WHERE status IN ('complete', 'Complete') AND total < 0",
    "SELECT order_id FROM payments p WHERE NOT EXISTS (SELECT FROM orders o WHERE o.id = order_id AND p.amount = total)",
    "SELECT id FROM orders WHERE currency IS NULL AND status <> '= NULL' -- not x = NULL",
    "SELECT id FROM orders WHERE currency <> 'USD' OR status = 'Complete'",
    "SELECT id FROM orders WHERE status = 'refunded' AND total < 0",
    "SELECT id FROM orders o WHERE total <> coalesce(SUM, 0)",
    "SELECT id FROM orders o WHERE total <> (SELECT coalesce(sum(amount), 0) FROM payments WHERE order_id = o.id)",
    "SELECT id FROM orders o WHERE total < SUM",
    "SELECT id FROM orders o WHERE SUM <> 0",
    "SELECT id FROM orders o WHERE total IS DISTINCT FROM SUM",
    "SELECT o.id FROM orders o JOIN payments p ON p.order_id = o.id GROUP BY o.id HAVING sum(p.amount) <> o.total",
    "SELECT o.id FROM orders o LEFT JOIN payments p ON p.order_id = o.id GROUP BY o.id HAVING coalesce(sum(p.amount), 0) <> o.total",
    "SELECT p.id FROM payments p JOIN orders o ON o.id = p.order_id WHERE p.currency <> o.currency AND o.currency IS NOT NULL",
    "SELECT id FROM parts WHERE a IS NOT NULL AND b IS NOT NULL AND a <> b",
    "SELECT id FROM payments WHERE order_id NOT IN (SELECT id FROM orders)",
    "SELECT id FROM orders WHERE id NOT IN (SELECT order_id FROM payments WHERE order_id IS NOT NULL)",
    "SELECT count(*) FROM orders HAVING count(*) > 1000",
    "SELECT status, count(*) FROM orders GROUP BY 1",
    "SELECT FROM late()",
    "SELECT WHERE (SELECT count(*) FROM orders) > (SELECT count(*) FROM payments)",
];

fn explained(db: &Db, file: &str) -> Vec<String> {
    let said = db.cli_in(&folder(&[("r.sql", file)]), &["explain", "--file", "r.sql", "--json"]);
    let report: Value = serde_json::from_str(&said.out).unwrap_or_else(|_| panic!("{}", said.err));
    serde_json::from_value(report["warnings"].clone()).unwrap()
}

fn registered(db: &Db, query: &str) -> String {
    db.warnings(&format!("SELECT invariant.forbid('r', $q${query}$q$)"))
}

#[test]
fn registering_and_explain_give_the_same_warning_for_each_mistake() {
    let db = Db::new(SHOP);
    for (query, phrase) in UNSOUND {
        let query = query.replace("SUM", SUM);
        let warning = registered(&db, &query);
        assert!(warning.contains(phrase), "{query}: {warning}");
        assert_eq!(explained(&db, &query)[0], warning, "{query}");
    }
}

#[test]
fn a_sound_rule_draws_none() {
    let db = Db::new(SHOP);
    for query in SOUND.map(|query| query.replace("SUM", SUM)) {
        assert_eq!(
            (registered(&db, &query), explained(&db, &query)),
            Default::default(),
            "{query}"
        );
    }
    for call in [
        "assert('r', '(SELECT count(*) FROM orders) > 0')",
        "require('r', 'SELECT FROM orders WHERE id = $1', params => '{id}')",
        "forbid('r', 'SELECT FROM parts WHERE id = $1 AND a < 0', params => '{id}')",
        "forbid_change('r', 'orders')",
        "forbid_change('r', 'orders', 'new.seats < 0', ops => '{insert,update}')",
    ] {
        assert_eq!(db.warnings(&format!("SELECT invariant.{call}")), "", "{call}");
    }
}

#[test]
fn a_rule_of_another_kind_is_warned_of_in_its_own_terms() {
    let db = Db::new(SHOP);
    for (call, phrase) in [
        ("require('r', 'SELECT count(*) FROM orders')", "can never fire"),
        ("assert('r', '1 = 1')", "reads no table"),
        ("forbid_change('r', 'keyless')", "ALTER TABLE keyless REPLICA IDENTITY FULL"),
        ("forbid_change('r', 'orders', 'new.total < old.total')", "it will be an error"),
    ] {
        assert_has(&db.warnings(&format!("SELECT invariant.{call}")), phrase);
    }
    let unused = db.error(
        "SELECT invariant.require('r', 'SELECT FROM orders WHERE id = $1', params => '{id,day}')",
    );
    assert_has(&unused, "params names \"day\", which the query never uses");
}

#[test]
fn what_the_data_shows_is_said_by_explain_check_apply_and_the_api() {
    let db = Db::new(SHOP);
    let query =
        format!("SELECT id FROM orders o WHERE status IN ('complete', 'x') OR total <> {SUM}");
    let blind = format!("SELECT id FROM orders o WHERE seats = 1 AND total <> {SUM}");
    let held = "-- kind: require\n-- params: id\nSELECT FROM orders WHERE id = $1";
    let rules = folder(&[
        ("rules/spelled.sql", &*query),
        ("rules/blind.sql", &blind),
        ("rules/held.sql", held),
    ]);
    let applied = db.cli_in(&rules, &["apply", "rules"]);
    assert_has(&applied.out, "held: it is watched only while");
    let monitor = db.monitor();
    let of_api = ["spelled", "blind"].map(|name| {
        Api::of(&monitor).get(&format!("/api/v1/invariants/{name}/warnings")).to_string()
    });
    let of_explain = [explained(&db, &query), explained(&db, &blind)].concat();
    for said in [
        applied.err,
        db.cli(&["check"]).err,
        db.cli_in(&rules, &["check", "rules"]).err,
        of_api.concat(),
        of_explain.concat(),
    ] {
        assert_has(&said, "status = 'complete', and some have 'Complete'");
        assert_has(&said, "the test is NULL for 220 of 220 rows");
        assert_eq!(said.matches("Write coalesce").count(), 2, "{said}");
    }
}

#[test]
fn check_warns_if_every_table_that_it_read_was_empty() {
    let db = Db::new(SHOP);
    db.run("SELECT invariant.forbid('r', 'SELECT id FROM payments WHERE amount < 0')");
    db.run("BEGIN; INSERT INTO payments VALUES (1, 1, -1, 'EUR'); ROLLBACK");
    assert_has(&db.cli(&["check"]).err, "every table that was read is empty");
    db.run("SELECT invariant.forbid('s', 'SELECT id FROM orders WHERE total < 0')");
    assert_eq!(db.cli(&["check"]).err, "");
}

#[test]
fn a_rule_that_keeps_breaking_and_mending_says_which_grace_would_let_that_pass() {
    let (db, _monitor) = Db::monitored(SHOP);
    db.forbid("r", "SELECT id FROM orders WHERE total < 0");
    let flap = || (0..2).for_each(|_| db.run("UPDATE orders SET total = -total WHERE id = 1"));
    flap();
    db.sync();
    assert_eq!(db.status("r", "reason"), "");
    (0..2).for_each(|_| flap());
    db.sync();
    let reason = db.status("r", "reason");
    let grace = &reason[reason.find("grace =>").unwrap()..reason.find(" would").unwrap()];
    db.change(&format!(
        "SELECT invariant.forbid('r', 'SELECT id FROM orders WHERE total < 0', {grace})"
    ));
    assert_eq!(db.status("r", "reason"), "");
}
