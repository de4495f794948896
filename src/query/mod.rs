//! A query as relational algebra, and the ways into and out of that. It knows no strategy, and does
//! no I/O.
//!
//! ```text
//!                                  ┌─ print ─▶ SQL, for Postgres
//! SQL and facts ─ lower ─▶ algebra ┤
//!                                  └─ eval ──▶ a formula, for ourselves
//! ```

pub mod algebra;
pub mod build;
pub mod check;
pub mod equality;
pub mod eval;
pub mod facts;
pub mod foreign;
pub mod lower;
pub mod print;
pub mod purity;
pub mod sources;
pub mod syntax;
mod tokens;
