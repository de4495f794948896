//! Whether the stream can have had every change to a table, between two looks at the catalog.
//!
//! DDL is not in the stream, and neither is what it does to rows. The last look is stored, so this
//! also tells of the time in which no monitor ran.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::order::{Lsn, Oid};

pub const WRITTEN_TOO_EARLY: &str = "is new to the rule, and was written to before it was watched";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Coverage {
    /// The end of the WAL at that look.
    pub at: Lsn,
    leaves: BTreeMap<Oid, LeafMarks>,
    /// As [`LeafMarks::membership`], of the table that the rule names.
    root_membership: Option<String>,
    /// The numbers of the columns that the condition reads, by name.
    #[serde(default)]
    pub columns: BTreeMap<String, i16>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct LeafMarks {
    sql: String,
    /// Names one unbroken spell in the publication.
    membership: Option<String>,
    file: Oid,
    /// Changes with the definition of any column.
    columns: Option<u64>,
    /// And has not been truncated since.
    #[serde(default)]
    was_made_as_partition: bool,
    /// No row has ever been written to it.
    is_untouched: bool,
}

impl Coverage {
    /// Why changes may have been missed since the `earlier` look. `has_passed` says whether the
    /// stream has had changes to a table that the rule was not watching.
    pub fn gaps_since(&self, earlier: &Self, has_passed: impl Fn(Oid) -> bool) -> Vec<String> {
        let gone = earlier.leaves.iter().filter(|(oid, _)| !self.leaves.contains_key(oid));
        let gone = gone.map(|(_, leaf)| format!("{} was dropped, detached or replaced", leaf.sql));
        let has_root =
            self.root_membership.is_some() && self.root_membership == earlier.root_membership;
        let altered = self.leaves.iter().filter_map(|(oid, leaf)| {
            let had_no_unstreamed = leaf.is_untouched || (has_root && leaf.was_made_as_partition);
            let is_all_judged = had_no_unstreamed && !has_passed(*oid);
            let what = leaf.gap_since(earlier.leaves.get(oid), is_all_judged)?;
            Some(format!("{} {what}", leaf.sql))
        });
        let is_another = |(name, number): &(&String, &i16)| {
            earlier.columns.get(*name).is_some_and(|before| before != *number)
        };
        let replaced = self.columns.iter().filter(is_another);
        let replaced = replaced.map(|(name, _)| format!("the column {name} was replaced"));
        gone.chain(altered).chain(replaced).collect()
    }
}

impl LeafMarks {
    /// `is_all_judged` is known only of one that is new to the rule.
    fn gap_since(&self, earlier: Option<&Self>, is_all_judged: bool) -> Option<&'static str> {
        let is_new = |before: &&Self| before.membership.is_none() && before.is_untouched;
        match earlier.filter(|before| !is_new(before)) {
            None if is_all_judged => None,
            None => Some(WRITTEN_TOO_EARLY),
            Some(before) if before.membership.is_some() && before.membership != self.membership => {
                Some(
                    "was taken out of the publication, as by invariant.unpublish, or that was \
                      made anew",
                )
            }
            // TRUNCATE and VACUUM FULL make a new file too, but by themselves leave the columns alone.
            Some(before) if before.file != self.file && before.columns != self.columns => {
                Some("was rewritten, and had its columns altered")
            }
            Some(_) => None,
        }
    }
}
