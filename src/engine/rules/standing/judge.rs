//! Puts the result of a read into a standing rule's view, and lets the verdict turn once that is
//! sure.

use std::{collections::HashSet, time::Duration};

use super::{
    sieve::{
        Sieve, {self},
    },
    strategy::{Blame, Complete, Context, Moment, Partial, Strategy, Update},
};
use crate::{
    engine::{
        blame::cause::{Causes, Commit, PendingRefresh},
        reads::{
            overlap::Basis,
            request::{Reading, Reply, ResultRow},
            schedule::{InFlight, Schedule},
        },
        record::Batch,
        refresh::{
            audit,
            sweep::{Purpose, Sweep},
        },
        verdict::{Finding, Likeness, Replacement, Verdict},
        world::Now,
    },
    order::{Lsn, Timestamp},
    planner::{Goal, Plan},
};

/// All that one judgement needs, borrowed from the rule.
pub struct Judge<'a> {
    pub name: &'a str,
    pub plan: &'a Plan,
    pub strategy: &'a mut dyn Strategy,
    pub schedule: &'a mut Schedule,
    pub footing: &'a mut Footing,
    pub sweep: &'a mut Option<Sweep>,
    pub sieve: Option<&'a mut Sieve>,
    /// Time alone may have changed the rows that were read.
    pub blames_clock: bool,
    pub verdict: &'a mut Verdict,
    pub now: &'a Now<'a>,
    pub batch: &'a mut Batch,
}

/// What we know of the view, besides its rows.
#[derive(Default)]
pub struct Footing {
    /// The strategy has begun from a complete refresh, or from the last monitor's rows.
    pub is_loaded: bool,
    /// The commits that this has included. `None` if it ran on a standby.
    pub basis: Option<Basis>,
    /// When it was read. A commit that it has missed may be older than some that it has seen.
    pub loaded_at: Timestamp,
    /// Wherever the view differs from the tables, a commit that we have noted is to blame.
    pub is_explained: bool,
    /// A complete refresh has ended under this plan, well or badly.
    pub has_tried: bool,
    /// The strategy is not the plan's own, which cannot go on during a sweep.
    pub has_stand_in: bool,
    /// A commit that became visible late has yet to be read, and no stream will name it again.
    pub owes_late_commit: bool,
}

/// A page has more rows than the view can hold.
pub struct DoesNotFit;

