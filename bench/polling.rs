//! What teams do today: the same rule on a timer. One minute each, under the ledger's writers.

use std::{
    thread::sleep,
    time::{Duration, Instant},
};

use crate::{
    Bench,
    ledger::{ENTRIES, Ledger, RULE},
    samples::{Samples, table},
    support::Session,
};

const SECONDS: u32 = 60;
const PLANTED: u32 = 47;

pub fn measure(bench: &mut Bench) {
    table(
        &format!(
            "Polling under 8 writers, for {SECONDS} s each, with {PLANTED} breaks spread over \
             that time"
        ),
        "Checked | Delay in ms | Share of one core for the polls | Transfers a second",
    );
    let mut delays = Vec::new();
    for (name, every) in
        [("by pginvariant", None), ("every second", Some(1)), ("every minute", Some(60))]
    {
        let ledger = Ledger::new(&bench.server, ENTRIES * bench.size);
        let (delay, share, rate) = match every {
            None => watched(&ledger),
            Some(seconds) => polled(&ledger, Duration::from_secs(seconds)),
        };
        println!(
            "| {name} | {delay} | {} | {rate:.0} |",
            share.map_or(String::new(), |share| format!("{share:.1}%"))
        );
        delays.push((name, delay.median()));
    }
    bench.chart.add("Delay under full load, against polling", "ms", &delays);
}

fn pause() {
    sleep(Duration::from_secs(SECONDS.into()) / (PLANTED + 1));
}

fn watched(ledger: &Ledger) -> (Samples, Option<f64>, f64) {
    let mut watcher = ledger.watch();
    let mut delay = Samples::default();
    let writers = ledger.transfer(&["-T", &SECONDS.to_string()]);
    for _ in 0..PLANTED {
        pause();
        delay.add_time(watcher.time_change(ledger));
    }
    (delay, None, writers.rate(|| ledger.db.sync()))
}

fn polled(ledger: &Ledger, every: Duration) -> (Samples, Option<f64>, f64) {
    let session = Session::open(&ledger.db.url());
    let began = Instant::now();
    let writers = ledger.transfer(&["-T", &SECONDS.to_string()]);
    // Each break is of an account of its own and stays, so the number of rows says which were
    // found.
    let poller = std::thread::spawn(move || {
        let mut found = Vec::new();
        let mut busy = Duration::ZERO;
        let mut next = began + every;
        while found.len() < PLANTED as usize {
            sleep(next.saturating_duration_since(Instant::now()));
            let polled = Instant::now();
            found.resize(session.rows(RULE).len(), Instant::now());
            busy += polled.elapsed();
            next = polled + every;
        }
        (found, 100.0 * busy.as_secs_f64() / began.elapsed().as_secs_f64())
    });
    let plant = |account| {
        pause();
        ledger.enter(account, 1).1
    };
    let sent: Vec<Instant> = (0..PLANTED).map(plant).collect();
    let rate = writers.rate(|| ());
    let (found, share) = poller.join().unwrap();
    let mut delay = Samples::default();
    sent.iter().zip(found).for_each(|(sent, found)| delay.add_time(found - *sent));
    (delay, Some(share), rate)
}
