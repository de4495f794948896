//! What a rewritten query has asked for so far, and the columns by which it refers to that.
//!
//! ```sql
//! SELECT sku FROM line GROUP BY sku HAVING sum(quantity) FILTER (WHERE is_open) > 9
//! ```
//!
//! This has one probe, for the sums of the slice's `sku`. Its slots are the number of rows, the sum
//! of `CASE WHEN is_open THEN quantity END`, and the key.
//!
//! These are drafts, whose expressions can still be printed. Many end up unused.

use std::{collections::BTreeSet, sync::Arc};

use super::{Flat, UNNAMED_TYPE};
use crate::{
    lists::intern,
    planner::plan::running::{FoldFunction, KeyPart, SortColumn},
    query::{
        algebra::{Expr, Form},
        build,
        eval::{Compiler, Type, Typed, column_input, column_type},
        facts::{Facts, Table},
        sources::{Column, SourceId, Sources},
        syntax::LetterCase,
    },
    value::Kind,
};

pub struct Slots<'a> {
    /// The slots are the columns of this source.
    pub source: SourceId,
    pub sources: &'a Sources,
    pub facts: &'a Facts,
    pub probes: Vec<ProbeDraft>,
    pub declared: Vec<Declared>,
}

#[derive(Clone, PartialEq)]
pub struct ProbeDraft {
    pub table: SourceId,
    /// Each part with the value that it is looked up by.
    pub key: Vec<(KeyPart, Expr)>,
    /// Over the table's own columns.
    pub filter: Vec<Expr>,
    pub finds: Finds,
    /// Its loop may give a row of NULLs, which does not have the key.
    pub is_outer: bool,
}

#[derive(Clone, PartialEq)]
pub enum Finds {
    Row,
    Rows,
    /// The first in this order, which has the table's columns.
    First(Vec<SortColumn>),
    Sums,
}

/// The rows of an operator: one for each combination of the loops' rows that passes all tests.
#[derive(Clone, Default, PartialEq)]
pub struct NestDraft {
    pub tests: Vec<Expr>,
    pub loops: Vec<LoopDraft>,
}

#[derive(Clone, PartialEq)]
pub struct LoopDraft {
    pub probe: usize,
    /// Of an outer join.
    pub on: Option<Vec<Expr>>,
}

/// A term is over the table's own columns.
#[derive(PartialEq)]
pub enum SlotDraft {
    Given(usize),
    Key { value: Expr, matches_null: bool },
    Rows { probe: usize },
    Column { probe: usize, column: usize },
    Count { probe: usize, term: Expr },
    Sum { probe: usize, term: Expr },
    Fold(FoldFunction, Vec<(NestDraft, Expr)>),
}

#[derive(PartialEq)]
pub struct Declared {
    pub slot: SlotDraft,
    pub sort: SlotType,
    /// The probes whose rows its value follows.
    follows: BTreeSet<usize>,
}

#[derive(Clone, PartialEq)]
pub struct SlotType {
    pub kind: Kind,
    pub of: Type,
    /// What follows `::`.
    pub cast: String,
}

impl SlotType {
    /// `None` if the type has no name that we know.
    pub fn of_value(kind: Kind, of: Type, facts: &Facts) -> Option<Self> {
        let cast = match of {
            Type::Int2 => "int2",
            Type::Int4 => "int4",
            _ => facts.type_sql(kind)?,
        };
        Some(Self { kind, of, cast: cast.into() })
    }

    pub fn count() -> Self {
        Self { kind: Kind::Int, of: Type::Int8, cast: "int8".into() }
    }

    /// What Postgres gives the sum of such terms.
    pub fn sum_of(terms: Type) -> Self {
        match terms {
            Type::Int2 | Type::Int4 => Self::count(),
            _ => Self { kind: Kind::Numeric, of: Type::Numeric, cast: "numeric".into() },
        }
    }
}

impl<'a> Slots<'a> {
    pub fn new(source: SourceId, sources: &'a Sources, facts: &'a Facts) -> Self {
        Self { source, sources, facts, probes: Vec::new(), declared: Vec::new() }
    }

