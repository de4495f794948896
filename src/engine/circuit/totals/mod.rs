//! The operator of strategy `running`: counts and sums are kept for each key, from the stream.
//!
//! A key that is not in memory is read once, while its commits wait. That read may see some of
//! them, and others that are yet to be streamed:
//!
//! ```text
//! commits to the key   a      b      c      d
//! judged so far        a
//! the read             ──────────────┤             sees a + b + c
//! the stream           ─ a ── b ───────── c ─┤     has passed the read
//! ```
//!
//! Once the stream has passed the read, we have `b` and `c`, and take them away again. That gives
//! the totals after `a`, from which `b`, `c` and `d` are judged in turn.

mod ahead;
mod cache;
mod counts;

use std::{
    collections::{BTreeMap, VecDeque},
    sync::Arc,
    time::Duration,
};

pub use self::counts::Difference;
use self::{ahead::ReadAhead, cache::Cache, counts::Counts};
use super::{
    CircuitOperator, Known, Loader,
    diff::{Diff, Touched},
    memory::Memory,
    output::{KeyRow, Output},
};
use crate::{
    engine::{
        blame::Routed,
        reads::{Found, Question, Request},
        verdict::ViewRows,
    },
    filter::{Answer, StreamedRow},
    order::Snapshot,
    planner::{Inputs, Plan, Statement, StrategyPlan, Totals},
    postgres::replication::Cell,
    value::{Key, Text},
};

/// One read takes whole commits, until it has so many keys.
const KEYS_AT_ONCE: usize = 2_000;

/// Each key as text, and whether its sums are wanted.
type Missing = BTreeMap<Key, (Inputs, bool)>;

pub struct Running {
    plan: Arc<Plan>,
    totals: Arc<Totals>,
    /// Each key's totals are as they were before the first commit that is not judged.
    cache: Cache,
    ahead: ReadAhead,
    /// The keys of the read under way, unless that only finds keys to read ahead.
    reading: Option<Missing>,
    last_read_took: Duration,
    /// The first commit has had a read, and needs another. What it has must stay until then.
    is_half_read: bool,
}

impl Running {
    /// With more keys than this in one transaction, reading them as slices is cheaper.
    pub const MAX_KEYS: usize = 10_000;

    /// `None` unless the plan has totals.
    pub fn new(plan: &Arc<Plan>, memory: &Memory) -> Option<Self> {
        let StrategyPlan::Running(totals) = &plan.strategy else { return None };
        Some(Self {
            plan: plan.clone(),
            totals: totals.clone(),
            cache: Cache::new(memory),
            ahead: ReadAhead::default(),
            reading: None,
            last_read_took: Duration::ZERO,
            is_half_read: false,
        })
    }

    /// A key needs no sums while its single rows alone rule it out.
    fn has_key(&self, key: &Key, touched: &Touched) -> bool {
        self.cache.get(key).is_some_and(|counts| {
            counts.has_sums() || {
                let mut after = counts.clone();
                after.apply(&touched.differences);
                !after.may_have_row(&self.totals, &touched.inputs)
            }
        })
    }

    fn reads_ahead(&self, whole_takes: Duration) -> bool {
        self.totals.next_keys.is_some() && self.ahead.is_under_way(whole_takes)
    }

    /// The keys that the next commits lack, and those that are to be read ahead.
    fn missing(&mut self, unjudged: &VecDeque<Diff>) -> Missing {
        let always_sums = !self.totals.picks_rows;
        let mut missing = Missing::new();
        for diff in unjudged {
            for (key, touched) in diff.keys.iter().filter(|(key, own)| !self.has_key(key, own)) {
                let with_sums =
                    always_sums || self.cache.get(key).is_some() || self.cache.has_had_sums(key);
                missing.insert(key.clone(), (touched.inputs.clone(), with_sums));
            }
            if missing.len() >= KEYS_AT_ONCE {
                break;
            }
        }
        for inputs in self.ahead.take_keys() {
            let key = Key::of_text(&self.plan.axes[0].kinds, &inputs);
            if let Some(key) = key.filter(|key| self.cache.get(key).is_none()) {
                missing.entry(key).or_insert((inputs, always_sums));
            }
        }
        missing
    }

    /// The filter drops all changes to a key that the query's conditions rule out.
    fn is_followed(&self, arrangement: usize, key: &[Text]) -> bool {
        let occurrence = &self.plan.occurrences[arrangement];
        let in_key = |column| {
            self.totals.arrangements[arrangement].key.iter().position(|own| *own == column)
        };
        let positions: Vec<_> = (0..occurrence.table.columns.len()).map(in_key).collect();
        let cells =
            key.iter().map(|text| text.as_ref().map_or(Cell::Null, |t| Cell::Text(t.as_bytes())));
        let cells: Vec<_> = cells.collect();
        StreamedRow::new(&cells, &positions).meets(&occurrence.condition, &[]) != Answer::No
    }
}

