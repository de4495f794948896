//! Starting many holds, beside running each one's query once.

use std::sync::Arc;

use crate::{
    samples::Samples,
    support::{Db, Server},
};

const ROUNDS: usize = 3;
const HOLDS: u32 = 100_000;

pub fn measure(server: &Arc<Server>) {
    let (mut ours, mut peer, mut memory) = (Samples::default(), Samples::default(), 0);
    for _ in 0..ROUNDS {
        let schema = format!(
            "CREATE TABLE room (id int PRIMARY KEY, hotel_id int, price numeric);
             INSERT INTO room SELECT i, i % {HOLDS}, 20 FROM generate_series(1, 3 * {HOLDS}) i; CREATE INDEX ON room (hotel_id); ANALYZE room;
             SELECT invariant.require('free', 'SELECT FROM room WHERE hotel_id = $1 AND price < $2', params => '{{hotel,budget}}')"
        );
        let db = Db::on(server.clone(), &schema);
        let monitor = db.monitor();
        let each =
            |statement: &str| format!("DO $$ BEGIN FOR i IN 0 .. {HOLDS} - 1 LOOP {statement}; END LOOP; END $$");
        peer.time(|| db.run(&each("EXECUTE 'SELECT FROM room WHERE hotel_id = $1 AND price < $2' USING i, 30")));
        ours.time(|| db.change(&each("PERFORM invariant.hold('free', jsonb_build_object('hotel', i, 'budget', 30))")));
        memory = monitor.memory("VmHWM").max(memory);

        db.change("UPDATE room SET price = 40 WHERE hotel_id % 1000 = 0");
        assert_eq!(
            db.number("SELECT count(*) FROM invariant.events WHERE type = 'hold.violated'"),
            i64::from(HOLDS / 1000)
        );
    }
    println!("\nStarting {HOLDS} holds, in ms: medians (least to most) of {ROUNDS} alternating rounds\n");
    println!(
        "| `hold` for each, then `sync` | `EXECUTE` of each query | Ratio | Peak memory (MB) |\n|---|---|---|---|"
    );
    println!(
        "| {} | {} | {:.1} | {} |",
        ours.spread(),
        peer.spread(),
        ours.percentile(50) / peer.percentile(50),
        memory / 1024
    );
}
