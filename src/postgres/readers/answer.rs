//! The rows of a refresh, taken as they arrive so that no more of them is in memory than a view may
//! hold.

use std::{collections::BTreeMap, sync::Arc};

use futures_util::TryStreamExt;
use serde_json::value::RawValue;
use tokio_postgres::{Row, RowStream};

use crate::{
    crypto::digest,
    engine::{Found, Job, Question, Reading, Reply, ResultRow},
    error::{Error, Result},
    order::{Lsn, Snapshot, Timestamp},
    planner::{Goal, MAX_VIEW_BYTES},
    quote,
    value::{Text, identity, texts},
};

/// A row's key or data that is longer than this has its long values cut short.
const MAX_ROW_BYTES: usize = MAX_VIEW_BYTES / 4;
const MAX_CUT_VALUE_BYTES: usize = 1_000;

/// The row that says when a statement read.
struct Header {
    at: Timestamp,
    snapshot: Snapshot,
    lsn: Lsn,
}

/// `as_written` says that these rows have neither subjects nor values on the axes.
pub async fn collect(rows: RowStream, job: &Job, as_written: bool) -> Result<Reading> {
    let mut rows = std::pin::pin!(rows);
    let mut header = None;
    let mut reply = match job.request.question {
        Question::Complete { .. } => Reply::Complete { rows: Vec::new(), total: 0 },
        Question::Survey(_) => Reply::Survey(Vec::new()),
        Question::ForInputs { .. } => Reply::ForInputs(Vec::new()),
        Question::RefreshMatview => Reply::RefreshMatview,
    };
    let plan = job.plan_of_answer();
    let mut room = match plan.goal {
        Goal::AtMost(_) => Some(MAX_VIEW_BYTES),
        // These rows are counted, and so none may be left out. They have no data.
        Goal::AtLeast(_) => Some(usize::MAX),
    };
    let limit = match job.request.question {
        Question::Complete { limit, .. } => limit,
        _ => usize::MAX,
    };
    let mut acknowledged = job.request.acknowledged.clone();
    while let Some(row) = rows.try_next().await? {
        let Ok(list) = usize::try_from(row.try_get::<_, i32>(0)?) else {
            header = Some(Header::of(&row)?);
            continue;
        };
        let mut result = result_row(&row, plan.has_subject && !as_written)?;
        if let Some(found) = &mut result {
            let known = match acknowledged.is_empty() {
                true => None,
                false => acknowledged.get_mut(&identity(&found.key)).and_then(Vec::pop),
            };
            let is_full = matches!(&reply, Reply::Complete { rows, .. } if rows.len() >= limit);
            room = room.and_then(|room| room.checked_sub(found.bytes())).filter(|_| !is_full);
            if let (None, Some(known)) = (room, known) {
                *found = ResultRow {
                    subject: found.subject.take(),
                    values: found.values.clone(),
                    ..known
                };
            } else if room.is_none() && job.rule.is_held() {
                *found = ResultRow::blank(std::mem::take(&mut found.values));
            } else if room.is_none() && reply.has_rows() {
                continue;
            }
        }
        let number = row.try_get::<_, i64>(1)?.cast_unsigned();
        match &mut reply {
            Reply::Complete { rows, total } => {
                rows.extend(result);
                *total = number;
            }
            Reply::Survey(values) => *values = texts(row.try_get(2)?),
            Reply::ForInputs(found) => {
                let input = number as usize - 1;
                let looked_up = row.try_get::<_, Option<_>>(2)?.map(texts);
                let bytes =
                    looked_up.iter().flatten().flatten().map(|own| own.len() + size_of::<Text>());
                room = room.and_then(|room| room.checked_sub(bytes.sum()));
                if room.is_some() || looked_up.is_none() {
                    found.push(Found { list, input, looked_up, row: result });
                }
            }
            Reply::RefreshMatview => unreachable!("its statement has no rows"),
        }
    }
    let Header { at, snapshot, lsn } =
        header.ok_or_else(|| Error::lost("a refresh came back without its snapshot"))?;
    let snapshot = Some(Arc::new(snapshot));
    Ok(Reading { snapshot, at, lsn, as_written, is_cut_short: room.is_none(), reply })
}

impl Header {
    fn of(row: &Row) -> Result<Self> {
        Ok(Self {
            at: Timestamp::UNIX_EPOCH + chrono::TimeDelta::microseconds(row.try_get(1)?),
            snapshot: row.try_get::<_, &str>(3)?.parse()?,
            lsn: row.try_get::<_, &str>(4)?.parse()?,
        })
    }
}

/// `None` if this row only says that an input has none.
fn result_row(row: &Row, has_subject: bool) -> Result<Option<ResultRow>> {
    let Some(data) = row.try_get::<_, Option<&str>>(4)?.map(bounded) else { return Ok(None) };
    let key = row.try_get::<_, Option<&str>>(3)?.map_or_else(|| data.clone(), bounded);
    let mut values = texts(row.try_get::<_, Option<_>>(5)?.unwrap_or_default());
    let subject = if has_subject { values.remove(0).as_deref().map(Arc::from) } else { None };
    Ok(Some(ResultRow { key, data, subject, values: values.into() }))
}

/// A value that is cut short ends in a digest of the whole, so that rows which differ still do.
fn bounded(object: &str) -> Arc<str> {
    if object.len() <= MAX_ROW_BYTES {
        return object.into();
    }
    let columns: BTreeMap<String, &RawValue> = serde_json::from_str(object).unwrap_or_default();
    let cut = columns.into_iter().map(|(name, value)| {
        let value = match value.get() {
            short if short.len() <= MAX_CUT_VALUE_BYTES => short.to_owned(),
            long => {
                let beginning = quote::shortened(long.trim_start_matches('"'), MAX_CUT_VALUE_BYTES);
                serde_json::Value::from(beginning.into_owned() + &digest([long])).to_string()
            }
        };
        format!("{}: {value}", serde_json::Value::from(name))
    });
    format!("{{{}}}", cut.collect::<Vec<_>>().join(", ")).into()
}
