//! Counts and exact sums, from which any value can be taken away again.

use smallvec::SmallVec;

use crate::{
    engine::memory::OVERHEAD,
    filter::StreamedRow,
    planner::Measure,
    query::eval::{Formula, Value},
    value::{Decimal, Number, Text},
};

#[derive(Clone, PartialEq)]
pub struct Sums {
    rows: i64,
    terms: Box<[Sum]>,
}

#[derive(Clone, Default, PartialEq)]
pub struct Sum {
    finite: Decimal,
    /// How many values there are of each class, in order, and with none that is 0.
    classes: SmallVec<[(Class, i64); 1]>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    Scale(u32),
    MinusInfinity,
    Infinity,
    NaN,
}

impl Sum {
    /// Adds so many values of one class, whose sum this is.
    pub fn add(&mut self, sum: &Number, values: i64) {
        let class = match sum {
            Number::Finite(sum) => {
                self.add_finite(sum, values);
                Class::Scale(sum.scale())
            }
            Number::MinusInfinity => Class::MinusInfinity,
            Number::Infinity => Class::Infinity,
            Number::NaN => Class::NaN,
        };
        self.count(class, values);
    }

    fn add_finite(&mut self, sum: &Decimal, sign: i64) {
        self.finite =
            if sign < 0 { self.finite.plus(&sum.negated()) } else { self.finite.plus(sum) };
    }

    fn count(&mut self, class: Class, values: i64) {
        match self.classes.binary_search_by_key(&class, |(class, _)| *class) {
            Ok(at) if self.classes[at].1 == -values => drop(self.classes.remove(at)),
            Ok(at) => self.classes[at].1 += values,
            Err(at) => self.classes.insert(at, (class, values)),
        }
    }

    pub fn value(&self) -> Value<'static> {
        Value::Number(match self.classes[..] {
            [] => return Value::Null,
            [.., (Class::NaN, _)] | [.., (Class::MinusInfinity, _), (Class::Infinity, _)] => {
                Number::NaN
            }
            [.., (Class::Infinity, _)] => Number::Infinity,
            [.., (Class::MinusInfinity, _)] => Number::MinusInfinity,
            [.., (Class::Scale(largest), _)] => Number::Finite(self.finite.rounded(largest)),
        })
    }
}

impl Sums {
    pub fn empty(terms: usize) -> Self {
        Self { rows: 0, terms: vec![Sum::default(); terms].into() }
    }

    /// `sign` is 1 or -1.
    pub fn merge(&mut self, other: &Self, sign: i64) {
        self.rows += sign * other.rows;
        for (own, other) in self.terms.iter_mut().zip(&other.terms) {
            own.add_finite(&other.finite, sign);
            other.classes.iter().for_each(|&(class, values)| own.count(class, sign * values));
        }
    }

    /// Adds a row that has come or gone. `None` if the stream does not have its values, or Postgres
    /// would fail on them.
    pub fn add_row(&mut self, terms: &[Formula], row: StreamedRow<'_>, sign: i64) -> Option<()> {
        self.rows += sign;
        for (sum, term) in self.terms.iter_mut().zip(terms) {
            match term.evaluate(&row.inputs(&[]))? {
                Value::Number(number) => sum.add(&number, sign),
                Value::Null => {}
                _ => unreachable!("a term is a number"),
            }
        }
        Some(())
    }

    /// Takes a number of rows, and then a count and a sum for each term. `None` if they cannot be
    /// kept.
    pub fn add_answer(&mut self, values: &[Text]) -> Option<()> {
        let count = |text: &Text| text.as_ref()?.parse::<i64>().ok();
        self.rows += count(values.first()?)?;
        for (sum, [values, total]) in self.terms.iter_mut().zip(values[1..].as_chunks().0) {
            if let Some(total) = total {
                sum.add(&Number::parse(total)?, count(values)?);
            }
        }
        Some(())
    }

    pub fn rows(&self) -> i64 {
        self.rows
    }

    pub fn value(&self, measure: Measure) -> Value<'static> {
        match measure {
            Measure::Rows => Value::whole(self.rows),
            Measure::Count(term) => {
                Value::whole(self.terms[term].classes.iter().map(|(_, values)| values).sum())
            }
            Measure::Sum(term) => self.terms[term].value(),
            Measure::Column(_) => unreachable!("sums have no columns"),
        }
    }

    pub fn heap_bytes(&self) -> usize {
        let digits = self.terms.iter().map(|sum| sum.finite.heap_bytes() + OVERHEAD);
        size_of_val(&*self.terms) + OVERHEAD + digits.sum::<usize>()
    }
}
