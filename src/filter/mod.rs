//! Which rules and holds can a delta affect? The filter may say maybe, never a wrong no or yes. No
//! I/O.
//!
//! Monitored objects are indexed by table, then by column and value, so that a delta's cost follows
//! what it matches rather than what is watched.

mod index;
mod ranges;
mod row;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tokio_postgres::types::Type;

pub use index::Index;
pub use row::{Answer, Change, StreamedRow};

use crate::{
    analysis::{Plan, Table, TypedColumn},
    order::Oid,
    quote,
    replication::{Delta, Relation},
    rule::RuleId,
};

#[derive(Default)]
pub struct Filter {
    tables: FxHashMap<Oid, Streamed>,
    /// Of the types that are not built in, as the stream has given them.
    type_names: FxHashMap<Oid, String>,
}

#[derive(Default)]
struct Streamed {
    relation: Option<Relation>,
    columns: Arc<[TypedColumn]>,
    layouts: Vec<Layout>,
}

/// The rules that number a table's columns in one way. A partition's order may differ from its
/// root's, and the stream's from the catalog's while it is behind a schema change.
struct Layout {
    table: Arc<Table>,
    /// Where each of the table's columns is in the stream.
    positions: Vec<Option<usize>>,
    /// A rule, and which of its occurrences.
    index: Index<(RuleId, usize)>,
}

impl Layout {
    fn fits(&self, table: &Table) -> bool {
        self.table
            .columns
            .iter()
            .map(|column| &column.name)
            .eq(table.columns.iter().map(|column| &column.name))
    }

    fn align(&mut self, relation: Option<&Relation>) {
        let position = |name: &String| {
            relation?.columns.iter().position(|candidate| candidate == name.as_bytes())
        };
        self.positions = self.table.columns.iter().map(|column| position(&column.name)).collect();
    }
}

impl Filter {
    pub fn arm(&mut self, rule: RuleId, plan: &Plan) {
        for (number, occurrence) in plan.occurrences.iter().enumerate() {
            for leaf in &occurrence.leaves {
                let Streamed { relation, layouts, .. } = self.tables.entry(leaf.oid).or_default();
                let at = layouts
                    .iter()
                    .position(|layout| layout.fits(&occurrence.table))
                    .unwrap_or_else(|| {
                        let mut layout = Layout {
                            table: occurrence.table.clone(),
                            positions: Vec::new(),
                            index: Index::default(),
                        };
                        layout.align(relation.as_ref());
                        layouts.push(layout);
                        layouts.len() - 1
                    });
                layouts[at].index.insert(&occurrence.condition, None, (rule, number));
            }
        }
    }

    pub fn disarm(&mut self, rule: RuleId, plan: &Plan) {
        for (number, occurrence) in plan.occurrences.iter().enumerate() {
            for leaf in &occurrence.leaves {
                let Some(streamed) = self.tables.get_mut(&leaf.oid) else { continue };
                streamed.layouts.iter_mut().for_each(|layout| {
                    layout.index.remove(&occurrence.condition, None, (rule, number))
                });
                streamed.layouts.retain(|layout| !layout.index.is_empty());
            }
        }
    }

    pub fn name_type(&mut self, oid: Oid, sql: String) {
        self.type_names.insert(oid, sql);
    }

    pub fn describe(&mut self, relation: Relation) {
        let typed = |(name, &type_oid): (&Vec<u8>, &Oid)| {
            let builtin = Type::from_oid(type_oid)
                .map(|own| format!("pg_catalog.{}", quote::identifier(own.name())));
            let cast = builtin.or_else(|| self.type_names.get(&type_oid).cloned());
            TypedColumn { name: String::from_utf8_lossy(name).into(), type_oid, cast }
        };
        let streamed = self.tables.entry(relation.oid).or_default();
        streamed.columns = relation.columns.iter().zip(&relation.types).map(typed).collect();
        streamed.layouts.iter_mut().for_each(|layout| layout.align(Some(&relation)));
        streamed.relation = Some(relation);
    }

    /// Whether the stream has had any change to this table.
    pub fn has_streamed(&self, table: Oid) -> bool {
        self.tables.get(&table).is_some_and(|streamed| streamed.relation.is_some())
    }

    /// Visits, once each, the occurrences whose conditions the old or the new row may meet.
    pub fn route(&self, delta: &mut Delta<'_>, mut visit: impl FnMut(RuleId, usize, &Change<'_>)) {
        let Some(Streamed { relation, columns, layouts }) = self.tables.get(&delta.table) else {
            return;
        };
        if let Some(relation) = relation {
            delta.complete(relation);
        }
        for Layout { positions, index, .. } in layouts {
            let change = Change {
                leaf: delta.table,
                old: delta.old.as_ref().map(|cells| StreamedRow::new(cells, positions)),
                new: delta.new.as_ref().map(|cells| StreamedRow::new(cells, positions)),
                columns,
            };
            let mut candidates: SmallVec<[(RuleId, usize); 16]> = SmallVec::new();
            for row in change.old.iter().chain(&change.new) {
                index.probe(row, |candidate| candidates.push(candidate));
            }
            candidates.sort_unstable();
            candidates.dedup();
            for (rule, number) in candidates {
                visit(rule, number, &change);
            }
        }
    }
}
