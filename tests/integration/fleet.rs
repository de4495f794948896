//! The shop's rules over three servers, against Postgres's own answer.

use std::{
    sync::atomic::AtomicBool,
    time::{Duration, Instant},
};

use fastrand::Rng;

use crate::{
    differential::{RULES, SCHEMA, assert_no_fallback, shop_change, transact},
    soak,
    support::{
        DROPPED_OBJECTS, Db, Finally, LOST_CONNECTIONS, Monitor, Remote, Server, expect_warnings,
        setting,
    },
};

/// The tables of each server, beginning with those at home.
const TABLES: [&[&str]; 3] =
    [&["customers", "orders", "carts"], &["products", "prices"], &["payments", "lines"]];

pub struct Fleet {
    pub home: Db,
    remotes: [Remote; 2],
}

impl Fleet {
    pub fn new() -> Self {
        let home = Db::on(Server::own(""), &SCHEMA);
        let view = home.text("SELECT pg_get_viewdef('order_balances')");
        let remotes = [("stock", TABLES[1]), ("billing", TABLES[2])].map(|(name, tables)| {
            let remote = Remote::on(Server::own(""), &home, name, &SCHEMA);
            for table in tables {
                home.run(&format!(
                    "DROP TABLE {table} CASCADE; ALTER FOREIGN TABLE {name}.{table} SET SCHEMA public"
                ));
            }
            remote
        });
        home.run(&format!("CREATE VIEW order_balances AS {view}"));
        home.run(&RULES);
        Self { home, remotes }
    }

    pub fn databases(&self) -> [&Db; 3] {
        [&self.home, &self.remotes[0], &self.remotes[1]]
    }

    pub fn monitor(&self) -> Monitor {
        let [stock, billing] = self.remotes.each_ref().map(Remote::flag);
        Monitor::start(&self.home.url(), &[&stock, &billing, "--audit-every", "4s"])
    }

    fn until_streamed(&self) {
        self.home.until("count(*) = 2 FROM invariant.remotes WHERE live");
        self.home.until("NOT EXISTS (SELECT FROM invariant.status WHERE reason ~ 'remote')");
    }
}

/// A transaction on one server's tables.
pub fn changes(server: usize, rng: &mut Rng) -> Vec<String> {
    let is_here = |sql: &String| sql.split(' ').take(3).any(|word| TABLES[server].contains(&word));
    let count = rng.usize(1..4);
    std::iter::repeat_with(|| shop_change(rng)).filter(is_here).take(count).collect()
}

/// Those that are polled believe each new row only after five seconds.
pub fn drop_polled_rules(db: &Db) {
    db.change("SELECT invariant.drop(name) FROM invariant.status WHERE strategy = 'poll'");
}

#[test]
fn the_shop_agrees_with_postgres_over_three_servers() {
    let fleet = Fleet::new();
    let monitor = fleet.monitor();
    fleet.home.sync();
    drop_polled_rules(&fleet.home);
    let mut rng = Rng::with_seed(setting("SEED").unwrap_or(1));
    for round in 0..setting("ROUNDS").unwrap_or(60) {
        let transactions = if round % 3 == 0 { 8 } else { 1 };
        let ran: Vec<String> = std::thread::scope(|scope| {
            let writers = fleet.databases().into_iter().enumerate().map(|(server, db)| {
                let (session, mut rng) = (db.session("monitor"), rng.fork());
                scope.spawn(move || {
                    let one = |_| transact(&session, changes(server, &mut rng)) + "\n";
                    (0..transactions).map(one).collect()
                })
            });
            writers.collect::<Vec<_>>().into_iter().map(|writer| writer.join().unwrap()).collect()
        });
        fleet.home.agrees(&ran.concat());
    }
    let resolved = "SELECT count(DISTINCT invariant) FROM invariant.events \
                    WHERE type = 'invariant.resolved' AND data -> 'cause' @> '[{\"database\": \"billing\"}]'";
    assert!(fleet.home.number(resolved) >= 3);
    assert_no_fallback(&fleet.home, &monitor);
}

#[test]
fn nothing_is_lost_whichever_of_three_servers_fails() {
    expect_warnings(LOST_CONNECTIONS);
    expect_warnings(DROPPED_OBJECTS);
    expect_warnings(&["could not be evaluated for", "keeps being started over"]);
    let lasts = Duration::from_secs(setting("SOAK_SECONDS").unwrap_or(15));
    let mut rng = Rng::with_seed(setting("SEED").unwrap_or(1));
    let fleet = Fleet::new();
    let mut monitor = fleet.monitor();
    fleet.home.sync();
    drop_polled_rules(&fleet.home);
    let done = AtomicBool::new(false);
    let began = Instant::now();

    std::thread::scope(|scope| {
        let _stops_writers = Finally(&done);
        for (server, db) in fleet.databases().into_iter().enumerate() {
            let statement = move |rng: &mut Rng| match rng.u32(..60) {
                0 => format!("VACUUM FULL {}", TABLES[server][0]),
                1 => format!("ALTER TABLE {} ALTER id TYPE int USING id + 0", TABLES[server][0]),
                _ => changes(server, rng).join("; "),
            };
            let (session, rng, done) = (db.session("monitor"), rng.fork(), &done);
            scope.spawn(move || {
                soak::work(session, rng, Duration::from_millis(30), done, statement)
            });
        }
        for fault in (0..).take_while(|&fault| fault < 7 || began.elapsed() < lasts) {
            // Half of the faults come while the last is still being recovered from.
            if fault % 2 == 0 {
                fleet.until_streamed();
            }
            std::thread::sleep(Duration::from_millis(rng.u64(500..2500)));
            let db = fleet.databases()[fault % 7 % 3];
            match fault % 7 {
                0..3 => {
                    db.server.stop(if rng.bool() { "fast" } else { "immediate" });
                    db.server.start().unwrap();
                    db.reconnect();
                }
                3..6 => db.run(
                    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity \
                     WHERE application_name ~ '^pginvariant|postgres_fdw' AND random() < 0.4",
                ),
                _ => monitor = fleet.monitor(),
            }
        }
    });

    fleet.until_streamed();
    // Its connections through postgres_fdw have ended with the other servers' restarts.
    fleet.home.reconnect();
    fleet.home.agrees("the soak");
    let events = fleet.home.number("SELECT count(*) FROM invariant.events");
    assert!(events > 20, "{events} events");
    monitor.terminate();
    crate::support::until("nothing is left there", || {
        fleet.remotes.iter().all(|remote| remote.traces() == "0|0")
    });
}
