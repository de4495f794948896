//! What the rules are told: the stream with its old values, the remotes' streams, and the clock.

pub mod clock;
pub mod intake;
pub mod old_values;
pub mod remote;
pub mod signal;
