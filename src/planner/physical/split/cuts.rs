//! The places at which a query can be cut, so that all of its tables are on the inner side.
//!
//! ```sql
//! SELECT sum(total) FROM orders WHERE total < 0 HAVING sum(total) < -100
//! SELECT sum(c1) FROM (SELECT total AS c1 FROM orders WHERE total < 0) HAVING sum(c1) < -100
//! ```
//!
//! The first is written as the second, and then cut at its subquery.

use crate::{
    lists::intern,
    query::{
        algebra::{Expr, JoinKind, Query, Relation},
        build,
        sources::{SourceId, Sources},
    },
};

/// The name by which the last step reads the inner rows.
pub const INNER: &str = "_inner";

pub struct Cut {
    pub inner: Query,
    /// The whole query, with [`INNER`] in its place.
    pub outer: Query,
    /// `inner` is made of several queries.
    pub is_stacked: bool,
}

impl Cut {
    pub fn is_usable(&self) -> bool {
        self.outer.tables().is_empty() && can_be_inner(&self.inner)
    }
}

/// The outermost come first, since they have the fewest inner rows.
pub fn all(query: &Query, sources: &mut Sources) -> Vec<Cut> {
    let joined: Vec<SourceId> =
        query.rows.spine().into_iter().filter_map(Relation::table).collect();
    let mut cuts = Vec::new();
    for rows in query.nodes().into_iter().filter_map(inner_side) {
        let tables = rows.tables();
        if !tables.is_empty() && joined.iter().all(|table| tables.contains(table)) {
            let mut outer = query.clone();
            let inner = take_out(&mut outer, rows, sources.add("inner"), &|_| INNER.into());
            cuts.extend(inner.map(|inner| Cut { inner, outer, is_stacked: false }));
        }
    }
    cuts.extend(at_shared_cte(query, sources));
    cuts
}

/// What would be the inner rows of a cut at this operator: its groups if it makes any, and else the
/// rows that it combines.
pub fn inner_side(node: &Relation) -> Option<&Relation> {
    match node {
        Relation::Filter { input, .. } if input.has_groups() => Some(node),
        _ if node.has_groups() => Some(node),
        _ if node.combines_rows() => {
            node.spine().into_iter().skip(1).find(|own| !matches!(own, Relation::Sort { .. }))
        }
        _ => None,
    }
}

/// An inner query must stand by itself, and be able to have fewer rows than its tables do.
pub fn can_be_inner(query: &Query) -> bool {
    let reduces = |node: &Relation| {
        picks_rows(node) || matches!(node, Relation::Aggregate { .. } | Relation::SetOp { .. })
    };
    query.outer_sources().is_empty() && query.nodes().into_iter().any(reduces)
}

pub fn picks_rows(node: &Relation) -> bool {
    !node.conjuncts().is_empty()
        || matches!(node, Relation::Join { kind, .. } if kind.is_semi_or_anti())
}

/// Puts the source `id` in place of these rows, and gives the query for all that `outer` uses of
/// them. That includes its subqueries that are a function of one such row. `sql` is told how many
/// columns that makes.
pub fn take_out(
    outer: &mut Query,
    rows: &Relation,
    id: SourceId,
    sql: &dyn Fn(usize) -> String,
) -> Option<Query> {
    let put = |outer: &mut Query, is_replaced: &dyn Fn(&Relation) -> bool, width| {
        outer.visit_mut(&mut |node| {
            if is_replaced(node) {
                *node = Relation::Given { id, sql: sql(width) };
            }
        });
    };
    put(outer, &|node| node == rows, 0);
    // An outer join would make NULL of such a subquery's value.
    let adds_nulls = |node: &&Relation| {
        matches!(node, Relation::Join { kind: JoinKind::Left | JoinKind::Full, .. })
    };
    let may_move_subqueries = !outer.rows.spine().iter().any(adds_nulls);
    let own = rows.visible();
    let mut outputs: Vec<Expr> = Vec::new();
    outer.rewrite(&mut |expr| {
        let is_apart = |query: &Query| may_move_subqueries && query.node(id).is_none();
        let is_movable = expr.reference().is_some() || expr.subquery().is_some_and(is_apart);
        let used = is_movable.then(|| expr.outer_sources())?;
        if used.is_empty() || !used.iter().all(|source| own.contains(source)) {
            return None;
        }
        Some(Expr::column(id, intern(&mut outputs, expr.clone()), expr.kind))
    });
    outputs.extend(outputs.is_empty().then(build::blank));
    put(outer, &|node| node.id() == Some(id), outputs.len());
    let has_whole_row = outputs.iter().any(|output| matches!(output.reference(), Some((_, None))));
    (!has_whole_row).then(|| Query { rows: rows.clone(), outputs })
}

/// At a CTE that is used more than once, as for a figure and for the rows behind it.
fn at_shared_cte(query: &Query, sources: &Sources) -> Option<Cut> {
    let nodes = query.nodes();
    let cte =
        sources[nodes.iter().filter_map(|node| node.id()).find(|&id| sources.is_shared(id))?].cte;
    let is_use = |node: &Relation| node.id().is_some_and(|id| sources[id].cte == cte);
    let uses: Vec<&Relation> = nodes.into_iter().filter(|node| is_use(node)).collect();

    // Each use has had the values that it does not need made blank.
    let is_blank = |own: &Relation, index: usize| own.values()[index] == build::blank();
    let width = uses[0].values().len();
    let serves_all = |own: &&&Relation| {
        (0..width)
            .all(|index| !is_blank(own, index) || uses.iter().all(|other| is_blank(other, index)))
    };
    let inner = build::all_columns((*uses.iter().find(serves_all).filter(|_| width > 0)?).clone());
    let mut outer = query.clone();
    outer.visit_mut(&mut |node| {
        if let Some(id) = node.id().filter(|_| is_use(node)) {
            *node = Relation::Given { id, sql: INNER.into() };
        }
    });
    Some(Cut { inner, outer, is_stacked: false })
}