impl CircuitOperator for Running {
    fn note(&self, routed: &mut Routed<'_>, open: &mut Diff, _: Known<'_>) -> Option<()> {
        let Routed { change, occurrence, number, .. } = *routed;
        let arrangement = &self.totals.arrangements[number];
        for (row, is_new, _) in change.relevant(occurrence) {
            if !arrangement.filter.is_true(&row.inputs(&[]))? {
                continue;
            }
            let inputs = row.texts(&arrangement.key)?;
            let key = match self.plan.axes.first() {
                // It has a NULL that matches nothing.
                Some(axis) if !axis.has_slice(&inputs) => continue,
                Some(axis) => Key::of_text(&axis.kinds, &inputs)?,
                None => Key::default(),
            };
            let add = |so_far| Difference::with(so_far, arrangement, row, is_new);
            open.touch((key, inputs), number, routed.cause(), add)?;
        }
        (open.size() <= Self::MAX_KEYS).then_some(())
    }

    fn can_judge(&self, diff: &Diff) -> bool {
        diff.keys.iter().all(|(key, touched)| self.has_key(key, touched))
    }

    fn judge(&mut self, diff: &Diff, output: &mut Output, rows: &ViewRows) -> Option<()> {
        self.is_half_read = false;
        let mut changed = Vec::new();
        for (key, Touched { inputs, differences, .. }) in &diff.keys {
            let counts = self.cache.change(key, |counts| counts.apply(differences));
            if counts.may_have_row(&self.totals, inputs) {
                changed.push((key, KeyRow::Possible(counts.inputs(&self.totals, inputs))));
            } else if output.may_have_row(key, rows) {
                changed.push((key, KeyRow::None));
            }
        }
        if !changed.is_empty() {
            output.push(diff, changed);
        }
        Some(())
    }

    fn loader(&mut self) -> Option<&mut dyn Loader> {
        Some(self)
    }
}

impl Loader for Running {
    fn tidy(&mut self, whole_takes: Duration) -> bool {
        if !self.is_half_read && self.cache.trim() {
            self.ahead.stop();
        }
        self.reads_ahead(whole_takes)
    }

    fn begin_read(&mut self, unjudged: &VecDeque<Diff>, whole_takes: Duration) -> Request {
        self.reading = None;
        let next_keys = self.ahead.question().filter(|_| self.reads_ahead(whole_takes));
        let (statement, inputs) = if let Some(input) = next_keys {
            (Statement::NextKeys, vec![input])
        } else {
            let input = |(key, with_sums): &(Inputs, bool)| {
                key.iter().cloned().chain([Some(with_sums.to_string().into())]).collect()
            };
            let keys = self.missing(unjudged);
            (Statement::Totals, self.reading.insert(keys).values().map(input).collect())
        };
        let request = Request::new(Question::ForInputs { statement, lists: vec![inputs] });
        // No event comes of it before its rows are made, and the catalog is checked then.
        Request { always_verify: false, expected_time: self.last_read_took, ..request }
    }

    fn finish_read(
        &mut self,
        found: Vec<Found>,
        aligned: Option<&Snapshot>,
        took: Duration,
        unjudged: &VecDeque<Diff>,
    ) -> Option<u64> {
        let Some(keys) = self.reading.take() else {
            self.ahead.take_answer(found, self.totals.next_keys.as_ref()?.position);
            return Some(0);
        };
        let snapshot = aligned?;
        self.last_read_took = took;
        let empty = |(_, with_sums): &(Inputs, bool)| Counts::empty(&self.totals, *with_sums);
        let mut read: Vec<Counts> = keys.values().map(empty).collect();
        for Found { list, input, looked_up, .. } in found {
            read[input].add_answer(list, looked_up?)?;
        }
        let mut read: BTreeMap<&Key, Counts> = keys.keys().zip(read).collect();
        let seen = unjudged.iter().rev().filter(|diff| diff.is_seen_by(snapshot));
        for (key, touched) in seen.flat_map(|diff| &diff.keys) {
            read.get_mut(key).into_iter().for_each(|counts| counts.undo(&touched.differences));
        }
        self.ahead.note_read(read.values().filter(|counts| counts.has_rows()).count(), took);
        let mut wrong_keys = 0;
        for (key, counts) in read {
            let former = self.cache.put(key.clone(), counts.clone());
            let is_followed = |arrangement| self.is_followed(arrangement, &keys[key].0);
            wrong_keys +=
                u64::from(former.is_some_and(|own| own.sums_differ(&counts, is_followed)));
        }
        self.is_half_read = true;
        Some(wrong_keys)
    }

    fn begin_audit(&mut self) {
        self.cache.begin_audit();
        self.ahead = ReadAhead::default();
    }
}
