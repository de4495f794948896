//! The check on ourselves: a complete refresh should find what the fast ones have kept.
//!
//! It is judged once the stream has passed it. A row may then differ only if some commit is known
//! to have touched it, so this works under any load.

use std::collections::HashMap;

use serde_json::Value;

use crate::{
    engine::{blame::Blame, reads::ResultRow},
    planner::Plan,
};

/// A sum of floats depends on the order of its terms, which one plan need not share with another.
const FLOAT_TOLERANCE: f64 = 1e-9;

/// How many keys have other rows than were kept, with no commit to explain that.
pub fn audit_differences<'a>(
    kept: impl Iterator<Item = &'a ResultRow>,
    read: impl Iterator<Item = &'a ResultRow>,
    blame: &Blame,
    plan: &Plan,
) -> u64 {
    let mut by_key: HashMap<&str, [Vec<&ResultRow>; 2]> = HashMap::new();
    for (side, row) in kept.map(|row| (0, row)).chain(read.map(|row| (1, row))) {
        by_key.entry(&row.key).or_default()[side].push(row);
    }
    let is_untouched = |row: &&ResultRow| blame.of(row, plan).rules_out_change();
    let is_unexplained = |[kept, read]: &mut [Vec<&ResultRow>; 2]| {
        kept.sort_by_key(|row| &row.data);
        read.sort_by_key(|row| &row.data);
        let agrees =
            kept.len() == read.len() && kept.iter().zip(&*read).all(|(a, b)| are_alike(a, b));
        !agrees && kept.iter().chain(&*read).all(is_untouched)
    };
    by_key.values_mut().map(is_unexplained).map(u64::from).sum()
}

fn are_alike(a: &ResultRow, b: &ResultRow) -> bool {
    let parse = |row: &ResultRow| serde_json::from_str::<Value>(&row.data).ok();
    a.data == b.data || parse(a).zip(parse(b)).is_some_and(|(a, b)| are_close(&a, &b))
}

fn are_close(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Object(a), Value::Object(b)) => {
            a.iter().all(|(name, a)| b.get(name).is_some_and(|b| are_close(a, b)))
        }
        (Value::Number(a), Value::Number(b)) if a.is_f64() || b.is_f64() => {
            let [a, b] = [a, b].map(|number| number.as_f64().unwrap_or(f64::NAN));
            (a - b).abs() <= FLOAT_TOLERANCE * a.abs().max(b.abs()).max(1.0)
        }
        _ => a == b,
    }
}
