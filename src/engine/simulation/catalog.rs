//! The rules of the model. Each has a plan like the one that analysis would make, and a function
//! that stands in for Postgres.

use std::sync::Arc;

use fastrand::Rng;
use serde_json::json;

use super::{
    database::{ACCOUNT, COLUMNS, ENTRY, Tables},
    totals,
};
use crate::{
    analysis::{
        Axis, Comparison, Condition, Goal, KeyColumn, Leaf, Occurrence, Operand, Pages, Plan,
        Polarity, Route, Shown, ShownColumn, Statements, StrategyPlan, Table, WantedValues,
    },
    engine::Planned,
    order::Oid,
    rule::Rule,
    value::Kind,
};

pub const ID: usize = 0;
pub const ACCOUNT_ID: usize = 1;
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
    /// `forbid`: `SELECT id, balance FROM account WHERE balance < 0`
    Overdrawn,
    /// `require`: `SELECT FROM account WHERE balance > 0`
    Funded,
    /// `forbid`: `SELECT id FROM account a
    /// WHERE balance < (SELECT sum(amount) FROM entry WHERE account = a.id)`
    Overspent,
    /// `forbid`: `SELECT id FROM entry e
    /// WHERE NOT EXISTS (SELECT FROM account WHERE id = e.account AND balance >= 0)`
    Uncovered,
    /// `require`: `SELECT FROM entry e JOIN account a ON a.id = e.account WHERE a.balance > 0`
    Covered,
    /// `forbid`: `SELECT sum(amount) FROM entry HAVING sum(amount) > 3`
    Excess,
    /// `assert`: `(SELECT sum(amount) FROM entry) > 3`
    Plenty,
    /// A held `require`: `SELECT FROM account WHERE id = $1 AND balance > 0`
    StaysFunded,
    /// A held `forbid`: `SELECT id FROM entry WHERE account = $1 AND amount > 1`
    StaysSmall,
}

/// A rule as the catalog has it now.
#[derive(Clone)]
pub struct Registered {
    pub query: Query,
    pub rule: Arc<Rule>,
    pub goal: Goal,
    pub planned: Planned,
}

impl Query {
    pub const ALL: [Self; 10] = [
        Self::Overdrawn,
        Self::Funded,
        Self::Overspent,
        Self::Overspent,
        Self::Excess,
        Self::Plenty,
        Self::Uncovered,
        Self::Covered,
        Self::StaysFunded,
        Self::StaysSmall,
    ];

    /// `parameter` is a hold's, and means nothing to a standing rule.
    pub fn run(self, tables: &Tables, parameter: i64) -> Vec<Hit> {
        let balance = |account| tables.get(ACCOUNT, account).map(|row| row[MONEY]);
        let spent = |account| {
            let entries = tables.rows(ENTRY).filter(|entry| entry[ACCOUNT_ID] == account);
            entries.map(|entry| entry[MONEY]).reduce(|a, b| a + b)
        };
        let table = match self {
            Self::Overdrawn | Self::Funded | Self::Overspent | Self::StaysFunded => ACCOUNT,
            Self::Uncovered | Self::Covered | Self::StaysSmall => ENTRY,
            Self::Excess | Self::Plenty => {
                let sum = tables.rows(ENTRY).map(|entry| entry[MONEY]).sum::<i64>();
                return Vec::from_iter((sum > 3).then(|| Hit::of_key(0)));
            }
        };
        let matches = tables.rows(table).filter(|&[id, account, money]| match self {
            Self::Overdrawn => money < 0,
            Self::Funded => money > 0,
            Self::Overspent => Some(money) < spent(id),
            Self::Uncovered => balance(account) < Some(0),
            Self::Covered => balance(account) > Some(0),
            Self::StaysFunded => id == parameter && money > 0,
            Self::StaysSmall => account == parameter && money > 1,
            Self::Excess | Self::Plenty => unreachable!(),
        });
        let value = |money| if self == Self::Overdrawn { money } else { 0 };
        let hit = |[id, account, money]: [i64; 3]| Hit {
            key: id,
            value: value(money),
            slices: [id, account],
        };
        matches.map(hit).collect()
    }

