//! A complete refresh as many short statements, each for a range of one value on an axis.
//!
//! ```sql
//! SELECT id FROM account a WHERE balance <> (SELECT sum(amount) FROM entry WHERE account = a.id)
//! ```
//!
//! The pages are `a.id <= 1000`, then `a.id > 1000 AND a.id <= 3000`, and so on, and at last `a.id
//! IS NULL`. The ranges cover every value, so each result row is in exactly one page, wherever
//! their ends lie. The table's index only serves to choose ends that make the pages about even.

use super::{goal::Goal, statements::RowSql};
use crate::value::Text;
use crate::{
    query::{algebra::Query, print::Printer, sources::Sources},
    quote,
};

pub struct Pages {
    /// Each slice on this axis lies within one page.
    pub axis: usize,
    /// The table and its indexed column, quoted.
    pub table: String,
    pub column: String,
    /// What follows a literal to make it a value of that column.
    pub cast: String,
    /// The outputs for [`Survey::Size`].
    pub size: String,
    pub in_range: (Query, Sources),
    pub with_null: RowSql,
}

#[derive(Clone, Debug)]
pub enum Page {
    /// After the first value, up to and with the second. `None` leaves that end open.
    Range(Text, Text),
    Nulls,
}

/// A look at the tables that returns one row of text values.
pub enum Survey {
    /// The bytes of all tables that the rule reads, and about how many rows there are to page
    /// through.
    Size,
    /// Where a page of so many rows ends. There is no answer if fewer are left.
    End { after: Text, rows: u64 },
}

impl Pages {
    /// The ends are written into it, so that Postgres plans for the size of this very range.
    pub fn rows(&self, page: &Page, limit: usize, goal: Goal) -> String {
        let Page::Range(low, high) = page else { return self.with_null.up_to(limit, goal) };
        let test = |operator: &str, end: &Text| match end {
            Some(end) => format!("{operator} {}{}", quote::literal(end), self.cast),
            None => "IS NOT NULL".into(),
        };
        let (query, sources) = &self.in_range;
        let sql =
            Printer::new(sources).with_page([&test(">", low), &test("<=", high)]).query(query);
        self.with_null.over(sql).up_to(limit, goal)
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
