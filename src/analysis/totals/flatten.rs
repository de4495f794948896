//! Rewrites a query into expressions over the slots of one key.
//!
//! The ties have shown that a key's result depends only on the rows with that key. Among those, a
//! table with a unique key has one row at most. Any other has many, and must end in an aggregate or
//! an `EXISTS`. So each block has one row or none, and becomes a test and some values.
//!
//! ```sql
//! SELECT id FROM account a WHERE balance <> (SELECT sum(amount) FROM entry WHERE account = a.id)
//! ```
//!
//! The test is `accounts > 0 AND balance <> CASE WHEN key = id THEN sum END`, and the value is
//! `id`.

use std::collections::BTreeMap;

use super::{
    Measure, Refusal, Type, Value,
    build::{all, any, case, compared, literal, null, spelled},
    slots::{Slots, compile_for_row},
};
use crate::{
    analysis::{
        expr::{Expr, Form, Sublink, equalities},
        facts::{Facts, Table},
        tree::{Column, From, JoinKind, Query, Select, SourceId, Sources},
    },
    value::Kind,
};

/// A test is repeated wherever it guards a value, so nested queries grow quickly.
const MAX_PARTS: usize = 2_000;
const MANY_ROWS: Refusal = "a key can have several result rows, or its tables share no key";
const TWO_TABLES: Refusal = "an aggregate or its conditions combine rows of several tables";
const UNKNOWN_TERM: Refusal = "only Postgres can evaluate what it sums, or which rows it sums";

type Flat<T> = Result<T, Refusal>;

pub struct Flattener<'a> {
    slots: &'a mut Slots,
    sources: &'a Sources,
    facts: &'a Facts,
    /// The outputs of each subquery in a `FROM`.
    outputs: BTreeMap<SourceId, Vec<Expr>>,
    /// An outer join makes a source's columns NULL unless these are true.
    guards: BTreeMap<SourceId, Vec<Expr>>,
}

/// The rows of a `FROM`, or of a block: one if all `tests` are true, and else none.
#[derive(Default)]
struct Rows {
    tests: Vec<Expr>,
    /// Instead of one, there is a row for each in this tally. Its columns stay as they are.
    many: Option<Many>,
}

struct Many {
    tally: usize,
    /// It is on the nullable side of a left join. Unless this is true, it has one row of NULLs.
    is_matched: Option<Expr>,
}

impl<'a> Flattener<'a> {
    pub fn new(slots: &'a mut Slots, sources: &'a Sources, facts: &'a Facts) -> Self {
        Self { slots, sources, facts, outputs: BTreeMap::new(), guards: BTreeMap::new() }
    }

    /// Gives the test and the outputs.
    pub fn root(mut self, root: &Select) -> Flat<(Expr, Vec<Expr>)> {
        let (rows, outputs) = self.select(root)?;
        let test = all(rows.tests);
        let is_slot = |column: &Column| column.source == self.slots.source;
        let is_flat = outputs.iter().chain([&test]).all(|expr| expr.columns().iter().all(is_slot));
        if rows.many.is_some() || !is_flat {
            return Err(MANY_ROWS);
        }
        Ok((test, outputs))
    }

    fn table_of(&self, tally: usize) -> (SourceId, &'a Table) {
        let id = self.slots.tallies[tally].table;
        (id, self.sources.table(id).expect("a tally is of a table"))
    }

    fn query(&mut self, query: &Query) -> Flat<(Rows, Vec<Expr>)> {
        match query {
            Query::Select(select) => self.select(select),
            Query::SetOp { .. } | Query::Values { .. } => Err("it has a set operation or VALUES"),
        }
    }

    fn select(&mut self, select: &Select) -> Flat<(Rows, Vec<Expr>)> {
        let mut rows = Rows::default();
        if let Some(from) = &select.from {
            let is_summed = select.is_grouped() && matches!(from, From::Table { .. });
            let known: Vec<&Expr> = select.filter.iter().chain(from.conjuncts()).collect();
            rows = self.from(from, (!is_summed).then_some(&known))?;
        }
        self.filter(&mut rows, &select.filter)?;
        if select.is_grouped() {
            let outputs = self.group(select, &mut rows)?;
            return select.limit.is_empty().then_some((rows, outputs)).ok_or("it has a LIMIT");
        }
        if !select.limit.is_empty() || (select.distinct.is_some() && rows.many.is_some()) {
            return Err("it has a LIMIT or a DISTINCT");
        }
        let outputs = select.outputs.iter().map(|output| self.resolve(output, None));
        Ok((rows, outputs.collect::<Flat<_>>()?))
    }

