//! Schemas with planted rules and decoys, and how well `suggest` does on one.

use std::sync::Arc;

use serde_json::Value;

use super::{Db, Server};

pub const PLANTED: [(&str, &str); 2] = [
    ("forum", include_str!("../../planted/forum.sql")),
    ("wholesale", include_str!("../../planted/wholesale.sql")),
];

/// Each rule or suggestion is in words, which begin with its kind.
pub struct Score {
    pub found: Vec<String>,
    pub missed: Vec<String>,
    pub true_ones: Vec<String>,
    pub false_ones: Vec<String>,
    /// The suggestions that have more offending rows after rightful further work.
    pub broken_later: Vec<String>,
}

pub fn suggested(db: &Db, args: &[&str]) -> Vec<Value> {
    serde_json::from_str(&db.cli(&[&["suggest", "--json"], args].concat()).succeeded()).unwrap()
}

pub fn offending(db: &Db, suggestion: &Value) -> i64 {
    db.number(&format!("SELECT count(*) FROM ({}) q", suggestion["query"].as_str().unwrap()))
}

/// A rule is its kind, a table with one of its columns, and any other table.
fn says(suggestion: &Value, rule: &str) -> bool {
    let text = |field: &str| suggestion[field].as_str().unwrap_or_default();
    let bare = |field: &str| text(field).rsplit('.').next().unwrap();
    let words = Vec::from_iter(rule.split([' ', '.']));
    text("kind") == words[0]
        && bare("table") == words[1]
        && suggestion["columns"].as_array().unwrap().contains(&words[2].into())
        && words.get(3).is_none_or(|other| bare("other_table") == *other)
}

pub fn score(server: Arc<Server>, schema: &str) -> Score {
    let db = Db::bare(server, "");
    db.run(schema);
    let suggestions = suggested(&db, &[]);
    let rules = Vec::from_iter(schema.lines().filter_map(|line| line.strip_prefix("-- rule ")));
    let in_words =
        |own: &Value| format!("{} {}", own["kind"].as_str().unwrap(), own["description"]);
    let (found, missed) = rules
        .iter()
        .map(|rule| rule.to_string())
        .partition(|rule| suggestions.iter().any(|own| says(own, rule)));
    let is_true = |own: &&Value| rules.iter().any(|rule| says(own, rule));
    let before = Vec::from_iter(suggestions.iter().map(|own| offending(&db, own)));
    db.run("CALL later()");
    let broken_later =
        suggestions.iter().zip(before).filter(|(own, before)| offending(&db, own) > *before);
    Score {
        found,
        missed,
        true_ones: suggestions.iter().filter(is_true).map(in_words).collect(),
        false_ones: suggestions.iter().filter(|own| !is_true(own)).map(in_words).collect(),
        broken_later: broken_later.map(|(own, _)| in_words(own)).collect(),
    }
}
