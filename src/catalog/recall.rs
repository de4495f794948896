//! Asking Postgres about a rule takes some milliseconds, and a monitor cannot stream until it has asked
//! about them all. So the answers are kept, and a monitor starts from those whose stamps are unchanged:
//! the same test by which a running one goes on trusting its plans.

use std::{collections::BTreeSet, sync::Arc};

use tokio_postgres::types::Type;

use super::{Catalog, Description, Stamps, schema};
use crate::{
    analysis::Facts,
    error::Result,
    rule::{Rule, RuleId},
};

const ASKER: &str = "concat_ws(' ', $1, current_user, current_setting('server_version_num'))";

pub struct Recalled {
    pub rule: RuleId,
    pub version: i64,
    pub facts: Arc<Facts>,
    pub stamps: Stamps,
    /// The name of the plan that was made from them.
    pub plan: String,
}

fn question() -> String {
    schema::fingerprint([super::describe::QUESTION, &schema::API_DIGEST])
}

impl Catalog {
    /// Only for a rule whose tables are all published, and have no blind spot left.
    pub async fn remember(&self, rule: &Rule, description: &Description, plan: &str) -> Result<()> {
        let sql = format!(
            "WITH unhurried AS (SELECT set_config('synchronous_commit', 'off', true))
             INSERT INTO invariant.rule_facts SELECT $2, $3, {ASKER}, $4, $5, $6, $7 FROM unhurried
             ON CONFLICT (rule) DO UPDATE SET (version, asker, facts, outputs, stamps, plan) = (excluded.version,
                 excluded.asker, excluded.facts, excluded.outputs, excluded.stamps, excluded.plan)"
        );
        let stamps: Vec<&str> = description.stamps.texts().collect();
        let values = [
            (&question() as _, Type::TEXT),
            (&rule.id.0 as _, Type::INT8),
            (&rule.version as _, Type::INT8),
            (&description.json as _, Type::TEXT),
            (&description.facts.outputs as _, Type::TEXT_ARRAY),
            (&stamps as _, Type::TEXT_ARRAY),
            (&plan as _, Type::TEXT),
        ];
        Ok(self.db.query_typed(&sql, &values).await.map(drop)?)
    }

    pub async fn recall(&self) -> Result<Vec<Recalled>> {
        let sql = format!(
            "SELECT rule, version, facts, outputs, stamps, plan FROM invariant.rule_facts WHERE asker = {ASKER}"
        );
        let mut all = Vec::new();
        for row in self.db.query_typed(&sql, &[(&question(), Type::TEXT)]).await? {
            let Ok(facts) = Facts::read(row.try_get(2)?, row.try_get(3)?) else { continue };
            let stamps = Stamps::new(facts.depends_on.clone(), row.try_get(4)?);
            let (rule, version, plan) = (RuleId(row.try_get(0)?), row.try_get(1)?, row.try_get(5)?);
            all.push(Recalled { rule, version, facts: Arc::new(facts), stamps, plan });
        }

        let objects: BTreeSet<_> = all.iter().flat_map(|recalled| &recalled.facts.depends_on).cloned().collect();
        let now = Stamps::take(&self.db, &self.stamps, objects.into_iter().collect()).await?;
        all.retain(|recalled| recalled.stamps.agree_with(&now));
        Ok(all)
    }
}
