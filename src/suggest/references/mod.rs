//! Columns that name a row of another table, or of their own.
//!
//! Serial ids contain each other, so that one column's values are all in another proves little. A
//! parent is chosen by its name, and must then have nearly all of a sample of the values. Only keys
//! that are too sparse to be hit by chance need no name.

mod parents;

use self::parents::{Candidate, Fit};
use super::{
    claim::{Bar, Claim, Kind, name_of},
    reader::Reader,
    sample::{ONE, Row, amount},
    schema::{Class, Column, Columns, Table},
    states::{self, Test, in_words},
};
use crate::{error::Result, lists::list};

const KEYS_TO_TRY: usize = 200;
/// With no name to go by, a few values rule most tables out.
const KEYS_TO_TRY_FIRST: usize = 5;
/// What people store for "none" in place of NULL.
const PLACEHOLDERS: [&str; 4] = ["0", "-1", "", "00000000-0000-0000-0000-000000000000"];
/// For keys with no name to go by: the chance of finding them all by luck must be below this.
const MAX_LUCK: f64 = 1e-6;
const ENOUGH_LEADING_BACK: usize = 8;

#[derive(Clone)]
pub struct Reference<'t> {
    pub child: &'t Table,
    pub columns: Columns<'t>,
    /// Only the child's rows that meet these refer to that parent.
    pub tests: Vec<Test<'t>>,
    pub parent: &'t Table,
    pub key: Columns<'t>,
    /// Why it is believed. `None` if a validated foreign key says so.
    reason: Option<String>,
}

/// Those that are declared, and those that are found.
pub async fn of_table<'t>(
    table: &'t Table,
    tables: &'t [Table],
    reader: &Reader<'_>,
) -> Result<Vec<Reference<'t>>> {
    let mut found = Vec::from_iter(table.foreign_keys.iter().filter_map(|own| {
        let parent = tables.iter().find(|other| other.oid == own.parent)?;
        let reason = (!own.is_valid).then(|| "a foreign key says so, but is NOT VALID".into());
        let (columns, key) = (table.numbered(&own.columns)?, parent.numbered(&own.parent_columns)?);
        Some(Reference { child: table, columns, tests: Vec::new(), parent, key, reason })
    }));
    let is_declared = |column: &Column| {
        table
            .foreign_keys
            .iter()
            .any(|key| table.numbered(&key.columns).is_some_and(|own| own.last() == Some(&column)))
    };
    for column in table
        .columns
        .iter()
        .filter(|own| own.profile.filled > 0 && !own.is_generated && !is_declared(own))
    {
        let types = parents::by_type(table, column, tables);
        if types.is_empty() {
            found.extend(best(table, &[], parents::by_name(table, column, tables), reader).await?);
        }
        for (test, candidates) in types {
            found.extend(best(table, &[test], candidates, reader).await?);
        }
    }
    Ok(found)
}

/// Ids that no name explains, and that pick one of their row's own children, as a question's best
/// answer does. Those children lead back to the very row, which serial ids do not by chance.
pub async fn to_own_children<'t>(
    known: &[Reference<'t>],
    reader: &Reader<'_>,
) -> Result<Vec<Reference<'t>>> {
    let mut found: Vec<Reference<'t>> = Vec::new();
    for Reference { child, columns, parent: table, key, .. } in
        known.iter().filter(|own| own.type_test().is_none())
    {
        let [child_key] = child.identifying()[..] else { continue };
        for column in table.columns.iter().filter(|own| own.name.is_id() && !table.is_key(own)) {
            let is_explained = known
                .iter()
                .chain(&found)
                .any(|own| own.child == *table && own.columns.contains(&column));
            if is_explained
                || columns.contains(&child_key)
                || column.class != child_key.class
                || column.profile.distinct < ENOUGH_LEADING_BACK
            {
                continue;
            }
            let pairs =
                reader.keys(table, &[&key[..], &[column]].concat(), "true", KEYS_TO_TRY).await?;
            let in_child = [&columns[..], &[child_key]].concat();
            let hits = reader.finds(child, &in_child, &texts_of(&pairs)).await?.unwrap_or_default();
            let hits = hits.into_iter().filter(|is_found| *is_found).count();
            // Rows that were made in step, one for one, have the same ids on both sides.
            let is_in_step = pairs.iter().all(|pair| pair[0] == pair[pair.len() - 1]);
            if hits >= ENOUGH_LEADING_BACK && hits * 10 >= pairs.len() * 9 && !is_in_step {
                found.push(Reference {
                    child: table,
                    columns: vec![column],
                    tests: Vec::new(),
                    parent: child,
                    key: vec![child_key],
                    reason: Some(format!(
                        "{hits} of {} values that were tried name a row of {} that leads back",
                        pairs.len(),
                        child.label()
                    )),
                });
            }
        }
    }
    Ok(found)
}

