//! The last step of a split rule, which Postgres runs over the rows of its inner query.

use super::statements::{Part, RowSql, Statements};

pub struct OverRows {
    /// It reads the inner rows from `_inner`.
    pub result: RowSql,
    /// If some of the inner rows break the rule, then all of them do.
    pub is_monotone: bool,
}

impl OverRows {
    /// Reads these slices of the `inner` query again, and gives the rule's rows from theirs as the
    /// first list. The one answer in the second has the sum of their digests.
    pub fn statement(&self, inner: &Statements, parts: &[(Part, bool)]) -> String {
        format!(
            "WITH _inner AS MATERIALIZED ({})\nSELECT 0, 1::int8, NULL::text[], q.* FROM ({}) q\n\
             UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL \
             FROM _inner",
            inner.inner_rows(parts),
            self.result.rows()
        )
    }
}

/// The sum that [`OverRows::statement`] gives if it has read just the rows with this `data`.
pub fn digest_of<'a>(rows: impl Iterator<Item = &'a str>) -> i128 {
    let digest =
        |data: &str| data.trim_matches(|c: char| c != '-' && !c.is_ascii_digit()).parse::<i128>();
    rows.flat_map(digest).sum()
}
