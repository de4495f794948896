//! Running totals where summing again would be dearest: one large account, and a grand total.

use std::collections::HashSet;

use crate::{
    Bench, latency,
    ledger::{self, ENTRIES, Ledger},
    samples::table,
    support::Db,
};

const LARGE: u32 = 1_000_000;
const BRIEF_BREAKS: u32 = 100;

pub fn measure(bench: &mut Bench) {
    let entries = LARGE * bench.size;
    latency::header(&format!("{entries} entries, among 200 postings a second"), "Rule");
    let ledger = Ledger::with_large_account(&bench.server, entries);
    latency::compare(bench, &ledger, "one large account", || Some(ledger.post(200)));
    count_rows_read(&ledger);
    let ledger = Ledger::new(&bench.server, entries).with_grand_total();
    latency::compare(bench, &ledger, "a grand total", || Some(ledger.post(200)));
    count_brief_breaks(bench);
    measure_memory(bench);
}

fn count_rows_read(ledger: &Ledger) {
    ledger.db.run("ALTER TABLE account REPLICA IDENTITY FULL");
    let _watcher = ledger.watch();
    let post = || ledger.db.change(&ledger::posting(0));
    post();
    let rows = ledger.entries_read_by(|| (0..100).for_each(|_| post()));
    println!("\nEntries read for 100 postings to a key in memory, under FULL: {rows}\n");
}

fn count_brief_breaks(bench: &Bench) {
    table(
        &format!("{BRIEF_BREAKS} breaks that the next commit mends, in each round"),
        "Other transfers a second | Seen and blamed alone | False alarms",
    );
    for load in ["500", "1000"] {
        let (mut seen, mut false_alarms) = (0, 0);
        for _ in 0..bench.rounds {
            let ledger = Ledger::new(&bench.server, ENTRIES * bench.size);
            let _watcher = ledger.watch();
            let _load = ledger.transfer(&["-T", "3600", "-R", load]);
            let flicker = |_| {
                ledger::pause();
                let account = fastrand::u32(..ledger.accounts);
                let (guilty, _) = ledger.enter(account, 1);
                ledger.enter(account, -1);
                format!("exact|{guilty}")
            };
            let guilty: HashSet<String> = (0..BRIEF_BREAKS).map(flicker).collect();
            ledger.db.sync();
            let alarms = ledger.db.rows(
                "SELECT data ->> 'blame', data #>> '{cause,0,xid}' FROM invariant.events \
                 WHERE type = 'invariant.violated'",
            );
            let right = alarms.iter().filter(|alarm| guilty.contains(*alarm)).count();
            seen += right;
            false_alarms += alarms.len() - right;
        }
        println!("| {load} | {seen} of {} | {false_alarms} |", BRIEF_BREAKS * bench.rounds);
    }
}

/// Every key is written once, in transactions that are small enough to be judged one by one.
fn measure_memory(bench: &Bench) {
    const KEYS_AT_ONCE: u32 = 2_000;
    let keys = LARGE * bench.size;
    table(&format!("Peak memory after postings to {keys} keys"), "`--memory` | MB");
    for memory in ["16MB", "256MB"] {
        let db = Db::on(
            bench.server.clone(),
            "CREATE TABLE entry (id bigserial PRIMARY KEY, account int NOT NULL, amount numeric);
             CREATE INDEX ON entry (account)",
        );
        let monitor = db.monitor_with(&["--memory", memory]);
        db.forbid("r", "SELECT account FROM entry GROUP BY account HAVING sum(amount) < 0");
        for first in (0..keys).step_by(KEYS_AT_ONCE as usize) {
            db.change(&format!(
                "INSERT INTO entry (account, amount) \
                 SELECT {first} + i, 1.25 FROM generate_series(1, {KEYS_AT_ONCE}) i"
            ));
        }
        db.change("INSERT INTO entry (account, amount) VALUES (1, -2)");
        assert_eq!(db.status("r", "state, strategy"), "violated|running");
        println!("| {memory} | {} |", monitor.memory("VmHWM") / 1024);
    }
}
