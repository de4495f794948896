//! Looks at all that the stream does not carry: rules, holds, the catalog and the publication.
//!
//! It works in rounds, twice a second and whenever the engine asks, and reports in order on one
//! channel. So the engine knows a rule before its holds, and has every plan before it answers a `sync`.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
    time::{Duration, Instant},
};

use tokio::sync::mpsc;
use tokio_postgres::Statement;

use super::{
    dialogue::{Asks, Hint, Hold, Report},
    planner::Planner,
    tidier::Tidier,
};
use crate::{
    catalog::{self, Catalog, Stamps},
    connect::Server,
    error::{Error, Result, within},
    order::{Lsn, Snapshot},
    rule::{HoldId, RuleId},
};

const EVERY: Duration = Duration::from_millis(500);
/// Planning yields after this long, so that a thousand new rules do not delay the other checks.
const PLANNING_SHARE: Duration = Duration::from_millis(250);
const PATIENCE: Duration = Duration::from_secs(30);
const PAGE: usize = 10_000;
const HOLDS: &str = include_str!("../../sql/queries/holds.sql");

pub struct Survey {
    catalog: Catalog,
    asks: Arc<Asks>,
    reports: mpsc::Sender<Report>,
    application_name: String,
    pulse: Statement,
    tidier: Tidier,
    holds_by_id: Statement,
    planners: BTreeMap<RuleId, Planner>,
    rules_digest: String,
    invisible: Vec<Hint>,
    sync: Option<Lsn>,
    catalog_at: Instant,
}

impl Survey {
    pub async fn new(
        catalog: Catalog,
        server: &Server,
        asks: Arc<Asks>,
        reports: mpsc::Sender<Report>,
    ) -> Result<Self> {
        let db = &catalog.db;
        Ok(Self {
            pulse: db.prepare(include_str!("../../sql/queries/pulse.sql")).await?,
            tidier: Tidier::new(db).await?,
            holds_by_id: db.prepare(&format!("SELECT h.*, hint.n FROM unnest($1::bigint[]) WITH ORDINALITY hint(id, n), LATERAL ({HOLDS} WHERE h.id = hint.id OFFSET 0) h")).await?,
            application_name: server.settings.application_name.clone(),
            catalog,
            asks,
            reports,
            planners: BTreeMap::new(),
            rules_digest: String::new(),
            invisible: Vec::new(),
            sync: None,
            catalog_at: Instant::now(),
        })
    }

    /// Ends only by failing.
    pub async fn run(mut self) -> Result<()> {
        self.start().await?;
        let mut retry = Duration::ZERO;
        loop {
            retry = if self.invisible.is_empty() {
                Duration::ZERO
            } else {
                (retry * 2).clamp(Duration::from_millis(1), EVERY / 5)
            };
            let retry_at = (!retry.is_zero()).then(|| Instant::now() + retry);
            let wake_at =
                self.planners.values().filter_map(Planner::due).chain(retry_at).fold(self.catalog_at, Instant::min);
            tokio::time::timeout_at(wake_at.into(), self.asks.changed()).await.ok();
            self.round().await?;
        }
    }

    async fn start(&mut self) -> Result<()> {
        self.take_pulse().await?;
        self.resume_plans().await?;
        let began = Instant::now();
        while self.planners.values().any(|planner| planner.due().is_some_and(|due| due <= began)) {
            self.round().await?;
        }
        let sql = format!(
            "SELECT *, 0::bigint FROM ({HOLDS} WHERE h.id > $1 ORDER BY h.id OFFSET 0) h WHERE state <> 'over' LIMIT {PAGE}"
        );
        let (statement, mut after) = (self.catalog.db.prepare(&sql).await?, 0);
        loop {
            let holds = holds(&self.catalog.db.query(&statement, &[&after]).await?, &[])?;
            let Some(last) = holds.last() else { break };
            after = last.id.0;
            self.take_pulse().await?;
            self.report(Report::Holds(holds)).await?;
        }
        self.report(Report::Ready).await
    }

    async fn resume_plans(&mut self) -> Result<()> {
        let (mut recalled, mut inputs) = (Vec::new(), Vec::new());
        for one in within(PATIENCE, self.catalog.recall()).await? {
            let rule = self.planners.get(&one.rule).map(|planner| &planner.rule);
            if let Some(rule) = rule.filter(|rule| rule.version == one.version && !rule.paused) {
                inputs.push((rule.clone(), one.facts.clone()));
                recalled.push(one);
            }
        }
        for (recalled, plan) in recalled.into_iter().zip(catalog::analyse_all(inputs).await?) {
            let (id, planner) = (recalled.rule, self.planners.get_mut(&recalled.rule));
            if let Some(planned) = planner.zip(plan).and_then(|(planner, plan)| planner.resume(recalled, plan)) {
                self.report(Report::Planned(id, Ok(planned))).await?;
            }
        }
        Ok(())
    }

    async fn report(&self, report: Report) -> Result<()> {
        self.reports.send(report).await.map_err(|_| Error::Lost("the engine has stopped".into()))
    }

