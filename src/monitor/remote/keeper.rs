//! Looks at all that a remote's stream does not carry: its catalog, our publication there, and
//! where its WAL ends.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    convert::Infallible,
    time::{Duration, Instant},
};

use tokio::sync::mpsc;
use tokio_postgres::Statement;

use super::{ANSWER_TIMEOUT, Home, Remote, START_TIME};
use crate::{
    engine::{Mirror, Pulse},
    error::{Error, Result, within},
    order::{Lsn, Oid, Xid},
    planner::WantedValues,
    postgres::{
        catalog::{
            self, FingerprintQuery, publication, publishing,
            remote::{ForeignServer, RemoteRoles, RemoteSurvey, WantedTable},
        },
        connect::{Connection, Server, ServerKind},
    },
    query::{facts::Leaf, foreign::Stamp},
};

pub const EVERY: Duration = Duration::from_millis(500);
/// A name may come to lead elsewhere while our own connection lasts.
const ROUTE_EVERY: Duration = Duration::from_secs(30);
const SETTINGS: &str = "SET lock_timeout = 100; SET plan_cache_mode = force_generic_plan";
const LOOK: &str =
    "SELECT pg_current_snapshot()::text, clock_timestamp(), pg_current_wal_insert_lsn()::text";

/// What the keeper tells the follower, in order.
pub enum Instruction {
    Follow(Vec<Mirror>, Vec<WantedValues>),
    Pass(RemotePulse),
}

pub struct RemotePulse {
    pub began_at: Instant,
    pub pulse: Pulse,
    pub end_of_wal: Lsn,
    /// Someone waits for the stream to pass it.
    pub is_awaited: bool,
}

pub struct Keeper<'a> {
    remote: &'a Remote,
    home: &'a Home,
    pub db: Connection,
    roles: RemoteRoles,
    session: u32,
    look: Statement,
    fingerprint: FingerprintQuery,
    /// The last survey, and what it was for. `None` before the first.
    surveyed: Option<(Vec<WantedTable>, RemoteSurvey)>,
    /// Some table could not be streamed or unpublished then, which may pass with no change to the
    /// catalog.
    is_unsettled: bool,
    failures: u32,
    /// Since when no survey has succeeded.
    busy_since: Option<Instant>,
    ordered: Option<(Vec<Mirror>, Vec<WantedValues>)>,
    /// By a table's membership of the publication. See [`publishing::horizons_at_home`].
    horizons: HashMap<String, Xid>,
    /// The versions of the foreign server that have been seen to lead here.
    routes: BTreeSet<String>,
    route_at: Instant,
}

impl<'a> Keeper<'a> {
    pub async fn start(remote: &'a Remote, home: &'a Home) -> Result<(Server, Self)> {
        let (server, db) = Server::find(&remote.settings, ServerKind::Primary).await?;
        let start = async {
            db.batch_execute(SETTINGS).await?;
            let role = catalog::current_role(&db).await?;
            if let Some((problem, fix)) = catalog::unmet_requirements(&db, role).await?.first() {
                return Err(Error::fatal(format!("{problem}. Run there: {fix}")));
            }
            let mut keeper = Self {
                look: db.prepare(LOOK).await?,
                fingerprint: FingerprintQuery::prepare(&db, &remote.publication).await?,
                remote,
                home,
                db,
                roles: RemoteRoles { streaming: role, reading: None },
                session: fastrand::u32(1..),
                surveyed: None,
                is_unsettled: false,
                failures: 0,
                busy_since: None,
                ordered: None,
                horizons: HashMap::new(),
                routes: BTreeSet::new(),
                route_at: Instant::now() + ROUTE_EVERY,
            };
            keeper.require_route().await?;
            publication::create_if_missing(&keeper.db, &remote.publication).await?;
            Ok(keeper)
        };
        Ok((server, within(ANSWER_TIMEOUT, start).await?))
    }

    pub async fn run(
        mut self,
        instructions: mpsc::UnboundedSender<Instruction>,
    ) -> Result<Infallible> {
        let mut routine_at = Instant::now();
        loop {
            let is_routine = routine_at <= Instant::now();
            within(ANSWER_TIMEOUT, self.round(is_routine, &instructions)).await?;
            if is_routine {
                routine_at = Instant::now() + EVERY;
            }
            tokio::time::timeout_at(routine_at.into(), self.remote.has_work.notified()).await.ok();
        }
    }

    /// A look counts only after the tables have been compared with what the rules assume of them.
    async fn round(
        &mut self,
        is_routine: bool,
        instructions: &mpsc::UnboundedSender<Instruction>,
    ) -> Result<()> {
        if is_routine {
            self.do_routine().await?;
        }
        let is_awaited = self.remote.is_look_wanted.take();
        let (look, is_unchanged) = tokio::try_join!(self.look(), self.is_unchanged())?;
        let is_wanted = self
            .surveyed
            .as_ref()
            .is_some_and(|(former, _)| *former == *self.remote.wants.borrow());
        if !is_unchanged || !is_wanted || (is_routine && self.is_unsettled) {
            let wants = self.remote.wants.borrow().clone();
            match self.survey(wants, instructions).await {
                // The look is lost, since we cannot say that the tables were as assumed.
                Err(Error::Busy(_))
                    if self.busy_since.get_or_insert(look.began_at).elapsed() < START_TIME =>
                {
                    self.remote.is_look_wanted.set(is_awaited);
                    return Ok(());
                }
                surveyed => surveyed?,
            }
        }
        self.busy_since = None;
        instructions.send(Instruction::Pass(RemotePulse { is_awaited, ..look })).ok();
        Ok(())
    }

