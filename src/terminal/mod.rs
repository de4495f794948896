//! Results on stdout and progress on stderr, with users' text kept as text.

mod progress;
mod table;

use std::{
    io::{self, Write},
    sync::OnceLock,
};

use anstream::{AutoStream, ColorChoice, stream::RawStream};
pub use progress::Progress;
pub use table::TextTable;

use crate::quote;

static FAILURE: OnceLock<io::Error> = OnceLock::new();

#[derive(Clone, Copy)]
pub enum Colour {
    Plain,
    Dim,
    Red,
    Green,
    Yellow,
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

pub fn takes_colour(stream: &impl RawStream) -> bool {
    AutoStream::choice(stream) != ColorChoice::Never
}

/// Why some of the result could not be written. A reader that has gone away, as `head` does, is no
/// failure.
pub fn failure() -> Option<&'static io::Error> {
    FAILURE.get()
}

/// For text that is our own, or has been made safe.
pub fn say_verbatim(text: &str) {
    if let Some(error) = writeln!(io::stdout(), "{text}")
        .err()
        .filter(|error| error.kind() != io::ErrorKind::BrokenPipe)
    {
        FAILURE.get_or_init(|| error);
    }
}

/// Prints one line of a result.
pub fn say(line: impl AsRef<str>) {
    say_verbatim(&quote::printable(line.as_ref()));
}

pub fn say_json(value: &impl serde::Serialize) {
    // JSON spells out only the first 32 control characters by itself.
    let escape = |c: char| {
        if c.is_control() && c > '~' { format!("\\u{:04x}", u32::from(c)) } else { c.into() }
    };
    let json: String =
        serde_json::to_string_pretty(value).unwrap_or_default().chars().map(escape).collect();
    say_verbatim(&json);
}

/// "1 rule", "2 rules".
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or_default();
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
