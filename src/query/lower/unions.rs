//! Puts brackets into a long chain of `UNION`s, so that its tree is shallow enough to be parsed.
//!
//! ```sql
//! TABLE a UNION ALL TABLE b UNION ALL TABLE c UNION ALL TABLE d UNION ALL TABLE e
//! TABLE a UNION ALL (TABLE b UNION ALL (TABLE c UNION ALL TABLE d)) UNION ALL TABLE e
//! ```
//!
//! The first arm and the last stay outside, since a `WITH` or an `ORDER BY` beside them is the
//! whole chain's.

use std::ops::Range;

use crate::query::tokens::{self, Token};

/// Shorter chains are left as they are.
const LONG: usize = 8;

/// The set operators within one pair of brackets.
#[derive(Default)]
struct Chain {
    /// Where each stands in the text.
    operators: Vec<Range<usize>>,
    /// How many are a `UNION`, and how many have `ALL`.
    unions: usize,
    alls: usize,
}

/// Also gives the number of arms in all long chains.
pub fn balanced(sql: &str) -> (String, usize) {
    if sql.matches("UNION").count() < LONG {
        return (sql.into(), 0);
    }
    let mut open = vec![Chain::default()];
    let mut closed = Vec::new();
    let mut previous = Token::Nul;
    for (token, span) in tokens::scan(sql) {
        let Some(chain) = open.last_mut() else { break };
        match (std::mem::replace(&mut previous, token), token) {
            (_, Token::Ascii40) => open.push(Chain::default()),
            (_, Token::Ascii41) => closed.extend(open.pop()),
            // After a dot or AS, it is the name of a column.
            (Token::Ascii46 | Token::As, _) => previous = Token::Nul,
            (_, kind @ (Token::Union | Token::Except | Token::Intersect)) => {
                chain.unions += usize::from(kind == Token::Union);
                chain.operators.push(span);
            }
            (Token::Union, Token::All) => {
                chain.alls += 1;
                if let Some(last) = chain.operators.last_mut() {
                    last.end = span.end;
                }
            }
            _ => {}
        }
    }
    let mut brackets = Vec::new();
    let mut arms = 0;
    for Chain { operators, unions, alls } in closed.into_iter().chain(open) {
        if unions >= LONG && unions == operators.len() && [0, unions].contains(&alls) {
            arms += unions + 1;
            halve(&operators, &mut brackets);
        }
    }
    brackets.sort_unstable();
    let mut text = String::new();
    let mut copied = 0;
    for (at, bracket) in brackets {
        text += &sql[std::mem::replace(&mut copied, at)..at];
        text.push(bracket);
    }
    (text + &sql[copied..], arms)
}

/// Brackets the arms between the first of these operators and the last.
fn halve(operators: &[Range<usize>], brackets: &mut Vec<(usize, char)>) {
    let [first, _, .., last] = operators else { return };
    brackets.extend([(first.end, '('), (last.start, ')')]);
    let middle = operators.len() / 2;
    halve(&operators[..=middle], brackets);
    halve(&operators[middle..], brackets);
}
