//! From a query and the catalog's facts to a plan. No I/O.
//!
//! ```text
//! SQL ─ lower ─▶ tree ─ prune ─┬─ objects ─▶ a condition for each use of a table
//!                              └─ ties ─▶ routes ─▶ narrow, print ─▶ statements
//!                                          └─ none ─▶ split, and try again
//! ```
//!
//! It picks the fastest strategy that it can prove right. Whatever it does not recognise falls to a
//! slower one with a reason; that is never an error.

mod changes;
mod condition;
mod conjuncts;
mod deadlines;
mod expr;
mod facts;
mod fineness;
mod foreign;
mod gather;
mod goal;
#[cfg(test)]
mod golden;
mod identity;
mod indexes;
mod lower;
mod moves;
mod narrow;
mod objects;
mod old_values;
mod pages;
mod plan;
mod polarity;
mod prefetch;
mod print;
mod prune;
mod purity;
mod reasons;
mod routes;
mod shown;
mod split;
mod statements;
mod strategy;
mod subject;
mod ties;
mod totals;
mod tree;
mod vias;
mod writer;

pub use changes::{ChangeTest, Judge, TypedColumn};
pub use condition::{Comparison, Condition, Operand};
pub use deadlines::{MAX_DUE_ROWS, Search};
pub use facts::{Facts, Function, Leaf, Object, Obstacle, Operator, Table, TableColumn, Type};
pub use foreign::{ColumnType, Followed, ForeignTable, Stamp};
pub use goal::{Goal, MAX_ROWS, MAX_VIEW_BYTES};
pub use indexes::{IndexKey, WantedIndex};
pub use old_values::{KeyColumn, WantedValues};
#[cfg(test)]
pub use pages::Pages;
pub use pages::{Page, Survey};
pub use plan::{Axis, Occurrence, Plan, Route, StrategyPlan};
pub use shown::{Shown, ShownColumn};
pub use split::{LastStep, digest_of};
pub use statements::{Inputs, Part, Rendering, Statement};
pub use totals::{Kept, Measure, Slot, Tally, Totals, Type as ValueType, Value};
#[cfg(test)]
pub use {polarity::Polarity, statements::Statements, totals::Formula};

use self::{
    expr::{Form, Sublink},
    lower::Unsupported,
    statements::RowSql,
    strategy::{Role, Understood},
    tree::{Query, Select},
};
use crate::rule::{Rule, RuleKind};

/// How fast a plan may be, for reasons outside the query.
#[derive(Clone)]
pub enum Ceiling {
    None,
    /// The query must run as it was written.
    Full(String),
    Poll(String),
    /// Both of these.
    PollAsWritten(String),
}

impl Ceiling {
    pub fn keeping_text(self, why: String) -> Self {
        match self {
            Self::None | Self::Full(_) => Self::Full(why),
            Self::Poll(reason) | Self::PollAsWritten(reason) => Self::PollAsWritten(reason),
        }
    }
}

