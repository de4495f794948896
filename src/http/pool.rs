//! A few connections, opened when they are first needed.

use std::{sync::Arc, time::Duration};

use serde::de::DeserializeOwned;
use tokio::sync::Semaphore;
use tokio_postgres::{
    Row,
    types::{Json, Type},
};

use crate::{
    error::{Error, Result, within},
    postgres::connect::{Connection, Idle, Server, ServerKind, Settings, params_of},
};

/// For a free connection and the answer together.
const QUERY_TIMEOUT: Duration = Duration::from_secs(20);
/// A hold that is started here must be as durable as one that is started in psql.
const SESSION: &str =
    "RESET synchronous_commit; SET statement_timeout = '10s'; SET lock_timeout = '5s'";

pub struct Pool {
    settings: Arc<Settings>,
    turns: Semaphore,
    idle: Idle<Connection>,
}

impl Pool {
    pub fn new(settings: Arc<Settings>, size: usize) -> Self {
        Self { settings, turns: Semaphore::new(size), idle: Idle::new() }
    }

    /// Parameters are text, and the statement casts them. If the client goes away, so does the
    /// connection.
    pub async fn rows(&self, sql: &str, params: &[Option<&str>]) -> Result<Vec<Row>> {
        let params = params_of(Type::TEXT, params);
        self.lend(async |db| {
            let rows = db.query_typed(sql, &params).await.map_err(Error::from);
            (db, rows)
        })
        .await
    }

    /// The work gives the connection back with its result.
    pub async fn lend<T, Work>(&self, work: impl FnOnce(Connection) -> Work) -> Result<T>
    where
        Work: Future<Output = (Connection, Result<T>)>,
    {
        within(QUERY_TIMEOUT, async {
            let _turn = self.turns.acquire().await;
            let (db, outcome) = work(self.take().await?).await;
            if !matches!(outcome, Err(Error::Lost(_))) {
                self.idle.keep(db);
            }
            outcome
        })
        .await
    }

    /// The rows of a query, with its columns as the fields of a `T`.
    pub async fn records<T: DeserializeOwned>(
        &self,
        query: &str,
        params: &[Option<&str>],
    ) -> Result<Vec<T>> {
        let rows =
            self.rows(&format!("SELECT to_json(record) FROM ({query}) record"), params).await?;
        rows.iter().map(|row| Ok(row.try_get::<_, Json<T>>(0)?.0)).collect()
    }

    async fn take(&self) -> Result<Connection> {
        if let Some(db) = self.idle.take() {
            return Ok(db);
        }
        let (_, db) = Server::find(&self.settings, ServerKind::Primary).await?;
        db.batch_execute(SESSION).await?;
        Ok(db)
    }
}
