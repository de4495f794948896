//! Many holds: starting them, beside running each one's query once; and working off a backlog under
//! them, beside the same under a few.

use crate::{
    Bench,
    backlog::{self, CatchUp, ROWS},
    samples::{Samples, table},
    support::Db,
};

const HOLDS: u32 = 100_000;

/// Each hotel has three cheap rooms, and there are `ROWS` dear ones among them all.
fn hotels(bench: &Bench) -> Db {
    let hotels = HOLDS * bench.size;
    let schema = format!(
        "CREATE TABLE room (id int PRIMARY KEY, hotel_id int, price numeric);
         INSERT INTO room SELECT -i, i % {hotels}, 20 FROM generate_series(1, 3 * {hotels}) i;
         INSERT INTO room SELECT i, i % {hotels}, 90 FROM generate_series(0, {ROWS} - 1) i;
         CREATE INDEX ON room (hotel_id, price); ANALYZE room;
         SELECT invariant.require('free', 'SELECT FROM room WHERE hotel_id = $1 \
         AND price < $2', params => '{{hotel,budget}}')"
    );
    Db::on(bench.server.clone(), &schema)
}

fn for_each(hotels: u32, statement: &str) -> String {
    format!("DO $$ BEGIN FOR i IN 0 .. {hotels} - 1 LOOP {statement}; END LOOP; END $$")
}

fn hold(db: &Db, hotels: u32) {
    db.change(&for_each(
        hotels,
        "PERFORM invariant.hold('free', jsonb_build_object('hotel', i, 'budget', 30))",
    ));
}

fn violated(db: &Db) -> u32 {
    db.number("SELECT count(*) FROM invariant.events WHERE type = 'hold.violated'") as u32
}

pub fn measure(bench: &mut Bench) {
    measure_starting(bench);
    measure_backlog(bench);
}

fn measure_starting(bench: &mut Bench) {
    let holds = HOLDS * bench.size;
    let [mut ours, mut dynamic, mut cached] = <[Samples; 3]>::default();
    let mut memory = 0;
    for _ in 0..bench.rounds {
        let db = hotels(bench);
        let monitor = db.monitor();
        let execute = "EXECUTE 'SELECT FROM room WHERE hotel_id = $1 AND price < $2' USING i, 30";
        dynamic.time(|| db.run(&for_each(holds, execute)));
        cached.time(|| {
            db.run(&for_each(holds, "PERFORM FROM room WHERE hotel_id = i AND price < 30"))
        });
        ours.time(|| hold(&db, holds));
        memory = memory.max(monitor.memory("VmHWM") / 1024);

        db.change("UPDATE room SET price = 40 WHERE hotel_id % 1000 = 0");
        assert_eq!(violated(&db), holds / 1000);
    }
    table(
        &format!("Starting {holds} holds, in ms; the monitor's peak memory was {memory} MB"),
        "From PL/pgSQL | Time | Ratio",
    );
    let all = [
        ("`hold`, then `sync`", &ours),
        ("`EXECUTE` of the query", &dynamic),
        ("`PERFORM` of the query", &cached),
    ];
    all.iter().for_each(|(name, times)| {
        println!("| {name} | {times} | {:.1} |", ours.median() / times.median())
    });
    bench.chart.add(
        &format!("Starting {holds} holds"),
        "s",
        &all.map(|(name, times)| (name, times.median() / 1000.0)),
    );
}

fn measure_backlog(bench: &mut Bench) {
    let mut setups = [HOLDS * bench.size, 10].map(|holds| {
        let db = hotels(bench);
        let monitor = db.monitor();
        hold(&db, holds);
        monitor.terminate();
        (db, holds, CatchUp::default())
    });
    for round in 0..bench.rounds {
        for (db, _, times) in &mut setups {
            backlog::write(
                db,
                0..ROWS,
                100,
                "UPDATE room SET price = price + 1 WHERE id BETWEEN low AND low + 99",
            );
            db.run(&format!("UPDATE room SET price = 40 WHERE hotel_id = {round}"));
            times.measure(db);
            assert_eq!(violated(db), round + 1);
        }
    }
    table(
        &format!("A backlog of {ROWS} updates under holds, in ms"),
        "Holds | Start-up | Backlog | Rate against 10 holds | Peak memory (MB)",
    );
    let [(_, holds, many), (.., few)] = &setups;
    for (_, holds, CatchUp { start, stream, peak_mb, .. }) in &setups {
        println!(
            "| {holds} | {start} | {stream} | {:.2}× | {peak_mb} |",
            few.stream.median() / stream.median()
        );
    }
    let bars = [
        (&*format!("{holds} holds"), many.stream.median() / 1000.0),
        ("10 holds", few.stream.median() / 1000.0),
    ];
    bench.chart.add("A backlog of 1M rows, by holds", "s", &bars);
}