    pub fn table_of(&self, probe: usize) -> &'a Arc<Table> {
        self.sources.table(self.probes[probe].table).expect("a probe is of a table")
    }

    pub fn declare(&mut self, slot: SlotDraft, sort: SlotType) -> Expr {
        let follows = match &slot {
            SlotDraft::Given(_) => BTreeSet::new(),
            SlotDraft::Key { value, .. } => self.followed_by([value]),
            SlotDraft::Rows { probe }
            | SlotDraft::Column { probe, .. }
            | SlotDraft::Count { probe, .. }
            | SlotDraft::Sum { probe, .. } => {
                self.followed_by(self.key_of(*probe)).into_iter().chain([*probe]).collect()
            }
            SlotDraft::Fold(_, arms) => arms
                .iter()
                .flat_map(|(nest, term)| self.followed_from_outside(nest, term))
                .collect(),
        };
        let kind = sort.kind;
        Expr::column(
            self.source,
            intern(&mut self.declared, Declared { slot, sort, follows }),
            kind,
        )
    }

    fn key_of(&self, probe: usize) -> impl Iterator<Item = &Expr> {
        self.probes[probe].key.iter().map(|(_, value)| value)
    }

    fn followed_by<'e>(&self, exprs: impl IntoIterator<Item = &'e Expr>) -> BTreeSet<usize> {
        let columns = exprs.into_iter().flat_map(Expr::columns);
        columns.flat_map(|column| &self.declared[column.index].follows).copied().collect()
    }

    fn followed_from_outside(&self, nest: &NestDraft, term: &Expr) -> BTreeSet<usize> {
        let of_loops =
            nest.loops.iter().flat_map(|own| self.key_of(own.probe).chain(own.on.iter().flatten()));
        let mut followed = self.followed_by(of_loops.chain(&nest.tests).chain([term]));
        followed.retain(|probe| nest.loops.iter().all(|own| own.probe != *probe));
        followed
    }

    /// Whether the value may change from one row of this probe to the next.
    pub fn follows(&self, expr: &Expr, probe: usize) -> bool {
        expr.columns().iter().any(|column| self.declared[column.index].follows.contains(&probe))
    }

    pub fn slot(&self, expr: &Expr) -> Option<&SlotDraft> {
        let column = expr.as_column().filter(|column| column.source == self.source)?;
        Some(&self.declared[column.index].slot)
    }

    pub fn type_of_column(&self, table: &Table, index: usize) -> Flat<SlotType> {
        let column = &table.columns[index];
        Ok(SlotType {
            kind: self.facts.kind_of_column(column),
            of: column_type(table, index, self.facts),
            cast: self.facts.cast_to(column).ok_or(UNNAMED_TYPE)?,
        })
    }

    pub fn column(&mut self, probe: usize, column: usize) -> Flat<Expr> {
        let sort = self.type_of_column(self.table_of(probe), column)?;
        Ok(self.declare(SlotDraft::Column { probe, column }, sort))
    }

    pub fn has_rows(&mut self, probe: usize) -> Expr {
        let rows = self.declare(SlotDraft::Rows { probe }, SlotType::count());
        build::operation(rows, ">", number(Some("0"), Type::Int8), Kind::Bool)
    }

    /// If the expression is a column that has been looked up by some value: that value, and whether
    /// it may be NULL.
    pub fn looked_up_by(&self, expr: &Expr) -> Option<(&Expr, bool)> {
        let (case, column) = in_case(expr);
        match self.slot(column)? {
            SlotDraft::Key { value, matches_null } if case.is_none() => {
                Some((value, *matches_null))
            }
            SlotDraft::Column { probe, column } if !self.probes[*probe].is_outer => {
                let mut key = self.probes[*probe].key.iter();
                let (part, value) =
                    key.find(|(part, _)| (part.column, part.case) == (*column, case))?;
                Some((value, part.matches_null))
            }
            _ => None,
        }
    }

    /// An equal value that needs no row to be read, if there is one.
    pub fn origin<'e>(&'e self, expr: &'e Expr) -> &'e Expr {
        self.looked_up_by(expr).map_or(expr.peeled(), |(value, _)| value)
    }

    /// A column as the value that it has been looked up by, which is there with or without a row.
    pub fn as_key(&mut self, expr: &Expr) -> Option<Expr> {
        let (value, matches_null) = self.looked_up_by(expr)?;
        let sort = self.declared[in_case(expr).1.as_column()?.index].sort.clone();
        Some(self.declare(SlotDraft::Key { value: value.clone(), matches_null }, sort))
    }

    /// The expression in a form that is the same for all rows of these loops. Of their columns it
    /// may use only those of their keys.
    pub fn same_for_all(&mut self, expr: &Expr, loops: &[LoopDraft]) -> Option<Expr> {
        let varies =
            |slots: &Self, expr: &Expr| loops.iter().any(|own| slots.follows(expr, own.probe));
        let mut expr = expr.clone();
        expr.rewrite(&mut |part| {
            let is_varying =
                matches!(part.form, Form::Column(_) | Form::Call(_)) && varies(self, part);
            is_varying.then(|| self.as_key(part))?
        });
        (!varies(self, &expr)).then_some(expr)
    }

    /// The expression over the table's own columns, if it uses nothing but a row of this probe and
    /// we can evaluate it.
    pub fn over_row(&self, expr: &Expr, own: usize) -> Option<Expr> {
        let table = self.probes[own].table;
        let mut expr = expr.clone();
        expr.rewrite(&mut |part| match (&part.form, self.slot(part)?) {
            (Form::Column(_), SlotDraft::Column { probe, column }) if *probe == own => {
                Some(Expr::column(table, *column, part.kind))
            }
            _ => None,
        });
        let is_of_row = expr.columns().iter().all(|column| column.source == table);
        (is_of_row && Compiler::for_row(&expr, self.table_of(own), self.facts).0.is_known())
            .then_some(expr)
    }

    /// A key's text is that of any row which had it, and 1.0 is not printed as 1.00 is.
    pub fn may_misprint(&self, expr: &Expr) -> bool {
        expr.columns().iter().any(|column| {
            let Declared { slot, sort: SlotType { kind, .. }, .. } = &self.declared[column.index];
            let has_forms = matches!(kind, Kind::Numeric | Kind::Float4 | Kind::Float8)
                || (*kind == Kind::Char && self.sources.tables().count() > 1);
            has_forms && matches!(slot, SlotDraft::Key { .. })
        })
    }

    pub fn is_known_key(&self, expr: &Expr) -> bool {
        self.with_compiler(|compiler| compiler.compile_key(expr)).is_known()
    }

    pub fn compile(&self, expr: &Expr) -> Typed {
        self.with_compiler(|compiler| compiler.compile(expr))
    }

    fn with_compiler<T>(&self, compile: impl FnOnce(Compiler<'_>) -> T) -> T {
        let column = |Column { index, .. }| column_input(index, self.declared[index].sort.of);
        compile(Compiler { column: &column, facts: self.facts })
    }
}

fn in_case(expr: &Expr) -> (Option<LetterCase>, &Expr) {
    expr.case_change().map_or((None, expr), |(case, text)| (Some(case), text))
}

pub fn number(text: Option<&str>, of: Type) -> Expr {
    match of {
        Type::Int4 => build::literal(text, "int4", Kind::Int),
        Type::Int8 => build::literal(text, "int8", Kind::Int),
        _ => build::literal(text, "numeric", Kind::Numeric),
    }
}

pub fn case(test: Expr, then: Expr, otherwise: Expr) -> Expr {
    if test == all(Vec::new()) {
        return then;
    }
    Expr::new(Form::Case { has_subject: false }, then.kind, vec![test, then, otherwise])
}

/// Plain tests go first, as they do in the query itself, where they may guard a division.
pub fn all(mut tests: Vec<Expr>) -> Expr {
    if tests.len() == 1 {
        return tests.remove(0);
    }
    tests.sort_by_key(Expr::may_fail);
    Expr::new(Form::AllInTurn, Kind::Bool, tests)
}

pub fn any(mut tests: Vec<Expr>) -> Expr {
    if tests.len() == 1 { tests.remove(0) } else { Expr::new(Form::Or, Kind::Bool, tests) }
}
