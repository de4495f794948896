//! What a rewritten query has asked to be kept, and the columns by which it refers to that.
//!
//! ```sql
//! SELECT sku FROM line GROUP BY sku HAVING sum(quantity) FILTER (WHERE is_open) > 9
//! ```
//!
//! This has one term, `CASE WHEN is_open THEN quantity END`, and three slots: the number of rows,
//! the sum of that term, and the key.

use crate::{
    lists::intern,
    planner::plan::totals::{self, Kept, Measure, Slot, WhyNoTotals},
    query::{
        algebra::Expr,
        eval::{Compiler, Formula, Type, Typed, column_input, column_type},
        facts::{Facts, Table},
        sources::{Column, SourceId},
    },
    value::Kind,
};

pub struct Slots {
    /// The slots are the columns of this source.
    pub source: SourceId,
    pub arrangements: Vec<ArrangementDraft>,
    /// Which values of the key may be NULL.
    pub nullable: Vec<bool>,
    declared: Vec<Declared>,
}

/// A [`totals::Arrangement`] whose expressions can still be printed.
pub struct ArrangementDraft {
    pub table: SourceId,
    pub key: Vec<usize>,
    pub filter: Vec<Expr>,
    /// `None` if it keeps sums.
    pub columns: Option<Vec<usize>>,
    pub terms: Vec<(Expr, Type)>,
}

#[derive(PartialEq)]
struct Declared {
    slot: Slot,
    kind: Kind,
    of: Type,
    /// What follows `::`.
    cast: String,
}

impl Slots {
    pub fn new(
        keys: impl Iterator<Item = (SourceId, Vec<usize>)>,
        nullable: Vec<bool>,
        source: SourceId,
    ) -> Self {
        let arrangement = |(table, key)| ArrangementDraft {
            table,
            key,
            filter: Vec::new(),
            columns: None,
            terms: Vec::new(),
        };
        Self {
            source,
            arrangements: keys.map(arrangement).collect(),
            nullable,
            declared: Vec::new(),
        }
    }

    pub fn arrangement_of(&self, table: SourceId) -> Option<usize> {
        self.arrangements.iter().position(|arrangement| arrangement.table == table)
    }

    fn declare(&mut self, declared: Declared) -> Expr {
        let kind = declared.kind;
        Expr::column(self.source, intern(&mut self.declared, declared), kind)
    }

    /// The number of rows, a count or a sum. Postgres has them as `int8` or as `numeric`.
    pub fn number(&mut self, arrangement: usize, measure: Measure) -> Expr {
        let (kind, of, cast) = match measure {
            Measure::Sum(term) if self.arrangements[arrangement].terms[term].1 >= Type::Int8 => {
                (Kind::Numeric, Type::Numeric, "numeric")
            }
            _ => (Kind::Int, Type::Int8, "int8"),
        };
        self.declare(Declared {
            slot: Slot { arrangement, of: measure },
            kind,
            of,
            cast: cast.into(),
        })
    }

    /// A column of a table that keeps its row, or a column of the key.
    pub fn column(
        &mut self,
        (arrangement, index): (usize, usize),
        table: &Table,
        facts: &Facts,
    ) -> Result<Expr, WhyNoTotals> {
        let own = &mut self.arrangements[arrangement];
        let measure = match (&mut own.columns, own.key.iter().position(|&key| key == index)) {
            (Some(columns), _) => Measure::Column(intern(columns, index)),
            (None, Some(position)) => Measure::Key(position),
            (None, None) => return Err("it uses a summed table's column outside the aggregates"),
        };
        let column = &table.columns[index];
        let cast = facts.cast_to(column).ok_or("it has a type that pginvariant cannot name")?;
        let (kind, of) = (facts.kind_of_column(column), column_type(table, index, facts));
        Ok(self.declare(Declared { slot: Slot { arrangement, of: measure }, kind, of, cast }))
    }

    pub fn term(&mut self, arrangement: usize, term: Expr, of: Type) -> usize {
        intern(&mut self.arrangements[arrangement].terms, (term, of))
    }

    /// The arrangement and the position of the key's value that an expression is, if it is one.
    pub fn key_position(&self, expr: &Expr) -> Option<(usize, usize)> {
        let column = expr.as_column().filter(|column| column.source == self.source)?;
        let Slot { arrangement, of } = self.declared[column.index].slot;
        let ArrangementDraft { key, columns, .. } = &self.arrangements[arrangement];
        let position = match of {
            Measure::Key(position) => position,
            Measure::Column(at) => {
                key.iter().position(|key| columns.iter().any(|c| c[at] == *key))?
            }
            Measure::Rows | Measure::Count(_) | Measure::Sum(_) => return None,
        };
        Some((arrangement, position))
    }

    /// A key's text is that of any row which had it, and 1.0 is not printed as 1.00 is.
    pub fn may_misprint(&self, expr: &Expr) -> bool {
        expr.columns().iter().any(|column| {
            let Declared { slot, kind, .. } = &self.declared[column.index];
            let has_forms = matches!(kind, Kind::Numeric | Kind::Float4 | Kind::Float8)
                || (*kind == Kind::Char && self.arrangements.len() > 1);
            has_forms && matches!(slot.of, Measure::Key(_))
        })
    }

    pub fn compile(&self, expr: &Expr, facts: &Facts) -> Typed {
        let column = |Column { index, .. }| column_input(index, self.declared[index].of);
        Compiler { column: &column, facts }.compile(expr)
    }

    pub fn casts(&self) -> Vec<String> {
        self.declared.iter().map(|declared| declared.cast.clone()).collect()
    }

    pub fn list(&self) -> Vec<Slot> {
        self.declared.iter().map(|declared| declared.slot).collect()
    }
}

impl ArrangementDraft {
    pub fn finish(&self, description: String, table: &Table, facts: &Facts) -> totals::Arrangement {
        let compile = |expr| Compiler::for_row(expr, table, facts).0;
        let terms = self.terms.iter().map(|(term, _)| compile(term));
        totals::Arrangement {
            key: self.key.clone(),
            filter: Formula::All(self.filter.iter().map(compile).collect()),
            kept: self.columns.clone().map_or_else(|| Kept::Sums(terms.collect()), Kept::Row),
            description,
        }
    }
}
