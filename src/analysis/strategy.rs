//! Picks the strategy.
//!
//! ```sql
//! SELECT id FROM product WHERE stock < 0                      -- stream: each delta tells
//! SELECT sku FROM product GROUP BY sku HAVING count(*) > 1    -- running: a count for each sku
//! SELECT sku FROM product GROUP BY sku HAVING max(stock) > 9  -- keyed: by sku
//! SELECT max(stock) FROM product HAVING max(stock) < 0        -- full: any row matters to all
//! SELECT id FROM product WHERE reserved(id) > stock           -- poll: it may read any table
//! ```
//!
//! A `require` is `witness` where a `forbid` would be `keyed`.

use std::sync::Arc;

use super::{
    Ceiling,
    condition::Condition,
    deadlines,
    expr::{Expr, Form},
    facts::{Facts, Leaf, Table},
    goal::Goal,
    indexes,
    lower::Unsupported,
    moves, objects,
    old_values::WantedValues,
    pages::Pages,
    plan::{Axis, Occurrence, Plan, Route, StrategyPlan},
    polarity::Polarity,
    reasons,
    routes::Routing,
    shown::Shown,
    statements::Statements,
    ties::{Reach, Tracer},
    totals::{self, Draft, Refusal},
    tree::{From, Query, Select, SourceId, Sources},
    writer::Writer,
};
use crate::rule::Rule;

/// A query that was lowered to a tree.
#[derive(Clone)]
pub struct Understood {
    /// `SELECT * FROM (query)`.
    pub root: Select,
    pub sources: Sources,
    pub names: Vec<String>,
    pub key: Option<Vec<usize>>,
    /// The root has one output more than there are names.
    pub has_subject: bool,
    /// Those that the stream lacks may be looked up.
    pub has_old_values: bool,
    pub role: Role,
}

/// What a query is to its rule. See `split`.
#[derive(Clone, PartialEq)]
pub enum Role {
    Whole,
    /// Its one output is a digest of these columns, which the last step reads.
    InnerRows {
        carried: Vec<Expr>,
    },
    /// Only rows that differ by this equality count.
    Witnesses {
        distinct_by: Option<String>,
    },
}

pub fn choose(
    rule: &Rule,
    facts: &Facts,
    understood: Result<Understood, Unsupported>,
    goal: Goal,
    statements: Statements,
    ceiling: Ceiling,
) -> Plan {
    let opaque = facts.opaque_function();
    let mut plan = Plan {
        timed: facts.reads_clock(),
        opaque: opaque.is_some(),
        columns: super::distinct_names(&facts.outputs),
        followed: facts.followed().cloned().collect(),
        foreign_tables: facts.foreign_tables(),
        ..Plan::new(StrategyPlan::Full, goal, statements)
    };
    let ceiling = if let Some(obstacle) = facts.leaves().find_map(|leaf| leaf.obstacle.as_ref()) {
        Ceiling::Poll(obstacle.to_string())
    } else if let Some(function) = opaque {
        let advice = if function.builtin {
            ""
        } else {
            "; write its query into the rule or a view, or declare it IMMUTABLE if it reads \
             neither a table nor the clock"
        };
        Ceiling::Poll(format!(
            "function {}() may read tables or other state that is not in the stream{advice}",
            function.name
        ))
    } else if let (Ceiling::None, Some(table)) = (&ceiling, facts.guarded.first()) {
        Ceiling::Full(format!(
            "{table} is behind row-level security or a view's privileges, so the query must run \
             as written"
        ))
    } else {
        ceiling
    };

    match understood {
        Ok(query) => {
            let may_slice = matches!(ceiling, Ceiling::None);
            let timed = (plan.timed && may_slice && !rule.is_held()).then(|| query.clone());
            if study(&mut plan, rule, facts, query, may_slice).is_none() {
                return choose(
                    rule,
                    facts,
                    Err(Unsupported("a type that pginvariant cannot name")),
                    goal,
                    plan.statements.into_written(),
                    ceiling,
                );
            }
            timed.iter().for_each(|query| deadlines::add(&mut plan, query, facts));
        }
        Err(Unsupported(what)) => {
            plan.occurrences = facts
                .tables
                .iter()
                .filter(|table| table.view.is_none())
                .map(|table| by_columns(table, facts))
                .collect();
            plan.reason = Some(format!("the query has {what}"));
        }
    }
    match ceiling {
        Ceiling::None => {}
        Ceiling::Full(reason) => {
            plan.strategy = StrategyPlan::Full;
            plan.reason = Some(reason);
        }
        Ceiling::Poll(reason) | Ceiling::PollAsWritten(reason) => {
            plan.strategy = StrategyPlan::Poll;
            plan.reason = Some(reason);
            plan.timed = true;
        }
    }
    plan
}

