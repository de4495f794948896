//! The ways to keep a standing rule's view up to date.
//!
//! A strategy takes changes and commits, asks for reads, and says how their results change the
//! view. It owns the work that is pending and the work that is being read. It makes no events, and
//! has no timers. Whenever it cannot tell what a change did, it asks the [`Schedule`] for a
//! complete refresh, which every strategy can take.
//!
//! ```text
//! take_change* ─ commit ─▶ wanted ─┬─▶ begin_partial ─ finish_partial ─ next_update*
//!                                  └─▶ begin_complete ─ finish_complete
//! ```
//!
//! After a read that could not run comes `requeue`. After one that failed, the strategy is replaced
//! by a new one.

use std::{sync::Arc, time::Duration};

pub use crate::engine::{blame::Blame, refresh::keyed::TYPICAL_SLICE};
use crate::{
    engine::{
        blame::cause::{Cause, Causes, PendingRefresh, Source, Transaction},
        circuit::{running::Running, stream::Stream},
        reads::{
            overlap::Basis,
            request::{Found, Request, ResultRow},
            schedule::Schedule,
        },
        refresh::{full::Full, keyed::Keyed, witness::Witness},
        verdict::{Replacement, Verdict, ViewRows},
        world::Now,
    },
    filter::Change,
    order::{Lsn, Snapshot},
    planner::{Goal, Plan, StrategyPlan},
    rule::Rule,
    value::Text,
};

/// The strategy that a plan names. It knows nothing of the view until its first complete refresh.
pub fn new(plan: &Arc<Plan>, rule: &Rule) -> Box<dyn Strategy> {
    match (&plan.strategy, plan.goal) {
        (StrategyPlan::Stream { rendered_from }, _) => Box::new(Stream::new(rendered_from)),
        (StrategyPlan::Running(totals), _) => Box::new(Running::new(totals.clone(), plan)),
        (StrategyPlan::Keyed, _) => Box::new(Keyed::default()),
        (StrategyPlan::Witness, _)
        | (StrategyPlan::Full | StrategyPlan::Poll, Goal::AtLeast(_)) => {
            Box::new(Witness::new(plan.clone(), rule.threshold))
        }
        (StrategyPlan::Full | StrategyPlan::Poll, Goal::AtMost(_)) => Box::new(Full::default()),
        (StrategyPlan::Changes(_), _) => unreachable!("a rule on changes keeps no view"),
    }
}

/// What stands in for a strategy that cannot have its view read in pages, while it is.
pub fn sliced() -> Box<dyn Strategy> {
    Box::new(Keyed::default())
}

pub trait Strategy {
    /// Takes a change to one use of a table. Says whether [`Self::commit`] must follow.
    fn take_change(
        &mut self,
        occurrence: usize,
        change: &Change<'_>,
        source: &mut Source<'_>,
        context: &mut Context<'_>,
    ) -> bool;

