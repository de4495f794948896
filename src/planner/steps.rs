//! The steps from a rule to its plan, in order.

use super::{
    passes,
    physical::{
        analysed::{AnalysedQuery, Ceiling, PlanContext, QueryRole},
        changes, reasons, split, strategy,
    },
    plan::{
        Plan, StrategyPlan,
        goal::Goal,
        old_values::WantedValues,
        statements::{Rendering, RowSql, Statements},
    },
    properties::{flaws, subject},
};
use crate::{
    query::{
        build,
        facts::Facts,
        lower::{self, Lowered, Unsupported},
        purity,
    },
    rule::{Rule, RuleKind},
};

/// Parsing and walking recurse as deep as the query is; call this on a thread with a large stack.
/// It fails only if the rule's `key` names a column that the query does not have.
pub fn plan(
    rule: &Rule,
    facts: &Facts,
    ceiling: Ceiling,
    has_old_values: bool,
) -> Result<Plan, String> {
    if let Some(forbidden) = &rule.change {
        return changes::plan(rule, forbidden, facts, ceiling);
    }
    let context = PlanContext { rule, facts, has_old_values };
    let may_rewrite =
        facts.guarded.is_empty() && matches!(ceiling, Ceiling::None | Ceiling::Poll(_));
    let ceiling = lowest(ceiling, facts);

    let text = WrittenQuery::read(rule, facts)?;
    let written = text.plan_as_written(context);
    let analysed = text.normalize(context, may_rewrite);
    let plan = match (&analysed, &ceiling) {
        (Err(Unsupported(what)), _) => {
            Plan { reason: Some(format!("the query has {what}")), ..written }
        }
        (Ok(analysed), Ceiling::None) => {
            let plan = strategy::choose(analysed, written);
            let is_plain = !rule.is_held() && !rule.materialize && !plan.has_no_snapshot();
            let may_split = is_plain && !plan.is_sliced();
            may_split.then(|| split::attempt(analysed, &plan)).flatten().unwrap_or(plan)
        }
        (Ok(analysed), _) => strategy::unsliced(analysed, written),
    };
    let flaw = flaws::flaw(facts, analysed.as_ref().ok().map(|analysed| &analysed.query));
    Ok(with_advice(under(ceiling, plan), flaw, context))
}

/// The names of a query's columns, made distinct; and all rows of it as a `forbid`, as it was
/// written. It fails only if `key` names a column that the query does not have.
pub fn as_written(
    body: &str,
    outputs: &[String],
    key: Option<&[String]>,
    rendering: Rendering,
) -> Result<(Vec<String>, String), String> {
    let goal = Goal::AtMost(0);
    let names = distinct_names(outputs);
    let key = key.map(|key| positions(key, &names)).transpose()?;
    let sql = RowSql::new(body, &names, key.as_deref(), 0, goal, rendering).up_to(usize::MAX, goal);
    Ok((names, sql))
}

/// A rule's query as its author has it, before any rewrite.
pub(super) struct WrittenQuery {
    /// A statement whose rows are counted against the goal.
    body: String,
    goal: Goal,
    /// The names of the body's columns.
    names: Vec<String>,
    /// For an `assert [NOT] EXISTS (query)`, this is that query.
    pub(super) lowered: Result<Lowered, Unsupported>,
    /// The author's, or else the one that the query has by itself.
    key: Option<Vec<usize>>,
    /// See [`purity::has_moving_literal`].
    has_moving_literal: bool,
}

impl WrittenQuery {
    pub(super) fn read(rule: &Rule, facts: &Facts) -> Result<Self, String> {
        let names = distinct_names(&facts.outputs);
        let own_key = rule.key.as_ref().map(|key| positions(key, &names)).transpose()?;
        let body = rule.hold_body.as_ref().unwrap_or(&rule.body);
        let assertion = (rule.kind == RuleKind::Assert).then(|| lower::lower_assertion(facts));
        let (lowered, is_negated) = match assertion.and_then(Result::transpose) {
            Some(Ok((lowered, is_negated))) => (Ok(lowered), is_negated),
            Some(Err(unsupported)) => (Err(unsupported), false),
            None => (lower::lower(facts).map(|own| Lowered { names: names.clone(), ..own }), false),
        };
        let lowered = lowered.and_then(|lowered| with_all_tables(lowered, facts));
        let (goal, body) = match rule.kind {
            RuleKind::Forbid => (Goal::AtMost(rule.bound), body.clone()),
            _ if is_negated && lowered.is_ok() => {
                (Goal::AtMost(0), format!("SELECT WHERE NOT EXISTS ({body})"))
            }
            _ => (Goal::AtLeast(rule.bound), body.clone()),
        };
        let key = own_key.or_else(|| lowered.as_ref().ok()?.key.clone());
        let has_moving_literal = purity::has_moving_literal(&rule.body, facts);
        Ok(Self { body, goal, names, lowered, key, has_moving_literal })
    }

    /// A plan that runs the author's own text after each change, which is right for any query.
    fn plan_as_written(&self, PlanContext { rule, facts, .. }: PlanContext<'_>) -> Plan {
        let key =
            self.key.as_deref().filter(|_| rule.kind == RuleKind::Forbid || rule.key.is_some());
        let outputs = self.lowered.as_ref().map(|lowered| &lowered.query.outputs);
        let may_output_json = !outputs.is_ok_and(|all| all.iter().all(|own| own.kind.is_exact()));
        let rendering = Rendering::of(facts, may_output_json);
        let rows = RowSql::new(&self.body, &self.names, key, 0, self.goal, rendering);
        let param_types = rule.param_types.clone().unwrap_or_default();
        let plan =
            strategy::by_catalog(facts, Statements::new(self.goal, rendering, rows, param_types));
        Plan {
            timed: plan.timed || self.has_moving_literal,
            columns: self.names.clone(),
            key: key.map(|key| key.iter().map(|&at| self.names[at].clone()).collect()),
            grace_follows_values: self.has_rows_without_key(rule) && !rule.grace.is_zero(),
            ..plan
        }
    }

