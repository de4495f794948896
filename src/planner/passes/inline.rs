//! Looks through views, CTEs and subqueries, wherever they only pass a column on.
//!
//! ```sql
//! SELECT n FROM (SELECT qty AS n, qty * price AS cost FROM line) l WHERE n > 9
//! SELECT qty FROM (SELECT *, qty * price AS cost FROM line) l WHERE qty > 9
//! ```
//!
//! A computed value stays where it is, since a copy of it for each use could double with each
//! level. So do the columns of a CTE that is used twice, at which the rule may be split.

use std::collections::BTreeMap;

use crate::query::{
    algebra::{Expr, Form, Query, Relation},
    facts::Facts,
    sources::{Column, Sources},
};

pub fn run(query: &mut Query, sources: &mut Sources, _: &Facts) {
    let mut origins: BTreeMap<Column, Column> = BTreeMap::new();
    for node in query.nodes() {
        let Relation::Project { id, input, values } = node else { continue };
        let visible = if sources.is_shared(*id) { Vec::new() } else { input.visible() };
        for (index, value) in values.iter().enumerate() {
            // An outer join makes a column of an outer query NULL only if it passes through here.
            if let Form::Column(origin) = value.form
                && visible.contains(&origin.source)
            {
                origins.insert(Column { source: *id, index }, origin);
            }
        }
    }
    query.rewrite(&mut |expr| {
        let Form::Column(column) = &expr.form else { return None };
        let origin = std::iter::successors(origins.get(column), |own| origins.get(own)).last()?;
        Some(Expr::leaf(Form::Column(*origin), expr.kind))
    });
}
