//! A request's body, as the arguments of a SQL function.

use std::time::Duration;

use axum::{
    body::HttpBody,
    extract::{FromRequest, Request},
    http::StatusCode,
};
use http_body_util::{BodyExt, LengthLimitError, Limited};
use serde::de::DeserializeOwned;

use super::problem::{Problem, Reply};

const LARGEST_BODY: usize = 1 << 20;
const BODY_TIMEOUT: Duration = Duration::from_secs(10);

/// A JSON object, whatever the content type says. No body is an empty one.
pub struct Arguments<T>(pub T);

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
