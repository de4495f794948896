//! What can be said of one change without Postgres, and the values that Postgres needs for the
//! rest.

use std::sync::Arc;

use crate::{
    filter::{Change, StreamedRow},
    order::Oid,
    planner::{ChangeTest, Inputs, Judge, TypedColumn},
    query::{
        eval::{Operand, Type as ValueType, Value},
        facts::Table,
    },
    rule::Op,
    value::Text,
};

const LACKS_VALUES: &str = "the stream lacked a value that the condition reads: the table then \
     had other columns, or another replica identity";

pub enum Screening {
    Allowed,
    Forbidden,
    Undecided,
    /// No one can tell, for this reason.
    Unjudged(&'static str),
}

/// What to ask Postgres about one change.
pub struct Submission {
    pub statement: Arc<str>,
    pub inputs: Inputs,
}

/// How one plan deals with the columns that a table had when it was changed.
pub struct Screen {
    columns: Arc<[TypedColumn]>,
    fit: Fit,
}

enum Fit {
    AsPlanned,
    /// This judge goes by the stream's own positions.
    Adapted(Judge, Vec<Option<usize>>),
    LacksColumns,
}

impl Screen {
    pub fn new(test: &ChangeTest, columns: &Arc<[TypedColumn]>) -> Self {
        let fit = if test.judge.fits(columns) {
            Fit::AsPlanned
        } else {
            let adapted = |judge| Fit::Adapted(judge, (0..columns.len()).map(Some).collect());
            test.judge.adapted_to(columns).map_or(Fit::LacksColumns, adapted)
        };
        Self { columns: columns.clone(), fit }
    }

    pub fn is_for(&self, columns: &Arc<[TypedColumn]>) -> bool {
        Arc::ptr_eq(&self.columns, columns) || self.columns == *columns
    }

    pub fn screen(&self, test: &ChangeTest, table: &Table, change: &Change<'_>) -> Screening {
        if !test.ops.contains(&change.op()) {
            return Screening::Allowed;
        }
        let width = table.columns.len();
        let input = |input: Operand, of: ValueType| {
            let Operand::Column(column) = input else { return None };
            let row = if column < width { change.old } else { change.new };
            row.map_or(Some(Value::Null), |row| row.read(column % width, of))
        };
        let truth = match self.fit {
            Fit::AsPlanned => test.formula.is_true(&input),
            // The formula is for the planned types.
            Fit::Adapted(..) | Fit::LacksColumns => None,
        };
        match truth {
            Some(false) => Screening::Allowed,
            Some(true) => Screening::Forbidden,
            None => Screening::Undecided,
        }
    }

    pub fn submit(&self, test: &ChangeTest, change: &Change<'_>) -> Result<Submission, &str> {
        let rows = [change.old, change.new];
        let submission = match &self.fit {
            Fit::AsPlanned => Submission::of(&test.judge, change.op(), &[change.leaf], rows),
            Fit::Adapted(judge, positions) => {
                let rows = rows.map(|row| row.map(|row| row.renumbered(positions)));
                Submission::of(judge, change.op(), &[change.leaf], rows)
            }
            Fit::LacksColumns => None,
        };
        submission.ok_or(LACKS_VALUES)
    }
}

impl Submission {
    pub fn of_truncation(judge: &Judge, leaves: &[Oid]) -> Self {
        Self::of(judge, Op::Truncate, leaves, [None, None]).expect("no row lacks a value")
    }

    /// `None` if the stream lacks a value that the condition reads.
    fn of(
        judge: &Judge,
        op: Op,
        leaves: &[Oid],
        [old, new]: [Option<StreamedRow<'_>>; 2],
    ) -> Option<Self> {
        let reads = &judge.reads;
        let nulls = |columns: &[usize]| Inputs::from(vec![None; columns.len()]);
        let values = |row: Option<StreamedRow<'_>>, columns: &[usize]| {
            row.map_or_else(|| Some(nulls(columns)), |row| row.texts(columns))
        };
        let key =
            new.or(old).filter(|_| !reads.key.is_empty()).and_then(|row| row.texts(&reads.key));
        let leaves: Vec<String> = leaves.iter().map(Oid::to_string).collect();
        let leaves = format!("{{{}}}", leaves.join(","));
        let head: [Text; 3] =
            [Some(op.to_string().into()), key.as_ref().map(|_| "".into()), Some(leaves.into())];
        let key = key.unwrap_or_else(|| nulls(&reads.key));
        let rest = [key, values(old, &reads.old)?, values(new, &reads.new)?];
        let inputs = head.into_iter().chain(rest.into_iter().flatten()).collect();
        Some(Self { statement: judge.statement.clone(), inputs })
    }
}
