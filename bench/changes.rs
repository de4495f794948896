//! Rules on changes: a backlog beside the same under a `stream` rule, and one huge update beside a
//! small one.

use crate::{
    Bench,
    backlog::{self, CatchUp, PLANTED_EVERY, ROWS},
    samples::{Samples, table},
    support::Db,
};

const TABLE: &str = "CREATE TABLE t (id int PRIMARY KEY, n int, note text)";

pub fn measure_backlog(bench: &mut Bench) {
    let rows = ROWS * bench.size;
    let on_changes =
        |condition| format!("forbid_change('r', 't', $${condition}$$, ops => '{{insert}}')");
    let rules = [
        ("`stream`", "forbid('r', 'SELECT id FROM t WHERE n < 0')".to_owned()),
        ("on changes, judged by the monitor", on_changes("new.n < 0")),
        ("on changes, judged by Postgres", on_changes("new.n::text ~ '^-'")),
    ];
    let mut setups = rules.map(|(name, rule)| (name, rule, CatchUp::default()));
    let insert = format!(
        "INSERT INTO t SELECT i, i % {PLANTED_EVERY} - 1, 'some text' \
         FROM generate_series(low, low + 99) i"
    );
    for _ in 0..bench.rounds {
        for (_, rule, times) in &mut setups {
            // An older slot would have to pass over the backlogs of the others.
            let db = Db::on(bench.server.clone(), TABLE);
            db.run(&format!("SELECT invariant.{rule}"));
            db.monitor().terminate();
            backlog::write(&db, 0..rows, 100, &insert);
            times.measure(&db);
            assert_eq!(db.status("r", "row_count"), (rows / PLANTED_EVERY).to_string());
        }
    }
    table(
        &format!("A backlog of {rows} rows under a rule on changes, in ms"),
        "Rule | Backlog | Rate against `stream` | Peak memory (MB)",
    );
    let stream = setups[0].2.total.median();
    for (name, _, CatchUp { total, peak_mb, .. }) in &setups {
        println!("| {name} | {total} | {:.2}× | {peak_mb} |", stream / total.median());
    }
}

pub fn measure_huge_update(bench: &mut Bench) {
    table(
        "One UPDATE of which every row is forbidden",
        "Rows | Counted | From COMMIT to `sync`, in ms | Peak memory (MB) | Against the smallest",
    );
    let mut smallest = None;
    // The one in the middle has more rows than are stored, so memory should stop growing there.
    for rows in [1_000, 200_000, ROWS * bench.size] {
        let [mut times, mut peaks_mb] = <[Samples; 2]>::default();
        let mut counted = 0;
        for _ in 0..bench.rounds {
            let db = Db::on(bench.server.clone(), TABLE);
            db.run(&format!(
                "INSERT INTO t SELECT generate_series(1, {rows}), 0, 'some text';
                 SELECT invariant.forbid_change('r', 't')"
            ));
            let monitor = db.monitor();
            db.run("UPDATE t SET n = 1");
            times.time(|| db.sync());
            peaks_mb.add(monitor.memory("VmHWM") as f64 / 1024.0);
            counted = db.number("SELECT row_count FROM invariant.status");
            assert_eq!(counted, i64::from(rows));
            monitor.terminate();
        }
        let ratio = peaks_mb.median() / *smallest.get_or_insert(peaks_mb.median());
        println!("| {rows} | {counted} | {times} | {peaks_mb} | {ratio:.2}× |");
    }
}
