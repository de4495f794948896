//! The places at which a query can be cut, so that all of its tables are on the inner side.
//!
//! ```sql
//! SELECT sum(total) FROM orders WHERE total < 0 HAVING sum(total) < -100
//! SELECT sum(c1) FROM (SELECT total AS c1 FROM orders WHERE total < 0) HAVING sum(c1) < -100
//! ```
//!
//! The first is written as the second, and then cut at its subquery.

use super::stack;
use crate::{
    analysis::{
        expr::{Expr, Form},
        prune::blank,
        tree::{From, Query, Select, SourceId, Sources},
    },
    value::Kind,
};

pub struct Cut {
    pub inner: Query,
    /// The whole query, with `_inner` in its place.
    pub outer: Select,
    /// `inner` is made of several queries.
    pub is_stacked: bool,
}

/// The outermost come first, since they have the fewest inner rows.
pub fn cuts(root: &Select, sources: &mut Sources) -> Vec<Cut> {
    let table_count = root.tables().len();
    let mut cuts = Vec::new();
    for block in root.blocks() {
        if !block.meetings().is_empty() && block.tables().len() == table_count {
            cuts.extend(within(root, block.id, sources.add("inner", None, false)));
        }
    }
    cuts.extend(at_shared_cte(root, sources));
    cuts.extend(stack::cut(root, sources));
    cuts.retain(|cut| cut.outer.tables().is_empty() && can_be_inner(&cut.inner));
    cuts
}

pub fn can_be_inner(query: &Query) -> bool {
    let selects = query.selects();
    !selects.iter().any(Select::is_correlated)
        && (selects.len() > 1 || selects.iter().flat_map(Select::blocks).any(picks_rows))
}

/// Whether it can have fewer rows than its tables do.
fn picks_rows(block: &Select) -> bool {
    let has_set_op = |item: &&From| matches!(item, From::Query { query: Query::SetOp { .. }, .. });
    block.all_conjuncts().next().is_some()
        || block.is_grouped()
        || block.items().iter().any(has_set_op)
}

fn within(root: &Select, block: SourceId, id: SourceId) -> Option<Cut> {
    let mut outer = root.clone();
    let inner = Query::Select(Box::new(take_out(&mut outer, block, id)?));
    Some(Cut { inner, outer, is_stacked: false })
}

/// Cuts one block of `outer`, and gives its inner side this `id`.
pub fn take_out(outer: &mut Select, block: SourceId, id: SourceId) -> Option<Select> {
    let mut inner = None;
    outer.visit_mut(&mut |select| {
        if select.id == block {
            inner = hoist(select, id);
        }
    });
    inner
}

pub fn replace(outer: &mut Select, id: SourceId, by: &From) {
    outer.visit_mut(&mut |select| {
        if let Some(item) = select.from.as_mut().and_then(|from| from.find_mut(id)) {
            item.clone_from(by);
        }
    });
}

/// Takes out its `FROM` and `WHERE`, and its groups if it has a `GROUP BY`.
fn hoist(select: &mut Select, id: SourceId) -> Option<Select> {
    let has_groups = !select.group.is_empty();
    let is_total = select.is_grouped() && !has_groups;
    let mut inner = Select {
        from: select.from.take(),
        filter: std::mem::take(&mut select.filter),
        group: std::mem::take(&mut select.group),
        having: select.having.take_if(|_| has_groups),
        ..Select::empty(id)
    };
    for expr in select.late_exprs_mut() {
        lift(expr, &mut inner, is_total)?;
    }
    if inner.outputs.is_empty() {
        inner.outputs.push(blank());
    }
    select.from = Some(stand_in(id, "_inner", inner.outputs.len()));
    Some(inner)
}

/// Makes an output of `inner` of each part that needs its tables. `is_total` says that the
/// expression has one value for all rows.
fn lift(expr: &mut Expr, inner: &mut Select, is_total: bool) -> Option<()> {
    let has_groups = !inner.group.is_empty();
    let is_late = |form: &Form| {
        matches!(form, Form::Window { .. } | Form::ReturnsSet)
            || (*form == Form::Aggregate && !has_groups)
    };
    let is_lifted = match expr.form {
        Form::WholeRow(_) => return None,
        Form::Sublink(..) if is_total || expr.has(is_late) => return None,
        Form::Column(_) | Form::Sublink(..) => true,
        Form::Aggregate => has_groups,
        _ => inner.group.contains(expr),
    };
    if !is_lifted {
        let is_total = is_total && expr.form != Form::Aggregate;
        return expr.args.iter_mut().try_for_each(|arg| lift(arg, inner, is_total));
    }
    let index = inner.outputs.iter().position(|output| output == expr).unwrap_or_else(|| {
        inner.outputs.push(expr.clone());
        inner.outputs.len() - 1
    });
    *expr = Expr::column(inner.id, index, expr.kind);
    Some(())
}

pub fn stand_in(id: SourceId, rows: &str, width: usize) -> From {
    let columns = (1..=width).map(|n| format!("c{n}")).collect();
    From::Function { id, call: Expr::verbatim(rows, Kind::Unknown), ordinality: false, columns }
}

/// At a CTE that is used more than once, as for a figure and for the rows behind it.
fn at_shared_cte(root: &Select, sources: &Sources) -> Option<Cut> {
    let subqueries =
        root.blocks().into_iter().flat_map(Select::items).filter_map(|item| match item {
            From::Query { query, .. } => Some((sources[query.id()].cte?, query)),
            _ => None,
        });
    let subqueries: Vec<(SourceId, &Query)> = subqueries.collect();
    let uses_of =
        |cte| subqueries.iter().filter(move |(own, _)| *own == cte).map(|(_, query)| *query);
    let (cte, _) = *subqueries.iter().find(|(cte, _)| uses_of(*cte).count() > 1)?;

    // Each use has had the outputs that it does not need blanked.
    let is_blank =
        |query: &Query, i: usize| query.selects().iter().all(|arm| arm.outputs[i] == blank());
    let width = uses_of(cte).next()?.columns().len();
    let serves_all = |query: &&Query| {
        (0..width).all(|i| !is_blank(query, i) || uses_of(cte).all(|other| is_blank(other, i)))
    };
    let inner = uses_of(cte).find(serves_all).filter(|_| width > 0)?.clone();
    let mut outer = root.clone();
    for id in uses_of(cte).map(Query::id) {
        replace(&mut outer, id, &stand_in(id, "_inner", width));
    }
    Some(Cut { inner, outer, is_stacked: false })
}
