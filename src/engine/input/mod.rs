//! What the rules are told: the stream with its old values, the remotes' streams, and the clock.

mod clock;
mod intake;
mod old_values;
mod remote;
mod signal;

pub use self::{
    clock::Clock,
    intake::{Intake, StreamCounts, ToRules},
    old_values::{KeptCell, OldValueCounts, OldValues, StreamPlace},
    remote::{Mirror, Passage, Relay, RemoteNews, Remotes},
};
