//! Values that do not repeat, though no index keeps them from it.
//!
//! Few rows make anything unique. So a value that is unique in all must have a name that says it
//! should be, and one that is unique for each parent must repeat often enough among all rows.

use super::{
    claim::{Bar, Claim, Kind, Sql, clause, name_of},
    references::Reference,
    schema::{Class, Column, Columns, Table},
    states::{self, Test, in_words, states_of},
};
use crate::lists::list;

const ADDRESS_WORDS: &str = "email username login handle";
const NAMING_WORDS: &str = "slug sku isbn iban barcode ean vin permalink subdomain";
const NUMBER_WORDS: &str = "number no nr num code reference serial";
const PLACE_WORDS: &str = "position seat line sequence seq version revision";
const TENANT_WORDS: &str = "tenant org organization organisation company site workspace shop store";
const CHOSEN_WORDS: &str = "default primary main current active preferred";
const END_WORDS: &str =
    "end ended ends until closed return returned revoked finished stopped released to";
/// A named value is believed from so many rows.
const ENOUGH_ROWS: f64 = 50.0;

/// `own` are the table's references.
pub fn claims<'t>(table: &'t Table, own: &[&'t Reference<'t>], tables: &[Table]) -> Vec<Claim<'t>> {
    let own = Vec::from_iter(own.iter().copied().filter(|own| own.type_test().is_none()));
    let is_reference = |column: &Column| own.iter().any(|own| own.column() == column);
    let tenant = table
        .columns
        .iter()
        .find(|own| own.name.has(TENANT_WORDS) && own.name.is_id() && !table.is_key(own));
    let mut claims = Vec::new();
    for column in
        table.columns.iter().filter(|own| !is_reference(own) && !table.is_in_unique_index(own))
    {
        let is_named = is_name_of_row(table, column, tables);
        let repeats = column.profile.distinct < column.profile.filled * 9 / 10;
        if is_named && (tenant.is_some() || !repeats) {
            let claim = claim(table, tenant.into_iter().chain([column]).collect(), Vec::new());
            claims.push(Claim {
                reason: "its name says so, and it hardly ever repeats".into(),
                bar: Bar { offending_by_chance: 1.0, least_expected: ENOUGH_ROWS, tolerance: 0.03 },
                rival_of: Some(format!("unique {}", column.name)),
                ..claim
            });
        }
        let is_place = column.class == Class::Integer
            && (column.name.ends_in(NUMBER_WORDS) || column.name.ends_in(PLACE_WORDS));
        if (is_named || is_place) && repeats && !column.name.has("lock") {
            claims.extend(own.iter().map(|parent| Claim {
                rival_of: Some(format!("unique {}", column.name)),
                ..for_each(parent, Some(column), Vec::new())
            }));
        }
    }
    for test in table.columns.iter().filter_map(chosen) {
        claims.extend(own.iter().map(|parent| for_each(parent, None, vec![test.clone()])));
    }
    if let [first, second] = own[..]
        && table
            .columns
            .iter()
            .all(|own| is_reference(own) || table.is_key(own) || own.class == Class::Time)
    {
        claims.push(for_each(first, Some(second.column()), Vec::new()));
    }
    claims.retain(|claim| {
        !table.constrains(&claim.key)
            && claim.bar.offending_by_chance * table.rows >= claim.bar.least_expected
    });
    claims
}

/// Another table's slug or number is a copy, and may be unique only because there is one for each.
fn is_name_of_row(table: &Table, column: &Column, tables: &[Table]) -> bool {
    let name = &column.name;
    let is_its_own = name.words().len() == 1 || name.shares_word_with(&table.name);
    let is_copy = || {
        tables.iter().any(|other| {
            other != table
                && other.namesake(column).is_some_and(|own| other.is_key(own))
                && name.is("sku isbn iban barcode ean vin")
        })
    };
    match column.class {
        Class::Text if name.has(ADDRESS_WORDS) => {
            table.name.is_of_people() && (is_its_own || name.ends_in("address"))
        }
        Class::Text if name.ends_in(NAMING_WORDS) => is_its_own && !is_copy(),
        Class::Text | Class::Integer => {
            (name.ends_in(NUMBER_WORDS)
                && (is_its_own || name.has("serial"))
                && !table.name.has("address phone"))
                || name.has("idempotency")
        }
        Class::Uuid => name.is("uuid guid uid") || name.has("public idempotency"),
        _ => false,
    }
}

