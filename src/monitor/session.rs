//! One spell of leading: from the first connection until something fails or we are told to stop.

use std::{rc::Rc, sync::Arc, time::Duration};

use futures_util::{
    FutureExt,
    future::{join, join_all, try_join3},
};
use tokio::sync::mpsc;
use tokio_postgres::types::Type;
use tokio_util::sync::CancellationToken;

use super::{
    Carryover, Options,
    commands::Commands,
    lead,
    mailbox::Mailbox,
    pump::{Pump, StreamSource},
    remote::{Home, Remote, RemoteSet},
    restore,
    slots::{Claimed, SlotPolicy},
    watcher::CatalogWatcher,
};
use crate::{
    engine::{Engine, Start},
    error::{Error, Result},
    notify::{Outbox, arrive},
    order::Lsn,
    postgres::{
        catalog::{self, Catalog, Installed, neighbours, publication, remote::FdwLabel, schema},
        connect::{Connection, Server, ServerKind, Settings},
        readers::{self, Readers, Replicas, Share, SlowReads, Snapshots},
        replication::{Charset, ReplicationLink, Settled},
        store::Store,
    },
};

const CATALOG_LOCK_TIMEOUT: Duration = Duration::from_millis(100);
const PRUNE_EVERY: Duration = Duration::from_secs(3600);
/// How long a clean stop may take to store its position and finish its deliveries.
const STOP_TIMEOUT: Duration = Duration::from_secs(2);

pub async fn run(
    options: &Options,
    carryover: &mut Carryover,
    stop: &CancellationToken,
) -> Result<()> {
    let Some(started) = stop.run_until_cancelled(start(options, carryover)).await else {
        return Ok(());
    };
    let Started { pump, watcher, outbox, remotes, home, slots, backlog_end, cluster, share } =
        started?;
    let Home { server, control, slow_reads, .. } = &home;

    let status = &options.status;
    let settled = Settled::default();
    let has_slot = matches!(pump.source, StreamSource::Slot(..));
    let (requeue, requeued) = mpsc::unbounded_channel();
    let deliver = outbox.run(status.events.subscribe(), requeued, stop.clone());
    let follow = join(
        join_all(remotes.iter().map(|remote| remote.run(&home))),
        slots.drop_on_former_primaries(options, &server.host, &cluster),
    );
    let lead =
        async { tokio::try_join!(pump.run(carryover, status, requeue, &settled, stop), deliver) };
    let keep_slot = async {
        match has_slot {
            true => slots.follow(control, backlog_end).await,
            false => slots.wait_until_free(control).await,
        }
    };
    let upkeep = try_join3(keep_slot, settled.follow(control), share.follow(control));
    let work = async {
        tokio::select! {
            ended = lead => ended.map(drop),
            never = follow.then(|_| std::future::pending()) => never,
            failed = watcher.run() => failed,
            failed = slow_reads.yield_to_blocked(control) => failed,
            Err(error) = upkeep => Err(error),
            () = prune(server, options) => Ok(()),
        }
    };
    let ended = tokio::select! {
        ended = work => ended,
        () = async { stop.cancelled().await; tokio::time::sleep(STOP_TIMEOUT).await } => Ok(()),
    };
    if stop.is_cancelled() {
        join_all(remotes.iter().map(Remote::leave)).await;
    }
    ended
}

struct Started {
    pump: Pump,
    watcher: CatalogWatcher,
    outbox: Outbox,
    remotes: Rc<[Remote]>,
    home: Home,
    slots: SlotPolicy,
    backlog_end: Option<Lsn>,
    cluster: String,
    share: Arc<Share>,
}

