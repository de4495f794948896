//! What can be said of a query. Each of these is a function of its tree and of the facts.

pub mod equivalences;
pub mod fineness;
pub mod flaws;
pub mod nullability;
pub mod restrictions;
pub mod subject;
pub mod vias;
