//! How many rows a change, or the passing of time, has the monitor read.

use serde_json::Value;

use crate::support::{Db, Monitor, assert_has};

/// A backend hands in its statistics when it ends, if not before.
fn rows_read_after(db: &Db, monitor: Monitor) -> i64 {
    monitor.terminate();
    db.until(
        "count(*) = 0 FROM pg_stat_activity WHERE datname = current_database() \
         AND application_name LIKE 'pginvariant%'",
    );
    db.number(
        "SELECT coalesce(sum(seq_tup_read + idx_tup_fetch), 0) \
         FROM pg_stat_user_tables WHERE schemaname = 'public'",
    )
}

/// The rows that are read during `work`, beyond those of a start.
fn rows_read_by(db: &Db, work: impl FnOnce()) -> i64 {
    // This session has read whole tables for their indexes, and may hand that in late.
    let builder = db.number("SELECT pg_backend_pid()");
    db.reconnect();
    db.until(&format!("NOT EXISTS (SELECT FROM pg_stat_activity WHERE pid = {builder})"));
    let before = rows_read_after(db, db.monitor());
    let start = rows_read_after(db, db.monitor()) - before;
    let monitor = db.monitor();
    work();
    db.sync();
    // Starts differ by a few rows, since their pages do.
    rows_read_after(db, monitor) - before - 2 * start
}

#[test]
fn a_deadline_is_found_by_reading_only_the_rows_that_fall_due_and_never_early() {
    let db = Db::new(
        "CREATE TABLE owners (id int PRIMARY KEY, active boolean);
         CREATE TABLE jobs (id int PRIMARY KEY, owner_id int, done boolean, began timestamptz);
         INSERT INTO owners VALUES (1, true);
         INSERT INTO jobs SELECT i, 1, i % 2 = 0, now() + (i % 2 * 4 - 2) * interval '1 hour' \
         FROM generate_series(10, 20000) i;
         CREATE INDEX ON jobs (began) WHERE NOT done; ANALYZE;
         SELECT invariant.forbid('r', $$SELECT j.id FROM jobs j JOIN owners o ON o.id = j.owner_id
                                       WHERE o.active AND NOT j.done \
                                       AND j.began < now() - interval '1 hour'$$,
                                 grace => '100 ms')",
    );
    let read = rows_read_by(&db, || {
        db.run(
            "INSERT INTO jobs SELECT i, 1, false, \
             now() - interval '1 hour' + i * interval '700 ms' FROM generate_series(1, 3) i",
        );
        db.until("count(*) = 3 FROM invariant.violations");
    });
    assert!(read < 200, "{read} rows");
    let early = "SELECT count(*) FROM invariant.violations v \
                 JOIN jobs j ON j.id = (v.key ->> 'id')::int \
                 WHERE v.since <= j.began + interval '1 hour'";
    assert_eq!(db.number(early), 0);

    db.run("DROP INDEX jobs_began_idx");
    let plan: Value =
        serde_json::from_str(&db.cli(&["explain", "r", "--json"]).succeeded()).unwrap();
    assert_has(&plan["missing_indexes"].to_string(), "ON public.jobs (\\\"began\\\")");
    assert_has(&db.cli(&["doctor"]).out, "for want of an index on public.jobs");
}

#[test]
fn rows_that_come_and_go_with_time_alone_are_found_under_each_strategy() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE beats (id int PRIMARY KEY, device int, at timestamptz);
         CREATE INDEX ON beats (at);
         SELECT invariant.require('alive', $$SELECT FROM beats WHERE at > now() - interval '1 s'$$),
                invariant.forbid('fresh', $$SELECT id FROM beats \
                WHERE at + interval '1 s' >= now()$$),
                invariant.forbid('silent', $$SELECT device FROM beats GROUP BY 1 \
                HAVING max(at) < now() - interval '1 s'$$),
                invariant.forbid('all_silent', $$SELECT 1 FROM beats \
                HAVING max(at) < now() - interval '1 s'$$)",
    );
    db.change("INSERT INTO beats VALUES (1, 1, now() + interval '1 s')");
    db.until(
        "string_agg(state, ' ' ORDER BY name) = 'violated violated ok violated' \
         FROM invariant.status",
    );
    db.agrees("a second");
    assert_eq!(db.text("SELECT name FROM invariant.status WHERE reason ~ 'timer'"), "");
}

