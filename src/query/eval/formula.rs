//! An expression that we evaluate ourselves, exactly as Postgres would or not at all.
//!
//! ```sql
//! price * quantity < 30 AND kind ILIKE 'sea%'
//! ```
//!
//! This is `All([price * quantity < 30, Unknown])`. A row that costs 50 certainly does not match,
//! and one that costs 20 may. A part is also unknown if the stream lacks one of its inputs, or if
//! Postgres would raise an error, as on an overflow. So the question goes to Postgres, and the
//! error is seen.

use std::borrow::Cow;

use super::scalar::{Operation, Type, Value};
use crate::{
    query::syntax::{Comparison, LetterCase},
    value::{Datum, Kind, Number},
};

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Unknown,
    /// With the form in which it is compared, if it is one side of a comparison.
    Constant(Value<'static>, Option<Datum>),
    Operand(Operand, Type),
    /// As in Postgres, any part may decide before another has had the chance to fail.
    All(Vec<Self>),
    Any(Vec<Self>),
    Not(Box<Self>),
    /// `IS TRUE`, `IS FALSE` or `IS UNKNOWN`.
    Is(Box<Self>, Option<bool>),
    IsNull(Box<Self>),
    /// The text of each side is read as its kind. Without kinds, both are numbers.
    Compare(Comparison, Box<[Self; 2]>, Option<[Kind; 2]>),
    Case(Vec<[Self; 2]>, Box<Self>),
    Coalesce(Vec<Self>),
    /// The pattern has no wildcard but `%`.
    Like(Box<Self>, String),
    /// Only a key has this. It is unknown for any text beyond ASCII, which no condition could afford.
    InCase(Box<Self>, LetterCase),
    Arithmetic(Operation, Box<[Self; 2]>, Type),
    /// Rounds to a type, and for `numeric` to a precision and a scale.
    Round {
        value: Box<Self>,
        to: Type,
        precision: Option<u32>,
        scale: u32,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operand {
    Column(usize),
    /// A hold's parameter, by its position.
    Param(usize),
}

/// Gives an input, as that type if it has it as text. `None` if nothing is known of it.
pub type ReadInput<'i, 'a> = &'i dyn Fn(Operand, Type) -> Option<Value<'a>>;

/// The truth values that a condition may have, as a set.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Possible {
    yes: bool,
    no: bool,
    null: bool,
}

impl Possible {
    const ANYTHING: Self = Self { yes: true, no: true, null: true };
    const NULL: Self = Self { yes: false, no: false, null: true };

    fn only(truth: bool) -> Self {
        Self { yes: truth, no: !truth, null: false }
    }

    /// `None` if it may be true, and may not.
    fn is_true(self) -> Option<bool> {
        (!self.yes || self == Self::only(true)).then_some(self.yes)
    }

    fn value(self) -> Option<Value<'static>> {
        let truth = (self == Self::only(self.yes)).then_some(Value::Bool(self.yes));
        truth.or((self == Self::NULL).then_some(Value::Null))
    }

    fn not(self) -> Self {
        Self { yes: self.no, no: self.yes, null: self.null }
    }

    fn and(self, other: Self) -> Self {
        let null = (self.null && (other.null || other.yes)) || (other.null && self.yes);
        Self { yes: self.yes && other.yes, no: self.no || other.no, null }
    }

    fn is(self, value: Option<bool>) -> Self {
        let Self { yes, no, null } = self;
        let (is, other) = match value {
            Some(true) => (yes, no || null),
            Some(false) => (no, yes || null),
            None => (null, yes || no),
        };
        Self { yes: is, no: other, null: false }
    }
}

impl Formula {
    pub fn constant(value: Value<'static>) -> Self {
        Self::Constant(value, None)
    }

    /// As one side of a comparison. `None` if it can never be read so.
    pub fn read_as(self, kind: Kind) -> Option<Self> {
        match self {
            Self::Unknown => None,
            Self::Constant(value, _) if value != Value::Null => {
                value.datum(kind).map(|datum| Self::Constant(value, Some(datum)))
            }
            other => Some(other),
        }
    }

