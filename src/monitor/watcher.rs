//! Looks at all that the stream does not carry: rules, holds, the catalog and the publication.
//!
//! It works in rounds, twice a second and whenever the engine asks, and reports in order on one
//! channel. So the engine knows a rule before its holds, and has every plan before it answers a
//! `sync`.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::RangeInclusive,
    rc::Rc,
    sync::Arc,
    time::{Duration, Instant},
};

use tokio::sync::mpsc;
use tokio_postgres::Statement;

use super::{
    cleanup::Cleanup, holds::HoldReader, mailbox::Mailbox, planning, remote::RemoteSet,
    replanner::Replanner,
};
use crate::{
    engine::{Hint, HintedHolds, Hold, Pulse, Report},
    error::{Error, Result, within},
    order::{Lsn, Snapshot},
    planner::Ceiling,
    postgres::{
        catalog::{self, Catalog, FingerprintQuery, publication},
        store,
    },
    rule::{HoldId, Rule, RuleId},
};

const EVERY: Duration = Duration::from_millis(500);
/// A fingerprint of thousands of tables is slow. It is then taken less often, so that it takes only
/// this share of the time.
const FINGERPRINTS_SHARE: f64 = 0.015;
const MAX_BETWEEN_FINGERPRINTS: Duration = Duration::from_secs(10);
/// While the stream does not tell us of holds, they are all read this often.
const STALLED_HOLDS_EVERY: Duration = Duration::from_secs(5);
const PROGRESS_EVERY: Duration = Duration::from_secs(2);
const QUERY_TIMEOUT: Duration = Duration::from_secs(30);

pub struct CatalogWatcher {
    catalog: Catalog,
    mailbox: Rc<Mailbox>,
    reports: mpsc::Sender<Report>,
    /// Why rules on changes cannot be watched, if that is so.
    refusal_of_changes: Option<Error>,
    pulse: Statement,
    fingerprint: FingerprintQuery,
    cleanup: Cleanup,
    holds: HoldReader,
    remote_set: RemoteSet,
    planners: BTreeMap<RuleId, Replanner>,
    rules_digest: String,
    /// The acknowledgements that have been reported, and that the engine has yet to store.
    unheeded: Vec<i64>,
    invisible: Vec<Hint>,
    sync: Option<Lsn>,
    catalog_at: Instant,
    fingerprint_at: Instant,
    fingerprint_took: Duration,
    /// When to read all holds next, while the stream is stalled.
    holds_at: Option<Instant>,
}

/// What one statement has seen.
pub struct Observation {
    pub pulse: Pulse,
    rules_digest: String,
    /// The ids of acknowledgements, in order.
    unheeded: Vec<i64>,
    has_errands: bool,
}

