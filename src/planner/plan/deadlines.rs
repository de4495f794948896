//! How a plan finds the rows that time alone has changed.

use super::indexes::WantedIndex;

/// If so many rows of a table fall due at once, there may be more.
pub const MAX_DUE_ROWS: usize = 10_000;
pub const ON_TIMER: &str = "it is also read whole on a timer";

#[derive(Debug)]
pub struct Deadlines {
    /// Gives the inputs of the routes of the rows that have fallen due, in the list of their
    /// occurrence's number. The list after those has the time of the look, and the microseconds
    /// until the next row is due. An answer in one more says that the clock has passed a constant,
    /// which may have changed any row.
    pub statement: String,
    pub searches: Vec<Search>,
    /// Its rows also show the time, as in how late they are, and so go stale.
    pub shows_clock: bool,
}

/// How the rows of one table are looked through.
#[derive(Debug)]
pub struct Search {
    /// There is an index if any of these needs no sort.
    pub probes: Vec<String>,
    /// `None` if it is by an expression.
    pub index: Option<WantedIndex>,
    pub description: String,
    pub is_foreign: bool,
}

impl Search {
    /// The plan's reason, if no index serves this search.
    pub fn why_on_timer(&self) -> String {
        let description = &self.description;
        match &self.index {
            _ if self.is_foreign => {
                format!("{ON_TIMER}, since {description} is in another database")
            }
            Some(_) => format!("{ON_TIMER}, for want of an index on {description}"),
            None => format!(
                "{ON_TIMER}, for want of an index on the expression in {description}. If that \
                 depends on the session's time zone it can have none, so compare a plain column"
            ),
        }
    }
}
