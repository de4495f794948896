//! The output columns that identify a result row, where the author names none.
//!
//! ```sql
//! SELECT o.id, c.name FROM orders o JOIN customer c ON c.id = o.customer_id
//! ```
//!
//! The key is `id`: it picks one order, and that order picks one customer.

use super::{
    expr::{Expr, equalities},
    facts::Facts,
    tree::{Column, From, Query, Select, Sources},
};

/// The grouping or primary-key columns, if the output has enough of them to tell any two rows
/// apart.
pub fn key(query: &Query, sources: &Sources, facts: &Facts) -> Option<Vec<usize>> {
    let Query::Select(select) = query else { return None };
    let position =
        |expr: &Expr| select.outputs.iter().position(|output| output.peeled() == expr.peeled());
    let mut key: Vec<usize> = match select.group.iter().map(position).collect() {
        Some(grouping) if select.is_grouped() => grouping,
        _ => by_primary_keys(select, sources, facts)?,
    };
    key.sort_unstable();
    key.dedup();
    (!key.is_empty()
        && !select
            .outputs
            .iter()
            .any(|output| output.has(|form| *form == super::expr::Form::ReturnsSet)))
    .then_some(key)
}

fn by_primary_keys(select: &Select, sources: &Sources, facts: &Facts) -> Option<Vec<usize>> {
    let source_keys: Vec<Vec<Column>> = (select.items().into_iter())
        .filter_map(|item| {
            let key = match item {
                From::Table { id, .. } => sources.table(*id)?.primary_key.clone()?,
                From::Query { query, .. } => key(query, sources, facts)?,
                _ => return None,
            };
            key.into_iter().map(|index| Some(Column { source: item.id()?, index })).collect()
        })
        .collect();
    let output = |column: &Column| {
        select.outputs.iter().position(|output| output.as_column() == Some(*column))
    };
    let shown = source_keys.iter().filter(|key| key.iter().all(|column| output(column).is_some()));
    let key: Vec<usize> = shown.clone().flatten().filter_map(output).collect();

    // If a source's key is not in the output, equalities must determine it from the sources whose
    // keys are. That source is then "pinned" to one row too.

    let equal = equalities(select.all_conjuncts(), facts);
    let mut pinned: Vec<_> = shown.map(|key| key[0].source).collect();
    let follows = |expr: &Expr, pinned: &[_]| {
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
    let unique = match select.is_grouped() {
        true => select.group.iter().all(|expr| follows(expr, &pinned)),
        false => select.sources().iter().all(|source| pinned.contains(source)),
    };
    unique.then_some(key)
}
