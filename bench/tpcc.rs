//! What TPC-C's consistency conditions, all at once, cost its writers.

use crate::{
    Bench,
    peer::Peer,
    pgbench::Writers,
    support::Db,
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
