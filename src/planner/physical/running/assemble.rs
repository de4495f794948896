//! Turns the drafts that a plan really uses into its slots, probes and arrangements.
//!
//! Probes of one table share an arrangement if they have the same key and filter, and find the same
//! sort of thing. Each test goes to the outermost loop at which it can be decided.

use std::collections::BTreeMap;

use super::{
    Flat,
    slots::{Finds, LoopDraft, NestDraft, ProbeDraft, SlotDraft, Slots, all},
};
use crate::{
    lists::intern,
    planner::{
        plan::running::{
            Fold, FoldFunction, Kept, KeptRows, KeyPart, Loop, MAX_ROWS_OF_KEY, Measure, Nest,
            Probe, Slot, SortColumn, WhyNotRunning,
        },
        properties::fineness::Fineness,
    },
    query::{
        algebra::Expr,
        eval::{Compiler, Formula, column_input},
        facts::{Facts, Table},
        sources::{Column, SourceId},
    },
    value::Kind,
};

const ONLY_POSTGRES: WhyNotRunning =
    "only Postgres can evaluate what it aggregates, or which rows it aggregates or joins";

pub struct Assembler<'s, 'a> {
    drafts: &'s Slots<'a>,
    pub arrangements: Vec<ArrangementDraft>,
    pub probes: Vec<Probe>,
    pub slots: Vec<Slot>,
    /// From the numbers of the drafts to their own.
    pub probe_numbers: BTreeMap<usize, usize>,
    slot_numbers: BTreeMap<usize, usize>,
}

/// Its expressions are over the table's columns, and can still be printed.
pub struct ArrangementDraft {
    pub table: SourceId,
    pub key: Vec<KeyPart>,
    pub filter: Vec<Expr>,
    pub finds: Finds,
    pub columns: Vec<usize>,
    pub terms: Vec<Expr>,
}

impl<'s, 'a> Assembler<'s, 'a> {
    pub fn new(drafts: &'s Slots<'a>) -> Self {
        let (arrangements, probes, slots, probe_numbers, slot_numbers) = Default::default();
        Self { drafts, arrangements, probes, slots, probe_numbers, slot_numbers }
    }

    /// A test is never `lower` or `upper` of something, so any expression can be taken for a key.
    pub fn formula(&mut self, expr: &Expr) -> Flat<Formula> {
        for column in expr.columns() {
            self.slot(column.index)?;
        }
        let column = |Column { index, .. }| {
            column_input(self.slot_numbers[&index], self.drafts.declared[index].sort.of)
        };
        Ok(Compiler { column: &column, facts: self.drafts.facts }.compile_key(expr))
    }

    /// For a value that nothing hands on to Postgres.
    pub fn exact_formula(&mut self, expr: &Expr) -> Flat<Formula> {
        Some(self.formula(expr)?).filter(Formula::is_known).ok_or(ONLY_POSTGRES)
    }

    pub fn nest(&mut self, NestDraft { tests, loops }: &NestDraft) -> Flat<Nest> {
        let mut levels = vec![Vec::new(); loops.len() + 1];
        for test in tests {
            let last = loops.iter().rposition(|own| self.drafts.follows(test, own.probe));
            levels[last.map_or(0, |last| last + 1)].push(test.clone());
        }
        let mut nest = Nest { test: self.formula(&all(levels.remove(0)))?, loops: Vec::new() };
        for (LoopDraft { probe, on }, tests) in loops.iter().zip(levels) {
            if self.drafts.probes[*probe].key.is_empty() {
                return Err("it would have to go through all rows of a table, which no equality \
                            of plain columns narrows");
            }
            nest.loops.push(Loop {
                probe: self.probe(*probe)?,
                on: on.clone().map(|on| self.exact_formula(&all(on))).transpose()?,
                test: self.formula(&all(tests))?,
            });
        }
        Ok(nest)
    }

    pub fn slot(&mut self, draft: usize) -> Flat<usize> {
        if let Some(&number) = self.slot_numbers.get(&draft) {
            return Ok(number);
        }
        let declared = &self.drafts.declared[draft];
        let slot = match &declared.slot {
            SlotDraft::Given(position) => Slot::Given(*position),
            SlotDraft::Key { value, .. } => Slot::Key(self.formula(value)?, declared.sort.of),
            SlotDraft::Rows { probe } => self.found(*probe, |_| Measure::Rows)?,
            SlotDraft::Column { probe, column } => {
                self.found(*probe, |own| Measure::Column(intern(&mut own.columns, *column)))?
            }
            SlotDraft::Count { probe, term } => {
                self.found(*probe, |own| Measure::Count(intern(&mut own.terms, term.clone())))?
            }
            SlotDraft::Sum { probe, term } => {
                self.found(*probe, |own| Measure::Sum(intern(&mut own.terms, term.clone())))?
            }
            SlotDraft::Fold(function, arms) => Slot::Fold(self.fold(*function, arms)?),
        };
        self.slot_numbers.insert(draft, self.slots.len());
        self.slots.push(slot);
        Ok(self.slots.len() - 1)
    }

