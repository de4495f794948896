//! One read-only connection, and how a refresh runs on it.
//!
//! A refresh is a single statement at READ COMMITTED. Postgres locks its tables first and takes its
//! snapshot after, so a table that was rewritten meanwhile does not look empty. The statement also
//! reports that snapshot. Only a query with functions that may read other tables, or one that is
//! read in pieces, needs a transaction for them all to see one state; we then check afterwards what
//! we could not lock before.

use std::{
    collections::BTreeSet,
    time::{Duration, Instant},
};

use tokio_postgres::types::Type;

use super::{
    answer,
    read::{Read, TextArray},
};
use crate::{
    engine::{Failure, Job, Question, ReadOrder, Reading},
    error::{Error, Result, within},
    order::{Snapshot, Xid},
    postgres::{
        catalog::{
            FingerprintQuery, publication,
            remote::{connect_fdw, no_answer},
            schema,
        },
        connect::{Connection, Idle, Prepared, Server, params_of},
    },
    rule::AuthorSettings,
};
use futures_util::future::join;

/// How long to wait for a streamed commit to become visible, before reading without it.
const VISIBILITY_TIMEOUT: Duration = Duration::from_millis(100);
const MAX_AWAITED: usize = 256;
/// How much longer than its statements may take a connection has to answer.
pub const MARGIN: Duration = Duration::from_secs(10);

/// A read that meets a lock gives up its connection soon, since others may be waiting for that.
const LOCK_TIMEOUT: Duration = Duration::from_millis(25);
/// The same for a read that keeps no other read waiting.
const PATIENT_LOCK_TIMEOUT: Duration = Duration::from_millis(500);
/// For `postgres_fdw` to connect, which may have no timeout of its own.
const FDW_CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
/// A failure to connect that takes longer is most likely its `connect_timeout`.
const QUICK_REFUSAL: Duration = Duration::from_secs(1);

pub struct Reader {
    pub server: Server,
    pub db: Connection,
    pub pid: i32,
    timeout: Duration,
    context: Option<AuthorSettings>,
    tuning: Tuning,
    /// The last read has succeeded, so `postgres_fdw` is still connected, as far as we know.
    has_succeeded: bool,
    /// Its backend is still connecting to a foreign server, and takes no other statement.
    is_stuck: bool,
    /// The key has the rule's version too, since a literal is read in its time zone.
    prepared: Prepared<(i64, String)>,
    /// No plan that this backend keeps is older.
    plans_since: Instant,
    fingerprint: FingerprintQuery,
    /// The answer to the catalog check that was sent along with the last read, if one was.
    was_current: Option<bool>,
}

/// The settings that differ from read to read. A new connection has the default ones.
#[derive(Clone, Copy, Default, PartialEq)]
struct Tuning {
    /// What has just been written is in memory. Told so, Postgres does not build a bitmap for each
    /// small slice.
    expects_cached_pages: bool,
    /// `postgres_fdw` takes for granted that the other server sorts text as this one does.
    avoids_merge_joins: bool,
    is_patient: bool,
}

impl Tuning {
    fn to_sql(self) -> String {
        let lock_timeout = if self.is_patient { PATIENT_LOCK_TIMEOUT } else { LOCK_TIMEOUT };
        format!(
            "SET random_page_cost = {}; SET enable_mergejoin = {}; SET lock_timeout = {}",
            if self.expects_cached_pages { "1.1" } else { "DEFAULT" },
            if self.avoids_merge_joins { "off" } else { "DEFAULT" },
            lock_timeout.as_millis()
        )
    }
}

impl AsRef<Connection> for Reader {
    fn as_ref(&self) -> &Connection {
        &self.db
    }
}

