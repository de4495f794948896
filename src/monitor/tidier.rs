//! Keeps what we have made in the user's database to what is safe and needed.

use std::{
    collections::{BTreeMap, BTreeSet},
    time::{Duration, Instant},
};

use tokio_postgres::Statement;

use super::planner::Planner;
use crate::{
    catalog::publication,
    connect::Connection,
    error::{Error, Result},
    order::Oid,
    quote,
    rule::RuleId,
};

/// After failing to tidy up, as behind a lock, it is left for this long.
const TIDY_PAUSE: Duration = Duration::from_secs(2);

pub struct Tidier {
    publication: Statement,
    /// The publication's tables at the last look.
    members: Vec<publication::Member>,
    tidy_at: Instant,
    /// Since native views were last tidied.
    pub rules_changed: bool,
}

impl Tidier {
    pub async fn new(db: &Connection) -> Result<Self> {
        Ok(Self {
            publication: publication::prepare(db).await?,
            members: Vec::new(),
            tidy_at: Instant::now(),
            rules_changed: true,
        })
    }

    /// Mends the publication, and takes out at once any table that it harms.
    pub async fn look(&mut self, db: &Connection) -> Result<()> {
        self.members = match publication::ensure(db, &self.publication).await {
            Err(Error::Busy(_)) => Vec::new(),
            members => members?,
        };
        // Each moment that an unfit table stays, the application's writes to it fail.
        for member in self.members.extract_if(.., |member| member.unfit.is_some()) {
            tracing::warn!(table = member.sql, reason = member.unfit, "taking a table out of the publication");
            tolerate(publication::remove(db, &member).await)?;
        }
        Ok(())
    }

    /// Unpublishes the tables, and drops the native views, that no rule needs any more.
    pub async fn tidy(&mut self, db: &Connection, planners: &BTreeMap<RuleId, Planner>) -> Result<()> {
        if Instant::now() < self.tidy_at || (self.members.is_empty() && !self.rules_changed) {
            return Ok(());
        }
        let mut done = true;
        let wanted: BTreeSet<&Oid> = planners.values().flat_map(|planner| &planner.tables).collect();
        for member in std::mem::take(&mut self.members).iter().filter(|member| !wanted.contains(&member.oid)) {
            done = done && tolerate(publication::remove(db, member).await)?;
        }
        let sql = "SELECT relname::text FROM pg_class WHERE relnamespace = to_regnamespace('invariant_views') AND relkind = 'm' \
                   AND obj_description(oid, 'pg_class') LIKE 'Kept by pginvariant%'";
        for row in if self.rules_changed { db.query_typed(sql, &[]).await? } else { Vec::new() } {
            let name: &str = row.try_get(0)?;
            if !planners.values().any(|planner| planner.rule.materialize && planner.rule.name == name) {
                let dropped = db
                    .query_typed(&format!("DROP MATERIALIZED VIEW invariant_views.{}", quote::identifier(name)), &[])
                    .await;
                done &= tolerate(dropped.map(drop).map_err(Error::from))?;
            }
        }
        self.rules_changed = !done;
        if !done {
            self.tidy_at = Instant::now() + TIDY_PAUSE;
        }
        Ok(())
    }
}

/// Says whether it worked. What the server refuses now is tried again in a later round.
fn tolerate(outcome: Result<()>) -> Result<bool> {
    match outcome {
        Err(error @ (Error::Busy(_) | Error::Refused { .. })) => {
            tracing::debug!(%error, "left for a later round");
            Ok(false)
        }
        other => other.map(|()| true),
    }
}
