//! Plans strategy `running`: each slice of the rule, and each lookup that leads to one, as a
//! function of arrangements that are kept from the stream.
//!
//! | File | Does |
//! |---|---|
//! | `flatten.rs` | rewrites the query into loops and tests, by its `ties.rs` and `unions.rs` |
//! | `aggregates.rs` | ends those loops in totals |
//! | `slots.rs` | holds what these two have asked for |
//! | `assemble.rs` | makes the plan of all that is used |
//! | `sql.rs` | writes the statements |

mod aggregates;
mod assemble;
mod flatten;
mod slots;
mod sql;
mod ties;
mod unions;

use self::{
    assemble::{ArrangementDraft, Assembler},
    flatten::Flattener,
    slots::{Finds, NestDraft, SlotDraft, SlotType, Slots, all},
    ties::Ties,
};
use super::{
    analysed::AnalysedQuery,
    routes::{Path, Routing},
    writer::Writer,
};
use crate::{
    lists::{list, unique},
    planner::plan::{
        Plan,
        goal::Goal,
        old_values::WantedValues,
        running::{Arrangement, Branch, Leg, RunningPlan, WhyNotRunning},
        statements::KeyCount,
    },
    query::{
        algebra::{Expr, Query, Relation},
        build,
        eval::{Compiler, Formula, Type},
        facts::Leaf,
        sources::SourceId,
    },
};

type Flat<T> = Result<T, WhyNotRunning>;

const UNNAMED_TYPE: WhyNotRunning = "it has a type that pginvariant cannot name";

pub struct Running {
    pub plan: RunningPlan,
    /// The query that makes a result row from the slots of a branch.
    pub render: String,
}

/// A branch before it is assembled.
struct BranchDraft {
    axis: usize,
    rows: NestDraft,
    outputs: Vec<Expr>,
}

/// Whether a result row can depend on several rows. If not, the rule is for `stream`.
pub fn combines_rows(query: &Query) -> bool {
    query.tables().len() > 1 || query.nodes().iter().any(|node| node.combines_rows())
}

/// `whole` is the rule's plan as it was written, and `keyed` the routes that it has without a
/// circuit.
pub fn plan(
    analysed: &AnalysedQuery<'_>,
    whole: &Plan,
    keyed: &Routing,
) -> Flat<(Routing, Running)> {
    if whole.timed {
        return Err("it reads the clock");
    }
    if whole.spans_databases() {
        return Err("it reads another database");
    }
    let AnalysedQuery { effects, sources, .. } = analysed;
    let is_required = matches!(whole.goal, Goal::AtLeast(_));
    // Where all tables share a key with totals, nothing finer is needed.
    let by_shared_key = match Routing::shared(effects, sources) {
        Some(shared) if is_required && !shared.axes.is_empty() => {
            return Err("it asks for some keys to be there, which its witnesses show");
        }
        Some(shared) => by_routes(analysed, whole, shared),
        None => Err("its key has too many columns"),
    };
    let is_routed = !is_required && effects.iter().all(|own| keyed.best(own.table).is_some());
    let running = match by_shared_key {
        Ok((shared, running))
            if is_routed && running.plan.has_loops() && keyed.differs_from(&shared) =>
        {
            by_routes(analysed, whole, keyed.clone()).unwrap_or((shared, running))
        }
        Err(_) if is_routed => by_routes(analysed, whole, keyed.clone())?,
        other => other?,
    };
    check_stream(analysed)?;
    Ok(running)
}

/// The stream must give all values that are read, old and new.
fn check_stream(AnalysedQuery { context, query, sources, .. }: &AnalysedQuery<'_>) -> Flat<()> {
    for (id, table) in query.tables().into_iter().filter_map(|id| Some((id, sources.table(id)?))) {
        let read = query.columns_read(id).ok_or("it uses a whole row")?;
        if read.iter().any(|&index| table.columns[index].generated) {
            return Err("it reads a generated column, which is not in the stream");
        }
        let has_old_values = |leaf: &Leaf| {
            read.iter().all(|&index| leaf.streams_old(&table.columns[index]))
                || (context.has_old_values
                    && WantedValues::of(table, leaf, Some(&read), context.facts).is_some())
        };
        if !table.leaves.iter().all(has_old_values) {
            return Err("old values are not in the stream, and cannot be looked up");
        }
    }
    Ok(())
}