    /// Its view is put together from several reads.
    pub fn is_keyed(self) -> bool {
        matches!(self, Self::Overspent | Self::Uncovered)
    }

    fn fastest_plan(self, goal: Goal) -> Plan {
        use Polarity::{Mixed, Negative, Positive};
        let money = |comparison, bound: i64| {
            let text = bound.to_string();
            let bound = Operand::Constant { datum: Kind::Int.parse(text.as_bytes()), text };
            Condition::Compare(column(MONEY), comparison, bound)
        };
        let held = |index, condition| {
            let parameter = Operand::Param { index: 0, kind: Kind::Int };
            let is_parameter = Condition::Compare(column(index), Comparison::Equal, parameter);
            Condition::All(vec![is_parameter, condition])
        };
        let any = || Condition::All(Vec::new());
        let funded = || money(Comparison::Greater, 0);
        let by_id = Some((ID, 0));

        let (strategy, occurrences) = match self {
            Self::Overdrawn => (
                StrategyPlan::Stream { rendered_from: vec![ID, MONEY] },
                vec![occurrence(ACCOUNT, money(Comparison::Less, 0), Positive, by_id)],
            ),
            Self::Funded => (
                StrategyPlan::Stream { rendered_from: vec![ID] },
                vec![occurrence(ACCOUNT, funded(), Positive, by_id)],
            ),
            Self::Excess | Self::Plenty => (
                StrategyPlan::Running(Arc::new(totals::grand())),
                vec![occurrence(ENTRY, any(), Mixed, None)],
            ),
            Self::Overspent => (
                StrategyPlan::Running(Arc::new(totals::by_account())),
                vec![
                    occurrence(ACCOUNT, Condition::Unknown, Positive, by_id),
                    occurrence(ENTRY, any(), Mixed, Some((ACCOUNT_ID, 0))),
                ],
            ),
            Self::Uncovered => (
                StrategyPlan::Keyed,
                vec![
                    occurrence(ENTRY, any(), Positive, by_id),
                    occurrence(
                        ACCOUNT,
                        money(Comparison::GreaterOrEqual, 0),
                        Negative,
                        Some((ID, 1)),
                    ),
                ],
            ),
            Self::Covered => (
                StrategyPlan::Witness,
                vec![
                    occurrence(ENTRY, any(), Positive, by_id),
                    occurrence(ACCOUNT, funded(), Positive, Some((ID, 1))),
                ],
            ),
            Self::StaysFunded => (
                StrategyPlan::Witness,
                vec![occurrence(ACCOUNT, held(ID, funded()), Positive, by_id)],
            ),
            Self::StaysSmall => {
                let condition = held(ACCOUNT_ID, money(Comparison::Greater, 1));
                (StrategyPlan::Keyed, vec![occurrence(ENTRY, condition, Positive, None)])
            }
        };
        let routes = occurrences.iter().flat_map(|occurrence| &occurrence.routes);
        let axes = routes.map(|route| route.axis + 1).max().unwrap_or(0);
        let axis = |at| Axis { values: at..at + 1, kinds: vec![Kind::Int], nullable: vec![false] };
        Plan {
            old_values: occurrences.iter().map(wanted_values).collect(),
            occurrences,
            axes: (0..axes).map(axis).collect(),
            keys_fix_slices: self != Self::Uncovered,
            pages: (axes > 0 && matches!(goal, Goal::AtMost(_))).then(|| Arc::new(Pages::blank(0))),
            ..Plan::new(strategy, goal, Statements::blank(goal))
        }
    }

    /// Mostly the fastest, and sometimes one of those that analysis falls back to.
    fn random_plan(self, goal: Goal, random: &mut Rng) -> Planned {
        let fastest = self.fastest_plan(goal);
        let plan = match random.u32(..10) {
            0 => fastest.polled("by chance"),
            1 | 2 => {
                Plan { strategy: StrategyPlan::Full, timed: false, ..fastest.polled("by chance") }
            }
            3 => Plan { old_values: Vec::new(), ..fastest },
            4 | 5 if self == Self::Overspent => Plan { strategy: StrategyPlan::Keyed, ..fastest },
            _ => fastest,
        };
        // A name is never used again, as the fingerprint of a catalog that has changed is not.
        Planned {
            plan: Arc::new(plan),
            fingerprint: Arc::default(),
            name: random.u64(..).to_string(),
            coverage: None,
        }
    }
}