    pub async fn look(&self) -> Result<RemotePulse> {
        let began_at = Instant::now();
        let row = self.db.query_one(&self.look, &[]).await?;
        let pulse = Pulse {
            snapshot: row.try_get::<_, &str>(0)?.parse()?,
            time: row.try_get(1)?,
            at: Instant::now(),
        };
        let end_of_wal = row.try_get::<_, &str>(2)?.parse()?;
        Ok(RemotePulse { began_at, pulse, end_of_wal, is_awaited: false })
    }

    async fn is_unchanged(&self) -> Result<bool> {
        let Some((_, RemoteSurvey { fingerprint, .. })) = &self.surveyed else { return Ok(false) };
        Ok(fingerprint.agree_with(&self.fingerprint.take(&self.db, fingerprint.objects()).await?))
    }

    async fn do_routine(&mut self) -> Result<()> {
        publication::inspect_and_mend(&self.db, &self.remote.publication, self.roles.streaming)
            .await?;
        if self.route_at <= Instant::now() {
            self.route_at = Instant::now() + ROUTE_EVERY;
            if let Err(wrong @ Error::Fatal(_)) = self.require_route().await {
                return Err(wrong);
            }
        }
        Ok(())
    }

    async fn require_route(&mut self) -> Result<()> {
        let Remote { name, .. } = self.remote;
        let at_home = self.home.server.connect().await?;
        let server = ForeignServer::find(&at_home, name, self.home.role).await?;
        self.roles.reading = server.require_route(name, &at_home, &self.db).await?;
        Ok(())
    }

    /// Publishes what is wanted, and tells the follower and then the planners what there is.
    async fn survey(
        &mut self,
        wants: Vec<WantedTable>,
        instructions: &mpsc::UnboundedSender<Instruction>,
    ) -> Result<()> {
        let routes = wants.iter().map(|want| want.definition.server_version.clone()).collect();
        if !self.routes.is_superset(&routes) {
            self.require_route().await?;
            self.routes = routes;
        }
        let (survey, mut hindrances) = self.publish(&wants).await?;
        let leaves: BTreeSet<Oid> = survey.leaves().map(|leaf| leaf.oid).collect();
        let is_tidy = self.remote.shares_publication(&self.db).await?
            || publishing::keep_only(&self.db, &self.remote.publication, &leaves).await?;
        for (leaf, writer) in self.blind_writers().await? {
            hindrances.insert(leaf, publishing::blind_spot(writer));
        }

        let mut tables = BTreeMap::new();
        let mut mirrors = Vec::new();
        for table in &survey.tables {
            let hindrance = table.leaves().iter().find_map(|leaf| hindrances.get(&leaf.oid));
            let known = table.counterpart(
                &survey,
                self.session,
                hindrance.cloned(),
                self.home.has_old_values,
            );
            mirrors.push(Mirror {
                table: known.definition.oid,
                stamp: Stamp::Known(known.stamp),
                leaves: table.leaves().iter().map(|leaf| leaf.oid).collect(),
                column_names: table.column_names.clone(),
            });
            tables.insert(known.definition.oid, known);
        }
        self.is_unsettled = !is_tidy || tables.values().any(|known| known.obstacle.is_some());
        self.failures = if hindrances.is_empty() { 0 } else { self.failures + 1 };
        let lacking =
            if self.home.has_old_values { survey.lacking_old_values() } else { Vec::new() };
        self.surveyed = Some((wants, survey));

        let order = (mirrors, lacking);
        if self.ordered.as_ref() != Some(&order) {
            if self.ordered.replace(order.clone()).is_none() {
                tracing::info!("streaming");
            }
            instructions.send(Instruction::Follow(order.0, order.1)).ok();
            self.remote.tell(self.session, tables, None, self.home);
        }
        Ok(())
    }

    /// Also gives each table whose changes do not all come yet, with the reason.
    async fn publish(&self, wants: &[WantedTable]) -> Result<(RemoteSurvey, HashMap<Oid, String>)> {
        let name = &self.remote.publication;
        let take = || RemoteSurvey::take(&self.db, &self.fingerprint, self.roles, wants);
        let mut survey = take().await?;
        let missing: BTreeMap<Oid, &Leaf> =
            survey.leaves().filter(|leaf| !leaf.published).map(|leaf| (leaf.oid, leaf)).collect();
        let mut refusals = HashMap::new();
        if !missing.is_empty() {
            let is_insistent = self.failures % 8 == 2;
            let missing = missing.into_values().collect();
            refusals =
                publishing::add_all(&self.db, name, self.roles.streaming, missing, is_insistent)
                    .await?;
            survey = take().await?;
        }
        let is_whole =
            publication::find(&self.db, name).await?.is_some_and(|own| own.publishes_all_changes);
        let hindered = survey.leaves().filter(|leaf| !leaf.published || !is_whole);
        let hindrances =
            hindered.map(|leaf| (leaf.oid, publishing::why_not(leaf, &refusals))).collect();
        Ok((survey, hindrances))
    }

    async fn blind_writers(&mut self) -> Result<Vec<(Oid, Xid)>> {
        let members = publication::members(&self.db, &self.remote.publication).await?;
        let is_new = |member: &publication::Member| !self.horizons.contains_key(&member.membership);
        let has_new = members.iter().any(is_new);
        let mut fresh = Xid::default();
        if has_new {
            let id: i64 = self.db.scalar("SELECT pg_current_xact_id()::text::bigint").await?;
            fresh = Xid(id.cast_unsigned());
        }
        let former = std::mem::take(&mut self.horizons);
        let mut horizons = Vec::new();
        for member in members {
            let horizon = former.get(&member.membership).copied().unwrap_or(fresh);
            self.horizons.insert(member.membership, horizon);
            horizons.push((member.oid, horizon));
        }
        publishing::blind_writers(&self.db, &horizons, has_new).await
    }
}
