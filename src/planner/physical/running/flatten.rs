//! Rewrites a query into nested loops, and expressions over slots.
//!
//! Each table is looked up by the columns that are tied to something known: the slice's key, or a
//! row that has been found before it. By a unique key that gives one row or none, and so only a test
//! and some values. Any other key gives a loop, which an aggregate or an `EXISTS` may end.
//!
//! ```sql
//! SELECT id FROM account a WHERE balance <> (SELECT sum(amount) FROM entry WHERE account = a.id)
//! ```
//!
//! The test is `accounts > 0 AND balance <> sum`, and the value is `id`.
//!
//! A tie only narrows what is read. Its condition is still tested, unless a lookup has made sure of
//! it.

use std::{cmp::Reverse, collections::BTreeMap};

use super::{
    Flat, aggregates,
    slots::{Finds, LoopDraft, NestDraft, ProbeDraft, SlotDraft, Slots, all, any, case},
    ties::Ties,
    unions,
};
use crate::{
    lists,
    planner::plan::running::{KeyPart, SortColumn, WhyNotRunning},
    query::{
        algebra::{Expr, Form, JoinKind, Query, Relation, SubqueryKind},
        build::{self, null},
        equality::{equalities, guaranteed},
        sources::{Column, SourceId},
        syntax::{Builtin, CallClass, SortOrder},
    },
};

/// A test is repeated wherever it guards a value, so nested queries grow quickly.
const MAX_PARTS: usize = 2_000;
/// So does the search for an order of nested joins.
const MAX_PROBES: usize = 2_000;
const TOO_LARGE: WhyNotRunning = "it is too large";
const FINER_GROUPS: WhyNotRunning = "its groups are finer than what they are joined or sliced by";
const NO_SINGLE_VALUE: WhyNotRunning = "it has a window function, or one that returns a set";
const NO_FIRST_ROW: WhyNotRunning =
    "its LIMIT or DISTINCT ON is not the first row of one table by numbers, dates or timestamps";
const FULL_JOIN: WhyNotRunning = "a side of its FULL JOIN can have several rows for one key";

pub struct Flattener<'s, 'a> {
    pub slots: &'s mut Slots<'a>,
    /// The sources that have been flattened, and that later expressions may refer to.
    scope: BTreeMap<SourceId, InScope>,
    /// The value of each aggregate. If it is NULL without rows, it has the test that there are some.
    figures: Vec<(Expr, Option<Expr>)>,
}

struct InScope {
    columns: Columns,
    /// An outer join makes its columns NULL unless these are true.
    guards: Vec<Expr>,
    /// A `DISTINCT` has made one row of these loops.
    merged: Vec<LoopDraft>,
}

enum Columns {
    OfProbe(usize),
    Computed(Vec<Expr>),
}

impl<'s, 'a> Flattener<'s, 'a> {
    pub fn new(slots: &'s mut Slots<'a>) -> Self {
        Self { slots, scope: BTreeMap::new(), figures: Vec::new() }
    }

    /// Gives a source these columns, which are over slots already.
    pub fn define(&mut self, id: SourceId, values: Vec<Expr>) {
        self.enter(id, Columns::Computed(values));
    }

    fn enter(&mut self, id: SourceId, columns: Columns) {
        self.scope.insert(id, InScope { columns, guards: Vec::new(), merged: Vec::new() });
    }

    /// The rows may have been flattened before, for another branch or in another order.
    pub fn afresh(&mut self, node: &Relation, ties: &Ties) -> Flat<NestDraft> {
        self.forget(node);
        self.relation(node, ties)
    }

    fn forget(&mut self, node: &Relation) {
        node.sources().iter().for_each(|id| _ = self.scope.remove(id));
    }

