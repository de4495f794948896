//! Finds the arrangement that a rule wants among those that others have, and makes room for all.

use std::{
    cell::{Cell, RefCell},
    collections::BTreeMap,
    rc::{Rc, Weak},
    sync::Arc,
};

use super::{Arranged, Bookmark, KeysBeingRead};
use crate::{
    engine::memory::Memory,
    planner::{Arrangement, Inputs, Occurrence, Plan},
    postgres::catalog::Fingerprint,
    rule::Rule,
    value::Key,
};

/// An arrangement that must shrink gives up so small a part of itself besides, so that not every
/// commit has to look for the largest.
const EVICTED_AT_ONCE: usize = 64;

pub type Shared = Rc<RefCell<Arranged>>;

/// An arrangement lasts for as long as some rule has it.
#[derive(Clone)]
pub struct Arrangements {
    all: Rc<RefCell<Vec<Weak<RefCell<Arranged>>>>>,
    memory: Memory,
    has_news: Rc<Cell<bool>>,
}

/// An arrangement as one rule's plan has it.
pub struct Source {
    rule: Arc<Rule>,
    plan: Arc<Plan>,
    number: usize,
    fingerprint: Arc<Fingerprint>,
}

impl Source {
    pub fn arrangement(&self) -> &Arrangement {
        &self.plan.running().expect("only such a plan has arrangements").arrangements[self.number]
    }

    pub fn occurrence(&self) -> &Occurrence {
        &self.plan.occurrences[self.arrangement().occurrence]
    }

    /// Both are sent the same changes, keep the same of them, and read and print them alike. And no
    /// DDL, which may change rows without a word, lies between the two plans.
    fn is_same_as(&self, other: &Self) -> bool {
        let leaves =
            |own: &Self| Vec::from_iter(own.occurrence().leaves.iter().map(|leaf| leaf.oid));
        let (a, b) = (self.arrangement(), other.arrangement());
        self.occurrence().table.oid == other.occurrence().table.oid
            && (&a.key, &a.filter, &a.kept) == (&b.key, &b.filter, &b.kept)
            && self.occurrence().condition == other.occurrence().condition
            && leaves(self) == leaves(other)
            && self.rule.context == other.rule.context
            && !self.fingerprint.contradicts(&other.fingerprint)
    }
}

impl Arrangements {
    pub fn new(memory: Memory) -> Self {
        Self { all: Rc::default(), memory, has_news: Rc::default() }
    }

    /// Each arrangement of a plan, which will keep what the bookmark needs.
    pub fn of_plan(
        &self,
        (rule, plan, fingerprint): (&Arc<Rule>, &Arc<Plan>, &Arc<Fingerprint>),
        bookmark: &Rc<Bookmark>,
    ) -> Vec<Shared> {
        let mut all = self.all.borrow_mut();
        all.retain(|own| own.strong_count() > 0);
        let shared = |number| {
            let source = Source {
                rule: rule.clone(),
                plan: plan.clone(),
                number,
                fingerprint: fingerprint.clone(),
            };
            let serves =
                |own: &Shared| !own.borrow().is_broken && own.borrow().source.is_same_as(&source);
            let found = all.iter().filter_map(Weak::upgrade).find(serves);
            let shared = found.unwrap_or_else(|| {
                let new = Rc::new(RefCell::new(Arranged::new(source, &self.memory)));
                all.push(Rc::downgrade(&new));
                new
            });
            shared.borrow_mut().bookmarks.retain(|own| own.strong_count() > 0);
            shared.borrow_mut().bookmarks.push(Rc::downgrade(bookmark));
            shared
        };
        (0..plan.running().map_or(0, |own| own.arrangements.len())).map(shared).collect()
    }

    pub fn begin_read(&self, of: &Shared, keys: BTreeMap<Key, Inputs>) -> Rc<KeysBeingRead> {
        of.borrow_mut().begin_read(keys, self.has_news.clone())
    }

    /// Whether a read has ended or been given up since the last call. Other rules may wait for that.
    pub fn take_news(&self) -> bool {
        self.has_news.take()
    }

    /// Evicts keys, from the largest arrangements first, until all fits. Says whether it had to.
    pub fn make_room(&self) -> bool {
        if self.memory.excess() == 0 {
            return false;
        }
        let mut all: Vec<Shared> = self.all.borrow().iter().filter_map(Weak::upgrade).collect();
        all.sort_by_key(|own| own.borrow().cache.bytes());
        while let (excess @ 1.., Some(largest)) = (self.memory.excess(), all.pop()) {
            let cache = &mut largest.borrow_mut().cache;
            cache.evict(excess + cache.bytes() / EVICTED_AT_ONCE);
        }
        true
    }
}
