//! The operator of strategy `running`. It keeps some keys of a few arrangements up to date from the
//! stream, and works out from those each slice that a commit has touched.
//!
//! A key that is needed and not in memory is read once, while its commits wait. That read may see
//! some of them, and others that are yet to be streamed:
//!
//! ```text
//! commits to the key   a      b      c      d
//! judged so far        a
//! the read             ──────────────┤             sees a + b + c
//! the stream           ─ a ── b ───────── c ─┤     has passed the read
//! ```
//!
//! Once the stream has passed the read, we have `b` and `c`, and take them back. That gives the
//! key after `a`, from which `b`, `c` and `d` are judged in turn.
//!
//! Which keys a commit needs shows only by trying it. So before a read, the commits that wait are
//! applied and evaluated for their misses, and then taken back. What is read may lead to further
//! misses, one round for each link of a chain of tables.

mod ahead;
mod cache;
mod evaluate;
mod rows;
mod state;
mod sums;

use std::{
    cell::Cell,
    collections::{BTreeMap, VecDeque},
    sync::Arc,
    time::Duration,
};

use self::{
    ahead::ReadAhead,
    cache::Cache,
    evaluate::{Evaluation, Miss},
    rows::FIRST_FEW,
    state::{Direction, State},
};
pub use self::{cache::Address, state::Difference};
use super::{
    CircuitOperator, Judged, Known, Loader,
    diff::{Diff, WHOLE},
    memory::Memory,
    output::{Output, RowSource, SliceRows},
};
use crate::{
    engine::{
        blame::{Causes, Routed},
        reads::{Found, Question, Request},
        verdict::ViewRows,
    },
    filter::{Answer, StreamedRow},
    order::Snapshot,
    planner::{Arrangement, Inputs, Plan, RunningPlan, Statement, StrategyPlan},
    postgres::replication,
    value::{Key, Text},
};

/// One read is for whole commits, until it has so many keys.
const KEYS_AT_ONCE: usize = 2_000;

/// Each key as text, and how many rows the commits that wait have changed there.
type Missing = BTreeMap<Address, (Inputs, usize)>;

pub struct Running {
    plan: Arc<Plan>,
    running: Arc<RunningPlan>,
    /// Each key is as it was before the first commit that is not judged.
    cache: Cache,
    ahead: ReadAhead,
    /// The keys of the read under way, unless that only finds slices to read ahead.
    reading: Option<Missing>,
    last_read_took: Duration,
    first: FirstCommit,
}

/// How it stands with the first commit that is not judged.
#[derive(PartialEq)]
enum FirstCommit {
    Untried,
    Waiting(Vec<Miss>),
    /// It has had a read since. What is in memory must stay there until it is judged.
    Served,
}

/// Why a commit has no rows yet.
enum Stuck {
    Misses(Vec<Miss>),
    /// Only Postgres can tell, from the tables.
    ForGood,
}

impl Running {
    /// With more slices than this in one transaction, it is cheaper to have Postgres read them.
    pub const MAX_SLICES: usize = 10_000;

    /// `None` unless the plan is `running`.
    pub fn new(plan: &Arc<Plan>, memory: &Memory) -> Option<Self> {
        let StrategyPlan::Running(running) = &plan.strategy else { return None };
        Some(Self {
            plan: plan.clone(),
            running: running.clone(),
            cache: Cache::new(memory),
            ahead: ReadAhead::default(),
            reading: None,
            last_read_took: Duration::ZERO,
            first: FirstCommit::Untried,
        })
    }

    fn change(&mut self, diff: &Diff, direction: Direction) {
        for (address, difference) in &diff.differences {
            let kept = &self.running.arrangements[address.0].kept;
            match difference.outcome(direction) {
                Some(state) => drop(self.cache.put(address.clone(), state)),
                None => self.cache.change(address, |own| own.change(difference, direction, kept)),
            }
        }
    }

    /// The slices that a commit may have changed in the view, once it has been applied.
    fn evaluate(
        &self,
        diff: &Diff,
        output: &Output,
        view: &ViewRows,
    ) -> Result<Vec<SliceRows>, Stuck> {
        let steps = Cell::new(0);
        let evaluation = |given| Evaluation::new(&self.running, &self.cache, given, &steps);
        let mut misses = Vec::new();
        let mut wait_for = |evaluation: Evaluation<'_>| {
            let more = evaluation.into_misses();
            (!more.is_empty()).then(|| misses.extend(more)).ok_or(Stuck::ForGood)
        };

