//! The clauses of one `SELECT`, and the operators that they stand for.
//!
//! ```text
//! FROM, WHERE ─ GROUP BY ─ HAVING ─ OVER ─── outputs ─ DISTINCT ─ ORDER BY ─ LIMIT
//! Join, Filter  Aggregate  Filter   Window   Project   Distinct   Sort       Limit
//! ```
//!
//! Each operator takes out of the later clauses what it computes, and leaves its column there.

use crate::{
    lists::{intern, unique},
    query::{
        algebra::{Expr, Form, Query, Relation},
        build,
        sources::{SourceId, Sources},
        syntax::{CallClass, SortOrder},
    },
};

#[derive(Default)]
pub struct Clauses {
    /// Its `FROM` and `WHERE`.
    pub rows: Relation,
    pub outputs: Vec<Expr>,
    pub group: Vec<Expr>,
    /// The conjuncts, which may be none.
    pub having: Option<Vec<Expr>>,
    /// The expressions of `DISTINCT ON`; none for a plain `DISTINCT`.
    pub distinct: Option<Vec<Expr>>,
    pub order: Vec<(Expr, SortOrder)>,
    pub offset: Option<Expr>,
    pub count: Option<Expr>,
    pub with_ties: bool,
}

impl Clauses {
    pub fn is_grouped(&self) -> bool {
        !self.group.is_empty() || self.having.is_some() || self.has_call(CallClass::Aggregate)
    }

    fn has_call(&self, class: CallClass) -> bool {
        let order = self.order.iter().map(|(by, _)| by);
        let mut exprs = self.outputs.iter().chain(self.distinct.iter().flatten()).chain(order);
        exprs.any(|expr| expr.has(|part| part.is_call(class)))
    }

    /// The expressions that are evaluated after `GROUP BY`.
    fn late_exprs(&mut self) -> impl Iterator<Item = &mut Expr> {
        let Self { outputs, having, distinct, order, .. } = self;
        let lists = having.iter_mut().chain(distinct).chain([outputs]);
        lists.flatten().chain(order.iter_mut().map(|(by, _)| by))
    }

    pub fn into_query(mut self, sources: &mut Sources) -> Query {
        if self.is_grouped() {
            self.aggregate(sources.add("groups"));
        }
        if self.has_call(CallClass::Window) {
            let id = sources.add("windows");
            let values = self.take_out(id, Vec::new(), &|expr| expr.is_call(CallClass::Window));
            self.rows.wrap(|rows| Relation::Window { id, input: rows.into(), values });
        }
        let is_limited = self.offset.is_some() || self.count.is_some();
        if self.distinct.is_some() || !self.order.is_empty() || self.has_call(CallClass::ReturnsSet)
        {
            let id = sources.add("outputs");
            let values = self.take_out(id, Vec::new(), &|_| true);
            self.rows.wrap(|rows| Relation::Project { id, input: rows.into(), values });
        }

        let Self { mut rows, outputs, distinct, order, offset, count, with_ties, .. } = self;
        rows = match distinct {
            Some(on) if on.is_empty() => {
                Relation::Distinct { input: rows.into(), on: outputs.clone(), order: None }
            }
            Some(on) => Relation::Distinct { input: rows.into(), on, order: Some(order.clone()) },
            None => rows,
        };
        if !order.is_empty() {
            rows = Relation::Sort { input: rows.into(), order };
        }
        if is_limited {
            rows = Relation::Limit { input: rows.into(), offset, count, with_ties };
        }
        Query { rows, outputs }
    }

    fn aggregate(&mut self, id: SourceId) {
        let keys = unique(std::mem::take(&mut self.group));
        let own = self.rows.visible();
        let is_own =
            |expr: &Expr| expr.reference().is_some_and(|(source, _)| own.contains(&source));
        let is_key = |expr: &Expr| keys.contains(expr) && !matches!(expr.form, Form::Literal(..));
        let is_computed =
            |expr: &Expr| is_own(expr) || is_key(expr) || expr.is_call(CallClass::Aggregate);
        let mut values = self.take_out(id, keys.clone(), &is_computed);
        // A subquery may use the columns that are grouped by, too.
        for subquery in self.late_exprs().flat_map(Expr::subqueries_mut) {
            subquery.rewrite(&mut |expr| is_own(expr).then(|| column_for(expr, id, &mut values)));
        }
        let keys = (0..keys.len()).collect();
        self.rows.wrap(|rows| Relation::Aggregate { id, input: rows.into(), values, keys });
        let having = self.having.take().unwrap_or_default();
        self.rows.wrap(|rows| build::filter(rows, having));
    }

    /// Adds to these values each outermost part of the later clauses that a new source computes.
    fn take_out(
        &mut self,
        id: SourceId,
        mut values: Vec<Expr>,
        is_computed: &dyn Fn(&Expr) -> bool,
    ) -> Vec<Expr> {
        let mut left: Vec<&mut Expr> = self.late_exprs().collect();
        left.reverse();
        while let Some(expr) = left.pop() {
            if is_computed(expr) {
                *expr = column_for(expr, id, &mut values);
            } else {
                left.extend(expr.args.iter_mut().rev());
            }
        }
        values
    }
}

fn column_for(value: &Expr, id: SourceId, values: &mut Vec<Expr>) -> Expr {
    Expr::column(id, intern(values, value.clone()), value.kind)
}
