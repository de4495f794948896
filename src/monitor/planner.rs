//! Keeps one rule's plan true to the catalog, and its tables in the publication.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use crate::{
    analysis::{Ceiling, Facts, Plan},
    catalog::{self, Catalog, Recalled, Stamps, publication, schema},
    error::{Error, Result},
    order::{Oid, Snapshot, Xid},
    rule::Rule,
};

const FIRST_RETRY: Duration = Duration::from_millis(500);
const LONGEST_RETRY: Duration = Duration::from_secs(4);
/// A rule that cannot be planned for this long, as behind a lock, is an error.
const PATIENCE: Duration = Duration::from_secs(30);
/// How long to wait for the lock that publishing needs. Autovacuum gives way after a second, so a
/// second try waits longer than that.
const PUBLISH_PATIENCE: [Duration; 2] = [Duration::from_millis(100), Duration::from_millis(1200)];
/// Most writers end within this, which spares the rule a spell of polling.
const BLIND_PATIENCE: Duration = Duration::from_millis(100);
/// A rule that starts from remembered facts is planned afresh within this time, and no sooner than half of it.
const CONFIRM_WITHIN: Duration = Duration::from_secs(120);

pub struct Planned {
    pub plan: Arc<Plan>,
    pub stamps: Arc<Stamps>,
    /// The same for as long as the plan and the catalog are, across restarts too.
    pub name: String,
}

pub struct Planner {
    pub rule: Arc<Rule>,
    /// When to plan it next, without any change to the catalog.
    due: Option<Instant>,
    /// No `sync` may return before it has been planned again.
    awaited: bool,
    busy_since: Option<Instant>,
    failures: u32,
    pub stamps: Arc<Stamps>,
    /// Of the plan that the engine has.
    name: String,
    /// The tables that it needs in the publication.
    pub tables: Vec<Oid>,
    blind_writers: Vec<Xid>,
}

impl Planner {
    pub fn new(rule: Arc<Rule>) -> Self {
        let (busy_since, failures, stamps, name, tables, blind_writers) = Default::default();
        Self {
            due: (!rule.paused).then(Instant::now),
            awaited: !rule.paused,
            rule,
            busy_since,
            failures,
            stamps,
            name,
            tables,
            blind_writers,
        }
    }

    pub fn due(&self) -> Option<Instant> {
        self.due
    }

    pub fn is_awaited(&self) -> bool {
        self.awaited
    }

    /// Notes what has changed since it was planned. At a `sync`, a rule that failed gets another try.
    pub fn review(&mut self, stamps: &Stamps, snapshot: &Snapshot, for_sync: bool) {
        let outdated = !self.stamps.agree_with(stamps) || self.blind_writers.iter().any(|&xid| snapshot.sees(xid));
        let failed = self.failures > 0 && self.stamps.is_empty();
        if !self.awaited && (outdated || (for_sync && failed)) {
            (self.due, self.awaited) = (Some(Instant::now()), true);
        }
    }

    /// Takes a plan that was made from remembered facts, if it is the one that Postgres accepted then.
    pub fn resume(&mut self, recalled: Recalled, plan: Plan) -> Option<Planned> {
        if name(&self.rule, &plan, &recalled.stamps) != recalled.plan {
            return None;
        }
        self.due = Some(Instant::now() + CONFIRM_WITHIN.mul_f64(1.0 - fastrand::f64() / 2.0));
        (self.awaited, self.tables) = (false, streamable(&recalled.facts));
        (self.stamps, self.name) = (Arc::new(recalled.stamps), recalled.plan);
        Some(Planned { plan: Arc::new(plan), stamps: self.stamps.clone(), name: self.name.clone() })
    }

    /// `None` if there is nothing new to say yet; the inner error is the rule's own.
    pub async fn plan(&mut self, catalog: &Catalog) -> Result<Option<std::result::Result<Planned, String>>> {
        let was_awaited = self.awaited;
        let error = match self.attempt(catalog).await {
            Ok(planned) => {
                (self.awaited, self.busy_since) = (false, None);
                return Ok(planned.map(Ok));
            }
            Err(Error::Busy(why)) if self.busy_since.get_or_insert_with(Instant::now).elapsed() > PATIENCE => {
                format!("it could not be planned for {} s: {why}", PATIENCE.as_secs())
            }
            Err(Error::Busy(_)) => {
                (self.due, self.awaited) = (Some(Instant::now() + FIRST_RETRY / 4), was_awaited);
                return Ok(None);
            }
            Err(Error::Refused { message, .. }) => message,
            Err(other) => return Err(other),
        };
        (self.awaited, self.stamps, self.name, self.tables, self.blind_writers) = Default::default();
        self.retry_later();
        Ok(Some(Err(error)))
    }

