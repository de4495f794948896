//! Finds rules that a database seems to keep, from its names and from samples of its rows.
//!
//! ```text
//! the catalog ─▶ a profile of each table ─▶ references ─▶ claims of each kind ─▶ Postgres counts ─▶ suggestions
//! ```
//!
//! Names say where to look, and the data says what is believed. A [`Claim`] is shown only if it
//! holds far more often than chance would have it. Postgres counts that, by running its very query.
//! Rows are in memory for one table and its children at a time.

mod agreements;
mod append_only;
mod claim;
mod family;
mod files;
mod formulas;
mod latest;
mod names;
mod reader;
mod references;
mod rows;
mod sample;
mod schema;
mod states;
mod uniques;

use std::{collections::HashSet, time::Duration};

use self::{
    claim::{Claim, Scope},
    family::Family,
    reader::Reader,
    references::Reference,
    schema::Table,
};
pub use self::{
    claim::{Kind, Suggestion},
    files::Folder,
};
use crate::{error::Result, postgres::connect::Connection, terminal::Progress};

/// Claims on large tables are counted again in full until so many pages have been read for that.
const PAGES_FOR_FULL_COUNTS: u64 = 50_000;
/// No such count reads more, so that it is over in a few seconds.
const PAGES_FOR_ONE_COUNT: u64 = 30_000;

pub struct Findings {
    /// Those that are broken come first.
    pub suggestions: Vec<Suggestion>,
    pub tables_read: usize,
    /// Each table that could not be read, or not in full, with the reason.
    pub unread: Vec<(String, String)>,
}

/// `schemas` is empty for all of them.
pub async fn survey(db: &Connection, schemas: &[String], timeout: Duration) -> Result<Findings> {
    let reader = Reader::new(db, timeout);
    let all = schema::load(db, schemas).await?;
    let mut progress = Progress::new(3 * all.len());
    let mut tables = Vec::new();
    for mut table in all {
        progress.next(&format!("sampling {}", table.label()));
        if reader.profile(&mut table).await? {
            tables.push(table);
        }
    }
    let mut references = Vec::new();
    for table in &tables {
        progress.next(&format!("references of {}", table.label()));
        references.extend(references::of_table(table, &tables, &reader).await?);
    }
    references.extend(references::to_own_children(&references, &reader).await?);
    let kinships = [&references[..], &references::to_side_tables(&references)].concat();
    let mut found = Vec::new();
    for table in &tables {
        progress.next(&format!("rules of {}", table.label()));
        let mut settled = HashSet::new();
        for claim in claims_about(table, &tables, &references, &kinships, &reader).await? {
            if claim.rival_of.as_ref().is_some_and(|question| settled.contains(question)) {
                continue;
            }
            let count = match claim.seen {
                None => reader.count(&claim, Scope::Sample).await?,
                seen => seen,
            };
            if let Some(count) = count
                && claim.bar.is_cleared_by(count)
            {
                settled.extend(claim.rival_of.clone());
                found.push((claim, count));
            }
        }
    }
    drop(progress);

    found.sort_by_key(|(claim, count)| (count.offending == 0, claim.kind, claim.pages()));
    let mut progress = Progress::new(found.len());
    let mut pages_left = PAGES_FOR_FULL_COUNTS;
    let mut suggestions = Vec::new();
    for (claim, mut count) in found {
        progress.next(&format!("counting {}", claim.name));
        if count.is_of_sample && claim.pages() <= pages_left.min(PAGES_FOR_ONE_COUNT) {
            pages_left -= claim.pages();
            count = reader.count(&claim, Scope::Whole).await?.unwrap_or(count);
        }
        if claim.bar.is_cleared_by(count) {
            suggestions.push(claim.into_suggestion(count));
        }
    }
    suggestions.extend(append_only::suggestions(&tables));
    suggestions.sort_by_cached_key(|own| (own.offending == 0, own.kind, own.name.clone()));
    claim::make_names_unique(&mut suggestions);
    Ok(Findings { suggestions, tables_read: tables.len(), unread: reader.into_unread() })
}

/// `kinships` are all the ways in which one table's rows are the children of another's.
async fn claims_about<'t>(
    table: &'t Table,
    tables: &'t [Table],
    references: &'t [Reference<'t>],
    kinships: &'t [Reference<'t>],
    reader: &Reader<'_>,
) -> Result<Vec<Claim<'t>>> {
    let own = Vec::from_iter(references.iter().filter(|own| own.child == table));
    let mut claims = references::claims(&own);
    claims.extend(agreements::claims(&own, references));
    claims.extend(uniques::claims(table, &own, tables));
    let Some(sample) = reader.sample(table, sample::ROWS_TO_MINE).await? else { return Ok(claims) };
    claims.extend(rows::claims(table, &sample));
    let family = Family::read(table, sample, kinships, reader).await?;
    claims.extend(formulas::claims(&family));
    claims.extend(latest::claims(&family));
    Ok(claims)
}
