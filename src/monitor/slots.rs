//! Which slot a session streams from, and what becomes of those that are no longer wanted.
//!
//! A permanent slot keeps WAL while no monitor runs, and so can fill the disk. Unless a flag says
//! otherwise, we keep one only where the server bounds that.

use std::{convert::Infallible, sync::Arc, time::Duration};

use futures_util::future::join_all;

use super::{Carryover, Options};
use crate::{
    error::{Error, Result, within},
    order::Lsn,
    postgres::{
        catalog::Installed,
        connect::{Connection, Host, Server, ServerKind, Settings},
        readers,
        replication::{
            ReplicationLink,
            slot::{self, SlotKind},
        },
        store::{Gap, Store},
    },
};

const BOUND_EVERY: Duration = Duration::from_secs(1);
const BACKLOG_EVERY: Duration = Duration::from_millis(50);
const OTHER_HOSTS_EVERY: Duration = Duration::from_secs(5);
const WAYS_OUT: &str = "a rule on changes needs a slot that outlasts a restart, and this server \
    does not bound the WAL that one retains. Choose: set a bound (ALTER SYSTEM SET \
    max_slot_wal_keep_size = '10GB'; SELECT pg_reload_conf();), or run with --permanent-slot to \
    retain WAL without one, or with --temporary-slot to miss the changes of each restart";

pub struct SlotPolicy {
    /// The usual name. See [`Self::copy_name`] for the other.
    name: String,
    pub kind: SlotKind,
    /// A flag has decided the kind.
    is_chosen: bool,
}

/// Where a session's stream comes from.
pub struct Claimed {
    pub name: String,
    pub position: Lsn,
    /// If it is the copy of a permanent slot: where the WAL ended when it was made.
    pub backlog_end: Option<Lsn>,
}

