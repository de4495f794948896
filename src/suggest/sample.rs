//! Some rows of a table, and the little that is kept of them for each column.

use std::collections::HashMap;

use super::schema::{Class, Column};
use crate::value::Text;

pub const ROWS_TO_PROFILE: usize = 1_000;
pub const ROWS_TO_MINE: usize = 3_000;
/// So many different values of a column are kept: enough for its states, or to try as keys.
const VALUES_KEPT: usize = 24;
/// An [`Amount`] has so many digits after its point.
const SCALE: u32 = 9;

/// Each value is at the `place` of its column.
pub type Row = Box<[Text]>;
/// A number in billionths. Postgres has the last word on any that this is too coarse for.
pub type Amount = i128;
pub const ONE: Amount = (10 as Amount).pow(SCALE);

#[derive(Default)]
pub struct Profile {
    /// How many sampled rows have a value, and how many have none.
    pub filled: usize,
    pub nulls: usize,
    pub distinct: usize,
    /// The commonest values, each with how often it came.
    pub commonest: Vec<(String, usize)>,
    /// The chance that two of its rows have the same value.
    pub sameness: f64,
    /// Of a column of numbers: the least and the greatest, and the most digits after the point.
    pub range: Option<(Amount, Amount)>,
    pub decimals: u32,
}

impl Profile {
    pub fn of(column: &Column, rows: &[Row]) -> Self {
        let mut counts: HashMap<&str, usize> = HashMap::new();
        rows.iter()
            .filter_map(|row| column.text(row))
            .for_each(|own| *counts.entry(own).or_default() += 1);
        let filled: usize = counts.values().sum();
        let pairs: usize = counts.values().map(|count| count * (count - 1)).sum();
        let amounts =
            || counts.keys().filter(|_| column.is_number()).filter_map(|text| amount(text));
        let decimals =
            |text: &&str| Some(text.split_once('.')?.1.trim_end_matches('0').len() as u32);
        let mut commonest = Vec::from_iter(counts.iter().map(|(text, count)| (*text, *count)));
        commonest.sort_by_key(|&(text, count)| (std::cmp::Reverse(count), text));
        Self {
            filled,
            nulls: rows.len() - filled,
            distinct: counts.len(),
            commonest: commonest
                .iter()
                .take(VALUES_KEPT)
                .map(|&(text, count)| (text.into(), count))
                .collect(),
            sameness: if filled < 2 { 1.0 } else { pairs as f64 / (filled * (filled - 1)) as f64 },
            range: amounts().min().zip(amounts().max()),
            decimals: counts
                .keys()
                .filter(|_| column.class == Class::Decimal)
                .filter_map(decimals)
                .max()
                .unwrap_or(0),
        }
    }

    pub fn filled_share(&self) -> f64 {
        self.filled as f64 / (self.filled + self.nulls).max(1) as f64
    }
}

impl Column {
    pub fn text<'r>(&self, row: &'r Row) -> Option<&'r str> {
        row[self.place].as_deref()
    }

    /// NULL is 0.
    pub fn amount(&self, row: &Row) -> Amount {
        self.text(row).and_then(amount).unwrap_or(0)
    }

    /// Sorts as its value does, if that is a number or a time. Those are all printed in UTC.
    pub fn rank<'r>(&self, row: &'r Row) -> Option<(Amount, &'r str)> {
        let text = self.text(row)?;
        Some(if self.is_number() { (amount(text)?, "") } else { (0, text) })
    }
}

/// The values of these columns, unless one is NULL.
pub fn key_of<'r>(columns: &[&Column], row: &'r Row) -> Option<Vec<&'r str>> {
    columns.iter().map(|column| column.text(row)).collect()
}

pub fn amount(text: &str) -> Option<Amount> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let fraction = fraction.get(..SCALE as usize).unwrap_or(fraction);
    let billionths =
        fraction.parse().unwrap_or(0) * (10 as Amount).pow(SCALE - fraction.len() as u32);
    let whole = Amount::from(whole.parse::<i64>().ok()?) * ONE;
    Some(if text.starts_with('-') { whole - billionths } else { whole + billionths })
}

pub fn times(a: Amount, b: Amount) -> Amount {
    a.wrapping_mul(b) / ONE
}

/// A half goes away from zero, as in Postgres.
pub fn rounded(amount: Amount, scale: u32) -> Amount {
    let unit = (10 as Amount).pow(SCALE.saturating_sub(scale));
    (amount + amount.signum() * (unit / 2)) / unit * unit
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_multiply_and_round_as_numerics_do() {
        let read = |text| amount(text).unwrap();
        assert_eq!(times(read("-0.05"), read("2.50")), read("-0.125"));
        assert_eq!(rounded(read("-0.125"), 2), read("-0.13"));
        assert_eq!(rounded(read("7.4999999999"), 0), read("7"));
        assert_eq!(amount("NaN"), None);
    }
}