/// A table that only adds to another, as one of statistics does, has that one's children for its own.
pub fn to_side_tables<'t>(known: &[Reference<'t>]) -> Vec<Reference<'t>> {
    let mut found = Vec::new();
    for side in known.iter().filter(|own| {
        own.tests.is_empty()
            && own.child != own.parent
            && own.child.keys().any(|key| key == own.columns)
    }) {
        let of_main = known.iter().filter(|own| {
            own.parent == side.parent && own.key == side.key && own.child != side.child
        });
        found.extend(of_main.map(|own| Reference {
            parent: side.child,
            key: side.columns.clone(),
            ..own.clone()
        }));
    }
    found
}

fn texts_of(keys: &[Row]) -> Vec<Vec<&str>> {
    keys.iter().map(|key| key.iter().flatten().map(|own| &**own).collect()).collect()
}

/// The candidates come in the order of their fit. Of several that fit alike and have the keys, the
/// smallest is the least likely to have them by chance.
async fn best<'t>(
    table: &'t Table,
    tests: &[Test<'t>],
    candidates: Vec<Candidate<'t>>,
    reader: &Reader<'_>,
) -> Result<Option<Reference<'t>>> {
    let test = list(tests, "", |test| test.of("t") + " AND ") + "true";
    let mut sampled: Option<(Columns<'t>, Vec<Row>)> = None;
    for alike in candidates.chunk_by(|a, b| a.fit == b.fit) {
        let mut passed = Vec::new();
        for candidate in alike {
            if sampled.as_ref().is_none_or(|(columns, _)| *columns != candidate.columns) {
                let keys = reader.keys(table, &candidate.columns, &test, KEYS_TO_TRY).await?;
                sampled = Some((candidate.columns.clone(), keys));
            }
            let keys = texts_of(sampled.as_ref().map_or(&[], |(_, keys)| keys));
            passed.extend(try_parent(table, candidate, &keys, reader).await?);
        }
        passed
            .sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.parent.rows.total_cmp(&b.1.parent.rows)));
        if let Some((_, mut reference)) = passed.into_iter().next() {
            reference.tests.extend_from_slice(tests);
            return Ok(Some(reference));
        }
    }
    Ok(None)
}

/// Also gives the share of the keys that the parent has, roughly.
async fn try_parent<'t>(
    child: &'t Table,
    Candidate { parent, key, columns, fit }: &Candidate<'t>,
    keys: &[Vec<&str>],
    reader: &Reader<'_>,
) -> Result<Option<(f64, Reference<'t>)>> {
    let (column, parent_column) = (columns[columns.len() - 1], key[key.len() - 1]);
    if keys.is_empty() {
        return Ok(None);
    }
    if *fit == Fit::None {
        let first = reader.finds(parent, key, &keys[..keys.len().min(KEYS_TO_TRY_FIRST)]).await?;
        if first.is_none_or(|found| found.iter().filter(|own| !**own).count() > 1) {
            return Ok(None);
        }
    }
    let Some(found) = reader.finds(parent, key, keys).await? else { return Ok(None) };
    let values = || keys.iter().map(|key| key[key.len() - 1]).zip(&found);
    let hits = Vec::from_iter(values().filter(|(_, is_found)| **is_found).map(|(value, _)| value));
    // One that is not in the profile is too rare to be the application's habit.
    let is_common =
        |(text, count): &&(String, usize)| *count > 1 && PLACEHOLDERS.contains(&&**text);
    let mut placeholder =
        column.profile.commonest.iter().find(is_common).map(|(text, _)| text.as_str());
    if let Some(value) = placeholder.filter(|_| key.len() == 1) {
        let is_a_row = reader.finds(parent, key, &[vec![value]]).await?.is_some_and(|own| own[0]);
        placeholder = placeholder.filter(|_| !is_a_row);
    }
    let tried = values().filter(|(value, _)| Some(*value) != placeholder).count();
    let share = hits.len() as f64 / tried.max(1) as f64;
    let is_beyond_luck = luck(parent, parent_column).powi(hits.len() as i32) < MAX_LUCK;
    let is_believed = match fit {
        Fit::Exact | Fit::Qualified => {
            share >= 0.8 || (share >= 0.5 && parent_column.class == Class::Uuid)
        }
        Fit::Role => share >= 0.9,
        Fit::Loose => share >= 0.95 && (is_beyond_luck || spans(&hits, parent_column)),
        Fit::None if parent_column.is_number() => {
            share >= 0.99 && is_beyond_luck && spans(&hits, parent_column)
        }
        Fit::None => share >= 0.8 && is_beyond_luck,
    };
    let why = match fit {
        Fit::None => "the keys are too sparse to be hit by chance",
        _ => "its name says so",
    };
    let reference = Reference {
        child,
        columns: columns.clone(),
        tests: Vec::from_iter(placeholder.map(|value| Test::is(column, value).negated())),
        parent,
        key: key.clone(),
        reason: Some(format!(
            "{why}, and {} has {} of {tried} values that were tried",
            parent.label(),
            hits.len()
        )),
    };
    Ok(is_believed.then(|| ((share * 20.0).round(), reference)))
}

