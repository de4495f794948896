//! An arrangement in memory: some of its keys, kept up to date from the stream. All rules that want
//! the same one share it.
//!
//! Those rules need not be at the same commit, since one may wait for a read while another goes on.
//! So an arrangement logs the commits that some rule has yet to judge, and moves along that log to
//! wherever it is wanted. Any commit can be taken back.
//!
//! ```text
//! the log          b ── c ── d
//! one rule         └─ waits here for a key
//! another                    └─ has judged all
//! ```
//!
//! A key that is not in memory is read once. The stream goes on meanwhile:
//!
//! ```text
//! commits to the key   a      b      c      d
//! the read             ──────────────┤             sees a + b + c
//! the stream           ─ a ── b ───────── c ─ d ─┤ has passed the read
//! ```
//!
//! By then the log has each commit that the read did not see, here `d`. With those applied, the key
//! is as of the end of the log, like all others.

mod cache;
mod registry;
mod rows;
mod state;
mod sums;

use std::{
    borrow::Cow,
    cell::Cell,
    collections::{BTreeMap, VecDeque},
    rc::{Rc, Weak},
};

use smallvec::SmallVec;

use self::{
    cache::Cache,
    registry::Source,
    rows::FIRST_FEW,
    state::{Difference, Direction},
};
pub use self::{
    registry::{Arrangements, Shared},
    rows::First,
    state::State,
    sums::Sum,
};
use crate::{
    engine::{
        blame::Routed,
        memory::{Allowance, Memory, OVERHEAD},
    },
    filter::{Answer, StreamedRow},
    order::{Lsn, Snapshot, Xid},
    planner::{Inputs, Kept, KeyPart},
    postgres::replication,
    value::{Key, Text},
};

/// A guess at a key goes by so many of the latest commits.
const COMMITS_FOR_GUESS: usize = 64;
/// What a key of a commit takes in the log, besides its difference's values.
const BYTES_A_KEY: usize = 2 * size_of::<(Key, Difference)>() + OVERHEAD;

/// The commit that a rule needs its arrangements at, unless it has judged all.
pub type Bookmark = Cell<Option<Lsn>>;

pub struct Arranged {
    source: Source,
    cache: Cache,
    log: VecDeque<Logged>,
    log_bytes: Allowance,
    /// How many commits of the log are in the cache.
    applied: usize,
    bookmarks: Vec<Weak<Bookmark>>,
    /// The last change that a rule has brought, and whether its old and its new row are kept.
    noted: ((Lsn, u64), [bool; 2]),
    reads: Vec<Weak<KeysBeingRead>>,
    /// How many reads have ended.
    pub read_count: u64,
    /// It has missed a change, or a failed assertion has left one half made.
    is_broken: bool,
}

struct Logged {
    lsn: Lsn,
    xid: Xid,
    differences: BTreeMap<Key, Difference>,
    bytes: usize,
}

/// For as long as this lasts, no other rule reads these keys.
pub struct KeysBeingRead {
    /// Each as text, and with how many of its first rows are wanted.
    pub keys: BTreeMap<Key, (Inputs, usize)>,
    has_news: Rc<Cell<bool>>,
}

impl Drop for KeysBeingRead {
    fn drop(&mut self) {
        self.has_news.set(true);
    }
}

impl Arranged {
    fn new(source: Source, memory: &Memory) -> Self {
        Self {
            source,
            cache: Cache::new(memory),
            log: VecDeque::new(),
            log_bytes: memory.for_waiting(),
            applied: 0,
            bookmarks: Vec::new(),
            noted: Default::default(),
            reads: Vec::new(),
            read_count: 0,
            is_broken: false,
        }
    }

    /// Work that fails or panics leaves it broken, for every rule.
    fn all_or_broken(&mut self, work: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        (!std::mem::replace(&mut self.is_broken, true)).then_some(())?;
        work(self)?;
        self.is_broken = false;
        Some(())
    }

