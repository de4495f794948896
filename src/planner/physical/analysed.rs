//! A query to be planned, with all that is known of it.

use crate::{
    planner::properties::{
        equivalences::{self, TableEffect},
        restrictions::{self, Restrictions},
    },
    query::{
        algebra::{Expr, Query},
        facts::Facts,
        sources::Sources,
    },
    rule::Rule,
};

/// How fast a plan may be, for reasons outside the query.
#[derive(Clone)]
pub enum Ceiling {
    None,
    /// The query must run as it was written.
    Full(String),
    Poll(String),
    /// The query must be polled, and must run as it was written.
    PollAsWritten(String),
}

impl Ceiling {
    pub fn keeping_text(self, why: String) -> Self {
        match self {
            Self::None | Self::Full(_) => Self::Full(why),
            Self::Poll(reason) | Self::PollAsWritten(reason) => Self::PollAsWritten(reason),
        }
    }
}

#[derive(Clone, Copy)]
pub struct PlanContext<'a> {
    pub rule: &'a Rule,
    pub facts: &'a Facts,
    /// Old values that the stream lacks may be looked up.
    pub has_old_values: bool,
}

/// What a query is to its rule. See `split`.
pub enum QueryRole {
    Whole {
        names: Vec<String>,
        key: Option<Vec<usize>>,
        /// The query has one output more than there are names: see `subject.rs`.
        has_subject: bool,
    },
    /// Its one output is a digest of these columns, which the last step reads.
    InnerRows { carried: Vec<Expr> },
    /// Only rows that differ by this equality count.
    Witnesses { distinct_by: Option<String> },
}

pub struct AnalysedQuery<'a> {
    pub context: PlanContext<'a>,
    pub query: Query,
    pub sources: Sources,
    pub role: QueryRole,
    /// One for each use of a table, in the order of the plan's occurrences.
    pub effects: Vec<TableEffect>,
    pub restrictions: Restrictions,
}

impl<'a> AnalysedQuery<'a> {
    pub fn new(context: PlanContext<'a>, query: Query, sources: Sources, role: QueryRole) -> Self {
        let effects = equivalences::trace(&query, &sources, context.facts);
        let restrictions = restrictions::of(&query, &sources, context.facts);
        Self { context, query, sources, role, effects, restrictions }
    }

    pub fn is_whole(&self) -> bool {
        matches!(self.role, QueryRole::Whole { .. })
    }

    /// The names of the outputs that a result row shows.
    pub fn names(&self) -> Vec<String> {
        match &self.role {
            QueryRole::Whole { names, .. } => names.clone(),
            _ => vec!["digest".into(); self.query.outputs.len()],
        }
    }

    pub fn key(&self) -> Option<&[usize]> {
        if let QueryRole::Whole { key, .. } = &self.role { key.as_deref() } else { None }
    }

    pub fn has_subject(&self) -> bool {
        matches!(self.role, QueryRole::Whole { has_subject: true, .. })
    }
}
