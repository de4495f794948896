//! The commits that a rule on changes has yet to finish with, in the order of the stream.
//!
//! A change that our own formula cannot clear waits here until Postgres has judged it. A commit is
//! handed on only as a whole, so that a restart judges it again from its beginning or not at all.

use std::{
    collections::{BTreeSet, VecDeque},
    sync::Arc,
};

use super::screening::Submission;
use crate::{
    engine::{
        blame::cause::{Cause, Causes},
        reads::request::{Found, Question, Request},
    },
    order::{Lsn, Oid, Xid},
    planner::{Inputs, MAX_ROWS, MAX_VIEW_BYTES, Statement},
};

const MAX_BATCH: usize = 5_000;
/// Far enough below what one answer may have that none is ever cut short.
const MAX_BATCH_BYTES: usize = 1 << 20;
/// What a value takes besides its text: its name in the result row, for one.
const BYTES_A_VALUE: usize = 80;
/// With more than this waiting, the stream is asked to wait.
const CONGESTED_BYTES: usize = 8 << 20;
/// After so many changes in a row on which the condition has failed, batches are no longer halved
/// to find the others.
const MAX_FAILURES: u32 = 32;
const HAS_LEFT: &str = "a table was changed that has been detached, renamed or dropped, and the \
     stream does not say which came first";

pub struct Docket {
    cases: VecDeque<Case>,
    candidates: VecDeque<Candidate>,
    candidate_bytes: usize,
    /// How many of them the read under way is for.
    in_flight: usize,
    batch_size: usize,
    failures: u32,
    /// Of the rows in all cases.
    found: Size,
}

/// One commit.
pub struct Case {
    pub commit: Cause,
    /// The forbidden changes: each with its place in the transaction, and its result row.
    pub rows: Vec<(u64, Arc<str>)>,
    /// Those for which there was no room.
    pub unlisted: u64,
    pub causes: Causes,
    /// Why some change of it could not be judged.
    pub doubt: Option<String>,
    /// The same, of the changes to tables that may be none of the rule's.
    pub unjudged_strangers: BTreeSet<Oid>,
    waiting: usize,
    is_whole: bool,
}

struct Candidate {
    cause: Cause,
    /// Its place among the changes of its transaction.
    number: u64,
    statement: Arc<str>,
    inputs: Inputs,
    /// Its table, if that was not in the rule's plan.
    stranger: Option<Oid>,
}

#[derive(Clone, Copy, Default)]
pub struct Size {
    pub rows: usize,
    pub bytes: usize,
}

impl Case {
    fn leave_unjudged(&mut self, why: &str, stranger: Option<Oid>) {
        match stranger {
            Some(table) => _ = self.unjudged_strangers.insert(table),
            None => _ = self.doubt.get_or_insert_with(|| why.into()),
        }
    }
}

impl Candidate {
    fn bytes(&self) -> usize {
        self.inputs.iter().map(|value| BYTES_A_VALUE + value.as_deref().map_or(0, str::len)).sum()
    }
}

impl Default for Docket {
    fn default() -> Self {
        Self {
            cases: VecDeque::new(),
            candidates: VecDeque::new(),
            candidate_bytes: 0,
            in_flight: 0,
            batch_size: MAX_BATCH,
            failures: 0,
            found: Size::default(),
        }
    }
}

impl Docket {
    pub fn pending_since(&self) -> Option<Lsn> {
        self.cases.front().map(|case| case.commit.lsn)
    }

    pub fn is_congested(&self) -> bool {
        self.candidate_bytes > CONGESTED_BYTES
    }

    pub fn has_candidates(&self) -> bool {
        !self.candidates.is_empty()
    }

    /// Whether one more row could be listed, besides those that are and all that may yet be.
    pub fn has_room(&self, listed: Size) -> bool {
        listed.rows + self.found.rows + self.candidates.len() < MAX_ROWS
            && listed.bytes + self.found.bytes < MAX_VIEW_BYTES
    }

