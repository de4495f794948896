//! For each use of a table, a condition that a row must meet to have any effect on the result.
//!
//! We walk down the query with what is known of every combination of rows that matters. An inner
//! join or a filter adds to it. The nullable side of an outer join loses what is known of its own
//! columns, since a row that is absent matters too. Where rows are combined, as in a group, only
//! what they are equal in stays known. At a table, the columns of others are replaced by its own
//! where they are known to be equal, and the rest becomes unknown.
//!
//! ```sql
//! SELECT r.id FROM room r JOIN hotel h ON h.id = r.hotel_id WHERE h.id = 234 AND r.price < 30
//! ```
//!
//! A hotel matters only if `id = 234`, and a room only if `hotel_id = 234 AND price < 30`.

use std::collections::BTreeMap;

use crate::{
    lists::intern,
    query::{
        algebra::{Expr, Form, JoinKind, Query, Relation},
        build::unknown,
        equality::{equalities, guaranteed},
        eval::{Compiler, Formula},
        facts::{Facts, Table},
        sources::{Column, SourceId, Sources},
    },
};

/// A value that uses another twice doubles in size with each subquery.
const MAX_VALUE_PARTS: usize = 200;
const MAX_GROWN_PARTS: usize = 2_000;

pub struct Restriction {
    /// Its inputs are the table's columns.
    pub condition: Formula,
    /// The query's conjuncts on this table alone, as a partial index would have them.
    pub conjuncts: Vec<Expr>,
}

pub type Restrictions = BTreeMap<SourceId, Restriction>;

pub fn of(query: &Query, sources: &Sources, facts: &Facts) -> Restrictions {
    let mut walk = Walk { sources, facts, found: Restrictions::new() };
    walk.query(query, Conjuncts::default());
    walk.found
}

/// What a column is, one step further down.
enum Below {
    Same,
    Exactly(Expr),
    /// As 1.0 is to 1.00.
    Equal(Expr),
    Unknown,
}

#[derive(Clone, Default)]
struct Conjuncts(Vec<Expr>);

impl Conjuncts {
    fn and<'a>(mut self, conjuncts: impl IntoIterator<Item = &'a Expr>) -> Self {
        for conjunct in conjuncts {
            intern(&mut self.0, carried(conjunct, false, &|_, _| Below::Same));
        }
        self
    }

    fn carry(&self, below: &dyn Fn(Column, &Expr) -> Below) -> Self {
        let carry = |conjunct: &Expr| {
            let most = conjunct.parts().len().max(MAX_GROWN_PARTS);
            let carried = carried(conjunct, false, below);
            if carried.parts().len() > most { unknown(conjunct.kind) } else { carried }
        };
        Self(self.0.iter().map(carry).collect())
    }

    fn without(&self, sources: &[SourceId]) -> Self {
        self.carry(&|own, _| {
            if sources.contains(&own.source) { Below::Unknown } else { Below::Same }
        })
    }

    /// With the columns of a source as the values that they are computed from.
    fn through(&self, id: SourceId, values: &[Expr], below: &dyn Fn(usize, Expr) -> Below) -> Self {
        self.carry(&|Column { source, index }, used| match values.get(index) {
            _ if source != id => Below::Same,
            Some(value)
                if value.kind == used.kind
                    && value.is_plain()
                    && value.parts().len() <= MAX_VALUE_PARTS =>
            {
                below(index, value.clone())
            }
            _ => Below::Unknown,
        })
    }
}

/// `is_compared` says that an equal value would do as well for this one.
fn carried(expr: &Expr, is_compared: bool, below: &dyn Fn(Column, &Expr) -> Below) -> Expr {
    let compares = match &expr.form {
        Form::Column(column) => {
            return match below(*column, expr) {
                Below::Same => expr.clone(),
                Below::Exactly(value) => value,
                Below::Equal(value) if is_compared || expr.kind.has_one_form() => value,
                Below::Equal(_) | Below::Unknown => unknown(expr.kind),
            };
        }
        Form::Subquery(..) | Form::WholeRow(_) => return unknown(expr.kind),
        Form::IsNull { .. } | Form::IsDistinct | Form::Quantified { .. } => true,
        _ => expr.comparison().is_some() || (is_compared && expr.widened_from().is_some()),
    };
    let args = expr.args.iter().map(|arg| carried(arg, compares, below));
    Expr::new(expr.form.clone(), expr.kind, args.collect())
}