    /// Flattens the rows once for each arm of any `UNION ALL` in them.
    fn each_branch<T>(
        &mut self,
        node: &Relation,
        ties: &Ties,
        mut then: impl FnMut(&mut Self, NestDraft) -> Flat<T>,
    ) -> Flat<Vec<T>> {
        let branches = unions::branches(node, self.slots.sources)?;
        let flatten = |branch: &Relation| {
            let rows = self.afresh(branch, ties)?;
            then(self, rows)
        };
        branches.iter().map(flatten).collect()
    }

    fn relation(&mut self, node: &Relation, ties: &Ties) -> Flat<NestDraft> {
        let ties = &ties.and(guaranteed(node), self.slots.facts);
        match node {
            Relation::Unit => Ok(NestDraft::default()),
            Relation::Scan(id) => self.table(*id, ties),
            Relation::Sort { input, .. } => self.relation(input, ties),
            Relation::Filter { input, conjuncts } => {
                let rows = self.relation(input, ties)?;
                self.filtered(rows, conjuncts)
            }
            Relation::Project { id, input, values } => {
                let rows =
                    self.relation(input, &ties.through(node.columns().iter().zip(values)))?;
                let values = self.resolve_all(values)?;
                self.define(*id, values);
                Ok(rows)
            }
            Relation::Join { kind: JoinKind::Inner, .. } => self.inner_joins(node, ties),
            Relation::Join { kind: JoinKind::Full, sides, on } => self.full_join(sides, on, ties),
            Relation::Join { kind: JoinKind::Left, sides, on } => self.left_join(sides, on, ties),
            Relation::Join { kind, sides, on } => {
                let mut rows = self.relation(&sides[0], ties)?;
                let exists = self.exists(&sides[1], on)?;
                rows.tests.push(if *kind == JoinKind::Anti { build::not(exists) } else { exists });
                Ok(rows)
            }
            Relation::Aggregate { id, input, values, keys } => {
                let columns = node.columns();
                let ties = ties.through(keys.iter().map(|&key| (&columns[key], &values[key])));
                self.group(*id, input, (values, keys), &ties)
            }
            Relation::Distinct { input, on, order } => {
                self.distinct(input, on, order.as_deref(), ties)
            }
            Relation::Limit { input, offset: None, count: Some(count), with_ties: false }
                if count.literal() == Some("1") =>
            {
                let rows = self.relation(input, &ties.without(&input.sources(), |_| false))?;
                self.first_row(rows, order_of(input))
            }
            Relation::Limit { .. } => Err("it has an OFFSET, or a LIMIT other than 1"),
            Relation::Window { .. } => Err(NO_SINGLE_VALUE),
            Relation::SetOp { .. } | Relation::Values { .. } => {
                Err("it has VALUES, or a set operation other than a plain UNION ALL")
            }
            Relation::Function { .. } | Relation::Given { .. } => Err("it has a function in FROM"),
        }
    }

    fn table(&mut self, id: SourceId, ties: &Ties) -> Flat<NestDraft> {
        let table = self.slots.sources.table(id).expect("a scan is of a table");
        let mut key = Vec::new();
        for (column, own) in table.columns.iter().enumerate() {
            let kind = self.slots.facts.kind_of_column(own);
            let plain = Expr::column(id, column, kind);
            let in_cases =
                ties.case_changes_of(&plain).filter(|_| self.slots.facts.changes_case_plainly());
            for (case, keyed) in [(None, &plain)].into_iter().chain(lists::unique(in_cases)) {
                if let Some((value, matches_null)) = self.known_value(keyed, ties) {
                    let matches_null = matches_null && !own.not_null;
                    key.push((KeyPart { column, case, kind, matches_null }, value));
                }
            }
        }
        let is_given = |column: &usize| key.iter().any(|(part, _)| part.is(*column));
        let unique =
            table.keys.iter().find(|own| table.keys_span_rows() && own.iter().all(is_given));
        // Any other constant is better as a filter, which keeps rows out of the arrangement. And a
        // figure is better as a test, since each change to it would make a new key.
        let is_figure = |value: &Expr| self.figures.iter().any(|(own, _)| own.peeled() == value);
        key.retain(|(part, value)| match unique {
            Some(unique) => unique.iter().any(|&column| part.is(column)),
            None => !value.columns().is_empty() && !is_figure(value),
        });

        let probe = self.slots.probes.len();
        (probe < MAX_PROBES).then_some(()).ok_or(TOO_LARGE)?;
        let finds = if unique.is_some() { Finds::Row } else { Finds::Rows };
        self.slots.probes.push(ProbeDraft {
            table: id,
            key,
            filter: Vec::new(),
            finds,
            is_outer: false,
        });
        self.enter(id, Columns::OfProbe(probe));
        Ok(match unique {
            Some(_) => NestDraft { tests: vec![self.slots.has_rows(probe)], loops: Vec::new() },
            None => NestDraft { tests: Vec::new(), loops: vec![LoopDraft { probe, on: None }] },
        })
    }

