//! Finds the foreign tables whose rows can be fetched for many slices at once. `plan/prefetch.rs`
//! says how they are.

use super::{analysed::AnalysedQuery, routes::AxisExprs};
use crate::{
    lists::list,
    planner::{
        plan::prefetch::{Fetched, Prefetch},
        properties::equivalences::TableEffect,
    },
    query::{
        algebra::Query,
        facts::Table,
        print::Printer,
        sources::{SourceId, Sources},
    },
};

/// `None` unless some foreign table has the whole key in its own columns. `query` has its axes
/// exposed.
pub fn of(axis: &AxisExprs, query: &Query, analysed: &AnalysedQuery<'_>) -> Option<Prefetch> {
    let (sources, facts) = (&analysed.sources, analysed.context.facts);
    let of_table = |effect: &TableEffect| {
        let table = sources.table(effect.table).filter(|table| table.has_foreign_leaf())?;
        let key = axis.on.iter().map(|on| {
            let equivalences =
                effect.equivalences.iter().filter(|equiv| equiv.on == *on && on.kind.is_exact());
            equivalences.filter_map(|equiv| equiv.key.as_column()).map(|column| column.index).next()
        });
        let key: Vec<usize> = key.collect::<Option<_>>()?;
        let read = query.columns_read(effect.table)?;
        let fits = |&index: &usize| facts.survives_an_array(&table.columns[index]);
        (!read.is_empty() && read.iter().all(fits))
            .then(|| fetched(effect.table, table, &key, &read, sources))
    };
    let tables: Vec<Fetched> = analysed.effects.iter().filter_map(of_table).collect();
    (!tables.is_empty()).then_some(Prefetch { key_width: axis.on.len(), tables })
}

fn fetched(
    id: SourceId,
    table: &Table,
    key: &[usize],
    read: &[usize],
    sources: &Sources,
) -> Fetched {
    let renamed = |columns: &[usize], prefix: &str| {
        list(columns.iter().zip(1..), ", ", |(&i, n)| {
            format!("{} AS {prefix}{n}", table.column_sql(i))
        })
    };
    let alias = &sources[id].alias;
    let is_wanted = list(key.iter().zip(1..), " AND ", |(&index, n)| {
        format!(
            "{alias}.{} = ANY (ARRAY(SELECT DISTINCT _keys.v{n} FROM _keys))",
            table.column_sql(index)
        )
    });
    let unnested = list(read.iter().zip(1..), ", ", |(&index, n)| {
        format!("pg_catalog.unnest(_key.t{}_{n}) AS {}", id.0, table.column_sql(index))
    });
    Fetched {
        id,
        rows: format!(
            "SELECT {}, {} FROM {} WHERE {is_wanted}",
            renamed(key, "v"),
            renamed(read, "c"),
            Printer::new(sources).table(id)
        ),
        width: read.len(),
        stand_in: format!("(SELECT {unnested})"),
    }
}
