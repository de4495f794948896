//! A stored row is a claim, as a verdict is: it must have been true at some moment. So is blame.

use std::time::{Duration, Instant};

use fastrand::Rng;

use crate::{
    differential::{RULES, SCHEMA, shop_change},
    fleet::{self, Fleet},
    support::{Db, setting},
};

/// Notes in `ever` each row that the monitor stores, however briefly.
const NOTE_STORED_ROWS: &str = "
    CREATE TABLE ever (rule bigint, data jsonb);
    CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql
    AS 'BEGIN INSERT INTO public.ever VALUES (new.rule, new.data); RETURN NULL; END';
    CREATE TRIGGER note AFTER INSERT OR UPDATE ON invariant.view_row
    FOR EACH ROW EXECUTE FUNCTION note()";

/// Beside the shop's own rules, these are split, or reach their slices by a lookup.
const SHAPES: [&str; 6] = [
    "SELECT id FROM orders WHERE total < 3 ORDER BY id LIMIT 1",
    "SELECT id, row_number() OVER (ORDER BY id) FROM products WHERE stock < 2",
    "SELECT count(*), sum(amount) FROM (SELECT max(amount) AS amount FROM payments GROUP BY order_id HAVING max(amount) > 1) s HAVING count(*) > 0",
    "SELECT customer_id FROM orders o JOIN payments p ON p.order_id = o.id GROUP BY 1 HAVING sum(amount) > 3",
    "SELECT o.status FROM orders o JOIN lines l ON l.order_id = o.id JOIN products p ON p.id = l.product_id GROUP BY 1 HAVING max(p.price) > 2",
    "SELECT id FROM customers c WHERE NOT EXISTS (SELECT FROM orders o JOIN payments p ON p.order_id = o.id WHERE o.customer_id = c.id)",
];

#[test]
fn a_split_rule_stores_no_row_that_was_never_in_its_result() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t VALUES (1, -1), (2, 0), (9, -1)",
    );
    db.forbid("first", "SELECT id FROM t WHERE n < 0 ORDER BY id LIMIT 1");
    db.forbid("count", "SELECT count(*) FROM t WHERE n < 0 HAVING count(*) > 0");
    db.forbid("second", "SELECT id FROM t WHERE n < 0 ORDER BY id OFFSET 1");
    db.run(NOTE_STORED_ROWS);
    for round in 0..601 {
        db.run(&format!(
            "UPDATE t SET n = -1 - n WHERE id < 3; SELECT pg_sleep({} / 2e3)",
            round % 7
        ));
    }
    db.agrees("the updates");
    let stored = db.rows("SELECT DISTINCT data FROM ever");
    let is_true = |row: &String| [r#"{"id": 1}"#, r#"{"id": 2}"#].contains(&&**row);
    assert!(!stored.is_empty() && stored.iter().all(is_true), "{stored:?}");
    assert_eq!(db.history("second"), "violated");
}

#[test]
fn a_split_rule_does_not_blame_a_move_for_the_break_just_before_it() {
    let (db, _monitor) = Db::monitored("CREATE TABLE t (id int PRIMARY KEY, g int, n int)");
    db.forbid(
        "large",
        "SELECT count(*) FROM (SELECT FROM t GROUP BY g HAVING max(n) > 1) s HAVING count(*) > 0",
    );
    for round in 0..150 {
        db.run("INSERT INTO t VALUES (1, 1, 2)");
        std::thread::sleep(Duration::from_micros(round % 30 * 300));
        db.change("UPDATE t SET g = 2");
        db.change("DELETE FROM t");
    }
    let blamed_alone = "SELECT DISTINCT data #>> '{cause,0,changes,0,op}' FROM invariant.events
                        WHERE type = 'invariant.violated' AND data ->> 'blame' = 'exact'";
    assert!(!db.rows(blamed_alone).contains(&"update".to_owned()));
    assert_eq!(
        db.number("SELECT count(*) FROM invariant.events WHERE type = 'invariant.violated'"),
        150
    );
}

#[test]
fn under_random_bursts_each_stored_row_was_true_and_those_blamed_are_guilty() {
    let (db, _monitor) = Db::monitored(&format!("{}; {}", *SCHEMA, *RULES));
    check_bursts(&[&db], |_, rng| (0..rng.u32(1..3)).map(|_| shop_change(rng)).collect());
}

