use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::Error;

/// A transaction id with its epoch, as `pg_current_xact_id()` gives it.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Xid(pub u64);

/// Which transactions had ended when a statement began.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    /// Postgres's `xmax`: no transaction with this id or a later one had ended.
    end: Xid,
    /// Ids before `end` that were still open, ascending.
    open: Vec<Xid>,
}

impl Snapshot {
    #[cfg(test)]
    pub fn new(end: Xid, open: impl Iterator<Item = Xid>) -> Self {
        let mut open: Vec<Xid> = open.filter(|xid| *xid < end).collect();
        open.sort();
        Self { end, open }
    }

    pub fn sees(&self, xid: Xid) -> bool {
        xid < self.end && self.open.binary_search(&xid).is_err()
    }

    pub fn sees_all_before(&self, xid: Xid) -> bool {
        xid <= *self.open.first().unwrap_or(&self.end)
    }

    /// Gives the stream's 32-bit id its epoch. Postgres keeps every id that it still decodes
    /// within 2^31 of the newest, so any recent snapshot will do.
    pub fn widen(&self, xid: u32) -> Xid {
        let distance = xid.wrapping_sub(self.end.0 as u32) as i32;
        Xid(self.end.0.checked_add_signed(distance.into()).unwrap_or(xid.into()))
    }

    /// Of two snapshots on one server, the later sees all that the earlier does.
    pub fn is_later_than(&self, other: &Self) -> bool {
        (self.end, other.open.len()) > (other.end, self.open.len())
    }
}

impl FromStr for Snapshot {
    type Err = Error;

    /// Reads `xmin:xmax:xip,xip,...`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let parse = || {
            let (_, rest) = text.split_once(':')?;
            let (end, open) = rest.split_once(':')?;
            let xid = |digits: &str| digits.parse().ok().map(Xid);
            Some(Self {
                end: xid(end)?,
                open: open.split_terminator(',').map(xid).collect::<Option<_>>()?,
            })
        };
        parse().ok_or_else(|| Error::lost(format!("the server sent {text:?} for a snapshot")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_snapshot_sees_what_had_ended() {
        let snapshot: Snapshot = "10:14:10,12".parse().unwrap();
        let seen: Vec<_> = (9..16).filter(|&xid| snapshot.sees(Xid(xid))).collect();
        assert_eq!(seen, [9, 11, 13]);
    }

    #[test]
    fn ids_get_their_epoch_on_both_sides_of_a_wraparound() {
        let epoch = 5u64 << 32;
        let snapshot: Snapshot = format!("{0}:{0}:", epoch + 10).parse().unwrap();
        assert_eq!(snapshot.widen(12), Xid(epoch + 12));
        assert_eq!(snapshot.widen(u32::MAX - 1), Xid(epoch - 2));
    }
}
