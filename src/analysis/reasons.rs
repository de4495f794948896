//! What keeps a plan from being as fast as its strategy allows, in words that a user can act on.

use super::{
    condition::{Condition, Operand},
    facts::Table,
    plan::{Goal, Plan, Polarity, Route, Strategy},
    print::list,
};

pub fn unrouted(table: &Table) -> String {
    format!(
        "a change to {} can affect any result row: no equality, GROUP BY or PARTITION BY ties it to some of them \
         (an overall aggregate, a LIMIT and a NOT IN over nullable columns untie it; write that as NOT EXISTS)",
        table.sql
    )
}

/// What still makes a sliced rule refresh completely.
pub fn shortfall(plan: &mut Plan) -> Option<String> {
    // An old row matters if losing it can do the harm that the rule looks for.
    let harmless = if let Goal::AtMost(_) = plan.goal { Polarity::Positive } else { Polarity::Negative };
    for occurrence in
        plan.occurrences.iter().filter(|occurrence| occurrence.polarity != harmless && !occurrence.routes.is_empty())
    {
        for leaf in &occurrence.leaves {
            let has_inputs =
                |route: &Route| route.inputs.iter().all(|&i| leaf.streams_old(&occurrence.table.columns[i]));
            if !has_inputs(&occurrence.routes[0]) && leaf.may_be_full && !plan.wants_full_identity.contains(&leaf.sql) {
                plan.wants_full_identity.push(leaf.sql.clone());
            }
        }
    }
    let identity = identity_advice(plan);
    let untied = plan
        .occurrences
        .iter()
        .find(|occurrence| occurrence.routes.is_empty())
        .map(|occurrence| unrouted(&occurrence.table));
    [untied, identity].into_iter().flatten().reduce(|a, b| format!("{a}; {b}"))
}

fn identity_advice(plan: &Plan) -> Option<String> {
    let fixes = list(plan.wants_full_identity.iter().take(10), " ", |table| {
        format!("ALTER TABLE {table} REPLICA IDENTITY FULL;")
    });
    (!fixes.is_empty()).then(|| format!("updates and deletes lack old values in the stream, and so refresh more than their own rows. To mend it: {fixes}"))
}

/// A held `forbid` has no view to slice. Its holds are its slices, if its parameters pick them.
pub fn judge_held(plan: &mut Plan) {
    let has_param =
        |condition: &Condition| condition.operands().any(|operand| matches!(operand, Operand::Param { .. }));
    if !plan.occurrences.iter().any(|occurrence| has_param(&occurrence.condition)) {
        return;
    }
    for occurrence in plan.occurrences.iter().filter(|occurrence| occurrence.polarity != Polarity::Positive) {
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
    plan.strategy = Strategy::Keyed;
    plan.reason = [unpicked, identity_advice(plan)].into_iter().flatten().reduce(|a, b| format!("{a}; {b}"));
}
