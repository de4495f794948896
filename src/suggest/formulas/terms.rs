//! The parts that a formula is made of.

use crate::{
    lists::subsets,
    suggest::{
        family::{Brood, Family},
        names::{QUANTITY_WORDS, Words},
        sample::{Amount, ONE, Row, rounded, times},
        schema::{Class, Column, Table},
        states::{self, Test, states_of},
    },
};

const PRICE_WORDS: &str = "price cost rate fee weight";
/// No more of a table's columns are added up, or multiplied.
const MAX_SUMMED: usize = 12;
const MAX_MULTIPLIED: usize = 6;
/// Every set of a column's states is tried if it has no more than so many.
const MAX_STATES_IN_SETS: usize = 6;
const MAX_FILTERS: usize = 150;

#[derive(Clone, PartialEq)]
pub struct Term<'t> {
    pub source: Source,
    pub measure: Measure<'t>,
    /// Only the children that meet these count.
    pub tests: Vec<Test<'t>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Own,
    /// By its place in the family.
    Brood(usize),
}

/// The product of some columns of one row. With none, it counts that row.
#[derive(Clone, Default, PartialEq)]
pub struct Measure<'t> {
    pub factors: Vec<&'t Column>,
    /// The product is less this column's share of it, of which so much is the whole.
    pub discount: Option<(&'t Column, Amount)>,
    pub rounding: Option<Rounding>,
}

/// To so many digits after the point.
#[derive(Clone, Copy, PartialEq)]
pub enum Rounding {
    EachRow(u32),
    TheSum(u32),
}

impl<'t> Measure<'t> {
    pub fn columns(&self) -> impl Iterator<Item = &'t Column> {
        self.factors.iter().copied().chain(self.discount.map(|(column, _)| column))
    }

    pub fn of(&self, row: &Row) -> Amount {
        let mut product =
            self.factors.iter().map(|own| own.amount(row)).reduce(times).unwrap_or(ONE);
        if let Some((column, whole)) = self.discount {
            product -= times(product, column.amount(row)) / whole;
        }
        if let Some(Rounding::EachRow(scale)) = self.rounding {
            rounded(product, scale)
        } else {
            product
        }
    }

    pub fn finish(&self, sum: Amount) -> Amount {
        if let Some(Rounding::TheSum(scale)) = self.rounding { rounded(sum, scale) } else { sum }
    }
}

impl<'t> Term<'t> {
    pub fn own(measure: Measure<'t>) -> Self {
        Self { source: Source::Own, measure, tests: Vec::new() }
    }

    /// The children of one parent that count.
    pub fn children<'f>(
        &self,
        family: &'f Family<'_>,
        parent: usize,
    ) -> impl Iterator<Item = &'f Row> {
        let all = self.brood(family).into_iter().flat_map(move |brood| &brood.children[parent]);
        all.filter(|row| self.tests.iter().all(|test| test.passes(row)))
    }

    pub fn brood<'f, 'b>(&self, family: &'f Family<'b>) -> Option<&'f Brood<'b>> {
        if let Source::Brood(place) = self.source { Some(&family.broods[place]) } else { None }
    }

    pub fn value(&self, family: &Family<'_>, row: usize) -> Amount {
        match self.source {
            Source::Own => self.measure.of(&family.rows[row]),
            Source::Brood(_) => self
                .measure
                .finish(self.children(family, row).map(|own| self.measure.of(own)).sum()),
        }
    }

    /// Where every quantity is 1, the product still says more than the price alone.
    pub fn complexity(&self) -> f64 {
        let Measure { factors, discount, rounding } = &self.measure;
        let has = |words| factors.iter().any(|own| own.name.has(words));
        let of_product = match factors.len() {
            0 | 1 => 0.0,
            _ if has(QUANTITY_WORDS) && has(PRICE_WORDS) => -0.2,
            _ => 1.0,
        };
        let of_test = |test: &Test<'_>| {
            1.0 + 0.2 * test.values.len() as f64 + 0.1 * f64::from(test.is_negated)
        };
        let of_extras = f64::from(discount.is_some()) + 0.5 * f64::from(rounding.is_some());
        1.5 + of_product + of_extras + self.tests.iter().map(of_test).sum::<f64>()
    }

    /// How much the names speak for it, from 0 to less than its complexity.
    pub fn kinship(&self, family: &Family<'_>, target: &Column) -> f64 {
        let Some(Brood { reference, .. }) = self.brood(family) else { return 0.0 };
        let (name, child) = (&target.name, &reference.child.name);
        let names_children = name.shares_word_with(child);
        let is_made_of_them = name.has("total subtotal") && child.has("line item detail position");
        let names_measure = match &self.measure.factors[..] {
            [] => name.has("count num n nb cnt number"),
            factors => factors.iter().any(|own| name.shares_word_with(&own.name)),
        };
        let names_state = self.tests.iter().any(|test| {
            let mut states = test.values.iter().map(|state| Words::from((*state).to_owned()));
            !test.is_negated
                && (name.shares_word_with(&test.column.name)
                    || states.any(|own| name.shares_word_with(&own)))
        });
        0.6 * f64::from(names_children)
            + 0.3 * f64::from(is_made_of_them)
            + 0.3 * f64::from(names_measure)
            + 0.3 * f64::from(names_state)
    }
}

