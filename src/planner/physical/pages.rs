//! Chooses the column by which a complete refresh is cut into pages.

use super::writer::Writer;
use crate::{
    lists::list,
    planner::plan::{Axis, Occurrence, pages::Pages, polarity::Polarity},
    query::{
        algebra::{Expr, Query, Relation},
        facts::Facts,
    },
    quote,
    value::Kind,
};

/// Each page is printed when it is read, on a thread whose stack is of the usual size.
const MAX_DEPTH: usize = 150;

pub fn of(
    occurrences: &[Occurrence],
    axes: &[Axis],
    writer: &Writer<'_>,
    facts: &Facts,
) -> Option<Pages> {
    let mut in_turn: Vec<&Occurrence> = occurrences.iter().collect();
    in_turn.sort_by_key(|occurrence| occurrence.polarity == Polarity::Negative);
    let (occurrence, axis, position, column) = in_turn.into_iter().find_map(|occurrence| {
        let route = occurrence
            .routes
            .iter()
            .find(|route| route.lookup.is_none() && axes[route.axis].is_exact())?;
        let columns = route.inputs.iter().map(|&index| &occurrence.table.columns[index]);
        let (position, column) = columns.enumerate().find(|(position, column)| {
            let kind = axes[route.axis].kinds[*position];
            // Another server may sort text in another order.
            let sorts_alike = kind != Kind::Text || facts.followed().next().is_none();
            let is_usable = has_ranges(kind) && sorts_alike;
            column.indexed_in_order && kind == facts.kind_of_column(column) && is_usable
        })?;
        Some((occurrence, route.axis, position, column))
    })?;

    let kind = axes[axis].kinds[position];
    // Columns that are equal may sort differently, so every comparison names one collation.
    let collation = column.collation.as_ref().map_or("pg_catalog.\"default\"", |own| &own.sql);
    let collate = if kind == Kind::Text { format!(" COLLATE {collation}") } else { String::new() };
    let value = axes[axis].values.start + position;
    let in_range = writer.in_range(value);
    (depth(&in_range.0) <= MAX_DEPTH).then_some(Pages {
        axis,
        table: occurrence.table.sql.clone(),
        column: quote::identifier(&column.name),
        cast: format!("::{}{collate}", facts.type_sql(kind)?),
        size: size(occurrence, occurrences),
        in_range,
        with_null: writer.with_null(value),
    })
}

fn depth(query: &Query) -> usize {
    fn of_rows(rows: &Relation) -> usize {
        let inputs = rows.inputs().into_iter().map(of_rows);
        1 + inputs.chain(rows.exprs().into_iter().map(of_expr)).max().unwrap_or(0)
    }
    fn of_expr(expr: &Expr) -> usize {
        1 + expr.args.iter().map(of_expr).chain(expr.subquery().map(depth)).max().unwrap_or(0)
    }
    query.outputs.iter().map(of_expr).fold(of_rows(&query.rows), usize::max)
}

fn has_ranges(kind: Kind) -> bool {
    use Kind::{Date, Int, Numeric, Text, Timestamp, TimestampTz, Uuid};
    matches!(kind, Int | Numeric | Text | Uuid | Date | Timestamp | TimestampTz)
}

/// A table that was never analysed is taken to have rows of 60 bytes.
fn size(paged: &Occurrence, all: &[Occurrence]) -> String {
    let sum = |what: &str, occurrences: &[Occurrence], for_each_remote_row: f64| {
        let leaves = occurrences.iter().flat_map(|occurrence| &occurrence.leaves);
        let remote_rows: f64 =
            leaves.clone().flat_map(|leaf| &leaf.followed).map(|own| own.rows).sum();
        let remote = (remote_rows * for_each_remote_row) as i64;
        format!(
            "(SELECT (coalesce(sum({what}), 0) + {remote})::int8::text FROM pg_catalog.pg_class c \
             WHERE c.oid = ANY ('{{{}}}'::oid[]))",
            list(leaves, ",", |leaf| leaf.oid.to_string())
        )
    };
    let bytes = "pg_catalog.pg_relation_size(c.oid)";
    let rows = format!(
        "CASE WHEN c.relpages > 0 AND c.reltuples > 0 \
         THEN c.reltuples / c.relpages * {bytes} / 8192 ELSE {bytes} / 60 END"
    );
    format!("{}, {}", sum(bytes, all, 60.0), sum(&rows, std::slice::from_ref(paged), 1.0))
}
