//! A left join is an inner one if its rows without a match are filtered out, and a `NOT EXISTS` if
//! only those are kept.
//!
//! ```sql
//! SELECT o.id, p.id FROM orders o LEFT JOIN payment p ON p.order_id = o.id WHERE p.id IS NULL
//! SELECT o.id, NULL FROM orders o WHERE NOT EXISTS (SELECT FROM payment p WHERE p.order_id = o.id)
//! ```

use std::collections::BTreeMap;

use super::preserved;
use crate::{
    planner::properties::nullability::Nullability,
    query::{
        algebra::{Expr, Form, JoinKind, Query, Reference, Relation},
        build,
        facts::Facts,
        sources::{SourceId, Sources},
    },
    value::Kind,
};

pub fn run(query: &mut Query, sources: &mut Sources, facts: &Facts) {
    query.visit_mut(&mut |node| make_inner(node, Nullability { sources, facts }));

    // A NULL anywhere else would change what it is in: its collation, its equivalences, or when it
    // fails.
    let computed = query.outputs.iter().filter(|output| null_for(output, sources, facts).is_none());
    let uses = count_uses(computed.flat_map(Expr::all_parts).chain(query.rows.all_parts()));
    let mut unmatched = Vec::new();
    query.visit_mut(&mut |node| {
        let Relation::Filter { input, conjuncts } = node else { return };
        conjuncts.retain(|test| {
            let gone = make_anti(input, test, &uses, Nullability { sources, facts });
            gone.map(|gone| unmatched.extend(gone)).is_none()
        });
        *node = build::filter(std::mem::take(input), std::mem::take(conjuncts));
    });
    for output in query.outputs.iter_mut().filter(|output| output.mentions(&unmatched)) {
        *output = null_for(output, sources, facts).expect("any other would have kept its join");
    }
}

/// A NULL of the output's type, if that is a column of a table.
fn null_for(output: &Expr, sources: &Sources, facts: &Facts) -> Option<Expr> {
    let Form::Column(column) = output.form else { return None };
    let of = facts.base_type(sources.table_column(column)?.type_oid)?;
    Some(build::null_of(of.name(), output.kind))
}

fn make_inner(node: &mut Relation, nulls: Nullability<'_>) {
    if let Relation::Join { kind: kind @ JoinKind::Left, sides, on } = node
        && on.is_empty()
        && has_one_row(&sides[1])
    {
        *kind = JoinKind::Inner;
    }
    if !matches!(node, Relation::Filter { .. } | Relation::Join { kind: JoinKind::Inner, .. }) {
        return;
    }
    let (inputs, conjuncts) = node.parts_mut();
    let keeps_only_matches = |join: &Relation| {
        let Relation::Join { kind: JoinKind::Left, sides, .. } = join else { return false };
        let right = sides[1].visible();
        let mut tests = conjuncts.iter().filter(|test| test.mentions(&right));
        tests.any(|test| nulls.rejects(test, &|column| right.contains(&column.source)))
    };
    for input in inputs {
        while let Some(Relation::Join { kind, .. }) = preserved::find(input, &keeps_only_matches) {
            *kind = JoinKind::Inner;
        }
    }
}

fn has_one_row(rows: &Relation) -> bool {
    match rows {
        Relation::Aggregate { keys, .. } => keys.is_empty(),
        Relation::Project { input, .. } => !rows.multiplies_rows() && has_one_row(input),
        _ => false,
    }
}

fn count_uses<'a>(parts: impl IntoIterator<Item = &'a Expr>) -> BTreeMap<Reference, usize> {
    let mut uses = BTreeMap::new();
    for reference in parts.into_iter().filter_map(Expr::reference) {
        *uses.entry(reference).or_default() += 1;
    }
    uses
}

/// If `test` says that a left join among these rows has found nothing, that join takes its place.
/// Gives the sources of its right side, which nothing else may use.
fn make_anti(
    rows: &mut Relation,
    test: &Expr,
    uses: &BTreeMap<Reference, usize>,
    nulls: Nullability<'_>,
) -> Option<Vec<SourceId>> {
    let (Form::IsNull { negated: false }, [tested]) = (&test.form, &test.args[..]) else {
        return None;
    };
    // A row IS NULL if all of its fields are.
    let column = tested.as_column().filter(|_| tested.kind != Kind::Unknown)?;
    let join = preserved::find(rows, &|node| {
        matches!(node, Relation::Join { kind: JoinKind::Left, sides, .. }
            if sides[1].visible().contains(&column.source))
    })?;
    let Relation::Join { sides, on, .. } = join else { return None };
    let matches = build::filter(sides[1].clone(), on.clone());
    let own = matches.visible();
    let inside = count_uses(matches.all_parts().into_iter().chain(test.all_parts()));
    let is_used_outside = |(reference, count): (&Reference, &usize)| {
        own.contains(&reference.0) && inside.get(reference).is_none_or(|inside| inside < count)
    };
    if uses.iter().any(is_used_outside) || !nulls.never_null(&matches).contains(&column) {
        return None;
    }
    *join = build::filter(std::mem::take(&mut sides[0]), [build::not(build::exists(matches))]);
    Some(own)
}
