//! The conditions on one table alone that its rows must meet to matter, as in a partial index.
//!
//! ```sql
//! SELECT * FROM (SELECT id, done AS finished, began FROM job) j
//! WHERE NOT finished AND began < now()
//! ```
//!
//! For `job` that is `NOT done`.

use super::{
    expr::Expr,
    tree::{From, JoinKind, Query, Select, SourceId},
};

pub fn of_table(root: &Select, table: SourceId) -> Vec<Expr> {
    let mut found = Vec::new();
    in_select(root, Vec::new(), table, &mut found);
    found
}

fn in_select(select: &Select, mut known: Vec<Expr>, table: SourceId, found: &mut Vec<Expr>) {
    known.extend_from_slice(&select.filter);
    select.from.iter().for_each(|from| in_from(from, &known, table, found));
    for inner in select.exprs().flat_map(Expr::subqueries).flat_map(Query::selects) {
        in_select(inner, Vec::new(), table, found);
    }
}

fn in_from(from: &From, known: &[Expr], table: SourceId, found: &mut Vec<Expr>) {
    let own = || known.iter().filter(|conjunct| conjunct.only_source() == from.id());
    match from {
        From::Table { id, .. } if *id == table => found.extend(own().cloned()),
        From::Table { .. } | From::Function { .. } => {}
        From::Query { query, .. } => {
            for select in query.selects() {
                let passes = |conjunct: &&Expr| {
                    let mut columns = conjunct.columns().into_iter();
                    columns.all(|column| select.can_push_through(&select.outputs[column.index]))
                };
                let inside =
                    own().filter(passes).filter_map(|conjunct| conjunct.in_terms_of(select));
                in_select(select, inside.collect(), table, found);
            }
        }
        From::Join { kind, sides, on } => {
            let [left, right] = match kind {
                JoinKind::Inner => [[known, on].concat(), [known, on].concat()],
                JoinKind::Left => [known.to_vec(), on.clone()],
                JoinKind::Full => Default::default(),
            };
            in_from(&sides[0], &left, table, found);
            in_from(&sides[1], &right, table, found);
        }
    }
}