struct Walk<'a> {
    sources: &'a Sources,
    facts: &'a Facts,
    found: Restrictions,
}

impl Walk<'_> {
    fn query(&mut self, query: &Query, known: Conjuncts) {
        self.subqueries(&query.outputs, &known, &query.rows);
        self.relation(&query.rows, known);
    }

    /// For expressions that are evaluated for each of these rows.
    fn subqueries<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        known: &Conjuncts,
        rows: &Relation,
    ) {
        for query in exprs.into_iter().flat_map(Expr::subqueries) {
            self.query(query, known.clone().and(guaranteed(rows)));
        }
    }

    fn relation(&mut self, node: &Relation, known: Conjuncts) {
        let known = match node {
            Relation::Scan(id) => {
                let table = self.sources.table(*id).expect("a scan is of a table");
                return drop(self.found.insert(*id, self.on_table(*id, table, known)));
            }
            Relation::Join { kind, sides, on } => {
                return self.join(*kind, sides, on, known.and(guaranteed(node)));
            }
            Relation::SetOp { id, arms, .. } => {
                for arm in &**arms {
                    self.query(arm, known.through(*id, &arm.outputs, &|_, own| Below::Equal(own)));
                }
                return;
            }
            Relation::Filter { conjuncts, .. } => known.and(conjuncts),
            Relation::Project { id, values, .. } => {
                known.through(*id, values, &|_, value| Below::Exactly(value))
            }
            Relation::Aggregate { id, values, keys, .. } => {
                known.through(*id, values, &|index, value| {
                    if keys.contains(&index) { Below::Equal(value) } else { Below::Unknown }
                })
            }
            _ if node.combines_rows() => {
                let (own, partitions) = (node.visible(), node.partitions());
                known.carry(&|column, used| {
                    let has_it =
                        |by: &Vec<&Expr>| by.iter().any(|by| by.as_column() == Some(column));
                    match own.contains(&column.source) {
                        false => Below::Same,
                        true if partitions.iter().all(has_it) => Below::Equal(used.clone()),
                        true => Below::Unknown,
                    }
                })
            }
            _ => known,
        };
        for input in node.inputs() {
            self.subqueries(node.exprs(), &known, input);
            self.relation(input, known.clone());
        }
    }

    fn join(
        &mut self,
        kind: JoinKind,
        [left, right]: &[Relation; 2],
        on: &[Expr],
        known: Conjuncts,
    ) {
        let (for_left, for_right) = match kind {
            JoinKind::Inner => (known.clone(), known),
            JoinKind::Semi | JoinKind::Anti => (known.clone(), known.and(on)),
            JoinKind::Left => (known.clone(), known.without(&right.visible()).and(on)),
            JoinKind::Full => {
                let neither = known.without(&[left.visible(), right.visible()].concat());
                (neither.clone(), neither)
            }
        };
        self.subqueries(on, &for_right, &Relation::Unit);
        self.relation(left, for_left);
        self.relation(right, for_right);
    }

    fn on_table(&self, id: SourceId, table: &Table, known: Conjuncts) -> Restriction {
        let pairs = equalities(&known.0, self.facts).into_iter().filter(|(a, _)| a.kind.is_exact());
        let equal: Vec<(Column, Column)> =
            pairs.filter_map(|(a, b)| a.as_column().zip(b.as_column())).collect();
        let own = known.carry(&|column, used| match nearest(column, id, &equal) {
            _ if column.source == id => Below::Same,
            Some(index) => Below::Equal(Expr::column(id, index, used.kind)),
            None => Below::Unknown,
        });
        let compiled =
            own.0.iter().map(|conjunct| Compiler::for_row(conjunct, table, self.facts).0);
        let says_something =
            |part: &Formula| part.is_known() || part.has_param() || part.columns().next().is_some();
        let (mut parts, idle): (Vec<Formula>, Vec<Formula>) = compiled.partition(says_something);
        parts.extend(idle.first().map(|_| Formula::Unknown));

        let mut conjuncts = known.0;
        conjuncts.retain(|conjunct| conjunct.only_source() == Some(id));
        Restriction { condition: Formula::All(parts), conjuncts }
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
        for &(_, b) in equal.iter().filter(|(a, _)| *a == column) {
            intern(&mut reached, b);
        }
        next += 1;
    }
    None
}
