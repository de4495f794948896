//! Turns the stream's text into UTF-8, where the database has another encoding.
//!
//! The server could do that, but ends the stream at the first byte that has no such character, in
//! whichever column. So we take its bytes as they are stored, with its own table of characters. A
//! value that has a character beyond that table counts as not being in the stream, which matters
//! only to rules that read it.

use std::collections::HashMap;

use tokio_postgres::types::Type;

use super::{Cell, Delta, Message, TAG_PREFIX, delta::Tuple};
use crate::{error::Result, postgres::connect::Connection};

pub struct Charset {
    characters: HashMap<Vec<u8>, Vec<u8>>,
}

impl Charset {
    /// `None` where bytes can be taken for UTF-8. `SQL_ASCII` holds any, and the server converts
    /// none of them. `home` has our schema, and is `db` itself unless that is a remote.
    pub async fn of(db: &Connection, home: &Connection) -> Result<Option<Self>> {
        let encoding: String = db.scalar("SELECT getdatabaseencoding()::text").await?;
        if matches!(&*encoding, "UTF8" | "SQL_ASCII") {
            return Ok(None);
        }
        let sql = "SELECT * FROM invariant._characters($1)";
        let characters = home.pairs(sql, &[(&encoding, Type::NAME)]).await?;
        Ok(Some(Self { characters: characters.into_iter().collect() }))
    }

    pub fn translate<T>(&self, message: Message<'_>, handle: impl FnOnce(Message<'_>) -> T) -> T {
        match message {
            Message::Relation(mut relation) => {
                for name in &mut relation.columns {
                    *name = self.decode(name).unwrap_or_default();
                }
                handle(Message::Relation(relation))
            }
            Message::Delta(Delta { table, old, new, old_is_whole }) => {
                let texts = [&old, &new].map(|tuple| {
                    tuple.iter().flatten().map(|cell| self.decode_cell(cell)).collect::<Vec<_>>()
                });
                let old = old.map(|cells| with_texts(&cells, &texts[0]));
                let new = new.map(|cells| with_texts(&cells, &texts[1]));
                handle(Message::Delta(Delta { table, old, new, old_is_whole }))
            }
            // Our own signals are in UTF-8 already.
            Message::Signal { lsn, prefix: prefix @ TAG_PREFIX, content } => {
                let decoded = self.decode(content);
                handle(Message::Signal {
                    lsn,
                    prefix,
                    content: decoded.as_deref().unwrap_or(content),
                })
            }
            other => handle(other),
        }
    }

    fn decode_cell(&self, cell: &Cell<'_>) -> Option<Vec<u8>> {
        match cell {
            Cell::Text(bytes) if !bytes.is_ascii() => self.decode(bytes),
            _ => None,
        }
    }

    fn decode(&self, mut rest: &[u8]) -> Option<Vec<u8>> {
        let mut text = Vec::with_capacity(rest.len() * 2);
        while let [first, after @ ..] = rest {
            if first.is_ascii() {
                text.push(*first);
                rest = after;
                continue;
            }
            let (width, character) = [1, 2]
                .into_iter()
                .find_map(|width| Some((width, self.characters.get(rest.get(..width)?)?)))?;
            text.extend_from_slice(character);
            rest = &rest[width..];
        }
        Some(text)
    }
}

fn with_texts<'a>(cells: &[Cell<'a>], texts: &'a [Option<Vec<u8>>]) -> Tuple<'a> {
    let translated = |(cell, text): (Cell<'a>, &'a Option<Vec<u8>>)| match cell {
        Cell::Text(bytes) if !bytes.is_ascii() => text.as_deref().map_or(Cell::Missing, Cell::Text),
        other => other,
    };
    cells.iter().copied().zip(texts).map(translated).collect()
}
