//! Rewrites a query into expressions over the slots of one key.
//!
//! The equivalences have shown that a key's result depends only on the rows with that key. Among
//! those, a table with a unique key has one row at most. Any other has many, and must end in an
//! aggregate or an `EXISTS`. So each operator has one row or none, and becomes a test and some
//! values.
//!
//! ```sql
//! SELECT id FROM account a WHERE balance <> (SELECT sum(amount) FROM entry WHERE account = a.id)
//! ```
//!
//! The test is `accounts > 0 AND balance <> CASE WHEN key = id THEN sum END`, and the value is
//! `id`.

use std::collections::BTreeMap;

use super::slots::Slots;
use crate::{
    planner::plan::totals::{Measure, WhyNoTotals},
    query::{
        algebra::{Expr, Form, JoinKind, Query, Relation, SubqueryKind},
        build::{self, null},
        equality::{equalities, guaranteed},
        eval::{Compiler, Type, Value},
        facts::{Facts, Table},
        sources::{Column, SourceId, Sources},
        syntax::{ArgRole, Builtin, CallClass},
    },
    value::Kind,
};

/// A test is repeated wherever it guards a value, so nested queries grow quickly.
const MAX_PARTS: usize = 2_000;
const MANY_ROWS: WhyNoTotals = "a key can have several result rows, or its tables share no key";
const TWO_TABLES: WhyNoTotals = "an aggregate or its conditions combine rows of several tables";
const UNKNOWN_TERM: WhyNoTotals = "only Postgres can evaluate what it sums, or which rows it sums";
const NO_SINGLE_VALUE: WhyNoTotals = "it has a window function, or one that returns a set";

type Flat<T> = Result<T, WhyNoTotals>;

pub struct Flattener<'a> {
    slots: &'a mut Slots,
    sources: &'a Sources,
    facts: &'a Facts,
    /// The columns that each operator computes.
    values: BTreeMap<SourceId, Vec<Expr>>,
    /// An outer join makes a source's columns NULL unless these are true.
    guards: BTreeMap<SourceId, Vec<Expr>>,
}

/// The rows of an operator: one if all `tests` are true, and else none.
#[derive(Default)]
struct FlatRows {
    tests: Vec<Expr>,
    /// Instead of one, there is a row for each in this arrangement. Its columns stay as they are.
    many: Option<Many>,
}

struct Many {
    arrangement: usize,
    /// Set if the table is on the nullable side of a left join. Where this test fails, the join
    /// gives one row of NULLs.
    is_matched: Option<Expr>,
}

impl<'a> Flattener<'a> {
    pub fn new(slots: &'a mut Slots, sources: &'a Sources, facts: &'a Facts) -> Self {
        Self { slots, sources, facts, values: BTreeMap::new(), guards: BTreeMap::new() }
    }

    /// Gives the test and the outputs.
    pub fn root(mut self, root: &Query) -> Flat<(Expr, Vec<Expr>)> {
        let (rows, outputs) = self.query(root)?;
        let test = all(rows.tests);
        let is_slot = |column: &Column| column.source == self.slots.source;
        let is_flat = outputs.iter().chain([&test]).all(|expr| expr.columns().iter().all(is_slot));
        if rows.many.is_some() || !is_flat {
            return Err(MANY_ROWS);
        }
        Ok((test, outputs))
    }

    fn table_of(&self, arrangement: usize) -> (SourceId, &'a Table) {
        let id = self.slots.arrangements[arrangement].table;
        (id, self.sources.table(id).expect("an arrangement is of a table"))
    }

    fn query(&mut self, query: &Query) -> Flat<(FlatRows, Vec<Expr>)> {
        let rows = self.relation(&query.rows, Some(&[]))?;
        Ok((rows, self.resolve_all(&query.outputs)?))
    }

