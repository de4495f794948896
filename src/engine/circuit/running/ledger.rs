//! The commits that are judged one by one, on their way from the stream to the view.
//!
//! ```text
//! open ─ commit ─▶ unjudged ─ totals are in memory ─▶ judged ─ Postgres has made the rows ─▶ view
//! ```
//!
//! Most commits go no further than the totals: their keys have no result row, and had none.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashSet;

use super::{
    ahead::ReadAhead,
    cache::Cache,
    step::{Step, Touched},
    tally::{Counts, bytes_of},
};
use crate::{
    engine::{
        circuit::memory::Memory,
        reads::request::{Found, ResultRow},
        rules::standing::strategy::{Moment, Partial, Update},
        verdict::{Replacement, RowId, ViewRows},
    },
    filter::{Answer, StreamedRow},
    planner::{Inputs, Plan, Totals},
    postgres::replication::Cell,
    value::{Key, Text},
};

/// One read takes whole steps, until it has so many keys.
const KEYS_AT_ONCE: usize = 2_000;

/// Each key as text, and whether its sums are wanted.
pub type Missing = BTreeMap<Key, (Inputs, bool)>;

pub struct Ledger {
    /// Each key's totals are as they were before the first step that is not judged.
    cache: Cache,
    pub ahead: ReadAhead,
    unjudged: VecDeque<Step>,
    judged: VecDeque<Judged>,
    /// The keys of those, whose rows in the view are not up to date.
    unsettled: FxHashSet<Key>,
    unjudged_size: usize,
    judged_size: usize,
    /// The first step has had a read, and needs another. What it has must stay until then.
    is_half_read: bool,
}

/// A step, cut down to the keys that may have a result row before it or after it.
struct Judged {
    step: Step,
    /// The slots of those that may have one after it.
    inputs: Vec<(Key, Inputs)>,
    rows: Option<Vec<(Key, ResultRow)>>,
}

impl Ledger {
    pub fn new(memory: &Memory) -> Self {
        let (unjudged, judged, unsettled) = Default::default();
        Self {
            cache: Cache::new(memory),
            ahead: ReadAhead::default(),
            unjudged,
            judged,
            unsettled,
            unjudged_size: 0,
            judged_size: 0,
            is_half_read: false,
        }
    }

    pub fn begin_audit(&mut self) {
        self.cache.begin_audit();
        self.ahead = ReadAhead::default();
    }

    pub fn size(&self) -> usize {
        self.unjudged_size + self.judged_size
    }

