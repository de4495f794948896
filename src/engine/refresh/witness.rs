//! Strategy `witness`: a `require` keeps some rows that show it to be true, and is read again once
//! too many of them are in doubt.
//!
//! Under `full` and `poll` its rows have no slices, so any change that can harm it has it read.

use std::sync::Arc;

use super::witnesses::{Mending, Witnesses};
use crate::{
    engine::{
        blame::cause::{Causes, PendingRefresh, Source},
        reads::schedule::Schedule,
        rules::standing::strategy::{Blame, Complete, Context, Strategy, Wanted},
        world::Now,
    },
    filter::Change,
    order::Lsn,
    planner::Plan,
};

pub struct Witness {
    /// Of the rule's one claim, which has no parameters.
    witnesses: Witnesses<()>,
    has_slices: bool,
}

impl Witness {
    pub fn new(plan: Arc<Plan>, threshold: f64) -> Self {
        let has_slices = !plan.axes.is_empty();
        let mut witnesses = Witnesses::new(plan, threshold, Mending::Matters);
        witnesses.add((), Arc::default(), Causes::default());
        witnesses.stop_watching_unread();
        Self { witnesses, has_slices }
    }
}

impl Strategy for Witness {
    fn take_change(
        &mut self,
        occurrence: usize,
        change: &Change<'_>,
        source: &mut Source<'_>,
        _context: &mut Context<'_>,
    ) -> bool {
        self.witnesses.take_change(occurrence, change, source);
        false
    }

    fn pending_since(&self) -> Option<Lsn> {
        self.witnesses.due_since()
    }

    fn pending(&self) -> Option<PendingRefresh> {
        self.witnesses.pending(())
    }

    fn wanted(&mut self, context: &mut Context<'_>, _now: &Now<'_>) -> Wanted {
        if let Some(since) = self.witnesses.due_since() {
            context.schedule.want_complete(PendingRefresh::at(since));
        }
        Wanted::Nothing
    }

    fn begin_complete(&mut self) {
        self.witnesses.begin_reading(&[()]);
    }

    fn finish_complete(&mut self, result: &Complete<'_>, _context: &mut Context<'_>) -> Blame {
        let anywhere = self.witnesses.settle((), result.rows, result.basis);
        self.witnesses.end_reading(&[()], result.basis);
        Blame { anywhere, ..Blame::default() }
    }

    fn requeue(&mut self, _schedule: &mut Schedule) {
        self.witnesses.end_reading(&[()], None);
    }

    fn lists_rows(&self) -> bool {
        false
    }

    fn needs_snapshot(&self) -> bool {
        self.has_slices
    }

    fn doubted_witnesses(&self) -> u64 {
        self.witnesses.doubted()
    }
}