    /// Something that the column is tied to and that we can evaluate by now, with whether the two
    /// may be NULL. A constant is the last choice.
    fn known_value(&mut self, column: &Expr, ties: &Ties) -> Option<(Expr, bool)> {
        let mut tied = ties.of(column);
        tied.sort_by_key(|(value, _)| value.columns().is_empty());
        tied.into_iter().find_map(|(value, matches_null)| {
            let is_in_scope = |own: &Column| {
                own.source == self.slots.source || self.scope.contains_key(&own.source)
            };
            value.columns().iter().all(is_in_scope).then_some(())?;
            let value = self.resolve(value).ok()?;
            let value = self.slots.origin(&value).clone();
            self.slots.is_known_key(&value).then_some((value, matches_null))
        })
    }

    /// Joins the inputs in an order of our own: next is the one that adds the fewest loops, and then
    /// the one whose loops have the longest keys.
    fn inner_joins(&mut self, node: &Relation, ties: &Ties) -> Flat<NestDraft> {
        let (mut inputs, mut conjuncts) = (Vec::new(), Vec::new());
        take_apart(node, &mut inputs, &mut conjuncts);
        let mut joined = NestDraft::default();
        while !inputs.is_empty() {
            let mut costs = Vec::new();
            let mut obstacle = TOO_LARGE;
            for (position, input) in inputs.iter().enumerate() {
                if inputs.len() == 1 {
                    costs.push((Default::default(), position));
                } else if !inputs.iter().any(|other| input.depends_on(other)) {
                    match self.afresh(input, ties) {
                        Ok(rows) => costs.push((self.cost(&rows), position)),
                        Err(why) => obstacle = why,
                    }
                    self.forget(input);
                }
            }
            let (_, best) = costs.into_iter().min().ok_or(obstacle)?;
            let rows = self.relation(inputs.remove(best), ties)?;
            joined.tests.extend(rows.tests);
            joined.loops.extend(rows.loops);
        }
        self.filtered(joined, conjuncts)
    }

    fn cost(&self, rows: &NestDraft) -> (bool, usize, Reverse<usize>) {
        let lengths = || rows.loops.iter().map(|own| self.slots.probes[own.probe].key.len());
        (lengths().any(|length| length == 0), rows.loops.len(), Reverse(lengths().sum()))
    }

    fn left_join(&mut self, sides: &[Relation; 2], on: &[Expr], ties: &Ties) -> Flat<NestDraft> {
        let mut left = self.relation(&sides[0], ties)?;
        let right = self.relation(&sides[1], &Ties::default().and(on, self.slots.facts))?;
        let NestDraft { tests, loops } = self.filtered(right, on)?;
        let is_matched = match &loops[..] {
            [] => all(tests),
            [own @ LoopDraft { probe, on: None }] => {
                let lifted = |test: Expr| {
                    self.slots.same_for_all(&test, std::slice::from_ref(own)).unwrap_or(test)
                };
                let on = Some(tests.into_iter().map(lifted).collect());
                self.slots.probes[*probe].is_outer = true;
                left.loops.push(LoopDraft { probe: *probe, on });
                self.slots.has_rows(*probe)
            }
            _ => return Err("the nullable side of its outer join is itself a join of many rows"),
        };
        self.guard(&sides[1], &is_matched);
        Ok(left)
    }

