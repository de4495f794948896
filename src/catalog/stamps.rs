//! A fingerprint of the catalog entries that a plan was made from.

use std::time::Instant;

use tokio_postgres::Statement;

use crate::{analysis::Object, connect::Connection, error::Result};

#[derive(Default)]
pub struct Stamps {
    entries: Vec<(Object, String)>,
    taken_at: Option<Instant>,
}

impl Stamps {
    pub fn new(objects: Vec<Object>, texts: Vec<String>) -> Self {
        Self { entries: objects.into_iter().zip(texts).collect(), taken_at: Some(Instant::now()) }
    }

    pub async fn prepare(db: &Connection) -> Result<Statement> {
        Ok(db.prepare(include_str!("../../sql/queries/stamps.sql")).await?)
    }

    pub async fn take(db: &Connection, statement: &Statement, objects: Vec<Object>) -> Result<Self> {
        let texts = read(db, statement, objects.iter()).await?;
        Ok(Self::new(objects, texts))
    }

    pub fn objects(&self) -> impl Iterator<Item = &Object> {
        self.entries.iter().map(|(object, _)| object)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|(_, text)| text.as_str())
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn are_newer_than(&self, moment: Instant) -> bool {
        self.taken_at > Some(moment)
    }

    pub async fn are_current(&self, db: &Connection, statement: &Statement) -> Result<bool> {
        Ok(read(db, statement, self.objects()).await?.iter().eq(self.texts()))
    }

    /// Whether `newer`, which must be sorted and have all of these objects, says the same of them.
    pub fn agree_with(&self, newer: &Self) -> bool {
        self.entries.iter().all(|entry| newer.entries.binary_search(entry).is_ok())
    }
}

async fn read<'a>(
    db: &Connection,
    statement: &Statement,
    objects: impl Iterator<Item = &'a Object>,
) -> Result<Vec<String>> {
    let (classes, oids, names): (Vec<_>, Vec<_>, Vec<_>) =
        objects.map(|object| (object.class.to_string(), object.oid, &object.name)).collect();
    let rows = db.query(statement, &[&classes, &oids, &names]).await?;
    rows.iter().map(|row| Ok(row.try_get(0)?)).collect()
}
