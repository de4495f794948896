//! Working off a backlog, beside `pg_recvlogical` throwing the same stream away.

use std::{sync::Arc, time::Instant};

use crate::{
    samples::Samples,
    support::{Db, Monitor, Output, Server},
};

const ROUNDS: usize = 3;
const ROWS: u32 = 1_000_000;
/// One row in so many breaks the rule, and each must be found.
const PLANTED_EVERY: u32 = 10_000;

pub fn measure(server: &Arc<Server>) {
    println!(
        "\nA backlog of {ROWS} rows under a stream rule, in ms: medians (least to most) of {ROUNDS} alternating rounds\n"
    );
    println!(
        "| Rows a transaction | pginvariant | `pg_recvlogical` | Rate against it | Memory idle, peak (MB) |\n|---|---|---|---|---|"
    );
    for each in [100, ROWS] {
        let db = Db::on(server.clone(), "CREATE TABLE t (id int PRIMARY KEY, n int, note text)");
        db.run("SELECT invariant.forbid('r', 'SELECT id FROM t WHERE n < 0')");
        let (mut ours, mut peer, mut memory) = (Samples::default(), Samples::default(), (0, 0));
        for round in 0..ROUNDS as u32 {
            let monitor = db.monitor();
            memory.0 = monitor.memory("VmRSS").max(memory.0);
            monitor.terminate();
            db.run("SELECT pg_create_logical_replication_slot('peer', 'pgoutput')");
            db.run(&format!(
                "DO $$ BEGIN FOR low IN {} .. {} BY {each} LOOP SET LOCAL synchronous_commit = off;
                   INSERT INTO t SELECT i, i % {PLANTED_EVERY} - 1, 'some text' FROM generate_series(low, low + {each} - 1) i; COMMIT;
                 END LOOP; END $$",
                round * ROWS,
                (round + 1) * ROWS - 1
            ));
            server.admin().run("CHECKPOINT");

            let mut recvlogical = server.client("pg_recvlogical");
            recvlogical.args(["-d", &db.url(), "-S", "peer", "--start", "-f", "/dev/null", "-F", "0", "--no-loop"]);
            recvlogical.args(["-o", "proto_version=1", "-o", "publication_names=pginvariant"]);
            recvlogical.args(["-E", &db.text("SELECT pg_current_wal_lsn()")]);
            peer.time(|| drop(Output::of(&mut recvlogical).succeeded()));
            db.until("NOT active FROM pg_replication_slots WHERE slot_name = 'peer'");
            db.run("SELECT pg_drop_replication_slot('peer')");

            let (began, monitor) = (Instant::now(), Monitor::start(&db.url(), &[]));
            db.sync();
            ours.add(began.elapsed());
            assert_eq!(db.status("r", "row_count, refreshes"), format!("{}|1", (round + 1) * ROWS / PLANTED_EVERY));
            memory.1 = monitor.memory("VmHWM").max(memory.1);
            monitor.terminate();
        }
        let rate = peer.percentile(50) / ours.percentile(50);
        println!(
            "| {each} | {} | {} | {rate:.1}× | {}, {} |",
            ours.spread(),
            peer.spread(),
            memory.0 / 1024,
            memory.1 / 1024
        );
    }
}