    /// If both sides have a row, the two must match, or there would be two result rows.
    fn full_join(&mut self, sides: &[Relation; 2], on: &[Expr], ties: &Ties) -> Flat<NestDraft> {
        let equal = equalities(on, self.slots.facts);
        let both = [sides[0].sources(), sides[1].sources()].concat();
        let mut tests = Vec::new();
        for side in sides {
            let mut ties = ties.without(&both, |own| own.form == Form::Coalesce);
            for &(own, other) in equal.iter().filter(|(own, _)| own.mentions(&side.sources())) {
                for either in [[own, other], [other, own]] {
                    ties.add(own, &build::coalesce(either.map(Expr::clone).into()), true);
                }
            }
            let rows = self.relation(side, &ties)?;
            tests.push(rows.loops.is_empty().then(|| all(rows.tests)).ok_or(FULL_JOIN)?);
        }
        for conjunct in on {
            let conjunct = self.resolve(conjunct)?;
            let is_constant = |(a, b): &(&Expr, &Expr)| a == b && a.literal().is_some();
            if !self.is_ensured(&conjunct)
                && !equalities([&conjunct], self.slots.facts).iter().any(is_constant)
            {
                return Err(FULL_JOIN);
            }
        }
        sides.iter().zip(&tests).for_each(|(side, test)| self.guard(side, test));
        Ok(NestDraft { tests: vec![any(tests)], loops: Vec::new() })
    }

    fn guard(&mut self, side: &Relation, test: &Expr) {
        for source in side.visible() {
            self.scope.get_mut(&source).expect("it is flattened").guards.push(test.clone());
        }
    }