    fn has_rows_without_key(&self, rule: &Rule) -> bool {
        rule.kind == RuleKind::Forbid && !rule.is_held() && self.key.is_none()
    }

    fn normalize(
        self,
        context: PlanContext<'_>,
        may_rewrite: bool,
    ) -> Result<AnalysedQuery<'_>, Unsupported> {
        let PlanContext { rule, facts, .. } = context;
        // Across databases, a row that is never at rest must be known again from read to read.
        let is_foreign = facts.leaves().any(|leaf| leaf.foreign.is_some());
        let wants_subject =
            self.has_rows_without_key(rule) && (!rule.grace.is_zero() || is_foreign);
        let Lowered { mut query, mut sources, names, .. } = self.lowered?;
        if self.has_moving_literal {
            return Err(Unsupported(
                "a literal such as 'now', which moves; write now() or CURRENT_DATE",
            ));
        }
        if matches!(self.goal, Goal::AtLeast(_)) && !rule.materialize {
            query.outputs.fill(build::blank());
        }
        passes::normalize(&mut query, &mut sources, facts)?;
        let has_subject = wants_subject && may_rewrite && subject::expose(&mut query, &sources);
        let role = QueryRole::Whole { names: distinct_names(&names), key: self.key, has_subject };
        Ok(AnalysedQuery::new(context, query, sources, role))
    }
}

/// The tree is trusted only if it has every table that Postgres says the query reads.
fn with_all_tables(lowered: Lowered, facts: &Facts) -> Result<Lowered, Unsupported> {
    let mut read = facts.tables.iter().filter(|table| table.view.is_none());
    if read.all(|table| lowered.sources.tables().any(|own| own.oid == table.oid)) {
        return Ok(lowered);
    }
    Err(Unsupported("a table that it does not seem to use, as in a CTE that nothing refers to"))
}

/// Lowers the ceiling further, by what the catalog puts in the way.
fn lowest(ceiling: Ceiling, facts: &Facts) -> Ceiling {
    if let Some(obstacle) = facts.leaves().find_map(|leaf| leaf.obstacle.as_ref()) {
        return Ceiling::Poll(obstacle.to_string());
    }
    if let Some(function) = purity::opaque_function(facts) {
        let advice = "; write its query into the rule or a view, or declare it IMMUTABLE if it \
                      reads neither a table nor the clock";
        return Ceiling::Poll(format!(
            "function {}() may read tables or other state that is not in the stream{}",
            function.name,
            if function.builtin { "" } else { advice }
        ));
    }
    match (ceiling, facts.guarded.first()) {
        (Ceiling::None, Some(table)) => Ceiling::Full(format!(
            "{table} is behind row-level security or a view's privileges, so the query must run \
             as written"
        )),
        (ceiling, _) => ceiling,
    }
}

fn under(ceiling: Ceiling, plan: Plan) -> Plan {
    match ceiling {
        Ceiling::None => plan,
        Ceiling::Full(reason) => Plan { reason: Some(reason), ..plan },
        Ceiling::Poll(reason) | Ceiling::PollAsWritten(reason) => {
            Plan { strategy: StrategyPlan::Poll, reason: Some(reason), timed: true, ..plan }
        }
    }
}

/// Adds to a plan the old values that it wants looked up, and all that its author should mend.
fn with_advice(mut plan: Plan, flaw: Option<String>, context: PlanContext<'_>) -> Plan {
    let is_looked_up = context.has_old_values && !plan.is_polled();
    for own in plan.occurrences.iter().filter(|_| is_looked_up) {
        let wanted =
            |leaf| WantedValues::of(&own.table, leaf, own.columns.as_deref(), context.facts);
        plan.old_values.extend(own.leaves.iter().filter_map(wanted));
    }
    let mut plan = reasons::advising_full_identity(plan);
    if plan.grace_follows_values {
        plan.add_reason(subject::LACKING);
    }
    flaw.iter().for_each(|flaw| plan.add_reason(flaw));
    Plan { flaw, ..plan }
}

/// A second `id` becomes `id_2`, unless that is taken.
fn distinct_names(names: &[String]) -> Vec<String> {
    let mut distinct: Vec<String> = Vec::new();
    for name in names {
        let mut candidate = name.clone();
        for n in 2.. {
            if !distinct.contains(&candidate) && (candidate == *name || !names.contains(&candidate))
            {
                break;
            }
            // Postgres cuts names at 63 bytes, which could drop the suffix and restore the clash.
            let stem = &name[..name.floor_char_boundary(58)];
            candidate = format!("{stem}_{n}");
        }
        distinct.push(candidate);
    }
    distinct
}

fn positions(key: &[String], names: &[String]) -> Result<Vec<usize>, String> {
    let position = |wanted| {
        names
            .iter()
            .position(|name| name == wanted)
            .ok_or_else(|| format!("key column \"{wanted}\" is not an output column of the query"))
    };
    key.iter().map(position).collect()
}
