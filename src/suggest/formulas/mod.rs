//! Columns that are sums: of their row's children, of the row's other columns, or of both.
//!
//! ```text
//! comment_count = count(comments where deleted_at IS NULL)
//! score         = count(votes where kind = 'up') - count(votes where kind = 'down')
//! total         = sum(price * quantity of lines) + shipping - discount
//! gross         = net + tax
//! ```
//!
//! All of these are a few [`Term`]s with signs. `search.rs` finds the sum that fits a column best,
//! and `belief.rs` says whether that is more than chance.

mod belief;
mod search;
mod terms;
mod write;

use std::cell::LazyCell;

use self::{
    belief::Belief,
    search::Search,
    terms::{Source, Term},
};
use super::{
    claim::Claim,
    family::Family,
    sample::Amount,
    schema::{Column, Table},
};

const DERIVED_WORDS: &str = "count total subtotal sum balance amount score num n nb cnt tally stock paid due \
                             refunded spent ytd sold remaining left available outstanding hand reserved gross used points";
/// Such a column is set by someone, and equals a sum only for as long as that is at its limit.
const LIMIT_WORDS: &str = "capacity max maximum min minimum limit quota budget target goal threshold allowance cap size seats";
/// No more of a table's columns are tried, those with telling names first.
const MAX_TARGETS: usize = 16;

/// Each term with whether it is subtracted.
#[derive(Clone, Default)]
pub struct Formula<'t>(Vec<(bool, Term<'t>)>);

pub fn is_named_as_derived(column: &Column) -> bool {
    column.is_number() && column.name.has(DERIVED_WORDS)
}

pub fn may_be_derived(table: &Table, column: &Column) -> bool {
    let is_limit = column.name.has(LIMIT_WORDS)
        && !column.name.has("sold taken booked reserved used left remaining available count");
    let varies = column.profile.distinct > 1 || column.name.has("count");
    table.is_amount(column) && !column.is_generated && !is_limit && varies
}

pub fn claims<'t>(family: &Family<'t>) -> Vec<Claim<'t>> {
    let mut targets =
        Vec::from_iter(family.table.columns.iter().filter(|own| may_be_derived(family.table, own)));
    targets.sort_by_key(|own| !is_named_as_derived(own));
    targets.truncate(MAX_TARGETS);
    let mut claims = Vec::new();
    let children_alone = LazyCell::new(|| Search::over_children(family).without_own_columns());
    for search in [Search::within_rows(family), Search::over_children(family)] {
        let believed = |&target: &&'t Column| {
            let believe = |formula| Belief::in_formula(family, target, formula, search.rows());
            let best = search.best_for(target)?;
            // A column that is worked out from a wrong total is wrong alike. A formula with that column
            // then fits every row, and would hide the total's own, which has the broken rows.
            let is_mixed = (1..best.0.len()).contains(&best.aggregates().count());
            let plain = is_mixed.then(|| children_alone.best_for(target)).flatten();
            let is_another =
                |own: &Formula<'t>| own.terms().any(|term| best.terms().all(|other| other != term));
            plain.filter(is_another).and_then(believe).or_else(|| believe(best))
        };
        let mut beliefs = Vec::from_iter(targets.iter().filter_map(believed));
        beliefs.sort_by(|a, b| a.awkwardness(family).total_cmp(&b.awkwardness(family)));
        // One relation can be solved for any of its columns, and is shown once.
        let mut shown: Vec<Belief<'t>> = Vec::new();
        for belief in beliefs {
            if shown.iter().all(|earlier| !earlier.says_the_same_as(&belief)) {
                shown.push(belief);
            }
        }
        let is_checked = |own: &Belief<'_>| {
            own.formula.aggregates().next().is_none() && family.table.has_check_on(&own.columns())
        };
        claims.extend(
            shown.iter().filter(|own| !is_checked(own)).map(|belief| write::claim(family, belief)),
        );
    }
    claims
}

impl<'t> Formula<'t> {
    fn terms(&self) -> impl Iterator<Item = &Term<'t>> {
        self.0.iter().map(|(_, term)| term)
    }

    fn aggregates(&self) -> impl Iterator<Item = &Term<'t>> {
        self.terms().filter(|term| term.source != Source::Own)
    }

    fn value(&self, family: &Family<'_>, row: usize) -> Amount {
        let signed = |(is_less, term): &(bool, Term<'_>)| {
            if *is_less { -term.value(family, row) } else { term.value(family, row) }
        };
        self.0.iter().map(signed).sum()
    }

    /// In the number of rows that it must explain to be worth that.
    fn complexity(&self, family: &Family<'_>, target: &Column) -> f64 {
        self.terms().map(|term| term.complexity() - term.kinship(family, target)).sum()
    }
}
