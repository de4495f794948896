//! For each use of a table, a condition that a row must meet to have any effect on the result.
//!
//! We walk down the query with what is known of every combination of rows that matters. An inner
//! join or a `WHERE` adds to it. The nullable side of an outer join keeps only its `ON` and what
//! does not mention it, since a row that is absent matters too. At a table, columns of others are
//! replaced by its own where they are known to be equal, and the rest becomes "unknown".
//!
//! ```sql
//! SELECT r.id FROM room r JOIN hotel h ON h.id = r.hotel_id WHERE h.id = 234 AND r.price < 30
//! ```
//!
//! A hotel matters only if `id = 234`, and a room only if `hotel_id = 234 AND price < 30`.

use std::collections::BTreeMap;

use super::{
    condition::{Comparison, Condition, Operand},
    expr::Expr,
    tree::{Column, From, JoinKind, Query, Select, SourceId},
};
use crate::value::Kind;

pub fn conditions(root: &Select) -> BTreeMap<SourceId, Condition> {
    let mut found = BTreeMap::new();
    in_select(root, Known::default(), &mut found);
    found
}

type Found = BTreeMap<SourceId, Condition>;

#[derive(Clone, Default)]
struct Known {
    conjuncts: Vec<Condition<Column>>,
    /// A subquery's output, and the column inside that it is.
    links: Vec<(Column, Column)>,
}

impl Known {
    fn and(mut self, conjuncts: &[Expr]) -> Self {
        self.conjuncts.extend(conjuncts.iter().map(Condition::of));
        self
    }

    fn without(mut self, sources: &[SourceId]) -> Self {
        self.conjuncts
            .retain(|conjunct| !conjunct.columns().any(|column| sources.contains(&column.source)));
        self.links.retain(|(outside, inside)| {
            !sources.contains(&outside.source) && !sources.contains(&inside.source)
        });
        self
    }

    fn on_table(&self, table: SourceId) -> Condition {
        let mut equal = self.links.clone();
        for conjunct in &self.conjuncts {
            if let Condition::Compare(a, Comparison::Equal, b) = conjunct
                && let Operand::Column { column: a, kind, cast: false } = a
                && let Operand::Column { column: b, kind: same, cast: false } = b
                && kind == same
            {
                equal.push((*a, *b));
            }
        }
        // Links come first, so that a conjunct on this table's own columns stays what it is.
        let own = |column: &Column| {
            nearest(*column, table, &self.links).or_else(|| nearest(*column, table, &equal))
        };
        Condition::All(self.conjuncts.clone()).map(&own)
    }
}

/// The position of the table's column that is fewest steps of equality away.
fn nearest(start: Column, table: SourceId, equal: &[(Column, Column)]) -> Option<usize> {
    let mut reached = vec![start];
    let mut next = 0;
    while let Some(&column) = reached.get(next) {
        if column.source == table {
            return Some(column.index);
        }
        for (a, b) in equal.iter().flat_map(|&(a, b)| [(a, b), (b, a)]) {
            if a == column && !reached.contains(&b) {
                reached.push(b);
            }
        }
        next += 1;
    }
    None
}

fn in_select(select: &Select, known: Known, found: &mut Found) {
    let mut known = known.and(&select.filter);
    if let Some(from) = &select.from {
        in_from(from, known.clone(), found);
        known.conjuncts.extend(from.conjuncts().into_iter().map(Condition::of));
    }
    in_sublinks(select.filter.iter().chain(select.late_exprs()), &known, found);
}

fn in_from(from: &From, mut known: Known, found: &mut Found) {
    match from {
        From::Table { id, .. } => drop(found.insert(*id, known.on_table(*id))),
        From::Function { .. } => {}
        From::Query { query, .. } => in_query(query, &known, found),
        From::Join { kind, sides, on } => {
            let [left, right] = &**sides;
            known.conjuncts.extend(
                from.conjuncts()
                    .into_iter()
                    .map(Condition::of)
                    .filter(|c| !known.conjuncts.contains(c))
                    .collect::<Vec<_>>(),
            );
            let (for_left, for_right) = match kind {
                JoinKind::Inner => (known.clone(), known),
                JoinKind::Left => (known.clone(), known.without(&right.sources()).and(on)),
                JoinKind::Full => {
                    let neither = known.without(&from.sources());
                    (neither.clone(), neither)
                }
            };
            in_sublinks(on, &for_right, found);
            in_from(left, for_left, found);
            in_from(right, for_right, found);
        }
    }
}

fn in_query(query: &Query, known: &Known, found: &mut Found) {
    let outside = query.columns();
    for select in query.selects() {
        let mut known = known.clone();
        for (outside, output) in outside.iter().zip(&select.outputs) {
            if let (Some(a), Some(b)) = (outside.as_column(), output.as_column())
                && outside.kind != Kind::Unknown
                && select.can_push_through(output)
            {
                known.links.push((a, b));
            }
        }
        in_select(select, known, found);
    }
}

fn in_sublinks<'a>(exprs: impl IntoIterator<Item = &'a Expr>, known: &Known, found: &mut Found) {
    for select in exprs.into_iter().flat_map(Expr::subqueries).flat_map(Query::selects) {
        in_select(select, known.clone(), found);
    }
}
