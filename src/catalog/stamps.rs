//! A fingerprint of the catalog entries that a plan was made from.

use tokio_postgres::Statement;

use crate::{analysis::Object, connect::Connection, error::Result};

#[derive(Default)]
pub struct Stamps(pub Vec<(Object, String)>);

impl Stamps {
    pub async fn prepare(db: &Connection) -> Result<Statement> {
        Ok(db.prepare(include_str!("../../sql/queries/stamps.sql")).await?)
    }

    pub async fn take(db: &Connection, statement: &Statement, objects: Vec<Object>) -> Result<Self> {
        let stamps = read(db, statement, objects.iter()).await?;
        Ok(Self(objects.into_iter().zip(stamps).collect()))
    }

    pub async fn are_current(&self, db: &Connection, statement: &Statement) -> Result<bool> {
        let now = read(db, statement, self.0.iter().map(|(object, _)| object)).await?;
        Ok(now.iter().eq(self.0.iter().map(|(_, stamp)| stamp)))
    }

    /// Whether `newer`, which must be sorted and have all of these objects, says the same of them.
    pub fn agree_with(&self, newer: &Self) -> bool {
        self.0.iter().all(|entry| newer.0.binary_search(entry).is_ok())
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
