//! How a rule on changes judges one change.

use super::judge::Judge;
use crate::{query::eval::Formula, rule::Op};

#[derive(Debug)]
pub struct ChangeTest {
    pub ops: Vec<Op>,
    pub judge: Judge,
    /// Its inputs are all columns of the old row, and then those of the new.
    pub formula: Formula,
    /// Why the stream cannot be relied on for what it needs, with the SQL that mends that.
    pub error: Option<String>,
    /// Some of its changes are not streamed just now, as the plan's `reason` says.
    pub is_hindered: bool,
    /// The stream has the changes of a partition from the moment that it is made.
    pub has_new_partitions: bool,
}
