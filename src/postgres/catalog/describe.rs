//! Lets Postgres resolve rules' names and types, and has the planner plan from what it says.
//!
//! A query becomes the body of a temporary function, in a transaction that is rolled back, so
//! nothing is run and no dependency on users' tables is left. Rules go in batches, since many use
//! the same tables.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use futures_util::future::{join, join4};
use tokio_postgres::{
    Row,
    types::{Json, Type},
};

use super::{
    Fingerprint, FingerprintQuery,
    inventory::{Inventory, Probe},
    node_tree::{self, Mentions},
    read_only,
    remote::KnownRemotes,
};
use crate::{
    error::{Error, Result, own_error},
    order::Oid,
    planner::{self, Ceiling, Plan, Search, WantedIndex},
    postgres::connect::Connection,
    query::facts::Facts,
    rule::{AuthorSettings, Rule},
};

pub const QUESTION: &str = include_str!("../../../sql/queries/probe.sql");
/// The planner's stack. It takes only address space, until a very deep query needs it.
const ANALYSIS_STACK: usize = 256 << 20;
const MAX_BATCH: usize = 200;
/// A batch takes no more rules after this long, as when each of them waits for a lock.
const BATCH_TIME: Duration = Duration::from_millis(200);
const OWN_PATH: &str = "SET LOCAL search_path = pg_catalog, pg_temp";

/// A connection for looking at the catalog. It waits only briefly for any lock.
pub struct Catalog {
    pub db: Connection,
    /// The role that the monitor runs as, whose privileges decide the plans.
    pub role: Oid,
    /// The monitor looks up old values, as it does unless it is told not to.
    has_old_values: bool,
    /// No temporary function can be made.
    is_read_only: bool,
    lock_timeout: Duration,
    pub remotes: KnownRemotes,
}

pub struct Description {
    pub facts: Arc<Facts>,
    /// From a snapshot older than any of the facts, so that a change in between shows later.
    pub fingerprint: Fingerprint,
}

/// All that the planner is given for one rule.
pub type PlannerInput = (Arc<Rule>, Arc<Facts>, Ceiling);

/// A rule with what could be learned of it. The error is the rule's own.
pub type Described = (Arc<Rule>, Result<Description>);

impl Catalog {
    pub async fn new(db: Connection, lock_timeout: Duration) -> Result<Self> {
        let role = super::monitor_role(&db).await?;
        let catalog = Self {
            role,
            db,
            has_old_values: true,
            is_read_only: false,
            lock_timeout,
            remotes: KnownRemotes::default(),
        };
        if catalog.db.is_dedicated() {
            catalog.db.batch_execute(&catalog.limits("SESSION")).await?;
        }
        Ok(catalog)
    }

    /// For `explain`, which may be run on a standby, by a role that may only read, and before there
    /// is any monitor.
    pub async fn for_explain(db: Connection, lock_timeout: Duration) -> Result<Self> {
        let mut catalog = Self::new(db, lock_timeout).await?;
        let ask =
            catalog.db.query_typed_one(include_str!("../../../sql/queries/explain_role.sql"), &[]);
        let row = catalog.db.read_only(async { Ok(ask.await?) }).await?;
        catalog.is_read_only = row.try_get("is_read_only")?;
        catalog.role = row.try_get::<_, Option<Oid>>("likely_role")?.unwrap_or(catalog.role);
        if row.try_get("may_read_views")? {
            catalog.db.read_only(super::schema::require(&catalog.db)).await?;
            catalog.load_monitor_options().await?;
        }
        Ok(catalog)
    }

    fn limits(&self, scope: &str) -> String {
        format!(
            "SET {scope} lock_timeout = {}; SET {scope} statement_timeout = '15s'; \
             SET {scope} plan_cache_mode = force_generic_plan",
            self.lock_timeout.as_millis()
        )
    }

    /// Describes the first of these rules, and as many others with the same settings as fit in a
    /// batch.
    pub async fn describe_some(&self, rules: &[Arc<Rule>]) -> Result<Vec<Described>> {
        let Some(first) = rules.first() else { return Ok(Vec::new()) };
        let alike = rules.iter().filter(|rule| rule.context == first.context).take(MAX_BATCH);
        let mut outcome = self.describe_batch(&first.context, alike).await;
        if rules.len() > 1 && outcome.as_ref().is_err_and(Error::is_about_statement) {
            outcome = self.describe_batch(&first.context, std::iter::once(first)).await;
        }
        match outcome {
            Err(error) if error.is_about_statement() => Ok(vec![(first.clone(), Err(error))]),
            outcome => outcome,
        }
    }

