//! What is kept for one key, and how a change adds to it or is taken away again.

use smallvec::SmallVec;

use crate::{
    filter::StreamedRow,
    planner::{Arrangement, Inputs, Kept, Measure, Slot, Totals},
    query::eval::{Operand, Type as ValueType, Value},
    value::{Decimal, Number, Text},
};

/// One for each of the plan's arrangements.
#[derive(Clone)]
pub struct Counts(Box<[KeyState]>);

#[derive(Clone, PartialEq)]
enum KeyState {
    Row(Option<Inputs>),
    Sums(Sums),
    /// Sums that have not been needed so far.
    Unread,
}

/// What one transaction has done to one arrangement of one key.
pub enum Difference {
    Row { before: Option<Inputs>, after: Option<Inputs> },
    Sums(Sums),
}

#[derive(Clone, PartialEq)]
pub struct Sums {
    rows: i64,
    terms: Box<[Sum]>,
}

#[derive(Clone, Default, PartialEq)]
struct Sum {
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
    fn add(&mut self, sum: &Number, values: i64) {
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

    fn value(&self) -> Value<'static> {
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
    fn empty(terms: usize) -> Self {
        Self { rows: 0, terms: vec![Sum::default(); terms].into() }
    }

    /// `sign` is 1 or -1.
    fn merge(&mut self, other: &Self, sign: i64) {
        self.rows += sign * other.rows;
        for (own, other) in self.terms.iter_mut().zip(&other.terms) {
            own.add_finite(&other.finite, sign);
            other.classes.iter().for_each(|&(class, values)| own.count(class, sign * values));
        }
    }
}

impl Difference {
    /// Adds a row that has come or gone to what the transaction has done so far. `None` if the
    /// stream does not have its values, or Postgres would fail on them.
    pub fn with(
        so_far: Option<Self>,
        arrangement: &Arrangement,
        row: StreamedRow<'_>,
        is_new: bool,
    ) -> Option<Self> {
        let terms = match &arrangement.kept {
            Kept::Sums(terms) => terms,
            Kept::Row(columns) => {
                let values = Some(row.texts(columns)?);
                let (gone, after) = if is_new { (None, values) } else { (values, None) };
                let before =
                    if let Some(Self::Row { before, .. }) = so_far { before } else { gone };
                return Some(Self::Row { before, after });
            }
        };
        let mut sums =
            if let Some(Self::Sums(sums)) = so_far { sums } else { Sums::empty(terms.len()) };
        let sign = if is_new { 1 } else { -1 };
        sums.rows += sign;
        for (sum, term) in sums.terms.iter_mut().zip(terms) {
            match term.evaluate(&row.inputs(&[]))? {
                Value::Number(number) => sum.add(&number, sign),
                Value::Null => {}
                _ => unreachable!("a term is a number"),
            }
        }
        Some(Self::Sums(sums))
    }

    pub fn heap_bytes(&self) -> usize {
        match self {
            Self::Row { before, after } => {
                [before, after].into_iter().flatten().map(|row| bytes_of(row)).sum()
            }
            Self::Sums(sums) => size_of_val(&*sums.terms),
        }
    }
}

/// What an allocation takes besides its contents, about.
pub const OVERHEAD: usize = 24;

pub fn bytes_of(values: &[Text]) -> usize {
    let texts: usize = values.iter().flatten().map(|text| text.len() + OVERHEAD).sum();
    texts + size_of_val(values) + OVERHEAD
}

impl Counts {
    /// The counts of a key that has no rows.
    pub fn empty(totals: &Totals, with_sums: bool) -> Self {
        let empty = |arrangement: &Arrangement| match &arrangement.kept {
            Kept::Row(_) => KeyState::Row(None),
            Kept::Sums(terms) if with_sums => KeyState::Sums(Sums::empty(terms.len())),
            Kept::Sums(_) => KeyState::Unread,
        };
        Self(totals.arrangements.iter().map(empty).collect())
    }

    /// Takes one answer of [`Totals::statement`]. `None` if it cannot be kept.
    pub fn add_answer(&mut self, arrangement: usize, values: Vec<Text>) -> Option<()> {
        let sums = match &mut self.0[arrangement] {
            KeyState::Row(row) => return row.replace(values.into()).is_none().then_some(()),
            KeyState::Sums(sums) => sums,
            KeyState::Unread => return Some(()),
        };
        let count = |text: &Text| text.as_ref()?.parse::<i64>().ok();
        sums.rows += count(values.first()?)?;
        for (sum, [values, total]) in sums.terms.iter_mut().zip(values[1..].as_chunks().0) {
            if let Some(total) = total {
                sum.add(&Number::parse(total)?, count(values)?);
            }
        }
        Some(())
    }

