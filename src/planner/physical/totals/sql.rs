//! The statement that reads the arrangements of some keys, and the arrangements in words.
//!
//! ```sql
//! SELECT count(*), count(amount), sum(amount) FROM entry WHERE account = 7
//! GROUP BY scale(amount)
//! ```
//!
//! A sum has the largest scale of its values, and is `NaN` if one of them is. Either must be undone
//! when that value goes, so the values of each scale, and each special value, are counted apart.

use super::slots::{ArrangementDraft, Slots};
use crate::{
    lists::{list, subsets},
    planner::plan::{statements::inputs, totals::NextKeys},
    query::{
        eval::Type,
        facts::{Facts, Table},
        print::{self, Printer, clause},
        sources::Sources,
    },
};

/// Each input is a key, and then whether its sums are wanted. Each answer has the number of its
/// arrangement, the position of its key, and the values. Those are the kept columns; or the number of
/// rows, and then a count and a sum for each term.
pub fn statement(slots: &Slots, sources: &Sources, facts: &Facts) -> Option<String> {
    let width = slots.nullable.len();
    let keys = inputs(&mut 2, width + 1);
    let nullable: Vec<usize> = (0..width).filter(|&at| slots.nullable[at]).collect();
    let mut parts = Vec::new();
    for (number, arrangement) in slots.arrangements.iter().enumerate() {
        let branch = |nulls: Vec<usize>| rows_of_key(arrangement, &nulls, sources, facts);
        let branches = subsets(&nullable).map(branch).collect::<Option<Vec<_>>>()?;
        parts.push(format!(
            "SELECT {number}, _in.n, q.*, NULL::text, NULL::text, NULL::text[] \
             FROM {keys}, LATERAL ({} OFFSET 0) q",
            branches.join(" UNION ALL ")
        ));
    }
    Some(parts.join("\nUNION ALL "))
}

/// For a key that is NULL at just these positions.
fn rows_of_key(
    arrangement: &ArrangementDraft,
    nulls: &[usize],
    sources: &Sources,
    facts: &Facts,
) -> Option<String> {
    let printer = Printer::new(sources);
    let table = sources.table(arrangement.table)?;
    let alias = &sources[arrangement.table].alias;
    let column = |index: usize| format!("{alias}.{}", table.column_sql(index));

    let mut tests: Vec<String> =
        arrangement.filter.iter().map(|test| printer.operand(test)).collect();
    for (at, &index) in arrangement.key.iter().enumerate() {
        let kind = facts.kind_of_column(&table.columns[index]);
        let (own, key) = (column(index), format!("_in.v{}", at + 1));
        tests.push(match nulls.contains(&at) {
            true => format!("{own} IS NULL AND {key} IS NULL"),
            false => {
                format!("{own} {} {key}::{}", print::equality(kind, facts)?, facts.type_sql(kind)?)
            }
        });
    }
    let mut values = Vec::new();
    let mut groups = Vec::new();
    match &arrangement.columns {
        Some(columns) => values.extend(columns.iter().map(|&index| as_streamed(&column(index)))),
        None => {
            values.push("count(*)::text".into());
            tests.push(format!("_in.v{}::bool", arrangement.key.len() + 1));
        }
    }
    for (term, of) in &arrangement.terms {
        let term = printer.operand(term);
        values.push(format!("pg_catalog.count({term})::text, pg_catalog.sum({term})::text"));
        groups.extend((*of == Type::Numeric).then(|| class(&term)));
    }
    Some(format!(
        "SELECT ARRAY[{}]::text[] FROM {}{}{}",
        values.join(", "),
        printer.table(arrangement.table),
        clause("WHERE", &tests, " AND "),
        clause("GROUP BY", &groups, ", "),
    ))
}

/// Gives the keys of some rows, in the order of an index. A table of single rows has fewer to pass.
pub fn next_keys(slots: &Slots, sources: &Sources, facts: &Facts) -> Option<NextKeys> {
    let mut arrangements: Vec<&ArrangementDraft> = slots.arrangements.iter().collect();
    arrangements.sort_by_key(|arrangement| arrangement.columns.is_none());
    let (arrangement, table, position) = arrangements.into_iter().find_map(|arrangement| {
        let table = sources.table(arrangement.table)?;
        let is_in_order = |&index: &usize| table.columns[index].indexed_in_order;
        Some((arrangement, table, arrangement.key.iter().position(is_in_order)?))
    })?;
    let name = |&index: &usize| format!("t.{}", table.column_sql(index));
    let ordered = name(&arrangement.key[position]);
    let cast = facts.type_sql(facts.kind_of_column(&table.columns[arrangement.key[position]]))?;
    let rows = |test: String| {
        format!(
            "(SELECT ARRAY[{}] FROM {} t WHERE {test} ORDER BY {ordered} LIMIT _in.v2::int8)",
            list(&arrangement.key, ", ", |index| as_streamed(&name(index))),
            table.sql
        )
    };
    let statement = format!(
        "SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] \
         FROM {}, LATERAL ({} UNION ALL {} OFFSET 0) q",
        inputs(&mut 2, 2),
        rows("_in.v1 IS NULL".into()),
        rows(format!("{ordered} > _in.v1::{cast}")),
    );
    Some(NextKeys { statement, position })
}

/// A cast to `text` would drop the padding of a `char`.
fn as_streamed(column: &str) -> String {
    format!("CASE pg_catalog.num_nulls({column}) WHEN 0 THEN pg_catalog.format('%s', {column}) END")
}

/// Its scale, or a negative number for each value that has none.
fn class(term: &str) -> String {
    format!(
        "COALESCE(pg_catalog.scale({term}), \
         CASE WHEN {term} = 'NaN' THEN -1 WHEN {term} > 0 THEN -2 WHEN {term} < 0 THEN -3 END)"
    )
}

pub fn describe(arrangement: &ArrangementDraft, table: &Table, sources: &Sources) -> String {
    let plain = |expr| Printer::for_people(sources).expr(expr);
    let names = |columns: &[usize]| list(columns, ", ", |&index| table.columns[index].name.clone());
    let mut words = match &arrangement.columns {
        Some(columns) => {
            let mut columns = columns.clone();
            columns.sort_unstable();
            format!("the row ({})", names(&columns))
        }
        None => {
            let terms = list(&arrangement.terms, "", |(term, _)| format!(", sum({})", plain(term)));
            format!("count(*){terms}")
        }
    };
    words += &format!(" of {}", table.sql);
    if !arrangement.filter.is_empty() {
        words += &format!(" where {}", list(&arrangement.filter, " and ", plain));
    }
    if !arrangement.key.is_empty() {
        words += &format!(", for each ({})", names(&arrangement.key));
    }
    words
}