impl CatalogWatcher {
    pub async fn new(
        catalog: Catalog,
        refusal_of_changes: Option<Error>,
        mailbox: Rc<Mailbox>,
        reports: mpsc::Sender<Report>,
        remote_set: RemoteSet,
    ) -> Result<Self> {
        let db = &catalog.db;
        Ok(Self {
            pulse: db.prepare(include_str!("../../sql/queries/pulse.sql")).await?,
            fingerprint: FingerprintQuery::prepare(db, publication::HOME).await?,
            cleanup: Cleanup::new(db).await?,
            holds: HoldReader::new(db).await?,
            refusal_of_changes,
            catalog,
            mailbox,
            reports,
            remote_set,
            planners: BTreeMap::new(),
            rules_digest: String::new(),
            unheeded: Vec::new(),
            invisible: Vec::new(),
            sync: None,
            catalog_at: Instant::now(),
            fingerprint_at: Instant::now(),
            fingerprint_took: Duration::ZERO,
            holds_at: None,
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
            let wake_at = self
                .planners
                .values()
                .filter_map(Replanner::due)
                .chain(retry_at)
                .fold(self.catalog_at, Instant::min);
            tokio::time::timeout_at(wake_at.into(), self.mailbox.wait()).await.ok();
            self.round().await?;
        }
    }

    async fn start(&mut self) -> Result<()> {
        self.remote_set.update(&mut self.catalog.remotes);
        self.take_pulse().await?;
        self.resume_plans().await?;
        let began = Instant::now();
        let mut told_at = began;
        while let left @ 1.. = self.due_by(began).len() {
            if told_at.elapsed() > PROGRESS_EVERY {
                told_at = Instant::now();
                tracing::info!(
                    done = self.planners.len() - left,
                    of = self.planners.len(),
                    "planning rules"
                );
            }
            self.round().await?;
        }
        self.read_all_holds().await?;
        self.report(Report::Ready).await
    }

    /// The rules that are to be planned by then, the longest due first.
    fn due_by(&self, moment: Instant) -> Vec<Arc<Rule>> {
        let mut due: Vec<&Replanner> = self
            .planners
            .values()
            .filter(|planner| planner.due().is_some_and(|due| due <= moment))
            .collect();
        due.sort_by_key(|planner| planner.due());
        due.into_iter().map(|planner| planner.rule.clone()).collect()
    }

    async fn read_all_holds(&mut self) -> Result<()> {
        self.read_holds_within(HoldId(0)..=HoldId(i64::MAX), None).await
    }

    async fn read_holds_within(
        &mut self,
        ids: RangeInclusive<HoldId>,
        hinted_at: Option<Lsn>,
    ) -> Result<()> {
        let (mut first, last) = ids.into_inner();
        loop {
            let holds = self.holds.page(&self.catalog.db, first..=last, hinted_at).await?;
            let Some(end) = holds.last() else { return Ok(()) };
            first = HoldId(end.id.0 + 1);
            self.report_holds(holds).await?;
        }
    }

    /// A hold may be newer than the last pulse, and its rule must be reported before it.
    async fn report_holds(&mut self, holds: Vec<Hold>) -> Result<()> {
        let versions: BTreeSet<i64> =
            self.planners.values().map(|planner| planner.rule.version).collect();
        if holds.iter().any(|hold| !versions.contains(&hold.version)) {
            self.take_pulse().await?;
        }
        self.report(Report::Holds(holds)).await
    }

    async fn resume_plans(&mut self) -> Result<()> {
        let mut recalled = Vec::new();
        let mut inputs = Vec::new();
        for one in within(QUERY_TIMEOUT, self.catalog.recall()).await? {
            let rule = self.planners.get(&one.rule).map(|planner| &planner.rule);
            if let Some(rule) = rule.filter(|rule| rule.version == one.version && !rule.paused) {
                inputs.push((rule.clone(), one.facts.clone(), Ceiling::None));
                recalled.push(one);
            }
        }
        for (recalled, plan) in recalled.into_iter().zip(self.catalog.analyse_all(inputs).await?) {
            let id = recalled.rule;
            let planner = self.planners.get_mut(&recalled.rule);
            if let Some(planned) =
                planner.zip(plan.ok()).and_then(|(planner, plan)| planner.resume(recalled, plan))
            {
                self.report(Report::Planned(id, Ok(planned))).await?;
            }
        }
        Ok(())
    }

    async fn report(&self, report: Report) -> Result<()> {
        self.reports.send(report).await.map_err(|_| Error::lost("the engine has stopped"))
    }

    async fn round(&mut self) -> Result<()> {
        let asked = self.mailbox.take();
        self.invisible.extend(asked.hints);
        self.sync = self.sync.max(asked.sync);
        for id in &asked.replan {
            self.planners.get_mut(id).into_iter().for_each(Replanner::note_fault);
        }
        let snapshot = self.take_pulse().await?;
        self.read_holds(&snapshot).await?;

        self.follow_stall(asked.is_stalled).await?;

        let is_asked = asked.catalog || asked.sync.is_some();
        if is_asked || self.catalog_at <= Instant::now() {
            self.catalog_at = Instant::now() + EVERY;
            within(QUERY_TIMEOUT, self.cleanup.look(&self.catalog)).await?;
        }
        // A change to the publication is sure to have changed some fingerprint.
        if std::mem::take(&mut self.cleanup.has_seen_change)
            || is_asked
            || self.fingerprint_at <= Instant::now()
        {
            within(QUERY_TIMEOUT, self.review_plans(&snapshot, asked.sync.is_some())).await?;
        }
        if self.remote_set.update(&mut self.catalog.remotes) {
            let remotes = &self.catalog.remotes;
            self.planners.values_mut().for_each(|planner| planner.review_remotes(remotes));
        }
        self.plan_some().await?;
        self.remote_set.want(self.planners.values().flat_map(|planner| &planner.wants));
        within(QUERY_TIMEOUT, self.remote_set.record(&self.catalog.db)).await?;

        let is_starting = self.catalog.remotes.0.values().any(|remote| remote.is_starting);
        if !is_starting && !self.planners.values().any(Replanner::is_awaited) {
            within(QUERY_TIMEOUT, self.cleanup.tidy(&self.catalog.db, &self.planners)).await?;
            if let Some(sync) = self.sync.take() {
                self.report(Report::CaughtUpTo(sync)).await?;
            }
        }
        Ok(())
    }

    async fn follow_stall(&mut self, is_stalled: Option<bool>) -> Result<()> {
        if is_stalled == Some(true) {
            let cause = within(QUERY_TIMEOUT, catalog::stall_cause(&self.catalog.db)).await?;
            let usual =
                "the server sends nothing new, as while it decodes a very large transaction";
            self.report(Report::Stalled(cause.unwrap_or(usual.into()))).await?;
        }
        if let Some(is_stalled) = is_stalled {
            self.holds_at = is_stalled.then(Instant::now);
        }
        if self.holds_at.is_some_and(|at| at <= Instant::now()) {
            self.read_all_holds().await?;
            self.holds_at = Some(Instant::now() + STALLED_HOLDS_EVERY);
        }
        Ok(())
    }

    /// One batch a round, so that a thousand new rules do not delay the other checks.
    async fn plan_some(&mut self) -> Result<()> {
        let mut due = self.due_by(Instant::now());
        if due.is_empty() {
            return Ok(());
        }
        self.cleanup.is_needed = true;
        let mut drafts = Vec::new();
        if let Some(refusal) = &self.refusal_of_changes {
            let refused = due.extract_if(.., |rule| rule.change.is_some());
            drafts.extend(refused.map(|rule| (rule.id, Err(refusal.clone()))));
        }
        let planning = planning::plan_some(&self.catalog, &self.planners, &due);
        drafts.extend(within(2 * QUERY_TIMEOUT, planning).await?);
        let mut to_remember = Vec::new();
        for (id, draft) in drafts {
            let planner = self.planners.get_mut(&id);
            if let Some(planned) =
                planner.and_then(|own| own.take(draft, &self.catalog.remotes, &mut to_remember))
            {
                self.report(Report::Planned(id, planned)).await?;
            }
        }
        within(QUERY_TIMEOUT, self.catalog.remember(&to_remember)).await
    }

    pub async fn look(&self) -> Result<Observation> {
        let query = async { Ok(self.catalog.db.query_one(&self.pulse, &[]).await?) };
        let row = within(QUERY_TIMEOUT, query).await?;
        let pulse = Pulse {
            at: Instant::now(),
            snapshot: row.try_get::<_, &str>(0)?.parse()?,
            time: row.try_get(1)?,
        };
        Ok(Observation {
            pulse,
            rules_digest: row.try_get(2)?,
            unheeded: row.try_get(3)?,
            has_errands: row.try_get(4)?,
        })
    }

    /// Reports a fresh snapshot, the rules if they have changed, and what operators have asked for.
    async fn take_pulse(&mut self) -> Result<Snapshot> {
        let Observation { pulse, rules_digest, unheeded, has_errands } = self.look().await?;
        let snapshot = pulse.snapshot.clone();
        self.report(Report::Pulse(pulse)).await?;
        if rules_digest != self.rules_digest {
            let mut known = std::mem::take(&mut self.planners);
            for rule in within(QUERY_TIMEOUT, catalog::rules(&self.catalog.db, None)).await? {
                let same = |old: &Replanner| {
                    (old.rule.version, old.rule.paused, old.rule.pauses)
                        == (rule.version, rule.paused, rule.pauses)
                };
                let planner = known.remove(&rule.id).filter(same);
                self.planners
                    .insert(rule.id, planner.unwrap_or_else(|| Replanner::new(Arc::new(rule))));
            }
            self.rules_digest = rules_digest;
            self.cleanup.is_needed = true;
            self.report(Report::Rules(
                self.planners.values().map(|planner| planner.rule.clone()).collect(),
            ))
            .await?;
        }
        self.report_acknowledgements(unheeded).await?;
        if has_errands {
            self.report(Report::Errands).await?;
        }
        Ok(snapshot)
    }

    async fn report_acknowledgements(&mut self, unheeded: Vec<i64>) -> Result<()> {
        let reported = std::mem::replace(&mut self.unheeded, unheeded);
        let is_new = |id: &i64| reported.binary_search(id).is_err();
        let ids: Vec<i64> = self.unheeded.iter().copied().filter(is_new).collect();
        if ids.is_empty() {
            return Ok(());
        }
        let read = store::acknowledgements(&self.catalog.db, Some(&ids));
        self.report(Report::Acknowledgements(within(QUERY_TIMEOUT, read).await?)).await
    }

    /// Reads the holds of each hint that has become visible.
    async fn read_holds(&mut self, snapshot: &Snapshot) -> Result<()> {
        let hints: Vec<Hint> =
            self.invisible.extract_if(.., |hint| snapshot.sees(hint.xid)).collect();
        let mut listed: Vec<(HoldId, Lsn)> = Vec::new();
        for Hint { lsn, holds, .. } in hints {
            match holds {
                HintedHolds::Listed(ids) => listed.extend(ids.into_iter().map(|id| (id, lsn))),
                HintedHolds::Within(ids) => self.read_holds_within(ids, Some(lsn)).await?,
            }
        }
        for page in listed.chunks(HoldReader::PAGE) {
            let holds = within(QUERY_TIMEOUT, self.holds.listed(&self.catalog.db, page)).await?;
            self.report_holds(holds).await?;
        }
        Ok(())
    }

    async fn review_plans(&mut self, snapshot: &Snapshot, for_sync: bool) -> Result<()> {
        let began = Instant::now();
        let objects = self.planners.values().flat_map(|planner| planner.fingerprint.objects());
        let fingerprint = self.fingerprint.take(&self.catalog.db, objects).await?;
        self.planners
            .values_mut()
            .for_each(|planner| planner.review(&fingerprint, snapshot, for_sync));
        // The quicker of the last two, so that one hiccup makes no long pause.
        let took = std::mem::replace(&mut self.fingerprint_took, began.elapsed())
            .min(self.fingerprint_took);
        self.fingerprint_at =
            began + took.div_f64(FINGERPRINTS_SHARE).clamp(EVERY / 2, MAX_BETWEEN_FINGERPRINTS);
        Ok(())
    }
}
