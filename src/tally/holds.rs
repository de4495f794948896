//! The active holds on one rule: their expiry and grace, and reading them in batches.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
    time::Duration,
};

use chrono::TimeDelta;

use super::{
    cause::Causes,
    details::Details,
    read::{self, Purpose, Reading, Request, Row},
    record::{Batch, HoldOutcome},
    witness::Witnesses,
};
use crate::{
    analysis::{Goal, Plan},
    order::{Lsn, Timestamp},
    rule::HoldId,
    value::Text,
};

const LARGEST_BATCH: usize = 10_000;
/// Past this many holds, each keeps only a few witnesses.
const FEW: usize = 1_000;

pub struct Holds {
    pub witnesses: Witnesses,
    expires: BTreeMap<HoldId, Timestamp>,
    by_expiry: BTreeSet<(Timestamp, HoldId)>,
    /// Broken, but not yet for its whole grace: since when, and through whom.
    lapsing: BTreeMap<HoldId, (Timestamp, Causes)>,
    by_grace: BTreeSet<(Timestamp, HoldId)>,
    /// Holds on whose parameters the query fails, each with its error.
    failed: BTreeMap<HoldId, String>,
    /// Halved when a batch fails, until the hold to blame stands alone.
    batch_size: usize,
    grace: TimeDelta,
    /// While every hold is being read: from where that is owed, and how long it has taken so far.
    sweep: Option<(Lsn, Duration)>,
}

impl Holds {
    pub fn new(grace: TimeDelta) -> Self {
        let (mut witnesses, expires, by_expiry, lapsing, by_grace, failed): (Witnesses, _, _, _, _, _) =
            Default::default();
        witnesses.mendable = !grace.is_zero();
        Self { witnesses, expires, by_expiry, lapsing, by_grace, failed, batch_size: LARGEST_BATCH, grace, sweep: None }
    }

    /// Keeps the holds, and forgets all that was read of them.
    pub fn arm(&mut self, plan: Option<Arc<Plan>>, threshold: f64) {
        self.witnesses.arm(plan, threshold);
        self.sweep = None;
    }

    /// Reading every hold is a held rule's complete refresh, however many statements it takes.
    pub fn begin_sweep(&mut self, since: Lsn, causes: &Causes) {
        self.make_due(&self.witnesses.ids(), since, causes);
        self.sweep = Some((since, Duration::ZERO));
    }

    pub fn is_sweeping(&self) -> bool {
        self.sweep.is_some()
    }

    /// Ends it if none of its holds is left to read, and says how long it took.
    pub fn end_sweep(&mut self) -> Option<Duration> {
        let oldest_due = self.witnesses.since();
        self.sweep.take_if(|(from, _)| oldest_due.is_none_or(|since| since > *from)).map(|(_, took)| took)
    }

    /// Arms the hold, and then has it read: a break since its caller's check is found by that read.
    pub fn start(&mut self, id: HoldId, args: Box<[Text]>, expires: Timestamp, since: Lsn) {
        if self.expires.insert(id, expires).is_none() {
            self.by_expiry.insert((expires, id));
            self.witnesses.add(id, args);
            self.witnesses.make_due(id, since, &Causes::default());
        }
    }

    pub fn end(&mut self, id: HoldId) {
        if let Some(expires) = self.expires.remove(&id) {
            self.by_expiry.remove(&(expires, id));
            self.lapsing.remove(&id);
            self.failed.remove(&id);
            self.witnesses.remove(id);
        }
    }

    /// Expires every hold whose time is up by then.
    pub fn expire(&mut self, until: Timestamp, batch: &mut Batch) {
        while let Some(&(_, id)) = self.by_expiry.first().filter(|(at, _)| *at <= until) {
            self.end(id);
            batch.holds.push(HoldOutcome { hold: id, state: "expired", details: None });
        }
    }

    /// Has holds read again once their grace is over, and says when the clock next matters.
    pub fn run_timers(&mut self, time: Timestamp, position: Lsn, batch: &mut Batch) -> Option<Timestamp> {
        self.expire(time, batch);
        while let Some(&(at, id)) = self.by_grace.first().filter(|(at, _)| *at <= time) {
            self.by_grace.remove(&(at, id));
            if self.lapsing.contains_key(&id) {
                self.witnesses.make_due(id, position, &Causes::default());
            }
        }
        self.by_expiry.first().into_iter().chain(self.by_grace.first()).map(|(at, _)| *at).min()
    }