impl Registered {
    pub fn random(query: Query, id: i64, version: i64, random: &mut Rng) -> Self {
        let goal = match query {
            Query::Overdrawn | Query::Overspent | Query::Uncovered => Goal::AtMost(random.u64(..2)),
            Query::Funded | Query::Covered => Goal::AtLeast(random.u64(1..3)),
            Query::StaysFunded | Query::Plenty => Goal::AtLeast(1),
            Query::StaysSmall | Query::Excess => Goal::AtMost(0),
        };
        Self::define(query, goal, id, version, random)
    }

    fn define(query: Query, goal: Goal, id: i64, version: i64, random: &mut Rng) -> Self {
        let is_held = matches!(query, Query::StaysFunded | Query::StaysSmall);
        let (kind, bound) = match goal {
            Goal::AtMost(bound) => ("forbid", bound),
            Goal::AtLeast(bound) => ("require", bound),
        };
        let rule = json!({
            "id": id, "version": version, "name": format!("{query:?}"), "kind": kind,
            "bound": bound, "evidence": "values",
            "grace": if id % 4 == 0 { 300_000 } else { 0 }, "resolve_after": 0,
            "threshold": random.choice([0.0, 0.25, 1.0]),
            "materialize": !is_held && random.u32(..6) == 0,
            "param_types": is_held.then_some(["int8"]),
            "paused": false, "pauses": 0, "body": "",
            "search_path": "", "time_zone": "", "date_style": "",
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

fn wanted_values(occurrence: &Occurrence) -> WantedValues {
    let leaf = occurrence.table.oid;
    let names = COLUMNS[leaf as usize];
    let key =
        KeyColumn { name: names[ID].into(), equality: String::new(), type_sql: String::new() };
    let read = if leaf == ACCOUNT { MONEY } else { ACCOUNT_ID };
    let columns = names[read..].iter().map(|&name| name.into()).collect();
    WantedValues { leaf, sql: String::new(), key: vec![key], columns }
}

fn column(column: usize) -> Operand {
    Operand::Column { column, kind: Kind::Int, cast: false }
}

/// A `route` is a column, and the axis on which it is the key.
fn occurrence(
    oid: Oid,
    condition: Condition,
    polarity: Polarity,
    route: Option<(usize, usize)>,
) -> Occurrence {
    let columns = COLUMNS[oid as usize].map(|name| {
        json!({
            "name": name, "number": 0, "type": 20, "not_null": true, "generated": false,
            "indexed": true, "indexed_by_expression": false, "indexed_in_order": true,
            "may_be_toasted": false,
        })
    });
    let table = json!({
        "oid": oid, "schema": "", "name": "", "sql": "", "partitioned": false, "columns": columns,
        "keys": [], "leaves": [],
    });
    let table: Table = serde_json::from_value(table).unwrap();
    let leaf = Leaf {
        foreign: None,
        followed: None,
        oid,
        sql: String::new(),
        identity: None,
        obstacle: None,
        may_be_full: true,
        published: true,
    };
    let route = route.map(|(input, axis)| Route { axis, inputs: vec![input], lookup: None });
    let shown = |index: usize| ShownColumn {
        index,
        name: COLUMNS[oid as usize][index].into(),
        kind: Kind::Int,
    };
    let read: &[usize] = if oid == ACCOUNT { &[MONEY] } else { &[ACCOUNT_ID, MONEY] };
    Occurrence {
        table: Arc::new(table),
        leaves: vec![leaf],
        condition,
        shown: Arc::new(Shown {
            table: oid.to_string(),
            key: Some(vec![shown(ID)]),
            columns: read.iter().copied().map(shown).collect(),
        }),
        columns: (oid == ACCOUNT).then(|| vec![ID, MONEY]),
        links: if oid == ACCOUNT { vec![ID] } else { vec![ID, ACCOUNT_ID] },
        is_looked_through: false,
        polarity,
        routes: route.into_iter().collect(),
    }
}
