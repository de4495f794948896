//! What must be true of every query, after lowering and after each pass.

use std::collections::BTreeSet;

use super::{
    algebra::{Expr, Form, Query, Relation},
    sources::SourceId,
    syntax::CallClass,
};

/// What the query has that it must not, in words that follow "it has".
pub type Validity = Result<(), &'static str>;

const OUTER_AGGREGATE: &str = "an aggregate that belongs to an outer query";

pub fn check(query: &Query) -> Validity {
    let mut ids = BTreeSet::new();
    let are_unique = query.nodes().into_iter().filter_map(Relation::id).all(|id| ids.insert(id));
    require(are_unique, "two sources with one id")?;
    in_query(query, &[])
}

fn require(holds: bool, fault: &'static str) -> Validity {
    if holds { Ok(()) } else { Err(fault) }
}

/// `outer` has the sources that are visible from the queries around it.
fn in_query(query: &Query, outer: &[SourceId]) -> Validity {
    in_relation(&query.rows, outer)?;
    let visible = [outer, &query.rows.visible()].concat();
    query.outputs.iter().try_for_each(|output| in_expr(output, &visible, false))
}

fn in_relation(node: &Relation, outer: &[SourceId]) -> Validity {
    if let Relation::SetOp { arms, .. } = node {
        require(arms[0].outputs.len() == arms[1].outputs.len(), "arms of two widths")?;
        return arms.iter().try_for_each(|arm| in_query(arm, outer));
    }
    let mut visible = outer.to_vec();
    for input in node.inputs() {
        in_relation(input, &visible)?;
        visible.extend(input.visible());
    }
    for expr in node.exprs() {
        let is_own_call = match node {
            Relation::Aggregate { .. } => expr.is_call(CallClass::Aggregate),
            Relation::Window { .. } => expr.is_call(CallClass::Window),
            _ => false,
        };
        let may_return_set = matches!(
            node,
            Relation::Project { .. } | Relation::Aggregate { .. } | Relation::Function { .. }
        );
        let parts = if is_own_call { &expr.args[..] } else { std::slice::from_ref(expr) };
        parts.iter().try_for_each(|part| in_expr(part, &visible, may_return_set))?;
        if expr.is_call(CallClass::Aggregate) {
            // Postgres gives an aggregate to the innermost query whose columns it has.
            let used = expr.outer_sources();
            let is_own = used.is_empty() || used.iter().any(|source| !outer.contains(source));
            require(is_own, OUTER_AGGREGATE)?;
        }
    }
    Ok(())
}

fn in_expr(expr: &Expr, visible: &[SourceId], may_return_set: bool) -> Validity {
    expr.parts().into_iter().try_for_each(|part| match &part.form {
        Form::Subquery(_, query) => in_query(query, visible),
        Form::Call(call) => match call.class {
            CallClass::Aggregate => Err(OUTER_AGGREGATE),
            CallClass::Window => Err("a window function in the wrong place"),
            CallClass::ReturnsSet if !may_return_set => {
                Err("a function that returns a set under a window")
            }
            CallClass::ReturnsSet | CallClass::Pure | CallClass::Impure => Ok(()),
        },
        _ => {
            let is_in_scope = part.reference().is_none_or(|(source, _)| visible.contains(&source));
            require(is_in_scope, "a column that is out of scope")
        }
    })
}
