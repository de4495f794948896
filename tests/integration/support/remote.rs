//! Databases that a home database names through `postgres_fdw`.

use std::{ops::Deref, sync::Arc};

use super::{Db, Server};

/// A database with none of our schema, whose tables are in the schema of its `name` at home.
pub struct Remote {
    pub name: String,
    pub db: Db,
}

impl Remote {
    pub fn new(home: &Db, name: &str, schema: &str) -> Self {
        Self::on(Server::shared(), home, name, schema)
    }

    pub fn on(server: Arc<Server>, home: &Db, name: &str, schema: &str) -> Self {
        Self::of(Db::bare(server, ""), home, name, schema)
    }

    pub fn of(db: Db, home: &Db, name: &str, schema: &str) -> Self {
        db.run(schema);
        home.session("postgres").run(&format!(
            "CREATE EXTENSION IF NOT EXISTS postgres_fdw;
             CREATE SERVER {name} FOREIGN DATA WRAPPER postgres_fdw
                 OPTIONS (host '127.0.0.1', port '{}', dbname '{}');
             GRANT USAGE ON FOREIGN SERVER {name} TO monitor;
             CREATE USER MAPPING FOR monitor SERVER {name}
                 OPTIONS (user 'monitor', password_required 'false')",
            db.server.port, db.name
        ));
        home.run(&format!(
            "CREATE SCHEMA {name}; IMPORT FOREIGN SCHEMA public FROM SERVER {name} INTO {name}"
        ));
        Self { name: name.into(), db }
    }

    /// For the monitor's command line.
    pub fn flag(&self) -> String {
        format!("--remote={}={}", self.name, self.db.url())
    }

    /// The number of publications and of replication slots there.
    pub fn traces(&self) -> String {
        self.text(
            "SELECT (SELECT count(*) FROM pg_publication),
                    (SELECT count(*) FROM pg_replication_slots WHERE database = current_database())",
        )
    }
}

impl Deref for Remote {
    type Target = Db;

    fn deref(&self) -> &Db {
        &self.db
    }
}
