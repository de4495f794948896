//! Working off a backlog, beside `pg_recvlogical` throwing the same stream away.

use std::time::Instant;

use crate::{
    Bench,
    peer::Peer,
    samples::{Samples, table},
    support::{Db, Monitor},
};

pub const ROWS: u32 = 1_000_000;
/// One row in so many breaks a rule, and each must be found.
pub const PLANTED_EVERY: u32 = 10_000;

/// What a monitor takes to start on a backlog and work it off.
#[derive(Default)]
pub struct CatchUp {
    /// Until every rule and hold is in the filter, and the stream begins.
    pub start: Samples,
    /// From then until `sync` returns.
    pub stream: Samples,
    pub total: Samples,
    pub peak_mb: u64,
}

impl CatchUp {
    pub fn measure(&mut self, db: &Db) {
        db.server.admin().run("CHECKPOINT");
        let began = Instant::now();
        let monitor = Monitor::start(&db.url(), &[]);
        self.start.time(|| monitor.until_logged("monitoring slot"));
        self.stream.time(|| db.sync());
        self.total.add_time(began.elapsed());
        self.peak_mb = self.peak_mb.max(monitor.memory("VmHWM") / 1024);
        monitor.terminate();
    }
}

/// Runs the PL/pgSQL `statement` in a transaction of its own for each `low` of `rows`, in steps of
/// `each`.
pub fn write(db: &Db, rows: std::ops::Range<u32>, each: u32, statement: &str) {
    db.run(&format!(
        "DO $$ BEGIN FOR low IN {} .. {} BY {each} LOOP SET LOCAL synchronous_commit = off; \
         {statement}; COMMIT; END LOOP; END $$",
        rows.start,
        rows.end - 1
    ));
}

pub fn measure(bench: &mut Bench) {
    let rows = ROWS * bench.size;
    table(
        &format!("A backlog of {rows} rows under a stream rule, in ms"),
        "Rows a transaction | pginvariant | `pg_recvlogical` | Rate against it | Memory idle, \
         peak (MB)",
    );
    for each in [100, rows] {
        let db =
            Db::on(bench.server.clone(), "CREATE TABLE t (id int PRIMARY KEY, n int, note text)");
        db.run("SELECT invariant.forbid('r', 'SELECT id FROM t WHERE n < 0')");
        let monitor = db.monitor();
        let mut ours = CatchUp::default();
        let mut theirs = Samples::default();
        let idle = monitor.memory("VmRSS") / 1024;
        monitor.terminate();
        for round in 0..bench.rounds {
            let mut peer = Peer::discarding(&db);
            let insert = format!(
                "INSERT INTO t SELECT i, i % {PLANTED_EVERY} - 1, 'some text' \
                 FROM generate_series(low, low + {each} - 1) i"
            );
            write(&db, round * rows..(round + 1) * rows, each, &insert);
            ours.measure(&db);
            assert_eq!(
                db.status("r", "row_count, refreshes"),
                format!("{}|1", (round + 1) * rows / PLANTED_EVERY)
            );
            theirs.time(|| peer.catch_up());
        }
        let times = [
            ("pginvariant", ours.total.median() / 1000.0),
            ("pg_recvlogical", theirs.median() / 1000.0),
        ];
        println!(
            "| {each} | {} | {theirs} | {:.1}× | {idle}, {} |",
            ours.total,
            times[1].1 / times[0].1,
            ours.peak_mb
        );
        if each < rows {
            bench.chart.add(&format!("A backlog of {}M rows", bench.size), "s", &times);
        }
    }
}
