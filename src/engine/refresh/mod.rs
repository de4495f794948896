//! The ways to read a view again: by slices, by witnesses, or in pages.

pub mod audit;
pub mod chase;
pub mod keyed;
pub mod pager;
pub mod pages;
pub mod slices;
pub mod sweep;
pub mod witnesses;
