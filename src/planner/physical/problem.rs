//! A query to be planned, with all that is known of it.

use crate::{
    planner::properties::{
        restrictions::{
            Restrictions, {self},
        },
        ties::{
            Reach, {self},
        },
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
    /// Both of these.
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
pub struct Setting<'a> {
    pub rule: &'a Rule,
    pub facts: &'a Facts,
    /// Those that the stream lacks may be looked up.
    pub has_old_values: bool,
}

/// What a query is to its rule. See `split`.
pub enum Role {
    Whole {
        names: Vec<String>,
        key: Option<Vec<usize>>,
        /// It has one output more than there are names.
        has_subject: bool,
    },
    /// Its one output is a digest of these columns, which the last step reads.
    InnerRows { carried: Vec<Expr> },
    /// Only rows that differ by this equality count.
    Witnesses { distinct_by: Option<String> },
}

pub struct Problem<'a> {
    pub setting: Setting<'a>,
    pub query: Query,
    pub sources: Sources,
    pub role: Role,
    /// One for each use of a table, in the order of the plan's occurrences.
    pub reaches: Vec<Reach>,
    pub restrictions: Restrictions,
}

impl<'a> Problem<'a> {
    pub fn new(setting: Setting<'a>, query: Query, sources: Sources, role: Role) -> Self {
        let reaches = ties::trace(&query, &sources, setting.facts);
        let restrictions = restrictions::of(&query, &sources, setting.facts);
        Self { setting, query, sources, role, reaches, restrictions }
    }

    pub fn is_whole(&self) -> bool {
        matches!(self.role, Role::Whole { .. })
    }

    /// Of the outputs that a result row shows.
    pub fn names(&self) -> Vec<String> {
        match &self.role {
            Role::Whole { names, .. } => names.clone(),
            _ => vec!["digest".into(); self.query.outputs.len()],
        }
    }

    pub fn key(&self) -> Option<&[usize]> {
        if let Role::Whole { key, .. } = &self.role { key.as_deref() } else { None }
    }

    pub fn has_subject(&self) -> bool {
        matches!(self.role, Role::Whole { has_subject: true, .. })
    }
}
