//! The rules of the model. Each has the planner's plans for its query in `tests/cases/simulated.slt`,
//! and a function that stands in for Postgres.

use std::{
    collections::BTreeSet,
    sync::{Arc, LazyLock},
};

use fastrand::Rng;
use serde_json::json;

use super::{
    database::{ACCOUNT, ENTRY, JOB, NAMES, Tables, WORKER},
    foreign,
};
use crate::{
    engine::Planned,
    order::Oid,
    planner::{self, Ceiling, Goal, Plan, StrategyPlan, golden},
    query::foreign::Stamp,
    rule::Rule,
};

pub const ID: usize = 0;
pub const ACCOUNT_ID: usize = 1;
pub const WORKER_ID: usize = 1;
/// `balance` or `amount`.
pub const MONEY: usize = 2;

/// A row of a query's result.
#[derive(Clone, Debug, PartialEq)]
pub struct Hit {
    pub key: i64,
    pub value: i64,
    /// Its place on each axis.
    pub slices: [i64; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Query {
    Overdrawn,
    Funded,
    Overspent,
    Unused,
    Uncovered,
    Oversized,
    Outspent,
    Varied,
    Lowest,
    Covered,
    Excess,
    Plenty,
    StaysFunded,
    StaysSmall,
    Unassigned,
    Renumbered,
    Overdue,
    Unstaffed,
    Staffed,
}

/// A rule of the case, with the fastest plan, one that is `full`, and one that is `poll`. A rule on
/// changes has the fastest in each place.
struct Recorded {
    rule: Rule,
    plans: [Plan; 3],
}

static RECORDED: LazyLock<Vec<Recorded>> = LazyLock::new(|| {
    let mut rules = golden::recorded("simulated");
    for table in rules.iter_mut().flat_map(|(_, facts)| &mut facts.tables).map(Arc::make_mut) {
        table.oid = NAMES.iter().position(|name| *name == table.sql).unwrap() as Oid;
        if table.oid == WORKER {
            foreign::move_to_remote(table);
        }
        table.leaves[0].oid = table.oid;
    }
    let ceilings =
        || [Ceiling::None, Ceiling::Full("by chance".into()), Ceiling::Poll("by chance".into())];
    let all = rules.into_iter().map(|(rule, facts)| {
        let ceilings =
            ceilings().map(|own| if rule.change.is_some() { Ceiling::None } else { own });
        let plans = ceilings.map(|ceiling| planner::plan(&rule, &facts, ceiling, true).unwrap());
        Recorded { rule, plans }
    });
    all.collect()
});

/// A rule as the catalog has it now.
#[derive(Clone)]
pub struct Registered {
    pub query: Query,
    pub rule: Arc<Rule>,
    pub goal: Goal,
    pub planned: Planned,
}

impl Query {
    pub const ON_CHANGES: [Self; 2] = [Self::Unassigned, Self::Renumbered];
    pub const ACROSS_DATABASES: [Self; 3] = [Self::Unstaffed, Self::Unstaffed, Self::Staffed];
    /// Those that read only accounts and entries.
    pub const OF_MONEY: [Self; 15] = [
        Self::Overdrawn,
        Self::Funded,
        Self::Overspent,
        Self::Overspent,
        Self::Unused,
        Self::Excess,
        Self::Plenty,
        Self::Uncovered,
        Self::Oversized,
        Self::Outspent,
        Self::Varied,
        Self::Lowest,
        Self::Covered,
        Self::StaysFunded,
        Self::StaysSmall,
    ];

    /// `parameter` is a hold's, and means nothing to a standing rule.
    pub fn run(self, tables: &Tables, parameter: i64) -> Vec<Hit> {
        let balance = |account| tables.get(ACCOUNT, account).map(|row| row[MONEY]);
        let level = |worker| tables.get(WORKER, worker).map(|[_, _, level]| level);
        let amounts = |account| {
            let entries = tables.rows(ENTRY).filter(move |entry| entry[ACCOUNT_ID] == account);
            entries.map(|entry| entry[MONEY])
        };
        let spent = |account| amounts(account).reduce(|a, b| a + b);
        let table = match self {
            Self::Overdrawn | Self::Funded | Self::StaysFunded => ACCOUNT,
            Self::Overspent | Self::Unused | Self::Outspent | Self::Varied => ACCOUNT,
            Self::Uncovered | Self::Oversized | Self::Covered | Self::StaysSmall => ENTRY,
            Self::Overdue | Self::Unstaffed | Self::Staffed => JOB,
            Self::Unassigned | Self::Renumbered => return Vec::new(),
            Self::Lowest => return Vec::from_iter(inner_rows(tables).into_iter().next()),
            Self::Excess | Self::Plenty => {
                let sum = tables.rows(ENTRY).map(|entry| entry[MONEY]).sum::<i64>();
                return Vec::from_iter((sum > 3).then(|| Hit::of_key(0)));
            }
        };
        let matches = tables.rows(table).filter(|&[id, owner, value]| match self {
            Self::Overdrawn => value < 0,
            Self::Funded => value > 0,
            Self::Overspent => Some(value) < spent(id),
            Self::Unused => spent(id).is_none(),
            Self::Uncovered => balance(owner) < Some(0),
            Self::Oversized => balance(owner).is_some_and(|balance| value > balance),
            Self::Outspent => Some(value) < amounts(id).max(),
            Self::Varied => value < BTreeSet::from_iter(amounts(id)).len() as i64,
            Self::Covered => balance(owner) > Some(0),
            Self::StaysFunded => id == parameter && value > 0,
            Self::StaysSmall => owner == parameter && value > 1,
            Self::Overdue => owner > 0 && value < tables.now,
            Self::Unstaffed => level(owner) < Some(0),
            Self::Staffed => level(owner) > Some(0),
            _ => unreachable!(),
        });
        let shows_value = self == Self::Overdrawn || self.shows_due();
        let hit = |[id, owner, value]: [i64; 3]| Hit {
            key: id,
            value: if shows_value { value } else { 0 },
            slices: [id, owner],
        };
        matches.map(hit).collect()
    }

    /// Hardly two jobs have the same time, so such a row says which version of a job it is of.
    pub fn shows_due(self) -> bool {
        matches!(self, Self::Overdue | Self::Unstaffed)
    }

    /// Its view is put together from several reads.
    pub fn is_keyed(self) -> bool {
        matches!(
            self,
            Self::Overspent
                | Self::Unused
                | Self::Uncovered
                | Self::Oversized
                | Self::Outspent
                | Self::Varied
                | Self::Overdue
                | Self::Unstaffed
        )
    }

    pub fn is_on_changes(self) -> bool {
        Self::ON_CHANGES.contains(&self)
    }

    pub fn spans_databases(self) -> bool {
        Self::ACROSS_DATABASES.contains(&self)
    }

    fn recorded(self) -> &'static Recorded {
        let name = format!("{self:?}");
        RECORDED.iter().find(|one| one.rule.name == name).unwrap()
    }

    /// Mostly the fastest, and sometimes one of those that the planner falls back to.
    fn random_plan(self, goal: Goal, random: &mut Rng) -> Planned {
        let [fastest, full, poll] = &self.recorded().plans;
        let mut plan = match random.u32(..10) {
            0 => poll.clone(),
            1 | 2 => full.clone(),
            3 => Plan { old_values: Vec::new(), ..fastest.clone() },
            4 | 5 if self.is_keyed() => Plan { strategy: StrategyPlan::Keyed, ..fastest.clone() },
            _ => fastest.clone(),
        };
        plan.goal = goal;
        // A name is never used again, as the fingerprint of a catalog that has changed is not.
        Planned {
            plan: Arc::new(plan),
            fingerprint: Arc::default(),
            name: random.u64(..).to_string(),
            coverage: None,
        }
    }
}

/// Of the one rule that is split, in order.
pub fn inner_rows(tables: &Tables) -> Vec<Hit> {
    tables.rows(ACCOUNT).filter(|row| row[MONEY] < 1).map(|row| Hit::of_key(row[ID])).collect()
}

impl Registered {
    pub fn random(query: Query, id: i64, version: i64, random: &mut Rng) -> Self {
        let goal = match query {
            Query::Overdrawn | Query::Overspent | Query::Unused | Query::Uncovered => {
                Goal::AtMost(random.u64(..2))
            }
            Query::Oversized | Query::Outspent | Query::Varied => Goal::AtMost(random.u64(..2)),
            Query::Overdue | Query::Unstaffed => Goal::AtMost(random.u64(..2)),
            Query::Funded | Query::Covered | Query::Staffed => Goal::AtLeast(random.u64(1..3)),
            Query::StaysFunded | Query::Plenty => Goal::AtLeast(1),
            Query::StaysSmall | Query::Lowest | Query::Excess => Goal::AtMost(0),
            Query::Unassigned | Query::Renumbered => Goal::AtMost(0),
        };
        Self::define(query, goal, id, version, random)
    }

