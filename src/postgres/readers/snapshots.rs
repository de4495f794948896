//! The snapshots that are held behind the stream: read-only transactions on two connections of their own.
//!
//! Under the default replica identity, an update or a delete comes without the row's old values,
//! and by the time it arrives no new snapshot can see them. A snapshot that was taken before its
//! commit still can. So the engine keeps such snapshots open, and has rows looked up in them by key.
//! It decides when to take and to release each; this file only carries that out:
//!
//! ```text
//! Hold(1)       BEGIN, which gives snapshot 1                     ─▶ Held
//!               a user deletes payment 7, and the stream has only its id
//! Hold(2)       BEGIN on the other connection                     ─▶ Held
//! LookUp(1, 7)  SELECT, which still sees the row, and then unlock ─▶ Found
//! Release(1)    COMMIT, once the stream has passed snapshot 2     ─▶ Ended
//! ```
//!
//! An open snapshot holds back vacuum, and some DDL waits for it. So that it harms nobody, each
//! lookup gives its locks back at once. A snapshot that lasts longer than usual ends within a second if
//! someone waits for it, and after three seconds in any case. If we hang, the server ends it.
//! Losing one is always safe: the old values stay unknown, and the rule reads more.

use std::{collections::HashMap, sync::Arc, time::Duration};

use futures_util::future::join;
use tokio::{
    sync::{Semaphore, mpsc},
    task::JoinSet,
    time::Instant,
};
use tokio_postgres::{SimpleQueryMessage, Statement};

use super::read::columns;
use crate::{
    engine::{Image, Lookup, SnapshotId, WindowCommand, WindowNews},
    error::{Error, Result, within},
    planner::{Inputs, WantedValues},
    postgres::connect::{Connection, Idle, Prepared, Server},
    value::{Text, texts},
};

const CONNECTIONS: usize = 2;
/// Well within the time after which the server ends a transaction that is idle.
const LOOK_EVERY: Duration = Duration::from_millis(700);
const MAX_AGE: Duration = Duration::from_secs(3);
/// The stream waits for these connections, and so they are given up sooner than others.
const ANSWER_TIMEOUT: Duration = Duration::from_secs(1);

const SETTINGS: &str = "SET idle_in_transaction_session_timeout = 1500; SET lock_timeout = 10; \
    SET statement_timeout = 200; SET plan_cache_mode = force_generic_plan; \
    SET enable_seqscan = off; SET enable_bitmapscan = off; SET max_parallel_workers_per_gather = 0";
const BEGIN: &str = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; \
    SELECT pg_current_snapshot(), pg_current_wal_insert_lsn(); SAVEPOINT unlocked";

pub struct Snapshots {
    shared: Arc<Shared>,
    /// Dropping one of these releases its snapshot.
    lookups: HashMap<SnapshotId, mpsc::Sender<Vec<Lookup>>>,
    tasks: JoinSet<()>,
    /// Unbounded, but each command gets at most one answer, and the engine waits for those.
    news: mpsc::UnboundedReceiver<WindowNews>,
}

struct Shared {
    server: Server,
    turns: Semaphore,
    idle: Idle<SnapshotHolder>,
    news: mpsc::UnboundedSender<WindowNews>,
}

/// A connection that holds one snapshot at a time.
struct SnapshotHolder {
    db: Connection,
    is_waited_for: Statement,
    prepared: Prepared<Arc<WantedValues>>,
}

impl Snapshots {
    pub fn new(server: Server) -> Self {
        let (sender, news) = mpsc::unbounded_channel();
        let shared =
            Shared { server, turns: Semaphore::new(CONNECTIONS), idle: Idle::new(), news: sender };
        Self { shared: Arc::new(shared), lookups: HashMap::new(), tasks: JoinSet::new(), news }
    }

    pub fn carry_out(&mut self, command: WindowCommand) {
        match command {
            WindowCommand::Hold(id) => {
                let (sender, lookups) = mpsc::channel(1);
                self.lookups.retain(|_, sender| !sender.is_closed());
                self.lookups.insert(id, sender);
                self.tasks.spawn(self.shared.clone().hold(id, lookups));
            }
            WindowCommand::Release(id) => drop(self.lookups.remove(&id)),
            WindowCommand::LookUp(id, lookups) => {
                let count = lookups.len();
                if self.lookups.get(&id).is_none_or(|sender| sender.try_send(lookups).is_err()) {
                    self.shared.tell(WindowNews::Found(vec![None; count]));
                }
            }
        }
    }

    /// Safe to cancel.
    pub async fn next_news(&mut self) -> Result<WindowNews> {
        loop {
            tokio::select! {
                Some(news) = self.news.recv() => return Ok(news),
                Some(ended) = self.tasks.join_next() => {
                    ended.map_err(|error| Error::lost(error.to_string()))?;
                }
            }
        }
    }
}

impl Shared {
    fn tell(&self, news: WindowNews) {
        self.news.send(news).ok(); // or else the session is over
    }

