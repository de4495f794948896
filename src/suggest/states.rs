//! The states that a table's rows can be in, and tests for them.
//!
//! A state's value is the only kind that a suggestion ever shows. So a column counts as one only if
//! its type or its name says so, or if its few values are plain words or digits that come again and again.

use super::{
    names::QUANTITY_WORDS,
    sample::Row,
    schema::{Class, Column, Table},
};
use crate::{lists::list, quote};

const STATE_WORDS: &str = "state status kind type direction side stage phase category role \
                           visibility result outcome sign reason";
const DELETED_WORDS: &str = "deleted discarded removed trashed destroyed archived";
const MAX_STATES: usize = 20;
/// The same for a column whose name does not say that it has states.
const MAX_UNNAMED_STATES: usize = 4;
const MAX_STATE_LENGTH: usize = 40;

#[derive(Clone, PartialEq)]
pub struct Test<'t> {
    pub column: &'t Column,
    /// With none, it tests for NULL.
    pub values: Vec<&'t str>,
    /// The test is true of every other row, also of one with NULL.
    pub is_negated: bool,
}

/// Its states, the commonest first. It has none unless it is a column of states.
pub fn states_of(column: &Column) -> Vec<&str> {
    let profile = &column.profile;
    let is_word = |(text, _): &(String, usize)| {
        text.len() <= MAX_STATE_LENGTH
            && text.chars().all(|c| c.is_alphabetic() || "_-: \\.".contains(c))
    };
    let is_named = is_named_as_state(column) && 2 * profile.distinct <= profile.filled;
    let has_few = profile.distinct <= MAX_UNNAMED_STATES
        && profile.commonest.iter().all(|(_, count)| *count >= 10);
    let has_states = match column.class {
        Class::Bool | Class::Enum => true,
        Class::Integer if is_named => !column.name.has("count"),
        Class::Text if is_named => profile.commonest.iter().all(is_word),
        Class::Text => {
            has_few
                && profile.commonest.iter().all(|own| is_word(own) && !own.0.contains([' ', '.']))
        }
        Class::Integer => {
            has_few
                && column.name.words().len() == 1
                && !column.name.is_id()
                && !column.name.has(QUANTITY_WORDS)
                && profile.commonest.iter().all(|(text, _)| text.len() == 1)
        }
        Class::Decimal | Class::Time | Class::Uuid => false,
    };
    let all = profile.commonest.iter().filter(|_| has_states && profile.distinct <= MAX_STATES);
    all.map(|(text, _)| text.as_str()).collect()
}

pub fn is_named_as_state(column: &Column) -> bool {
    column.class == Class::Enum || column.name.has(STATE_WORDS)
}

/// True of the rows that are not marked as deleted, if the table has such a mark.
pub fn live(table: &Table) -> Option<Test<'_>> {
    table.columns.iter().find_map(|column| {
        let is_mark = column.name.has(DELETED_WORDS) && column.name.words().len() <= 2;
        let deleted = states_of(column).into_iter().find(|own| own.eq_ignore_ascii_case("deleted"));
        match column.class {
            Class::Time if is_mark && column.is_nullable => Some(Test::null(column)),
            Class::Bool if is_mark => Some(Test::is(column, "true").negated()),
            _ => deleted.map(|state| Test::is(column, state).negated()),
        }
    })
}

/// A test for each state of each column, and for each time or id that only some rows have.
pub fn simple_tests(table: &Table) -> Vec<Test<'_>> {
    let mut tests = Vec::new();
    for column in &table.columns {
        let states = states_of(column);
        let has_nulls = column.profile.nulls > 0 && column.profile.filled > 0;
        if states.len() > 1 || has_nulls {
            tests.extend(states.into_iter().map(|state| Test::is(column, state)));
        }
        if has_nulls && (column.class == Class::Time || column.name.is_id()) {
            tests.extend([Test::null(column), Test::null(column).negated()]);
        }
    }
    tests
}

impl<'t> Test<'t> {
    pub fn is(column: &'t Column, value: &'t str) -> Self {
        Self { column, values: vec![value], is_negated: false }
    }

    pub fn null(column: &'t Column) -> Self {
        Self { column, values: Vec::new(), is_negated: false }
    }

    pub fn negated(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }

    pub fn passes(&self, row: &Row) -> bool {
        let text = self.column.text(row);
        text.map_or(self.values.is_empty(), |text| self.values.contains(&text)) != self.is_negated
    }

    /// Of the sampled rows.
    pub fn share(&self) -> f64 {
        let profile = &self.column.profile;
        let of_values = profile.commonest.iter().filter(|(text, _)| self.values.contains(&&**text));
        let count =
            if self.values.is_empty() { profile.nulls } else { of_values.map(|own| own.1).sum() };
        let share = count as f64 / (profile.filled + profile.nulls).max(1) as f64;
        if self.is_negated { 1.0 - share } else { share }
    }

    pub fn of(&self, alias: &str) -> String {
        self.written(&self.column.of(alias))
    }

    /// For people, and for a `CHECK`.
    pub fn plain(&self) -> String {
        self.written(&self.column.sql)
    }

    fn written(&self, column: &str) -> String {
        let literal = |value: &&str| match self.column.class {
            Class::Integer => (*value).to_owned(),
            _ => quote::literal(value),
        };
        let values = list(&self.values, ", ", literal);
        let not = if self.is_negated { "NOT " } else { "" };
        match (&self.values[..], self.is_negated, self.column.is_nullable) {
            ([], ..) => format!("{column} IS {not}NULL"),
            ([truth], _, true) if self.column.class == Class::Bool => {
                format!("{column} IS {not}{}", truth.to_uppercase())
            }
            ([truth], is_negated, false) if self.column.class == Class::Bool => {
                format!("{}{column}", if (*truth == "true") == is_negated { "NOT " } else { "" })
            }
            ([_], false, _) => format!("{column} = {values}"),
            ([_], true, false) => format!("{column} <> {values}"),
            ([_], true, true) => format!("{column} IS DISTINCT FROM {values}"),
            (_, true, true) => format!("({column} IN ({values})) IS NOT TRUE"),
            _ => format!("{column} {not}IN ({values})"),
        }
    }
}

/// As " where a and b", or nothing.
pub fn in_words(tests: &[Test<'_>]) -> String {
    let all = list(tests, " and ", Test::plain);
    if tests.is_empty() { all } else { format!(" where {all}") }
}
