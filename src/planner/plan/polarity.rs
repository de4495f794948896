//! Which way a change to a table can move the result.
//!
//! ```sql
//! SELECT * FROM orders o                                        -- positive
//! WHERE NOT EXISTS (SELECT FROM payments WHERE order_id = o.id) -- negative
//!   AND total > (SELECT sum(amount) FROM credits)               -- mixed
//! ```

/// What one more row in a table can do to the result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Polarity {
    /// Only add rows, as in a join or under `EXISTS`.
    Positive,
    /// Only remove rows, as under `NOT EXISTS`.
    Negative,
    Mixed,
}

impl Polarity {
    /// Whether a delta's new row, or the loss of its old one, can add result rows. The opposite
    /// row is the one that can remove them.
    pub fn may_add(self, is_new: bool) -> bool {
        self != if is_new { Self::Negative } else { Self::Positive }
    }
}
