//! The four promises, checked against the database's history.
//!
//! | Promise | After each batch | At a `sync` | Once all is quiet |
//! |---|---|---|---|
//! | Nothing lasting is missed | | all that has lasted is stored | the views are exact |
//! | No false alarm | each alarm was true, for its grace | no stored row is invented | |
//! | No harm | | | no more reads, and the slot has caught up |
//! | No silence | events and states agree | | each `sync` is answered, each stall told |
//!
//! A rule on changes has no view, and is checked by [`Offences`]. [`jobs`] has more
//! checks of deadlines, and of rules across databases.

pub mod jobs;
mod offences;

use std::{collections::BTreeMap, ops::RangeInclusive};

use chrono::TimeDelta;
use serde_json::{Value, value::RawValue};

use self::{
    jobs::{check_was_true, is_restless},
    offences::Offences,
};
use super::{
    blame,
    catalog::{Hit, Query, Registered},
    database::{IDS, Tables},
    server::{Server, TakenHold},
};
use crate::{
    engine::{
        Batch, Event, State, StoredRow,
        record::{HoldEnd, HoldOutcome},
        rules::faults::FAULT,
    },
    event::EventType,
    order::Lsn,
    planner::Goal,
    rule::RuleId,
};

#[derive(Default)]
pub struct Promises {
    told: BTreeMap<RuleId, Told>,
    offences: BTreeMap<RuleId, Offences>,
    /// Which rule each definition is of.
    versions: BTreeMap<i64, RuleId>,
    /// Each `sync` that waits, by its marker.
    syncs: Vec<(Lsn, Call)>,
    pub events: Vec<Seen>,
}

/// An event that has been stored.
#[derive(Debug, PartialEq)]
pub struct Seen {
    pub query: Query,
    pub kind: EventType,
    pub blame: String,
}

/// When someone has asked for the views to be up to date.
struct Call {
    moment: usize,
    end_of_log: Lsn,
    /// A later definition may not have been evaluated yet.
    last_version: i64,
    /// The rules that learn only from a timer what the clock has changed. No `sync` waits for that.
    on_timer: Vec<RuleId>,
}

/// What the events have said of a rule so far.
#[derive(Default)]
struct Told {
    is_violated: bool,
    is_in_error: bool,
    /// The next turn of its verdict must be explained by this moment, or by a later one.
    explained_from: usize,
}

impl Promises {
    pub fn note_definition(&mut self, registered: &Registered) {
        self.versions.insert(registered.rule.version, registered.rule.id);
        if registered.query.is_on_changes() {
            self.offences.entry(registered.rule.id).or_default();
        }
    }

    pub fn note_acknowledgement(&mut self, row: &StoredRow) {
        if let Some(offences) = self.offences.get_mut(&row.rule) {
            offences.note_acknowledgement(row);
        }
    }

    pub fn note_sync(&mut self, marker: Lsn, server: &Server) {
        self.syncs.push((marker, self.call_now(server)));
    }

    fn call_now(&self, server: &Server) -> Call {
        let last_version = self.versions.keys().copied().max().unwrap();
        let is_on_timer = |one: &&Registered| one.is_on_timer() && !one.planned.plan.is_polled();
        Call {
            moment: server.database.moment(),
            end_of_log: server.database.home.end(),
            last_version,
            on_timer: server.rules.values().filter(is_on_timer).map(|one| one.rule.id).collect(),
        }
    }

    /// Call this once the batch is in the store.
    pub fn check_batch(&mut self, batch: &Batch, server: &Server) {
        for (id, offences) in &mut self.offences {
            offences.check_rows(batch, &server.rules[id], server);
        }
        batch.rows.iter().for_each(|row| check_was_true(row, server));
        batch.events.iter().for_each(|event| self.check_event(event, server));
        batch.holds.iter().for_each(|outcome| self.check_outcome(outcome, server));
        for (id, state) in &server.store.states {
            let told = self.told.entry(*id).or_default();
            let name = &server.rules[id].rule.name;
            assert_eq!(state.violated, told.is_violated, "silence: no event tells {name}'s state");
            assert_eq!(
                state.error.is_some(),
                told.is_in_error,
                "silence: {name}'s error is untold"
            );
            let fault = state.error.as_ref().filter(|error| error.starts_with(FAULT));
            assert!(fault.is_none() || server.garbled == Some(*id), "{name}: {fault:?}");
            check_acknowledgements(state, server);
            assert_eq!(state.audit_differences, 0, "false alarm: the audit has blamed {name}");
        }
        let answered = self.syncs.extract_if(.., |(marker, _)| *marker <= server.store.synced);
        if let Some((_, call)) = answered.last() {
            self.check_views(call, false, server);
        }
    }

