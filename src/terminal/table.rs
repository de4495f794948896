//! Columns that line up, also around wide characters.

use comfy_table::{Attribute, Cell, Color, presets::NOTHING};

use super::{Colour, say_verbatim, takes_colour};
use crate::quote;

#[derive(Default)]
pub struct TextTable(comfy_table::Table);

impl TextTable {
    pub fn headed<T: AsRef<str>>(header: impl IntoIterator<Item = T>) -> Self {
        let mut table = Self::default();
        table.add(header.into_iter().map(|name| (name, Colour::Dim)));
        table
    }

    pub fn add<T: AsRef<str>>(&mut self, cells: impl IntoIterator<Item = (T, Colour)>) {
        self.0.add_row(cells.into_iter().map(|(text, colour)| {
            let cell = Cell::new(quote::printable(text.as_ref()));
            match colour {
                Colour::Dim if !text.as_ref().is_empty() => cell.add_attribute(Attribute::Dim),
                Colour::Dim | Colour::Plain => cell,
                Colour::Red => cell.fg(Color::DarkRed),
                Colour::Green => cell.fg(Color::DarkGreen),
                Colour::Yellow => cell.fg(Color::DarkYellow),
            }
        }));
    }

    pub fn print(mut self, indent: &str) {
        self.0.load_style(NOTHING).force_no_tty().style_text_only();
        if takes_colour(&std::io::stdout()) {
            self.0.enforce_styling();
        }
        self.0.column_iter_mut().for_each(|column| _ = column.set_padding((0, 2)));
        self.0.lines().for_each(|line| say_verbatim(&format!("{indent}{}", line.trim_end())));
    }
}
