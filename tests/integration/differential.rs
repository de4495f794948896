//! Random transactions, after each of which every rule must agree with Postgres's own answer.

use std::{
    collections::BTreeSet,
    sync::LazyLock,
    time::{Duration, Instant},
};

use fastrand::Rng;

use crate::{
    cases,
    generator::{self, Generator},
    support::{Api, Db, Monitor, Session, setting},
};

pub static SCHEMA: LazyLock<String> = LazyLock::new(|| cases::statements("shop_schema.part"));
pub static RULES: LazyLock<String> = LazyLock::new(|| cases::statements("shop_rules.part"));
const LOGGED: [&str; 6] = ["customers", "products", "orders", "lines", "payments", "prices"];

fn make_full(db: &Session, tables: &[&str]) {
    tables.iter().for_each(|table| db.run(&format!("ALTER TABLE {table} REPLICA IDENTITY FULL")));
}

/// One statement on the shop, with few enough values that rows keep meeting.
pub fn shop_change(rng: &mut Rng) -> String {
    const ID: &[&str] = &["1", "2", "3", "4", "5"];
    const LINK: &[&str] = &["1", "2", "3", "4", "6", "NULL"];
    const MONEY: &[&str] = &["0", "-1", "1", "2.0", "2.00", "3", "5", "10", "NULL"];
    const COUNT: &[&str] = &["-1", "0", "0", "1", "2", "4", "NULL"];
    const TIME: &[&str] = &[
        "now() - interval '2 days'",
        "now() - interval '1 day'",
        "now() + interval '1 day'",
        "NULL",
    ];
    const DAY: &[&str] = &["'2024-01-01'", "'2024-02-01'", "'2024-03-01'", "'infinity'", "NULL"];
    const EMAIL: &[&str] = &["'a@x'", "'A@x'", "'b@x'", "'nobody'", "NULL"];
    const STATUS: &[&str] = &["'new'", "'new'", "'paid'", "'shipped'", "'lost'", "NULL"];
    type Columns = &'static [(&'static str, &'static [&'static str])];
    const TABLES: [(&str, Columns); 7] = [
        (
            "customers",
            &[
                ("id", ID),
                ("email", EMAIL),
                ("blocked", &["true", "false"]),
                ("credit", MONEY),
                ("referrer_id", LINK),
            ],
        ),
        (
            "products",
            &[
                ("id", ID),
                ("sku", &["'a'", "'b'", "'c'", "NULL"]),
                ("stock", COUNT),
                ("price", MONEY),
            ],
        ),
        (
            "orders",
            &[
                ("id", ID),
                ("customer_id", LINK),
                ("status", STATUS),
                ("total", MONEY),
                ("invoice_no", COUNT),
                ("placed_at", TIME),
                ("shipped_at", TIME),
            ],
        ),
        (
            "lines",
            &[
                ("order_id", ID),
                ("line_no", &["1", "2"]),
                ("product_id", ID),
                ("quantity", COUNT),
                ("price", MONEY),
            ],
        ),
        (
            "payments",
            &[
                ("id", ID),
                ("order_id", LINK),
                ("amount", MONEY),
                ("kind", &["'charge'", "'refund'", "NULL"]),
            ],
        ),
        (
            "prices",
            &[
                ("id", ID),
                ("product_id", &["1", "2", "NULL"]),
                ("valid_from", DAY),
                ("valid_to", DAY),
            ],
        ),
        ("carts", &[("id", ID), ("customer_id", LINK), ("items", COUNT)]),
    ];
    let (table, columns) = TABLES[rng.usize(..TABLES.len())];
    let kind = rng.u32(..200);
    let by = if rng.u32(..4) == 0 { rng.usize(..columns.len()) } else { 0 };
    let set = rng.usize(..columns.len());
    let mut value = |column: usize| columns[column].1[rng.usize(..columns[column].1.len())];
    let rows = format!("{} = {}", columns[by].0, value(by));
    match kind {
        0 => format!("TRUNCATE {table}"),
        1..80 => {
            let mut row = || {
                format!("({})", (0..columns.len()).map(&mut value).collect::<Vec<_>>().join(", "))
            };
            format!("INSERT INTO {table} VALUES {}, {} ON CONFLICT DO NOTHING", row(), row())
        }
        80..165 => format!("UPDATE {table} SET {} = {} WHERE {rows}", columns[set].0, value(set)),
        _ => format!("DELETE FROM {table} WHERE {rows}"),
    }
}

/// Gives what was run. Random statements may collide with a key or with each other, and with
/// nothing else.
pub fn transact(db: &Session, statements: Vec<String>) -> String {
    let sql = statements.join("; ");
    if let Err(error) = db.try_rows(&sql) {
        assert!(
            ["23505", "23502", "23514", "40P01", "40001"]
                .iter()
                .any(|code| error.starts_with(code)),
            "{error}\nin: {sql}"
        );
    }
    sql
}