    /// `known` has conditions that all rows which matter meet. Without it, a table has many rows.
    fn relation(&mut self, node: &Relation, known: Option<&[&Expr]>) -> Flat<FlatRows> {
        let known = known.map(|known| [known, &guaranteed(node)].concat());
        let known = known.as_deref();
        match node {
            Relation::Unit => Ok(FlatRows::default()),
            Relation::Scan(id) => self.table(*id, known),
            Relation::Sort { input, .. } => self.relation(input, known),
            Relation::Filter { input, conjuncts } => {
                let mut rows = self.relation(input, known)?;
                self.filter(&mut rows, conjuncts)?;
                Ok(rows)
            }
            Relation::Project { id, input, values } => {
                let rows = self.relation(input, known)?;
                let values = self.resolve_all(values)?;
                self.values.insert(*id, values);
                Ok(rows)
            }
            Relation::Join { kind, sides, on } => {
                self.join(*kind, sides, on, known.unwrap_or_default())
            }
            Relation::Aggregate { id, input, values, keys } => self.group(*id, input, values, keys),
            Relation::Distinct { input, .. } => {
                let rows = self.relation(input, Some(&[]))?;
                if rows.many.is_some() { Err("it has a DISTINCT") } else { Ok(rows) }
            }
            Relation::Limit { .. } => Err("it has a LIMIT"),
            Relation::Window { .. } => Err(NO_SINGLE_VALUE),
            Relation::SetOp { .. } | Relation::Values { .. } => {
                Err("it has a set operation or VALUES")
            }
            Relation::Function { .. } | Relation::Given { .. } => Err("it has a function in FROM"),
        }
    }

    fn join(
        &mut self,
        kind: JoinKind,
        sides: &[Relation; 2],
        on: &[Expr],
        known: &[&Expr],
    ) -> Flat<FlatRows> {
        let mut left = self.relation(&sides[0], Some(known))?;
        let matched = on.iter().filter(|_| kind != JoinKind::Full);
        let known: Vec<&Expr> = known.iter().copied().chain(matched).collect();
        let mut right = self.relation(&sides[1], Some(&known))?;
        match kind {
            JoinKind::Semi | JoinKind::Anti => {
                self.filter(&mut right, on)?;
                let exists = self.exists(right);
                self.require(
                    &mut left,
                    if kind == JoinKind::Anti { build::not(exists) } else { exists },
                )?;
                Ok(left)
            }
            _ if left.many.is_some() && right.many.is_some() => Err(TWO_TABLES),
            JoinKind::Inner => {
                left.tests.extend(right.tests);
                left.many = left.many.or(right.many);
                self.filter(&mut left, on)?;
                Ok(left)
            }
            JoinKind::Left => self.left_join(left, (&sides[1], right), on),
            JoinKind::Full => self.full_join(sides, [left, right], on),
        }
    }

    fn table(&mut self, id: SourceId, known: Option<&[&Expr]>) -> Flat<FlatRows> {
        let arrangement = self.slots.arrangement_of(id).ok_or(MANY_ROWS)?;
        let (_, table) = self.table_of(arrangement);
        let mut fixed = self.slots.arrangements[arrangement].key.clone();
        let mut constants = Vec::new();
        for &conjunct in known.unwrap_or_default() {
            if let [column] = conjunct.columns()[..]
                && column.source == id
                && equalities([conjunct], self.facts).iter().any(|(a, _)| a.is_column())
                && Compiler::for_row(conjunct, table, self.facts).0.is_known()
            {
                fixed.push(column.index);
                constants.push(conjunct.clone());
            }
        }
        let is_unique =
            table.is_unique_by(&fixed) && (table.partitioned || table.leaves.len() == 1);
        if known.is_none() || !is_unique {
            return Ok(FlatRows {
                tests: Vec::new(),
                many: Some(Many { arrangement, is_matched: None }),
            });
        }
        self.slots.arrangements[arrangement].filter = constants;
        self.slots.arrangements[arrangement].columns.get_or_insert_default();
        Ok(FlatRows { tests: vec![self.has_rows(arrangement)], many: None })
    }

    fn has_rows(&mut self, arrangement: usize) -> Expr {
        let rows = self.slots.number(arrangement, Measure::Rows);
        build::operation(rows, ">", number(Some("0"), Type::Int8), Kind::Bool)
    }

