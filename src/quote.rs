//! Keeps users' text as text: in SQL, and on terminals.

pub use postgres_protocol::escape::{escape_identifier as identifier, escape_literal as literal};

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
pub fn shortened(text: &str, most: usize) -> String {
    if text.len() <= most {
        text.into()
    } else {
        format!("{}…", &text[..text.floor_char_boundary(most - '…'.len_utf8())])
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn control_characters_are_spelled_out_and_other_scripts_are_not() {
        assert_eq!(super::printable("größe\n\u{1b}[2J\u{202e}"), "größe\\n\\u{1b}[2J\\u{202e}");
    }
}
