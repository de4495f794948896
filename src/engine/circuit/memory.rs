//! The memory that all rules share for what they keep to spare reads.

use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use crate::value::Text;

/// What an allocation takes besides its contents, about.
pub const OVERHEAD: usize = 24;

pub fn bytes_of(values: &[Text]) -> usize {
    let texts: usize = values.iter().flatten().map(|text| text.len() + OVERHEAD).sum();
    texts + size_of_val(values) + OVERHEAD
}

#[derive(Clone)]
pub struct Memory(Arc<Usage>);

struct Usage {
    limit: usize,
    used: AtomicUsize,
    users: AtomicUsize,
}

/// What one rule has taken. It is given back when this is dropped.
pub struct Allowance {
    pool: Arc<Usage>,
    used: usize,
}

impl Memory {
    pub fn new(limit: usize) -> Self {
        Self(Arc::new(Usage { limit, used: 0.into(), users: 0.into() }))
    }

    pub fn allowance(&self) -> Allowance {
        self.0.users.fetch_add(1, Relaxed);
        Allowance { pool: self.0.clone(), used: 0 }
    }
}

impl Allowance {
    pub fn take(&mut self, bytes: usize) {
        self.used += bytes;
        self.pool.used.fetch_add(bytes, Relaxed);
    }

    pub fn give_back(&mut self, bytes: usize) {
        self.used -= bytes;
        self.pool.used.fetch_sub(bytes, Relaxed);
    }

    /// The last eighth is only for rules that have less than an equal share. So one that has filled
    /// the rest makes room as they grow.
    pub fn is_exceeded(&self) -> bool {
        let Usage { limit, used, users } = &*self.pool;
        let is_above_share = self.used > limit / users.load(Relaxed).max(2);
        used.load(Relaxed) > if is_above_share { limit - limit / 8 } else { *limit }
    }
}

impl Drop for Allowance {
    fn drop(&mut self) {
        self.give_back(self.used);
        self.pool.users.fetch_sub(1, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rule_that_has_filled_the_memory_makes_room_for_a_newcomer() {
        let memory = Memory::new(800);
        let mut first = memory.allowance();
        first.take(700);
        assert!(!first.is_exceeded());
        let mut second = memory.allowance();
        second.take(100);
        assert!(!second.is_exceeded(), "it has some while the first is idle");
        for _ in 0..1_000 {
            second.take(1);
            for allowance in [&mut first, &mut second] {
                while allowance.is_exceeded() {
                    allowance.give_back(1);
                }
            }
        }
        assert!([first.used, second.used].iter().all(|used| (399..=400).contains(used)));
        drop(first);
        second.take(300);
        assert!(!second.is_exceeded());
    }
}
