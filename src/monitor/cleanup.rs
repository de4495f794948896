//! Keeps what we have made in the user's database to what is safe and needed.

use std::{
    collections::BTreeMap,
    time::{Duration, Instant},
};

use super::replanner::Replanner;
use crate::{
    error::{Error, Result},
    postgres::{
        catalog::{
            Catalog,
            publication::{self, succeeds},
            publishing, schema,
        },
        connect::Connection,
    },
    quote,
    rule::RuleId,
};

/// After failing to tidy up, as behind a lock, it is left for this long.
const TIDY_PAUSE: Duration = Duration::from_secs(2);
const OWN_TABLES: &str = include_str!("../../sql/queries/own_tables.sql");

pub struct Cleanup {
    own_tables: String,
    publication_digest: String,
    tidy_at: Instant,
    /// Rules, plans or the publication's tables have changed since it was last tidy.
    pub is_needed: bool,
    /// The publication has changed since the catalog watcher last reset this.
    pub has_seen_change: bool,
}

impl Cleanup {
    pub async fn new(db: &Connection) -> Result<Self> {
        let own_tables = db.scalar(OWN_TABLES).await?;
        Ok(Self {
            own_tables,
            publication_digest: String::new(),
            tidy_at: Instant::now(),
            is_needed: true,
            has_seen_change: false,
        })
    }

    /// Mends the publication, and takes out at once any table whose writes it makes fail. If our
    /// tables were emptied or replaced, or the publication dropped, this ends the session: only the
    /// start of a session checks whether a restore is about to bring them back.
    pub async fn look(&mut self, catalog: &Catalog) -> Result<()> {
        let db = &catalog.db;
        if db.scalar::<String>(OWN_TABLES).await? != self.own_tables {
            return Err(Error::lost(
                "the tables of schema invariant have been emptied or replaced",
            ));
        }
        let digest = publication::inspect_and_mend(db, publication::HOME, catalog.role).await?;
        if let Some(digest) = digest.filter(|digest| *digest != self.publication_digest) {
            self.publication_digest = digest;
            self.is_needed = true;
            self.has_seen_change = true;
        }
        Ok(())
    }

    /// Unpublishes the tables, and drops the native views, that no rule needs any more.
    pub async fn tidy(
        &mut self,
        db: &Connection,
        planners: &BTreeMap<RuleId, Replanner>,
    ) -> Result<()> {
        if !self.is_needed || Instant::now() < self.tidy_at {
            return Ok(());
        }
        let wanted = planners.values().flat_map(|planner| &planner.tables).copied().collect();
        let mut done = publishing::keep_only(db, publication::HOME, &wanted).await?;

        let sql = "SELECT relname::text FROM pg_class \
             WHERE relnamespace = to_regnamespace('invariant_views') AND relkind = 'm' \
                   AND obj_description(oid, 'pg_class') LIKE 'Kept by pginvariant%'";
        for row in db.query_typed(sql, &[]).await? {
            let name: &str = row.try_get(0)?;
            if !planners
                .values()
                .any(|planner| planner.rule.materialize && planner.rule.name == name)
            {
                let drop = format!(
                    "{}; DROP MATERIALIZED VIEW invariant_views.{}",
                    schema::USUAL_PATH,
                    quote::identifier(name)
                );
                done &= succeeds(db.batch_execute(&drop).await.map_err(Error::from))?;
            }
        }
        self.is_needed = !done;
        if !done {
            self.tidy_at = Instant::now() + TIDY_PAUSE;
        }
        Ok(())
    }
}
