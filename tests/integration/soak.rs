//! Everything at once: writers, holds, an operator and DDL, while the monitor, the server,
//! connections and the sink fail.

use std::{
    collections::BTreeSet,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

use fastrand::Rng;

use crate::{
    differential::{RULES, SCHEMA, shop_change},
    slots::UNBOUNDED,
    support::{
        DROPPED_OBJECTS, Db, Finally, LOST_CONNECTIONS, Monitor, Receiver, Server, Session,
        expect_warnings, setting,
    },
};

const DDL: [&str; 10] = [
    "ALTER TABLE orders REPLICA IDENTITY FULL",
    "ALTER TABLE orders REPLICA IDENTITY DEFAULT",
    "ALTER TABLE payments REPLICA IDENTITY FULL",
    "ALTER TABLE lines ALTER price TYPE numeric USING price + 1",
    "ALTER TABLE customers ADD IF NOT EXISTS extra int DEFAULT 1",
    "ALTER TABLE customers DROP IF EXISTS extra",
    "CREATE TABLE fresh (LIKE prices INCLUDING ALL); INSERT INTO fresh TABLE prices; \
     DROP TABLE prices; ALTER TABLE fresh RENAME TO prices",
    "CLUSTER products USING products_pkey",
    "SELECT invariant.pause('overpaid')",
    "SELECT invariant.resume('overpaid')",
];

type Statement = fn(&mut Rng) -> String;

fn holder_call(rng: &mut Rng) -> String {
    match (rng.u32(..20), rng.u32(1..6)) {
        (process, 1) => format!("SELECT invariant.finish('p{process}')"),
        (process, 2) => format!("SELECT invariant.reach('p{process}', 'pay')"),
        (process, _) => {
            format!(
                r#"SELECT invariant.reach('p{process}', 'cart', '{{"product": {}}}', ttl => '5 s')"#,
                rng.u32(1..6)
            )
        }
    }
}

fn operator_call(rng: &mut Rng) -> String {
    let call = match rng.u32(..8) {
        0 | 1 => "acknowledge(name)",
        2 => "acknowledge(name, ttl => '1 s')",
        3 => "unacknowledge(name)",
        4 | 5 => "silence(name, '2 s')",
        6 => "unsilence(name)",
        _ => "redeliver('sink')",
    };
    format!(
        "SELECT invariant.{call} FROM invariant.status \
         WHERE kind = 'forbid' AND abs(hashtext(name)) % 8 = {}",
        rng.u32(..8)
    )
}

/// Statements may collide with each other and lose their server, but never fail because of the
/// monitor.
pub fn work(
    db: Session,
    mut rng: Rng,
    pause: Duration,
    done: &AtomicBool,
    statement: impl Fn(&mut Rng) -> String,
) {
    while !done.load(Ordering::Relaxed) {
        let sql = statement(&mut rng);
        match db.try_rows(&sql) {
            Err(error)
                if error.starts_with("57P") || !error.starts_with(|c: char| c.is_ascii_digit()) =>
            {
                db.reconnect()
            }
            // A key, a NOT NULL, a deadlock among writers, or a table that was swapped while they
            // waited for it.
            Err(error) => assert!(
                ["23505", "23502", "40P01", "42P01"].iter().any(|code| error.starts_with(code)),
                "{error}\nin: {sql}"
            ),
            Ok(_) => {}
        }
        std::thread::sleep(pause);
    }
}

#[test]
fn nothing_is_lost_or_invented_whatever_fails() {
    let db = soak(Server::own(""));
    assert_eq!(db.gaps(), 0);
}

#[test]
fn nothing_lasting_is_lost_or_invented_with_a_temporary_slot() {
    expect_warnings(&["changes were lost"]);
    let db = soak(Server::own(UNBOUNDED));
    assert!(db.gaps() > 0);
    db.until("NOT EXISTS (SELECT FROM pg_replication_slots)");
}

/// The monitor has been killed when this returns.
fn soak(server: Arc<Server>) -> Db {
    expect_warnings(LOST_CONNECTIONS);
    expect_warnings(DROPPED_OBJECTS);
    expect_warnings(&["HTTP 500", "could not be evaluated for", "keeps being started over"]);
    let seconds = setting("SOAK_SECONDS").unwrap_or(15);
    let seed = setting("SEED").unwrap_or(1);
    let db = Db::on(server, &SCHEMA);
    let receiver = Receiver::start();
    let mut rng = Rng::with_seed(seed);
    db.run(&RULES);
    db.run(
        "SELECT invariant.require('in_stock', 'SELECT FROM products WHERE id = $1 \
         AND stock > 0', params => '{product}', starts_at => 'cart', ends_at => 'pay')",
    );
    receiver.add_to(&db, "sink");
    let start = || Monitor::start(&db.url(), &["--audit-every", "2s"]);
    let mut monitor = start();
    let done = AtomicBool::new(false);
    let began = Instant::now();
    let mut memory = Vec::new();
    db.sync();

    std::thread::scope(|scope| {
        let _stops_writers = Finally(&done);
        let transaction = |rng: &mut Rng| {
            (0..rng.u32(1..4)).map(|_| shop_change(rng)).collect::<Vec<_>>().join("; ")
        };
        let ddl = |rng: &mut Rng| DDL[rng.usize(..DDL.len())].to_owned();
        let jobs: [(Statement, u64); 5] = [
            (transaction, 20),
            (transaction, 20),
            (holder_call, 20),
            (operator_call, 200),
            (ddl, 700),
        ];
        for (statement, pause) in jobs {
            let session = db.session("monitor");
            let rng = rng.fork();
            let done = &done;
            scope.spawn(move || work(session, rng, Duration::from_millis(pause), done, statement));
        }
        // The monitor is killed only in the first half, so that the second shows what its memory
        // does.
        for fault in (0..)
            .map(|turn| turn % 6)
            .take_while(|_| began.elapsed() < Duration::from_secs(seconds))
        {
            for _ in 0..rng.u64(3..25).min(seconds) {
                std::thread::sleep(Duration::from_millis(100));
                if began.elapsed() > Duration::from_secs(seconds * 6 / 10) {
                    memory.push(monitor.memory("VmRSS"));
                }
            }
            receiver.answer(200);
            match fault {
                0 | 3 if began.elapsed() < Duration::from_secs(seconds / 2) => monitor = start(),
                1 => {
                    db.server.stop(if rng.bool() { "fast" } else { "immediate" });
                    db.server.start().unwrap();
                    db.reconnect();
                }
                2 => db.run(
                    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity \
                     WHERE application_name = 'pginvariant' AND random() < 0.4",
                ),
                4 => receiver.answer(500),
                _ => {}
            }
        }
    });

    receiver.answer(200);
    db.run("SELECT invariant.resume('overpaid'), invariant.unsilence(NULL)");
    db.change("SELECT invariant.unacknowledge(name) FROM invariant.status");
    db.agrees("the soak");
    let unreported = "SELECT id FROM invariant.holds h WHERE state = 'active' \
         AND NOT EXISTS (SELECT FROM products WHERE id = (params ->> 'product')::int AND stock > 0)
                      UNION ALL SELECT id FROM invariant.holds h WHERE state = 'violated' \
                      AND (SELECT count(*) FROM invariant.events WHERE hold = h.id) <> 1";
    assert_eq!(db.text(unreported), "");
    db.until("NOT EXISTS (SELECT FROM invariant.deliveries WHERE state <> 'delivered')");
    let events: BTreeSet<String> =
        db.rows("SELECT event FROM invariant.deliveries").into_iter().collect();
    let received = receiver
        .requests()
        .into_iter()
        .filter(|request| request.status == 200)
        .map(|request| request.json["data"]["id"].to_string());
    assert!(events.is_subset(&received.collect()));
    let violated = db.rows("SELECT name FROM invariant.status WHERE state = 'violated'");
    assert_eq!(receiver.open_alerts(), violated.into_iter().collect());
    assert!(db.number("SELECT count(*) FROM invariant.events WHERE silenced") > 0);
    assert!(events.len() > 100, "{} events", events.len());

    assert!(memory.len() >= 10, "too few samples: {memory:?}");
    let third = memory.len() / 3;
    let early = memory[..third].iter().max().unwrap();
    let late = memory[memory.len() - third..].iter().max().unwrap();
    println!("{} events; resident kB over the second half: {early}, then {late}", events.len());
    assert!(*late < early + 10_000);
    db
}