    pub fn is_leaf(&self) -> bool {
        matches!(self, Self::Unknown | Self::Constant(..) | Self::Operand(..))
    }

    /// `None` if we cannot tell.
    pub fn is_true<'a>(&'a self, inputs: ReadInput<'_, 'a>) -> Option<bool> {
        self.truth(inputs).is_true()
    }

    fn truth<'a>(&'a self, inputs: ReadInput<'_, 'a>) -> Possible {
        // OR is AND with everything negated.
        let all = |parts: &'a [Self], each: fn(Possible) -> Possible| {
            let mut so_far = Possible::only(true);
            for part in parts {
                so_far = so_far.and(each(part.truth(inputs)));
                if so_far == Possible::only(false) {
                    break;
                }
            }
            each(so_far)
        };
        match self {
            Self::All(parts) => all(parts, |possible| possible),
            Self::Any(parts) => all(parts, Possible::not),
            Self::Not(part) => part.truth(inputs).not(),
            Self::Is(part, value) => part.truth(inputs).is(*value),
            Self::IsNull(part) => match part.unparsed(inputs) {
                Some(value) => Possible::only(value == Value::Null),
                None => Possible { null: false, ..Possible::ANYTHING },
            },
            Self::Compare(comparison, sides, Some(kinds)) => {
                match (sides[0].datum(kinds[0], inputs), sides[1].datum(kinds[1], inputs)) {
                    (Some(Some(a)), Some(Some(b))) => {
                        Possible::only(comparison.holds_of(a.cmp(&b)))
                    }
                    (Some(_), Some(_)) => Possible::NULL,
                    // Beside a NULL, an input may be anything. A computed value may have failed.
                    (Some(None), _) if sides[1].is_leaf() => Possible::NULL,
                    (_, Some(None)) if sides[0].is_leaf() => Possible::NULL,
                    _ => Possible::ANYTHING,
                }
            }
            Self::Compare(comparison, sides, None) => match numbers(sides, inputs) {
                Some(Some([a, b])) => Possible::only(comparison.holds_of(a.cmp(&b))),
                Some(None) => Possible::NULL,
                None => Possible::ANYTHING,
            },
            _ => match self.evaluate(inputs) {
                Some(Value::Bool(truth)) => Possible::only(truth),
                Some(Value::Null) => Possible::NULL,
                _ => Possible::ANYTHING,
            },
        }
    }

    /// Its value, but an input's is left as text.
    fn unparsed<'a>(&'a self, inputs: ReadInput<'_, 'a>) -> Option<Value<'a>> {
        if let Self::Operand(input, _) = self {
            inputs(*input, Type::Other)
        } else {
            self.evaluate(inputs)
        }
    }

    /// The outer `None` says that we cannot tell, and the inner one is NULL.
    fn datum<'a>(
        &'a self,
        kind: Kind,
        inputs: ReadInput<'_, 'a>,
    ) -> Option<Option<Cow<'a, Datum>>> {
        if let Self::Constant(_, Some(datum)) = self {
            return Some(Some(Cow::Borrowed(datum)));
        }
        match self.unparsed(inputs)? {
            Value::Null => Some(None),
            value => Some(Some(Cow::Owned(value.datum(kind)?))),
        }
    }

    /// `None` if we cannot tell.
    pub fn evaluate<'a>(&'a self, inputs: ReadInput<'_, 'a>) -> Option<Value<'a>> {
        Some(match self {
            Self::Unknown => return None,
            Self::Constant(Value::Text(text), _) => Value::Text(Cow::Borrowed(text)),
            Self::Constant(value, _) => value.clone(),
            Self::Operand(input, of) => {
                inputs(*input, *of).filter(|own| *own != Value::Withheld)?
            }
            Self::All(_)
            | Self::Any(_)
            | Self::Not(_)
            | Self::Is(..)
            | Self::IsNull(_)
            | Self::Compare(..) => self.truth(inputs).value()?,
            Self::Case(branches, otherwise) => {
                for [test, result] in branches {
                    if test.is_true(inputs)? {
                        return result.evaluate(inputs);
                    }
                }
                otherwise.evaluate(inputs)?
            }
            Self::Like(text, pattern) => match text.evaluate(inputs)? {
                Value::Text(text) => Value::Bool(is_like(&text, pattern)),
                Value::Null => Value::Null,
                _ => return None,
            },
            Self::InCase(text, case) => match text.evaluate(inputs)? {
                Value::Null => Value::Null,
                text => Value::Text(case.of(&text.text()?)?.into()),
            },
            Self::Coalesce(parts) => {
                let mut values = parts.iter().map(|part| part.evaluate(inputs));
                values.find(|value| *value != Some(Value::Null)).unwrap_or(Some(Value::Null))?
            }
            Self::Arithmetic(operation, sides, result) => match numbers(sides, inputs)? {
                Some([a, b]) => Value::Number(operation.apply(a, b, *result)?),
                None => Value::Null,
            },
            Self::Round { value, to, precision, scale } => match value.evaluate(inputs)? {
                Value::Number(Number::Finite(decimal)) => {
                    let rounded = decimal.rounded(*scale);
                    if precision.is_some_and(|precision| rounded.precision() > precision) {
                        return None;
                    }
                    Value::Number(to.holding(rounded)?)
                }
                Value::Null => Value::Null,
                nan @ Value::Number(Number::NaN) if *to == Type::Numeric => nan,
                infinite if *to == Type::Numeric && precision.is_none() => infinite,
                _ => return None,
            },
        })
    }

    /// Whether it has a value for all inputs, unless Postgres would raise an error.
    pub fn is_known(&self) -> bool {
        !self.parts().any(|part| matches!(part, Self::Unknown))
    }

    /// Itself and all that is below it.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut left = vec![self];
        std::iter::from_fn(move || {
            let next = left.pop()?;
            match next {
                Self::Unknown | Self::Constant(..) | Self::Operand(..) => {}
                Self::All(parts) | Self::Any(parts) | Self::Coalesce(parts) => {
                    left.extend(parts.iter().rev())
                }
                Self::Not(part)
                | Self::Is(part, _)
                | Self::IsNull(part)
                | Self::Like(part, _)
                | Self::InCase(part, _)
                | Self::Round { value: part, .. } => left.push(part),
                Self::Compare(_, sides, _) | Self::Arithmetic(_, sides, _) => left.extend(&**sides),
                Self::Case(branches, otherwise) => {
                    left.extend(branches.iter().flatten().chain([&**otherwise]))
                }
            }
            Some(next)
        })
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.parts().filter_map(|part| match part {
            Self::Operand(Operand::Column(column), _) => Some(*column),
            _ => None,
        })
    }

    pub fn has_param(&self) -> bool {
        self.parts().any(|part| matches!(part, Self::Operand(Operand::Param(_), _)))
    }
}

/// The outer `None` says that we cannot tell, and the inner one that one of them is NULL.
fn numbers<'a>(sides: &'a [Formula; 2], inputs: ReadInput<'_, 'a>) -> Option<Option<[Number; 2]>> {
    match (sides[0].evaluate(inputs)?, sides[1].evaluate(inputs)?) {
        (Value::Null, _) | (_, Value::Null) => Some(None),
        (Value::Number(a), Value::Number(b)) => Some(Some([a, b])),
        _ => None,
    }
}

fn is_like(text: &str, pattern: &str) -> bool {
    let Some((first, rest)) = pattern.split_once('%') else { return text == pattern };
    let (middle, last) = rest.rsplit_once('%').unwrap_or(("", rest));
    let between = text.strip_prefix(first).and_then(|text| text.strip_suffix(last));
    let after =
        |text| middle.split('%').try_fold(text, |text: &str, part| Some(text.split_once(part)?.1));
    between.and_then(after).is_some()
}
