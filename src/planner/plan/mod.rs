//! What the planner hands on: how to tell which deltas matter to a rule, and what to ask Postgres
//! then.
//!
//! ```sql
//! SELECT id FROM orders o WHERE NOT EXISTS (SELECT FROM payment p WHERE p.order_id = o.id)
//! ```
//!
//! This has two [`Occurrence`]s and one [`Axis`], the order's id. The [`Route`] to it is `id` from
//! a changed order, and `order_id` from a changed payment.

pub mod changes;
pub mod deadlines;
pub mod goal;
pub mod indexes;
pub mod judge;
pub mod last_step;
pub mod old_values;
pub mod pages;
pub mod polarity;
pub mod prefetch;
pub mod running;
pub mod shown;
pub mod statements;

use std::{ops::Range, sync::Arc};

use serde::{Serialize, Serializer};

use self::{
    changes::ChangeTest,
    deadlines::{Deadlines, Search},
    goal::{Goal, MAX_ROWS},
    indexes::WantedIndex,
    last_step::OverRows,
    old_values::WantedValues,
    pages::Pages,
    polarity::Polarity,
    running::{RunningPlan, WhyNotRunning},
    shown::Shown,
    statements::{KeyCount, Part, Statements},
};
use crate::{
    order::Oid,
    query::{
        eval::Formula,
        facts::{Facts, Leaf, Table},
        foreign::{Followed, ForeignTable},
    },
    rule::Rule,
    value::{Kind, Text},
};

/// How a rule is kept up to date, with what only that strategy needs to know.
#[derive(Clone, Debug, Default)]
pub enum StrategyPlan {
    /// `rendered_from` has the table's columns from which a result row is made.
    Stream {
        rendered_from: Vec<usize>,
    },
    Running(Arc<RunningPlan>),
    Keyed,
    Witness,
    #[default]
    Full,
    Poll,
    /// Of a rule on changes, which has no query to refresh.
    Changes(Arc<ChangeTest>),
}

#[derive(Clone, Default)]
pub struct Plan {
    pub strategy: StrategyPlan,
    /// Why it is not faster.
    pub reason: Option<String>,
    /// Why it is not `running`, if a result row can depend on several rows.
    pub why_not_running: Option<WhyNotRunning>,
    pub goal: Goal,
    /// The query's result can change with no delta, so it is also evaluated on a timer.
    pub timed: bool,
    /// The query calls a function that may read tables unknown to us.
    pub opaque: bool,
    /// The names of the query's columns, made distinct.
    pub columns: Vec<String>,
    /// Before its values on the axes, each row carries the source row or group that its grace
    /// belongs to.
    pub has_subject: bool,
    /// Its grace needs a subject (see `subject.rs`) and there is none, so a row's grace begins
    /// again whenever one of its values changes.
    pub grace_follows_values: bool,
    pub occurrences: Vec<Occurrence>,
    pub axes: Vec<Axis>,
    /// A row cannot move to another slice and keep its key, and a change names its own slice.
    pub keys_fix_slices: bool,
    pub statements: Statements,
    /// `None` if it can only be read whole.
    pub pages: Option<Arc<Pages>>,
    /// Set if the rule is split. All other fields then describe its inner query.
    pub last_step: Option<Arc<LastStep>>,
    /// How to find the rows that time alone has changed. With these, it needs no timer.
    pub deadlines: Option<Arc<Deadlines>>,
    pub missing_indexes: Vec<WantedIndex>,
    /// Its routes, or what its `reason` says of their cost, may change with the planner's
    /// statistics.
    pub follows_statistics: bool,
    /// Some table's slices are known to be large.
    pub reads_much: bool,
    /// What the stream lacks of old rows, and a snapshot behind the stream can give.
    pub old_values: Vec<WantedValues>,
    /// The tables on which `REPLICA IDENTITY FULL` would spare complete refreshes.
    pub wants_full_identity: Vec<String>,
    /// The columns that are a row's key, and stay the same while the others change. `None` for all.
    pub key: Option<Vec<String>>,
    /// The rule's tables on the monitor's remotes.
    pub followed: Vec<Followed>,
    /// By server, whether or not that is a remote.
    pub foreign_tables: Vec<Arc<ForeignTable>>,
    /// Why its answers cannot be trusted, with the SQL that mends that. The rule is an error.
    pub flaw: Option<String>,
}

pub struct LastStep {
    /// The rule as one query. The plan that has this is that of the inner one.
    pub whole: Arc<Plan>,
    /// `None` if the inner rows are witnesses. While there are enough of those, a `forbid` has no
    /// rows and any other rule has one.
    pub over_rows: Option<OverRows>,
}

