//! Postgres's answers about the totals of the model's `running` rules.

use super::{
    catalog::{Hit, ID, MONEY, Query},
    database::{ENTRY, Row, Tables},
};
use crate::{
    engine::Found,
    planner::{Inputs, Kept, Measure, Plan},
    value::Text,
};

fn number(text: &Text) -> Option<i64> {
    text.as_ref().map(|text| text.parse().unwrap())
}

fn found(list: usize, input: usize, values: impl IntoIterator<Item = i64>) -> Found {
    let texts = values.into_iter().map(|value| Some(value.to_string().into()));
    Found { list, input, looked_up: Some(texts.collect()), row: None }
}

/// Every term of the model is the column of money.
pub fn read(keys: &[Inputs], plan: &Plan, tables: &Tables) -> Vec<Found> {
    let mut all = Vec::new();
    for (input, key) in keys.iter().enumerate() {
        for (list, arrangement) in plan.totals().unwrap().arrangements.iter().enumerate() {
            let has_key = |row: &Row| {
                arrangement.key.iter().zip(key).all(|(&own, key)| Some(row[own]) == number(key))
            };
            let rows = tables.rows(plan.occurrences[list].table.oid).filter(has_key);
            all.extend(rows.map(|row| match &arrangement.kept {
                Kept::Row(columns) => found(list, input, columns.iter().map(|&own| row[own])),
                Kept::Sums(terms) => {
                    found(list, input, [vec![1], [1, row[MONEY]].repeat(terms.len())].concat())
                }
            }));
        }
    }
    all
}

/// The accounts after one, up to a number of them.
pub fn next_keys(inputs: &Inputs, plan: &Plan, tables: &Tables) -> Vec<Found> {
    let ids = tables.rows(plan.occurrences[0].table.oid).map(|row| row[ID]);
    let later = ids.filter(|&id| Some(id) > number(&inputs[0]));
    later.take(number(&inputs[1]).unwrap() as usize).map(|id| found(0, 0, [id])).collect()
}

pub fn render(query: Query, slots: &Inputs, plan: &Plan) -> Option<Hit> {
    let totals = plan.totals().unwrap();
    let slot = |is_wanted: &dyn Fn(&Kept, Measure, bool) -> bool| {
        let position = totals.slots.iter().position(|slot| {
            let is_of_entries = plan.occurrences[slot.arrangement].table.oid == ENTRY;
            is_wanted(&totals.arrangements[slot.arrangement].kept, slot.of, is_of_entries)
        });
        number(&slots[position.unwrap()])
    };
    let column = |column: usize| {
        slot(
            &|kept, of, _| matches!((kept, of), (Kept::Row(own), Measure::Column(at)) if own[at] == column),
        )
    };
    let sum = || slot(&|_, of, _| of == Measure::Sum(0));
    let entries = || slot(&|_, of, is_of_entries| of == Measure::Rows && is_of_entries);
    match query {
        Query::Overspent => (sum()? > column(MONEY)?).then_some(Hit::of_key(column(ID)?)),
        Query::Unused => (entries()? == 0).then_some(Hit::of_key(column(ID)?)),
        _ => (sum()? > 3).then(|| Hit::of_key(0)),
    }
}
