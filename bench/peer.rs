//! `pg_recvlogical`: the least that any consumer of the stream costs.

use std::process::{Child, Command, Stdio};

use crate::support::{Db, Output};

/// A slot of its own, from now on.
pub struct Peer<'a> {
    db: &'a Db,
    command: Command,
    child: Option<Child>,
}

impl<'a> Peer<'a> {
    /// Throws away what pgoutput says of every table in schema `public`.
    pub fn discarding(db: &'a Db) -> Self {
        let tables = db.text(
            "SELECT string_agg(quote_ident(tablename), ', ') FROM pg_tables \
                 WHERE schemaname = 'public'",
        );
        db.run(&format!(
            "DROP PUBLICATION IF EXISTS peer; CREATE PUBLICATION peer FOR TABLE {tables}"
        ));
        Self::new(
            db,
            "pgoutput",
            &[
                "-f",
                "/dev/null",
                "-F",
                "0",
                "-o",
                "proto_version=1",
                "-o",
                "publication_names=peer",
            ],
        )
    }

    /// Prints a line for each commit.
    pub fn printing(db: &'a Db) -> Self {
        Self::new(db, "test_decoding", &["-f", "-"])
    }

    fn new(db: &'a Db, plugin: &str, args: &[&str]) -> Self {
        db.run(&format!("SELECT pg_create_logical_replication_slot('peer', '{plugin}')"));
        let mut command = db.server.client("pg_recvlogical");
        command.args(["-d", &db.url(), "-S", "peer", "--start", "--no-loop"]).args(args);
        Self { db, command, child: None }
    }

    pub fn catch_up(&mut self) {
        Output::of(self.command.args(["-E", &self.db.text("SELECT pg_current_wal_lsn()")]))
            .succeeded();
    }

    pub fn attach(&mut self) -> &mut Child {
        let child = self
            .child
            .insert(self.command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
        self.db.until("active FROM pg_replication_slots WHERE slot_name = 'peer'");
        child
    }
}

impl Drop for Peer<'_> {
    fn drop(&mut self) {
        if let Some(child) = &mut self.child {
            child.kill().ok();
            child.wait().ok();
        }
        if !std::thread::panicking() {
            self.db.until("NOT active FROM pg_replication_slots WHERE slot_name = 'peer'");
            self.db.run("SELECT pg_drop_replication_slot('peer')");
        }
    }
}