    /// `known` has conditions that all rows which matter meet. Without it, a table has many rows.
    fn from(&mut self, from: &From, known: Option<&[&Expr]>) -> Flat<Rows> {
        match from {
            From::Table { id, .. } => self.table(*id, known),
            From::Query { query, .. } => {
                let (rows, outputs) = self.query(query)?;
                self.outputs.insert(query.id(), outputs);
                Ok(rows)
            }
            From::Function { .. } => Err("it has a function in FROM"),
            From::Join { kind, sides, on } => {
                let mut left = self.from(&sides[0], known)?;
                let mut known = known.unwrap_or_default().to_vec();
                known.extend(on.iter().filter(|_| *kind != JoinKind::Full));
                let right = self.from(&sides[1], Some(&known))?;
                if left.many.is_some() && right.many.is_some() {
                    return Err(TWO_TABLES);
                }
                match kind {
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
        }
    }

    fn table(&mut self, id: SourceId, known: Option<&[&Expr]>) -> Flat<Rows> {
        let tally = self.slots.tally_of(id).ok_or(MANY_ROWS)?;
        let (_, table) = self.table_of(tally);
        let mut fixed = self.slots.tallies[tally].key.clone();
        let mut constants = Vec::new();
        for &conjunct in known.unwrap_or_default() {
            if let [column] = conjunct.columns()[..]
                && column.source == id
                && equalities([conjunct], self.facts).iter().any(|(a, _)| a.as_column().is_some())
                && compile_for_row(conjunct, table, self.facts).0.is_known()
            {
                fixed.push(column.index);
                constants.push(conjunct.clone());
            }
        }
        let is_unique = table.keys.iter().any(|key| key.iter().all(|own| fixed.contains(own)))
            && (table.partitioned || table.leaves.len() == 1);
        if known.is_none() || !is_unique {
            return Ok(Rows { tests: Vec::new(), many: Some(Many { tally, is_matched: None }) });
        }
        self.slots.tallies[tally].filter = constants;
        self.slots.tallies[tally].columns.get_or_insert_default();
        Ok(Rows { tests: vec![self.has_rows(tally)], many: None })
    }

    fn has_rows(&mut self, tally: usize) -> Expr {
        compared(self.slots.number(tally, Measure::Rows), ">", literal(Some("0"), Type::Int8))
    }

    fn left_join(
        &mut self,
        left: Rows,
        (side, mut right): (&From, Rows),
        on: &[Expr],
    ) -> Flat<Rows> {
        let Some(Many { tally, is_matched: None }) = right.many else {
            if right.many.is_some() {
                return Err(TWO_TABLES);
            }
            for conjunct in on {
                let conjunct = self.resolve(conjunct, None)?;
                right.tests.push(self.same_for_all(conjunct, left.many.as_ref())?);
            }
            self.guard(side, all(right.tests));
            return Ok(left);
        };
        let (table, _) = self.table_of(tally);
        let is_own = |output: &Expr| {
            output.outline() == "NULL::text"
                || output.as_column().is_some_and(|c| c.source == table)
        };
        let outputs = side.id().ok_or(TWO_TABLES).map(|id| self.outputs.get(&id))?;
        if !outputs.into_iter().flatten().all(is_own) {
            return Err(TWO_TABLES);
        }
        self.filter(&mut right, on)?;
        right.tests.push(self.has_rows(tally));
        Ok(Rows { many: Some(Many { tally, is_matched: Some(all(right.tests)) }), ..left })
    }

    /// If both sides have a row, the two must match, or there would be two result rows.
    fn full_join(&mut self, sides: &[From; 2], rows: [Rows; 2], on: &[Expr]) -> Flat<Rows> {
        for conjunct in on {
            let (a, b) = equalities([conjunct], self.facts).pop().ok_or(MANY_ROWS)?;
            let sides = [self.resolve(a, None)?, self.resolve(b, None)?];
            if sides[0] == sides[1] && sides[0].literal().is_some() {
                continue;
            }
            let [Some(a), Some(b)] = sides.map(|side| self.slots.key_position(&side)) else {
                return Err(MANY_ROWS);
            };
            let may_be_null = |(tally, at): (usize, usize)| {
                let column = &self.table_of(tally).1.columns[self.slots.tallies[tally].key[at]];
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
        Ok(Rows { tests: vec![any(tests.into())], many: None })
    }

    fn guard(&mut self, side: &From, test: Expr) {
        for source in side.sources() {
            self.guards.entry(source).or_default().push(test.clone());
        }
    }

    /// A conjunct on the many rows alone says which of them are counted.
    fn filter(&mut self, rows: &mut Rows, conjuncts: &[Expr]) -> Flat<()> {
        for conjunct in conjuncts {
            let conjunct = self.resolve(conjunct, None)?;
            // One that rejects the row of NULLs makes the left join an inner one.
            if let Some(Many { tally, is_matched: is_matched @ Some(_) }) = &mut rows.many
                && self.is_of_row(&conjunct, *tally)
                && let (test, _) = compile_for_row(&conjunct, self.table_of(*tally).1, self.facts)
                && test.is_true(&|_, _| Some(Value::Null)) == Some(false)
            {
                rows.tests.extend(is_matched.take());
            }
            match &rows.many {
                Some(Many { tally, is_matched: None }) if self.is_of_row(&conjunct, *tally) => {
                    let (_, table) = self.table_of(*tally);
                    if !compile_for_row(&conjunct, table, self.facts).0.is_known() {
                        return Err(UNKNOWN_TERM);
                    }
                    self.slots.tallies[*tally].filter.push(conjunct);
                }
                many => rows.tests.push(self.same_for_all(conjunct, many.as_ref())?),
            }
        }
        Ok(())
    }

    fn is_of_row(&self, expr: &Expr, tally: usize) -> bool {
        expr.columns().iter().all(|column| column.source == self.table_of(tally).0)
    }

    /// Of the many rows, the expression may use only the key, which they all share.
    fn same_for_all(&mut self, mut expr: Expr, many: Option<&Many>) -> Flat<Expr> {
        let Some(Many { tally, is_matched }) = many else { return Ok(expr) };
        let (id, table) = self.table_of(*tally);
        match expr.form {
            Form::Column(column) if column.source != id => {}
            Form::Column(_) if is_matched.is_some() => return Err(TWO_TABLES),
            Form::Column(column) => {
                return self.slots.column((*tally, column.index), table, self.facts);
            }
            _ => {
                let args = expr.args.into_iter().map(|arg| self.same_for_all(arg, many));
                expr.args = args.collect::<Flat<_>>()?;
            }
        }
        Ok(expr)
    }

    /// Makes one row of the many, and gives its outputs.
    fn group(&mut self, select: &Select, rows: &mut Rows) -> Flat<Vec<Expr>> {
        let members = std::mem::take(rows);
        let many = members.many.as_ref();
        let is_over_grand_totals = select.group.is_empty() && self.slots.nullable.is_empty();
        if many.is_none() && !is_over_grand_totals {
            return Err("it aggregates over a single row");
        }
        if let Some(many) = many.filter(|_| !select.group.is_empty()) {
            rows.tests.clone_from(&members.tests);
            rows.tests.extend(many.is_matched.is_none().then(|| self.has_rows(many.tally)));
        }
        let mut resolve = |expr: &Expr| {
            let resolved = self.resolve(expr, Some(&members))?;
            self.same_for_all(resolved, many)
        };
        select.group.iter().try_for_each(|by| resolve(by).map(drop)).or(Err(MANY_ROWS))?;
        rows.tests.extend(select.having.as_ref().map(&mut resolve).transpose()?);
        select.outputs.iter().map(resolve).collect()
    }

    /// `group` has the rows that its aggregates are over.
    fn resolve(&mut self, expr: &Expr, group: Option<&Rows>) -> Flat<Expr> {
        let resolved = match &expr.form {
            Form::Column(column) => self.column(expr, *column)?,
            Form::Aggregate => self.aggregate(expr, group.ok_or(MANY_ROWS)?)?,
            Form::Sublink(link, query) => self.sublink(expr, *link, query)?,
            Form::Window { .. } | Form::ReturnsSet => {
                return Err("it has a window function, or one that returns a set");
            }
            Form::WholeRow(_) | Form::Inside(_) | Form::Param(_) | Form::Clock => {
                return Err("it uses a whole row, a parameter or the clock");
            }
            _ => {
                let args = expr.args.iter().map(|arg| self.resolve(arg, group));
                let args = args.collect::<Flat<_>>()?;
                Expr {
                    form: expr.form.clone(),
                    args,
                    kind: expr.kind,
                    template: expr.template.clone(),
                }
            }
        };
        (resolved.parts().len() <= MAX_PARTS).then_some(resolved).ok_or("it is too large")
    }

    fn column(&mut self, expr: &Expr, Column { source, index }: Column) -> Flat<Expr> {
        let value = match (self.outputs.get(&source), self.slots.tally_of(source)) {
            (Some(outputs), _) => outputs[index].clone(),
            (None, Some(tally)) if self.slots.tallies[tally].columns.is_some() => {
                self.slots.column((tally, index), self.table_of(tally).1, self.facts)?
            }
            (None, _) => expr.clone(),
        };
        let guards = self.guards.get(&source).into_iter().flatten();
        Ok(guards.fold(value, |value, guard| case(guard.clone(), value, null())))
    }

    fn sublink(&mut self, expr: &Expr, link: Sublink, query: &Query) -> Flat<Expr> {
        let (mut rows, mut outputs) = self.query(query)?;
        match (link, &rows.many) {
            (Sublink::Exists, many) => {
                if let Some(Many { tally, is_matched: None }) = many {
                    rows.tests.push(self.has_rows(*tally));
                }
                let is_true = Form::Is { value: Some(true), negated: false };
                Ok(spelled(is_true, Kind::Bool, "_ IS TRUE", vec![all(rows.tests)]))
            }
            (Sublink::Value, None) if expr.outline() == "_" => {
                Ok(case(all(rows.tests), outputs.swap_remove(0), null()))
            }
            _ => Err("it has a subquery that can give several rows"),
        }
    }

    fn aggregate(&mut self, expr: &Expr, group: &Rows) -> Flat<Expr> {
        let args = expr.args.iter().map(|arg| self.resolve(arg, None));
        let mut args = args.collect::<Flat<Vec<_>>>()?;
        let outline = expr.outline();
        let (call, filter) = match outline.strip_suffix(" FILTER (WHERE _)") {
            Some(call) => (call, args.pop()),
            None => (&outline[..], None),
        };
        let one = || literal(Some("1"), Type::Int4);
        let mut term = match (call, args.pop()) {
            ("count(*)", _) => one(),
            ("count(_)", Some(arg)) => {
                let is_there = Form::IsNull { negated: true };
                case(spelled(is_there, Kind::Bool, "_ IS NOT NULL", vec![arg]), one(), null())
            }
            ("sum(_)" | "avg(_)", Some(arg)) => arg,
            _ => return Err("it has an aggregate other than a plain count, sum or avg"),
        };
        let counts_rows = call == "count(*)" && filter.is_none();
        if let Some(filter) = filter {
            term = case(filter, term, null());
        }
        let Some(many) = &group.many else { return self.of_one_row(call, term, group) };
        if !self.is_of_row(&term, many.tally) {
            return Err(TWO_TABLES);
        }
        let (formula, of) = compile_for_row(&term, self.table_of(many.tally).1, self.facts);
        if !formula.is_known() {
            return Err(UNKNOWN_TERM);
        } else if !of.is_number() {
            return Err("it sums floats or other values that are not exact numbers");
        }
        let of_nulls = formula.evaluate(&|_, _| Some(Value::Null)).ok_or(UNKNOWN_TERM)?;

        let term = (!counts_rows).then(|| self.slots.term(many.tally, term, of));
        let mut total = |measure, unmatched: Option<&str>, empty: Option<&str>| {
            let mut total = self.slots.number(many.tally, measure);
            let of = if total.kind == Kind::Int { Type::Int8 } else { Type::Numeric };
            if let Some(is_matched) = &many.is_matched {
                total = case(is_matched.clone(), total, literal(unmatched, of));
            }
            case(all(group.tests.clone()), total, literal(empty, of))
        };
        let unmatched = if of_nulls == Value::Null { "0" } else { "1" };
        let count = total(term.map_or(Measure::Rows, Measure::Count), Some(unmatched), Some("0"));
        let (Some(term), false) = (term, call.starts_with("count")) else { return Ok(count) };
        let sum = total(Measure::Sum(term), of_nulls.text().as_deref(), None);
        if call == "sum(_)" {
            return Ok(sum);
        }
        let cast = |total| spelled(Form::Cast, Kind::Numeric, "_::numeric", vec![total]);
        let divide = Form::Operator("pg_catalog".into(), "/".into());
        Ok(spelled(divide, Kind::Numeric, "_ / _", vec![cast(sum), cast(count)]))
    }

    /// An aggregate over one row or none, as dbt puts around its comparison of two totals.
    fn of_one_row(&self, call: &str, term: Expr, row: &Rows) -> Flat<Expr> {
        let term = case(all(row.tests.clone()), term, null());
        let cast = |kind, outline, value| spelled(Form::Cast, kind, outline, vec![value]);
        match (call, self.slots.compile(&term, self.facts).1) {
            ("count(*)" | "count(_)", _) => {
                let count = Expr::coalesce(vec![term, literal(Some("0"), Type::Int4)]);
                Ok(cast(Kind::Int, "_::int8", count))
            }
            ("sum(_)", Type::Int2 | Type::Int4) => Ok(cast(Kind::Int, "_::int8", term)),
            ("sum(_)", Type::Int8 | Type::Numeric) => Ok(cast(Kind::Numeric, "_::numeric", term)),
            _ => Err("it aggregates over a single row"),
        }
    }
}
