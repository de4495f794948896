//! The indexes without which a refresh would read a whole table.

use super::{
    expr::{Expr, Form, equalities},
    facts::Facts,
    print::{Printer, list},
    routes::Routing,
    tree::{Column, Select, SourceId, Sources},
};

/// A `CREATE INDEX` for each way in which rows are looked up and for which there is none.
pub fn missing(root: &Select, routing: &Routing, sources: &Sources, facts: &Facts) -> Vec<String> {
    // The table, what it is looked up from, and by which expressions.
    let mut lookups: Vec<(SourceId, Option<SourceId>, Vec<Expr>)> = Vec::new();
    for (table, paths) in &routing.paths {
        lookups.extend(
            paths.first().filter(|path| path.hops.is_empty()).map(|path| (*table, Some(*table), path.keys.clone())),
        );
    }
    let blocks = root.blocks();
    let origin = |column: Column| blocks.iter().find_map(|block| block.origin(column));
    for block in &blocks {
        for (own, other) in equalities(block.all_conjuncts(), facts) {
            let Some(column) = own.as_column().and_then(origin) else { continue };
            let from = other.columns().first().map(|column| column.source);
            if from == Some(column.source) || (from.is_none() && !other.has(|form| matches!(form, Form::Param(_)))) {
                continue;
            }
            let own = Expr::column(column.source, column.index, own.kind);
            match lookups.iter_mut().find(|(table, source, _)| (*table, *source) == (column.source, from)) {
                Some((_, _, by)) => by.push(own),
                None => lookups.push((column.source, from, vec![own])),
            }
        }
    }

    let mut statements = Vec::new();
    for (id, _, by) in lookups {
        let Some(table) = sources.table(id) else { continue };
        let has_index = |expr: &Expr| match expr.as_column() {
            Some(column) => table.columns[column.index].indexed,
            None => expr.columns().iter().any(|column| table.columns[column.index].indexed_by_expression),
        };
        if !by.iter().any(has_index) {
            let by = list(&by, ", ", |expr| {
                Printer::new(sources).operand(expr.peeled()).replace(&format!("{}.", sources[id].alias), "")
            });
            let statement = format!(
                "CREATE INDEX {}ON {} ({by});",
                if table.partitioned { "" } else { "CONCURRENTLY " },
                table.sql
            );
            statements.extend((!statements.contains(&statement)).then_some(statement));
        }
    }
    statements
}
