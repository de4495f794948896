//! A stream from each other database that rules read.
//!
//! ```text
//!  catalog watcher ─ wants ─▶ keeper ─ tables, looks ─▶ follower ─ news ─▶ engine
//!                  ◀─ facts ─   │ its catalog              │ its stream
//! ```
//!
//! Whatever goes wrong there ends only that remote's session. Its slot is temporary and we keep
//! nothing of its position, so each session begins with a complete refresh of its rules.

mod follower;
mod keeper;
mod remote_set;

use std::{
    cell::{Cell, RefCell},
    collections::BTreeMap,
    rc::Rc,
    sync::Arc,
    time::Duration,
};

use tokio::sync::{Notify, mpsc};
use tracing::Instrument;

pub use self::remote_set::RemoteSet;
use self::{follower::Follower, keeper::Keeper};
use super::mailbox::Mailbox;
use crate::{
    engine::{ForWatcher, RemoteNews},
    error::{Error, Result, within},
    order::Oid,
    planner::Plan,
    postgres::{
        catalog::{
            self,
            publication::{self, PublicationName},
            remote::{
                Counterpart, FdwLabel, ForeignServer, KnownRemotes, RemoteFacts, WantedTable,
            },
        },
        connect::{Connection, Server, ServerKind, Settings},
        readers::{Share, SlowReads},
    },
};

const FIRST_RETRY: Duration = Duration::from_millis(100);
const MAX_RETRY: Duration = Duration::from_secs(2);
/// Rules and calls of `sync` wait so long for a remote's first stream.
pub const START_TIME: Duration = Duration::from_secs(3);
/// A remote that takes longer over a statement of ours counts as down.
const ANSWER_TIMEOUT: Duration = Duration::from_secs(7);
const GIVE_WAY_EVERY: Duration = Duration::from_millis(100);

pub struct Remote {
    /// The name of the foreign server.
    name: Arc<str>,
    settings: Arc<Settings>,
    publication: PublicationName,
    /// What the names of our slots there begin with.
    slot_prefix: String,
    wants: RefCell<Vec<WantedTable>>,
    is_look_wanted: Cell<bool>,
    /// Wakes the keeper when `wants` or `is_look_wanted` has changed.
    has_work: Notify,
    facts: RefCell<Arc<RemoteFacts>>,
    error: RefCell<Option<String>>,
    lag_bytes: Cell<u64>,
    /// Each of our readers has `postgres_fdw` open a connection there.
    pub share: Arc<Share>,
}

/// What the remotes use of the session at home.
pub struct Home {
    pub server: Server,
    pub role: Oid,
    pub control: Arc<Connection>,
    pub mailbox: Rc<Mailbox>,
    pub news: mpsc::Sender<(Arc<str>, RemoteNews)>,
    pub slow_reads: Arc<SlowReads>,
    pub fdw_label: FdwLabel,
    pub has_old_values: bool,
}

impl Remote {
    pub fn new(
        name: &str,
        settings: Arc<Settings>,
        home_identity: &str,
        stored: &KnownRemotes,
    ) -> Self {
        let stored = stored.0.get(name).cloned().unwrap_or_default();
        let publication = PublicationName::on_remote(home_identity, name);
        Self {
            name: name.into(),
            settings,
            slot_prefix: format!("{publication}_{:08x}", fastrand::u32(..)),
            publication,
            wants: RefCell::default(),
            is_look_wanted: Cell::new(false),
            has_work: Notify::new(),
            facts: Arc::new(stored.at_start()).into(),
            error: Some("the stream is being set up".to_owned()).into(),
            lag_bytes: Cell::new(0),
            share: Arc::default(),
        }
    }

    pub fn name(&self) -> &Arc<str> {
        &self.name
    }

    /// Has the remote report, as soon as it can, that its stream has passed this moment.
    pub fn look(&self) {
        self.is_look_wanted.set(true);
        self.has_work.notify_one();
    }

    /// Never ends.
    pub async fn run(&self, home: &Home) {
        let work = async {
            tokio::join!(self.follow(home), self.give_way(home), self.mend_without_stream())
        };
        work.instrument(tracing::warn_span!("remote", name = &*self.name)).await;
    }

    /// At a clean stop, takes away what we have made there.
    pub async fn leave(&self) {
        let tidy = async {
            let (_, db) = Server::find(&self.settings, ServerKind::Primary).await?;
            if self.shares_publication(&db).await? {
                return Ok(());
            }
            publication::discard_when_free(&db, &self.publication).await
        };
        if let Err(error) = within(Duration::from_millis(1500), tidy).await {
            let sql = format!("DROP PUBLICATION IF EXISTS {};", self.publication);
            tracing::warn!(remote = &*self.name, %error, sql, "our publication may be left there");
        }
    }

