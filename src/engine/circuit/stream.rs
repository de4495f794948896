//! Strategy `stream`: which rows match is decided from the changes alone, commit by commit.
//!
//! `members` follows the stream as it is read. Each commit that changes it becomes a step, which
//! waits until Postgres has turned its values into result rows, and has vouched for the catalog.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    engine::{
        blame::cause::{Cause, Causes, PendingRefresh, Source, Transaction},
        reads::{
            overlap::Overlap,
            request::{Question, Request, ResultRow},
            schedule::Schedule,
        },
        rules::standing::strategy::{
            Blame, Complete, Context, Moment, Partial, Saved, Strategy, Update, Wanted,
        },
        verdict::{Replacement, ViewRows},
        world::Now,
    },
    filter::{Answer, Change, StreamedRow},
    order::Lsn,
    planner::{Goal, Inputs, Plan, Statement},
    value::Key,
};

/// A wide change counts as one for each so many bytes, so that the limits below bound memory too.
const BYTES_A_CHANGE: usize = 512;
/// With more changes waiting than this, the table is read afresh instead.
const MAX_WAITING: usize = 50_000;
/// With more than this, the stream is asked to wait.
const CONGESTED: usize = 10_000;
/// An event lists no more rows than this.
const MAX_ROWS_WITH_EVIDENCE: usize = 100;

pub struct Stream {
    /// The table's columns from which a result row is made.
    rendered_from: Vec<usize>,
    phase: Phase,
    /// The keys of the matching rows, as of the last commit that was streamed.
    members: FxHashSet<Key>,
    /// Some matching rows are not among the members. A `require` keeps only so many.
    is_partial: bool,
    /// The same, as of the last step that is in the view.
    view_is_partial: bool,
    /// The net effect of the open transaction.
    open: Changes,
    steps: VecDeque<Step>,
    /// How many of them the read under way is for.
    in_flight: usize,
    /// The size of all steps, and of all changes that are held back.
    waiting: usize,
}

enum Phase {
    /// A complete refresh is needed. `members` was right before the commits that it is wanted for,
    /// if `knew_members`.
    Lost {
        knew_members: bool,
    },
    /// The table is being read.
    Loading(Overlap<Changes>),
    Live,
}

#[derive(Default)]
struct Changes {
    /// The values of a row that matches now; `None` for one that does not.
    rows: FxHashMap<Key, Option<Inputs>>,
    /// The first of the changes to those rows.
    evidence: FxHashMap<Key, Causes>,
    /// Some matching rows are not listed.
    is_partial: bool,
    /// Of all values that have been put in.
    bytes: usize,
}

struct Step {
    commit: Cause,
    changes: Changes,
    /// Its result rows, once Postgres has made them.
    rendered: Option<Vec<ResultRow>>,
}

impl Changes {
    fn is_empty(&self) -> bool {
        self.rows.is_empty() && !self.is_partial
    }

    fn causes_of(&self, key: &Key, commit: &Cause) -> Causes {
        self.evidence.get(key).cloned().unwrap_or_else(|| Causes::of(commit))
    }

    fn add_blame(&self, commit: &Cause, blame: &mut Blame) {
        if self.is_partial {
            blame.anywhere.add(commit);
        }
        for key in self.rows.keys() {
            blame.by_slice.entry((0, key.clone())).or_default().merge(&self.causes_of(key, commit));
        }
    }

    fn size(&self) -> usize {
        self.rows.len().max(self.bytes / BYTES_A_CHANGE).max(1)
    }
}

impl Stream {
    pub fn new(rendered_from: &[usize]) -> Self {
        Self {
            rendered_from: rendered_from.to_vec(),
            phase: Phase::Lost { knew_members: false },
            members: FxHashSet::default(),
            is_partial: false,
            view_is_partial: false,
            open: Changes::default(),
            steps: VecDeque::new(),
            in_flight: 0,
            waiting: 0,
        }
    }

    fn is_live(&self) -> bool {
        matches!(self.phase, Phase::Live)
    }

