//! What a tally asks of Postgres, and what it is told.

use std::{sync::Arc, time::Duration};

use crate::{
    error::Error,
    order::{Lsn, Snapshot, Timestamp, Xid},
    value::Text,
};

pub struct Request {
    pub purpose: Purpose,
    /// `None` if the catalog is all that needs a look.
    pub sql: Option<String>,
    /// The same question in the author's own words. Rewriting may move an expression to where it
    /// fails on rows that the original never gave it.
    pub as_written: Option<String>,
    pub arrays: Vec<Vec<Text>>,
    /// Check the catalog even if no row comes back, because that could be news too.
    pub always_verify: bool,
    /// The answer is compared with the stream by its snapshot, which a standby's cannot be.
    pub needs_primary: bool,
    /// How long the like took last time.
    pub expect: Duration,
    /// Streamed transactions that it should wait a little to see.
    pub awaits: Vec<Xid>,
    /// A standby must have replayed this far, so that no answer is older than the last.
    pub not_before: Lsn,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Complete,
    /// Slices, holds or streamed rows: short and frequent, and so prepared.
    Partial,
    /// Refresh the native materialized view.
    Materialize,
}

pub struct Reading {
    /// `None` from a standby, which has replayed all that the stream had sent.
    pub snapshot: Option<Snapshot>,
    pub at: Timestamp,
    pub lsn: Lsn,
    pub as_written: bool,
    pub lines: Vec<Line>,
}

/// One row of an answer; see [`crate::analysis`] for its columns.
pub struct Line {
    pub part: usize,
    pub n: i64,
    pub slice: Option<Vec<Text>>,
    pub row: Option<Row>,
}

/// A result row.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    /// JSON, as is `data`.
    pub key: Arc<str>,
    pub data: Arc<str>,
    /// Its values on every axis of the plan.
    pub values: Box<[Text]>,
}

pub enum Failure {
    /// The catalog is no longer what the plan was made from.
    Stale,
    Error(Error),
}

pub struct Outcome {
    pub result: Result<Reading, Failure>,
    pub took: Duration,
}

impl Request {
    pub fn new(purpose: Purpose, sql: Option<String>, arrays: Vec<Vec<Text>>) -> Self {
        let (expect, awaits, not_before) = Default::default();
        Self {
            purpose,
            sql,
            as_written: None,
            arrays,
            always_verify: true,
            needs_primary: true,
            expect,
            awaits,
            not_before,
        }
    }

    /// It asks about one key at most, as when all is quiet and someone may be waiting for the alarm.
    pub fn is_lone(&self) -> bool {
        self.arrays.iter().all(|array| array.len() <= 1)
    }
}

/// Turns rows of `width` values into one array for each column.
pub fn columns<'a>(width: usize, rows: impl Iterator<Item = &'a [Text]>) -> Vec<Vec<Text>> {
    let mut arrays = vec![Vec::new(); width];
    for row in rows {
        arrays.iter_mut().zip(row).for_each(|(array, value)| array.push(value.clone()));
    }
    arrays
}
