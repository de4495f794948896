//! The routes that read.

use axum::{
    Json,
    extract::{Path, Query},
    http::StatusCode,
};
use serde::Deserialize;
use utoipa::IntoParams;

use super::{
    State,
    paging::{List, Page, Paging, Wanted},
    problem::{Problem, Reply},
    records::{Delivery, Event, Hold, Invariant, Monitor, Violation},
};

const EVENT_TYPES: &str = "invariant.violated invariant.changed invariant.resolved invariant.error invariant.recovered \
                           hold.violated hold.expired monitor.gap";
const BY_ID: &[(&str, &str)] = &[("id", "bigint")];

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct ByState {
    state: Option<String>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct HoldFilter {
    invariant: Option<String>,
    process: Option<String>,
    state: Option<String>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct EventFilter {
    invariant: Option<String>,
    #[serde(rename = "type")]
    kind: Option<String>,
}

/// A misspelt filter must not read as "there are none". `known` are separated by spaces.
fn one_of<'a>(known: &str, given: &'a Option<String>) -> Reply<Option<&'a str>> {
    match given.as_deref() {
        Some(given) if !known.split(' ').any(|known| known == given) => {
            Err(Problem::new(StatusCode::BAD_REQUEST, format!("\"{given}\" is none of: {known}")))
        }
        given => Ok(given),
    }
}

/// The rules, by name.
#[utoipa::path(get, path = "/api/v1/invariants", params(ByState, Paging),
    responses((status = OK, body = [Invariant]), (status = "default", body = Problem)))]
pub async fn invariants(app: State, Query(filter): Query<ByState>, wanted: Wanted) -> Reply<Page<Invariant>> {
    let list = List { rows: "invariant.status", key: &[("name", "text")] };
    list.page(&app.api, wanted, &[("state", one_of("pending ok violated error paused", &filter.state)?)]).await
}

/// One rule.
#[utoipa::path(get, path = "/api/v1/invariants/{name}", params(("name" = String, Path)),
    responses((status = OK, body = Invariant), (status = "default", body = Problem)))]
pub async fn invariant(app: State, Path(name): Path<String>) -> Reply<Json<Invariant>> {
    let found = app.api.records("SELECT * FROM invariant.status WHERE name = $1", &[Some(&name)]).await?.pop();
    found.map(Json).ok_or_else(|| Problem::new(StatusCode::NOT_FOUND, format!("there is no invariant \"{name}\"")))
}

/// A rule's offending rows, in the order in which they were found.
#[utoipa::path(get, path = "/api/v1/invariants/{name}/violations", params(("name" = String, Path), Paging),
    responses((status = OK, body = [Violation]), (status = "default", body = Problem)))]
pub async fn violations(app: State, Path(name): Path<String>, wanted: Wanted) -> Reply<Page<Violation>> {
    let list = List { rows: "invariant._violations", key: BY_ID };
    let page = list.page(&app.api, wanted, &[("invariant", Some(&name))]).await?;
    if page.records.is_empty() {
        let _exists = invariant(app, Path(name)).await?;
    }
    Ok(page)
}

/// The holds, by id.
#[utoipa::path(get, path = "/api/v1/holds", params(HoldFilter, Paging),
    responses((status = OK, body = [Hold]), (status = "default", body = Problem)))]
pub async fn holds(app: State, Query(filter): Query<HoldFilter>, wanted: Wanted) -> Reply<Page<Hold>> {
    let HoldFilter { invariant, process, state } = &filter;
    let filters = [
        ("invariant", invariant.as_deref()),
        ("process", process.as_deref()),
        ("state", one_of("active released violated expired", state)?),
    ];
    List { rows: "invariant.holds", key: BY_ID }.page(&app.api, wanted, &filters).await
}

/// The events, by id.
#[utoipa::path(get, path = "/api/v1/events", params(EventFilter, Paging),
    responses((status = OK, body = [Event]), (status = "default", body = Problem)))]
pub async fn events(app: State, Query(filter): Query<EventFilter>, wanted: Wanted) -> Reply<Page<Event>> {
    let filters = [("invariant", filter.invariant.as_deref()), ("type", one_of(EVENT_TYPES, &filter.kind)?)];
    List { rows: "invariant.events", key: BY_ID }.page(&app.api, wanted, &filters).await
}

/// The deliveries, by event.
#[utoipa::path(get, path = "/api/v1/deliveries", params(ByState, Paging),
    responses((status = OK, body = [Delivery]), (status = "default", body = Problem)))]
pub async fn deliveries(app: State, Query(filter): Query<ByState>, wanted: Wanted) -> Reply<Page<Delivery>> {
    let list = List { rows: "invariant.deliveries", key: &[("event", "bigint"), ("sink", "text")] };
    list.page(&app.api, wanted, &[("state", one_of("pending delivered failed", &filter.state)?)]).await
}

/// Whether a monitor is live, and how far behind it is.
#[utoipa::path(get, path = "/api/v1/monitor", responses((status = OK, body = Monitor), (status = "default", body = Problem)))]
pub async fn monitor(app: State) -> Reply<Json<Monitor>> {
    let sql = "SELECT *, current_database() AS database, \
               (SELECT count(*) FROM invariant.delivery WHERE state = 'pending') AS pending_deliveries FROM invariant.monitor";
    let found = app.api.records(sql, &[]).await?.pop();
    let mut monitor: Monitor =
        found.ok_or_else(|| Problem::new(StatusCode::SERVICE_UNAVAILABLE, "invariant.monitor has no row"))?;
    monitor.role = app.beacon.role();
    Ok(Json(monitor))
}
