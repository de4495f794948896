//! How many rows and round trips a rule across databases costs the other server.

use crate::{
    differential::assert_no_fallback,
    remotes::{ORDERS, UNPAID, shop},
    support::{Db, Monitor, Remote},
};

const COUNTERS: &str = "FROM pg_stat_user_tables WHERE relname = 'payment'";

/// A backend reports its counters when it ends.
fn hand_in_counters(db: &Db, billing: &Remote, monitor: Monitor) {
    monitor.terminate();
    db.reconnect();
    billing.until("count(*) = 1 FROM pg_stat_activity WHERE datname = current_database()");
}

/// How often the payments have been searched. With no index, that is once for each statement.
fn searches(db: &Db, billing: &Remote, monitor: Monitor) -> i64 {
    hand_in_counters(db, billing, monitor);
    billing.number(&format!("SELECT seq_scan + coalesce(idx_scan, 0) {COUNTERS}"))
}

#[test]
fn large_rules_are_swept_in_pages_that_fetch_each_payment_once() {
    const ROWS: i64 = 60_000;
    let (db, billing, monitor) = shop();
    db.change("SELECT invariant.drop('unpaid')");
    billing.run(&format!(
        "INSERT INTO payment SELECT 100 + i, i, 10 + (i % 9000 = 0)::int
         FROM generate_series(4, {ROWS}) i; ANALYZE"
    ));
    db.run(&format!("INSERT INTO orders SELECT generate_series(4, {ROWS} + 1); ANALYZE orders"));
    let paid = "SELECT coalesce(sum(amount), 0) FROM billing.payment p WHERE p.order_id = o.id";
    let rules = [
        ("filter", format!("SELECT id FROM orders o WHERE total <> ({paid})")),
        (
            "output",
            format!(
                "SELECT id FROM (SELECT *, ({paid}) AS paid FROM orders o) o WHERE total <> paid"
            ),
        ),
        (
            "lateral",
            format!("SELECT id FROM orders o, LATERAL ({paid}) s(paid) WHERE total <> paid"),
        ),
        (
            "join",
            "SELECT o.id FROM orders o LEFT JOIN billing.payment p ON p.order_id = o.id
             GROUP BY o.id HAVING o.total <> coalesce(sum(amount), 0)"
                .into(),
        ),
    ];
    db.forbid("unpaid", UNPAID);
    assert_eq!(db.status("unpaid", "row_count"), "1");
    for (name, query) in &rules {
        db.forbid(name, query);
        assert_eq!(db.status(name, "strategy, row_count"), "keyed|7", "{name}");
    }
    assert_no_fallback(&db, &monitor);

    hand_in_counters(&db, &billing, monitor);
    let once = ROWS * (1 + rules.len() as i64);
    billing.until(&format!("seq_tup_read + idx_tup_fetch >= {once} {COUNTERS}"));
    assert!(billing.number(&format!("SELECT seq_tup_read + idx_tup_fetch {COUNTERS}")) < 3 * once);
    assert!((10..ROWS / 4).contains(&billing.number(&format!("SELECT idx_scan {COUNTERS}"))));
}

#[test]
fn a_page_gives_each_kind_of_correlated_subquery_its_own_answer() {
    const TYPES: &str = "
        CREATE TYPE pair AS (a int, b text); CREATE TYPE way AS ENUM ('card', 'cash');
        CREATE DOMAIN cents AS numeric(9, 2) NOT NULL; CREATE DOMAIN tags AS int[]";
    // Wide enough to be read in pages.
    let db = Db::new(&format!(
        "{TYPES}; CREATE TABLE orders (id int PRIMARY KEY, total int, filler char(1500));
         INSERT INTO orders SELECT i, i % 7, '' FROM generate_series(1, 4000) i; ANALYZE"
    ));
    let billing = Remote::new(
        &db,
        "billing",
        &format!(
            "{TYPES}; CREATE TABLE payment (id int PRIMARY KEY, order_id bigint, amount cents,
                 way way, note jsonb, tags tags, pair pair, code char(3) COLLATE \"C\");
             CREATE TABLE refund (payment_id int PRIMARY KEY);
             CREATE INDEX ON payment (order_id);
             INSERT INTO payment
             SELECT i, nullif(i * i % 3001, 4), i % 5, (enum_range(NULL::way))[i % 3],
                    jsonb_build_object('n', i % 9), ARRAY[i % 4, 1], (i % 6, NULL)::pair, \
                    chr(65 + i % 50)
             FROM generate_series(1, 6000) i;
             INSERT INTO refund SELECT generate_series(1, 6000, 7); ANALYZE"
        ),
    );
    let monitor = db.monitor_with(&[&billing.flag()]);
    let own = "FROM billing.payment p WHERE p.order_id = o.id";
    let queries = [
        format!("WHERE total = (SELECT count(*) {own})"),
        format!(
            "WHERE (SELECT sum(amount) {own} AND way = 'cash') \
             > (SELECT max(total + p.id % 2) {own})"
        ),
        format!("WHERE total = (SELECT (note ->> 'n')::int {own} ORDER BY id DESC LIMIT 1)"),
        format!("WHERE total = (SELECT sum(tags[1]) {own})"),
        format!("WHERE total = (SELECT max((pair).a) {own}) AND (SELECT min(code) {own}) < 'K'"),
        format!(
            "WHERE total = (SELECT count(*) {own} AND id IN (SELECT payment_id FROM \
             billing.refund))"
        ),
        format!(
            "LEFT JOIN LATERAL (SELECT amount {own} ORDER BY id LIMIT 1) s ON true WHERE \
             total IS NOT DISTINCT FROM amount + 1"
        ),
        "WHERE total = (SELECT count(*) % 7 FROM billing.payment p WHERE p.order_id = o.total + 1)"
            .into(),
        format!("WHERE total = 3 AND (id % 2 = 0 OR EXISTS (SELECT {own}))"),
    ];
    for (number, query) in queries.iter().enumerate() {
        db.forbid(&format!("r{number}"), &format!("SELECT o.id FROM orders o {query}"));
    }
    db.agrees("the first sweep");
    let unfit = "SELECT query, reason FROM invariant.status
                 WHERE strategy <> 'keyed' OR row_count NOT BETWEEN 10 AND 2000";
    assert_eq!(db.text(unfit), "");
    assert_no_fallback(&db, &monitor);
}

