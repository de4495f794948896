//! A standing rule's view under one plan: how the result of each read goes into it, who is blamed,
//! and when the verdict may turn. [`super::armed`] decides which reads there are.

use std::{
    collections::HashSet,
    sync::Arc,
    time::{Duration, Instant},
};

use super::{
    strategy::{ChangesRead, Strategy},
    withheld_rows::{ReadAcross, WithheldRows},
};
use crate::{
    engine::{
        blame::{Blame, Causes, PendingRefresh},
        circuit::MadeBy,
        context::Context,
        memory::Memory,
        reads::{Basis, InFlight, Reading, Reply, ResultRow, Schedule, Task},
        refresh::{
            Completeness, PageCursor, Pager, Purpose, Sweep, audit_differences, causes_of_any_row,
        },
        verdict::{Finding, Likeness, Replacement, Verdict, ViewRows},
    },
    order::{Lsn, Timestamp, Xid},
    planner::{Goal, Plan},
    rule::Rule,
};

const SWEEPING: &str = "only a sweep has pages";

pub struct View {
    pub rule: Arc<Rule>,
    pub plan: Arc<Plan>,
    pub strategy: Strategy,
    pub schedule: Schedule,
    pub sweep: Option<Sweep<PageCursor>>,
    /// The strategy has begun from a complete refresh, or from the last monitor's rows.
    pub is_loaded: bool,
    /// Wherever the view differs from the tables, a commit that we have noted is to blame.
    pub is_explained: bool,
    /// The commits that it includes already. `None` if it was read on a standby.
    pub basis: Option<Basis>,
    /// When it was read. A commit that it has missed may be older than some that it has seen.
    loaded_at: Timestamp,
    /// If its reads have no snapshot.
    pub withheld: Option<WithheldRows>,
}

/// A read that has succeeded.
pub struct Answered {
    pub reading: Reading,
    pub flight: InFlight,
    pub took: Duration,
    /// Its result is known to have been true until then.
    pub until: Timestamp,
    /// Time alone may have changed the rows that were read.
    pub blames_clock: bool,
}

/// A result has more rows than the view can hold, or is of no use to the strategy. These commits
/// are left unread.
pub struct Unusable(pub PendingRefresh);

impl View {
    pub fn new(rule: Arc<Rule>, plan: Arc<Plan>, schedule: Schedule, memory: &Memory) -> Self {
        Self {
            strategy: Strategy::new(&plan, &rule, memory),
            withheld: plan.has_no_snapshot().then(|| WithheldRows::new(&rule)),
            rule,
            plan,
            schedule,
            sweep: None,
            is_loaded: false,
            is_explained: false,
            basis: None,
            loaded_at: Timestamp::default(),
        }
    }

    /// Any row may have changed.
    pub fn want_complete(&mut self, refresh: PendingRefresh) {
        self.strategy.drop_circuit();
        self.schedule.want_complete(refresh);
    }

    /// Forgets all but the rows. What the strategy had yet to read needs a complete refresh.
    pub fn start_over(&mut self, unread: Option<PendingRefresh>) {
        let swept = self.sweep.take().and_then(|sweep| sweep.refresh().cloned());
        for refresh in [unread, swept, self.strategy.pending()].into_iter().flatten() {
            self.schedule.want_complete(refresh);
        }
        self.strategy.start_over();
        self.is_loaded = false;
        self.basis = None;
    }

    pub fn includes(&self, xid: Xid, lsn: Lsn) -> bool {
        self.basis.as_ref().is_some_and(|basis| basis.includes(xid, lsn))
    }

    pub fn sweep_since(&self) -> Option<Lsn> {
        self.sweep.as_ref()?.awaited_since()
    }

    pub fn sweep_mut(&mut self) -> &mut Sweep<PageCursor> {
        self.sweep.as_mut().expect(SWEEPING)
    }

    pub fn begin_sweep(&mut self, mut purpose: Purpose, pager: Pager, verdict: &mut Verdict) {
        if let Purpose::Refresh(PendingRefresh { causes, .. }) = &mut purpose {
            let mut blame = self.strategy.blame_pending();
            blame.anywhere.merge(causes);
            if self.restart_interrupted_waits(&blame, verdict) {
                causes.mark_incomplete();
            }
        }
        if !matches!(purpose, Purpose::Compare) {
            self.strategy.drop_circuit().note_view(Completeness::BeingPaged, false);
        }
        self.is_loaded = true;
        self.sweep =
            Some(Sweep::new(purpose, PageCursor::new(pager, verdict.rows(), !self.is_explained)));
    }

