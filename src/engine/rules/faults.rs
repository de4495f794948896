//! A failed assertion stays with the rule in which it failed.
//!
//! That rule loses its plan, and with it all that it keeps besides its verdict. It is an error until
//! it has been planned and read afresh.

use std::{
    collections::BTreeMap,
    panic::{AssertUnwindSafe, catch_unwind},
};

use crate::rule::RuleId;

pub const FAULT: &str = "pginvariant has failed while watching it; please report this bug";

/// The errors of the rules that have failed, and have yet to lose their plans.
#[derive(Default)]
pub struct Faults(BTreeMap<RuleId, String>);

impl Faults {
    /// `None` if the rule fails in this work, or has just failed in other.
    pub fn guard<T>(&mut self, rule: RuleId, work: impl FnOnce() -> T) -> Option<T> {
        if self.0.contains_key(&rule) {
            return None;
        }
        let panic = match catch_unwind(AssertUnwindSafe(work)) {
            Ok(result) => return Some(result),
            Err(panic) => panic,
        };
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
        self.0.insert(rule, format!("{FAULT}: {text}"));
        None
    }

    pub fn take(&mut self) -> Option<(RuleId, String)> {
        self.0.pop_first()
    }
}
