//! An ordinary connection, and the settings under which we work on it.

use std::{
    future::poll_fn,
    io,
    ops::Deref,
    pin::Pin,
    sync::{Mutex, mpsc},
    task::{Context, Poll},
    time::Duration,
};

use serde::de::DeserializeOwned;
use tokio::{
    io::{AsyncRead, AsyncWrite, ReadBuf},
    task::JoinHandle,
};
use tokio_postgres::{
    AsyncMessage, Client, Config, NoTls,
    config::SslMode,
    error::DbError,
    types::{FromSqlOwned, Json, ToSql, Type},
};
use tokio_util::sync::CancellationToken;

use super::{Socket, login::LoggedIn, socket::Duplex};
use crate::error::{Error, Result};

/// These settings override whatever the role or the database sets, so that values print in one way
/// and no limit meant for the application ends our work.
const OUR_SETTINGS: [(&str, &str); 21] = [
    ("DateStyle", "'ISO, MDY'"),
    ("TimeZone", "'UTC'"),
    ("IntervalStyle", "postgres"),
    ("bytea_output", "hex"),
    ("extra_float_digits", "3"),
    ("standard_conforming_strings", "on"),
    ("search_path", "pg_catalog, pg_temp"),
    ("quote_all_identifiers", "off"),
    ("transform_null_equals", "off"),
    ("array_nulls", "on"),
    ("client_min_messages", "error"),
    ("row_security", "off"),
    ("jit", "off"),
    ("gin_fuzzy_search_limit", "0"),
    ("default_transaction_read_only", "off"),
    ("default_transaction_isolation", "'read committed'"),
    ("synchronous_commit", "local"),
    ("statement_timeout", "0"),
    ("lock_timeout", "0"),
    ("idle_session_timeout", "0"),
    ("idle_in_transaction_session_timeout", "0"),
];

/// Further notices are dropped until these have been taken.
const MAX_NOTICES: usize = 16;

/// The statements that take on our settings. `scope` is `SESSION` or `LOCAL`.
pub fn our_settings(scope: &str, server_version: i32) -> String {
    let newer = (server_version >= 170_000).then_some(("transaction_timeout", "0"));
    OUR_SETTINGS
        .into_iter()
        .chain(newer)
        .map(|(name, value)| format!("SET {scope} {name} = {value}; "))
        .collect()
}

/// A statement's parameter. Giving its type saves the round trip that would ask for it.
pub type Param<'a> = (&'a (dyn ToSql + Sync), Type);

/// Parameters that are all of one type.
pub fn params_of<T: ToSql + Sync>(of: Type, values: &[T]) -> Vec<Param<'_>> {
    values.iter().map(|value| (value as _, of.clone())).collect()
}

/// Dropping it closes the socket, also in the middle of a statement.
pub struct Connection {
    client: Client,
    driver: JoinHandle<()>,
    closed: CancellationToken,
    notices: Mutex<mpsc::Receiver<DbError>>,
    pub(super) claimed_pid: i32,
    /// As `server_version_num` gives it: 170005 for 17.5.
    pub server_version: i32,
    pub is_standby: bool,
    /// The backend is ours alone. On any other, nothing that we set or prepare may outlast its
    /// transaction.
    is_dedicated: bool,
}

impl Connection {
    pub(super) async fn new(LoggedIn { socket, claimed_pid }: LoggedIn) -> Result<Self> {
        let mut config = Config::new();
        config.user("unused").ssl_mode(SslMode::Disable);
        let (client, mut connection) = config.connect_raw(Handover::new(socket), NoTls).await?;

        let closed = CancellationToken::new();
        let on_close = closed.clone().drop_guard();
        let (noticed, notices) = mpsc::sync_channel(MAX_NOTICES);
        let driver = tokio::spawn(async move {
            let _on_close = on_close;
            while let Some(message) = poll_fn(|cx| connection.poll_message(cx)).await {
                match message {
                    Ok(AsyncMessage::Notice(notice)) => drop(noticed.try_send(notice)),
                    Ok(_) => {}
                    Err(error) => {
                        return tracing::debug!(error = %Error::from(error), "a connection ended");
                    }
                }
            }
        });
        let notices = Mutex::new(notices);
        let mut db = Self {
            client,
            driver,
            closed,
            notices,
            claimed_pid,
            server_version: 0,
            is_standby: false,
            is_dedicated: false,
        };
        let sql = "SELECT pg_catalog.current_setting('server_version_num')::int, \
                   pg_catalog.pg_is_in_recovery()";
        let row = db.query_typed_one(sql, &[]).await?;
        db.server_version = row.try_get(0)?;
        db.is_standby = row.try_get(1)?;
        Ok(db)
    }

    /// Takes on our settings for good.
    pub(super) async fn dedicate(mut self) -> Result<Self> {
        self.batch_execute(&our_settings("SESSION", self.server_version)).await?;
        self.is_dedicated = true;
        Ok(self)
    }

    pub fn is_dedicated(&self) -> bool {
        self.is_dedicated
    }

    /// Begins a transaction in which our settings are in force. `modes` are those of `BEGIN`.
    pub async fn begin(&self, modes: &str) -> Result<()> {
        let sql = match self.is_dedicated {
            true => format!("BEGIN {modes}"),
            false => {
                let settings = our_settings("LOCAL", self.server_version);
                let access = if self.is_standby { "READ ONLY" } else { "READ WRITE" };
                format!("BEGIN ISOLATION LEVEL READ COMMITTED {access} {modes}; {settings}")
            }
        };
        Ok(self.batch_execute(&sql).await?)
    }