    async fn hold(self: Arc<Self>, id: SnapshotId, mut lookups: mpsc::Receiver<Vec<Lookup>>) {
        let _turn = self.turns.acquire().await;
        if let Err(error) = self.serve(id, &mut lookups).await {
            tracing::debug!(error = %error.in_full(), "lost a snapshot for old values");
        }
        lookups.close();
        self.tell(WindowNews::Ended(id));
        while let Some(unanswered) = lookups.recv().await {
            self.tell(WindowNews::Found(vec![None; unanswered.len()]));
        }
    }

    async fn serve(&self, id: SnapshotId, lookups: &mut mpsc::Receiver<Vec<Lookup>>) -> Result<()> {
        let mut holder = match self.idle.take() {
            Some(holder) => holder,
            None => within(2 * ANSWER_TIMEOUT, SnapshotHolder::connect(&self.server)).await?,
        };
        let began = Instant::now();
        self.tell(within(ANSWER_TIMEOUT, holder.begin(id)).await?);

        let mut look_at = began + LOOK_EVERY;
        loop {
            tokio::select! {
                biased;
                () = tokio::time::sleep_until(look_at) => {
                    if began.elapsed() + LOOK_EVERY > MAX_AGE || holder.is_waited_for().await? {
                        break;
                    }
                    look_at = Instant::now() + LOOK_EVERY;
                }
                asked = lookups.recv() => {
                    let Some(asked) = asked else { break };
                    match within(ANSWER_TIMEOUT, holder.look_up_all(&asked)).await {
                        Ok(found) => self.tell(WindowNews::Found(found)),
                        Err(error) => {
                            self.tell(WindowNews::Found(vec![None; asked.len()]));
                            return Err(error);
                        }
                    }
                }
            }
        }
        // A rollback would do as well, but people watch the server's count of those.
        within(ANSWER_TIMEOUT, async { Ok(holder.db.batch_execute("COMMIT").await?) }).await?;
        self.idle.keep(holder);
        Ok(())
    }
}

impl AsRef<Connection> for SnapshotHolder {
    fn as_ref(&self) -> &Connection {
        &self.db
    }
}

impl SnapshotHolder {
    async fn connect(server: &Server) -> Result<Self> {
        let db = server.connect().await?;
        let is_waited_for =
            db.prepare(include_str!("../../../sql/queries/is_waited_for.sql")).await?;
        db.batch_execute(SETTINGS).await?;
        Ok(Self { db, is_waited_for, prepared: Prepared::new() })
    }

    async fn begin(&self, id: SnapshotId) -> Result<WindowNews> {
        for message in self.db.simple_query(BEGIN).await? {
            if let SimpleQueryMessage::Row(row) = message
                && let Some((snapshot, lsn)) = row.try_get(0)?.zip(row.try_get(1)?)
            {
                return Ok(WindowNews::Held { id, snapshot: snapshot.parse()?, lsn: lsn.parse()? });
            }
        }
        Err(Error::lost("a transaction began without its snapshot"))
    }

    async fn is_waited_for(&self) -> Result<bool> {
        let ask = async { Ok(self.db.query_one(&self.is_waited_for, &[]).await?.try_get(0)?) };
        within(ANSWER_TIMEOUT, ask).await
    }

    async fn look_up_all(
        &mut self,
        lookups: &[Lookup],
    ) -> Result<Vec<Option<Vec<(Inputs, Image)>>>> {
        let mut all = Vec::new();
        for lookup in lookups {
            all.push(match self.look_up(lookup).await {
                Ok(found) => Some(found),
                Err(error) if error.is_about_statement() => {
                    tracing::debug!(error = %error.in_full(), "could not look up old values");
                    // If this fails too, the savepoint is gone and the transaction with it.
                    self.unlock().await?;
                    self.prepared = Prepared::new();
                    None
                }
                Err(error) => return Err(error),
            });
        }
        Ok(all)
    }

    async fn unlock(&self) -> Result<()> {
        Ok(self.db.batch_execute("ROLLBACK TO unlocked").await?)
    }

    async fn look_up(&mut self, Lookup { wanted, keys }: &Lookup) -> Result<Vec<(Inputs, Image)>> {
        let statement = self.prepared.get(&self.db, wanted.clone(), || wanted.statement()).await?;
        let arrays: Vec<_> = columns(keys).collect();
        let params: Vec<_> = arrays.iter().map(|array| array as _).collect();
        // Statements run in the order in which they are first polled, and this saves a round trip.
        let (rows, unlocked) = join(self.db.query(&statement, &params), self.unlock()).await;
        unlocked?;

        let is_whole = |value: &Text| {
            value.as_ref().is_none_or(|text| text.len() <= WantedValues::MAX_VALUE_BYTES)
        };
        let mut found = Vec::new();
        for row in rows? {
            let key = keys[row.try_get::<_, i64>(0)? as usize - 1].clone();
            let values = texts(row.try_get(1)?).into_iter();
            found.push((key, values.map(|value| Some(value).filter(is_whole)).collect()));
        }
        Ok(found)
    }
}
