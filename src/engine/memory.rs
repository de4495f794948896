//! The one `--memory` that all rules share, for what they keep to spare reads and for the work that
//! waits.
//!
//! What is kept gives way: it is evicted until the whole fits. What waits cannot be evicted, and may
//! take half. Past that, a rule with much waiting gives it up for a complete refresh.

use std::{cell::Cell, rc::Rc};

use crate::value::Text;

/// What an allocation takes besides its contents, about.
pub const OVERHEAD: usize = 24;
/// So much may wait however small the limit is, or no rule could follow a busy moment.
const ALWAYS_MAY_WAIT: usize = 4 << 20;
/// A rule with less than this waiting is not the one that should give up.
const LITTLE: usize = 64 << 10;

pub fn bytes_of(values: &[Text]) -> usize {
    let long = values.iter().flatten().filter(|text| text.is_heap_allocated());
    let texts: usize = long.map(|text| text.len() + OVERHEAD).sum();
    texts + size_of_val(values) + OVERHEAD
}

#[derive(Clone, Default)]
pub struct Memory {
    limit: usize,
    kept: Rc<Cell<usize>>,
    waiting: Rc<Cell<usize>>,
}

/// The bytes that one owner has taken. They are given back when this is dropped.
pub struct Allowance {
    of_all: Rc<Cell<usize>>,
    bytes: usize,
}

impl Memory {
    pub fn new(limit: usize) -> Self {
        Self { limit, ..Self::default() }
    }

    pub fn limit(&self) -> usize {
        self.limit
    }

    pub fn for_keeping(&self) -> Allowance {
        Allowance { of_all: self.kept.clone(), bytes: 0 }
    }

    pub fn for_waiting(&self) -> Allowance {
        Allowance { of_all: self.waiting.clone(), bytes: 0 }
    }

    /// How much of what is kept must go.
    pub fn excess(&self) -> usize {
        (self.kept.get() + self.waiting.get()).saturating_sub(self.limit)
    }

    /// Whether a rule for which so many bytes wait may go on adding to them.
    pub fn lets_wait(&self, bytes: usize) -> bool {
        bytes < LITTLE || self.waiting.get() <= (self.limit / 2).max(ALWAYS_MAY_WAIT)
    }
}

impl Allowance {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn set(&mut self, bytes: usize) {
        self.of_all.set(self.of_all.get() - self.bytes + bytes);
        self.bytes = bytes;
    }

    pub fn take(&mut self, bytes: usize) {
        self.set(self.bytes + bytes);
    }

    pub fn give_back(&mut self, bytes: usize) {
        self.set(self.bytes - bytes);
    }
}

impl Drop for Allowance {
    fn drop(&mut self) {
        self.set(0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_waits_pushes_out_what_is_kept_and_only_a_rule_with_much_must_give_up() {
        let memory = Memory::new(16 << 20);
        let (mut kept, mut waiting) = (memory.for_keeping(), memory.for_waiting());
        kept.take(12 << 20);
        waiting.take(8 << 20);
        assert_eq!((memory.excess(), memory.lets_wait(8 << 20)), (4 << 20, true));
        waiting.take(1);
        assert_eq!([8 << 20, 100].map(|own| memory.lets_wait(own)), [false, true]);
        drop(waiting);
        assert_eq!((memory.excess(), memory.lets_wait(8 << 20)), (0, true));
    }
}
