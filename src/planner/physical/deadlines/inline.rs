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
    planner::{passes::prune, physical::analysed::AnalysedQuery},
    query::{
        algebra::{Expr, Form, Query, Relation, SubqueryKind},
        sources::Column,
    },
    value::Kind,
};

/// A value that uses another twice doubles in size with each subquery.
const MAX_PARTS: usize = 200;

pub fn clocks(analysed: &AnalysedQuery<'_>) -> Query {
    let mut query = analysed.query.clone();
    let mut moved = Moved::new();
    query.visit_mut(&mut |node| {
        node.parts_mut().1.into_iter().for_each(|expr| inline(expr, &moved));
        if let Relation::Project { id, values, .. } = node {
            let movable = values.iter().enumerate().filter(|(_, value)| is_movable(value));
            moved.extend(
                movable.map(|(index, value)| (Column { source: *id, index }, value.clone())),
            );
        }
    });
    query.outputs.iter_mut().for_each(|output| inline(output, &moved));
    prune::unused(&mut query, &analysed.sources);
    query
}

type Moved = BTreeMap<Column, Expr>;

fn is_movable(value: &Expr) -> bool {
    value.has(Expr::is_clock)
        && !value.returns_set()
        && value.kind != Kind::Bool
        && value.parts().len() <= MAX_PARTS
}

fn inline(expr: &mut Expr, moved: &Moved) {
    expr.rewrite(&mut |part| match &part.form {
        Form::Column(column) => moved.get(column).cloned(),
        Form::Subquery(SubqueryKind::Value, query) if is_bare(query) => {
            let mut value = query.outputs.first()?.clone();
            inline(&mut value, moved);
            is_movable(&value).then_some(value)
        }
        _ => None,
    });
}

/// Whether it is nothing but its output, which it computes from no rows.
fn is_bare(query: &Query) -> bool {
    let computes = |node: &&Relation| {
        matches!(node, Relation::Unit | Relation::Project { .. }) && !node.multiplies_rows()
    };
    query.nodes().iter().all(computes)
}
