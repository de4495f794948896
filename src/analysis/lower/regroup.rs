//! Writes the members of some groups as a join, which ties can pass in both directions.
//!
//! ```sql
//! SELECT unnest(array_agg(id)) FROM artist GROUP BY name HAVING count(*) > 1
//! SELECT m.id FROM artist m JOIN (SELECT name FROM artist GROUP BY name HAVING count(*) > 1) g
//!   ON m.name = g.name
//! ```
//!
//! The first becomes the second. NULL names make a group too, and so get an arm of their own.

use super::{Lowered, Lowering, SYNTAX};
use crate::{
    analysis::{
        expr::{Expr, Form},
        prune::blank,
        tree::{From, JoinKind, Query, Select, SetOp},
    },
    value::Kind,
};

const MAX_NULLABLE: usize = 2;

/// The position of the one output that gives a group's values back, and whether those are distinct.
fn unnested(select: &Select) -> Option<(usize, bool)> {
    let returns_set = |output: &Expr| output.has(|form| *form == Form::ReturnsSet);
    let position = select.outputs.iter().position(returns_set)?;
    let unnest = &select.outputs[position];
    let ([array], "unnest(_)") = (&unnest.args[..], &*unnest.outline()) else { return None };
    let outline = array.outline();
    let is_simple = select.outputs.iter().filter(|output| returns_set(output)).count() == 1
        && select.meetings().len() == 1
        && select.order.is_empty()
        && outline.starts_with("array_agg(")
        && !outline.contains("FILTER")
        && array.args.first().is_some_and(|value| value.kind.is_exact() && value.is_plain());
    is_simple.then(|| (position, outline.contains("DISTINCT")))
}

impl Lowering<'_> {
    /// `lower` gives a fresh copy of `select`.
    pub(super) fn regrouped(
        &mut self,
        select: Select,
        lower: &dyn Fn(&mut Self) -> Lowered<Select>,
    ) -> Lowered<Query> {
        let has_equality = |key: &Expr| key.is_plain() && self.facts.equality(key.kind).is_some();
        let nullable: Vec<usize> =
            (0..select.group.len()).filter(|&i| !self.is_not_null(&select.group[i])).collect();
        let has_keys = !select.group.is_empty() && select.group.iter().all(has_equality);
        if unnested(&select).is_none() || !has_keys || nullable.len() > MAX_NULLABLE {
            return Ok(Query::Select(Box::new(select)));
        }
        let mut all: Option<Query> = None;
        for pattern in 0..1 << nullable.len() {
            let is_null = |&(bit, _): &(usize, &usize)| pattern >> bit & 1 == 1;
            let nulls: Vec<usize> =
                nullable.iter().enumerate().filter(is_null).map(|(_, i)| *i).collect();
            let (members, groups) = (lower(self)?, lower(self)?);
            let arm = Query::Select(Box::new(self.join_to_groups(members, groups, &nulls)?));
            all = Some(match all {
                None => arm,
                Some(before) => {
                    let arms = [
                        Select::over(self.source("arm")?, before),
                        Select::over(self.source("arm")?, arm),
                    ];
                    Query::SetOp {
                        id: self.source("regrouped")?,
                        op: SetOp::Union,
                        all: true,
                        arms: Box::new(arms),
                    }
                }
            });
        }
        all.ok_or(SYNTAX)
    }

    /// For the groups whose keys are NULL at just these positions.
    fn join_to_groups(
        &mut self,
        mut members: Select,
        mut groups: Select,
        nulls: &[usize],
    ) -> Lowered<Select> {
        let (position, is_distinct) = unnested(&members).ok_or(SYNTAX)?;
        let names = groups.names.clone();
        let value = members.outputs[position].args[0].args[0].clone();
        let keys = keys_with_nulls(&mut members, nulls);
        members = Select {
            outputs: std::iter::once(value).chain(keys).collect(),
            distinct: is_distinct.then(Vec::new),
            group: Vec::new(),
            having: None,
            ..members
        };
        let keys = keys_with_nulls(&mut groups, nulls);
        groups.outputs[position] = blank();
        groups.group.extend(nulls.iter().map(|&i| keys[i].clone()));
        groups.outputs.extend(keys);

        let [members, groups] = [members, groups].map(|select| Query::Select(Box::new(select)));
        let mut of_members = members.columns();
        let mut outputs = groups.columns();
        let of_groups = outputs.split_off(names.len());
        outputs[position] = of_members.remove(0);
        let equal = |(a, b): (Expr, Expr)| {
            let (schema, name) = self.facts.equality(a.kind)?;
            let between = format!(" {} ", self.facts.equality_sql(a.kind)?);
            let form = Form::Operator(schema.into(), name.into());
            Some(Expr::spelled(form, Kind::Bool, ["", &between, ""], vec![a, b]))
        };
        let on = of_members
            .into_iter()
            .zip(of_groups)
            .map(equal)
            .collect::<Option<_>>()
            .ok_or(SYNTAX)?;
        let sides = Box::new([members, groups].map(|query| From::Query { query, lateral: false }));
        let from = Some(From::Join { kind: JoinKind::Inner, sides, on });
        Ok(Select {
            outputs,
            names,
            from,
            regroups: true,
            ..Select::empty(self.source("regrouped")?)
        })
    }
}

/// Keeps the rows whose keys are NULL at these positions. There, `key IS NULL` stands for the key.
fn keys_with_nulls(select: &mut Select, nulls: &[usize]) -> Vec<Expr> {
    let mut keys = select.group.clone();
    for &i in nulls {
        let form = Form::IsNull { negated: false };
        keys[i] = Expr::spelled(form, Kind::Bool, ["", "", " IS NULL"], vec![keys[i].clone()]);
        select.filter.push(keys[i].clone());
    }
    keys
}
