//! Finds the conditions that a row may meet, without looking at the others.
//!
//! A condition is taken apart into OR-ed branches of AND-ed monitored objects. Each branch is
//! hashed by its equalities and, within that bucket, ordered by up to two of its ranges.

use rustc_hash::FxHashMap;

use super::{
    StreamedRow,
    ranges::{Ranges, UpperBound},
};
use crate::{
    postgres::replication::Cell,
    query::{
        eval::{Formula, Operand},
        syntax::Comparison,
    },
    value::{Datum, Key, Kind, Text},
};

/// A condition with more branches is indexed by less of itself.
const MAX_BRANCHES: usize = 64;

pub struct Index<T> {
    shapes: Vec<(Shape, FxHashMap<Key, Ranges<T>>)>,
}

/// The columns that a branch compares, each with the kind under which it is read.
#[derive(Default, PartialEq)]
struct Shape {
    equal: Vec<(usize, Kind)>,
    /// Also whether the column is bounded from below.
    bounded: Vec<(usize, Kind, bool)>,
}

#[derive(Clone)]
struct MonitoredObject {
    column: usize,
    kind: Kind,
    relation: Comparison,
    value: Datum,
}

impl<T> Default for Index<T> {
    fn default() -> Self {
        Self { shapes: Vec::new() }
    }
}

impl<T: Copy + Ord + std::hash::Hash> Index<T> {
    pub fn is_empty(&self) -> bool {
        self.shapes.is_empty()
    }

    /// Indexes by the condition's constants, or by its parameters if it is given a hold's `args`.
    pub fn insert(&mut self, condition: &Formula, args: Option<&[Text]>, item: T) {
        for (shape, key, bounds) in branches(condition, args).into_iter().map(entry) {
            let at =
                self.shapes.iter().position(|(known, _)| *known == shape).unwrap_or_else(|| {
                    self.shapes.push((shape, FxHashMap::default()));
                    self.shapes.len() - 1
                });
            self.shapes[at].1.entry(key).or_default().insert(bounds, item);
        }
    }

    pub fn remove(&mut self, condition: &Formula, args: Option<&[Text]>, item: T) {
        for (shape, key, bounds) in branches(condition, args).into_iter().map(entry) {
            let Some((_, buckets)) = self.shapes.iter_mut().find(|(known, _)| *known == shape)
            else {
                continue;
            };
            let Some(ranges) = buckets.get_mut(&key) else { continue };
            ranges.remove(bounds, item);
            if ranges.is_empty() {
                buckets.remove(&key);
            }
            if buckets.len() < buckets.capacity() / 8 {
                buckets.shrink_to_fit();
            }
        }
        self.shapes.retain(|(_, buckets)| !buckets.is_empty());
    }

    /// Visits an item once for each of its branches that the row may meet. Says how many entries it
    /// looked at.
    pub fn probe(&self, row: &StreamedRow<'_>, mut visit: impl FnMut(T)) -> usize {
        // A NULL meets no comparison, and a value that we lack may meet any.
        let datum = |column, kind: Kind| match row.cell(column) {
            Cell::Null => None,
            Cell::Text(text) => Some(kind.parse(text)),
            Cell::Unchanged | Cell::Missing => Some(None),
        };
        let mut search = |(shape, buckets): &(Shape, FxHashMap<Key, Ranges<T>>)| {
            let mut key = Some(Key::default());
            for &(column, kind) in &shape.equal {
                match (datum(column, kind)?, &mut key) {
                    (Some(datum), Some(key)) => key.push(datum.bytes()),
                    _ => key = None,
                }
            }
            let mut values: [UpperBound; 2] = Default::default();
            for (value, &(column, kind, from_below)) in values.iter_mut().zip(&shape.bounded) {
                *value = datum(column, kind)?
                    .map(|datum| bound(&datum, from_below, 1))
                    .unwrap_or_default();
            }
            Some(match key {
                Some(key) => buckets.get(&key)?.search(&values, &mut visit),
                None => buckets.values().map(|ranges| ranges.search(&values, &mut visit)).sum(),
            })
        };
        self.shapes.iter().filter_map(&mut search).sum()
    }
}