    fn check_event(&mut self, event: &Event, server: &Server) {
        let registered = &server.rules[&self.versions[&event.version.unwrap()]];
        let blame = blame::check(&event.details, registered, 0, server);
        self.events.push(Seen { query: registered.query, kind: event.kind, blame });
        if let Some(offences) = self.offences.get_mut(&registered.rule.id) {
            offences.check_event(event, registered, server);
        }
        let name = &registered.rule.name;
        let told = self.told.entry(registered.rule.id).or_default();
        let (flag, opens) = match event.kind {
            EventType::Violated => (&mut told.is_violated, true),
            EventType::Resolved => (&mut told.is_violated, false),
            EventType::Error => (&mut told.is_in_error, true),
            EventType::Recovered => (&mut told.is_in_error, false),
            EventType::Changed => {
                return assert!(told.is_violated, "{name} changes while it is ok");
            }
            EventType::Unjudged if registered.query.is_on_changes() => return,
            other => unreachable!("{other} is not of a standing rule"),
        };
        assert_ne!(std::mem::replace(flag, opens), opens, "{name} repeats {}", event.kind);
        if registered.query.is_on_changes() {
            return;
        }

        let grace = registered.rule.grace;
        let window = told.explained_from..=server.database.moment();
        // One slice may be read as mended before the stream says that another has broken.
        let resolves_exactly = !registered.query.is_keyed() && grace.is_zero();
        let resolves_exactly = resolves_exactly && !server.store.has_had_acknowledgements();
        if event.kind == EventType::Violated {
            check_alarm(event, registered, window.clone(), server);
        }
        if grace.is_zero()
            && (event.kind == EventType::Violated
                || (event.kind == EventType::Resolved && resolves_exactly))
        {
            let fits = |tables: &Tables| registered.is_broken_in(tables, 0) == opens;
            let first = moments_with(window, server, fits).next();
            told.explained_from =
                first.unwrap_or_else(|| panic!("false alarm: {} of {name}", event.kind));
        }
    }

    fn check_outcome(&mut self, outcome: &HoldOutcome, server: &Server) {
        let hold = &server.holds[&outcome.hold];
        let registered = &server.rules[&hold.rule];
        let (kind, is_true) = match outcome.end {
            HoldEnd::Violated => {
                let life = hold.taken_in..=hold.ended_in.unwrap_or(server.database.moment());
                let span = span_with(life, server, |tables| {
                    registered.is_broken_in(tables, hold.parameter)
                });
                (EventType::HoldViolated, span >= Some(registered.rule.grace))
            }
            HoldEnd::Expired => {
                let is_replaced = hold.version != registered.rule.version;
                (EventType::HoldExpired, is_replaced || hold.expires_at <= server.clock.time())
            }
        };
        assert!(is_true, "false alarm: {kind} of {:?}", outcome.hold);
        let check = |details: &RawValue| blame::check(details, registered, hold.parameter, server);
        let blame = outcome.details.as_deref().map(check).unwrap_or_default();
        self.events.push(Seen { query: registered.query, kind, blame });
    }

