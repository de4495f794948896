//! Which columns are never NULL.
//!
//! ```sql
//! SELECT o.id, o.total, p.id FROM orders o LEFT JOIN payment p ON p.order_id = o.id
//! WHERE o.total > 0
//! ```
//!
//! The first is declared so, and a NULL in the second would fail the condition. The third is
//! declared so too, but is on the nullable side of the join.

use std::collections::BTreeSet;

use crate::query::{
    algebra::{Expr, Form, JoinKind, Query, Relation},
    equality::equalities,
    eval::{Compiler, Formula, Type, Value, column_input, column_type},
    facts::Facts,
    sources::{Column, Sources},
    syntax::Builtin,
};

pub type NeverNull = BTreeSet<Column>;

#[derive(Clone, Copy)]
pub struct Nullability<'a> {
    pub sources: &'a Sources,
    pub facts: &'a Facts,
}

impl Nullability<'_> {
    pub fn never_null(self, rows: &Relation) -> NeverNull {
        let own = |is_never_null: &dyn Fn(usize) -> bool, width: usize| {
            let column = |index| Some(Column { source: rows.id()?, index });
            (0..width)
                .filter(|&index| is_never_null(index))
                .filter_map(column)
                .collect::<NeverNull>()
        };
        match rows {
            Relation::Scan(id) => {
                let columns = self.sources.table(*id).map_or(&[][..], |table| &table.columns);
                own(&|index| columns[index].not_null, columns.len())
            }
            Relation::Join { kind: JoinKind::Full, .. } => NeverNull::new(),
            Relation::Join { kind, sides, .. } if *kind != JoinKind::Inner => {
                self.never_null(&sides[0])
            }
            Relation::SetOp { arms, .. } => {
                let [a, b] = arms.each_ref().map(|arm| self.never_null_outputs(arm));
                own(&|index| a[index] && b[index], a.len())
            }
            _ => {
                let inputs = rows.inputs().into_iter().flat_map(|input| self.never_null(input));
                let known: NeverNull = inputs.chain(self.rejected_by(rows.conjuncts())).collect();
                let values = rows.values();
                &known | &own(&|index| self.is_never_null(&values[index], &known), values.len())
            }
        }
    }

    fn never_null_outputs(self, query: &Query) -> Vec<bool> {
        let known = self.never_null(&query.rows);
        query.outputs.iter().map(|output| self.is_never_null(output, &known)).collect()
    }

    pub fn is_never_null(self, value: &Expr, known: &NeverNull) -> bool {
        let is_never_null = |arg: &Expr| self.is_never_null(arg, known);
        let is_arithmetic =
            value.operation().is_some_and(|(_, symbol, _)| ["+", "-", "*"].contains(&symbol));
        let is_total = is_arithmetic || value.cast_from().or(value.total_on_text()).is_some();
        match &value.form {
            Form::Column(column) => known.contains(column),
            Form::Literal(text, _) => text.is_some(),
            Form::Coalesce => value.args.iter().any(is_never_null),
            _ if is_total => {
                value.kind.is_exact()
                    && value.args.iter().all(|arg| arg.kind.is_exact() && is_never_null(arg))
            }
            _ => value.function() == Some(Builtin::Count),
        }
    }

    /// The columns that are not NULL in any row that meets these.
    pub fn rejected_by(self, conjuncts: &[Expr]) -> NeverNull {
        let rejected = |conjunct| {
            let columns: NeverNull = Expr::columns(conjunct).into_iter().collect();
            columns.into_iter().filter(move |own| self.rejects(conjunct, &|column| column == *own))
        };
        conjuncts.iter().flat_map(rejected).collect()
    }

    /// Whether it cannot be true if those columns are NULL.
    pub fn rejects(self, conjunct: &Expr, is_null: &dyn Fn(Column) -> bool) -> bool {
        let column = |column: Column| {
            let table = self.sources.table(column.source);
            let of =
                table.map_or(Type::Other, |table| column_type(table, column.index, self.facts));
            if is_null(column) {
                (Formula::constant(Value::Null), of)
            } else {
                column_input(column.index, of)
            }
        };
        let evaluated = || Compiler { column: &column, facts: self.facts }.compile(conjunct).0;
        conjunct.is_strict_in(is_null)
            || equalities([conjunct], self.facts).iter().any(|(side, _)| side.is_strict_in(is_null))
            || evaluated().is_true(&|_, _| None) == Some(false)
    }
}
