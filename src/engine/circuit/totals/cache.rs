//! The keys whose totals one rule has in memory. Postgres has the truth, so any may be dropped.

use lru::LruCache;
use rustc_hash::FxBuildHasher;

use super::counts::{Counts, OVERHEAD};
use crate::{
    engine::circuit::memory::{Allowance, Memory},
    value::Key,
};

/// The map's own bytes for each key: a node, and two buckets.
const NODE_BYTES: usize = size_of::<(Key, Cached)>() + 2 * OVERHEAD;

pub struct Cache {
    entries: LruCache<Key, Cached, FxBuildHasher>,
    allowance: Allowance,
    audits: u32,
}

struct Cached {
    counts: Counts,
    /// How many audits there had been when it was read.
    audits: u32,
}

fn bytes(key: &Key, counts: &Counts) -> usize {
    NODE_BYTES + key.heap_bytes() + counts.heap_bytes()
}

impl Cache {
    pub fn new(memory: &Memory) -> Self {
        let entries = LruCache::unbounded_with_hasher(FxBuildHasher);
        Self { entries, allowance: memory.allowance(), audits: 0 }
    }

    /// From here on, each key is read again before it is used, and then compared.
    pub fn begin_audit(&mut self) {
        self.audits = self.audits.wrapping_add(1);
    }

    pub fn get(&self, key: &Key) -> Option<&Counts> {
        let entry = self.entries.peek(key).filter(|entry| entry.audits == self.audits)?;
        Some(&entry.counts)
    }

    /// Whether the key's sums are in memory, even if an audit has outdated them.
    pub fn has_had_sums(&self, key: &Key) -> bool {
        self.entries.peek(key).is_some_and(|entry| entry.counts.has_sums())
    }

    /// Gives what it had for that key before an audit.
    pub fn put(&mut self, key: Key, counts: Counts) -> Option<Counts> {
        let former = self.entries.pop(&key).map(|entry| entry.counts);
        self.allowance.give_back(former.as_ref().map_or(0, |former| bytes(&key, former)));
        self.allowance.take(bytes(&key, &counts));
        self.entries.put(key, Cached { counts, audits: self.audits });
        former
    }

    pub fn change(&mut self, key: &Key, change: impl FnOnce(&mut Counts)) -> &Counts {
        let counts = &mut self.entries.get_mut(key).expect("it has been read").counts;
        self.allowance.give_back(counts.heap_bytes());
        change(counts);
        self.allowance.take(counts.heap_bytes());
        counts
    }

    /// Drops the keys that were used longest ago, until the rest fit. Says if it had to.
    pub fn trim(&mut self) -> bool {
        let is_full = self.allowance.is_exceeded();
        while self.allowance.is_exceeded()
            && let Some((key, entry)) = self.entries.pop_lru()
        {
            self.allowance.give_back(bytes(&key, &entry.counts));
        }
        is_full
    }
}
