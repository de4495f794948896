//! The other tables through which a changed row can find its slices.
//!
//! ```sql
//! SELECT DISTINCT g.who
//! FROM (SELECT sender AS who, item FROM gift UNION SELECT receiver, item FROM gift) g
//! JOIN item i ON i.id = g.item WHERE i.banned
//! ```
//!
//! An item is tied to `g.item`, which `DISTINCT` then loses. But the result rows that it affects
//! are all made from the gifts with that item, in one arm or the other, and those have slices.

use super::fineness::Fineness;
use crate::query::{
    algebra::{Expr, JoinKind, Query, Relation, SetOp},
    facts::Table,
    sources::SourceId,
};

/// The rows of `table` in which these expressions equal these keys of the changed row.
#[derive(Clone)]
pub struct Via {
    pub table: SourceId,
    pub equal: Vec<(Expr, Expr)>,
}

impl Via {
    pub fn fineness(&self, table: &Table) -> Fineness {
        Fineness::of(table, self.equal.iter().map(|(on, _)| on))
    }
}

/// The affected result rows are built from the rows that these find, and so lie within the slices
/// of those. There is one for each arm of a `UNION`.
pub type Fork = Vec<Via>;

/// Each way to a table under these rows, given that the affected ones have each expression equal to
/// its key.
pub fn find(rows: &Relation, equal: &[(Expr, Expr)]) -> Vec<Fork> {
    let with = |is_kept: &dyn Fn(&Expr) -> bool| -> Vec<(Expr, Expr)> {
        equal.iter().filter(|(on, _)| is_kept(on)).cloned().collect()
    };
    let below = |equal: &[(Expr, Expr)], id: SourceId, values: &[Expr]| -> Vec<(Expr, Expr)> {
        let inside = |(on, key): &(Expr, Expr)| Some((on.in_terms_of(id, values)?, key.clone()));
        equal.iter().filter_map(inside).collect()
    };
    match rows {
        _ if equal.is_empty() => Vec::new(),
        Relation::Scan(id) => {
            let equal = with(&|on| on.only_source() == Some(*id));
            Vec::from_iter((!equal.is_empty()).then(|| vec![Via { table: *id, equal }]))
        }
        Relation::Project { id, input, values } | Relation::Aggregate { id, input, values, .. } => {
            find(input, &below(equal, *id, values))
        }
        Relation::Filter { input, .. }
        | Relation::Window { input, .. }
        | Relation::Distinct { input, .. }
        | Relation::Sort { input, .. } => find(input, equal),
        Relation::Join { kind, sides, .. } => {
            // `coalesce(b.x, 0)` may equal a key in a row that no row of `b` has gone into.
            let strict = with(&|on| on.is_strict_in(&|_| true));
            let (left, right) = match kind {
                JoinKind::Inner => (equal, equal),
                JoinKind::Left => (equal, &strict[..]),
                JoinKind::Full => (&strict[..], &strict[..]),
                JoinKind::Semi | JoinKind::Anti => (equal, &[][..]),
            };
            [find(&sides[0], left), find(&sides[1], right)].concat()
        }
        Relation::SetOp { id, op, arms, .. } => {
            let of_outputs = with(&|on| on.only_source() == Some(*id));
            let in_arm = |arm: &Query| find(&arm.rows, &below(&of_outputs, *id, &arm.outputs));
            // The rows of EXCEPT and INTERSECT are all in the first arm.
            if *op != SetOp::Union {
                return in_arm(&arms[0]);
            }
            let firsts = arms.iter().map(|arm| in_arm(arm).into_iter().next());
            Vec::from_iter(firsts.collect::<Option<Vec<Fork>>>().map(|forks| forks.concat()))
        }
        _ => Vec::new(),
    }
}