/// True of the one row of its family that is the default, or is still open.
fn chosen(column: &Column) -> Option<Test<'_>> {
    let is_open = |state: &&str| ["open", "active", "current"].contains(&&*state.to_lowercase());
    match column.class {
        Class::Bool => column.name.has(CHOSEN_WORDS).then(|| Test::is(column, "true")),
        Class::Time => {
            (column.name.has(END_WORDS) && column.profile.nulls > 0).then(|| Test::null(column))
        }
        _ => states_of(column).into_iter().find(is_open).map(|state| Test::is(column, state)),
    }
}

/// No two children of one parent meet the tests and have the same value.
fn for_each<'t>(
    parent: &'t Reference<'t>,
    value: Option<&'t Column>,
    tests: Vec<Test<'t>>,
) -> Claim<'t> {
    let table = parent.child;
    let rows = table.rows
        * parent.column().profile.filled_share()
        * tests.iter().map(Test::share).product::<f64>();
    let kinship = parent.column().profile.sameness.min(1.0 / parent.parent.rows.max(1.0)).max(0.0);
    let others_alike = rows * kinship * value.map_or(1.0, |own| own.profile.sameness);
    // The share of rows that are not the first of their group, if they fall as Poisson says.
    let by_chance = 1.0 + (-others_alike).exp_m1() / others_alike;
    let columns = parent.columns.iter().copied().chain(value).collect();
    Claim {
        reason: format!("by chance, {:.0} of them would repeat", by_chance * rows),
        bar: Bar { least_expected: 6.0, tolerance: 0.05, ..Bar::against(by_chance) },
        ..claim(table, columns, tests)
    }
}

fn claim<'t>(table: &'t Table, key: Columns<'t>, mut tests: Vec<Test<'t>>) -> Claim<'t> {
    let name = name_of(
        table,
        &[&key[..], &Vec::from_iter(tests.iter().map(|own| own.column))].concat(),
        "unique",
    );
    let columns = key.iter().copied().chain(tests.iter().map(|own| own.column)).collect();
    tests.extend(
        states::live(table).filter(|live| tests.iter().all(|own| own.column != live.column)),
    );
    let description = format!("{} is unique{}", table.label_of(&key), in_words(&tests));
    let blank =
        key.iter().filter(|own| own.profile.commonest.iter().any(|(text, _)| text.is_empty()));
    let mut guards = Vec::from_iter(
        key.iter().filter(|own| own.is_nullable).map(|own| own.of("t") + " IS NOT NULL"),
    );
    guards.extend(
        blank.map(|own| own.of("t") + " <> ''").chain(tests.iter().map(|test| test.of("t"))),
    );
    let value = |column: &&Column| match column.class == Class::Text && column.name.has("email") {
        true => format!("lower({})", column.of("t")),
        false => column.of("t"),
    };
    let outputs = list(&key, ", ", |own| {
        if value(own) == own.of("t") {
            own.of("t")
        } else {
            format!("{} AS {}", value(own), own.sql)
        }
    });
    let query = Sql::new(|scope| {
        format!(
            "SELECT {outputs}, count(*) AS copies\nFROM {}{}\nGROUP BY {}\nHAVING count(*) > 1",
            scope.related((table, &key), "t", (table, &key)),
            clause(&guards),
            list(&key, ", ", value)
        )
    });
    let population = Sql::rows_of(table, "t", &guards);
    Claim {
        name,
        description,
        key,
        ..Claim::new(Kind::Unique, table, columns, (query, population))
    }
}
