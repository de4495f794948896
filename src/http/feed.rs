//! Server-sent events. Each stream reads the table by id, and ids rise in commit order, so none is
//! lost or repeated, however slowly a client reads and whenever it comes back.

use std::{collections::VecDeque, sync::Arc, time::Duration};

use axum::{
    extract::Query,
    http::{HeaderMap, StatusCode},
    response::{
        IntoResponse, Sse,
        sse::{self, KeepAlive},
    },
};
use futures_util::{StreamExt, stream};
use serde::Deserialize;
use tokio::sync::{OwnedSemaphorePermit, watch};
use utoipa::IntoParams;

use super::{
    App, State,
    problem::{Problem, Reply},
    records::Event,
};

/// When another process leads, its events do not wake our streams, so they also poll this often.
const LOOK_EVERY: Duration = Duration::from_secs(1);
const PAGE: &str = "SELECT * FROM invariant.events WHERE id > $1::bigint ORDER BY id LIMIT 100";

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct FeedStart {
    /// For a client that cannot send `Last-Event-ID`, which wins.
    after: Option<i64>,
}

struct Feed {
    app: Arc<App>,
    stored: watch::Receiver<()>,
    last: i64,
    unsent: VecDeque<Event>,
    _place: OwnedSemaphorePermit,
}

/// The events as they happen: from now on, or after `Last-Event-ID`.
#[utoipa::path(
    get,
    path = "/api/v1/events/stream",
    operation_id = "stream",
    params(FeedStart, ("Last-Event-ID" = Option<i64>, Header)),
    responses((
        status = OK,
        description = "The events, as they happen",
        content_type = "text/event-stream",
        body = String,
    )),
)]
pub async fn events(
    app: State,
    Query(start): Query<FeedStart>,
    headers: HeaderMap,
) -> Reply<impl IntoResponse> {
    let place = app.streams.clone().try_acquire_owned();
    let _place = place.map_err(|_| {
        Problem::new(StatusCode::TOO_MANY_REQUESTS, "too many event streams are open")
    })?;
    let given = headers.get("last-event-id").filter(|id| !id.is_empty()).map(|id| {
        let id = id.to_str().ok().and_then(|id| id.parse().ok());
        id.ok_or_else(|| {
            Problem::new(StatusCode::BAD_REQUEST, "Last-Event-ID must be an event's id")
        })
    });

    let given = given.transpose()?.or(start.after);
    let stored = app.status.events.subscribe();
    let rows = app.api.rows("SELECT max(id) FROM invariant.events", &[]).await?;
    let newest: i64 = rows.first().and_then(|row| row.try_get(0).ok()).unwrap_or(0);
    let opening = sse::Event::default().retry(LOOK_EVERY);
    // An id beyond the newest is from before a restore, and would hide the events to come.
    let (last, opening) = match given.filter(|given| *given <= newest) {
        Some(last) => (last, opening),
        // So that a client which is cut off before its first event resumes from here.
        None => (newest, opening.id(newest.to_string())),
    };
    let feed = Feed { app: app.0, stored, last, unsent: VecDeque::new(), _place };
    let events = stream::unfold(feed, async |mut feed| {
        let event = feed.next().await;
        Some((
            sse::Event::default().id(event.id.to_string()).event(&event.kind).json_data(&event),
            feed,
        ))
    });
    Ok((
        [("x-accel-buffering", "no")],
        Sse::new(stream::iter([Ok(opening)]).chain(events)).keep_alive(KeepAlive::new()),
    ))
}

impl Feed {
    /// Waits out a database that is away.
    async fn next(&mut self) -> Event {
        loop {
            if let Some(event) = self.unsent.pop_front() {
                self.last = event.id;
                return event;
            }
            self.stored.mark_unchanged();
            let page = self.app.api.records(PAGE, &[Some(&self.last.to_string())]).await;
            self.unsent = page.unwrap_or_default().into();
            if self.unsent.is_empty() {
                tokio::time::timeout(LOOK_EVERY, self.stored.changed()).await.ok();
            }
        }
    }
}