fn by_routes(
    analysed: &AnalysedQuery<'_>,
    whole: &Plan,
    routing: Routing,
) -> Flat<(Routing, Running)> {
    let AnalysedQuery { context, effects, .. } = analysed;
    if !routing.axes.iter().flat_map(|axis| &axis.on).all(|on| on.kind.is_exact()) {
        return Err("it joins or groups by values that only Postgres can compare");
    }
    let query = routing.exposed(&analysed.query, context.facts).ok_or(UNNAMED_TYPE)?;
    let mut sources = analysed.sources.clone();
    let mut slots = Slots::new(sources.add("slots"), &sources, context.facts);

    let drafts = branches(&query, &routing, &mut slots)?;
    let mut shown = drafts.iter().flat_map(|own| &own.outputs[..analysed.names().len()]);
    if shown.any(|output| slots.may_misprint(output)) {
        return Err("it shows a group key whose equal values may print differently");
    }
    let mut lookups = Vec::new();
    for table in effects.iter().map(|effect| effect.table) {
        for path in routing.paths_of(table).iter().filter(|path| !path.is_direct()) {
            let inputs = path.inputs();
            let legs = path.legs().map(|own| leg(own, (table, &inputs), &mut slots));
            lookups.push(legs.collect::<Flat<Vec<_>>>()?);
        }
    }

    let mut assembler = Assembler::new(&slots);
    let writer = Writer::new(analysed, &query, &whole.statements);
    let mut branches = Vec::new();
    let mut renders = Vec::new();
    for BranchDraft { axis, rows, outputs } in drafts {
        let nest = assembler.nest(&rows)?;
        let used = unique(rows.tests.iter().chain(&outputs).flat_map(Expr::column_indexes));
        let inputs = list(used.iter().zip(2..), ", ", |(&slot, n)| {
            format!("_in.v{n}::{} AS c{}", slots.declared[slot].sort.cast, slot + 1)
        });
        let sql = format!("(SELECT {inputs} WHERE _in.v1 = '{}' OFFSET 0)", branches.len());
        let rows = build::filter(Relation::Given { id: slots.source, sql }, [all(rows.tests)]);
        renders.push(writer.rows_of(&Query { rows, outputs }, &sources).rows());
        let rendered_from =
            used.into_iter().map(|slot| assembler.slot(slot)).collect::<Flat<_>>()?;
        branches.push(Branch { axis, nest, rendered_from });
    }
    let mut assemble = |(rows, key): &(NestDraft, Vec<Expr>)| {
        let key = key.iter().map(|value| assembler.exact_formula(value)).collect::<Flat<_>>()?;
        Ok(Leg { nest: assembler.nest(rows)?, key })
    };
    let lookups =
        lookups.iter().map(|legs| legs.iter().map(&mut assemble).collect()).collect::<Flat<_>>()?;

    let Assembler { arrangements: drafts, probes, slots: assembled, probe_numbers, .. } = assembler;
    let mut plan = RunningPlan {
        arrangements: drafts.iter().map(|draft| arrangement(draft, analysed)).collect(),
        probes,
        slots: assembled,
        branches,
        lookups,
        statement: String::new(),
        statement_for_one_key: None,
        next_keys: None,
    };
    let statement = |count| sql::statement(&plan, &drafts, &sources, context.facts, count);
    let is_wanted = KeyCount::matters_for(context.facts.leaves().count());
    (plan.statement, plan.statement_for_one_key) = (
        statement(KeyCount::Any).ok_or(UNNAMED_TYPE)?,
        is_wanted.then(|| statement(KeyCount::One)).flatten(),
    );
    if let ([axis], false) = (&routing.axes[..], plan.has_loops()) {
        let used = probe_numbers.keys().map(|&probe| &slots.probes[probe]);
        plan.next_keys = sql::next_keys(used.collect(), axis.on.len(), &slots);
    }
    Ok((routing, Running { plan, render: renders.join(" UNION ALL ") }))
}