    /// Commits if the work has succeeded, and else rolls back.
    pub async fn transaction<T>(
        &self,
        modes: &str,
        work: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        self.begin(modes).await?;
        let outcome = work.await;
        self.batch_execute(if outcome.is_ok() { "COMMIT" } else { "ROLLBACK" }).await?;
        outcome
    }

    /// Runs the statements `setup` and then the work, in a transaction that is always rolled back.
    pub async fn rolled_back<T>(
        &self,
        modes: &str,
        setup: &str,
        work: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        self.begin(modes).await?;
        let outcome = async {
            self.batch_execute(setup).await?;
            work.await
        }
        .await;
        self.batch_execute("ROLLBACK").await?;
        outcome
    }

    /// Runs the work in a read-only transaction.
    pub async fn read_only<T>(&self, work: impl Future<Output = Result<T>>) -> Result<T> {
        self.transaction("READ ONLY", work).await
    }

    /// Has a statement run as the role that logged in. After `SET role`, it is still only the login
    /// role that has the rights to signal its backends and to use replication.
    pub fn with_login_role(sql: &str) -> String {
        format!(
            "SELECT set_config('role', 'none', true) \
             WHERE NOT current_setting('is_superuser')::boolean; {sql}"
        )
    }

    /// Runs a statement as the role that logged in, and counts its rows.
    pub async fn as_login(&self, sql: &str) -> Result<usize> {
        let messages = self.simple_query(&Self::with_login_role(sql)).await?;
        let count = messages.iter().rev().find_map(|message| match message {
            tokio_postgres::SimpleQueryMessage::CommandComplete(count) => Some(*count as usize),
            _ => None,
        });
        Ok(count.unwrap_or(0))
    }

    /// Ends when the server or the network has closed the connection.
    pub fn closed(&self) -> impl Future<Output = ()> + use<> {
        self.closed.clone().cancelled_owned()
    }

    /// Gives the notices so far. There are none unless `client_min_messages` has been lowered.
    pub fn take_notices(&self) -> Vec<String> {
        self.take_whole_notices().iter().map(|notice| notice.message().into()).collect()
    }

    pub fn take_whole_notices(&self) -> Vec<DbError> {
        self.notices.lock().map(|notices| notices.try_iter().collect()).unwrap_or_default()
    }

    pub async fn scalar<T: FromSqlOwned>(&self, sql: &str) -> Result<T> {
        self.scalar_with(sql, &[]).await
    }

    pub async fn scalar_with<T: FromSqlOwned>(&self, sql: &str, params: &[Param<'_>]) -> Result<T> {
        Ok(self.query_typed_one(sql, params).await?.try_get(0)?)
    }

    /// The rows of a query that has two columns.
    pub async fn pairs<A: FromSqlOwned, B: FromSqlOwned>(
        &self,
        sql: &str,
        params: &[Param<'_>],
    ) -> Result<Vec<(A, B)>> {
        let rows = self.query_typed(sql, params).await?;
        rows.iter().map(|row| Ok((row.try_get(0)?, row.try_get(1)?))).collect()
    }

    pub async fn backend_pid(&self) -> Result<i32> {
        self.scalar("SELECT pg_catalog.pg_backend_pid()").await
    }

    /// Runs a query whose only column is JSON, and reads each row into a `T`.
    pub async fn json<T: DeserializeOwned>(
        &self,
        sql: &str,
        params: &[Param<'_>],
    ) -> Result<Vec<T>> {
        let rows = self.query_typed(sql, params).await?;
        rows.iter().map(|row| Ok(row.try_get::<_, Json<T>>(0)?.0)).collect()
    }

    /// Like [`Self::json`], for a query that always gives one row.
    pub async fn json_one<T: DeserializeOwned>(
        &self,
        sql: &str,
        params: &[Param<'_>],
    ) -> Result<T> {
        Ok(self.scalar_with::<Json<T>>(sql, params).await?.0)
    }
}

impl Deref for Connection {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.client
    }
}

impl AsRef<Self> for Connection {
    fn as_ref(&self) -> &Self {
        self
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

/// tokio-postgres insists on logging in by itself. This drops its startup message, says "welcome"
/// in the server's place, and from then on is the socket.
struct Handover {
    socket: Box<dyn Duplex>,
    welcome: &'static [u8],
}

impl Handover {
    fn new(socket: Socket) -> Self {
        // AuthenticationOk, and ReadyForQuery.
        Self { socket: socket.stream, welcome: b"R\0\0\0\x08\0\0\0\0Z\0\0\0\x05I" }
    }
}

impl AsyncRead for Handover {
    fn poll_read(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buf: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        if self.welcome.is_empty() {
            return Pin::new(&mut self.socket).poll_read(cx, buf);
        }
        Pin::new(&mut self.welcome).poll_read(cx, buf)
    }
}

impl AsyncWrite for Handover {
    fn poll_write(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buf: &[u8],
    ) -> Poll<io::Result<usize>> {
        if self.welcome.is_empty() {
            return Pin::new(&mut self.socket).poll_write(cx, buf);
        }
        Poll::Ready(Ok(buf.len()))
    }

    fn poll_flush(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.socket).poll_flush(cx)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.socket).poll_shutdown(cx)
    }
}
