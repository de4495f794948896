//! Where Postgres itself may answer a query over foreign tables wrongly.

use crate::{
    query::{
        algebra::{Expr, Query, Relation, SetOp},
        facts::{Facts, Table, TableColumn},
        foreign::{ColumnType, Followed},
    },
    quote,
    value::Kind,
};

/// Why Postgres itself may answer the query wrongly, with the SQL that mends that. `query` is `None`
/// if the query was not understood.
pub fn flaw(facts: &Facts, query: Option<&Query>) -> Option<String> {
    let hides_rows =
        |own: &Followed| Some(format!("on remote {}, {}", own.remote, own.hides_rows.as_ref()?));
    facts.followed().find_map(hides_rows).or_else(|| unlike_orders(facts, query))
}

/// `postgres_fdw` has each server sort its own rows, and Postgres merges those as if all had sorted
/// as it does. Where they have not, equal values are no longer neighbours, and fall in two groups.
fn unlike_orders(facts: &Facts, query: Option<&Query>) -> Option<String> {
    if facts.followed().next().is_none() || !query.is_none_or(sorts_text) {
        return None;
    }
    let has_union = query.is_none_or(|query| {
        query.nodes().iter().any(|node| matches!(node, Relation::SetOp { .. }))
    });
    let merged = facts.tables.iter().filter(|table| has_union || table.leaves.len() > 1);
    merged
        .flat_map(|table| table.columns.iter().map(move |column| (table, column)))
        .filter(|(table, column)| facts.may_read(table, column))
        .find_map(|(table, column)| unlike_order(table, column))
}

fn unlike_order(table: &Table, column: &TableColumn) -> Option<String> {
    let mut unlike = None;
    let mut fixes = Vec::new();
    let fix = |place: &str, table: &str, column: &str, of: &ColumnType| {
        let (place, column) = (quote::comment(place), quote::identifier(column));
        format!("{place} ALTER TABLE {table} ALTER {column} TYPE {} COLLATE \"C\";", of.sql)
    };
    for leaf in &table.leaves {
        let (Some(foreign), Some(followed)) = (&leaf.foreign, &leaf.followed) else { continue };
        let here = foreign.columns.iter().find(|own| own.name == column.name)?;
        let Some(there) = followed.types.get(&column.name).filter(|own| own.locale.is_some())
        else {
            continue;
        };
        if here.column_type.order().is_some_and(|order| Some(order) != there.order()) {
            unlike.get_or_insert((&followed.remote, &here.column_type));
        }
        if there.order()? != "c" {
            let place = format!("on {}", followed.remote);
            fixes.push(fix(&place, &foreign.remote_sql(), &here.remote_name, there));
        }
    }
    let (remote, here) = unlike?;
    fixes.extend((here.order()? != "c").then(|| fix("at home", &table.sql, &column.name, here)));
    Some(format!(
        "remote {remote} sorts the column {} of {} by another collation than this database, so \
         Postgres may group or order its rows wrongly. To mend it: {}",
        quote::identifier(&column.name),
        table.sql,
        fixes.join(" ")
    ))
}

fn sorts_text(query: &Query) -> bool {
    let may_be_text = |expr: &Expr| {
        matches!(expr.kind, Kind::Text | Kind::Char | Kind::Other { .. } | Kind::Unknown)
    };
    query.nodes().into_iter().any(|node| match node {
        Relation::SetOp { op: SetOp::Union, all: true, .. } => false,
        Relation::SetOp { .. } => node.columns().iter().any(may_be_text),
        Relation::Distinct { .. } | Relation::Sort { .. } => {
            node.exprs().into_iter().any(may_be_text)
        }
        Relation::Aggregate { values, .. } | Relation::Window { values, .. } => {
            let arguments =
                values.iter().filter(|own| own.call().is_some()).flat_map(|call| &call.args);
            node.partitions().concat().into_iter().chain(arguments).any(may_be_text)
        }
        _ => false,
    })
}