#[test]
fn each_spelling_of_a_deadline_falls_due_without_a_timer() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE jobs (id int PRIMARY KEY, state varchar(9), at timestamptz, ends timestamptz);
         CREATE INDEX ON jobs (state, at); CREATE INDEX ON jobs (ends DESC NULLS LAST)",
    );
    let due = db.text("SELECT now() + interval '4 s'");
    let hour = "interval '1 hour'";
    let conditions = [
        format!("state IN ('new', 'open') AND at < now() - {hour}"),
        format!("ends < (SELECT now() - {hour})"),
        format!("ends < (WITH limits AS (SELECT now() - {hour} AS oldest) TABLE limits)"),
        format!(
            "id IN (SELECT id FROM (SELECT id, now() - ends AS age FROM jobs) j WHERE age > {hour})"
        ),
        format!("ends < CURRENT_TIMESTAMP(3) - {hour}"),
        format!("coalesce(ends, 'epoch') < now() - {hour}"),
        format!("now() > '{due}'"),
        "ends + make_interval(mins => 60) < now()".into(),
        "ends + 60 * interval '1 min' < now()".into(),
        "now() - ends > interval '1 year -359 days -23 hours'".into(),
        "extract(epoch FROM now() - ends) > 3600".into(),
        "date_part('epoch', now() - ends) / 60 >= 60".into(),
    ];
    for (n, condition) in conditions.iter().enumerate() {
        db.run(&format!(
            "SELECT invariant.forbid('r{n}', $$SELECT id FROM jobs WHERE {condition}$$)"
        ));
    }
    db.change(&format!(
        "INSERT INTO jobs SELECT i, 'open', at, at
         FROM generate_series(1, 2) i, LATERAL (SELECT timestamptz '{due}' - (2 - i) * \
         {hour}) s(at)"
    ));
    assert_eq!(db.text("SELECT query FROM invariant.status WHERE reason ~ 'timer'"), "");
    db.until("bool_and(state = 'violated') FROM invariant.status");
    db.agrees("the deadline");
}

#[test]
fn a_local_time_that_a_change_of_clocks_skips_falls_due_too() {
    let db =
        Db::new("CREATE TABLE jobs (id int PRIMARY KEY, at timestamp); CREATE INDEX ON jobs (at)");
    // A zone whose clocks went forward a minute ago, from UTC.
    let zone = db.text(
        "SELECT format('AAA0BBB,%s/%s,%s', day, to_char(at, 'HH24:MI:SS'), (day + 100) % 365)
         FROM (SELECT timezone('UTC', now()) - interval '1 min') t(at),
              LATERAL (SELECT extract(doy FROM at)::int - 1) d(day)",
    );
    db.run(&format!("ALTER DATABASE {} SET timezone = '{zone}'; SET timezone = '{zone}'", db.name));
    let _monitor = db.monitor();
    db.forbid("due", "SELECT id FROM jobs WHERE at < now()");
    db.run(
        "INSERT INTO jobs SELECT i, timezone('UTC', now()) + interval '2 s' + i * interval '1 min'
         FROM generate_series(-100, 100) i",
    );
    let due = "SELECT count(*) FROM jobs WHERE (at < now()) IS TRUE";
    db.until("EXISTS (SELECT FROM jobs WHERE id = 60 AND at < now())");
    db.sync();
    assert_eq!(db.status("due", "row_count, reason"), format!("{}|", db.text(due)));
}

const SHOP: &str = "
    CREATE TABLE customers (id int PRIMARY KEY, region int, name text, note text);
    CREATE TABLE orders (id int PRIMARY KEY, customer_id int, total int);
    CREATE TABLE lines (id int PRIMARY KEY, order_id int, qty int);
    INSERT INTO customers SELECT i, i % 3, 'c' || i, 'n' || i FROM generate_series(1, 10000) i;
    INSERT INTO orders SELECT i, i, 1 FROM generate_series(1, 10000) i;
    INSERT INTO lines SELECT i, i, 1 FROM generate_series(1, 10000) i;
    CREATE INDEX ON orders (customer_id); CREATE INDEX ON lines (order_id);
    CREATE INDEX ON customers (region); CREATE INDEX ON customers (name);
    CREATE INDEX ON customers (lower(name)); ANALYZE";

#[test]
fn a_coarse_slice_gives_way_to_a_lookup_and_no_shape_reads_a_whole_table() {
    let db = Db::new(SHOP);
    let rules = [
        "SELECT l.order_id FROM lines l JOIN orders o ON o.id = l.order_id
         JOIN customers c ON c.id = o.customer_id
         GROUP BY c.region, l.order_id HAVING sum(l.qty) > 20",
        "SELECT o.id, row_number() OVER (ORDER BY c.name) FROM orders o
         JOIN customers c ON c.id = o.customer_id WHERE o.total < 0",
        "SELECT count(*) FROM (SELECT id FROM orders EXCEPT SELECT order_id FROM lines) d \
         HAVING count(*) > 0",
        "SELECT count(DISTINCT region) FROM customers HAVING count(DISTINCT region) = 1",
        "SELECT id FROM orders WHERE customer_id IN (SELECT unnest(array_agg(id)) FROM customers \
         GROUP BY name HAVING count(*) > 1)",
        "SELECT count(*) FROM (
             (SELECT customer_id FROM orders EXCEPT SELECT order_id FROM lines) UNION ALL
             (SELECT order_id FROM lines EXCEPT SELECT customer_id FROM orders)) d HAVING count(*) > 0",
        "SELECT id FROM orders WHERE customer_id IN (SELECT unnest(array_agg(id)) FROM customers \
         GROUP BY lower(name) HAVING count(*) > 1)",
        "SELECT DISTINCT o.id, c.note FROM orders o JOIN customers c ON c.id = o.customer_id \
         WHERE o.total < 0",
        "SELECT count(*) FROM orders WHERE total < 0 HAVING count(DISTINCT total) > 0 UNION ALL \
         SELECT max(qty) FROM lines WHERE qty > 9",
    ];
    for (n, rule) in rules.iter().enumerate() {
        db.run(&format!("SELECT invariant.forbid('r{n}', $${rule}$$)"));
    }
    let read = rows_read_by(&db, || {
        db.change("UPDATE customers SET region = 0, name = 'c2', note = '' WHERE id = 1");
        db.change("UPDATE orders SET total = -1 WHERE id = 5; DELETE FROM lines WHERE id = 6");
        db.change("UPDATE lines SET qty = 50 WHERE id = 7; INSERT INTO lines VALUES (0, 0, 1)");
    });
    assert!(read < 1000, "{read} rows");
    assert_eq!(
        db.text("SELECT string_agg(row_count::text, ' ' ORDER BY name) FROM invariant.status"),
        "1 1 1 0 2 1 2 1 2"
    );
}

