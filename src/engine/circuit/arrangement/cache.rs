//! The keys of an arrangement that are in memory. Postgres has the truth, so any may be dropped.

use std::{cell::Cell, rc::Weak};

use lru::LruCache;
use rustc_hash::FxBuildHasher;

use super::state::State;
use crate::{
    engine::memory::{Allowance, Memory, OVERHEAD},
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
    state: State,
    /// How many audits there had been when it was read.
    audits: u32,
    /// It has been looked at since it last moved to the front.
    is_used: Cell<bool>,
    /// While this lasts, the commits that it was read for have yet to be judged.
    pin: Weak<()>,
}

fn bytes(key: &Key, state: &State) -> usize {
    NODE_BYTES + key.heap_bytes() + state.heap_bytes()
}

impl Cache {
    pub fn new(memory: &Memory) -> Self {
        let entries = LruCache::unbounded_with_hasher(FxBuildHasher);
        Self { entries, allowance: memory.for_keeping(), audits: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.allowance.bytes()
    }

    /// From here on, each key is read again before it is used, and then compared.
    pub fn begin_audit(&mut self) {
        self.audits = self.audits.wrapping_add(1);
    }

    pub fn get(&self, key: &Key) -> Option<&State> {
        let entry = self.entries.peek(key).filter(|entry| entry.audits == self.audits)?;
        entry.is_used.set(true);
        Some(&entry.state)
    }

    /// Gives what it had for that key, also from before an audit. With no `pin`, any earlier one
    /// stays.
    pub fn put(&mut self, key: &Key, state: State, pin: Option<Weak<()>>) -> Option<State> {
        self.allowance.take(bytes(key, &state));
        let Some(entry) = self.entries.peek_mut(key) else {
            let pin = pin.unwrap_or_default();
            self.entries.put(
                key.clone(),
                Cached { state, audits: self.audits, is_used: false.into(), pin },
            );
            return None;
        };
        self.allowance.give_back(bytes(key, &entry.state));
        entry.audits = self.audits;
        pin.into_iter().for_each(|pin| entry.pin = pin);
        Some(std::mem::replace(&mut entry.state, state))
    }

    /// Does nothing unless the key is there.
    pub fn change(&mut self, key: &Key, change: impl FnOnce(&mut State)) {
        let Some(Cached { state, .. }) = self.entries.peek_mut(key) else { return };
        self.allowance.give_back(state.heap_bytes());
        change(state);
        self.allowance.take(state.heap_bytes());
    }

    /// Drops the keys that have gone unused for longest, until so many bytes are free or all that
    /// are left are pinned.
    pub fn evict(&mut self, bytes_wanted: usize) {
        let goal = self.bytes().saturating_sub(bytes_wanted);
        // A key that has been used is passed over once.
        for _ in 0..2 * self.entries.len() {
            let Some((key, entry)) =
                (self.bytes() > goal).then(|| self.entries.pop_lru()).flatten()
            else {
                break;
            };
            match entry.is_used.take() || entry.pin.strong_count() > 0 {
                true => drop(self.entries.put(key, entry)),
                false => self.allowance.give_back(bytes(&key, &entry.state)),
            }
        }
    }
}
