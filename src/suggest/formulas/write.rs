//! A formula as a rule: safe for NULL, and with both sides in its rows.
//!
//! Children are summed in a join to their groups, which needs no index to be read once in full.

use super::{
    belief::Belief,
    terms::{Measure, Rounding, Source, Term},
};
use crate::{
    lists::{list, unique},
    suggest::{
        claim::{Claim, Count, Kind, Scope, Sql, clause, name_of, shown},
        family::{Family, takes_a_scan},
        schema::{Class, Column},
        states::in_words,
    },
};

pub fn claim<'t>(family: &Family<'t>, belief: &Belief<'t>) -> Claim<'t> {
    let Belief { target, formula, guards, rows, right, right_by_chance } = belief;
    let table = family.table;
    let broods = unique(formula.terms().filter_map(|term| match term.source {
        Source::Brood(place) => Some(place),
        Source::Own => None,
    }));
    let alias = |place: usize| if place == broods[0] { "c" } else { "d" };
    let output = |number: usize| {
        if formula.aggregates().count() == 1 {
            "value".into()
        } else {
            format!("value_{}", number + 1)
        }
    };
    let sum = |term: &dyn Fn(usize, &Term<'_>) -> String| {
        list(formula.0.iter().enumerate(), "", |(number, (is_less, own))| {
            let sign = [["", "-"], [" + ", " - "]][usize::from(number > 0)][usize::from(*is_less)];
            format!("{sign}{}", term(number, own))
        })
    };
    let expected = sum(&|number, term| match term.source {
        Source::Own => product(&term.measure, &|column| or_zero(column, column.of("p"))),
        Source::Brood(place) => format!("coalesce({}.{}, 0)", alias(place), output(number)),
    });
    let join = |place: usize, scope: Scope| {
        let (reference, alias) = (family.broods[place].reference, alias(place));
        let own =
            formula.terms().enumerate().filter(|(_, term)| term.source == Source::Brood(place));
        let keys = list(&reference.columns, ", ", |column| column.of(alias));
        format!(
            "\nLEFT JOIN (\n  SELECT {keys}, {}\n  FROM {}{} GROUP BY {keys}\n) {alias} ON {}",
            list(own, ", ", |(number, term)| format!(
                "{} AS {}",
                aggregate(term, alias),
                output(number)
            )),
            scope.related((reference.child, &reference.columns), alias, (table, &reference.key)),
            list(reference.type_test(), "", |test| format!(" WHERE {}", test.of(alias))),
            reference.on(alias, "p"),
        )
    };
    let guard_sql = Vec::from_iter(guards.iter().map(|guard| guard.of("p")));
    let is_never_null = guards.iter().any(|guard| guard.column == *target);
    let stored = if is_never_null { target.of("p") } else { or_zero(target, target.of("p")) };
    let tests = [&guard_sql[..], &[format!("{stored} <> {expected}")]].concat();
    let query = Sql::new(|scope| {
        format!(
            "SELECT {}, {expected} AS expected\nFROM {}{}{}",
            shown(table, &[target], "p"),
            scope.subject(table, "p"),
            list(&broods, "", |&place| join(place, scope)),
            clause(&tests)
        )
    });

    let is_count = formula.aggregates().all(|term| term.measure.factors.is_empty());
    let kind = match (broods.is_empty(), is_count) {
        (true, _) => Kind::Row,
        (false, true) => Kind::Counter,
        (false, false) => Kind::Total,
    };
    let words = match &formula.0[..] {
        [(false, only)] if kind == Kind::Counter => {
            format!("counts {}", children_in_words(family, only))
        }
        _ => format!("is {}", sum(&|_, term| in_plain_words(family, term))),
    };
    let own_only =
        sum(&|_, term| product(&term.measure, &|column| or_zero(column, column.sql.clone())));
    let exceptions = list(guards, "", |guard| format!("{} OR ", guard.clone().negated().plain()));
    let columns = if kind == Kind::Row { belief.columns() } else { vec![*target] };
    let wrong = (rows - right) as u64;
    let seen =
        Count { checked: *rows as u64, offending: wrong, at_fault: wrong, is_of_sample: true };
    Claim {
        seen: broods
            .iter()
            .any(|&place| takes_a_scan(family.broods[place].reference))
            .then_some(seen),
        name: name_of(table, &[target], if kind == Kind::Row { "adds up" } else { "" }),
        others: unique(broods.iter().map(|&place| family.broods[place].reference.child)),
        description: format!(
            "{} {words}{}",
            table.label_of(&[target]),
            list(guards, "", |own| format!(", if {}", own.plain()))
        ),
        reason: format!(
            "it is so in {right} of {rows} sampled rows, and would be in {right_by_chance:.0} by chance"
        ),
        check: (kind == Kind::Row)
            .then(|| format!("{exceptions}{} = {own_only}", or_zero(target, target.sql.clone()))),
        ..Claim::new(kind, table, columns, (query, Sql::rows_of(table, "p", &guard_sql)))
    }
}

fn or_zero(column: &Column, sql: String) -> String {
    if column.is_nullable { format!("coalesce({sql}, 0)") } else { sql }
}

/// Two integers are multiplied as `bigint`, so that the rule does not fail where theirs is too small.
fn product(measure: &Measure<'_>, print: &dyn Fn(&Column) -> String) -> String {
    let Measure { factors, discount, rounding } = measure;
    let may_overflow = factors.len() > 1
        && factors.iter().all(|own| own.class == Class::Integer && own.type_sql != "bigint");
    let mut sql = list(factors, if may_overflow { "::bigint * " } else { " * " }, |own| print(own));
    if let Some((column, whole)) = discount {
        let share = or_zero(column, print(column));
        sql += &if *whole == 1 {
            format!(" * (1 - {share})")
        } else {
            format!(" * (1 - {share} * 0.01)")
        };
    }
    if let Some(Rounding::EachRow(scale)) = rounding {
        format!("round({sql}, {scale})")
    } else {
        sql
    }
}

fn aggregate(Term { measure, tests, .. }: &Term<'_>, alias: &str) -> String {
    let mut sql = match measure.factors.is_empty() {
        true => "count(*)".into(),
        false => format!("sum({})", product(measure, &|column| column.of(alias))),
    };
    if !tests.is_empty() {
        sql += &format!(" FILTER (WHERE {})", list(tests, " AND ", |test| test.of(alias)));
    }
    if let Some(Rounding::TheSum(scale)) = measure.rounding {
        format!("round({sql}, {scale})")
    } else {
        sql
    }
}

fn children_in_words(family: &Family<'_>, term: &Term<'_>) -> String {
    let reference = term.brood(family).expect("only an aggregate has children").reference;
    let is_one_of_several =
        family.broods.iter().filter(|own| own.reference.child == reference.child).count() > 1;
    let by = if is_one_of_several || reference.child == family.table {
        format!(" by {}", reference.column().name)
    } else {
        String::new()
    };
    format!("its {}{by}{}", reference.child.label(), in_words(&term.tests))
}

fn in_plain_words(family: &Family<'_>, term: &Term<'_>) -> String {
    let product =
        product(&term.measure, &|column| column.name.to_string()).replace("::bigint * ", " * ");
    match (term.source, term.measure.factors.is_empty()) {
        (Source::Own, _) => product,
        (Source::Brood(_), true) => format!("the count of {}", children_in_words(family, term)),
        (Source::Brood(_), false) => {
            format!("the sum of {product} over {}", children_in_words(family, term))
        }
    }
}
