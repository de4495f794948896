//! A fingerprint of the catalog entries that a plan was made from.

use std::time::Instant;

use tokio_postgres::{Statement, types::Type};

use super::publication::Name;
use crate::{error::Result, postgres::connect::Connection, query::facts::Object};

const QUESTION: &str = include_str!("../../../sql/queries/fingerprint.sql");

#[derive(Default)]
pub struct Fingerprint {
    entries: Vec<(Object, String)>,
    taken_at: Option<Instant>,
}

impl Fingerprint {
    pub fn new(objects: Vec<Object>, texts: Vec<String>) -> Self {
        Self { entries: objects.into_iter().zip(texts).collect(), taken_at: Some(Instant::now()) }
    }

    pub async fn prepare(db: &Connection, publication: &Name) -> Result<Statement> {
        Ok(db.prepare(&publication.put_into(QUESTION)).await?)
    }

    pub async fn take(
        db: &Connection,
        statement: Option<&Statement>,
        objects: Vec<Object>,
    ) -> Result<Self> {
        let texts = read(db, statement, objects.iter()).await?;
        Ok(Self::new(objects, texts))
    }

    /// The part of this fingerprint that covers `objects`. Its own entries must be sorted.
    pub fn of(&self, objects: &[Object]) -> Self {
        let find =
            |object: &Object| self.entries.binary_search_by(|(known, _)| known.cmp(object)).ok();
        let entries = objects.iter().filter_map(find).map(|at| self.entries[at].clone()).collect();
        Self { entries, taken_at: self.taken_at }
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

    /// Whether the catalog is still what the plan was made from, so that a read just made can be
    /// trusted. The entries of partitions are skipped: they only decide what is streamed, and are
    /// left to the catalog watcher.
    pub async fn vouch_for_read(&self, db: &Connection, statement: &Statement) -> Result<bool> {
        let entries = self.entries.iter().filter(|(object, _)| object.class != 'd');
        let texts = read(db, Some(statement), entries.clone().map(|(object, _)| object)).await?;
        Ok(texts.iter().eq(entries.map(|(_, text)| text)))
    }

    /// Whether `newer`, which must be sorted and have all of these objects, says the same of them.
    pub fn agree_with(&self, newer: &Self) -> bool {
        self.entries.iter().all(|entry| newer.entries.binary_search(entry).is_ok())
    }
}

async fn read<'a>(
    db: &Connection,
    statement: Option<&Statement>,
    objects: impl Iterator<Item = &'a Object>,
) -> Result<Vec<String>> {
    let (classes, oids, names): (Vec<_>, Vec<_>, Vec<_>) =
        objects.map(|object| (object.class.to_string(), object.oid, &object.name)).collect();
    let rows = match statement {
        Some(statement) => db.query(statement, &[&classes, &oids, &names]).await?,
        None => {
            let params = [
                (&classes as _, Type::TEXT_ARRAY),
                (&oids as _, Type::OID_ARRAY),
                (&names as _, Type::TEXT_ARRAY),
            ];
            db.query_typed(QUESTION, &params).await?
        }
    };
    rows.iter().map(|row| Ok(row.try_get(0)?)).collect()
}
