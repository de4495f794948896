//! The routes that read.

use axum::{
    Extension, Json,
    extract::{Path, Query},
    http::StatusCode,
};
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};

use super::{
    State,
    paging::{List, Page, PageRequest, Paging},
    problem::{Problem, Reply},
    records::{Count, Delivery, Event, Hold, Invariant, Monitor, Sink, Violation},
    token::AccessLevel,
};
use crate::{event::EventType, postgres::catalog};

const BY_ID: &[(&str, &str)] = &[("id", "bigint")];

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct ByState {
    state: Option<String>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct ViolationFilter {
    /// Only rows whose `data`, as JSON, has this text in any letter case.
    search: Option<String>,
    acknowledged: Option<bool>,
    sort: Option<Sort>,
}

/// By `since`, a row keeps its place when its `data` changes.
#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Sort {
    Since,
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
    responses((status = OK, description = "A page of rules", body = [Invariant])))]
pub async fn invariants(
    app: State,
    Query(filter): Query<ByState>,
    wanted: PageRequest,
) -> Reply<Page<Invariant>> {
    let list = List { rows: "invariant.status", key: &[("name", "text")] };
    let state = one_of("pending ok violated error paused", &filter.state)?;
    list.page(&app.api, wanted, &[("state = ?", state)]).await
}

/// One rule.
#[utoipa::path(get, path = "/api/v1/invariants/{name}", params(("name" = String, Path)),
    responses((status = OK, description = "The rule", body = Invariant)))]
pub async fn invariant(app: State, Path(name): Path<String>) -> Reply<Json<Invariant>> {
    let sql = "SELECT * FROM invariant.status WHERE name = $1";
    let found = app.api.records(sql, &[Some(&name)]).await?.pop();
    found.map(Json).ok_or_else(|| no_such_rule(&name))
}

fn no_such_rule(name: &str) -> Problem {
    Problem::new(StatusCode::NOT_FOUND, format!("there is no invariant \"{name}\""))
}

/// The ways in which a rule cannot do its job, as `explain` gives them. It reads a few rows.
#[utoipa::path(get, path = "/api/v1/invariants/{name}/warnings", params(("name" = String, Path)),
    responses((status = OK, description = "None for a sound rule", body = [String])))]
pub async fn warnings(app: State, Path(name): Path<String>) -> Reply<Json<Vec<String>>> {
    let found = app.api.lend(async |db| {
        let found = async {
            let Some(rule) = catalog::rules(&db, Some(&name)).await?.pop() else { return Ok(None) };
            crate::warnings::of(&db, &rule).await.map(Some)
        };
        let found = found.await;
        (db, found)
    });
    found.await?.map(Json).ok_or_else(|| no_such_rule(&name))
}

/// A rule's offending rows, in the order in which they were found.
#[utoipa::path(
    get,
    path = "/api/v1/invariants/{name}/violations",
    params(("name" = String, Path), ViolationFilter, Paging),
    responses((status = OK, description = "A page of offending rows", body = [Violation])),
)]
pub async fn violations(
    app: State,
    Path(name): Path<String>,
    Query(filter): Query<ViolationFilter>,
    wanted: PageRequest,
) -> Reply<Page<Violation>> {
    let key = match filter.sort {
        Some(Sort::Since) => &[("since", "timestamptz"), ("id", "bigint")],
        None => BY_ID,
    };
    let acknowledged = filter.acknowledged.map(|is_wanted| is_wanted.to_string());
    let filters = [
        ("invariant = ?", Some(&*name)),
        ("strpos(lower(data::text), lower(?)) > 0", filter.search.as_deref()),
        ("(acknowledged_at IS NOT NULL) = ?::boolean", acknowledged.as_deref()),
    ];
    let page = List { rows: "invariant._violations", key }.page(&app.api, wanted, &filters).await?;
    if page.records.is_empty() {
        let _exists = invariant(app, Path(name)).await?;
    }
    Ok(page)
}

/// A rule's `row_count` at each of its last 200 events that have one, the oldest first.
#[utoipa::path(get, path = "/api/v1/invariants/{name}/history", params(("name" = String, Path)),
    responses((status = OK, description = "The counts", body = [Count])))]
