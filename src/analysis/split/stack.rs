//! Makes one inner query of several, for a rule that has more than one figure or report.
//!
//! ```sql
//! SELECT WHERE (SELECT count(*) FROM (TABLE a EXCEPT TABLE b) x)
//!            + (SELECT count(*) FROM (TABLE b EXCEPT TABLE a) y) > 0
//! ```
//!
//! Each count is cut at its `EXCEPT`. The inner query is the `UNION ALL` of the two, with columns
//! of its own for each, and each count picks its rows out of that again.

use super::hoist::{self, Cut};
use crate::{
    analysis::{
        expr::{Expr, Form},
        print::list,
        tree::{From, Query, Select, SetOp, SourceId, Sources},
    },
    value::Kind,
};

/// The statement for each has the text of all.
const MAX_INNER_QUERIES: usize = 32;

/// At each innermost block in which all rows meet, if there are several.
pub fn cut(root: &Select, sources: &mut Sources) -> Option<Cut> {
    let is_innermost =
        |block: &&Select| has_total(block) && !block.blocks().into_iter().skip(1).any(has_total);
    let blocks: Vec<&Select> = root.blocks().into_iter().filter(is_innermost).collect();
    if !(2..=MAX_INNER_QUERIES).contains(&blocks.len()) {
        return None;
    }
    let mut outer = root.clone();
    let mut stacked: Option<Query> = None;
    for block in blocks {
        let id = sources.add("inner", None, false);
        let mut own = hoist::take_out(&mut outer, block.id, id)?;
        let start = stacked.as_ref().map_or(0, |before| before.columns().len());
        let rows = picked(id, start, own.outputs.len());
        hoist::replace(&mut outer, id, &rows);
        own.outputs.push(Expr::verbatim("true", Kind::Bool));
        let own = Some(Query::Select(Box::new(own))).filter(hoist::can_be_inner)?;
        stacked = Some(match stacked {
            Some(before) => side_by_side([before, own], sources),
            None => own,
        });
    }
    Some(Cut { inner: stacked?, outer, is_stacked: true })
}

fn has_total(block: &Select) -> bool {
    block.meetings().iter().any(|meeting| meeting.agreed.is_empty()) && !block.tables().is_empty()
}

/// The rows of `_inner` that have these columns. The one after them is true of just those.
fn picked(id: SourceId, start: usize, width: usize) -> From {
    let marker = start + width + 1;
    let [all, own] =
        [1..=marker, start + 1..=marker - 1].map(|n| list(n, ", ", |n| format!("c{n}")));
    hoist::stand_in(id, &format!("(SELECT {own} FROM _inner _all({all}) WHERE c{marker})"), width)
}

/// The rows of both, each with NULLs in the columns of the other. Postgres gives those their types.
fn side_by_side([first, second]: [Query; 2], sources: &mut Sources) -> Query {
    let null = Expr { form: Form::Literal(None), ..Expr::verbatim("NULL", Kind::Unknown) };
    let [after, before] = [&second, &first].map(|other| vec![null.clone(); other.columns().len()]);
    let mut arms = [first, second].map(|own| Select::over(sources.add("arm", None, false), own));
    arms[0].outputs.extend(after);
    arms[1].outputs.splice(..0, before);
    let id = sources.add("stacked", None, false);
    Query::SetOp { id, op: SetOp::Union, all: true, arms: Box::new(arms) }
}