    fn found(
        &mut self,
        draft: usize,
        measure: impl FnOnce(&mut ArrangementDraft) -> Measure,
    ) -> Flat<Slot> {
        let probe = self.probe(draft)?;
        Ok(Slot::Found(probe, measure(&mut self.arrangements[self.probes[probe].arrangement])))
    }

    fn fold(&mut self, function: FoldFunction, drafts: &[(NestDraft, Expr)]) -> Flat<Fold> {
        let mut arms = Vec::new();
        for (rows, term) in drafts {
            self.exact_formula(&all(rows.tests.clone()))?;
            let (nest, term) = (self.nest(rows)?, self.exact_formula(term)?);
            if nest.loops.iter().any(|own| self.has_many_rows(own.probe)) {
                return Err("it would have to go through thousands of rows for each change");
            }
            arms.push((nest, term));
        }
        Ok(Fold { function, arms })
    }

    /// By the planner's statistics, whether its keys tend to have more rows than may be kept.
    fn has_many_rows(&self, probe: usize) -> bool {
        let own = &self.arrangements[self.probes[probe].arrangement];
        let table = self.drafts.sources.table(own.table).expect("it is of a table");
        let of = |columns: Vec<usize>| Fineness::of_columns(table, columns);
        let keys = of(own.key.iter().map(|part| part.column).collect());
        let rows = (table.rows / keys.slices).min(of(own.columns.clone()).slices);
        keys.is_known && own.filter.is_empty() && rows > (MAX_ROWS_OF_KEY / 2) as f64
    }

    fn probe(&mut self, draft: usize) -> Flat<usize> {
        if let Some(&number) = self.probe_numbers.get(&draft) {
            return Ok(number);
        }
        let ProbeDraft { table, key, filter, finds, .. } = &self.drafts.probes[draft];
        let (parts, values): (Vec<KeyPart>, Vec<Expr>) = key.iter().cloned().unzip();
        let key = values.iter().map(|value| self.formula(value)).collect::<Flat<_>>()?;
        let is_same = |own: &ArrangementDraft| {
            (own.table, &own.key, &own.filter, &own.finds) == (*table, &parts, filter, finds)
        };
        let arrangement = self.arrangements.iter().position(is_same).unwrap_or_else(|| {
            self.arrangements.push(ArrangementDraft {
                table: *table,
                key: parts.clone(),
                filter: filter.clone(),
                finds: finds.clone(),
                columns: Vec::new(),
                terms: Vec::new(),
            });
            self.arrangements.len() - 1
        });
        self.probe_numbers.insert(draft, self.probes.len());
        self.probes.push(Probe { arrangement, key });
        Ok(self.probes.len() - 1)
    }
}

impl ArrangementDraft {
    pub fn kept(&self, table: &Table, facts: &Facts) -> Kept {
        match &self.finds {
            Finds::Row => Kept::Row(self.columns.clone()),
            Finds::Rows => Kept::Rows(self.kept_rows(&[], table, facts)),
            Finds::First(order) => Kept::Rows(self.kept_rows(order, table, facts)),
            Finds::Sums => Kept::Sums(
                self.terms.iter().map(|own| Compiler::for_row(own, table, facts).0).collect(),
            ),
        }
    }

    /// A row is known again by all that is kept of it. But the stream and a query may print a value
    /// of a type that we do not know in two ways, and then a unique key is better.
    fn kept_rows(&self, order: &[SortColumn], table: &Table, facts: &Facts) -> KeptRows {
        let kind = |column: usize| facts.kind_of_column(&table.columns[column]);
        let mut columns = self.columns.clone();
        let position =
            |own: &SortColumn| SortColumn { column: intern(&mut columns, own.column), ..*own };
        let order = order.iter().map(position).collect();

        let is_exact = |columns: &[usize]| columns.iter().all(|&column| kind(column).is_exact());
        let is_usable = |key: &&Vec<usize>| {
            table.keys_span_rows() && is_exact(key) && key.iter().all(|&own| table.streams_old(own))
        };
        let unique = table.keys.iter().find(is_usable).filter(|_| !is_exact(&columns));
        let identifying = unique.unwrap_or(&columns).clone();
        let in_key = |column: &usize| self.key.iter().any(|part| part.is(*column));
        let is_covered =
            |key: &Vec<usize>| key.iter().all(|own| identifying.contains(own) || in_key(own));
        let is_unique = table.keys_span_rows() && table.keys.iter().any(is_covered);
        // 1.0 must not be taken for 1.00.
        let compared = |kind: Kind| if kind.has_one_form() { kind } else { Kind::Unknown };
        let identity = identifying
            .iter()
            .map(|&own| (intern(&mut columns, own), compared(kind(own))))
            .collect();
        KeptRows { columns, identity, is_unique, order }
    }
}
