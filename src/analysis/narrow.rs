//! Puts a slice's condition into the query, as deep as it will go.
//!
//! The outermost condition alone gives the right rows. The others repeat it where Postgres would
//! not take it by itself, and so would read whole tables: into the arms of `EXCEPT`, below a full
//! join, and into a grouped subquery that is joined to the slice's rows.
//!
//! ```sql
//! SELECT order_id FROM payment EXCEPT SELECT id FROM orders
//! ```
//!
//! For the slice of order 7, the first arm gains `WHERE order_id = 7` and the second `WHERE id =
//! 7`.

use super::{
    expr::{Expr, Form, equalities},
    facts::Facts,
    tree::{From, JoinKind, Query, Select, SetOp, SourceId},
};
use crate::value::Kind;

#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    Equal(&'a Expr),
    Between {
        /// The text before, between and after two uses of the value. It must not be true of NULL.
        pieces: [&'a str; 3],
        /// Postgres carries no range over an equality. At home it can use an index instead, but of
        /// these tables it would fetch all rows for each page.
        foreign: &'a [SourceId],
    },
    Null,
}

/// Keeps the rows in which `expr` is as wanted.
pub fn restrict(select: &mut Select, expr: &Expr, key: Wanted<'_>, facts: &Facts) {
    select.filter.extend(test(expr, key, facts));
    // An outer join also makes NULLs, where a subquery has no matching row. So `IS NULL` cannot be
    // pushed into the sides of a join.
    if matches!(key, Wanted::Null) && select.sources().len() > 1 {
        return;
    }
    let foreign = if let Wanted::Between { foreign, .. } = key { foreign } else { &[] };
    for equal in equal_to(expr, select, facts) {
        if !foreign.is_empty() {
            for (_, query) in select.subqueries_of_each_row() {
                restrict_correlated(query, &equal, key, facts);
            }
            for query in select.from.iter_mut().flat_map(From::laterals_mut) {
                restrict_correlated(query, &equal, key, facts);
            }
        }
        let is_join_key = equal.form == Form::Coalesce && full_join_on(&equal.args, select, facts);
        for column in if is_join_key { &equal.args[..] } else { std::slice::from_ref(&equal) } {
            let Some(found) = column.as_column() else { continue };
            match select.from.as_mut().and_then(|from| from.find_mut(found.source)) {
                Some(From::Query { query, .. }) => restrict_query(query, found.index, key, facts),
                Some(From::Table { id, filter }) if is_join_key || foreign.contains(id) => {
                    filter.extend(test(column, key, facts))
                }
                _ => {}
            }
        }
    }
}

/// Restricts a subquery that has only rows in which some column equals `outer`.
fn restrict_correlated(query: &mut Query, outer: &Expr, key: Wanted<'_>, facts: &Facts) {
    for select in query.selects_mut() {
        let sources = select.sources();
        let mut pairs = equalities(&select.filter, facts).into_iter();
        let own = pairs.find(|(own, other)| *other == outer && own.mentions(&sources));
        if let Some(own) = own.map(|(own, _)| own.clone()) {
            restrict(select, &own, key, facts);
        }
    }
}

fn restrict_query(query: &mut Query, index: usize, key: Wanted<'_>, facts: &Facts) {
    if query.columns()[index].kind == Kind::Unknown {
        return;
    }
    for select in query.selects_mut() {
        let output = select.outputs[index].clone();
        if !select.can_push_through(&output) {
            continue;
        }
        if output.form == Form::Literal(None) && !matches!(key, Wanted::Null) {
            select.filter.push(never());
        } else {
            restrict(select, &output, key, facts);
        }
    }
}

fn never() -> Expr {
    Expr::verbatim("false", Kind::Bool)
}

pub fn test(expr: &Expr, key: Wanted<'_>, facts: &Facts) -> Option<Expr> {
    Some(match key {
        Wanted::Equal(key) => {
            let equals = format!(" {} ", facts.equality_sql(expr.kind)?);
            Expr::spelled(
                Form::Other,
                Kind::Bool,
                ["", &equals, ""],
                vec![expr.clone(), key.clone()],
            )
        }
        Wanted::Between { pieces, .. } => {
            Expr::spelled(Form::Other, Kind::Bool, pieces, vec![expr.clone(); 2])
        }
        Wanted::Null => {
            Expr::spelled(Form::Other, Kind::Bool, ["", "", " IS NULL"], vec![expr.clone()])
        }
    })
}

/// Pairs `(a, b)` where a row of `b`'s source affects the result only if `b = a`. An inner equality
/// gives both directions; a left join's `ON` gives only the one into its nullable side.
fn implications<'a>(select: &'a Select, facts: &Facts) -> Vec<(&'a Expr, &'a Expr)> {
    let mut pairs =
        equalities(select.filter.iter().chain(select.from.iter().flat_map(From::conjuncts)), facts);
    for item in select.items() {
        if let From::Join { kind: JoinKind::Left, sides, on } = item {
            let nullable = sides[1].sources();
            let inward = |(a, b): &(&Expr, &Expr)| {
                a.as_column().is_some() && !a.mentions(&nullable) && b.mentions(&nullable)
            };
            pairs.extend(
                equalities(on, facts)
                    .into_iter()
                    .filter(inward)
                    .filter(|(_, b)| b.as_column().is_some()),
            );
        }
    }
    pairs
}