    fn start_from<'a>(
        &mut self,
        rows: impl Iterator<Item = &'a ResultRow>,
        is_partial: bool,
        plan: &Plan,
    ) {
        self.members = rows.filter_map(|row| row.slice(&plan.axes[0])).collect();
        self.is_partial = is_partial;
        self.view_is_partial = is_partial;
        self.phase = Phase::Live;
    }

    /// Adds an old or a new row to the open transaction. `None` if the stream does not say enough.
    fn note(
        &mut self,
        (row, is_new, answer): (StreamedRow<'_>, bool, Answer),
        source: &mut Source<'_>,
        context: &Context<'_>,
    ) -> Option<()> {
        let plan = context.plan;
        let (_, key) = row.route(&plan.occurrences[0].routes[..1], |_| &plan.axes[0].kinds)?;
        let is_known = self.members.contains(&key) || self.open.rows.contains_key(&key);
        let is_stranger = !is_new && !is_known;
        let has_enough =
            matches!(plan.goal, Goal::AtLeast(_)) && self.open.rows.len() / 2 >= plan.goal.cap();
        let has_effect = !(is_stranger && self.is_live());
        if has_effect && self.open.evidence.len() < MAX_ROWS_WITH_EVIDENCE {
            self.open.evidence.entry(key.clone()).or_default().add(source.cause());
        }
        match self.phase {
            // The refresh is wanted already, and this commit is not to blame for what it finds.
            Phase::Lost { knew_members: true }
                if is_stranger && context.schedule.complete().is_some() => {}
            Phase::Lost { .. } => return None,
            Phase::Live if is_stranger => {}
            _ if !is_new => drop(self.open.rows.insert(key, None)),
            _ if answer != Answer::Yes => return None,
            _ if !is_known && has_enough => self.open.is_partial = true,
            _ => {
                let values = row.texts(&self.rendered_from)?;
                self.open.bytes += values.iter().flatten().map(|value| value.len()).sum::<usize>();
                self.open.rows.insert(key, Some(values));
            }
        }
        (self.waiting + self.open.size() <= MAX_WAITING).then_some(())
    }

    /// Applies a commit to the members, and queues a step if that changes the view.
    fn admit(&mut self, commit: Cause, mut changes: Changes, context: &mut Context<'_>) {
        if !self.is_live() {
            return context.schedule.want_complete(PendingRefresh::of(&commit));
        }
        let goal = context.plan.goal;
        changes.rows.retain(|key, values| values.is_some() || self.members.remove(key));
        changes.rows.retain(|key, values| match goal {
            _ if values.is_none() => true,
            Goal::AtMost(_) => {
                self.members.insert(key.clone());
                true
            }
            Goal::AtLeast(_) if self.members.len() < goal.cap() => self.members.insert(key.clone()),
            Goal::AtLeast(_) => {
                changes.is_partial |= !self.members.contains(key);
                false
            }
        });
        let was_partial = self.is_partial;
        self.is_partial |= changes.is_partial;
        changes.is_partial = self.is_partial;

        let may_lack_rows = self.is_partial && !goal.is_met_by(self.members.len() as u64);
        if self.members.len() > goal.cap() || may_lack_rows {
            self.lose_track(PendingRefresh::of(&commit), context.schedule);
        } else if !changes.rows.is_empty() || self.is_partial != was_partial {
            self.waiting += changes.size();
            self.steps.push_back(Step { commit, changes, rendered: None });
        }
    }

    /// Stops following the stream. What a complete refresh has held back needs another.
    fn stop_following(&mut self, schedule: &mut Schedule) {
        let knew_members = match &self.phase {
            Phase::Live => true,
            Phase::Lost { knew_members } => *knew_members,
            Phase::Loading(held_back) => {
                for (commit, _) in held_back.iter() {
                    schedule.want_complete(PendingRefresh::of(commit));
                }
                self.waiting = 0;
                false
            }
        };
        self.phase = Phase::Lost { knew_members };
        self.open = Changes::default();
    }
}

impl Strategy for Stream {
    fn take_change(
        &mut self,
        _occurrence: usize,
        change: &Change<'_>,
        source: &mut Source<'_>,
        context: &mut Context<'_>,
    ) -> bool {
        for relevant @ (_, is_new, _) in change.relevant(&context.plan.occurrences[0]) {
            let has_no_rows = self.is_live() && self.members.is_empty() && self.open.is_empty();
            if (is_new || !has_no_rows) && self.note(relevant, source, context).is_none() {
                self.lose_track(PendingRefresh::of(source.cause()), context.schedule);
            }
        }
        !self.open.is_empty()
    }

    fn commit(&mut self, txn: &mut Transaction, context: &mut Context<'_>) {
        let changes = std::mem::take(&mut self.open);
        match &mut self.phase {
            _ if changes.is_empty() => {}
            Phase::Loading(held_back) => {
                self.waiting += changes.size();
                held_back.push(&txn.cause(None), changes);
            }
            Phase::Live | Phase::Lost { .. } => self.admit(txn.cause(None), changes, context),
        }
    }

    /// Steps that are queued already stay, and are applied before the table is read.
    fn lose_track(&mut self, refresh: PendingRefresh, schedule: &mut Schedule) {
        schedule.want_complete(refresh);
        self.stop_following(schedule);
    }

    fn pending_since(&self) -> Option<Lsn> {
        self.steps.front().map(|step| step.commit.lsn)
    }

    fn pending(&self) -> Option<PendingRefresh> {
        match &self.phase {
            Phase::Loading(held_back) => PendingRefresh::of_all(held_back.iter().map(|(c, _)| c)),
            _ => PendingRefresh::of_all(self.steps.iter().map(|step| &step.commit)),
        }
    }

