//! A ledger in which each account's balance must equal the sum of its entries.

use std::{
    cell::Cell,
    sync::Arc,
    time::{Duration, Instant},
};

use crate::{
    pgbench::Writers,
    support::{Db, Monitor, Receiver, Server},
};

pub const RULE: &str =
    "SELECT id, balance FROM account a WHERE balance <> (SELECT sum(amount) FROM entry e WHERE e.account_id = a.id)";
pub const ENTRIES: u32 = 200_000;
const ENTRIES_PER_ACCOUNT: u32 = 20;
/// Between changes, so that each finds the monitor done with the last.
const PAUSE: Duration = Duration::from_millis(10);

const TRANSFER: &str = "\\set a random(0, :half - 1)\n\\set b random(:half, 2 * :half - 1)\nBEGIN;
    UPDATE account SET balance = balance - 1 WHERE id = :a;
    UPDATE account SET balance = balance + 1 WHERE id = :b;
    INSERT INTO entry (account_id, amount) VALUES (:a, -1), (:b, 1);\nCOMMIT;";

pub struct Ledger {
    pub db: Db,
    accounts: u32,
    changes: Cell<u32>,
}

/// A monitor that watches [`RULE`], and its sink.
pub struct Watcher {
    _monitor: Monitor,
    receiver: Receiver,
    received: usize,
}

impl Ledger {
    pub fn new(server: &Arc<Server>, entries: u32) -> Self {
        let accounts = entries / ENTRIES_PER_ACCOUNT;
        let schema = format!(
            "CREATE TABLE account (id int PRIMARY KEY, balance numeric NOT NULL);
             CREATE TABLE entry (id bigserial, account_id int NOT NULL, amount numeric NOT NULL);
             INSERT INTO account SELECT i, {ENTRIES_PER_ACCOUNT} FROM generate_series(0, {accounts} - 1) i;
             INSERT INTO entry (account_id, amount) SELECT i % {accounts}, 1 FROM generate_series(1, {entries}) i;
             ALTER TABLE entry ADD PRIMARY KEY (id), REPLICA IDENTITY FULL; CREATE INDEX ON entry (account_id)"
        );
        let db = Db::on(server.clone(), &schema);
        db.run("VACUUM ANALYZE account, entry");
        server.admin().run("CHECKPOINT");
        Self { db, accounts, changes: Cell::new(0) }
    }

    pub fn watch(&self) -> Watcher {
        let (_monitor, receiver) = (self.db.monitor(), Receiver::start());
        receiver.add_to(&self.db, "bench");
        self.db.forbid("balanced", RULE);
        assert_eq!(self.db.status("balanced", "state, strategy"), "ok|keyed");
        Watcher { _monitor, receiver, received: 0 }
    }

    /// Transfers between accounts, which keep the rule.
    pub fn transfer(&self, args: &[&str]) -> Writers {
        let half = format!("half={}", self.accounts / 2);
        Writers::start(&self.db, TRANSFER, &[&["-M", "prepared", "-D", &half], args].concat())
    }

    /// Adds an entry and leaves the balance alone. Gives the transaction's id, and when its `COMMIT` was sent.
    pub fn enter(&self, account: u32, amount: i32) -> (String, Instant) {
        let xid = self.db.text(&format!(
            "BEGIN; INSERT INTO entry (account_id, amount) VALUES ({account}, {amount}) RETURNING pg_current_xact_id()"
        ));
        let sent = Instant::now();
        self.db.run("COMMIT");
        (xid, sent)
    }

    /// Breaks one account's balance, or mends the one that was broken last.
    pub fn change(&self) -> (String, Instant) {
        std::thread::sleep(PAUSE.mul_f64(1.0 + fastrand::f64()));
        let count = self.changes.replace(self.changes.get() + 1);
        self.enter(count / 2 * 7919 % self.accounts, if count.is_multiple_of(2) { 1 } else { -1 })
    }
}

impl Watcher {
    /// Makes one change, and times it to the webhook, which must blame it.
    pub fn time_change(&mut self, ledger: &Ledger) -> Duration {
        let (xid, sent) = ledger.change();
        // Asleep rather than polling, which would take a core from what is being measured.
        std::thread::sleep(PAUSE / 2);
        self.received += 1;
        let webhook = self.receiver.until_received(self.received).swap_remove(self.received - 1);
        assert!(webhook.json["data"]["cause"].as_array().unwrap().iter().any(|cause| cause["xid"] == xid));
        webhook.at - sent
    }
}
