//! Items with two upper bounds each, searched for those that a pair of values is within.
//!
//! A treap ordered by the first bound, in which each node knows the largest second bound below it.
//! A search visits the matches and O(log n) nodes for each, so `BETWEEN $1 AND $2` is as cheap as
//! `< $1`.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use smallvec::SmallVec;

pub type UpperBound = SmallVec<[u8; 16]>;

pub struct Ranges<T>(Option<Box<TreapNode<T>>>);

struct TreapNode<T> {
    entry: ([UpperBound; 2], T),
    priority: u64,
    largest_second: UpperBound,
    children: [Ranges<T>; 2],
}

impl<T> Default for Ranges<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Copy + Ord + Hash> Ranges<T> {
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn insert(&mut self, bounds: [UpperBound; 2], item: T) {
        let entry = (bounds, item);
        let [below, above] = std::mem::take(self).without(&entry);
        let node = TreapNode {
            largest_second: entry.0[1].clone(),
            // As good as a random number, and the same in every run.
            priority: BuildHasherDefault::<DefaultHasher>::new().hash_one(&entry),
            entry,
            children: Default::default(),
        };
        *self = below.join(Self(Some(Box::new(node)))).join(above);
    }

    pub fn remove(&mut self, bounds: [UpperBound; 2], item: T) {
        let [below, above] = std::mem::take(self).without(&(bounds, item));
        *self = below.join(above);
    }

    /// Visits each item whose bounds are both at least these, and says how many nodes it looked at.
    pub fn search(&self, values: &[UpperBound; 2], visit: &mut impl FnMut(T)) -> usize {
        let Some(node) = self.0.as_ref().filter(|node| node.largest_second >= values[1]) else {
            return 0;
        };
        let ([first, second], item) = &node.entry;
        let mut looked_at = 1 + node.children[1].search(values, visit);
        if *first >= values[0] {
            if *second >= values[1] {
                visit(*item);
            }
            looked_at += node.children[0].search(values, visit);
        }
        looked_at
    }

    /// What is below an entry and what is above it.
    fn without(self, entry: &([UpperBound; 2], T)) -> [Self; 2] {
        let Some(mut node) = self.0 else { return Default::default() };
        if node.entry == *entry {
            return node.children;
        }
        let toward = usize::from(node.entry < *entry);
        let mut halves = std::mem::take(&mut node.children[toward]).without(entry);
        node.children[toward] = std::mem::take(&mut halves[1 - toward]);
        halves[1 - toward] = Self::summed(node);
        halves
    }

    fn join(self, above: Self) -> Self {
        match (self.0, above.0) {
            (Some(mut low), Some(high)) if low.priority > high.priority => {
                low.children[1] = std::mem::take(&mut low.children[1]).join(Self(Some(high)));
                Self::summed(low)
            }
            (Some(low), Some(mut high)) => {
                high.children[0] = Self(Some(low)).join(std::mem::take(&mut high.children[0]));
                Self::summed(high)
            }
            (low, high) => Self(low.or(high)),
        }
    }

    fn summed(mut node: Box<TreapNode<T>>) -> Self {
        let below = node
            .children
            .iter()
            .filter_map(|child| child.0.as_ref())
            .map(|child| &child.largest_second);
        node.largest_second = UpperBound::from_slice(below.fold(&node.entry.0[1], |a, b| a.max(b)));
        Self(Some(node))
    }
}