/// Puts a row with the snapshot before the answer, and touches no table unless that snapshot sees
/// the transactions `$1`.
fn framed(sql: &str, standby: bool) -> String {
    let position = if standby { "pg_last_wal_replay_lsn" } else { "pg_current_wal_insert_lsn" };
    format!(
        "SELECT -1, (pg_catalog.date_part('epoch', pg_catalog.clock_timestamp()) * 1e6)::int8, \
         NULL::text[], \
         pg_catalog.pg_current_snapshot()::text, pg_catalog.{position}()::text, NULL::text[]\n\
         UNION ALL SELECT * FROM ({sql}) answer WHERE NOT EXISTS (SELECT \
         FROM pg_catalog.unnest($1::int8[]) xid \
         WHERE NOT pg_catalog.pg_visible_in_snapshot(xid::text::xid8, \
         pg_catalog.pg_current_snapshot()))"
    )
}

const NO_ROWS: &str = "SELECT 0, 0::int8, NULL::text[], '', '', NULL::text[] WHERE false";

impl Reader {
    pub async fn new(server: Server, db: Connection, timeout: Duration) -> Result<Self> {
        db.batch_execute(&format!(
            "SET default_transaction_read_only = on; SET statement_timeout = {}; \
             SET lock_timeout = {}; \
             SET plan_cache_mode = force_generic_plan; SET max_parallel_workers_per_gather = 0",
            timeout.as_millis(),
            LOCK_TIMEOUT.as_millis()
        ))
        .await?;
        // Ends our query if we die. Some operating systems do not have it.
        db.batch_execute("SET client_connection_check_interval = '500ms'").await.ok();
        let pid = db.backend_pid().await?;
        let fingerprint = FingerprintQuery::prepare(&db, publication::HOME).await?;
        Ok(Self {
            server,
            db,
            pid,
            timeout,
            context: None,
            tuning: Tuning::default(),
            has_succeeded: false,
            is_stuck: false,
            prepared: Prepared::new(),
            plans_since: Instant::now(),
            fingerprint,
            was_current: None,
        })
    }

    /// Runs a read, and puts the connection among the `idle` ones unless it has failed.
    pub async fn run_and_keep(
        mut self,
        read: &Read,
        idle: &Idle<Self>,
    ) -> std::result::Result<Reading, Failure> {
        let result = within(2 * self.timeout + MARGIN, async { Ok(self.run(read).await) }).await;
        let result = result.map_err(Failure::Error).flatten();
        if !self.is_stuck && !matches!(result, Err(Failure::Error(Error::Lost(_)))) {
            idle.keep(self);
        }
        result
    }

    async fn run(&mut self, read: &Read) -> std::result::Result<Reading, Failure> {
        let job = &read.job;
        let began = Instant::now();
        let outcome = match self.answer(read).await {
            Err(Error::Busy(_)) if began.elapsed() >= self.timeout => {
                Err(Error::timeout(self.timeout))
            }
            // Our own connection is good, so it is a foreign server that cannot be reached.
            Err(error @ Error::Lost(_)) if self.db.batch_execute("").await.is_ok() => {
                Err(Error::refused("08006", error.to_string()).caused_by(error))
            }
            outcome => outcome,
        };
        self.has_succeeded = outcome.is_ok();
        // A change is judged by its own values, for which today's catalog is no truer.
        if job.rule.change.is_some() || self.is_stuck {
            return outcome.map_err(Failure::Error);
        }
        // Neither an answer nor an error counts if the plan was made from another catalog.
        let could_be_news = match &outcome {
            Ok(reading) => job.request.always_verify || reading.reply.has_rows(),
            Err(error) => matches!(error, Error::Refused(_)),
        };
        let is_current = match self.was_current.take() {
            Some(is_current) => is_current,
            None if !could_be_news => true,
            None => self.is_current(job).await.map_err(Failure::Error)?,
        };
        if is_current { outcome.map_err(Failure::Error) } else { Err(Failure::Stale) }
    }

    async fn is_current(&self, job: &Job) -> Result<bool> {
        self.fingerprint.is_current_for_read(&self.db, &job.fingerprint).await
    }