/// All that the catalog alone tells: which columns are read.
fn by_columns(table: &Arc<Table>, facts: &Facts) -> Occurrence {
    let named = (0..table.columns.len())
        .filter(|&i| facts.named.contains(&(table.oid, table.columns[i].number)));
    let columns: Option<Vec<usize>> = (!facts.uses_whole_rows).then(|| named.collect());
    // A view or a `*` names columns that the rule may never read.
    let has_views = facts.tables.iter().any(|table| table.view.is_some());
    let shown = columns.as_deref().filter(|named| !has_views && named.len() < table.columns.len());
    Occurrence {
        table: table.clone(),
        leaves: table.leaves.clone(),
        condition: Condition::Unknown,
        shown: Arc::new(Shown::of(table, Some(shown.unwrap_or_default()), facts)),
        columns,
        links: Vec::new(),
        is_looked_through: false,
        polarity: Polarity::Mixed,
        routes: Vec::new(),
    }
}

fn study(
    plan: &mut Plan,
    rule: &Rule,
    facts: &Facts,
    mut query: Understood,
    may_slice: bool,
) -> Option<()> {
    let slots = query.sources.add("totals", None, false);
    let reaches = Tracer { facts, sources: &query.sources }.from(query.root.from.as_ref()?);
    let mut running = None;
    let is_whole = query.role == Role::Whole;
    if may_slice && is_whole && !rule.is_held() && totals::has_aggregates(&query.root) {
        match try_totals(plan, &query, &reaches, slots, facts) {
            Ok(found) => running = Some(found),
            Err(refusal) => plan.lacks_totals = Some(refusal),
        }
    }
    let Understood { mut root, sources, names, key, has_subject, role, .. } = query;
    let mut conditions = objects::conditions(&root);
    let counts_down = matches!(plan.goal, Goal::AtLeast(_));
    let (routing, draft) = match running {
        Some((routing, draft)) => (routing, Some(draft)),
        None if may_slice && (counts_down || !rule.is_held()) => {
            (Routing::new(&reaches, &sources, facts, counts_down), None)
        }
        None => (Routing::default(), None),
    };
    if may_slice {
        plan.missing_indexes = indexes::missing(&root, &routing, &sources, facts);
    }

    for reach in &reaches {
        let source = &sources[reach.table];
        let table = sources.table(reach.table)?;
        let columns = root.columns_read(reach.table);
        plan.occurrences.push(Occurrence {
            table: table.clone(),
            leaves: table
                .leaves
                .iter()
                .filter(|leaf| !source.only || leaf.oid == table.oid)
                .cloned()
                .collect(),
            condition: conditions.remove(&reach.table)?,
            shown: Arc::new(Shown::of(table, columns.as_deref(), facts)),
            columns,
            links: moves::links(reach, &routing),
            is_looked_through: moves::is_looked_through(reach, &routing),
            polarity: reach.polarity,
            routes: Vec::new(),
        });
    }
    if rule.is_held() && !counts_down {
        reasons::judge_held(plan);
    }
    if routing.axes.is_empty() && draft.is_none() {
        if has_subject {
            let statements = &mut plan.statements;
            Writer {
                root: &root,
                names: &names,
                has_subject,
                key: None,
                sources: &sources,
                facts,
                statements,
            }
            .complete();
        }
        plan.has_subject = has_subject;
        if matches!(plan.strategy, StrategyPlan::Full) {
            plan.reason = Some(match plan.occurrences.first() {
                None => "the query reads no table".into(),
                Some(_) if rule.is_held() && !counts_down => {
                    "no parameter is compared with a column, so a change checks every hold".into()
                }
                Some(_) => reasons::unrouted(&reaches, &routing, &sources)?,
            });
        }
        return Some(());
    }

    let streaming =
        if rule.is_held() || !is_whole { Err(None) } else { can_stream(&root, plan, &routing) };
    routing.expose(&mut root, facts)?;
    for cut in &routing.axes {
        let start = plan.axes.last().map_or(0, |axis| axis.values.end);
        let kinds = cut.on.iter().map(|on| on.kind).collect();
        plan.axes.push(Axis {
            values: start..start + cut.on.len(),
            kinds,
            nullable: cut.nullable.clone(),
        });
    }
    let mut writer = Writer {
        root: &root,
        names: &names,
        has_subject,
        key: key.as_deref(),
        sources: &sources,
        facts,
        statements: &mut plan.statements,
    };
    match &role {
        Role::Witnesses { distinct_by: Some(equals) } => writer.complete_as_two_values(equals),
        _ => writer.complete(),
    }
    if let Role::InnerRows { carried } = &role {
        writer.inner_rows(&routing, carried)?;
    }
    for (reach, occurrence) in reaches.iter().zip(&mut plan.occurrences) {
        for path in routing.paths.get(&reach.table).into_iter().flatten() {
            let lookup =
                if path.is_direct() { None } else { Some(writer.lookup(reach.table, path)?) };
            let route = Route { axis: path.axis, inputs: path.inputs(), lookup };
            // A row whose key changes moves to another slice, even if nothing that the query reads
            // does.
            if let Some(columns) = &mut occurrence.columns {
                columns.extend(
                    route
                        .inputs
                        .iter()
                        .filter(|input| !columns.contains(input))
                        .collect::<Vec<_>>(),
                );
            }
            occurrence.routes.push(route);
        }
    }

    if !counts_down {
        // A `stream` rule too is sliced, for as long as it is being read in pages.
        writer.slices(&routing, &reaches)?;
        plan.pages = Pages::of(&plan.occurrences, &plan.axes, &writer, facts).map(Arc::new);
        plan.keys_fix_slices = moves::keys_fix_slices(&reaches, &routing, key.as_deref());
    }
    match (draft, streaming) {
        (Some(draft), _) => {
            let totals = draft.finish(&plan.occurrences, &mut writer)?;
            plan.strategy = StrategyPlan::Running(Arc::new(totals));
        }
        (None, Ok(())) => {
            let occurrence = &plan.occurrences[0];
            let rendered_from = if counts_down {
                &occurrence.routes[0].inputs
            } else {
                occurrence.columns.as_ref()?
            };
            if !counts_down {
                writer.render(reaches[0].table, rendered_from)?;
            }
            plan.strategy = StrategyPlan::Stream { rendered_from: rendered_from.clone() };
        }
        (None, Err(why_not)) => {
            plan.strategy = if counts_down { StrategyPlan::Witness } else { StrategyPlan::Keyed };
            reasons::note_lacking_identities(plan);
            let large = reasons::large_slices(&reaches, &routing, &sources, &plan.missing_indexes)
                .filter(|_| !counts_down);
            plan.follows_statistics = !counts_down;
            plan.reads_much = large.is_some();
            plan.reason = reasons::unrouted(&reaches, &routing, &sources).or(large).or(why_not);
        }
    }
    plan.has_subject = has_subject;
    Some(())
}

