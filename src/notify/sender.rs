//! One attempt to deliver one event to one sink, and the record of how it went.

use std::{sync::Arc, time::Duration};

use futures_util::future::{join, join_all};
use reqwest::StatusCode;
use serde::Deserialize;
use tokio_postgres::{
    Statement,
    types::{Json, Type},
};

use super::{
    LastSent,
    addresses::{Address, Addresses, SinkConfig},
    format::{self, Format},
    lanes::{LaneName, LaneStep},
    notice::Notice,
    post::{Post, SendFailure},
};
use crate::{
    error::Result, event::EventType, metrics::METRICS, order::Timestamp,
    postgres::connect::Connection,
};

const FIRST_RETRY: Duration = Duration::from_secs(1);
const MAX_RETRY: Duration = Duration::from_secs(600);
const RETRIES_OF_FORMER_ADDRESS: u32 = 4;
const DISABLED: &str = "the sink answered 410 Gone, and is disabled";

pub struct Sender {
    db: Arc<Connection>,
    post: Post,
    addresses: Addresses,
    last_sent: LastSent,
    pending: Statement,
    record: Statement,
    abandon: Statement,
}

pub struct Pending {
    pub event: i64,
    pub sink: i64,
    /// The rule or hold among whose events it must keep its place.
    pub lane: LaneName,
    pub kind: EventType,
    pub due_in: Duration,
    pub format: Format,
    pub data: Option<DeliveryData>,
}

/// All that is needed for an attempt. It goes stale, and so is not kept.
#[derive(Deserialize)]
pub struct DeliveryData {
    notice: Notice,
    /// `None` if the sink has been dropped.
    outlet: Option<SinkConfig>,
    attempts: u32,
    queued_at: Option<Timestamp>,
    too_old: bool,
}

#[derive(Deserialize)]
struct Reminder {
    outlet: SinkConfig,
    notices: Vec<Notice>,
}

impl Sender {
    pub async fn new(db: Arc<Connection>, last_sent: LastSent) -> Result<Self> {
        // Losing the record of a delivery in a crash only repeats it.
        db.batch_execute(
            "SET synchronous_commit = off; SET plan_cache_mode = force_generic_plan; \
             SET enable_seqscan = off",
        )
        .await?;
        Ok(Self {
            post: Post::new()?,
            addresses: Addresses::default(),
            last_sent,
            pending: db.prepare(include_str!("../../sql/queries/outbox_pending.sql")).await?,
            record: db.prepare(include_str!("../../sql/queries/outbox_record.sql")).await?,
            abandon: db.prepare(include_str!("../../sql/queries/outbox_abandon.sql")).await?,
            db,
        })
    }

    /// In order of (event, sink).
    pub async fn pending(&self, after: (i64, i64), most: i64) -> Result<Vec<Pending>> {
        let pending = |row: &tokio_postgres::Row| {
            Ok(Pending {
                event: row.try_get(0)?,
                sink: row.try_get(1)?,
                lane: row.try_get::<_, &str>(2)?.into(),
                due_in: Duration::try_from_secs_f64(row.try_get(3)?).unwrap_or_default(),
                format: row.try_get::<_, Json<_>>(4)?.0,
                kind: row.try_get::<_, Json<_>>(5)?.0,
                data: row.try_get::<_, Option<Json<DeliveryData>>>(6)?.map(|Json(data)| data),
            })
        };
        let rows = self.db.query(&self.pending, &[&after.0, &after.1, &most]).await?;
        rows.iter().map(pending).collect()
    }

    pub async fn attempt(
        &self,
        event: i64,
        sink: i64,
        data: Option<DeliveryData>,
    ) -> Result<LaneStep> {
        let data = match data {
            Some(data) => Some(data),
            None => {
                let first = self.pending((event, sink - 1), 1).await?.pop();
                first
                    .filter(|first| (first.event, first.sink) == (event, sink))
                    .and_then(|first| first.data)
            }
        };
        let Some(DeliveryData { notice, outlet, attempts, queued_at, too_old }) = data else {
            return Ok(LaneStep::Done);
        };
        let outlet = match outlet {
            Some(outlet @ SinkConfig { why_closed: None, .. }) => outlet,
            closed => {
                let why = closed.and_then(|outlet| outlet.why_closed);
                let why = why.unwrap_or_else(|| "the sink was dropped".into());
                self.db.execute(&self.abandon, &[&sink, &why, &None::<i64>]).await?;
                return Ok(LaneStep::Done);
            }
        };

        let Some(address) = self.addresses.of(&outlet, &self.db).await? else {
            return Ok(LaneStep::Retry(Duration::ZERO));
        };
        let failure =
            async { self.tell_all(&outlet, &*address?, &notice, attempts).await }.await.err();
        let status = failure.as_ref().and_then(|failure| failure.status);
        let is_gone = status == Some(StatusCode::GONE);
        let is_invalid =
            status == Some(StatusCode::BAD_REQUEST) && outlet.format == Format::Pagerduty;
        let (state, next) = match &failure {
            None => {
                self.last_sent.note(sink, &notice);
                ("delivered", LaneStep::Done)
            }
            Some(_) if is_gone || is_invalid || too_old => ("failed", LaneStep::Done),
            Some(SendFailure { retry_after: Some(wait), .. }) => {
                ("pending", LaneStep::Pause(*wait.max(&FIRST_RETRY)))
            }
            Some(_) => ("pending", LaneStep::Retry(backoff(attempts))),
        };
        METRICS.delivery_attempts.with_label_values(&[&outlet.name, state]).inc();

        let error = failure.map(|failure| failure.error);
        let wait = if let LaneStep::Retry(wait) | LaneStep::Pause(wait) = next {
            Some(wait.as_secs_f64())
        } else {
            None
        };
        self.db.execute(&self.record, &[&event, &sink, &state, &error, &wait, &queued_at]).await?;
        if let Some(error) = error {
            tracing::warn!(sink = outlet.name, event, error, state, "a delivery did not succeed");
        }
        if is_gone {
            self.db.execute(&self.abandon, &[&sink, &DISABLED, &Some(outlet.version)]).await?;
        }
        Ok(next)
    }

