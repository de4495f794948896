//! The processor time that watching takes for each transaction at a steady rate, by who spends it.
//!
//! The unit is the time of a bare WAL sender, which streams the same tables to `pg_recvlogical`
//! during the same transactions.

use std::{collections::BTreeMap, thread::sleep, time::Duration};

use crate::{
    Bench,
    ledger::{self, ENTRIES, Ledger},
    peer::Peer,
    pgbench::Writers,
    samples::{Samples, table},
    shop,
    support::{Db, Monitor, setting},
    tpcc,
};

/// The first of these fills the monitor's memory, as any that has run for a while has.
const WARM_UP_SECONDS: u64 = 20;
const SECONDS: u64 = 10;

const OURS: &str = "
    SELECT pid, CASE WHEN application_name = 'pg_recvlogical' THEN 'peer'
                     WHEN backend_type = 'walsender' THEN 'sender' ELSE 'backends' END
    FROM pg_stat_activity WHERE datname = current_database()
    AND (application_name LIKE 'pginvariant%' OR application_name = 'pg_recvlogical')";

struct Case {
    name: &'static str,
    rate: u32,
    /// Gives a database with its rules, and how to write to it.
    set_up: fn(&Bench) -> (Db, Work),
}

type Work = Box<dyn Fn(&Db, &[&str]) -> Writers>;

const CASES: [Case; 5] = [
    Case {
        name: "a ledger",
        rate: 1_000,
        set_up: |bench| ledger_under(bench, ENTRIES * bench.size, 1),
    },
    Case {
        name: "the ledger under 31 rules",
        rate: 1_000,
        set_up: |bench| ledger_under(bench, ENTRIES, 31 * bench.size),
    },
    Case { name: "TPC-C", rate: 300, set_up: tpcc_with_rules },
    Case { name: "TPC-C", rate: 100, set_up: tpcc_with_rules },
    Case { name: "the shop", rate: 300, set_up: shop_with_rules },
];

fn forbid_all(db: &Db, queries: impl IntoIterator<Item = String>) {
    for (number, query) in queries.into_iter().enumerate() {
        db.run(&format!("SELECT invariant.forbid('r{number}', $q${query}$q$)"));
    }
}

/// All are over the same sum.
fn ledger_under(bench: &Bench, entries: u32, rules: u32) -> (Db, Work) {
    let Ledger { db, accounts, .. } = Ledger::new(&bench.server, entries);
    let limit = |number| ledger::RULE.replace("balance <>", &format!("balance + {number} <"));
    forbid_all(&db, [ledger::RULE.to_owned()].into_iter().chain((1..rules).map(limit)));
    (db, Box::new(move |db, args| ledger::transfers(db, accounts, args)))
}

fn tpcc_with_rules(bench: &Bench) -> (Db, Work) {
    let db = Db::on(bench.server.clone(), &tpcc::example("schema.sql"));
    db.run("ALTER TABLE orders REPLICA IDENTITY DEFAULT");
    db.run(&tpcc::example("invariants.sql"));
    (db, Box::new(|db, args| Writers::start(db, &tpcc::example("fixed.sql"), args)))
}

fn shop_with_rules(bench: &Bench) -> (Db, Work) {
    let db = Db::on(bench.server.clone(), shop::SCHEMA);
    db.run("ANALYZE");
    forbid_all(&db, shop::RULES.map(String::from));
    (db, Box::new(shop::work))
}

pub fn measure(bench: &mut Bench) {
    table(
        "Processor time for each transaction, in µs, and against a bare WAL sender's",
        "Under | A second | Bare sender | Our sender | Our backends | The monitor | Server | All | Peak MB",
    );
    let only = setting("CASE").map(|number| number as usize);
    for (_, case) in
        CASES.iter().enumerate().filter(|(own, _)| only.is_none_or(|only| only == *own))
    {
        let case = &Case { rate: setting("RATE").map_or(case.rate, |rate| rate as u32), ..*case };
        let mut columns: [Samples; 7] = Default::default();
        for _ in 0..bench.rounds {
            columns.iter_mut().zip(run(case, bench)).for_each(|(own, sample)| own.add(sample));
        }
        let [peer, sender, backends, monitor, server, all, memory] = columns;
        println!(
            "| {} | {} | {:.0} | {:.0} | {:.0} | {:.0} | {server:.1} | {all:.1} | {:.0} |",
            case.name,
            case.rate,
            peer.median(),
            sender.median(),
            backends.median(),
            monitor.median(),
            memory.median(),
        );
    }
}

fn run(case: &Case, bench: &Bench) -> [f64; 7] {
    let (db, work) = (case.set_up)(bench);
    let monitor = db.monitor();
    db.sync();
    let mut peer = Peer::discarding(&db);
    peer.attach();
    let write =
        |seconds: u64| work(&db, &["-R", &case.rate.to_string(), "-T", &seconds.to_string()]);
    write(WARM_UP_SECONDS).count();

    let before = times(&db, &monitor);
    let mut after = BTreeMap::new();
    let writers = write(SECONDS);
    // A connection may come and go meanwhile.
    for _ in 0..SECONDS {
        sleep(Duration::from_secs(1));
        after.extend(times(&db, &monitor));
    }
    let transactions = writers.count();
    db.sync();
    after.extend(times(&db, &monitor));
    assert_eq!(db.text("SELECT name FROM invariant.status WHERE state <> 'ok'"), "");
    assert_eq!(db.number("SELECT count(*) FROM invariant.events"), 0);

    let [peer, sender, backends, own] = ["peer", "sender", "backends", "monitor"].map(|wanted| {
        let own = after.iter().filter(|((_, who), _)| who == wanted);
        let spent = own.map(|(task, time)| time - before.get(task).unwrap_or(&0)).sum::<u64>();
        spent as f64 / 1e3 / transactions
    });
    let server = sender + backends;
    let memory = monitor.memory("VmHWM") as f64 / 1024.0;
    [peer, sender, backends, own, server / peer, (server + own) / peer, memory]
}

/// The nanoseconds that each thread has run, by its id and who it works for.
fn times(db: &Db, monitor: &Monitor) -> BTreeMap<(String, String), u64> {
    let mut processes = db.rows(OURS);
    processes.push(format!("{}|monitor", monitor.id()));
    let mut times = BTreeMap::new();
    for (process, who) in processes.iter().filter_map(|row| row.split_once('|')) {
        for task in
            std::fs::read_dir(format!("/proc/{process}/task")).into_iter().flatten().flatten()
        {
            let counters =
                std::fs::read_to_string(task.path().join("schedstat")).unwrap_or_default();
            if let Some((run, _)) = counters.split_once(' ') {
                let id = task.file_name().into_string().unwrap();
                times.insert((id, who.to_owned()), run.parse().unwrap());
            }
        }
    }
    times
}