/// A slice that fails is made up for by a complete refresh, which would hide it from the oracle.
pub fn assert_no_fallback(db: &Db, monitor: &Monitor) {
    assert_eq!(Api::of(monitor).metric("pginvariant_refreshes_refused_total"), 0.0);
    assert_eq!(
        db.text(
            "SELECT reason, query FROM invariant.status \
             WHERE reason ~ 'refuses|does not analyse|cannot name|failed to rewrite|out of scope'"
        ),
        ""
    );
}

fn shop(full: bool, writers: u64) {
    let db = Db::new(&SCHEMA);
    if full {
        make_full(&db, &LOGGED);
    }
    db.run(&RULES);
    let monitor = db.monitor();
    let seed = setting("SEED").unwrap_or(1) * 100;
    let mut writers: Vec<_> =
        (0..writers).map(|writer| (db.session("monitor"), Rng::with_seed(seed + writer))).collect();
    let (rounds, transactions) = if writers.len() == 1 { (150, 1) } else { (30, 12) };
    for _ in 0..rounds {
        let ran: Vec<String> = std::thread::scope(|scope| {
            let write = |(session, rng): &mut (Session, Rng)| {
                (0..transactions)
                    .map(|_| {
                        transact(session, (0..rng.u32(1..5)).map(|_| shop_change(rng)).collect())
                            + "\n"
                    })
                    .collect()
            };
            let running: Vec<_> =
                writers.iter_mut().map(|writer| scope.spawn(move || write(writer))).collect();
            running.into_iter().map(|writer| writer.join().unwrap()).collect()
        });
        db.agrees(&ran.concat());
    }
    assert!(
        db.number(
            "SELECT count(DISTINCT invariant) FROM invariant.events \
             WHERE type = 'invariant.resolved'"
        ) >= 20
    );
    assert_no_fallback(&db, &monitor);
}

#[test]
fn the_shop_agrees_with_postgres_under_the_default_identity() {
    shop(false, 1);
}

#[test]
fn the_shop_agrees_with_postgres_under_the_full_identity() {
    shop(true, 1);
}

#[test]
fn the_shop_agrees_with_postgres_under_concurrent_writers() {
    shop(false, 3);
    shop(true, 3);
}

/// Shapes that a few seeds cannot be relied on to draw in a form in which rows keep meeting.
const ALWAYS: [&str; 8] = [
    "SELECT a, id FROM keyless WHERE a = id GROUP BY a, id HAVING count(*) > 1",
    "SELECT a, b FROM plain p GROUP BY a, b HAVING count(*) > (SELECT count(*) FROM strict WHERE c = p.a AND c = p.b)",
    "SELECT b FROM plain EXCEPT SELECT b FROM strict",
    "SELECT c FROM keyless EXCEPT ALL SELECT a FROM parted",
    "SELECT b FROM paired INTERSECT SELECT c FROM plain",
    "SELECT id FROM strict WHERE a NOT IN (SELECT c FROM parted WHERE id < 3)",
    "SELECT p.id FROM plain p LEFT JOIN strict s ON s.a = p.a AND p.b > 1 WHERE s.id IS NULL",
    "SELECT a, count(*) FROM plain FULL JOIN keyless USING (a) GROUP BY a",
];

/// Gives how many rules were sliced.
fn random_rules(seed: u64) -> i64 {
    let db = Db::new(generator::SCHEMA);
    let mut random = Generator::new(seed);
    if !seed.is_multiple_of(3) {
        make_full(&db, &generator::LEAVES);
    }
    (0..150).for_each(|_| drop(transact(&db, vec![random.change()])));
    for (i, query) in ALWAYS.iter().enumerate() {
        db.run(&format!("SELECT invariant.forbid('always{i}', $${query}$$)"));
    }
    for rule in 0..52 {
        let depth = random.rng.u32(..3) + u32::from(rule % 8 == 0);
        let query = if rule < 36 { random.query(depth, &[]) } else { random.shape(depth % 2) };
        // Postgres cannot run every full join, and some queries are too big to be worth it.
        let counted =
            db.try_rows(&format!("SELECT count(*) FROM ({query}) q HAVING count(*) < 300"));
        let Some(rows) =
            counted.unwrap_or_default().first().map(|rows| rows.parse::<u32>().unwrap())
        else {
            continue;
        };
        db.run(&match rule % 8 {
            1 | 2 => {
                format!(
                    "SELECT invariant.require('r{rule}', $${query}$$, at_least => {}, \
                     threshold => 1)",
                    rows.max(1)
                )
            }
            3 => format!("SELECT invariant.forbid('r{rule}', $${query}$$, at_most => {rows})"),
            4 => format!(
                "SELECT invariant.assert('r{rule}', $${}EXISTS ({query})$$)",
                random.pick(&["", "NOT "])
            ),
            _ => format!("SELECT invariant.forbid('r{rule}', $${query}$$)"),
        });
    }
    let monitor = db.monitor();
    db.agrees(&format!("the start of seed {seed}"));
    for _ in 0..60 {
        let transactions = if random.rng.u32(..4) == 0 { 4 } else { 1 };
        let ran: Vec<_> = (0..transactions)
            .map(|_| transact(&db, (0..random.rng.u32(1..4)).map(|_| random.change()).collect()))
            .collect();
        db.agrees(&format!("seed {seed}: {}", ran.join("\n")));
    }
    assert_no_fallback(&db, &monitor);
    let sliced = db.number(
        "SELECT count(*) FROM invariant.status WHERE name ~ '^r' \
         AND strategy IN ('stream', 'keyed', 'witness')",
    );
    monitor.terminate();
    let server = db.server.clone();
    let name = db.name.clone();
    drop(db);
    server.admin().run(&format!("DROP DATABASE {name} WITH (FORCE)"));
    sliced
}