    fn retry_later(&mut self) {
        self.due = Some(Instant::now() + (FIRST_RETRY * (1 << self.failures.min(8))).min(LONGEST_RETRY));
        self.failures += 1;
    }

    async fn attempt(&mut self, catalog: &Catalog) -> Result<Option<Planned>> {
        let mut description = catalog.describe(&self.rule).await?;
        let mut obstacle = None;
        if unpublished(&description.facts).next().is_some() {
            obstacle = self.publish(catalog, &description.facts).await?;
            description = catalog.describe(&self.rule).await?;
            if let Some(leaf) = unpublished(&description.facts).next() {
                obstacle.get_or_insert_with(|| format!("{} is not published yet", leaf.sql));
            }
        }
        let tables = streamable(&description.facts);

        let began = Instant::now();
        let mut blind_writers = catalog.blind_spot.writers(&catalog.db, &tables).await?;
        while !blind_writers.is_empty() && self.blind_writers.is_empty() && began.elapsed() < BLIND_PATIENCE {
            tokio::time::sleep(BLIND_PATIENCE / 20).await;
            blind_writers = catalog.blind_spot.writers(&catalog.db, &tables).await?;
        }
        let blind = blind_writers.first().map(|xid| {
            format!("transaction {} wrote to its tables before they were published, and is still open", xid.0)
        });

        let is_unpublished = obstacle.is_some();
        let ceiling = obstacle.or(blind).map_or(Ceiling::None, Ceiling::Poll);
        let plan = catalog.plan(&self.rule, &description.facts, ceiling).await?;
        let name = name(&self.rule, &plan, &description.stamps);
        // Another try that has come out as before is no reason to evaluate again.
        let is_new = self.awaited || name != self.name;
        if is_new && !is_unpublished && blind_writers.is_empty() {
            catalog.remember(&self.rule, &description, &name).await?;
        }
        if is_unpublished {
            self.retry_later();
        } else {
            (self.due, self.failures) = (None, 0);
        }
        (self.stamps, self.name) = (Arc::new(description.stamps), name.clone());
        (self.tables, self.blind_writers) = (tables, blind_writers);
        Ok(is_new.then(|| Planned { plan: Arc::new(plan), stamps: self.stamps.clone(), name }))
    }

    /// Says why not, if some table cannot be published now.
    async fn publish(&self, catalog: &Catalog, facts: &Facts) -> Result<Option<String>> {
        let mut done = Vec::new();
        for leaf in unpublished(facts) {
            if done.contains(&leaf.oid) {
                continue;
            }
            match publication::add(&catalog.db, leaf, PUBLISH_PATIENCE[usize::from(self.failures % 4 == 2)]).await {
                Ok(()) => tracing::info!(table = leaf.sql, "published"),
                Err(error @ (Error::Busy(_) | Error::Refused { .. })) => {
                    return Ok(Some(format!("{} cannot be published yet: {error}", leaf.sql)));
                }
                Err(other) => return Err(other),
            }
            done.push(leaf.oid);
        }
        Ok(None)
    }
}

fn unpublished(facts: &Facts) -> impl Iterator<Item = &crate::analysis::Leaf> {
    facts.leaves().filter(|leaf| leaf.obstacle.is_none() && !leaf.published)
}

fn streamable(facts: &Facts) -> Vec<Oid> {
    facts.leaves().filter(|leaf| leaf.obstacle.is_none()).map(|leaf| leaf.oid).collect()
}

fn name(rule: &Rule, plan: &Plan, stamps: &Stamps) -> String {
    let statements = catalog::refresh_statements(rule, plan);
    schema::fingerprint(statements.iter().map(|(_, sql)| sql.as_str()).chain(stamps.texts()))
}
