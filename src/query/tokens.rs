//! SQL text as Postgres's scanner cuts it up.

use std::ops::Range;

pub use pg_query::protobuf::Token;

/// Each token with its place in the text. There are none if the scanner refuses the text.
pub fn scan(sql: &str) -> impl DoubleEndedIterator<Item = (Token, Range<usize>)> + use<> {
    let tokens = pg_query::scan(sql).map(|scanned| scanned.tokens).unwrap_or_default();
    tokens.into_iter().map(|token| (token.token(), token.start as usize..token.end as usize))
}
