//! Which changes can move a result row to another slice while its key stays the same.
//!
//! ```sql
//! SELECT p.id FROM payment p JOIN orders o ON o.id = p.order_id WHERE o.cancelled
//! ```
//!
//! If one commit moves a payment to another cancelled order, and the next commit revives that
//! order, the row that we have stored is in no slice that the second commit has touched. Its blame
//! must then take in all commits that a read has seen.

use std::collections::BTreeSet;

use super::{
    analysed::AnalysedQuery,
    routes::{Path, Routing},
};
use crate::{
    planner::properties::{equivalences::TableEffect, vias::Via},
    query::algebra::Expr,
};

/// Whether each axis is among the columns of the `key`, or of the output if there is none. A lookup
/// finds a row's slice as of the read, which need not be the one that its commit has changed.
pub fn keys_fix_slices(analysed: &AnalysedQuery<'_>, routing: &Routing) -> bool {
    let effects = &analysed.effects;
    let is_in_key = |on: &Expr| {
        let mut outputs = analysed.query.outputs.iter().enumerate();
        outputs.any(|(index, output)| {
            output.peeled() == on && analysed.key().is_none_or(|key| key.contains(&index))
        })
    };
    let fixes = |effect: &TableEffect, axis: usize| {
        let is_shown = |key: &Expr| {
            effect.equivalences.iter().any(|equiv| equiv.key == *key && is_in_key(&equiv.on))
        };
        let mut paths = routing.paths_of(effect.table).iter();
        paths
            .any(|path| path.axis == axis && path.hops.is_empty() && path.keys.iter().all(is_shown))
    };
    hops(routing).next().is_none()
        && (0..routing.axes.len()).all(|axis| effects.iter().any(|effect| fixes(effect, axis)))
}

/// Whether the slices of another table's rows are looked up by way of this one.
pub fn is_looked_through(effect: &TableEffect, routing: &Routing) -> bool {
    hops(routing).any(|hop| hop.table == effect.table)
}

fn hops(routing: &Routing) -> impl Iterator<Item = &Via> {
    routing.paths.values().flatten().flat_map(Path::all_hops)
}

/// The table's columns by which the query joins or groups its rows, or by which we slice them.
pub fn links(effect: &TableEffect, routing: &Routing) -> Vec<usize> {
    let looked_through =
        effect.vias.iter().flatten().flat_map(|via| &via.equal).map(|(_, key)| key);
    let arrived_by =
        hops(routing).filter(|hop| hop.table == effect.table).flat_map(|hop| &hop.equal);
    let keys = effect.links.iter().chain(looked_through).chain(arrived_by.map(|(on, _)| on));
    let inputs = routing.paths_of(effect.table).iter().flat_map(Path::inputs);
    Vec::from_iter(BTreeSet::from_iter(keys.flat_map(Expr::column_indexes).chain(inputs)))
}
