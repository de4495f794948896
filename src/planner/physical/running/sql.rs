//! The statement that reads some keys of the arrangements, and the arrangements in words.
//!
//! ```sql
//! SELECT count(*), count(amount), sum(amount) FROM entry WHERE account = 7
//! GROUP BY scale(amount)
//! ```
//!
//! A sum has the largest scale of its values, and is `NaN` if one of them is. Either must be undone
//! when that value goes, so the values of each scale, and each special value, are counted apart.

use std::collections::BTreeSet;

use super::{
    assemble::ArrangementDraft,
    slots::{Finds, ProbeDraft, SlotDraft, Slots},
};
use crate::{
    lists::{list, subsets},
    planner::plan::{
        running::{Kept, KeptRows, MAX_ROWS_OF_KEY, NextKeys, RunningPlan, SortColumn},
        statements::{KeyCount, inputs, one_input},
    },
    query::{
        eval::{Compiler, Type},
        facts::{Facts, Table},
        print::{self, Printer, clause},
        sources::Sources,
    },
};

/// See [`RunningPlan::load_width`] for its inputs. Each answer has the position of one, and values:
///
/// | Kept | Values |
/// |---|---|
/// | a row | its columns |
/// | rows | the number of copies of one, and its columns |
/// | sums | the number of rows, and then a count and a sum for each term |
pub fn statement(
    plan: &RunningPlan,
    drafts: &[ArrangementDraft],
    sources: &Sources,
    facts: &Facts,
    key_count: KeyCount,
) -> Option<String> {
    let width = plan.load_width();
    let mut parts = Vec::new();
    for (number, (draft, arrangement)) in drafts.iter().zip(&plan.arrangements).enumerate() {
        let nullable = (0..draft.key.len()).filter(|&at| draft.key[at].matches_null);
        let branch = |nulls: Vec<usize>| of_key(draft, &arrangement.kept, &nulls, sources, facts);
        let branches =
            subsets(&Vec::from_iter(nullable)).map(branch).collect::<Option<Vec<_>>>()?;
        // The casts of a key must never meet the inputs of another arrangement.
        let keys = match key_count {
            KeyCount::One => one_input(
                &mut 2,
                width,
                &format!("pg_catalog.array_position($2::text[], '{number}')"),
            ),
            KeyCount::Any => format!(
                "(SELECT * FROM {} WHERE _in.v1 = '{number}' OFFSET 0) _in",
                inputs(&mut 2, width)
            ),
        };
        parts.push(format!(
            "SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] \
             FROM {keys}, LATERAL (SELECT * FROM (({})) q OFFSET 0) q",
            branches.join(") UNION ALL (")
        ));
    }
    Some(parts.join("\nUNION ALL "))
}

/// For a key that is NULL at just these positions.
fn of_key(
    draft: &ArrangementDraft,
    kept: &Kept,
    nulls: &[usize],
    sources: &Sources,
    facts: &Facts,
) -> Option<String> {
    let printer = Printer::new(sources);
    let table = sources.table(draft.table)?;
    let column =
        |index: usize| format!("{}.{}", sources[draft.table].alias, table.column_sql(index));

    let mut tests: Vec<String> = draft.filter.iter().map(|test| printer.operand(test)).collect();
    for (at, part) in draft.key.iter().enumerate() {
        let (own, key) = (part.written(column(part.column)), format!("_in.v{}", at + 3));
        let (equals, cast) = (print::equality(part.kind, facts)?, facts.type_sql(part.kind)?);
        tests.push(match nulls.contains(&at) {
            true => format!("{own} IS NULL AND {key} IS NULL"),
            false => format!("{own} {equals} {key}::{cast}"),
        });
    }
    let from = format!("FROM {}{}", printer.table(draft.table), clause("WHERE", &tests, " AND "));
    let row = list(kept.columns(), ", ", |&index| as_streamed(&column(index)));
    Some(match kept {
        Kept::Row(_) => format!("SELECT ARRAY[{row}]::text[] {from}"),
        Kept::Rows(KeptRows { columns, order, is_unique, .. }) => {
            let too_many = MAX_ROWS_OF_KEY + 1;
            let by = list(order, ", ", |own| column(columns[own.column]) + &direction(own));
            let limit = match (order.is_empty(), is_unique) {
                (false, _) => format!(" ORDER BY {by} FETCH FIRST (_in.v2::int8) ROWS WITH TIES"),
                (true, true) => format!(" LIMIT {too_many}"),
                (true, false) => String::new(),
            };
            format!(
                "SELECT pg_catalog.array_prepend(count(*)::text, r) \
                 FROM (SELECT ARRAY[{row}]::text[] {from}{limit}) kept(r) \
                 GROUP BY r LIMIT {too_many}"
            )
        }
        Kept::Sums(_) => {
            let mut values = vec!["count(*)::text".to_owned()];
            let mut groups = Vec::new();
            for term in &draft.terms {
                let is_numeric = Compiler::for_row(term, table, facts).1 == Type::Numeric;
                let term = printer.operand(term);
                values
                    .push(format!("pg_catalog.count({term})::text, pg_catalog.sum({term})::text"));
                groups.extend(is_numeric.then(|| class(&term)));
            }
            let groups = clause("GROUP BY", &groups, ", ");
            format!("SELECT ARRAY[{}]::text[] {from}{groups}", values.join(", "))
        }
    })
}