    async fn answer(&mut self, read: &Read) -> Result<Reading> {
        let job = &read.job;
        if !self.has_succeeded {
            for remote in BTreeSet::from_iter(job.plan.followed.iter().map(|table| &table.remote)) {
                self.connect_to(remote).await?;
            }
        }
        if self.context.as_ref() != Some(&job.rule.context) {
            self.db.batch_execute(&job.rule.context.to_sql_after(self.context.as_ref())).await?;
            self.context = Some(job.rule.context.clone());
        }
        // A kept plan outlives some changes to what was folded into it: a nested function, an
        // enum's label. One that was made after the fingerprint is right until that changes.
        if job.fingerprint.are_newer_than(self.plans_since) {
            self.plans_since = Instant::now();
            self.db.batch_execute("DISCARD PLANS").await?;
        }
        let tuning = Tuning {
            expects_cached_pages: read.is_partial(),
            avoids_merge_joins: job.plan.has_no_snapshot(),
            is_patient: read.is_patient,
        };
        if tuning != self.tuning {
            self.db.batch_execute(&tuning.to_sql()).await?;
            self.tuning = tuning;
        }
        let reading = match self.await_and_read(read, false).await {
            Err(Error::Refused(_)) if read.as_written.is_some() => {
                self.await_and_read(read, true).await?
            }
            outcome => outcome?,
        };
        if matches!(job.request.question, Question::RefreshMatview) {
            self.materialize(job).await?;
        }
        Ok(reading)
    }

    async fn connect_to(&mut self, remote: &str) -> Result<()> {
        let began = Instant::now();
        let connecting = self.db.read_only(connect_fdw(&self.db, remote));
        let outcome =
            tokio::time::timeout(FDW_CONNECT_TIMEOUT.min(2 * self.timeout), connecting).await;
        self.is_stuck = outcome.is_err();
        match outcome {
            Ok(Err(Error::Lost(_))) if began.elapsed() > QUICK_REFUSAL => Err(no_answer(remote)),
            Ok(outcome) => outcome.map(drop),
            Err(_) => Err(no_answer(remote)),
        }
    }

    async fn await_and_read(&mut self, read: &Read, as_written: bool) -> Result<Reading> {
        let job = &read.job;
        let began = Instant::now();
        let awaits = &job.request.awaits;
        let mut gate = if self.db.is_standby {
            &[]
        } else {
            &awaits[awaits.len().saturating_sub(MAX_AWAITED)..]
        };
        let mut pause = None;
        loop {
            let reading = if job.request.order != ReadOrder::HomeFirst {
                self.read_home_last(read, as_written, gate).await?
            } else if job.plan.opaque || !read.pieces.is_empty() {
                self.read_in_transaction(read, as_written, gate).await?
            } else {
                self.read(read, as_written, gate).await?
            };
            let sees_gate = |snapshot: &Snapshot| gate.iter().all(|&xid| snapshot.sees(xid));
            if reading.snapshot.as_deref().is_none_or(sees_gate) {
                return Ok(reading);
            }
            if began.elapsed() > VISIBILITY_TIMEOUT {
                gate = &[];
            } else if let Some(pause) = pause.replace(began.elapsed() / 4) {
                tokio::time::sleep(pause).await;
            }
        }
    }

    /// `postgres_fdw` keeps the first snapshot that it takes on a server until our transaction
    /// ends, while each statement at home has a new one.
    async fn read_home_last(
        &mut self,
        read: &Read,
        as_written: bool,
        gate: &[Xid],
    ) -> Result<Reading> {
        let mut tables = Vec::from_iter(&read.job.plan.foreign_tables);
        // A read that waits there for a `TRUNCATE` finds the table empty, and no stream says so. We
        // wait for any such lock first, and only then take the snapshots.
        for table in tables.iter().filter(|_| read.job.plan.is_polled()) {
            self.db.batch_execute(&format!("SELECT FROM {} LIMIT 1", table.sql)).await.ok();
        }
        tables.dedup_by_key(|table| &table.server);
        if read.job.request.order == ReadOrder::OthersFirstInReverse {
            tables.reverse();
        }
        self.db.batch_execute("BEGIN ISOLATION LEVEL READ COMMITTED READ ONLY").await?;
        let outcome = async {
            for table in tables {
                let touch = format!("SAVEPOINT touch; SELECT FROM {} LIMIT 1", table.sql);
                // We may be allowed to read it only through its parent, or through a view.
                if self.db.batch_execute(&touch).await.is_err() {
                    self.db.batch_execute("ROLLBACK TO touch").await?;
                }
            }
            self.read(read, as_written, gate).await
        }
        .await;
        self.db.batch_execute("ROLLBACK").await?;
        outcome
    }

