//! Streams from other databases.
//!
//! ```text
//!  a remote's stream ─▶ old values ─▶ relay ─ once visible there ─▶ filter ─▶ each rule
//! ```
//!
//! Their commits have no place in the order of ours. Each is a hint that some slices must be read
//! again, and is handed over only once a read would see it. What a remote has *passed* stands in
//! for a position: the instant before which all that was visible there has been handed over.

mod relay;

use std::{
    collections::{BTreeMap, VecDeque},
    sync::Arc,
    time::{Duration, Instant},
};

use rustc_hash::FxHashMap;

pub use self::relay::{Relay, RemoteCommit};
use crate::{
    engine::{
        blame::{CommitTime, Origin, Transaction},
        rules::Rules,
        world::Now,
    },
    order::{Lsn, Oid, Timestamp},
    planner::Plan,
    postgres::replication::{Delta, Message, Relation},
    query::foreign::Stamp,
};

const ASK_AGAIN: Duration = Duration::from_millis(25);

pub enum RemoteNews {
    /// All tables that are followed from now on. The first such news says that there is a stream.
    Tables(Vec<Mirror>),
    Commits(Vec<RemoteCommit>),
    Passed(Instant),
    Down,
}

/// How a foreign table shows the tables there that hold its rows.
#[derive(Clone, PartialEq)]
pub struct Mirror {
    pub table: Oid,
    pub stamp: Stamp,
    pub leaves: Vec<Oid>,
    /// By its name there, the name of each column at home.
    pub column_names: BTreeMap<String, String>,
}

/// The remotes that have a stream just now.
#[derive(Default)]
pub struct Remotes {
    live: BTreeMap<Arc<str>, Live>,
    /// The commits of the calls of `sync` that some remote has yet to pass, and when each came.
    syncs: VecDeque<(Lsn, Instant)>,
    commits: u64,
}

#[derive(Default)]
struct Live {
    mirrors: FxHashMap<Oid, Mirror>,
    /// For each table there, the foreign tables that show it.
    shown_by: FxHashMap<Oid, Vec<Oid>>,
    /// For each foreign table, the table there whose columns the filter has last been told.
    described: FxHashMap<Oid, Arc<Relation>>,
    passed: Option<Instant>,
}

/// What the remotes of a plan say of a read that ended at some instant.
#[derive(PartialEq)]
pub enum Passage {
    Awaited,
    /// Every commit that it may have seen has been handed over.
    Passed,
    /// Some table is no longer what the plan was made from, and may have looked empty.
    Outdated,
}

impl Remotes {
    pub fn names(&self) -> impl Iterator<Item = &Arc<str>> {
        self.live.keys()
    }

    pub fn are_all_live(&self, plan: &Plan) -> bool {
        plan.followed.iter().all(|table| self.live.contains_key(&table.remote))
    }

    pub fn passage(&self, plan: &Plan, ended_at: Instant) -> Passage {
        let mut passage = Passage::Passed;
        for table in &plan.followed {
            let Some(live) = self.live.get(&table.remote) else { return Passage::Outdated };
            if live.passed < Some(ended_at) {
                passage = Passage::Awaited;
            } else if live.mirrors.get(&table.table).is_none_or(|own| own.stamp != table.stamp) {
                return Passage::Outdated;
            }
        }
        passage
    }

    /// The remotes to ask for their time. Asking all would make each answer bring the next question.
    pub fn not_heard_from_lately(
        &self,
        plan: &Plan,
        instant: Instant,
    ) -> impl Iterator<Item = Arc<str>> {
        let is_old = move |live: &Live| live.passed.is_none_or(|at| at + ASK_AGAIN <= instant);
        let remotes = plan.followed.iter().map(|table| &table.remote);
        remotes.filter(move |remote| self.live.get(*remote).is_some_and(is_old)).cloned()
    }

    /// [`Now::stream_time`] for a plan that also needs the streams of these remotes.
    pub fn stream_time(&self, plan: &Plan, now: &Now<'_>) -> Timestamp {
        let passed = |remote| {
            let at = self.live.get(remote)?.passed?;
            Some(now.time - now.instant.saturating_duration_since(at))
        };
        let all = plan.followed.iter().map(|table| passed(&table.remote));
        all.map(|time| time.unwrap_or(Timestamp::UNIX_EPOCH)).fold(now.stream_time, Timestamp::min)
    }

