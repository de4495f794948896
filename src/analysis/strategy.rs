//! Picks the strategy.

use super::{
    Ceiling,
    condition::Condition,
    expr::{Expr, Form},
    facts::{Facts, Table},
    indexes,
    lower::Unsupported,
    objects,
    plan::{Axis, Goal, Occurrence, Plan, Polarity, Route, Strategy},
    reasons::{judge_held, shortfall, unrouted},
    routes::Routing,
    statements::{Statements, Writer},
    ties::Tracer,
    tree::{From, Query, Select, SourceId, Sources},
};
use crate::rule::Rule;

/// A query that was lowered to a tree.
pub struct Understood {
    /// `SELECT * FROM (query)`.
    pub root: Select,
    pub sources: Sources,
    pub names: Vec<String>,
    pub key: Option<Vec<usize>>,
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
        strategy: Strategy::Full,
        reason: None,
        goal,
        timed: facts.reads_clock(),
        opaque: opaque.is_some(),
        columns: super::distinct_names(&facts.outputs),
        occurrences: Vec::new(),
        axes: Vec::new(),
        rendered_from: Vec::new(),
        statements,
        missing_indexes: Vec::new(),
        wants_full_identity: Vec::new(),
    };
    let ceiling = if let Some(obstacle) = facts.leaves().find_map(|leaf| leaf.obstacle.clone()) {
        Ceiling::Poll(obstacle)
    } else if let Some(function) = opaque {
        let advice = if function.builtin {
            ""
        } else {
            "; write its query into the rule or a view, or declare it IMMUTABLE if it reads none"
        };
        Ceiling::Poll(format!(
            "function {}() may read tables or other state that is not in the stream{advice}",
            function.name
        ))
    } else if let (Ceiling::None, Some(table)) = (&ceiling, facts.tables.iter().find(|table| table.guarded)) {
        Ceiling::Full(format!(
            "{} is behind row-level security or a view's privileges, so the query must run as written",
            table.sql
        ))
    } else {
        ceiling
    };

    match understood {
        Ok(query) => {
            let sliced = matches!(ceiling, Ceiling::None);
            if study(&mut plan, rule, facts, query, sliced).is_none() {
                return choose(
                    rule,
                    facts,
                    Err(Unsupported("a type that pginvariant cannot name")),
                    goal,
                    plan.statements.into_written(),
                    ceiling,
                );
            }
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
        Ceiling::Full(reason) => (plan.strategy, plan.reason) = (Strategy::Full, Some(reason)),
        Ceiling::Poll(reason) => (plan.strategy, plan.reason, plan.timed) = (Strategy::Poll, Some(reason), true),
    }
    plan
}

/// All that the catalog alone tells: which columns are read.
fn by_columns(table: &std::sync::Arc<Table>, facts: &Facts) -> Occurrence {
    let named = (0..table.columns.len()).filter(|&i| table.columns[i].named);
    Occurrence {
        table: table.clone(),
        leaves: table.leaves.clone(),
        condition: Condition::Unknown,
        columns: (!facts.uses_whole_rows).then(|| named.collect()),
        polarity: Polarity::Mixed,
        routes: Vec::new(),
    }
}

