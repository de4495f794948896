//! Updates and deletes under the default replica identity, whose old values must be looked up.

use crate::{
    Bench,
    latency::time_peer,
    ledger::{self, FLOAT_ENTRIES, Ledger, Watcher},
    pgbench::Writers,
    samples::{Samples, table},
    support::Db,
    writers::{DURATION, Setup, compare},
};

const BREAKS: u32 = 30;
const OTHER_UPDATES: u32 = 50;

/// Each breaks account `{n}` by its first entry, and then mends it.
const CHANGES: [(&str, &str, &str); 3] = [
    (
        "update",
        "UPDATE entry SET amount = 2 WHERE id = {n}",
        "UPDATE entry SET amount = 1 WHERE id = {n}",
    ),
    ("delete", "DELETE FROM entry WHERE id = {n}", "INSERT INTO entry VALUES ({n}, {n}, 1)"),
    (
        "move",
        "UPDATE entry SET account_id = 0 WHERE id = {n}",
        "UPDATE entry SET account_id = {n} WHERE id = {n}",
    ),
];

#[derive(Default)]
struct Alarms {
    times: Samples,
    count: u32,
    named_alone: u32,
}

pub fn measure(bench: &mut Bench) {
    let ledger = Ledger::of_floats(&bench.server, bench.size);
    let mut alarms = <[[Alarms; 3]; 2]>::default();
    let mut peer = Samples::default();
    for _ in 0..bench.rounds {
        for (identity, alarms) in ["DEFAULT", "FULL"].into_iter().zip(&mut alarms) {
            ledger.db.run(&format!("ALTER TABLE entry REPLICA IDENTITY {identity}"));
            let mut watcher = ledger.watch();
            let _load = ledger.correct(OTHER_UPDATES);
            for (change, alarms) in CHANGES.iter().zip(alarms) {
                (0..BREAKS).for_each(|_| time_break(&ledger, &mut watcher, change, alarms));
            }
            ledger.db.until("bool_and(state = 'delivered') FROM invariant.deliveries");
        }
        let _load = ledger.correct(OTHER_UPDATES);
        time_peer(&ledger.db, || ledger.change()).into_iter().for_each(|time| peer.add_time(time));
    }

    table(
        &format!(
            "From COMMIT sent, in ms, among {OTHER_UPDATES} other updates a second, {} entries",
            FLOAT_ENTRIES * bench.size
        ),
        "Change | Default identity p50 | Longest | `FULL` p50 | Ratio | `pg_recvlogical` p50 | \
         Ratio | Named alone",
    );
    let [default, full] = &alarms;
    for ((name, ..), (ours, full)) in CHANGES.iter().zip(default.iter().zip(full)) {
        let [time, full, peer] = [&ours.times, &full.times, &peer].map(Samples::median);
        println!(
            "| {name} | {time:.1} | {:.0} | {full:.1} | {:.2} | {peer:.2} | {:.1} | {} of {} |",
            ours.times.percentile(100),
            time / full,
            time / peer,
            ours.named_alone,
            ours.count
        );
    }
    count_rows_read(&ledger);
}

fn time_break(
    ledger: &Ledger,
    watcher: &mut Watcher,
    (_, change, mend): &(&str, &str, &str),
    alarms: &mut Alarms,
) {
    let account = fastrand::u32(1..ledger.accounts / 2).to_string();
    ledger::pause();
    let (xid, sent) = ledger.commit(&change.replace("{n}", &account));
    let (at, data) = watcher.next_webhook();
    alarms.times.add_time(at - sent);
    alarms.count += 1;
    let named: Vec<_> =
        data["cause"].as_array().unwrap().iter().map(|cause| &cause["xid"]).collect();
    alarms.named_alone += u32::from(data["blame"] == "exact" && named == [xid.as_str()]);
    ledger.commit(&mend.replace("{n}", &account));
    assert_eq!(watcher.next_webhook().1["row_count"], 0);
}

fn count_rows_read(ledger: &Ledger) {
    const UPDATES: i64 = 100;
    ledger.db.run("ALTER TABLE entry REPLICA IDENTITY DEFAULT");
    let _watcher = ledger.watch();
    let update = |id| ledger.db.change(&format!("UPDATE entry SET note = 'x' WHERE id = {id}"));
    let rows = ledger.entries_read_by(|| (1..=UPDATES).for_each(update));
    // Each update has read its own row too.
    let ours = (rows - UPDATES) as f64 / UPDATES as f64;
    println!("\nRows read for an update of a column that no rule reads: {ours:.2}");
}

const BANK: &str = "
    CREATE TABLE branch (id int PRIMARY KEY, balance int NOT NULL);
    CREATE TABLE teller (id int PRIMARY KEY, branch int, balance int NOT NULL);
    CREATE TABLE account (id int PRIMARY KEY, branch int, balance int NOT NULL);
    INSERT INTO branch SELECT generate_series(0, 1), 0;
    INSERT INTO teller SELECT i, i % 2, 0 FROM generate_series(0, 19) i;
    INSERT INTO account SELECT i, i % 2, 0 FROM generate_series(0, 199999) i;
    CREATE INDEX ON teller (branch); ANALYZE branch, teller, account;
    SELECT invariant.forbid('branches', 'SELECT id FROM branch b
        WHERE balance <> (SELECT sum(balance) FROM teller WHERE branch = b.id)');
    SELECT invariant.forbid('accounts', 'SELECT id FROM account WHERE balance < 0')";

/// The updates of pgbench's own transaction, at scale 2.
const DEPOSIT: &str = "\\set a random(0, 199999)\n\\set t random(0, 19)\nBEGIN;
    UPDATE account SET balance = balance + 1 WHERE id = :a;
    UPDATE teller SET balance = balance + 1 WHERE id = :t;
    UPDATE branch SET balance = balance + 1 WHERE id = :t % 2;\nCOMMIT;";

pub fn measure_hot_rows(bench: &mut Bench) {
    fn rate(db: &Db, old_values: &str) -> f64 {
        let _monitor = db.monitor_with(&["--old-values", old_values]);
        let rate = Writers::start(db, DEPOSIT, &[&["-M", "prepared"], &DURATION[..]].concat())
            .rate(|| db.sync());
        assert_eq!(db.text("SELECT DISTINCT state FROM invariant.status"), "ok");
        rate
    }
    let setups: [Setup<Db>; _] =
        [("the snapshot", |db| rate(db, "on")), ("`--old-values off`", |db| rate(db, "off"))];
    compare(bench, "Deposits on two hot rows by 8 writers", &setups, |bench| {
        Db::on(bench.server.clone(), BANK)
    });
}
