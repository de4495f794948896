//! The parts of an expression that are no expressions themselves: names, types and the shape of a
//! call. The built-in functions that the planner knows are listed here, and nowhere else.

use std::cmp::Ordering;

const BUILTIN: &str = "pg_catalog";

/// The name of a function, an operator, a type or a collation.
#[derive(Clone, PartialEq)]
pub struct Name {
    /// Postgres prints none for most of what is built in.
    pub schema: Option<String>,
    pub name: String,
}

#[derive(Clone, PartialEq)]
pub struct TypeName {
    pub name: Name,
    /// Such as a precision and a scale, as SQL.
    pub modifiers: Vec<String>,
    pub is_array: bool,
}

#[derive(Clone, PartialEq)]
pub struct Call {
    pub name: Name,
    pub class: CallClass,
    /// What each argument of the expression is to the call.
    pub slots: Vec<ArgRole>,
    /// As in `count(*)`.
    pub has_star: bool,
    pub is_distinct: bool,
    /// Its order is that of `WITHIN GROUP`.
    pub is_within_group: bool,
    pub frame: Option<WindowFrame>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum CallClass {
    /// Its result depends on its arguments alone.
    Pure,
    /// It may read the clock, or more.
    Impure,
    ReturnsSet,
    Aggregate,
    Window,
}

#[derive(Clone, PartialEq)]
pub enum ArgRole {
    Argument,
    Named(String),
    Variadic,
    Order(SortOrder),
    Filter,
    Partition,
    WindowOrder(SortOrder),
    FrameStart,
    FrameEnd,
}

#[derive(Clone, PartialEq)]
pub struct SortOrder {
    pub is_descending: bool,
    pub using: Option<Name>,
    pub nulls_first: Option<bool>,
}

/// The keywords of a window's frame. An offset goes before those of its start or end.
#[derive(Clone, PartialEq)]
pub struct WindowFrame {
    pub unit: &'static str,
    pub start: &'static str,
    pub end: &'static str,
    pub exclusion: &'static str,
}

/// One step into an array or a row.
#[derive(Clone, PartialEq)]
pub enum IndirectionStep {
    Field(String),
    Index,
    Slice { has_lower: bool, has_upper: bool },
}

/// A value that SQL names with a keyword.
#[derive(Clone, Copy, PartialEq)]
pub enum SqlValue {
    CurrentDate,
    CurrentTimestamp,
    LocalTimestamp,
    Other(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Builtin {
    Abs,
    ArrayAgg,
    Avg,
    /// `lower` or `upper`. On text it is also total.
    ChangeCase(LetterCase),
    Count,
    DateTrunc,
    Extract,
    MakeInterval,
    Max,
    Min,
    /// Any of those that give the present moment.
    Now,
    Round,
    RowNumber,
    Sum,
    Timezone,
    /// It has a result for every text, and gives NULL for NULL.
    TotalOnText,
    Unnest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LetterCase {
    Lower,
    Upper,
}

impl LetterCase {
    pub fn function(self) -> &'static str {
        if self == Self::Lower { "lower" } else { "upper" }
    }

    /// `None` beyond ASCII, where the answer depends on the server's locale.
    pub fn of(self, text: &str) -> Option<String> {
        let changed = || {
            if self == Self::Lower { text.to_ascii_lowercase() } else { text.to_ascii_uppercase() }
        };
        text.is_ascii().then(changed)
    }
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

impl Name {
    pub fn bare(name: &str) -> Self {
        Self { schema: None, name: name.into() }
    }

    pub fn in_schema(schema: &str, name: &str) -> Self {
        Self { schema: Some(schema.into()), name: name.into() }
    }

    /// A name that no `search_path` can give another meaning.
    pub fn of_builtin(name: &str) -> Self {
        Self::in_schema(BUILTIN, name)
    }

    pub fn schema(&self) -> &str {
        self.schema.as_deref().unwrap_or(BUILTIN)
    }

    pub fn builtin(&self) -> Option<&str> {
        (self.schema() == BUILTIN).then_some(&self.name)
    }
}

impl TypeName {
    pub fn plain(name: Name) -> Self {
        Self { name, modifiers: Vec::new(), is_array: false }
    }
}

impl Call {
    pub fn new(name: Name, class: CallClass, slots: Vec<ArgRole>) -> Self {
        let [has_star, is_distinct, is_within_group] = [false; 3];
        Self { name, class, slots, has_star, is_distinct, is_within_group, frame: None }
    }

    pub fn function(&self) -> Option<Builtin> {
        Some(match self.name.builtin()? {
            "abs" => Builtin::Abs,
            "array_agg" => Builtin::ArrayAgg,
            "avg" => Builtin::Avg,
            "count" => Builtin::Count,
            "date_trunc" => Builtin::DateTrunc,
            "extract" | "date_part" => Builtin::Extract,
            "make_interval" => Builtin::MakeInterval,
            "max" => Builtin::Max,
            "min" => Builtin::Min,
            "now" | "transaction_timestamp" | "statement_timestamp" | "clock_timestamp" => {
                Builtin::Now
            }
            "round" => Builtin::Round,
            "row_number" => Builtin::RowNumber,
            "sum" => Builtin::Sum,
            "timezone" => Builtin::Timezone,
            "lower" => Builtin::ChangeCase(LetterCase::Lower),
            "upper" => Builtin::ChangeCase(LetterCase::Upper),
            "btrim" | "ltrim" | "rtrim" | "md5" => Builtin::TotalOnText,
            "unnest" => Builtin::Unnest,
            _ => return None,
        })
    }

    /// Whether it has nothing but arguments by position, or a star.
    pub fn is_simple(&self) -> bool {
        !self.is_distinct && self.slots.iter().all(|slot| *slot == ArgRole::Argument)
    }
}

impl SqlValue {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::CurrentDate => "CURRENT_DATE",
            Self::CurrentTimestamp => "CURRENT_TIMESTAMP",
            Self::LocalTimestamp => "LOCALTIMESTAMP",
            Self::Other(keyword) => keyword,
        }
    }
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
        let (comparison, _) = Self::SYMBOLS.into_iter().find(|(_, own)| *own == symbol)?;
        Some(comparison)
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

    /// The same, read from right to left.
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