    fn blame_pending(&self, _plan: &Plan, blame: &mut Blame) {
        self.steps.iter().for_each(|step| step.changes.add_blame(&step.commit, blame));
    }

    fn wanted(&mut self, _context: &mut Context<'_>, _now: &Now<'_>) -> Wanted {
        if self.steps.is_empty() { Wanted::Nothing } else { Wanted::PartialFirst }
    }

    fn begin_complete(&mut self) {
        assert!(self.steps.is_empty(), "steps come before a complete refresh");
        // `note` keeps it within MAX_WAITING.
        self.phase = Phase::Loading(Overlap::new(usize::MAX));
    }

    fn finish_complete(&mut self, result: &Complete<'_>, context: &mut Context<'_>) -> Blame {
        let goal = context.plan.goal;
        let is_partial = matches!(goal, Goal::AtLeast(_)) && result.rows.len() >= goal.cap();
        // Later commits, on top of a result that lacks an earlier one, may give a state that never
        // was.
        let basis = result.basis.filter(|_| result.is_whole && !context.schedule.has_parked());
        let phase = std::mem::replace(&mut self.phase, Phase::Live);
        self.start_from(result.rows.iter(), is_partial, context.plan);
        self.waiting = 0;

        let Phase::Loading(held_back) = phase else {
            self.phase = Phase::Lost { knew_members: result.is_whole };
            return Blame::default();
        };
        if basis.is_none() {
            self.phase = Phase::Lost { knew_members: false };
        }
        let mut blame = Blame::default();
        held_back.iter().for_each(|(commit, changes)| changes.add_blame(commit, &mut blame));
        for (commit, changes) in held_back.missed_by(basis).effects {
            self.admit(commit, changes, context);
        }
        blame
    }

    fn begin_partial(&mut self, context: &mut Context<'_>) -> Option<Request> {
        self.in_flight = self.steps.len();
        let values = self.steps.iter().flat_map(|step| step.changes.rows.values().flatten());
        // The rows of a `require` are only counted, so it only has the catalog checked.
        let inputs = values.filter(|_| matches!(context.plan.goal, Goal::AtMost(_))).cloned();
        let lists = vec![inputs.collect()];
        Some(Request::new(Question::ForInputs { statement: Statement::Render, lists }))
    }

    /// False if Postgres does not agree that each of the rows matches.
    fn finish_partial(&mut self, mut result: Partial<'_>, context: &mut Context<'_>) -> bool {
        result.found.sort_unstable_by_key(|found| found.input);
        let mut rendered = result.found.into_iter().filter_map(|found| found.row);
        self.steps.iter_mut().take(std::mem::take(&mut self.in_flight)).all(|step| {
            let render = |values: &Inputs| match context.plan.goal {
                Goal::AtMost(_) => rendered.next(),
                Goal::AtLeast(_) => Some(ResultRow::blank(values.clone())),
            };
            step.rendered = step.changes.rows.values().flatten().map(render).collect();
            step.rendered.is_some()
        })
    }

    fn next_update(&mut self, rows: &ViewRows) -> Option<Update> {
        let new = self.steps.front_mut()?.rendered.take()?;
        let Step { commit, changes, .. } = self.steps.pop_front()?;
        self.waiting -= changes.size();
        self.view_is_partial = changes.is_partial;

        let old =
            changes.rows.keys().flat_map(|key| rows.in_slice(0, key).map(move |id| (id, key)));
        // The rows were rendered in the order of their keys here.
        let new_keys =
            changes.rows.iter().filter(|(_, values)| values.is_some()).map(|(key, _)| key);
        let replacement = Replacement {
            old: old.map(|(id, key)| (id, changes.causes_of(key, &commit))).collect(),
            new: new.into_iter().zip(new_keys.map(|key| changes.causes_of(key, &commit))).collect(),
        };
        Some(Update { replacement, moment: Moment::Commit(commit) })
    }

    fn requeue(&mut self, schedule: &mut Schedule) {
        self.in_flight = 0;
        if let Phase::Loading(_) = self.phase {
            self.stop_following(schedule);
        }
    }

    fn needs_snapshot(&self) -> bool {
        true
    }

    fn sees_every_commit(&self) -> bool {
        self.is_live()
    }

    fn save(&self) -> Option<Saved> {
        self.is_live().then_some(Saved { is_partial: self.view_is_partial })
    }

    fn restore(&mut self, saved: Saved, context: &mut Context<'_>) {
        self.start_from(context.rows.iter().map(|(_, row)| row), saved.is_partial, context.plan);
    }

    fn is_congested(&self) -> bool {
        self.is_live() && self.waiting > CONGESTED
    }
}
