//! `doctor`: what stands between this database and safe, fast monitoring, each with its SQL.

use std::sync::Arc;

use super::explain;
use crate::terminal::say;
use crate::{
    catalog::{self, Catalog, schema},
    connect::{Connection, Server, Settings},
    error::{Error, Result},
    quote,
    replication::{Link, slot},
};

/// Before these minor versions, a transaction that was open while its table was being published
/// could make the server leave out that table's later changes.
const FIXED_IN: [(i32, i32); 4] = [(14, 18), (15, 13), (16, 9), (17, 5)];
const MUCH_WAL: i64 = 1 << 30;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Weight {
    /// The monitor cannot run, a rule cannot be checked, or the application is at risk now.
    Problem,
    Warning,
}

#[derive(PartialEq)]
struct Finding {
    weight: Weight,
    text: String,
    sql: Option<String>,
    /// `--fix` runs its SQL.
    fixable: bool,
}

#[derive(Default)]
struct Findings(Vec<Finding>);

impl Findings {
    fn add(&mut self, weight: Weight, text: String, sql: Option<String>, fixable: bool) {
        if !self.0.iter().any(|known| known.text == text || (sql.is_some() && known.sql == sql)) {
            self.0.push(Finding { weight, text, sql, fixable });
        }
    }
}

