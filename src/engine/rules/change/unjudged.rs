//! The commits that a rule on changes has yet to finish with. A change that our own formula cannot
//! clear waits here, until Postgres has judged it.

use std::{collections::BTreeSet, sync::Arc};

use super::screening::Submission;
use crate::{
    engine::{
        blame::{Cause, Causes},
        reads::{CommitQueue, Found, MAX_BATCH, Question, Request},
    },
    order::{Oid, Xid},
    planner::{MAX_ROWS, MAX_VIEW_BYTES, Statement},
};

/// After so many changes in a row on which the condition has failed, batches are no longer halved
/// to find the others.
const MAX_FAILURES: u32 = 32;
const HAS_LEFT: &str = "a table was changed that has been detached, renamed or dropped, and the \
    stream does not say which came first";

pub struct Unjudged {
    pub queue: CommitQueue<Case, Suspect>,
    batch_size: usize,
    failures: u32,
    /// The size of the rows in all cases.
    found: RowsSize,
}

/// What has been found of one commit.
pub struct Case {
    pub commit: Cause,
    /// The forbidden changes: each with its place in the transaction, and its result row.
    pub rows: Vec<(u64, Arc<str>)>,
    /// How many more there was no room for.
    pub unlisted: u64,
    pub causes: Causes,
    /// Why some change of it could not be judged.
    pub gap: Option<String>,
    /// The tables of such changes that are not in the plan, and so may be none of the rule's.
    pub unjudged_strangers: BTreeSet<Oid>,
}

/// A change that may be forbidden.
pub struct Suspect {
    cause: Cause,
    /// Its place among the changes of its transaction.
    number: u64,
    statement: Arc<str>,
    /// Its table, if that was not in the rule's plan.
    stranger: Option<Oid>,
}

#[derive(Clone, Copy, Default)]
pub struct RowsSize {
    pub rows: usize,
    pub bytes: usize,
}

impl RowsSize {
    fn has_room_beside(self, other: Self) -> bool {
        self.rows + other.rows < MAX_ROWS && self.bytes + other.bytes < MAX_VIEW_BYTES
    }
}

impl Case {
    fn leave_unjudged(&mut self, why: &str, stranger: Option<Oid>) {
        match stranger {
            Some(table) => _ = self.unjudged_strangers.insert(table),
            None => _ = self.gap.get_or_insert_with(|| why.into()),
        }
    }
}

impl Default for Unjudged {
    fn default() -> Self {
        Self {
            queue: CommitQueue::default(),
            batch_size: MAX_BATCH,
            failures: 0,
            found: RowsSize::default(),
        }
    }
}

impl Unjudged {
    /// Whether one more row could be listed, besides those that are and all that may yet be.
    pub fn has_room(&self, listed: RowsSize) -> bool {
        RowsSize { rows: listed.rows + self.queue.unanswered().len(), ..listed }
            .has_room_beside(self.found)
    }

    /// The case of the transaction that is being streamed.
    pub fn open_case(&mut self, cause: &Cause) -> &mut Case {
        self.queue.open(|| Case {
            commit: cause.clone(),
            rows: Vec::new(),
            unlisted: 0,
            causes: Causes::default(),
            gap: None,
            unjudged_strangers: BTreeSet::new(),
        })
    }

    /// Takes a change's values for Postgres to judge, or why there are none.
    pub fn add(
        &mut self,
        submission: Result<Submission, &str>,
        cause: &Cause,
        number: u64,
        stranger: Option<Oid>,
    ) {
        let case = self.open_case(cause);
        match submission {
            Ok(Submission { statement, inputs }) => {
                self.queue.ask(
                    Some(inputs),
                    Suspect { cause: cause.clone(), number, statement, stranger },
                );
            }
            Err(why) => case.leave_unjudged(why, stranger),
        }
    }

    /// Asks about the oldest changes. Whether a stranger is a partition shows only in a snapshot
    /// that sees the commit which wrote to it, since that may also have made it.
    pub fn request(&mut self) -> Option<Request> {
        let statement = self.queue.unanswered().next()?.statement.clone();
        let inputs =
            self.queue.begin_read(self.batch_size, |own| Arc::ptr_eq(&own.statement, &statement));
        let asked = self.queue.unanswered().take(inputs.len());
        let mut awaits: Vec<Xid> =
            asked.filter(|own| own.stranger.is_some()).map(|own| own.cause.xid).collect();
        awaits.dedup();
        let question =
            Question::ForInputs { statement: Statement::Judge(statement), lists: vec![inputs] };
        Some(Request { awaits, ..Request::new(question) })
    }

    pub fn take_answer(&mut self, found: Vec<Found>, listed: RowsSize) {
        self.queue.end_read(found, |case, suspect, found| match found.map(|found| found.row) {
            None => {}
            Some(None) => case.leave_unjudged(HAS_LEFT, suspect.stranger),
            Some(Some(row)) => {
                case.causes.add(&suspect.cause);
                if self.found.has_room_beside(listed) {
                    self.found.rows += 1;
                    self.found.bytes += row.data.len();
                    case.rows.push((suspect.number, row.data));
                } else {
                    case.unlisted += 1;
                }
            }
        });
        self.failures = 0;
        self.batch_size = (self.batch_size * 2).min(MAX_BATCH);
    }

    /// The values of some of the changes that were asked about have made the condition fail.
    pub fn take_failure(&mut self, why: &str) {
        if self.queue.in_flight() > 1 && self.failures < MAX_FAILURES {
            self.batch_size = self.queue.in_flight() / 2;
            return;
        }
        self.give_up_batch(why);
        self.failures += 1;
        if self.failures >= MAX_FAILURES {
            self.batch_size = MAX_BATCH;
        }
    }

    pub fn give_up_batch(&mut self, why: &str) {
        self.queue
            .end_read(Vec::new(), |case, suspect, _| case.leave_unjudged(why, suspect.stranger));
    }

    /// The oldest commit, once all of its changes have been judged.
    pub fn take_decided(&mut self) -> Option<Case> {
        let case = self.queue.pop()?;
        self.found.rows -= case.rows.len();
        self.found.bytes -= case.rows.iter().map(|(_, data)| data.len()).sum::<usize>();
        Some(case)
    }
}
