//! Tests one streamed row against a condition.

use std::sync::Arc;

use crate::{
    order::Oid,
    planner::{Occurrence, Route, TypedColumn},
    postgres::replication::{Cell, Delta},
    query::eval::{Formula, Operand, Type as ValueType, Value},
    rule::Op,
    value::{Key, Kind, Text},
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
    /// The columns that the table had at this change, in the stream's order.
    pub columns: &'a Arc<[TypedColumn]>,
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
            value.map(|bytes| std::str::from_utf8(bytes).map(Into::into)).transpose().ok()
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

    /// A column, as the evaluator takes it.
    pub fn read(&self, column: usize, of: ValueType) -> Option<Value<'a>> {
        match self.cell(column) {
            Cell::Null => Some(Value::Null),
            Cell::Text(bytes) => std::str::from_utf8(bytes)
                .map_or(Some(Value::Bytes(bytes)), |text| of.read(Some(text))),
            Cell::Unchanged => Some(Value::Withheld),
            Cell::Missing => None,
        }
    }

    /// The inputs of a formula. `args` are a hold's parameters; one that is not given is unknown.
    pub fn inputs<'i>(self, args: &'i [Text]) -> impl Fn(Operand, ValueType) -> Option<Value<'i>>
    where
        'a: 'i,
    {
        move |input, of| match input {
            Operand::Column(column) => self.read(column, of),
            Operand::Param(index) => of.read(args.get(index)?.as_deref()),
        }
    }

    pub fn meets(&self, condition: &Formula, args: &[Text]) -> Answer {
        match condition.is_true(&self.inputs(args)) {
            Some(true) => Answer::Yes,
            Some(false) => Answer::No,
            None => Answer::Maybe,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::query::syntax::Comparison;

    fn is_one(column: usize) -> Formula {
        let sides = [
            Formula::Operand(Operand::Column(column), ValueType::Int4),
            Formula::constant(Value::whole(1)),
        ];
        Formula::Compare(Comparison::Equal, sides.into(), Some([Kind::Int; 2]))
    }

    #[test]
    fn a_missing_value_gives_yes_or_no_only_where_every_value_would() {
        let known = [Cell::Text(b"1"), Cell::Text(b"2"), Cell::Null];
        let not = |condition| Formula::Not(Box::new(condition));
        let both = || vec![is_one(0), is_one(1)];
        let conditions = [
            Formula::All(both()),
            Formula::Any(both()),
            not(Formula::All(both())),
            not(Formula::Any(both())),
            Formula::Is(Box::new(Formula::All(both())), None),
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
