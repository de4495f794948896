//! The data tests in a dbt manifest, as rules with the same verdicts.
//!
//! dbt works out `fail_calc` over a test's rows, up to its `limit`. The test fails if its severity
//! is `error` and that figure meets `error_if`; otherwise it warns if the figure meets `warn_if`. A
//! test's `where` is already in its compiled SQL, and Postgres takes three-part names of its own
//! database.

use std::{collections::BTreeMap, path::Path};

use serde::Deserialize;
use serde_json::Value;

use super::{
    Argument, RuleDraft, RuleSource,
    files::{error_in, unreadable},
};
use crate::{crypto::digest, error::Result, planner::Goal, rule::RuleKind, text_file};

const MAX_NAME_CHARS: usize = 250;

#[derive(Deserialize)]
struct Manifest {
    #[serde(default)]
    metadata: Metadata,
    nodes: BTreeMap<String, ManifestNode>,
}

#[derive(Default, Deserialize)]
struct Metadata {
    project_name: Option<String>,
}

#[derive(Deserialize)]
struct ManifestNode {
    resource_type: String,
    name: String,
    description: Option<String>,
    original_file_path: Option<String>,
    /// It had the other name before dbt 1.3.
    #[serde(alias = "compiled_sql")]
    compiled_code: Option<String>,
    #[serde(default)]
    config: Config,
}

#[derive(Default, Deserialize)]
struct Config {
    enabled: Option<bool>,
    severity: Option<String>,
    fail_calc: Option<String>,
    error_if: Option<String>,
    warn_if: Option<String>,
    limit: Option<Value>,
    sql_header: Option<String>,
}

pub fn read(path: &Path) -> Result<RuleSource> {
    let Manifest { metadata, nodes } =
        serde_json::from_str(&text_file::read(path).map_err(unreadable(path))?)
            .map_err(|error| error_in(path, format!("it is not a dbt manifest: {error}")))?;
    let is_test =
        |node: &ManifestNode| node.resource_type == "test" && node.config.enabled != Some(false);
    let tests: Vec<(&String, &ManifestNode)> =
        nodes.iter().filter(|(_, node)| is_test(node)).collect();
    if !tests.is_empty() && tests.iter().all(|(_, test)| test.compiled_code.is_none()) {
        return Err(error_in(path, "its tests are not compiled; run \"dbt compile\" first"));
    }

    let name = metadata.project_name.unwrap_or("dbt".into());
    let mut source = RuleSource { name, drafts: Vec::new(), skipped: Vec::new(), is_lenient: true };
    for &(id, test) in &tests {
        let name = if tests.iter().filter(|(_, other)| other.name == test.name).count() > 1 {
            id
        } else {
            &test.name
        };
        let name = fitting(name.clone());
        match test.drafts(&name) {
            Ok(drafts) => source.drafts.extend(drafts),
            Err(why) => source.skipped.push((name, why)),
        }
    }
    Ok(source)
}

/// The name of the second rule of a test that warns before it fails.
pub fn warning_name(name: &str) -> String {
    fitting(format!("{name}__warn"))
}

/// dbt names a test after all of its arguments. Where that is too long, its end gives way to a
/// digest.
fn fitting(name: String) -> String {
    if name.chars().count() <= MAX_NAME_CHARS {
        return name;
    }
    let digest = digest([&*name]);
    format!("{}_{digest}", name.chars().take(MAX_NAME_CHARS - digest.len() - 1).collect::<String>())
}

/// A sum of no rows is NULL, and must then be judged as 0 is.
fn is_false_of_zero(condition: &str) -> bool {
    let condition = condition.replace(char::is_whitespace, "");
    let is_above = |operator, least| {
        condition.strip_prefix(operator).and_then(|n| n.parse::<u64>().ok()) >= Some(least)
    };
    ["!=0", "<>0"].contains(&&*condition) || is_above(">", 0) || is_above(">=", 1)
}

impl ManifestNode {
    /// One rule; or two, for a test that warns before it fails.
    fn drafts(&self, name: &str) -> std::result::Result<Vec<RuleDraft>, String> {
        let config = &self.config;
        let sql = self
            .compiled_code
            .as_deref()
            .ok_or("it is not compiled; run \"dbt compile\" without a selection")?
            .trim();
        if config.sql_header.as_ref().is_some_and(|header| !header.trim().is_empty()) {
            return Err("it has a sql_header, and a rule is one statement".into());
        }
        let [error_if, warn_if] = [&config.error_if, &config.warn_if]
            .map(|condition| condition.as_deref().unwrap_or("!= 0").trim());
        let only_warns_with_error = match (self.goal(error_if), self.goal(warn_if)) {
            (Some(Goal::AtMost(error)), Some(Goal::AtMost(warn))) => warn >= error,
            (Some(Goal::AtLeast(error)), Some(Goal::AtLeast(warn))) => warn <= error,
            _ => error_if == warn_if,
        };
        let error = || self.draft(name.into(), sql, "error", error_if);
        match &*config.severity.as_deref().unwrap_or("error").to_lowercase() {
            "warn" => Ok(vec![self.draft(name.into(), sql, "warning", warn_if)]),
            "error" if only_warns_with_error => Ok(vec![error()]),
            "error" => {
                let warning = self.draft(warning_name(name), sql, "warning", warn_if);
                Ok(vec![
                    error(),
                    RuleDraft { note: format!("the test's warn_if ({warn_if})"), ..warning },
                ])
            }
            other => Err(format!("its severity is \"{other}\", neither error nor warn")),
        }
    }

