//! The operator of strategy `running`. It works out each slice that a commit has touched, from the
//! plan's arrangements as they were just after that commit.
//!
//! Which keys a commit needs shows only by trying it. So each is tried as it arrives, and if it
//! misses some, it waits with all that follow it:
//!
//! ```text
//! commits      a          b          c
//! on arrival   misses 7   is fine    misses 9
//! the read                               └─ 7 and 9 ─┤
//! in turn                                             a, b and c are judged
//! ```
//!
//! What is read may lead to further misses, one round for each link of a chain of tables.

mod ahead;
mod evaluate;
mod slices;
mod urgency;

use std::{
    cell::Cell,
    collections::{BTreeMap, VecDeque},
    rc::Rc,
    sync::Arc,
    time::{Duration, Instant},
};

use self::{
    ahead::ReadAhead,
    evaluate::{Evaluation, Guesses, Miss},
    slices::{Trial, may_remove_rows, try_commit},
    urgency::{Suspicion, Urgency},
};
use super::{
    CircuitOperator, Judged, Known, Loader, Need, Queue,
    arrangement::{Arrangements, Bookmark, KeysBeingRead, Shared},
    diff::{Diff, WHOLE},
    output::Output,
};
use crate::{
    engine::{
        blame::Routed,
        context::Context,
        reads::{Found, Question, Request},
        verdict::ViewRows,
    },
    order::{Lsn, Snapshot},
    planner::{Inputs, Plan, RunningPlan, Statement, StrategyPlan},
    rule::Rule,
    value::Key,
};

/// No more commits are tried for one read, once it has so many keys.
const KEYS_AT_ONCE: usize = 2_000;

/// A read of keys is dear if it takes longer than this, and than the whole query twice, as it can
/// for want of an index. After so many in a row, complete refreshes are cheaper for a while.
const DEAR_READ: Duration = Duration::from_millis(250);
const MAX_DEAR_READS: u32 = 3;

pub struct Running {
    plan: Arc<Plan>,
    running: Arc<RunningPlan>,
    registry: Arrangements,
    arrangements: Vec<Shared>,
    bookmark: Rc<Bookmark>,
    /// The last commit before the circuit began.
    began_after: Lsn,
    /// While the first commit waits: where it is, and how many reads of the arrangements had ended
    /// when it was last tried.
    waiting: Option<(Lsn, u64)>,
    /// The keys that the waiting commits have missed, by arrangement.
    wanted: BTreeMap<(usize, Key), Inputs>,
    /// It has only those of the first, until the others have been tried again.
    must_look_again: bool,
    urgency: Urgency,
    reading: Option<KeysRead>,
    last_read_took: Duration,
    dear_reads: u32,
    /// Each keeps the keys of a read in memory, until the commit at this position has been judged.
    pins: VecDeque<(Lsn, Rc<()>)>,
    ahead: ReadAhead,
}

/// A read of keys that is under way.
struct KeysRead {
    /// With the number of each arrangement.
    keys: Vec<(usize, Rc<KeysBeingRead>)>,
    /// The last commit that had been streamed when it began.
    began_after: Lsn,
    whole_takes: Duration,
}

impl Running {
    /// With more slices than this in one transaction, it is cheaper to have Postgres read them.
    pub const MAX_SLICES: usize = 10_000;

    /// `None` unless the plan is `running`.
    pub fn new(rule: &Arc<Rule>, plan: &Arc<Plan>, cx: &Context<'_>) -> Option<Self> {
        let StrategyPlan::Running(running) = &plan.strategy else { return None };
        let fingerprint = cx.fingerprint.as_ref().expect("only a rule with a plan is stepped");
        let began_after = cx.last_commit();
        let bookmark = Rc::new(Cell::new(Some(began_after)));
        Some(Self {
            plan: plan.clone(),
            running: running.clone(),
            registry: cx.arrangements.clone(),
            arrangements: cx.arrangements.of_plan((rule, plan, fingerprint), &bookmark),
            bookmark,
            began_after,
            waiting: None,
            wanted: BTreeMap::new(),
            must_look_again: false,
            urgency: Urgency::default(),
            reading: None,
            last_read_took: Duration::ZERO,
            dear_reads: 0,
            pins: VecDeque::new(),
            ahead: ReadAhead::default(),
        })
    }

    fn position_of(&self, diff: &Diff) -> Lsn {
        diff.commit.as_ref().map_or(self.began_after, |commit| commit.lsn)
    }

    fn read_count(&self) -> u64 {
        self.arrangements.iter().map(|own| own.borrow().read_count).sum()
    }

    fn try_commit(&self, diff: &Diff, judged: (&Output, &ViewRows)) -> Option<Trial> {
        let position = self.position_of(diff);
        self.arrangements.iter().try_for_each(|own| own.borrow_mut().seek(position))?;
        let arrangements = Vec::from_iter(self.arrangements.iter().map(|own| own.borrow()));
        Some(try_commit(diff, &self.plan, &arrangements, judged))
    }

