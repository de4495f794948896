//! From a query and the catalog's facts to a plan. No I/O.
//!
//! ```text
//! SQL ─ lower ─▶ tree ─ prune ─┬─ objects ─▶ a condition for each use of a table
//!                              └─ ties ─▶ routes ─▶ narrow, print ─▶ statements
//! ```
//!
//! It picks the fastest strategy that it can prove right. Whatever it does not recognise falls to a
//! slower one with a reason; that is never an error.

mod condition;
mod expr;
mod facts;
mod identity;
mod indexes;
mod lower;
mod narrow;
mod objects;
mod plan;
mod print;
mod prune;
mod purity;
mod reasons;
mod routes;
mod statements;
mod strategy;
mod ties;
mod tree;

pub use condition::{Condition, Operand, Relation};
pub use facts::{Facts, Leaf, Object, Table};
pub use plan::{Axis, Goal, Occurrence, Plan, ROW_CAP, Route, Strategy};
pub use statements::Part;

use self::{
    expr::{Form, Sublink},
    lower::Unsupported,
    statements::{Shape, Statements},
    strategy::Understood,
    tree::{Query, Select},
};
use crate::rule::{Rule, RuleKind};

/// How fast a plan may be, for reasons outside the query.
#[derive(Clone)]
pub enum Ceiling {
    None,
    Full(String),
    Poll(String),
}

/// Parsing and walking recurse as deep as the query is; call this on a thread with a large stack.
/// It fails only if the rule's `key` names a column that the query does not have.
pub fn analyse(rule: &Rule, facts: &Facts, ceiling: Ceiling) -> Result<Plan, String> {
    let mut goal = if rule.kind == RuleKind::Forbid { Goal::AtMost(rule.bound) } else { Goal::AtLeast(rule.bound) };
    let mut body = rule.hold_body.clone().unwrap_or_else(|| rule.body.clone());
    let mut names = distinct_names(&facts.outputs);
    let mut key = rule.key.as_ref().map(|key| positions(key, &names)).transpose()?;

    let moving = purity::has_moving_literal(&rule.body, facts);
    let understood = lower::lower(facts).and_then(|(mut query, mut sources)| {
        // Trust the tree only if it has every table that Postgres says the query reads.
        let lowered: Vec<_> =
            (0..sources.count()).filter_map(|id| sources.table(tree::SourceId(id))).map(|table| table.oid).collect();
        if !facts.tables.iter().all(|table| table.view.is_some() || lowered.contains(&table.oid)) {
            return Err(Unsupported("a table that it does not seem to use, as in a CTE that nothing refers to"));
        }
        let mut names = names.clone();
        if let (RuleKind::Assert, Some((inner, negated))) = (rule.kind, asserted_query(&query)) {
            (names, query) = (distinct_names(&inner.names()), inner.clone());
            if negated {
                (goal, body) = (Goal::AtMost(0), format!("SELECT WHERE NOT EXISTS ({body})"));
            }
        }
        let own_key = key.clone().or_else(|| identity::key(&query, &sources, facts));
        if rule.kind == RuleKind::Forbid {
            key.clone_from(&own_key);
        }
        if moving {
            return Err(Unsupported("a literal such as 'now', which moves; write now() or CURRENT_DATE"));
        }
        if let Query::Select(select) = &mut query
            && select.limit.is_empty()
            && select.distinct.is_none()
            && !select.order.iter().any(|by| by.has(|form| matches!(form, Form::ReturnsSet | Form::Aggregate)))
        {
            select.order.clear();
        }
        let mut root = Select::over(sources.add("result", None, false), query);
        prune::prune(&mut root, &|_| matches!(goal, Goal::AtMost(_)) || rule.materialize);
        Ok(Understood { root, sources, names, key: own_key })
    });

    if rule.kind == RuleKind::Assert {
        names.clear();
    }
    let written = Shape::new(&body, &names, key.as_deref(), 0, goal);
    let statements = Statements::new(goal, written, rule.param_types.clone().unwrap_or_default());
    let mut plan = strategy::choose(rule, facts, understood, goal, statements, ceiling);
    plan.timed |= moving;
    Ok(plan)
}

/// The names of a query's columns, made distinct; and a complete refresh of it as it was written.
pub fn as_written(body: &str, outputs: &[String], goal: Goal) -> (Vec<String>, String) {
    let names = distinct_names(outputs);
    let sql = Statements::new(goal, Shape::new(body, &names, None, 0, goal), Vec::new()).complete(true);
    (names, sql)
}

/// The query under `SELECT WHERE [NOT] EXISTS (...)`, and whether there is a NOT.
fn asserted_query(query: &Query) -> Option<(&Query, bool)> {
    let [Select { filter, .. }] = query.selects() else { return None };
    let [condition] = &filter[..] else { return None };
    let (mut condition, mut negated) = (condition, false);
    while let (Form::Not, [inner]) = (&condition.form, &condition.args[..]) {
        (condition, negated) = (inner, !negated);
    }
    if let Form::Sublink(Sublink::Exists, inner) = &condition.form { Some((inner, negated)) } else { None }
}

/// A second `id` becomes `id_2`, unless that is taken.
fn distinct_names(names: &[String]) -> Vec<String> {
    let mut distinct: Vec<String> = Vec::new();
    for name in names {
        let mut candidate = name.clone();
        for n in 2.. {
            if !distinct.contains(&candidate) && (candidate == *name || !names.contains(&candidate)) {
                break;
            }
            // Postgres would cut a longer name back to the one that is taken.
            let stem: String =
                name.char_indices().take_while(|(at, c)| at + c.len_utf8() <= 58).map(|(_, c)| c).collect();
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
