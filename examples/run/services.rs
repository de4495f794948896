//! An example's schema, cut into the parts that each get a server.

use pginvariant::throwaway::{Postgres, find_binaries};
use postgres::{Client, NoTls};

use crate::Result;

/// In `schema.sql`, a line that begins so gives the name of a service, and begins its part.
const HEADING: &str = "\n-- Service: ";

pub struct Service {
    pub name: String,
    pub schema: String,
    pub server: Postgres,
}

impl Service {
    /// The first is the *home*: it has the rules, and reads the others through `postgres_fdw`.
    pub fn start_each(schema: &str) -> Result<Vec<Self>> {
        let parts: Vec<_> =
            schema.split(HEADING).skip(1).filter_map(|part| part.split_once('\n')).collect();
        if parts.is_empty() {
            return Err("this example has one service; saga and cascade have several".into());
        }
        parts.into_iter().map(|(name, schema)| Self::start(name, schema)).collect()
    }

    pub fn start(name: &str, schema: &str) -> Result<Self> {
        let server = Postgres::create(find_binaries()?, None, "")?;
        server.start()?;
        Ok(Self { name: name.into(), schema: schema.into(), server })
    }

    pub fn url(&self, database: &str) -> String {
        format!("postgres://postgres@127.0.0.1:{}/{database}?sslmode=disable", self.server.port)
    }

    pub fn connect(&self, database: &str) -> Result<Client> {
        Ok(Client::connect(&self.url(database), NoTls)?)
    }

    pub fn create(&self, database: &str) -> Result<()> {
        self.connect("postgres")?.batch_execute(&format!("CREATE DATABASE {database}"))?;
        Ok(self.connect(database)?.batch_execute(&self.schema)?)
    }

    /// The SQL that gives its tables the same names at home, so that the rules need no change.
    pub fn import(&self, database: &str) -> String {
        let (name, port) = (&self.name, self.server.port);
        format!(
            "CREATE EXTENSION IF NOT EXISTS postgres_fdw;
             CREATE SERVER {name} FOREIGN DATA WRAPPER postgres_fdw
                 OPTIONS (host '127.0.0.1', port '{port}', dbname '{database}');
             CREATE USER MAPPING FOR postgres SERVER {name};
             IMPORT FOREIGN SCHEMA public FROM SERVER {name} INTO public"
        )
    }

    /// Whether it has a table or procedure of this name.
    pub fn owns(&self, name: &str) -> bool {
        [format!("CREATE TABLE {name} ("), format!("CREATE PROCEDURE {name}(")]
            .iter()
            .any(|definition| self.schema.contains(definition))
    }
}