    pub fn error(&self) -> Option<String> {
        self.failed.first_key_value().map(|(id, error)| format!("hold {} cannot be checked: {error}", id.0))
    }

    pub fn make_due(&mut self, ids: &[HoldId], since: Lsn, causes: &Causes) {
        ids.iter().for_each(|&id| self.witnesses.make_due(id, since, causes));
    }

    pub fn failed(&self) -> Vec<HoldId> {
        self.failed.keys().copied().collect()
    }

    pub fn request(&mut self, plan: &Plan) -> (Request, Vec<HoldId>) {
        let ids = self.witnesses.oldest_due(self.batch_size);
        let args = ids.iter().filter_map(|&id| self.witnesses.args(id));
        let mut arrays = vec![ids.iter().map(|id| Some(id.0.to_string().into())).collect()];
        arrays.extend(read::columns(args.clone().next().map_or(0, <[_]>::len), args));
        self.witnesses.begin_reading(&ids);

        let limit = match plan.goal {
            Goal::AtMost(bound) => bound.saturating_add(1).max(100),
            Goal::AtLeast(bound) if plan.axes.is_empty() => bound,
            Goal::AtLeast(bound) if self.witnesses.len() > FEW => bound.saturating_mul(2),
            Goal::AtLeast(_) => plan.goal.cap() as u64,
        };
        let sql = |as_written| plan.statements.holds(limit.min(i64::MAX as u64), as_written);
        let request = Request::new(Purpose::Partial, Some(sql(false)), arrays);
        (Request { as_written: plan.statements.is_rewritten().then(|| sql(true)), ..request }, ids)
    }

    pub fn settle(&mut self, plan: &Plan, ids: &[HoldId], reading: Reading, took: Duration, batch: &mut Batch) {
        self.sweep.iter_mut().for_each(|(_, so_far)| *so_far += took);
        let mut found: BTreeMap<HoldId, Vec<Row>> = BTreeMap::new();
        reading.lines.into_iter().for_each(|line| found.entry(HoldId(line.n)).or_default().extend(line.row));
        let snapshot = reading.snapshot.map(Arc::new);
        for &id in ids.iter() {
            // No answer means that it had ended in the very snapshot that was read.
            let Some(rows) = found.get(&id).filter(|_| self.expires.contains_key(&id)) else {
                self.end(id);
                continue;
            };
            self.failed.remove(&id);
            let causes = self.witnesses.settle(id, rows, &snapshot);
            if plan.goal.is_met_by(rows.len() as u64) {
                self.lapsing.remove(&id);
                continue;
            }
            let (since, causes) = self.lapsing.entry(id).or_insert((reading.at, causes));
            if *since + self.grace > reading.at {
                self.by_grace.insert((*since + self.grace, id));
                continue;
            }
            let added = rows.iter().map(|row| &row.data).filter(|_| matches!(plan.goal, Goal::AtMost(_))).collect();
            let details =
                Details { row_count: Some(rows.len() as u64), added, causes: causes.clone(), ..Details::default() };
            batch.holds.push(HoldOutcome { hold: id, state: "violated", details: Some(details.for_hold()) });
            self.end(id);
        }
        self.witnesses.end_reading(ids);
        self.batch_size = (self.batch_size * 2).min(LARGEST_BATCH);
    }

    /// Puts back holds that were not read. `data_error` is one that the parameters of some of them caused.
    pub fn retry(&mut self, ids: &[HoldId], since: Lsn, data_error: Option<String>) {
        self.witnesses.end_reading(ids);
        match (ids, data_error) {
            (&[id], Some(error)) if self.expires.contains_key(&id) => drop(self.failed.insert(id, error)),
            (_, error) => {
                if error.is_some() {
                    self.batch_size = (ids.len() / 2).max(1);
                }
                self.make_due(ids, since, &Causes::default());
            }
        }
    }
}