/// Parsing and walking recurse as deep as the query is; call this on a thread with a large stack.
/// It fails only if the rule's `key` names a column that the query does not have.
pub fn analyse(
    rule: &Rule,
    facts: &Facts,
    ceiling: Ceiling,
    has_old_values: bool,
) -> Result<Plan, String> {
    if let Some(forbidden) = &rule.change {
        return changes::plan(rule, forbidden, facts, ceiling);
    }
    let mut goal = if rule.kind == RuleKind::Forbid {
        Goal::AtMost(rule.bound)
    } else {
        Goal::AtLeast(rule.bound)
    };
    let mut body = rule.hold_body.clone().unwrap_or_else(|| rule.body.clone());
    let mut names = distinct_names(&facts.outputs);
    let mut key = rule.key.as_ref().map(|key| positions(key, &names)).transpose()?;

    let mut grace_follows_values =
        rule.kind == RuleKind::Forbid && !rule.is_held() && !rule.grace.is_zero() && key.is_none();
    let may_rewrite =
        facts.guarded.is_empty() && matches!(ceiling, Ceiling::None | Ceiling::Poll(_));
    let mut rendering = Rendering::of(facts, true);

    let spans_databases = facts.leaves().any(|leaf| leaf.foreign.is_some());
    let moving = purity::has_moving_literal(&rule.body, facts);
    let understood = lower::lower(facts).and_then(|(mut query, mut sources)| {
        // Trust the tree only if it has every table that Postgres says the query reads.
        let lowered: Vec<_> = (0..sources.count())
            .filter_map(|id| sources.table(tree::SourceId(id)))
            .map(|table| table.oid)
            .collect();
        if !facts.tables.iter().all(|table| table.view.is_some() || lowered.contains(&table.oid)) {
            return Err(Unsupported(
                "a table that it does not seem to use, as in a CTE that nothing refers to",
            ));
        }
        let mut names = names.clone();
        if let (RuleKind::Assert, Some((inner, negated))) = (rule.kind, asserted_query(&query)) {
            names = distinct_names(&inner.names());
            query = inner.clone();
            if negated {
                goal = Goal::AtMost(0);
                body = format!("SELECT WHERE NOT EXISTS ({body})");
            }
        }
        let own_key = key.clone().or_else(|| identity::key(&query, &sources, facts));
        if rule.kind == RuleKind::Forbid {
            key.clone_from(&own_key);
        }
        grace_follows_values &= own_key.is_none();
        rendering =
            Rendering::of(facts, query.columns().iter().any(|column| !column.kind.is_exact()));
        if moving {
            return Err(Unsupported(
                "a literal such as 'now', which moves; write now() or CURRENT_DATE",
            ));
        }
        if let Query::Select(select) = &mut query
            && select.limit.is_empty()
            && select.distinct.is_none()
            && !select
                .order
                .iter()
                .any(|by| by.has(|form| matches!(form, Form::ReturnsSet | Form::Aggregate)))
        {
            select.order.clear();
        }
        // Across databases, a row that is never at rest must be known again from read to read.
        let is_doubted = rule.kind == RuleKind::Forbid
            && !rule.is_held()
            && own_key.is_none()
            && spans_databases;
        let has_subject = (grace_follows_values || is_doubted)
            && may_rewrite
            && subject::expose(&mut query, &sources);
        let mut root = Select::over(sources.add("result", None, false), query);
        prune::prune(&mut root, &|_| matches!(goal, Goal::AtMost(_)) || rule.materialize);
        Ok(Understood {
            root,
            sources,
            names,
            key: own_key,
            has_subject,
            has_old_values,
            role: Role::Whole,
        })
    });

    if rule.kind == RuleKind::Assert {
        names.clear();
    }
    let written = RowSql::new(&body, &names, key.as_deref(), 0, goal, rendering);
    let statements = statements::Statements::new(
        goal,
        rendering,
        written,
        rule.param_types.clone().unwrap_or_default(),
    );
    let is_plain = !rule.is_held() && !rule.materialize && !spans_databases;
    let may_split = may_rewrite && matches!(ceiling, Ceiling::None) && is_plain;
    let to_split = understood.as_ref().ok().filter(|_| may_split).cloned();
    let flaw = foreign::flaw(facts, understood.as_ref().ok().map(|query| &query.root));
    let mut plan = strategy::choose(rule, facts, understood, goal, statements, ceiling);
    plan.timed |= moving;
    plan.has_key = key.is_some();
    plan.grace_follows_values = grace_follows_values && !plan.has_subject;
    if let Some(query) = to_split.filter(|_| !plan.is_sliced() && !plan.is_polled()) {
        plan = split::attempt(rule, facts, &query, &plan).unwrap_or(plan);
    }
    if has_old_values && !plan.is_polled() {
        want_old_values(&mut plan, facts);
    }
    reasons::advise_full_identity(&mut plan);
    if plan.grace_follows_values {
        plan.add_reason(subject::LACKING);
    }
    flaw.iter().for_each(|flaw| plan.add_reason(flaw));
    plan.flaw = flaw;
    Ok(plan)
}

/// The names of a query's columns, made distinct; and all rows of it as a `forbid`, as it was
/// written. It fails only if `key` names a column that the query does not have.
pub fn as_written(
    body: &str,
    outputs: &[String],
    key: Option<&[String]>,
    rendering: Rendering,
) -> Result<(Vec<String>, String), String> {
    let goal = Goal::AtMost(0);
    let names = distinct_names(outputs);
    let key = key.map(|key| positions(key, &names)).transpose()?;
    let sql = RowSql::new(body, &names, key.as_deref(), 0, goal, rendering).up_to(usize::MAX, goal);
    Ok((names, sql))
}

fn want_old_values(plan: &mut Plan, facts: &Facts) {
    for Occurrence { table, leaves, columns, .. } in &plan.occurrences {
        let wanted = |leaf| WantedValues::of(table, leaf, columns.as_deref(), facts);
        plan.old_values.extend(leaves.iter().filter_map(wanted));
    }
}

/// The query under `SELECT WHERE [NOT] EXISTS (...)`, and whether there is a NOT.
fn asserted_query(query: &Query) -> Option<(&Query, bool)> {
    let [Select { filter, .. }] = query.selects() else { return None };
    let [condition] = &filter[..] else { return None };
    let mut condition = condition;
    let mut negated = false;
    while let (Form::Not, [inner]) = (&condition.form, &condition.args[..]) {
        condition = inner;
        negated = !negated;
    }
    if let Form::Sublink(Sublink::Exists, inner) = &condition.form {
        Some((inner, negated))
    } else {
        None
    }
}

/// A second `id` becomes `id_2`, unless that is taken.
fn distinct_names(names: &[String]) -> Vec<String> {
    let mut distinct: Vec<String> = Vec::new();
    for name in names {
        let mut candidate = name.clone();
        for n in 2.. {
            if !distinct.contains(&candidate) && (candidate == *name || !names.contains(&candidate))
            {
                break;
            }
            // Postgres cuts names at 63 bytes, which could drop the suffix and restore the clash.
            let stem: String = name
                .char_indices()
                .take_while(|(at, c)| at + c.len_utf8() <= 58)
                .map(|(_, c)| c)
                .collect();
            candidate = format!("{stem}_{n}");
        }
        distinct.push(candidate);
    }
    distinct
}

fn positions(key: &[String], names: &[String]) -> Result<Vec<usize>, String> {
    let position = |wanted| {
        names
            .iter()
            .position(|name| name == wanted)
            .ok_or_else(|| format!("key column \"{wanted}\" is not an output column of the query"))
    };
    key.iter().map(position).collect()
}
