//! Works out a rule's slices from the arrangements in memory.
//!
//! Slots are evaluated only as a test asks for them, so a slice needs no key that cannot change its
//! answer. A key that is needed and not there is a *miss*. The evaluation then goes on with a guess
//! at it, to find what else will be needed and whether the commit looks guilty.
//!
//! So an answer counts only if there was no miss. `None` then means that only Postgres can tell, from
//! the tables.

use std::{
    cell::{Cell, OnceCell, Ref, RefCell},
    collections::BTreeSet,
    ops::ControlFlow,
};

use smallvec::SmallVec;

use crate::{
    engine::circuit::arrangement::{Arranged, First, State, Sum},
    planner::{Axis, Fold, FoldFunction, Inputs, Loop, Measure, Nest, Probe, RunningPlan, Slot},
    query::eval::{Formula, Operand, Type, Value},
    value::{Key, Text},
};

/// The loops of one commit go through no more rows than this.
const MAX_STEPS: usize = 100_000;

pub struct Miss {
    pub arrangement: usize,
    pub key: Key,
    /// The key as text.
    pub inputs: Inputs,
}

/// For the first few misses of one evaluation, in order. Any others are unknown.
pub type Guesses = [OnceCell<State>; 4];

pub struct Evaluation<'a> {
    plan: &'a RunningPlan,
    arrangements: &'a [Ref<'a, Arranged>],
    guesses: &'a Guesses,
    given: &'a [Text],
    loops: RefCell<Vec<Cursor<'a>>>,
    misses: RefCell<Vec<Miss>>,
    steps: &'a Cell<usize>,
}

/// The probe of a loop that is under way, and the row that it is at. An outer loop may be at none.
type Cursor<'a> = (usize, Option<&'a [Text]>);

/// What becomes of a row of which we cannot tell whether it passes a test.
#[derive(Clone, Copy, PartialEq)]
enum InDoubt {
    Keep,
    GiveUp,
}

/// Takes the row that a nest is at, and says whether more are wanted.
type Visit<'v> = &'v mut dyn FnMut() -> Option<ControlFlow<()>>;

