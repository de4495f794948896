//! Registers drafts in one transaction, and finds the line that Postgres objects to.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use tokio_postgres::types::Type;

use super::{RuleDraft, RuleSource};
use crate::{
    error::{Error, Result},
    lists::list,
    postgres::{
        catalog::{neighbours::AllTables, schema},
        connect::{Connection, params_of},
    },
    quote,
    rule::RuleKind,
    terminal::{Progress, counted},
};

/// Gives the SQL that puts back, for a transaction, the settings that the session came with. A rule
/// keeps those of its registration, which must be the ones that psql would have.
const AS_IN_PSQL: &str = "SELECT string_agg(format('SELECT pg_catalog.set_config(%L, %L, true); \
     ', name, current_setting(name)), '') \
                          FROM unnest('{role, search_path, TimeZone, DateStyle, IntervalStyle, \
                          bytea_output, array_nulls, transform_null_equals, synchronous_commit}'::text[]) name";

pub struct ApplyOptions {
    pub prune: bool,
    /// The user has said what the source is called, and so which rules belong to it.
    pub is_source_named: bool,
    pub dry_run: bool,
    pub all_tables: AllTables,
}

pub struct Applied {
    /// `added`, `changed`, `unchanged`, `dropped` or `skipped`.
    pub verb: &'static str,
    pub name: String,
    pub note: String,
}

#[derive(Deserialize)]
struct Registered {
    name: String,
    version: i64,
    source: Option<String>,
}

pub async fn register(
    db: &Connection,
    sources: &[RuleSource],
    options: ApplyOptions,
) -> Result<Vec<Applied>> {
    super::drafts(sources)?;
    let as_in_psql: String = db.scalar(AS_IN_PSQL).await?;
    db.begin("").await?;
    let outcome = register_all(db, sources, &options, &as_in_psql).await;
    let ended = db
        .batch_execute(if outcome.is_ok() && !options.dry_run { "COMMIT" } else { "ROLLBACK" })
        .await;
    outcome.and_then(|changes| Ok(ended.map(|()| changes)?))
}

async fn register_all(
    db: &Connection,
    sources: &[RuleSource],
    options: &ApplyOptions,
    as_in_psql: &str,
) -> Result<Vec<Applied>> {
    schema::wait_for_turn(db).await?;
    if db.scalar("SELECT to_regnamespace('invariant') IS NULL").await? {
        schema::upgrade(db, options.all_tables).await?;
    }
    schema::require(db).await?;
    let may = "SELECT has_function_privilege('invariant._set_source'::regproc, 'EXECUTE')";
    if !db.scalar::<bool>(may).await? {
        return Err(Error::fatal(
            "this role may not register rules; \
             the schema's owner can invariant.allow it as an author",
        ));
    }
    let sql = "SELECT to_json(r) FROM (SELECT name, version, source FROM invariant._rules) r";
    let known: Vec<Registered> = db.json(sql, &[]).await?;
    let mut known: BTreeMap<String, Registered> =
        known.into_iter().map(|rule| (rule.name.clone(), rule)).collect();
    db.batch_execute(&format!(
        "{as_in_psql} SET LOCAL lock_timeout = '10s'; SET LOCAL client_min_messages = warning"
    ))
    .await?;

    let mut progress = Progress::new(sources.iter().map(|source| source.drafts.len()).sum());
    let mut changes = Vec::new();
    for source in sources {
        let mut skipped = source.skipped.clone();
        for draft in &source.drafts {
            progress.next(&draft.name);
            match draft.register(db, &source.name).await? {
                Ok(version) => {
                    changes.push(draft.change(&source.name, version, known.remove(&draft.name)))
                }
                // A lacking privilege is no fault of the test's.
                Err((_, why)) if source.is_lenient && why.code() != "42501" => {
                    skipped.push((draft.name.clone(), why.to_string()))
                }
                Err((line, why)) => {
                    return Err(Error::fatal(format!(
                        "{}:{line}: {why}\nNo rule was changed.",
                        draft.file
                    )));
                }
            }
        }
        if let Some((name, why)) =
            skipped.first().filter(|_| skipped.len() == source.skipped.len() + source.drafts.len())
        {
            return Err(Error::fatal(format!(
                "none of the tests can be carried over; {name}: {why}"
            )));
        }
        for (name, mut note) in skipped {
            // It is still in its source, and so is not pruned.
            known.remove(&super::dbt::warning_name(&name));
            if known.remove(&name).is_some() {
                note += "; the rule stays as it was";
            }
            changes.push(Applied { verb: "skipped", name, note });
        }
    }
    for name in BTreeSet::from_iter(sources.iter().map(|source| &source.name)) {
        let own = sources.iter().filter(|source| source.name == *name);
        let rules = own.flat_map(|source| {
            let skipped = source.skipped.iter().map(|(name, _)| name);
            source.drafts.iter().map(|draft| &draft.name).chain(skipped)
        });
        join_family(db, name, rules.collect(), options).await?;
    }
    for Registered { name, source, .. } in known.into_values().filter(|_| options.prune) {
        if sources.iter().any(|applied| Some(&applied.name) == source.as_ref()) {
            db.query_typed("SELECT invariant.drop($1)", &[(&name, Type::TEXT)]).await?;
            changes.push(Applied { verb: "dropped", name, note: String::new() });
        }
    }
    Ok(changes)
}