    fn fail_calc(&self) -> &str {
        self.config.fail_calc.as_deref().unwrap_or("count(*)")
    }

    /// The `x` of a `fail_calc` that is `sum(x)`, or `coalesce(sum(x), 0)`.
    fn summand(&self) -> Option<&str> {
        fn inside<'a>(text: &'a str, function: &str) -> Option<&'a str> {
            let (name, rest) = text.trim().strip_suffix(')')?.split_once('(')?;
            let depth = |depth: u32, c| match c {
                '(' => Some(depth + 1),
                ')' => depth.checked_sub(1),
                _ => Some(depth),
            };
            (name.trim().eq_ignore_ascii_case(function)
                && rest.chars().try_fold(0, depth) == Some(0))
            .then_some(rest)
        }
        let figure = self.fail_calc();
        let or_zero = inside(figure, "coalesce").and_then(|both| both.rsplit_once(','));
        let sum = or_zero.filter(|(_, zero)| zero.trim() == "0").map_or(figure, |(sum, _)| sum);
        inside(sum, "sum")
            .filter(|x| !x.contains(['\'', '"']) && !x.to_lowercase().contains("distinct"))
    }

    fn limit(&self) -> Option<String> {
        self.config
            .limit
            .as_ref()
            .map(|limit| limit.as_str().map_or_else(|| limit.to_string(), str::to_owned))
    }

    /// The row counts for which a dbt condition does not fire: `>10` gives `AtMost(10)`. `None`
    /// unless it is a simple bound on `count(*)` that the test's `limit` lets the count reach.
    fn goal(&self, condition: &str) -> Option<Goal> {
        let condition = condition.replace(char::is_whitespace, "");
        let (operator, number) = condition.split_at(condition.find(|c: char| c.is_ascii_digit())?);
        let (goal, must_see) = match (operator, number.parse::<u32>().ok().map(u64::from)?) {
            (">", n) | ("!=" | "<>", n @ 0) => (Goal::AtMost(n), n + 1),
            (">=", n @ 1..) => (Goal::AtMost(n - 1), n),
            ("<", n @ 1..) => (Goal::AtLeast(n), n),
            ("<=", n) | ("=", n @ 0) => (Goal::AtLeast(n + 1), n + 1),
            _ => return None,
        };
        let sees_enough = self
            .limit()
            .is_none_or(|limit| limit.parse().is_ok_and(|limit: u64| limit >= must_see));
        (sees_enough && self.fail_calc().replace(' ', "").eq_ignore_ascii_case("count(*)"))
            .then_some(goal)
    }

    fn draft(&self, name: String, sql: &str, severity: &str, condition: &str) -> RuleDraft {
        let argument = |name, sql_type, value: &dyn ToString| Argument {
            name,
            sql_type,
            value: value.to_string(),
            line: 1,
        };
        let mut arguments = vec![
            argument("severity", "text", &severity),
            // `dbt run` drops its views, and makes them again.
            argument("error_grace", "interval", &"1 minute"),
        ];
        arguments.extend(
            self.description
                .iter()
                .filter(|text| !text.is_empty())
                .map(|text| argument("description", "text", text)),
        );
        let mut kind = RuleKind::Forbid;
        let mut query = sql.to_owned();
        let mut note = String::new();
        match self.goal(condition) {
            Some(Goal::AtMost(bound)) => arguments.push(argument("at_most", "bigint", &bound)),
            Some(Goal::AtLeast(bound)) => {
                kind = RuleKind::Require;
                arguments.push(argument("at_least", "bigint", &bound));
            }
            None => {
                let figure = self.fail_calc();
                let limit =
                    self.limit().map(|limit| format!("\nlimit {limit}")).unwrap_or_default();
                // The rows that add nothing to a sum are no evidence, and there may be many.
                let evidence = self.summand().filter(|_| is_false_of_zero(condition));
                let filter =
                    evidence.map(|summand| format!(" WHERE ({summand}) <> 0")).unwrap_or_default();
                query = format!(
                    "WITH dbt_internal_test AS \
                     (SELECT * FROM (\n{sql}{limit}\n) dbt_internal_test{filter})\n\
                     SELECT test.failures, dbt_internal_test.*\n\
                     FROM (SELECT {figure} AS failures, {figure} {condition} AS fails \
                     FROM dbt_internal_test) test\n\
                     LEFT JOIN dbt_internal_test ON true WHERE test.fails"
                );
                note = format!("judged by fail_calc {figure} {condition}");
            }
        }
        RuleDraft {
            name,
            kind,
            query,
            arguments,
            file: self.original_file_path.clone().unwrap_or_default(),
            line: 1,
            note,
        }
    }
}
