//! When one rule must be planned again, to keep its plan true to the catalog.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use super::remote::START_TIME;
use crate::{
    engine::{Coverage, Planned},
    error::{Error, Result},
    order::{Oid, Snapshot, Xid},
    planner::Plan,
    postgres::catalog::{
        Description, Fingerprint, Recalled, Remembered,
        remote::{KnownRemotes, WantedTable},
    },
    query::{
        facts::{Facts, Leaf},
        foreign::Stamp,
    },
    rule::Rule,
};

const FIRST_RETRY: Duration = Duration::from_millis(500);
const MAX_RETRY: Duration = Duration::from_secs(4);
const AFTER_FAULT: Duration = Duration::from_secs(10);
/// A rule that cannot be planned for this long, as behind a lock, is an error.
const BLOCKED_TIMEOUT: Duration = Duration::from_secs(30);
/// A rule that starts from remembered facts is planned afresh within this time, and no sooner than
/// half of it.
const CONFIRM_WITHIN: Duration = Duration::from_secs(120);
/// `ANALYZE` changes no fingerprint. So a plan that follows the statistics is made again each time
/// that its rule's age has doubled, within these bounds.
const STATISTICS_SOONEST: Duration = Duration::from_secs(60);
const STATISTICS_LATEST: Duration = Duration::from_secs(3600);

/// A plan that has just been made, with what it was made from.
pub struct NewPlan {
    pub description: Description,
    pub plan: Plan,
    /// Some of its tables could be streamed, and are not yet.
    pub is_unpublished: bool,
    pub blind_writers: Vec<Xid>,
    pub coverage: Option<Coverage>,
}

pub struct Replanner {
    pub rule: Arc<Rule>,
    /// When to plan it next, without any change to the catalog.
    due: Option<Instant>,
    /// No `sync` may return before it has been planned again.
    awaited: bool,
    busy_since: Option<Instant>,
    failures: u32,
    /// When it was first planned.
    planned_at: Instant,
    pub fingerprint: Arc<Fingerprint>,
    /// A digest of the plan that the engine has.
    name: String,
    /// The tables that it needs in the publication.
    pub tables: Vec<Oid>,
    blind_writers: Vec<Xid>,
    /// Its tables on remotes, and what was known of each when it was last described.
    pub wants: Vec<WantedTable>,
    stamps: Vec<Option<Stamp>>,
}

impl Replanner {
    pub fn new(rule: Arc<Rule>) -> Self {
        Self {
            due: (!rule.paused).then(Instant::now),
            awaited: !rule.paused,
            rule,
            busy_since: None,
            failures: 0,
            planned_at: Instant::now(),
            fingerprint: Arc::default(),
            name: String::new(),
            tables: Vec::new(),
            blind_writers: Vec::new(),
            wants: Vec::new(),
            stamps: Vec::new(),
        }
    }

    pub fn due(&self) -> Option<Instant> {
        self.due
    }

    pub fn is_awaited(&self) -> bool {
        self.awaited
    }

    /// Notes what has changed since it was planned. At a `sync`, a rule that failed gets another
    /// try.
    pub fn review(&mut self, fingerprint: &Fingerprint, snapshot: &Snapshot, for_sync: bool) {
        let outdated = !self.fingerprint.agree_with(fingerprint)
            || self.blind_writers.iter().any(|&xid| snapshot.sees(xid));
        let failed = self.failures > 0 && self.fingerprint.is_empty();
        if !self.awaited && (outdated || (for_sync && failed)) {
            self.due = Some(Instant::now());
            self.awaited = true;
        }
    }

    /// The engine has thrown the plan away.
    pub fn note_fault(&mut self) {
        self.name.clear();
        self.due = self.due.into_iter().chain([Instant::now() + AFTER_FAULT]).min();
    }

    pub fn review_remotes(&mut self, remotes: &KnownRemotes) {
        if !self.stamps_by(remotes).eq(self.stamps.iter().copied()) {
            // The rule keeps its place in the queue, or a run of migrations there would starve it.
            self.due = self.due.into_iter().chain([Instant::now()]).min();
            self.awaited = true;
        }
    }

    fn stamps_by(&self, remotes: &KnownRemotes) -> impl Iterator<Item = Option<Stamp>> {
        self.wants.iter().map(|want| remotes.stamp(&want.definition))
    }

    /// Notes what it wants of the remotes, and says whether they are about to give it.
    fn awaits_remotes(&mut self, facts: &Facts, remotes: &KnownRemotes) -> bool {
        self.wants =
            if self.rule.change.is_some() { Vec::new() } else { WantedTable::all_of(facts) };
        self.stamps = self.stamps_by(remotes).collect();
        if !self.stamps.contains(&Some(Stamp::Awaited)) {
            return false;
        }
        let gives_up_at = *self.busy_since.get_or_insert_with(Instant::now) + START_TIME;
        self.due = Some(gives_up_at);
        Instant::now() < gives_up_at
    }