pub async fn history(app: State, Path(name): Path<String>) -> Reply<Json<Vec<Count>>> {
    let sql = "SELECT created_at AS at, data -> 'row_count' AS row_count FROM ( \
                   SELECT * FROM invariant.events WHERE invariant = $1 \
                   AND type IN ('invariant.violated', 'invariant.changed', 'invariant.resolved') \
                   ORDER BY id DESC LIMIT 200) latest ORDER BY id";
    let counts = app.api.records(sql, &[Some(&name)]).await?;
    if counts.is_empty() {
        let _exists = invariant(app, Path(name)).await?;
    }
    Ok(Json(counts))
}

/// The holds, by id.
#[utoipa::path(get, path = "/api/v1/holds", params(HoldFilter, Paging),
    responses((status = OK, description = "A page of holds", body = [Hold])))]
pub async fn holds(
    app: State,
    Query(filter): Query<HoldFilter>,
    wanted: PageRequest,
) -> Reply<Page<Hold>> {
    let HoldFilter { invariant, process, state } = &filter;
    let filters = [
        ("invariant = ?", invariant.as_deref()),
        ("process = ?", process.as_deref()),
        ("state = ?", one_of("active released violated expired", state)?),
    ];
    List { rows: "invariant.holds", key: BY_ID }.page(&app.api, wanted, &filters).await
}

/// The events, by id.
#[utoipa::path(get, path = "/api/v1/events", params(EventFilter, Paging),
    responses((status = OK, description = "A page of events", body = [Event])))]
pub async fn events(
    app: State,
    Query(filter): Query<EventFilter>,
    wanted: PageRequest,
) -> Reply<Page<Event>> {
    let types = EventType::ALL.map(|kind| kind.to_string()).join(" ");
    let filters = [
        ("invariant = ?", filter.invariant.as_deref()),
        ("type = ?", one_of(&types, &filter.kind)?),
    ];
    List { rows: "invariant.events", key: BY_ID }.page(&app.api, wanted, &filters).await
}

/// The deliveries, by event.
#[utoipa::path(get, path = "/api/v1/deliveries", params(ByState, Paging),
    responses((status = OK, description = "A page of deliveries", body = [Delivery])))]
pub async fn deliveries(
    app: State,
    Query(filter): Query<ByState>,
    wanted: PageRequest,
) -> Reply<Page<Delivery>> {
    let list = List { rows: "invariant.deliveries", key: &[("event", "bigint"), ("sink", "text")] };
    let state = one_of("pending delivered failed", &filter.state)?;
    list.page(&app.api, wanted, &[("state = ?", state)]).await
}

/// The sinks, by name.
#[utoipa::path(get, path = "/api/v1/sinks", params(ByState, Paging),
    responses((status = OK, description = "A page of sinks", body = [Sink])))]
pub async fn sinks(
    app: State,
    Query(filter): Query<ByState>,
    wanted: PageRequest,
) -> Reply<Page<Sink>> {
    let list = List { rows: "invariant.sinks", key: &[("name", "text")] };
    let state = one_of("ok failing disabled held", &filter.state)?;
    list.page(&app.api, wanted, &[("state = ?", state)]).await
}

/// Whether a monitor is live, and how far behind it is.
#[utoipa::path(
    get,
    path = "/api/v1/monitor",
    responses((status = OK, description = "The monitor", body = Monitor)),
)]
pub async fn monitor(app: State, Extension(level): Extension<AccessLevel>) -> Reply<Json<Monitor>> {
    let sql = "SELECT *, current_database() AS database, \
               (SELECT count(*) FROM invariant.delivery WHERE state = 'pending') \
               AS pending_deliveries, \
               (SELECT coalesce(sum(undelivered), 0)::bigint FROM invariant.sinks) AS undelivered, \
               array(SELECT r FROM invariant.remotes r ORDER BY name) AS remotes \
               FROM invariant.monitor";
    let found = app.api.records(sql, &[]).await?.pop();
    let mut monitor: Monitor = found.ok_or_else(|| {
        Problem::new(StatusCode::SERVICE_UNAVAILABLE, "invariant.monitor has no row")
    })?;
    monitor.role = app.status.role();
    monitor.may_operate = level == AccessLevel::Operator;
    Ok(Json(monitor))
}
