//! What can be said of one change without Postgres, and the values that Postgres needs for the
//! rest.

use crate::{
    analysis::{ChangeTest, Inputs, Table, ValueType},
    filter::{Change, StreamedRow},
    rule::Op,
    value::Text,
};

pub const LACKS_VALUES: &str = "the stream lacked a value that the condition reads: the table \
     then had other columns, or another replica identity";

pub enum Screening {
    Allowed,
    Forbidden,
    Undecided,
    /// No one can tell, for this reason.
    Unjudged(&'static str),
}

pub fn screen(test: &ChangeTest, table: &Table, change: &Change<'_>) -> Screening {
    if !test.ops.contains(&change.op()) {
        return Screening::Allowed;
    }
    let width = table.columns.len();
    let input = |input: usize, of: ValueType| {
        let row = if input < width { change.old } else { change.new };
        let value = row.map_or(Some(None), |row| row.value(input % width))?;
        of.read(value.map(std::str::from_utf8).transpose().ok()?)
    };
    let mut rows = change.old.iter().chain(&change.new);
    match test.formula.is_true(&input) {
        Some(false) => Screening::Allowed,
        Some(true) => Screening::Forbidden,
        None if test.reads_whole_rows && rows.any(StreamedRow::has_other_columns) => {
            Screening::Unjudged(LACKS_VALUES)
        }
        None => Screening::Undecided,
    }
}

/// For the test's statement. `None` if the stream lacks a value that the condition reads.
pub fn inputs(test: &ChangeTest, change: &Change<'_>) -> Option<Inputs> {
    let values = |row: Option<StreamedRow<'_>>, columns: &[usize]| {
        row.map_or_else(|| Some(nulls(columns)), |row| row.texts(columns))
    };
    let row = change.new.or(change.old).filter(|_| !test.key.is_empty());
    let key = row.and_then(|row| row.texts(&test.key));
    let rows = [values(change.old, &test.old)?, values(change.new, &test.new)?];
    Some(assemble(test, change.op(), key, rows))
}

pub fn truncation(test: &ChangeTest) -> Inputs {
    assemble(test, Op::Truncate, None, [nulls(&test.old), nulls(&test.new)])
}

fn assemble(test: &ChangeTest, op: Op, key: Option<Inputs>, rows: [Inputs; 2]) -> Inputs {
    let head: [Text; 2] = [Some(op.to_string().into()), key.as_ref().map(|_| "".into())];
    let key = key.unwrap_or_else(|| nulls(&test.key));
    head.into_iter().chain(key).chain(rows.into_iter().flatten()).collect()
}

fn nulls(columns: &[usize]) -> Inputs {
    vec![None; columns.len()].into()
}
