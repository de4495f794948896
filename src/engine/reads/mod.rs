//! What a rule asks of Postgres, when it may ask, and what becomes of the answer.

mod awaited;
mod budget;
mod commit_queue;
mod cost;
mod failure;
mod late;
mod new_rows;
mod overlap;
mod request;
mod schedule;
mod timers;
mod withheld;

pub use self::{
    awaited::Awaited,
    budget::{Budget, Lanes, UsualTime},
    commit_queue::{BYTES_A_ROW, CommitQueue, MAX_BATCH},
    cost::Cost,
    failure::{BLOCKED_TIMEOUT, Remedy},
    new_rows::NewRows,
    overlap::{Basis, Overlap},
    request::{
        Failure, Found, KnownRows, Outcome, Question, ReadOrder, Reading, Reply, Request, ResultRow,
    },
    schedule::{InFlight, REST_FACTOR, Schedule, Task},
    timers::Timers,
    withheld::{BELIEVED_AFTER, Withheld},
};
