//! A ledger in which each account's balance must equal the sum of its entries.

use std::{
    cell::Cell,
    sync::Arc,
    time::{Duration, Instant},
};

use serde_json::Value;

use crate::{
    pgbench::Writers,
    support::{Db, Monitor, Receiver, Server},
};

pub const RULE: &str = "SELECT id, balance FROM account a WHERE balance <> (SELECT sum(amount) \
     FROM entry e WHERE e.account_id = a.id)";
const GRAND_TOTAL: &str = "(SELECT sum(balance) FROM account) = (SELECT sum(amount) FROM entry)";
pub const ENTRIES: u32 = 200_000;
pub const FLOAT_ENTRIES: u32 = 500_000;
const ENTRIES_PER_ACCOUNT: u32 = 20;
/// Between changes, so that each finds the monitor done with the last.
const PAUSE: Duration = Duration::from_millis(10);
/// A backend that is idle hands in its counters within ten seconds.
const COUNTERS_SETTLE: Duration = Duration::from_secs(11);

const TRANSFER: &str = "\\set a random(0, :half - 1)\n\\set b random(:half, 2 * :half - 1)\nBEGIN;
    UPDATE account SET balance = balance - 1 WHERE id = :a;
    UPDATE account SET balance = balance + 1 WHERE id = :b;
    INSERT INTO entry (account_id, amount) VALUES (:a, -1), (:b, 1);\nCOMMIT;";

/// The first entries have the ids of their accounts.
const CORRECTION: &str = "\\set a random(:half, 2 * :half - 1)\nBEGIN;
    UPDATE account SET balance = balance + 1 WHERE id = :a;
    UPDATE entry SET amount = amount + 1 WHERE id = :a;\nCOMMIT;";

pub struct Ledger {
    pub db: Db,
    /// Changes go to the accounts below this.
    pub accounts: u32,
    pub is_grand_total: bool,
    strategy: &'static str,
    changes: Cell<u32>,
}

/// A monitor that watches [`RULE`], and its sink.
pub struct Watcher {
    pub monitor: Monitor,
    receiver: Receiver,
    received: usize,
}

impl Ledger {
    pub fn new(server: &Arc<Server>, entries: u32) -> Self {
        Self::of_type(server, entries, "numeric")
    }

    /// The rule over it can only ever be `keyed`, since a sum of floats depends on its order.
    pub fn of_floats(server: &Arc<Server>, size: u32) -> Self {
        Self::of_type(server, FLOAT_ENTRIES * size, "float8")
    }

    /// Account 0 has all those entries, and gets all changes.
    pub fn with_large_account(server: &Arc<Server>, entries: u32) -> Self {
        let ledger = Self::new(server, ENTRIES);
        ledger.db.run(&format!(
            "INSERT INTO entry (account_id, amount) SELECT 0, 1 FROM generate_series(1, {entries});
             UPDATE account SET balance = balance + {entries} WHERE id = 0"
        ));
        ledger.db.run("VACUUM ANALYZE entry");
        Self { accounts: 1, ..ledger }
    }

    /// Its rule is that all balances add up to all entries.
    pub fn with_grand_total(self) -> Self {
        Self { is_grand_total: true, ..self }
    }

    fn of_type(server: &Arc<Server>, entries: u32, money: &str) -> Self {
        let accounts = entries / ENTRIES_PER_ACCOUNT;
        let schema = format!(
            "CREATE TABLE account (id int PRIMARY KEY, balance {money} NOT NULL);
             CREATE TABLE entry (id bigserial, account_id int NOT NULL, amount {money} NOT NULL,
                                 note text);
             INSERT INTO account SELECT i, {ENTRIES_PER_ACCOUNT} \
             FROM generate_series(0, {accounts} - 1) i;
             INSERT INTO entry (account_id, amount) SELECT i % {accounts}, 1 \
             FROM generate_series(1, {entries}) i;
             ALTER TABLE entry ADD PRIMARY KEY (id); \
             CREATE INDEX ON entry (account_id)"
        );
        let db = Db::on(server.clone(), &schema);
        db.run("VACUUM ANALYZE account, entry");
        server.admin().run("CHECKPOINT");
        let strategy = if money == "float8" { "keyed" } else { "running" };
        Self { db, accounts, is_grand_total: false, strategy, changes: Cell::new(0) }
    }

    pub fn watch(&self) -> Watcher {
        self.watch_with(&[])
    }

