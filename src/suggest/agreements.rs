//! Two ways to one tenant, site or currency that give the same.
//!
//! A price or an address that a row has from its parent agrees too, until the parent's changes. So
//! only what a row belongs to is compared: a reference, or a column that is named as such.

use super::{
    claim::{Bar, Claim, Kind, Scope, Sql, clause, name_of, shown},
    references::Reference,
    schema::{Column, Table},
};

const SCOPE_WORDS: &str = "tenant org organization organisation company site workspace currency realm team project account shop store";
/// Such a reference is taken over when a row is made, and either side may change afterwards.
const PASSING_WORDS: &str =
    "address by rep agent manager assignee assigned price plan last default current";
/// A row that has more references than this is not tried for every pair of them.
const MAX_PAIRED: usize = 6;

/// `own` are the references of one table.
pub fn claims<'t>(own: &[&'t Reference<'t>], all: &'t [Reference<'t>]) -> Vec<Claim<'t>> {
    let target = |table: &Table, column: &Column| {
        all.iter()
            .find(|own| own.child == table && own.column() == column && own.type_test().is_none())
            .map(|own| own.parent)
    };
    let is_scope = |table: &Table, column: &Column| {
        let is_named =
            column.name.has(SCOPE_WORDS) && (column.name.is_id() || column.name.words().len() == 1);
        (is_named || target(table, column).is_some())
            && !column.name.has(PASSING_WORDS)
            && !table.is_key(column)
    };
    let mut claims = Vec::new();
    for (number, &first) in own.iter().enumerate() {
        let Reference { child, parent, .. } = *first;
        for column in
            parent.columns.iter().filter(|own| is_scope(parent, own) && !first.key.contains(own))
        {
            if let Some(namesake) = child.namesake(column) {
                let is_alike =
                    target(child, namesake) == target(parent, column) || !column.is_number();
                if is_alike && !first.columns.contains(&namesake) {
                    claims.push(claim(first, column, Side::Own(namesake)));
                }
                continue;
            }
            for &second in own.iter().take(MAX_PAIRED).skip(number + 1) {
                // Two rows of one table are often the same row, and then agree on everything.
                let may_be_chance =
                    [first, second].iter().any(|own| own.column().name.has(PASSING_WORDS))
                        || (second.parent == parent && !column.name.has(SCOPE_WORDS));
                let other = second
                    .parent
                    .namesake(column)
                    .filter(|own| is_scope(second.parent, own) && !may_be_chance);
                claims
                    .extend(other.map(|other| claim(first, column, Side::Through(second, other))));
            }
        }
        // The child names one of its own children, as a question does its accepted answer.
        let leads_back = |back: &&Reference<'_>| {
            back.child == parent
                && back.parent == child
                && back.columns.len() == 1
                && back.columns != first.columns
                && back.tests.is_empty()
        };
        claims.extend(
            all.iter()
                .filter(leads_back)
                .map(|back| claim(first, back.columns[0], Side::Own(back.key[0]))),
        );
    }
    claims
}

/// What a parent's column is compared with.
#[derive(Clone, Copy)]
enum Side<'t> {
    Own(&'t Column),
    /// A column of another parent.
    Through(&'t Reference<'t>, &'t Column),
}

fn claim<'t>(first: &'t Reference<'t>, column: &'t Column, side: Side<'t>) -> Claim<'t> {
    let child = first.child;
    let mut joins = format!("\nJOIN {} p ON {}", first.parent.sql, first.on("c", "p"));
    let mut guards = Vec::from_iter(first.tests.iter().map(|test| test.of("c")));
    let of_parent = |reference: &Reference<'_>, column: &Column| {
        format!(
            "the {} of its {} (by {})",
            column.name,
            reference.parent.label(),
            reference.column().name
        )
    };
    let (other, alias, columns, description) = match side {
        Side::Own(own) => {
            let description = format!("{} is {}", child.label_of(&[own]), of_parent(first, column));
            (own, "c", vec![own, first.column()], description)
        }
        Side::Through(second, other) => {
            joins += &format!("\nJOIN {} o ON {}", second.parent.sql, second.on("c", "o"));
            guards.extend(second.tests.iter().map(|test| test.of("c")));
            let description = format!(
                "in {}, {} is {}",
                child.label(),
                of_parent(first, column),
                of_parent(second, other)
            );
            (other, "o", vec![first.column(), second.column()], description)
        }
    };
    let sides = [(other, other.of(alias)), (column, column.of("p"))];
    // Where either side often has none, that is no disagreement.
    let often_null = sides.iter().filter(|(own, _)| {
        own.profile.nulls > 0
            && own.name.noun() == column.name.noun()
            && other.name.noun() == column.name.noun()
    });
    guards.extend(often_null.map(|(_, sql)| format!("{sql} IS NOT NULL")));
    let differs = if other.is_nullable || column.is_nullable { "IS DISTINCT FROM" } else { "<>" };
    let tests = [&guards[..], &[format!("{} {differs} {}", sides[0].1, sides[1].1)]].concat();
    let from = |scope: Scope| format!("FROM {}{joins}", scope.subject(child, "c"));
    let query = Sql::new(|scope| {
        let found = if alias == "o" { format!(", {} AS found", sides[0].1) } else { String::new() };
        format!(
            "SELECT {}{found}, {} AS expected\n{}{}",
            shown(child, &columns, "c"),
            sides[1].1,
            from(scope),
            clause(&tests)
        )
    });
    let population = Sql::new(|scope| from(scope) + &clause(&guards));
    let by_chance = 1.0 - column.profile.sameness.max(other.profile.sameness);
    let mut others = vec![first.parent];
    if let Side::Through(second, _) = side {
        others.push(second.parent);
    }
    Claim {
        name: name_of(child, &columns, &format!("agree on {}", column.name)),
        others,
        description,
        reason: format!(
            "they would differ in {:.0}% of rows if they were unrelated",
            100.0 * by_chance
        ),
        bar: Bar { tolerance: 0.05, ..Bar::against(by_chance) },
        ..Claim::new(Kind::Agreement, child, columns, (query, population))
    }
}