/// One use of a table in the query.
#[derive(Clone)]
pub struct Occurrence {
    pub table: Arc<Table>,
    pub leaves: Vec<Leaf>,
    /// A row that does not meet it has no effect.
    pub condition: Formula,
    /// An update that changes none of these has no effect; `None` if every update may.
    pub columns: Option<Vec<usize>>,
    /// An update of one of these may move result rows to another slice.
    pub links: Vec<usize>,
    /// Lookups go by way of this table, so a delete hides the slices of other tables' rows.
    pub is_looked_through: bool,
    pub shown: Arc<Shown>,
    pub polarity: Polarity,
    /// A change takes the first route whose inputs the stream has.
    pub routes: Vec<Route>,
}

/// A tuple of values that each result row carries, and by which the view is cut into slices.
#[derive(Clone)]
pub struct Axis {
    /// Where its values are among all that a row carries.
    pub values: Range<usize>,
    pub kinds: Vec<Kind>,
    /// Where NULL is a key like any other, rather than one that matches nothing.
    pub nullable: Vec<bool>,
}

/// The way from a changed row to its slice.
#[derive(Clone)]
pub struct Route {
    pub axis: usize,
    pub inputs: Vec<usize>,
    /// The statement that computes keys from the inputs, unless they are the key.
    pub lookup: Option<usize>,
}

impl std::fmt::Display for StrategyPlan {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Stream { .. } | Self::Changes(_) => "stream",
            Self::Running(_) => "running",
            Self::Keyed => "keyed",
            Self::Witness => "witness",
            Self::Full => "full",
            Self::Poll => "poll",
        })
    }
}

/// Users see only its name.
impl Serialize for StrategyPlan {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(self)
    }
}

impl Occurrence {
    /// An occurrence of which nothing is known: any of its rows may affect any result row. `shown`
    /// is `None` for all columns.
    pub fn new(table: &Arc<Table>, shown: Option<&[usize]>, facts: &Facts) -> Self {
        Self {
            table: table.clone(),
            leaves: table.leaves.clone(),
            condition: Formula::Unknown,
            columns: None,
            links: Vec::new(),
            is_looked_through: false,
            shown: Arc::new(Shown::of(table, shown, facts)),
            polarity: Polarity::Mixed,
            routes: Vec::new(),
        }
    }

    /// A row whose key changes moves to another slice, even if nothing that the query reads does.
    pub fn with_routes(mut self, routes: Vec<Route>) -> Self {
        routes.iter().for_each(|route| self.watch(&route.inputs));
        Self { routes, ..self }
    }

    /// An update of these columns has an effect too.
    pub fn watch(&mut self, more: &[usize]) {
        if let Some(columns) = &mut self.columns {
            columns.extend(more);
            columns.sort_unstable();
            columns.dedup();
        }
    }

    /// Whether each of its rows is alone in its slice.
    pub fn is_sliced_by_key(&self) -> bool {
        let is_by_key =
            |route: &Route| route.lookup.is_none() && self.table.is_unique_by(&route.inputs);
        self.routes.first().is_some_and(is_by_key)
    }
}

impl Route {
    pub fn part(&self) -> Part {
        Part { axis: self.axis, lookup: self.lookup }
    }
}

impl Axis {
    /// A key with a NULL where NULL matches nothing names no slice.
    pub fn has_slice(&self, key: &[Text]) -> bool {
        key.iter().zip(&self.nullable).all(|(value, &nullable)| nullable || value.is_some())
    }

    /// Whether we can tell by ourselves which stored rows are in a slice.
    pub fn is_exact(&self) -> bool {
        self.kinds.iter().all(|kind| kind.is_exact())
    }
}

impl Plan {
    /// A plan that watches no table yet.
    pub fn new(strategy: StrategyPlan, statements: Statements) -> Self {
        Self {
            strategy,
            goal: statements.goal,
            keys_fix_slices: true,
            statements,
            ..Self::default()
        }
    }

    /// The `poll` form of this plan, for use while its tables' changes are not being streamed.
    pub fn polled(&self, reason: &str) -> Self {
        let mut plan = Self {
            strategy: StrategyPlan::Poll,
            reason: Some(reason.into()),
            timed: true,
            deadlines: None,
            ..self.unsplit().clone()
        };
        plan.axes.clear();
        plan.old_values.clear();
        plan.pages = None;
        plan.occurrences.iter_mut().for_each(|occurrence| occurrence.routes.clear());
        plan
    }

