//! The part of a predicate that can be decided without Postgres, in SQL's three-valued logic.
//!
//! ```sql
//! SELECT * FROM room WHERE price < 30 AND kind ILIKE 'sea%'
//! ```
//!
//! This becomes `All([price < 30, Unknown])`. A room that costs 50 certainly does not match, and
//! one that costs 20 may.

use std::cmp::Ordering;

use super::{
    expr::{Expr, Form},
    tree::Column,
};
use crate::value::{Datum, Kind};

/// `C` identifies a column. Analysis begins with a column of any source in the query, and ends with
/// a position in one table.
#[derive(Clone, Debug, PartialEq)]
pub enum Condition<C = usize> {
    /// May be true, false or NULL.
    Unknown,
    All(Vec<Self>),
    Any(Vec<Self>),
    Not(Box<Self>),
    /// `IS TRUE`, `IS FALSE` or `IS UNKNOWN`.
    Is(Box<Self>, Option<bool>),
    IsNull(Operand<C>),
    Compare(Operand<C>, Comparison, Operand<C>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operand<C = usize> {
    /// Its text is read as `kind`, which is not the column's own if it is `cast`.
    Column {
        column: C,
        kind: Kind,
        cast: bool,
    },
    Param {
        index: usize,
        kind: Kind,
    },
    Constant {
        datum: Option<Datum>,
        text: String,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    const SYMBOLS: [(Self, &str); 6] = [
        (Self::Equal, "="),
        (Self::NotEqual, "<>"),
        (Self::Less, "<"),
        (Self::LessOrEqual, "<="),
        (Self::Greater, ">"),
        (Self::GreaterOrEqual, ">="),
    ];

    pub fn named(symbol: &str) -> Option<Self> {
        Self::SYMBOLS
            .iter()
            .find(|(_, candidate)| *candidate == symbol)
            .map(|(relation, _)| *relation)
    }

    pub fn symbol(self) -> &'static str {
        Self::SYMBOLS[self as usize].1
    }

    /// Whether it is true of two values that are in this order.
    pub fn holds_of(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::LessOrEqual => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::GreaterOrEqual => order.is_ge(),
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }

    /// The same relation, read from right to left.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
            symmetric => symmetric,
        }
    }
}

impl Condition<Column> {
    pub fn of(expr: &Expr) -> Self {
        let not = |negated: bool, condition: Self| {
            if negated { Self::Not(Box::new(condition)) } else { condition }
        };
        // A row IS NULL if all of its fields are, and we cannot tell a row from another unknown
        // kind.
        let is_null = |expr: &Expr| {
            operand(expr)
                .filter(|(_, kind)| *kind != Kind::Unknown)
                .map_or(Self::Unknown, |(o, _)| Self::IsNull(o))
        };
        match (&expr.form, &expr.args[..]) {
            (Form::And, args) => Self::All(args.iter().map(Self::of).collect()),
            (Form::Or, args) => Self::Any(args.iter().map(Self::of).collect()),
            (Form::Not, [arg]) => not(true, Self::of(arg)),
            (Form::Is { value, negated }, [arg]) => {
                not(*negated, Self::Is(Box::new(Self::of(arg)), *value))
            }
            (Form::IsNull { negated }, [arg]) => not(*negated, is_null(arg)),
            (Form::Operator(schema, name), [a, b]) if schema == "pg_catalog" => {
                compare(operand(a), name, operand(b))
            }
            (Form::IsDistinct, [a, b]) => Self::Any(vec![
                Self::Is(Box::new(compare(operand(a), "<>", operand(b))), Some(true)),
                Self::All(vec![is_null(a), not(true, is_null(b))]),
                Self::All(vec![not(true, is_null(a)), is_null(b)]),
            ]),
            (Form::Quantified { operator, all }, [a, array]) => match elements(array) {
                Some(elements) => {
                    let each = elements
                        .into_iter()
                        .map(|element| compare(operand(a), operator, Some(element)))
                        .collect();
                    if *all { Self::All(each) } else { Self::Any(each) }
                }
                None => Self::Unknown,
            },
            _ => compare(operand(expr), "=", constant(Some("true"), Kind::Bool)),
        }
    }
}

/// An operand, and the kind under which its text is read.
type Typed = (Operand<Column>, Kind);

fn compare(a: Option<Typed>, symbol: &str, b: Option<Typed>) -> Condition<Column> {
    match (a, Comparison::named(symbol), b) {
        (Some((a, a_kind)), Some(relation), Some((b, b_kind)))
            if a_kind.compares_with(b_kind)
                && (a_kind.is_ordered()
                    || matches!(relation, Comparison::Equal | Comparison::NotEqual)) =>
        {
            Condition::Compare(a, relation, b)
        }
        _ => Condition::Unknown,
    }
}

