//! The real engine against a model of all that is around it, in simulated time.
//!
//! ```text
//! scenario ─ writes, calls, faults ─▶ server: database, catalog, weather
//!                                       ▲ │ stream, reads, pulses
//!                                 store │ ▼
//!               promises ◀─ each batch ─ process: the engine, the remote's follower, and delays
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
mod changes;
mod database;
mod deadlines;
mod follower;
mod foreign;
mod log;
mod process;
mod promises;
mod reader;
mod running;
mod scenario;
mod server;
mod snapshots;
mod store;
mod stream;
mod timeline;

use std::{
    panic::catch_unwind,
    sync::Mutex,
    time::{Duration, Instant},
};

use self::{catalog::Query, promises::Seen, scenario::Scenario};
use crate::event::EventType;

const USUAL_RUNS: u64 = 2_000;

/// What all runs have brought about. A model in which nothing happens would keep every promise.
#[derive(Default)]
struct Harvest {
    runs: usize,
    /// The events that are sure of their blame.
    exact: usize,
    /// Each type of event that each query has had.
    kinds: Vec<(Query, EventType)>,
}

impl Harvest {
    fn add(&mut self, events: &[Seen]) {
        self.runs += 1;
        for Seen { query, kind, blame } in events {
            self.exact += usize::from(blame == "exact");
            if !self.kinds.contains(&(*query, *kind)) {
                self.kinds.push((*query, *kind));
            }
        }
    }

    fn check(&self) {
        use EventType::{Changed, Gap, Resolved, SinkTest, Unjudged, Violated};
        let Self { runs, exact, kinds } = self;
        let mut unseen = EventType::ALL.to_vec();
        unseen.retain(|wanted| kinds.iter().all(|(_, kind)| kind != wanted));
        assert_eq!(unseen, [Gap, SinkTest]);
        assert!(*exact > runs / 2, "only {exact} events in {runs} runs are sure of their blame");
        let expect = |queries: &[Query], wanted: &[EventType]| {
            for pair in queries.iter().flat_map(|&own| wanted.iter().map(move |&kind| (own, kind)))
            {
                assert!(kinds.contains(&pair), "no run has had {pair:?}");
            }
        };
        expect(&Query::ON_CHANGES, &[Violated, Changed, Resolved, Unjudged]);
        expect(&[Query::Overdue, Query::Unstaffed], &[Violated, Changed, Resolved]);
        expect(&[Query::Staffed], &[Violated, Resolved]);
    }
}

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().expect("a whole number"))
}

fn run(seed: u64, is_traced: bool) -> Vec<Seen> {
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
    let harvest = Mutex::new(Harvest::default());
    let share = |first: usize| {
        for seed in (first as u64..).step_by(threads).take_while(goes_on) {
            let seen = run(seed, false);
            harvest.lock().unwrap().add(&seen);
        }
    };
    std::thread::scope(|scope| {
        (0..threads).for_each(|first| _ = scope.spawn(move || share(first)));
    });
    let harvest = harvest.into_inner().unwrap();
    harvest.check();
    println!("{} runs", harvest.runs);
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
        (0..80).flat_map(play).filter(|seen| seen.kind == EventType::Error).count()
    };
    assert!(errors(true) > errors(false) + 10);
}
