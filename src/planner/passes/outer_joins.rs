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
        sources::{Column, Sources},
    },
    value::Kind,
};

pub fn run(query: &mut Query, sources: &mut Sources, facts: &Facts) {
    query.visit_mut(&mut |node| make_inner(node, Nullability { sources, facts }));

    let uses = count_uses(query.all_parts());
    let mut nulls = BTreeMap::new();
    query.visit_mut(&mut |node| {
        let Relation::Filter { input, conjuncts } = node else { return };
        conjuncts.retain(|test| {
            make_anti(input, test, &uses, sources, facts).map(|own| nulls.extend(own)).is_none()
        });
        *node = build::filter(std::mem::take(input), std::mem::take(conjuncts));
    });
    query.rewrite(&mut |expr| nulls.get(&expr.reference()?).cloned());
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
/// Gives a NULL for each column of the right side that the rest of the query uses.
fn make_anti(
    rows: &mut Relation,
    test: &Expr,
    uses: &BTreeMap<Reference, usize>,
    sources: &mut Sources,
    facts: &Facts,
) -> Option<Vec<(Reference, Expr)>> {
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
    if !(Nullability { sources, facts }).never_null(&matches).contains(&column) {
        return None;
    }

    let own = matches.visible();
    let inside = count_uses(matches.all_parts().into_iter().chain(test.all_parts()));
    let is_used_outside = |(reference, count): &(&Reference, &usize)| {
        own.contains(&reference.0) && inside.get(reference).is_none_or(|inside| inside < count)
    };
    let null = |(&reference @ (source, index), _): (&Reference, &usize)| {
        let column = sources.table_column(Column { source, index: index? })?;
        let of = facts.base_type(column.type_oid)?.name();
        Some((reference, build::null_of(of, facts.kind_of_column(column))))
    };
    let nulls: Vec<_> = uses.iter().filter(is_used_outside).map(null).collect::<Option<_>>()?;
    let mut matches = Query { rows: matches, outputs: Vec::new() };
    if !nulls.is_empty() {
        matches = build::twin(&matches, sources);
    }
    *join = build::filter(std::mem::take(&mut sides[0]), [build::not(build::exists(matches.rows))]);
    Some(nulls)
}