    /// Logs a change, unless another rule has. Says whether its old and its new row are kept.
    pub fn note(&mut self, routed: &Routed<'_>) -> Option<[bool; 2]> {
        let change = (routed.txn.lsn, routed.txn.changes);
        self.all_or_broken(|this| {
            if this.noted.0 != change {
                this.noted = (change, [false; 2]);
                for (row, is_new, _) in routed.change.relevant(routed.occurrence) {
                    this.noted.1[usize::from(is_new)] = this.log_row(row, is_new, routed)?;
                }
            }
            Some(())
        })?;
        Some(self.noted.1)
    }

    fn log_row(&mut self, row: StreamedRow<'_>, is_new: bool, routed: &Routed<'_>) -> Option<bool> {
        let arrangement = self.source.arrangement();
        if !arrangement.filter.is_true(&row.inputs(&[]))? {
            return Some(false);
        }
        let value = |part: &KeyPart| match (row.value(part.column)?, part.case) {
            (Some(text), Some(case)) => {
                Some(Some(case.of(str::from_utf8(text).ok()?)?.into_bytes().into()))
            }
            (text, _) => Some(text.map(Cow::from)),
        };
        let values: SmallVec<[_; 4]> = arrangement.key.iter().map(value).collect::<Option<_>>()?;
        let values = values.iter().map(Option::as_deref);
        let Some(key) = arrangement.key_of(values)? else { return Some(false) };

        let (lsn, xid) = (routed.txn.lsn, routed.txn.xid);
        if self.log.back().is_none_or(|last| last.lsn != lsn) {
            self.log.push_back(Logged { lsn, xid, differences: BTreeMap::new(), bytes: 0 });
        }
        assert!(self.applied < self.log.len(), "no commit is applied before its end");
        let logged = self.log.back_mut().expect("there is one now");
        let so_far = logged.differences.remove(&key);
        let before = so_far.as_ref().map_or(0, |own| BYTES_A_KEY + own.heap_bytes());
        let difference = Difference::with(so_far, &arrangement.kept, row, is_new)?;
        let after = BYTES_A_KEY + difference.heap_bytes();
        logged.differences.insert(key, difference);
        logged.bytes = logged.bytes + after - before;
        self.log_bytes.set(self.log_bytes.bytes() + after - before);
        Some(true)
    }

    pub fn log_bytes(&self) -> usize {
        self.log_bytes.bytes()
    }

    /// Has its keys be as they were just after the commit at this position.
    pub fn seek(&mut self, position: Lsn) -> Option<()> {
        self.all_or_broken(|this| {
            while this.log.get(this.applied).is_some_and(|next| next.lsn <= position) {
                this.change(this.applied, Direction::Apply);
                this.applied += 1;
            }
            while this.applied > 0 && this.log[this.applied - 1].lsn > position {
                this.applied -= 1;
                this.change(this.applied, Direction::TakeBack);
            }
            Some(())
        })
    }

    fn change(&mut self, commit: usize, direction: Direction) {
        let kept = &self.source.arrangement().kept;
        for (key, difference) in &self.log[commit].differences {
            match difference.outcome(direction) {
                Some(state) => drop(self.cache.put(key, state, None)),
                None => self.cache.change(key, |own| own.change(difference, direction, kept)),
            }
        }
    }

    /// Forgets the commits that no rule can want taken back.
    pub fn shorten_log(&mut self) -> Option<()> {
        let Some(last) = self.log.back() else { return Some(()) };
        let bookmarks = self.bookmarks.iter().filter_map(|own| own.upgrade()?.get());
        let needed_at = bookmarks.fold(last.lsn, Lsn::min);
        let count = self.log.partition_point(|own| own.lsn <= needed_at);
        if self.applied < count {
            self.seek(needed_at)?;
        }
        self.applied -= count;
        for Logged { differences, bytes, .. } in self.log.drain(..count) {
            self.log_bytes.give_back(bytes);
            for (key, _) in differences.iter().filter(|(_, own)| own.rows() > 0) {
                self.cache.change(key, |own| own.trim(&self.source.arrangement().kept));
            }
        }
        Some(())
    }

    /// `None` if the key must be read.
    pub fn get(&self, key: &Key) -> Option<&State> {
        self.cache.get(key).filter(
            |own| !matches!(own, State::Rows(rows) if matches!(rows.first(), First::Unread)),
        )
    }

