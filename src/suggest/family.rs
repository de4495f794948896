//! Some rows of a table, each with all of its children.

use std::collections::HashMap;

use super::{
    formulas, latest,
    reader::Reader,
    references::Reference,
    sample::{Row, key_of},
    schema::{Column, Table},
};
use crate::error::Result;

const MAX_PARENTS: usize = 400;
/// With fewer, a match says too little. They may have many children each.
const MIN_PARENTS: usize = 8;
/// So many children are wanted of each table, and no more than the second are read.
const USUAL_CHILDREN: f64 = 5_000.0;
const MAX_CHILDREN: usize = 100_000;
/// A table that more than so many refer to, such as one of users, is tried with the likeliest.
const MAX_BROODS: usize = 12;
/// A table of more pages than this, with no index for it, is searched only if a name speaks for that.
const CHEAP_PAGES: u64 = 500;

pub struct Family<'t> {
    pub table: &'t Table,
    /// The first `parents` of these have their children.
    pub rows: Vec<Row>,
    pub parents: usize,
    pub broods: Vec<Brood<'t>>,
}

/// The children by one reference.
pub struct Brood<'t> {
    pub reference: &'t Reference<'t>,
    /// For each parent.
    pub children: Vec<Vec<Row>>,
}

impl<'t> Family<'t> {
    pub async fn read(
        table: &'t Table,
        sample: Vec<Row>,
        references: &'t [Reference<'t>],
        reader: &Reader<'_>,
    ) -> Result<Self> {
        let is_derivable =
            |own: &&Column| formulas::may_be_derived(table, own) || latest::may_be_derived(own);
        let derivable = Vec::from_iter(table.columns.iter().filter(is_derivable));
        let is_named = |reference: &Reference<'_>| {
            derivable.iter().any(|own| own.name.shares_word_with(&reference.child.name))
        };
        let is_worth_reading = |own: &&Reference<'_>| {
            let is_promising = derivable
                .iter()
                .any(|own| formulas::is_named_as_derived(own) || latest::is_named_as_derived(own));
            own.parent == table
                && !derivable.is_empty()
                && (!takes_a_scan(own) || is_promising || is_named(own))
                && fan_out(own) * MIN_PARENTS as f64 <= MAX_CHILDREN as f64
        };
        let mut wanted = Vec::from_iter(references.iter().filter(is_worth_reading));
        wanted.sort_by_key(|own| (!is_named(own), !own.child.name.shares_word_with(&table.name)));
        wanted.truncate(MAX_BROODS);

        let widest = wanted.iter().map(|own| fan_out(own)).fold(1.0, f64::max);
        let parents =
            ((USUAL_CHILDREN / widest) as usize).clamp(MIN_PARENTS, MAX_PARENTS).min(sample.len());
        let mut family = Self {
            table,
            rows: telling_first(sample, &derivable, parents / 2),
            parents,
            broods: Vec::new(),
        };
        for reference in wanted {
            let children = family.children_by(reference, reader).await?;
            family.broods.extend(children.map(|children| Brood { reference, children }));
        }
        Ok(family)
    }

    async fn children_by(
        &self,
        reference: &Reference<'_>,
        reader: &Reader<'_>,
    ) -> Result<Option<Vec<Vec<Row>>>> {
        let keys = self.rows[..self.parents].iter().enumerate();
        let places: HashMap<_, _> =
            keys.filter_map(|(place, row)| Some((key_of(&reference.key, row)?, place))).collect();
        let keys = Vec::from_iter(places.keys().cloned());
        let Reference { child, columns, tests, .. } = reference;
        let Some(rows) = reader.rows_with(child, columns, &keys, MAX_CHILDREN).await? else {
            return Ok(None);
        };
        let mut children = vec![Vec::new(); self.parents];
        for row in rows.into_iter().filter(|row| tests.iter().all(|test| test.passes(row))) {
            if let Some(place) = key_of(columns, &row).and_then(|key| places.get(&key).copied()) {
                children[place].push(row);
            }
        }
        Ok(Some(children))
    }
}

/// Whether the children of even one parent take a scan of a large table to find.
pub fn takes_a_scan(reference: &Reference<'_>) -> bool {
    reference.child.pages > CHEAP_PAGES && !reference.child.has_index_on(&reference.columns)
}

fn fan_out(reference: &Reference<'_>) -> f64 {
    reference.child.rows * reference.column().profile.filled_share()
        / reference.parent.rows.max(1.0)
}

/// A counter that is nearly always 0 would show in no few rows that are taken at random. So up to
/// `most` rows come first in which some column does not have its commonest value, for each in turn.
fn telling_first(mut rows: Vec<Row>, columns: &[&Column], most: usize) -> Vec<Row> {
    let mut done = 0;
    for column in columns.iter().cycle().take(most) {
        let usual = column.profile.commonest.first().map(|(text, _)| text.as_str());
        let tells = |row: &Row| column.text(row).is_some_and(|text| Some(text) != usual);
        if let Some(at) = rows[done..].iter().position(tells) {
            rows.swap(done, done + at);
            done += 1;
        }
    }
    rows
}