    fn left_join(
        &mut self,
        left: FlatRows,
        (side, mut right): (&Relation, FlatRows),
        on: &[Expr],
    ) -> Flat<FlatRows> {
        let Some(Many { arrangement, is_matched: None }) = right.many else {
            if right.many.is_some() {
                return Err(TWO_TABLES);
            }
            for conjunct in on {
                let conjunct = self.resolve(conjunct)?;
                right.tests.push(self.same_for_all(conjunct, left.many.as_ref())?);
            }
            self.guard(side, all(right.tests));
            return Ok(left);
        };
        let (table, _) = self.table_of(arrangement);
        // Any other value would have to be NULL in the row of NULLs.
        let is_own = |value: &Expr| *value == build::blank() || value.is_column_of(table);
        let is_of_table = |id: &SourceId| {
            *id == table || self.values.get(id).is_some_and(|values| values.iter().all(is_own))
        };
        if !side.visible().iter().all(is_of_table) {
            return Err(TWO_TABLES);
        }
        self.filter(&mut right, on)?;
        right.tests.push(self.has_rows(arrangement));
        Ok(FlatRows {
            many: Some(Many { arrangement, is_matched: Some(all(right.tests)) }),
            ..left
        })
    }

    /// If both sides have a row, the two must match, or there would be two result rows.
    fn full_join(
        &mut self,
        sides: &[Relation; 2],
        rows: [FlatRows; 2],
        on: &[Expr],
    ) -> Flat<FlatRows> {
        for conjunct in on {
            let (a, b) = equalities([conjunct], self.facts).pop().ok_or(MANY_ROWS)?;
            let sides = [self.resolve(a)?, self.resolve(b)?];
            if sides[0] == sides[1] && sides[0].literal().is_some() {
                continue;
            }
            let [Some(a), Some(b)] = sides.map(|side| self.slots.key_position(&side)) else {
                return Err(MANY_ROWS);
            };
            let may_be_null = |(arrangement, at): (usize, usize)| {
                let column = &self.table_of(arrangement).1.columns
                    [self.slots.arrangements[arrangement].key[at]];
                self.slots.nullable[at] && !column.not_null
            };
            if a.1 != b.1 || (may_be_null(a) && may_be_null(b)) {
                return Err(MANY_ROWS);
            }
        }
        if rows.iter().any(|side| side.many.is_some()) {
            return Err(TWO_TABLES);
        }
        let tests = rows.map(|side| all(side.tests));
        sides.iter().zip(&tests).for_each(|(side, test)| self.guard(side, test.clone()));
        Ok(FlatRows { tests: vec![Expr::new(Form::Or, Kind::Bool, tests.into())], many: None })
    }

    fn guard(&mut self, side: &Relation, test: Expr) {
        for source in side.visible() {
            self.guards.entry(source).or_default().push(test.clone());
        }
    }

    fn filter(&mut self, rows: &mut FlatRows, conjuncts: &[Expr]) -> Flat<()> {
        conjuncts.iter().try_for_each(|conjunct| {
            let conjunct = self.resolve(conjunct)?;
            self.require(rows, conjunct)
        })
    }

    /// A conjunct on the many rows alone says which of them are counted.
    fn require(&mut self, rows: &mut FlatRows, conjunct: Expr) -> Flat<()> {
        match &rows.many {
            Some(Many { arrangement, is_matched: None })
                if self.is_of_row(&conjunct, *arrangement) =>
            {
                let (_, table) = self.table_of(*arrangement);
                if !Compiler::for_row(&conjunct, table, self.facts).0.is_known() {
                    return Err(UNKNOWN_TERM);
                }
                self.slots.arrangements[*arrangement].filter.push(conjunct);
            }
            many => rows.tests.push(self.same_for_all(conjunct, many.as_ref())?),
        }
        Ok(())
    }

    fn is_of_row(&self, expr: &Expr, arrangement: usize) -> bool {
        expr.columns().iter().all(|column| column.source == self.table_of(arrangement).0)
    }

    /// Of the many rows, the expression may use only the key, which they all share.
    fn same_for_all(&mut self, mut expr: Expr, many: Option<&Many>) -> Flat<Expr> {
        let Some(Many { arrangement, is_matched }) = many else { return Ok(expr) };
        let (id, table) = self.table_of(*arrangement);
        match expr.form {
            Form::Column(column) if column.source != id => {}
            Form::Column(_) if is_matched.is_some() => return Err(TWO_TABLES),
            Form::Column(column) => {
                return self.slots.column((*arrangement, column.index), table, self.facts);
            }
            _ => {
                let args = expr.args.into_iter().map(|arg| self.same_for_all(arg, many));
                expr.args = args.collect::<Flat<_>>()?;
            }
        }
        Ok(expr)
    }

