//! What can be said of a query. Each of these is a function of its tree and of the facts.

pub mod fineness;
pub mod flaws;
pub mod nullability;
pub mod restrictions;
pub mod subject;
pub mod ties;
pub mod vias;
