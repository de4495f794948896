//! A fingerprint of the catalog entries that a plan was made from.

use std::{
    collections::{BTreeMap, BTreeSet},
    time::Instant,
};

use tokio_postgres::{Statement, types::Type};

use super::publication::{HOME, PublicationName};
use crate::{error::Result, postgres::connect::Connection, query::facts::CatalogObject};

const QUESTION: &str = include_str!("../../../sql/queries/fingerprint.sql");

#[derive(Default)]
pub struct Fingerprint {
    entries: Vec<(CatalogObject, String)>,
    taken_at: Option<Instant>,
}

/// Takes fingerprints in one database.
pub struct FingerprintQuery {
    /// Ours in that database, since a table's fingerprint says whether it is published.
    pub publication: PublicationName,
    prepared: Option<Statement>,
}

impl Fingerprint {
    pub fn new(objects: Vec<CatalogObject>, texts: Vec<String>) -> Self {
        Self { entries: objects.into_iter().zip(texts).collect(), taken_at: Some(Instant::now()) }
    }

    /// The part of this fingerprint that covers `objects`. Its own entries must be sorted.
    pub fn of(&self, objects: &[CatalogObject]) -> Self {
        let find = |object: &CatalogObject| {
            self.entries.binary_search_by(|(known, _)| known.cmp(object)).ok()
        };
        let entries = objects.iter().filter_map(find).map(|at| self.entries[at].clone()).collect();
        Self { entries, taken_at: self.taken_at }
    }

    pub fn objects(&self) -> impl Iterator<Item = &CatalogObject> {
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

    /// Whether the two say different things of some object.
    pub fn contradicts(&self, other: &Self) -> bool {
        let others: BTreeMap<_, _> =
            other.entries.iter().map(|(object, text)| (object, text)).collect();
        self.entries.iter().any(|(object, text)| others.get(object).is_some_and(|own| *own != text))
    }

    /// Whether `newer`, which must be sorted and have all of these objects, says the same of them.
    pub fn agree_with(&self, newer: &Self) -> bool {
        self.entries.iter().all(|entry| newer.entries.binary_search(entry).is_ok())
    }
}

impl FingerprintQuery {
    /// For a connection at home that may be pooled, and so must keep no statement.
    pub fn unprepared() -> Self {
        Self { publication: HOME.clone(), prepared: None }
    }

    pub async fn prepare(db: &Connection, publication: &PublicationName) -> Result<Self> {
        Ok(Self { publication: publication.clone(), prepared: Some(db.prepare(QUESTION).await?) })
    }

    /// Its entries are sorted, and each object has one.
    pub async fn take<'a>(
        &self,
        db: &Connection,
        objects: impl IntoIterator<Item = &'a CatalogObject>,
    ) -> Result<Fingerprint> {
        let objects = BTreeSet::from_iter(objects);
        let texts = self.read(db, objects.iter().copied()).await?;
        Ok(Fingerprint::new(objects.into_iter().cloned().collect(), texts))
    }

    /// Whether the catalog is still what a plan was made from, so that a read just made can be
    /// trusted. The entries of partitions are skipped: they only decide what is streamed, and are
    /// left to the catalog watcher.
    pub async fn is_current_for_read(&self, db: &Connection, plan: &Fingerprint) -> Result<bool> {
        let entries = plan.entries.iter().filter(|(object, _)| object.class != 'd');
        let texts = self.read(db, entries.clone().map(|(object, _)| object)).await?;
        Ok(texts.iter().eq(entries.map(|(_, text)| text)))
    }

    async fn read<'a>(
        &self,
        db: &Connection,
        objects: impl Iterator<Item = &'a CatalogObject>,
    ) -> Result<Vec<String>> {
        let (classes, oids, names): (Vec<_>, Vec<_>, Vec<_>) =
            objects.map(|object| (object.class.to_string(), object.oid, &object.name)).collect();
        let params = [
            (&classes as _, Type::TEXT_ARRAY),
            (&oids as _, Type::OID_ARRAY),
            (&names as _, Type::TEXT_ARRAY),
            self.publication.param(),
        ];
        let rows = match &self.prepared {
            Some(statement) => db.query(statement, &params.map(|(value, _)| value)).await?,
            None => db.query_typed(QUESTION, &params).await?,
        };
        rows.iter().map(|row| Ok(row.try_get(0)?)).collect()
    }
}