    /// Makes one row of the many.
    fn group(
        &mut self,
        id: SourceId,
        input: &Relation,
        values: &[Expr],
        keys: &[usize],
    ) -> Flat<FlatRows> {
        // A table that is summed by itself is so even if each key has but one row of it.
        let is_alone = input.spine().iter().all(|node| node.inputs().len() < 2);
        let members = self.relation(input, (!is_alone).then_some(&[]))?;
        let many = members.many.as_ref();
        let is_over_grand_totals = keys.is_empty() && self.slots.nullable.is_empty();
        if many.is_none() && !is_over_grand_totals {
            return Err("it aggregates over a single row");
        }
        let mut tests = Vec::new();
        if let Some(many) = many.filter(|_| !keys.is_empty()) {
            tests.clone_from(&members.tests);
            tests.extend(many.is_matched.is_none().then(|| self.has_rows(many.arrangement)));
        }
        let mut resolved = Vec::new();
        for (index, value) in values.iter().enumerate() {
            let is_call = value.is_call(CallClass::Aggregate);
            let value = if is_call { self.aggregate(value, &members) } else { self.resolve(value) };
            let value = value.and_then(|value| self.same_for_all(value, many));
            resolved.push(if keys.contains(&index) { value.or(Err(MANY_ROWS)) } else { value }?);
        }
        self.values.insert(id, resolved);
        Ok(FlatRows { tests, many: None })
    }

    fn resolve_all(&mut self, exprs: &[Expr]) -> Flat<Vec<Expr>> {
        exprs.iter().map(|expr| self.resolve(expr)).collect()
    }

    fn resolve(&mut self, expr: &Expr) -> Flat<Expr> {
        let resolved = match &expr.form {
            Form::Column(column) => self.column(expr, *column)?,
            Form::Subquery(link, query) => self.subquery(link, query)?,
            _ if expr.is_call(CallClass::ReturnsSet) => return Err(NO_SINGLE_VALUE),
            _ if expr.is_clock() || matches!(expr.form, Form::WholeRow(_) | Form::Param(_)) => {
                return Err("it uses a whole row, a parameter or the clock");
            }
            form => Expr::new(form.clone(), expr.kind, self.resolve_all(&expr.args)?),
        };
        (resolved.parts().len() <= MAX_PARTS).then_some(resolved).ok_or("it is too large")
    }

    fn column(&mut self, expr: &Expr, Column { source, index }: Column) -> Flat<Expr> {
        let value = match (self.values.get(&source), self.slots.arrangement_of(source)) {
            (Some(values), _) => values[index].clone(),
            (None, Some(arrangement)) if self.slots.arrangements[arrangement].columns.is_some() => {
                self.slots.column((arrangement, index), self.table_of(arrangement).1, self.facts)?
            }
            (None, _) => expr.clone(),
        };
        let guards = self.guards.get(&source).into_iter().flatten();
        Ok(guards.fold(value, |value, guard| case(guard.clone(), value, null())))
    }

    fn subquery(&mut self, link: &SubqueryKind, query: &Query) -> Flat<Expr> {
        let (rows, mut outputs) = self.query(query)?;
        match (link, &rows.many) {
            (SubqueryKind::Exists, _) => Ok(self.exists(rows)),
            (SubqueryKind::Value, None) => {
                Ok(case(all(rows.tests), outputs.swap_remove(0), null()))
            }
            _ => Err("it has a subquery that can give several rows"),
        }
    }

    fn exists(&mut self, mut rows: FlatRows) -> Expr {
        if let Some(Many { arrangement, is_matched: None }) = rows.many {
            rows.tests.push(self.has_rows(arrangement));
        }
        Expr::new(Form::Is { value: Some(true), negated: false }, Kind::Bool, vec![all(rows.tests)])
    }