/// The one axis of a `running` rule and its totals, or why it cannot have them.
fn try_totals(
    plan: &Plan,
    query: &Understood,
    reaches: &[Reach],
    slots: SourceId,
    facts: &Facts,
) -> Result<(Routing, Draft), Refusal> {
    let Understood { root, sources, names, has_old_values, .. } = query;
    if plan.timed {
        return Err("it reads the clock");
    }
    if plan.spans_databases() {
        return Err("it reads another database");
    }
    let routing = Routing::shared(reaches, sources).ok_or("its key has too many columns")?;
    if matches!(plan.goal, Goal::AtLeast(_)) && !routing.axes.is_empty() {
        return Err("it asks for some keys to be there, which its witnesses show");
    }
    let mut exposed = root.clone();
    routing.expose(&mut exposed, facts).ok_or("it has a type that pginvariant cannot name")?;
    let tables: Vec<SourceId> = reaches.iter().map(|reach| reach.table).collect();
    let draft = Draft::of(&exposed, names.len(), (&tables, &routing), slots, sources, facts)?;

    for (id, table) in tables.iter().filter_map(|&id| Some((id, sources.table(id)?))) {
        let read = exposed.columns_read(id).ok_or("it uses a whole row")?;
        if read.iter().any(|&index| table.columns[index].generated) {
            return Err("it reads a generated column, which is not in the stream");
        }
        let has_old_values = |leaf: &Leaf| {
            read.iter().all(|&index| leaf.streams_old(&table.columns[index]))
                || (*has_old_values && WantedValues::of(table, leaf, Some(&read), facts).is_some())
        };
        if !table.leaves.iter().all(has_old_values) {
            return Err("old values are not in the stream, and cannot be looked up");
        }
    }
    Ok((routing, draft))
}

/// Whether each delta says by itself which row enters or leaves the result. If not, there is a
/// reason wherever the query is one that a user might expect to stream.
fn can_stream(root: &Select, plan: &Plan, routing: &Routing) -> Result<(), Option<String>> {
    let passes_rows_on = |block: &&Select| {
        let one_source = matches!(
            &block.from,
            Some(From::Table { .. } | From::Query { query: Query::Select(_), .. })
        );
        one_source
            && block.meetings().is_empty()
            && !block
                .exprs()
                .any(|e| e.has(|form| matches!(form, Form::Sublink(..) | Form::ReturnsSet)))
    };
    let ([occurrence], true) = (&plan.occurrences[..], root.blocks().iter().all(passes_rows_on))
    else {
        return Err(None);
    };
    let table = &occurrence.table;
    let why_not = |why: &str| Err(Some(why.to_owned()));

    if plan.timed || plan.spans_databases() {
        return Err(None);
    }
    if !occurrence.condition.is_exact() || !root.all_parts().all(Expr::is_plain) {
        return why_not(
            "only Postgres can evaluate its condition: \
             stream takes comparisons of numbers, booleans, dates and timestamps, and equality of \
             text, uuids and enums",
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
