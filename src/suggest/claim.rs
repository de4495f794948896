//! A rule that may be true of a database, and what it takes to be believed.

use std::collections::HashSet;

use heck::ToSnakeCase;
use serde::Serialize;

use super::{
    reader::tablesample,
    schema::{Column, Columns, Table, row_of},
};
use crate::lists::{list, unique};

/// A claim on a large table is counted on so many of its pages.
const PAGES_TO_COUNT: u64 = 40;
/// Those are other pages than the ones that have led to the claim.
const SEED: u32 = 1;
const MAX_NAME_BYTES: usize = 100;

/// In the order in which they are shown.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Counter,
    Total,
    Latest,
    Agreement,
    Reference,
    Unique,
    Row,
    AppendOnly,
}

pub struct Claim<'t> {
    pub kind: Kind,
    pub name: String,
    /// The table whose rows it is about, and their columns that it is about.
    pub table: &'t Table,
    pub columns: Columns<'t>,
    pub others: Vec<&'t Table>,
    pub description: String,
    /// Why it is believed, as what follows "because".
    pub reason: String,
    pub query: Sql,
    /// From `FROM` on, the rows that the query tests.
    pub population: Sql,
    /// The outputs by which an offending row is known.
    pub key: Columns<'t>,
    /// The condition of a `CHECK` that would do better.
    pub check: Option<String>,
    pub bar: Bar,
    /// What the rows that led to it show, if another sample would cost too much.
    pub seen: Option<Count>,
    /// Of the claims of one table that answer the same question, only the first that holds is shown.
    pub rival_of: Option<String>,
}

#[derive(Clone, Copy)]
pub struct Count {
    pub checked: u64,
    pub offending: u64,
    /// How many of the checked rows are to blame for those. One offending group may hold them all.
    pub at_fault: u64,
    pub is_of_sample: bool,
}

/// Much holds by chance, as 0 equals 0. So a claim is measured against the rows that would offend
/// if there were no such rule, as Cohen's kappa does.
#[derive(Clone, Copy)]
pub struct Bar {
    /// The share of rows that would.
    pub offending_by_chance: f64,
    /// So many at least must be expected to.
    pub least_expected: f64,
    /// Of those, at most this share may.
    pub tolerance: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    Whole,
    /// Only some pages of the claim's table, with all rows elsewhere that those need.
    Sample,
}

/// One statement, for either scope.
pub struct Sql([String; 2]);

#[derive(Serialize)]
pub struct Suggestion {
    pub name: String,
    pub kind: Kind,
    pub table: String,
    pub columns: Vec<String>,
    pub other_table: Option<String>,
    pub query: String,
    pub description: String,
    pub checked: u64,
    pub offending: u64,
    /// Those two figures are from a sample.
    pub sampled: bool,
    pub reason: String,
    /// The options of its file, but for the description.
    #[serde(skip)]
    pub options: Vec<(&'static str, String)>,
    /// A statement that would make the rule needless.
    #[serde(skip)]
    pub constraint: Option<String>,
    /// The names of its own table and of the others, without their schemas.
    #[serde(skip)]
    pub table_names: Vec<String>,
}

impl Bar {
    /// For a claim that has been weighed against chance already.
    pub const WEIGHED: Self =
        Self { offending_by_chance: 1.0, least_expected: 1.0, tolerance: 0.5 };

    /// For a claim that only names have led to.
    pub fn against(offending_by_chance: f64) -> Self {
        Self { offending_by_chance, least_expected: 10.0, tolerance: 0.1 }
    }

    pub fn is_cleared_by(self, Count { checked, at_fault, .. }: Count) -> bool {
        let expected = checked as f64 * self.offending_by_chance;
        expected >= self.least_expected && at_fault as f64 <= self.tolerance * expected
    }
}

impl Sql {
    pub fn new(write: impl Fn(Scope) -> String) -> Self {
        Self([Scope::Whole, Scope::Sample].map(write))
    }

    /// The rows `alias` of a table that meet all these tests.
    pub fn rows_of(table: &Table, alias: &str, tests: &[String]) -> Self {
        Self::new(|scope| format!("FROM {}{}", scope.subject(table, alias), clause(tests)))
    }

    pub fn within(&self, scope: Scope) -> &str {
        &self.0[scope as usize]
    }
}

impl Scope {
    /// The claim's own table, for a `FROM`.
    pub fn subject(self, table: &Table, alias: &str) -> String {
        let sample = tablesample(table, PAGES_TO_COUNT, SEED);
        format!("{} {alias}{}", table.sql, if self == Self::Sample { &sample } else { "" })
    }