async fn start(options: &Options, carryover: &mut Carryover) -> Result<Started> {
    let (server, db) = Server::find(&options.primary, ServerKind::Primary).await?;
    // A standby should learn now, not at its takeover, that it could not lead.
    let installed = Installed::inspect(&db).await?;
    if !carryover.has_started {
        SlotPolicy::choose(&db, options.slot).await?.require_choice(&db, &installed).await?;
    }
    if let Some((problem, fix)) =
        catalog::unmet_requirements(&db, catalog::monitor_role(&db).await?).await?.first()
    {
        return Err(Error::fatal(format!("{problem}\nRun: {fix}")));
    }
    match ReplicationLink::open(&server).await {
        // On a replication connection, only max_wal_senders is checked there.
        Err(error) if error.arose_in("InitProcess", "53300") && !carryover.has_streamed => {
            return Err(Error::fatal(format!(
                "{error}\nRaise max_wal_senders and restart the server."
            )));
        }
        link => drop(link?),
    }
    lead::take(&db, carryover, &options.status).await?;
    let slots = SlotPolicy::choose(&db, options.slot).await?;
    if !carryover.has_streamed {
        slots.require_choice(&db, &Installed::inspect(&db).await?).await?;
    }

    restore::require_none(&db, carryover).await?;
    if schema::install(&db, options.all_tables).await? {
        tracing::info!("installed schema invariant");
    }
    if !carryover.has_streamed {
        warn_of_neighbours(&db).await?;
    }
    publication::create_if_missing(&db, publication::HOME).await?;
    let store = Store::new(db).await?;
    arrive(&store.db, &options.primary, &carryover.last_sent).await?;
    store
        .record_options(&options.labels, options.public_url.as_deref(), options.old_values)
        .await?;
    let cluster = readers::identity(&store.db).await?;
    let mut link = ReplicationLink::open(&server).await?;
    let (source, claimed) = match slots.claim(&store, &mut link, &cluster, carryover).await {
        Ok(claimed) => {
            store.started(&cluster, (&claimed.name, slots.kind), claimed.position).await?;
            (StreamSource::Slot(Box::new(link), Charset::of(&store.db, &store.db).await?), claimed)
        }
        Err(Error::Busy(why)) => match store.progress().await?.position {
            Some(position) => {
                let claimed = Claimed { name: slots.name().into(), position, backlog_end: None };
                (StreamSource::Unavailable(why.to_string()), claimed)
            }
            None => return Err(Error::Busy(why)),
        },
        Err(other) => return Err(other),
    };
    let Claimed { name: slot, position, backlog_end } = claimed;
    carryover.streams_from_copy = backlog_end.is_some();
    carryover.has_started = true;

    let mailbox = Rc::new(Mailbox::default());
    let (reports, reported) = mpsc::channel(8);
    let mut catalog = Catalog::new(server.connect().await?, CATALOG_LOCK_TIMEOUT).await?;
    catalog.load_monitor_options().await?;
    let role = catalog.role;
    let remote = |(name, settings): (&String, &Arc<Settings>)| {
        Remote::new(name, settings.clone(), &cluster, &catalog.remotes)
    };
    let remotes: Rc<[Remote]> = options.remotes.iter().map(remote).collect();
    let remote_set = RemoteSet::new(remotes.clone());
    let watcher = CatalogWatcher::new(
        catalog,
        slots.refusal_of_changes(),
        mailbox.clone(),
        reports,
        remote_set,
    )
    .await?;
    let control = Arc::new(server.connect().await?);
    let outbox = Outbox::new(control.clone(), carryover.last_sent.clone()).await?;
    let slow_reads = Arc::<SlowReads>::default();
    let replicas = Replicas::new(&options.replicas, cluster.clone());
    let share = Arc::<Share>::default();
    share.measure(&control).await?;
    let readers = Readers::new(
        server.clone(),
        replicas,
        options.query_timeout,
        slow_reads.clone(),
        vec![share.clone()],
    );

    let engine = Engine::new(Start {
        database: store.db.scalar::<String>("SELECT current_database()::text").await?.into(),
        views: store.views().await?,
        position,
        synced: store.progress().await?.synced.unwrap_or_default(),
        pulse: watcher.look().await?.pulse,
        audit_every: options.audit_every,
        budget: options.budget,
        memory: options.memory,
        seed: fastrand::u64(..),
    });
    let fdw_label = FdwLabel::new();
    let commands =
        Commands::new(readers, remotes.clone(), fdw_label.clone(), Snapshots::new(server.clone()));
    let (news, remote_news) = mpsc::channel(4);
    let has_old_values = options.old_values;
    let home = Home {
        server,
        role,
        control,
        mailbox: mailbox.clone(),
        news,
        slow_reads,
        fdw_label,
        has_old_values,
    };
    let pump = Pump { engine, store, source, slot, reported, mailbox, commands, remote_news };
    Ok(Started { pump, watcher, outbox, remotes, home, slots, backlog_end, cluster, share })
}

async fn warn_of_neighbours(db: &Connection) -> Result<()> {
    if let Some(found) = neighbours::ForeignPublications::find(db).await? {
        tracing::warn!(warning = found.danger(), "another publication has our tables");
    }
    Ok(())
}

/// Never ends. A failure here harms nothing, and the next round makes up for it.
async fn prune(server: &Server, options: &Options) {
    let keep = [options.keep_events, options.keep_holds];
    let every = keep.into_iter().fold(PRUNE_EVERY, Duration::min).max(Duration::from_secs(1));
    let [events, holds] = keep.map(|keep| keep.as_secs_f64());
    let round = async || -> Result<()> {
        let db = server.connect().await?;
        let sql = "SELECT invariant._prune(make_interval(secs => $1), make_interval(secs => $2))";
        let params = [(&events as _, Type::FLOAT8), (&holds as _, Type::FLOAT8)];
        while db.scalar_with(sql, &params).await? {}
        Ok(())
    };
    loop {
        if let Err(error) = round().await {
            tracing::warn!(error = %error.in_full(), "could not remove old events and holds");
        }
        tokio::time::sleep(every).await;
    }
}
