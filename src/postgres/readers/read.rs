//! The engine's question, put into SQL.

use crate::{
    engine::{Job, Question, ReadOrder},
    planner::{Inputs, KeyCount, Part, Statement},
};

pub type TextArray = Vec<Option<String>>;

pub struct Read {
    pub job: Job,
    /// `None` if the catalog is all that needs a look, or there are `pieces`.
    pub sql: Option<String>,
    /// The same question in the author's own words. Rewriting may move an expression to where it
    /// fails on rows that the original never gave it.
    pub as_written: Option<String>,
    /// The statement's parameters: one array for each column of each list of inputs.
    pub arrays: Vec<TextArray>,
    /// The same as one statement for each list, if that is better. They must share a snapshot.
    pub pieces: Vec<(String, Vec<TextArray>)>,
    /// This read keeps no other waiting, and so may wait longer for a lock.
    pub is_patient: bool,
}

impl Read {
    pub fn new(job: Job, is_patient: bool) -> Self {
        let statements = &job.plan.statements;
        let both_ways = |sql: &dyn Fn(bool) -> String| {
            (Some(sql(false)), statements.is_rewritten().then(|| sql(true)))
        };
        let pages = || job.plan.pages.as_ref().expect("only a plan with pages is read in them");
        let mut arrays = Vec::new();
        let mut pieces = Vec::new();
        let (sql, as_written) = match &job.request.question {
            Question::Complete { limit, page: Some(page) } => {
                (Some(pages().rows(page, *limit, job.plan.goal)), None)
            }
            Question::Survey(survey) => (Some(pages().survey(survey)), None),
            Question::Complete { limit, page: None } => {
                // An acknowledged row may come anywhere.
                let limit = if job.request.acknowledged.is_empty() { *limit } else { usize::MAX };
                both_ways(&|as_written| statements.complete(as_written, limit))
            }
            Question::ForInputs { statement, lists } => {
                arrays.extend(lists.iter().flat_map(|list| columns(list)));
                match statement {
                    Statement::Slices(parts) => {
                        let parts = with_nulls(parts, lists);
                        let partitions =
                            job.plan.occurrences.iter().map(|own| own.leaves.len()).sum();
                        let has_one_key = KeyCount::matters_for(partitions)
                            && lists.iter().all(|list| list.len() == 1);
                        let count = if has_one_key { KeyCount::One } else { KeyCount::Any };
                        let may_share_snapshot = job.request.order == ReadOrder::HomeFirst;
                        if statements.are_large(&parts) && may_share_snapshot {
                            let each = parts.chunks(1).map(|part| statements.slices(part, count));
                            pieces
                                .extend(each.zip(lists.iter().map(|list| columns(list).collect())));
                        }
                        (pieces.is_empty().then(|| statements.slices(&parts, count)), None)
                    }
                    Statement::Holds { limit } => {
                        both_ways(&|as_written| statements.holds(*limit, as_written))
                    }
                    Statement::Arrangements => {
                        let plan = job.plan.running().expect("only such a plan has arrangements");
                        // The keys of one arrangement come together.
                        let has_one_key = lists[0].windows(2).all(|pair| pair[0][0] != pair[1][0]);
                        let for_one_key =
                            plan.statement_for_one_key.as_ref().filter(|_| has_one_key);
                        (Some(for_one_key.unwrap_or(&plan.statement).clone()), None)
                    }
                    Statement::NextKeys => {
                        let next_keys = job.plan.running().and_then(|own| own.next_keys.as_ref());
                        (next_keys.map(|own| own.statement.clone()), None)
                    }
                    Statement::LastStep(parts) => {
                        let step =
                            job.plan.last_step.as_ref().and_then(|step| step.over_rows.as_ref());
                        (
                            step.map(|step| step.statement(statements, &with_nulls(parts, lists))),
                            None,
                        )
                    }
                    Statement::Deadlines => {
                        (job.plan.deadlines.as_ref().map(|own| own.statement.clone()), None)
                    }
                    Statement::Judge(sql) => (Some(sql.to_string()), None),
                    Statement::Render => (statements.render().filter(|_| !arrays.is_empty()), None),
                }
            }
            Question::RefreshMatview => (None, None),
        };
        Self { job, sql, as_written, arrays, pieces, is_patient }
    }

    /// Partial reads are short and frequent, and so are prepared.
    pub fn is_partial(&self) -> bool {
        matches!(self.job.request.question, Question::ForInputs { .. })
    }

    /// It asks about one key at most, as when all is quiet and someone may be waiting for the
    /// alarm.
    pub fn is_lone(&self) -> bool {
        self.pieces.is_empty() && self.arrays.iter().all(|array| array.len() <= 1)
    }
}

/// Each part, with whether any of its keys has a NULL.
fn with_nulls(parts: &[Part], lists: &[Vec<Inputs>]) -> Vec<(Part, bool)> {
    let has_nulls = lists.iter().map(|list| list.iter().flatten().any(Option::is_none));
    parts.iter().copied().zip(has_nulls).collect()
}

pub fn columns(list: &[Inputs]) -> impl Iterator<Item = TextArray> {
    let width = list.first().map_or(0, |inputs| inputs.len());
    (0..width).map(|column| {
        list.iter().map(|inputs| inputs[column].as_deref().map(String::from)).collect()
    })
}