impl SlotPolicy {
    pub async fn choose(db: &Connection, flag: Option<SlotKind>) -> Result<Self> {
        let kind = match flag {
            Some(kind) => kind,
            None => harmless_kind(db).await?,
        };
        Ok(Self { name: slot::name(db).await?, kind, is_chosen: flag.is_some() })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    fn copy_name(&self) -> String {
        format!("{}_copy", self.name)
    }

    /// Why rules on changes cannot be watched: no one has said that they may miss some.
    pub fn refusal_of_changes(&self) -> Option<Error> {
        (self.kind == SlotKind::Temporary && !self.is_chosen)
            .then(|| Error::refused("55000", WAYS_OUT))
    }

    /// Refuses to begin if that would take a permanent slot from a rule on changes. The schema may
    /// be of any version.
    pub async fn require_choice(&self, db: &Connection, installed: &Installed) -> Result<()> {
        let needing = "SELECT min(name) FROM invariant.status \
                       WHERE kind = 'change' AND state <> 'paused'";
        if self.refusal_of_changes().is_some()
            && installed.has_record()
            && self.has_permanent(db).await?
            && let Some(rule) = db.scalar::<Option<String>>(needing).await?
        {
            return Err(Error::fatal(format!(
                "slot {} is left as it is, for invariant {rule:?}: {WAYS_OUT}",
                self.name
            )));
        }
        Ok(())
    }

    pub async fn has_permanent(&self, db: &Connection) -> Result<bool> {
        Ok(slot::find(db, &self.name).await?.is_some_and(|slot| slot.kind == SlotKind::Permanent))
    }

    /// If no slot can give us every commit since the stored position, one is made anew, and that is
    /// a gap.
    pub async fn claim(
        &self,
        store: &Store,
        link: &mut ReplicationLink,
        cluster: &str,
        carryover: &mut Carryover,
    ) -> Result<Claimed> {
        let db = &store.db;
        let stored = store.progress().await?;
        let confirmed = slot::claim(db, &self.name).await?.map(|slot| slot.confirmed);
        slot::remove(db, &self.copy_name()).await?;
        let end_of_wal: Lsn =
            db.scalar::<String>("SELECT pg_current_wal_insert_lsn()::text").await?.parse()?;
        let lost = |reason: &str| Some(Gap::Lost(reason.into()));
        let gap = match (stored.position, confirmed, &carryover.undecodable) {
            (None, ..) => None,
            (Some(position), ..)
                if position > end_of_wal || stored.cluster.as_deref() != Some(cluster) =>
            {
                lost("the database has been restored elsewhere")
            }
            (_, _, Some(error)) => {
                lost(&format!("the replication slot could not be read: {error}"))
            }
            (_, None, _) => match stored.slot_kind.unwrap_or(self.kind) {
                SlotKind::Temporary => Some(Gap::Restart),
                SlotKind::Permanent => lost("the replication slot is gone"),
            },
            (_, Some(None), _) => lost("the replication slot has been invalidated"),
            (Some(position), Some(Some(confirmed)), _) if confirmed <= position => {
                return self.resume(link, position, end_of_wal).await;
            }
            _ => lost("the replication slot has moved past what was stored"),
        };
        match &gap {
            Some(Gap::Lost(reason)) => {
                tracing::warn!(reason, "changes were lost; evaluating every rule afresh");
            }
            Some(Gap::Restart) => tracing::info!("evaluating every rule afresh"),
            None => {}
        }
        store.begin_afresh(gap.as_ref()).await?;
        carryover.undecodable = None;
        slot::remove(db, &self.name).await?;
        let position = slot::create(link, db, &self.name, self.kind).await?;
        Ok(Claimed { name: self.name.clone(), position, backlog_end: None })
    }

    /// Goes on from a permanent slot. If that is not wanted, we stream from a temporary copy, and
    /// the original stays until its backlog has been stored, so that a crash loses nothing of it.
    async fn resume(
        &self,
        link: &mut ReplicationLink,
        position: Lsn,
        end_of_wal: Lsn,
    ) -> Result<Claimed> {
        if self.kind == SlotKind::Permanent {
            return Ok(Claimed { name: self.name.clone(), position, backlog_end: None });
        }
        slot::copy(link, &self.name, &self.copy_name()).await?;
        Ok(Claimed { name: self.copy_name(), position, backlog_end: Some(end_of_wal) })
    }

    /// Ends the session once the slot is free, so that the next can stream.
    pub async fn wait_until_free(&self, db: &Connection) -> Result<Infallible> {
        for name in [self.name.clone(), self.copy_name()] {
            while let Err(Error::Busy(_)) = slot::claim(db, &name).await {}
        }
        Err(Error::lost(format!("replication slot {} is no longer in use", self.name)))
    }

    /// Drops the original of a copy in due time, and ends the session if the server's bound comes
    /// or goes.
    pub async fn follow(&self, db: &Connection, backlog_end: Option<Lsn>) -> Result<Infallible> {
        if let Some(end) = backlog_end {
            let is_stored = format!(
                "SELECT EXISTS (SELECT FROM invariant.progress \
                 WHERE greatest(position, synced) >= '{end}')"
            );
            while !db.scalar::<bool>(&is_stored).await? {
                tokio::time::sleep(BACKLOG_EVERY).await;
            }
            self.drop_permanent(db).await?;
        }
        while self.is_chosen || harmless_kind(db).await? == self.kind {
            tokio::time::sleep(BOUND_EVERY).await;
        }
        Err(Error::lost(format!(
            "the server's bound on slots has changed, so a {} one no longer fits",
            self.kind
        )))
    }

    pub async fn drop_permanent(&self, db: &Connection) -> Result<()> {
        slot::remove(db, &self.name).await?;
        tracing::info!(slot = self.name, "dropped the permanent slot");
        Ok(())
    }

    /// A primary that has become a standby keeps its slots, and their WAL. So each other host that
    /// we know is tried until it has been seen as a standby. It cannot gain a slot of ours later.
    pub async fn drop_on_former_primaries(&self, options: &Options, primary: &Host, cluster: &str) {
        let all = options.replicas.iter().chain([&options.primary]);
        let hosts = all.flat_map(|settings| settings.hosts.iter().map(move |one| (settings, one)));
        let others = hosts.filter(|(_, host)| *host != primary).map(async |(settings, host)| {
            while let Err(error) = self.drop_on_standby(settings, host, cluster).await {
                tracing::debug!(%error, "cannot look for a slot that is left on another host");
                tokio::time::sleep(OTHER_HOSTS_EVERY).await;
            }
        });
        join_all(others).await;
    }

    async fn drop_on_standby(
        &self,
        settings: &Arc<Settings>,
        host: &Host,
        cluster: &str,
    ) -> Result<()> {
        let hosts = std::slice::from_ref(host);
        let (_, db) = Server::find_among(settings, hosts, ServerKind::Standby).await?;
        // From version 17 a standby may keep a copy of the primary's slot, which is `synced`.
        let sql = format!(
            "SELECT pg_drop_replication_slot(slot_name) FROM pg_replication_slots s \
             WHERE slot_name = '{}' AND (to_jsonb(s) -> 'synced')::boolean IS NOT TRUE",
            self.name
        );
        within(OTHER_HOSTS_EVERY, async {
            if readers::identity(&db).await? == cluster && db.as_login(&sql).await? > 0 {
                tracing::info!(%host, "dropped the slot that was left on a former primary");
            }
            Ok(())
        })
        .await
    }
}

async fn harmless_kind(db: &Connection) -> Result<SlotKind> {
    Ok(if slot::is_bounded(db).await? { SlotKind::Permanent } else { SlotKind::Temporary })
}
