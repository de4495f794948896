//! An expression that we evaluate ourselves, exactly as Postgres would or not at all.
//!
//! ```sql
//! CASE WHEN kind = 'refund' THEN -amount ELSE amount * quantity END
//! ```
//!
//! It has no value wherever Postgres would raise an error, as on an overflow, so that the question
//! goes to Postgres and the error is seen.

use std::borrow::Cow;

use crate::{
    analysis::Comparison,
    value::{Datum, Decimal, Kind, Number},
};

#[derive(Clone, Debug)]
pub enum Formula {
    Unknown,
    Constant(Value<'static>),
    /// The text of one of its inputs.
    Input(usize, Type),
    /// `AND` if the value that decides is false, and `OR` if it is true. As in Postgres, any
    /// part may decide before another has had the chance to fail.
    Junction {
        decides: bool,
        parts: Vec<Self>,
    },
    Not(Box<Self>),
    IsNull(Box<Self>),
    /// Each side is read as its kind, unless both are numbers.
    Compare(Comparison, Box<[Self; 2]>, Option<[Kind; 2]>),
    Case(Vec<[Self; 2]>, Box<Self>),
    Coalesce(Vec<Self>),
    /// The pattern has no wildcard but `%`.
    Like(Box<Self>, String),
    Arithmetic(Operation, Box<[Self; 2]>, Type),
    /// To a type, and for `numeric` to a precision and a scale.
    Round {
        value: Box<Self>,
        to: Type,
        precision: Option<u32>,
        scale: Option<u32>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// The numbers come first, and each of them can hold those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    Int2,
    Int4,
    Int8,
    Numeric,
    Bool,
    Other,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(Number),
    Text(Cow<'a, str>),
}

impl Type {
    pub fn is_number(self) -> bool {
        self <= Self::Numeric
    }

    /// `None` if the text is in a form that we do not know.
    pub fn read(self, text: Option<&str>) -> Option<Value<'_>> {
        let Some(text) = text else { return Some(Value::Null) };
        Some(match self {
            Self::Bool => Value::Bool(Kind::Bool.parse(text.as_bytes())?.bytes() == [1]),
            Self::Other => Value::Text(text.into()),
            _ => Value::Number(Number::parse(text)?),
        })
    }

    fn holding(self, decimal: Decimal) -> Option<Number> {
        let fits = match self {
            Self::Int2 => i16::try_from(decimal.to_i64()?).is_ok(),
            Self::Int4 => i32::try_from(decimal.to_i64()?).is_ok(),
            Self::Int8 => decimal.to_i64().is_some(),
            _ => !decimal.is_too_long(),
        };
        fits.then_some(Number::Finite(decimal))
    }
}

impl Value<'_> {
    pub fn whole(number: i64) -> Self {
        Self::Number(Number::Finite(number.into()))
    }

    pub fn text(&self) -> Option<Cow<'_, str>> {
        match self {
            Self::Null => None,
            Self::Bool(truth) => Some(if *truth { "t" } else { "f" }.into()),
            Self::Number(number) => Some(number.to_string().into()),
            Self::Text(text) => Some(Cow::Borrowed(text)),
        }
    }

    pub fn into_owned(self) -> Value<'static> {
        match self {
            Self::Null => Value::Null,
            Self::Bool(truth) => Value::Bool(truth),
            Self::Number(number) => Value::Number(number),
            Self::Text(text) => Value::Text(text.into_owned().into()),
        }
    }

    fn datum(&self, kind: Kind) -> Option<Datum> {
        kind.parse(self.text()?.as_bytes())
    }
}

/// Gives an input as a value of that type, or `None` if it is not known.
pub type Input<'i, 'a> = &'i dyn Fn(usize, Type) -> Option<Value<'a>>;