/// Refuses to prune what a failed checkout, or another repository's folder of the same name, would.
async fn join_family(
    db: &Connection,
    source: &str,
    rules: Vec<&String>,
    options: &ApplyOptions,
) -> Result<()> {
    let params = [(&source as _, Type::TEXT), (&rules as _, Type::TEXT_ARRAY)];
    let row = db.query_typed_one("SELECT invariant._join_family($1, $2)", &params).await?;
    let strangers: Vec<&str> = row.try_get(0)?;
    if !options.prune || strangers.is_empty() || (options.is_source_named && !rules.is_empty()) {
        return Ok(());
    }
    let count = counted(strangers.len(), "rule");
    let names = list(strangers, ", ", quote::literal);
    Err(Error::fatal(if rules.is_empty() {
        format!(
            "{source} has no rules, so --prune would drop all that came from it: {count}\n\
             If that is meant, run: SELECT invariant.drop(name) FROM unnest(ARRAY[{names}]) name;"
        )
    } else {
        format!(
            "--prune would drop {count} that may be from another folder or project called \
             {source}, as none was ever applied together with these: {names}\n\
             Give each its own --source. If they are to go, add --source {source}"
        )
    }))
}

impl RuleDraft {
    /// Gives the rule's version; or the line that is refused, and why.
    async fn register(
        &self,
        db: &Connection,
        source: &str,
    ) -> Result<std::result::Result<i64, (usize, Error)>> {
        let named = list(self.arguments.iter().zip(3..), "", |(argument, n)| {
            format!(", \"{}\" => ${n}::{}", argument.name, argument.sql_type)
        });
        let call = match self.kind {
            RuleKind::Change => {
                format!("SELECT invariant.forbid_change($1, condition => $2{named})")
            }
            kind => format!("SELECT invariant.{kind}($1, $2{named})"),
        };
        let mut values = vec![&self.name, &self.query];
        values.extend(self.arguments.iter().map(|argument| &argument.value));
        let values = params_of(Type::TEXT, &values);

        db.batch_execute("SAVEPOINT draft").await?;
        let outcome = match db.query_typed(&call, &values).await.map_err(Error::from) {
            Ok(_) => {
                db.take_notices()
                    .iter()
                    .for_each(|warning| tracing::warn!(file = self.file, warning));
                let names = [(&self.name as _, Type::TEXT), (&source as _, Type::TEXT)];
                Ok(db.scalar_with("SELECT invariant._set_source($1, $2)", &names).await?)
            }
            Err(error @ Error::Refused(_)) => Err((self.blame(db, &error).await?, error)),
            Err(Error::Busy(why)) => {
                return Err(Error::fatal(format!("{}: {why}\nNo rule was changed.", self.file)));
            }
            Err(other) => return Err(other),
        };
        db.batch_execute(if outcome.is_ok() {
            "RELEASE draft"
        } else {
            "ROLLBACK TO draft; RELEASE draft"
        })
        .await?;
        Ok(outcome)
    }

    /// An error from inside a function has no position, so Postgres is shown each part by itself.
    async fn blame(&self, db: &Connection, error: &Error) -> Result<usize> {
        let message = error.to_string();
        let is_about_options = error.code() == "22023";
        for argument in &self.arguments {
            db.batch_execute("ROLLBACK TO draft").await?;
            let sql = format!("SELECT $1::{} IS NULL", argument.sql_type);
            let cast = db.query_typed(&sql, &[(&argument.value, Type::TEXT)]).await;
            if cast.is_err()
                || message.starts_with(argument.name)
                || (is_about_options && message.contains(argument.name))
            {
                return Ok(argument.line);
            }
        }
        db.batch_execute("ROLLBACK TO draft").await?;
        let table = match self.qualified_table(db).await {
            Ok(table) => table,
            Err(_) => return Ok(self.argument("table").map_or(self.line, |table| table.line)),
        };
        // With a column of a user's type, tokio-postgres would leave statements of its own on a
        // pooled backend.
        let sql = format!("EXPLAIN {}{}", self.opening(&table), self.query);
        let refusal = db.prepare(&sql).await.err();
        Ok(self.line_of(&sql, refusal.as_ref()))
    }

    fn change(&self, source: &str, version: i64, before: Option<Registered>) -> Applied {
        let (verb, mut note) = match before {
            None => ("added", self.note.clone()),
            Some(Registered { source: None, .. }) => {
                ("changed", "it had been registered in SQL".into())
            }
            Some(Registered { source: Some(other), .. }) if other != source => {
                ("changed", format!("it had been applied from {other}"))
            }
            Some(before) if before.version == version => ("unchanged", String::new()),
            Some(_) => ("changed", self.note.clone()),
        };
        if self.is_held() && note.is_empty() {
            note = "held: it is watched only while a process holds it".into();
        }
        Applied { verb, name: self.name.clone(), note }
    }
}
