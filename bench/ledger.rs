//! A ledger in which each account's balance must equal the sum of its entries.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use crate::support::{Db, Monitor, Receiver, Server};

pub const RULE: &str =
    "SELECT id, balance FROM account a WHERE balance <> (SELECT sum(amount) FROM entry e WHERE e.account_id = a.id)";
const ENTRIES_PER_ACCOUNT: u32 = 20;
/// Between changes, so that each finds the monitor idle.
const PAUSE: Duration = Duration::from_millis(10);

pub struct Ledger {
    pub db: Db,
    accounts: u32,
    changes: u32,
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
        Self { db, accounts, changes: 0 }
    }

    pub fn watch(&self) -> Watcher {
        let (_monitor, receiver) = (self.db.monitor(), Receiver::start());
        receiver.add_to(&self.db, "bench");
        self.db.forbid("balanced", RULE);
        assert_eq!(self.db.status("balanced", "state, strategy"), "ok|keyed");
        Watcher { _monitor, receiver, received: 0 }
    }

    /// Breaks one account's balance, or mends the one that was broken last. Gives the transaction's
    /// id, and when its `COMMIT` was sent.
    pub fn change(&mut self) -> (String, Instant) {
        std::thread::sleep(PAUSE);
        let (account, amount) =
            (self.changes / 2 * 7919 % self.accounts, if self.changes.is_multiple_of(2) { 1 } else { -1 });
        self.changes += 1;
        let xid = self.db.text(&format!(
            "BEGIN; INSERT INTO entry (account_id, amount) VALUES ({account}, {amount}) RETURNING pg_current_xact_id()"
        ));
        let sent = Instant::now();
        self.db.run("COMMIT");
        (xid, sent)
    }
}

impl Watcher {
    /// Makes one change, and times it to the webhook, which must blame it.
    pub fn time_change(&mut self, ledger: &mut Ledger) -> Duration {
        let (xid, sent) = ledger.change();
        // Asleep rather than polling, which would take a core from what is being measured.
        std::thread::sleep(PAUSE / 2);
        self.received += 1;
        let webhook = self.receiver.until_received(self.received).swap_remove(self.received - 1);
        assert_eq!(webhook.json["data"]["cause"][0]["xid"], xid);
        webhook.at - sent
    }
}
