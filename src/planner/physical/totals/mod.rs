//! Plans strategy `running`, for a rule that is a function of a few totals for each key.

mod flatten;
mod slots;
mod sql;

use self::{flatten::Flattener, slots::Slots};
use super::{analysed::AnalysedQuery, routes::Routing, writer::Writer};
use crate::{
    lists::list,
    planner::plan::{
        Occurrence, Plan,
        goal::Goal,
        old_values::WantedValues,
        totals::{Measure, Totals, WhyNoTotals},
    },
    query::{
        algebra::{Expr, Form, JoinKind, Query, Relation, SubqueryKind},
        build,
        facts::Leaf,
        sources::Sources,
    },
};

/// A rule's totals, before its statements are written.
pub struct TotalsDraft {
    slots: Slots,
    /// The query's, with one more for the slots.
    sources: Sources,
    /// Whether a key has a result row, and the outputs of that. Both are over the slots.
    test: Expr,
    outputs: Vec<Expr>,
}

/// Whether it has an aggregate, or asks if there is any row.
pub fn counts_rows(query: &Query) -> bool {
    let counts = |node: &&Relation| match node {
        Relation::Aggregate { values, keys, .. } => values.len() > keys.len(),
        _ => matches!(node, Relation::Join { kind: JoinKind::Semi | JoinKind::Anti, .. }),
    };
    query.nodes().iter().any(counts)
        || query
            .all_parts()
            .iter()
            .any(|part| matches!(part.form, Form::Subquery(SubqueryKind::Exists, _)))
}

/// The one axis of a `running` rule and its totals, or why it cannot have them. `whole` is its plan
/// as it was written.
pub fn draft(
    analysed: &AnalysedQuery<'_>,
    whole: &Plan,
) -> Result<(Routing, TotalsDraft), WhyNoTotals> {
    let AnalysedQuery { context, effects, .. } = analysed;
    let facts = context.facts;
    if whole.timed {
        return Err("it reads the clock");
    }
    if whole.spans_databases() {
        return Err("it reads another database");
    }
    let routing =
        Routing::shared(effects, &analysed.sources).ok_or("its key has too many columns")?;
    if matches!(whole.goal, Goal::AtLeast(_)) && !routing.axes.is_empty() {
        return Err("it asks for some keys to be there, which its witnesses show");
    }
    let query = routing
        .exposed(&analysed.query, facts)
        .ok_or("it has a type that pginvariant cannot name")?;

    let key = |table| routing.paths_of(table).iter().flat_map(|path| &path.keys);
    let columns = |table| key(table).filter_map(|key| Some(key.as_column()?.index)).collect();
    let keys = effects.iter().map(|effect| (effect.table, columns(effect.table)));
    let nullable = routing.axes.first().map(|axis| axis.nullable.clone()).unwrap_or_default();
    let mut sources = analysed.sources.clone();
    let mut slots = Slots::new(keys, nullable, sources.add("totals"));
    let (test, outputs) = Flattener::new(&mut slots, &sources, facts).root(&query)?;
    // The statement that makes a result row takes at least one input.
    if slots.list().is_empty() {
        slots.number(0, Measure::Rows);
    }
    if outputs[..analysed.names().len()].iter().any(|output| slots.may_misprint(output)) {
        return Err("it shows a group key whose equal values may print differently");
    }

    for (id, table) in effects.iter().filter_map(|own| Some((own.table, sources.table(own.table)?)))
    {
        let read = query.columns_read(id).ok_or("it uses a whole row")?;
        if read.iter().any(|&index| table.columns[index].generated) {
            return Err("it reads a generated column, which is not in the stream");
        }
        let has_old_values = |leaf: &Leaf| {
            read.iter().all(|&index| leaf.streams_old(&table.columns[index]))
                || (context.has_old_values
                    && WantedValues::of(table, leaf, Some(&read), facts).is_some())
        };
        if !table.leaves.iter().all(has_old_values) {
            return Err("old values are not in the stream, and cannot be looked up");
        }
    }
    Ok((routing, TotalsDraft { slots, sources, test, outputs }))
}

impl TotalsDraft {
    /// Also gives the statement that makes a result row from the slots, with how many those are.
    pub fn finish(
        self,
        occurrences: &[Occurrence],
        writer: &Writer<'_>,
    ) -> Option<(Totals, (usize, String))> {
        let Self { slots, sources, test, outputs } = self;
        let facts = writer.analysed.context.facts;
        let arrangement =
            |(draft, Occurrence { table, .. }): (&slots::ArrangementDraft, &Occurrence)| {
                draft.finish(sql::describe(draft, table, &sources), table, facts)
            };
        let picks = |(arrangement, occurrence): (&slots::ArrangementDraft, &Occurrence)| {
            let mut tested = occurrence.condition.columns();
            arrangement.columns.is_some() && tested.any(|column| !arrangement.key.contains(&column))
        };
        let totals = Totals {
            picks_rows: !slots.nullable.is_empty()
                && slots.arrangements.iter().zip(occurrences).any(picks),
            arrangements: slots.arrangements.iter().zip(occurrences).map(arrangement).collect(),
            has_row: slots.compile(&test, facts).0,
            statement: sql::statement(&slots, &sources, facts)?,
            next_keys: sql::next_keys(&slots, &sources, facts),
            slots: slots.list(),
        };
        let casts = slots.casts();
        let inputs =
            list(casts.iter().zip(1..), ", ", |(cast, n)| format!("_in.v{n}::{cast} AS c{n}"));
        let inputs = Relation::Given { id: slots.source, sql: format!("(SELECT {inputs})") };
        let row = Query { rows: build::filter(inputs, [test]), outputs };
        Some((totals, (casts.len(), writer.rows_of(&row, &sources).rows())))
    }
}
