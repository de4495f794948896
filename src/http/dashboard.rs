//! The dashboard's files, built into the binary. They hold no data: the page asks the API, with the
//! token.

use std::sync::Arc;

use axum::{
    Router,
    extract::Query,
    http::{HeaderMap, StatusCode, header},
    response::{Html, IntoResponse},
    routing::get,
};
use serde::Deserialize;

use super::{App, State};

/// Nothing loads from elsewhere, and no string can become markup even by our own mistake.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; \
                      img-src 'self'; connect-src 'self'; \
                      base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
                      require-trusted-types-for 'script'";

macro_rules! assets {
    ($($name:literal),*) => {
        [$((concat!("/assets/", $name), include_str!(concat!("../../dashboard/", $name)))),*]
    };
}

#[derive(Deserialize)]
struct LinkQuery {
    token: Option<String>,
}

pub fn router() -> Router<Arc<App>> {
    let assets = assets![
        "icon.svg",
        "style.css",
        "main.js",
        "api.js",
        "dom.js",
        "format.js",
        "rules.js",
        "rule.js",
        "rows.js",
        "warnings.js",
        "chart.js",
        "actions.js",
        "sinks.js",
        "lists.js"
    ];
    assets.into_iter().fold(Router::new().route("/", get(page)), |router, (path, text)| {
        let kind = match path.rsplit('.').next() {
            Some("svg") => "image/svg+xml",
            Some("css") => "text/css; charset=utf-8",
            _ => "text/javascript; charset=utf-8",
        };
        router.route(path, get(([(header::CONTENT_TYPE, kind)], text)))
    })
}

/// A browser cannot send a header when it follows a link, so the link may carry the token. Without
/// any, the same page comes as the body of the refusal, and asks for it.
async fn page(app: State, Query(link): Query<LinkQuery>, headers: HeaderMap) -> impl IntoResponse {
    let in_link = link.token.and_then(|token| app.tokens.level_of(&token));
    let is_allowed = app.tokens.level_in(&headers).or(in_link).is_some();
    (
        if is_allowed { StatusCode::OK } else { StatusCode::UNAUTHORIZED },
        [(header::CONTENT_SECURITY_POLICY, POLICY), (header::REFERRER_POLICY, "no-referrer")],
        Html(include_str!("../../dashboard/index.html")),
    )
}
