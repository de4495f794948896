//! The promise of a rule on changes, checked against the log.
//!
//! Each forbidden change is stored once and told once, and no other is. One may be missing only if
//! something has gone wrong that leaves changes unjudged, and an `invariant.unjudged` then says so.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use serde_json::Value;

use crate::{
    engine::{
        Batch, Event, StoredRow,
        simulation::{catalog::Registered, changes::offence, log::Commit, server::Server},
    },
    event::EventType,
    order::Lsn,
};

/// A commit, and the number of a change in it.
type Place = (Lsn, usize);

/// All that one rule has stored and told.
#[derive(Default)]
pub struct Offences {
    /// The end of the log when it was first seen to have left `pending`.
    owed_from: Option<Lsn>,
    /// With those that have been acknowledged since.
    stored: BTreeMap<Place, String>,
    acknowledged: BTreeSet<Place>,
    /// The `data` of each row that an event has listed.
    told: Vec<String>,
    /// The end of the log at the last `invariant.unjudged`.
    doubted_at: Lsn,
}

#[derive(Deserialize)]
struct Key {
    lsn: Lsn,
    xid: String,
    n: usize,
}

fn key(row: &StoredRow) -> Key {
    serde_json::from_str(&row.key).unwrap()
}

fn place(row: &StoredRow) -> Place {
    let Key { lsn, n, .. } = key(row);
    (lsn, n)
}

impl Offences {
    pub fn note_acknowledgement(&mut self, row: &StoredRow) {
        self.acknowledged.insert(place(row));
    }

    /// Call this before the batch's events are checked.
    pub fn check_rows(&mut self, batch: &Batch, registered: &Registered, server: &Server) {
        let (id, name) = (registered.rule.id, &registered.rule.name);
        for row in batch.rows.iter().filter(|row| row.rule == id) {
            let Key { lsn, xid, n } = key(row);
            let commit =
                server.database.home.commits.iter().find(|commit| commit.lsn == lsn).unwrap();
            let data = offence(registered.query, &commit.writes[n - 1]);
            assert_eq!(data.as_deref(), Some(&*row.data), "false alarm: {name} has {}", row.key);
            assert_eq!(xid, commit.xid.0.to_string(), "false blame: {name} has {}", row.key);
            let earlier = self.stored.insert((lsn, n), row.data.to_string());
            assert!(earlier.is_none(), "false alarm: {name} has {} twice", row.key);
        }
        if server.store.states.get(&id).is_some_and(|state| state.evaluated) {
            self.owed_from.get_or_insert(server.database.home.end());
        }
    }

    pub fn check_event(&mut self, event: &Event, registered: &Registered, server: &Server) {
        let name = &registered.rule.name;
        let details: Value = serde_json::from_str(event.details.get()).unwrap();
        if event.kind == EventType::Unjudged {
            let has_reason = server.refused_at.contains_key(&registered.rule.id)
                || server.database.home.commits.iter().any(|commit| commit.is_unpublished);
            assert!(has_reason, "false alarm: {name} doubts for nothing: {details}");
            self.doubted_at = server.database.home.end();
        }
        for row in details["added"].as_array().unwrap() {
            let data = row.to_string();
            let stored = self.stored.values().filter(|own| **own == data).count();
            assert!(self.times_told(&data) < stored, "false alarm: {name} tells {data} again");
            self.told.push(data);
        }
    }

    fn times_told(&self, data: &str) -> usize {
        self.told.iter().filter(|own| *own == data).count()
    }

    /// Of the commits before `end`. Gives the last of them that has an offence which is missing.
    pub fn check_up_to(&self, end: Lsn, registered: &Registered, server: &Server) -> Option<Lsn> {
        let name = &registered.rule.name;
        let is_owed = |commit: &&Commit| (self.owed_from.unwrap()..end).contains(&commit.lsn);
        let mut last_missing = None;
        for commit in server.database.home.commits.iter().filter(is_owed) {
            for (n, write) in (1..).zip(&commit.writes) {
                let is_stored = self.stored.contains_key(&(commit.lsn, n));
                if !is_stored && offence(registered.query, write).is_some() {
                    let is_excused = commit.is_unpublished
                        || server.refused_at.get(&registered.rule.id) > Some(&commit.lsn);
                    assert!(is_excused, "missed: {name} lacks {write:?} at {}", commit.lsn);
                    last_missing = Some(commit.lsn);
                }
            }
        }
        let listed = BTreeSet::from_iter(server.store.rows(registered.rule.id).map(place));
        for place in self.stored.keys().filter(|place| !self.acknowledged.contains(place)) {
            assert!(listed.contains(place), "missed: {name} has lost {place:?}");
        }
        last_missing
    }

    /// Call this once the stream has sent everything, and no event is held back.
    pub fn check_quiet(&self, registered: &Registered, server: &Server) {
        let (id, name) = (registered.rule.id, &registered.rule.name);
        let missing = self.check_up_to(server.database.home.end(), registered, server);
        assert!(missing < Some(self.doubted_at), "silence: {name} has not judged {missing:?}");
        let rows = Vec::from_iter(server.store.rows(id));
        for row in &rows {
            let alike = rows.iter().filter(|other| other.data == row.data).count();
            assert!(self.times_told(&row.data) >= alike, "silence: {name} has {} untold", row.key);
        }
        let state = &server.store.states[&id];
        assert_eq!(state.row_count, Some(rows.len() as u64), "{name} miscounts");
        assert_eq!(state.violated, !rows.is_empty(), "{name}'s state belies its rows");
    }
}
