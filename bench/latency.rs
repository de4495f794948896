//! From `COMMIT` sent to the webhook received, beside the least that any consumer of the stream needs.

use std::{
    io::{BufRead, BufReader},
    process::Stdio,
    sync::{Arc, mpsc},
    time::Instant,
};

use crate::{ledger::Ledger, samples::Samples, support::Server};

const ROUNDS: usize = 5;
const CHANGES: usize = 100;

pub fn measure(server: &Arc<Server>) {
    let mut ledger = Ledger::new(server, 200_000);
    let (mut ours, mut peer, mut ratios) = (Samples::default(), Samples::default(), Vec::new());
    for _ in 0..ROUNDS {
        let (mut watcher, mut round) = (ledger.watch(), [Samples::default(), Samples::default()]);
        for _ in 0..CHANGES {
            let took = watcher.time_change(&mut ledger);
            [&mut ours, &mut round[0]].into_iter().for_each(|samples| samples.add(took));
        }
        ledger.db.until("bool_and(state = 'delivered') FROM invariant.deliveries");
        drop(watcher);
        for took in time_recvlogical(&mut ledger) {
            [&mut peer, &mut round[1]].into_iter().for_each(|samples| samples.add(took));
        }
        ratios.push(round[0].percentile(50) / round[1].percentile(50));
    }
    ratios.sort_by(f64::total_cmp);

    println!("\nFrom COMMIT sent, in ms: {ROUNDS} alternating rounds of {CHANGES} changes, keyed rule, fsync on\n");
    println!("| To | p50 | p99 |\n|---|---|---|");
    for (name, samples) in [("pginvariant's webhook", &ours), ("`pg_recvlogical`'s output", &peer)] {
        println!("| {name} | {:.2} | {:.2} |", samples.percentile(50), samples.percentile(99));
    }
    println!(
        "\nRatio of the medians: {:.1} (rounds from {:.1} to {:.1})",
        ratios[ROUNDS / 2],
        ratios[0],
        ratios[ROUNDS - 1]
    );
}

fn time_recvlogical(ledger: &mut Ledger) -> Vec<std::time::Duration> {
    ledger.db.run("SELECT pg_create_logical_replication_slot('peer', 'test_decoding')");
    let mut command = ledger.db.server.client("pg_recvlogical");
    let mut peer = command
        .args(["-d", &ledger.db.url(), "-S", "peer", "--start", "--no-loop", "-f", "-"])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (output, (sender, commits)) = (BufReader::new(peer.stdout.take().unwrap()), mpsc::channel());
    std::thread::spawn(move || {
        output.lines().map_while(Result::ok).try_for_each(|line| sender.send((line, Instant::now())))
    });
    ledger.db.until("active FROM pg_replication_slots WHERE slot_name = 'peer'");

    let time = |_| {
        let (xid, sent) = ledger.change();
        commits.iter().find(|(line, _)| *line == format!("COMMIT {xid}")).unwrap().1 - sent
    };
    let times = (0..CHANGES).map(time).collect();
    peer.kill().unwrap();
    peer.wait().unwrap();
    ledger.db.until("NOT active FROM pg_replication_slots WHERE slot_name = 'peer'");
    ledger.db.run("SELECT pg_drop_replication_slot('peer')");
    times
}
