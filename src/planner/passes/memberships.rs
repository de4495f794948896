//! `IN` becomes `EXISTS` with an equality, wherever NULLs cannot make the two differ.
//!
//! ```sql
//! SELECT * FROM line WHERE product_id NOT IN (SELECT id FROM product)
//! SELECT * FROM line WHERE NOT EXISTS (SELECT FROM product WHERE line.product_id = id)
//! ```
//!
//! Where `EXISTS` is false, `IN` may be NULL. That is the same to a `WHERE`, but not under a `NOT`.
//! There neither side may ever be NULL.

use crate::{
    planner::properties::nullability::{NeverNull, Nullability},
    query::{
        algebra::{Expr, Form, Query, Relation, SubqueryKind},
        build,
        facts::Facts,
        sources::Sources,
        syntax::Name,
    },
    value::Kind,
};

pub fn run(query: &mut Query, sources: &mut Sources, facts: &Facts) {
    in_query(query, &NeverNull::new(), Nullability { sources, facts });
}

fn has_membership(parts: Vec<&Expr>) -> bool {
    parts.iter().any(|part| {
        matches!(part.form, Form::Subquery(SubqueryKind::Any(_) | SubqueryKind::All(_), _))
    })
}

/// `outer` has the columns of the queries around it that are never NULL.
fn in_query(query: &mut Query, outer: &NeverNull, nulls: Nullability<'_>) {
    if has_membership(query.all_parts()) {
        in_relation(&mut query.rows, outer, nulls);
        let known = outer | &nulls.never_null(&query.rows);
        query.outputs.iter_mut().for_each(|output| in_expr(output, &known, false, nulls));
    }
}

fn in_relation(node: &mut Relation, outer: &NeverNull, nulls: Nullability<'_>) {
    if let Relation::SetOp { arms, .. } = node {
        return arms.iter_mut().for_each(|arm| in_query(arm, outer, nulls));
    }
    if !has_membership(node.all_parts()) {
        return;
    }
    let is_condition = !node.conjuncts().is_empty();
    let rejected = nulls.rejected_by(node.conjuncts());
    let mut known = outer.clone();
    let (inputs, exprs) = node.parts_mut();
    for input in inputs {
        in_relation(input, &known, nulls);
        known.extend(nulls.never_null(input));
    }
    // A row in which one of these is NULL fails another conjunct, whatever this one says.
    known.extend(rejected);
    exprs.into_iter().for_each(|expr| in_expr(expr, &known, is_condition, nulls));
}

fn in_expr(expr: &mut Expr, known: &NeverNull, null_is_false: bool, nulls: Nullability<'_>) {
    let is_junction = matches!(expr.form, Form::And | Form::Or);
    expr.args.iter_mut().for_each(|arg| in_expr(arg, known, null_is_false && is_junction, nulls));
    let Form::Subquery(link, query) = &mut expr.form else { return };
    in_query(query, known, nulls);

    let has_no_null = || {
        let known = known | &nulls.never_null(&query.rows);
        let mut compared = expr.args.iter().chain(&query.outputs);
        // As a condition, an output may be evaluated before the one that guards it.
        !query.outputs.iter().any(Expr::may_fail)
            && compared.all(|value| nulls.is_never_null(value, &known))
    };
    let are_exact = expr.args.iter().all(|tested| tested.kind.is_exact());
    let (equality, is_negated) = match link {
        _ if !expr.args.iter().all(Expr::is_plain) => return,
        SubqueryKind::Any(own) if own.name == "=" && (null_is_false || has_no_null()) => {
            (own.clone(), false)
        }
        SubqueryKind::All(own) if own.builtin() == Some("<>") && are_exact && has_no_null() => {
            (Name::bare("="), true)
        }
        _ => return,
    };
    let pairs = expr.args.drain(..).zip(query.outputs.drain(..));
    let tests = pairs.map(|(tested, output)| {
        // Postgres prints no cast on this side.
        let output = match (tested.kind, output.kind) {
            (Kind::Numeric, Kind::Int) => build::cast(output, "numeric", Kind::Numeric),
            _ => output,
        };
        build::compared(tested, equality.clone(), output)
    });
    let exists = build::exists(build::filter(std::mem::take(&mut query.rows), tests));
    *expr = if is_negated { build::not(exists) } else { exists };
}