    fn restart_interrupted_waits(&self, blame: &Blame, verdict: &mut Verdict) -> bool {
        let was_touched = |row: &ResultRow| !blame.of(row, &self.plan).is_empty();
        verdict.restart_interrupted_waits(!blame.is_empty(), was_touched)
    }

    /// All commits that a read may have seen, although it was not for them.
    fn blame_for(&self, answered: &Answered, mut blame: Blame, cx: &Context<'_>) -> Blame {
        blame.anywhere.merge(&causes_of_any_row(&self.schedule, self.sweep.as_ref()));
        if !self.is_explained || !self.schedule.can_tell_blame(&answered.reading, &self.plan, cx) {
            blame.anywhere.mark_incomplete();
        }
        blame.includes_clock = answered.blames_clock;
        blame.seen_by(answered.reading.snapshot.as_deref())
    }

    fn blame_others(&self, answered: &Answered, cx: &Context<'_>) -> Blame {
        self.blame_for(answered, self.strategy.blame_pending(), cx)
    }

    /// Across databases, the commits that came during the read, if every stream has given them all.
    fn touches(&self, cx: &Context<'_>) -> Option<Blame> {
        (self.withheld.is_some() && cx.streams_have_passed && !self.schedule.late.has_parked())
            .then_some(())?;
        let mut touches = self.strategy.blame_pending();
        self.schedule.complete().inspect(|refresh| touches.anywhere.merge(&refresh.causes));
        Some(touches)
    }

    /// Takes out of the replacement what may never have been true, and has it read again. `blame`
    /// has the commits that the read was for.
    fn withhold(
        &mut self,
        replacement: &mut Replacement,
        read: &ReadAcross<'_>,
        blame: &Blame,
        rows: &ViewRows,
    ) {
        let Some(withheld) = &mut self.withheld else { return };
        for (row, mut refresh) in
            withheld.sift(replacement, (rows, self.is_explained), &self.plan, read)
        {
            refresh.causes.merge(&blame.of(&row, &self.plan));
            self.strategy.drop_circuit().read_row_again(&row, refresh, &mut self.schedule);
        }
    }

    /// The same for a complete result. Says whether it may be taken at all.
    fn withhold_complete(
        &mut self,
        reading: &mut Reading,
        read: &ReadAcross<'_>,
        blame: &Blame,
        verdict: &Verdict,
    ) -> bool {
        let is_listed = self.strategy.lists_rows() && reading.is_whole();
        let (Some(withheld), Reply::Complete { rows, total }) =
            (&mut self.withheld, &mut reading.reply)
        else {
            return true;
        };
        if !is_listed {
            withheld.findings.note_counted();
            let is_broken = !self.plan.goal.is_met_by((*total).max(rows.len() as u64));
            let was_broken =
                verdict.row_count().is_some_and(|count| !self.plan.goal.is_met_by(count));
            let is_turn = is_broken != was_broken && (is_broken || verdict.status.is_violated());
            let pending = is_turn.then(|| withheld.withhold_turn(is_broken, read)).flatten();
            withheld.note_withholding(false, read.now);
            let Some(since) = pending else { return true };
            // The strategy goes on from this result, and so overlooks commits that only confirm it.
            let mut causes = blame.of_all_rows();
            causes.mark_incomplete();
            self.schedule.want_complete(PendingRefresh { since, causes });
            return false;
        }
        let mut replacement = Replacement {
            old: verdict.rows().iter().map(|(id, _)| (id, Causes::default())).collect(),
            new: rows.drain(..).map(|row| (row, Causes::default())).collect(),
        };
        self.withhold(&mut replacement, read, blame, verdict.rows());
        let kept = verdict.rows().iter().filter(|(id, _)| !replacement.old.contains_key(id));
        rows.extend(kept.map(|(_, row)| row.clone()));
        rows.extend(replacement.new.into_iter().map(|(row, _)| row));
        *total = rows.len() as u64;
        true
    }

    /// Ends a read that was for all that was withheld.
    fn end_withholding(&mut self, now: Instant) {
        let Some(WithheldRows { findings, .. }) = &mut self.withheld else { return };
        findings.forget_unfound();
        findings.end_read();
        if findings.are_stubborn() {
            self.schedule.pause_for_withheld(&self.plan, now);
        }
    }