        let mut looked_up = Vec::new();
        for ((part, _), touched) in &diff.slices {
            let Some(lookup) = part.lookup else { continue };
            if touched.may_add || output.may_have_any_row(view) {
                let evaluation = evaluation(&touched.inputs);
                match evaluation.slices(lookup, &self.plan.axes[part.axis]) {
                    Some(keys) => {
                        looked_up.extend(keys.into_iter().map(|key| (part.axis, key, touched)))
                    }
                    None => wait_for(evaluation)?,
                }
            }
        }
        let direct = diff.slices.iter().filter(|((part, _), _)| part.lookup.is_none());
        let direct =
            direct.map(|((part, key), touched)| (part.axis, key, &touched.inputs, touched));
        let looked_up =
            looked_up.iter().map(|(axis, (key, inputs), own)| (*axis, key, inputs, *own));
        let mut slices: Vec<_> = direct.chain(looked_up).collect();
        slices.sort_by_key(|(axis, key, ..)| (*axis, *key));

        let mut changed = Vec::new();
        for same in slices.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (axis, key, inputs, _) = same[0];
            let had_rows = output.may_have_row(axis, key, view);
            if !had_rows && !same.iter().any(|(.., touched)| touched.may_add) {
                continue;
            }
            let evaluation = evaluation(inputs);
            match evaluation.rows(axis) {
                None => wait_for(evaluation)?,
                Some(rows) if rows.is_empty() && !had_rows => {}
                Some(rows) => {
                    let mut causes = Causes::default();
                    same.iter().for_each(|(.., touched)| causes.merge(&touched.causes));
                    let rows = rows.into_iter().map(RowSource::Possible).collect();
                    changed.push(SliceRows { axis, key: key.clone(), causes, rows });
                }
            }
        }
        if misses.is_empty() { Ok(changed) } else { Err(Stuck::Misses(misses)) }
    }

    fn make_room(&mut self) {
        if self.first == FirstCommit::Untried && self.cache.trim() {
            self.ahead.stop();
        }
    }

    fn reads_ahead(&self, whole_takes: Duration) -> bool {
        self.running.next_keys.is_some() && self.ahead.is_under_way(whole_takes)
    }

    /// The keys that the next commits lack, and those of the slices that are read ahead.
    fn missing(&mut self, unjudged: &VecDeque<Diff>, output: &Output, view: &ViewRows) -> Missing {
        let mut missing = Missing::new();
        let with_no_changes = |(address, inputs): Miss| (address, (inputs, 0));
        if let FirstCommit::Waiting(misses) = &self.first {
            missing.extend(misses.iter().cloned().map(with_no_changes));
        }
        let mut tried = 0;
        for diff in unjudged {
            tried += 1;
            self.change(diff, Direction::Apply);
            match self.evaluate(diff, output, view) {
                Ok(_) => {}
                Err(Stuck::Misses(misses)) => {
                    missing.extend(misses.into_iter().map(with_no_changes))
                }
                Err(Stuck::ForGood) => break,
            }
            if missing.len() >= KEYS_AT_ONCE {
                break;
            }
        }
        unjudged.range(..tried).rev().for_each(|diff| self.change(diff, Direction::TakeBack));

        let steps = Cell::new(0);
        for inputs in self.ahead.take_keys() {
            let evaluation = Evaluation::new(&self.running, &self.cache, &inputs, &steps);
            evaluation.rows(0);
            missing.extend(evaluation.into_misses().into_iter().map(with_no_changes));
        }
        for (address, difference) in unjudged.iter().flat_map(|diff| &diff.differences) {
            missing.get_mut(address).into_iter().for_each(|(_, rows)| *rows += difference.rows());
        }
        missing
    }

    /// The filter drops all changes to a key that the query's conditions rule out.
    fn is_followed(&self, arrangement: &Arrangement, key: &[Text]) -> bool {
        let occurrence = &self.plan.occurrences[arrangement.occurrence];
        let in_key = |column| arrangement.key.iter().position(|own| own.column == column);
        let positions: Vec<_> = (0..occurrence.table.columns.len()).map(in_key).collect();
        let cells = key.iter().map(|text| {
            text.as_ref()
                .map_or(replication::Cell::Null, |own| replication::Cell::Text(own.as_bytes()))
        });
        let cells: Vec<_> = cells.collect();
        StreamedRow::new(&cells, &positions).meets(&occurrence.condition, &[]) != Answer::No
    }
}

/// How many of a key's first rows to read, so that some are left whichever of these changes the
/// read has seen.
fn first_rows_wanted(changed_rows: usize) -> usize {
    FIRST_FEW + 2 * changed_rows
}

