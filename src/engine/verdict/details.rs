//! The part of an event's `data` that the monitor knows, cut to fit.

use std::sync::Arc;

use chrono::SecondsFormat;
use serde::Serialize;
use serde_json::{json, value::RawValue};

use crate::{
    engine::blame::{Cause, Causes, Certainty, RowChange},
    order::Lsn,
};

pub const MAX_LISTED_ROWS: usize = 100;
/// A body stays under 20 kB. The rest of it has a name and a description, and a hold's also its
/// parameters, process and action.
const ROOM: usize = 14_000;
const ROOM_IN_HOLD: usize = 4_000;

#[derive(Default)]
pub struct Details<'a> {
    pub row_count: Option<u64>,
    pub added: Vec<&'a Arc<str>>,
    pub removed: Vec<&'a Arc<str>>,
    /// There are rows beyond those given.
    pub truncated: bool,
    /// `None` for a type of event that blames no one.
    pub causes: Option<Causes>,
    pub reason: Option<&'a str>,
    pub error: Option<&'a str>,
    /// The event has no news but that rows were mended.
    pub only_mended: bool,
    /// The event comes at every restart, and so is not for people.
    pub is_routine: bool,
}

impl Details<'_> {
    pub fn of_restart() -> Self {
        let reason = Some("a temporary slot keeps nothing while the monitor is away");
        Self { reason, is_routine: true, ..Self::default() }
    }

    pub fn for_rule(&self) -> Box<RawValue> {
        self.within(ROOM)
    }

    pub fn for_hold(&self) -> Box<RawValue> {
        self.within(ROOM_IN_HOLD)
    }

    fn within(&self, room: usize) -> Box<RawValue> {
        let (causes, certainty) = list_within(self.causes.as_ref(), room / 2);
        let mut rest = json!({"row_count": self.row_count});
        if self.causes.is_some() {
            rest["blame"] = json!(certainty);
        }
        for (name, text) in [("reason", self.reason), ("error", self.error)] {
            if let Some(text) = text {
                rest[name] = text[..text.floor_char_boundary(1000)].into();
            }
        }
        if self.only_mended {
            rest["only_mended"] = true.into();
        }
        if self.is_routine {
            rest["routine"] = true.into();
        }
        let rest = format!(r#""cause":{causes},{}"#, &rest.to_string()[1..]);

        let mut room = room.saturating_sub(rest.len());
        let mut truncated = self.truncated;
        let [added, removed] = [&self.added, &self.removed].map(|rows| {
            let mut fitting = Vec::new();
            for row in rows {
                match room.checked_sub(row.len() + 2).filter(|_| fitting.len() < MAX_LISTED_ROWS) {
                    Some(left) => {
                        room = left;
                        fitting.push(&***row);
                    }
                    None => truncated = true,
                }
            }
            fitting.join(",")
        });
        // Rows are spliced in as Postgres printed them, so that every digit is kept.
        let rows = format!(r#""added":[{added}],"removed":[{removed}],"truncated":{truncated}"#);
        RawValue::from_string(format!("{{{rows},{rest}")).expect("each row is JSON")
    }
}

#[derive(Serialize)]
struct ListedCause<'a> {
    database: &'a str,
    xid: String,
    lsn: Lsn,
    committed_at: String,
    tag: Option<&'a String>,
    changes: Vec<&'a RowChange>,
}

/// Changes are left out first, from the commit that has most, and then the oldest commits.
fn list_within(causes: Option<&Causes>, room: usize) -> (String, Certainty) {
    let mut certainty = causes.map_or(Certainty::Unknown, Causes::certainty);
    let mut listed: Vec<_> =
        causes.into_iter().flat_map(Causes::by_commit).map(ListedCause::of).collect();
    loop {
        let text = serde_json::to_string(&listed).expect("a cause has a JSON form");
        if text.len() <= room {
            return (text, certainty);
        }
        let fullest = listed.iter_mut().rev().max_by_key(|cause| cause.changes.len());
        if fullest.and_then(|cause| cause.changes.pop()).is_none() {
            listed.remove(0);
            certainty = Certainty::Unknown;
        }
    }
}

impl<'a> ListedCause<'a> {
    fn of(changes: &'a [Cause]) -> Self {
        let commit = &changes[0];
        let origin = commit.origin.as_ref();
        Self {
            database: &commit.database,
            xid: origin.map_or(commit.xid, |origin| origin.xid).0.to_string(),
            lsn: origin.map_or(commit.lsn, |origin| origin.lsn),
            committed_at: commit.time.stated.to_rfc3339_opts(SecondsFormat::Millis, true),
            tag: commit.tag.get(),
            changes: changes.iter().filter_map(|cause| cause.change.as_deref()).collect(),
        }
    }
}