/// So many, or as many as `GENERATE_SECONDS` has time for; and the one that CI has drawn.
fn seeds(count: u64) -> impl Iterator<Item = u64> {
    let began = Instant::now();
    let first = setting("SEED").unwrap_or(1);
    let seconds = setting("GENERATE_SECONDS");
    let fixed = (first..).take_while(move |&seed| {
        seconds
            .map_or(seed < first + count, |seconds| began.elapsed() < Duration::from_secs(seconds))
    });
    fixed.chain(setting("FRESH_SEED"))
}

#[test]
fn random_queries_that_mean_the_same_get_the_same_plan() {
    let mut strategies = BTreeSet::new();
    for seed in seeds(1) {
        let db = Db::new(generator::SCHEMA);
        let mut random = Generator::new(seed);
        (0..100).for_each(|_| drop(transact(&db, vec![random.change()])));
        for rule in 0..16 {
            let spellings = random.spellings();
            let plan = |(n, query): (usize, &String)| {
                let name = format!("r{rule}_{n}");
                db.run(&format!("SELECT invariant.forbid('{name}', $${query}$$)"));
                let plan = db.cli(&["explain", &name, "--json"]).succeeded();
                let plan: serde_json::Value = serde_json::from_str(&plan).unwrap();
                let rows = db.rows(&format!("{query} ORDER BY 1, 2"));
                (["strategy", "slices", "totals"].map(|part| plan[part].to_string()), rows)
            };
            let plans: Vec<_> = spellings.iter().enumerate().map(plan).collect();
            for (query, plan) in spellings.iter().zip(&plans) {
                assert_eq!(*plan, plans[0], "seed {seed}:\n{query}\n{}", spellings[0]);
            }
            strategies.insert(plans[0].0[0].clone());
        }
        let monitor = db.monitor();
        for _ in 0..30 {
            let ran = transact(&db, (0..random.rng.u32(1..4)).map(|_| random.change()).collect());
            db.agrees(&format!("seed {seed}: {ran}"));
        }
        assert_no_fallback(&db, &monitor);
    }
    assert!(strategies.len() > 1, "{strategies:?}");
}

#[test]
fn random_queries_agree_with_postgres() {
    let sliced: Vec<i64> = seeds(4).map(random_rules).collect();
    println!("{} seeds, with {} sliced rules", sliced.len(), sliced.iter().sum::<i64>());
    assert!(sliced.iter().sum::<i64>() >= 20 * sliced.len() as i64, "{sliced:?}");
}

#[test]
fn a_table_that_names_only_part_of_its_slice_looks_up_the_rest() {
    let (db, monitor) = Db::monitored(
        "CREATE TABLE customer (district int, id int, n int, PRIMARY KEY (district, id));
         CREATE TABLE orders (district int, id int, n int, PRIMARY KEY (district, id));
         CREATE TABLE line (district int, id int, n int, PRIMARY KEY (district, id, n))",
    );
    db.forbid(
        "r",
        "SELECT * FROM customer c WHERE c.n <> (SELECT count(*) FROM orders o JOIN line l \
         ON (l.district, l.id) = (o.district, o.id)
                                                WHERE (o.district, o.n) = (c.district, c.id))",
    );
    crate::support::assert_has(
        &db.cli(&["explain", "r"]).succeeded(),
        "public.line (district, id), through a lookup",
    );
    let mut rng = Rng::with_seed(setting("SEED").unwrap_or(1));
    for round in 0..300 {
        if round == 100 {
            make_full(&db, &["orders"]);
        }
        let change = |rng: &mut Rng| {
            let table = ["customer", "orders", "line"][rng.usize(..3)];
            let [a, b, c] = [2, 3, 3].map(|below| rng.u32(..below));
            match rng.u32(..5) {
                0 => format!("DELETE FROM {table} WHERE (district, id) = ({a}, {b});"),
                1 => format!(
                    "UPDATE {table} SET {} = {c} WHERE (district, id) = ({a}, {b});",
                    ["district", "id", "n"][rng.usize(..3)]
                ),
                _ => format!("INSERT INTO {table} VALUES ({a}, {b}, {c}) ON CONFLICT DO NOTHING;"),
            }
        };
        let changes: String = (0..rng.u32(1..4)).map(|_| change(&mut rng)).collect();
        db.try_rows(&changes).ok(); // a duplicate key changes nothing
        db.agrees(&changes);
    }
    assert_no_fallback(&db, &monitor);
}