/// The chance that a value of the right range is a key.
fn luck(table: &Table, key: &Column) -> f64 {
    match (key.class, key.profile.range) {
        (_, Some((least, most))) => (table.rows / ((most - least) / ONE + 1) as f64).min(1.0),
        (Class::Uuid, _) => 0.0,
        _ => 0.01,
    }
}

/// Whether the values are spread over much of the key's range, and are not only its first few.
fn spans(values: &[&str], key: &Column) -> bool {
    let amounts = || values.iter().filter_map(|text| amount(text));
    let own = amounts().min().zip(amounts().max());
    own.zip(key.profile.range)
        .is_some_and(|(own, all)| 2 * (own.1 - own.0) >= all.1 - all.0 && values.len() > 2)
}

impl Reference<'_> {
    /// What joins a row of the child to its parent's.
    pub fn on(&self, child: &str, parent: &str) -> String {
        let pairs = self.key.iter().zip(&self.columns);
        list(pairs, " AND ", |(key, column)| format!("{} = {}", key.of(parent), column.of(child)))
    }

    /// True of the rows of the child that refer to any row.
    pub fn guards(&self, child: &str) -> Vec<String> {
        let nullable = self.columns.iter().filter(|column| column.is_nullable);
        let tests = self.tests.iter().map(|test| test.of(child));
        nullable.map(|column| column.of(child) + " IS NOT NULL").chain(tests).collect()
    }

    /// The column that tells it from the child's other references.
    pub fn column(&self) -> &Column {
        self.columns[self.columns.len() - 1]
    }

    /// For a reference by a type and an id, that type.
    pub fn type_test(&self) -> Option<&Test<'_>> {
        self.tests.iter().find(|test| test.column != self.column())
    }
}

pub fn claims<'t>(references: &[&'t Reference<'t>]) -> Vec<Claim<'t>> {
    references.iter().flat_map(|own| [has_parent(own), has_live_parent(own)]).flatten().collect()
}

fn has_parent<'t>(reference: &'t Reference<'t>) -> Option<Claim<'t>> {
    let Reference { child, columns, parent, key, reason, .. } = reference;
    let lacks =
        format!("NOT EXISTS (SELECT FROM {} p WHERE {})", parent.sql, reference.on("c", "p"));
    let claim = about(reference, reference.guards("c"), lacks);
    let of_type = Vec::from_iter(reference.type_test().cloned());
    Some(Claim {
        name: name_of(child, columns, &format!("in {}", parent.name)),
        description: format!(
            "{} refers to {}{}",
            child.label_of(columns),
            parent.label_of(key),
            in_words(&of_type)
        ),
        reason: reason.clone()?,
        ..claim
    })
}

fn has_live_parent<'t>(reference: &'t Reference<'t>) -> Option<Claim<'t>> {
    let Reference { child, columns, parent, .. } = reference;
    let deleted = states::live(parent)?.negated();
    let is_deleted = format!(
        "EXISTS (SELECT FROM {} p WHERE {} AND {})",
        parent.sql,
        reference.on("c", "p"),
        deleted.of("p")
    );
    let own_mark = states::live(child);
    let guards = reference.guards("c").into_iter().chain(own_mark.iter().map(|own| own.of("c")));
    // Rows come in families, so it is the number of deleted parents that makes it more than luck.
    let families = child
        .rows
        .min(parent.rows)
        .min(reference.column().profile.distinct as f64 * (child.rows / 1e3).max(1.0));
    (families * deleted.share() >= 5.0).then(|| Claim {
        name: name_of(child, columns, &format!("in live {}", parent.name)),
        description: format!(
            "{} refers to no row of {} that is marked by {}{}",
            child.label_of(columns),
            parent.label(),
            deleted.column.name,
            in_words(own_mark.as_slice())
        ),
        reason: format!(
            "{:.0}% of {} are so marked, and hardly any is referred to",
            100.0 * deleted.share(),
            parent.label()
        ),
        bar: Bar { tolerance: 0.2, ..Bar::against(deleted.share()) },
        ..about(reference, guards.collect(), is_deleted)
    })
}

fn about<'t>(reference: &'t Reference<'t>, guards: Vec<String>, offends: String) -> Claim<'t> {
    let Reference { child, columns, parent, .. } = reference;
    let claim =
        Claim::of_each_row(Kind::Reference, (child, "c"), columns.clone(), &guards, offends);
    Claim { others: vec![parent], ..claim }
}
