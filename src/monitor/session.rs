//! One spell of leading: from the first connection until something fails or we are told to stop.

use std::{sync::Arc, time::Duration};

use tokio::sync::mpsc;
use tokio_postgres::types::Type;
use tokio_util::sync::CancellationToken;

use super::{Memory, Options, dialogue::Asks, engine::Engine, lead, pump::Pump, survey::Survey};
use crate::{
    catalog::{self, Catalog, publication, schema},
    connect::Server,
    error::{Error, Result},
    notify::Outbox,
    order::Lsn,
    replication::{Link, slot},
    view::{self, Readers, Replicas, Store},
};

const PRUNE_EVERY: Duration = Duration::from_secs(3600);
/// How long a clean stop may take to store its position and finish its deliveries.
const FAREWELL: Duration = Duration::from_secs(2);

pub async fn run(options: &Options, memory: &mut Memory, stop: &CancellationToken) -> Result<()> {
    let Some(started) = stop.run_until_cancelled(start(options, memory)).await else { return Ok(()) };
    let Started { server, pump, survey, readers, outbox, control } = started?;

    let beacon = &options.beacon;
    let work = async {
        tokio::select! {
            ended = async { tokio::try_join!(pump.run(memory, beacon, stop), outbox.run(beacon.events.subscribe(), stop.clone())) } => ended.map(drop),
            failed = survey.run() => failed,
            failed = readers.yield_to_blocked(&control) => failed,
            () = prune(&server, options) => Ok(()),
        }
    };
    tokio::select! {
        ended = work => ended,
        () = async { stop.cancelled().await; tokio::time::sleep(FAREWELL).await } => Ok(()),
    }
}

struct Started {
    server: Server,
    pump: Pump,
    survey: Survey,
    readers: Arc<Readers>,
    outbox: Outbox,
    control: Arc<crate::connect::Connection>,
}

async fn start(options: &Options, memory: &mut Memory) -> Result<Started> {
    let (server, db) = Server::find(&options.primary, false).await?;
    if let Some((problem, fix)) = catalog::unmet_requirements(&db).await?.first() {
        return Err(Error::Fatal(format!("{problem}\nRun: {fix}")));
    }
    // A standby should learn now, not at its takeover, that it could not lead.
    schema::inspect(&db).await?;
    match Link::open(&server).await {
        Err(Error::Lost(error)) if error.contains("max_wal_senders") && !memory.has_streamed => {
            return Err(Error::Fatal(format!("{error}\nRaise max_wal_senders and restart the server.")));
        }
        link => drop(link?),
    }
    memory.backend = Some(lead::take(&db, memory.backend, &options.beacon).await?);

    if schema::install(&db).await? {
        tracing::info!("installed schema invariant");
    }
    // The publication must be older than the slot, which decodes with the catalog of its own time.
    publication::ensure(&db, &publication::prepare(&db).await?).await?;
    let (store, mut link) = (Store::new(db).await?, Link::open(&server).await?);
    let (cluster, slot) = (view::identity(&store.db).await?, slot::name(&store.db).await?);
    let position = claim_slot(&store, &mut link, &slot, &cluster, options, memory).await?;
    store.started(&cluster, &slot, position).await?;

    let (asks, (reports, reported)) = (Arc::new(Asks::default()), mpsc::channel(8));
    let survey = Survey::new(Catalog::new(server.connect().await?).await?, &server, asks.clone(), reports).await?;
    let control = Arc::new(server.connect().await?);
    let outbox = Outbox::new(control.clone()).await?;
    let readers =
        Arc::new(Readers::new(server.clone(), Replicas::new(&options.replicas, cluster), options.query_timeout));

    let snapshot = store.db.scalar::<String>("SELECT pg_current_snapshot()::text").await?.parse()?;
    let synced = store.progress().await?.synced.unwrap_or_default();
    let engine = Engine::new(store.views().await?, snapshot, position, synced, asks, options.audit_every);
    let pump = Pump { engine, store, link, slot, reported, readers: readers.clone() };
    Ok(Started { server, pump, survey, readers, outbox, control })
}

/// Says where to stream from. If the slot cannot give us every commit since the stored position, it
/// is made anew, and that is a gap.
async fn claim_slot(
    store: &Store,
    link: &mut Link,
    name: &str,
    cluster: &str,
    options: &Options,
    memory: &mut Memory,
) -> Result<Lsn> {
    let (stored, slot) = (store.progress().await?, slot::claim(&store.db, name).await?);
    let gap = match (stored.position, slot.map(|slot| slot.confirmed), &memory.undecodable) {
        (None, ..) => None,
        _ if options.temporary_slot => Some("a temporary slot keeps nothing while the monitor is away".into()),
        _ if stored.cluster.as_deref() != Some(cluster) => Some("the database has been restored elsewhere".into()),
        (_, None, _) => Some("the replication slot is gone".into()),
        (_, Some(None), _) => Some("the replication slot has been invalidated".into()),
        (_, _, Some(error)) => Some(format!("the replication slot could not be read: {error}")),
        (Some(position), Some(Some(confirmed)), None) if confirmed <= position => return Ok(position),
        _ => Some("the replication slot has moved past what was stored".into()),
    };
    if let Some(reason) = &gap {
        tracing::warn!(reason, "changes were lost; evaluating every rule afresh");
    }
    store.begin_afresh(gap.as_deref()).await?;
    memory.undecodable = None;
    slot::remove(&store.db, name).await?;
    slot::create(link, &store.db, name, options.temporary_slot).await
}

/// Never ends. A failure here harms nothing, and the next round makes up for it.
async fn prune(server: &Server, options: &Options) {
    let keep = [options.keep_events, options.keep_holds];
    let every = keep.into_iter().fold(PRUNE_EVERY, Duration::min).max(Duration::from_secs(1));
    let [events, holds] = keep.map(|keep| keep.as_secs_f64());
    let round = async || -> Result<()> {
        let (db, sql) =
            (server.connect().await?, "SELECT invariant._prune(make_interval(secs => $1), make_interval(secs => $2))");
        while db.query_typed_one(sql, &[(&events, Type::FLOAT8), (&holds, Type::FLOAT8)]).await?.try_get(0)? {}
        Ok(())
    };
    loop {
        if let Err(error) = round().await {
            tracing::warn!(%error, "could not remove old events and holds");
        }
        tokio::time::sleep(every).await;
    }
}