    async fn describe_batch(
        &self,
        context: &AuthorSettings,
        rules: impl Iterator<Item = &Arc<Rule>>,
    ) -> Result<Vec<Described>> {
        let began = Instant::now();
        let work = async {
            // Postgres throws away all that it has cached of the path when a schema is made, so the
            // temporary one is made once and not for each rule. A role that may not have one is
            // told so by its first probe.
            let schema = "SAVEPOINT schema; \
                 CREATE FUNCTION pg_temp.pginvariant_schema() RETURNS void BEGIN ATOMIC END";
            if !self.is_read_only && self.db.batch_execute(schema).await.is_err() {
                self.db.batch_execute("ROLLBACK TO schema").await?;
            }
            self.db.batch_execute("SAVEPOINT rule").await?;
            let mut probes = Vec::new();
            for rule in rules {
                probes.push((rule, own_error(self.probe(rule).await)?));
                if began.elapsed() > BATCH_TIME {
                    break;
                }
            }

            self.db.batch_execute(OWN_PATH).await?;
            let parsed: Vec<&Probe> = probes.iter().flat_map(|(_, probe)| probe).collect();
            let mut inventory =
                Inventory::take(&self.db, &parsed, &context.search_path, self.role).await?;
            inventory.follow(&self.remotes);
            let facts: Vec<_> = probes
                .into_iter()
                .map(|(rule, probe)| {
                    (rule, probe.map(|probe| inventory.facts(probe, rule.change.is_some())))
                })
                .collect();
            let objects = facts.iter().flat_map(|(_, facts)| facts).flat_map(|own| &own.depends_on);
            let fingerprint = FingerprintQuery::unprepared().take(&self.db, objects).await?;
            let describe = |facts: Facts| Description {
                fingerprint: fingerprint.of(&facts.depends_on),
                facts: Arc::new(facts),
            };
            Ok(facts.into_iter().map(|(rule, facts)| (rule.clone(), facts.map(describe))).collect())
        };
        self.as_author(context, work).await
    }

    /// Goes back to the savepoint `rule`, which frees its locks.
    async fn probe(&self, rule: &Rule) -> Result<Probe> {
        let db = &self.db;
        if let Err(error) = super::require_same_names(db, &rule.context, &rule.body).await {
            db.batch_execute("ROLLBACK TO rule").await?;
            return Err(error);
        }
        if self.is_read_only {
            return read_only::probe(db, rule, OWN_PATH).await;
        }
        let params = rule.param_types.as_deref().unwrap_or_default().join(", ");
        let create = format!(
            "CREATE FUNCTION pg_temp.pginvariant_query({params}) RETURNS void BEGIN ATOMIC {}\n; \
             END",
            rule.body
        );
        // Statements run in the order in which they are first polled, so these take one round trip.
        let (created, path, row, undone) = join4(
            db.query_typed(&create, &[]),
            db.batch_execute(OWN_PATH),
            db.query_typed_one(QUESTION, &[]),
            db.batch_execute("ROLLBACK TO rule"),
        )
        .await;
        undone?;
        let row = created.and(path).and(row)?;
        let tree: &str = row.try_get(1)?;
        Ok(Probe {
            sql: row.try_get(0)?,
            outputs: node_tree::outputs(tree),
            params: row.try_get(2)?,
            mentions: Mentions::of(tree),
            named: row.try_get::<_, Json<_>>(3)?.0,
        })
    }

    /// Plans from now on as the last monitor to start does. Our schema must be there.
    pub async fn load_monitor_options(&mut self) -> Result<()> {
        let sql = "SELECT old_values FROM invariant.monitor";
        self.has_old_values = self.db.read_only(self.db.scalar(sql)).await?;
        self.remotes = self.db.read_only(KnownRemotes::as_stored(&self.db)).await?;
        Ok(())
    }

