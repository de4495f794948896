//! One read-only connection, and how a refresh runs on it.
//!
//! A refresh is a single statement at READ COMMITTED. Postgres locks its tables first and takes its
//! snapshot after, so a table that was rewritten meanwhile does not look empty. The statement also
//! reports that snapshot. Only a query with functions that may read other tables needs a
//! transaction, for them all to see one state; we then check afterwards what we could not lock before.

use std::{
    collections::HashMap,
    sync::Arc,
    time::{Duration, Instant},
};

use tokio_postgres::{
    Statement,
    types::{ToSql, Type},
};

use super::pool::Job;
use crate::{
    catalog::Stamps,
    connect::Connection,
    error::{Error, Result},
    order::{Snapshot, Timestamp, Xid},
    rule::Context,
    tally::{Failure, Line, Purpose, Reading, Row},
    value::Text,
};

/// How long to wait for a streamed commit to become visible, before reading without it.
const VISIBILITY_PATIENCE: Duration = Duration::from_millis(100);
const MOST_AWAITED: usize = 256;
/// Beyond this many prepared statements, all are dropped and prepared again as they are needed.
const MOST_PREPARED: usize = 512;
/// What has just been written is in memory. Told so, Postgres does not build a bitmap for each small slice.
const CACHED_PAGES: &str = "SET random_page_cost = 1.1";

pub struct Reader {
    pub db: Connection,
    pub pid: i32,
    timeout: Duration,
    standby: bool,
    context: Option<Context>,
    expects_cached_pages: bool,
    /// By the rule's version too, since a literal is read in its time zone.
    prepared: HashMap<(i64, String), Statement>,
    /// No plan that this backend keeps is older.
    plans_since: Instant,
    stamps: Statement,
    /// What the check of the catalog said that was sent along with the last read.
    was_current: Option<bool>,
}

/// Puts a row with the snapshot before the answer, and touches no table unless that snapshot sees
/// the transactions `$1`.
fn framed(sql: &str, standby: bool) -> String {
    let position = if standby { "pg_last_wal_replay_lsn" } else { "pg_current_wal_insert_lsn" };
    format!(
        "SELECT -1, (pg_catalog.date_part('epoch', pg_catalog.clock_timestamp()) * 1e6)::int8, NULL::text[], \
         pg_catalog.pg_current_snapshot()::text, pg_catalog.{position}()::text, NULL::text[]\n\
         UNION ALL SELECT * FROM ({sql}) answer WHERE NOT EXISTS (SELECT FROM pg_catalog.unnest($1::int8[]) xid \
         WHERE NOT pg_catalog.pg_visible_in_snapshot(xid::text::xid8, pg_catalog.pg_current_snapshot()))"
    )
}

const NO_ROWS: &str = "SELECT 0, 0::int8, NULL::text[], '', '', NULL::text[] WHERE false";

impl Reader {
    pub async fn new(db: Connection, timeout: Duration, standby: bool) -> Result<Self> {
        db.batch_execute(&format!(
            "SET default_transaction_read_only = on; SET statement_timeout = {}; SET lock_timeout = '500ms'; \
             SET plan_cache_mode = force_generic_plan; SET max_parallel_workers_per_gather = 0",
            timeout.as_millis()
        ))
        .await?;
        // Ends our query if we die. Some operating systems do not have it.
        db.batch_execute("SET client_connection_check_interval = '500ms'").await.ok();
        let (pid, stamps) = (db.scalar("SELECT pg_backend_pid()").await?, Stamps::prepare(&db).await?);
        Ok(Self {
            db,
            pid,
            timeout,
            standby,
            context: None,
            expects_cached_pages: false,
            prepared: HashMap::new(),
            plans_since: Instant::now(),
            stamps,
            was_current: None,
        })
    }

    pub async fn run(&mut self, job: &Job) -> std::result::Result<Reading, Failure> {
        let began = Instant::now();
        let outcome = match self.answer(job).await {
            Err(Error::Busy(_)) if began.elapsed() >= self.timeout => Err(Error::timeout(self.timeout)),
            outcome => outcome,
        };
        // Neither an answer nor an error counts if the plan was made from another catalog.
        let could_be_news = match &outcome {
            Ok(reading) => job.request.always_verify || reading.lines.iter().any(|line| line.row.is_some()),
            Err(error) => matches!(error, Error::Refused { .. }),
        };
        let is_current = match self.was_current.take() {
            Some(is_current) => is_current,
            None => !could_be_news || job.stamps.are_current(&self.db, &self.stamps).await.map_err(Failure::Error)?,
        };
        if is_current { outcome.map_err(Failure::Error) } else { Err(Failure::Stale) }
    }

    async fn answer(&mut self, job: &Job) -> Result<Reading> {
        if self.context.as_ref() != Some(&job.rule.context) {
            self.db.batch_execute(&job.rule.context.to_sql(false)).await?;
            self.context = Some(job.rule.context.clone());
        }
        // A kept plan outlives some changes to what was folded into it: a nested function, an enum's label.
        // One that is younger than the stamps is right for as long as they are.
        if job.stamps.are_newer_than(self.plans_since) {
            self.plans_since = Instant::now();
            self.db.batch_execute("DISCARD PLANS").await?;
        }
        let request = &job.request;
        let is_partial = request.purpose == Purpose::Partial;
        if std::mem::replace(&mut self.expects_cached_pages, is_partial) != is_partial {
            self.db.batch_execute(if is_partial { CACHED_PAGES } else { "RESET random_page_cost" }).await?;
        }
        let reading = match (self.await_and_read(job, request.sql.as_deref()).await, &request.as_written) {
            (Err(Error::Refused { .. }), Some(sql)) => {
                Reading { as_written: true, ..self.await_and_read(job, Some(sql)).await? }
            }
            (outcome, _) => outcome?,
        };
        if request.purpose == Purpose::Materialize {
            self.materialize(job).await?;
        }
        Ok(reading)
    }

