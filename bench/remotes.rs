//! A rule over two servers, beside the same rule in one database.

use std::time::{Duration, Instant};

use crate::{
    Bench,
    ledger::pause,
    peer::Peer,
    pgbench::Writers,
    samples::{Samples, table},
    support::{Db, Monitor, Receiver, Remote, Server},
    writers::DURATION,
};

const ORDERS: u32 = 500_000;
const CHANGES: usize = 200;
const RULE: &str = "SELECT id FROM orders o WHERE total <> \
    (SELECT coalesce(sum(amount), 0) FROM billing.payment p WHERE p.order_id = o.id)";

/// The payments are `there`, which is at home if there is no remote.
struct Shop {
    home: Db,
    remote: Option<Remote>,
    payment: &'static str,
}

fn payments(table: &str, orders: u32) -> String {
    format!(
        "CREATE TABLE {table} (id bigserial PRIMARY KEY, order_id int NOT NULL,
                               amount int NOT NULL);
         INSERT INTO {table} (order_id, amount) SELECT generate_series(1, {orders}), 10;
         CREATE INDEX ON {table} (order_id); ANALYZE {table}"
    )
}

impl Shop {
    fn new(bench: &Bench, is_remote: bool) -> Self {
        let orders = ORDERS * bench.size;
        let home = Db::on(
            bench.server.clone(),
            &format!(
                "CREATE TABLE orders (id int PRIMARY KEY, total int NOT NULL);
                 INSERT INTO orders SELECT generate_series(1, {orders}), 10; ANALYZE orders"
            ),
        );
        if !is_remote {
            home.run(&format!("CREATE SCHEMA billing; {}", payments("billing.payment", orders)));
            return Self { home, remote: None, payment: "billing.payment" };
        }
        let server = Server::own("fsync = on\nshared_buffers = 1GB\nmax_wal_size = 16GB");
        let remote = Remote::on(server, &home, "billing", &payments("payment", orders));
        Self { home, remote: Some(remote), payment: "payment" }
    }

    fn there(&self) -> &Db {
        self.remote.as_ref().map_or(&self.home, |remote| remote)
    }

    /// Also gives the time of the first sweep.
    fn watch(&self) -> (Monitor, Duration) {
        let flag = self.remote.as_ref().map(Remote::flag);
        let monitor = self.home.monitor_with(&Vec::from_iter(flag.as_deref()));
        let began = Instant::now();
        self.home.forbid("paid", RULE);
        assert_eq!(self.home.state("paid"), "ok");
        (monitor, began.elapsed())
    }

    fn time_alarms(&self) -> Samples {
        let receiver = Receiver::start();
        receiver.add_to(&self.home, "bench");
        let mut times = Samples::default();
        for change in 0..CHANGES {
            let (order, amount) = (1 + change / 2 * 4_999, if change % 2 == 0 { 1 } else { -1 });
            let xid = self.there().text(&format!(
                "BEGIN; INSERT INTO {} (order_id, amount) VALUES ({order}, {amount});
                 SELECT pg_current_xact_id()",
                self.payment
            ));
            let sent = Instant::now();
            self.there().run("COMMIT");
            pause();
            let webhook = receiver.until_received(change + 1).swap_remove(change);
            assert_eq!(webhook.json["data"]["cause"][0]["xid"], xid);
            times.add_time(webhook.at - sent);
        }
        times
    }

    /// Payments that change no sum, so that each has its order read again.
    fn pay(&self) -> Writers {
        let script = format!(
            "\\set order random(1, {ORDERS})\n\
             INSERT INTO payment (order_id, amount) VALUES (:order, 5), (:order, -5);"
        );
        Writers::start(self.there(), &script, &[&["-M", "prepared"], &DURATION[..]].concat())
    }
}

pub fn measure(bench: &mut Bench) {
    table(
        &format!(
            "{} orders and their payments, from COMMIT sent to the webhook",
            ORDERS * bench.size
        ),
        "The payments are | Strategy | First sweep, s | p50, ms | p99 | Longest | Ratio of the p50s",
    );
    let mut at_home = None;
    for (is_remote, place) in [(false, "in the same database"), (true, "on another server")] {
        let shop = Shop::new(bench, is_remote);
        let (monitor, sweep) = shop.watch();
        let times = shop.time_alarms();
        println!(
            "| {place} | {} | {:.1} | {:.2} | {:.1} | {:.0} | {:.1}× |",
            shop.home.status("paid", "strategy"),
            sweep.as_secs_f64(),
            times.median(),
            times.percentile(99),
            times.percentile(100),
            times.median() / *at_home.get_or_insert(times.median()),
        );
        monitor.terminate();
        if is_remote {
            compare_writers(bench, &shop);
        }
    }
}

fn compare_writers(bench: &Bench, shop: &Shop) {
    let [mut ours, mut caught_up, mut peers] = <[Samples; 3]>::default();
    for _ in 0..bench.rounds {
        let (monitor, _) = shop.watch();
        ours.add(shop.pay().rate(|| ()));
        let began = Instant::now();
        shop.home.sync();
        caught_up.add(began.elapsed().as_secs_f64());
        assert_eq!(shop.home.status("paid", "state, strategy"), "ok|keyed");
        monitor.terminate();

        let mut peer = Peer::discarding(shop.there());
        peer.attach();
        peers.add(shop.pay().rate(|| ()));
    }
    table(
        "Payments on the other server by 8 writers",
        "With pginvariant, a second | With `pg_recvlogical` | Ratio | Then caught up in, s",
    );
    println!("| {ours} | {peers} | {:.2}× | {caught_up:.1} |", ours.median() / peers.median());
}
