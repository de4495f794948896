//! Tests one streamed row against a condition.

use std::{borrow::Cow, sync::Arc};

use crate::{
    analysis::{Condition, Occurrence, Operand, Route, TypedColumn},
    order::Oid,
    replication::{Cell, Delta},
    rule::Op,
    value::{Datum, Key, Kind, Text},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    No,
    Maybe,
    Yes,
}

/// A streamed row, with its columns numbered as a plan numbers them.
#[derive(Clone, Copy)]
pub struct StreamedRow<'a> {
    cells: &'a [Cell<'a>],
    positions: &'a [Option<usize>],
}

pub struct Change<'a> {
    /// The table or partition that holds the row.
    pub leaf: Oid,
    pub old: Option<StreamedRow<'a>>,
    pub new: Option<StreamedRow<'a>>,
    /// Those that the table had at this change, in the stream's order.
    pub columns: &'a Arc<[TypedColumn]>,
}

/// The truth values that a condition may have, as a set.
#[derive(Clone, Copy, PartialEq)]
struct Possible {
    yes: bool,
    no: bool,
    null: bool,
}

impl Possible {
    const ANYTHING: Self = Self { yes: true, no: true, null: true };
    const NULL: Self = Self { yes: false, no: false, null: true };

    fn only(truth: bool) -> Self {
        Self { yes: truth, no: !truth, null: false }
    }

    fn not(self) -> Self {
        Self { yes: self.no, no: self.yes, null: self.null }
    }

    fn and(self, other: Self) -> Self {
        let null = (self.null && (other.null || other.yes)) || (other.null && self.yes);
        Self { yes: self.yes && other.yes, no: self.no || other.no, null }
    }
}

impl<'a> Change<'a> {
    pub(super) fn new(
        delta: &'a Delta<'_>,
        positions: &'a [Option<usize>],
        columns: &'a Arc<[TypedColumn]>,
    ) -> Self {
        Self {
            leaf: delta.table,
            old: delta.old.as_ref().map(|cells| StreamedRow::new(cells, positions)),
            new: delta.new.as_ref().map(|cells| StreamedRow::new(cells, positions)),
            columns,
        }
    }

    pub fn op(&self) -> Op {
        match (self.old, self.new) {
            (Some(_), Some(_)) => Op::Update,
            (Some(_), None) => Op::Delete,
            (None, _) => Op::Insert,
        }
    }

    /// Whether it is an update that is known not to have changed this column.
    pub fn leaves_alone(&self, column: usize) -> bool {
        let cells = self.old.zip(self.new).map(|(old, new)| (old.cell(column), new.cell(column)));
        cells.is_some_and(|(old, new)| old == new && old != Cell::Missing)
    }

    /// The rows that may matter to an occurrence, each with whether it is the new one and with the
    /// condition's answer. An update that changes nothing monitored has none.
    pub fn relevant(
        &self,
        occurrence: &Occurrence,
    ) -> impl Iterator<Item = (StreamedRow<'a>, bool, Answer)> {
        let unchanged = (occurrence.columns.as_ref()).is_some_and(|columns| {
            self.old.and(self.new).is_some() && columns.iter().all(|&i| self.leaves_alone(i))
        });
        let rows = [(self.old, false), (self.new, true)].into_iter().filter(move |_| !unchanged);
        rows.filter_map(|(row, is_new)| {
            Some((row?, is_new, row?.meets(&occurrence.condition, &[])))
        })
        .filter(|(.., answer)| *answer != Answer::No)
    }
}