    /// The monitor of a physical copy of home uses the same name, as a successor must. While it has
    /// a stream, we take nothing away from it.
    async fn shares_publication(&self, db: &Connection) -> Result<bool> {
        db.scalar(&format!(
            "SELECT EXISTS (SELECT FROM pg_catalog.pg_replication_slots \
             WHERE starts_with(slot_name, '{}') AND NOT starts_with(slot_name, '{}'))",
            self.publication, self.slot_prefix
        ))
        .await
    }

    async fn follow(&self, home: &Home) {
        let mut pause = FIRST_RETRY;
        loop {
            let Err(error) = self.session(home).await;
            let had_stream = self.facts.borrow().session != 0;
            pause = if had_stream { FIRST_RETRY } else { (pause * 2).min(MAX_RETRY) };
            self.note_no_stream(error.to_string().replace('\n', " "), home);
            home.news.send((self.name.clone(), RemoteNews::Down)).await.ok();
            tokio::time::sleep(pause).await;
        }
    }

    async fn session(&self, home: &Home) -> Result<std::convert::Infallible> {
        let start = async {
            let (server, mut keeper) = Keeper::start(self, home).await?;
            let follower = Follower::start(self, home, &server, &mut keeper).await?;
            Ok::<_, Error>((keeper, follower))
        };
        let tell_of_delay = async {
            tokio::time::sleep(START_TIME).await;
            let why = "the stream is slow to begin: the server does not answer, or the log names \
                       a transaction there that must end first";
            self.note_no_stream(why.into(), home);
            std::future::pending().await
        };
        let (keeper, follower) = tokio::select! {
            started = start => started?,
            never = tell_of_delay => never,
        };
        let (instructions, ordered) = mpsc::unbounded_channel();
        tokio::select! {
            failed = keeper.run(instructions) => failed,
            failed = follower.run(ordered, home) => failed,
        }
    }

    /// The publication outlasts a stream, and would go on harming a table that loses its key.
    async fn mend_without_stream(&self) {
        let mut connected = None;
        loop {
            tokio::time::sleep(if connected.is_some() { keeper::EVERY } else { MAX_RETRY }).await;
            let former = connected.take();
            if self.facts.borrow().session != 0 {
                continue;
            }
            let round = async {
                let db = match former {
                    Some(db) => db,
                    None => Server::find(&self.settings, ServerKind::Primary).await?.1,
                };
                let role = catalog::current_role(&db).await?;
                // There may be no publication yet. If the connection is lost, the next round finds out.
                publication::inspect_and_mend(&db, &self.publication, role).await.ok();
                Ok(db)
            };
            connected = within(ANSWER_TIMEOUT, round).await.ok();
        }
    }

    fn note_no_stream(&self, error: String, home: &Home) {
        if self.error.borrow().as_ref() != Some(&error) {
            tracing::warn!(error, "no stream; its rules are polled");
        }
        self.tell(0, BTreeMap::new(), Some(error), home);
    }

    fn tell(
        &self,
        session: u32,
        tables: BTreeMap<Oid, Counterpart>,
        error: Option<String>,
        home: &Home,
    ) {
        self.facts.replace_with(|former| Arc::new(former.followed_by(session, tables)));
        self.error.replace(error);
        home.mailbox.post(ForWatcher::default());
    }

    /// Our `lock_timeout` does not reach there. So a read that waits for a lock there, or that keeps
    /// someone from one, is cancelled from here, and tried again later. This needs no stream.
    async fn give_way(&self, home: &Home) {
        let reads_here = |plan: &Plan| plan.followed.iter().any(|table| table.remote == self.name);
        let mut connected = None;
        loop {
            let pids = home.slow_reads.wait_for(reads_here).await;
            let round = async {
                let (db, server) = match connected.take() {
                    Some(both) => both,
                    None => (
                        Server::find(&self.settings, ServerKind::Primary).await?.1,
                        ForeignServer::find(&home.control, &self.name, home.role).await?,
                    ),
                };
                let route = (&server, home.control.server_version);
                let in_the_way = home.fdw_label.in_the_way(&db, route, pids).await?;
                home.slow_reads.cancel(&home.control, in_the_way).await?;
                Ok((db, server))
            };
            connected = within(ANSWER_TIMEOUT, round).await.ok();
            tokio::time::sleep(if connected.is_some() { GIVE_WAY_EVERY } else { MAX_RETRY }).await;
        }
    }
}
