//! From `COMMIT` sent to the webhook received, beside the least that any consumer of the stream needs.

use std::{
    io::{BufRead, BufReader},
    sync::mpsc,
    time::{Duration, Instant},
};

use crate::{
    Bench,
    ledger::{ENTRIES, Ledger},
    peer::Peer,
    samples::{Samples, table},
};

const CHANGES: usize = 200;

pub fn measure(bench: &mut Bench) {
    table(
        &format!("From COMMIT sent, in ms: {CHANGES} changes a round, keyed rule, {} entries", ENTRIES * bench.size),
        "Other transfers a second | Webhook p50 | p99 | `pg_recvlogical` p50 | p99 | Ratio of the p50s",
    );
    for load in [0, 1000] {
        let ledger = Ledger::new(&bench.server, ENTRIES * bench.size);
        let start_load = || (load > 0).then(|| ledger.transfer(&["-T", "3600", "-R", &load.to_string()]));
        let [mut ours, mut peer, mut ratios] = <[Samples; 3]>::default();
        for _ in 0..bench.rounds {
            let (mut watcher, _load) = (ledger.watch(), start_load());
            let webhooks: Vec<_> = (0..CHANGES).map(|_| watcher.time_change(&ledger)).collect();
            ledger.db.until("bool_and(state = 'delivered') FROM invariant.deliveries");
            drop(watcher);
            let medians = [(webhooks, &mut ours), (time_peer(&ledger), &mut peer)].map(|(times, all)| {
                let mut round = Samples::default();
                times.into_iter().for_each(|time| [&mut round, all].into_iter().for_each(|each| each.add_time(time)));
                round.median()
            });
            ratios.add(medians[0] / medians[1]);
        }
        let [ours_99, peer_99] = [&ours, &peer].map(|samples| samples.percentile(99));
        println!(
            "| {load} | {:.2} | {ours_99:.2} | {:.2} | {peer_99:.2} | {ratios:.1} |",
            ours.median(),
            peer.median()
        );
        let title = if load > 0 { "Commit to alarm under load, p50" } else { "Commit to alarm, p50" };
        bench.chart.add(title, "ms", &[("pginvariant", ours.median()), ("pg_recvlogical", peer.median())]);
    }
}

fn time_peer(ledger: &Ledger) -> Vec<Duration> {
    let mut peer = Peer::printing(&ledger.db);
    let (output, (sender, commits)) = (BufReader::new(peer.attach().stdout.take().unwrap()), mpsc::channel());
    std::thread::spawn(move || {
        output.lines().map_while(Result::ok).try_for_each(|line| sender.send((line, Instant::now())))
    });
    let time = |_| {
        let (xid, sent) = ledger.change();
        commits.iter().find(|(line, _)| *line == format!("COMMIT {xid}")).unwrap().1 - sent
    };
    (0..CHANGES).map(time).collect()
}