    /// From where a hint that comes now is pending. A `sync` waits for those that come until every
    /// remote has passed it, and for no later one.
    pub fn position(&self, streamed: Lsn) -> Lsn {
        self.syncs.front().map_or(streamed, |(commit, _)| *commit)
    }

    pub fn add_sync(&mut self, commit: Lsn, instant: Instant) {
        self.syncs.push_back((commit, instant));
    }

    /// The latest of those that every remote has passed by now.
    pub fn take_passed_sync(&mut self) -> Option<Lsn> {
        let is_passed = |(_, at): &mut _| self.live.values().all(|live| live.passed >= Some(*at));
        std::iter::from_fn(|| self.syncs.pop_front_if(is_passed)).last().map(|(commit, _)| commit)
    }

    /// `streamed` and `time` are those of the home database.
    pub fn take_news(
        &mut self,
        (name, news): (Arc<str>, RemoteNews),
        (streamed, time): (Lsn, Timestamp),
        rules: &mut Rules,
    ) {
        let position = self.position(streamed);
        match news {
            RemoteNews::Down => drop(self.live.remove(&name)),
            RemoteNews::Tables(mirrors) => self.live.entry(name).or_default().follow(mirrors),
            RemoteNews::Passed(at) => self.live.entry(name).or_default().passed = Some(at),
            RemoteNews::Commits(commits) => {
                let live = self.live.entry(name.clone()).or_default();
                for commit in commits {
                    self.commits += 1;
                    let RemoteCommit { xid, lsn, at, .. } = commit;
                    let turn = (streamed, self.commits);
                    let origin = Origin { xid, lsn, turn, visible_after: live.passed };
                    let time = CommitTime { stated: at, earliest: time, latest: time };
                    live.hand_over(
                        commit,
                        Transaction::remote(name.clone(), origin, position, time),
                        rules,
                    );
                }
                return;
            }
        }
        rules.wake_those_that_span();
    }
}

impl Live {
    fn follow(&mut self, mirrors: Vec<Mirror>) {
        self.shown_by.clear();
        self.described.clear();
        for mirror in &mirrors {
            for leaf in &mirror.leaves {
                self.shown_by.entry(*leaf).or_default().push(mirror.table);
            }
        }
        self.mirrors = mirrors.into_iter().map(|mirror| (mirror.table, mirror)).collect();
    }

    fn hand_over(&mut self, commit: RemoteCommit, mut txn: Transaction, rules: &mut Rules) {
        txn.tag = commit.tag;
        for (relation, change) in &commit.changes {
            for &table in self.shown_by.get(&relation.oid).into_iter().flatten() {
                let former = self.described.insert(table, relation.clone());
                if !former.is_some_and(|former| Arc::ptr_eq(&former, relation)) {
                    rules.describe(self.mirrors[&table].rename(relation));
                }
                let Some(Message::Delta(delta)) = change.as_message() else {
                    unreachable!("a relay keeps only deltas")
                };
                txn.note_delta(&delta);
                rules.route(&mut Delta { table, ..delta }, &mut txn);
            }
        }
        for (leaves, is_truncated) in [(&commit.truncated, true), (&commit.unlisted, false)] {
            let shown = leaves.iter().filter_map(|leaf| self.shown_by.get(leaf));
            let tables: Vec<Oid> = shown.flatten().copied().collect();
            if !tables.is_empty() {
                rules.lose_track_of(&tables, is_truncated, &mut txn);
            }
        }
        rules.commit(&mut txn);
        txn.end();
    }
}

impl Mirror {
    /// A column that the foreign table does not show gets a name that none can have.
    fn rename(&self, there: &Relation) -> Relation {
        let at_home = |name: &Vec<u8>| {
            let name = std::str::from_utf8(name).ok().and_then(|name| self.column_names.get(name));
            name.map_or_else(Vec::new, |name| name.as_bytes().to_vec())
        };
        let columns = there.columns.iter().map(at_home).collect();
        Relation { oid: self.table, columns, ..there.clone() }
    }
}
