//! A rule as its author registered it.

use std::{collections::BTreeMap, time::Duration};

use chrono::TimeDelta;
use serde::{Deserialize, Deserializer, Serialize};

use crate::{lists::list, quote::literal};

/// Stays the same when a rule is replaced, but not when it is dropped and registered again.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct RuleId(pub i64);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct HoldId(pub i64);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum RuleKind {
    Forbid,
    Require,
    Assert,
    Change,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Op {
    Insert,
    Update,
    Delete,
    Truncate,
}

/// What a rule on changes forbids.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ForbiddenChange {
    /// Qualified and quoted.
    pub table: String,
    pub condition: String,
    pub ops: Vec<Op>,
}

/// How much an event shows of the changes that caused it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Evidence {
    None,
    #[default]
    Keys,
    Values,
}

#[derive(Debug, Deserialize)]
pub struct Rule {
    pub id: RuleId,
    /// Names this definition among all that were ever registered.
    pub version: i64,
    pub paused: bool,
    pub pauses: i64,
    pub name: String,
    pub kind: RuleKind,
    /// One `SELECT` that can stand in brackets. An `assert` is `SELECT WHERE (condition)`, and a
    /// rule on changes `SELECT FROM t old, t new WHERE (condition)`.
    pub body: String,
    /// `at_most` or `at_least`.
    pub bound: u64,
    pub threshold: f64,
    pub key: Option<Vec<String>>,
    #[serde(deserialize_with = "microseconds")]
    pub grace: TimeDelta,
    #[serde(deserialize_with = "microseconds")]
    pub resolve_after: TimeDelta,
    #[serde(default, deserialize_with = "microseconds")]
    pub error_grace: TimeDelta,
    #[serde(rename = "recheck")]
    recheck_micros: Option<u64>,
    pub materialize: bool,
    #[serde(default)]
    pub evidence: Evidence,
    #[serde(flatten)]
    pub context: AuthorSettings,
    /// The types of `$1`, `$2`, ... if the rule is watched only while held.
    pub param_types: Option<Vec<String>>,
    /// `body` with each `$n` read from `_hold.pn`.
    pub hold_body: Option<String>,
    pub change: Option<ForbiddenChange>,
}

/// The author's settings, under which the query means what it meant to them.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct AuthorSettings {
    pub search_path: String,
    pub time_zone: String,
    pub date_style: String,
    pub interval_style: String,
    /// Those of `sql/queries/settings.sql`.
    pub settings: BTreeMap<String, String>,
}

impl std::fmt::Display for RuleKind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(f)
    }
}

impl std::fmt::Display for Op {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(f)
    }
}

impl Rule {
    pub fn is_held(&self) -> bool {
        self.param_types.is_some()
    }

    pub fn recheck(&self) -> Option<Duration> {
        self.recheck_micros.map(Duration::from_micros)
    }
}

impl AuthorSettings {
    /// Statements that take on these settings and a time limit, for the transaction.
    pub fn to_sql_within(&self, timeout: Duration) -> String {
        format!("SET LOCAL statement_timeout = {}; {}", timeout.as_millis(), self.to_sql(true))
    }

    /// A statement that takes on these settings, for the transaction or for the session.
    pub fn to_sql(&self, local: bool) -> String {
        let basic = [
            ("search_path", &self.search_path),
            ("TimeZone", &self.time_zone),
            ("DateStyle", &self.date_style),
            ("IntervalStyle", &self.interval_style),
        ];
        let further = self.settings.iter().map(|(name, value)| (name.as_str(), value));
        let set = |(name, value): (&str, &String)| {
            format!("pg_catalog.set_config({}, {}, {local})", literal(name), literal(value))
        };
        format!("SELECT {}", list(basic.into_iter().chain(further), ", ", set))
    }

    /// Statements that take on these settings for a session which has had the `former`.
    pub fn to_sql_after(&self, former: Option<&Self>) -> String {
        let names = former.iter().flat_map(|former| former.settings.keys());
        let left_over = names.filter(|name| !self.settings.contains_key(*name));
        let reset = |name: &String| {
            format!("SELECT pg_catalog.set_config({}, NULL, false); ", literal(name))
        };
        left_over.map(reset).collect::<String>() + &self.to_sql(false)
    }
}

fn microseconds<'de, D: Deserializer<'de>>(from: D) -> Result<TimeDelta, D::Error> {
    i64::deserialize(from).map(TimeDelta::microseconds)
}
