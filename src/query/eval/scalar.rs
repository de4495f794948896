//! Single values, and arithmetic on them that is exactly Postgres's.

use std::borrow::Cow;

use crate::value::{Datum, Decimal, Kind, Number};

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
    /// Text that is not UTF-8, as a `SQL_ASCII` database may have.
    Bytes(&'a [u8]),
    /// It is not NULL, and the stream says no more of it.
    Withheld,
}

impl Type {
    /// Of a built-in type.
    pub fn named(name: &str) -> Self {
        match name {
            "int2" => Self::Int2,
            "int4" => Self::Int4,
            "int8" => Self::Int8,
            "numeric" => Self::Numeric,
            "bool" => Self::Bool,
            _ => Self::Other,
        }
    }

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

    /// False for an integer that is out of its range.
    pub fn holds(self, value: &Value<'_>) -> bool {
        !matches!(value, Value::Number(Number::Finite(own)) if self.holding(own.clone()).is_none())
    }

    pub(super) fn holding(self, decimal: Decimal) -> Option<Number> {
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
            Self::Null | Self::Bytes(_) | Self::Withheld => None,
            Self::Bool(truth) => Some(if *truth { "t" } else { "f" }.into()),
            Self::Number(number) => Some(number.to_string().into()),
            Self::Text(text) => Some(Cow::Borrowed(text)),
        }
    }

    pub fn into_owned(self) -> Value<'static> {
        match self {
            Self::Null => Value::Null,
            Self::Bytes(_) | Self::Withheld => Value::Withheld,
            Self::Bool(truth) => Value::Bool(truth),
            Self::Number(number) => Value::Number(number),
            Self::Text(text) => Value::Text(text.into_owned().into()),
        }
    }

    pub(super) fn datum(&self, kind: Kind) -> Option<Datum> {
        if let Self::Bytes(bytes) = self {
            kind.parse(bytes)
        } else {
            kind.parse(self.text()?.as_bytes())
        }
    }
}

impl Operation {
    pub(super) fn apply(self, a: Number, b: Number, result: Type) -> Option<Number> {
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
