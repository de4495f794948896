//! Refreshes on hot standbys.
//!
//! A standby's snapshot lists no open transactions, and so proves nothing. We wait instead until it
//! has replayed all that the stream has sent. If it lags, fails or is promoted, the primary reads.
//! So it does if a read holds up the replay, as its snapshot does when a `VACUUM` arrives.

use std::{
    convert::Infallible,
    sync::{
        Arc, Mutex,
        atomic::{AtomicUsize, Ordering},
    },
    time::{Duration, Instant},
};

use super::{pool::SLOW, read::Read, reader::Reader};
use crate::{
    engine::{Failure, Reading},
    error::{Error, Result, within},
    order::Lsn,
    postgres::connect::{Connection, Host, Idle, Server, ServerKind, Settings},
};

/// How long a standby may take to catch up, and to answer at all.
const LAG_TIMEOUT: Duration = Duration::from_millis(100);
const ANSWER_TIMEOUT: Duration = Duration::from_secs(1);
/// How long one that has let us down is left alone.
const LAGGING_PAUSE: Duration = Duration::from_secs(1);
const FAILED_PAUSE: Duration = Duration::from_secs(10);

pub struct Replicas {
    replicas: Vec<Replica>,
    /// The primary's [`identity`].
    primary: String,
    turn: AtomicUsize,
}

struct Replica {
    settings: Arc<Settings>,
    idle: Idle<Reader>,
    usable_from: Mutex<Instant>,
    /// The connection that watches the replay during slow reads, with its host.
    replay_watcher: tokio::sync::Mutex<Option<(Host, Connection)>>,
}

/// The same on a database and on its physical copies, and nowhere else.
pub async fn identity(db: &Connection) -> Result<String> {
    db.scalar(
        "SELECT system_identifier || '/' || oid FROM pg_control_system(), pg_database \
         WHERE datname = current_database()",
    )
    .await
}

impl Replicas {
    pub fn new(settings: &[Arc<Settings>], primary: String) -> Self {
        let replica = |settings: &Arc<Settings>| Replica {
            settings: settings.clone(),
            idle: Idle::new(),
            usable_from: Mutex::new(Instant::now()),
            replay_watcher: Default::default(),
        };
        Self {
            replicas: settings.iter().map(replica).collect(),
            primary,
            turn: AtomicUsize::new(0),
        }
    }

    /// `None` says to read on the primary, whose word on any error is the one that counts.
    pub async fn read(&self, read: &Read, timeout: Duration) -> Option<Reading> {
        let turn = self.turn.fetch_add(1, Ordering::Relaxed);
        let now = Instant::now();
        let mut in_turn = (0..self.replicas.len())
            .map(|i| &self.replicas[turn.wrapping_add(i) % self.replicas.len()]);
        let replica =
            in_turn.find(|replica| replica.usable_from.lock().is_ok_and(|from| *from <= now))?;

        let caught_up = replica.caught_up(&self.primary, read.job.request.not_before, timeout);
        let error = match within(ANSWER_TIMEOUT, caught_up).await {
            Ok(reader) => match replica.run(reader, read).await {
                Ok(reading) => return Some(reading),
                Err(Failure::Error(error @ (Error::Lost(_) | Error::Busy(_)))) => error,
                Err(_) => return None,
            },
            Err(error) => error,
        };
        let lags = matches!(error, Error::Busy(_));
        if lags {
            tracing::debug!(%error, "reading on the primary instead of a replica");
        } else {
            tracing::warn!(%error, "reading on the primary instead of a replica");
        }
        *replica.usable_from.lock().ok()? =
            Instant::now() + if lags { LAGGING_PAUSE } else { FAILED_PAUSE };
        None
    }
}

impl Replica {
    async fn run(&self, reader: Reader, read: &Read) -> std::result::Result<Reading, Failure> {
        let (server, pid) = (reader.server.clone(), reader.pid);
        tokio::select! {
            result = reader.run_and_keep(read, &self.idle) => result,
            Err(error) = self.give_way(&server, pid) => Err(Failure::Error(error)),
        }
    }

    /// Cancels the read of this backend once the replay stands still although more has arrived.
    /// What the replay waits for is not shown to a role like ours.
    async fn give_way(&self, server: &Server, pid: i32) -> Result<Infallible> {
        let sql = "SELECT CASE WHEN pg_last_wal_receive_lsn() > pg_last_wal_replay_lsn() \
                   THEN pg_last_wal_replay_lsn()::text END";
        let mut stood_at: Option<String> = None;
        loop {
            tokio::time::sleep(SLOW).await;
            let mut replay_watcher = self.replay_watcher.lock().await;
            let usable =
                replay_watcher.take().filter(|(host, db)| *host == server.host && !db.is_closed());
            let (_, db) = replay_watcher.insert(match usable {
                Some(usable) => usable,
                None => (server.host.clone(), server.connect().await?),
            });
            let stands_at: Option<String> = within(ANSWER_TIMEOUT, db.scalar(sql)).await?;
            if stands_at.is_some() && stands_at == stood_at {
                let cancel = format!("SELECT pg_cancel_backend({pid})");
                within(ANSWER_TIMEOUT, db.as_login(&cancel)).await?;
                return Err(Error::busy("the read may have held up the replica's replay"));
            }
            stood_at = stands_at;
        }
    }

    async fn caught_up(&self, primary: &str, position: Lsn, timeout: Duration) -> Result<Reader> {
        let reader = match self.idle.take() {
            Some(reader) => reader,
            None => {
                let (server, db) = Server::find(&self.settings, ServerKind::Standby).await?;
                if identity(&db).await? != primary {
                    return Err(Error::lost(format!(
                        "{} is not a standby of this database",
                        server.host
                    )));
                }
                Reader::new(server, db, timeout).await?
            }
        };
        let sql = "SELECT CASE WHEN pg_is_in_recovery() THEN pg_last_wal_replay_lsn()::text END";
        let began = Instant::now();
        loop {
            let replayed: Option<String> = reader.db.scalar(sql).await?;
            let replayed = replayed.ok_or_else(|| Error::lost("the replica has been promoted"))?;
            if replayed.parse::<Lsn>()? >= position {
                return Ok(reader);
            }
            if began.elapsed() > LAG_TIMEOUT {
                self.idle.keep(reader);
                return Err(Error::busy("the replica is behind"));
            }
            tokio::time::sleep(began.elapsed() / 4).await;
        }
    }
}