/// Turns a lower bound into an upper one by inverting it. `nudge` places it just before (0), at (1)
/// or just after (2) its value.
fn bound(value: &Datum, from_below: bool, nudge: u8) -> UpperBound {
    value.bytes().iter().map(|&byte| if from_below { !byte } else { byte }).chain([nudge]).collect()
}

fn entry(branch: Vec<MonitoredObject>) -> (Shape, Key, [UpperBound; 2]) {
    let mut shape = Shape::default();
    let mut key = Key::default();
    let mut bounds = <[UpperBound; 2]>::default();
    for MonitoredObject { column, kind, relation, value } in branch {
        if relation == Comparison::Equal {
            shape.equal.push((column, kind));
            key.push(value.bytes());
        } else if let Some(free) = bounds.get_mut(shape.bounded.len()) {
            let from_below = matches!(relation, Comparison::Greater | Comparison::GreaterOrEqual);
            *free = bound(
                &value,
                from_below,
                if matches!(relation, Comparison::Less | Comparison::Greater) { 0 } else { 2 },
            );
            shape.bounded.push((column, kind, from_below));
        }
    }
    (shape, key, bounds)
}

/// A row that meets the condition meets every object of at least one branch.
fn branches(condition: &Formula, args: Option<&[Text]>) -> Vec<Vec<MonitoredObject>> {
    let anything = || vec![Vec::new()];
    match condition {
        Formula::All(parts) => {
            parts.iter().map(|part| branches(part, args)).fold(anything(), |so_far, part| {
                if so_far.len() * part.len() > MAX_BRANCHES {
                    return so_far;
                }
                so_far.iter().flat_map(|a| part.iter().map(move |b| [&a[..], b].concat())).collect()
            })
        }
        Formula::Any(parts) => {
            let all: Vec<_> = parts.iter().flat_map(|part| branches(part, args)).collect();
            if all.len() > MAX_BRANCHES || all.iter().any(Vec::is_empty) { anything() } else { all }
        }
        Formula::Compare(Comparison::NotEqual, ..) => anything(),
        Formula::Compare(relation, sides, Some(kinds)) => {
            let object = |column: usize, relation, value: usize| {
                let kind = kinds[column];
                let Formula::Operand(Operand::Column(column), _) = sides[column] else {
                    return None;
                };
                let value = match (&sides[value], args) {
                    (Formula::Constant(_, datum), None) => datum.clone(),
                    (Formula::Operand(Operand::Param(index), _), Some(args)) => {
                        match args.get(*index)? {
                            Some(text) => Some(kinds[value].parse(text.as_bytes())?),
                            None => None,
                        }
                    }
                    _ => return None,
                };
                let branch =
                    value.map(|value| vec![MonitoredObject { column, kind, relation, value }]);
                Some(Vec::from_iter(branch))
            };
            object(0, *relation, 1)
                .or_else(|| object(1, relation.mirrored(), 0))
                .unwrap_or_else(anything)
        }
        _ => anything(),
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;
    use crate::{filter::Answer, query::eval::Type};

    const POSITIONS: &[Option<usize>] = &[Some(0), Some(1)];

    fn compare(column: usize, relation: Comparison, index: usize) -> Formula {
        let sides = [Operand::Column(column), Operand::Param(index)]
            .map(|own| Formula::Operand(own, Type::Numeric));
        Formula::Compare(relation, sides.into(), Some([Kind::Numeric; 2]))
    }

    fn args(values: [i64; 2]) -> [Text; 2] {
        values.map(|value| Some(value.to_string().into()))
    }

    /// The candidates and the work for a row of fives, among 3 holds that it matches and
    /// `unrelated` that it does not.
    fn cost(
        condition: &Formula,
        related: [i64; 2],
        unrelated: impl Fn(i64) -> [i64; 2],
        count: i64,
    ) -> (usize, usize) {
        fastrand::seed(1);
        let mut index = Index::default();
        for id in -3..count {
            index.insert(condition, Some(&args(if id < 0 { related } else { unrelated(id) })), id);
        }
        let mut candidates = 0;
        let work = index
            .probe(&StreamedRow::new(&[Cell::Text(b"5"), Cell::Text(b"5")], POSITIONS), |_| {
                candidates += 1
            });
        (candidates, work)
    }

    #[test]
    fn a_delta_s_work_does_not_follow_the_number_of_unrelated_holds() {
        use Comparison::*;
        type Unrelated = fn(i64) -> [i64; 2];
        let cases: [(Formula, [i64; 2], Unrelated); 6] = [
            (compare(0, Equal, 0), [5, 0], |id| [id + 6, 0]),
            (compare(0, Less, 0), [6, 0], |id| [5 - id / 2, 0]),
            (compare(0, GreaterOrEqual, 0), [5, 0], |id| [6 + id, 0]),
            (Formula::All(vec![compare(0, Equal, 0), compare(1, Less, 1)]), [5, 6], |id| {
                [5 + id % 2, if id % 2 == 0 { -id } else { id }]
            }),
            (
                Formula::All(vec![compare(0, GreaterOrEqual, 0), compare(0, LessOrEqual, 1)]),
                [4, 6],
                |id| {
                    if id % 2 == 0 { [id + 6, id + 9] } else { [-id, 2 - id] }
                },
            ),
            (Formula::Any(vec![compare(0, Equal, 0), compare(1, Equal, 1)]), [5, 6], |id| {
                [id + 6, -id]
            }),
        ];
        for (condition, related, unrelated) in cases {
            for count in [10, 20_000] {
                let (candidates, work) = cost(&condition, related, unrelated, count);
                assert_eq!(candidates, 3, "{condition:?} among {count}");
                assert!(work < 64, "{condition:?} among {count} looked at {work}");
            }
        }
    }

    fn conditions() -> impl Strategy<Value = Formula> {
        use Comparison::*;
        let relation =
            prop::sample::select(vec![Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual]);
        (0..2usize, relation, 0..2usize)
            .prop_map(|(column, relation, index)| compare(column, relation, index))
            .prop_recursive(3, 8, 3, |part| {
                let parts = prop::collection::vec(part.clone(), 1..4);
                prop_oneof![
                    parts.clone().prop_map(Formula::All),
                    parts.prop_map(Formula::Any),
                    part.prop_map(|part| Formula::Not(Box::new(part)))
                ]
            })
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 512,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn no_hold_that_may_match_is_missed_and_none_outlives_its_removal(
            condition in conditions(),
            holds in prop::collection::vec([-11..11i64, -11..11i64], 1..30),
            cells in prop::array::uniform2(prop::sample::select(vec![
                Cell::Null, Cell::Missing, Cell::Text(b"-10"),
                Cell::Text(b"-1.5"), Cell::Text(b"0"), Cell::Text(b"1.00"), Cell::Text(b"10"),
            ])),
        ) {
            let mut index = Index::default();
            let row = StreamedRow::new(&cells, POSITIONS);
            for (id, hold) in holds.iter().enumerate() {
                index.insert(&condition, Some(&args(*hold)), id);
            }
            for (removed, next) in holds.iter().enumerate() {
                let mut found = Vec::new();
                index.probe(&row, |id| found.push(id));
                for (id, hold) in holds.iter().enumerate() {
                    let may_match = row.meets(&condition, &args(*hold)) != Answer::No;
                    let is_found = found.contains(&id);
                    let right = if id < removed { !is_found } else { is_found || !may_match };
                    prop_assert!(right);
                }
                index.remove(&condition, Some(&args(*next)), removed);
            }
            prop_assert!(index.is_empty());
        }
    }
}
