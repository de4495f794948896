//! Whether an index can find the rows that fall due, as questions to the planner.
//!
//! ```sql
//! SELECT began FROM job WHERE NOT done AND began >= now() ORDER BY began LIMIT 1
//! ```
//!
//! If its plan has neither a scan of the whole table nor a sort, then an index has these rows in
//! order, and so gives any range of them cheaply.

use crate::{
    lists::list,
    planner::plan::{
        deadlines::Search,
        indexes::{IndexKey, WantedIndex},
    },
    query::{
        algebra::{Expr, Form},
        print::Printer,
        sources::{SourceId, Sources},
    },
    quote,
};

/// Of an `IN` list. The later ones most likely fare the same.
const MAX_VALUES_TRIED: usize = 16;

/// For the rows that meet the `known` conditions, and whose `value` is near the `bound`.
pub fn of(
    id: SourceId,
    value: &Expr,
    bound: &str,
    known: &[Expr],
    sources: &Sources,
) -> Option<Search> {
    let printer = Printer::new(sources);
    let table = sources.table(id)?;
    let key = printer.operand(value);
    let probe = |test: &dyn Fn(&Expr) -> String, nulls: &str| {
        format!(
            "(SELECT {key} FROM {} WHERE {}{key} >= {bound} ORDER BY {key} {nulls} LIMIT 1)",
            printer.table(id),
            list(known, "", |conjunct| test(conjunct) + " AND ")
        )
    };
    let as_written = |conjunct: &Expr| printer.operand(conjunct);
    let mut probes = vec![probe(&as_written, ""), probe(&as_written, "NULLS FIRST")];
    // An index on (status, began) has a range for each status of a list.
    if let Some(most) = known.iter().filter_map(in_list).map(|(.., length)| length).max() {
        probes.push(list(1..=most.min(MAX_VALUES_TRIED), " UNION ALL ", |n| {
            let for_one_value = |conjunct: &Expr| match in_list(conjunct) {
                Some((own, array, length)) => {
                    let [own, array] = [own, array].map(as_written);
                    format!("{own} = ({array})[{}]", n.min(length))
                }
                None => as_written(conjunct),
            };
            probe(&for_one_value, "")
        }));
    }
    let index = value.as_column().map(|column| {
        let column = table.columns[column.index].name.clone();
        let sql = quote::identifier(&column);
        let key =
            IndexKey { sql, column, is_plain: true, is_for_ranges: true, is_reference: false };
        WantedIndex { table: table.clone(), keys: vec![key] }
    });
    let unqualified = Printer::for_index(sources).operand(value);
    Some(Search {
        probes,
        index,
        description: format!("{} ({unqualified})", table.sql),
        is_foreign: table.has_foreign_leaf(),
    })
}

/// For `x IN (…)`: that `x`, the list as an array, and its length.
fn in_list(conjunct: &Expr) -> Option<(&Expr, &Expr, usize)> {
    let (Form::Quantified { operator, all: false }, [own, array]) =
        (&conjunct.form, &conjunct.args[..])
    else {
        return None;
    };
    let values = array.parts().into_iter().find(|part| part.form == Form::Array)?;
    (operator.builtin() == Some("=") && !values.args.is_empty()).then_some((
        own,
        array,
        values.args.len(),
    ))
}