    /// The end of an incident also goes to each address that the sink has had since it began. Those
    /// may be gone for good, and so hold up the rule's later events for only a few attempts.
    async fn tell_all(
        &self,
        outlet: &SinkConfig,
        address: &Address,
        notice: &Notice,
        attempts: u32,
    ) -> std::result::Result<(), SendFailure> {
        let began_at =
            notice.opened.as_ref().filter(|_| notice.kind.ends_alert()).map(|own| own.at);
        let former = address.former.iter().filter(|own| began_at.is_some_and(|at| at < own.until));
        let tell_former = join_all(former.map(async |former| {
            let SendFailure { error, status, .. } =
                self.tell(outlet, &former.address, notice).await.err()?;
            let error = format!("a former address did not take the resolve: {error}");
            let is_final = status.is_some_and(|status| {
                status.is_client_error() && status != StatusCode::TOO_MANY_REQUESTS
            });
            if is_final || attempts >= RETRIES_OF_FORMER_ADDRESS {
                tracing::warn!(sink = outlet.name, error, "an incident may stay open");
                return None;
            }
            Some(SendFailure::new(error))
        }));
        let (told, failures) = join(self.tell(outlet, address, notice), tell_former).await;
        told.and(failures.into_iter().flatten().next().map_or(Ok(()), Err))
    }

    async fn tell(
        &self,
        outlet: &SinkConfig,
        address: &Address,
        notice: &Notice,
    ) -> std::result::Result<(), SendFailure> {
        // The time keeps ids apart when several databases send to one receiver.
        let id = format!("msg_{}_{}", notice.at.timestamp_micros(), notice.id);
        for body in outlet.format.bodies(notice, &address.secret).map_err(SendFailure::new)? {
            self.post.send(outlet.format, address, &id, body).await?;
        }
        Ok(())
    }

    /// In each pair, leaves the first event out and has the second stand for it.
    pub async fn merge(&self, sink: i64, pairs: Vec<(i64, i64)>) -> Result<LaneStep> {
        let (mut left_out, carriers): (Vec<i64>, Vec<i64>) = pairs.into_iter().unzip();
        let params = [
            (&sink as _, Type::INT8),
            (&left_out as _, Type::INT8_ARRAY),
            (&carriers as _, Type::INT8_ARRAY),
        ];
        self.db.query_typed(include_str!("../../sql/queries/outbox_carry.sql"), &params).await?;
        left_out.sort_unstable();
        Ok(LaneStep::Merged(left_out))
    }

    /// Does nothing unless an operator has asked for it.
    pub async fn requeue(&self, sink: i64) -> Result<()> {
        self.db.query_typed("SELECT invariant._requeue($1)", &[(&sink, Type::INT8)]).await?;
        Ok(())
    }

    /// The sinks that forget an alert unless they hear of it again.
    pub async fn alertmanager_sinks(&self) -> Result<Vec<i64>> {
        self.db
            .scalar("SELECT array(SELECT id FROM invariant.sink WHERE format = 'alertmanager')")
            .await
    }

    /// Tells such a sink of all that is firing. A failure is made up for by the next reminder.
    pub async fn remind(&self, sink: i64) -> Result<()> {
        let sql = include_str!("../../sql/queries/outbox_firing.sql");
        let firing = self.db.json(sql, &[(&sink, Type::INT8)]).await?.pop();
        let Some(Reminder { outlet, notices }) = firing else { return Ok(()) };
        let mut error = None;
        if !notices.is_empty() {
            let id = format!("msg_{}", chrono::Utc::now().timestamp_micros());
            let Some(address) = self.addresses.of(&outlet, &self.db).await? else { return Ok(()) };
            let sent = async {
                let body = format::alerts(&notices).map_err(SendFailure::new)?;
                self.post.send(outlet.format, &*address?, &id, body).await
            };
            error = sent.await.err().map(|failure| failure.error);
        }
        if let Some(error) = &error {
            tracing::warn!(sink = outlet.name, error, "could not send the firing alerts again");
        }
        if error != outlet.reminder_error {
            let sql = "INSERT INTO invariant.sink_state (sink, reminder_error) VALUES ($1, $2) \
                       ON CONFLICT (sink) DO UPDATE SET reminder_error = $2";
            self.db.query_typed(sql, &[(&sink, Type::INT8), (&error, Type::TEXT)]).await?;
        }
        Ok(())
    }
}

/// After so many earlier attempts: 1 s, 2 s, 4 s, ..., each up to a quarter longer.
fn backoff(attempts: u32) -> Duration {
    (FIRST_RETRY * (1 << attempts.min(16))).mul_f64(1.0 + fastrand::f64() / 4.0).min(MAX_RETRY)
}

#[cfg(test)]
mod tests {
    #[test]
    fn retries_begin_at_a_second_and_double_up_to_ten_minutes() {
        for (attempts, least, most) in [
            (0, 1.0, 1.25),
            (1, 2.0, 2.5),
            (5, 32.0, 40.0),
            (10, 600.0, 600.0),
            (u32::MAX, 600.0, 600.0),
        ] {
            assert!(
                (least..=most).contains(&super::backoff(attempts).as_secs_f64()),
                "after {attempts}"
            );
        }
    }
}
