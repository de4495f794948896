//! The indexes without which a refresh would read a whole table.
//!
//! ```sql
//! SELECT id FROM orders o WHERE NOT EXISTS (SELECT FROM payment p WHERE p.order_id = o.id)
//! ```
//!
//! The slice of one order looks for its payments, and so wants an index on `payment (order_id)`.

use super::routes::Routing;
use crate::{
    planner::{
        plan::indexes::{IndexKey, WantedIndex},
        properties::vias::Via,
    },
    query::{
        algebra::{Expr, Form, Query},
        equality::equalities,
        facts::Facts,
        print::Printer,
        sources::{Column, SourceId, Sources},
    },
};

/// Each way in which rows are looked up and for which there is no index.
pub fn missing(
    query: &Query,
    routing: &Routing,
    sources: &Sources,
    facts: &Facts,
) -> Vec<WantedIndex> {
    // The table, what it is looked up from, and by which expressions.
    let mut lookups: Vec<(SourceId, Option<SourceId>, Vec<Expr>)> = Vec::new();
    let best = || routing.paths.iter().filter_map(|(table, paths)| Some((*table, paths.first()?)));
    for (table, path) in best().filter(|(_, path)| path.hops.is_empty()) {
        lookups.push((table, Some(table), path.keys.clone()));
    }
    for Via { table, equal } in best().flat_map(|(_, path)| path.all_hops()) {
        let by: Vec<Expr> = equal.iter().map(|(on, _)| on.clone()).collect();
        // Plain columns are found below, with all others that the query joins by.
        if by.iter().all(|on| on.as_column().is_none()) {
            lookups.push((*table, Some(*table), by));
        }
    }
    let origin = |column: Column| {
        let below = |own: &Column| query.definition(*own)?.as_column();
        std::iter::successors(Some(column), below).find(|own| sources.table(own.source).is_some())
    };
    let is_key = |column: Column| {
        sources.table(column.source).is_some_and(|table| table.keys.contains(&vec![column.index]))
    };
    let mut references = Vec::new();
    for node in query.nodes() {
        for (own, other) in equalities(node.conjuncts(), facts) {
            let Some(column) = own.as_column().and_then(origin) else { continue };
            let from = other.columns().first().map(|column| column.source);
            if from == Some(column.source)
                || (from.is_none() && !other.has(|part| matches!(part.form, Form::Param(_))))
            {
                continue;
            }
            references
                .extend(other.as_column().and_then(origin).is_some_and(is_key).then_some(column));
            let own = Expr::column(column.source, column.index, own.kind);
            match lookups
                .iter_mut()
                .find(|(table, source, _)| (*table, *source) == (column.source, from))
            {
                Some((_, _, by)) => by.push(own),
                None => lookups.push((column.source, from, vec![own])),
            }
        }
    }

    let mut wanted = Vec::new();
    for (id, _, by) in lookups {
        let Some(table) = sources.table(id) else { continue };
        let has_index = |expr: &Expr| match expr.as_column() {
            Some(column) => table.columns[column.index].indexed,
            None => expr.column_indexes().any(|own| table.columns[own].indexed_by_expression),
        };
        if !by.iter().any(has_index) {
            let key = |expr: &Expr| {
                let column = column_under(expr)?;
                let sql = Printer::for_index(sources).expr(expr.peeled());
                let sql = if expr.is_column() { sql } else { format!("({sql})") };
                Some(IndexKey {
                    column: table.columns[column.index].name.clone(),
                    sql,
                    is_plain: expr.is_column(),
                    is_for_ranges: false,
                    is_reference: references.contains(&column),
                })
            };
            wanted.push(WantedIndex {
                table: table.clone(),
                keys: by.iter().filter_map(key).collect(),
            });
        }
    }
    wanted
}

/// The column that an expression is made from, if no value of it can make the expression fail. An
/// index is computed for every row that is written, also for those that the rule leaves out, so an
/// index on `code::int` would make a write of `'EUR'` fail.
fn column_under(expr: &Expr) -> Option<Column> {
    let expr = expr.peeled();
    match expr.operation() {
        Some((document, "->>", field)) if field.literal().is_some() => column_under(document),
        _ => expr.as_column().or_else(|| column_under(expr.total_on_text()?)),
    }
}