    /// For each input in turn, a plan whose statements Postgres accepts. The rules must be from one
    /// batch, so that they share their settings.
    pub async fn plan(&self, inputs: Vec<PlannerInput>) -> Result<Vec<Result<Plan>>> {
        let Some((first, ..)) = inputs.first() else { return Ok(Vec::new()) };
        let mut plans = self.analyse_all(inputs.clone()).await?;
        let work = async {
            self.db.batch_execute("SAVEPOINT rule").await?;
            for ((rule, facts, ceiling), plan) in inputs.iter().zip(&mut plans) {
                let Ok(proposed) = plan else { continue };
                let submitted = async {
                    self.confirm_deadlines(proposed).await?;
                    self.submit(rule, proposed).await
                };
                match own_error(submitted.await)? {
                    Ok(()) => {}
                    Err(Error::Refused(message)) => {
                        let why = format!("Postgres refuses its faster form: {message}");
                        let lower =
                            (rule.clone(), facts.clone(), ceiling.clone().keeping_text(why));
                        *plan = self.analyse_all(vec![lower]).await?.remove(0);
                    }
                    Err(busy) => *plan = Err(busy),
                }
            }
            Ok(())
        };
        self.as_author(&first.context, work).await?;
        Ok(plans)
    }

    /// A plan for each input, in order. Postgres has not yet checked their statements.
    pub async fn analyse_all(&self, inputs: Vec<PlannerInput>) -> Result<Vec<Result<Plan>>> {
        let has_old_values = self.has_old_values;
        let analyse = move |(rule, facts, ceiling): PlannerInput| {
            let plan =
                std::panic::catch_unwind(|| planner::plan(&rule, &facts, ceiling, has_old_values));
            let plan = plan.unwrap_or_else(|_| {
                Err("pginvariant failed while analysing the query; please report this bug".into())
            });
            plan.map_err(|message| Error::refused("", message))
        };
        let (sender, receiver) = tokio::sync::oneshot::channel();
        let work = move || sender.send(inputs.into_iter().map(analyse).collect()).is_ok();
        std::thread::Builder::new().stack_size(ANALYSIS_STACK).spawn(work)?;
        receiver.await.map_err(|_| Error::lost("the planner has ended without a result"))
    }

    /// Only the planner knows whether a partial index, or one of several columns, will serve. The
    /// rule's settings must be in force.
    pub async fn confirm_deadlines(&self, plan: &mut Plan) -> Result<()> {
        let Some(deadlines) = plan.deadlines.clone() else { return Ok(()) };
        for search in &deadlines.searches {
            // Even to plan it, Postgres may have to wait for the other server.
            if search.is_foreign || !self.has_index_for(search).await? {
                plan.do_without_deadlines(search);
            }
        }
        Ok(())
    }

    async fn has_index_for(&self, search: &Search) -> Result<bool> {
        let only_indexes = "SAVEPOINT probe; SET LOCAL enable_seqscan = off; \
                            SET LOCAL enable_bitmapscan = off; SET LOCAL enable_sort = off";
        let reads_all = |row: &Row| {
            let line = row.try_get::<_, &str>(0).unwrap_or_default();
            let node = line.trim_start_matches([' ', '-', '>']);
            node == "Sort" || node.starts_with("Seq Scan")
        };
        for probe in &search.probes {
            self.db.batch_execute(only_indexes).await?;
            let sql = format!("EXPLAIN (COSTS OFF) {probe}");
            let explained = self.db.query_typed(&sql, &[]).await.map_err(Error::from);
            self.db.batch_execute("ROLLBACK TO probe; RELEASE probe").await?;
            match explained {
                Ok(rows) if !rows.iter().any(reads_all) => return Ok(true),
                // `explain` may be run by a role that cannot read the table.
                Err(error) if error.code() == "42501" => {
                    return Ok(search.index.iter().any(WantedIndex::exists));
                }
                Ok(_) | Err(Error::Refused(_)) => {}
                Err(other) => return Err(other),
            }
        }
        Ok(false)
    }

    /// Has Postgres parse the statements that we wrote.
    async fn submit(&self, rule: &Rule, plan: &Plan) -> Result<()> {
        if !plan.statements.is_rewritten() && plan.change_test().is_none() {
            return Ok(());
        }
        for (_, sql) in plan.refresh_statements(rule) {
            // The reader's own parameter, which it would otherwise have no type for.
            let prepare = self.db.prepare_typed(&sql, &[Type::INT8_ARRAY]);
            let (prepared, undone) = join(prepare, self.db.batch_execute("ROLLBACK TO rule")).await;
            undone.and(prepared)?;
        }
        Ok(())
    }

    /// Runs `work` under the settings of a rule's registration, in a transaction that is rolled
    /// back.
    pub async fn as_author<T>(
        &self,
        context: &AuthorSettings,
        work: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        let settings = format!("{}; {}", self.limits("LOCAL"), context.to_sql(true));
        self.db.rolled_back("ISOLATION LEVEL REPEATABLE READ", &settings, work).await
    }
}
