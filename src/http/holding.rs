//! The routes that start and end holds. Each is one call of the SQL function of its name.

use axum::{Json, extract::Path};
use serde::Deserialize;
use utoipa::ToSchema;

use super::{
    State,
    arguments::Arguments,
    problem::Reply,
    records::{Document, Verdict},
};

const USUAL_TTL: &str = "1 day";

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct HoldArguments {
    /// The rule.
    name: String,
    #[schema(value_type = Option<Object>)]
    params: Option<Document>,
    process: Option<String>,
    /// An interval; one day by default.
    ttl: Option<String>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct ReachArguments {
    #[schema(value_type = Option<Object>)]
    data: Option<Document>,
    /// An interval; one day by default.
    ttl: Option<String>,
}

async fn call(app: State, function: &str, arguments: &[Option<&str>]) -> Reply<Json<Vec<Verdict>>> {
    Ok(Json(app.api.records(&format!("SELECT * FROM invariant.{function}"), arguments).await?))
}

/// Checks a rule with these parameters, and starts a hold on it.
#[utoipa::path(post, path = "/api/v1/holds", request_body = HoldArguments,
    responses((status = OK, description = "A verdict for each hold", body = [Verdict])))]
pub async fn hold(
    app: State,
    Arguments(arguments): Arguments<HoldArguments>,
) -> Reply<Json<Vec<Verdict>>> {
    let HoldArguments { name, params, process, ttl } = &arguments;
    let values = [
        Some(&**name),
        params.as_ref().map(|params| params.get()),
        process.as_deref(),
        ttl.as_deref().or(Some(USUAL_TTL)),
    ];
    call(app, "hold($1, $2::jsonb, $3, $4::interval)", &values).await
}

/// Checks a hold once more, and ends it.
#[utoipa::path(delete, path = "/api/v1/holds/{id}", params(("id" = i64, Path)),
    responses((status = OK, description = "A verdict for each hold", body = [Verdict])))]
pub async fn release(app: State, Path(id): Path<i64>) -> Reply<Json<Vec<Verdict>>> {
    call(app, "release($1::bigint)", &[Some(&id.to_string())]).await
}

/// A process reaches an assurance point, which ends some of its holds and starts others.
#[utoipa::path(
    post,
    path = "/api/v1/processes/{process}/points/{point}",
    request_body = Option<ReachArguments>,
    params(("process" = String, Path), ("point" = String, Path)),
    responses((status = OK, description = "A verdict for each hold", body = [Verdict])),
)]
pub async fn reach(
    app: State,
    Path((process, point)): Path<(String, String)>,
    Arguments(arguments): Arguments<ReachArguments>,
) -> Reply<Json<Vec<Verdict>>> {
    let ReachArguments { data, ttl } = &arguments;
    let values = [
        Some(&*process),
        Some(&point),
        data.as_ref().map(|data| data.get()),
        ttl.as_deref().or(Some(USUAL_TTL)),
    ];
    call(app, "reach($1, $2, $3::jsonb, $4::interval)", &values).await
}

/// Releases all holds of a process, and forgets its points.
#[utoipa::path(delete, path = "/api/v1/processes/{process}", params(("process" = String, Path)),
    responses((status = OK, description = "A verdict for each hold", body = [Verdict])))]
pub async fn finish(app: State, Path(process): Path<String>) -> Reply<Json<Vec<Verdict>>> {
    call(app, "finish($1)", &[Some(&process)]).await
}
