//! The ways to read a view again: by slices, by witnesses, or in pages.

mod audit;
mod chase;
mod keyed;
mod pager;
mod pages;
mod slices;
mod sweep;
mod witnesses;

pub use self::{
    audit::audit_differences,
    keyed::{Completeness, Keyed, TYPICAL_SLICE},
    pager::{Experience, Pager, Size, Way},
    pages::PageCursor,
    sweep::{Purpose, Sweep, causes_of_any_row},
    witnesses::{Mending, Witnesses},
};
