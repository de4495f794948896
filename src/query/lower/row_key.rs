//! The outputs that identify a result row, where the author names none.
//!
//! ```sql
//! SELECT o.id, c.name FROM orders o JOIN customer c ON c.id = o.customer_id
//! ```
//!
//! The key is `id`: it picks one order, and that order picks one customer.
//!
//! Stored rows and acknowledgements go by this key. So it is read from the clauses as they were
//! written, and no new pass can change it.

use std::collections::BTreeMap;

use super::clauses::Clauses;
use crate::query::{
    algebra::{Expr, Relation},
    equality::equalities,
    facts::Facts,
    sources::{Column, SourceId},
};

/// The key of each table and subquery that has one.
pub type Keys = BTreeMap<SourceId, Vec<usize>>;

/// The grouping or primary-key columns, if the outputs have enough of them to tell any two rows
/// apart.
pub fn of(select: &Clauses, keys: &Keys, facts: &Facts) -> Option<Vec<usize>> {
    let position =
        |expr: &Expr| select.outputs.iter().position(|output| output.peeled() == expr.peeled());
    let mut key: Vec<usize> = match select.group.iter().map(position).collect() {
        Some(grouping) if select.is_grouped() => grouping,
        _ => by_keys_of_sources(select, keys, facts)?,
    };
    key.sort_unstable();
    key.dedup();
    (!key.is_empty() && !select.outputs.iter().any(Expr::returns_set)).then_some(key)
}

/// The joins, the filter and the items of one `FROM`.
fn own_nodes(rows: &Relation) -> Vec<&Relation> {
    let below = if rows.id().is_none() { rows.inputs() } else { Vec::new() };
    std::iter::once(rows).chain(below.into_iter().flat_map(own_nodes)).collect()
}

fn by_keys_of_sources(select: &Clauses, keys: &Keys, facts: &Facts) -> Option<Vec<usize>> {
    let nodes = own_nodes(&select.rows);
    let sources: Vec<SourceId> = nodes.iter().filter_map(|node| node.id()).collect();
    let key_of = |&source: &SourceId| {
        Some(keys.get(&source)?.iter().map(|&index| Column { source, index }).collect())
    };
    let source_keys: Vec<Vec<Column>> = sources.iter().filter_map(key_of).collect();
    let output = |column: &Column| {
        select.outputs.iter().position(|output| output.as_column() == Some(*column))
    };
    let shown = source_keys.iter().filter(|key| key.iter().all(|column| output(column).is_some()));
    let key: Vec<usize> = shown.clone().flatten().filter_map(output).collect();

    // A source is pinned to one row if its key is in the outputs, or equals the columns of others
    // that are pinned.
    let equal = equalities(nodes.iter().flat_map(|node| node.conjuncts()), facts);
    let mut pinned: Vec<SourceId> = shown.map(|key| key[0].source).collect();
    let follows = |expr: &Expr, pinned: &[SourceId]| {
        expr.is_plain() && expr.columns().iter().all(|column| pinned.contains(&column.source))
    };
    while let Some(next) = source_keys.iter().find(|key| {
        let is_fixed = |column: &Column| {
            equal.iter().any(|(a, b)| a.as_column() == Some(*column) && follows(b, &pinned))
        };
        !pinned.contains(&key[0].source) && key.iter().all(is_fixed)
    }) {
        pinned.push(next[0].source);
    }
    let is_unique = match select.is_grouped() {
        true => select.group.iter().all(|expr| follows(expr, &pinned)),
        false => sources.iter().all(|source| pinned.contains(source)),
    };
    is_unique.then_some(key)
}