    /// Takes a plan that was made from remembered facts, if it is the one that Postgres accepted
    /// then.
    pub fn resume(&mut self, recalled: Recalled, plan: Plan) -> Option<Planned> {
        if name(&self.rule, &plan, &recalled.fingerprint) != recalled.plan {
            return None;
        }
        // A rule on changes has yet to learn what became of its tables meanwhile.
        let share = if self.rule.change.is_some() { 0.0 } else { 1.0 - fastrand::f64() / 2.0 };
        self.due = Some(Instant::now() + CONFIRM_WITHIN.mul_f64(share));
        self.awaited = false;
        self.tables = streamable(&recalled.facts);
        self.fingerprint = Arc::new(recalled.fingerprint);
        self.name = recalled.plan;
        Some(Planned {
            plan: Arc::new(plan),
            fingerprint: self.fingerprint.clone(),
            name: self.name.clone(),
            coverage: None,
        })
    }

    /// Whether to wait longer than usual for the lock that publishing needs.
    pub fn is_insistent(&self) -> bool {
        self.failures % 4 == 2
    }

    pub fn knows_of_blind_writers(&self) -> bool {
        !self.blind_writers.is_empty()
    }

    /// `None` if there is nothing new to say yet; the error is the rule's own. Adds to
    /// `to_remember` what the next monitor may start from.
    pub fn take(
        &mut self,
        draft: Result<NewPlan>,
        remotes: &KnownRemotes,
        to_remember: &mut Vec<Remembered>,
    ) -> Option<std::result::Result<Planned, String>> {
        let error = match draft {
            Ok(draft) if self.awaits_remotes(&draft.description.facts, remotes) => return None,
            Ok(draft) => {
                let flaw = draft.plan.flaw.clone();
                return self.adopt(draft, to_remember).map(|planned| flaw.map_or(Ok(planned), Err));
            }
            Err(Error::Busy(why))
                if self.busy_since.get_or_insert_with(Instant::now).elapsed() > BLOCKED_TIMEOUT =>
            {
                format!("it could not be planned for {} s: {why}", BLOCKED_TIMEOUT.as_secs())
            }
            Err(Error::Busy(_)) => {
                self.due = Some(Instant::now() + FIRST_RETRY / 4);
                return None;
            }
            Err(other) => other.to_string(),
        };
        *self = Self {
            awaited: false,
            busy_since: self.busy_since,
            failures: self.failures,
            ..Self::new(self.rule.clone())
        };
        self.retry_later();
        Some(Err(error))
    }

    fn retry_later(&mut self) {
        self.due =
            Some(Instant::now() + (FIRST_RETRY * (1 << self.failures.min(8))).min(MAX_RETRY));
        self.failures += 1;
    }

    fn adopt(&mut self, draft: NewPlan, to_remember: &mut Vec<Remembered>) -> Option<Planned> {
        let NewPlan {
            description: Description { facts, fingerprint },
            plan,
            is_unpublished,
            blind_writers,
            coverage,
        } = draft;
        let name = name(&self.rule, &plan, &fingerprint);
        // Another try that has come out as before is no reason to evaluate again.
        let is_new = self.awaited || name != self.name || coverage.is_some();
        let is_at_home = facts.leaves().all(|leaf| leaf.foreign.is_none());
        if is_new && is_at_home && !is_unpublished && blind_writers.is_empty() {
            to_remember.push(Remembered::new(&self.rule, &facts, &fingerprint, &name));
        }
        if is_unpublished {
            self.retry_later();
        } else {
            let age = self.planned_at.elapsed().clamp(STATISTICS_SOONEST, STATISTICS_LATEST);
            self.due = plan.follows_statistics.then(|| Instant::now() + age);
            self.failures = 0;
        }
        self.awaited = false;
        self.busy_since = None;
        self.fingerprint = Arc::new(fingerprint);
        self.name = name.clone();
        self.tables = streamable(&facts);
        self.blind_writers = blind_writers;
        is_new.then(|| Planned {
            plan: Arc::new(plan),
            fingerprint: self.fingerprint.clone(),
            name,
            coverage: coverage.map(Arc::new),
        })
    }
}

/// The rule's tables at home that can be streamed.
pub fn streamable(facts: &Facts) -> Vec<Oid> {
    let is_streamable = |leaf: &&Leaf| leaf.obstacle.is_none() && leaf.foreign.is_none();
    facts.leaves().chain(&facts.roots).filter(is_streamable).map(|leaf| leaf.oid).collect()
}

fn name(rule: &Rule, plan: &Plan, fingerprint: &Fingerprint) -> String {
    let statements = plan.refresh_statements(rule);
    let texts = statements.iter().map(|(_, sql)| sql.as_str()).chain(fingerprint.texts());
    crate::crypto::digest(texts.chain(plan.reads_much.then_some("reads much")))
}
