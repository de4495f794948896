//! The plan of a rule on changes: which values of the old and the new row its condition reads, and
//! how to judge by them alone.
//!
//! ```sql
//! SELECT FROM orders old, orders new WHERE old.status = 'paid' AND new.status = 'new'
//! ```
//!
//! Our own [`Formula`] clears most changes. Postgres is given the values of the rest, and makes a
//! result row of each that meets the author's own text.

mod judge;

use std::sync::Arc;

use self::judge::ColumnsRead;
pub use self::judge::{Judge, TypedColumn};
use super::{
    Ceiling, Condition, Facts, Goal, Leaf, Occurrence, Plan, Shown, StrategyPlan, Table, lower,
    polarity::Polarity,
    print::list,
    purity,
    statements::Statements,
    totals::{Compiler, Formula, type_of},
    tree::{Column, Query, Select, SourceId},
};
use crate::{
    quote,
    rule::{ForbiddenChange, Op, Rule},
};

#[derive(Debug)]
pub struct ChangeTest {
    pub ops: Vec<Op>,
    pub judge: Judge,
    /// Its inputs are all columns of the old row, and then those of the new.
    pub formula: Formula,
    /// Why the stream cannot be relied on for what it needs, with the SQL that mends that.
    pub error: Option<String>,
    /// Some of its changes are not streamed just now, as the plan's `reason` says.
    pub is_hindered: bool,
    /// The stream has the changes of a partition from the moment that it is made.
    pub has_new_partitions: bool,
}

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
    let mut test = ChangeTest::new(forbidden, table, facts)?;
    let lacking: Vec<&Leaf> = test.leaves_lacking_values(table).collect();
    test.error = test.obstacle(table, &lacking);
    test.is_hindered = hindrance.is_some();
    test.has_new_partitions = facts.roots.iter().any(|root| root.published);

    let read: Vec<usize> = [&test.judge.reads.old[..], &test.judge.reads.new].concat();
    let occurrence = Occurrence {
        table: table.clone(),
        leaves: table.leaves.clone(),
        condition: Condition::Unknown,
        columns: None,
        links: Vec::new(),
        is_looked_through: false,
        shown: Arc::new(Shown::of(table, Some(&read), facts)),
        polarity: Polarity::Mixed,
        routes: Vec::new(),
    };
    let may_be_full = lacking.into_iter().filter(|leaf| leaf.may_be_full);
    let needs_postgres = (!test.formula.is_known())
        .then(|| "only Postgres can evaluate its condition, and so is sent the values".into());
    let goal = Goal::AtMost(0);
    Ok(Plan {
        reason: hindrance.or(needs_postgres),
        occurrences: vec![occurrence],
        wants_full_identity: may_be_full.map(|leaf| leaf.sql.clone()).collect(),
        ..Plan::new(StrategyPlan::Changes(Arc::new(test)), goal, Statements::blank(goal))
    })
}

fn only_table<'a>(rule: &Rule, facts: &'a Facts) -> Result<&'a Arc<Table>, String> {
    let fault = match (&facts.tables[..], facts.opaque_function()) {
        (_, Some(function)) => format!("calls {}(), which may read more", function.name),
        _ if facts.reads_clock() || purity::has_moving_literal(&rule.body, facts) => {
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

impl ChangeTest {
    fn new(forbidden: &ForbiddenChange, table: &Table, facts: &Facts) -> Result<Self, String> {
        let all = || Vec::from_iter(0..table.columns.len());
        let may_read = |&i: &usize| facts.may_read(table, &table.columns[i]);
        let named = || all().into_iter().filter(may_read).collect();
        let key = table.primary_key.clone().unwrap_or_default();
        let mut reads = ColumnsRead { key, old: named(), new: named() };
        let mut formula = Formula::Unknown;
        if let Ok((Query::Select(select), sources)) = lower::lower(facts) {
            let uses = (0..sources.count()).filter_map(|id| sources.table(SourceId(id))).count();
            let (&[old, new], 2) = (&select.sources()[..], uses) else {
                return Err(impure("reads a table"));
            };
            reads.old = columns_read(&select, old).unwrap_or_else(all);
            reads.new = columns_read(&select, new).unwrap_or_else(all);
            let input = |Column { source, index }| {
                let of = type_of(table, index, facts);
                let skipped = if source == new { table.columns.len() } else { 0 };
                (Formula::Input(skipped + index, of), of)
            };
            let compiler = Compiler { input: &input, has_own_equality: facts.has_own_equality() };
            let parts = select.filter.iter().map(|part| compiler.compile(part).0).collect();
            formula = Formula::Junction { decides: false, parts };
        }
        let judge = Judge::new(&forbidden.condition, reads, table, facts)
            .ok_or("its table has a type that pginvariant cannot name")?;
        Ok(Self {
            ops: forbidden.ops.clone(),
            judge,
            formula,
            error: None,
            is_hindered: false,
            has_new_partitions: false,
        })
    }

    /// The columns that it reads of a row that some of its ops have.
    fn needed<'a>(
        &'a self,
        columns: &'a [usize],
        ops: &[Op],
    ) -> impl Iterator<Item = usize> + use<'a> {
        let is_needed = ops.iter().any(|op| self.ops.contains(op));
        columns.iter().copied().filter(move |_| is_needed)
    }

    fn leaves_lacking_values<'a>(
        &self,
        table: &'a Table,
    ) -> impl Iterator<Item = &'a Leaf> + use<'a> {
        let toasted = self
            .needed(&self.judge.reads.new, &[Op::Update])
            .filter(|&i| table.columns[i].may_be_toasted);
        let from_old: Vec<usize> =
            self.needed(&self.judge.reads.old, &[Op::Update, Op::Delete]).chain(toasted).collect();
        let lacks = move |leaf: &&Leaf| {
            let mut columns = from_old.iter().map(|&index| &table.columns[index]);
            columns.any(|column| !column.generated && !leaf.streams_old(column))
        };
        table.leaves.iter().filter(lacks)
    }

    fn obstacle(&self, table: &Table, lacking: &[&Leaf]) -> Option<String> {
        if let Some(leaf) = table.leaves.iter().find(|leaf| leaf.foreign.is_some()) {
            return Some(format!(
                "{} is a foreign table; register a rule on its changes in its own database",
                leaf.sql
            ));
        }
        if let Some(obstacle) = table.leaves.iter().find_map(|leaf| leaf.obstacle.as_ref()) {
            return Some(obstacle.to_string());
        }
        let old = self.needed(&self.judge.reads.old, &[Op::Update, Op::Delete]);
        let mut read = old.chain(self.needed(&self.judge.reads.new, &[Op::Insert, Op::Update]));
        if let Some(generated) = read.find(|&index| table.columns[index].generated) {
            return Some(format!(
                "its condition reads the generated column {}, which is not in the stream. To mend \
                 it, name the columns that this is made from",
                quote::identifier(&table.columns[generated].name)
            ));
        }
        let advice = match lacking.iter().find(|leaf| !leaf.may_be_full) {
            Some(Leaf { sql, .. }) => format!(
                "A wider identity could make the updates of {sql} fail, since a publication has \
                 only some of its columns, or one is generated. To mend it, read only its key"
            ),
            None => {
                let fix = |leaf: &&Leaf| format!("ALTER TABLE {} REPLICA IDENTITY FULL;", leaf.sql);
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

/// In the table's order. `None` for all of them.
fn columns_read(select: &Select, row: SourceId) -> Option<Vec<usize>> {
    let mut columns = select.columns_read(row)?;
    columns.sort_unstable();
    Some(columns)
}
