//! The keys of a rule's arrangements that are in memory. Postgres has the truth, so any may be
//! dropped.

use std::cell::Cell;

use lru::LruCache;
use rustc_hash::FxBuildHasher;

use super::state::State;
use crate::{
    engine::circuit::memory::{Allowance, Memory, OVERHEAD},
    value::Key,
};

/// The number of an arrangement, and one of its keys.
pub type Address = (usize, Key);

/// The map's own bytes for each key: a node, and two buckets.
const NODE_BYTES: usize = size_of::<(Address, Cached)>() + 2 * OVERHEAD;

pub struct Cache {
    entries: LruCache<Address, Cached, FxBuildHasher>,
    allowance: Allowance,
    audits: u32,
}

struct Cached {
    state: State,
    /// How many audits there had been when it was read.
    audits: u32,
    /// It has been looked at since it last moved to the front.
    is_used: Cell<bool>,
}

fn bytes((_, key): &Address, state: &State) -> usize {
    NODE_BYTES + key.heap_bytes() + state.heap_bytes()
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

    pub fn get(&self, address: &Address) -> Option<&State> {
        let entry = self.entries.peek(address).filter(|entry| entry.audits == self.audits)?;
        entry.is_used.set(true);
        Some(&entry.state)
    }

    /// Gives what it had for that key, also from before an audit.
    pub fn put(&mut self, address: Address, state: State) -> Option<State> {
        self.allowance.take(bytes(&address, &state));
        let entry = Cached { state, audits: self.audits, is_used: false.into() };
        let (address, former) = self.entries.push(address, entry)?;
        self.allowance.give_back(bytes(&address, &former.state));
        Some(former.state)
    }

    /// Does nothing unless the key is there.
    pub fn change(&mut self, address: &Address, change: impl FnOnce(&mut State)) {
        let Some(Cached { state, .. }) = self.entries.peek_mut(address) else { return };
        self.allowance.give_back(state.heap_bytes());
        change(state);
        self.allowance.take(state.heap_bytes());
    }

    /// Drops the keys that have gone unused for longest, until the rest fit. Says if it had to.
    pub fn trim(&mut self) -> bool {
        let is_full = self.allowance.is_exceeded();
        while self.allowance.is_exceeded()
            && let Some((address, entry)) = self.entries.pop_lru()
        {
            match entry.is_used.take() {
                true => drop(self.entries.put(address, entry)),
                false => self.allowance.give_back(bytes(&address, &entry.state)),
            }
        }
        is_full
    }
}
