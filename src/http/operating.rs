//! The routes for those who are on call. Each is one call of the SQL function of its name.

use axum::{Json, extract::Path};
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use utoipa::ToSchema;

use super::{State, arguments::Arguments, problem::Reply, records::Document};
use crate::error::Error;

/// Who it was, where a request does not say.
const NO_ONE_NAMED: &str = "HTTP";

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct AcknowledgeArguments {
    /// That of one offending row. Without it and `rows`, all that there are.
    #[schema(value_type = Option<Object>)]
    key: Option<Document>,
    /// Besides or instead of `key`: these, as far as they are still there.
    rows: Option<Vec<SeenRow>>,
    /// An interval. Without it, until the row is mended.
    ttl: Option<String>,
    note: Option<String>,
    who: Option<String>,
}

/// As in the list of violations. One that was mended and has broken again has another `since`.
#[derive(Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct SeenRow {
    #[schema(value_type = Object)]
    key: Document,
    since: Option<DateTime<Utc>>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct UnacknowledgeArguments {
    /// That of one offending row. Without it, all that there are.
    #[schema(value_type = Option<Object>)]
    key: Option<Document>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct SilenceArguments {
    /// An interval.
    ttl: String,
    note: Option<String>,
    who: Option<String>,
}

#[derive(Serialize, Deserialize, ToSchema)]
pub struct Affected {
    rows: i64,
}

#[derive(Serialize, Deserialize, ToSchema)]
pub struct Silence {
    until: DateTime<Utc>,
}

#[derive(Serialize, Deserialize, ToSchema)]
pub struct Done {}

async fn call<T: DeserializeOwned>(
    app: State,
    function: &str,
    arguments: &[Option<&str>],
) -> Reply<Json<T>> {
    let result = app.api.records(&format!("SELECT invariant.{function}"), arguments).await?.pop();
    Ok(Json(result.ok_or_else(|| Error::lost("a function has given no result"))?))
}

fn named(who: &Option<String>) -> Option<&str> {
    who.as_deref().filter(|who| !who.is_empty()).or(Some(NO_ONE_NAMED))
}

async fn hold_back(
    app: State,
    name: Option<&str>,
    SilenceArguments { ttl, note, who }: SilenceArguments,
) -> Reply<Json<Silence>> {
    let values = [name, Some(&ttl), note.as_deref(), named(&who)];
    call(app, "silence($1, $2::interval, $3, $4) AS until", &values).await
}

/// Accepts offending rows, so that they no longer count.
#[utoipa::path(
    post,
    path = "/api/v1/invariants/{name}/acknowledge",
    request_body = Option<AcknowledgeArguments>,
    params(("name" = String, Path)),
    responses((status = OK, description = "How many rows", body = Affected)),
)]
pub async fn acknowledge(
    app: State,
    Path(name): Path<String>,
    Arguments(arguments): Arguments<AcknowledgeArguments>,
) -> Reply<Json<Affected>> {
    let AcknowledgeArguments { key, mut rows, ttl, note, who } = arguments;
    if let Some(key) = key {
        rows.get_or_insert_default().push(SeenRow { key, since: None });
    }
    let rows = rows.map(|rows| serde_json::to_string(&rows).expect("it was read from JSON"));
    let values = [Some(&*name), rows.as_deref(), ttl.as_deref(), note.as_deref(), named(&who)];
    call(app, "_acknowledge($1, $2::jsonb, $3::interval, $4, $5) AS rows", &values).await
}

/// Lets acknowledged rows count again.
#[utoipa::path(
    post,
    path = "/api/v1/invariants/{name}/unacknowledge",
    request_body = Option<UnacknowledgeArguments>,
    params(("name" = String, Path)),
    responses((status = OK, description = "How many rows", body = Affected)),
)]
pub async fn unacknowledge(
    app: State,
    Path(name): Path<String>,
    Arguments(arguments): Arguments<UnacknowledgeArguments>,
) -> Reply<Json<Affected>> {
    let values = [Some(&*name), arguments.key.as_ref().map(|key| key.get())];
    call(app, "unacknowledge($1, $2::jsonb) AS rows", &values).await
}

/// Holds back a rule's deliveries for a time.
#[utoipa::path(
    post,
    path = "/api/v1/invariants/{name}/silence",
    request_body = SilenceArguments,
    params(("name" = String, Path)),
    responses((status = OK, description = "Until when", body = Silence)),
)]
pub async fn silence(
    app: State,
    Path(name): Path<String>,
    Arguments(arguments): Arguments<SilenceArguments>,
) -> Reply<Json<Silence>> {
    hold_back(app, Some(&name), arguments).await
}

/// Holds back the deliveries of all rules for a time.
#[utoipa::path(
    post,
    path = "/api/v1/silence",
    request_body = SilenceArguments,
    responses((status = OK, description = "Until when", body = Silence)),
)]
pub async fn silence_all(
    app: State,
    Arguments(arguments): Arguments<SilenceArguments>,
) -> Reply<Json<Silence>> {
    hold_back(app, None, arguments).await
}

/// Ends a rule's silence.
#[utoipa::path(
    post,
    path = "/api/v1/invariants/{name}/unsilence",
    params(("name" = String, Path)),
    responses((status = OK, description = "It has ended", body = Done)),
)]
pub async fn unsilence(app: State, Path(name): Path<String>) -> Reply<Json<Done>> {
    call(app, "unsilence($1)", &[Some(&name)]).await
}

/// Ends every silence.
#[utoipa::path(
    post,
    path = "/api/v1/unsilence",
    responses((status = OK, description = "They have ended", body = Done)),
)]
pub async fn unsilence_all(app: State) -> Reply<Json<Done>> {
    call(app, "unsilence(NULL)", &[]).await
}

/// Sends a sink a `sink.test`. The deliveries say how that went.
#[utoipa::path(
    post,
    path = "/api/v1/sinks/{name}/test",
    params(("name" = String, Path)),
    responses((status = OK, description = "It is queued", body = Done)),
)]
pub async fn test_sink(app: State, Path(name): Path<String>) -> Reply<Json<Done>> {
    call(app, "test_sink($1)", &[Some(&name)]).await
}

/// Tries a sink's pending and failed deliveries now.
#[utoipa::path(
    post,
    path = "/api/v1/sinks/{name}/redeliver",
    params(("name" = String, Path)),
    responses((status = OK, description = "They are queued", body = Done)),
)]
pub async fn redeliver(app: State, Path(name): Path<String>) -> Reply<Json<Done>> {
    call(app, "redeliver($1)", &[Some(&name)]).await
}
