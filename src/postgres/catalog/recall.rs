//! Asking Postgres about a rule takes a millisecond or two, and a monitor cannot stream until it
//! has asked about them all. So the answers are kept, and a monitor starts from those whose
//! fingerprint is unchanged: the same test by which a running one goes on trusting its plans.

use std::sync::Arc;

use serde::Serialize;
use tokio_postgres::types::{Json, Type};

use super::{Catalog, Fingerprint, FingerprintQuery, describe, inventory, schema};
use crate::{
    error::Result,
    query::facts::Facts,
    rule::{Rule, RuleId},
};

pub struct Recalled {
    pub rule: RuleId,
    pub version: i64,
    pub facts: Arc<Facts>,
    pub fingerprint: Fingerprint,
    /// The name of the plan that was made from them.
    pub plan: String,
}

/// A row of `invariant.rule_facts`.
#[derive(Serialize, Debug)]
pub struct Remembered {
    rule: i64,
    version: i64,
    facts: String,
    #[serde(rename = "stamps")]
    fingerprint: Vec<String>,
    plan: String,
}

impl Remembered {
    /// Only for a rule whose tables are all published, and have no blind spot left.
    pub fn new(rule: &Rule, facts: &Facts, fingerprint: &Fingerprint, plan: &str) -> Self {
        Self {
            rule: rule.id.0,
            version: rule.version,
            facts: serde_json::to_string(facts).unwrap_or_default(),
            fingerprint: fingerprint.texts().map(str::to_owned).collect(),
            plan: plan.into(),
        }
    }
}

fn question() -> String {
    crate::crypto::digest(
        inventory::QUESTIONS.into_iter().chain([describe::QUESTION, &schema::API_DIGEST]),
    )
}

impl Catalog {
    pub async fn remember(&self, all: &[Remembered]) -> Result<()> {
        if !all.is_empty() {
            let sql = include_str!("../../../sql/queries/remember.sql");
            self.db
                .query_typed(sql, &[(&question(), Type::TEXT), (&Json(all), Type::JSON)])
                .await?;
        }
        Ok(())
    }

    pub async fn recall(&self) -> Result<Vec<Recalled>> {
        let mut all = Vec::new();
        let sql = include_str!("../../../sql/queries/recall.sql");
        for row in self.db.query_typed(sql, &[(&question(), Type::TEXT)]).await? {
            let Ok(facts) = serde_json::from_str::<Facts>(row.try_get(2)?) else { continue };
            all.push(Recalled {
                rule: RuleId(row.try_get(0)?),
                version: row.try_get(1)?,
                fingerprint: Fingerprint::new(facts.depends_on.clone(), row.try_get(3)?),
                facts: Arc::new(facts),
                plan: row.try_get(4)?,
            });
        }

        let objects = all.iter().flat_map(|recalled| &recalled.facts.depends_on);
        let now = FingerprintQuery::unprepared().take(&self.db, objects).await?;
        all.retain(|recalled| recalled.fingerprint.agree_with(&now));
        Ok(all)
    }
}