    async fn read_in_transaction(
        &mut self,
        read: &Read,
        as_written: bool,
        gate: &[Xid],
    ) -> Result<Reading> {
        self.db.batch_execute("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY").await?;
        let outcome = async {
            let reading = self.read(read, as_written, gate).await?;
            match self.db.scalar(include_str!("../../../sql/queries/rewritten.sql")).await? {
                true => Err(Error::busy("a table was rewritten while it was being read")),
                false => Ok(reading),
            }
        }
        .await;
        // Also undoes any setting that a function has changed.
        self.db.batch_execute("ROLLBACK").await?;
        outcome
    }

    async fn read(&mut self, read: &Read, as_written: bool, gate: &[Xid]) -> Result<Reading> {
        let mut whole: Option<Reading> = None;
        for (list, (sql, arrays)) in read.pieces.iter().enumerate() {
            let piece = self.run_statement(read, Some(sql), arrays, false, gate).await?;
            match &mut whole {
                Some(whole) => whole.add_list(list, piece),
                None => whole = Some(piece),
            }
        }
        let sql = if as_written { &read.as_written } else { &read.sql }.as_deref();
        match whole {
            Some(whole) => Ok(whole),
            None => self.run_statement(read, sql, &read.arrays, as_written, gate).await,
        }
    }

    async fn run_statement(
        &mut self,
        read: &Read,
        sql: Option<&str>,
        arrays: &[TextArray],
        as_written: bool,
        gate: &[Xid],
    ) -> Result<Reading> {
        let job = &read.job;
        let gate: Vec<i64> = gate.iter().map(|xid| xid.0.cast_signed()).collect();
        let mut params = params_of(Type::TEXT_ARRAY, if sql.is_some() { arrays } else { &[] });
        params.insert(0, (&gate, Type::INT8_ARRAY));
        let sql = sql.unwrap_or(NO_ROWS);
        self.was_current = None;

        // A query on the clock is parsed anew, because a literal such as 'now' is read only then.
        let may_hide_clock =
            job.plan.opaque || (job.plan.timed && !job.plan.statements.is_rewritten());
        let reading = if read.is_partial() && !may_hide_clock {
            let key = (job.rule.version, sql.to_owned());
            let statement =
                self.prepared.get(&self.db, key, || framed(sql, self.db.is_standby)).await?;
            let reading = async {
                let rows =
                    self.db.query_raw(&statement, params.iter().map(|(value, _)| *value)).await?;
                answer::collect(rows, job, as_written).await
            };
            if read.is_lone() && job.request.always_verify && job.rule.change.is_none() {
                // Statements run in the order in which they are first polled, and this saves a
                // round trip.
                let (reading, is_current) = join(reading, self.is_current(job)).await;
                self.was_current = is_current.ok();
                reading?
            } else {
                reading.await?
            }
        } else {
            let rows = self.db.query_typed_raw(&framed(sql, self.db.is_standby), params).await?;
            answer::collect(rows, job, as_written).await?
        };
        Ok(Reading { snapshot: reading.snapshot.filter(|_| !self.db.is_standby), ..reading })
    }

    async fn materialize(&self, job: &Job) -> Result<()> {
        let tables = job.fingerprint.objects().filter(|object| object.class == 'r');
        let tables: Vec<_> = tables.map(|object| object.oid).collect();
        self.db.batch_execute(&format!("BEGIN READ WRITE; {}", schema::AS_OWNER)).await?;
        let params = [
            (&job.rule.version as _, Type::INT8),
            (&job.plan.columns as _, Type::TEXT_ARRAY),
            (&tables as _, Type::OID_ARRAY),
        ];
        let outcome =
            self.db.query_typed("SELECT invariant._materialize($1, $2, $3)", &params).await;
        self.db.batch_execute("COMMIT").await?;
        outcome.map(drop).map_err(Error::from)
    }
}