impl<'a> StreamedRow<'a> {
    pub fn new(cells: &'a [Cell<'a>], positions: &'a [Option<usize>]) -> Self {
        Self { cells, positions }
    }

    pub fn cell(&self, column: usize) -> Cell<'a> {
        let position = self.positions.get(column).copied().flatten();
        position.and_then(|position| self.cells.get(position)).copied().unwrap_or(Cell::Missing)
    }

    pub fn renumbered(self, positions: &'a [Option<usize>]) -> Self {
        Self { positions, ..self }
    }

    /// Another row, whose cells are in the same order.
    pub fn with_cells(self, cells: &'a [Cell<'a>]) -> Self {
        Self { cells, ..self }
    }

    /// In the stream's order.
    pub fn cells(&self) -> &'a [Cell<'a>] {
        self.cells
    }

    /// The outer `None` says that the stream does not have the value.
    pub fn value(&self, column: usize) -> Option<Option<&'a [u8]>> {
        match self.cell(column) {
            Cell::Null => Some(None),
            Cell::Text(text) => Some(Some(text)),
            Cell::Unchanged | Cell::Missing => None,
        }
    }

    /// These columns, if the stream has them all, in a form that can be sent back to Postgres.
    pub fn texts(&self, columns: &[usize]) -> Option<Box<[Text]>> {
        let text = |value: Option<&[u8]>| {
            value.map(|bytes| std::str::from_utf8(bytes).map(Box::from)).transpose().ok()
        };
        columns.iter().map(|&column| text(self.value(column)?)).collect()
    }

    /// The first route whose inputs the stream has, and those inputs as a key. `kinds` is asked
    /// how to compare the inputs of a route that has no lookup.
    pub fn route<'r>(
        &self,
        routes: &'r [Route],
        kinds: impl Fn(usize) -> &'r [Kind],
    ) -> Option<(&'r Route, Key)> {
        routes.iter().find_map(|route| {
            if route.inputs.iter().any(|&column| self.value(column).is_none()) {
                return None;
            }
            let kinds = if route.lookup.is_none() { kinds(route.axis) } else { &[] };
            let kinds = kinds.iter().copied().chain(std::iter::repeat(Kind::Unknown));
            Some((
                route,
                Key::of(
                    kinds.zip(route.inputs.iter().map(|&column| self.value(column).flatten())),
                )?,
            ))
        })
    }

    /// `args` are a hold's parameters. One that is not given may be anything.
    pub fn meets(&self, condition: &Condition, args: &[Text]) -> Answer {
        match self.evaluate(condition, args) {
            Possible { yes: false, .. } => Answer::No,
            Possible { no: false, null: false, .. } => Answer::Yes,
            _ => Answer::Maybe,
        }
    }

    fn evaluate(&self, condition: &Condition, args: &[Text]) -> Possible {
        // OR is AND with everything negated.
        let all = |parts: &[Condition], each: fn(Possible) -> Possible| {
            let mut so_far = Possible::only(true);
            for part in parts {
                so_far = so_far.and(each(self.evaluate(part, args)));
                if so_far == Possible::only(false) {
                    break;
                }
            }
            each(so_far)
        };
        match condition {
            Condition::Unknown => Possible::ANYTHING,
            Condition::All(parts) => all(parts, |possible| possible),
            Condition::Any(parts) => all(parts, Possible::not),
            Condition::Not(part) => self.evaluate(part, args).not(),
            Condition::Is(part, value) => {
                let Possible { yes, no, null } = self.evaluate(part, args);
                let (is, other) = match value {
                    Some(true) => (yes, no || null),
                    Some(false) => (no, yes || null),
                    None => (null, yes || no),
                };
                Possible { yes: is, no: other, null: false }
            }
            Condition::IsNull(Operand::Column { column, .. }) => match self.cell(*column) {
                Cell::Missing => Possible { null: false, ..Possible::ANYTHING },
                cell => Possible::only(cell == Cell::Null),
            },
            Condition::IsNull(operand) => self
                .datum(operand, args)
                .map_or(Possible::ANYTHING, |datum| Possible::only(datum.is_none())),
            Condition::Compare(a, relation, b) => {
                match (self.datum(a, args), self.datum(b, args)) {
                    (Some(None), _) | (_, Some(None)) => Possible::NULL,
                    (Some(Some(a)), Some(Some(b))) => Possible::only(relation.holds_of(a.cmp(&b))),
                    _ => Possible::ANYTHING,
                }
            }
        }
    }

    /// The outer `None` says that we do not know it.
    fn datum<'o>(&self, operand: &'o Operand, args: &[Text]) -> Option<Option<Cow<'o, Datum>>> {
        let (text, kind) = match operand {
            Operand::Constant { datum, .. } => return Some(datum.as_ref().map(Cow::Borrowed)),
            Operand::Column { column, kind, .. } => (self.value(*column)?, kind),
            Operand::Param { index, kind } => {
                (args.get(*index)?.as_deref().map(str::as_bytes), kind)
            }
        };
        text.map_or(Some(None), |text| Some(Some(Cow::Owned(kind.parse(text)?))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Comparison;

    fn is_one(column: usize) -> Condition {
        let one = Operand::Constant { datum: Kind::Int.parse(b"1"), text: "1".into() };
        Condition::Compare(
            Operand::Column { column, kind: Kind::Int, cast: false },
            Comparison::Equal,
            one,
        )
    }

    #[test]
    fn a_missing_value_gives_yes_or_no_only_where_every_value_would() {
        let known = [Cell::Text(b"1"), Cell::Text(b"2"), Cell::Null];
        let not = |condition| Condition::Not(Box::new(condition));
        let both = || vec![is_one(0), is_one(1)];
        let conditions = [
            Condition::All(both()),
            Condition::Any(both()),
            not(Condition::All(both())),
            not(Condition::Any(both())),
            Condition::Is(Box::new(Condition::All(both())), None),
        ];
        for (condition, first) in
            conditions.iter().flat_map(|condition| known.map(|first| (condition, first)))
        {
            let answer = |second| {
                StreamedRow::new(&[first, second], &[Some(0), Some(1)]).meets(condition, &[])
            };
            let answers = known.map(answer);
            assert!(!answers.contains(&Answer::Maybe));
            let expected = if answers.iter().all(|each| *each == answers[0]) {
                answers[0]
            } else {
                Answer::Maybe
            };
            assert_eq!(answer(Cell::Missing), expected, "{condition:?} with {first:?}");
        }
    }
}
