//! The leader's connection. It holds the leader's lock and makes every write of views, states and
//! events, so a monitor that has lost the lock can store nothing, and event ids rise in commit
//! order.

use std::{collections::BTreeMap, time::Duration};

use serde::Deserialize;
use tokio_postgres::{
    Row, Statement,
    types::{Json, Type},
};

use super::{connect::Connection, replication::slot::SlotKind};
use crate::{
    engine::{Acknowledgement, Batch, Event, State, StoredRow, StoredView},
    error::{Error, Result, within},
    notify::Requeued,
    order::Lsn,
    postgres::connect::params_of,
    rule::RuleId,
};

/// A `jsonb` value has a limit, so more row text than this goes in further calls of one
/// transaction.
const CHUNK: usize = 4 << 20;
const COMMIT_TIMEOUT: Duration = Duration::from_secs(30);

pub struct Store {
    pub db: Connection,
    store: Statement,
    /// The database can encode any character.
    is_unicode: bool,
}

/// What the last monitor left.
#[derive(Deserialize)]
pub struct Stored {
    pub cluster: Option<String>,
    pub position: Option<Lsn>,
    pub synced: Option<Lsn>,
    pub slot_kind: Option<SlotKind>,
}

/// Why some commits were never streamed.
pub enum Gap {
    /// The last monitor's slot was temporary.
    Restart,
    Lost(String),
}

impl Store {
    pub async fn new(db: Connection) -> Result<Self> {
        let is_unicode = db.scalar("SELECT current_setting('server_encoding') = 'UTF8'").await?;
        Ok(Self {
            is_unicode,
            store: db.prepare("SELECT * FROM invariant._store($1::text::jsonb)").await?,
            db,
        })
    }

    pub async fn progress(&self) -> Result<Stored> {
        self.db.json_one("SELECT to_json(p) FROM invariant.progress p", &[]).await
    }

    /// Every event from now on bears the labels and a link, and `doctor` and `explain` plan as we
    /// do.
    pub async fn record_options(
        &self,
        labels: &BTreeMap<String, String>,
        public_url: Option<&str>,
        old_values: bool,
    ) -> Result<()> {
        let sql = "UPDATE invariant.progress SET labels = $1, public_url = $2, old_values = $3";
        let params = [
            (&Json(labels) as _, Type::JSONB),
            (&public_url as _, Type::TEXT),
            (&old_values as _, Type::BOOL),
        ];
        self.db.query_typed(sql, &params).await?;
        Ok(())
    }

    pub async fn views(&self) -> Result<BTreeMap<RuleId, StoredView>> {
        let states: Vec<State> =
            self.db.json("SELECT to_json(s) FROM invariant.rule_state s", &[]).await?;
        let sql = "SELECT to_json(v) FROM (SELECT rule, id, key::text, data::text, slices, since, \
             counted, subject \
                   FROM invariant.view_row) v";
        let mut views: BTreeMap<_, _> =
            states.into_iter().map(|state| (state.rule, StoredView::of(state))).collect();
        for row in self.db.json::<StoredRow>(sql, &[]).await? {
            if let Some(view) = views.get_mut(&row.rule) {
                view.rows.push(row);
            }
        }
        for one in acknowledgements(&self.db, None).await? {
            if let Some(view) = views.get_mut(&one.rule) {
                view.acknowledgements.push(one);
            }
        }
        Ok(views)
    }

    /// Forgets every position, before the slot is made anew. Says `monitor.gap` if there is one.
    pub async fn begin_afresh(&self, gap: Option<&Gap>) -> Result<()> {
        self.db.batch_execute("BEGIN").await?;
        let (reason, event) = match gap {
            Some(Gap::Lost(reason)) => (Some(&**reason), Some(Event::gap(reason))),
            Some(Gap::Restart) => (None, Some(Event::restart())),
            None => (Some("the stream had to begin anew"), None),
        };
        self.db.query_typed("SELECT invariant._begin_afresh($1)", &[(&reason, Type::TEXT)]).await?;
        self.call(&Batch { events: event.into_iter().collect(), ..Batch::default() }).await?;
        Ok(self.db.batch_execute("SET LOCAL synchronous_commit = local; COMMIT").await?)
    }

