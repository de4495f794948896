//! Things that have begun, and when each will happen.

use std::{collections::BTreeMap, time::Instant};

pub struct Timeline<Step> {
    /// By when each will happen, and then in the order in which they began.
    steps: BTreeMap<(Instant, u64), Step>,
    begun: u64,
}

impl<Step> Timeline<Step> {
    pub fn new() -> Self {
        Self { steps: BTreeMap::new(), begun: 0 }
    }

    pub fn add(&mut self, at: Instant, step: Step) {
        self.begun += 1;
        self.steps.insert((at, self.begun), step);
    }

    pub fn has(&self, is_wanted: impl Fn(&Step) -> bool) -> bool {
        self.steps.values().any(is_wanted)
    }

    pub fn next_at(&self) -> Option<Instant> {
        self.steps.keys().next().map(|(at, _)| *at)
    }

    pub fn take_due(&mut self, now: Instant) -> Option<Step> {
        Some(self.steps.first_entry().filter(|first| first.key().0 <= now)?.remove())
    }

    pub fn cancel(&mut self, is_unwanted: impl Fn(&Step) -> bool) -> Vec<Step> {
        self.steps.extract_if(.., |_, step| is_unwanted(step)).map(|(_, step)| step).collect()
    }
}