    pub fn watch_with(&self, args: &[&str]) -> Watcher {
        let monitor = self.db.monitor_with(args);
        let receiver = Receiver::start();
        receiver.add_to(&self.db, "bench");
        if self.is_grand_total {
            self.db.change(&format!("SELECT invariant.assert('balanced', '{GRAND_TOTAL}')"));
        } else {
            self.db.forbid("balanced", RULE);
        }
        assert_eq!(self.db.status("balanced", "state, strategy"), format!("ok|{}", self.strategy));
        Watcher { monitor, receiver, received: 0 }
    }

    pub fn transfer(&self, args: &[&str]) -> Writers {
        transfers(&self.db, self.accounts, args)
    }

    /// Postings to one account at a time, which keep the rule.
    pub fn post(&self, per_second: u32) -> Writers {
        let script = format!("\\set a random(0, {})\n{}", self.accounts - 1, posting(":a"));
        Writers::start(
            &self.db,
            &script,
            &["-M", "prepared", "-T", "3600", "-R", &per_second.to_string()],
        )
    }

    /// By anyone, during that work.
    pub fn entries_read_by(&self, work: impl FnOnce()) -> i64 {
        let so_far = || {
            std::thread::sleep(COUNTERS_SETTLE);
            self.db.number(
                "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_user_tables \
                 WHERE relname = 'entry'",
            )
        };
        let before = so_far();
        work();
        so_far() - before
    }

    /// Corrections of entries in the upper half of the accounts, which keep the rule.
    pub fn correct(&self, per_second: u32) -> Writers {
        let half = format!("half={}", self.accounts / 2);
        let rate = per_second.to_string();
        Writers::start(
            &self.db,
            CORRECTION,
            &["-M", "prepared", "-D", &half, "-T", "3600", "-R", &rate],
        )
    }

    pub fn commit(&self, sql: &str) -> (String, Instant) {
        commit(&self.db, sql)
    }

    /// Adds an entry and leaves the balance alone.
    pub fn enter(&self, account: u32, amount: i32) -> (String, Instant) {
        self.commit(&format!("INSERT INTO entry (account_id, amount) VALUES ({account}, {amount})"))
    }

    /// Breaks one account's balance, or mends the one that was broken last.
    pub fn change(&self) -> (String, Instant) {
        pause();
        let count = self.changes.replace(self.changes.get() + 1);
        self.enter(count / 2 * 7919 % self.accounts, if count.is_multiple_of(2) { 1 } else { -1 })
    }
}

/// Gives the transaction's id, and when its `COMMIT` was sent.
pub fn commit(db: &Db, sql: &str) -> (String, Instant) {
    let xid = db.text(&format!("BEGIN; {sql}; SELECT pg_current_xact_id()"));
    let sent = Instant::now();
    db.run("COMMIT");
    (xid, sent)
}

/// Transfers between so many accounts, which keep the rule.
pub fn transfers(db: &Db, accounts: u32, args: &[&str]) -> Writers {
    let half = format!("half={}", accounts / 2);
    Writers::start(db, TRANSFER, &[&["-M", "prepared", "-D", &half], args].concat())
}

pub fn posting(account: impl std::fmt::Display) -> String {
    format!(
        "BEGIN;\nUPDATE account SET balance = balance + 1 WHERE id = {account};
         INSERT INTO entry (account_id, amount) VALUES ({account}, 1);\nCOMMIT;"
    )
}

pub fn pause() {
    std::thread::sleep(PAUSE.mul_f64(1.0 + fastrand::f64()));
}

impl Watcher {
    /// Makes one change, and times it to the webhook, which must name it.
    pub fn time_change(&mut self, ledger: &Ledger) -> Duration {
        let (xid, sent) = ledger.change();
        let (at, data) = self.next_webhook();
        assert!(
            data["cause"].as_array().unwrap().iter().any(|cause| cause["xid"] == xid),
            "{data}"
        );
        at - sent
    }

    /// When it came, and its `data`.
    pub fn next_webhook(&mut self) -> (Instant, Value) {
        // Asleep rather than polling, which would take a core from what is being measured.
        std::thread::sleep(PAUSE / 2);
        self.received += 1;
        let mut webhook =
            self.receiver.until_received(self.received).swap_remove(self.received - 1);
        (webhook.at, webhook.json["data"].take())
    }
}
