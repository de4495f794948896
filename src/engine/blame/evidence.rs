//! What a transaction did to one row, as far as an event may show it.

use std::sync::Arc;

use serde::{Serialize, Serializer, ser::SerializeMap};
use serde_json::value::RawValue;

use crate::{
    filter::{Change, StreamedRow},
    planner::{Shown, ShownColumn},
    quote,
    rule::{Evidence, Op},
    value::{Kind, Text},
};

const MAX_VALUE_LENGTH: usize = 200;

#[derive(Debug)]
pub struct RowChange {
    shown: Arc<Shown>,
    op: Op,
    key: Option<Values>,
    /// Positions among the shown columns. For an update, those that it has or may have changed.
    columns: Box<[usize]>,
    old: Option<Values>,
    new: Option<Values>,
}

/// Some columns by their positions, each with its value. Those that are not known are left out.
type Values = Box<[(usize, Text)]>;

impl RowChange {
    pub fn of(change: &Change<'_>, shown: &Arc<Shown>, evidence: Evidence) -> Self {
        let op = change.op();
        let row = change.new.or(change.old).expect("a change has an old row or a new one");
        let may_have_changed =
            |&position: &usize| !change.leaves_alone(shown.columns[position].index);
        let columns: Box<[usize]> = (0..shown.columns.len()).filter(may_have_changed).collect();
        let values_in = |row: Option<StreamedRow<'_>>| {
            let row = row.filter(|_| evidence == Evidence::Values)?;
            Some(values(row, &shown.columns, columns.iter().copied()))
        };
        let key = shown.key.as_ref().and_then(|key| {
            Some(values(row, key, 0..key.len())).filter(|known| known.len() == key.len())
        });
        let old = values_in(change.old);
        let new = values_in(change.new);
        Self { shown: shown.clone(), op, key, columns, old, new }
    }

    pub fn truncation(shown: &Arc<Shown>) -> Self {
        let shown = shown.clone();
        Self { shown, op: Op::Truncate, key: None, columns: Box::default(), old: None, new: None }
    }
}

fn values(
    row: StreamedRow<'_>,
    columns: &[ShownColumn],
    positions: impl Iterator<Item = usize>,
) -> Values {
    let text =
        |bytes| Some(quote::shortened(std::str::from_utf8(bytes).ok()?, MAX_VALUE_LENGTH).into());
    let value = |position: usize| match row.value(columns[position].index)? {
        Some(bytes) => Some((position, Some(text(bytes)?))),
        None => Some((position, None)),
    };
    positions.filter_map(value).collect()
}

impl Serialize for RowChange {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Shown { table, key, columns } = &*self.shown;
        let key = key.as_ref().zip(self.key.as_ref()).map(|(key, values)| Object(key, values));
        let names: Vec<&str> = self.columns.iter().map(|&at| &*columns[at].name).collect();
        let mut map = to.serialize_map(None)?;
        map.serialize_entry("table", table)?;
        map.serialize_entry("op", &self.op)?;
        map.serialize_entry("key", &key)?;
        map.serialize_entry("columns", &names)?;
        for (name, values) in [("old", &self.old), ("new", &self.new)] {
            if let Some(values) = values {
                map.serialize_entry(name, &Object(columns, values))?;
            }
        }
        map.end()
    }
}

/// Numbers keep every digit. All but numbers and booleans is text, as Postgres prints it.
struct Object<'a>(&'a [ShownColumn], &'a Values);

impl Serialize for Object<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Self(columns, values) = self;
        let mut map = to.serialize_map(None)?;
        for (position, text) in *values {
            let ShownColumn { name, kind, .. } = &columns[*position];
            let is_number = matches!(kind, Kind::Int | Kind::Numeric | Kind::Float4 | Kind::Float8);
            // NaN and the infinities are no JSON.
            let number =
                text.as_deref().filter(|_| is_number).map(serde_json::from_str::<&RawValue>);
            match (number, text.as_deref()) {
                (Some(Ok(number)), _) => map.serialize_entry(name, number)?,
                (_, Some(text)) if *kind == Kind::Bool => {
                    map.serialize_entry(name, &(text == "t"))?
                }
                (_, text) => map.serialize_entry(name, &text)?,
            }
        }
        map.end()
    }
}
