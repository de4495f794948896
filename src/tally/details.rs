//! The part of an event's `data` that the monitor knows, cut to fit.

use std::sync::Arc;

use chrono::SecondsFormat;
use serde_json::{Value, json, value::RawValue};

use super::cause::Causes;

const MOST_ROWS: usize = 100;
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
    pub causes: Causes,
    pub reason: Option<&'a str>,
    pub error: Option<&'a str>,
}

impl Details<'_> {
    pub fn for_rule(&self) -> Box<RawValue> {
        self.within(ROOM)
    }

    pub fn for_hold(&self) -> Box<RawValue> {
        self.within(ROOM_IN_HOLD)
    }

    fn within(&self, room: usize) -> Box<RawValue> {
        let mut causes: Vec<Value> = (self.causes.iter())
            .map(|commit| {
                let at = commit.at.to_rfc3339_opts(SecondsFormat::Millis, true);
                json!({"xid": commit.xid.0.to_string(), "lsn": commit.lsn, "committed_at": at, "tag": commit.tag.get()})
            })
            .collect();
        while json!(causes).to_string().len() > room / 2 {
            causes.remove(0);
        }
        let mut rest = json!({"row_count": self.row_count, "cause": causes});
        for (name, text) in [("reason", self.reason), ("error", self.error)] {
            if let Some(text) = text {
                rest[name] = text[..text.floor_char_boundary(1000)].into();
            }
        }
        let rest = rest.to_string();

        let (mut room, mut truncated) = (room.saturating_sub(rest.len()), self.truncated);
        let [added, removed] = [&self.added, &self.removed].map(|rows| {
            let mut fitting = Vec::new();
            for row in rows {
                match room.checked_sub(row.len() + 2).filter(|_| fitting.len() < MOST_ROWS) {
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
        RawValue::from_string(format!(
            r#"{{"added":[{added}],"removed":[{removed}],"truncated":{truncated},{}"#,
            &rest[1..]
        ))
        .unwrap_or_else(|_| RawValue::NULL.to_owned())
    }
}
