//! Which rules and holds can a delta affect? The filter may say maybe, never a wrong no or yes. No
//! I/O.
//!
//! Monitored objects are indexed by table, then by column and value, so that a delta's cost follows
//! what it matches rather than what is watched.

mod index;
mod ranges;
mod row;

use std::{collections::BTreeMap, sync::Arc};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tokio_postgres::types::Type;

pub use index::Index;
pub use row::{Answer, Change, StreamedRow};

use crate::{
    order::Oid,
    planner::{Plan, TypedColumn},
    postgres::replication::{Delta, Relation},
    query::facts::Table,
    quote,
    rule::RuleId,
};

#[derive(Default)]
pub struct Filter {
    tables: FxHashMap<Oid, Streamed>,
    /// The names of the types that are not built in, as the stream has given them.
    type_names: FxHashMap<Oid, String>,
    /// The rules on changes to a table whose new partitions are streamed before they are planned.
    roots: BTreeMap<RuleId, Arc<Table>>,
}

#[derive(Default)]
struct Streamed {
    relation: Option<Relation>,
    columns: Arc<[TypedColumn]>,
    layouts: Vec<Layout>,
    /// Some rule on changes has had this table in its plan.
    is_judged: bool,
    /// When the stream first named this table, it may have been a new partition of these rules'
    /// tables. Each is given its changes until the flag says that the rule has been planned with
    /// it.
    adopters: Vec<(RuleId, bool)>,
}

fn positions(table: &Table, relation: Option<&Relation>) -> Vec<Option<usize>> {
    let position =
        |name: &String| relation?.columns.iter().position(|candidate| candidate == name.as_bytes());
    table.columns.iter().map(|column| position(&column.name)).collect()
}

fn may_be_partition_of(table: &Table, relation: &Relation) -> bool {
    let found = positions(table, Some(relation)).into_iter().flatten().count();
    found == relation.columns.len() && found == table.columns.len()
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
        let names = self.table.columns.iter().map(|column| &column.name);
        names.eq(table.columns.iter().map(|column| &column.name))
    }
}

impl Filter {
    pub fn arm(&mut self, rule: RuleId, plan: &Plan) {
        if plan.change_test().is_some_and(|test| test.has_new_partitions) {
            self.roots.insert(rule, plan.occurrences[0].table.clone());
        }
        for (number, occurrence) in plan.occurrences.iter().enumerate() {
            for leaf in &occurrence.leaves {
                let Streamed { relation, layouts, is_judged, adopters, .. } =
                    self.tables.entry(leaf.oid).or_default();
                *is_judged |= plan.change_test().is_some();
                adopters.iter_mut().for_each(|(own, is_planned)| *is_planned |= *own == rule);
                let table = &occurrence.table;
                let at =
                    layouts.iter().position(|layout| layout.fits(table)).unwrap_or_else(|| {
                        let positions = positions(table, relation.as_ref());
                        layouts.push(Layout {
                            table: table.clone(),
                            positions,
                            index: Index::default(),
                        });
                        layouts.len() - 1
                    });
                layouts[at].index.insert(&occurrence.condition, None, (rule, number));
            }
        }
    }

    pub fn disarm(&mut self, rule: RuleId, plan: &Plan) {
        self.roots.remove(&rule);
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
        for layout in &mut streamed.layouts {
            layout.positions = positions(&layout.table, Some(&relation));
        }
        if streamed.relation.is_none() && !streamed.is_judged {
            let roots = self.roots.iter().filter(|(_, root)| may_be_partition_of(root, &relation));
            streamed.adopters = roots.map(|(rule, _)| (*rule, false)).collect();
        }
        streamed.relation = Some(relation);
    }

    /// For a table that is new to a rule's plan: whether the stream has had a change to it that the
    /// rule was not given.
    pub fn has_passed_by(&self, rule: RuleId, table: Oid) -> bool {
        self.tables.get(&table).is_some_and(|streamed| {
            streamed.relation.is_some() && streamed.adopters.iter().all(|(own, _)| *own != rule)
        })
    }

    /// Visits, once each, the occurrences whose conditions the old or the new row may meet.
    pub fn route(&self, delta: &mut Delta<'_>, mut visit: impl FnMut(RuleId, usize, &Change<'_>)) {
        let Some(Streamed { relation, columns, layouts, adopters, .. }) =
            self.tables.get(&delta.table)
        else {
            return;
        };
        if let Some(relation) = relation {
            delta.complete(relation);
        }
        for (rule, _) in adopters.iter().filter(|(_, is_planned)| !is_planned) {
            if let Some(root) = self.roots.get(rule) {
                let positions = positions(root, relation.as_ref());
                visit(*rule, 0, &Change::new(delta, &positions, columns));
            }
        }
        for Layout { positions, index, .. } in layouts {
            let change = Change::new(delta, positions, columns);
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
