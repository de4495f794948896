//! Results on stdout and progress on stderr, with users' text kept as text.

mod progress;
mod table;

use std::io::{IsTerminal, Write};

pub use progress::Progress;
pub use table::Table;

use crate::quote;

#[derive(Clone, Copy)]
pub enum Colour {
    Plain = 0,
    Dim = 2,
    Red = 31,
    Green = 32,
    Yellow = 33,
}

impl Colour {
    pub fn of_state(state: &str) -> Self {
        match state {
            "ok" | "added" => Self::Green,
            "violated" | "dropped" => Self::Red,
            "error" | "changed" | "skipped" => Self::Yellow,
            _ => Self::Dim,
        }
    }
}

pub fn takes_colour(stream: &impl IsTerminal) -> bool {
    let is = |name, wanted: fn(&str) -> bool| std::env::var(name).is_ok_and(|value| wanted(&value));
    stream.is_terminal() && !is("NO_COLOR", |value| !value.is_empty()) && !is("TERM", |value| value == "dumb")
}

/// Prints one line of a result. A reader that has gone away, as `head` does, is no error.
pub fn say(line: impl AsRef<str>) {
    writeln!(std::io::stdout(), "{}", quote::printable(line.as_ref())).ok();
}

pub fn say_json(value: &impl serde::Serialize) {
    // JSON spells out only the first 32 control characters by itself.
    let escape = |c: char| if c.is_control() && c > '~' { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
    let json: String = serde_json::to_string_pretty(value).unwrap_or_default().chars().map(escape).collect();
    writeln!(std::io::stdout(), "{json}").ok();
}

/// "1 rule", "2 rules".
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or_default();
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
