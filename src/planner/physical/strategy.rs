//! Picks the strategy.
//!
//! ```sql
//! SELECT id FROM product WHERE stock < 0                      -- stream: each delta tells
//! SELECT sku FROM product GROUP BY sku HAVING count(*) > 1    -- running: a count for each sku
//! SELECT sku FROM product GROUP BY sku HAVING max(name) > 'z' -- keyed: by sku
//! SELECT max(name) FROM product HAVING max(name) > 'z'        -- full: any row matters to all
//! SELECT id FROM product WHERE reserved(id) > stock           -- poll: it may read any table
//! ```
//!
//! A `require` is `witness` where a `forbid` would be `keyed`.

use std::sync::Arc;

use super::{
    analysed::{AnalysedQuery, QueryRole},
    deadlines, indexes, moves, pages, reasons,
    routes::Routing,
    running::{self, Running},
    writer::Writer,
};
use crate::{
    planner::{
        plan::{Occurrence, Plan, StrategyPlan, goal::Goal, statements::Statements},
        properties::equivalences::TableEffect,
    },
    query::{
        algebra::{Expr, Relation},
        eval::Formula,
        facts::{Facts, Table},
        purity,
    },
};

/// `full`, by all that the catalog alone tells: which columns are read.
pub fn by_catalog(facts: &Facts, statements: Statements) -> Plan {
    // A view or a `*` names columns that the rule may never read.
    let has_views = facts.tables.iter().any(|table| table.view.is_some());
    let occurrence = |table: &Arc<Table>| {
        let is_named = |&index: &usize| facts.may_read(table, &table.columns[index]);
        let named: Vec<usize> = (0..table.columns.len()).filter(is_named).collect();
        let shown = if has_views || named.len() == table.columns.len() { &[][..] } else { &named };
        let occurrence = Occurrence::new(table, Some(shown), facts);
        Occurrence { columns: (!facts.uses_whole_rows).then_some(named), ..occurrence }
    };
    Plan {
        timed: purity::reads_clock(facts),
        opaque: purity::opaque_function(facts).is_some(),
        occurrences: facts.tables.iter().filter(|own| own.view.is_none()).map(occurrence).collect(),
        followed: facts.followed().cloned().collect(),
        foreign_tables: facts.foreign_tables(),
        ..Plan::new(StrategyPlan::Full, statements)
    }
}

/// `full`, for only the changes that can matter. `written` is from [`by_catalog`].
pub fn unsliced(analysed: &AnalysedQuery<'_>, written: Plan) -> Plan {
    let routing = Routing::default();
    let has_subject = analysed.has_subject();
    let writer = Writer::new(analysed, &analysed.query, &written.statements);
    let rewritten = has_subject.then(|| writer.complete());
    Plan {
        occurrences: occurrences(analysed, &routing),
        has_subject,
        grace_follows_values: written.grace_follows_values && !has_subject,
        statements: Statements { rewritten, ..written.statements },
        ..written
    }
}

/// The fastest plan that is right for the query. `written` is from [`by_catalog`].
pub fn choose(analysed: &AnalysedQuery<'_>, written: Plan) -> Plan {
    let AnalysedQuery { context, query, sources, effects, .. } = analysed;
    let is_held = context.rule.is_held();
    let counts_down = matches!(written.goal, Goal::AtLeast(_));
    let routing = match is_held && !counts_down {
        true => Routing::default(),
        false => Routing::new(effects, sources, context.facts, counts_down),
    };
    let may_run = analysed.is_whole() && !is_held && running::combines_rows(query);
    let (routing, draft) = match may_run.then(|| running::plan(analysed, &written, &routing)) {
        Some(Ok((routing, running))) => (routing, Ok(running)),
        other => (routing, Err(other.and_then(Result::err))),
    };
    let whole = Plan {
        missing_indexes: indexes::missing(query, &routing, sources, context.facts),
        why_not_running: draft.as_ref().err().copied().flatten(),
        ..unsliced(analysed, written.clone())
    };
    let plan = if effects.is_empty() {
        Some(Plan { reason: Some("the query reads no table".into()), ..whole })
    } else if is_held && !counts_down {
        Some(reasons::for_held(whole))
    } else if routing.axes.is_empty() && draft.is_err() {
        Some(Plan { reason: reasons::unrouted(effects, &routing, sources), ..whole })
    } else {
        sliced(analysed, &routing, draft.ok(), whole)
    };
    match plan {
        Some(plan) if plan.timed && !is_held => deadlines::add(plan, analysed),
        Some(plan) => plan,
        None => Plan {
            reason: Some("the query has a type that pginvariant cannot name".into()),
            ..written
        },
    }
}

/// One for each use of a table, with no routes yet.
fn occurrences(analysed: &AnalysedQuery<'_>, routing: &Routing) -> Vec<Occurrence> {
    let occurrence = |effect: &TableEffect| {
        let source = &analysed.sources[effect.table];
        let table = source.table.as_ref()?;
        let columns = analysed.query.columns_read(effect.table);
        let mut occurrence = Occurrence::new(table, columns.as_deref(), analysed.context.facts);
        occurrence.leaves.retain(|leaf| !source.only || leaf.oid == table.oid);
        Some(Occurrence {
            condition: analysed.restrictions[&effect.table].condition.clone(),
            columns,
            links: moves::links(effect, routing),
            is_looked_through: moves::is_looked_through(effect, routing),
            polarity: effect.polarity,
            ..occurrence
        })
    };
    analysed
        .effects
        .iter()
        .map(|effect| occurrence(effect).expect("a scan is of a table"))
        .collect()
}

