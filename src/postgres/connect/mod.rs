//! Connections to Postgres, made as psql makes them.
//!
//! We open the socket, negotiate TLS and log in ourselves, so that ordinary connections and the
//! replication connection follow the same rules from the same code.

mod certificate;
mod connection;
mod conninfo;
mod keywords;
mod login;
mod passfile;
mod pooler;
mod reuse;
mod scram;
mod settings;
mod socket;
mod tls;

use std::sync::Arc;

pub use connection::{Connection, Param, our_settings, params_of};
pub use conninfo::parse as parse_conninfo;
pub use keywords::find_service;
pub use login::Protocol;
pub use passfile::find as find_password;
pub use reuse::{Idle, Prepared};
pub use settings::{Host, Settings};
pub use socket::Socket;

use self::{login::LoggedIn, settings::Target};
use crate::error::{Error, Result, within};

const OLDEST_VERSION: i32 = 140_000;

/// One database on one host.
#[derive(Clone)]
pub struct Server {
    pub settings: Arc<Settings>,
    pub host: Host,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ServerKind {
    Primary,
    Standby,
}

impl Server {
    /// Connects to the primary for a command. It may be behind a pooler, so all work belongs in
    /// transactions that [`Connection::begin`] has begun.
    pub async fn for_command(settings: &Arc<Settings>) -> Result<(Self, Connection)> {
        Self::choose(settings, &settings.hosts, ServerKind::Primary).await
    }

    /// The same for a command that only reads, and so makes do with a standby.
    pub async fn for_reading_command(settings: &Arc<Settings>) -> Result<Connection> {
        let wants_standby = settings.target == Target::ReadOnly;
        let first = if wants_standby { ServerKind::Standby } else { ServerKind::Primary };
        let chosen = match Self::choose(settings, &settings.hosts, first).await {
            Err(error @ Error::Lost(_)) if settings.target == Target::Any => {
                Self::choose(settings, &settings.hosts, ServerKind::Standby).await.or(Err(error))
            }
            chosen => chosen,
        };
        Ok(chosen?.1)
    }

    /// Connects to a backend that is ours alone, and refuses a pooler before setting anything.
    pub async fn find(settings: &Arc<Settings>, wanted: ServerKind) -> Result<(Self, Connection)> {
        Self::find_among(settings, &settings.hosts, wanted).await
    }

    /// The same, with only some of its hosts.
    pub async fn find_among(
        settings: &Arc<Settings>,
        hosts: &[Host],
        wanted: ServerKind,
    ) -> Result<(Self, Connection)> {
        let (server, db) = Self::choose(settings, hosts, wanted).await?;
        let dedicated = async {
            if server.is_pooled(&db).await? {
                return Err(server.is_a_pooler());
            }
            db.dedicate().await
        };
        let db = within(settings.connect_timeout, dedicated).await?;
        Ok((server, db))
    }

    /// One more connection to a server that [`Self::find`] has found.
    pub async fn connect(&self) -> Result<Connection> {
        let db = self.open().await?;
        within(self.settings.connect_timeout, db.dedicate()).await
    }

    pub async fn is_pooled(&self, db: &Connection) -> Result<bool> {
        pooler::is_pooled(self, db).await
    }

    pub fn is_a_pooler(&self) -> Error {
        Error::fatal(format!("{} is a connection pooler; connect to PostgreSQL itself", self.host))
    }

    /// The first of the listed hosts that is the kind of server wanted.
    async fn choose(
        settings: &Arc<Settings>,
        hosts: &[Host],
        wanted: ServerKind,
    ) -> Result<(Self, Connection)> {
        if wanted == ServerKind::Primary && settings.target == Target::ReadOnly {
            let problem = "target_session_attrs asks for a read-only server, and pginvariant \
                 needs the primary";
            return Err(Error::fatal(problem));
        }
        let mut hosts = hosts.to_vec();
        if settings.shuffles_hosts {
            fastrand::shuffle(&mut hosts);
        }
        let mut failure = Error::fatal("no host to connect to");
        for host in hosts {
            let server = Self { settings: settings.clone(), host };
            let attempt = async {
                let db = server.open().await?;
                within(settings.connect_timeout, server.require(wanted, &db)).await?;
                Ok(db)
            };
            match attempt.await {
                Ok(db) => return Ok((server, db)),
                Err(error @ Error::Lost(_)) => failure = error,
                Err(error) => return Err(error),
            }
        }
        Err(failure)
    }

