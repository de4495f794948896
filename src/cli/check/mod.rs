//! `check`: each standing rule's own query, once. It needs nothing of a monitor's, and stores
//! nothing.

mod junit;

use std::{collections::HashMap, path::PathBuf, sync::Arc};

use clap::{Args, builder::PossibleValuesParser};
use serde::Serialize;

use super::once::{Outcome, RuleQuery};
use crate::{
    apply::{self, RuleSource, SEVERITIES},
    error::{Error, Result, own_error},
    planner::Rendering,
    postgres::{
        catalog::{self, schema},
        connect::{Connection, Server, Settings},
    },
    quote,
    rule::{Rule, RuleKind},
    terminal::{Colour, Progress, TextTable, counted, say, say_json},
    warnings,
};

#[derive(Args)]
pub struct Check {
    /// Folders of .sql files, or single files. Nothing need be installed [default: the registered
    /// rules]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Only the rules with these names
    #[arg(long, value_name = "NAME", num_args = 1..)]
    only: Vec<String>,
    /// Only the rules of this severity or a higher one
    #[arg(
        long,
        env = "PGINVARIANT_SEVERITY",
        ignore_case = true,
        value_parser = PossibleValuesParser::new(SEVERITIES),
    )]
    severity: Option<String>,
    /// Also write a JUnit report
    #[arg(long, value_name = "FILE", env = "PGINVARIANT_JUNIT")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    output: super::JsonFlag,
    #[command(flatten)]
    timeout: super::TimeoutFlag,
}

#[derive(Serialize)]
struct Checked {
    name: String,
    kind: RuleKind,
    severity: String,
    #[serde(flatten)]
    outcome: Outcome,
    /// The ways in which it cannot do its job.
    warnings: Vec<String>,
    /// The rule, if its query has been run.
    #[serde(skip)]
    evaluated: Option<Rule>,
}

impl Check {
    /// Says whether no rule is violated. If none is, one that could not be evaluated is an error.
    pub async fn run(self, settings: &Arc<Settings>) -> Result<bool> {
        let sources = self.paths.iter().map(|path| apply::read_files(path));
        let sources = sources.collect::<Result<Vec<RuleSource>>>()?;
        let db = Server::for_reading_command(settings).await?;
        let mut all = match sources.is_empty() {
            true => self.check_registered(&db).await?,
            false => self.check_files(&db, &sources).await?,
        };
        all.retain(|checked| self.is_severe_enough(&checked.severity));
        if all.is_empty() && !sources.is_empty() {
            return Err(Error::fatal("no rule of that severity or a higher one was found there"));
        }
        if all.iter().all(|checked| checked.outcome.state == "paused") {
            tracing::warn!("nothing was checked: all rules are paused, passed over or left out");
        }

        let evaluated = all.iter().filter_map(|checked| checked.evaluated.as_ref());
        if warnings::have_only_empty_tables(&db, evaluated).await? {
            tracing::warn!(
                "every table that was read is empty, so this shows nothing; a test that is rolled back can call invariant.check() before that"
            );
        }

        if self.output.json {
            say_json(&all);
        } else {
            print(&all);
        }
        if let Some(path) = &self.junit {
            junit::write(path, &all)
                .map_err(|error| Error::fatal(format!("{}: {error}", path.display())))?;
        }
        match (count(&all, "violated"), count(&all, "error")) {
            (0, errors @ 1..) => {
                Err(Error::fatal(format!("{} could not be evaluated", counted(errors, "rule"))))
            }
            (violated, _) => Ok(violated == 0),
        }
    }

    fn is_severe_enough(&self, severity: &str) -> bool {
        let rank =
            |name: &str| SEVERITIES.iter().position(|known| known.eq_ignore_ascii_case(name));
        rank(severity) >= self.severity.as_deref().and_then(rank)
    }

    /// A misspelt name must not read as "all is well".
    fn select<T>(&self, mut rules: Vec<T>, name: impl Fn(&T) -> &String) -> Result<Vec<T>> {
        let is_unknown = |wanted: &&String| rules.iter().all(|rule| name(rule) != *wanted);
        if let Some(unknown) = self.only.iter().find(is_unknown) {
            return Err(Error::fatal(format!("there is no standing rule {unknown:?}")));
        }
        rules.retain(|rule| self.only.is_empty() || self.only.contains(name(rule)));
        Ok(rules)
    }

