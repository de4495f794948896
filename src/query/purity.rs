//! What a function's result may depend on, besides its arguments.
//!
//! ```sql
//! SELECT id FROM orders WHERE lower(state) = 'new' AND placed_at < now() AND paid(id) = 0
//! ```
//!
//! `lower` depends on nothing else and `now` on the clock. The user's `paid` may read any table.

use super::{
    facts::{Facts, Function},
    tokens::{self, Token},
};

#[derive(Clone, Copy, PartialEq)]
pub enum Depends {
    Nothing,
    Clock,
    /// Tables that the query does not name, or anything else that sends no delta.
    Anything,
}

const CLOCK: &[&str] =
    &["now", "transaction_timestamp", "statement_timestamp", "clock_timestamp", "timeofday", "age"];

/// Built-in functions that are not immutable only because they read settings such as the time
/// zone, which are fixed for a rule. These are the beginnings of their names.
const READ_SETTINGS: &[&str] = &[
    "anytextcat",
    "array_to_",
    "cash_",
    "concat",
    "convert",
    "date",
    "enum_",
    "extract",
    "format",
    "generate_series",
    "in_range",
    "interval_",
    "json",
    "length",
    "make_timestamptz",
    "money",
    "numeric",
    "overlaps",
    "phraseto_tsquery",
    "plainto_tsquery",
    "quote_",
    "row_to_json",
    "textanycat",
    "time",
    "to_char",
    "to_date",
    "to_json",
    "to_number",
    "to_timestamp",
    "to_tsquery",
    "to_tsvector",
    "ts_match",
    "websearch_to_tsquery",
];

pub fn depends(function: &Function) -> Depends {
    let Function { name, builtin, has_queries, .. } = function;
    match function.volatility {
        'i' if *builtin || !has_queries => Depends::Nothing,
        _ if !builtin => Depends::Anything,
        _ if CLOCK.contains(&name.as_str()) => Depends::Clock,
        's' if READ_SETTINGS.iter().any(|beginning| name.starts_with(beginning)) => {
            Depends::Nothing
        }
        _ => Depends::Anything,
    }
}

pub fn reads_clock(facts: &Facts) -> bool {
    casts_moving_text(facts)
        || facts.uses_sql_values
        || facts.functions.iter().any(|function| depends(function) == Depends::Clock)
}

/// As in `'now'::text::date`, which is how old servers printed `CURRENT_DATE`.
pub fn casts_moving_text(facts: &Facts) -> bool {
    let mut texts = facts.tables.iter().flat_map(|table| &table.view).chain([&facts.sql]);
    facts.casts_text_to_time && texts.any(|sql| moving_words(sql) > 0)
}

pub fn opaque_function(facts: &Facts) -> Option<&Function> {
    facts.functions.iter().find(|function| depends(function) == Depends::Anything)
}

/// Postgres turns `'now'` and `'today'` into constants while it parses, so such a query must be
/// parsed anew each time, and what it prints back is already out of date.
pub fn has_moving_literal(body: &str, facts: &Facts) -> bool {
    moving_words(body) > moving_words(&facts.sql)
}

/// How often a word that names a moment appears in string literals.
fn moving_words(sql: &str) -> usize {
    let texts = tokens::scan(sql)
        .filter(|(token, _)| matches!(token, Token::Sconst | Token::Usconst))
        .filter_map(|(_, span)| sql.get(span));
    let is_moving = |word: &&str| {
        ["now", "today", "tomorrow", "yesterday"]
            .iter()
            .any(|moving| word.eq_ignore_ascii_case(moving))
    };
    texts.flat_map(|text| text.split(|c: char| !c.is_ascii_alphabetic())).filter(is_moving).count()
}
