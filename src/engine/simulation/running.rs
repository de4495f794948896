//! Postgres's answers about the arrangements of the model's `running` rules.

use std::collections::BTreeMap;

use super::{
    catalog::{ACCOUNT_ID, Hit, ID, MONEY, Query},
    database::{ACCOUNT, ENTRY, Row, Tables},
};
use crate::{
    engine::Found,
    filter::StreamedRow,
    order::Oid,
    planner::{Arrangement, Inputs, Kept, KeptRows, Measure, Plan, Slot},
    postgres::replication::Cell,
    value::Text,
};

fn number(text: &Text) -> Option<i64> {
    text.as_ref().map(|text| text.parse().unwrap())
}

fn found(input: usize, values: impl IntoIterator<Item = i64>) -> Found {
    let texts = values.into_iter().map(|value| Some(value.to_string().into()));
    Found { list: 0, input, looked_up: Some(texts.collect()), row: None }
}

fn passes(arrangement: &Arrangement, row: &Row) -> bool {
    let texts = row.map(|value| value.to_string());
    let cells = texts.each_ref().map(|text| Cell::Text(text.as_bytes()));
    let row = StreamedRow::new(&cells, &[Some(0), Some(1), Some(2)]);
    arrangement.filter.is_true(&row.inputs(&[])).unwrap()
}

/// Every term of the model is the column of money, and so is every order, which descends.
pub fn read(keys: &[Inputs], plan: &Plan, tables: &Tables) -> Vec<Found> {
    let mut all = Vec::new();
    for (input, inputs) in keys.iter().enumerate() {
        let [arrangement, wanted] = [0, 1].map(|at| number(&inputs[at]).unwrap() as usize);
        let arrangement = &plan.running().unwrap().arrangements[arrangement];
        let is_wanted = |row: &Row| {
            let mut key = arrangement.key.iter().zip(&inputs[2..]);
            key.all(|(part, value)| Some(row[part.column]) == number(value))
                && passes(arrangement, row)
        };
        let table = plan.occurrences[arrangement.occurrence].table.oid;
        let mut rows: Vec<Row> = tables.rows(table).filter(is_wanted).collect();
        let kept =
            |row: &Row| Vec::from_iter(arrangement.kept.columns().iter().map(|&own| row[own]));
        match &arrangement.kept {
            Kept::Row(_) => all.extend(rows.iter().map(|row| found(input, kept(row)))),
            Kept::Rows(KeptRows { order, .. }) => {
                rows.sort_by_key(|row| -row[MONEY]);
                let last = rows.get(wanted - 1).filter(|_| !order.is_empty()).map(|row| row[MONEY]);
                let mut copies: BTreeMap<Vec<i64>, i64> = BTreeMap::new();
                for row in rows.iter().filter(|row| Some(row[MONEY]) >= last) {
                    *copies.entry(kept(row)).or_default() += 1;
                }
                all.extend(
                    copies.into_iter().map(|(row, n)| found(input, [vec![n], row].concat())),
                );
            }
            Kept::Sums(terms) => {
                all.extend(rows.iter().map(|row| {
                    found(input, [vec![1], [1, row[MONEY]].repeat(terms.len())].concat())
                }))
            }
        }
    }
    all
}

/// The accounts after one, up to a number of them.
pub fn next_keys(inputs: &Inputs, plan: &Plan, tables: &Tables) -> Vec<Found> {
    let ids = tables.rows(plan.occurrences[0].table.oid).map(|row| row[ID]);
    let later = ids.filter(|&id| Some(id) > number(&inputs[0]));
    later.take(number(&inputs[1]).unwrap() as usize).map(|id| found(0, [id])).collect()
}

/// The monitor can evaluate all tests of the model, so Postgres makes a row wherever it is asked to.
pub fn render(query: Query, inputs: &Inputs, plan: &Plan) -> Hit {
    let running = plan.running().unwrap();
    let branch = &running.branches[number(&inputs[0]).unwrap() as usize];
    let column = |table: Oid, column: usize| {
        let is_wanted = |&slot: &usize| {
            let Slot::Found(probe, Measure::Column(at)) = running.slots[slot] else { return false };
            let arrangement = &running.arrangements[running.probes[probe].arrangement];
            plan.occurrences[arrangement.occurrence].table.oid == table
                && arrangement.kept.columns()[at] == column
        };
        number(&inputs[1 + branch.rendered_from.iter().position(is_wanted).unwrap()]).unwrap()
    };
    let of_entry = |account| {
        let id = column(ENTRY, ID);
        Hit { key: id, value: 0, slices: [id, account] }
    };
    match query {
        Query::Excess | Query::Plenty => Hit::of_key(0),
        Query::Uncovered => of_entry(column(ENTRY, ACCOUNT_ID)),
        Query::Oversized => of_entry(column(ACCOUNT, ID)),
        _ => Hit::of_key(column(ACCOUNT, ID)),
    }
}