    fn define(query: Query, goal: Goal, id: i64, version: i64, random: &mut Rng) -> Self {
        let is_held = matches!(query, Query::StaysFunded | Query::StaysSmall);
        let (kind, bound) = match goal {
            Goal::AtMost(bound) => ("forbid", bound),
            Goal::AtLeast(bound) => ("require", bound),
        };
        let is_plain = !is_held && !query.is_on_changes();
        let rule = json!({
            "id": id, "version": version, "name": format!("{query:?}"), "kind": kind,
            "bound": bound, "evidence": "values",
            "grace": if id % 4 == 0 && !query.is_on_changes() { 300_000 } else { 0 }, "resolve_after": 0,
            "threshold": random.choice([0.0, 0.25, 1.0]),
            "materialize": is_plain && query != Query::Lowest && random.u32(..6) == 0,
            "param_types": is_held.then_some(["int8"]),
            "change": query.recorded().rule.change,
            "paused": false, "pauses": 0, "body": "",
            "search_path": "", "time_zone": "", "date_style": "",
            "interval_style": "", "settings": {},
        });
        let rule = Arc::new(serde_json::from_value(rule).unwrap());
        Self { query, rule, goal, planned: query.random_plan(goal, random) }
    }

    /// A new definition that means the same.
    pub fn redefine(&mut self, version: i64, random: &mut Rng) {
        *self = Self::define(self.query, self.goal, self.rule.id.0, version, random);
    }

