//! Plans every rule as the monitor would, and says what keeps it from being checked, or from being
//! fast.

use std::{collections::HashSet, sync::Arc};

use tokio_postgres::types::Type;

use super::{Diagnoses, Weight, whole::Whole};
use crate::{
    error::{Error, Result, own_error},
    planner::{Ceiling, Plan, WantedIndex},
    postgres::catalog::{self, Catalog, advice},
    query::facts::Facts,
    quote,
    rule::Rule,
    terminal::{Progress, counted},
};

/// With `is_monitor`, this is the role that runs the rules, so that an error of ours would be its
/// error too. Gives the rules that are checked whole.
pub async fn examine(
    catalog: &mut Catalog,
    is_monitor: bool,
    findings: &mut Diagnoses,
) -> Result<Vec<Whole>> {
    catalog.load_monitor_options().await?;
    let db = &catalog.db;
    let rules = db.read_only(catalog::rules(db, None)).await?;
    let mut left: Vec<Arc<Rule>> =
        rules.into_iter().filter(|rule| !rule.paused).map(Arc::new).collect();
    let sql = "SELECT pg_catalog.pg_get_userbyid($1)::text";
    let name: String = db.scalar_with(sql, &[(&catalog.role, Type::OID)]).await?;
    let mut examiner = Examiner { catalog, role: quote::identifier(&name), is_monitor, findings };

    let mut progress = Progress::new(left.len());
    let mut wanted: Vec<(String, WantedIndex)> = Vec::new();
    let mut whole = Vec::new();
    while !left.is_empty() {
        let mut inputs = Vec::new();
        let mut done = HashSet::new();
        for (rule, description) in catalog.describe_some(&left).await? {
            progress.next(&rule.name);
            done.insert(rule.id);
            match description {
                Ok(description) => inputs.push((rule, description.facts, Ceiling::None)),
                Err(error) => examiner.unplanned(&rule, &error),
            }
        }
        left.retain(|rule| !done.contains(&rule.id));
        for ((rule, facts, _), plan) in
            inputs.iter().zip(catalog.analyse_all(inputs.clone()).await?)
        {
            match plan {
                Ok(mut plan) => {
                    if plan.deadlines.is_some() {
                        let confirm = catalog.confirm_deadlines(&mut plan);
                        own_error(catalog.as_author(&rule.context, confirm).await)?.ok();
                    }
                    whole.extend(Whole::of(catalog, rule, &plan).await?);
                    examiner.try_privileges(rule, facts).await?;
                    examiner.judge(rule, facts, &plan);
                    wanted.extend(
                        plan.missing_indexes.into_iter().map(|index| (rule.name.clone(), index)),
                    );
                }
                Err(error) => examiner.unplanned(rule, &error),
            }
        }
    }

    let wanted: Vec<(&str, &WantedIndex)> =
        wanted.iter().map(|(rule, index)| (rule.as_str(), index)).collect();
    for index in db.read_only(advice::indexes(db, &wanted)).await? {
        let others = (index.rules.len() > 1)
            .then(|| format!("; so for {} more", counted(index.rules.len() - 1, "rule")));
        let saved = (index.rows_saved >= 1.0)
            .then(|| format!(". It would spare them about {:.0} rows", index.rows_saved));
        let text = format!(
            "invariant {:?} lacks an index, so its refreshes read a whole table ({}){}{}",
            index.rules[0],
            index.on,
            others.unwrap_or_default(),
            saved.unwrap_or_default()
        );
        findings.warning(text, Some(index.sql));
    }
    Ok(whole)
}

struct Examiner<'a> {
    catalog: &'a Catalog,
    /// The monitor's, quoted.
    role: String,
    is_monitor: bool,
    findings: &'a mut Diagnoses,
}

impl Examiner<'_> {
    fn unplanned(&mut self, rule: &Rule, error: &Error) {
        let name = &rule.name;
        if !self.is_monitor && error.code() == "42501" {
            return self.findings.warning(
                format!("invariant {name:?} cannot be looked at by this role: {error}"),
                None,
            );
        }
        let is_behind_policy = error.arose_in("check_enable_rls", "42501");
        let sql = is_behind_policy.then(|| format!("ALTER ROLE {} BYPASSRLS;", self.role));
        self.findings.problem(format!("invariant {name:?} cannot be planned: {error}"), sql);
    }

    /// Postgres checks all the privileges that a query needs only when it starts to execute it.
    async fn try_privileges(&mut self, rule: &Rule, facts: &Facts) -> Result<()> {
        let may_lack_some =
            !facts.guarded.is_empty() || facts.functions.iter().any(|function| !function.builtin);
        if !may_lack_some || rule.is_held() {
            return Ok(());
        }
        let db = &self.catalog.db;
        let start = async {
            if !self.is_monitor {
                let sql = "SELECT error FROM invariant.status WHERE name = $1";
                let stored = db.query_typed_opt(sql, &[(&rule.name, Type::TEXT)]).await?;
                return Ok(stored.and_then(|row| row.get(0)));
            }
            db.batch_execute("SET TRANSACTION READ ONLY").await?;
            let started =
                db.query_typed(&format!("SELECT FROM ({}) q LIMIT 0", rule.body), &[]).await;
            Ok(started.err().map(|error| Error::from(error).to_string()))
        };
        if let Some(error) = self.catalog.as_author(&rule.context, start).await? {
            let sql = (!facts.guarded.is_empty())
                .then(|| format!("GRANT SELECT ON {} TO {};", facts.guarded.join(", "), self.role));
            self.findings
                .problem(format!("invariant {:?} cannot be checked: {error}", rule.name), sql);
        }
        Ok(())
    }

    /// A rule on changes has no slower way to fall back on.
    fn unjudgeable(&mut self, name: &str, error: &str, facts: &Facts, plan: &Plan) {
        let keyless = facts.leaves().filter(|leaf| leaf.needs_full_identity());
        let tables: Vec<_> =
            keyless.map(|leaf| &leaf.sql).chain(&plan.wants_full_identity).collect();
        if tables.is_empty() {
            self.findings.problem(format!("invariant {name:?} cannot be checked: {error}"), None);
        }
        for table in tables {
            let text = format!(
                "invariant {name:?} cannot judge the changes to {table}, for want of values that \
                 its replica identity leaves out"
            );
            self.findings.lacking_full_identity(Weight::Problem, text, table);
        }
    }

    fn judge(&mut self, rule: &Rule, facts: &Facts, plan: &Plan) {
        let name = &rule.name;
        if let Some(error) = plan.change_test().and_then(|test| test.error.as_ref()) {
            return self.unjudgeable(name, error, facts, plan);
        }
        for (leaf, obstacle) in
            facts.leaves().filter_map(|leaf| Some((leaf, leaf.obstacle.as_ref()?)))
        {
            let text = format!("invariant {name:?} is only polled: {}", obstacle.why);
            if leaf.needs_full_identity() {
                self.findings.lacking_full_identity(Weight::Warning, text, &leaf.sql);
            } else {
                self.findings.warning(text, obstacle.sql.clone());
            }
            // Report an extension's table once, and not again for each of its chunks.
            if obstacle.sql.is_none() {
                break;
            }
        }
        for table in &plan.wants_full_identity {
            let text = format!(
                "invariant {name:?} refreshes more than it need at each update or delete of \
                 {table}, for want of old values"
            );
            self.findings.lacking_full_identity(Weight::Warning, text, table);
        }
        if plan.grace_follows_values {
            let text = format!(
                "invariant {name:?} has a grace that begins again whenever a column of its row \
                 changes; give it a key"
            );
            self.findings.warning(text, None);
        }
    }
}