    /// A table whose rows matter only if these `columns` are the `keys` of a row of the `subject`.
    pub fn related(
        self,
        (table, columns): (&Table, &[&Column]),
        alias: &str,
        (subject, keys): (&Table, &[&Column]),
    ) -> String {
        if self.subject(subject, "s") == Self::Whole.subject(subject, "s") {
            return format!("{} {alias}", table.sql);
        }
        format!(
            "(SELECT * FROM {} r WHERE {} IN (SELECT {} FROM {})) {alias}",
            table.sql,
            row_of(columns, |column| column.of("r")),
            list(keys, ", ", |key| key.of("s")),
            self.subject(subject, "s"),
        )
    }
}

/// A `WHERE` on a line of its own, unless there are no tests.
pub fn clause(tests: &[String]) -> String {
    if tests.is_empty() { String::new() } else { format!("\nWHERE {}", tests.join("\n  AND ")) }
}

/// The outputs that show a row: its key, and then these columns.
pub fn shown(table: &Table, columns: &[&Column], alias: &str) -> String {
    list(unique([&table.identifying(), columns].concat()), ", ", |column| column.of(alias))
}

/// A rule's name, which is also its file's.
pub fn name_of(table: &Table, columns: &[&Column], ending: &str) -> String {
    let columns = list(columns, " ", |column| column.name.to_string());
    let name = format!("{} {columns} {ending}", table.label()).to_snake_case();
    let name = &name[..name.floor_char_boundary(MAX_NAME_BYTES)];
    if name.is_empty() { "rule".into() } else { name.into() }
}

pub fn make_names_unique(suggestions: &mut [Suggestion]) {
    let mut taken = HashSet::new();
    for Suggestion { name, .. } in suggestions {
        let numbered = (2..).map(|number| format!("{name}_{number}"));
        let mut candidates = std::iter::once(name.clone()).chain(numbered);
        let free = candidates.find(|own| !taken.contains(own)).expect("there is no last number");
        taken.insert(free.clone());
        *name = free;
    }
}

impl<'t> Claim<'t> {
    /// What all claims have. It has yet to be given its words.
    pub fn new(
        kind: Kind,
        table: &'t Table,
        columns: Columns<'t>,
        (query, population): (Sql, Sql),
    ) -> Self {
        Self {
            kind,
            name: name_of(table, &columns, ""),
            table,
            columns,
            others: Vec::new(),
            description: String::new(),
            reason: String::new(),
            query,
            population,
            key: table.identifying(),
            check: None,
            bar: Bar::WEIGHED,
            seen: None,
            rival_of: None,
        }
    }

    /// That none of the rows `alias` which meet the guards offends.
    pub fn of_each_row(
        kind: Kind,
        (table, alias): (&'t Table, &str),
        columns: Columns<'t>,
        guards: &[String],
        offends: String,
    ) -> Self {
        let offending = Sql::rows_of(table, alias, &[guards, &[offends]].concat());
        let outputs = shown(table, &columns, alias);
        let query = Sql::new(|scope| format!("SELECT {outputs}\n{}", offending.within(scope)));
        Self::new(kind, table, columns, (query, Sql::rows_of(table, alias, guards)))
    }

    /// What its whole query reads.
    pub fn pages(&self) -> u64 {
        self.table.pages + self.others.iter().map(|other| other.pages).sum::<u64>()
    }

    pub fn into_suggestion(self, count: Count) -> Suggestion {
        let Self { table, .. } = self;
        // An option's list has no quoting, and the query's own key will do for an odd name.
        let has_plain_key = self.key.iter().all(|own| own.sql == own.name.written());
        let key = list(self.key.iter().filter(|_| has_plain_key), ", ", |own| own.sql.clone());
        let tables = std::iter::once(table).chain(self.others.iter().copied());
        Suggestion {
            name: self.name,
            kind: self.kind,
            table: table.qualified(),
            columns: self.columns.iter().map(|column| column.name.to_string()).collect(),
            other_table: self.others.first().map(|other| other.qualified()),
            query: self.query.within(Scope::Whole).into(),
            description: self.description,
            checked: count.checked,
            offending: count.offending,
            sampled: count.is_of_sample,
            reason: self.reason,
            options: Vec::from_iter((!key.is_empty()).then_some(("key", key))),
            constraint: self
                .check
                .map(|own| format!("ALTER TABLE {} ADD CHECK ({own}) NOT VALID;", table.sql)),
            table_names: tables.map(|own| own.name.to_string()).collect(),
        }
    }
}
