//! What a rule asks of Postgres, when it may ask, and what becomes of the answer.

pub mod awaited;
pub mod budget;
pub mod cost;
pub mod doubts;
pub mod overlap;
pub mod request;
pub mod schedule;