    /// Notes what a commit that waits will need, and how soon.
    fn expect(&mut self, trial: Trial) {
        let suspicion = match (trial.finds_nothing(), trial.misses.is_empty()) {
            (true, _) => Suspicion::None,
            (false, false) => Suspicion::ByGuess,
            (false, true) => Suspicion::Certain,
        };
        self.urgency.suspicion = self.urgency.suspicion.max(suspicion);
        self.want(trial.misses);
    }

    fn forget_wants(&mut self) {
        self.wanted.clear();
        self.urgency.suspicion = Suspicion::None;
    }

    fn want(&mut self, misses: Vec<Miss>) {
        let each = misses
            .into_iter()
            .map(|Miss { arrangement, key, inputs }| ((arrangement, key), inputs));
        self.wanted.extend(each);
    }

    /// The arrangements keep what the first waiting commit needs, and what the read under way does.
    fn move_bookmark(&mut self) -> Option<()> {
        let reading = self.reading.as_ref().map(|read| read.began_after);
        let waiting = self.waiting.map(|(position, _)| position);
        self.bookmark.set(waiting.into_iter().chain(reading).min());
        self.arrangements.iter().try_for_each(|own| own.borrow_mut().shorten_log())
    }

    /// Keys that are read ahead would only push others out.
    fn make_room(&mut self) {
        if self.registry.make_room() {
            self.ahead.stop();
        }
    }

    fn reads_ahead(&self, whole_takes: Duration) -> bool {
        self.running.next_keys.is_some() && self.ahead.is_under_way(whole_takes)
    }

    fn want_slices_ahead(&mut self) {
        let arrangements = Vec::from_iter(self.arrangements.iter().map(|own| own.borrow()));
        let steps = Cell::new(0);
        let mut misses = Vec::new();
        for inputs in self.ahead.take_keys() {
            let guesses = Guesses::default();
            let evaluation =
                Evaluation::new(&self.running, &arrangements, &inputs, &guesses, &steps);
            evaluation.rows(0);
            misses.extend(evaluation.into_misses());
        }
        drop(arrangements);
        self.want(misses);
    }

    fn is_left_to_us(&self, (arrangement, key): &(usize, Key)) -> bool {
        !self.arrangements[*arrangement].borrow().is_being_read(key)
    }

    /// Takes on the wanted keys that no one else is reading, and gives the statement's inputs.
    fn begin_reading_keys(&mut self, began_after: Lsn, whole_takes: Duration) -> Vec<Inputs> {
        self.want_slices_ahead();
        let mut keys = Vec::new();
        let mut inputs = Vec::new();
        for (number, arrangement) in self.arrangements.iter().enumerate() {
            let own =
                self.wanted.iter().filter(|(own, _)| own.0 == number && self.is_left_to_us(own));
            let own: BTreeMap<_, _> =
                own.map(|((_, key), text)| (key.clone(), text.clone())).collect();
            if own.is_empty() {
                continue;
            }
            let read = self.registry.begin_read(arrangement, own);
            for (key, first_rows) in read.keys.values() {
                let numbers = [number, *first_rows].map(|own| Some(own.to_string().into()));
                let padded =
                    numbers.into_iter().chain(key.iter().cloned()).chain(std::iter::repeat(None));
                inputs.push(padded.take(self.running.load_width()).collect());
            }
            keys.push((number, read));
        }
        self.reading = Some(KeysRead { keys, began_after, whole_takes });
        inputs
    }
}

impl CircuitOperator for Running {
    fn note(&self, routed: &mut Routed<'_>, open: &mut Diff, _: Known<'_>) -> Option<()> {
        let Routed { change, occurrence, number, .. } = *routed;
        let mut is_kept = [false; 2];
        for (arrangement, shared) in self.running.arrangements.iter().zip(&self.arrangements) {
            if arrangement.occurrence == number {
                let [old, new] = shared.borrow_mut().note(routed)?;
                is_kept = [is_kept[0] || old, is_kept[1] || new];
            }
        }
        let axes = &self.plan.axes;
        for (row, is_new) in [(change.old, false), (change.new, true)] {
            let Some(row) = row.filter(|_| is_kept[usize::from(is_new)]) else { continue };
            open.has_changes = true;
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
            open.touch(slice, inputs, routed.cause()).may_add |=
                occurrence.polarity.may_add(is_new);
        }
        (open.slices.len() <= Self::MAX_SLICES).then_some(())
    }

