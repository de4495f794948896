//! What keeps a plan from being as fast as its strategy allows, in words that a user can act on.
//!
//! ```sql
//! SELECT order_id FROM payment GROUP BY order_id HAVING sum(amount) < 0
//! ```
//!
//! Under the default replica identity the stream does not say which order a deleted payment was
//! for. If that cannot be looked up either, the reason names the `ALTER TABLE` that mends it.

use std::collections::HashSet;

use super::routes::{Path, Routing};
use crate::{
    lists::{intern, list},
    planner::{
        plan::{
            Occurrence, Plan, StrategyPlan, goal::Goal, indexes::WantedIndex, polarity::Polarity,
        },
        properties::{equivalences::TableEffect, fineness::Fineness, vias::Via},
    },
    query::{algebra::Expr, eval::Formula, facts::set_full_identity, sources::Sources},
};

/// A slice with this many rows is worth a word.
const MANY_ROWS: f64 = 1_000.0;

/// Names a table that has no route, and the construct that is to blame.
pub fn unrouted(effects: &[TableEffect], routing: &Routing, sources: &Sources) -> Option<String> {
    let unrouted = || effects.iter().filter(|effect| !routing.paths.contains_key(&effect.table));
    // One that could go by way of another lacks a route only because that one does.
    let is_needed = |effect: &&TableEffect| {
        unrouted()
            .flat_map(|other| other.vias.iter().flatten())
            .any(|via| via.table == effect.table)
    };
    let alone = unrouted().find(|effect| effect.vias.is_empty());
    let effect = alone.or_else(|| unrouted().find(is_needed)).or_else(|| unrouted().next())?;
    let construct = effect.lost_at.unwrap_or(
        "what ties it to them is an expression, or of a type, that pginvariant cannot compare",
    );
    let table = &sources.table(effect.table)?.sql;
    Some(format!("a change to {table} can affect any result row: {construct}"))
}

/// Names the table whose changes read most, if that is much.
pub fn large_slices(
    effects: &[TableEffect],
    routing: &Routing,
    sources: &Sources,
    missing_indexes: &[WantedIndex],
) -> Option<String> {
    let mut largest: Option<(f64, String)> = None;
    for effect in effects {
        let Some(path) = routing.best(effect.table) else { continue };
        let own = sources.table(effect.table)?;
        let inputs = path.inputs();
        let is_by_inputs = |via: &&Via| {
            via.equal.iter().flat_map(|(_, key)| key.columns()).all(|c| inputs.contains(&c.index))
        };
        let by_inputs = list(&inputs, ", ", |&index| own.columns[index].name.clone());
        let joined = effect.vias.iter().flatten().filter(is_by_inputs).filter_map(|via| {
            let table = sources.table(via.table)?;
            Some((table, via.fineness(table), by_inputs.clone()))
        });
        let by_keys = coarse_keys(path, sources).unwrap_or_else(|| by_inputs.clone());
        for (table, Fineness { slices, is_known }, by) in
            joined.chain([(own, path.fineness, by_keys)])
        {
            let rows = table.rows / slices;
            if is_known && rows >= MANY_ROWS && largest.as_ref().is_none_or(|most| rows > most.0) {
                let reason = format!(
                    "a change to {} reads about {rows:.0} rows of {}, since its slice is by \
                     ({by}), which has few values",
                    own.sql, table.sql
                );
                largest = Some((rows, reason));
            }
        }
    }
    largest.map(|(_, reason)| reason).or_else(|| {
        let is_large =
            |index: &&WantedIndex| index.table.rows >= MANY_ROWS && !index.keys.is_empty();
        let WantedIndex { table, keys, .. } = missing_indexes.iter().find(is_large)?;
        let by = list(keys, ", ", |key| key.sql.clone());
        Some(format!("each slice reads all of {}, for want of an index on ({by})", table.sql))
    })
}

/// The columns that a lookup ends in, if those are what make it coarse.
fn coarse_keys(path: &Path, sources: &Sources) -> Option<String> {
    let table = sources.table(path.hops.last()?.table)?;
    let columns = path.keys.iter().flat_map(Expr::columns);
    (Fineness::of(table, &path.keys).slices <= path.fineness.slices).then(|| {
        list(columns, ", ", |column| format!("{}.{}", table.name, table.columns[column.index].name))
    })
}

/// The tables whose updates and deletes make a sliced rule refresh completely.
pub fn lacking_identities(occurrences: &[Occurrence], goal: Goal) -> Vec<String> {
    // We need a row's old values only if removing that row can break the rule.
    let harmless = if let Goal::AtMost(_) = goal { Polarity::Positive } else { Polarity::Negative };
    lacking_old_values(occurrences, harmless, |own| {
        own.routes.first().map(|route| route.inputs.clone()).unwrap_or_default()
    })
}

fn lacking_old_values(
    occurrences: &[Occurrence],
    harmless: Polarity,
    needed: impl Fn(&Occurrence) -> Vec<usize>,
) -> Vec<String> {
    let mut tables = Vec::new();
    for occurrence in occurrences.iter().filter(|own| own.polarity != harmless) {
        let needed = needed(occurrence);
        for leaf in occurrence.leaves.iter().filter(|leaf| leaf.may_be_full) {
            if !needed.iter().all(|&i| leaf.streams_old(&occurrence.table.columns[i])) {
                intern(&mut tables, leaf.sql.clone());
            }
        }
    }
    tables
}

/// Adds to the reason the tables whose old values are needed, and cannot be looked up.
pub fn advising_full_identity(mut plan: Plan) -> Plan {
    let looked_up: HashSet<&String> = plan.old_values.iter().map(|wanted| &wanted.sql).collect();
    plan.wants_full_identity.retain(|table| !looked_up.contains(table));
    let is_sliced = matches!(plan.strategy, StrategyPlan::Keyed | StrategyPlan::Witness);
    if plan.wants_full_identity.is_empty() || !is_sliced {
        return plan;
    }
    let fixes = list(plan.wants_full_identity.iter().take(10), " ", |own| set_full_identity(own));
    let others = plan.reason.as_ref().map(|reason| format!("{reason}; ")).unwrap_or_default();
    plan.reason = Some(format!(
        "{others}updates and deletes lack old values in the stream, and so refresh more than \
         their own rows. To mend it: {fixes}"
    ));
    plan
}

/// A held `forbid` has no view to slice. It counts as `keyed` if its query compares a column with a
/// parameter, since a change then selects the holds to check, as it would select slices.
pub fn for_held(whole: Plan) -> Plan {
    let unpicked = whole.occurrences.iter().find(|own| !own.condition.has_param());
    if !whole.occurrences.iter().any(|own| own.condition.has_param()) {
        let reason = "no parameter is compared with a column, so a change checks every hold";
        return Plan { reason: Some(reason.into()), ..whole };
    }
    let reason = unpicked.map(|occurrence| {
        format!(
            "no parameter is compared with a column of {}, so a change to it checks every hold",
            occurrence.table.sql
        )
    });
    let compared = |occurrence: &Occurrence| {
        let tests =
            occurrence.condition.parts().filter(|part| matches!(part, Formula::Compare(..)));
        tests.filter(|test| test.has_param()).flat_map(Formula::columns).collect()
    };
    let wants_full_identity = lacking_old_values(&whole.occurrences, Polarity::Positive, compared);
    Plan { strategy: StrategyPlan::Keyed, reason, wants_full_identity, ..whole }
}
