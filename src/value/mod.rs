//! Values that we can compare exactly as Postgres does, from their text form.
//!
//! Each becomes a string of bytes whose order and equality are those of its type, so that one
//! representation serves comparing, hashing and range search. Whatever we do not know for certain
//! has no such form, and is left to Postgres.

mod decimal;
mod identity;
mod number;
mod time;

use compact_str::CompactString;
use smallvec::SmallVec;

pub use self::{
    decimal::{Decimal, Number},
    identity::identity,
};
use crate::order::Oid;

/// How values of a type compare. Two expressions of one kind share one equality.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Int,
    Numeric,
    Float4,
    Float8,
    Bool,
    /// `text` or `varchar` under a deterministic collation: equal if the bytes are.
    Text,
    /// `char(n)`, which ignores trailing spaces.
    Char,
    Uuid,
    Date,
    Timestamp,
    TimestampTz,
    Enum(Oid),
    /// Only Postgres can compare these. `collation` is set if it is nondeterministic.
    Other {
        of: Oid,
        collation: Option<Oid>,
    },
    Unknown,
}

/// A non-null value, in bytes that sort as it does.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Datum(SmallVec<[u8; 24]>);

/// A tuple of values, NULLs included, in bytes that are equal if the tuples are not distinct.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(SmallVec<[u8; 24]>);

/// A value as Postgres prints it; `None` is NULL. Most are short, and need no allocation.
pub type Text = Option<CompactString>;

/// Postgres's `text[]`, as a row lends it.
pub fn texts(array: Vec<Option<&str>>) -> Vec<Text> {
    array.into_iter().map(|value| value.map(Into::into)).collect()
}

impl Kind {
    pub fn of_builtin(oid: Oid) -> Option<Self> {
        Some(match oid {
            20 | 21 | 23 => Self::Int,
            1700 => Self::Numeric,
            700 => Self::Float4,
            701 => Self::Float8,
            16 => Self::Bool,
            25 | 1043 => Self::Text,
            1042 => Self::Char,
            2950 => Self::Uuid,
            1082 => Self::Date,
            1114 => Self::Timestamp,
            1184 => Self::TimestampTz,
            _ => return None,
        })
    }

    /// The one kind that all of these are.
    pub fn common(kinds: impl IntoIterator<Item = Self>) -> Self {
        let agreed = |a, b| if a == b { a } else { Self::Unknown };
        kinds.into_iter().reduce(agreed).unwrap_or(Self::Unknown)
    }

    /// Whether equal values of it are the same in all respects, as 1.0 and 1.00 are not.
    pub fn has_one_form(self) -> bool {
        self.is_exact() && !matches!(self, Self::Numeric | Self::Float4 | Self::Float8 | Self::Char)
    }

    /// Whether we can tell equal values from unequal ones.
    pub fn is_exact(self) -> bool {
        !matches!(self, Self::Other { .. } | Self::Unknown)
    }

    /// Whether we can also tell the smaller from the larger. Text needs its collation for that,
    /// and an enum its catalog.
    pub fn is_ordered(self) -> bool {
        self.is_exact() && !matches!(self, Self::Text | Self::Char | Self::Enum(_))
    }

    /// Whether data of the two kinds can be compared with each other directly.
    pub fn compares_with(self, other: Self) -> bool {
        let family = |kind| match kind {
            Self::Float4 => Self::Float8,
            Self::Date => Self::Timestamp,
            kind => kind,
        };
        self.is_exact() && family(self) == family(other)
    }

    /// The kind under which our text must be read to get the result of a cast to `target`.
    pub fn read_for_cast(self, target: Self) -> Option<Self> {
        match (self, target) {
            (Self::Int, Self::Numeric | Self::Float4 | Self::Float8) => Some(target),
            (Self::Numeric, Self::Float4 | Self::Float8) => Some(target),
            (Self::Float4, Self::Float8) | (Self::Date, Self::Timestamp) => Some(self),
            _ => (self == target).then_some(self),
        }
    }

    /// `None` if the kind is not exact, or the text is in a form that we do not know.
    pub fn parse(self, text: &[u8]) -> Option<Datum> {
        let bytes = |bytes: &[u8]| Datum(SmallVec::from_slice(bytes));
        let utf8 = || std::str::from_utf8(text).ok();
        Some(match self {
            Self::Int => Datum(number::int(text)?),
            Self::Numeric => Datum(number::numeric(text)?),
            Self::Float4 => bytes(&number::float(utf8()?.parse::<f32>().ok()?.into())),
            Self::Float8 => bytes(&number::float(utf8()?.parse().ok()?)),
            Self::Bool => match text {
                b"t" | b"true" => bytes(&[1]),
                b"f" | b"false" => bytes(&[0]),
                _ => return None,
            },
            Self::Text | Self::Enum(_) => bytes(text),
            Self::Uuid => bytes(uuid::Uuid::try_parse_ascii(text).ok()?.as_bytes()),
            Self::Char => {
                bytes(&text[..text.iter().rposition(|&b| b != b' ').map_or(0, |last| last + 1)])
            }
            Self::Date | Self::Timestamp | Self::TimestampTz => bytes(&time::instant(utf8()?)?),
            Self::Other { .. } | Self::Unknown => return None,
        })
    }
}