/// The rows of one slice on each axis. The query has the values on the axes as its last outputs.
fn branches(query: &Query, routing: &Routing, slots: &mut Slots<'_>) -> Flat<Vec<BranchDraft>> {
    let nullable: Vec<&[bool]> = routing.axes.iter().map(|axis| &axis.nullable[..]).collect();
    let mut on_axes = &query.outputs[query.outputs.len() - nullable.concat().len()..];
    let arms = unions::branches(&query.rows, slots.sources)?;
    let mut drafts = Vec::new();
    for axis in 0..nullable.len().max(1) {
        let nullable = nullable.get(axis).copied().unwrap_or_default();
        let values = on_axes.split_off(..nullable.len()).expect("its axes are exposed");
        let mut ties = Ties::default();
        for (position, (value, &matches_null)) in values.iter().zip(nullable).enumerate() {
            let sort = SlotType { kind: value.kind, of: Type::Other, cast: "text".into() };
            ties.add(value, &slots.declare(SlotDraft::Given(position), sort), matches_null);
        }
        for arm in &arms {
            let has_no_slice = |(value, is): (&Expr, &bool)| !is && is_always_null(value, arm);
            if !values.iter().zip(nullable).any(has_no_slice) {
                let mut flattener = Flattener::new(slots);
                let rows = flattener.afresh(arm, &ties)?;
                drafts.push(BranchDraft {
                    axis,
                    rows,
                    outputs: flattener.resolve_all(&query.outputs)?,
                });
            }
        }
    }
    Ok(drafts)
}

/// As the value on an axis is in the other arms of a `UNION ALL`.
fn is_always_null(value: &Expr, rows: &Relation) -> bool {
    let definition = value.as_column().and_then(|column| {
        let node = rows.spine().into_iter().find(|node| node.id() == Some(column.source))?;
        node.values().get(column.index)
    });
    definition.map_or(value.is_null_literal(), |value| is_always_null(value, rows))
}

/// The rows that a lookup goes through, and the key that it ends in. It begins with these columns
/// of a changed row.
fn leg(
    path: &Path,
    (changed, inputs): (SourceId, &[usize]),
    slots: &mut Slots<'_>,
) -> Flat<(NestDraft, Vec<Expr>)> {
    let table = slots.sources.table(changed).expect("a route is from a table");
    let mut row = vec![build::null(); table.columns.len()];
    for (position, &column) in inputs.iter().enumerate() {
        let sort = slots.type_of_column(table, column)?;
        row[column] = slots.declare(SlotDraft::Given(position), sort);
    }
    let mut flattener = Flattener::new(slots);
    flattener.define(changed, row);
    let mut rows = NestDraft::default();
    for hop in &path.hops {
        let mut ties = Ties::default();
        hop.equal.iter().for_each(|(on, key)| ties.add(on, key, false));
        let found = flattener.afresh(&Relation::Scan(hop.table), &ties)?;
        rows.tests.extend(found.tests);
        rows.loops.extend(found.loops);
    }
    Ok((rows, flattener.resolve_all(&path.keys)?))
}

fn arrangement(draft: &ArrangementDraft, analysed: &AnalysedQuery<'_>) -> Arrangement {
    let AnalysedQuery { context, sources, effects, restrictions, .. } = analysed;
    let table = sources.table(draft.table).expect("an arrangement is of a table");
    let compile = |test| Compiler::for_row(test, table, context.facts).0;
    let is_in_key = |column| draft.key.iter().any(|part| part.is(column));
    let picks_rows = !restrictions[&draft.table].condition.columns().all(is_in_key);
    let kept = draft.kept(table, context.facts);
    Arrangement {
        occurrence: effects.iter().position(|own| own.table == draft.table).expect("it is used"),
        key: draft.key.clone(),
        filter: Formula::All(draft.filter.iter().map(compile).collect()),
        is_read_first: draft.finds == Finds::Row && picks_rows,
        description: sql::describe(draft, &kept, table, sources),
        kept,
    }
}