    async fn require(&self, wanted: ServerKind, db: &Connection) -> Result<()> {
        let sql = "SELECT pg_catalog.current_setting('transaction_read_only')::boolean";
        let is_read_only: bool = db.scalar(sql).await?;
        let problem = match (wanted, db.is_standby) {
            (ServerKind::Standby, false) => "is not a standby",
            (ServerKind::Primary, true) => "is a standby, and pginvariant needs the primary",
            (ServerKind::Primary, false)
                if is_read_only && self.settings.target == Target::ReadWrite =>
            {
                "is read-only, and target_session_attrs asks for read-write"
            }
            _ => return Ok(()),
        };
        Err(Error::lost(format!("{} {problem}", self.host)))
    }

    /// A connection on which nothing has been set.
    async fn open(&self) -> Result<Connection> {
        let logged_in = self.log_in(Protocol::Ordinary).await?;
        let db = within(self.settings.connect_timeout, Connection::new(logged_in)).await?;
        if db.server_version < OLDEST_VERSION {
            return Err(Error::fatal(format!(
                "{} is older than PostgreSQL 14, which pginvariant needs",
                self.host
            )));
        }
        Ok(db)
    }

    /// Logs in on a fresh socket, with and without TLS as far as `sslmode` allows.
    pub async fn log_in(&self, protocol: Protocol) -> Result<LoggedIn> {
        let attempts = async {
            let mut failure = None;
            for &encrypt in self.settings.tls.attempts(&self.host) {
                let outcome = match socket::open(&self.settings, &self.host, encrypt).await {
                    Ok(Some(socket)) => match login::log_in(socket, self, protocol).await {
                        // Our own side refused the login, and would do so with or without TLS.
                        Err(error @ Error::Fatal(_)) => return Err(error),
                        outcome => outcome,
                    },
                    Ok(None) => continue,
                    Err(error) => Err(error),
                };
                match outcome {
                    Ok(logged_in) => return Ok(logged_in),
                    Err(error @ Error::Lost(_)) => return Err(error),
                    // "No pg_hba.conf entry" is the least helpful error, so keep the earlier one.
                    Err(error) if failure.is_some() && error.code() == "28000" => {}
                    Err(error) => failure = Some(error),
                }
            }
            Err(failure.unwrap_or_else(|| {
                Error::fatal("the server does not offer TLS, which sslmode asks for")
            }))
        };
        let outcome = tokio::time::timeout(self.settings.connect_timeout, attempts).await;
        let outcome = outcome.unwrap_or_else(|_| Err(Error::lost("no answer in time")));
        outcome.map_err(|error| self.explain(error, protocol))
    }

    fn password(&self) -> Option<String> {
        self.settings.password.clone().or_else(|| passfile::look_up(&self.settings, &self.host))
    }

    /// Says where a login failed and, where retrying cannot help, what will.
    fn explain(&self, error: Error, protocol: Protocol) -> Error {
        let Settings { user, dbname, .. } = &*self.settings;
        let text =
            format!("cannot connect to database {dbname:?} at {} as {user:?}: {error}", self.host);
        let fix: String = match (error.code(), protocol) {
            _ if matches!(error, Error::Lost(_) | Error::Busy(_)) => {
                return Error::lost(text).caused_by(error);
            }
            // ALLOW_CONNECTIONS is off, as it is for a moment while a database is copied or
            // renamed.
            ("55000", Protocol::Ordinary) => return Error::lost(text).caused_by(error),
            ("08P01", Protocol::Replication) => {
                "This is a connection pooler; connect to PostgreSQL itself.".into()
            }
            ("28P01", _) => "Give the right password in the URL, PGPASSWORD or ~/.pgpass.".into(),
            ("42501", Protocol::Replication) => {
                // The server's detail, from version 16 on, would only say the same.
                let role = crate::quote::identifier(user);
                return Error::fatal(format!("{text}\nRun: ALTER ROLE {role} REPLICATION;"));
            }
            ("42501", Protocol::Ordinary) => "Grant the role CONNECT on the database.".into(),
            ("28000" | "3D000", _) => {
                "Check the user, the database and the server's pg_hba.conf.".into()
            }
            _ => return Error::fatal(text).caused_by(error),
        };
        Error::fatal(format!("{text}\n{fix}")).caused_by(error)
    }
}
