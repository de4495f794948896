//! What complete refreshes cost: the alarms that come during them, and the server.

use std::time::{Duration, Instant};

use crate::{
    Bench,
    ledger::{FLOAT_ENTRIES, Ledger, RULE, Watcher},
    pgbench::Writers,
    samples::{Samples, table},
    support::{Db, Monitor},
};

/// In milliseconds, as the monitor would run it: on one core.
fn time_whole(ledger: &Ledger) -> f64 {
    let mut times = Samples::default();
    ledger.db.run("SET max_parallel_workers_per_gather = 0; SET jit = off");
    times.time(|| ledger.db.run(RULE));
    times.median()
}

/// The longest of the alarms from now until a sweep has been seen to end.
fn longest_alarm(ledger: &Ledger, watcher: &mut Watcher) -> f64 {
    let mut times = Samples::default();
    let mut has_begun = false;
    let began = Instant::now();
    loop {
        assert!(began.elapsed() < Duration::from_secs(120), "no sweep was seen to end");
        (0..2).for_each(|_| times.add_time(watcher.time_change(ledger)));
        let is_sweeping = ledger.db.status("balanced", "progress IS NOT NULL") == "t";
        if has_begun && !is_sweeping {
            return times.percentile(100);
        }
        has_begun |= is_sweeping;
    }
}

pub fn measure(bench: &mut Bench) {
    let ledger = Ledger::of_floats(&bench.server, bench.size);
    let [mut whole, mut in_audit, mut at_start] = <[Samples; 3]>::default();
    for _ in 0..bench.rounds {
        whole.add(time_whole(&ledger));
        let mut watcher = ledger.watch_with(&["--audit-every", "2s"]);
        in_audit.add(longest_alarm(&ledger, &mut watcher));
        assert_eq!(ledger.db.status("balanced", "audit_differences"), "0");

        ledger.db.until("bool_and(state = 'delivered') FROM invariant.deliveries");
        watcher.monitor.signal(nix::sys::signal::Signal::SIGTERM);
        watcher.monitor.wait();
        watcher.monitor = Monitor::start(&ledger.db.url(), &[]);
        watcher.monitor.until_logged("monitoring slot");
        at_start.add(longest_alarm(&ledger, &mut watcher));
        ledger.db.until("bool_and(state = 'delivered') FROM invariant.deliveries");
    }
    table(
        &format!("The longest alarm, in ms, {} entries", FLOAT_ENTRIES * bench.size),
        "The whole query | During an audit | Ratio | Just after a restart | Ratio",
    );
    let ratio = |samples: &Samples| samples.median() / whole.median();
    println!(
        "| {whole} | {in_audit} | {:.2} | {at_start} | {:.2} |",
        ratio(&in_audit),
        ratio(&at_start)
    );
}

pub fn measure_past_timeout(bench: &mut Bench) {
    let ledger = Ledger::of_floats(&bench.server, bench.size);
    let whole = time_whole(&ledger);
    let timeout = format!("{:.0}ms", whole / 3.0);
    let began = Instant::now();
    let mut watcher = ledger.watch_with(&["--query-timeout", &timeout]);
    let first = began.elapsed().as_secs_f64() * 1000.0;
    let mut alarms = Samples::default();
    (0..20).for_each(|_| alarms.add_time(watcher.time_change(&ledger)));
    table(
        &format!("With --query-timeout {timeout}, in ms, {} entries", FLOAT_ENTRIES * bench.size),
        "The whole query | First evaluation | Ratio | Alarm | Peak memory (MB)",
    );
    let memory = watcher.monitor.memory("VmHWM") / 1024;
    println!("| {whole:.0} | {first:.0} | {:.2} | {alarms:.1} | {memory} |", first / whole);
}

pub fn measure_budget(bench: &mut Bench) {
    table(
        "Backends kept busy by 40 rules, under 10 writes a second",
        "Each reads | `--budget 0.5` | `--budget 16`",
    );
    for (case, query) in [
        ("the whole table", "SELECT id FROM t WHERE n > (SELECT stddev(n) + 99 + %s FROM t)"),
        ("a quarter of it", "SELECT part FROM t GROUP BY part HAVING stddev(n) > %s"),
    ] {
        budget_under(bench, case, query);
    }
}

/// The query has a place for the rule's number.
fn budget_under(bench: &Bench, case: &str, query: &str) {
    let db = Db::on(
        bench.server.clone(),
        &format!("CREATE TABLE t (id int PRIMARY KEY, part int, n int); \
         INSERT INTO t SELECT i, i % 4, 1 FROM generate_series(0, 499999) i; CREATE INDEX ON t (part); ANALYZE t;
         SELECT invariant.forbid('r' || i, format('{query}', i)) FROM generate_series(1, 40) i"),
    );
    let active = "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'pginvariant' \
                  AND backend_type = 'client backend' AND state = 'active'";
    let mut busy = <[Samples; 2]>::default();
    for _ in 0..bench.rounds {
        for (budget, busy) in ["0.5", "16"].into_iter().zip(&mut busy) {
            let _monitor = db.monitor_with(&["--budget", budget]);
            let write = "\\set id random(0, 499999)\nUPDATE t SET n = n + 1 WHERE id = :id;";
            let _load = Writers::start(&db, write, &["-T", "3600", "-R", "10"]);
            let counts = (0..1_000).map(|_| {
                std::thread::sleep(Duration::from_millis(fastrand::u64(10..30)));
                db.number(active) as f64
            });
            busy.add(counts.sum::<f64>() / 1_000.0);
        }
    }
    println!("| {case} | {:.2} | {:.2} |", busy[0], busy[1]);
}