/// Each column of amounts by itself.
pub fn plain_measures(table: &Table) -> Vec<Measure<'_>> {
    let amounts = table
        .columns
        .iter()
        .filter(|own| table.is_amount(own) && own.profile.range.is_some_and(|own| own != (0, 0)));
    amounts
        .take(MAX_SUMMED)
        .map(|own| Measure { factors: vec![own], ..Measure::default() })
        .collect()
}

/// Also as they would be rounded for a column of the `parent`.
pub fn products<'t>(table: &'t Table, parent: &Table) -> Vec<Measure<'t>> {
    let mut columns = Vec::from_iter(plain_measures(table).into_iter().map(|own| own.factors[0]));
    columns.sort_by_key(|own| !own.name.has(QUANTITY_WORDS) && !own.name.has(PRICE_WORDS));
    let discount = columns.iter().find(|own| own.name.has("discount")).and_then(|&own| {
        let whole = [1, 100]
            .into_iter()
            .find(|whole| own.profile.range.is_some_and(|own| own.1 <= whole * ONE))?;
        Some((own, whole))
    });
    columns.truncate(MAX_MULTIPLIED);
    columns.sort_by_key(|own| own.place);
    let mut all = Vec::new();
    for (place, &a) in columns.iter().enumerate() {
        for &b in &columns[place + 1..] {
            let discount = discount.filter(|(own, _)| ![a, b].contains(own));
            all.extend([None].into_iter().chain(discount.map(Some)).map(|discount| Measure {
                factors: vec![a, b],
                discount,
                rounding: None,
            }));
        }
    }
    let is_wanted = |scale: &u32| {
        parent.columns.iter().any(|own| {
            parent.is_amount(own) && own.scale.unwrap_or(own.profile.decimals).min(2) == *scale
        })
    };
    let mut roundings = Vec::new();
    for scale in [0, 2].into_iter().filter(is_wanted) {
        let is_finer = |own: &&Measure<'_>| {
            own.discount.is_some()
                || own.factors.iter().map(|own| own.profile.decimals).sum::<u32>() > scale
        };
        for measure in all.iter().filter(is_finer) {
            let ways = [Rounding::EachRow(scale), Rounding::TheSum(scale)];
            roundings.extend(
                ways.map(|rounding| Measure { rounding: Some(rounding), ..measure.clone() }),
            );
        }
    }
    [all, roundings].concat()
}

/// The ways in which only some children may count, the simplest first.
pub fn filters(table: &Table) -> Vec<Vec<Test<'_>>> {
    let mut tests = states::simple_tests(table);
    let simple = tests.clone();
    for column in table.columns.iter().filter(|own| own.class != Class::Bool || own.is_nullable) {
        let states = states_of(column);
        let sets: Vec<Vec<&str>> = match states.len() {
            ..=MAX_STATES_IN_SETS => subsets(&states).collect(),
            _ => states.iter().map(|state| vec![*state]).collect(),
        };
        // A set and the rest of the states are the same to the data, so only the smaller is named.
        for values in sets
            .into_iter()
            .filter(|set| !set.is_empty() && (2 * set.len() <= states.len() || set.len() == 1))
        {
            let test = Test { column, values, is_negated: false };
            tests.extend(
                [test.clone().negated()].into_iter().chain((test.values.len() > 1).then_some(test)),
            );
        }
    }
    tests.sort_by_key(|test| test.values.len());
    let mut all = vec![Vec::new()];
    all.extend(tests.iter().map(|test| vec![test.clone()]));
    if let Some(live) = states::live(table).filter(|live| live.share() < 1.0) {
        let others = tests.iter().filter(|test| test.column != live.column);
        all.extend(others.map(|test| vec![live.clone(), test.clone()]));
    }
    for (place, a) in simple.iter().enumerate() {
        all.extend(
            simple[place + 1..]
                .iter()
                .filter(|b| a.column != b.column)
                .map(|b| vec![a.clone(), b.clone()]),
        );
    }
    all.truncate(MAX_FILTERS);
    all
}