    async fn round(&mut self) -> Result<()> {
        let asked = self.asks.take();
        self.invisible.extend(asked.hints);
        self.sync = self.sync.max(asked.sync);
        let snapshot = self.take_pulse().await?;
        self.read_holds(&snapshot).await?;

        if asked.catalog || asked.sync.is_some() || self.catalog_at <= Instant::now() {
            self.catalog_at = Instant::now() + EVERY;
            within(PATIENCE, self.check_catalog(&snapshot, asked.sync.is_some())).await?;
        }
        let began = Instant::now();
        while began.elapsed() < PLANNING_SHARE {
            let next = self
                .planners
                .values_mut()
                .filter(|planner| planner.due().is_some_and(|due| due <= began))
                .min_by_key(|planner| planner.due());
            let Some(planner) = next else { break };
            let id = planner.rule.id;
            if let Some(planned) = within(2 * PATIENCE, planner.plan(&self.catalog)).await? {
                self.report(Report::Planned(id, planned)).await?;
            }
        }
        if !self.planners.values().any(Planner::is_awaited) {
            within(PATIENCE, self.tidier.tidy(&self.catalog.db, &self.planners)).await?;
            if let Some(sync) = self.sync.take() {
                self.report(Report::Surveyed(sync)).await?;
            }
        }
        Ok(())
    }

    /// Reports a fresh snapshot, and the rules if they have changed.
    async fn take_pulse(&mut self) -> Result<Snapshot> {
        let row = within(PATIENCE, async { Ok(self.catalog.db.query_one(&self.pulse, &[]).await?) }).await?;
        let (at, snapshot): (_, Snapshot) = (Instant::now(), row.try_get::<_, &str>(0)?.parse()?);
        let synchronous = catalog::makes_synchronous(row.try_get(3)?, &self.application_name);
        self.report(Report::Pulse { snapshot: snapshot.clone(), time: row.try_get(1)?, at, synchronous }).await?;

        let digest: String = row.try_get(2)?;
        if digest != self.rules_digest {
            let mut known = std::mem::take(&mut self.planners);
            for rule in within(PATIENCE, catalog::rules(&self.catalog.db, None)).await? {
                let same = |old: &Planner| {
                    (old.rule.version, old.rule.paused, old.rule.pauses) == (rule.version, rule.paused, rule.pauses)
                };
                let planner = known.remove(&rule.id).filter(same);
                self.planners.insert(rule.id, planner.unwrap_or_else(|| Planner::new(Arc::new(rule))));
            }
            (self.rules_digest, self.tidier.rules_changed) = (digest, true);
            self.report(Report::Rules(self.planners.values().map(|planner| planner.rule.clone()).collect())).await?;
        }
        Ok(snapshot)
    }

    /// The snapshot saw these holds, and so their rules, which have therefore been reported.
    async fn read_holds(&mut self, snapshot: &Snapshot) -> Result<()> {
        let hints = self.invisible.extract_if(.., |hint| snapshot.sees(hint.xid));
        let hinted: Vec<(HoldId, Lsn)> =
            hints.flat_map(|hint| hint.holds.into_iter().map(move |id| (id, hint.lsn))).collect();
        for page in hinted.chunks(PAGE) {
            let ids: Vec<i64> = page.iter().map(|(id, _)| id.0).collect();
            let rows = within(PATIENCE, async { Ok(self.catalog.db.query(&self.holds_by_id, &[&ids]).await?) }).await?;
            let holds = holds(&rows, page)?;
            // A forged hint may name a hold that is newer than the snapshot.
            let versions: BTreeSet<i64> = self.planners.values().map(|planner| planner.rule.version).collect();
            if holds.iter().any(|hold| !versions.contains(&hold.version)) {
                self.take_pulse().await?;
            }
            self.report(Report::Holds(holds)).await?;
        }
        Ok(())
    }

    async fn check_catalog(&mut self, snapshot: &Snapshot, for_sync: bool) -> Result<()> {
        let db = &self.catalog.db;
        self.tidier.look(db).await?;
        let objects: BTreeSet<_> = self.planners.values().flat_map(|planner| planner.stamps.objects()).collect();
        let stamps = Stamps::take(db, &self.catalog.stamps, objects.into_iter().cloned().collect()).await?;
        self.planners.values_mut().for_each(|planner| planner.review(&stamps, snapshot, for_sync));
        Ok(())
    }
}

/// A row's last column is its position among the hints, or 0.
fn holds(rows: &[tokio_postgres::Row], hints: &[(HoldId, Lsn)]) -> Result<Vec<Hold>> {
    let hold = |row: &tokio_postgres::Row| {
        let hint = usize::try_from(row.try_get::<_, i64>(5)? - 1).ok().and_then(|n| hints.get(n));
        let since = hint.map(|(_, lsn)| *lsn).unwrap_or_default();
        Ok(Hold {
            id: HoldId(row.try_get(0)?),
            version: row.try_get(1)?,
            args: row.try_get(2)?,
            expires_at: row.try_get(3)?,
            state: row.try_get(4)?,
            since,
        })
    };
    rows.iter().map(hold).collect()
}
