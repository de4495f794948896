//! What keeps a plan from being as fast as its strategy allows, in words that a user can act on.
//!
//! ```sql
//! SELECT order_id FROM payment GROUP BY order_id HAVING sum(amount) < 0
//! ```
//!
//! Under the default replica identity the stream does not say which order a deleted payment was
//! for. If that cannot be looked up either, the reason names the `ALTER TABLE` that mends it.

use std::collections::HashSet;

use super::{
    condition::{Condition, Operand},
    facts::Table,
    goal::Goal,
    plan::{Plan, Route, StrategyPlan},
    polarity::Polarity,
    print::list,
};

pub fn unrouted(table: &Table) -> String {
    format!(
        "a change to {} can affect any result row: no equality, \
         GROUP BY or PARTITION BY ties it to some of them \
         (an overall aggregate, a LIMIT and a NOT IN over nullable columns untie it; \
         write that as NOT EXISTS)",
        table.sql
    )
}

/// What still makes a sliced rule refresh completely.
pub fn shortfall(plan: &mut Plan) -> Option<String> {
    // We need a row's old values only if removing that row can break the rule.
    let harmless =
        if let Goal::AtMost(_) = plan.goal { Polarity::Positive } else { Polarity::Negative };
    for occurrence in plan
        .occurrences
        .iter()
        .filter(|occurrence| occurrence.polarity != harmless && !occurrence.routes.is_empty())
    {
        for leaf in &occurrence.leaves {
            let has_inputs = |route: &Route| {
                route.inputs.iter().all(|&i| leaf.streams_old(&occurrence.table.columns[i]))
            };
            if !has_inputs(&occurrence.routes[0])
                && leaf.may_be_full
                && !plan.wants_full_identity.contains(&leaf.sql)
            {
                plan.wants_full_identity.push(leaf.sql.clone());
            }
        }
    }
    let untied = plan.occurrences.iter().find(|occurrence| occurrence.routes.is_empty());
    untied.map(|occurrence| unrouted(&occurrence.table))
}

/// Adds to the reason the tables whose old values are needed, and cannot be looked up.
pub fn advise_full_identity(plan: &mut Plan) {
    let looked_up: HashSet<&String> = plan.old_values.iter().map(|wanted| &wanted.sql).collect();
    plan.wants_full_identity.retain(|table| !looked_up.contains(table));
    let is_sliced = matches!(plan.strategy, StrategyPlan::Keyed | StrategyPlan::Witness);
    if plan.wants_full_identity.is_empty() || !is_sliced {
        return;
    }
    let fixes = list(plan.wants_full_identity.iter().take(10), " ", |table| {
        format!("ALTER TABLE {table} REPLICA IDENTITY FULL;")
    });
    let others = plan.reason.as_ref().map(|reason| format!("{reason}; ")).unwrap_or_default();
    plan.reason = Some(format!(
        "{others}updates and deletes lack old values in the stream, and so refresh more than \
         their own rows. To mend it: {fixes}"
    ));
}

/// A held `forbid` has no view to slice. It counts as `keyed` if its query compares a column with a
/// parameter, since a change then selects the holds to check, as it would select slices.
pub fn judge_held(plan: &mut Plan) {
    let has_param = |condition: &Condition| {
        condition.operands().any(|operand| matches!(operand, Operand::Param { .. }))
    };
    if !plan.occurrences.iter().any(|occurrence| has_param(&occurrence.condition)) {
        return;
    }
    for occurrence in
        plan.occurrences.iter().filter(|occurrence| occurrence.polarity != Polarity::Positive)
    {
        let compared = occurrence
            .condition
            .parts()
            .into_iter()
            .filter(|part| matches!(part, Condition::Compare(..)) && has_param(part));
        let columns: Vec<usize> = compared.flat_map(Condition::columns).copied().collect();
        for leaf in occurrence.leaves.iter().filter(|leaf| leaf.may_be_full) {
            if !columns.iter().all(|&i| leaf.streams_old(&occurrence.table.columns[i]))
                && !plan.wants_full_identity.contains(&leaf.sql)
            {
                plan.wants_full_identity.push(leaf.sql.clone());
            }
        }
    }
    let unpicked = plan.occurrences.iter().find(|occurrence| !has_param(&occurrence.condition));
    let unpicked = unpicked.map(|occurrence| {
        format!(
            "no parameter is compared with a column of {}, so a change to it checks every hold",
            occurrence.table.sql
        )
    });
    plan.strategy = StrategyPlan::Keyed;
    plan.reason = unpicked;
}