fn direction(SortColumn { is_descending, nulls_first, .. }: &SortColumn) -> String {
    let nulls = match (is_descending, nulls_first) {
        (false, true) => " NULLS FIRST",
        (true, false) => " NULLS LAST",
        _ => "",
    };
    format!("{}{nulls}", if *is_descending { " DESC" } else { "" })
}

/// Gives the keys of some slices, in the order of an index. They come from a table that is probed
/// by the whole key, which has so many values. A table of single rows has fewer to pass.
pub fn next_keys(
    mut probes: Vec<&ProbeDraft>,
    width: usize,
    slots: &Slots<'_>,
) -> Option<NextKeys> {
    probes.sort_by_key(|probe| probe.finds != Finds::Row);
    let (table, key, position) = probes.into_iter().find_map(|probe| {
        let table = slots.sources.table(probe.table)?;
        let part_at = |position| {
            let is_given = |value| slots.slot(value) == Some(&SlotDraft::Given(position));
            probe
                .key
                .iter()
                .find(|(part, value)| part.case.is_none() && is_given(value))
                .map(|(part, _)| *part)
        };
        let key = (0..width).map(part_at).collect::<Option<Vec<_>>>()?;
        let position = key.iter().position(|part| table.columns[part.column].indexed_in_order)?;
        Some((table, key, position))
    })?;
    let name = |index: usize| format!("t.{}", table.column_sql(index));
    let ordered = name(key[position].column);
    let rows = |test: String| {
        format!(
            "(SELECT ARRAY[{}] FROM {} t WHERE {test} ORDER BY {ordered} LIMIT _in.v2::int8)",
            list(&key, ", ", |part| as_streamed(&name(part.column))),
            table.sql
        )
    };
    let statement = format!(
        "SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] \
         FROM {}, LATERAL ({} UNION ALL {} OFFSET 0) q",
        inputs(&mut 2, 2),
        rows("_in.v1 IS NULL".into()),
        rows(format!("{ordered} > _in.v1::{}", slots.facts.type_sql(key[position].kind)?)),
    );
    Some(NextKeys { statement, position })
}

/// A cast to `text` would drop the padding of a `char`. The collation keeps those of several columns
/// from clashing.
fn as_streamed(column: &str) -> String {
    format!(
        "CASE pg_catalog.num_nulls({column}) WHEN 0 THEN pg_catalog.format('%s', {column}) \
         COLLATE \"C\" END"
    )
}

/// Its scale, or a negative number for each value that has none.
fn class(term: &str) -> String {
    format!(
        "COALESCE(pg_catalog.scale({term}), \
         CASE WHEN {term} = 'NaN' THEN -1 WHEN {term} > 0 THEN -2 WHEN {term} < 0 THEN -3 END)"
    )
}

pub fn describe(draft: &ArrangementDraft, kept: &Kept, table: &Table, sources: &Sources) -> String {
    let plain = |expr| Printer::for_people(sources).expr(expr);
    let name = |index: usize| table.columns[index].name.clone();
    // Whether a row has its key once more depends on how the rule is spelled.
    let of_key = draft.key.iter().filter(|part| part.case.is_none()).map(|part| part.column);
    let columns =
        list(BTreeSet::from_iter(kept.columns().iter().copied().chain(of_key)), ", ", name);
    let mut words = match &draft.finds {
        Finds::Row => format!("the row ({columns})"),
        Finds::Rows => format!("the rows ({columns})"),
        Finds::First(order) => {
            let by = list(order, ", ", |own| name(own.column) + &direction(own));
            format!("the first few rows ({columns}) by {by}")
        }
        Finds::Sums => {
            format!("count(*){}", list(&draft.terms, "", |term| format!(", sum({})", plain(term))))
        }
    };
    words += &format!(" of {}", table.sql);
    if !draft.filter.is_empty() {
        words += &format!(" where {}", list(&draft.filter, " and ", plain));
    }
    if !draft.key.is_empty() {
        words += &format!(
            ", for each ({})",
            list(&draft.key, ", ", |part| part.written(name(part.column)))
        );
    }
    words
}