    /// That of the transaction that is being streamed.
    pub fn open_case(&mut self, cause: &Cause) -> &mut Case {
        if self.cases.back().is_none_or(|case| case.is_whole) {
            self.cases.push_back(Case {
                commit: cause.clone(),
                rows: Vec::new(),
                unlisted: 0,
                causes: Causes::default(),
                doubt: None,
                unjudged_strangers: BTreeSet::new(),
                waiting: 0,
                is_whole: false,
            });
        }
        self.cases.back_mut().expect("there is one now")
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
                case.waiting += 1;
                let candidate =
                    Candidate { cause: cause.clone(), number, statement, inputs, stranger };
                self.candidate_bytes += candidate.bytes();
                self.candidates.push_back(candidate);
            }
            Err(why) => case.leave_unjudged(why, stranger),
        }
    }

    pub fn commit(&mut self) {
        self.cases.back_mut().into_iter().for_each(|case| case.is_whole = true);
    }

    /// Asks about the oldest candidates. Whether a stranger is a partition shows only in a snapshot
    /// that sees the commit which wrote to it, since that may also have made it.
    pub fn request(&mut self) -> Option<Request> {
        let statement = self.candidates.front()?.statement.clone();
        let mut bytes = 0;
        let fits = |candidate: &&Candidate| {
            let has_room = bytes == 0 || bytes + candidate.bytes() <= MAX_BATCH_BYTES;
            bytes += candidate.bytes();
            has_room && Arc::ptr_eq(&candidate.statement, &statement)
        };
        let batch = self.candidates.iter().take(self.batch_size).take_while(fits);
        let inputs: Vec<Inputs> = batch.map(|candidate| candidate.inputs.clone()).collect();
        self.in_flight = inputs.len();
        let asked = self.candidates.iter().take(self.in_flight);
        let mut awaits: Vec<Xid> =
            asked.filter(|own| own.stranger.is_some()).map(|own| own.cause.xid).collect();
        awaits.dedup();
        let statement = Statement::Judge(statement);
        let question = Question::ForInputs { statement, lists: vec![inputs] };
        Some(Request { awaits, ..Request::new(question) })
    }

    pub fn take_answer(&mut self, found: Vec<Found>, listed: Size) {
        let mut answers = vec![None; self.in_flight];
        for Found { input, row, .. } in found {
            answers[input] = Some(row.map(|row| row.data).ok_or(HAS_LEFT));
        }
        for answer in answers {
            let has_room = listed.rows + self.found.rows < MAX_ROWS
                && listed.bytes + self.found.bytes < MAX_VIEW_BYTES;
            let (candidate, at) = self.take_candidate();
            let case = &mut self.cases[at];
            let data = match answer {
                None => continue,
                Some(Err(why)) => {
                    case.leave_unjudged(why, candidate.stranger);
                    continue;
                }
                Some(Ok(data)) => data,
            };
            case.causes.add(&candidate.cause);
            if has_room {
                self.found.rows += 1;
                self.found.bytes += data.len();
                case.rows.push((candidate.number, data));
            } else {
                case.unlisted += 1;
            }
        }
        self.failures = 0;
        self.batch_size = (self.batch_size * 2).min(MAX_BATCH);
    }

    /// The values of some of the changes that were asked about have made the condition fail.
    pub fn take_failure(&mut self, why: &str) {
        if self.in_flight > 1 && self.failures < MAX_FAILURES {
            self.batch_size = self.in_flight / 2;
            return;
        }
        self.give_up_batch(why);
        self.failures += 1;
        if self.failures >= MAX_FAILURES {
            self.batch_size = MAX_BATCH;
        }
    }

    pub fn give_up_batch(&mut self, why: &str) {
        for _ in 0..self.in_flight {
            let (candidate, at) = self.take_candidate();
            self.cases[at].leave_unjudged(why, candidate.stranger);
        }
    }

    /// The oldest, with the position of its case.
    fn take_candidate(&mut self) -> (Candidate, usize) {
        let candidate = self.candidates.pop_front().expect("it was asked about");
        let at = self.cases.partition_point(|case| case.commit.lsn < candidate.cause.lsn);
        self.cases[at].waiting -= 1;
        self.candidate_bytes -= candidate.bytes();
        (candidate, at)
    }

    /// The oldest commit, once all of its changes have been judged.
    pub fn take_decided(&mut self) -> Option<Case> {
        let case = self.cases.pop_front_if(|case| case.is_whole && case.waiting == 0)?;
        self.found.rows -= case.rows.len();
        self.found.bytes -= case.rows.iter().map(|(_, data)| data.len()).sum::<usize>();
        Some(case)
    }
}
