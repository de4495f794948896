//! What a rule asks of Postgres, when it may ask, and what becomes of the answer.

pub mod awaited;
pub mod budget;
pub mod commit_queue;
pub mod cost;
pub mod failure;
pub mod late;
pub mod overlap;
pub mod request;
pub mod schedule;
pub mod timers;
pub mod withheld;
