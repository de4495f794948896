//! From `COMMIT` sent to the webhook received, beside the least that any consumer of the stream
//! needs.

use std::{
    io::{BufRead, BufReader},
    sync::mpsc,
    time::{Duration, Instant},
};

use crate::{
    Bench,
    ledger::{ENTRIES, Ledger},
    peer::Peer,
    pgbench::Writers,
    samples::{Samples, table},
    support::Db,
};

pub const CHANGES: usize = 200;
const WARM_UP: Duration = Duration::from_secs(25);

pub fn measure(bench: &mut Bench) {
    header(&format!("{} entries", ENTRIES * bench.size), "Load");
    let ledger = Ledger::new(&bench.server, ENTRIES * bench.size);
    compare(bench, &ledger, "idle", || None);
    let load = || Some(ledger.transfer(&["-T", "3600", "-R", "1000"]));
    compare(bench, &ledger, "1,000 transfers a second", load);
    let warm_load = || load().inspect(|_| std::thread::sleep(WARM_UP));
    compare(bench, &ledger, "the same, once its keys are in memory", warm_load);
}

pub fn header(what: &str, first_column: &str) {
    table(
        &format!("From COMMIT sent, in ms: {CHANGES} changes a round, {what}"),
        &format!(
            "{first_column} | Webhook p50 | p99 | Longest | `pg_recvlogical` p50 | p99 | Ratio of the p50s"
        ),
    );
}

/// Each round starts a monitor, which has nothing in memory.
pub fn compare(bench: &mut Bench, ledger: &Ledger, case: &str, load: impl Fn() -> Option<Writers>) {
    report(bench, case, || {
        let mut watcher = ledger.watch();
        let _load = load();
        let webhooks = (0..CHANGES).map(|_| watcher.time_change(ledger)).collect();
        ledger.db.until("bool_and(state = 'delivered') FROM invariant.deliveries");
        drop(watcher);
        [webhooks, time_peer(&ledger.db, || ledger.change())]
    });
}

/// A round gives our times, and then the peer's.
pub fn report(bench: &mut Bench, case: &str, round: impl Fn() -> [Vec<Duration>; 2]) {
    let [mut ours, mut peer, mut ratios] = <[Samples; 3]>::default();
    for _ in 0..bench.rounds {
        let [webhooks, commits] = round();
        let medians = [(webhooks, &mut ours), (commits, &mut peer)].map(|(times, all)| {
            let mut round = Samples::default();
            for time in times {
                round.add_time(time);
                all.add_time(time);
            }
            round.median()
        });
        ratios.add(medians[0] / medians[1]);
    }
    println!(
        "| {case} | {:.2} | {:.1} | {:.0} | {:.2} | {:.1} | {ratios:.1} |",
        ours.median(),
        ours.percentile(99),
        ours.percentile(100),
        peer.median(),
        peer.percentile(99),
    );
    let bars = [("pginvariant", ours.median()), ("pg_recvlogical", peer.median())];
    bench.chart.add(&format!("Commit to alarm, p50: {case}"), "ms", &bars);
}

/// `change` commits something, and gives its id and when its `COMMIT` was sent.
pub fn time_peer(db: &Db, mut change: impl FnMut() -> (String, Instant)) -> Vec<Duration> {
    let mut peer = Peer::printing(db);
    let output = BufReader::new(peer.attach().stdout.take().unwrap());
    let (sender, commits) = mpsc::channel();
    std::thread::spawn(move || {
        output
            .lines()
            .map_while(Result::ok)
            .try_for_each(|line| sender.send((line, Instant::now())))
    });
    let time = |_| {
        let (xid, sent) = change();
        commits.iter().find(|(line, _)| *line == format!("COMMIT {xid}")).unwrap().1 - sent
    };
    (0..CHANGES).map(time).collect()
}