    pub async fn started(
        &self,
        cluster: &str,
        (slot, kind): (&str, SlotKind),
        position: Lsn,
    ) -> Result<()> {
        let sql = "UPDATE invariant.progress SET cluster = $1, slot = $2, position = $3::pg_lsn, \
             version = $4, slot_kind = $5, started_at = now(), stall = NULL";
        let values =
            [cluster, slot, &position.to_string(), env!("CARGO_PKG_VERSION"), &kind.to_string()];
        self.db.query_typed(sql, &params_of(Type::TEXT, &values)).await?;
        Ok(())
    }

    /// Has the server end this connection once it has been quiet for so long, so that a standby can
    /// replace a hung leader.
    pub async fn give_up_lead_after(&self, quiet: Duration) -> Result<()> {
        let sql = format!(
            "SET idle_session_timeout = {0}; SET idle_in_transaction_session_timeout = {0}",
            quiet.as_millis()
        );
        Ok(self.db.batch_execute(&sql).await?)
    }

    /// One commit. After an error the connection must not be used again.
    pub async fn commit(&self, mut batch: Batch) -> Result<Vec<Requeued>> {
        if !self.is_unicode {
            self.make_encodable(&mut batch).await;
        }
        let size = |row: &StoredRow| row.key.len() + row.data.len() + 128;
        if batch.rows.iter().map(size).sum::<usize>() <= CHUNK {
            return self.call(&batch).await;
        }
        self.db.batch_execute("BEGIN").await?;
        let mut chunk = Batch::default();
        let mut filled = 0;
        for row in std::mem::take(&mut batch.rows) {
            filled += size(&row);
            chunk.rows.push(row);
            if filled > CHUNK {
                self.call(&std::mem::take(&mut chunk)).await?;
                filled = 0;
            }
        }
        let requeued = self.call(&Batch { rows: chunk.rows, ..batch }).await?;
        self.db.batch_execute("SET LOCAL synchronous_commit = local; COMMIT").await?;
        Ok(requeued)
    }

    /// A tag is the one text that need not have come from this database, and it must not stop the
    /// store.
    async fn make_encodable(&self, batch: &mut Batch) {
        let of_holds = batch.holds.iter_mut().flat_map(|hold| &mut hold.details);
        for details in batch.events.iter_mut().map(|event| &mut event.details).chain(of_holds) {
            let text = details.get();
            if !text.is_ascii()
                && self.db.query_typed("SELECT $1 IS NULL", &[(&text, Type::TEXT)]).await.is_err()
                && let Ok(ascii) = serde_json::value::RawValue::from_string(
                    text.replace(|c: char| !c.is_ascii(), "?"),
                )
            {
                *details = ascii;
            }
        }
    }

    async fn call(&self, batch: &Batch) -> Result<Vec<Requeued>> {
        let json = serde_json::to_string(batch)
            .map_err(|error| Error::fatal(format!("cannot write a batch: {error}")))?;
        let store = async { Ok(self.db.query(&self.store, &[&json]).await?) };
        let rows = within(COMMIT_TIMEOUT, store).await?;
        let requeued = |row: &Row| Ok(Requeued { sink: row.try_get(0)?, at_once: row.try_get(1)? });
        rows.iter().map(requeued).collect()
    }
}

/// The acknowledgements with these ids, or else all that a monitor has applied. The oldest come
/// first.
pub async fn acknowledgements(
    db: &Connection,
    ids: Option<&[i64]>,
) -> Result<Vec<Acknowledgement>> {
    let sql = include_str!("../../sql/queries/acknowledgements.sql");
    db.json(sql, &[(&ids, Type::INT8_ARRAY)]).await
}
