//! `doctor`: what stands between this database and safe, fast monitoring, each with its SQL.

mod remotes;
mod rules;
mod server;
mod whole;

use std::{
    collections::{BTreeMap, HashSet},
    sync::Arc,
    time::Duration,
};

use super::sink_health::SinkHealth;
use crate::{
    error::{Error, Result},
    postgres::{
        catalog::{Catalog, Installed, schema},
        connect::{Connection, Server, Settings},
    },
    query::facts::set_full_identity,
    terminal::say,
};

const CATALOG_LOCK_TIMEOUT: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Weight {
    /// The monitor cannot run, a rule cannot be checked, or the application is at risk now.
    Problem,
    Warning,
}

struct Diagnosis {
    weight: Weight,
    text: String,
    sql: Option<String>,
    /// `--fix` runs its SQL.
    fixable: bool,
}

#[derive(Default)]
struct Diagnoses {
    list: Vec<Diagnosis>,
    /// The findings' texts and their SQL, neither of which is given twice.
    said: HashSet<String>,
}

impl Diagnoses {
    fn problem(&mut self, text: impl Into<String>, sql: Option<String>) {
        self.note(Weight::Problem, text, sql);
    }

    /// Some of our errors end with the SQL that mends them.
    fn error(&mut self, error: &Error) {
        let text = error.to_string();
        let (text, sql) = text
            .split_once("\nRun: ")
            .map_or((&*text, None), |(text, sql)| (text, Some(sql.to_owned())));
        self.problem(text.replace('\n', " "), sql);
    }

    fn warning(&mut self, text: impl Into<String>, sql: Option<String>) {
        self.note(Weight::Warning, text, sql);
    }

    fn note(&mut self, weight: Weight, text: impl Into<String>, sql: Option<String>) {
        self.add(Diagnosis { weight, text: text.into(), sql, fixable: false });
    }

    /// The one kind of finding that `--fix` mends.
    fn lacking_full_identity(&mut self, weight: Weight, text: String, table: &str) {
        self.add(Diagnosis { weight, text, sql: Some(set_full_identity(table)), fixable: true });
    }

    fn add(&mut self, finding: Diagnosis) {
        if !self.said.insert(finding.text.clone()) {
            return;
        }
        if finding.sql.clone().is_none_or(|sql| self.said.insert(sql)) {
            self.list.push(finding);
        } else if finding.weight == Weight::Problem {
            let is_lighter =
                |known: &&mut Diagnosis| known.sql == finding.sql && known.weight > finding.weight;
            if let Some(known) = self.list.iter_mut().find(is_lighter) {
                *known = finding;
            }
        }
    }
}

/// Says whether no problem is left.
pub async fn run(
    settings: &Arc<Settings>,
    remotes: &BTreeMap<String, Arc<Settings>>,
    fix: bool,
) -> Result<bool> {
    let (server, db) = Server::for_command(settings).await?;
    let mut findings = Diagnoses::default();
    let is_pooled = server.is_pooled(&db).await?;
    let mut catalog = Catalog::new(db, CATALOG_LOCK_TIMEOUT).await?;
    let db = &catalog.db;

    let installed = db.read_only(Installed::look(db)).await?;
    installed.require_known_version()?;
    if is_pooled {
        findings.warning(
            format!(
                "{} is a connection pooler, which \"run\" cannot use; give it PostgreSQL itself",
                server.host
            ),
            None,
        );
    } else if installed.is_ours() {
        server::examine_login(&server, &mut findings).await;
    }
    let examine = async {
        server::examine(&catalog, &installed, &mut findings).await?;
        examine_schema(db, &installed, &mut findings).await
    };
    let whole = match db.read_only(examine).await? {
        true => rules::examine(&mut catalog, installed.is_ours(), &mut findings).await?,
        false => Vec::new(),
    };
    for (name, settings) in remotes {
        remotes::examine(&server, catalog.role, (name, settings), &mut findings).await?;
    }
    let is_healthy = report(&catalog.db, findings.list, fix).await?;
    whole::print(whole);
    Ok(is_healthy)
}

/// Says whether there are rules that this role can look at.
async fn examine_schema(
    db: &Connection,
    installed: &Installed,
    findings: &mut Diagnoses,
) -> Result<bool> {
    if let Some((problem, sql)) = installed.wrong_owner() {
        // The database's owner may use the schema, if only to dump it.
        let has_access = "SELECT bool_or(has_table_privilege(oid, 'SELECT')) IS TRUE FROM pg_class \
                          WHERE (relnamespace, relname) = ('invariant'::regnamespace, 'status')";
        if !db.scalar::<bool>(has_access).await? || installed.is_split() {
            findings.problem(problem, Some(sql));
            return Ok(false);
        }
        say("This is not the monitor's role, so its login is not checked.");
    }
    if !installed.exists() {
        say("Schema invariant is not installed yet, so there are no rules to look at.");
        return Ok(false);
    }
    if let Some(damage) = installed.damage() {
        findings.problem(damage.replace('\n', ". "), None);
        return Ok(false);
    }
    if let Err(error) = schema::require(db).await {
        findings.warning(format!("its rules are not looked at: {error}"), None);
        return Ok(false);
    }

    if let Some(reason) =
        db.scalar::<Option<String>>("SELECT stalled FROM invariant.monitor").await?
    {
        findings.problem(format!("every rule is only polled, because {reason}"), None);
    }
    let sql = "SELECT name, error FROM invariant.status WHERE name NOT IN (SELECT name \
         FROM invariant._rules)";
    for (name, error) in db.pairs::<String, String>(sql, &[]).await? {
        findings.problem(format!("invariant {name:?} cannot be checked: {error}"), None);
    }
    let sql = "SELECT name, error FROM invariant.remotes \
               WHERE NOT live AND (SELECT live FROM invariant.monitor)";
    for (name, error) in db.pairs::<String, String>(sql, &[]).await? {
        findings.problem(format!("the monitor has no stream from remote {name}: {error}"), None);
    }
    for problem in SinkHealth::read(db).await?.problems() {
        let weight = if problem.is_grave { Weight::Problem } else { Weight::Warning };
        findings.note(weight, problem.text, problem.sql);
    }
    Ok(true)
}

async fn report(db: &Connection, mut findings: Vec<Diagnosis>, fix: bool) -> Result<bool> {
    findings.sort_by_key(|finding| finding.weight);
    let mut healthy = true;
    for Diagnosis { weight, text, sql, fixable } in &findings {
        say(format!("{}: {text}", if *weight == Weight::Problem { "problem" } else { "warning" }));
        match sql {
            Some(sql) if fix && *fixable => match db.transaction("", run_fix(db, sql)).await {
                Ok(()) => say(format!("    fixed: {sql}")),
                Err(error) => {
                    say(format!("    not fixed ({error}): {sql}"));
                    healthy = false;
                }
            },
            _ => {
                sql.iter().for_each(|sql| say(format!("    {sql}")));
                healthy &= *weight != Weight::Problem;
            }
        }
    }
    if findings.is_empty() {
        say("Nothing to mend.");
    } else if !fix && findings.iter().any(|finding| finding.fixable) {
        say("\"pginvariant doctor --fix\" sets the replica identities.");
    }
    Ok(healthy)
}

async fn run_fix(db: &Connection, sql: &str) -> Result<()> {
    // While we wait for a table's lock, everyone else waits behind us.
    db.batch_execute(&format!("SET LOCAL lock_timeout = '500ms'; {}", schema::USUAL_PATH)).await?;
    db.query_typed(sql, &[]).await.map(drop).map_err(Error::from)
}
