//! Makes one inner query of several, for a rule that has more than one figure or report.
//!
//! ```sql
//! SELECT WHERE (SELECT count(*) FROM (TABLE a EXCEPT TABLE b) x)
//!            + (SELECT count(*) FROM (TABLE b EXCEPT TABLE a) y) > 0
//! ```
//!
//! Each count is cut at its `EXCEPT`. The inner query is the `UNION ALL` of the two, with columns
//! of its own for each, and each count picks its rows out of that again.

use super::cuts::{self, Cut, INNER};
use crate::{
    lists::list,
    query::{
        algebra::{Query, Relation},
        build,
        sources::Sources,
    },
};

/// The statement for each inner query has the text of all, so their size grows with the square of
/// this.
const MAX_INNER_QUERIES: usize = 32;

/// At each innermost operator that combines all of its rows, if there are several.
pub fn cut(query: &Query, sources: &mut Sources) -> Option<Cut> {
    let is_innermost =
        |node: &&Relation| is_total(node) && !node.nodes().into_iter().skip(1).any(is_total);
    let totals: Vec<&Relation> = query.nodes().into_iter().filter(is_innermost).collect();
    if !(2..=MAX_INNER_QUERIES).contains(&totals.len()) {
        return None;
    }
    let mut outer = query.clone();
    let mut stacked: Option<Query> = None;
    for total in totals {
        let start = stacked.as_ref().map_or(0, |before| before.outputs.len());
        let rows = cuts::inner_side(total)?;
        let own =
            cuts::take_out(&mut outer, rows, sources.add("inner"), &|width| picked(start, width));
        let mut own = own.filter(cuts::can_be_inner)?;
        own.outputs.push(build::truth(true));
        stacked = Some(match stacked {
            Some(before) => side_by_side([before, own], sources),
            None => own,
        });
    }
    Some(Cut { inner: stacked?, outer, is_stacked: true })
}

fn is_total(node: &Relation) -> bool {
    node.partitions().iter().any(Vec::is_empty) && !node.tables().is_empty()
}

/// The inner rows that have these columns. The column after them is a flag that is true in just
/// those rows.
fn picked(start: usize, width: usize) -> String {
    let own = list(1..=width, ", ", |n| format!("c{} AS c{n}", start + n));
    format!("(SELECT {own} FROM {INNER} WHERE c{})", start + width + 1)
}

/// The rows of both, each with NULLs in the columns of the other. Postgres gives those their types.
fn side_by_side(mut arms: [Query; 2], sources: &mut Sources) -> Query {
    let [before, after] = arms.each_ref().map(|arm| vec![build::null(); arm.outputs.len()]);
    arms[0].outputs.extend(after);
    arms[1].outputs.splice(..0, before);
    build::all_columns(build::union_all(sources.add("stacked"), arms))
}