#[test]
fn a_first_read_by_a_text_key_or_by_two_columns_takes_no_round_trip_for_each_order() {
    let db = Db::new(
        "CREATE TABLE orders (tenant int, id int, code text NOT NULL UNIQUE, filler char(200),
                              PRIMARY KEY (tenant, id));
         INSERT INTO orders SELECT i % 2, i, 'o' || i, '' FROM generate_series(1, 30000) i;
         CREATE TABLE invoice (code text PRIMARY KEY); INSERT INTO invoice SELECT code FROM orders;
         ANALYZE",
    );
    let billing = Remote::new(
        &db,
        "billing",
        "CREATE TABLE payment (id int PRIMARY KEY, tenant int, order_id int, code text);
         INSERT INTO payment SELECT i, i % 2, i, 'o' || i FROM generate_series(4, 30000) i; \
         ANALYZE",
    );
    let monitor = db.monitor_with(&[&billing.flag()]);
    for (name, table, tie) in [
        ("by_pair", "orders", "p.tenant = o.tenant AND p.order_id = o.id"),
        ("beside_its_key", "orders", "p.code = o.code"),
        ("without_pages", "invoice", "p.code = o.code"),
    ] {
        let paid = format!("SELECT count(*) FROM billing.payment p WHERE {tie}");
        db.forbid(name, &format!("SELECT code FROM {table} o WHERE ({paid}) <> 1"));
        assert_eq!(db.status(name, "strategy, row_count"), "keyed|3", "{name}");
    }
    assert_no_fallback(&db, &monitor);
    let searches = searches(&db, &billing, monitor);
    assert!((3..100).contains(&searches), "{searches} searches");
}

#[test]
fn many_slices_are_fetched_at_once_unless_they_have_many_rows() {
    let db = Db::new(ORDERS);
    let billing = Remote::new(
        &db,
        "billing",
        "CREATE TABLE payment (id serial PRIMARY KEY, order_id int, amount numeric, way text);
         ALTER TABLE payment REPLICA IDENTITY FULL",
    );
    let monitor = db.monitor_with(&[&billing.flag()]);
    let rules = [
        "SELECT id FROM orders o
         WHERE total < (SELECT sum(amount) FROM billing.payment WHERE order_id = o.id)",
        "SELECT o.id, count(p.id) FROM orders o LEFT JOIN billing.payment p ON p.order_id = o.id
         GROUP BY o.id HAVING count(DISTINCT way) > 1",
        "SELECT order_id, way FROM billing.payment GROUP BY 1, 2 HAVING max(amount) > 1.5",
        "SELECT id FROM orders o
         WHERE (SELECT min(amount) FROM billing.payment WHERE order_id = o.id)
             < (SELECT max(amount) FROM billing.payment WHERE order_id = o.id)",
    ];
    for (number, query) in rules.iter().enumerate() {
        db.forbid(&format!("r{number}"), query);
    }
    db.change("INSERT INTO orders SELECT generate_series(1, 300), 1");
    billing.run(
        "INSERT INTO payment (order_id, amount, way)
         SELECT i % 290, i % 5 / 2.0, (ARRAY['card', 'cash', 'gift'])[1 + i % 3]
         FROM generate_series(1, 500) i",
    );
    db.sync();
    assert_no_fallback(&db, &monitor);
    let searches = searches(&db, &billing, monitor);
    assert!((5..100).contains(&searches), "{searches} searches");

    let monitor = db.monitor_with(&[&billing.flag()]);
    for change in [
        "UPDATE payment SET amount = 2.50 - amount WHERE id % 7 = 0",
        "UPDATE payment SET order_id = nullif(order_id, 8) + 1, way = nullif(way, 'gift') \
         WHERE id < 40",
        "INSERT INTO payment (order_id, amount, way) SELECT 1, 0.001, 'card' FROM \
         generate_series(1, 2000)",
        "UPDATE payment SET amount = 0 WHERE order_id < 6 AND amount > 0.1",
        "DELETE FROM payment WHERE id % 3 = 0",
    ] {
        billing.run(change);
        db.agrees(change);
    }
    db.run("UPDATE orders SET total = id % 3");
    db.agrees("a change at home");
    assert_no_fallback(&db, &monitor);
}
