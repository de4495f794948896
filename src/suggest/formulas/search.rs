//! Finds the sum of a few terms that equals a column in most rows, among millions of such sums.
//!
//! A term's *print* is its values in a handful of rows, each times a random number, added up. The
//! print of a sum is the sum of its terms' prints. So once the other terms are chosen, the print of
//! the last is known, and is looked up. Only the formulas that are found so are tried on all rows.
//!
//! A broken row spoils a handful, so several are drawn. Every other one has rows that the best
//! formula so far fails on, which is how a term that is mostly 0 comes to light.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::{
    Formula,
    terms::{self, Measure, Rounding, Source, Term},
};
use crate::suggest::{family::Family, sample::Amount, schema::Column, states::Test};

const HANDFUL: usize = 5;
const ROUNDS: usize = 10;
/// So many formulas of a round are tried on all rows, the simplest first.
const MAX_TRIED: usize = 150;
/// Small numbers make many prints alike, and no more than these are gathered.
const MAX_FOUND: usize = 3_000;
/// Of a table by itself, so many rows are used.
const MAX_OWN_ROWS: usize = 600;
/// So many of the simplest terms are tried in pairs with any other, and so many of those pairs with
/// the row's own columns too.
const MAX_SECOND_TERMS: usize = 400;
const MAX_SECOND_TERMS_WITH_OWN: usize = 30;

type Print = u64;
/// Terms by their places in a list, each with whether it is subtracted.
type Choice = Vec<(bool, usize)>;

pub struct Search<'t, 'f> {
    family: &'f Family<'t>,
    rows: usize,
    /// A formula has one of these, or for children two.
    leads: Vec<Term<'t>>,
    /// It may add up to three of these.
    own: Vec<Term<'t>>,
    /// For each brood. Its leads are each measure under each filter, in this order.
    parts: Vec<(Vec<Vec<Test<'t>>>, Vec<Measure<'t>>)>,
}

struct Best<'t> {
    formula: Formula<'t>,
    cost: f64,
    failures: Vec<usize>,
}

impl<'t, 'f> Search<'t, 'f> {
    pub fn within_rows(family: &'f Family<'t>) -> Self {
        let table = family.table;
        let own = Vec::from_iter(terms::plain_measures(table).into_iter().map(Term::own));
        let mut products = terms::products(table, table);
        products.retain(|own| !matches!(own.rounding, Some(Rounding::TheSum(_))));
        let leads = own.iter().cloned().chain(products.into_iter().map(Term::own)).collect();
        Self { family, rows: family.rows.len().min(MAX_OWN_ROWS), leads, own, parts: Vec::new() }
    }