    pub fn has_sums(&self) -> bool {
        !self.0.iter().any(|count| matches!(count, KeyState::Unread))
    }

    pub fn has_rows(&self) -> bool {
        self.0.iter().any(|count| {
            matches!(count, KeyState::Row(Some(_)) | KeyState::Sums(Sums { rows: 1.., .. }))
        })
    }

    pub fn apply(&mut self, differences: &[(usize, Difference)]) {
        differences
            .iter()
            .for_each(|(arrangement, difference)| self.change(*arrangement, difference, 1));
    }

    /// Changes to one row must be undone in the reverse order of their commits.
    pub fn undo(&mut self, differences: &[(usize, Difference)]) {
        differences
            .iter()
            .for_each(|(arrangement, difference)| self.change(*arrangement, difference, -1));
    }

    fn change(&mut self, arrangement: usize, difference: &Difference, sign: i64) {
        match (&mut self.0[arrangement], difference) {
            (KeyState::Row(row), Difference::Row { before, after }) => {
                row.clone_from(if sign > 0 { after } else { before });
            }
            (KeyState::Sums(sums), Difference::Sums(more)) => sums.merge(more, sign),
            (KeyState::Unread, _) => {}
            _ => unreachable!("both are of one arrangement"),
        }
    }

    /// False only if Postgres would certainly make no result row of them.
    pub fn may_have_row(&self, totals: &Totals, key: &[Text]) -> bool {
        let slot = |input, of| match input {
            Operand::Column(slot) => self.value(totals.slots[slot], of, key),
            Operand::Param(_) => None,
        };
        totals.has_row.is_true(&slot) != Some(false)
    }

    /// `None` if it is unread, or is a number that is too long for us.
    fn value<'a>(&'a self, slot: Slot, of: ValueType, key: &'a [Text]) -> Option<Value<'a>> {
        Some(match (&self.0[slot.arrangement], slot.of) {
            (KeyState::Row(row), Measure::Rows) => Value::whole(row.is_some().into()),
            (KeyState::Row(row), Measure::Column(at)) => {
                of.read(row.as_ref().and_then(|row| row[at].as_deref()))?
            }
            (KeyState::Sums(sums), Measure::Rows) => Value::whole(sums.rows),
            (KeyState::Sums(sums), Measure::Key(at)) => {
                of.read(key[at].as_deref().filter(|_| sums.rows > 0))?
            }
            (KeyState::Sums(sums), Measure::Count(term)) => {
                Value::whole(sums.terms[term].classes.iter().map(|(_, values)| values).sum())
            }
            (KeyState::Sums(sums), Measure::Sum(term)) => sums.terms[term].value(),
            (KeyState::Unread, _) => return None,
            _ => unreachable!("a slot is of what its arrangement keeps"),
        })
    }

    /// The slots as text, for Postgres to make a result row from.
    pub fn inputs(&self, totals: &Totals, key: &[Text]) -> Inputs {
        let text = |slot: &Slot| {
            let value = self.value(*slot, ValueType::Other, key).expect("its sums have been read");
            value.text().map(Box::from)
        };
        totals.slots.iter().map(text).collect()
    }

    /// Rows are left out, since the stream and a query may print one value in two ways. So are
    /// arrangements that are not `followed`.
    pub fn sums_differ(&self, other: &Self, is_followed: impl Fn(usize) -> bool) -> bool {
        let differ = |(arrangement, (own, other))| {
            matches!((own, other), (&KeyState::Sums(_), &KeyState::Sums(_)))
                && own != other
                && is_followed(arrangement)
        };
        self.0.iter().zip(&other.0).enumerate().any(differ)
    }

    pub fn heap_bytes(&self) -> usize {
        let of_count = |count: &KeyState| match count {
            KeyState::Unread => 0,
            KeyState::Row(row) => row.as_deref().map_or(0, bytes_of),
            KeyState::Sums(Sums { terms, .. }) => {
                let digits = terms.iter().map(|sum| sum.finite.heap_bytes() + OVERHEAD);
                size_of_val(&**terms) + OVERHEAD + digits.sum::<usize>()
            }
        };
        size_of_val(&*self.0) + OVERHEAD + self.0.iter().map(of_count).sum::<usize>()
    }
}
