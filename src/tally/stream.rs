//! Strategy `stream`: which rows match is decided from the deltas alone, commit by commit.
//!
//! `members` follows the stream as it is read. Each commit that changes it becomes a step, which
//! waits until Postgres has turned its values into result rows and vouched for the catalog. While
//! the table is being read, steps are held back, to be replayed on the result unless it saw them.

use std::{
    collections::{BTreeMap, VecDeque},
    sync::Arc,
};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    cause::{Causes, Commit, Debt, Transaction},
    read::{self, Line, Purpose, Request, Row},
    rows::{RowId, Rows},
    schedule::Schedule,
};
use crate::{
    analysis::{Goal, Plan},
    filter::{Answer, Change},
    order::{Lsn, Snapshot},
    value::{Key, Text},
};

/// With more changes waiting than this, the table is read afresh instead.
const MOST_WAITING: usize = 50_000;
/// With more than this, the stream is asked to wait.
const CONGESTED: usize = 10_000;

#[derive(Default)]
pub struct Stream {
    phase: Phase,
    members: FxHashSet<Key>,
    /// Some matching rows are not among the members.
    partial: bool,
    /// The current transaction's net effect.
    open: Changes,
    queue: VecDeque<Step>,
    waiting: usize,
}

#[derive(Default)]
enum Phase {
    /// We have lost track, and a complete refresh is owed.
    #[default]
    Lost,
    Loading(Vec<Step>),
    Live,
}

#[derive(Default)]
struct Changes {
    /// The values of a row that matches now; `None` for one that does not.
    rows: FxHashMap<Key, Option<Box<[Text]>>>,
    left_out: bool,
}

struct Step {
    commit: Arc<Commit>,
    changes: Changes,
}

/// One commit's effect on the view.
pub struct Applied {
    pub commit: Arc<Commit>,
    pub keys: Vec<Key>,
    pub new: Vec<Row>,
    pub partial: bool,
}

impl Stream {
    pub fn resume(plan: &Plan, rows: &Rows, partial: bool) -> Self {
        let members = rows.iter().filter_map(|(_, row)| row.slice(&plan.axes[0])).collect();
        Self { phase: Phase::Live, members, partial, ..Self::default() }
    }

    pub fn is_live(&self) -> bool {
        matches!(self.phase, Phase::Live)
    }

    pub fn is_congested(&self) -> bool {
        self.is_live() && self.waiting > CONGESTED
    }

    pub fn since(&self) -> Option<Lsn> {
        self.queue.front().map(|step| step.commit.lsn)
    }

    /// Says whether the transaction now has something to commit.
    pub fn touch(
        &mut self,
        plan: &Plan,
        change: &Change<'_>,
        knows_members: bool,
        txn: &mut Transaction,
        schedule: &mut Schedule,
    ) -> bool {
        let occurrence = &plan.occurrences[0];
        for (row, is_new, answer) in change.relevant(occurrence) {
            if !is_new && self.is_live() && self.members.is_empty() && self.open.rows.is_empty() {
                continue;
            }
            let noted = row.route(&occurrence.routes[..1], |_| &plan.axes[0].kinds).and_then(|(_, key)| {
                let is_known = self.members.contains(&key) || self.open.rows.contains_key(&key);
                match self.phase {
                    Phase::Lost if !is_new && !is_known && knows_members && schedule.whole.is_some() => {}
                    Phase::Lost => return None,
                    Phase::Live if !is_new && !is_known => {}
                    _ if !is_new => drop(self.open.rows.insert(key, None)),
                    _ if answer != Answer::Yes => return None,
                    _ if !is_known
                        && matches!(plan.goal, Goal::AtLeast(_))
                        && self.open.rows.len() / 2 >= plan.goal.cap() =>
                    {
                        self.open.left_out = true
                    }
                    _ => drop(self.open.rows.insert(key, Some(row.texts(&plan.rendered_from)?))),
                }
                (self.waiting + self.open.rows.len() <= MOST_WAITING).then_some(())
            });
            if noted.is_none() {
                self.lose(Debt::of(txn.commit()), schedule);
            }
        }
        !self.open.rows.is_empty() || self.open.left_out
    }

    pub fn commit(&mut self, plan: &Plan, txn: &mut Transaction, schedule: &mut Schedule) {
        if self.open.rows.is_empty() && !self.open.left_out {
            return;
        }
        let step = Step { commit: txn.commit().clone(), changes: std::mem::take(&mut self.open) };
        match &mut self.phase {
            Phase::Loading(held_back) => {
                self.waiting += step.size();
                held_back.push(step);
            }
            _ => self.admit(plan, step, schedule),
        }
    }