impl Judge<'_> {
    /// Adds to the commits that a read was for all others that it may have seen.
    fn blame_for(&self, reading: &Reading, mut blame: Blame) -> Blame {
        self.strategy.blame_pending(self.plan, &mut blame);
        for refresh in self.schedule.complete().into_iter().chain(self.swept_refresh()) {
            blame.anywhere.merge(&refresh.causes);
        }
        if !self.footing.is_explained || !self.schedule.can_tell_blame(reading, self.plan, self.now)
        {
            blame.anywhere.doubt();
        }
        blame.includes_clock = self.blames_clock;
        blame.seen_by(reading.snapshot.as_deref())
    }

    /// Across databases, the commits that came during the read, if every stream has given them all.
    fn touches(&self) -> Option<Blame> {
        (self.sieve.is_some() && self.now.streams_have_passed && !self.schedule.has_parked()).then(
            || {
                let mut touches = Blame::default();
                self.strategy.blame_pending(self.plan, &mut touches);
                self.schedule.complete().inspect(|refresh| touches.anywhere.merge(&refresh.causes));
                touches
            },
        )
    }

    /// Takes out of the replacement what may never have been true, and has it read again. `blame`
    /// has the commits that the read was for.
    fn sift(
        &mut self,
        replacement: &mut Replacement,
        touches: Option<&Blame>,
        blame: &Blame,
        since: Lsn,
    ) {
        let Some(sieve) = &mut self.sieve else { return };
        let reading = sieve::Reading { plan: self.plan, touches, since, now: self.now };
        let view = (self.verdict.rows(), self.footing.is_explained);
        for (row, mut refresh) in sieve.sift(replacement, view, &reading) {
            refresh.causes.merge(&blame.of(&row, self.plan));
            let mut context = Context::new(self.plan, self.verdict, self.schedule);
            self.strategy.read_again(&row, refresh, &mut context);
        }
    }

    /// The same for a complete result. Says whether it may be taken at all.
    fn sift_complete(
        &mut self,
        reading: &mut Reading,
        touches: Option<&Blame>,
        blame: &Blame,
        since: Lsn,
    ) -> bool {
        let is_listed = self.strategy.lists_rows() && reading.is_whole();
        let (Some(sieve), Reply::Complete { rows, total }) = (&mut self.sieve, &mut reading.reply)
        else {
            return true;
        };
        if !is_listed {
            let is_broken = !self.plan.goal.is_met_by((*total).max(rows.len() as u64));
            let was_broken =
                self.verdict.row_count().is_some_and(|count| !self.plan.goal.is_met_by(count));
            let reading = sieve::Reading { plan: self.plan, touches, since, now: self.now };
            let is_turn = is_broken != was_broken && (is_broken || self.verdict.is_violated());
            let pending = is_turn.then(|| sieve.withhold_turn(is_broken, &reading)).flatten();
            sieve.note_withholding(false, self.now);
            let Some(since) = pending else { return true };
            // The strategy goes on from this result, and so overlooks commits that only confirm it.
            let mut causes = blame.of_all_rows();
            causes.doubt();
            self.schedule.want_complete(PendingRefresh { since, causes });
            return false;
        }
        let mut replacement = Replacement {
            old: self.verdict.rows().iter().map(|(id, _)| (id, Causes::default())).collect(),
            new: rows.drain(..).map(|row| (row, Causes::default())).collect(),
        };
        self.sift(&mut replacement, touches, blame, since);
        let kept = self.verdict.rows().iter().filter(|(id, _)| !replacement.old.contains_key(id));
        rows.extend(kept.map(|(_, row)| row.clone()));
        rows.extend(replacement.new.into_iter().map(|(row, _)| row));
        *total = rows.len() as u64;
        true
    }

    /// Ends a read that was for all that was in doubt.
    fn end_sifting(&mut self) {
        let Some(sieve) = &mut self.sieve else { return };
        sieve.doubts.forget_unfound();
        sieve.doubts.end_read();
        if sieve.doubts.are_stubborn() {
            self.schedule.pause_for_doubts(self.plan, self.now.instant);
        }
    }

    /// The refresh that is being read in pages.
    fn swept_refresh(&self) -> Option<&PendingRefresh> {
        self.sweep.as_ref()?.purpose.refresh()
    }

    /// Whether the view may be wrong anywhere until the sweep ends. After a restart it is not: the
    /// stream names all that has changed since the rows were stored.
    fn awaits_sweep(&self) -> bool {
        self.swept_refresh().is_some_and(|refresh| {
            !self.footing.is_explained || self.plan.timed || !refresh.causes.rules_out_change()
        })
    }

    /// Counts, and logs, what a complete result has that the view should have had too.
    fn audit(&mut self, reading: &Reading, blame: &Blame) -> u64 {
        let read = reading.reply.complete_rows();
        let differences = match self.plan.goal {
            _ if !reading.is_whole() => 0,
            Goal::AtMost(_) => audit::differences(
                self.verdict.rows().iter().map(|(_, row)| row),
                read.iter(),
                blame,
                self.plan,
            ),
            // Only some of its rows are kept, so only the verdict can be compared.
            goal @ Goal::AtLeast(_) => {
                let was_met = goal.is_met_by(self.verdict.row_count().unwrap_or(0));
                let differs = was_met != goal.is_met_by(read.len() as u64);
                u64::from(differs && blame.of_all_rows().rules_out_change())
            }
        };
        self.verdict.status.note_audit_differences(self.name, differences);
        differences
    }

    /// Only compares a complete result with the view, and says whether they agree.
    pub fn compare(&mut self, reading: &Reading) -> bool {
        let blame = self.blame_for(reading, Blame::default());
        self.audit(reading, &blame) == 0
    }

    pub fn take_complete(
        &mut self,
        mut reading: Reading,
        finding: Finding,
        flight: &InFlight,
        is_audit: bool,
    ) {
        let touches = self.touches();
        let basis = reading.snapshot.clone().map(Basis::of);
        let is_whole = reading.is_whole();
        let result =
            Complete { rows: reading.reply.complete_rows(), basis: basis.as_ref(), is_whole };
        let mut context = Context::new(self.plan, self.verdict, self.schedule);
        let mut blame = self.strategy.finish_complete(&result, &mut context);
        blame.anywhere.merge(&finding.causes);
        let mut blame = self.blame_for(&reading, blame);
        if is_audit {
            self.audit(&reading, &blame);
        }
        let is_taken = self.sift_complete(&mut reading, touches.as_ref(), &blame, flight.since);
        self.end_sifting();
        if !is_taken {
            return;
        }

        let was_touched = |row: &ResultRow| !blame.of(row, self.plan).is_empty();
        if self.verdict.restart_interrupted_waits(!blame.is_empty(), was_touched) {
            blame.anywhere.doubt();
        }
        self.verdict.status.recover(self.batch);
        let (rows, total) = reading.reply.into_complete();
        if !is_whole {
            self.verdict.compare_rows_by(Likeness::Unknown);
        }
        if self.strategy.lists_rows() {
            let others = flight.with_moves_seen_before(blame.of_all_rows());
            let conclude = blame.to_conclude(self.plan, &others);
            self.verdict.replace_all(
                rows,
                total,
                |row| conclude(row, Causes::default()),
                reading.at,
            );
        } else {
            self.verdict.replace_all_by_count(rows.len() as u64);
        }
        *self.footing = Footing {
            is_loaded: true,
            basis,
            loaded_at: reading.at,
            is_explained: is_whole,
            has_tried: true,
            ..*self.footing
        };
        self.judge(Finding { causes: blame.of_all_rows().concluded(), ..finding }, flight.since);
    }

    /// Fails with what is left unread, if the answer does not fit the strategy or the view.
    pub fn take_partial(
        &mut self,
        mut reading: Reading,
        took: Duration,
        causes: Causes,
        flight: &InFlight,
    ) -> Result<(), PendingRefresh> {
        let mut unread = PendingRefresh { since: flight.since, causes };
        let found =
            std::mem::replace(&mut reading.reply, Reply::ForInputs(Vec::new())).into_found();
        let snapshot = reading.snapshot.as_deref();
        let is_passed_by_stream = reading.lsn <= self.now.streamed;
        let result = Partial { found, snapshot, is_passed_by_stream, took };
        let mut context = Context::new(self.plan, self.verdict, self.schedule);
        if reading.is_cut_short || !self.strategy.finish_partial(result, &mut context) {
            return Err(unread);
        }
        while let Some(Update { mut replacement, moment }) =
            self.strategy.next_update(self.verdict.rows())
        {
            let finding = match &moment {
                Moment::Commit(commit) => {
                    unread.causes = replacement.causes();
                    unread.causes.add(commit);
                    self.pass_time_up_to(commit);
                    let causes = unread.causes.clone();
                    let at = commit.time.latest.max(self.footing.loaded_at);
                    Finding { at, until: Some(commit.time.earliest), causes }
                }
                Moment::Earlier => {
                    unread.causes = replacement.causes();
                    let others = flight.with_moves_seen_before(replacement.causes());
                    self.conclude_blame(&mut replacement, &Blame::default(), &others);
                    Finding { at: reading.at, until: None, causes: replacement.causes() }
                }
                Moment::Read => {
                    self.follow_moves(&mut replacement, &reading);
                    self.sweep.iter_mut().for_each(|sweep| sweep.confirm(&mut replacement));
                    self.sift(
                        &mut replacement,
                        self.touches().as_ref(),
                        &Blame::default(),
                        flight.since,
                    );
                    self.end_sifting();
                    if !replacement.is_empty() {
                        let blame = self.blame_for(&reading, Blame::default());
                        let others = unread.causes.seen_by(reading.snapshot.as_deref());
                        let others = flight.with_moves_seen_before(others);
                        self.conclude_blame(&mut replacement, &blame, &others);
                    }
                    // The other slices are only known to be as they were when this read began.
                    let are_known = self.schedule.complete().is_none()
                        && self.swept_refresh().is_none()
                        && !self.plan.timed;
                    let until = are_known.then_some(flight.stream_time);
                    Finding { at: reading.at, until, causes: Causes::default() }
                }
            };
            let is_forbid = matches!(self.plan.goal, Goal::AtMost(_));
            if is_forbid && !self.verdict.rows().has_room_for(&replacement) {
                return Err(unread);
            }
            self.verdict.replace(replacement, finding.at);
            self.judge(finding, flight.since);
            if let (Some(basis), Moment::Commit(commit)) = (&mut self.footing.basis, moment) {
                basis.applied_up_to = commit.lsn;
            }
        }
        Ok(())
    }

    /// A read may see a row in the slice that it has moved to, before the slice that it has left is
    /// read. That is the stored row, and no second one.
    fn follow_moves(&self, Replacement { old, new }: &mut Replacement, reading: &Reading) {
        if new.is_empty() || self.plan.keys_fix_slices || !self.plan.has_key || self.sieve.is_some()
        {
            return;
        }
        let rows = self.verdict.rows();
        let mut arrived: HashSet<&str> = new.iter().map(|(row, _)| &*row.data).collect();
        old.keys().filter_map(|&id| rows.get(id)).for_each(|row| _ = arrived.remove(&*row.data));
        let touched = self.blame_for(reading, Blame::default()).by_slice;
        for id in touched.keys().flat_map(|(axis, key)| rows.in_slice(*axis, key)) {
            if rows.get(id).is_some_and(|row| arrived.remove(&*row.data)) {
                old.insert(id, Causes::default());
            }
        }
    }

    /// After the last page the sweep is over, and is given back.
    pub fn take_page(
        &mut self,
        reading: Reading,
        flight: &InFlight,
    ) -> Result<Option<Sweep>, DoesNotFit> {
        let blame = self.blame_for(&reading, Blame::default());
        let sweep = self.sweep.as_mut().expect("only a sweep has pages");
        let is_last = sweep.pager.is_at_last_page();
        if !reading.is_whole() {
            return Err(DoesNotFit);
        }
        let rows = self.verdict.rows();
        let mut replacement = sweep.replacement(reading.reply.into_complete().0, rows, self.plan);
        let will_be_read = |row: &ResultRow| blame.names(row, self.plan);
        let left = is_last.then(|| sweep.remove_unconfirmed(&mut replacement, rows, will_be_read));
        let until = sweep.began_at.filter(|_| left.as_ref().is_some_and(Vec::is_empty));
        // Whoever waits for the sweep must now wait for that read, which may be for later commits.
        if let Some(refresh) = sweep.purpose.refresh() {
            let mut context = Context::new(self.plan, self.verdict, self.schedule);
            for row in left.iter().flatten() {
                self.strategy.read_again(row, refresh.clone(), &mut context);
            }
        }
        if sweep.purpose.refresh().is_none() {
            let kept = replacement.old.keys().filter_map(|&id| rows.get(id));
            let read = replacement.new.iter().map(|(row, _)| row);
            let differences = audit::differences(kept, read, &blame, self.plan);
            sweep.has_found_differences |= differences > 0;
            self.verdict.status.note_audit_differences(self.name, differences);
        }
        if matches!(sweep.purpose, Purpose::Compare) {
            return Ok(self.sweep.take_if(|_| is_last));
        }

        if !self.verdict.rows().has_room_for(&replacement) {
            return Err(DoesNotFit);
        }
        self.sift(&mut replacement, self.touches().as_ref(), &blame, flight.since);
        self.conclude_blame(&mut replacement, &blame, &Causes::default());
        self.verdict.replace(replacement, reading.at);
        self.strategy.note_page(is_last);
        let ended = self.sweep.take_if(|_| is_last);
        if is_last {
            self.verdict.status.recover(self.batch);
            self.footing.is_explained = true;
            self.footing.has_tried = true;
        }
        // A rule that comes to rest lets its waits run out by the stream's time.
        let until = until.filter(|_| self.plan.timed || self.schedule.complete().is_some());
        self.judge(Finding { at: reading.at, until, causes: Causes::default() }, flight.since);
        Ok(ended)
    }

    /// Gives each row all the other commits that may have changed it.
    fn conclude_blame(
        &self,
        Replacement { old, new }: &mut Replacement,
        blame: &Blame,
        others: &Causes,
    ) {
        let conclude = blame.to_conclude(self.plan, others);
        let rows = self.verdict.rows();
        let old = old.iter_mut().filter_map(|(id, causes)| Some((rows.get(*id)?, causes)));
        for (row, causes) in old.chain(new.iter_mut().map(|(row, causes)| (&*row, causes))) {
            *causes = conclude(row, std::mem::take(causes));
        }
    }

    /// The view was true up to this commit, so a wait may have run out before it.
    fn pass_time_up_to(&mut self, commit: &Commit) {
        let until = commit.time.earliest;
        if let Some(deadline) = self.verdict.deadline().filter(|deadline| *deadline <= until) {
            self.pass_deadline(deadline, until);
        }
    }

    /// A wait has run out, and the view is known to have been true `until` after that.
    pub fn pass_deadline(&mut self, deadline: Timestamp, until: Timestamp) {
        let finding = Finding { at: deadline, until: Some(until), causes: Causes::default() };
        self.judge(finding, self.now.position);
    }

    /// If more must be read before the verdict is sure, that is pending from `position`.
    fn judge(&mut self, finding: Finding, position: Lsn) {
        let is_broken = self.verdict.count(self.plan.goal, finding.until);
        let sieve = self.sieve.as_ref();
        let has_bound = self.plan.goal != Goal::AtMost(0);
        let is_sure = match (self.verdict.is_violated(), is_broken) {
            (was_violated, false)
                if (was_violated || !self.verdict.status.is_evaluated())
                    && sieve.is_some_and(|sieve| sieve.may_lack_rows(self.plan, self.now)) =>
            {
                false
            }
            (false, true)
                if has_bound
                    && sieve.is_some_and(|own| own.may_have_too_many_rows(self.plan, self.now)) =>
            {
                false
            }
            _ if self.sweep.as_ref().is_some_and(Sweep::has_foreign_rows) => false,
            (_, false) if self.awaits_sweep() => false,
            (false, true) => self.strategy.confirms_break(self.plan, position),
            // The change that mended this slice may have broken one that the stream did not name.
            (true, false) if finding.until.is_none() && self.schedule.complete().is_some() => {
                self.schedule.want_complete(PendingRefresh::at(position));
                false
            }
            (_, false) | (true, true) => true,
        };
        if is_sure {
            self.verdict.judge(self.plan.goal, is_broken, finding, self.now.instant, self.batch);
        }
    }
}
