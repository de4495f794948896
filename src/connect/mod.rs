//! Connections to Postgres, made as psql makes them.
//!
//! We open the socket and negotiate TLS ourselves, so that ordinary connections and the replication
//! connection follow the same rules from the same code.

mod certificate;
mod conninfo;
mod passfile;
mod settings;
mod socket;
mod tls;

use std::{
    future::{poll_fn, ready},
    ops::Deref,
    sync::{Arc, Mutex, mpsc},
    time::Duration,
};

use serde::de::DeserializeOwned;
use tokio::task::JoinHandle;
use tokio_postgres::{
    AsyncMessage, Client, Config,
    config::{SslMode, SslNegotiation},
    tls::TlsConnect,
    types::{Json, ToSql, Type},
};
use tokio_util::sync::CancellationToken;

pub use settings::{ChannelBinding, Host, Settings};
pub use socket::Socket;
pub use tls::{cryptography, random_secret};

use crate::error::{Error, Result, within};

/// Overrides whatever the role or the database sets, so that values print in one way and no limit
/// meant for the application ends our work.
pub const SESSION: &str = "SET DateStyle = 'ISO, MDY'; SET TimeZone = 'UTC'; SET IntervalStyle = postgres; \
    SET bytea_output = hex; SET extra_float_digits = 3; SET standard_conforming_strings = on; \
    SET search_path = pg_catalog, pg_temp; SET quote_all_identifiers = off; SET transform_null_equals = off; \
    SET array_nulls = on; SET client_min_messages = error; SET row_security = off; SET jit = off; \
    SET default_transaction_read_only = off; SET default_transaction_isolation = 'read committed'; \
    SET synchronous_commit = local; SET statement_timeout = 0; SET lock_timeout = 0; \
    SET idle_session_timeout = 0; SET idle_in_transaction_session_timeout = 0; \
    SELECT set_config(name, '0', false) FROM pg_settings WHERE name = 'transaction_timeout'";

/// Further ones are dropped until these have been taken.
const MOST_NOTICES: usize = 16;

/// One database on one host.
#[derive(Clone)]
pub struct Server {
    pub settings: Arc<Settings>,
    pub host: Host,
}

/// An ordinary connection. Dropping it closes the socket, also in the middle of a statement.
pub struct Connection {
    client: Client,
    driver: JoinHandle<()>,
    closed: CancellationToken,
    notices: Mutex<mpsc::Receiver<String>>,
}

impl Server {
    /// Connects to the first of the listed hosts that is the kind of server asked for.
    pub async fn find(settings: &Arc<Settings>, standby: bool) -> Result<(Self, Connection)> {
        let mut failure = Error::Fatal("no host to connect to".into());
        for host in &settings.hosts {
            let server = Self { settings: settings.clone(), host: host.clone() };
            failure = match server.connect().await {
                Ok(db) if db.scalar::<bool>("SELECT pg_is_in_recovery()").await? == standby => return Ok((server, db)),
                Ok(_) if standby => Error::Lost(format!("{host} is not a standby")),
                Ok(_) => Error::Lost(format!("{host} is a standby, and pginvariant needs the primary")),
                Err(error @ Error::Lost(_)) => error,
                Err(error) => return Err(error),
            };
        }
        Err(failure)
    }

    pub async fn connect(&self) -> Result<Connection> {
        let connection = self.log_in(|socket| self.start(socket)).await?;
        let session = async { Ok(connection.batch_execute(SESSION).await?) };
        within(self.settings.connect_timeout, session).await.map_err(|error| match error.code() {
            "42704" => Error::Fatal(format!("{} is older than PostgreSQL 14, which pginvariant needs", self.host)),
            _ => error,
        })?;
        Ok(connection)
    }

    /// Runs `handshake` on a fresh socket, with and without TLS as far as `sslmode` allows.
    pub async fn log_in<T, F>(&self, handshake: impl Fn(Socket) -> F) -> Result<T>
    where
        F: Future<Output = Result<T>>,
    {
        let attempts = async {
            let mut failure = None;
            for &encrypt in self.settings.tls.attempts(&self.host) {
                let outcome = match socket::open(&self.settings, &self.host, encrypt).await {
                    Ok(Some(socket)) => handshake(socket).await,
                    Ok(None) => continue,
                    Err(error) => Err(error),
                };
                match outcome {
                    Ok(connection) => return Ok(connection),
                    Err(error @ Error::Lost(_)) => return Err(error),
                    // That pg_hba.conf has no line for this attempt says least about what went wrong.
                    Err(error) if failure.is_some() && error.code() == "28000" => {}
                    Err(error) => failure = Some(error),
                }
            }
            Err(failure.unwrap_or_else(|| Error::Fatal("the server does not offer TLS, which sslmode asks for".into())))
        };
        let outcome = tokio::time::timeout(self.settings.connect_timeout, attempts).await;
        outcome.unwrap_or_else(|_| Err(Error::Lost("no answer in time".into()))).map_err(|error| self.explain(error))
    }

    pub fn password(&self) -> Option<String> {
        self.settings.password.clone().or_else(|| passfile::look_up(&self.settings, &self.host))
    }