    /// Counts, and logs, what a complete result has that the view should have had too.
    fn audit(&self, reading: &Reading, blame: &Blame, verdict: &mut Verdict) -> u64 {
        let read = reading.reply.complete_rows();
        let kept = || verdict.rows().iter().map(|(_, row)| row);
        let differences = match self.plan.goal {
            _ if !reading.is_whole() => 0,
            Goal::AtMost(_) => audit_differences(kept(), read.iter(), blame, &self.plan),
            // Only some of its rows are kept, so only the verdict can be compared.
            goal @ Goal::AtLeast(_) => {
                let was_met = goal.is_met_by(verdict.row_count().unwrap_or(0));
                let differs = was_met != goal.is_met_by(read.len() as u64);
                u64::from(differs && blame.of_all_rows().rules_out_change())
            }
        };
        verdict.status.note_audit_differences(differences);
        differences
    }

    /// Only compares a complete result with the view, and says whether they agree.
    pub fn compare(&self, answered: &Answered, verdict: &mut Verdict, cx: &Context<'_>) -> bool {
        self.audit(&answered.reading, &self.blame_others(answered, cx), verdict) == 0
    }

    pub fn take_complete(
        &mut self,
        mut answered: Answered,
        verdict: &mut Verdict,
        cx: &mut Context<'_>,
    ) {
        let since = answered.flight.work.since;
        let touches = self.touches(cx);
        let is_whole = answered.reading.is_whole();
        let blame = self.strategy.finish_complete(&answered.reading, &self.schedule);
        let mut blame = self.blame_for(&answered, blame, cx);
        if answered.flight.task == Task::Audit {
            self.audit(&answered.reading, &blame, verdict);
        }
        let read = ReadAcross { touches, since, now: cx };
        let is_taken = self.withhold_complete(&mut answered.reading, &read, &blame, verdict);
        self.end_withholding(cx.instant);
        if !is_taken {
            // A first evaluation stays one until a result is believed.
            self.schedule.has_tried &= self.is_loaded;
            return;
        }

        if self.restart_interrupted_waits(&blame, verdict) {
            blame.anywhere.mark_incomplete();
        }
        verdict.status.recover(cx.batch);
        let Answered { reading: Reading { reply, snapshot, at, .. }, flight, until, .. } = answered;
        let (rows, total) = reply.into_complete();
        if !is_whole {
            verdict.compare_rows_by(Likeness::Unknown);
        }
        if self.strategy.lists_rows() {
            let others = flight.with_moves_seen_before(blame.of_all_rows());
            let conclude = blame.to_conclude(&self.plan, &others);
            verdict.replace_all(rows, total, |row| conclude(row, Causes::default()), at);
        } else {
            verdict.replace_all_by_count(rows.len() as u64);
        }
        self.is_loaded = true;
        self.is_explained = is_whole;
        self.basis = snapshot.map(Basis::of);
        self.loaded_at = at;
        let finding = Finding { at, until: Some(until), causes: blame.of_all_rows().concluded() };
        self.judge(finding, since, verdict, cx);
    }

    pub fn take_changes(
        &mut self,
        mut answered: Answered,
        verdict: &mut Verdict,
        cx: &mut Context<'_>,
    ) -> Result<(), Unusable> {
        let Answered { reading, took, .. } = &mut answered;
        match self.strategy.finish_changes(reading, *took, verdict.rows(), &mut self.schedule, cx) {
            None => return Err(Unusable(answered.flight.work)),
            Some(ChangesRead::Loaded { wrong_keys }) => {
                verdict.status.note_audit_differences(wrong_keys)
            }
            Some(ChangesRead::Slices(rows)) => self.take_slices(rows, &answered, verdict, cx)?,
            Some(ChangesRead::Commits) => {
                while let Some((rows, made_by)) = self.strategy.next_commit(verdict.rows()) {
                    self.take_commit(rows, made_by, &answered, verdict, cx)?;
                }
            }
        }
        Ok(())
    }

    /// The whole view was so after this commit, which made just this change. With no one commit, it was so
    /// at some time before the read.
    fn take_commit(
        &mut self,
        mut replacement: Replacement,
        made_by: MadeBy,
        answered: &Answered,
        verdict: &mut Verdict,
        cx: &mut Context<'_>,
    ) -> Result<(), Unusable> {
        let Answered { reading, flight, .. } = answered;
        let mut work = PendingRefresh { since: flight.work.since, causes: replacement.causes() };
        let commit = match made_by {
            MadeBy::Commit(commit) => commit,
            MadeBy::Earlier(causes) => {
                let others = flight.with_moves_seen_before(causes);
                self.conclude_blame(&mut replacement, &Blame::default(), &others, verdict.rows());
                let finding = Finding { at: reading.at, until: None, causes: replacement.causes() };
                return self.apply(replacement, finding, &work, verdict, cx);
            }
        };
        work.causes.add(&commit);
        // The view was true up to this commit, so a wait may have run out before it.
        let until = commit.time.earliest;
        if let Some(deadline) = verdict.deadline().filter(|deadline| *deadline <= until) {
            self.pass_deadline(deadline, until, verdict, cx);
        }
        let at = commit.time.latest.max(self.loaded_at);
        let finding = Finding { at, until: Some(until), causes: work.causes.clone() };
        self.apply(replacement, finding, &work, verdict, cx)?;
        self.basis.iter_mut().for_each(|basis| basis.applied_up_to = commit.lsn);
        Ok(())
    }