#[test]
fn a_rule_that_reads_much_says_so_and_doctor_lists_the_dearest_first() {
    let (db, _monitor) = Db::monitored(&format!("{SHOP}; CREATE TABLE small (id int PRIMARY KEY)"));
    db.forbid("coarse", "SELECT region FROM customers GROUP BY region HAVING bool_or(id < 0)");
    assert_has(
        &db.status("coarse", "strategy, reason"),
        "keyed|a change to public.customers reads about 3333 rows",
    );
    db.run("INSERT INTO orders SELECT -id, customer_id, 1 FROM orders; ANALYZE orders");
    db.forbid(
        "joined",
        "SELECT region FROM orders o JOIN customers c ON c.id = o.customer_id
         GROUP BY region HAVING bool_or(total < 0)",
    );
    assert_has(&db.status("joined", "reason"), "its slice is by (customers.region)");
    db.forbid("cheap", "SELECT FROM small HAVING stddev(id) < 0");
    db.forbid("dear", "SELECT FROM lines HAVING stddev(qty) < 0");
    let shown = db.cli(&["doctor"]).out;
    let listed = shown.split_once("checked whole").unwrap().1.lines().skip(2);
    let names: Vec<_> = listed.map(|line| line.split_whitespace().next().unwrap()).collect();
    assert_eq!(names, ["dear", "cheap"]);
}

#[test]
fn a_figure_that_missing_rows_could_set_off_raises_no_alarm_under_load() {
    let (db, _monitor) = Db::monitored("CREATE TABLE t (id int PRIMARY KEY, n float8)");
    // Each transaction keeps the sum at 0, and changes which rows it is over.
    db.run("INSERT INTO t VALUES (0, 1), (1, -1)");
    db.forbid("r", "SELECT sum(n) FROM t WHERE n <> 0 HAVING sum(n) <> 0");
    assert_eq!(db.status("r", "strategy"), "keyed");
    for round in 2..600 {
        db.run(&format!("UPDATE t SET id = {round} WHERE id = {}", round - 2));
    }
    db.agrees("the moves");
    assert_eq!(db.history("r"), "");
}

#[test]
fn a_rule_whose_inner_query_has_too_many_rows_goes_on_whole() {
    let (db, _monitor) = Db::monitored("CREATE TABLE t (id int PRIMARY KEY, n int)");
    db.forbid("r", "SELECT FROM t WHERE n > 0 HAVING bool_or(n > 5)");
    db.change("INSERT INTO t SELECT generate_series(1, 100001), 1");
    assert_eq!(db.status("r", "state, strategy"), "ok|full");
    db.run("UPDATE t SET n = 6 WHERE id = 1");
    db.agrees("an update");
}

#[test]
fn each_table_of_a_large_join_has_a_statement_of_its_own() {
    let tables = || 1..=20;
    let create = |n| {
        format!(
            "CREATE TABLE t{n} (id int PRIMARY KEY, next int); \
             INSERT INTO t{n} VALUES (1, 1), (2, 2);"
        )
    };
    let (db, _monitor) = Db::monitored(&tables().map(create).collect::<String>());
    let joins: String =
        tables().skip(1).map(|n| format!(" JOIN t{n} ON t{n}.id = t{}.next", n - 1)).collect();
    db.forbid("r", &format!("SELECT t1.id FROM t1{joins} WHERE t20.next <> t1.id"));
    let plan: Value =
        serde_json::from_str(&db.cli(&["explain", "r", "--json"]).succeeded()).unwrap();
    let sizes = plan["refresh_sql"]
        .as_array()
        .unwrap()
        .iter()
        .map(|one| one["sql"].as_str().unwrap().len());
    assert!(sizes.max() < Some(8_000));
    for times in 1..=2 {
        db.run(
            &tables()
                .skip(times)
                .map(|n| format!("UPDATE t{n} SET next = 3 - next;"))
                .collect::<String>(),
        );
        db.agrees("a change to all");
    }
    assert_eq!(db.history("r"), "violated");
}