    /// What a key would have, if it had had no rows before the latest commits. A unique key's row
    /// would be known if those had changed it, and so cannot be guessed.
    pub fn guess(&self, key: &Key) -> State {
        let kept = &self.source.arrangement().kept;
        if let Kept::Row(_) = kept {
            return State::Unusable;
        }
        let mut state = State::of_answers(Vec::new(), kept, 0);
        let latest = self.log.range(self.applied.saturating_sub(COMMITS_FOR_GUESS)..self.applied);
        for difference in latest.filter_map(|own| own.differences.get(key)) {
            state.change(difference, Direction::Apply, kept);
        }
        state
    }

    pub fn is_being_read(&self, key: &Key) -> bool {
        self.reads.iter().filter_map(Weak::upgrade).any(|read| read.keys.contains_key(key))
    }

    /// So many of a key's first rows are read that some are left at any commit of the log.
    fn begin_read(
        &mut self,
        keys: BTreeMap<Key, Inputs>,
        has_news: Rc<Cell<bool>>,
    ) -> Rc<KeysBeingRead> {
        let mut keys: BTreeMap<_, _> =
            keys.into_iter().map(|(key, own)| (key, (own, FIRST_FEW))).collect();
        if matches!(&self.source.arrangement().kept, Kept::Rows(rows) if !rows.order.is_empty()) {
            for (key, difference) in self.log.iter().flat_map(|own| &own.differences) {
                keys.get_mut(key).into_iter().for_each(|(_, rows)| *rows += 2 * difference.rows());
            }
        }
        let read = Rc::new(KeysBeingRead { keys, has_news });
        self.reads.retain(|own| own.strong_count() > 0);
        self.reads.push(Rc::downgrade(&read));
        read
    }

    /// Takes the answers for each key in turn. The log must have every commit that the snapshot does
    /// not see, and all that it sees must have been streamed.
    pub fn finish_read(
        &mut self,
        read: &KeysBeingRead,
        answers: impl Iterator<Item = Vec<Vec<Text>>>,
        snapshot: &Snapshot,
        pin: &Rc<()>,
    ) -> Option<ReadCounts> {
        self.seek(Lsn(u64::MAX))?;
        let kept = &self.source.arrangement().kept;
        let mut states = BTreeMap::new();
        for ((key, (_, first_rows)), answers) in read.keys.iter().zip(answers) {
            states.insert(key, State::of_answers(answers, kept, *first_rows));
        }
        let unseen = self.log.iter().filter(|own| !snapshot.sees(own.xid));
        for (key, difference) in unseen.flat_map(|own| &own.differences) {
            states
                .get_mut(key)
                .into_iter()
                .for_each(|own| own.change(difference, Direction::Apply, kept));
        }
        let mut counts = ReadCounts::default();
        for (key, state) in states {
            counts.with_rows += usize::from(state.has_rows());
            let former = self.cache.put(key, state, Some(Rc::downgrade(pin)));
            let differs = former.zip(self.cache.get(key)).is_some_and(|(a, b)| a.sums_differ(b));
            counts.wrong += u64::from(differs && self.is_followed(&read.keys[key].0));
        }
        self.read_count += 1;
        Some(counts)
    }

    /// The filter drops all changes to a key that the query's conditions rule out.
    fn is_followed(&self, key: &[Text]) -> bool {
        let occurrence = self.source.occurrence();
        let in_key = |column| self.source.arrangement().key.iter().position(|own| own.is(column));
        let positions: Vec<_> = (0..occurrence.table.columns.len()).map(in_key).collect();
        let cells = key.iter().map(|text| {
            text.as_ref()
                .map_or(replication::Cell::Null, |own| replication::Cell::Text(own.as_bytes()))
        });
        let cells: Vec<_> = cells.collect();
        StreamedRow::new(&cells, &positions).meets(&occurrence.condition, &[]) != Answer::No
    }

    pub fn begin_audit(&mut self) {
        self.cache.begin_audit();
    }
}

/// Of the keys of a read.
#[derive(Default)]
pub struct ReadCounts {
    pub with_rows: usize,
    /// They were in memory, and not as Postgres has them.
    pub wrong: u64,
}