#[test]
fn the_same_holds_over_three_servers() {
    let fleet = Fleet::new();
    let _monitor = fleet.monitor();
    fleet.home.sync();
    fleet::drop_polled_rules(&fleet.home);
    check_bursts(&fleet.databases(), fleet::changes);
}

/// Each burst is first played slowly on a twin, whose results after every commit are the truth.
/// `databases` begin with home.
fn check_bursts(databases: &[&Db], changes: impl Fn(usize, &mut Rng) -> Vec<String>) {
    let home = databases[0];
    for (number, query) in SHAPES.iter().enumerate() {
        home.run(&format!("SELECT invariant.forbid('shape_{number}', $${query}$$)"));
    }
    home.change(
        "SELECT invariant.drop(name) FROM invariant._rules
         WHERE kind <> 'forbid' OR bound > 0 OR body ~* 'now\\(|current_'",
    );
    home.run(NOTE_STORED_ROWS);
    home.run("CREATE TABLE truth (step int, database text, xid text, results jsonb, sql text)");
    let twin = Db::new(&format!("{}; {}", *SCHEMA, *RULES));
    let all_results = home.text(
        "SELECT 'SELECT jsonb_object_agg(name, rows) FROM (' || string_agg(format(
             'SELECT %L, array(SELECT to_jsonb(r.*) FROM (%s) r ORDER BY 1)', name, body), ' UNION ALL ')
             || ') result(name, rows)'
         FROM invariant._rules",
    );
    home.run(&format!("INSERT INTO truth SELECT 0, '', '', ({all_results})"));
    let events_before = home.number("SELECT coalesce(max(id), 0) FROM invariant.events");

    let mut rng = Rng::with_seed(setting("SEED").unwrap_or(1));
    let until = Instant::now() + Duration::from_secs(setting("GENERATE_SECONDS").unwrap_or(0));
    let mut step = 0;
    while step < 400 || Instant::now() < until {
        let mut burst = Vec::new();
        while burst.len() < 20 {
            let server = rng.usize(..databases.len());
            let sql = changes(server, &mut rng).join("; ").replace("now()", "date '2030-01-01'");
            if twin.try_rows(&sql).is_ok() {
                burst.push((server, sql, twin.text(&all_results)));
            }
        }
        // With pauses of about a read's length, so that commits fall before, during and after reads.
        let commit = |(server, sql, _): &(usize, String, _)| {
            std::thread::sleep(Duration::from_millis(rng.u64(..12)));
            databases[*server].commit(sql)
        };
        let xids = Vec::from_iter(burst.iter().map(commit));
        for ((server, sql, results), xid) in burst.iter().zip(xids) {
            step += 1;
            let database = [&*home.name, "stock", "billing"][*server];
            home.run(&format!(
                "INSERT INTO truth VALUES ({step}, '{database}', '{xid}', $json${results}$json$, $sql${sql}$sql$)"
            ));
        }
        home.agrees("a burst");
    }

    let invented = "
        SELECT r.name, data FROM ever JOIN invariant.rule r ON r.id = rule
        EXCEPT SELECT key, row FROM truth, jsonb_each(results), jsonb_array_elements(value) row";
    assert_eq!(home.text(invented), "");
    home.run(&format!(
        "CREATE VIEW blamed AS
         SELECT e.invariant, e.data, e.data ->> 'blame' AS blame,
                bool_or(is_guilty) AS has_guilty, bool_and(is_guilty) AS has_only_guilty,
                array_agg(truth.sql) AS statements
         FROM invariant.events e CROSS JOIN jsonb_array_elements(e.data -> 'cause') cause
         JOIN truth ON (truth.database, truth.xid) = (cause ->> 'database', cause ->> 'xid')
         JOIN truth before ON before.step = truth.step - 1,
         LATERAL (SELECT truth.results -> e.invariant <> before.results -> e.invariant) own(is_guilty)
         WHERE e.id > {events_before} AND e.data ->> 'blame' <> 'unknown'
         GROUP BY 1, 2"
    ));
    let unjust = "SELECT invariant, data, statements FROM blamed
                  WHERE NOT has_guilty OR (blame = 'exact' AND NOT has_only_guilty)";
    assert_eq!(home.text(unjust), "");
    assert!(home.number("SELECT count(*) FROM blamed WHERE blame = 'exact'") > 10);
}
