//! The plan of a rule on changes: which values of the old and the new row its condition reads, and
//! how to judge by them alone.
//!
//! ```sql
//! SELECT FROM orders old, orders new WHERE old.status = 'paid' AND new.status = 'new'
//! ```
//!
//! Our own [`Formula`] clears most changes. Postgres is given the values of the rest, and makes a
//! result row of each that meets the author's own text.

use std::sync::Arc;

use super::analysed::Ceiling;
use crate::{
    lists::list,
    planner::plan::{
        Occurrence, Plan, StrategyPlan,
        changes::ChangeTest,
        goal::Goal,
        judge::{ColumnsRead, Judge},
        statements::Statements,
    },
    query::{
        eval::{Compiler, Formula, column_input, column_type},
        facts::{Facts, Leaf, Table, set_full_identity},
        lower::{self, Lowered},
        purity,
        sources::Column,
    },
    rule::{ForbiddenChange, Op, Rule},
};

pub fn plan(
    rule: &Rule,
    forbidden: &ForbiddenChange,
    facts: &Facts,
    ceiling: Ceiling,
) -> Result<Plan, String> {
    let table = only_table(rule, facts)?;
    let hindrance = match ceiling {
        Ceiling::None => None,
        Ceiling::Poll(why) => Some(why),
        Ceiling::Full(why) | Ceiling::PollAsWritten(why) => return Err(why),
    };
    let (reads, formula) = read_condition(table, facts)?;
    let needs = Needs { ops: &forbidden.ops, reads: &reads, table };
    let lacking = needs.leaves_lacking_values();
    let error = needs.obstacle(&lacking);
    let occurrence = Occurrence::new(table, Some(&[&reads.old[..], &reads.new].concat()), facts);
    let test = ChangeTest {
        ops: forbidden.ops.clone(),
        judge: Judge::new(&forbidden.condition, reads, table, facts)
            .ok_or("its table has a type that pginvariant cannot name")?,
        formula,
        error,
        is_hindered: hindrance.is_some(),
        has_new_partitions: facts.roots.iter().any(|root| root.published),
    };
    let may_be_full = lacking.into_iter().filter(|leaf| leaf.may_be_full);
    let needs_postgres = (!test.formula.is_known())
        .then(|| "only Postgres can evaluate its condition, and so is sent the values".into());
    Ok(Plan {
        reason: hindrance.or(needs_postgres),
        occurrences: vec![occurrence],
        wants_full_identity: may_be_full.map(|leaf| leaf.sql.clone()).collect(),
        ..Plan::new(StrategyPlan::Changes(Arc::new(test)), Statements::blank(Goal::AtMost(0)))
    })
}

fn only_table<'a>(rule: &Rule, facts: &'a Facts) -> Result<&'a Arc<Table>, String> {
    let fault = match (&facts.tables[..], purity::opaque_function(facts)) {
        (_, Some(function)) => format!("calls {}(), which may read more", function.name),
        _ if purity::reads_clock(facts) || purity::has_moving_literal(&rule.body, facts) => {
            "reads the clock or the session".into()
        }
        ([table], None) if table.view.is_none() => return Ok(table),
        _ => "reads another table, or a view".into(),
    };
    Err(impure(&fault))
}

fn impure(fault: &str) -> String {
    format!("a condition on changes must depend on old and new alone, and this one {fault}")
}

fn read_condition(table: &Table, facts: &Facts) -> Result<(ColumnsRead, Formula), String> {
    let all = || Vec::from_iter(0..table.columns.len());
    let key = table.primary_key.clone().unwrap_or_default();
    let Ok(Lowered { query, .. }) = lower::lower(facts) else {
        let mut named = all();
        named.retain(|&index| facts.may_read(table, &table.columns[index]));
        return Ok((ColumnsRead { key, old: named.clone(), new: named }, Formula::Unknown));
    };
    let [old, new] = query.tables()[..] else { return Err(impure("reads a table")) };
    let column = |Column { source, index }| {
        let skipped = if source == new { table.columns.len() } else { 0 };
        column_input(skipped + index, column_type(table, index, facts))
    };
    let compiler = Compiler { column: &column, facts };
    let parts = query.rows.conjuncts().iter().map(|part| compiler.compile(part).0);
    let [old, new] = [old, new].map(|row| query.columns_read(row).unwrap_or_else(all));
    Ok((ColumnsRead { key, old, new }, Formula::All(parts.collect())))
}

/// What a condition needs of the stream.
struct Needs<'a, 't> {
    ops: &'a [Op],
    reads: &'a ColumnsRead,
    table: &'t Table,
}

impl<'t> Needs<'_, 't> {
    /// These columns, if one of these ops is forbidden.
    fn needed<'c>(
        &self,
        columns: &'c [usize],
        ops: &[Op],
    ) -> impl Iterator<Item = usize> + use<'c> {
        let is_needed = ops.iter().any(|op| self.ops.contains(op));
        columns.iter().copied().filter(move |_| is_needed)
    }

    fn leaves_lacking_values(&self) -> Vec<&'t Leaf> {
        let table = self.table;
        let new = self.needed(&self.reads.new, &[Op::Update]);
        let toasted = new.filter(|&index| table.columns[index].may_be_toasted);
        let from_old: Vec<usize> =
            self.needed(&self.reads.old, &[Op::Update, Op::Delete]).chain(toasted).collect();
        let lacks = |leaf: &&Leaf| {
            let mut columns = from_old.iter().map(|&index| &table.columns[index]);
            columns.any(|column| !column.generated && !leaf.streams_old(column))
        };
        table.leaves.iter().filter(lacks).collect()
    }

    fn obstacle(&self, lacking: &[&Leaf]) -> Option<String> {
        let table = self.table;
        if let Some(leaf) = table.leaves.iter().find(|leaf| leaf.foreign.is_some()) {
            return Some(format!(
                "{} is a foreign table; register a rule on its changes in its own database",
                leaf.sql
            ));
        }
        if let Some(obstacle) = table.leaves.iter().find_map(|leaf| leaf.obstacle.as_ref()) {
            return Some(obstacle.to_string());
        }
        let old = self.needed(&self.reads.old, &[Op::Update, Op::Delete]);
        let mut read = old.chain(self.needed(&self.reads.new, &[Op::Insert, Op::Update]));
        if let Some(generated) = read.find(|&index| table.columns[index].generated) {
            return Some(format!(
                "its condition reads the generated column {}, which is not in the stream. To mend \
                 it, name the columns that this is made from",
                table.column_sql(generated)
            ));
        }
        let advice = match lacking.iter().find(|leaf| !leaf.may_be_full) {
            Some(Leaf { sql, .. }) => format!(
                "A wider identity could make the updates of {sql} fail, since a publication has \
                 only some of its columns, or one is generated. To mend it, read only its key"
            ),
            None => {
                let fix = |leaf: &&Leaf| set_full_identity(&leaf.sql);
                format!("To mend it: {}", list(lacking.iter().take(10), " ", fix))
            }
        };
        (!lacking.is_empty()).then(|| {
            format!(
                "its condition needs values that the replica identity leaves out of the stream: \
                 old ones, or long ones that an update has not changed. {advice}"
            )
        })
    }
}
