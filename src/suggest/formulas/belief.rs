//! Whether a formula that fits a column is a rule, or only chance.

use std::collections::HashMap;

use super::{
    Formula, is_named_as_derived,
    terms::{Source, Term},
};
use crate::{
    lists::unique,
    suggest::{
        family::Family,
        sample::Amount,
        schema::{Column, Columns},
        states::{self, Test},
    },
};

/// Of a million formulas, one fits by luck where the matches are as surprising as this, in nats.
const SURPRISE_OF_A_MILLION: f64 = 14.0;
/// No more states of the row are left out of a rule.
const MAX_GUARDS: usize = 3;

pub struct Belief<'t> {
    pub target: &'t Column,
    pub formula: Formula<'t>,
    /// It holds only for the rows that meet these.
    pub guards: Vec<Test<'t>>,
    /// How many rows were sampled, in how many it holds, and in how many it would by chance.
    pub rows: usize,
    pub right: usize,
    pub right_by_chance: f64,
}

impl<'t> Belief<'t> {
    /// Goes by so many of the family's rows.
    pub fn in_formula(
        family: &Family<'t>,
        target: &'t Column,
        formula: Formula<'t>,
        rows: usize,
    ) -> Option<Self> {
        let pair = |row: usize| (row, target.amount(&family.rows[row]), formula.value(family, row));
        let mut pairs = Vec::from_iter((0..rows).map(pair));
        let guards = leave_out_other_states(family, target, &mut pairs);

        let shares = |value: fn(&Pair) -> Amount| {
            let mut shares: HashMap<Amount, f64> = HashMap::new();
            pairs.iter().for_each(|pair| {
                *shares.entry(value(pair)).or_default() += 1.0 / pairs.len() as f64
            });
            shares
        };
        let (stored, expected) = (shares(|pair| pair.1), shares(|pair| pair.2));
        let right = Vec::from_iter(pairs.iter().filter(|(_, stored, expected)| stored == expected));
        let right_by_chance: f64 =
            pairs.iter().filter_map(|(_, value, _)| expected.get(value)).sum();
        let wrong = (pairs.len() - right.len()) as f64;
        let kappa =
            if wrong == 0.0 { 1.0 } else { 1.0 - wrong / (pairs.len() as f64 - right_by_chance) };
        let surprise: f64 = right.iter().map(|(_, value, _)| -stored[value].ln()).sum();

        let kinship = formula.terms().map(|term| term.kinship(family, target)).fold(0.0, f64::max);
        let is_plain = formula.0.len() == 1 && formula.terms().all(|term| term.tests.is_empty());
        let (least_kappa, least_surprise) =
            match (kinship >= 0.85, is_named_as_derived(target) || kinship >= 0.55) {
                (true, _) if is_plain && guards.is_empty() => (0.75, 0.0),
                (true, _) | (_, true) => (0.8, SURPRISE_OF_A_MILLION),
                (false, false) => (0.95, 2.0 * SURPRISE_OF_A_MILLION),
            };
        // With one child each, or none, a sum is a copy. So is a formula of one column.
        let adds_up = |term: &Term<'_>| {
            pairs.iter().filter(|pair| term.children(family, pair.0).nth(1).is_some()).count() >= 3
        };
        let is_copy = match &formula.0[..] {
            [(_, only)] if only.source == Source::Own => only.measure.factors.len() == 1,
            _ => {
                formula.aggregates().next().is_some()
                    && !formula.aggregates().any(adds_up)
                    && kinship < 0.55
            }
        };
        let is_believed = !right.is_empty()
            && kappa >= least_kappa
            && surprise >= least_surprise * formula.0.len() as f64
            && !is_copy;
        let (rows, right) = (pairs.len(), right.len());
        is_believed.then_some(Self { target, formula, guards, rows, right, right_by_chance })
    }

    /// The row's own, the target first.
    pub fn columns(&self) -> Columns<'t> {
        let own = self.formula.terms().filter(|term| term.source == Source::Own);
        unique([self.target].into_iter().chain(own.flat_map(|term| term.measure.columns())))
    }

    /// Of the ways to say one thing, the least awkward has no minus, and is about the derived column.
    pub fn awkwardness(&self, family: &Family<'_>) -> f64 {
        let minuses = self.formula.0.iter().filter(|(is_less, _)| *is_less).count();
        let name = &self.target.name;
        let of_name = 2.0 * f64::from(is_named_as_derived(self.target))
            + f64::from(
                name.has("total balance due remaining left available outstanding")
                    && !name.has("tax discount shipping"),
            );
        self.formula.complexity(family, self.target) + 0.4 * minuses as f64 - 0.5 * of_name
    }

    pub fn says_the_same_as(&self, other: &Self) -> bool {
        let is_within = |a: &Self, b: &Self| match a.formula.aggregates().next() {
            Some(_) => {
                a.formula.aggregates().all(|term| b.formula.aggregates().any(|own| own == term))
            }
            None => a.columns().iter().all(|column| b.columns().contains(column)),
        };
        is_within(self, other) && (is_within(other, self) || other.columns().contains(&self.target))
    }
}

/// A row, what it has, and what the formula gives.
type Pair = (usize, Amount, Amount);

/// Rows that mostly fail in one state, as unpaid orders do to equal their payments, are not broken.
/// Gives the tests that leave such states out.
fn leave_out_other_states<'t>(
    family: &Family<'t>,
    target: &'t Column,
    pairs: &mut Vec<Pair>,
) -> Vec<Test<'t>> {
    let mut states = states::simple_tests(family.table);
    states.push(Test::null(target));
    let mut guards: Vec<Test<'t>> = Vec::new();
    for _ in 0..MAX_GUARDS {
        let failures = |state: &Test<'_>| {
            let own = || {
                pairs.iter().filter(|pair| {
                    state.passes(&family.rows[pair.0]) && (pair.1 != 0 || pair.2 != 0)
                })
            };
            let wrong = own().filter(|(_, stored, expected)| stored != expected).count();
            Some(wrong).filter(|wrong| *wrong >= 3 && 2 * wrong >= own().count())
        };
        let Some((_, state)) =
            states.iter().filter_map(|own| Some((failures(own)?, own))).max_by_key(|own| own.0)
        else {
            break;
        };
        pairs.retain(|pair| !state.passes(&family.rows[pair.0]));
        match guards.iter_mut().find(|own| {
            own.column == state.column && !own.values.is_empty() && !state.values.is_empty()
        }) {
            Some(guard) => guard.values.extend(&state.values),
            None => guards.push(state.clone().negated()),
        }
    }
    guards
}
