//! Errors as JSON, with the status that tells a client what to do.

use axum::{
    Json,
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use serde::Serialize;
use utoipa::{
    ToSchema,
    openapi::{self, Content, OpenApi, Ref},
};

use crate::error::Error;

pub type Reply<T> = Result<T, Problem>;

/// Why a request failed.
#[derive(Serialize, ToSchema)]
pub struct Problem {
    #[serde(skip)]
    status: StatusCode,
    error: String,
    /// Where it was Postgres that refused.
    #[serde(skip_serializing_if = "Option::is_none")]
    sqlstate: Option<String>,
}

impl Problem {
    pub fn new(status: StatusCode, error: impl ToString) -> Self {
        Self { status, error: error.to_string(), sqlstate: None }
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        let status = match error.code() {
            "" => StatusCode::SERVICE_UNAVAILABLE,
            "42704" => StatusCode::NOT_FOUND,
            "55000" => StatusCode::CONFLICT,
            "54000" => StatusCode::PAYLOAD_TOO_LARGE,
            // A missing parameter, a rule that cannot be held, JSON that is nested too deeply.
            "42P02" | "42809" | "54001" => StatusCode::BAD_REQUEST,
            _ if error.is_about_data() => StatusCode::BAD_REQUEST,
            _ => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Self {
            sqlstate: Some(error.code().to_owned()).filter(|code| !code.is_empty()),
            ..Self::new(status, error)
        }
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        (self.status, Json(self)).into_response()
    }
}

/// Says of each route that is described so far that it answers with a [`Problem`] if it fails.
pub fn describe(api: &mut OpenApi) {
    let body = Content::new(Some(Ref::from_schema_name(Problem::name())));
    let failure = openapi::Response::builder()
        .description("Why it failed")
        .content("application/json", body)
        .build();
    for path in api.paths.paths.values_mut() {
        for operation in [&mut path.get, &mut path.post, &mut path.delete].into_iter().flatten() {
            operation.responses.responses.insert("default".into(), failure.clone().into());
        }
    }
}

/// Every response passes through here. The router's own refusals are plain text, and become JSON.
pub async fn finish(response: Response) -> Response {
    let (mut head, mut body) = response.into_parts();
    let is_plain = head
        .headers
        .get(header::CONTENT_TYPE)
        .is_none_or(|kind| kind.as_bytes().starts_with(b"text/plain"));
    if is_plain && head.status.as_u16() >= 400 {
        let text = axum::body::to_bytes(body, 64 * 1024).await.unwrap_or_default();
        let error = match head.status {
            _ if !text.is_empty() => String::from_utf8_lossy(&text),
            StatusCode::NOT_FOUND => "there is no such route; /openapi.json lists them".into(),
            status => status.canonical_reason().unwrap_or_default().to_lowercase().into(),
        };
        body = Problem::new(head.status, error).into_response().into_body();
        head.headers.remove(header::CONTENT_LENGTH);
        head.headers.insert(header::CONTENT_TYPE, HeaderValue::from_static("application/json"));
    }
    if head.status == StatusCode::UNAUTHORIZED {
        head.headers.insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
    }
    head.headers.insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    head.headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    Response::from_parts(head, body)
}