    pub fn plan_again(&mut self, random: &mut Rng) {
        self.planned = self.query.random_plan(self.goal, random);
    }

    /// Its plan by what is known of the remote. It has none while that is awaited.
    pub fn planned_under(&self, stamp: Stamp) -> Option<Planned> {
        let [_, _, poll] = &self.query.recorded().plans;
        let mut plan = match stamp {
            _ if !self.query.spans_databases() => return Some(self.planned.clone()),
            Stamp::Awaited => return None,
            Stamp::NoStream => Plan { goal: self.goal, ..poll.clone() },
            Stamp::Known(_) => Plan::clone(&self.planned.plan),
        };
        plan.followed[0].stamp = stamp;
        let name = format!("{} {stamp:?}", self.planned.name);
        Some(Planned { plan: Arc::new(plan), name, ..self.planned.clone() })
    }

    /// Only a timer tells it of some changes, if only of those that the clock makes.
    pub fn is_on_timer(&self) -> bool {
        self.planned.plan.timed && self.planned.plan.deadlines.is_none()
    }

    pub fn is_broken_in(&self, tables: &Tables, parameter: i64) -> bool {
        !self.goal.is_met_by(self.query.run(tables, parameter).len() as u64)
    }
}

impl Hit {
    pub fn of_key(key: i64) -> Self {
        Self { key, value: 0, slices: [key, 0] }
    }

    pub fn key(&self) -> String {
        format!(r#"{{"id":{}}}"#, self.key)
    }

    pub fn data(&self) -> String {
        format!(r#"{{"id":{},"value":{}}}"#, self.key, self.value)
    }
}