    async fn check_registered(&self, db: &Connection) -> Result<Vec<Checked>> {
        let rules = db.read_only(registered(db)).await?;
        let mut rules = self.select(rules, |rule| &rule.name)?;
        if rules.is_empty() {
            return Err(Error::fatal(
                "no standing rule is registered here; give a folder of rules, or apply one first",
            ));
        }
        let sql = "SELECT array(SELECT name FROM invariant.status \
                   WHERE kind = 'change' AND state = 'pending' AND coalesce(row_count, 0) = 0)";
        let unjudged: Vec<String> = db.read_only(db.scalar(sql)).await?;
        for rule in rules.extract_if(.., |rule| unjudged.contains(&rule.name)) {
            tracing::warn!(
                rule = rule.name,
                "passed over, since no monitor has begun to judge its changes"
            );
        }
        let defined = db.read_only(catalog::rules(db, None)).await?.into_iter();
        let mut defined: HashMap<String, Rule> =
            defined.map(|rule| (rule.name.clone(), rule)).collect();
        let mut progress = Progress::new(rules.len());
        let mut all = Vec::new();
        for rule in &rules {
            progress.next(&rule.name);
            all.extend(self.check(db, rule, defined.remove(&rule.name), Rendering::Careful).await?);
        }
        Ok(all)
    }

    async fn check_files(&self, db: &Connection, sources: &[RuleSource]) -> Result<Vec<Checked>> {
        let mut drafts = apply::drafts(sources)?;
        for held in drafts.extract_if(.., |draft| draft.is_held()) {
            tracing::warn!(rule = held.name, "passed over, since it is watched only while held");
        }
        for draft in drafts.extract_if(.., |draft| draft.kind == RuleKind::Change) {
            tracing::warn!(rule = draft.name, "passed over, since only a monitor sees changes");
        }
        if drafts.is_empty() {
            return Err(Error::fatal("no standing rule was found there"));
        }
        let drafts = self.select(drafts, |draft| &draft.name)?;
        let mut progress = Progress::new(drafts.len());
        let mut all = Vec::new();
        for draft in drafts {
            progress.next(&draft.name);
            all.extend(match own_error(draft.try_out(db, self.timeout.query_timeout).await)? {
                Ok(tried) => {
                    self.check(db, &RuleQuery::of(&tried), Some(tried.rule), Rendering::Plain)
                        .await?
                }
                Err(error) => Some(Checked {
                    name: draft.name.clone(),
                    kind: draft.kind,
                    severity: draft.severity()?,
                    outcome: Outcome::of_error(&error),
                    warnings: Vec::new(),
                    evaluated: None,
                }),
            });
        }
        Ok(all)
    }

    /// `None` if it is left out.
    async fn check(
        &self,
        db: &Connection,
        rule: &RuleQuery,
        defined: Option<Rule>,
        rendering: Rendering,
    ) -> Result<Option<Checked>> {
        if !self.is_severe_enough(&rule.severity) {
            return Ok(None);
        }
        let outcome = match rule.paused {
            true => Outcome { state: "paused", ..Outcome::default() },
            false => rule.check(db, self.timeout.query_timeout, rendering).await?,
        };
        let (name, severity) = (rule.name.clone(), rule.severity.clone());
        let defined = defined.filter(|_| !rule.paused);
        let warnings = match &defined {
            Some(defined) => warnings::of(db, defined).await?,
            None => Vec::new(),
        };
        warnings
            .iter()
            .for_each(|warning| tracing::warn!(rule = name, "{}", quote::printable(warning)));
        let evaluated = defined.filter(|own| own.change.is_none() && outcome.error.is_none());
        Ok(Some(Checked { name, kind: rule.kind, severity, outcome, warnings, evaluated }))
    }
}

/// The standing rules.
async fn registered(db: &Connection) -> Result<Vec<RuleQuery>> {
    schema::require(db).await?;
    let sql = "SELECT to_json(r) FROM invariant._rules r WHERE NOT held ORDER BY name";
    let mut rules: Vec<RuleQuery> = db.json(sql, &[]).await?;
    let sql = "SELECT DISTINCT ON (invariant) \
               json_build_array(invariant, array(SELECT jsonb_object_keys(key))) \
               FROM invariant._rows WHERE acknowledged_at IS NOT NULL";
    let mut keys = HashMap::<String, Vec<String>>::from_iter(db.json(sql, &[]).await?);
    rules.iter_mut().for_each(|rule| rule.acknowledged_key = keys.remove(&rule.name));
    Ok(rules)
}

fn count(all: &[Checked], state: &str) -> usize {
    all.iter().filter(|checked| checked.outcome.state == state).count()
}

fn print(all: &[Checked]) {
    let mut table = TextTable::default();
    for Checked { name, outcome: Outcome { state, error, shortfall, .. }, .. } in all {
        let note = error.as_deref().or(shortfall.as_deref()).unwrap_or_default();
        table.add([
            (*state, Colour::of_state(state)),
            (name, Colour::Plain),
            (note, Colour::Plain),
        ]);
    }
    table.print("");
    for Checked { name, outcome, .. } in all.iter().filter(|own| own.outcome.has_rows_to_show()) {
        say("");
        say(format!("{name}:"));
        outcome.answer.print();
    }
    if !all.is_empty() {
        say("");
    }
    let [ok, violated, errors] = ["ok", "violated", "error"].map(|state| count(all, state));
    let rules = counted(all.len(), "rule");
    say(format!("{rules}: {ok} ok, {violated} violated, {errors} in error."));
}
