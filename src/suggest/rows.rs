//! What holds within one row, besides its sums: an end after its start, and a state that implies a
//! value.

use super::{
    claim::{Bar, Claim, Kind, name_of},
    names::Words,
    sample::Row,
    schema::{Class, Column, Table},
    states::{self, Test, states_of},
};

/// The words for a start, and those for its end.
const SPANS: [(&str, &str); 7] = [
    (
        "start started starts begin began begins from since opened effective",
        "end ended ends finish finished stop stopped to until thru through closed completed expires expiry",
    ),
    ("in checkin arrival", "out checkout"),
    ("departure departs departed pickup", "arrival arrives arrived dropoff"),
    ("shipped dispatched", "delivered"),
    ("issued issue invoice", "due expires expiry"),
    ("rental rented borrowed loaned lent", "return returned due"),
    ("hire hired", "terminated termination"),
];
/// A state is believed to imply a value from so many rows.
const ENOUGH_ROWS: usize = 20;

pub fn claims<'t>(table: &'t Table, sample: &[Row]) -> Vec<Claim<'t>> {
    let pairs = table.columns.iter().flat_map(|a| table.columns.iter().map(move |b| (a, b)));
    let pairs = pairs.filter(|(a, b)| a != b && !b.is_generated);
    let claims =
        pairs.filter_map(|(a, b)| order(table, a, b).or_else(|| implication(table, a, b, sample)));
    claims.filter(|claim| !table.has_check_on(&claim.columns)).collect()
}

fn order<'t>(table: &'t Table, start: &'t Column, end: &'t Column) -> Option<Claim<'t>> {
    (start.class == Class::Time && start.compares_with(end)).then_some(())?;
    SPANS.iter().find(|(starts, ends)| {
        start.name.has(starts) && end.name.has(ends) && !start.name.has(ends)
    })?;
    // A table may have several spans, such as one for a sale and one for a trial.
    let rest = |own: &'t Column| {
        let is_plain = |word: &&String| {
            let word = Words::from((*word).clone());
            !word.has("at on date time")
                && SPANS.iter().all(|(starts, ends)| !word.has(starts) && !word.has(ends))
        };
        Vec::from_iter(own.name.words().iter().filter(is_plain))
    };
    (rest(start) == rest(end)).then_some(())?;
    let guards = [start, end]
        .into_iter()
        .filter(|own| own.is_nullable)
        .map(|own| own.of("t") + " IS NOT NULL");
    Some(Claim {
        name: name_of(table, &[end], &format!("after {}", start.name)),
        description: format!("{} is not before {}", table.label_of(&[end]), start.name),
        reason: "their names say that they are a start and an end".into(),
        check: Some(format!("{} >= {}", end.sql, start.sql)),
        bar: Bar::against(0.5),
        ..Claim::of_each_row(
            Kind::Row,
            (table, "t"),
            vec![end, start],
            &Vec::from_iter(guards),
            format!("{} < {}", end.of("t"), start.of("t")),
        )
    })
}

/// In some states nearly every row has the value, and in some other nearly none.
fn implication<'t>(
    table: &'t Table,
    state: &'t Column,
    value: &'t Column,
    sample: &[Row],
) -> Option<Claim<'t>> {
    (value.profile.nulls > 0 && value.profile.filled > 0 && value.class != Class::Bool)
        .then_some(())?;
    // Any two optional columns of one sort of row come and go together, and that is no rule.
    (states::is_named_as_state(state) || state.name.shares_word_with(&value.name)).then_some(())?;
    let shares = states_of(state).into_iter().filter_map(|name| {
        let rows = || sample.iter().filter(|row| state.text(row) == Some(name));
        let (all, filled) =
            (rows().count(), rows().filter(|row| value.text(row).is_some()).count());
        (all >= ENOUGH_ROWS).then(|| (name, filled as f64 / all as f64))
    });
    let shares = Vec::from_iter(shares);
    let implying =
        Vec::from_iter(shares.iter().filter(|(_, share)| *share >= 0.97).map(|(name, _)| *name));
    let is_lacking_elsewhere = shares.iter().any(|(_, share)| *share <= 0.5);
    (is_lacking_elsewhere && !implying.is_empty()).then_some(())?;
    let test = Test { column: state, values: implying, is_negated: false };
    let others = || sample.iter().filter(|row| !test.passes(row));
    let lacking =
        others().filter(|row| value.text(row).is_none()).count() as f64 / others().count() as f64;
    Some(Claim {
        name: name_of(table, &[state], &format!("implies {}", value.name)),
        description: format!("{} is set where {}", table.label_of(&[value]), test.plain()),
        reason: format!("{:.0}% of the other rows lack it", 100.0 * lacking),
        check: Some(format!("{} OR {} IS NOT NULL", test.clone().negated().plain(), value.sql)),
        bar: Bar { tolerance: 0.05, ..Bar::against(lacking) },
        ..Claim::of_each_row(
            Kind::Row,
            (table, "t"),
            vec![value, state],
            &[test.of("t")],
            value.of("t") + " IS NULL",
        )
    })
}
