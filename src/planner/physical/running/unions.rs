//! Writes rows that have a `UNION ALL` in them as several relations that have none.
//!
//! ```sql
//! SELECT * FROM (SELECT n FROM a UNION ALL SELECT n FROM b) u JOIN c USING (n)
//! ```
//!
//! This is the rows of `a JOIN c`, and those of `b JOIN c`. In each, a projection of the arm's
//! outputs stands in the union's place.

use super::Flat;
use crate::{
    query::{
        algebra::{Expr, JoinKind, Query, Relation, SetOp},
        build,
        sources::Sources,
    },
    value::Kind,
};

const MAX_BRANCHES: usize = 16;

pub fn branches(node: &Relation, sources: &Sources) -> Flat<Vec<Relation>> {
    let passed_on = match node {
        Relation::SetOp { id, op: SetOp::Union, all: true, arms } => {
            if !arms[0].outputs.iter().zip(&arms[1].outputs).all(|pair| are_alike(pair, sources)) {
                return Err("the arms of its UNION ALL differ in a type or a collation");
            }
            let mut all = Vec::new();
            for Query { rows, outputs } in &**arms {
                let project = |rows| build::project(*id, Query { rows, outputs: outputs.clone() });
                all.extend(branches(rows, sources)?.into_iter().map(project));
            }
            return few(all);
        }
        Relation::Join { kind: JoinKind::Inner, .. } => 2,
        Relation::Join { kind: JoinKind::Full, .. } => 0,
        Relation::Join { .. }
        | Relation::Filter { .. }
        | Relation::Project { .. }
        | Relation::Sort { .. } => 1,
        _ => 0,
    };
    let mut all = vec![node.clone()];
    for (position, input) in node.inputs().into_iter().enumerate().take(passed_on) {
        let inputs = branches(input, sources)?;
        let pairs = all.iter().flat_map(|own| inputs.iter().map(move |input| (own.clone(), input)));
        let with_input = |(mut own, input): (Relation, &Relation)| {
            own.parts_mut().0[position].clone_from(input);
            own
        };
        all = few(pairs.map(with_input).collect())?;
    }
    Ok(all)
}

fn few(all: Vec<Relation>) -> Flat<Vec<Relation>> {
    (all.len() <= MAX_BRANCHES).then_some(all).ok_or("its UNION ALL has too many arms")
}

/// Whether the union leaves the values of both as they are.
fn are_alike((a, b): (&Expr, &Expr), sources: &Sources) -> bool {
    let mut columns = sources.tables().flat_map(|table| &table.columns);
    match a.kind {
        Kind::Unknown => [a, b].iter().all(|own| **own == build::blank()),
        Kind::Text | Kind::Char if columns.any(|column| column.collation.is_some()) => false,
        kind => kind == b.kind,
    }
}
