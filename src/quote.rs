//! Keeps users' text as text: in SQL, and on terminals.

use std::borrow::Cow;

pub use postgres_protocol::escape::{escape_identifier as identifier, escape_literal as literal};

/// A comment of SQL. Comments nest, so the text may neither end this one nor open another.
pub fn comment(text: &str) -> String {
    format!("/* {} */", text.replace("*/", "* /").replace("/*", "/ *"))
}

/// Spells out control characters, so that a name or a row cannot drive a terminal or forge a log
/// line.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        let reorders = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if c.is_control() || reorders {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// At most so many bytes, with an ellipsis where something was left out.
pub fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    if text.len() <= most {
        text.into()
    } else {
        format!("{}…", &text[..text.floor_char_boundary(most - '…'.len_utf8())]).into()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_comment_ends_only_at_its_own_end() {
        for text in ["a */ SELECT 2", "a /* b", "/*/", "*/*", "a*", "a/"] {
            let sql = format!("{} SELECT 1", super::comment(text));
            let parsed = pg_query::parse(&sql, pg_query::ParserOptions::DEFAULT).unwrap();
            assert_eq!(parsed.deparse(Default::default()).unwrap(), "SELECT 1", "{sql}");
        }
    }

    #[test]
    fn control_characters_are_spelled_out_and_other_scripts_are_not() {
        assert_eq!(super::printable("größe\n\u{1b}[2J\u{202e}"), "größe\\n\\u{1b}[2J\\u{202e}");
    }
}
