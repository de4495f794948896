//! Blanks the outputs of subqueries that nothing uses, so that a change to a column which only a
//! view or an `EXISTS (SELECT * ...)` mentions causes no refresh.
//!
//! ```sql
//! SELECT id FROM orders o WHERE NOT EXISTS (SELECT * FROM payment p WHERE p.order_id = o.id)
//! ```
//!
//! Once the `*` is blank, `order_id` is the only column of `payment` that is monitored.

use super::{
    expr::{Expr, Form, Sublink},
    tree::{Column, From, Query, Select, SetOp},
};
use crate::value::Kind;

pub fn blank() -> Expr {
    Expr::verbatim("NULL::text", Kind::Unknown)
}

pub fn prune(select: &mut Select, is_used: &dyn Fn(usize) -> bool) {
    // Rows that are numbered are all different.
    let is_numbering = |e: &Expr| {
        e.form == Form::Window { partition: 0 } && e.outline().starts_with("row_number(")
    };
    if select.outputs.iter().any(is_numbering) {
        select.distinct.take_if(|on| on.is_empty());
    }
    // An output also counts if it decides how many rows there are.
    let single_group = select.is_grouped() && select.group.is_empty();
    if select.distinct.as_ref().is_none_or(|on| !on.is_empty()) && !single_group {
        for (i, output) in select.outputs.iter_mut().enumerate() {
            if !is_used(i) && !output.has(|form| *form == Form::ReturnsSet) {
                *output = blank();
            }
        }
    }
    select
        .filter
        .iter_mut()
        .chain(&mut select.outputs)
        .chain(&mut select.having)
        .for_each(prune_sublinks);

    let used: Vec<Column> = select.all_parts().filter_map(|part| part.as_column()).collect();
    if let Some(from) = &mut select.from {
        prune_from(from, &used);
    }
}

fn prune_from(from: &mut From, used: &[Column]) {
    match from {
        From::Query { query, .. } => {
            let source = query.id();
            prune_query(query, &|index| used.contains(&Column { source, index }));
        }
        From::Join { sides, on, .. } => {
            on.iter_mut().for_each(prune_sublinks);
            sides.iter_mut().for_each(|side| prune_from(side, used));
        }
        From::Table { .. } | From::Function { .. } => {}
    }
}

fn prune_query(query: &mut Query, is_used: &dyn Fn(usize) -> bool) {
    let compares_rows =
        matches!(query, Query::SetOp { op, all, .. } if !(*op == SetOp::Union && *all));
    for select in query.selects_mut() {
        prune(select, &|i| compares_rows || is_used(i));
    }
}

fn prune_sublinks(expr: &mut Expr) {
    if let Form::Sublink(link, query) = &mut expr.form {
        let outputs_matter = *link != Sublink::Exists;
        prune_query(query, &|_| outputs_matter);
    }
    expr.args.iter_mut().for_each(prune_sublinks);
}
