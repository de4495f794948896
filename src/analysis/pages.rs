//! A complete refresh as many short statements, each for a range of one value on an axis.
//!
//! ```sql
//! SELECT id FROM account a WHERE balance <> (SELECT sum(amount) FROM entry WHERE account = a.id)
//! ```
//!
//! The pages are `a.id <= 1000`, then `a.id > 1000 AND a.id <= 3000`, and so on, and at last `a.id
//! IS NULL`. The ranges cover every value, so each result row is in exactly one page, wherever
//! their ends lie. The table's index only serves to choose ends that make the pages about even.

use super::{
    expr::Expr,
    facts::Facts,
    goal::Goal,
    plan::{Axis, Occurrence},
    polarity::Polarity,
    print::list,
    statements::RowSql,
    writer::Writer,
};
use crate::{quote, value::Kind};

/// They stand for the tests of a range's two ends. No query can have these characters.
const LOW: &str = "\0low";
const HIGH: &str = "\0high";

pub struct Pages {
    /// Each slice on this axis lies within one page.
    pub axis: usize,
    /// The table and its indexed column, quoted.
    table: String,
    column: String,
    /// What follows a literal to make it a value of that column.
    cast: String,
    size: String,
    in_range: RowSql,
    with_null: RowSql,
}

#[derive(Clone, Debug)]
pub enum Page {
    /// After the first value, up to and with the second. `None` leaves that end open.
    Range(Option<Box<str>>, Option<Box<str>>),
    Nulls,
}

/// A look at the tables that returns one row of text values.
pub enum Survey {
    /// The bytes of all tables that the rule reads, and about how many rows there are to page
    /// through.
    Size,
    /// Where a page of so many rows ends. There is no answer if fewer are left.
    End { after: Option<Box<str>>, rows: u64 },
}

impl Pages {
    pub fn of(
        occurrences: &[Occurrence],
        axes: &[Axis],
        writer: &Writer<'_>,
        facts: &Facts,
    ) -> Option<Self> {
        let mut in_turn: Vec<&Occurrence> = occurrences.iter().collect();
        in_turn.sort_by_key(|occurrence| occurrence.polarity == Polarity::Negative);
        let (occurrence, axis, position, column) = in_turn.into_iter().find_map(|occurrence| {
            let route = occurrence
                .routes
                .iter()
                .find(|route| route.lookup.is_none() && axes[route.axis].is_exact())?;
            let columns = route.inputs.iter().map(|&index| &occurrence.table.columns[index]);
            let (position, column) = columns.enumerate().find(|(position, column)| {
                let kind = axes[route.axis].kinds[*position];
                // Another server may sort text in another order.
                let sorts_alike = kind != Kind::Text || facts.followed().next().is_none();
                let is_usable = has_ranges(kind) && sorts_alike;
                column.indexed_in_order && kind == facts.kind_of_column(column) && is_usable
            })?;
            Some((occurrence, route.axis, position, column))
        })?;

        let kind = axes[axis].kinds[position];
        // Columns that are equal may sort differently, so every comparison names one collation.
        let collation = column.collation.as_ref().map_or("pg_catalog.\"default\"", |own| &own.sql);
        let collate =
            if kind == Kind::Text { format!(" COLLATE {collation}") } else { String::new() };
        let pieces = ["(".into(), format!("{LOW} AND "), format!("{HIGH})")];
        let value = axes[axis].values.start + position;
        Some(Self {
            axis,
            table: occurrence.table.sql.clone(),
            column: quote::identifier(&column.name),
            cast: format!("::{}{collate}", facts.type_sql(kind)?),
            size: size(occurrence, occurrences),
            in_range: writer.in_range(value, pieces.each_ref().map(String::as_str)),
            with_null: writer.with_null(value),
        })
    }

    /// For a plan whose reads no Postgres will answer.
    #[cfg(test)]
    pub fn blank(axis: usize) -> Self {
        let in_range = RowSql::new("", &[], None, 0, Goal::AtMost(0), super::Rendering::Plain);
        let [table, column, cast, size] = Default::default();
        Self { axis, table, column, cast, size, with_null: in_range.clone(), in_range }
    }

    /// The ends are written into it, so that Postgres plans for the size of this very range.
    pub fn rows(&self, page: &Page, limit: usize, goal: Goal) -> String {
        let Page::Range(low, high) = page else { return self.with_null.up_to(limit, goal) };
        let test = |operator: &str, end: &Option<Box<str>>| match end {
            Some(end) => format!(" {operator} {}{}", quote::literal(end), self.cast),
            None => " IS NOT NULL".into(),
        };
        self.in_range
            .up_to(limit, goal)
            .replace(LOW, &test(">", low))
            .replace(HIGH, &test("<=", high))
    }

    /// Its values are in the third of a statement's usual six columns.
    pub fn survey(&self, survey: &Survey) -> String {
        let Self { table, column, cast, .. } = self;
        let (values, from) = match survey {
            Survey::Size => (self.size.clone(), String::new()),
            Survey::End { after, rows } => {
                let test = match after {
                    Some(after) => format!("> {}{cast}", quote::literal(after)),
                    None => "IS NOT NULL".into(),
                };
                let from = format!(
                    " FROM (SELECT t.{column} FROM {table} t WHERE t.{column} {test} \
                     ORDER BY 1 OFFSET {} LIMIT 1) last",
                    rows - 1
                );
                (format!("last.{column}::text"), from)
            }
        };
        format!("SELECT 0, 0::int8, ARRAY[{values}], NULL::text, NULL::text, NULL::text[]{from}")
    }
}

/// Whether it is the condition by which a query has been narrowed to a page.
pub fn is_range(test: &Expr) -> bool {
    test.outline().contains(LOW)
}

fn has_ranges(kind: Kind) -> bool {
    use Kind::{Date, Int, Numeric, Text, Timestamp, TimestampTz, Uuid};
    matches!(kind, Int | Numeric | Text | Uuid | Date | Timestamp | TimestampTz)
}

/// A table that was never analysed is taken to have rows of 60 bytes.
fn size(paged: &Occurrence, all: &[Occurrence]) -> String {
    let sum = |what: &str, occurrences: &[Occurrence], for_each_remote_row: f64| {
        let leaves = occurrences.iter().flat_map(|occurrence| &occurrence.leaves);
        let remote_rows: f64 =
            leaves.clone().flat_map(|leaf| &leaf.followed).map(|own| own.rows).sum();
        let remote = (remote_rows * for_each_remote_row) as i64;
        format!(
            "(SELECT (coalesce(sum({what}), 0) + {remote})::int8::text FROM pg_catalog.pg_class c \
             WHERE c.oid = ANY ('{{{}}}'::oid[]))",
            list(leaves, ",", |leaf| leaf.oid.to_string())
        )
    };
    let bytes = "pg_catalog.pg_relation_size(c.oid)";
    let rows = format!(
        "CASE WHEN c.relpages > 0 AND c.reltuples > 0 \
         THEN c.reltuples / c.relpages * {bytes} / 8192 ELSE {bytes} / 60 END"
    );
    format!("{}, {}", sum(bytes, all, 60.0), sum(&rows, std::slice::from_ref(paged), 1.0))
}
