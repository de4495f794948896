//! Fetches a page of a foreign table once, where a subquery would ask for each outer row's part.
//!
//! ```sql
//! SELECT id FROM orders o
//! WHERE total <> (SELECT sum(amount) FROM billing.payment p WHERE p.order_id = o.id)
//! ```
//!
//! Postgres makes no join of such a subquery, and so pays a round trip for each order. We join
//! `orders` to the page's payments, gathered into arrays by `order_id`, and the subquery unnests
//! those in place of the table. It keeps all of its clauses, and so its answer.

use super::{
    expr::{Expr, Form, Sublink, equalities},
    facts::{Facts, TableColumn},
    narrow::{self, Wanted},
    tree::{From, JoinKind, Query, Select, SourceId, Sources},
};
use crate::value::Kind;

/// For a query that has been narrowed to a page.
pub fn foreign_rows(root: &mut Select, sources: &mut Sources, facts: &Facts) {
    let mut gatherer = Gatherer { sources, facts };
    root.visit_mut(&mut |select| {
        let Some(mut from) = select.from.take() else { return };
        gatherer.for_laterals(&mut from);
        // Postgres itself makes joins of the other kinds, or hashes them.
        let subqueries = select.subqueries_of_each_row().into_iter();
        for (_, query) in subqueries.filter(|(sublink, _)| *sublink == Sublink::Value) {
            gatherer.for_query(query, &mut from);
        }
        select.from = Some(from);
    });
}

struct Gatherer<'a> {
    sources: &'a mut Sources,
    facts: &'a Facts,
}

impl Gatherer<'_> {
    fn for_laterals(&mut self, from: &mut From) {
        let From::Join { sides, .. } = from else { return };
        sides.iter_mut().for_each(|side| self.for_laterals(side));
        if let [outer, From::Query { query, lateral: true }] = &mut **sides {
            self.for_query(query, outer);
        }
    }

    /// `query` is run for each row of `outer`.
    fn for_query(&mut self, query: &mut Query, outer: &mut From) {
        for select in query.selects_mut() {
            if let Some((groups, on)) = self.take_groups(select, &outer.sources()) {
                let groups = From::Query { query: Query::Select(groups.into()), lateral: false };
                let sides = Box::new([outer.clone(), groups]);
                *outer = From::Join { kind: JoinKind::Left, sides, on: vec![on] };
            }
        }
    }

    /// Has `select` read the arrays of one group. Gives the groups, and how to join them.
    fn take_groups(&mut self, select: &mut Select, outer: &[SourceId]) -> Option<(Select, Expr)> {
        let id = self.only_foreign_table(select)?;
        let table = self.sources.table(id)?.clone();
        let read = select.columns_read(id)?;
        if !read.iter().all(|&index| self.survives_an_array(&table.columns[index])) {
            return None;
        }
        let (key, wanted) = self.correlation(select, id, outer)?;

        let groups_id = self.sources.add("gathered", None, false);
        let found_key = Expr::column(groups_id, 0, key.kind);
        let on = narrow::test(&found_key, Wanted::Equal(&wanted), self.facts)?;
        let mut groups =
            Select { outputs: vec![key.clone()], group: vec![key], ..Select::empty(groups_id) };
        let mut rows = Select::empty(id);
        rows.outputs = vec![Expr::verbatim("NULL", Kind::Unknown); table.columns.len()];
        for index in read {
            let array = Expr::column(groups_id, groups.outputs.len(), Kind::Unknown);
            let column = Expr::column(id, index, Kind::Unknown);
            groups.outputs.push(call(Form::Aggregate, "array_agg", column));
            rows.outputs[index] = call(Form::ReturnsSet, "unnest", array);
        }
        let rows = From::Query { query: Query::Select(rows.into()), lateral: false };
        groups.from = Some(std::mem::replace(select.from.as_mut()?.find_mut(id)?, rows));
        Some((groups, on))
    }

    /// Postgres can send a join of two to their server, and could not if one were an array.
    fn only_foreign_table(&self, select: &Select) -> Option<SourceId> {
        let mut foreign = self.sources.foreign_among(select.tables());
        foreign.pop().filter(|_| foreign.is_empty())
    }

    /// The table's column that has the page's range, and the outer value that it must equal.
    fn correlation(
        &self,
        select: &Select,
        table: SourceId,
        outer: &[SourceId],
    ) -> Option<(Expr, Expr)> {
        let range = select.items().into_iter().find_map(|item| match item {
            From::Table { id, filter } if *id == table => Some(filter),
            _ => None,
        })?;
        if range.iter().any(|test| test.only_source() != Some(table)) {
            return None;
        }
        let has_range = |own| range.iter().any(|test| test.columns().contains(&own));
        let is_wanted = |(own, other): &(&Expr, &Expr)| {
            own.as_column().is_some_and(has_range)
                && other.only_source().is_some_and(|source| outer.contains(&source))
        };
        let (own, other) = equalities(&select.filter, self.facts).into_iter().find(is_wanted)?;
        Some((own.clone(), other.clone()))
    }

    /// Arrays do not nest, and `unnest` would take their elements apart.
    fn survives_an_array(&self, column: &TableColumn) -> bool {
        self.facts.base_type(column.type_oid).is_some_and(|base| !base.name.starts_with('_'))
    }
}

fn call(form: Form, name: &str, argument: Expr) -> Expr {
    Expr::spelled(form, Kind::Unknown, [&format!("pg_catalog.{name}("), "", ")"], vec![argument])
}
