//! Writes the members of some groups as a join, which equivalences can pass in both directions.
//!
//! ```sql
//! SELECT unnest(array_agg(id)) FROM artist GROUP BY name HAVING count(*) > 1
//! SELECT m.id FROM artist m JOIN (SELECT name FROM artist GROUP BY name HAVING count(*) > 1) g
//!   ON m.name = g.name
//! ```
//!
//! NULL names make a group too, and so get an arm of their own, in which `name IS NULL` stands for
//! the key.

use super::preserved;
use crate::{
    lists::{intern, subsets},
    planner::properties::nullability::Nullability,
    query::{
        algebra::{Expr, JoinKind, Query, Relation},
        build,
        facts::Facts,
        sources::Sources,
        syntax::{ArgRole, Builtin},
    },
};

const MAX_NULLABLE: usize = 2;

pub fn run(query: &mut Query, sources: &mut Sources, facts: &Facts) {
    // At the top, the group is a slice like any other.
    let top = query.rows.spine().into_iter().find_map(Relation::id);
    query.visit_mut(&mut |node| {
        let unnested = Unnested::of(node, facts).filter(|_| node.id() != top);
        if let Some(joined) = unnested.and_then(|unnested| unnested.as_join(sources, facts)) {
            *node = joined;
        }
    });
}

/// A projection that gives the values of each group back.
struct Unnested<'a> {
    project: &'a Relation,
    /// Of the `unnest` among its values.
    position: usize,
    aggregate: &'a Relation,
    /// What `array_agg` collects.
    member: &'a Expr,
    is_distinct: bool,
}

impl<'a> Unnested<'a> {
    fn of(project: &'a Relation, facts: &Facts) -> Option<Self> {
        let Relation::Project { input, values, .. } = project else { return None };
        let position = values.iter().position(Expr::returns_set)?;
        let ([array], Some(Builtin::Unnest)) =
            (&values[position].args[..], values[position].function())
        else {
            return None;
        };
        let array = array.as_column()?;
        let aggregate =
            input.spine().into_iter().find(|own| !matches!(own, Relation::Filter { .. }))?;
        let Relation::Aggregate { id, values: computed, keys, .. } = aggregate else { return None };
        let call = computed.get(array.index).filter(|_| *id == array.source)?;
        let member = call.args.first().filter(|own| own.kind.is_exact() && own.is_plain())?;
        let has_equality = |key: &Expr| key.is_plain() && facts.equality(key.kind).is_some();
        let is_simple = !values[position + 1..].iter().any(Expr::returns_set)
            && call.function() == Some(Builtin::ArrayAgg)
            && call.args_in(&ArgRole::Filter).next().is_none()
            && !keys.is_empty()
            && keys.iter().all(|&key| has_equality(&computed[key]));
        let is_distinct = call.call()?.is_distinct;
        is_simple.then_some(Self { project, position, aggregate, member, is_distinct })
    }

    fn keys(&self) -> Vec<&Expr> {
        self.aggregate.partitions().concat()
    }

    fn as_join(&self, sources: &mut Sources, facts: &Facts) -> Option<Relation> {
        let nulls = Nullability { sources, facts };
        let never_null = nulls.never_null(self.aggregate.inputs()[0]);
        let mut nullable = self.keys();
        nullable.retain(|key| !nulls.is_never_null(key, &never_null));
        if nullable.len() > MAX_NULLABLE {
            return None;
        }
        let mut all: Option<Query> = None;
        for null_keys in subsets(&nullable) {
            let arm = self.arm(&null_keys, sources, facts)?;
            all = Some(match all {
                None => arm,
                Some(before) => {
                    build::all_columns(build::union_all(sources.add("arms"), [before, arm]))
                }
            });
        }
        Some(build::project(self.project.id()?, all?))
    }

    /// For the groups in which just these keys are NULL.
    fn arm(&self, null_keys: &[&Expr], sources: &mut Sources, facts: &Facts) -> Option<Query> {
        let null_tests = null_keys.iter().map(|&key| build::is_null(key.clone()));
        let rows = build::filter(self.aggregate.inputs()[0].clone(), null_tests);
        let stand_for = |key: &Expr| match null_keys.contains(&key) {
            true => build::is_null(key.clone()),
            false => key.clone(),
        };
        let joined_by: Vec<Expr> = self.keys().into_iter().map(stand_for).collect();

        let outputs = [std::slice::from_ref(self.member), &joined_by].concat();
        let members = build::twin(&Query { rows: rows.clone(), outputs }, sources);
        let mut members = build::project(sources.add("members"), members);
        let of_members = members.columns();
        if self.is_distinct {
            members =
                Relation::Distinct { input: members.into(), on: of_members.clone(), order: None };
        }

        let mut groups = Query {
            rows: self.project.inputs()[0].clone(),
            outputs: self.project.values().to_vec(),
        };
        let width = groups.outputs.len();
        let aggregate = preserved::find(&mut groups.rows, &|node| node.id().is_some())?;
        let Relation::Aggregate { id, input, values, keys } = aggregate else { return None };
        **input = rows;
        for key in &joined_by {
            let index = intern(values, key.clone());
            intern(keys, index);
            groups.outputs.push(Expr::column(*id, index, key.kind));
        }
        let Query { rows: groups, mut outputs } = build::twin(&groups, sources);

        let pairs = of_members[1..].iter().cloned().zip(outputs.split_off(width));
        let on = pairs.map(|(a, b)| build::equal(a, b, facts)).collect::<Option<_>>()?;
        outputs[self.position] = of_members[0].clone();
        Some(Query { rows: build::join(JoinKind::Inner, [members, groups], on), outputs })
    }
}
