//! Strategies `full` and `poll`, for a `forbid`: any relevant change has the whole query run again.

use crate::{
    engine::{
        blame::cause::{PendingRefresh, Source},
        reads::schedule::Schedule,
        rules::standing::strategy::{Blame, Complete, Context, Strategy, Wanted},
        world::Now,
    },
    filter::Change,
    order::Lsn,
};

#[derive(Default)]
pub struct Full {
    /// Changes that can only have removed rows. They need no read if there were none.
    removals: Option<PendingRefresh>,
    /// The view is the result of the last read, and no other is under way.
    is_settled: bool,
}

impl Strategy for Full {
    fn take_change(
        &mut self,
        occurrence: usize,
        change: &Change<'_>,
        source: &mut Source<'_>,
        context: &mut Context<'_>,
    ) -> bool {
        let occurrence = &context.plan.occurrences[occurrence];
        for (_, is_new, _) in change.relevant(occurrence) {
            if occurrence.polarity.may_add(is_new) {
                context.schedule.want_complete(PendingRefresh::of(source.cause()));
            } else if !(self.is_settled && context.rows.is_empty()) {
                PendingRefresh::of(source.cause()).add_to(&mut self.removals);
            }
        }
        false
    }

    fn pending_since(&self) -> Option<Lsn> {
        self.removals.as_ref().map(|removals| removals.since)
    }

    fn pending(&self) -> Option<PendingRefresh> {
        self.removals.clone()
    }

    fn wanted(&mut self, context: &mut Context<'_>, _now: &Now<'_>) -> Wanted {
        if let Some(removals) = self.removals.take()
            && !(self.is_settled && context.rows.is_empty())
        {
            context.schedule.want_complete(removals);
        }
        Wanted::Nothing
    }

    fn begin_complete(&mut self) {
        self.is_settled = false;
    }

    fn finish_complete(&mut self, _result: &Complete<'_>, _context: &mut Context<'_>) -> Blame {
        self.is_settled = true;
        Blame::default()
    }

    fn requeue(&mut self, _schedule: &mut Schedule) {}
}
