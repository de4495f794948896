//! What a monitor finds out about the sinks when it begins to lead: whether this database is a
//! copy, and whether it lacks events that were sent. See `sql/api/copies.sql`.

use std::sync::Arc;

use dashmap::DashMap;
use serde::Serialize;
use tokio_postgres::types::{Json, Type};

use super::notice::{Notice, Opened};
use crate::{
    error::Result,
    event::EventType,
    order::Timestamp,
    postgres::connect::{Connection, Settings},
};

/// The last turn of each alert that each sink has taken from this process. It outlasts a session,
/// and so a failover to a standby that has not received those events.
#[derive(Clone, Default)]
pub struct LastSent(Arc<DashMap<(i64, String, EventType), AlertState>>);

#[derive(Clone, Debug, Serialize)]
struct AlertState {
    sink: i64,
    invariant: String,
    alert: EventType,
    opened: Opened,
    at: Timestamp,
}

impl LastSent {
    pub(super) fn note(&self, sink: i64, notice: &Notice) {
        if notice.kind.is_about_rule()
            && notice.kind != EventType::Changed
            && let Some(opened) = notice.opened.clone()
            && let Some(invariant) = notice.data().ok().and_then(|data| data.invariant)
        {
            let alert = notice.kind.opened_by();
            let turn =
                AlertState { sink, invariant: invariant.clone(), alert, opened, at: notice.at };
            self.0.insert((sink, invariant, alert), turn);
        }
    }
}

/// On the leader's connection, before any event is made.
pub async fn arrive(db: &Connection, settings: &Settings, last_sent: &LastSent) -> Result<()> {
    let hosts: Vec<String> = settings
        .hosts
        .iter()
        .map(|host| format!("{}:{}", host.address.as_ref().unwrap_or(&host.name), host.port))
        .collect();
    let turns: Vec<AlertState> = last_sent.0.iter().map(|turn| turn.clone()).collect();
    let params = [(&hosts as _, Type::TEXT_ARRAY), (&Json(turns) as _, Type::JSONB)];
    db.query_typed("SELECT invariant._arrive($1, $2)", &params).await?;
    last_sent.0.clear();

    let sql = "SELECT name, last_error FROM invariant.sinks WHERE state = 'held' ORDER BY name";
    for (sink, why) in db.pairs::<String, String>(sql, &[]).await? {
        tracing::warn!(sink, why, "a sink is held");
    }
    Ok(())
}