    fn commit(&mut self, _txn: &mut Transaction, _context: &mut Context<'_>) {}

    /// Any row may have changed.
    fn lose_track(&mut self, refresh: PendingRefresh, schedule: &mut Schedule) {
        schedule.want_complete(refresh);
    }

    /// Time has changed a row of one use of a table, whose first route has these inputs.
    fn take_due_row(
        &mut self,
        _occurrence: usize,
        _inputs: &[Text],
        since: Lsn,
        context: &mut Context<'_>,
    ) {
        self.lose_track(PendingRefresh::at(since), context.schedule);
    }

    /// What a read has said of this row is not believed yet.
    fn read_again(&mut self, _row: &ResultRow, refresh: PendingRefresh, context: &mut Context<'_>) {
        self.lose_track(refresh, context.schedule);
    }

    /// The rows of the view may have other values by now. None has come.
    fn doubt_rows(&mut self, since: Lsn, schedule: &mut Schedule) {
        self.lose_track(PendingRefresh::at(since), schedule);
    }

    /// The oldest commit that waits for a read. This is asked often, and must be cheap.
    fn pending_since(&self) -> Option<Lsn>;

    /// All commits that it has taken, and that neither the view nor the read under way covers.
    fn pending(&self) -> Option<PendingRefresh>;

    /// Adds those commits, as finely as it knows which rows they have touched. A read may have seen
    /// them, although it was not for them.
    fn blame_pending(&self, _plan: &Plan, blame: &mut Blame) {
        self.pending().inspect(|pending| blame.anywhere.merge(&pending.causes));
    }

    /// Whether the partial read under way may take rows out of the view.
    fn replaces_rows(&self, _plan: &Plan, _rows: &ViewRows) -> bool {
        false
    }

    /// The commits that the read under way is for.
    fn causes_in_flight(&self) -> Causes {
        Causes::default()
    }

    /// Says what its pending work needs, having asked for a complete refresh if that is better.
    fn wanted(&mut self, context: &mut Context<'_>, now: &Now<'_>) -> Wanted;

    /// A complete refresh begins, which covers all that is pending.
    fn begin_complete(&mut self);

    /// Gives the commits that it was for.
    fn finish_complete(&mut self, result: &Complete<'_>, context: &mut Context<'_>) -> Blame;

    /// The view is to be read in pages, in turn with its partial reads. False if it cannot go on
    /// meanwhile.
    fn begin_pages(&mut self) -> bool {
        false
    }

    /// A page has replaced some of the view's rows.
    fn note_page(&mut self, _is_last: bool) {
        unreachable!("it takes no pages")
    }

    /// Follows [`Wanted::Partial`]. `None` if it turns out that there is nothing to read, or only
    /// everything.
    fn begin_partial(&mut self, _context: &mut Context<'_>) -> Option<Request> {
        unreachable!("it never wants a partial read")
    }

    /// Says whether the answer makes sense. If so, [`Self::next_update`] follows.
    fn finish_partial(&mut self, _result: Partial<'_>, _context: &mut Context<'_>) -> bool {
        unreachable!("it never wants a partial read")
    }

    /// The next change to the view. Each is applied before the next is asked for.
    fn next_update(&mut self, _rows: &ViewRows) -> Option<Update> {
        None
    }

    /// The read under way could not run. What it was for is pending again.
    fn requeue(&mut self, schedule: &mut Schedule);

    /// The view breaks the rule. A strategy that cannot vouch that its rows were ever there
    /// together says no, and reads them again.
    fn confirms_break(&mut self, _plan: &Plan, _position: Lsn) -> bool {
        true
    }

    /// Whether the view holds the result's rows, and not only their number.
    fn lists_rows(&self) -> bool {
        true
    }

    /// Whether it compares a complete refresh with the stream, which needs the primary's snapshot.
    fn needs_snapshot(&self) -> bool {
        false
    }

    /// Whether it judges each commit in turn just now. A complete refresh would skip some, so an
    /// audit only compares.
    fn sees_every_commit(&self) -> bool {
        false
    }

    /// Whether the read under way should end only once the stream has passed it.
    fn awaits_stream(&self) -> bool {
        false
    }

    /// An audit that only compares begins. It may check what it keeps besides the view.
    fn begin_audit(&mut self) {}

    fn take_audit_differences(&mut self) -> u64 {
        0
    }

    /// What the next monitor needs besides the rows, if it can go on without a complete refresh.
    fn save(&self) -> Option<Saved> {
        None
    }

    fn restore(&mut self, _saved: Saved, _context: &mut Context<'_>) {
        unreachable!("it saves nothing")
    }

    /// Whether the stream should wait for it to work off what it has.
    fn is_congested(&self) -> bool {
        false
    }

    fn doubted_witnesses(&self) -> u64 {
        0
    }
}

/// What a strategy may use of its rule.
pub struct Context<'a> {
    pub plan: &'a Plan,
    pub rows: &'a ViewRows,
    pub schedule: &'a mut Schedule,
}

impl<'a> Context<'a> {
    pub fn new(plan: &'a Plan, verdict: &'a Verdict, schedule: &'a mut Schedule) -> Self {
        Self { plan, rows: verdict.rows(), schedule }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Nothing,
    Partial,
    /// A partial read, and before any complete refresh.
    PartialFirst,
    /// One that finishes the work of the last, and so takes no rest.
    PartialAtOnce,
}

/// The result of a complete refresh.
pub struct Complete<'a> {
    pub rows: &'a [ResultRow],
    /// `None` from a standby.
    pub basis: Option<&'a Basis>,
    /// No row is left out, and each has its values on the axes.
    pub is_whole: bool,
}

/// The result of a partial read.
pub struct Partial<'a> {
    pub found: Vec<Found>,
    pub snapshot: Option<&'a Snapshot>,
    /// Every commit that it has seen has been streamed.
    pub is_passed_by_stream: bool,
    pub took: Duration,
}

pub struct Update {
    pub replacement: Replacement,
    pub moment: Moment,
}

/// When the view was as an update leaves it.
pub enum Moment {
    /// The rows that it replaces were so in the snapshot of the read.
    Read,
    /// All of it was so at some time before the read. The update has all its causes.
    Earlier,
    /// All of it was so after this commit, which made just this change.
    Commit(Cause),
}

#[derive(Clone, Copy)]
pub struct Saved {
    /// Some matching rows are not in the view.
    pub is_partial: bool,
}
