//! What TPC-C's consistency conditions, all at once, cost its writers, and how soon they alarm.

use crate::{
    Bench,
    latency::{self, CHANGES},
    ledger::{commit, pause},
    peer::Peer,
    pgbench::Writers,
    support::{Db, Receiver},
    writers::{self, DURATION, Setup},
};

pub fn example(file: &str) -> String {
    std::fs::read_to_string(format!("{}/examples/tpcc/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn work(db: &Db) -> Writers {
    Writers::start(db, &example("fixed.sql"), &DURATION)
}

pub fn measure(bench: &mut Bench) {
    let setups: [Setup<Db>; _] = [
        ("pginvariant", |db| {
            let _monitor = db.monitor();
            db.change(&example("invariants.sql"));
            let rate = work(db).rate(|| db.sync());
            assert_eq!(db.number("SELECT count(*) FROM invariant.events"), 0);
            db.change("UPDATE warehouse SET w_ytd = w_ytd + 1");
            assert!(db.number("SELECT count(*) FROM invariant.violations") > 0);
            rate
        }),
        ("`pg_recvlogical`", |db| {
            let mut peer = Peer::discarding(db);
            peer.attach();
            work(db).rate(|| ())
        }),
        ("nothing", |db| work(db).rate(|| ())),
    ];
    writers::compare(bench, "TPC-C by 8 writers", &setups, |bench| {
        Db::on(bench.server.clone(), &example("schema.sql"))
    });
}

/// Each break is a new order without its lines, and so of a key that is not in memory.
pub fn measure_latency(bench: &mut Bench) {
    latency::header("a new key under TPC-C's rules", "Load");
    let server = bench.server.clone();
    latency::report(bench, "TPC-C, 300 a second", || {
        let db = Db::on(server.clone(), &example("schema.sql"));
        let monitor = db.monitor();
        db.run("ALTER TABLE orders DROP CONSTRAINT orders_o_w_id_o_d_id_o_c_id_fkey");
        db.change(&example("invariants.sql"));
        let receiver = Receiver::start();
        receiver.add_to(&db, "bench");
        let _load = Writers::start(&db, &example("fixed.sql"), &["-T", "3600", "-R", "300"]);
        let mut order = 0;
        let mut break_rule = || {
            db.run(&format!("DELETE FROM orders WHERE (o_w_id, o_d_id, o_id) = (9, 1, {order})"));
            order += 1;
            pause();
            commit(&db, &format!("INSERT INTO orders VALUES (9, 1, {order}, 1, now(), 1, 5)"))
        };
        // No other rule minds an order of a warehouse that does not exist. Every other webhook resolves.
        let time = |number| {
            let (xid, sent) = break_rule();
            pause();
            let webhook = receiver.until_received(2 * number + 1).swap_remove(2 * number);
            assert_eq!(webhook.json["data"]["cause"][0]["xid"], xid);
            webhook.at - sent
        };
        let webhooks = (0..CHANGES).map(time).collect();
        drop(monitor);
        [webhooks, latency::time_peer(&db, break_rule)]
    });
}