    pub fn is_polled(&self) -> bool {
        matches!(self.strategy, StrategyPlan::Poll)
    }

    /// Whether a read of it may combine states that were never there together.
    pub fn has_no_snapshot(&self) -> bool {
        !self.foreign_tables.is_empty()
    }

    /// Whether it depends on the streams of remotes too.
    pub fn spans_databases(&self) -> bool {
        !self.followed.is_empty()
    }

    /// Whether no change has the whole query run.
    pub fn is_sliced(&self) -> bool {
        match self.strategy {
            StrategyPlan::Stream { .. } | StrategyPlan::Running(_) | StrategyPlan::Changes(_) => {
                true
            }
            StrategyPlan::Keyed | StrategyPlan::Witness => {
                self.occurrences.iter().all(|occurrence| !occurrence.routes.is_empty())
            }
            StrategyPlan::Full | StrategyPlan::Poll => false,
        }
    }

    /// Puts this reason before any that the plan has already.
    pub fn add_reason(&mut self, reason: &str) {
        let others = self.reason.as_ref().map(|others| format!("; {others}"));
        self.reason = Some(format!("{reason}{}", others.unwrap_or_default()));
    }

    /// Has the rule read on a timer after all, since no index serves this search.
    pub fn do_without_deadlines(&mut self, lacking: &Search) {
        self.add_reason(&lacking.why_on_timer());
        self.missing_indexes.extend(lacking.index.clone().filter(|_| !lacking.is_foreign));
        self.deadlines = None;
    }

    /// The plan of the rule's whole query, also where this is only of the inner one.
    pub fn unsplit(&self) -> &Self {
        self.last_step.as_ref().map_or(self, |step| &step.whole)
    }

    pub fn streams(&self) -> bool {
        matches!(self.strategy, StrategyPlan::Stream { .. })
    }

    pub fn running(&self) -> Option<&RunningPlan> {
        if let StrategyPlan::Running(running) = &self.strategy { Some(running) } else { None }
    }

    pub fn change_test(&self) -> Option<&Arc<ChangeTest>> {
        if let StrategyPlan::Changes(test) = &self.strategy { Some(test) } else { None }
    }

    /// Each statement by which it refreshes, with what that reads.
    pub fn refresh_statements(&self, rule: &Rule) -> Vec<(&'static str, String)> {
        let statements = &self.statements;
        if rule.is_held() {
            return vec![("holds", statements.holds(self.goal.cap().min(100) as u64, false))];
        }
        let render = |reads| statements.render().map(|sql| (reads, sql));
        let parts = statements.all_parts();
        let at_once = if statements.are_large(&parts) { 1 } else { parts.len().max(1) };
        let slices = parts
            .chunks(at_once)
            .map(|parts| Some(("slices", statements.slices(parts, KeyCount::Any))));
        let partial = match &self.strategy {
            StrategyPlan::Stream { .. } => vec![render("rows from streamed values")],
            StrategyPlan::Running(running) => vec![
                Some(("totals", running.statement.clone())),
                running.next_keys.as_ref().map(|own| ("keys to read ahead", own.statement.clone())),
                render("rows from totals"),
            ]
            .into_iter()
            .chain(slices.filter(|_| !self.axes.is_empty()))
            .collect(),
            StrategyPlan::Changes(test) => {
                return vec![("rows from streamed values", test.judge.statement.to_string())];
            }
            StrategyPlan::Keyed => slices.collect(),
            StrategyPlan::Witness | StrategyPlan::Full | StrategyPlan::Poll => Vec::new(),
        };
        let complete = ("complete", statements.complete(false, self.goal.cap()));
        let direct = parts.iter().copied().filter(|(part, _)| part.lookup.is_none());
        let direct: Vec<_> = direct.take(at_once).collect();
        let last_step = self.last_step.as_ref().map(|step| match &step.over_rows {
            Some(rows) => ("last step", rows.statement(statements, &direct)),
            None => ("while it lacks witnesses", step.whole.statements.complete(false, MAX_ROWS)),
        });
        let due = self.deadlines.as_ref().map(|own| ("rows that fall due", own.statement.clone()));
        partial.into_iter().chain([last_step, due]).flatten().chain([complete]).collect()
    }

    pub fn reads(&self, table: Oid) -> bool {
        self.occurrences
            .iter()
            .flat_map(|occurrence| &occurrence.leaves)
            .any(|leaf| leaf.oid == table)
    }
}