impl CircuitOperator for Running {
    fn note(&self, routed: &mut Routed<'_>, open: &mut Diff, _: Known<'_>) -> Option<()> {
        let Routed { change, occurrence, number, .. } = *routed;
        let arrangements = self.running.arrangements.iter().enumerate();
        for (row, is_new, _) in change.relevant(occurrence) {
            let mut is_kept = false;
            for (own, arrangement) in
                arrangements.clone().filter(|(_, own)| own.occurrence == number)
            {
                if !arrangement.filter.is_true(&row.inputs(&[]))? {
                    continue;
                }
                arrangement.key.iter().try_for_each(|part| row.value(part.column).map(drop))?;
                let values = arrangement.key.iter().map(|part| row.value(part.column).flatten());
                if let Some(key) = arrangement.key_of(values)? {
                    open.change((own, key), |so_far| {
                        Difference::with(so_far, &arrangement.kept, row, is_new)
                    })?;
                    is_kept = true;
                }
            }
            if !is_kept {
                continue;
            }
            let axes = &self.plan.axes;
            let (slice, inputs) = match axes.is_empty() {
                true => ((WHOLE, Key::default()), Inputs::default()),
                false => {
                    let (route, key) = row.route(&occurrence.routes, |axis| &axes[axis].kinds)?;
                    let inputs = row.texts(&route.inputs)?;
                    if route.lookup.is_none() && !axes[route.axis].has_slice(&inputs) {
                        continue;
                    }
                    ((route.part(), key), inputs)
                }
            };
            open.touch(slice, inputs, occurrence.polarity.may_add(is_new), routed.cause());
        }
        (open.slices.len() <= Self::MAX_SLICES).then_some(())
    }

    fn judge(&mut self, diff: &Diff, output: &mut Output, view: &ViewRows) -> Option<Judged> {
        if let FirstCommit::Waiting(_) = self.first {
            return Some(Judged::NotYet);
        }
        self.make_room();
        self.change(diff, Direction::Apply);
        let changed = match self.evaluate(diff, output, view) {
            Ok(changed) => changed,
            Err(Stuck::ForGood) => return None,
            Err(Stuck::Misses(misses)) => {
                self.change(diff, Direction::TakeBack);
                self.first = FirstCommit::Waiting(misses);
                return Some(Judged::NotYet);
            }
        };
        self.first = FirstCommit::Untried;
        for (address, _) in diff.differences.iter().filter(|(_, own)| own.rows() > 0) {
            self.cache.change(address, |own| own.trim(&self.running.arrangements[address.0].kept));
        }
        if !changed.is_empty() {
            output.push(diff, changed);
        }
        Some(Judged::Done)
    }

    fn loader(&mut self) -> Option<&mut dyn Loader> {
        Some(self)
    }
}

impl Loader for Running {
    fn tidy(&mut self, whole_takes: Duration) -> bool {
        self.make_room();
        self.reads_ahead(whole_takes)
    }

    fn begin_read(
        &mut self,
        unjudged: &VecDeque<Diff>,
        (output, view): (&Output, &ViewRows),
        whole_takes: Duration,
    ) -> Request {
        self.reading = None;
        let next_keys = self.ahead.question().filter(|_| self.reads_ahead(whole_takes));
        let (statement, inputs) = if let Some(input) = next_keys {
            (Statement::NextKeys, vec![input])
        } else {
            let width = self.running.load_width();
            let input = |((arrangement, _), (key, changed_rows)): (&Address, &(Inputs, usize))| {
                let numbers = [*arrangement, first_rows_wanted(*changed_rows)];
                let numbers = numbers.into_iter().map(|number| Some(number.to_string().into()));
                numbers
                    .chain(key.iter().cloned())
                    .chain(std::iter::repeat(None))
                    .take(width)
                    .collect()
            };
            let keys = self.missing(unjudged, output, view);
            (Statement::Arrangements, self.reading.insert(keys).iter().map(input).collect())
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
            self.ahead.take_answer(found, self.running.next_keys.as_ref()?.position);
            return Some(0);
        };
        let snapshot = aligned?;
        self.last_read_took = took;
        let mut answers = vec![Vec::new(); keys.len()];
        for Found { input, looked_up, .. } in found {
            answers[input].push(looked_up?);
        }
        let kept = |address: &Address| &self.running.arrangements[address.0].kept;
        let mut read = BTreeMap::new();
        for ((address, (_, changed_rows)), answers) in keys.iter().zip(answers) {
            read.insert(
                address,
                State::of_answers(answers, kept(address), first_rows_wanted(*changed_rows)),
            );
        }
        let seen = unjudged.iter().rev().filter(|diff| diff.is_seen_by(snapshot));
        for (address, difference) in seen.flat_map(|diff| &diff.differences) {
            if let Some(state) = read.get_mut(address) {
                state.change(difference, Direction::TakeBack, kept(address));
            }
        }
        self.ahead.note_read(read.values().filter(|state| state.has_rows()).count(), took);
        let mut wrong_keys = 0;
        for (address, state) in read {
            let former = self.cache.put(address.clone(), state);
            let differs =
                former.zip(self.cache.get(address)).is_some_and(|(a, b)| a.sums_differ(b));
            let arrangement = &self.running.arrangements[address.0];
            wrong_keys += u64::from(differs && self.is_followed(arrangement, &keys[address].0));
        }
        self.first = FirstCommit::Served;
        Some(wrong_keys)
    }

    fn begin_audit(&mut self) {
        self.cache.begin_audit();
        self.ahead = ReadAhead::default();
    }
}