    fn take_slices(
        &mut self,
        mut replacement: Replacement,
        answered: &Answered,
        verdict: &mut Verdict,
        cx: &mut Context<'_>,
    ) -> Result<(), Unusable> {
        let Answered { reading, flight, .. } = answered;
        self.follow_moves(&mut replacement, answered, verdict.rows(), cx);
        self.sweep.iter_mut().for_each(|sweep| sweep.cursor.confirm(&mut replacement));
        let read = ReadAcross { touches: self.touches(cx), since: flight.work.since, now: cx };
        self.withhold(&mut replacement, &read, &Blame::default(), verdict.rows());
        self.end_withholding(cx.instant);
        if !replacement.is_empty() {
            let others = flight.work.causes.seen_by(reading.snapshot.as_deref());
            let others = flight.with_moves_seen_before(others);
            self.conclude_blame(
                &mut replacement,
                &self.blame_others(answered, cx),
                &others,
                verdict.rows(),
            );
        }
        // The other slices are only known to be as they were when this read began.
        let are_known =
            self.schedule.complete().is_none() && self.sweep_since().is_none() && !self.plan.timed;
        let until = are_known.then_some(flight.stream_time);
        let finding = Finding { at: reading.at, until, causes: Causes::default() };
        self.apply(replacement, finding, &flight.work, verdict, cx)
    }

    /// A read may see a row in the slice that it has moved to, before the slice that it has left is
    /// read. That is the stored row, and no second one.
    fn follow_moves(
        &self,
        Replacement { old, new }: &mut Replacement,
        answered: &Answered,
        rows: &ViewRows,
        cx: &Context<'_>,
    ) {
        if new.is_empty()
            || self.plan.keys_fix_slices
            || self.plan.key.is_none()
            || self.withheld.is_some()
        {
            return;
        }
        let mut arrived: HashSet<&str> = new.iter().map(|(row, _)| &*row.data).collect();
        old.keys().filter_map(|&id| rows.get(id)).for_each(|row| _ = arrived.remove(&*row.data));
        let touched = self.blame_others(answered, cx).by_slice;
        for id in touched.keys().flat_map(|(axis, key)| rows.in_slice(*axis, key)) {
            if rows.get(id).is_some_and(|row| arrived.remove(&*row.data)) {
                old.insert(id, Causes::default());
            }
        }
    }

    /// After the last page the sweep is over, and is given back.
    pub fn take_page(
        &mut self,
        answered: Answered,
        verdict: &mut Verdict,
        cx: &mut Context<'_>,
    ) -> Result<Option<Sweep<PageCursor>>, Unusable> {
        let blame = self.blame_others(&answered, cx);
        let Answered { reading, flight: InFlight { work, .. }, .. } = answered;
        if !reading.is_whole() {
            return Err(Unusable(work));
        }
        let sweep = self.sweep.as_mut().expect(SWEEPING);
        let is_last = sweep.cursor.pager.is_at_last_page();
        let rows = verdict.rows();
        let mut replacement =
            sweep.cursor.replacement(reading.reply.into_complete().0, rows, &self.plan);
        let will_be_read = |row: &ResultRow| blame.names(row, &self.plan);
        let left =
            is_last.then(|| sweep.cursor.remove_unconfirmed(&mut replacement, rows, will_be_read));
        let until = sweep.cursor.began_at.filter(|_| left.as_ref().is_some_and(Vec::is_empty));
        if let Some(refresh) = sweep.refresh() {
            // These rows are left to a read of their slices, and whoever waits for the sweep waits for that.
            for row in left.iter().flatten() {
                self.strategy.drop_circuit().read_row_again(
                    row,
                    refresh.clone(),
                    &mut self.schedule,
                );
            }
        } else {
            let kept = replacement.old.keys().filter_map(|&id| rows.get(id));
            let read = replacement.new.iter().map(|(row, _)| row);
            let differences = audit_differences(kept, read, &blame, &self.plan);
            sweep.cursor.has_found_differences |= differences > 0;
            verdict.status.note_audit_differences(differences);
        }
        if matches!(sweep.purpose, Purpose::Compare) {
            return Ok(self.sweep.take_if(|_| is_last));
        }

        if !verdict.rows().has_room_for(&replacement) {
            return Err(Unusable(work));
        }
        let read = ReadAcross { touches: self.touches(cx), since: work.since, now: cx };
        self.withhold(&mut replacement, &read, &blame, verdict.rows());
        self.conclude_blame(&mut replacement, &blame, &Causes::default(), verdict.rows());
        verdict.replace(replacement, reading.at);
        let view = if is_last { Completeness::Whole } else { Completeness::BeingPaged };
        self.strategy.drop_circuit().note_view(view, false);
        let ended = self.sweep.take_if(|_| is_last);
        if is_last {
            verdict.status.recover(cx.batch);
            self.is_explained = true;
        }
        // A rule that comes to rest needs no `until`: the stream's time will end its graces.
        let until = until.filter(|_| self.plan.timed || self.schedule.complete().is_some());
        self.judge(
            Finding { at: reading.at, until, causes: Causes::default() },
            work.since,
            verdict,
            cx,
        );
        Ok(ended)
    }