fn study(plan: &mut Plan, rule: &Rule, facts: &Facts, query: Understood, sliced: bool) -> Option<()> {
    let Understood { mut root, sources, names, key } = query;
    let reaches = Tracer { facts, sources: &sources }.from(root.from.as_ref()?);
    let mut conditions = objects::conditions(&root);
    let counts_down = matches!(plan.goal, Goal::AtLeast(_));
    let routing = match sliced && (counts_down || !rule.is_held()) {
        true => Routing::new(&reaches, &sources, facts, counts_down),
        false => Routing::default(),
    };
    if sliced {
        plan.missing_indexes = indexes::missing(&root, &routing, &sources, facts);
    }

    for reach in &reaches {
        let (source, table) = (&sources[reach.table], sources.table(reach.table)?);
        plan.occurrences.push(Occurrence {
            table: table.clone(),
            leaves: table.leaves.iter().filter(|leaf| !source.only || leaf.oid == table.oid).cloned().collect(),
            condition: conditions.remove(&reach.table)?,
            columns: columns_read(&root, reach.table),
            polarity: reach.polarity,
            routes: Vec::new(),
        });
    }
    if rule.is_held() && !counts_down {
        judge_held(plan);
    }
    if routing.axes.is_empty() {
        if plan.strategy == Strategy::Full {
            plan.reason = Some(match plan.occurrences.first() {
                Some(occurrence) => unrouted(&occurrence.table),
                None => "the query reads no table".into(),
            });
        }
        return Some(());
    }

    let streaming = if rule.is_held() { Err(None) } else { can_stream(&root, plan, &routing) };
    routing.expose(&mut root, facts)?;
    for cut in &routing.axes {
        let start = plan.axes.last().map_or(0, |axis| axis.values.end);
        let kinds = cut.on.iter().map(|on| on.kind).collect();
        plan.axes.push(Axis { values: start..start + cut.on.len(), kinds, nullable: cut.nullable.clone() });
    }
    let mut writer = Writer {
        root: &root,
        names: &names,
        key: key.as_deref(),
        sources: &sources,
        facts,
        statements: &mut plan.statements,
    };
    writer.complete();
    for (reach, occurrence) in reaches.iter().zip(&mut plan.occurrences) {
        for path in routing.paths.get(&reach.table).into_iter().flatten() {
            let lookup = if path.is_direct() { None } else { Some(writer.lookup(reach.table, path)?) };
            let route = Route { axis: path.axis, inputs: path.inputs(), lookup };
            // A row whose key changes moves to another slice, even if nothing that the query reads does.
            if let Some(columns) = &mut occurrence.columns {
                columns.extend(route.inputs.iter().filter(|input| !columns.contains(input)).collect::<Vec<_>>());
            }
            occurrence.routes.push(route);
        }
    }

    match streaming {
        Ok(()) => {
            plan.strategy = Strategy::Stream;
            plan.rendered_from = if counts_down {
                &plan.occurrences[0].routes[0].inputs
            } else {
                plan.occurrences[0].columns.as_ref()?
            }
            .clone();
            if !counts_down {
                writer.render(reaches[0].table, &plan.rendered_from)?;
            }
        }
        Err(why_not) => {
            if !counts_down {
                writer.slices(&routing)?;
            }
            plan.strategy = if counts_down { Strategy::Witness } else { Strategy::Keyed };
            plan.reason = shortfall(plan).or(why_not);
        }
    }
    Some(())
}

fn columns_read(root: &Select, table: SourceId) -> Option<Vec<usize>> {
    let mut columns = Vec::new();
    for part in root.all_parts() {
        match part.form {
            Form::WholeRow(source) if source == table => return None,
            Form::Column(column) if column.source == table && !columns.contains(&column.index) => {
                columns.push(column.index)
            }
            _ => {}
        }
    }
    Some(columns)
}

/// Whether each delta says by itself which row enters or leaves the result. If not, there is a
/// reason wherever the query is one that a user might expect to stream.
fn can_stream(root: &Select, plan: &Plan, routing: &Routing) -> Result<(), Option<String>> {
    let passes_rows_on = |block: &&Select| {
        let one_source = matches!(&block.from, Some(From::Table { .. } | From::Query { query: Query::Select(_), .. }));
        one_source
            && block.meetings().is_empty()
            && !block.exprs().any(|e| e.has(|form| matches!(form, Form::Sublink(..) | Form::ReturnsSet)))
    };
    let ([occurrence], true) = (&plan.occurrences[..], root.blocks().iter().all(passes_rows_on)) else {
        return Err(None);
    };
    let table = &occurrence.table;
    let why_not = |why: &str| Err(Some(why.to_owned()));

    if plan.timed {
        return why_not("the query reads the clock");
    }
    if !occurrence.condition.is_exact() || !root.all_parts().all(Expr::is_plain) {
        return why_not(
            "only Postgres can evaluate its condition: stream takes comparisons of numbers, booleans, dates and timestamps, and equality of text, uuids and enums",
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
            "{} has no immediate unique key that is in its replica identity, spans its rows and has types that pginvariant compares",
            table.sql
        )));
    }
    Ok(())
}
