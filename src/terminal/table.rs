//! Columns that line up, also around wide characters.

use unicode_width::UnicodeWidthStr;

use super::{Colour, say_verbatim, takes_colour};
use crate::quote;

/// A longer cell pushes the rest of its own line to the right, and no other.
const WIDEST_COLUMN: usize = 100;

#[derive(Default)]
pub struct Table {
    rows: Vec<Vec<(String, Colour)>>,
}

impl Table {
    pub fn headed<T: AsRef<str>>(header: impl IntoIterator<Item = T>) -> Self {
        let mut table = Self::default();
        table.add(header.into_iter().map(|name| (name, Colour::Dim)));
        table
    }

    pub fn add<T: AsRef<str>>(&mut self, cells: impl IntoIterator<Item = (T, Colour)>) {
        self.rows.push(
            cells
                .into_iter()
                .map(|(text, colour)| (quote::printable(text.as_ref()), colour))
                .collect(),
        );
    }

    pub fn print(&self, indent: &str) {
        let width = |column| {
            let widths = self
                .rows
                .iter()
                .filter_map(|row| row.get(column))
                .map(|(text, _): &(String, _)| text.width());
            widths.filter(|width| *width <= WIDEST_COLUMN).max().unwrap_or(0)
        };
        let widths: Vec<usize> =
            (0..self.rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
        let coloured = takes_colour(&std::io::stdout());
        for row in &self.rows {
            let mut line = indent.to_owned();
            for ((text, colour), width) in row.iter().zip(&widths) {
                match *colour as u8 {
                    code @ 1.. if coloured && !text.is_empty() => {
                        line += &format!("\x1b[{code}m{text}\x1b[0m")
                    }
                    _ => line += text,
                }
                line += &" ".repeat(width.saturating_sub(text.width()) + 2);
            }
            say_verbatim(line.trim_end());
        }
    }
}