    async fn start(&self, socket: Socket) -> Result<Connection> {
        let settings = &self.settings;
        let mut config = Config::new();
        config.user(&settings.user).dbname(&settings.dbname).application_name(&settings.application_name);
        config.ssl_mode(SslMode::Require).ssl_negotiation(SslNegotiation::Direct);
        config.channel_binding(settings.channel_binding);
        if let Some(password) = self.password() {
            config.password(password);
        }
        if let Some(options) = &settings.options {
            config.options(options);
        }
        let (client, mut connection) = config.connect_raw(socket, Negotiated).await.map_err(|error| {
            // Without word from the server or the socket, it is our settings that cannot work.
            let ours = error.as_db_error().is_none()
                && !error.is_closed()
                && !error.to_string().starts_with("error communicating");
            let error = Error::from(error);
            if ours { Error::Fatal(error.to_string()) } else { error }
        })?;
        let closed = CancellationToken::new();
        let on_close = closed.clone().drop_guard();
        let (noticed, notices) = mpsc::sync_channel(MOST_NOTICES);
        let driver = tokio::spawn(async move {
            let _on_close = on_close;
            while let Some(message) = poll_fn(|cx| connection.poll_message(cx)).await {
                match message {
                    Ok(AsyncMessage::Notice(notice)) => drop(noticed.try_send(notice.message().to_owned())),
                    Ok(_) => {}
                    Err(error) => return tracing::debug!(error = %Error::from(error), "a connection ended"),
                }
            }
        });
        Ok(Connection { client, driver, closed, notices: Mutex::new(notices) })
    }

    /// Says where a login failed and, where retrying cannot help, what will.
    fn explain(&self, error: Error) -> Error {
        let Settings { user, dbname, .. } = &*self.settings;
        let text = format!("cannot connect to database {dbname:?} at {} as {user:?}: {error}", self.host);
        let fix = match error.code() {
            _ if matches!(error, Error::Lost(_) | Error::Busy(_)) => return Error::Lost(text),
            _ if text.contains("unsupported startup parameter") || text.contains("pooler") => {
                "This is a connection pooler; connect to PostgreSQL itself.".into()
            }
            _ if text.contains("password") => "Give the right password in the URL, PGPASSWORD or ~/.pgpass.".into(),
            "42501" if !text.contains("permission denied for database") => {
                format!("Run: ALTER ROLE {} REPLICATION;", crate::quote::identifier(user))
            }
            "42501" => "Grant the role CONNECT on the database.".into(),
            "28000" | "3D000" => "Check the user, the database and the server's pg_hba.conf.".into(),
            _ => return Error::Fatal(text),
        };
        Error::Fatal(format!("{text}\n{fix}"))
    }
}

impl Connection {
    /// Ends when the server or the network has closed the connection.
    pub fn closed(&self) -> impl Future<Output = ()> + use<> {
        self.closed.clone().cancelled_owned()
    }

    /// There are none unless `client_min_messages` has been lowered.
    pub fn take_notices(&self) -> Vec<String> {
        self.notices.lock().map(|notices| notices.try_iter().collect()).unwrap_or_default()
    }

    pub async fn scalar<T: tokio_postgres::types::FromSqlOwned>(&self, sql: &str) -> Result<T> {
        Ok(self.query_typed_one(sql, &[]).await?.try_get(0)?)
    }

    /// As `server_version_num` gives it: 170005 for 17.5.
    pub async fn server_version(&self) -> Result<i32> {
        self.scalar("SELECT current_setting('server_version_num')::int").await
    }

    /// Runs a query whose only column is JSON, and reads each row into a `T`.
    pub async fn json<T: DeserializeOwned>(&self, sql: &str, params: &[(&(dyn ToSql + Sync), Type)]) -> Result<Vec<T>> {
        let rows = self.query_typed(sql, params).await?;
        rows.iter().map(|row| Ok(row.try_get::<_, Json<T>>(0)?.0)).collect()
    }

    /// Like [`Self::json`], for a query that always gives one row.
    pub async fn json_one<T: DeserializeOwned>(&self, sql: &str, params: &[(&(dyn ToSql + Sync), Type)]) -> Result<T> {
        Ok(self.query_typed_one(sql, params).await?.try_get::<_, Json<T>>(0)?.0)
    }
}

impl Deref for Connection {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.client
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        // The driver says goodbye by itself once it is idle; one that is not gets cut off.
        let driver = self.driver.abort_handle();
        if let Ok(runtime) = tokio::runtime::Handle::try_current() {
            runtime.spawn(async move {
                tokio::time::sleep(Duration::from_millis(20)).await;
                driver.abort();
            });
        }
    }
}

/// Tells tokio-postgres to use the socket as it is.
struct Negotiated;

impl TlsConnect<Socket> for Negotiated {
    type Stream = Socket;
    type Error = std::convert::Infallible;
    type Future = std::future::Ready<std::result::Result<Socket, Self::Error>>;

    fn connect(self, socket: Socket) -> Self::Future {
        ready(Ok(socket))
    }
}
