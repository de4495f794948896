//! An `EXISTS` that is a whole conjunct becomes a semi join, and a `NOT EXISTS` an anti join.
//!
//! ```text
//! Filter(o, NOT EXISTS Filter(p, p.order_id = o.id AND p.amount > 0))
//! Anti(o, Filter(p, p.amount > 0), on p.order_id = o.id)
//! ```

use crate::query::{
    algebra::{Expr, Form, JoinKind, Query, Relation, SubqueryKind},
    build,
    facts::Facts,
    sources::Sources,
};

pub fn run(query: &mut Query, _: &mut Sources, _: &Facts) {
    query.visit_mut(&mut |node| {
        let Relation::Filter { input, conjuncts } = node else { return };
        let mut rows = std::mem::take(&mut **input);
        conjuncts.retain_mut(|conjunct| {
            let Some((matches, is_wanted)) = existence(conjunct) else { return true };
            let kind = if is_wanted { JoinKind::Semi } else { JoinKind::Anti };
            let (right, on) = without_correlation(std::mem::take(matches));
            rows.wrap(|left| build::join(kind, [left, right], on));
            false
        });
        *node = build::filter(rows, std::mem::take(conjuncts));
    });
}

/// The rows that it asks for, and whether it wants there to be some.
fn existence(test: &mut Expr) -> Option<(&mut Relation, bool)> {
    match (&mut test.form, &mut test.args[..]) {
        (Form::Not, [inner]) => existence(inner).map(|(rows, is_wanted)| (rows, !is_wanted)),
        (Form::Subquery(SubqueryKind::Exists, query), _) => Some((&mut query.rows, true)),
        _ => None,
    }
}

/// Takes off the top of these rows the conjuncts that use the columns of others.
fn without_correlation(rows: Relation) -> (Relation, Vec<Expr>) {
    let Relation::Filter { input, conjuncts } = rows else { return (rows, Vec::new()) };
    let own = input.visible();
    let is_own = |conjunct: &Expr| conjunct.outer_sources().iter().all(|used| own.contains(used));
    let (kept, correlated): (Vec<Expr>, Vec<Expr>) = conjuncts.into_iter().partition(is_own);
    (build::filter(*input, kept), correlated)
}
