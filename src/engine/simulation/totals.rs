//! The totals of the model's `running` rules, and Postgres's answers about them.

use super::{
    catalog::{ACCOUNT_ID, Hit, ID, MONEY},
    database::{ACCOUNT, ENTRY, Tables},
};
use crate::{
    analysis::{Comparison, Formula, Inputs, Kept, Measure, Slot, Tally, Totals, Value, ValueType},
    engine::Found,
    value::Text,
};

const SUM: Measure = Measure::Sum(0);

fn input(index: usize) -> Formula {
    Formula::Input(index, ValueType::Int8)
}

fn tally(key: Vec<usize>, kept: Kept) -> Tally {
    Tally { key, filter: Formula::Constant(Value::Bool(true)), kept, description: String::new() }
}

/// There is a result row if the first slot, a sum, is above the bound.
fn totals(tallies: Vec<Tally>, slots: &[(usize, Measure)], bound: Formula) -> Totals {
    // Of an account that is not there, no sum is needed.
    let picks_rows = tallies.len() > 1;
    let is_there = Formula::Not(Box::new(Formula::IsNull(Box::new(bound.clone()))));
    let is_above = Formula::Compare(Comparison::Greater, Box::new([input(0), bound]), None);
    Totals {
        tallies,
        slots: slots.iter().map(|&(tally, of)| Slot { tally, of }).collect(),
        has_row: Formula::Junction { decides: false, parts: vec![is_above, is_there] },
        picks_rows,
        next_keys: None,
        statement: String::new(),
    }
}

pub fn by_account() -> Totals {
    let tallies = vec![
        tally(vec![ID], Kept::Row(vec![MONEY, ID])),
        tally(vec![ACCOUNT_ID], Kept::Sums(vec![input(MONEY)])),
    ];
    totals(tallies, &[(1, SUM), (0, Measure::Column(0)), (0, Measure::Column(1))], input(1))
}

pub fn grand() -> Totals {
    let tallies = vec![tally(Vec::new(), Kept::Sums(vec![input(MONEY)]))];
    totals(tallies, &[(0, SUM)], Formula::Constant(Value::whole(3)))
}

fn number(text: &Text) -> Option<i64> {
    text.as_ref().map(|text| text.parse().unwrap())
}

pub fn read(keys: &[Inputs], tables: &Tables) -> Vec<Found> {
    let mut found = Vec::new();
    for (input, inputs) in keys.iter().enumerate() {
        let key = &inputs[..inputs.len() - 1];
        let mut answer = |list, values: &[i64]| {
            let texts = values.iter().map(|value| Some(value.to_string().into()));
            found.push(Found { list, input, looked_up: Some(texts.collect()), row: None });
        };
        let account = key.first().and_then(number);
        if let Some(row) = account.and_then(|id| tables.get(ACCOUNT, id)) {
            answer(0, &[row[MONEY], row[ID]]);
        }
        for entry in tables.rows(ENTRY).filter(|row| account.is_none_or(|id| row[ACCOUNT_ID] == id))
        {
            answer(key.len(), &[1, 1, entry[MONEY]]);
        }
    }
    found
}

pub fn render(slots: &Inputs) -> Option<Hit> {
    let (sum, bound, key) = match &slots[..] {
        [sum, balance, id] => (number(sum)?, number(balance)?, number(id)?),
        _ => (number(&slots[0])?, 3, 0),
    };
    (sum > bound).then(|| Hit::of_key(key))
}