    /// What is stored must fit the states that the tables have been in since the call.
    /// `is_quiet` says that every grace has run out.
    fn check_views(&mut self, call: Call, is_quiet: bool, server: &Server) {
        let from = call.moment;
        let states = states_from(from, server);
        for (id, registered) in &server.rules {
            let name = &registered.rule.name;
            if registered.rule.version > call.last_version {
                continue;
            }
            // A `sync` does not wait for doubts that follow one another, and a verdict does.
            let may_be_in_doubt = (0..IDS).any(|job| is_restless(job, registered, &states));
            let is_current = |state: &&State| {
                (state.evaluated || may_be_in_doubt) && state.version == registered.rule.version
            };
            let state = server.store.states.get(id).filter(is_current);
            let state = state.unwrap_or_else(|| panic!("silence: {name} has no state"));
            if state.error.is_some() || (!is_quiet && call.on_timer.contains(id)) {
                continue;
            }
            if let Some(offences) = self.offences.get(id) {
                match is_quiet {
                    // No poll can stand in for the stream.
                    true if server.weather.is_stalled => {}
                    true => offences.check_quiet(registered, server),
                    false => _ = offences.check_up_to(call.end_of_log, registered, server),
                }
                continue;
            }
            let has_waited = is_quiet || registered.rule.grace.is_zero();
            if registered.rule.is_held() {
                let is_watched = |hold: &TakenHold| {
                    hold.rule == *id
                        && hold.ended_in.is_none()
                        && (is_quiet || hold.taken_in < from)
                };
                for (id, hold) in
                    server.holds.iter().filter(|(_, hold)| has_waited && is_watched(hold))
                {
                    let is_broken =
                        states.iter().all(|tables| registered.is_broken_in(tables, hold.parameter));
                    assert!(!is_broken, "missed: {id:?} is broken");
                }
                continue;
            }
            let (is_broken, is_clean) = match registered.goal {
                Goal::AtMost(_) => check_rows(registered, &states, server),
                Goal::AtLeast(_) => {
                    let broken =
                        states.iter().filter(|tables| registered.is_broken_in(tables, 0)).count();
                    (broken == states.len(), broken == 0)
                }
            };
            if may_be_in_doubt {
                continue;
            }
            assert!(state.violated || !(is_broken && has_waited), "missed: {name} is broken");
            assert!(!(state.violated && is_clean), "false alarm: {name} is still violated");
            // A row whose acknowledgement expires counts again, with the age that it has had all along.
            let may_return = state.acknowledged > 0 && !registered.rule.grace.is_zero();
            if is_clean && !may_return && server.store.rows(*id).all(|row| row.counted) {
                let told = self.told.entry(*id).or_default();
                told.explained_from = told.explained_from.max(from);
            }
        }
    }

    /// Call this when nothing has been written, and nothing has gone wrong anew, for long enough.
    pub fn check_quiet(&mut self, server: &Server) {
        self.check_views(self.call_now(server), true, server);
        for (id, registered) in &server.rules {
            let name = &registered.rule.name;
            let may_fail = server.weather.failing.is_some_and(|(failing, _)| failing == *id);
            let is_in_error = server.store.states[id].error.is_some();
            let may_fail =
                may_fail || (registered.query.is_on_changes() && server.weather.is_stalled);
            assert!(may_fail || !is_in_error, "false alarm: {name} has not recovered");
            if registered.rule.materialize && !is_in_error {
                let rows = registered
                    .query
                    .run(server.database.visible(), 0)
                    .iter()
                    .map(Hit::data)
                    .collect();
                assert_eq!(server.matviews.get(id), Some(&rows), "missed: {name}'s native view");
            }
        }
        let overdue = server.clock.time() - TimeDelta::seconds(1);
        assert_eq!(server.store.acknowledgements(false).count(), 0, "silence: one is not heeded");
        for one in server.store.acknowledgements(true) {
            let is_in_error = server.store.states[&one.rule].error.is_some();
            assert!(one.expires_at.is_none() || is_in_error, "missed: {one:?} has not expired");
        }
        for (id, hold) in server.holds.iter().filter(|(_, hold)| hold.ended_in.is_none()) {
            assert!(hold.expires_at > overdue, "silence: {id:?} has not expired");
        }
        if server.weather.is_stalled {
            assert!(server.store.stall.is_some(), "silence: the stall is untold");
        } else {
            assert!(self.syncs.is_empty(), "silence: a sync has no answer");
            assert_eq!(
                server.store.position,
                server.database.home.end(),
                "harm: the slot retains WAL"
            );
        }
    }
}

/// The stored ones must cover just the rows that the state leaves out of its count.
fn check_acknowledgements(state: &State, server: &Server) {
    let store = &server.store;
    let covering =
        Vec::from_iter(store.rows(state.rule).filter_map(|row| store.acknowledgement_of(row)));
    assert_eq!(covering.len() as u64, state.acknowledged, "missed: rows are left out unseen");
    for one in store.acknowledgements(true).filter(|one| one.rule == state.rule) {
        assert!(covering.iter().any(|own| own.id == one.id), "missed: {one:?} outlasts its row");
    }
}

