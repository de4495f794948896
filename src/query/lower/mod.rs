//! From pg_query's syntax tree to the algebra, with views and CTEs written out where they are used.
//!
//! The text is what Postgres printed, so it is regular: no `*`, no `BETWEEN`, no `NATURAL`.
//! Whatever is not recognised here is [`Unsupported`], never skipped: a missed table would be a
//! missed violation.
//!
//! ```sql
//! SELECT * FROM room WHERE price BETWEEN 1 AND 30
//! ```
//!
//! This arrives as `SELECT room.id, room.price FROM public.room WHERE room.price >= 1 AND
//! room.price <= 30`.

mod clauses;
mod expr;
mod parse;
mod query;
mod row_key;
mod scope;
mod unions;

pub use self::{
    parse::Unsupported,
    query::{Lowered, lower, lower_assertion},
};