fn operand(expr: &Expr) -> Option<Typed> {
    let expr = expr.peeled();
    match (&expr.form, &expr.args[..]) {
        (Form::Cast, [arg]) => {
            read_as(arg.peeled(), arg.kind.read_for_cast(expr.kind).filter(|kind| kind.is_exact())?)
        }
        _ => read_as(expr, expr.kind),
    }
}

fn read_as(expr: &Expr, kind: Kind) -> Option<Typed> {
    match &expr.form {
        Form::Column(column) => {
            Some((Operand::Column { column: *column, kind, cast: kind != expr.kind }, kind))
        }
        Form::Param(index) => Some((Operand::Param { index: *index, kind }, kind)),
        Form::Literal(text) => constant(text.as_deref(), kind),
        _ => None,
    }
}

fn constant(text: Option<&str>, kind: Kind) -> Option<Typed> {
    let datum = match text {
        Some(text) => Some(kind.parse(text.as_bytes())?),
        None => None,
    };
    Some((Operand::Constant { datum, text: text.unwrap_or("NULL").into() }, kind))
}

fn elements(array: &Expr) -> Option<Vec<Typed>> {
    match (&array.form, &array.args[..]) {
        (Form::Array, elements) => elements.iter().map(operand).collect(),
        (Form::ArrayCast(kind), [Expr { form: Form::Literal(Some(text)), args, .. }])
            if args.is_empty() =>
        {
            let items = text
                .strip_prefix('{')?
                .strip_suffix('}')
                .filter(|items| !items.contains(['"', '\\', '{']))?;
            items
                .split_terminator(',')
                .map(|item| constant((item != "NULL").then_some(item), *kind))
                .collect()
        }
        (Form::ArrayCast(kind), [inner]) => {
            elements(inner).filter(|all| all.iter().all(|(_, own)| own == kind))
        }
        _ => None,
    }
}

impl<C> Condition<C> {
    /// Itself and everything below it.
    pub fn parts(&self) -> Vec<&Self> {
        let below = match self {
            Self::All(parts) | Self::Any(parts) => &parts[..],
            Self::Not(part) | Self::Is(part, _) => std::slice::from_ref(&**part),
            _ => &[],
        };
        std::iter::once(self).chain(below.iter().flat_map(Self::parts)).collect()
    }

    pub fn operands(&self) -> impl Iterator<Item = &Operand<C>> {
        self.parts().into_iter().flat_map(|part| match part {
            Self::IsNull(a) => vec![a],
            Self::Compare(a, _, b) => vec![a, b],
            _ => Vec::new(),
        })
    }

    pub fn columns(&self) -> impl Iterator<Item = &C> {
        self.operands().filter_map(|operand| {
            if let Operand::Column { column, .. } = operand { Some(column) } else { None }
        })
    }

    /// Whether it has no `Unknown` part, so that a row's values are enough to evaluate it.
    pub fn is_exact(&self) -> bool {
        !self.parts().iter().any(|part| matches!(part, Self::Unknown))
    }

    /// Renames its columns. A test of a column that has no new name becomes unknown.
    pub fn map<D: PartialEq>(&self, rename: &impl Fn(&C) -> Option<D>) -> Condition<D> {
        let operand = |operand: &Operand<C>| {
            Some(match operand {
                Operand::Column { column, kind, cast } => {
                    Operand::Column { column: rename(column)?, kind: *kind, cast: *cast }
                }
                Operand::Param { index, kind } => Operand::Param { index: *index, kind: *kind },
                Operand::Constant { datum, text } => {
                    Operand::Constant { datum: datum.clone(), text: text.clone() }
                }
            })
        };
        let each = |parts: &[Self], join: fn(Vec<Condition<D>>) -> Condition<D>| {
            let (unknown, mut known): (Vec<_>, Vec<_>) = parts
                .iter()
                .map(|part| part.map(rename))
                .partition(|part| *part == Condition::Unknown);
            known.extend(unknown.into_iter().next());
            if known.len() == 1 { known.remove(0) } else { join(known) }
        };
        let mapped = match self {
            Self::Unknown => None,
            Self::All(parts) => Some(each(parts, Condition::All)),
            Self::Any(parts) => Some(each(parts, Condition::Any)),
            Self::Not(part) => Some(part.map(rename))
                .filter(|part| *part != Condition::Unknown)
                .map(|part| Condition::Not(Box::new(part))),
            Self::Is(part, value) => Some(Condition::Is(Box::new(part.map(rename)), *value)),
            Self::IsNull(a) => operand(a).map(Condition::IsNull),
            Self::Compare(a, relation, b) => {
                operand(a).zip(operand(b)).map(|(a, b)| Condition::Compare(a, *relation, b))
            }
        };
        mapped.unwrap_or(Condition::Unknown)
    }
}