    /// A conjunct on one loop's row alone says which rows its arrangement keeps.
    fn filtered<'e>(
        &mut self,
        mut rows: NestDraft,
        conjuncts: impl IntoIterator<Item = &'e Expr>,
    ) -> Flat<NestDraft> {
        for conjunct in conjuncts {
            let conjunct = self.resolve(conjunct)?;
            if self.is_ensured(&conjunct) {
                continue;
            }
            // It fails for a group without rows, so these need not be counted.
            for (figure, has_rows) in &self.figures {
                if conjunct.is_strict_in(&|column| figure.as_column() == Some(column)) {
                    rows.tests.retain(|test| Some(test) != has_rows.as_ref());
                }
            }
            let mut inner = rows.loops.iter().filter(|own| own.on.is_none());
            match inner
                .find_map(|own| Some((own.probe, self.slots.over_row(&conjunct, own.probe)?)))
            {
                Some((probe, test)) => self.slots.probes[probe].filter.push(test),
                None => rows.tests.push(conjunct),
            }
        }
        Ok(rows)
    }

    /// Whether it is an equality that a lookup has made true of every row that it finds.
    fn is_ensured(&self, conjunct: &Expr) -> bool {
        equalities([conjunct], self.slots.facts)
            .into_iter()
            .any(|(a, b)| self.slots.looked_up_by(a) == Some((self.slots.origin(b), false)))
    }

    /// Makes one row of the many, or none if they are grouped and there are none.
    fn group(
        &mut self,
        id: SourceId,
        input: &Relation,
        (values, keys): (&[Expr], &[usize]),
        ties: &Ties,
    ) -> Flat<NestDraft> {
        let branches =
            self.each_branch(input, ties, |this, rows| Ok((rows, this.resolve_all(values)?)))?;
        let mut resolved = Vec::new();
        for (index, value) in values.iter().enumerate() {
            let arms = branches.iter().map(|(rows, values)| (rows.clone(), values[index].clone()));
            resolved.push(match value.is_call(CallClass::Aggregate) {
                true => aggregates::aggregate(arms.collect(), self.slots)?,
                false => self.group_key(arms.collect()).ok_or(FINER_GROUPS)?,
            });
        }
        let members = branches.into_iter().filter(|_| !keys.is_empty());
        let each: Vec<Expr> =
            members.map(|(rows, _)| aggregates::exists(rows, self.slots)).collect();
        let has_rows = (!keys.is_empty()).then(|| any(each));
        for (call, figure) in
            values.iter().zip(&resolved).filter(|(own, _)| own.is_call(CallClass::Aggregate))
        {
            let is_null_without_rows = call.function() != Some(Builtin::Count);
            self.figures.push((figure.clone(), has_rows.clone().filter(|_| is_null_without_rows)));
        }
        self.define(id, resolved);
        Ok(NestDraft { tests: Vec::from_iter(has_rows), loops: Vec::new() })
    }

    /// The one value that all rows of all arms have.
    fn group_key(&mut self, arms: Vec<(NestDraft, Expr)>) -> Option<Expr> {
        let is_alone = arms.len() == 1;
        let mut values = Vec::new();
        for (rows, value) in arms {
            let value = self.slots.same_for_all(&value, &rows.loops)?;
            let needs_no_row = is_alone || value.columns().is_empty();
            values.push(if needs_no_row { value } else { self.slots.as_key(&value)? });
        }
        // Of integers, only the widest type is sure to hold it.
        let widest = values.iter().max_by_key(|value| self.slots.compile(value).1)?;
        let is_same = |value: &Expr| self.slots.origin(value) == self.slots.origin(widest);
        values.iter().all(is_same).then(|| widest.clone())
    }

    fn distinct(
        &mut self,
        input: &Relation,
        on: &[Expr],
        order: Option<&[(Expr, SortOrder)]>,
        ties: &Ties,
    ) -> Flat<NestDraft> {
        let is_compared = |value: &Expr| on.iter().any(|own| own.peeled() == value);
        let rows = self.relation(input, &ties.without(&input.sources(), is_compared))?;
        for value in self.resolve_all(on)? {
            self.slots.same_for_all(&value, &rows.loops).ok_or(FINER_GROUPS)?;
        }
        match order {
            _ if rows.loops.is_empty() => Ok(rows),
            Some(order) => self.first_row(rows, order),
            None => {
                for source in input.visible() {
                    self.scope
                        .get_mut(&source)
                        .expect("it is flattened")
                        .merged
                        .clone_from(&rows.loops);
                }
                Ok(NestDraft {
                    tests: vec![aggregates::exists(rows, self.slots)],
                    loops: Vec::new(),
                })
            }
        }
    }

    /// Has the one loop's probe find only its first row.
    fn first_row(&mut self, rows: NestDraft, order: &[(Expr, SortOrder)]) -> Flat<NestDraft> {
        if rows.loops.is_empty() {
            return Ok(rows);
        }
        let (mut first, LoopDraft { probe, .. }) = aggregates::without_last_loop(&rows, self.slots)
            .filter(|(outer, last)| outer.loops.is_empty() && last.on.is_none())
            .ok_or(NO_FIRST_ROW)?;
        let mut columns = Vec::new();
        for (by, SortOrder { is_descending, using, nulls_first }) in order {
            let by = self.resolve(by)?;
            if self.slots.same_for_all(&by, &rows.loops).is_some() {
                continue;
            }
            let column = self.slots.over_row(&by, probe).and_then(|own| own.as_column());
            columns.push(SortColumn {
                column: column
                    .filter(|_| by.kind.is_ordered() && using.is_none())
                    .ok_or(NO_FIRST_ROW)?
                    .index,
                kind: by.kind,
                is_descending: *is_descending,
                nulls_first: nulls_first.unwrap_or(*is_descending),
            });
        }
        if columns.is_empty() {
            return Err(NO_FIRST_ROW);
        }
        self.slots.probes[probe].finds = Finds::First(columns);
        first.tests.push(self.slots.has_rows(probe));
        Ok(first)
    }

    fn exists(&mut self, rows: &Relation, on: &[Expr]) -> Flat<Expr> {
        let ties = Ties::default().and(on, self.slots.facts);
        let exists = |this: &mut Self, rows| {
            let rows = this.filtered(rows, on)?;
            Ok(aggregates::exists(rows, this.slots))
        };
        self.each_branch(rows, &ties, exists).map(any)
    }

    pub fn resolve_all(&mut self, exprs: &[Expr]) -> Flat<Vec<Expr>> {
        exprs.iter().map(|expr| self.resolve(expr)).collect()
    }

    /// The same value, over slots.
    fn resolve(&mut self, expr: &Expr) -> Flat<Expr> {
        let resolved = match &expr.form {
            Form::Column(column) if column.source == self.slots.source => expr.clone(),
            Form::Column(column) => self.column(*column)?,
            Form::Subquery(SubqueryKind::Exists, query) => self.exists(&query.rows, &[])?,
            Form::Subquery(kind, query) => self.scalar(kind, query)?,
            _ if expr.is_call(CallClass::ReturnsSet) => return Err(NO_SINGLE_VALUE),
            _ if expr.is_clock() || matches!(expr.form, Form::WholeRow(_) | Form::Param(_)) => {
                return Err("it uses a whole row, a parameter or the clock");
            }
            form => Expr::new(form.clone(), expr.kind, self.resolve_all(&expr.args)?),
        };
        (resolved.parts().len() <= MAX_PARTS).then_some(resolved).ok_or(TOO_LARGE)
    }

    fn column(&mut self, Column { source, index }: Column) -> Flat<Expr> {
        let InScope { columns, guards, merged } =
            self.scope.get(&source).ok_or("it refers to a table before that can be looked up")?;
        let value = match columns {
            Columns::Computed(values) => values[index].clone(),
            Columns::OfProbe(probe) => self.slots.column(*probe, index)?,
        };
        let mut value = self.slots.same_for_all(&value, merged).ok_or(FINER_GROUPS)?;
        for guard in guards {
            // An outer loop's own columns are NULL by themselves where it has no row.
            let is_needless = match self.slots.slot(&value) {
                Some(&SlotDraft::Column { probe, .. }) if self.slots.probes[probe].is_outer => {
                    *guard == self.slots.has_rows(probe)
                }
                _ => false,
            };
            if !is_needless {
                value = case(guard.clone(), value, null());
            }
        }
        Ok(value)
    }

    fn scalar(&mut self, kind: &SubqueryKind, query: &Query) -> Flat<Expr> {
        const MANY_ROWS: WhyNotRunning = "it has a subquery that can give several rows";
        (*kind == SubqueryKind::Value).then_some(()).ok_or(MANY_ROWS)?;
        let rows = self.afresh(&query.rows, &Ties::default())?;
        rows.loops.is_empty().then_some(()).ok_or(MANY_ROWS)?;
        Ok(case(all(rows.tests), self.resolve(&query.outputs[0])?, null()))
    }
}

/// Collects the inputs and the conditions of some inner joins.
fn take_apart<'r>(
    node: &'r Relation,
    inputs: &mut Vec<&'r Relation>,
    conjuncts: &mut Vec<&'r Expr>,
) {
    match node {
        Relation::Join { kind: JoinKind::Inner, .. } | Relation::Filter { .. } => {
            node.inputs().into_iter().for_each(|input| take_apart(input, inputs, conjuncts));
            conjuncts.extend(node.conjuncts());
        }
        _ => inputs.push(node),
    }
}

fn order_of(rows: &Relation) -> &[(Expr, SortOrder)] {
    match rows {
        Relation::Sort { order, .. } => order,
        Relation::Project { input, .. } => order_of(input),
        _ => &[],
    }
}