fn equal_to(expr: &Expr, select: &Select, facts: &Facts) -> Vec<Expr> {
    let pairs = implications(select, facts);
    let mut equal = vec![expr.peeled().clone()];
    while let Some((_, more)) = pairs.iter().find(|(a, b)| equal.contains(a) && !equal.contains(b))
    {
        equal.push((*more).clone());
    }
    equal
}

fn full_join_on(pair: &[Expr], select: &Select, facts: &Facts) -> bool {
    let [a, b] = pair else { return false };
    select.items().iter().any(|item| match item {
        From::Join { kind: JoinKind::Full, sides, on } => {
            let from_side = |column: &Expr| {
                sides.iter().position(|side| {
                    side.id().is_some() && side.id() == column.as_column().map(|c| c.source)
                })
            };
            from_side(a).zip(from_side(b)).is_some_and(|(a, b)| a != b)
                && equalities(on, facts).contains(&(a.peeled(), b.peeled()))
        }
        _ => false,
    })
}

/// Follows [`restrict`]. `whole` is the query as it was before.
pub fn finish(select: &mut Select, whole: &Select, facts: &Facts) {
    correlate(select, whole, facts);
    select.from.iter_mut().for_each(drop_empty_arms);
}

/// So that a view over a hundred tenants is planned, and locked, for only the one that has changed.
fn drop_empty_arms(from: &mut From) {
    let query = match from {
        From::Query { query, .. } => query,
        From::Join { sides, .. } => return sides.iter_mut().for_each(drop_empty_arms),
        From::Table { .. } | From::Function { .. } => return,
    };
    if let Query::SetOp { id, op: SetOp::Union, all: true, arms } = query
        && let Some(empty) = arms.iter().position(|arm| arm.filter.contains(&never()))
    {
        // An arm that has no rows still has its say in the types of the columns.
        let mut pairs = arms[0].outputs.iter().zip(&arms[1].outputs);
        if pairs.all(|(a, b)| a == b || (a.kind == b.kind && a.kind != Kind::Unknown)) {
            *query = Query::Select(Box::new(Select { id: *id, ..arms[1 - empty].clone() }));
        }
    }
    query.selects_mut().iter_mut().flat_map(|select| &mut select.from).for_each(drop_empty_arms);
}

/// Makes each subquery that combines rows (see `Select::meetings`), and that the slice has not
/// narrowed yet, run for the rows that it is joined to rather than for its whole table.
fn correlate(select: &mut Select, whole: &Select, facts: &Facts) {
    let pairs: Vec<(Expr, Expr)> =
        implications(select, facts).into_iter().map(|(a, b)| (a.clone(), b.clone())).collect();
    if let (Some(from), Some(whole)) = (&mut select.from, &whole.from) {
        correlate_from(from, whole, &[], &pairs, facts);
    }
    select.filter.iter_mut().for_each(|conjunct| correlate_regrouping(conjunct, facts));
}

/// The same within `x IN (SELECT unnest(array_agg(…)) …)`, which is an `EXISTS` by now.
fn correlate_regrouping(expr: &mut Expr, facts: &Facts) {
    expr.args.iter_mut().for_each(|arg| correlate_regrouping(arg, facts));
    let Form::Sublink(_, query) = &mut expr.form else { return };
    for select in query.selects_mut() {
        if !select.blocks().iter().any(|block| block.regroups) {
            continue;
        }
        let whole = select.clone();
        let own = whole.sources();
        for (inside, outside) in equalities(&whole.filter, facts) {
            if inside.mentions(&own) && !outside.mentions(&own) {
                restrict(select, inside, Wanted::Equal(outside), facts);
            }
        }
        correlate(select, &whole, facts);
    }
}

fn correlate_from(
    from: &mut From,
    whole: &From,
    before: &[SourceId],
    pairs: &[(Expr, Expr)],
    facts: &Facts,
) {
    match (from, whole) {
        (
            From::Join { kind: JoinKind::Inner | JoinKind::Left, sides, .. },
            From::Join { sides: whole, .. },
        ) => {
            correlate_from(&mut sides[0], &whole[0], &[], pairs, facts);
            correlate_from(&mut sides[1], &whole[1], &whole[0].sources(), pairs, facts);
        }
        (From::Query { query, lateral }, From::Query { query: whole, .. }) => {
            let opaque = query
                .selects()
                .iter()
                .flat_map(Select::blocks)
                .any(|block| !block.meetings().is_empty())
                || query.selects().len() > 1;
            if opaque && query == whole {
                for (outside, own) in pairs {
                    if let (Some(a), Some(b)) = (outside.as_column(), own.as_column())
                        && before.contains(&a.source)
                        && b.source == query.id()
                    {
                        restrict_query(query, b.index, Wanted::Equal(outside), facts);
                        *lateral = true;
                    }
                }
            }
            for (select, whole) in query.selects_mut().iter_mut().zip(whole.selects()) {
                correlate(select, whole, facts);
            }
        }
        _ => {}
    }
}
