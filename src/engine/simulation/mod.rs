//! The real engine against a model of all that is around it, in simulated time.
//!
//! ```text
//! scenario ─ writes, calls, faults ─▶ server: database, catalog, weather
//!                                       ▲ │ stream, reads, pulses
//!                                 store │ ▼
//!               promises ◀─ each batch ─ process: the engine, and delays
//! ```
//!
//! One seed decides everything, so a run that fails can be replayed, with a line for each step:
//!
//! ```console
//! $ SEED=17 cargo test --lib simulation -- --nocapture
//! ```
//!
//! The plans are the planner's, but no SQL of theirs is run.

mod blame;
mod catalog;
mod database;
mod process;
mod promises;
mod reader;
mod scenario;
mod server;
mod snapshots;
mod store;
mod totals;

use std::{
    panic::catch_unwind,
    time::{Duration, Instant},
};

use self::scenario::Scenario;
use crate::event::EventType;

const USUAL_RUNS: u64 = 2_000;

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().expect("a whole number"))
}

fn run(seed: u64, is_traced: bool) -> Vec<(EventType, String)> {
    let events = catch_unwind(|| Scenario::new(seed, is_traced).play());
    events.unwrap_or_else(|_| panic!("to replay this run, set SEED={seed}"))
}

#[test]
fn the_promises_hold_however_commits_reads_and_faults_interleave() {
    if let Some(seed) = setting("SEED") {
        run(seed, true);
        return;
    }
    if let Some(seed) = setting("FRESH_SEED") {
        run(seed, false);
    }
    let until = setting("SIMULATE_SECONDS").map(|time| Instant::now() + Duration::from_secs(time));
    let goes_on = |seed: &u64| until.map_or(*seed < USUAL_RUNS, |until| Instant::now() < until);
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let share = |first: usize| {
        let mut unseen = EventType::ALL.to_vec();
        let mut runs = 0;
        let mut exact = 0;
        for seed in (first as u64..).step_by(threads).take_while(goes_on) {
            let seen = run(seed, false);
            unseen.retain(|wanted| seen.iter().all(|(kind, _)| kind != wanted));
            exact += seen.iter().filter(|(_, blame)| blame == "exact").count() as u64;
            runs += 1;
        }
        // A model in which nothing happens would keep every promise.
        assert_eq!(unseen, [EventType::Unjudged, EventType::Gap, EventType::SinkTest]);
        assert!(exact > runs / 2, "only {exact} events in {runs} runs are sure of their blame");
        runs
    };
    let runs: u64 = std::thread::scope(|scope| {
        let shares: Vec<_> = (0..threads).map(|first| scope.spawn(move || share(first))).collect();
        shares.into_iter().map(|share| share.join().unwrap()).sum()
    });
    println!("{runs} runs");
}

#[test]
fn a_seed_gives_the_same_run_each_time() {
    for seed in 0..20 {
        assert_eq!(run(seed, false), run(seed, false), "seed {seed}");
    }
}

#[test]
fn a_failed_assertion_makes_its_rule_an_error_for_a_while_and_the_promises_still_hold() {
    let errors = |has_fault| {
        let play = |seed| {
            let mut scenario = Scenario::new(seed, false);
            scenario.has_fault = has_fault;
            scenario.play()
        };
        (0..40).flat_map(play).filter(|(kind, _)| *kind == EventType::Error).count()
    };
    assert!(errors(true) > errors(false) + 10);
}
