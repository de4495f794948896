//! Working off a backlog under many rules, beside the same under one.

use crate::{
    Bench,
    backlog::{self, CatchUp, PLANTED_EVERY, ROWS},
    samples::table,
    support::Db,
};

pub fn measure(bench: &mut Bench) {
    let mut setups = [(100 * bench.size, 10), (1, 1)].map(|(tables, each)| {
        let db = Db::on(bench.server.clone(), "");
        for table in 0..tables {
            db.run(&format!(
                "CREATE TABLE t{table} (id int PRIMARY KEY, n int, note text);
                 SELECT invariant.forbid('t{table}_' || r, format('SELECT id FROM t{table} \
                 WHERE n < -%s AND n >= -%s', r, r + 1))
                 FROM generate_series(0, {each} - 1) r"
            ));
        }
        db.monitor().terminate();
        (db, tables, tables * each, CatchUp::default())
    });
    for round in 0..bench.rounds {
        for (db, tables, _, times) in &mut setups {
            // The planted rows go round the tables too.
            let insert = format!(
                "EXECUTE format('INSERT INTO t%s \
                 SELECT i, i %% {PLANTED_EVERY} - 1, ''some text'' \
                 FROM generate_series($1, $1 + 99) i',
                                (low / 100 + low / {PLANTED_EVERY}) % {tables}) USING low"
            );
            backlog::write(db, round * ROWS..(round + 1) * ROWS, 100, &insert);
            times.measure(db);
            assert_eq!(
                db.number("SELECT count(*) FROM invariant.violations"),
                i64::from((round + 1) * ROWS / PLANTED_EVERY)
            );
        }
    }
    table(
        &format!("A backlog of {ROWS} rows under many stream rules, in ms"),
        "Rules | Tables | Start-up | Backlog | Rate against one rule | Peak memory (MB)",
    );
    let [(_, _, rules, many), (.., one)] = &setups;
    for (_, tables, rules, CatchUp { start, stream, peak_mb, .. }) in &setups {
        println!(
            "| {rules} | {tables} | {start} | {stream} | {:.2}× | {peak_mb} |",
            one.stream.median() / stream.median()
        );
    }
    let bars = [
        (&*format!("{rules} rules"), many.stream.median() / 1000.0),
        ("1 rule", one.stream.median() / 1000.0),
    ];
    bench.chart.add("A backlog of 1M rows, by rules", "s", &bars);
}