impl Datum {
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }
}

impl Key {
    /// Values of an inexact kind go in as their text, so equal ones may get different keys.
    pub fn of<'a>(values: impl IntoIterator<Item = (Kind, Option<&'a [u8]>)>) -> Option<Self> {
        let mut key = Self::default();
        for (kind, text) in values {
            match text {
                None => key.0.push(0),
                Some(text) if kind.is_exact() => key.push(kind.parse(text)?.bytes()),
                Some(text) => key.push(text),
            }
        }
        Some(key)
    }

    pub fn of_text(kinds: &[Kind], values: &[Text]) -> Option<Self> {
        Self::of(
            kinds.iter().copied().zip(values.iter().map(|text| text.as_deref().map(str::as_bytes))),
        )
    }

    pub fn heap_bytes(&self) -> usize {
        if self.0.spilled() { self.0.capacity() } else { 0 }
    }

    pub fn push(&mut self, value: &[u8]) {
        match u8::try_from(value.len() + 1) {
            Ok(short) if short < u8::MAX => self.0.push(short),
            _ => {
                self.0.push(u8::MAX);
                self.0.extend_from_slice(&value.len().to_be_bytes());
            }
        }
        self.0.extend_from_slice(value);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each inner list holds equal values; the lists ascend.
    fn assert_order(kind: Kind, groups: &[&[&str]]) {
        let ranked: Vec<_> = groups
            .iter()
            .enumerate()
            .flat_map(|(rank, group)| group.iter().map(move |text| (rank, *text)))
            .collect();
        let parse = |text: &str| {
            kind.parse(text.as_bytes()).unwrap_or_else(|| panic!("cannot read {text}"))
        };
        for (i, a) in &ranked {
            for (j, b) in &ranked {
                assert_eq!(parse(a).cmp(&parse(b)), i.cmp(j), "{a} against {b}");
            }
        }
    }

    #[test]
    fn integers_sort_to_their_limits() {
        assert_order(
            Kind::Int,
            &[
                &["-9223372036854775808"],
                &["-257"],
                &["-256"],
                &["-2"],
                &["-1"],
                &["0"],
                &["1"],
                &["255"],
                &["256"],
                &["9007199254740992"],
                &["9007199254740993"],
                &["9223372036854775807"],
            ],
        );
    }

    #[test]
    fn numerics_ignore_scale_and_put_nan_last() {
        assert_order(
            Kind::Numeric,
            &[
                &["-Infinity"],
                &["-100"],
                &["-1.25"],
                &["-1.2", "-1.20"],
                &["-0.001"],
                &["0", "0.00", "-0.0"],
                &["0.001"],
                &["0.01"],
                &["1", "1.0"],
                &["1.2"],
                &["1.25"],
                &["10"],
                &["100.000000000000000000000000001"],
                &["Infinity"],
                &["NaN"],
            ],
        );
    }

    #[test]
    fn floats_have_one_zero_and_put_nan_last() {
        assert_order(
            Kind::Float8,
            &[&["-Infinity"], &["-1e-300"], &["0", "-0"], &["1e+20"], &["Infinity"], &["NaN"]],
        );
        assert_ne!(Kind::Float4.parse(b"0.1"), Kind::Float8.parse(b"0.1"));
        assert_eq!(Kind::Float4.parse(b"0.5"), Kind::Float8.parse(b"0.5"));
    }

    #[test]
    fn instants_mind_offsets_eras_and_infinities() {
        assert_order(
            Kind::TimestampTz,
            &[
                &["-infinity"],
                &["0002-12-31 00:00:00+00 BC"],
                &["0001-12-31 23:00:00+00 BC", "0001-01-01 00:19:32+01:19:32"],
                &["2024-02-29 23:30:00+00", "2024-03-01 05:00:00+05:30", "2024-02-29 15:30:00-08"],
                &["2024-02-29 23:30:00.05+00"],
                &["2024-02-29 23:30:00.1+00"],
                &["294276-12-31 23:59:59.999999+00"],
                &["infinity"],
            ],
        );
        assert_eq!(Kind::Date.parse(b"2024-02-29"), Kind::Timestamp.parse(b"2024-02-29 00:00:00"));
        assert!(
            Kind::Date.parse(b"5874897-12-31") > Kind::Timestamp.parse(b"294276-12-31 23:59:59")
        );
    }

    #[test]
    fn keys_tell_null_from_empty_and_keep_their_parts_apart() {
        let key = |a: Option<&str>, b: Option<&str>| {
            Key::of_text(&[Kind::Text; 2], &[a.map(Into::into), b.map(Into::into)])
        };
        assert_ne!(key(None, Some("")), key(Some(""), None));
        assert_ne!(key(Some("ab"), Some("c")), key(Some("a"), Some("bc")));
    }
}
