//! Makes a plan from a normalized query and its properties.

pub mod analysed;
pub mod changes;
pub mod deadlines;
mod gather;
mod indexes;
mod moves;
mod narrow;
mod pages;
mod prefetch;
pub mod reasons;
mod routes;
mod running;
pub mod split;
pub mod strategy;
mod writer;