/// `None` if a type cannot be named.
fn sliced(
    analysed: &AnalysedQuery<'_>,
    routing: &Routing,
    draft: Option<Running>,
    whole: Plan,
) -> Option<Plan> {
    let AnalysedQuery { context, sources, effects, role, .. } = analysed;
    let query = routing.exposed(&analysed.query, context.facts)?;
    let writer = Writer::new(analysed, &query, &whole.statements);
    let (routes, lookups) = writer.routes(routing)?;
    let with_routes = |(occurrence, routes)| Occurrence::with_routes(occurrence, routes);
    let occurrences: Vec<_> =
        occurrences(analysed, routing).into_iter().zip(routes).map(with_routes).collect();
    let axes = routing.plan_axes();

    let mut statements =
        Statements { rewritten: Some(writer.complete()), lookups, ..whole.statements.clone() };
    if let QueryRole::InnerRows { carried } = role {
        (statements.inner_axes, statements.no_inner_rows) = writer.inner_rows(routing, carried)?;
    }
    // A `stream` rule too is sliced, for as long as it is being read in pages.
    let has_view = matches!(whole.goal, Goal::AtMost(_));
    if has_view {
        statements.axes = writer.slices(routing)?;
    }
    let pages = has_view.then(|| pages::of(&occurrences, &axes, &writer, context.facts)).flatten();
    let mut plan = Plan {
        pages: pages.map(Arc::new),
        keys_fix_slices: !has_view || moves::keys_fix_slices(analysed, routing),
        occurrences,
        axes,
        statements,
        ..whole.clone()
    };

    match (draft, streaming(analysed, routing, &whole)) {
        (Some(Running { plan: running, render }), _) => {
            for arrangement in &running.arrangements {
                plan.occurrences[arrangement.occurrence].watch(arrangement.kept.columns());
            }
            plan.statements.render = Some((running.render_width(), render));
            Some(Plan {
                follows_statistics: running.has_loops(),
                strategy: StrategyPlan::Running(Arc::new(running)),
                ..plan
            })
        }
        (None, Ok(())) if has_view => {
            let rendered_from = plan.occurrences[0].columns.clone()?;
            plan.statements.render = Some(writer.render(effects[0].table, &rendered_from)?);
            Some(Plan { strategy: StrategyPlan::Stream { rendered_from }, ..plan })
        }
        (None, Ok(())) => {
            let rendered_from = plan.occurrences[0].routes[0].inputs.clone();
            Some(Plan { strategy: StrategyPlan::Stream { rendered_from }, ..plan })
        }
        (None, Err(why_not)) => {
            let large = reasons::large_slices(effects, routing, sources, &plan.missing_indexes);
            let large = large.filter(|_| has_view);
            // Nothing in how it is written could give a circuit to these.
            let is_out_of_reach = !has_view || plan.timed || plan.spans_databases();
            let no_circuit = plan.why_not_running.filter(|_| !is_out_of_reach);
            let no_circuit =
                no_circuit.map(|why| format!("it is not judged at every commit, because {why}"));
            Some(Plan {
                strategy: if has_view { StrategyPlan::Keyed } else { StrategyPlan::Witness },
                wants_full_identity: reasons::lacking_identities(&plan.occurrences, plan.goal),
                follows_statistics: has_view,
                reads_much: large.is_some(),
                reason: reasons::unrouted(effects, routing, sources)
                    .or(large)
                    .or(why_not)
                    .or(no_circuit),
                ..plan
            })
        }
    }
}

/// Whether each delta says by itself which row enters or leaves the result. If not, there is a
/// reason wherever the query is one that a user might expect to stream.
fn streaming(
    analysed: &AnalysedQuery<'_>,
    routing: &Routing,
    whole: &Plan,
) -> Result<(), Option<String>> {
    let parts = analysed.query.all_parts();
    let passes_rows_on = |node: &&Relation| {
        let is_by_row = matches!(
            node,
            Relation::Filter { .. } | Relation::Project { .. } | Relation::Sort { .. }
        );
        node.table().is_some() || (is_by_row && !node.multiplies_rows())
    };
    let is_expected = analysed.is_whole()
        && !(analysed.context.rule.is_held() || whole.timed || whole.spans_databases())
        && analysed.query.rows.spine().iter().all(passes_rows_on)
        && parts.iter().all(|part| part.subquery().is_none());
    let ([occurrence], true) = (&whole.occurrences[..], is_expected) else { return Err(None) };
    let table = &occurrence.table;
    let why_not = |why: &str| Err(Some(why.to_owned()));

    // The stream leaves out a long value that an update has not changed, and a pattern is mostly
    // for those.
    let searches_long_text = |part: &Formula| {
        matches!(part, Formula::Like(..))
            && part.columns().any(|own| table.columns[own].may_be_toasted)
    };
    let condition = &occurrence.condition;
    if !condition.is_known()
        || condition.parts().any(searches_long_text)
        || !parts.into_iter().all(Expr::is_plain)
    {
        return why_not(
            "only Postgres can evaluate its condition: stream takes arithmetic on exact numbers, \
             comparisons of numbers, booleans, dates and timestamps, and equality of text, uuids \
             and enums",
        );
    }
    if occurrence.columns.iter().flatten().any(|&column| table.columns[column].generated) {
        return why_not("it reads a generated column, which is not in the stream");
    }
    let identifies_rows = routing.paths.values().flatten().next().is_some_and(|path| {
        let inputs = path.inputs();
        table.keys.contains(&inputs)
            && inputs.iter().all(|&i| table.streams_old(i))
            && path.keys.iter().all(|key| key.kind.is_exact())
    });
    if !identifies_rows || (!table.partitioned && occurrence.leaves.len() > 1) {
        return Err(Some(format!(
            "{} has no immediate unique key that is in its replica identity, spans its rows and \
             has types that pginvariant compares",
            table.sql
        )));
    }
    Ok(())
}