    async fn await_and_read(&mut self, job: &Job, sql: Option<&str>) -> Result<Reading> {
        let (began, awaits) = (Instant::now(), &job.request.awaits);
        let mut gate = if self.standby { &[] } else { &awaits[awaits.len().saturating_sub(MOST_AWAITED)..] };
        let mut pause = None;
        loop {
            let reading = if job.plan.opaque {
                self.read_in_transaction(job, sql, gate).await?
            } else {
                self.read(job, sql, gate).await?
            };
            if reading.snapshot.as_ref().is_none_or(|snapshot| gate.iter().all(|&xid| snapshot.sees(xid))) {
                return Ok(reading);
            }
            if began.elapsed() > VISIBILITY_PATIENCE {
                gate = &[];
            } else if let Some(pause) = pause.replace(began.elapsed() / 4) {
                tokio::time::sleep(pause).await;
            }
        }
    }

    async fn read_in_transaction(&mut self, job: &Job, sql: Option<&str>, gate: &[Xid]) -> Result<Reading> {
        self.db.batch_execute("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY").await?;
        let outcome = async {
            let reading = self.read(job, sql, gate).await?;
            match self.db.scalar(include_str!("../../sql/queries/rewritten.sql")).await? {
                true => Err(Error::Busy("a table was rewritten while it was being read".into())),
                false => Ok(reading),
            }
        }
        .await;
        // Also undoes any setting that a function has changed.
        self.db.batch_execute("ROLLBACK").await?;
        outcome
    }

    async fn read(&mut self, job: &Job, sql: Option<&str>, gate: &[Xid]) -> Result<Reading> {
        let gate: Vec<i64> = gate.iter().map(|xid| xid.0.cast_signed()).collect();
        let arrays = job
            .request
            .arrays
            .iter()
            .filter(|_| sql.is_some())
            .map(|array| (array as &(dyn ToSql + Sync), Type::TEXT_ARRAY));
        let params: Vec<(&(dyn ToSql + Sync), Type)> =
            std::iter::once((&gate as _, Type::INT8_ARRAY)).chain(arrays).collect();
        let sql = sql.unwrap_or(NO_ROWS);
        self.was_current = None;

        // A query on the clock is parsed anew, because a literal such as 'now' is read only then.
        let may_hide_clock = job.plan.opaque || (job.plan.timed && !job.plan.statements.is_rewritten());
        let rows = if job.request.purpose == Purpose::Partial && !may_hide_clock {
            let statement = self.prepared(job.rule.version, sql).await?;
            let values: Vec<_> = params.iter().map(|(value, _)| *value).collect();
            let rows = self.db.query(&statement, &values);
            if job.request.is_lone() {
                // Statements run in the order in which they are first polled, and this saves a round trip.
                let (rows, is_current) =
                    futures_util::future::join(rows, job.stamps.are_current(&self.db, &self.stamps)).await;
                self.was_current = is_current.ok();
                rows?
            } else {
                rows.await?
            }
        } else {
            self.db.query_typed(&framed(sql, self.standby), &params).await?
        };

        let (mut header, mut lines) = (None, Vec::with_capacity(rows.len()));
        for row in rows {
            let (n, key, data): (i64, Option<&str>, Option<&str>) = (row.try_get(1)?, row.try_get(3)?, row.try_get(4)?);
            let Ok(part) = usize::try_from(row.try_get::<_, i32>(0)?) else {
                let snapshot: Snapshot = key.unwrap_or_default().parse()?;
                header = Timestamp::from_timestamp_micros(n).zip(Some((snapshot, data.unwrap_or_default().parse()?)));
                continue;
            };
            let values: Option<Vec<Text>> = row.try_get(5)?;
            let result = data.map(Arc::<str>::from).map(|data| Row {
                key: key.map_or_else(|| data.clone(), Arc::from),
                data,
                values: values.unwrap_or_default().into(),
            });
            lines.push(Line { part, n, slice: row.try_get(2)?, row: result });
        }
        let (at, (snapshot, lsn)) =
            header.ok_or_else(|| Error::Lost("a refresh came back without its snapshot".into()))?;
        Ok(Reading { snapshot: (!self.standby).then_some(snapshot), at, lsn, as_written: false, lines })
    }

    async fn prepared(&mut self, version: i64, sql: &str) -> Result<Statement> {
        let key = (version, sql.to_owned());
        if let Some(statement) = self.prepared.get(&key) {
            return Ok(statement.clone());
        }
        if self.prepared.len() >= MOST_PREPARED {
            self.prepared.clear();
        }
        let statement = self.db.prepare(&framed(sql, self.standby)).await?;
        self.prepared.insert(key, statement.clone());
        Ok(statement)
    }

    async fn materialize(&self, job: &Job) -> Result<()> {
        let tables: Vec<_> =
            job.stamps.objects().filter(|object| object.class == 'r').map(|object| object.oid).collect();
        self.db.batch_execute(&format!("BEGIN READ WRITE; {}", crate::catalog::schema::AS_OWNER)).await?;
        let params: [(&(dyn ToSql + Sync), Type); 3] =
            [(&job.rule.version, Type::INT8), (&job.plan.columns, Type::TEXT_ARRAY), (&tables, Type::OID_ARRAY)];
        let outcome = self.db.query_typed("SELECT invariant._materialize($1, $2, $3)", &params).await;
        self.db.batch_execute("COMMIT").await?;
        outcome.map(drop).map_err(Error::from)
    }
}
