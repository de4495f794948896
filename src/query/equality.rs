//! Which expressions are known to be equal.
//!
//! ```sql
//! SELECT * FROM a JOIN b ON b.x = a.x LEFT JOIN c ON c.y = b.y
//! ```
//!
//! Every row has `b.x = a.x`. Not every row has `c.y = b.y`, since some have no `c`.

use super::{
    algebra::{Expr, Form, JoinKind, Relation},
    facts::Facts,
};

/// The two sides of each conjunct `a = b`, as both `(a, b)` and `(b, a)`. The operator must be the
/// one that `GROUP BY` uses for the type: only then do `a = b` and `b = c` imply `a = c`.
pub fn equalities<'a>(
    conjuncts: impl IntoIterator<Item = &'a Expr>,
    facts: &Facts,
) -> Vec<(&'a Expr, &'a Expr)> {
    let mut pairs = Vec::new();
    for conjunct in conjuncts {
        if let (Form::Operator(operator), [a, b]) = (&conjunct.form, &conjunct.args[..])
            && a.kind == b.kind
            && facts.equality(a.kind) == Some((operator.schema(), &operator.name))
            && conjunct.is_plain()
        {
            pairs.extend([(a.peeled(), b.peeled()), (b.peeled(), a.peeled())]);
        }
    }
    pairs
}

/// The conjuncts that every one of its rows meets.
pub fn guaranteed(rows: &Relation) -> Vec<&Expr> {
    let (own, inputs) = match rows {
        Relation::Aggregate { .. }
        | Relation::SetOp { .. }
        | Relation::Join { kind: JoinKind::Full, .. } => return Vec::new(),
        Relation::Join { kind, sides, .. } if *kind != JoinKind::Inner => {
            (&[][..], vec![&sides[0]])
        }
        _ => (rows.conjuncts(), rows.inputs()),
    };
    own.iter().chain(inputs.into_iter().flat_map(guaranteed)).collect()
}
