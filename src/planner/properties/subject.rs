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

use crate::{
    query::{
        algebra::{Expr, JoinKind, Query, Relation, SetOp},
        build,
        sources::Sources,
        syntax::CallClass,
    },
    value::Kind,
};

pub const LACKING: &str = "its rows are not known to come from a row with a key or from a group, so \
     a grace begins again whenever one of their columns changes. To mend it, give the rule a key";

/// Adds the subject, as text, to the end of the query's outputs. Says whether there is one.
pub fn expose(query: &mut Query, sources: &Sources) -> bool {
    let mut exposed = query.clone();
    add_output(&mut exposed, 0, sources).map(|()| *query = exposed).is_some()
}

/// `arm` tells the rows of one arm of a `UNION ALL` from those of the other.
fn add_output(query: &mut Query, arm: usize, sources: &Sources) -> Option<()> {
    let parts = identifying(&mut query.rows, sources)?.into_iter().map(without_scale);
    query.outputs.push(build::row_text([build::number(arm)].into_iter().chain(parts).collect()));
    Some(())
}

/// What tells these rows apart. A grand total has only one, and so needs nothing.
fn identifying(rows: &mut Relation, sources: &Sources) -> Option<Vec<Expr>> {
    let columns = rows.columns();
    match rows {
        _ if rows.multiplies_rows() => None,
        Relation::Unit => Some(Vec::new()),
        Relation::Scan(id) => {
            let table = sources.table(*id)?;
            let key = table.primary_key.as_ref().or(table.keys.first())?;
            Some(key.iter().map(|&index| Expr::column(*id, index, Kind::Unknown)).collect())
        }
        Relation::Aggregate { keys, .. } => {
            Some(keys.iter().map(|&key| columns[key].clone()).collect())
        }
        Relation::Distinct { on, order: Some(_), .. } => Some(on.clone()),
        Relation::SetOp { op: SetOp::Union, all: true, arms, .. } => {
            arms.iter_mut().enumerate().try_for_each(|(n, arm)| add_output(arm, n, sources))?;
            Some(rows.columns().split_off(columns.len()))
        }
        Relation::Join { kind: JoinKind::Semi | JoinKind::Anti, sides, .. } => {
            identifying(&mut sides[0], sources)
        }
        Relation::Join { sides, .. } => Some(
            [identifying(&mut sides[0], sources)?, identifying(&mut sides[1], sources)?].concat(),
        ),
        Relation::Filter { input, .. }
        | Relation::Project { input, .. }
        | Relation::Window { input, .. }
        | Relation::Sort { input, .. }
        | Relation::Limit { input, .. } => identifying(input, sources),
        _ => None,
    }
}

/// A group of 1.0 and 1.00 is printed as whichever of them Postgres meets first.
fn without_scale(part: Expr) -> Expr {
    match part.kind {
        Kind::Numeric => build::call("trim_scale", CallClass::Pure, Kind::Numeric, vec![part]),
        _ => part,
    }
}