    fn admit(&mut self, plan: &Plan, mut step: Step, schedule: &mut Schedule) {
        if !self.is_live() {
            return schedule.owe(Debt::of(&step.commit));
        }
        let (changes, cap) = (&mut step.changes, plan.goal.cap());
        changes.rows.retain(|key, values| values.is_some() || self.members.remove(key));
        changes.rows.retain(|key, values| match plan.goal {
            _ if values.is_none() => true,
            Goal::AtMost(_) => {
                self.members.insert(key.clone());
                true
            }
            Goal::AtLeast(_) if self.members.len() < cap => self.members.insert(key.clone()),
            Goal::AtLeast(_) => {
                changes.left_out |= !self.members.contains(key);
                false
            }
        });
        let was_partial = self.partial;
        self.partial |= changes.left_out;
        changes.left_out = self.partial;

        if self.members.len() > cap || (self.partial && !plan.goal.is_met_by(self.members.len() as u64)) {
            self.lose(Debt::of(&step.commit), schedule);
        } else if !step.changes.rows.is_empty() || self.partial != was_partial {
            self.waiting += step.size();
            self.queue.push_back(step);
        }
    }

    /// Steps that are already queued stay, and are applied before the table is read.
    pub fn lose(&mut self, debt: Debt, schedule: &mut Schedule) {
        schedule.owe(debt);
        if let Phase::Loading(held_back) = std::mem::take(&mut self.phase) {
            held_back.iter().for_each(|step| schedule.owe(Debt::of(&step.commit)));
            self.waiting = 0;
        }
        self.open = Changes::default();
    }

    /// Gives up the queued steps too.
    pub fn abandon(&mut self, since: Lsn, schedule: &mut Schedule) {
        self.stop(schedule);
        schedule.owe(Debt::at(since));
    }

    /// Stops following the stream after an error. Only deltas that came meanwhile are still owed.
    pub fn stop(&mut self, schedule: &mut Schedule) {
        let Self { phase, queue, .. } = std::mem::take(self);
        let held_back = if let Phase::Loading(held_back) = phase { held_back } else { Vec::new() };
        queue.iter().chain(&held_back).for_each(|step| schedule.owe(Debt::of(&step.commit)));
    }

    pub fn begin_loading(&mut self) {
        self.phase = Phase::Loading(Vec::new());
    }

    /// `rows` is the view as the snapshot saw it. No snapshot says that it cannot be kept from the
    /// stream. Says whether rows were left out.
    pub fn loaded(&mut self, plan: &Plan, rows: &Rows, snapshot: Option<&Snapshot>, schedule: &mut Schedule) -> bool {
        let phase = std::mem::take(&mut self.phase);
        *self = Self::resume(plan, rows, matches!(plan.goal, Goal::AtLeast(_)) && rows.len() >= plan.goal.cap());
        let partial = self.partial;
        match phase {
            Phase::Loading(held_back) => {
                self.phase = if snapshot.is_some() { Phase::Live } else { Phase::Lost };
                for step in held_back
                    .into_iter()
                    .filter(|step| !snapshot.is_some_and(|snapshot| snapshot.sees(step.commit.xid)))
                {
                    self.admit(plan, step, schedule);
                }
            }
            _ => self.phase = Phase::Lost,
        }
        partial
    }

    /// Asks for the result rows of all queued steps, and says how many steps those are.
    pub fn request(&self, plan: &Plan) -> (Request, usize) {
        let values = self.queue.iter().flat_map(|step| step.changes.rows.values().flatten());
        let sql = plan.statements.render().filter(|_| values.clone().next().is_some());
        let arrays = read::columns(plan.rendered_from.len(), values.map(|values| &values[..]));
        (Request::new(Purpose::Partial, sql, arrays), self.queue.len())
    }

    /// Takes the first `count` steps. `None` if Postgres does not agree that each of their rows matches.
    pub fn take(&mut self, plan: &Plan, count: usize, mut lines: Vec<Line>) -> Option<Vec<Applied>> {
        lines.sort_unstable_by_key(|line| line.n);
        let mut rendered = lines.into_iter().filter_map(|line| line.row);
        let mut applied = Vec::new();
        for Step { commit, changes } in self.queue.iter().take(count) {
            let row = |values: &[Text]| Row { key: "{}".into(), data: "{}".into(), values: values.into() };
            let new = changes
                .rows
                .values()
                .flatten()
                .map(|values| if let Goal::AtMost(_) = plan.goal { rendered.next() } else { Some(row(values)) });
            applied.push(Applied {
                commit: commit.clone(),
                keys: changes.rows.keys().cloned().collect(),
                new: new.collect::<Option<_>>()?,
                partial: changes.left_out,
            });
        }
        self.waiting -= self.queue.drain(..count).map(|step| step.size()).sum::<usize>();
        Some(applied)
    }
}

impl Step {
    fn size(&self) -> usize {
        self.changes.rows.len().max(1)
    }
}

impl Applied {
    /// The stored rows that it replaces, and those that replace them.
    pub fn diff(self, rows: &Rows) -> (BTreeMap<RowId, Causes>, Vec<(Row, Causes)>) {
        let causes = Causes::of(&self.commit);
        let old = self.keys.iter().flat_map(|key| rows.in_slice(0, key)).map(|id| (id, causes.clone())).collect();
        (old, self.new.into_iter().map(|row| (row, causes.clone())).collect())
    }
}
