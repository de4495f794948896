//! What our SQL functions say in the stream. Any role can say the same, so a signal is only ever a
//! reason to look at our tables, never something to believe.

use crate::{order::Oid, postgres::replication::TAG_PREFIX, rule::HoldId};

pub enum Signal {
    Rules,
    Hold(HoldId),
    Sync,
    Tag(String),
    /// The table has left the publication, so the rest of this transaction's changes to it do not
    /// come.
    Unpublish(Oid),
}

impl Signal {
    /// A `tick` is `None` too: all that it is for is the time of its commit.
    pub fn parse(prefix: &[u8], content: &[u8]) -> Option<Self> {
        if prefix == TAG_PREFIX {
            return Some(Self::tag(&String::from_utf8_lossy(content)));
        }
        let content = std::str::from_utf8(content).ok().filter(|_| prefix == b"pginvariant")?;
        Some(match content.split_once(' ').unwrap_or((content, "")) {
            ("rules", _) => Self::Rules,
            ("hold", id) => Self::Hold(HoldId(id.parse().ok()?)),
            ("unpublish", table) => Self::Unpublish(table.parse().ok()?),
            ("sync", _) => Self::Sync,
            ("tag", label) => Self::tag(label),
            _ => return None,
        })
    }

    fn tag(label: &str) -> Self {
        Self::Tag(label.chars().filter(|&c| c != '\0').take(250).collect())
    }
}