    pub fn over_children(family: &'f Family<'t>) -> Self {
        let mut search =
            Self { rows: family.parents, leads: Vec::new(), ..Self::within_rows(family) };
        for (place, brood) in family.broods.iter().enumerate() {
            let child = brood.reference.child;
            let measures = [
                vec![Measure::default()],
                terms::plain_measures(child),
                terms::products(child, family.table),
            ]
            .concat();
            let mut filters = terms::filters(child);
            filters.retain(|tests| {
                tests.iter().all(|own| {
                    brood.reference.tests.iter().all(|given| given.column != own.column)
                        && !brood.reference.columns.contains(&own.column)
                })
            });
            for tests in &filters {
                let term = |measure: &Measure<'t>| Term {
                    source: Source::Brood(place),
                    measure: measure.clone(),
                    tests: tests.clone(),
                };
                search.leads.extend(measures.iter().map(term));
            }
            search.parts.push((filters, measures));
        }
        search
    }

    pub fn without_own_columns(self) -> Self {
        Self { own: Vec::new(), ..self }
    }

    /// How many of the family's rows it goes by.
    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn best_for(&self, target: &'t Column) -> Option<Formula<'t>> {
        let values =
            Vec::from_iter(self.family.rows[..self.rows].iter().map(|row| target.amount(row)));
        let mut telling = Vec::from_iter((0..self.rows).filter(|&row| values[row] != 0));
        if telling.is_empty() {
            return self.by_name_alone(target);
        }
        let filled = Vec::from_iter(
            (0..self.rows).filter(|&row| target.text(&self.family.rows[row]).is_some()),
        );
        let mut random = Rng::with_seed(0);
        // Worse than failing on half of the rows that are not 0 is no lead at all.
        let mut best = Best {
            formula: Formula::default(),
            cost: 8.0 + telling.len() as f64 / 2.0,
            failures: Vec::new(),
        };
        let mut order =
            [telling.clone(), Vec::from_iter(filled.into_iter().filter(|&row| values[row] == 0))]
                .concat();
        for round in 0..ROUNDS * usize::from(!self.leads.is_empty()) {
            let is_found = !best.formula.0.is_empty();
            if (is_found && best.failures.is_empty() && round > 1)
                || (!is_found && round > ROUNDS / 2)
            {
                break;
            }
            random.shuffle(&mut telling);
            random.shuffle(&mut best.failures);
            let failures = best.failures.iter().take(2 * (round % 2));
            let handful = Vec::from_iter(
                failures.chain(&telling).take(HANDFUL).map(|&row| (row, random.u64(..) | 1)),
            );
            order.sort_by_key(|row| !best.failures.contains(row));
            for (complexity, formula) in self.fitting(target, &handful) {
                if let Some(failures) =
                    self.failures(&formula, &values, &order, best.cost - complexity)
                {
                    best = Best { formula, cost: complexity + failures.len() as f64, failures };
                }
            }
        }
        Some(best.formula).filter(|formula| !formula.0.is_empty())
    }

    /// A counter that is 0 everywhere fits any count that is too.
    fn by_name_alone(&self, target: &Column) -> Option<Formula<'t>> {
        let is_plain_count =
            |term: &&Term<'_>| term.tests.is_empty() && term.measure.factors.is_empty();
        let is_named = |term: &&Term<'_>| {
            term.brood(self.family).is_some_and(|brood| {
                let (words, child) = (target.name.words(), &brood.reference.child.name);
                words.len() == 2
                    && target.name.has("count")
                    && words.iter().any(|word| Some(word) == child.words().last())
            })
        };
        self.leads
            .iter()
            .filter(is_plain_count)
            .find(is_named)
            .map(|term| Formula(vec![(false, term.clone())]))
    }

    /// The rows that it fails on, unless they are `too_many`.
    fn failures(
        &self,
        formula: &Formula<'_>,
        values: &[Amount],
        rows: &[usize],
        too_many: f64,
    ) -> Option<Vec<usize>> {
        let mut failures = Vec::new();
        for &row in rows {
            if failures.len() as f64 >= too_many {
                break;
            }
            failures.extend((formula.value(self.family, row) != values[row]).then_some(row));
        }
        ((failures.len() as f64) < too_many).then_some(failures)
    }

    /// The simplest formulas that are right in these rows, each with its complexity.
    fn fitting(&self, target: &Column, handful: &[(usize, Print)]) -> Vec<(f64, Formula<'t>)> {
        let print = |value: &dyn Fn(usize) -> Amount| {
            handful.iter().fold(0, |sum: Print, &(row, weight)| {
                sum.wrapping_add(weight.wrapping_mul(value(row) as Print))
            })
        };
        let print_of = |term: &Term<'_>| match term.source == Source::Own
            && term.measure.columns().any(|own| own == target)
        {
            true => 0,
            false => print(&|row| term.value(self.family, row)),
        };
        let wanted = print(&|row| target.amount(&self.family.rows[row]));
        let own = Vec::from_iter(self.own.iter().map(print_of));
        let leads = match self.parts.is_empty() {
            true => self.leads.iter().map(print_of).collect(),
            false => self.prints_of_children(handful),
        };
        let mut by_print: FxHashMap<Print, Vec<(bool, usize)>> = FxHashMap::default();
        for (lead, &print) in leads.iter().enumerate().filter(|(_, print)| **print != 0) {
            by_print.entry(print).or_default().push((false, lead));
            by_print.entry(print.wrapping_neg()).or_default().push((true, lead));
        }
        let sums = signed_sums(&own, if self.parts.is_empty() { 2 } else { 3 });
        let mut seconds = Vec::from_iter(
            (0..leads.len()).filter(|&lead| leads[lead] != 0 && !self.parts.is_empty()),
        );
        seconds.sort_by_cached_key(|&lead| (self.leads[lead].complexity() * 10.0) as u32);
        seconds.truncate(MAX_SECOND_TERMS);

        let mut found: Vec<(Choice, Choice)> = Vec::new();
        let mut complete = |second: Option<(bool, usize)>,
                            (own_terms, own_print): &(Choice, Print)| {
            let so_far = own_print
                .wrapping_add(second.map_or(0, |(is_less, lead)| signed(leads[lead], is_less)));
            let firsts = by_print.get(&wanted.wrapping_sub(so_far)).into_iter().flatten();
            let firsts = firsts.filter(|first| second.is_none_or(|second| first.1 != second.1));
            found.extend(firsts.take(MAX_FOUND.saturating_sub(found.len())).map(|&first| {
                (Choice::from_iter([first].into_iter().chain(second)), own_terms.clone())
            }));
        };

        for own_terms in 0..=3 {
            let sums = || sums.iter().filter(|(terms, _)| terms.len() == own_terms);
            sums().for_each(|sum| complete(None, sum));
            let most =
                [MAX_SECOND_TERMS, MAX_SECOND_TERMS_WITH_OWN, MAX_SECOND_TERMS_WITH_OWN / 3, 0]
                    [own_terms];
            for second in seconds.iter().take(most).flat_map(|&lead| [(false, lead), (true, lead)])
            {
                sums().for_each(|sum| complete(Some(second), sum));
            }
        }

        let formula = |(leads, own): (Choice, Choice)| {
            let leads =
                leads.into_iter().map(|(is_less, lead)| (is_less, self.leads[lead].clone()));
            let mut terms = Vec::from_iter(
                leads.chain(own.into_iter().map(|(is_less, at)| (is_less, self.own[at].clone()))),
            );
            terms.sort_by_key(|(is_less, _)| *is_less);
            let formula = Formula(terms);
            (formula.complexity(self.family, target), formula)
        };
        let mut formulas = Vec::from_iter(found.into_iter().map(formula));
        formulas.sort_by(|a, b| a.0.total_cmp(&b.0));
        formulas.truncate(MAX_TRIED);
        formulas
    }

    /// The print of each lead. A child's measures are worked out once for all filters.
    fn prints_of_children(&self, handful: &[(usize, Print)]) -> Vec<Print> {
        let mut all = Vec::new();
        for (brood, (filters, measures)) in self.family.broods.iter().zip(&self.parts) {
            let mut prints: Vec<Print> = vec![0; filters.len() * measures.len()];
            for &(parent, weight) in handful {
                let mut sums: Vec<Amount> = vec![0; prints.len()];
                for child in &brood.children[parent] {
                    let values = Vec::from_iter(measures.iter().map(|measure| measure.of(child)));
                    let of_filters = sums.chunks_mut(measures.len()).zip(filters);
                    for (sums, _) in
                        of_filters.filter(|(_, tests)| tests.iter().all(|test| test.passes(child)))
                    {
                        sums.iter_mut()
                            .zip(&values)
                            .for_each(|(sum, value)| *sum = sum.wrapping_add(*value));
                    }
                }
                for ((print, sum), measure) in
                    prints.iter_mut().zip(sums).zip(measures.iter().cycle())
                {
                    *print = print.wrapping_add(weight.wrapping_mul(measure.finish(sum) as Print));
                }
            }
            all.extend(prints);
        }
        all
    }
}

fn signed(print: Print, is_less: bool) -> Print {
    if is_less { print.wrapping_neg() } else { print }
}

/// Every way to add or subtract up to so many of these, and its print. One that is 0 adds nothing.
fn signed_sums(prints: &[Print], most: usize) -> Vec<(Choice, Print)> {
    let mut all = vec![(Choice::new(), 0)];
    for (place, &print) in prints.iter().enumerate().filter(|(_, print)| **print != 0) {
        let shorter = all.iter().filter(|(terms, _)| terms.len() < most);
        let longer = shorter.flat_map(|(terms, sum): &(Choice, Print)| {
            [false, true].map(|is_less| {
                (
                    [&terms[..], &[(is_less, place)]].concat(),
                    sum.wrapping_add(signed(print, is_less)),
                )
            })
        });
        all.extend(Vec::from_iter(longer));
    }
    all
}
