//! From a rule and the catalog's facts to a plan. No I/O.
//!
//! ```text
//! SQL ─ lower ─▶ algebra ─ passes ─▶ normal form ─ properties ─ physical ─▶ plan
//!                                                      ▲           │
//!                                                      └── split ──┘ if there are no slices
//! ```
//!
//! It picks the fastest strategy that it can prove right. Whatever it does not recognise falls to a
//! slower one with a reason; that is never an error.

#[cfg(test)]
pub mod golden;
mod passes;
mod physical;
mod plan;
mod properties;
mod steps;

pub use self::{
    physical::analysed::Ceiling,
    plan::{
        Axis, LastStep, Occurrence, Plan, Route, StrategyPlan,
        changes::ChangeTest,
        deadlines::{MAX_DUE_ROWS, Search},
        goal::{Goal, MAX_ROWS, MAX_VIEW_BYTES},
        indexes::{IndexKey, WantedIndex},
        judge::{Judge, TypedColumn},
        last_step::digest_of,
        old_values::{KeyColumn, WantedValues},
        pages::{Page, Survey},
        running::{
            Arrangement, Fold, FoldFunction, Kept, KeptRows, KeyPart, Loop, MAX_ROWS_OF_KEY,
            Measure, Nest, Probe, RunningPlan, Slot, SortColumn,
        },
        shown::{Shown, ShownColumn},
        statements::{Inputs, KeyCount, Part, Rendering, Statement},
    },
    steps::{as_written, plan},
};
