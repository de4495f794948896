//! What a transaction did to one row, as far as an event may show it.

use std::{ops::Range, sync::Arc};

use serde::{Serialize, Serializer, ser::SerializeMap};
use serde_json::value::RawValue;
use smallvec::SmallVec;

use crate::{
    filter::{Change, StreamedRow},
    planner::{Shown, ShownColumn},
    quote,
    rule::{Evidence, Op},
    value::Kind,
};

const MAX_VALUE_LENGTH: usize = 200;
/// Room for a few ids, so that the text seldom has to grow.
const USUAL_LENGTH: usize = 128;

/// One is made for nearly every change and few are ever shown, so it takes few allocations.
#[derive(Debug)]
pub struct RowChange {
    shown: Arc<Shown>,
    op: Op,
    key: Option<Values>,
    /// Positions among the shown columns. For an update, those that it has or may have changed.
    columns: SmallVec<[u16; 8]>,
    old: Option<Values>,
    new: Option<Values>,
    /// All values, one after another.
    text: String,
}

/// Some columns by their positions, each with the place of its value unless that is NULL. Those
/// that are not known are left out.
type Values = SmallVec<[(u16, Option<Range<u32>>); 3]>;

impl RowChange {
    pub fn of(change: &Change<'_>, shown: &Arc<Shown>, evidence: Evidence) -> Self {
        let op = change.op();
        let row = change.new.or(change.old).expect("a change has an old row or a new one");
        let numbered = (0..).zip(&shown.columns);
        let changed = numbered.filter(|(_, column)| !change.leaves_alone(column.index));
        let mut text = String::with_capacity(USUAL_LENGTH);
        let key = shown.key.as_ref().and_then(|key| {
            Some(values(row, (0..).zip(key), &mut text)).filter(|known| known.len() == key.len())
        });
        let [old, new] = [change.old, change.new].map(|row| {
            let row = row.filter(|_| evidence == Evidence::Values)?;
            Some(values(row, changed.clone(), &mut text))
        });
        let columns = changed.map(|(position, _)| position).collect();
        Self { shown: shown.clone(), op, key, columns, old, new, text }
    }

    pub fn truncation(shown: &Arc<Shown>) -> Self {
        let (key, columns, old, new, text) = Default::default();
        Self { shown: shown.clone(), op: Op::Truncate, key, columns, old, new, text }
    }
}

/// Adds them to `text`.
fn values<'c>(
    row: StreamedRow<'_>,
    columns: impl Iterator<Item = (u16, &'c ShownColumn)>,
    text: &mut String,
) -> Values {
    let value = |(position, column): (u16, &ShownColumn)| {
        let Some(bytes) = row.value(column.index)? else { return Some((position, None)) };
        let start = text.len() as u32;
        text.push_str(&quote::shortened(str::from_utf8(bytes).ok()?, MAX_VALUE_LENGTH));
        Some((position, Some(start..text.len() as u32)))
    };
    columns.filter_map(value).collect()
}

impl Serialize for RowChange {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Shown { table, key, columns } = &*self.shown;
        let key = key
            .as_ref()
            .zip(self.key.as_ref())
            .map(|(key, values)| Object(key, values, &self.text));
        let names: Vec<&str> =
            self.columns.iter().map(|&at| &*columns[usize::from(at)].name).collect();
        let mut map = to.serialize_map(None)?;
        map.serialize_entry("table", table)?;
        map.serialize_entry("op", &self.op)?;
        map.serialize_entry("key", &key)?;
        map.serialize_entry("columns", &names)?;
        for (name, values) in [("old", &self.old), ("new", &self.new)] {
            if let Some(values) = values {
                map.serialize_entry(name, &Object(columns, values, &self.text))?;
            }
        }
        map.end()
    }
}

/// Numbers keep every digit. All but numbers and booleans is text, as Postgres prints it.
struct Object<'a>(&'a [ShownColumn], &'a Values, &'a str);

impl Serialize for Object<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Self(columns, values, all) = self;
        let mut map = to.serialize_map(None)?;
        for (position, place) in *values {
            let ShownColumn { name, kind, .. } = &columns[usize::from(*position)];
            let text = place.as_ref().map(|place| &all[place.start as usize..place.end as usize]);
            let is_number = matches!(kind, Kind::Int | Kind::Numeric | Kind::Float4 | Kind::Float8);
            // NaN and the infinities are no JSON.
            let number = text.filter(|_| is_number).map(serde_json::from_str::<&RawValue>);
            match (number, text) {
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