    /// The oldest first.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.judged.iter().map(|judged| &judged.step).chain(&self.unjudged)
    }

    pub fn push(&mut self, step: Step, totals: &Totals, rows: &ViewRows) {
        self.unjudged_size += step.size();
        self.unjudged.push_back(step);
        if self.unjudged.len() == 1 {
            self.judge(totals, rows);
        }
    }

    /// Goes on for as long as the steps have their totals, and the next read has room for them.
    pub fn judge(&mut self, totals: &Totals, rows: &ViewRows) {
        while self.judged_size < KEYS_AT_ONCE
            && let Some(mut step) = self.unjudged.pop_front_if(|step| {
                step.keys.iter().all(|(key, touched)| can_judge(&self.cache, key, touched, totals))
            })
        {
            self.unjudged_size -= step.size();
            self.is_half_read = false;
            let mut inputs = Vec::new();
            step.keys.retain(|key, touched| {
                let counts = self.cache.change(key, |counts| touched.apply_to(counts));
                touched.differences.clear();
                let may_have_row = counts.may_have_row(totals, &touched.inputs);
                let slots = may_have_row.then(|| counts.inputs(totals, &touched.inputs));
                inputs.extend(slots.map(|slots| (key.clone(), slots)));
                may_have_row || self.unsettled.contains(key) || !stored(rows, key).is_empty()
            });
            if !step.keys.is_empty() {
                step.bytes = inputs.iter().map(|(_, slots)| bytes_of(slots)).sum();
                self.judged_size += step.size();
                self.unsettled.extend(step.keys.keys().cloned());
                self.judged.push_back(Judged { step, inputs, rows: None });
            }
        }
    }

    /// The keys that the next steps lack, and those that are to be read ahead.
    pub fn missing(&mut self, plan: &Plan, totals: &Totals) -> Missing {
        let mut missing = Missing::new();
        for step in &self.unjudged {
            for (key, touched) in &step.keys {
                if !can_judge(&self.cache, key, touched, totals) {
                    let with_sums = !totals.picks_rows
                        || self.cache.get(key).is_some()
                        || self.cache.has_had_sums(key);
                    missing.insert(key.clone(), (touched.inputs.clone(), with_sums));
                }
            }
            if missing.len() >= KEYS_AT_ONCE {
                break;
            }
        }
        for inputs in self.ahead.take_keys() {
            let key = Key::of_text(&plan.axes[0].kinds, &inputs);
            if let Some(key) = key.filter(|key| self.cache.get(key).is_none()) {
                missing.entry(key).or_insert((inputs, !totals.picks_rows));
            }
        }
        missing
    }

    /// Takes totals that were read for `keys`. The snapshot sees every commit that has been judged,
    /// and all that it sees have been streamed. Says how many were not as we had them.
    pub fn load(
        &mut self,
        keys: Missing,
        Partial { found, snapshot, took, .. }: Partial<'_>,
        (plan, totals): (&Plan, &Totals),
    ) -> Option<u64> {
        let snapshot = snapshot?;
        let empty = |(_, with_sums): &(Inputs, bool)| Counts::empty(totals, *with_sums);
        let mut read: Vec<Counts> = keys.values().map(empty).collect();
        for Found { list, input, looked_up, .. } in found {
            read[input].add_answer(list, looked_up?)?;
        }
        let mut read: BTreeMap<&Key, Counts> = keys.keys().zip(read).collect();
        let is_seen = |step: &&Step| step.commit.as_ref().is_some_and(|c| snapshot.sees(c.xid));
        for (key, touched) in self.unjudged.iter().rev().filter(is_seen).flat_map(|step| &step.keys)
        {
            if let Some(counts) = read.get_mut(key) {
                touched.differences.iter().for_each(|(tally, change)| counts.undo(*tally, change));
            }
        }
        self.ahead.note_read(read.values().filter(|counts| counts.has_rows()).count(), took);
        let mut differences = 0;
        for (key, counts) in read {
            let former = self.cache.put(key.clone(), counts.clone());
            let is_followed = |tally| is_followed(plan, totals, tally, &keys[key].0);
            differences +=
                u64::from(former.is_some_and(|own| own.sums_differ(&counts, is_followed)));
        }
        self.is_half_read = true;
        Some(differences)
    }

    pub fn judged_steps(&self) -> usize {
        self.judged.len()
    }

    pub fn inputs_to_render(&self) -> Vec<Inputs> {
        self.judged
            .iter()
            .flat_map(|judged| &judged.inputs)
            .map(|(_, slots)| slots.clone())
            .collect()
    }

    /// Takes the rows that Postgres has made for the first so many judged steps.
    pub fn take_rendered(&mut self, steps: usize, found: Vec<Found>, plan: &Plan) {
        let mut rendered: BTreeMap<usize, ResultRow> =
            found.into_iter().filter_map(|found| Some((found.input, found.row?))).collect();
        let mut positions = 0..;
        for judged in self.judged.iter_mut().take(steps) {
            let rows = judged.inputs.drain(..).zip(&mut positions).filter_map(|((key, _), at)| {
                let row = rendered.remove(&at)?;
                // The rows of one key may give a result row that belongs to another.
                let is_own = plan.axes.iter().all(|axis| row.slice(axis).as_ref() == Some(&key));
                is_own.then_some((key, row))
            });
            judged.rows = Some(rows.collect());
        }
    }

    pub fn next_update(&mut self, rows: &ViewRows) -> Option<Update> {
        let new = self.judged.front_mut()?.rows.take()?;
        let Judged { step, .. } = self.judged.pop_front()?;
        self.judged_size -= step.size();
        let old = step.keys.iter().flat_map(|(key, touched)| {
            stored(rows, key).into_iter().map(|id| (id, touched.causes.clone()))
        });
        let new = new.into_iter().map(|(key, row)| (row, step.keys[&key].causes.clone()));
        let replacement = Replacement { old: old.collect(), new: new.collect() };
        Some(Update { replacement, moment: step.commit.map_or(Moment::Earlier, Moment::Commit) })
    }

    /// Call this between reads, when the view has every update that was given out.
    pub fn tidy(&mut self, totals: &Totals, rows: &ViewRows) {
        self.unsettled.clear();
        self.unsettled
            .extend(self.judged.iter().flat_map(|judged| judged.step.keys.keys()).cloned());
        self.judge(totals, rows);
        if !self.is_half_read && self.cache.trim() {
            self.ahead.stop();
        }
    }
}

/// A key needs no sums while its single rows alone rule it out.
fn can_judge(cache: &Cache, key: &Key, touched: &Touched, totals: &Totals) -> bool {
    cache.get(key).is_some_and(|counts| {
        counts.has_sums() || {
            let mut after = counts.clone();
            touched.apply_to(&mut after);
            !after.may_have_row(totals, &touched.inputs)
        }
    })
}

/// A grand total has the empty key, and no axis.
fn stored(rows: &ViewRows, key: &Key) -> Vec<RowId> {
    if *key == Key::default() {
        return rows.iter().map(|(id, _)| id).collect();
    }
    rows.in_slice(0, key).collect()
}

/// The filter drops all changes to a key that the query's conditions rule out.
fn is_followed(plan: &Plan, totals: &Totals, tally: usize, key: &[Text]) -> bool {
    let occurrence = &plan.occurrences[tally];
    let in_key = |column| totals.tallies[tally].key.iter().position(|own| *own == column);
    let positions: Vec<_> = (0..occurrence.table.columns.len()).map(in_key).collect();
    let cells =
        key.iter().map(|text| text.as_ref().map_or(Cell::Null, |t| Cell::Text(t.as_bytes())));
    let cells: Vec<_> = cells.collect();
    StreamedRow::new(&cells, &positions).meets(&occurrence.condition, &[]) != Answer::No
}
