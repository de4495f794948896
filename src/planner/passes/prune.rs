//! Drops what nothing uses, so that a change to a column which only a view or an `EXISTS (SELECT *
//! ...)` mentions causes no refresh.
//!
//! ```sql
//! SELECT id FROM orders o WHERE EXISTS (SELECT DISTINCT * FROM payment p WHERE p.order_id = o.id)
//! SELECT id FROM orders o WHERE EXISTS (SELECT FROM payment p WHERE p.order_id = o.id)
//! ```
//!
//! A value is made blank rather than removed, so that the others keep their positions.

use std::collections::BTreeSet;

use crate::query::{
    algebra::{Expr, Form, JoinKind, Query, Reference, Relation, SetOp, SubqueryKind},
    build::{self, blank},
    facts::Facts,
    sources::Sources,
    syntax::{ArgRole, Builtin},
};

pub fn run(query: &mut Query, sources: &mut Sources, _: &Facts) {
    while matches!(query.rows, Relation::Sort { .. }) {
        query.rows.unwrap_input();
    }
    unused(query, sources);
}

pub fn unused(query: &mut Query, sources: &Sources) {
    Pruner { sources, used: BTreeSet::new() }.query(query);
}

/// Walks from the outputs down, and so meets each use of a column before the operator that computes
/// it.
struct Pruner<'a> {
    sources: &'a Sources,
    used: BTreeSet<Reference>,
}

impl Pruner<'_> {
    fn query(&mut self, query: &mut Query) {
        query.outputs.iter_mut().for_each(|output| self.expr(output));
        self.relation(&mut query.rows);
    }

    fn expr(&mut self, expr: &mut Expr) {
        self.used.extend(expr.reference());
        expr.args.iter_mut().for_each(|arg| self.expr(arg));
        if let Form::Subquery(link, query) = &mut expr.form {
            if *link == SubqueryKind::Exists {
                query.outputs.clear();
                keep_only_existence(&mut query.rows, &[]);
            }
            self.query(query);
        }
    }

    fn relation(&mut self, node: &mut Relation) {
        self.blank_unused(node);
        let is_idle = match &*node {
            Relation::Project { id, values, .. } | Relation::Window { id, values, .. } => {
                let is_idle = |(index, value): (usize, &Expr)| {
                    *value == blank() && !self.used.contains(&(*id, Some(index)))
                };
                values.iter().enumerate().all(is_idle) && !self.sources.is_shared(*id)
            }
            Relation::Distinct { input, on, .. } => on.iter().any(|own| numbers_rows(own, input)),
            _ => false,
        };
        if is_idle {
            node.unwrap_input();
            return self.relation(node);
        }
        if let Relation::Join { kind: JoinKind::Semi | JoinKind::Anti, sides, on } = node {
            keep_only_existence(&mut sides[1], on);
        }
        let (inputs, exprs) = node.parts_mut();
        exprs.into_iter().for_each(|expr| self.expr(expr));
        inputs.into_iter().rev().for_each(|input| self.relation(input));
        if let Relation::Filter { input, conjuncts } = node {
            *node = build::filter(std::mem::take(input), std::mem::take(conjuncts));
        }
    }

    fn blank_unused(&self, node: &mut Relation) {
        let Some(id) = node.id() else { return };
        let (lists, keys): (Vec<&mut Vec<Expr>>, &[usize]) = match node {
            Relation::Project { values, .. } | Relation::Window { values, .. } => {
                (vec![values], &[])
            }
            Relation::Aggregate { values, keys, .. } => (vec![values], keys),
            // Any other set operation compares whole rows.
            Relation::SetOp { op: SetOp::Union, all: true, arms, .. } => {
                (arms.iter_mut().map(|arm| &mut arm.outputs).collect(), &[])
            }
            _ => return,
        };
        for (index, value) in lists.into_iter().flat_map(|values| values.iter_mut().enumerate()) {
            let is_used = self.used.contains(&(id, Some(index))) || keys.contains(&index);
            if !is_used && !value.returns_set() {
                *value = blank();
            }
        }
    }
}

/// For rows of which it only matters whether one meets these tests.
fn keep_only_existence(rows: &mut Relation, tests: &[Expr]) {
    let is_idle = |rows: &Relation| match rows {
        Relation::Sort { .. } | Relation::Distinct { order: None, .. } => true,
        Relation::Limit { offset: None, count: Some(count), .. } => {
            tests.is_empty()
                && count.literal().and_then(|count| count.parse::<u64>().ok()) > Some(0)
        }
        _ => false,
    };
    while is_idle(rows) {
        rows.unwrap_input();
    }
}

/// Whether it is a `row_number()` over all of these rows, and so tells them all apart.
fn numbers_rows(column: &Expr, rows: &Relation) -> bool {
    match (rows, column.as_column()) {
        (Relation::Window { id, values, .. }, Some(own)) if own.source == *id => {
            let call = &values[own.index];
            call.function() == Some(Builtin::RowNumber)
                && call.args_in(&ArgRole::Partition).next().is_none()
        }
        (Relation::Project { input, .. }, _) => {
            !rows.multiplies_rows() && numbers_rows(column, input)
        }
        _ => false,
    }
}
