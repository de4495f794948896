//! Fetches a foreign table, or a page of it, once where a subquery would ask for each outer row's
//! part.
//!
//! ```sql
//! SELECT id FROM orders o
//! WHERE total <> (SELECT sum(amount) FROM billing.payment p WHERE p.order_id = o.id)
//! ```
//!
//! Postgres makes no join of such a subquery, and so pays a round trip for each order. We join
//! `orders` to the page's payments, gathered into arrays by `order_id`, and the subquery unnests
//! those in place of the table. It keeps all of its clauses, and so its answer.
//!
//! The page's payments are those in its range of `order_id`. If the two are tied by some other
//! column, they are those whose value is among the page's own.

use super::{
    expr::{Expr, Form, Sublink, equalities},
    facts::Facts,
    fineness::Fineness,
    narrow::{self, Wanted},
    pages::is_range,
    print::Printer,
    tree::{From, JoinKind, Query, Select, SourceId, Sources},
};
use crate::value::Kind;

/// Whole, a table is fetched only if that will be well within the timeout, and quicker than a round
/// trip for each outer row.
const MAX_WHOLE_ROWS: f64 = 3e6;
const MAX_ROWS_AN_OUTER_ROW: f64 = 30.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Whole,
    /// The query has been narrowed to a page.
    Page,
}

pub fn foreign_rows(root: &mut Select, extent: Extent, sources: &mut Sources, facts: &Facts) {
    let mut gatherer = Gatherer { extent, ranges: Vec::new(), sources, facts };
    root.visit_mut(&mut |select| {
        let Some(mut from) = select.from.take() else { return };
        gatherer.ranges = select.filter.iter().filter(|test| is_range(test)).cloned().collect();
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
    extent: Extent,
    /// The page's conditions on the query around the subqueries.
    ranges: Vec<Expr>,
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
                *outer = From::Join { kind: JoinKind::Left, sides, on };
            }
        }
    }

    /// Has `select` read the arrays of one group. Gives the groups, and how to join them.
    fn take_groups(
        &mut self,
        select: &mut Select,
        outer: &[SourceId],
    ) -> Option<(Select, Vec<Expr>)> {
        let id = self.only_foreign_table(select)?;
        let table = self.sources.table(id)?.clone();
        let read = select.columns_read(id)?;
        if !read.iter().all(|&index| self.facts.survives_an_array(&table.columns[index])) {
            return None;
        }
        let pairs = self.correlation(select, id, outer);
        let mut fetched = select.from.as_mut()?.find_mut(id)?.clone();
        self.confine(&mut fetched, &pairs)?;
        let (keys, wanted): (Vec<Expr>, Vec<Expr>) = pairs.into_iter().unzip();

        let groups_id = self.sources.add("gathered", None, false);
        let is_wanted = |(index, wanted): (usize, &Expr)| {
            let key = Expr::column(groups_id, index, keys[index].kind);
            narrow::test(&key, Wanted::Equal(wanted), self.facts)
        };
        let on = wanted.iter().enumerate().map(is_wanted).collect::<Option<_>>()?;
        let mut groups = Select { outputs: keys.clone(), group: keys, ..Select::empty(groups_id) };
        let mut rows = Select::empty(id);
        rows.outputs = vec![Expr::verbatim("NULL", Kind::Unknown); table.columns.len()];
        for index in read {
            let array = Expr::column(groups_id, groups.outputs.len(), Kind::Unknown);
            let column = Expr::column(id, index, Kind::Unknown);
            groups.outputs.push(call(Form::Aggregate, "array_agg", column));
            rows.outputs[index] = call(Form::ReturnsSet, "unnest", array);
        }
        let rows = From::Query { query: Query::Select(rows.into()), lateral: false };
        *select.from.as_mut()?.find_mut(id)? = rows;
        groups.from = Some(fetched);
        Some((groups, on))
    }

    /// Postgres can send a join of two to their server, and could not if one were an array.
    fn only_foreign_table(&self, select: &Select) -> Option<SourceId> {
        let mut foreign = self.sources.foreign_among(select.tables());
        foreign.pop().filter(|_| foreign.is_empty())
    }

    /// The table's columns to gather it by, each with the outer value that it must equal.
    fn correlation(
        &self,
        select: &Select,
        table: SourceId,
        outer: &[SourceId],
    ) -> Vec<(Expr, Expr)> {
        let is_wanted = |(own, other): &(&Expr, &Expr)| {
            own.as_column().is_some_and(|column| column.source == table)
                && other.only_source().is_some_and(|source| outer.contains(&source))
        };
        let pairs = equalities(&select.filter, self.facts).into_iter().filter(is_wanted);
        pairs.map(|(own, other)| (own.clone(), other.clone())).collect()
    }

    /// Sees to it that not many more rows are fetched than the outer ones need, or gives `None`.
    fn confine(&self, fetched: &mut From, pairs: &[(Expr, Expr)]) -> Option<()> {
        let From::Table { id, filter } = fetched else { return None };
        if filter.iter().any(|test| test.only_source() != Some(*id)) {
            return None;
        }
        let has_range = |own: &Expr| filter.iter().any(|test| test.args.contains(own));
        if pairs.iter().any(|(own, _)| has_range(own)) {
            return Some(());
        }
        let table = self.sources.table(*id)?;
        let slices = |(own, _): &&(Expr, Expr)| Fineness::of(table, [own]).slices;
        let (own, other) = pairs.iter().max_by(|a, b| slices(a).total_cmp(&slices(b)))?;
        let source = other.only_source()?;
        let outer_rows = self.sources.table(source)?.rows;
        if self.extent == Extent::Whole {
            let most = MAX_WHOLE_ROWS.min(MAX_ROWS_AN_OUTER_ROW * outer_rows);
            return (table.rows > 0.0 && table.rows <= most).then_some(());
        }
        // An expression could fail on the rows that the query's conditions leave out.
        other.as_column()?;
        let range = self.ranges.iter().find(|test| test.only_source() == Some(source))?;
        let printer = Printer::new(self.sources);
        let among = format!(
            " {} ANY (ARRAY(SELECT DISTINCT {} FROM {} WHERE {}))",
            self.facts.equality_sql(own.kind).filter(|_| own.kind.is_exact())?,
            printer.expr(other),
            printer.table(source),
            printer.expr(range)
        );
        filter.push(Expr::spelled(Form::Other, Kind::Bool, ["", "", &among], vec![own.clone()]));
        Some(())
    }
}

fn call(form: Form, name: &str, argument: Expr) -> Expr {
    Expr::spelled(form, Kind::Unknown, [&format!("pg_catalog.{name}("), "", ")"], vec![argument])
}
