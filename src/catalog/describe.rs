//! Lets Postgres resolve a rule's names and types, and has analysis plan from what it says.
//!
//! The query becomes the body of a temporary function, in a transaction that is rolled back, so
//! nothing is run and no dependency on users' tables is left.

use std::sync::Arc;

use tokio_postgres::Statement;

use super::{Stamps, publication::BlindSpot};
use crate::{
    analysis::{self, Ceiling, Facts, Plan, Strategy},
    connect::Connection,
    error::{Error, Result},
    rule::Rule,
};

pub const QUESTION: &str = include_str!("../../sql/queries/describe.sql");
/// Only address space, until a very deep query needs it.
const ANALYSIS_STACK: usize = 256 << 20;

/// A connection for looking at the catalog. It waits only briefly for any lock.
pub struct Catalog {
    pub db: Connection,
    describe: Statement,
    pub stamps: Statement,
    pub blind_spot: BlindSpot,
}

pub struct Description {
    pub facts: Arc<Facts>,
    /// What they were read from.
    pub json: String,
    pub stamps: Stamps,
}

impl Catalog {
    pub async fn new(db: Connection) -> Result<Self> {
        db.batch_execute(
            "SET lock_timeout = '100ms'; SET statement_timeout = '15s'; SET plan_cache_mode = force_generic_plan",
        )
        .await?;
        // Postgres throws away every cached plan when a schema is made, so the temporary one must not
        // be made, and rolled back, for each rule. A role that may not have one is told so by `describe`.
        db.batch_execute("CREATE FUNCTION pg_temp.pginvariant_schema() RETURNS void BEGIN ATOMIC END").await.ok();
        Ok(Self {
            blind_spot: BlindSpot::prepare(&db).await?,
            describe: db.prepare(QUESTION).await?,
            stamps: Stamps::prepare(&db).await?,
            db,
        })
    }

    /// The stamps are from a snapshot older than any of the facts, so a change in between shows later.
    pub async fn describe(&self, rule: &Rule) -> Result<Description> {
        self.as_author(rule, async {
            let db = &self.db;
            super::require_same_names(db, &rule.context, &rule.body).await?;
            let outputs =
                db.prepare(&rule.body).await?.columns().iter().map(|column| column.name().to_owned()).collect();
            let params = rule.param_types.as_deref().unwrap_or_default().join(", ");
            let create = format!(
                "CREATE FUNCTION pg_temp.pginvariant_query({params}) RETURNS void BEGIN ATOMIC {}\n; END",
                rule.body
            );
            db.query_typed(&create, &[]).await?;

            db.batch_execute("SET LOCAL search_path = pg_catalog, pg_temp").await?;
            let json: String = db.query_one(&self.describe, &[&rule.context.search_path]).await?.try_get(0)?;
            let facts = Facts::read(&json, outputs).map_err(|error| Error::Lost(error.to_string()))?;
            let stamps = Stamps::take(db, &self.stamps, facts.depends_on.clone()).await?;
            Ok(Description { facts: Arc::new(facts), json, stamps })
        })
        .await
    }

    /// A plan whose statements Postgres accepts.
    pub async fn plan(&self, rule: &Arc<Rule>, facts: &Arc<Facts>, ceiling: Ceiling) -> Result<Plan> {
        let plan = analyse(rule, facts, ceiling).await?;
        let accepted = self.as_author(rule, async {
            for sql in refresh_statements(rule, &plan).into_iter().filter(|_| plan.statements.is_rewritten()) {
                // The reader's own parameter, which it would otherwise have no type for.
                self.db.prepare_typed(&sql.1, &[tokio_postgres::types::Type::INT8_ARRAY]).await?;
            }
            Ok(())
        });
        match accepted.await {
            Err(Error::Refused { message, .. }) => {
                analyse(rule, facts, Ceiling::Full(format!("Postgres refuses its faster form: {message}"))).await
            }
            other => other.map(|()| plan),
        }
    }

    async fn as_author<T>(&self, rule: &Rule, work: impl Future<Output = Result<T>>) -> Result<T> {
        let begin = format!("BEGIN ISOLATION LEVEL REPEATABLE READ; {}", rule.context.to_sql(true));
        let outcome = match self.db.batch_execute(&begin).await {
            Ok(()) => work.await,
            Err(error) => Err(error.into()),
        };
        self.db.batch_execute("ROLLBACK").await?;
        outcome
    }
}

/// Each statement by which a plan refreshes, with what it is for.
pub fn refresh_statements(rule: &Rule, plan: &Plan) -> Vec<(&'static str, String)> {
    let statements = &plan.statements;
    if rule.is_held() {
        return vec![("holds", statements.holds(plan.goal.cap().min(100) as u64, false))];
    }
    let slices = (plan.strategy == Strategy::Keyed).then(|| ("slices", statements.slices(&statements.all_parts())));
    let render = statements.render().map(|sql| ("rows from streamed values", sql));
    slices.into_iter().chain(render).chain([("complete", statements.complete(false))]).collect()
}

async fn analyse(rule: &Arc<Rule>, facts: &Arc<Facts>, ceiling: Ceiling) -> Result<Plan> {
    let (rule, facts) = (rule.clone(), facts.clone());
    let plan = on_deep_stack(move || analysis::analyse(&rule, &facts, ceiling)).await?;
    let plan =
        plan.unwrap_or_else(|| Err("pginvariant failed while analysing the query; please report this bug".into()));
    plan.map_err(|message| Error::Refused { code: String::new(), message })
}

/// Their plans in turn, as far as there are any. Postgres has not been shown these.
pub async fn analyse_all(all: Vec<(Arc<Rule>, Arc<Facts>)>) -> Result<Vec<Option<Plan>>> {
    let work = move || all.iter().map(|(rule, facts)| analysis::analyse(rule, facts, Ceiling::None).ok()).collect();
    Ok(on_deep_stack(work).await?.unwrap_or_default())
}

/// `None` if it has panicked.
async fn on_deep_stack<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<Option<T>> {
    let (sender, receiver) = tokio::sync::oneshot::channel();
    std::thread::Builder::new().stack_size(ANALYSIS_STACK).spawn(move || sender.send(work()).is_ok())?;
    Ok(receiver.await.ok())
}
