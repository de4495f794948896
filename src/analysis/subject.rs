//! What a result row is about, where its columns do not say: the source row or the group that it
//! comes from.
//!
//! ```sql
//! SELECT owner, balance FROM accounts WHERE balance < 0
//! ```
//!
//! The key of such a row is the whole of it, and so is another at each change of the balance. Its
//! grace must go on all the same, so the query gains a hidden column with `accounts.id`.
//! `sql/api/grace.sql` decides the same question when a rule is registered, to warn of one that has
//! no subject.

use super::{
    expr::{Expr, Form},
    tree::{From, Query, Select, SetOp, Sources},
};
use crate::value::Kind;

pub const LACKING: &str = "its rows are not known to come from a row with a key or from a \
    group, so a grace begins \
                           again whenever one of their columns changes. \
                           To mend it, give the rule a key";

/// Adds the subject, as text, to the end of the query's outputs. Says whether there is one.
pub fn expose(query: &mut Query, sources: &Sources) -> bool {
    let mut exposed = query.clone();
    let has_subject = add_output(&mut exposed, sources).is_some();
    if has_subject {
        *query = exposed;
    }
    has_subject
}

fn add_output(query: &mut Query, sources: &Sources) -> Option<Expr> {
    if matches!(query, Query::Values { .. })
        || matches!(query, Query::SetOp { op, all, .. } if !(*op == SetOp::Union && *all))
    {
        return None;
    }
    for (arm, select) in query.selects_mut().iter_mut().enumerate() {
        let mut parts = vec![Expr::verbatim(&arm.to_string(), Kind::Int)];
        parts.extend(identifying(select, sources)?.into_iter().map(without_scale));
        select.outputs.push(Expr::spelled(
            Form::Other,
            Kind::Unknown,
            ["ROW(", ", ", ")::text"],
            parts,
        ));
        select.names.push("subject".into());
    }
    query.columns().pop()
}

/// What tells its rows apart. A grand total has only one, and so needs nothing.
fn identifying(select: &mut Select, sources: &Sources) -> Option<Vec<Expr>> {
    if select.late_exprs().any(|expr| expr.has(|form| *form == Form::ReturnsSet)) {
        return None;
    }
    let parts = match &select.distinct {
        Some(on) if on.is_empty() => return None,
        Some(on) => on.clone(),
        None if select.is_grouped() => select.group.clone(),
        None => select.from.as_mut().map_or(Some(Vec::new()), |from| keys(from, sources))?,
    };
    // A second copy of a subquery would be a second use of its tables, under the same names.
    parts.iter().all(|part| part.subqueries().next().is_none()).then_some(parts)
}

fn keys(from: &mut From, sources: &Sources) -> Option<Vec<Expr>> {
    match from {
        From::Table { id, .. } => {
            let table = sources.table(*id)?;
            let key = table.primary_key.as_ref().or(table.keys.first())?;
            Some(key.iter().map(|&index| Expr::column(*id, index, Kind::Unknown)).collect())
        }
        From::Query { query, .. } => Some(vec![add_output(query, sources)?]),
        From::Join { sides, .. } => {
            Some([keys(&mut sides[0], sources)?, keys(&mut sides[1], sources)?].concat())
        }
        From::Function { .. } => None,
    }
}

/// A group of 1.0 and 1.00 is printed as whichever of them Postgres meets first.
fn without_scale(part: Expr) -> Expr {
    match part.kind {
        Kind::Numeric => Expr::spelled(
            Form::Other,
            Kind::Numeric,
            ["pg_catalog.trim_scale(", "", ")"],
            vec![part],
        ),
        _ => part,
    }
}