impl Formula {
    /// `None` if we cannot tell.
    pub fn is_true<'a>(&'a self, input: Input<'_, 'a>) -> Option<bool> {
        Some(self.evaluate(input)? == Value::Bool(true))
    }

    pub fn evaluate<'a>(&'a self, input: Input<'_, 'a>) -> Option<Value<'a>> {
        Some(match self {
            Self::Unknown => return None,
            Self::Constant(Value::Text(text)) => Value::Text(Cow::Borrowed(text)),
            Self::Constant(value) => value.clone(),
            Self::Input(index, of) => input(*index, *of)?,
            Self::Junction { decides, parts } => {
                let mut undecided = Some(Value::Bool(!decides));
                for part in parts {
                    match part.evaluate(input) {
                        Some(Value::Bool(truth)) if truth == *decides => {
                            return Some(Value::Bool(truth));
                        }
                        Some(Value::Bool(_)) => {}
                        other => undecided = undecided.and(other),
                    }
                }
                undecided?
            }
            Self::Not(part) => match part.evaluate(input)? {
                Value::Bool(truth) => Value::Bool(!truth),
                null => null,
            },
            Self::IsNull(part) => Value::Bool(part.evaluate(input)? == Value::Null),
            Self::Compare(comparison, sides, kinds) => {
                let order = match (sides[0].evaluate(input)?, sides[1].evaluate(input)?, kinds) {
                    (Value::Null, ..) | (_, Value::Null, _) => return Some(Value::Null),
                    (a, b, Some(kinds)) => a.datum(kinds[0])?.cmp(&b.datum(kinds[1])?),
                    (Value::Number(a), Value::Number(b), None) => a.cmp(&b),
                    _ => return None,
                };
                Value::Bool(comparison.holds_of(order))
            }
            Self::Case(branches, otherwise) => {
                for [test, result] in branches {
                    if test.is_true(input)? {
                        return result.evaluate(input);
                    }
                }
                otherwise.evaluate(input)?
            }
            Self::Like(text, pattern) => match text.evaluate(input)? {
                Value::Text(text) => Value::Bool(is_like(&text, pattern)),
                null => null,
            },
            Self::Coalesce(parts) => {
                let mut values = parts.iter().map(|part| part.evaluate(input));
                values.find(|value| *value != Some(Value::Null)).unwrap_or(Some(Value::Null))?
            }
            Self::Arithmetic(operation, sides, result) => {
                match (sides[0].evaluate(input)?, sides[1].evaluate(input)?) {
                    (Value::Null, _) | (_, Value::Null) => Value::Null,
                    (Value::Number(a), Value::Number(b)) => {
                        Value::Number(operation.apply(a, b, *result)?)
                    }
                    _ => return None,
                }
            }
            Self::Round { value, to, precision, scale } => match value.evaluate(input)? {
                Value::Number(Number::Finite(decimal)) => {
                    let rounded = decimal.rounded(scale.unwrap_or(decimal.scale()));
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
                Self::Unknown | Self::Constant(_) | Self::Input(..) => {}
                Self::Junction { parts, .. } | Self::Coalesce(parts) => left.extend(parts),
                Self::Not(part)
                | Self::IsNull(part)
                | Self::Like(part, _)
                | Self::Round { value: part, .. } => left.push(part),
                Self::Compare(_, sides, _) | Self::Arithmetic(_, sides, _) => left.extend(&**sides),
                Self::Case(branches, otherwise) => {
                    left.extend(branches.iter().flatten().chain([&**otherwise]))
                }
            }
            Some(next)
        })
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

impl Operation {
    fn apply(self, a: Number, b: Number, result: Type) -> Option<Number> {
        let (a, b) = match (a, b) {
            (Number::Finite(a), Number::Finite(b)) => (a, b),
            (a, b) => return self.apply_to_special(a, b),
        };
        result.holding(match self {
            Self::Add => a.plus(&b),
            Self::Subtract => a.plus(&b.negated()),
            Self::Multiply => a.times(&b),
            Self::Divide if result == Type::Numeric => a.divided_by(&b)?,
            Self::Divide => a.to_i64()?.checked_div(b.to_i64()?)?.into(),
            Self::Remainder => a.to_i64()?.checked_rem(b.to_i64()?)?.into(),
        })
    }

    /// Beside `NaN` or an infinity only the other number's sign counts, and floats have the same
    /// rules for those.
    fn apply_to_special(self, a: Number, b: Number) -> Option<Number> {
        let [a, b] = [a, b].map(|number| match number {
            Number::MinusInfinity => f64::NEG_INFINITY,
            Number::Finite(decimal) => f64::from(decimal.cmp(&Decimal::default()) as i8),
            Number::Infinity => f64::INFINITY,
            Number::NaN => f64::NAN,
        });
        Some(
            match match self {
                Self::Add => a + b,
                Self::Subtract => a - b,
                Self::Multiply => a * b,
                Self::Divide if b != 0.0 || a.is_nan() => a / b,
                Self::Divide | Self::Remainder => return None,
            } {
                f64::NEG_INFINITY => Number::MinusInfinity,
                f64::INFINITY => Number::Infinity,
                0.0 => Number::Finite(Decimal::default()),
                _ => Number::NaN,
            },
        )
    }
}