    fn judge(&mut self, diff: &Diff, output: &mut Output, rows: &ViewRows) -> Option<Judged> {
        let position = self.position_of(diff);
        if self.waiting.is_some_and(|tried| tried == (position, self.read_count())) {
            return Some(Judged::NotYet);
        }
        let trial = match diff.is_cleared && !may_remove_rows(diff, output, rows) {
            true => Trial::default(),
            false => self.try_commit(diff, (output, rows)).filter(|trial| !trial.is_hopeless)?,
        };
        if !trial.misses.is_empty() {
            self.waiting = Some((position, self.read_count()));
            self.must_look_again = true;
            self.forget_wants();
            self.expect(trial);
            return self.move_bookmark().map(|()| Judged::NotYet);
        }
        if !trial.changed.is_empty() {
            self.urgency.note_news();
            output.push(diff, trial.changed);
        }
        while self.pins.pop_front_if(|(until, _)| *until <= position).is_some() {}
        Some(Judged::Done)
    }

    fn look_ahead(&mut self, diff: &mut Diff, output: &Output, rows: &ViewRows) {
        if !diff.is_cleared
            && self.wanted.len() < KEYS_AT_ONCE
            && let Some(trial) = self.try_commit(diff, (output, rows))
        {
            diff.is_cleared = trial.finds_nothing() && trial.misses.is_empty();
            self.expect(trial);
        }
    }

    fn rest(&mut self) -> Option<()> {
        self.waiting = None;
        self.forget_wants();
        self.pins.clear();
        self.move_bookmark()?;
        self.make_room();
        Some(())
    }

    fn logged_bytes(&self) -> usize {
        self.arrangements.iter().map(|own| own.borrow().log_bytes()).sum()
    }

    fn loader(&mut self) -> Option<&mut dyn Loader> {
        Some(self)
    }
}

impl Loader for Running {
    fn need(&mut self, queue: Queue<'_>, whole_takes: Duration, now: Instant) -> Need {
        if std::mem::take(&mut self.must_look_again) {
            queue
                .unjudged
                .iter_mut()
                .skip(1)
                .for_each(|diff| self.look_ahead(diff, queue.output, queue.rows));
        }
        match self.urgency.waits_until(now) {
            _ if !self.wanted.keys().any(|key| self.is_left_to_us(key)) => Need::OthersRead,
            _ if self.reads_ahead(whole_takes) => Need::ReadAtOnce,
            Some(at) if self.wanted.len() < KEYS_AT_ONCE => Need::ReadBy(at),
            _ => Need::Read,
        }
    }

    fn begin_read(&mut self, whole_takes: Duration, cx: &Context<'_>) -> Request {
        let reads_ahead = self.reads_ahead(whole_takes);
        let is_unhurried = !reads_ahead && !self.urgency.is_in_hurry(cx.instant);
        let (statement, inputs) = match self.ahead.question().filter(|_| reads_ahead) {
            Some(input) => (Statement::NextKeys, vec![input]),
            None => {
                self.urgency.note_read(cx.instant);
                (Statement::Arrangements, self.begin_reading_keys(cx.last_commit(), whole_takes))
            }
        };
        let request = Request::new(Question::ForInputs { statement, lists: vec![inputs] });
        // No event comes of it before its rows are made, and the catalog is checked then.
        Request {
            always_verify: false,
            expected_time: self.last_read_took,
            is_unhurried,
            ..request
        }
    }

    fn finish_read(
        &mut self,
        found: Vec<Found>,
        aligned: Option<&Snapshot>,
        took: Duration,
    ) -> Option<u64> {
        let Some(KeysRead { keys, began_after, whole_takes }) = self.reading.take() else {
            self.ahead.take_answer(found, self.running.next_keys.as_ref()?.position);
            return Some(0);
        };
        let snapshot = aligned?;
        self.last_read_took = took;
        self.dear_reads =
            if took > DEAR_READ.max(2 * whole_takes) { self.dear_reads + 1 } else { 0 };
        (self.dear_reads < MAX_DEAR_READS).then_some(())?;
        let mut answers = vec![Vec::new(); keys.iter().map(|(_, read)| read.keys.len()).sum()];
        for Found { input, looked_up, .. } in found {
            answers[input].push(looked_up?);
        }
        let mut answers = answers.into_iter();
        let pin = Rc::new(());
        let (mut old_keys, mut wrong_keys) = (0, 0);
        for (number, read) in keys {
            let own = answers.by_ref().take(read.keys.len());
            let counts =
                self.arrangements[number].borrow_mut().finish_read(&read, own, snapshot, &pin)?;
            old_keys += counts.with_rows;
            wrong_keys += counts.wrong;
        }
        self.pins.push_back((began_after, pin));
        self.ahead.note_read(old_keys, took);
        self.make_room();
        self.move_bookmark().map(|()| wrong_keys)
    }

    fn abandon_read(&mut self) {
        self.reading = None;
    }

    fn begin_audit(&mut self) {
        self.arrangements.iter().for_each(|own| own.borrow_mut().begin_audit());
        self.ahead = ReadAhead::default();
    }
}
