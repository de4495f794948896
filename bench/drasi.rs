//! Beside Drasi, which also judges from the stream, and keeps every row in memory for that.
//!
//! `make bench-drasi` builds it from `bench/.drasi`, and names the program in `DRASI_PEER`. Its
//! alarm is a line on a pipe. Ours is a webhook, sent once the event is on disk.

use std::{
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
    sync::mpsc,
    time::{Duration, Instant},
};

use crate::{
    Bench,
    ledger::{self, ENTRIES, Ledger, Watcher},
    pgbench::Writers,
    samples::{Samples, table},
    support::monitor::memory_of,
    writers::DURATION,
};

const CHANGES: usize = 100;
const LARGE: u32 = 1_000_000;
/// No other writer touches this account, so that its alarms can be told from false ones.
const QUIET_ACCOUNT: u32 = 9_999_999;

trait Contender {
    fn start(ledger: &Ledger) -> impl Contender;
    /// When it has told that the account is broken, or mended.
    fn told_of(&mut self, account: u32, is_broken: bool) -> Instant;
    fn false_alarms(&self) -> usize;
    fn memory_kb(&self) -> u64;
}

struct Drasi<'a> {
    ledger: &'a Ledger,
    child: Child,
    lines: mpsc::Receiver<(String, Instant)>,
    false_alarms: usize,
}

impl Contender for Drasi<'_> {
    fn start(ledger: &Ledger) -> impl Contender {
        ledger.db.run("CREATE PUBLICATION drasi FOR TABLE account, entry");
        ledger.db.run("SELECT pg_create_logical_replication_slot('drasi', 'pgoutput')");
        let mut command = Command::new(std::env::var("DRASI_PEER").unwrap());
        command.args([&ledger.db.url(), "balances"]).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().unwrap();
        let output = BufReader::new(child.stdout.take().unwrap()).lines().map_while(Result::ok);
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || {
            output.map(|line| (line, Instant::now())).try_for_each(|line| sender.send(line))
        });
        assert_eq!(lines.recv().unwrap().0, "ready");
        Drasi { ledger, child, lines, false_alarms: 0 }
    }

    fn told_of(&mut self, account: u32, is_broken: bool) -> Instant {
        let wanted = format!("{} {account}", if is_broken { "added" } else { "removed" });
        loop {
            let (line, at) = self.lines.recv_timeout(Duration::from_secs(120)).unwrap();
            if line == wanted {
                return at;
            }
            self.false_alarms += usize::from(line.starts_with("added"));
        }
    }

    fn false_alarms(&self) -> usize {
        self.false_alarms
    }

    fn memory_kb(&self) -> u64 {
        memory_of(self.child.id(), "VmHWM")
    }
}

impl Drop for Drasi<'_> {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
        if !std::thread::panicking() {
            let db = &self.ledger.db;
            db.until("NOT active FROM pg_replication_slots WHERE slot_name = 'drasi'");
            db.run("SELECT pg_drop_replication_slot('drasi'); DROP PUBLICATION drasi");
        }
    }
}

struct Ours {
    watcher: Watcher,
    false_alarms: usize,
}

impl Contender for Ours {
    fn start(ledger: &Ledger) -> impl Contender {
        Self { watcher: ledger.watch(), false_alarms: 0 }
    }

    fn told_of(&mut self, account: u32, is_broken: bool) -> Instant {
        loop {
            let (at, data) = self.watcher.next_webhook();
            if data[if is_broken { "added" } else { "removed" }][0]["id"] == account {
                return at;
            }
            self.false_alarms += 1;
        }
    }

    fn false_alarms(&self) -> usize {
        self.false_alarms
    }

    fn memory_kb(&self) -> u64 {
        self.watcher.monitor.memory("VmHWM")
    }
}

#[derive(Default)]
struct Figures {
    start_up: Samples,
    alarms: Samples,
    false_alarms: usize,
    megabytes: u64,
    writers: Samples,
}

/// The ledger, the account that is broken, and the load meanwhile.
type Case = (&'static str, fn(&Bench) -> Ledger, u32, fn(&Ledger) -> Option<Writers>);

pub fn measure(bench: &mut Bench) {
    if std::env::var_os("DRASI_PEER").is_none() {
        return println!("\nDrasi is left out; `make bench-drasi` runs it.");
    }
    let small = |bench: &Bench| Ledger::new(&bench.server, ENTRIES * bench.size);
    let large = |bench: &Bench| Ledger::with_large_account(&bench.server, LARGE * bench.size);
    // At a rate that a contender cannot keep up with, each alarm takes longer than the last.
    let transfers = |ledger: &Ledger| Some(ledger.transfer(&["-T", "3600", "-R", "100"]));
    let cases: [Case; _] = [
        ("the ledger, idle", small, QUIET_ACCOUNT, |_| None),
        ("100 transfers a second", small, QUIET_ACCOUNT, transfers),
        ("one large account, idle", large, 0, |_| None),
    ];
    table(
        &format!("Beside Drasi: {CHANGES} changes a round, times in ms"),
        "Case | Who | Alarm p50 | p99 | False alarms | Start-up | Peak MB | Transfers a second at full speed",
    );
    for case @ (name, fresh, ..) in &cases {
        let [mut ours, mut theirs] = <[Figures; 2]>::default();
        for _ in 0..bench.rounds {
            run::<Ours>(&fresh(bench), case, &mut ours);
            run::<Drasi<'_>>(&fresh(bench), case, &mut theirs);
        }
        for (who, figures) in [("pginvariant", ours), ("Drasi", theirs)] {
            let Figures { start_up, alarms, false_alarms, megabytes, writers } = figures;
            let rate = if writers.is_empty() { String::new() } else { writers.to_string() };
            println!(
                "| {name} | {who} | {:.1} | {:.1} | {false_alarms} | {:.0} | {megabytes} | {rate} |",
                alarms.median(),
                alarms.percentile(99),
                start_up.median(),
            );
        }
    }
}

fn run<C: Contender>(ledger: &Ledger, (_, _, account, load): &Case, figures: &mut Figures) {
    ledger.db.run(&format!(
        "INSERT INTO account VALUES ({QUIET_ACCOUNT}, 0);
         INSERT INTO entry (account_id, amount) VALUES ({QUIET_ACCOUNT}, 0)"
    ));
    let began = Instant::now();
    let mut contender = C::start(ledger);
    figures.start_up.add_time(began.elapsed());
    let mut time = |is_broken: bool| {
        ledger::pause();
        let (_, sent) = ledger.enter(*account, if is_broken { 1 } else { -1 });
        contender.told_of(*account, is_broken) - sent
    };
    let writers = load(ledger);
    (0..CHANGES).for_each(|change| figures.alarms.add_time(time(change % 2 == 0)));
    if writers.map(drop).is_some() {
        // Its alarm for one more break shows that it has caught up.
        figures.writers.add(ledger.transfer(&DURATION).rate(|| _ = time(true)));
    }
    figures.false_alarms += contender.false_alarms();
    figures.megabytes = figures.megabytes.max(contender.memory_kb() / 1024);
}
