//! The routes that start and end holds. Each is one call of the SQL function of its name.

use std::time::Duration;

use axum::{
    Json,
    body::HttpBody,
    extract::{FromRequest, Path, Request},
    http::StatusCode,
};
use http_body_util::{BodyExt, LengthLimitError, Limited};
use serde::{Deserialize, de::DeserializeOwned};
use utoipa::ToSchema;

use super::{
    State,
    problem::{Problem, Reply},
    records::{Document, Verdict},
};

const LARGEST_BODY: usize = 1 << 20;
const BODY_TIMEOUT: Duration = Duration::from_secs(10);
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

/// A JSON object, whatever the content type says. No body is an empty one.
pub struct Arguments<T>(T);

impl<S: Sync, T: DeserializeOwned> FromRequest<S> for Arguments<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> Reply<Self> {
        let too_large =
            || Problem::new(StatusCode::PAYLOAD_TOO_LARGE, "a body may be at most 1 MB");
        let unreadable = |why: &dyn std::fmt::Display| {
            Problem::new(StatusCode::BAD_REQUEST, format!("the body cannot be read: {why}"))
        };
        if request.body().size_hint().lower() > LARGEST_BODY as u64 {
            return Err(too_large());
        }
        let bytes = match tokio::time::timeout(
            BODY_TIMEOUT,
            Limited::new(request.into_body(), LARGEST_BODY).collect(),
        )
        .await
        {
            Ok(Ok(body)) => body.to_bytes(),
            Ok(Err(error)) if error.is::<LengthLimitError>() => return Err(too_large()),
            Ok(Err(error)) => return Err(unreadable(&error)),
            Err(_) => {
                return Err(Problem::new(
                    StatusCode::REQUEST_TIMEOUT,
                    "the body did not arrive within 10 s",
                ));
            }
        };
        match crate::text_file::decode(&bytes).map_err(|error| unreadable(&error))?.trim_start() {
            "" => serde_json::from_str("{}"),
            object if object.starts_with('{') => serde_json::from_str(object),
            _ => return Err(unreadable(&"it must be a JSON object")),
        }
        .map(Self)
        .map_err(|error| unreadable(&error))
    }
}

async fn call(app: State, function: &str, arguments: &[Option<&str>]) -> Reply<Json<Vec<Verdict>>> {
    Ok(Json(app.api.records(&format!("SELECT * FROM invariant.{function}"), arguments).await?))
}

/// Checks a rule with these parameters, and starts a hold on it.
#[utoipa::path(post, path = "/api/v1/holds", request_body = HoldArguments,
    responses((status = OK, description = "A verdict for each hold", body = [Verdict]),
        (status = "default", description = "Why it failed", body = Problem)))]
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
    responses((status = OK, description = "A verdict for each hold", body = [Verdict]),
        (status = "default", description = "Why it failed", body = Problem)))]
pub async fn release(app: State, Path(id): Path<i64>) -> Reply<Json<Vec<Verdict>>> {
    call(app, "release($1::bigint)", &[Some(&id.to_string())]).await
}

/// A process reaches an assurance point, which ends some of its holds and starts others.
#[utoipa::path(
    post,
    path = "/api/v1/processes/{process}/points/{point}",
    request_body = Option<ReachArguments>,
    params(("process" = String, Path), ("point" = String, Path)),
    responses(
        (status = OK, description = "A verdict for each hold", body = [Verdict]),
        (status = "default", description = "Why it failed", body = Problem),
    ),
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
    responses((status = OK, description = "A verdict for each hold", body = [Verdict]),
        (status = "default", description = "Why it failed", body = Problem)))]
pub async fn finish(app: State, Path(process): Path<String>) -> Reply<Json<Vec<Verdict>>> {
    call(app, "finish($1)", &[Some(&process)]).await
}
