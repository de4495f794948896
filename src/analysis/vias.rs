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

use super::{
    expr::Expr,
    ties::Tie,
    tree::{From, JoinKind, Query, Select, SetOp, SourceId},
};

/// The rows of `table` in which these expressions equal these keys of the changed row.
#[derive(Clone)]
pub struct Via {
    pub table: SourceId,
    pub equal: Vec<(Expr, Expr)>,
}

/// The affected result rows are built from the rows that these find, and so lie within the slices
/// of those. There is one for each arm of a `UNION`.
pub type Fork = Vec<Via>;

/// Each way from these ties to the tables under `from`.
pub fn find(ties: &[Tie], from: &From) -> Vec<Fork> {
    let strict = ties.iter().filter(|tie| tie.strict);
    within(from, &strict.map(|tie| (tie.on.clone(), tie.key.clone())).collect::<Vec<_>>())
}

fn within(from: &From, equal: &[(Expr, Expr)]) -> Vec<Fork> {
    let of_source = |id: SourceId| -> Vec<(Expr, Expr)> {
        equal.iter().filter(|(on, _)| on.only_source() == Some(id)).cloned().collect()
    };
    match from {
        _ if equal.is_empty() => Vec::new(),
        From::Table { id, .. } => {
            let equal = of_source(*id);
            Vec::from_iter((!equal.is_empty()).then(|| vec![Via { table: *id, equal }]))
        }
        From::Function { .. } => Vec::new(),
        From::Query { query, .. } => within_query(query, &of_source(query.id())),
        From::Join { kind, sides, .. } => {
            // `coalesce(b.x, 0)` may equal a key in a row that no row of `b` has gone into.
            let strict: Vec<_> = equal.iter().filter(|(on, _)| on.is_strict()).cloned().collect();
            let left = if *kind == JoinKind::Full { &strict } else { equal };
            let right = if *kind == JoinKind::Inner { equal } else { &strict };
            [within(&sides[0], left), within(&sides[1], right)].concat()
        }
    }
}

fn within_query(query: &Query, equal: &[(Expr, Expr)]) -> Vec<Fork> {
    let in_arm = |select: &Select| {
        let inside = |(on, key): &(Expr, Expr)| Some((on.in_terms_of(select)?, key.clone()));
        let equal: Vec<_> = equal.iter().filter_map(inside).collect();
        let from = select.from.as_ref().filter(|_| select.limit.is_empty());
        from.map(|from| within(from, &equal)).unwrap_or_default()
    };
    match query {
        Query::SetOp { op: SetOp::Union, arms, .. } => {
            let firsts = arms.iter().map(|arm| in_arm(arm).into_iter().next());
            Vec::from_iter(firsts.collect::<Option<Vec<Fork>>>().map(|forks| forks.concat()))
        }
        // The rows of EXCEPT and INTERSECT are all in the first arm.
        _ => query.selects().first().map(in_arm).unwrap_or_default(),
    }
}
