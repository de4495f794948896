//! The rows that are kept for one key: all of them, or the first few in some order.
//!
//! Of the first few we know where they end. A row that comes or goes beyond that is ignored, and
//! once none is left before it, the key is read again.

use std::{cmp::Reverse, rc::Rc};

use crate::{
    engine::memory::{OVERHEAD, bytes_of},
    planner::{Inputs, KeptRows, MAX_ROWS_OF_KEY, SortColumn},
    value::{Datum, Key, Text},
};

/// So many of the first rows are read, and twice as many are kept at most. The simulation has
/// few rows, and must run out of them too.
pub const FIRST_FEW: usize = if cfg!(test) { 1 } else { 32 };

#[derive(Default)]
pub struct Rows {
    /// By place, and then by identity.
    list: Vec<(Rc<KeptRow>, usize)>,
    /// The last place whose rows are all known. `None` if all rows are.
    known_up_to: Option<Place>,
    bytes: usize,
}

pub struct KeptRow {
    place: Place,
    identity: Key,
    values: Inputs,
}

/// Sorts as a row does in the order of its arrangement.
type Place = Box<[SortValue]>;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum SortValue {
    FirstNull,
    Ascending(Datum),
    Descending(Reverse<Datum>),
    LastNull,
}

pub enum First<'a> {
    Row(Option<&'a [Text]>),
    /// Rows that differ share the first place, and Postgres may pick any.
    Tied,
    /// The few that were known have gone.
    Unread,
}

impl KeptRow {
    /// `None` if a value is in a form that we do not know.
    pub fn new(values: Inputs, kept: &KeptRows) -> Option<Self> {
        let bytes = |position: usize| values[position].as_deref().map(str::as_bytes);
        let sort_value = |own: &SortColumn| {
            Some(match bytes(own.column) {
                None if own.nulls_first => SortValue::FirstNull,
                None => SortValue::LastNull,
                Some(text) if own.is_descending => {
                    SortValue::Descending(Reverse(own.kind.parse(text)?))
                }
                Some(text) => SortValue::Ascending(own.kind.parse(text)?),
            })
        };
        let place = kept.order.iter().map(sort_value).collect::<Option<_>>()?;
        let identity =
            Key::of(kept.identity.iter().map(|&(position, kind)| (kind, bytes(position))))?;
        Some(Self { place, identity, values })
    }

    pub fn bytes(&self) -> usize {
        let place = size_of_val(&*self.place) + OVERHEAD;
        size_of::<Self>()
            + 2 * OVERHEAD
            + place
            + self.identity.heap_bytes()
            + bytes_of(&self.values)
    }

    fn position(&self) -> (&Place, &Key) {
        (&self.place, &self.identity)
    }
}

impl Rows {
    /// From answers that each have a number of copies and a row. For an order, `asked_for` of the
    /// first rows were read, with their ties. `None` if they cannot be kept.
    pub fn of_answers(answers: Vec<Vec<Text>>, kept: &KeptRows, asked_for: usize) -> Option<Self> {
        (answers.len() <= MAX_ROWS_OF_KEY).then_some(())?;
        let mut rows = Self::default();
        for mut values in answers {
            let copies = values.remove(0)?.parse().ok()?;
            rows.add(Rc::new(KeptRow::new(values.into(), kept)?), copies, kept);
        }
        let count: usize = rows.list.iter().map(|(_, copies)| copies).sum();
        let last = rows.list.last().filter(|_| !kept.order.is_empty() && count >= asked_for);
        rows.known_up_to = last.map(|(row, _)| row.place.clone());
        Some(rows)
    }

    /// `None` if a row has gone that was not there.
    pub fn change(&mut self, row: &Rc<KeptRow>, has_come: bool, kept: &KeptRows) -> Option<()> {
        if self.known_up_to.as_ref().is_some_and(|last| row.place > *last) {
            return Some(());
        }
        if has_come {
            self.add(row.clone(), 1, kept);
            return Some(());
        }
        let at = self.find(row).ok()?;
        self.list[at].1 -= 1;
        if self.list[at].1 == 0 {
            self.bytes -= self.list.remove(at).0.bytes();
        }
        Some(())
    }

    fn add(&mut self, row: Rc<KeptRow>, copies: usize, kept: &KeptRows) {
        self.bytes += row.bytes();
        match self.find(&row) {
            Err(at) => self.list.insert(at, (row, copies)),
            // With a unique key, what was there is a version that could not matter to the rule, and
            // whose end we were not told of.
            Ok(at) => {
                let so_far = if kept.is_unique { 0 } else { self.list[at].1 };
                self.bytes -=
                    std::mem::replace(&mut self.list[at], (row, so_far + copies)).0.bytes();
            }
        }
    }

    fn find(&self, row: &KeptRow) -> Result<usize, usize> {
        self.list.binary_search_by(|(own, _)| own.position().cmp(&row.position()))
    }

    /// Forgets the rows that are far from being the first. `None` if too many are left.
    pub fn trim(&mut self, kept: &KeptRows) -> Option<()> {
        if !kept.order.is_empty() && self.list.len() > 2 * FIRST_FEW {
            let last = self.list[FIRST_FEW].0.place.clone();
            let end = self.list.partition_point(|(row, _)| row.place <= last);
            self.bytes -= self.list.drain(end..).map(|(row, _)| row.bytes()).sum::<usize>();
            self.known_up_to = Some(last);
        }
        (self.list.len() <= MAX_ROWS_OF_KEY).then_some(())
    }

    pub fn first(&self) -> First<'_> {
        match &self.list[..] {
            [] if self.known_up_to.is_some() => First::Unread,
            [] => First::Row(None),
            [(first, _), (second, _), ..] if first.place == second.place => First::Tied,
            [(first, _), ..] => First::Row(Some(&first.values)),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Text]> {
        self.list.iter().flat_map(|(row, copies)| std::iter::repeat_n(&*row.values, *copies))
    }

    pub fn heap_bytes(&self) -> usize {
        self.bytes
    }
}
