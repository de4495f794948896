//! One row's change, borrowed from the socket's buffer, with what the stream leaves out made
//! explicit.

use smallvec::SmallVec;

use crate::order::Oid;

/// What the stream says of one column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell<'a> {
    Null,
    Text(&'a [u8]),
    /// A large value that an update left alone. It is not NULL, and that is all we know.
    Unchanged,
    /// Not in the stream: an old value outside the replica identity, or a generated column.
    Missing,
}

pub type Tuple<'a> = SmallVec<[Cell<'a>; 16]>;

/// A table's columns, in the order in which the stream sends them from now on.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Relation {
    pub oid: Oid,
    pub columns: Vec<Vec<u8>>,
    pub types: Vec<Oid>,
    /// Which of them are in the replica identity.
    pub identity: Vec<bool>,
}

/// An insert has no old row and a delete no new one.
#[derive(Debug, PartialEq, Clone)]
pub struct Delta<'a> {
    pub table: Oid,
    pub old: Option<Tuple<'a>>,
    pub new: Option<Tuple<'a>>,
    /// Whether `old` is the whole row, rather than its identity or nothing at all.
    pub old_is_whole: bool,
}

impl Delta<'_> {
    /// Fills in what each row implies of the other.
    pub fn complete(&mut self, relation: &Relation) {
        let Some(old) = &mut self.old else { return };
        if !self.old_is_whole {
            // An update sends no old identity if that did not change, and NULL for all else if it
            // did.
            if let (true, Some(new)) = (old.is_empty(), &self.new) {
                old.extend_from_slice(new);
            }
            for (i, cell) in old.iter_mut().enumerate() {
                if relation.identity.get(i) != Some(&true) {
                    *cell = Cell::Missing;
                }
            }
        }
        for (old, new) in old.iter_mut().zip(self.new.iter_mut().flatten()) {
            match (*old, *new) {
                (Cell::Text(_), Cell::Unchanged) => *new = *old,
                (Cell::Missing, Cell::Unchanged) => *old = *new,
                _ => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Cell::*, *};

    fn completed<'a>(old: &[Cell<'a>], old_is_whole: bool, new: &[Cell<'a>]) -> [Vec<Cell<'a>>; 2] {
        let identity = vec![true, old_is_whole, old_is_whole];
        let relation = Relation { identity, ..Relation::default() };
        let mut delta =
            Delta { table: 1, old: Some(old.into()), new: Some(new.into()), old_is_whole };
        delta.complete(&relation);
        [delta.old, delta.new].map(|tuple| tuple.unwrap().to_vec())
    }

    #[test]
    fn an_update_without_an_old_row_kept_its_key_and_its_large_values() {
        let [old, _] = completed(&[], false, &[Text(b"1"), Text(b"x"), Unchanged]);
        assert_eq!(old, [Text(b"1"), Missing, Unchanged]);
    }

    #[test]
    fn the_nulls_that_pad_an_old_key_are_not_nulls() {
        let [old, _] = completed(&[Text(b"1"), Null, Null], false, &[Text(b"2"), Null, Null]);
        assert_eq!(old, [Text(b"1"), Missing, Missing]);
    }

    #[test]
    fn a_whole_old_row_supplies_what_the_new_one_leaves_out() {
        let [_, new] =
            completed(&[Text(b"1"), Null, Text(b"big")], true, &[Text(b"1"), Null, Unchanged]);
        assert_eq!(new, [Text(b"1"), Null, Text(b"big")]);
    }
}