impl<'a> Evaluation<'a> {
    /// `given` is a slice's key, or the inputs of a lookup. `steps` counts for the whole commit.
    pub fn new(
        plan: &'a RunningPlan,
        arrangements: &'a [Ref<'a, Arranged>],
        given: &'a [Text],
        guesses: &'a Guesses,
        steps: &'a Cell<usize>,
    ) -> Self {
        Self {
            plan,
            arrangements,
            guesses,
            given,
            loops: RefCell::default(),
            misses: RefCell::default(),
            steps,
        }
    }

    pub fn into_misses(self) -> Vec<Miss> {
        let mut misses = self.misses.into_inner();
        let is_first = |miss: &Miss| self.plan.arrangements[miss.arrangement].is_read_first;
        if misses.iter().any(is_first) {
            misses.retain(is_first);
        }
        misses
    }

    /// For each row that the slice may have, the inputs from which Postgres makes it.
    pub fn rows(&self, axis: usize) -> Option<Vec<Inputs>> {
        let mut rows = Vec::new();
        let branches = self.plan.branches.iter().enumerate().filter(|(_, own)| own.axis == axis);
        every(branches.map(|(number, branch)| {
            self.each_row(&branch.nest, InDoubt::Keep, &mut || {
                let mut inputs = vec![Some(number.to_string().into())];
                every(branch.rendered_from.iter().map(|&slot| {
                    inputs.push(self.slot(slot, Type::Other)?.text().map(Into::into));
                    Some(())
                }))?;
                inputs.resize(self.plan.render_width(), None);
                rows.push(inputs.into());
                Some(ControlFlow::Continue(()))
            })
        }))?;
        Some(rows)
    }

    /// The keys of the slices that a lookup leads to.
    pub fn slices(&self, lookup: usize, axis: &Axis) -> Option<Vec<(Key, Inputs)>> {
        let mut found = Vec::new();
        every(self.plan.lookups[lookup].iter().map(|leg| {
            self.each_row(&leg.nest, InDoubt::Keep, &mut || {
                let inputs = self.texts(&leg.key)?;
                if axis.has_slice(&inputs) {
                    found.push((Key::of_text(&axis.kinds, &inputs)?, inputs));
                }
                Some(ControlFlow::Continue(()))
            })
        }))?;
        Some(found)
    }

    fn each_row(&self, nest: &'a Nest, in_doubt: InDoubt, visit: Visit<'_>) -> Option<()> {
        self.descend(&nest.test, &nest.loops, in_doubt, visit).map(drop)
    }

    /// Runs these loops, if the rows around them pass the test.
    fn descend(
        &self,
        test: &'a Formula,
        loops: &'a [Loop],
        in_doubt: InDoubt,
        visit: Visit<'_>,
    ) -> Option<ControlFlow<()>> {
        if !self.passes(test, in_doubt)? {
            return Some(ControlFlow::Continue(()));
        }
        let Some((Loop { probe, on, test }, inner)) = loops.split_first() else { return visit() };
        let rows = match self.find(*probe)? {
            Some(State::Rows(rows)) => Some(rows),
            Some(_) => return None,
            None => None,
        };
        let (mut is_known, mut is_matched) = (true, false);
        for row in rows.iter().flat_map(|rows| rows.iter()) {
            self.steps.set(self.steps.get() + 1);
            (self.steps.get() <= MAX_STEPS).then_some(())?;
            let flow = self.at_row(*probe, Some(row), || {
                if !on.as_ref().map_or(Some(true), |on| self.passes(on, InDoubt::GiveUp))? {
                    return Some(ControlFlow::Continue(()));
                }
                is_matched = true;
                self.descend(test, inner, in_doubt, visit)
            });
            match flow {
                Some(ControlFlow::Break(())) => return flow,
                Some(ControlFlow::Continue(())) => {}
                None => is_known = false,
            }
        }
        match on {
            _ if !is_known => None,
            Some(_) if !is_matched => {
                self.at_row(*probe, None, || self.descend(test, inner, in_doubt, visit))
            }
            _ => Some(ControlFlow::Continue(())),
        }
    }

    fn at_row<T>(&self, probe: usize, row: Option<&'a [Text]>, then: impl FnOnce() -> T) -> T {
        self.loops.borrow_mut().push((probe, row));
        let result = then();
        self.loops.borrow_mut().pop();
        result
    }

    /// A test that waits for a miss is not passed yet, which might have much read for nothing.
    fn passes(&self, test: &'a Formula, in_doubt: InDoubt) -> Option<bool> {
        let misses_before = self.misses.borrow().len();
        let answer = test.is_true(&|input, of| self.input(input, of));
        let has_missed = self.misses.borrow().len() > misses_before;
        answer.or((in_doubt == InDoubt::Keep && !has_missed).then_some(true))
    }

    fn value(&self, formula: &'a Formula) -> Option<Value<'a>> {
        formula.evaluate(&|input, of| self.input(input, of))
    }

    /// A value that is kept as text is left so.
    fn unparsed(&self, formula: &'a Formula) -> Option<Value<'a>> {
        match formula {
            Formula::Operand(input, _) => self.input(*input, Type::Other),
            _ => self.value(formula),
        }
    }

    fn texts(&self, formulas: &'a [Formula]) -> Option<Inputs> {
        formulas.iter().map(|own| Some(self.unparsed(own)?.text().map(Into::into))).collect()
    }

    fn input(&self, input: Operand, of: Type) -> Option<Value<'a>> {
        let Operand::Column(slot) = input else { return None };
        self.slot(slot, of)
    }

    /// A value that is kept as text is read as this type.
    fn slot(&self, slot: usize, of: Type) -> Option<Value<'a>> {
        match &self.plan.slots[slot] {
            Slot::Given(position) => of.read(self.given[*position].as_deref()),
            Slot::Key(formula, column) => {
                let value = self.value(formula)?;
                let value = column.read(value.text().as_deref())?.into_owned();
                Some(if column.holds(&value) { value } else { Value::Null })
            }
            Slot::Found(probe, measure) => self.measure(*probe, *measure, of),
            Slot::Fold(fold) => self.fold(fold, of),
        }
    }

    fn measure(&self, probe: usize, measure: Measure, of: Type) -> Option<Value<'a>> {
        let in_loop = self.loops.borrow().iter().rev().find(|(own, _)| *own == probe).copied();
        let row = match in_loop {
            Some((_, row)) => row,
            None => match self.find(probe)? {
                None if matches!(measure, Measure::Count(_)) => return Some(Value::whole(0)),
                None => None,
                Some(State::Sums(sums)) => return Some(sums.value(measure)),
                Some(State::Row(row)) => row.as_deref(),
                Some(State::Rows(rows)) if let First::Row(row) = rows.first() => row,
                Some(State::Rows(_) | State::Unusable) => return None,
            },
        };
        match (measure, row) {
            (Measure::Rows, _) => Some(Value::whole(row.is_some().into())),
            (Measure::Column(at), Some(row)) => of.read(row[at].as_deref()),
            _ => Some(Value::Null),
        }
    }

    /// What the probe's key has. The inner `None` is for a NULL that matches nothing.
    fn find(&self, probe: usize) -> Option<Option<&'a State>> {
        let Probe { arrangement, key } = &self.plan.probes[probe];
        let values: SmallVec<[_; 4]> =
            key.iter().map(|own| self.unparsed(own)).collect::<Option<_>>()?;
        let texts: SmallVec<[_; 4]> = values.iter().map(Value::text).collect();
        let bytes = texts.iter().map(|text| text.as_deref().map(str::as_bytes));
        let Some(key) = self.plan.arrangements[*arrangement].key_of(bytes)? else {
            return Some(None);
        };
        let arranged = &self.arrangements[*arrangement];
        if let Some(state) = arranged.get(&key) {
            return Some(Some(state));
        }
        let mut misses = self.misses.borrow_mut();
        let is_same = |miss: &Miss| miss.arrangement == *arrangement && miss.key == key;
        let number =
            misses.iter().take(self.guesses.len()).position(is_same).unwrap_or(misses.len());
        let guess = self.guesses.get(number).map(|own| own.get_or_init(|| arranged.guess(&key)));
        if number == misses.len() {
            let inputs = texts.iter().map(|text| text.as_deref().map(Into::into)).collect();
            misses.push(Miss { arrangement: *arrangement, key, inputs });
        }
        guess.map(Some)
    }

    fn fold(&self, Fold { function, arms }: &'a Fold, of: Type) -> Option<Value<'a>> {
        // Hands on each term that is not NULL.
        let each_term = |take: &mut dyn FnMut(Value<'a>) -> Option<ControlFlow<()>>| {
            every(arms.iter().map(|(nest, term)| {
                self.each_row(nest, InDoubt::GiveUp, &mut || match self.value(term)? {
                    Value::Null => Some(ControlFlow::Continue(())),
                    value => take(value),
                })
            }))
        };
        let go_on = Some(ControlFlow::Continue(()));
        match *function {
            FoldFunction::Exists => {
                let mut exists = false;
                each_term(&mut |_| {
                    exists = true;
                    Some(ControlFlow::Break(()))
                })?;
                Some(Value::Bool(exists))
            }
            FoldFunction::Sum => {
                let mut sum = Sum::default();
                each_term(&mut |term| {
                    let Value::Number(number) = term else { unreachable!("a term is a number") };
                    sum.add(&number, 1);
                    go_on
                })?;
                Some(sum.value())
            }
            FoldFunction::Extreme { kind, is_greatest } => {
                let mut terms = Vec::new();
                each_term(&mut |term| {
                    let text = term.text()?.into_owned();
                    terms.push((kind.parse(text.as_bytes())?, text));
                    go_on
                })?;
                let extreme = if is_greatest { terms.iter().max() } else { terms.iter().min() };
                let Some((datum, text)) = extreme else { return Some(Value::Null) };
                // Of 1.0 and 1.00, Postgres gives whichever it happens to meet.
                let is_tied = terms.iter().any(|other| other.0 == *datum && other.1 != *text);
                (kind.has_one_form() || !is_tied).then_some(())?;
                Some(of.read(Some(text))?.into_owned())
            }
            FoldFunction::CountDistinct(kind) => {
                let mut values = BTreeSet::new();
                each_term(&mut |term| {
                    values.insert(kind.parse(term.text()?.as_bytes())?);
                    go_on
                })?;
                Some(Value::whole(values.len() as i64))
            }
        }
    }
}

/// `None` if any is. All are tried even so, for their misses.
fn every(results: impl Iterator<Item = Option<()>>) -> Option<()> {
    (results.filter(Option::is_none).count() == 0).then_some(())
}