/// Each row that it lists, or else the want of rows, must have lasted the grace.
fn check_alarm(
    event: &Event,
    registered: &Registered,
    window: RangeInclusive<usize>,
    server: &Server,
) {
    let Registered { query, rule, .. } = registered;
    if let Goal::AtLeast(_) = registered.goal {
        let span = span_with(window, server, |tables| registered.is_broken_in(tables, 0));
        return assert!(
            span >= Some(rule.grace),
            "false alarm: {} was broken for {span:?}",
            rule.name
        );
    }
    let details: Value = serde_json::from_str(event.details.get()).unwrap();
    let rows = details["added"].as_array().unwrap();
    assert!(!registered.goal.is_met_by(rows.len() as u64), "false alarm: {details}");
    for row in rows {
        let has_row = |tables: &Tables| query.run(tables, 0).iter().any(|hit| row["id"] == hit.key);
        let span = span_with(window.clone(), server, has_row);
        assert!(span >= Some(rule.grace), "false alarm: {} had {row} for {span:?}", rule.name);
    }
}

/// A stored row must be in one of the states, and a row that is in all of them must be stored.
/// Says whether the second kind break the rule, and whether the first kind cannot.
fn check_rows(registered: &Registered, states: &[&Tables], server: &Server) -> (bool, bool) {
    let name = &registered.rule.name;
    let results: Vec<_> = states.iter().map(|tables| registered.query.run(tables, 0)).collect();
    let stored: Vec<&str> = server.store.rows(registered.rule.id).map(|row| &*row.data).collect();
    let mut possible: Vec<String> = results.iter().flatten().map(|hit| hit.data()).collect();
    possible.sort();
    possible.dedup();
    for (place, row) in stored.iter().enumerate() {
        let key = serde_json::from_str::<Value>(row).unwrap()["id"].as_i64().unwrap();
        let may_be_stale = is_restless(key, registered, states);
        assert!(
            may_be_stale || possible.iter().any(|data| data == row),
            "false alarm: {name} has {row}"
        );
        // A row that is moving may be read in its new slice before the stream names its old one.
        let may_be_moving = states.len() > 1 && registered.query.is_keyed();
        assert!(
            may_be_moving || !stored[..place].contains(row),
            "false alarm: {name} has {row} twice"
        );
    }
    let lasting: Vec<_> =
        results[0].iter().filter(|hit| results.iter().all(|all| all.contains(hit))).collect();
    for hit in &lasting {
        assert!(stored.contains(&&*hit.data()), "missed: {name} lacks {hit:?}");
    }
    let rows = || server.store.rows(registered.rule.id);
    let is_acknowledged = |data: &str| {
        rows().any(|row| *row.data == *data && server.store.acknowledgement_of(row).is_some())
    };
    let lasting = lasting.iter().filter(|hit| !is_acknowledged(&hit.data())).count();
    // Where rows come and go, one that is acknowledged now may have counted a moment ago.
    let possible =
        possible.iter().filter(|data| states.len() > 1 || !is_acknowledged(data)).count();
    (!registered.goal.is_met_by(lasting as u64), registered.goal.is_met_by(possible as u64))
}

fn states_from(moment: usize, server: &Server) -> Vec<&Tables> {
    let moments = &server.database.history[moment..];
    moments.iter().flat_map(|moment| &moment.states).map(|state| &**state).collect()
}

/// The moments in which some state was like this.
fn moments_with(
    window: RangeInclusive<usize>,
    server: &Server,
    fits: impl Fn(&Tables) -> bool,
) -> impl DoubleEndedIterator<Item = usize> {
    window.filter(move |&moment| {
        server.database.history[moment].states.iter().any(|state| fits(state))
    })
}

/// The time from the first such moment to the end of the last. What came between them does not
/// count, since reads that merge may never see it.
fn span_with(
    window: RangeInclusive<usize>,
    server: &Server,
    fits: impl Fn(&Tables) -> bool,
) -> Option<TimeDelta> {
    let history = &server.database.history;
    let mut moments = moments_with(window, server, fits);
    let first = moments.next()?;
    let after = history.get(moments.next_back().unwrap_or(first) + 1);
    Some(after.map_or(server.clock.time(), |after| after.began_at) - history[first].began_at)
}