/// Says whether no problem is left.
pub async fn run(settings: &Arc<Settings>, fix: bool) -> Result<bool> {
    let (server, db) = Server::find(settings, false).await?;
    let mut findings = Findings::default();
    examine_server(&server, &db, &mut findings).await?;
    if schema::inspect(&db).await?.exists() {
        examine_rules(&Catalog::new(server.connect().await?).await?, &mut findings).await?;
    } else {
        say("Schema invariant is not installed yet, so there are no rules to look at.");
    }

    findings.0.sort_by_key(|finding| finding.weight);
    // While we wait for a table's lock, everyone else waits behind us.
    db.batch_execute("SET lock_timeout = '500ms'").await?;
    let mut healthy = true;
    for Finding { weight, text, sql, fixable } in &findings.0 {
        say(format!("{}: {text}", if *weight == Weight::Problem { "problem" } else { "warning" }));
        match sql {
            Some(sql) if fix && *fixable => match db.query_typed(sql, &[]).await.map_err(Error::from) {
                Ok(_) => say(format!("    fixed: {sql}")),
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
    if findings.0.is_empty() {
        say("Nothing to mend.");
    } else if !fix && findings.0.iter().any(|finding| finding.fixable) {
        say("\"pginvariant doctor --fix\" sets the replica identities.");
    }
    Ok(healthy)
}

async fn examine_server(server: &Server, db: &Connection, findings: &mut Findings) -> Result<()> {
    for (problem, sql) in catalog::unmet_requirements(db).await? {
        findings.add(Weight::Problem, problem, Some(sql), false);
    }
    let may_replicate = match Link::open(server).await {
        Ok(_) => true,
        Err(error) => {
            let text = error.to_string();
            let (text, sql) =
                text.split_once("\nRun: ").map_or((&*text, None), |(text, sql)| (text, Some(sql.to_owned())));
            findings.add(Weight::Problem, text.replace('\n', " "), sql, false);
            false
        }
    };

    let setting = async |name: &str| db.scalar::<String>(&format!("SELECT current_setting('{name}')")).await;
    if catalog::makes_synchronous(&setting("synchronous_standby_names").await?, &server.settings.application_name) {
        let text = "synchronous_standby_names matches the monitor, so commits wait for it, and count it as a copy that it is not";
        findings.add(
            Weight::Problem,
            text.into(),
            Some("ALTER SYSTEM SET synchronous_standby_names = '<your standbys, by name>';".into()),
            false,
        );
    }
    if setting("max_slot_wal_keep_size").await? == "-1" {
        let text = "max_slot_wal_keep_size is unbounded, so the slot of a stopped monitor can fill the disk with WAL";
        findings.add(
            Weight::Warning,
            text.into(),
            Some("ALTER SYSTEM SET max_slot_wal_keep_size = '10GB'; SELECT pg_reload_conf();".into()),
            false,
        );
    }
    let version = db.server_version().await?;
    if let Some((major, minor)) =
        FIXED_IN.into_iter().find(|&(major, minor)| version / 10_000 == major && version % 10_000 < minor)
    {
        let text = format!(
            "this server can lose changes to a table that was published during an open transaction; upgrade to {major}.{minor} or later"
        );
        findings.add(Weight::Warning, text, None, false);
    }

    let name = slot::name(db).await?;
    let sql = format!(
        "SELECT (pg_current_wal_lsn() - restart_lsn)::bigint, pg_size_pretty(pg_current_wal_lsn() - restart_lsn), active \
         FROM pg_replication_slots WHERE slot_name = '{name}' AND restart_lsn IS NOT NULL"
    );
    if let Some(row) = db.query_typed_opt(&sql, &[]).await?.filter(|_| may_replicate) {
        let (bytes, size, active): (i64, &str, bool) = (row.try_get(0)?, row.try_get(1)?, row.try_get(2)?);
        let weight = if bytes > MUCH_WAL && !active { Weight::Problem } else { Weight::Warning };
        if !active {
            let text = format!(
                "no monitor is running, and slot {name} retains {size} of WAL; start one, or give up the changes since it stopped"
            );
            findings.add(weight, text, Some(format!("SELECT pg_drop_replication_slot('{name}');")), false);
        } else if bytes > MUCH_WAL {
            let text = format!(
                "slot {name} retains {size} of WAL: the monitor is behind, or a transaction has been open for long"
            );
            findings.add(
                weight,
                text,
                Some(
                    "SELECT pid, xact_start FROM pg_stat_activity WHERE backend_xid IS NOT NULL ORDER BY xact_start;"
                        .into(),
                ),
                false,
            );
        }
    }
    Ok(())
}

async fn examine_rules(catalog: &Catalog, findings: &mut Findings) -> Result<()> {
    let full = |table: &str| Some(format!("ALTER TABLE {table} REPLICA IDENTITY FULL;"));
    let role = quote::identifier(&catalog.db.scalar::<String>("SELECT current_user::text").await?);
    for rule in catalog::rules(&catalog.db, None).await?.into_iter().filter(|rule| !rule.paused).map(Arc::new) {
        let name = &rule.name;
        let (facts, plan) = match explain::plan(catalog, &rule).await {
            Ok(planned) => planned,
            Err(error @ (Error::Refused { .. } | Error::Busy(_))) => {
                let sql =
                    error.to_string().contains("row-level security").then(|| format!("ALTER ROLE {role} BYPASSRLS;"));
                findings.add(Weight::Problem, format!("invariant {name:?} cannot be planned: {error}"), sql, false);
                continue;
            }
            Err(other) => return Err(other),
        };
        // Only starting the executor checks privileges.
        let probe = format!("BEGIN READ ONLY; {}; SELECT FROM ({}) q LIMIT 0", rule.context.to_sql(true), rule.body);
        let probed = if rule.is_held() { Ok(()) } else { catalog.db.batch_execute(&probe).await };
        catalog.db.batch_execute("ROLLBACK").await?;
        if let Err(error) = probed.map_err(Error::from) {
            let tables: Vec<&str> =
                facts.tables.iter().filter(|table| table.guarded).map(|table| &*table.sql).collect();
            let sql = format!("GRANT SELECT ON {} TO {role};", tables.join(", "));
            findings.add(
                Weight::Problem,
                format!("invariant {name:?} cannot be checked: {error}"),
                (!tables.is_empty()).then_some(sql),
                false,
            );
        }

        for leaf in facts.leaves() {
            if let Some(obstacle) = &leaf.obstacle {
                let (why, fix) = obstacle.split_once(". To mend it").unwrap_or((obstacle, ""));
                let sql = fix.split_once(": ").map(|(_, sql)| sql.to_owned());
                findings.add(
                    Weight::Warning,
                    format!("invariant {name:?} is only polled: {why}"),
                    sql.clone(),
                    sql == full(&leaf.sql),
                );
            }
        }
        for table in &plan.wants_full_identity {
            let text = format!(
                "invariant {name:?} refreshes more than it need at each update or delete of {table}, for want of old values"
            );
            findings.add(Weight::Warning, text, full(table), true);
        }
        for statement in &plan.missing_indexes {
            let text = format!(
                "invariant {name:?} lacks an index, so its refreshes read a whole table ({})",
                statement.split(" ON ").last().unwrap_or_default().trim_end_matches(';')
            );
            findings.add(Weight::Warning, text, Some(statement.clone()), false);
        }
    }
    Ok(())
}
