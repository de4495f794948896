//! `explain`: plans a rule as the monitor would, and changes nothing.

mod cost;
mod plan;

use std::{path::PathBuf, sync::Arc, time::Duration};

use clap::Args;
use serde::Serialize;

use self::{cost::EstimatedCost, plan::Explanation};
use super::{once::RuleQuery, planning::plan_all};
use crate::{
    apply,
    error::{Error, Result},
    postgres::{
        catalog::{self, Catalog, Installed, advice, schema},
        connect::{Connection, Server, Settings},
    },
    rule::Rule,
    terminal::{say, say_json},
    warnings,
};

const LOCK_TIMEOUT: Duration = Duration::from_secs(5);

#[derive(Args)]
pub struct Explain {
    /// A registered rule
    #[arg(required_unless_present = "file", conflicts_with = "file")]
    name: Option<String>,
    /// A rule's .sql file instead. Its query is also run, and timed. Nothing need be installed
    #[arg(long, value_name = "FILE")]
    file: Option<PathBuf>,
    #[command(flatten)]
    output: super::JsonFlag,
    #[command(flatten)]
    timeout: super::TimeoutFlag,
}

#[derive(Serialize)]
struct ExplainReport<'a> {
    name: &'a str,
    /// The ways in which it cannot do its job.
    warnings: Vec<String>,
    #[serde(flatten)]
    plan: Explanation<'a>,
    #[serde(flatten)]
    cost: Option<EstimatedCost>,
}

impl Explain {
    pub async fn run(self, settings: &Arc<Settings>) -> Result<()> {
        let timeout = self.timeout.query_timeout;
        let source = self.file.as_deref().map(apply::read_files).transpose()?;
        let db = Server::for_reading_command(settings).await?;
        let (rule, standing) = match &source {
            None => (registered(&db, &self.name.unwrap_or_default()).await?, None),
            Some(source) => {
                let [draft] = apply::drafts(std::slice::from_ref(source))?[..] else {
                    return Err(Error::fatal("--file takes one .sql file"));
                };
                if draft.is_held() {
                    return Err(Error::fatal("a held rule can be explained once it is registered"));
                }
                let tried = draft.try_out(&db, timeout).await?;
                let standing = RuleQuery::of(&tried);
                (tried.rule, Some(standing))
            }
        };
        let rule = Arc::new(rule);
        let catalog = Catalog::for_explain(db, LOCK_TIMEOUT).await?;
        let warnings = warnings::of(&catalog.db, &rule).await?;
        let plans = plan_all(&catalog, std::slice::from_ref(&rule), standing.is_some()).await;
        let plan = plans.and_then(|mut plans| plans.remove(0)).map_err(|error| {
            let problem = format!("invariant {:?} cannot be planned: {error}", rule.name);
            Error::fatal(problem).caused_by(error)
        })?;
        let db = &catalog.db;
        let wanted: Vec<_> =
            plan.missing_indexes.iter().map(|index| (&*rule.name, index)).collect();
        let indexes = db.read_only(advice::indexes(db, &wanted)).await?;
        let cost = match &standing {
            Some(standing) if rule.change.is_none() => {
                Some(EstimatedCost::measure(db, standing, &rule, &plan, timeout).await?)
            }
            _ => None,
        };

        let report = ExplainReport {
            name: &rule.name,
            warnings,
            plan: Explanation::new(&rule, &plan, indexes),
            cost,
        };
        if self.output.json {
            say_json(&report);
        } else {
            report.print();
        }
        match report.cost.and_then(|cost| cost.outcome.error) {
            Some(error) => Err(Error::fatal(format!("the query could not be evaluated: {error}"))),
            None => Ok(()),
        }
    }
}

impl ExplainReport<'_> {
    fn print(&self) {
        say(format!("Invariant: {}", self.name));
        self.warnings.iter().for_each(|warning| say(format!("Warning:   {warning}")));
        self.plan.print();
        match &self.cost {
            Some(cost) => cost.print(),
            None => self.plan.print_statements(),
        }
    }
}

async fn registered(db: &Connection, name: &str) -> Result<Rule> {
    let find = async {
        Installed::look(db).await?.require_known_version()?;
        schema::require(db).await?;
        let rule = catalog::rules(db, Some(name)).await?.pop();
        rule.ok_or_else(|| Error::fatal(format!("there is no invariant {name:?}")))
    };
    db.read_only(find).await
}
