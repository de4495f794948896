//! Whether the stream can have had every change to a table, between two looks at the catalog.
//!
//! DDL is not in the stream, and neither is what it does to rows. The last look is stored, so this
//! also tells of the time in which no monitor ran.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::order::{Lsn, Oid};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Coverage {
    /// The end of the WAL at that look.
    pub at: Lsn,
    leaves: BTreeMap<Oid, LeafMarks>,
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
    /// No row has ever been written to it.
    is_untouched: bool,
}

impl Coverage {
    /// Why changes may have been missed since the `earlier` look. `has_passed` says whether the
    /// stream has had changes to a table that the rule was not watching.
    pub fn gaps_since(&self, earlier: &Self, has_passed: impl Fn(Oid) -> bool) -> Vec<String> {
        let gone = earlier.leaves.iter().filter(|(oid, _)| !self.leaves.contains_key(oid));
        let gone = gone.map(|(_, leaf)| format!("{} was dropped, detached or replaced", leaf.sql));
        let altered = self.leaves.iter().filter_map(|(oid, leaf)| {
            let what = leaf.gap_since(earlier.leaves.get(oid), has_passed(*oid))?;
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
    fn gap_since(&self, earlier: Option<&Self>, has_passed: bool) -> Option<&'static str> {
        let is_new = |before: &&Self| before.membership.is_none() && before.is_untouched;
        match earlier.filter(|before| !is_new(before)) {
            None if self.is_untouched && !has_passed => None,
            None => Some("is new to the rule, and was written to before it was watched"),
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