    fn aggregate(&mut self, expr: &Expr, group: &FlatRows) -> Flat<Expr> {
        const OTHER: WhyNoTotals = "it has an aggregate other than a plain count, sum or avg";
        let call = expr.call().filter(|call| !call.is_distinct).ok_or(OTHER)?;
        let function = call.function().ok_or(OTHER)?;
        let mut args = self.resolve_all(&expr.args)?;
        let filter = args.pop_if(|_| call.slots.last() == Some(&ArgRole::Filter));
        let one = || number(Some("1"), Type::Int4);
        let counts_rows = function == Builtin::Count && args.is_empty() && filter.is_none();
        let mut term = match (function, &args[..]) {
            (Builtin::Count, []) => one(),
            (Builtin::Count, [arg]) => case(build::is_not_null(arg.clone()), one(), null()),
            (Builtin::Sum | Builtin::Avg, [arg]) => arg.clone(),
            _ => return Err(OTHER),
        };
        if let Some(filter) = filter {
            term = case(filter, term, null());
        }
        let Some(many) = &group.many else { return self.of_one_row(function, term, group) };
        if !self.is_of_row(&term, many.arrangement) {
            return Err(TWO_TABLES);
        }
        let (formula, of) = Compiler::for_row(&term, self.table_of(many.arrangement).1, self.facts);
        if !formula.is_known() {
            return Err(UNKNOWN_TERM);
        } else if !of.is_number() {
            return Err("it sums floats or other values that are not exact numbers");
        }
        let of_nulls = formula.evaluate(&|_, _| Some(Value::Null)).ok_or(UNKNOWN_TERM)?;

        let term = (!counts_rows).then(|| self.slots.term(many.arrangement, term, of));
        let mut total = |measure, unmatched: Option<&str>, empty: Option<&str>| {
            let mut total = self.slots.number(many.arrangement, measure);
            let of = if total.kind == Kind::Int { Type::Int8 } else { Type::Numeric };
            if let Some(is_matched) = &many.is_matched {
                total = case(is_matched.clone(), total, number(unmatched, of));
            }
            case(all(group.tests.clone()), total, number(empty, of))
        };
        let unmatched = if of_nulls == Value::Null { "0" } else { "1" };
        let count = total(term.map_or(Measure::Rows, Measure::Count), Some(unmatched), Some("0"));
        let Some(term) = term.filter(|_| function != Builtin::Count) else { return Ok(count) };
        let sum = total(Measure::Sum(term), of_nulls.text().as_deref(), None);
        if function == Builtin::Sum {
            return Ok(sum);
        }
        let [sum, count] = [sum, count].map(|total| build::cast(total, "numeric", Kind::Numeric));
        Ok(build::operation(sum, "/", count, Kind::Numeric))
    }

    /// An aggregate over one row or none, as dbt puts around its comparison of two totals.
    fn of_one_row(&self, function: Builtin, term: Expr, row: &FlatRows) -> Flat<Expr> {
        let term = case(all(row.tests.clone()), term, null());
        match (function, self.slots.compile(&term, self.facts).1) {
            (Builtin::Count, _) => {
                let count = build::coalesce(vec![term, number(Some("0"), Type::Int4)]);
                Ok(build::cast(count, "int8", Kind::Int))
            }
            (Builtin::Sum, Type::Int2 | Type::Int4) => Ok(build::cast(term, "int8", Kind::Int)),
            (Builtin::Sum, Type::Int8 | Type::Numeric) => {
                Ok(build::cast(term, "numeric", Kind::Numeric))
            }
            _ => Err("it aggregates over a single row"),
        }
    }
}

fn number(text: Option<&str>, of: Type) -> Expr {
    match of {
        Type::Int4 => build::literal(text, "int4", Kind::Int),
        Type::Int8 => build::literal(text, "int8", Kind::Int),
        _ => build::literal(text, "numeric", Kind::Numeric),
    }
}

fn case(test: Expr, then: Expr, otherwise: Expr) -> Expr {
    if test == all(Vec::new()) {
        return then;
    }
    Expr::new(Form::Case { has_subject: false }, then.kind, vec![test, then, otherwise])
}

/// Plain tests go first, as they do in the query itself, where they may guard a division.
fn all(mut tests: Vec<Expr>) -> Expr {
    if tests.len() == 1 {
        return tests.remove(0);
    }
    tests.sort_by_key(Expr::may_fail);
    Expr::new(Form::AllInTurn, Kind::Bool, tests)
}
