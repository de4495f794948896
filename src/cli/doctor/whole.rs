//! The rules that are checked whole, dearest first.

use serde_json::Value;

use crate::{
    error::{Result, own_error},
    planner::Plan,
    postgres::catalog::Catalog,
    rule::Rule,
    terminal::{Colour, TextTable, say},
};

pub struct Whole {
    name: String,
    strategy: String,
    /// The planner's estimate for one check, unless this role may not ask for it.
    cost: Option<f64>,
    reason: String,
}

impl Whole {
    /// `None` if neither a change nor a timer has its whole query run.
    pub async fn of(catalog: &Catalog, rule: &Rule, plan: &Plan) -> Result<Option<Self>> {
        let is_on_timer = plan.timed && plan.deadlines.is_none();
        if rule.is_held() || (plan.is_sliced() && !is_on_timer) {
            return Ok(None);
        }
        let sql = format!("EXPLAIN (FORMAT JSON) {}", rule.body);
        let explained = catalog.as_author(&rule.context, catalog.db.json_one::<Value>(&sql, &[]));
        let cost =
            own_error(explained.await)?.ok().and_then(|all| all[0]["Plan"]["Total Cost"].as_f64());
        let reason = plan.reason.clone().unwrap_or_default();
        Ok(Some(Self {
            name: rule.name.clone(),
            strategy: plan.strategy.to_string(),
            cost,
            reason,
        }))
    }
}

pub fn print(mut all: Vec<Whole>) {
    if all.is_empty() {
        return;
    }
    all.sort_by(|a, b| b.cost.unwrap_or_default().total_cmp(&a.cost.unwrap_or_default()));
    say("");
    say("These rules are checked whole, dearest first by the planner's estimate:");
    let mut table = TextTable::headed(["NAME", "STRATEGY", "COST", "REASON"]);
    for Whole { name, strategy, cost, reason } in all {
        let cost = cost.map(|cost| format!("{cost:.0}")).unwrap_or_default();
        table.add([name, strategy, cost, reason].map(|text| (text, Colour::Plain)));
    }
    table.print("  ");
}
