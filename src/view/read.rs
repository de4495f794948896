//! The engine's question, put into SQL.

use crate::{
    analysis::{Inputs, Statement},
    engine::{Job, Question},
    value::Text,
};

pub struct Read {
    pub job: Job,
    /// `None` if the catalog is all that needs a look.
    pub sql: Option<String>,
    /// The same question in the author's own words. Rewriting may move an expression to where it
    /// fails on rows that the original never gave it.
    pub as_written: Option<String>,
    /// The statement's parameters: one array for each column of each list of inputs.
    pub arrays: Vec<Vec<Text>>,
    /// It keeps no other read waiting, and so may wait longer for a lock.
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
        let (sql, as_written) = match &job.request.question {
            Question::Complete { limit, page: Some(page) } => {
                (Some(pages().rows(page, *limit, job.plan.goal)), None)
            }
            Question::Survey(survey) => (Some(pages().survey(survey)), None),
            Question::Complete { limit, page: None } => {
                both_ways(&|as_written| statements.complete(as_written, *limit))
            }
            Question::ForInputs { statement, lists } => {
                arrays.extend(lists.iter().flat_map(|list| columns(list)));
                match statement {
                    Statement::Slices(parts) => {
                        let has_nulls =
                            lists.iter().map(|list| list.iter().flatten().any(Option::is_none));
                        let parts: Vec<_> = parts.iter().copied().zip(has_nulls).collect();
                        (Some(statements.slices(&parts)), None)
                    }
                    Statement::Holds { limit } => {
                        both_ways(&|as_written| statements.holds(*limit, as_written))
                    }
                    Statement::Totals => (job.plan.totals().map(|own| own.statement.clone()), None),
                    Statement::NextKeys => {
                        let next_keys = job.plan.totals().and_then(|own| own.next_keys.as_ref());
                        (next_keys.map(|own| own.statement.clone()), None)
                    }
                    Statement::Judge(sql) => (Some(sql.to_string()), None),
                    Statement::Render => (statements.render().filter(|_| !arrays.is_empty()), None),
                }
            }
            Question::RefreshMatview => (None, None),
        };
        Self { job, sql, as_written, arrays, is_patient }
    }

    /// Such reads are short and frequent, and so are prepared.
    pub fn is_partial(&self) -> bool {
        matches!(self.job.request.question, Question::ForInputs { .. })
    }

    /// It asks about one key at most, as when all is quiet and someone may be waiting for the
    /// alarm.
    pub fn is_lone(&self) -> bool {
        self.arrays.iter().all(|array| array.len() <= 1)
    }
}

pub fn columns(list: &[Inputs]) -> impl Iterator<Item = Vec<Text>> {
    let width = list.first().map_or(0, |inputs| inputs.len());
    (0..width).map(|column| list.iter().map(|inputs| inputs[column].clone()).collect())
}