    /// Gives each row all the other commits that may have changed it.
    fn conclude_blame(
        &self,
        Replacement { old, new }: &mut Replacement,
        blame: &Blame,
        others: &Causes,
        rows: &ViewRows,
    ) {
        let conclude = blame.to_conclude(&self.plan, others);
        let old = old.iter_mut().filter_map(|(id, causes)| Some((rows.get(*id)?, causes)));
        for (row, causes) in old.chain(new.iter_mut().map(|(row, causes)| (&*row, causes))) {
            *causes = conclude(row, std::mem::take(causes));
        }
    }

    fn apply(
        &mut self,
        replacement: Replacement,
        finding: Finding,
        work: &PendingRefresh,
        verdict: &mut Verdict,
        cx: &mut Context<'_>,
    ) -> Result<(), Unusable> {
        if matches!(self.plan.goal, Goal::AtMost(_)) && !verdict.rows().has_room_for(&replacement) {
            return Err(Unusable(work.clone()));
        }
        verdict.replace(replacement, finding.at);
        self.judge(finding, work.since, verdict, cx);
        Ok(())
    }

    /// A wait has run out, and the view is known to have been true `until` after that.
    pub fn pass_deadline(
        &mut self,
        deadline: Timestamp,
        until: Timestamp,
        verdict: &mut Verdict,
        cx: &mut Context<'_>,
    ) {
        let finding = Finding { at: deadline, until: Some(until), causes: Causes::default() };
        self.judge(finding, cx.position, verdict, cx);
    }

    /// Whether the view may be wrong anywhere until the sweep ends. After a restart it is not: the
    /// stream names all that has changed since the rows were stored.
    fn awaits_sweep(&self) -> bool {
        self.sweep.as_ref().and_then(Sweep::refresh).is_some_and(|refresh| {
            !self.is_explained || self.plan.timed || !refresh.causes.rules_out_change()
        })
    }

    /// If more must be read before the verdict is sure, that is pending from `position`.
    fn judge(
        &mut self,
        finding: Finding,
        position: Lsn,
        verdict: &mut Verdict,
        cx: &mut Context<'_>,
    ) {
        let plan = &*self.plan;
        let is_broken = verdict.count(plan.goal, finding.until);
        let was_violated = verdict.status.is_violated();
        let may_lack_rows = self.withheld.as_ref().is_some_and(|own| own.may_lack_rows(plan, cx));
        let may_have_too_many =
            may_lack_rows && self.withheld.as_ref().is_some_and(|own| own.keeps_gone_rows);
        let is_sure = match (was_violated, is_broken) {
            (_, false) if may_lack_rows && (was_violated || !verdict.status.is_evaluated()) => {
                false
            }
            (false, true) if may_have_too_many && plan.goal != Goal::AtMost(0) => false,
            _ if self.sweep.as_ref().is_some_and(|sweep| sweep.cursor.has_foreign_rows()) => false,
            (_, false) if self.awaits_sweep() => false,
            (false, true) => self.strategy.confirms_break(position),
            // The change that mended this slice may have broken one that the stream did not name.
            (true, false) if finding.until.is_none() && self.schedule.complete().is_some() => {
                self.schedule.want_complete(PendingRefresh::at(position));
                false
            }
            (_, false) | (true, true) => true,
        };
        if is_sure {
            verdict.judge(plan.goal, is_broken, finding, cx);
        }
    }
}
