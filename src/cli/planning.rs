//! Plans rules as the monitor would, for a command that changes nothing.

use std::sync::Arc;

use crate::{
    error::Result,
    planner::{Ceiling, Plan},
    postgres::catalog::Catalog,
    rule::Rule,
};

/// A plan for each rule in turn, or its own error. The statements of a trial must run where our
/// schema is not.
pub async fn plan_all(
    catalog: &Catalog,
    rules: &[Arc<Rule>],
    is_trial: bool,
) -> Result<Vec<Result<Plan>>> {
    let mut plans = Vec::new();
    for mut alike in rules.chunk_by(|a, b| a.context == b.context) {
        while !alike.is_empty() {
            let batch = catalog.describe_some(alike).await?;
            alike = &alike[batch.len()..];
            let mut inputs = Vec::new();
            let mut errors = Vec::new();
            for (rule, description) in batch {
                errors.push(description.map(|description| {
                    let mut facts = description.facts;
                    if let Some(facts) = Arc::get_mut(&mut facts).filter(|_| is_trial) {
                        facts.is_unicode = true;
                        facts.goes_through_json = false;
                    }
                    inputs.push((rule, facts, Ceiling::None));
                }));
            }
            let mut planned = catalog.plan(inputs).await?.into_iter();
            let next = |described: Result<()>| {
                described.and_then(|()| planned.next().expect("each input has a plan"))
            };
            plans.extend(errors.into_iter().map(next));
        }
    }
    Ok(plans)
}
