//! Strategies that judge each commit in turn.

pub mod memory;
pub mod running;
pub mod stream;
