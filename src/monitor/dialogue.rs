//! What the survey reports to the engine, and what the engine asks of it.

use std::{
    sync::{Arc, Mutex},
    time::Instant,
};

use tokio::sync::Notify;

use super::planner::Planned;
use crate::{
    order::{Lsn, Snapshot, Timestamp, Xid},
    rule::{HoldId, Rule, RuleId},
    value::Text,
};

pub enum Report {
    Pulse {
        snapshot: Snapshot,
        time: Timestamp,
        at: Instant,
        synchronous: bool,
    },
    /// Every rule that there is.
    Rules(Vec<Arc<Rule>>),
    Planned(RuleId, std::result::Result<Planned, String>),
    Holds(Vec<Hold>),
    /// Each rule has had its first try at a plan.
    Ready,
    /// All that was committed before this `sync` marker has been reported.
    Surveyed(Lsn),
}

pub struct Hold {
    pub id: HoldId,
    pub version: i64,
    pub args: Vec<Text>,
    pub expires_at: Timestamp,
    /// `active`, `violated`, `expired` or `over`.
    pub state: String,
    /// The commit that told us of it.
    pub since: Lsn,
}

/// A streamed transaction that changed rules or holds, which we can read once it is visible.
pub struct Hint {
    pub xid: Xid,
    pub lsn: Lsn,
    pub holds: Vec<HoldId>,
}

/// What the engine wants looked at. Asking again before the next round costs nothing more.
#[derive(Default)]
pub struct Asks {
    asked: Mutex<Asked>,
    changed: Notify,
}

#[derive(Default)]
pub struct Asked {
    pub hints: Vec<Hint>,
    pub sync: Option<Lsn>,
    pub catalog: bool,
}

impl Asks {
    pub fn ask(&self, add: impl FnOnce(&mut Asked)) {
        if let Ok(mut asked) = self.asked.lock() {
            add(&mut asked);
        }
        self.changed.notify_one();
    }

    pub async fn changed(&self) {
        self.changed.notified().await;
    }

    pub fn take(&self) -> Asked {
        self.asked.lock().map(|mut asked| std::mem::take(&mut *asked)).unwrap_or_default()
    }

    /// How many transactions' holds are waiting to be read.
    pub fn backlog(&self) -> usize {
        self.asked.lock().map_or(0, |asked| asked.hints.len())
    }
}
