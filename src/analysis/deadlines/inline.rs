//! Moves the clock from a subquery's output to where that is used.
//!
//! ```sql
//! SELECT id FROM (SELECT id, now() - began AS age FROM job) j WHERE age > interval '1 hour'
//! ```
//!
//! The condition becomes `now() - began > interval '1 hour'`, which is a deadline. The result names
//! tables outside of their scope, and so is only for looking at.

use std::collections::BTreeMap;

use crate::{
    analysis::{
        expr::{Expr, Form, Sublink},
        prune::prune,
        tree::{From, Query, Select, SourceId},
    },
    value::Kind,
};

/// An output that uses another twice doubles in size with each subquery.
const MAX_PARTS: usize = 200;

pub fn clocks(root: &Select) -> Select {
    let mut root = root.clone();
    Inliner::default().select(&mut root);
    prune(&mut root, &|_| true);
    root
}

#[derive(Default)]
struct Inliner {
    /// By the subquery and the position.
    outputs: BTreeMap<(SourceId, usize), Expr>,
}

fn is_movable(output: &Expr) -> bool {
    output.has(|form| *form == Form::Clock)
        && !output.has(|form| *form == Form::ReturnsSet)
        && output.kind != Kind::Bool
        && output.parts().len() <= MAX_PARTS
}

impl Inliner {
    fn select(&mut self, select: &mut Select) {
        select.from.iter_mut().for_each(|from| self.from(from));
        select.filter.iter_mut().for_each(|conjunct| self.expr(conjunct));
        select.late_exprs_mut().for_each(|expr| self.expr(expr));
        let movable = select.outputs.iter().enumerate().filter(|(_, output)| is_movable(output));
        self.outputs.extend(movable.map(|(index, output)| ((select.id, index), output.clone())));
    }

    fn query(&mut self, query: &mut Query) {
        query.selects_mut().iter_mut().for_each(|select| self.select(select));
    }

    fn from(&mut self, from: &mut From) {
        match from {
            From::Query { query, .. } => self.query(query),
            From::Join { sides, on, .. } => {
                sides.iter_mut().for_each(|side| self.from(side));
                on.iter_mut().for_each(|conjunct| self.expr(conjunct));
            }
            From::Function { call, .. } => self.expr(call),
            From::Table { .. } => {}
        }
    }

    fn expr(&mut self, expr: &mut Expr) {
        expr.args.iter_mut().for_each(|arg| self.expr(arg));
        if let Form::Sublink(_, query) = &mut expr.form {
            self.query(query);
        }
        let output = match &expr.form {
            Form::Column(column) => Some((column.source, column.index)),
            Form::Sublink(Sublink::Value, query) if expr.outline() == "_" && is_bare(query) => {
                Some((query.id(), 0))
            }
            _ => None,
        };
        if let Some(value) = output.and_then(|output| self.outputs.get(&output)) {
            expr.clone_from(value);
        }
    }
}

/// Whether it is nothing but its output, from at most one subquery that is so too.
fn is_bare(query: &Query) -> bool {
    let Query::Select(select) = query else { return false };
    let has_bare_source = match &select.from {
        Some(From::Query { query, .. }) => is_bare(query),
        other => other.is_none(),
    };
    has_bare_source
        && select.filter.is_empty()
        && select.meetings().is_empty()
        && !select.exprs().any(|expr| expr.has(|form| matches!(form, Form::Sublink(..))))
}
