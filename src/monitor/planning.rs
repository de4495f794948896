//! Plans a batch of rules: describes them, publishes their tables, and looks for writers that came
//! before that.

use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

use tokio_postgres::types::Type;

use super::replanner::{NewPlan, Replanner, streamable};
use crate::{
    engine::Coverage,
    error::{Result, own_error},
    order::{Oid, Xid},
    planner::{Ceiling, Plan},
    postgres::catalog::{Catalog, Described, publication::HOME, publishing},
    query::facts::{Facts, Leaf},
    rule::{Rule, RuleId},
};

const NARROWED: &str = "the publication carries no updates or deletes for now, so that a table \
     which has lost its key stays writable while a lock keeps it in the publication";

/// Plans the first of the rules that are due, and as many others as fit in its batch. An error in
/// the list concerns only that rule.
pub async fn plan_some(
    catalog: &Catalog,
    planners: &BTreeMap<RuleId, Replanner>,
    due: &[Arc<Rule>],
) -> Result<Vec<(RuleId, Result<NewPlan>)>> {
    let described = catalog.describe_some(due).await?;
    let is_insistent = described.iter().any(|(rule, _)| planners[&rule.id].is_insistent());
    let refusals = publish(catalog, &described, is_insistent).await?;
    let described = describe_again_if_published(catalog, described, &refusals).await?;

    let mut drafts = Vec::new();
    let mut descriptions = Vec::new();
    for (rule, description) in described {
        match description {
            Ok(description) => descriptions.push((rule, description)),
            Err(error) => drafts.push((rule.id, Err(error))),
        }
    }
    let tables: Vec<Oid> =
        descriptions.iter().flat_map(|(_, description)| streamable(&description.facts)).collect();
    let may_wait =
        descriptions.iter().all(|(rule, _)| !planners[&rule.id].knows_of_blind_writers());
    let horizons = publishing::horizons_at_home(&catalog.db, &tables).await?;
    let writers = publishing::blind_writers(&catalog.db, &horizons, may_wait).await?;

    let hindrances: Vec<Hindrances> = descriptions
        .iter()
        .map(|(_, description)| Hindrances::of(&description.facts, &refusals, &writers))
        .collect();
    let inputs = descriptions.iter().zip(&hindrances);
    let inputs = inputs
        .map(|((rule, description), own)| (rule.clone(), description.facts.clone(), own.ceiling()));
    let plans = catalog.plan(inputs.collect()).await?;
    for (((rule, description), own), plan) in descriptions.into_iter().zip(hindrances).zip(plans) {
        let is_unpublished = own.unpublished.is_some();
        let draft = async {
            let plan = plan?;
            let coverage = coverage(catalog, &plan).await?;
            let blind_writers = own.blind_writers;
            Ok(NewPlan { description, plan, is_unpublished, blind_writers, coverage })
        };
        drafts.push((rule.id, own_error(draft.await)?));
    }
    Ok(drafts)
}

async fn coverage(catalog: &Catalog, plan: &Plan) -> Result<Option<Coverage>> {
    let Some(test) = plan.change_test() else { return Ok(None) };
    let table = &plan.occurrences[0].table;
    let leaves: Vec<Oid> = table.leaves.iter().map(|leaf| leaf.oid).collect();
    let sql = include_str!("../../sql/queries/coverage.sql");
    let params = [(&leaves as _, Type::OID_ARRAY), (&table.oid as _, Type::OID)];
    let mut coverage: Coverage = catalog.db.json_one(sql, &params).await?;
    let read = test
        .judge
        .reads
        .old
        .iter()
        .chain(&test.judge.reads.new)
        .map(|&index| &table.columns[index]);
    coverage.columns = read.map(|column| (column.name.clone(), column.number)).collect();
    Ok(Some(coverage))
}

/// What keeps a rule's changes from us for the time being.
struct Hindrances {
    unpublished: Option<String>,
    blind_writers: Vec<Xid>,
}

impl Hindrances {
    fn of(facts: &Facts, refusals: &HashMap<Oid, String>, writers: &[(Oid, Xid)]) -> Self {
        let why = |leaf| publishing::why_not(leaf, refusals);
        let narrowed = (!facts.publishes_all_changes).then(|| NARROWED.into());
        let own = writers.iter().filter(|(table, _)| facts.leaves().any(|leaf| leaf.oid == *table));
        Self {
            unpublished: unpublished(facts).next().map(why).or(narrowed),
            blind_writers: own.map(|(_, xid)| *xid).collect(),
        }
    }

    fn ceiling(&self) -> Ceiling {
        let blind = self.blind_writers.first().map(|&xid| publishing::blind_spot(xid));
        self.unpublished.clone().or(blind).map_or(Ceiling::None, Ceiling::Poll)
    }
}

/// Gives the tables that cannot be published now, each with the reason.
async fn publish(
    catalog: &Catalog,
    described: &[Described],
    is_insistent: bool,
) -> Result<HashMap<Oid, String>> {
    let all_facts = described
        .iter()
        .flat_map(|(_, description)| description)
        .map(|description| &*description.facts);
    let wanted: BTreeMap<Oid, &Leaf> =
        all_facts.flat_map(unpublished).map(|leaf| (leaf.oid, leaf)).collect();
    let wanted = wanted.into_values().collect();
    publishing::add_all(&catalog.db, HOME, catalog.role, wanted, is_insistent).await
}

/// A description from before its table was published has a fingerprint that is already out of date.
async fn describe_again_if_published(
    catalog: &Catalog,
    described: Vec<Described>,
    refusals: &HashMap<Oid, String>,
) -> Result<Vec<Described>> {
    let is_outdated = |(_, description): &Described| {
        description
            .as_ref()
            .is_ok_and(|own| unpublished(&own.facts).any(|leaf| !refusals.contains_key(&leaf.oid)))
    };
    let (outdated, mut current): (Vec<_>, Vec<_>) = described.into_iter().partition(is_outdated);
    // Any that this leaves out are still due.
    current.extend(
        catalog
            .describe_some(&outdated.into_iter().map(|(rule, _)| rule).collect::<Vec<_>>())
            .await?,
    );
    Ok(current)
}

fn unpublished(facts: &Facts) -> impl Iterator<Item = &Leaf> {
    facts.leaves().chain(&facts.roots).filter(|leaf| leaf.obstacle.is_none() && !leaf.published)
}
