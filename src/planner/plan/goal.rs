//! How many rows a rule's query may have.
//!
//! `forbid(q)` is `AtMost(0)`, and `require(q, at_least => 2)` is `AtLeast(2)`.

/// The most offending rows that are kept for one rule, and the most text.
pub const MAX_ROWS: usize = 100_000;
pub const MAX_VIEW_BYTES: usize = 32 << 20;

/// What the number of result rows must be. An `assert` is one or the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    AtMost(u64),
    AtLeast(u64),
}

/// That of a plain `forbid`.
impl Default for Goal {
    fn default() -> Self {
        Self::AtMost(0)
    }
}

impl Goal {
    pub fn is_met_by(self, rows: u64) -> bool {
        match self {
            Self::AtMost(bound) => rows <= bound,
            Self::AtLeast(bound) => rows >= bound,
        }
    }

    /// How many rows are worth knowing.
    pub fn cap(self) -> usize {
        match self {
            Self::AtMost(_) => MAX_ROWS,
            Self::AtLeast(bound) => {
                usize::try_from(bound.saturating_mul(4)).unwrap_or(usize::MAX).max(100)
            }
        }
    }
}
